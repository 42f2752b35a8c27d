"""The calculation sheet of one cell."""

from pathlib import Path
from typing import Any

from spantables.api.check import checked
from spantables.errors import InputError
from spantables.inputs import LOAD
from spantables.report.design.check import page_parts
from spantables.study.model import Study
from spantables.web.form.field import Fields
from spantables.web.form.numbers import number
from spantables.web.form.typed import read_number, shown
from spantables.web.notices import noticing
from spantables.web.views.question import Question, Tab


def _load(question: Question) -> float:
    """The cell's own, unless another is typed. That one lasts only while the sheet is open."""
    field = number(Fields({}, (), question.w), "load_kn_m2", "", LOAD, read_number)
    field.write(table := dict[str, Any](), question.picks.get("sheet_load", ""))
    if fault := field.fault(table):
        raise InputError(fault.reason)
    return field.in_si(table) if table else question.picks["cell"]["load_kn_m2"]


def _checked(question: Question, output: Path | None) -> tuple[Study, dict[str, Any]]:
    cell = question.picks["cell"]
    with noticing() as heard:  # that one slab has no use for some input says nothing of the study
        study = question.study.with_values(**cell["values"])
        names = dict.fromkeys(("project", "author", "checker"), "")
        return study, checked(study, _load(question), bool(cell.get("no_props")), output, None, names)[1]
    raise heard.error()


def _sheet(question: Question) -> dict[str, Any]:
    w, (study, found) = question.w, _checked(question, None)
    load = shown(round(w.in_load_unit(question.picks["cell"]["load_kn_m2"]), 3), w)
    return {"body": question.html(page_parts(w, study, found)), "load": load}


def _write(question: Question, folder: Path) -> Path:
    _checked(question, path := folder / "check.pdf")
    return path


VIEW = Tab("sheet", _sheet, "sheet", writers={"sheet": _write})
