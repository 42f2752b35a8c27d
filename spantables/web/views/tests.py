"""Bending tests on the study's deck, and the deck that they give."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from spantables.api.examples import example_path
from spantables.api.lab import calibrated
from spantables.errors import InputError
from spantables.lab.calibration import Calibration
from spantables.lab.findings import listed
from spantables.products.deck import Deck
from spantables.products.library import find_product
from spantables.report.lab import deck_file
from spantables.report.lab.calibration_files import REPORT, write_calibration
from spantables.report.lab.calibration_report import on_screen
from spantables.web.draft import Draft
from spantables.web.views.question import Question
from spantables.web.workspace import Workspace

EXAMPLE, _EXAMPLE_DECK = "mf50-bending-tests", "mf-50"


class Calibrated(NamedTuple):
    deck: Deck
    paths: list[Path]
    results: list[Calibration]
    deck_text: str
    study_text: str | None  # none if the tests give no design value


def calibration_of(draft: Draft, uploads: Sequence[str], workspace: Workspace) -> Calibrated:
    """The example's tests are of its own deck, whichever the study has."""
    is_example = list(uploads) == [EXAMPLE]
    deck = (
        find_product("deck", _EXAMPLE_DECK, folder=draft.folder, where="deck")
        if is_example
        else draft.product
    )
    if not isinstance(deck, Deck):
        raise InputError("deck: bending tests need a deck; choose one first")
    paths = [example_path(EXAMPLE)] if is_example else [workspace.upload(name) for name in uploads]
    results, w = calibrated(paths, deck), draft.w
    return Calibrated(
        deck,
        paths,
        results,
        deck_file.deck_text(
            deck, results, files=listed(dict.fromkeys(path.name for path in paths)), wording=w
        ),
        deck_file.study_text(deck, results, deck_file="", wording=w),
    )


def _of(question: Question) -> Calibrated:
    return calibration_of(question.draft, question.asked["tests"], question.workspace)


def tests(question: Question) -> dict[str, Any]:
    if not question.asked.get("tests"):
        return {}
    found = _of(question)
    parts = on_screen(question.w, found.results, ", ".join(path.name for path in found.paths))
    return {"body": question.html(list(parts)), "is_usable": found.study_text is not None}


def write_report(question: Question, folder: Path) -> Path:
    found = _of(question)
    write_calibration(
        folder, found.results, deck=found.deck, sources=found.paths, overwrite=False, wording=question.w
    )
    return folder / REPORT


def write_deck(question: Question, folder: Path) -> Path:
    (path := folder / "deck.toml").write_bytes(_of(question).deck_text.encode())
    return path
