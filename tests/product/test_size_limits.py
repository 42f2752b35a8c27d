"""A limit states its number, and what has no limit is read in linear time."""

import pytest

import spantables
from spantables.inputs import kinds
from spantables.report.page import fonts
from spantables.report.page.style import Font
from spantables.values import names
from tests.support import DRAWN_DECK, deck_study, trussed_study


@pytest.mark.parametrize(
    ("study", "limit"),
    [
        (trussed_study() | {"catalogue": {"bar_sets": ["1x8"] * 64}}, 60),
        (deck_study() | {"catalogue": {"loads_kn_m2": list(range(1, 32))}}, 30),
        (deck_study("en1994-2004", DRAWN_DECK | {"sheet": [{"thickness_mm": 1.0}] * 101}), 100),
    ],
)
def test_a_list_that_is_too_long_is_told_the_number_allowed(study, limit):
    with pytest.raises(spantables.InputError, match=f"has too many items; give at most {limit}$"):
        spantables.load_study(study)


def test_the_names_of_many_trusses_are_not_compared_pair_by_pair(monkeypatch):
    calls, folded = [], names.folded
    for module in (names, kinds):
        monkeypatch.setattr(module, "folded", lambda name: calls.append(name) or folded(name))
    sizes = {"height_mm": 80, "top_mm": 6, "diagonal_mm": 4.2, "bottom_mm": 5, "mass_kg_m": 0.75}
    trusses = [{"name": f"Own {number}", **sizes} for number in range(200)]
    spantables.load_study(
        trussed_study(truss=[f"own-{number}" for number in range(200)]) | {"truss": trusses}
    )
    assert 200 < len(calls) < 20 * 200


@pytest.mark.parametrize("text", ["שלום", "Laje مرحبا"])
def test_right_to_left_text_draws_a_warning(text):
    with pytest.warns(spantables.SpantablesWarning, match="right-to-left"):
        fonts.stretches(text, Font(10))
