"""A floor's tables, as users stored them, still open whole. The samples are never rewritten."""

from pathlib import Path

import pytest

import spantables
from spantables.study.floor.reading import read_floor
from tests.support import deck_study

FOLDER = Path(__file__).parent / "floor"


@pytest.mark.parametrize(("bays", "items"), [("floor.xlsx", None), ("paineis.csv", "cargas.csv")])
def test_a_stored_floor_opens_whole(bays, items):
    floor = read_floor(FOLDER / bays, items and FOLDER / items, [spantables.load_study(deck_study())])
    assert [(b.name, b.span_m, b.width_m, b.load_kn_m2, b.count, b.inputs) for b in floor.bays] == [
        ("A1", 2.5, 6, 3, 1, {}),
        ("A2", 3.0, 6, 3, 1, {"finishes_kn_m2": 1.5}),
        ("Store", 2.4, 4, 5, 2, {}),
    ]
    assert [(run.name, len(run.bays), run.continuous) for run in floor.runs] == [
        ("A", 2, True),
        ("", 1, False),
    ]
    assert [item.model_dump(exclude_none=True) for bay in floor.bays for item in bay.items] == [
        {"kind": "line-across", "value_kn_m": 2, "duration": "permanent", "at_m": 1},
        {"kind": "point", "value_kn": 4, "duration": "variable", "at_m": 2, "across_m": 3}
        | {"length_mm": 100, "width_mm": 100},
        {"at_m": 1.2, "across_m": 2, "length_mm": 250, "width_mm": 250},
    ]
