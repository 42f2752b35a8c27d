"""The pages of the catalogue: one table at a time, the section and the design basis."""

import warnings
from typing import Any, NamedTuple

import spantables.report.catalogue.html  # noqa: F401 (it registers the grid's markup)
from spantables.api.preview import MOST_SHOWN, basis_of, preview, table_axes
from spantables.errors import SpantablesWarning
from spantables.mechanics.arrays import spread
from spantables.report.basis import basis_parts, product_warnings
from spantables.report.catalogue.front import section_parts
from spantables.report.catalogue.tables import table_page
from spantables.report.catalogue.trend import trend_breaks
from spantables.report.labels import input_name, input_text, note_text, sentence
from spantables.report.page.parts import Title
from spantables.web.views.question import Question

_MOST_OFFERED, _MOST_BUTTONS = 500, 5


class Picker(NamedTuple):
    """Chooses among the values of one list."""

    name: str
    label: str
    options: dict[str, str]
    chosen: str
    has_buttons: bool


def _picks(question: Question) -> dict[str, Any]:
    return {
        name: next((value for value in values if str(value) == question.asked.get(f"pick.{name}")), values[0])
        for name, values in table_axes(question.study).items()
    }


def tables(question: Question) -> dict[str, Any]:
    w, study, picks = question.w, question.study, _picks(question)
    pickers = []
    for name, values in reversed(table_axes(study).items()):
        options = {str(v): input_text(w, name, v) for v in (*spread(values, _MOST_OFFERED), picks[name])}
        is_short = len(options) <= _MOST_BUTTONS and sum(map(len, options.values())) <= 50
        if len(options) > 1:
            pickers.append(Picker(f"pick.{name}", input_name(w, name), options, str(picks[name]), is_short))
    results = preview(study, picks)
    (table,) = results.tables()
    remarks = product_warnings(w, results.study)
    remarks += [f"{w('web.ruled_out')} {sentence(note_text(w, name))}" for name in table.ruled_out_by]
    for name in (results.row_key, "span_m"):
        if (count := len(study.axes.get(name, ()))) > MOST_SHOWN:
            remarks.append(w("web.thinned", name=input_name(w, name), shown=MOST_SHOWN, count=count))
    for line in trend_breaks(results, w, "trend_printed"):
        warnings.warn(line, SpantablesWarning, stacklevel=2)
    return {"pickers": pickers, "remarks": remarks, "body": question.html([table_page(table, linked=False)])}


def section(question: Question) -> dict[str, Any]:
    results = preview(question.study, _picks(question), whole=("thickness_mm", "truss"))
    remarks = product_warnings(question.w, results.study)
    return {"remarks": remarks, "body": question.html(section_parts(results))}


def basis(question: Question) -> dict[str, Any]:
    w, study = question.w, question.study
    return {
        "body": question.html([Title(w("basis.title")), *basis_parts(w, study.resolved(), basis_of(study))])
    }
