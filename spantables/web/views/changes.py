"""What changed since an earlier edition, whose result is uploaded."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from spantables.api.catalogue import is_results
from spantables.api.changes import answer_of, comparing
from spantables.editions.cells import MOST_PANELS
from spantables.editions.comparison import Comparison
from spantables.errors import InputError
from spantables.messages import Message
from spantables.report.changes.files import write_cells
from spantables.report.changes.summary import first_page
from spantables.report.changes.tables import chapters
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.views.question import Question, Tab


def _fields(make: Fields, draft: Draft) -> list[Field]:
    new = make.choice("new", draft.w("changes.new_edition"), {"stored": draft.w("web.changes_stored")})
    new.options[""] = draft.w("web.changes_study")
    return [new]


@contextmanager
def _comparing(question: Question) -> Iterator[Comparison]:
    if not is_results(old := question.workspace.upload(question.asked["files"][0])):
        raise InputError(
            Message(
                "is not a result; choose the results.nc of the earlier edition",
                "não é um resultado; escolha o results.nc da edição anterior",
            ).at(old)
        )
    with comparing(old, None if question.asked.get("new") else question.study) as comparison:
        comparison.old.name = old.name  # the folder of an upload means nothing to its user
        yield comparison


def _changes(question: Question) -> dict[str, Any]:
    if not question.asked["files"]:
        return {}
    with _comparing(question) as comparison:
        parts = [*first_page(question.w, comparison), *chapters(question.w, comparison, MOST_PANELS)]
    return {"body": question.html(parts)}


def _write_report(question: Question, folder: Path) -> Path:
    with _comparing(question) as comparison:
        answer_of(comparison, question.study.catalogue, path := folder / "changes.pdf")
    return path


def _write_cells(question: Question, folder: Path) -> Path:
    with _comparing(question) as comparison:
        write_cells(path := folder / "changes.csv", comparison, question.study.catalogue)
    return path


TAB = Tab(
    "changes",
    _changes,
    "changes",
    _fields,
    ".nc",
    writers={"changes_pdf": _write_report, "changes_csv": _write_cells},
)
