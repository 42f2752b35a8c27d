"""The catalogue: one table at a time, the cover, the section, the design basis, and the files."""

from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

import spantables.report.catalogue.html  # noqa: F401 (it registers the grid's markup)
from spantables.api.catalogue import catalogue
from spantables.api.preview import MOST_SHOWN, basis_of, outline, preview, table_axes
from spantables.mechanics.arrays import spread
from spantables.messages import Key, Message
from spantables.products.values.bond import METHOD_KEYS
from spantables.report.basis import basis_parts, borrowed_warnings, product_warnings
from spantables.report.catalogue.front import cover_picture, section_parts
from spantables.report.catalogue.marks import printed_note
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.tables import as_pages, is_ruled_out, printed_tables, tabulations
from spantables.report.catalogue.trend import trend_breaks
from spantables.report.labels import input_name, input_text, sentence
from spantables.report.page.parts import Title
from spantables.runtime.archive import write_zip
from spantables.slabs.notes import UNBUILDABLE
from spantables.web.notices import tell
from spantables.web.views.question import Question, Tab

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
        name: next((value for value in values if str(value) == question.picks.get(f"pick.{name}")), values[0])
        for name, values in table_axes(question.study).items()
    }


def _product_remarks(question: Question, results: Results) -> list[str]:
    """Borrowed values have a notice of their own, above every tab."""
    borrowed = borrowed_warnings(question.w, results.study)
    return [text for text in product_warnings(question.w, results.study) if text not in borrowed]


def _tables(question: Question) -> dict[str, Any]:
    w, study, picks = question.w, question.study, _picks(question)
    pickers = []
    for name, values in reversed(table_axes(study).items()):
        options = {str(v): input_text(w, name, v) for v in (*spread(values, _MOST_OFFERED), picks[name])}
        is_short = len(options) <= _MOST_BUTTONS and sum(map(len, options.values())) <= 50
        if len(options) > 1:
            pickers.append(Picker(f"pick.{name}", input_name(w, name), options, str(picks[name]), is_short))
    results = preview(study, picks)
    table, *_ = tables = printed_tables(results)
    remarks = _product_remarks(question, results)
    faults = table.ruled_out_by if is_ruled_out(table) else []
    remarks += [f"{w('web.ruled_out')} {sentence(printed_note(w, name))}" for name in faults]
    if "method_not_available" in faults:
        tell(_no_data(question, table.grid["method"], table.caption["thickness_mm"]))
    if set(faults) & set(UNBUILDABLE):  # as in the PDF, which has no page for it
        return {"pickers": pickers, "remarks": remarks}
    for name in (results.row_key, "span_m"):
        if (count := len(study.axes.get(name, ()))) > MOST_SHOWN:
            remarks.append(w("web.thinned", name=input_name(w, name), shown=MOST_SHOWN, count=count))
    for line in trend_breaks(results, w, "trend_printed"):
        tell(line)
    body = question.html(as_pages(tabulations(results, tables), linked=False))
    return {"pickers": pickers, "remarks": remarks, "body": body, "is_empty": bool(faults)}


def _no_data(question: Question, method: str, thickness: float) -> Message:
    """With a link to the field in which that sheet takes its bond value."""
    sheets = [sheet.thickness_mm for sheet in getattr(question.study.product, "sheet", ())]
    place = sheets.index(thickness) + 1 if thickness in sheets else 1
    name = METHOD_KEYS[method][0]
    return Message(
        "give this sheet's {key}, or find it in the tab “{tests}” or “{compare}”",
        "informe {key} desta chapa, ou obtenha o valor na aba “{tests}” ou “{compare}”",
        key=Key(name if "use" in question.draft.product_table else f"deck.sheet[{place}].{name}"),
        tests=question.w("web.tab_tests"),
        compare=question.w("web.tab_compare"),
    )


def _cover(question: Question) -> dict[str, Any]:
    remarks = [] if "cover" in question.study.catalogue.chapters else [question.w("web.no_cover")]
    results = outline(question.study)
    return {"remarks": remarks, "body": Markup(f'<figure id="cover">{cover_picture(results)}</figure>')}


def _section(question: Question) -> dict[str, Any]:
    results = preview(question.study, _picks(question), whole=("thickness_mm", "truss"))
    remarks = _product_remarks(question, results)
    return {"remarks": remarks, "body": question.html(section_parts(results))}


def _basis(question: Question) -> dict[str, Any]:
    w, study = question.w, question.study
    return {
        "body": question.html([Title(w("basis.title")), *basis_parts(w, study.resolved(), basis_of(study))])
    }


def _write(kind: str, question: Question, folder: Path) -> Path:
    """By the function that the command line calls."""
    first, *others = files = catalogue(question.study, folder, formats=kind)
    if not others:
        return first
    write_zip(files, path := folder / f"{kind}.zip")
    return path


_WRITERS = {kind: partial(_write, kind) for kind in ("pdf", "xlsx", "csv", "html", "nc")}
TABS = (
    Tab("tables", _tables, "catalogue", writers=_WRITERS),
    Tab("cover", _cover, "catalogue"),
    Tab("section", _section, "catalogue"),
    Tab("basis", _basis, "catalogue"),
)
