"""The calculation sheet of one cell."""

from pathlib import Path
from typing import Any

from spantables.api.check import checked
from spantables.report.design.check import page_parts
from spantables.study.model import Study
from spantables.web.form.typed import shown
from spantables.web.notices import noticing
from spantables.web.views.question import Question


def _checked(question: Question, output: Path | None) -> tuple[Study, dict[str, Any]]:
    """Under the cell's own load, unless another is typed."""
    cell, typed = question.asked["cell"], question.asked.get("sheet_load", "").strip()
    with noticing() as heard:  # that one slab has no use for some input says nothing of the study
        study = question.study.with_values(**cell["values"])
        names = dict.fromkeys(("project", "author", "checker"), "")
        load = question.load(typed) if typed else cell["load_kn_m2"]
        return study, checked(study, load, bool(cell.get("no_props")), output, None, names)[1]
    raise heard.error()


def sheet(question: Question) -> dict[str, Any]:
    w, (study, found) = question.w, _checked(question, None)
    load = shown(round(w.in_load_unit(question.asked["cell"]["load_kn_m2"]), 3), w)
    return {"body": question.html(page_parts(w, study, found)), "load": load}


def write_sheet(question: Question, folder: Path) -> Path:
    _checked(question, path := folder / "check.pdf")
    return path
