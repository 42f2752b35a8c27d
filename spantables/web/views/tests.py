"""Bending tests on the study's deck, the deck that they give, and how far they carry its table."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from spantables.api.examples import example_path
from spantables.api.lab import calibrated
from spantables.api.reliability import SPECIMENS, assessed, written
from spantables.errors import InputError
from spantables.inputs.declaration import DECK
from spantables.lab import columns
from spantables.lab.calibration import Calibration
from spantables.lab.findings import listed
from spantables.probability.plan import Assessment
from spantables.probability.summary import specimens
from spantables.products.deck import Deck
from spantables.products.library import find_product
from spantables.reading.table import match_layout
from spantables.report.lab import deck_file
from spantables.report.lab.calibration_files import REPORT, write_calibration
from spantables.report.lab.calibration_report import on_screen
from spantables.report.reliability import parts as reliability_parts
from spantables.report.reliability.files import PLAN, plan_text
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.form.numbers import number
from spantables.web.form.typed import read_number
from spantables.web.notices import STUDY, tell
from spantables.web.views.question import SPREADSHEETS, Question, Tab

_EXAMPLE, _EXAMPLE_DECK = "mf50-bending-tests", "mf-50"
_USUAL_PLAN = 4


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


def _fields(make: Fields, draft: Draft) -> list[Field]:
    count = number(make, "plan", draft.w("web.specimens"), SPECIMENS, read_number)
    count.flags = ("plan",)
    return [count]


def _assessment(question: Question, found: Calibrated | None = None) -> Assessment:
    found = found or (calibration_of(question) if question.asked["files"] else None)
    count = question.asked.get("plan", _USUAL_PLAN if found else None)
    return assessed(question.study, found.results if found else [], count and int(count))


def _reliability(question: Question, found: Calibrated | None) -> dict[str, Any]:
    """A study that has no index still shows its calibration."""
    try:
        assessment = _assessment(question, found)
    except InputError as error:
        tell(error.messages[0])
        return {}
    with np.errstate(all="ignore"):
        body = question.html(list(reliability_parts.on_screen(question.w, assessment)))
    return {"reliability": body, "has_plan": any(plan.specimens for plan in assessment.plans)}


def _tests(question: Question) -> dict[str, Any]:
    if not question.asked["files"]:
        has_law = question.study.reliability and question.study.reliability.bond
        return _reliability(question, None) if has_law or question.asked.get("plan") else {}
    found = calibration_of(question)
    parts = on_screen(question.w, found.results, ", ".join(path.name for path in found.paths))
    return {
        **(_reliability(question, found) if found.is_of_the_study else {}),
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


def _write_reliability(question: Question, folder: Path) -> Path:
    written(_assessment(question), question.w, path := folder / "reliability.pdf")
    return path


def _write_plan(question: Question, folder: Path) -> Path:
    planned, comma = specimens(_assessment(question).plans), question.study.catalogue.decimal_comma
    (path := folder / PLAN).write_bytes(plan_text(question.w, planned, decimal_comma=comma).encode())
    return path


TAB = Tab(
    "tests",
    _tests,
    "tests",
    _fields,
    accepts=SPREADSHEETS,
    takes_several=True,
    sample=_EXAMPLE,
    writers={
        "calibration": _write_report,
        "calibrated_deck": _write_deck,
        "reliability": _write_reliability,
        "plan": _write_plan,
        "sample_tests": lambda *_: example_path(_EXAMPLE),
    },
    systems=DECK,
)
