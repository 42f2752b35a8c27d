"""One catalogue of several studies that are saved in the working folder."""

from functools import partial
from pathlib import Path
from typing import Any

from spantables.api.catalogue import catalogue
from spantables.codes.editions import EDITIONS
from spantables.errors import InputError
from spantables.messages import Message
from spantables.report.page.parts import Table, Text
from spantables.runtime.archive import write_zip
from spantables.study.loading import load_study
from spantables.study.model import Study
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.views.question import Question, Tab
from spantables.web.workspace import listed

_FILES = {"pdf": "pdf", "xlsx": "xlsx", "html": "html", "zip": "pdf,xlsx,html,csv,nc"}


def _fields(make: Fields, draft: Draft) -> list[Field]:
    if not (saved := {name: name.removesuffix(".toml") for name in listed(draft.folder).get("study", [])}):
        return []
    studies = make.choice("studies", draft.w("web.range_studies"), saved, lists="always")
    if len(studies.chosen) < 2:
        return [studies]
    ticked = {name: label for name, label in studies.options.items() if name in studies.chosen}
    first = make.choice("first", draft.w("web.range_first"), ticked, default=studies.chosen[0])
    return [studies, first]


def _studies(question: Question) -> dict[str, Study]:
    names = sorted(question.asked.get("studies", []), key=lambda name: name != question.asked.get("first"))
    return {name: load_study(question.workspace.in_folder(name)) for name in names}


def _range(question: Question) -> dict[str, Any]:
    w = question.w
    if len(studies := _studies(question)) < 2:
        return {}
    header: list[Text] = [w(f"web.range_{name}") for name in ("file", "title", "product", "standard")]
    rows: list[list[Text]] = [
        [name, study.title, study.product.name, EDITIONS[study.code].title] for name, study in studies.items()
    ]
    return {"body": question.html([Table([header, *rows], len(header))])}


def _write(kind: str, question: Question, folder: Path) -> Path:
    """By the function that the command line calls."""
    if len(studies := _studies(question)) < 2:
        raise InputError(Message("tick two studies or more", "marque dois estudos ou mais"))
    files = catalogue(list(studies.values()), folder, formats=_FILES[kind])
    if kind != "zip":
        return files[0]
    write_zip(files, path := folder / "catalogue.zip", within=folder)
    return path


TAB = Tab(
    "range", _range, "range", _fields, writers={f"range_{kind}": partial(_write, kind) for kind in _FILES}
)
