"""Bending tests on the study's deck, and the deck that they give."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from spantables.api.examples import example_path
from spantables.api.lab import calibrated
from spantables.errors import InputError
from spantables.inputs.declaration import DECK
from spantables.lab import columns
from spantables.lab.calibration import Calibration
from spantables.lab.findings import listed
from spantables.products.deck import Deck
from spantables.products.library import find_product
from spantables.reading.table import match_layout
from spantables.report.lab import deck_file
from spantables.report.lab.calibration_files import REPORT, write_calibration
from spantables.report.lab.calibration_report import on_screen
from spantables.web.notices import STUDY
from spantables.web.views.question import SPREADSHEETS, Question, Tab

_EXAMPLE, _EXAMPLE_DECK = "mf50-bending-tests", "mf-50"


class Calibrated(NamedTuple):
    deck: Deck
    paths: list[Path]
    results: list[Calibration]
    is_of_the_study: bool  # the example's tests are of their own deck, whichever the study has

    def deck_text(self, question: Question, results: Sequence[Calibration]) -> str:
        files = listed(dict.fromkeys(path.name for path in self.paths))
        return deck_file.deck_text(self.deck, results, files=files, wording=question.w)


def _is_slip_record(path: Path) -> bool:
    with suppress(InputError):
        return match_layout(path, {"tests": columns.SPECIMEN, "record": columns.READINGS}) == "record"
    return False


def calibration_of(question: Question) -> Calibrated:
    """The slip records that a table names may be uploaded with it."""
    deck, workspace = question.study.product, question.workspace
    assert isinstance(deck, Deck)
    if question.asked["files"] == [_EXAMPLE]:
        tested = find_product("deck", _EXAMPLE_DECK, folder=workspace.folder, where=STUDY)
        is_it = (deck.name, deck.shape()) == (tested.name, tested.shape())
        deck, paths = deck if is_it else tested, [example_path(_EXAMPLE)]
        return Calibrated(deck, paths, calibrated(paths, deck), is_it)
    uploads = [workspace.upload(name) for name in question.asked["files"]]
    paths = [path for path in uploads if not _is_slip_record(path)] or uploads
    with workspace.together(uploads):
        return Calibrated(deck, paths, calibrated(paths, deck), True)


def _tests(question: Question) -> dict[str, Any]:
    if not question.asked["files"]:
        return {}
    found = calibration_of(question)
    parts = on_screen(question.w, found.results, ", ".join(path.name for path in found.paths))
    return {
        "body": question.html(list(parts)),
        "is_usable": any(map(deck_file.design_values, found.results)),
        "other_deck": "" if found.is_of_the_study else found.deck.name,
    }


def _write_report(question: Question, folder: Path) -> Path:
    found = calibration_of(question)
    write_calibration(
        folder,
        found.results,
        deck=found.deck,
        file_names=[path.name for path in found.paths],
        overwrite=False,
        wording=question.w,
    )
    return folder / REPORT


def _write_deck(question: Question, folder: Path) -> Path:
    found = calibration_of(question)
    (path := folder / "deck.toml").write_bytes(found.deck_text(question, found.results).encode())
    return path


TAB = Tab(
    "tests",
    _tests,
    "tests",
    accepts=SPREADSHEETS,
    takes_several=True,
    sample=_EXAMPLE,
    writers={
        "calibration": _write_report,
        "calibrated_deck": _write_deck,
        "sample_tests": lambda *_: example_path(_EXAMPLE),
    },
    systems=DECK,
)
