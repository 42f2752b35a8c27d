"""A published table beside the study's own."""

from pathlib import Path
from typing import Any

from spantables.api.compare import compared
from spantables.report.published.deck_file import fitted_deck
from spantables.report.published.parts import parts
from spantables.study.model import Study
from spantables.web.views.question import Question

FITS = ("m_mpa,k_mpa", "tau_mpa", "tau_friction_mpa", "embossment_factor")  # those that are offered


def comparison_of(question: Question, output: Path | None = None) -> tuple[Study, dict[str, Any]]:
    table, fit = question.workspace.upload(question.asked["published"][0]), question.asked.get("fit", "")
    keys = [key for key in fit.split(",") if key in question.study.inputs]
    return compared(question.study, table, keys, output=output)


def compare(question: Question) -> dict[str, Any]:
    if not question.asked.get("published"):
        return {}
    w, (study, answer) = question.w, comparison_of(question)
    body = question.html(list(parts(w, study, answer)))
    return {"body": body, "is_usable": fitted_deck(w, study, answer) is not None}


def write_report(question: Question, folder: Path) -> Path:
    comparison_of(question, path := folder / "compare.pdf")
    return path
