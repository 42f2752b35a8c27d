"""Small decks that were once answered wrongly. Each right value is from a separate scalar calculation."""

import numpy as np
import pytest
from pytest import approx

import spantables
from spantables.sweep.scope import statements
from tests.support import ROOT, cells, has_note
from tests.validation.cases import case, checks, loads
from tests.validation.one_cell import Cell

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")


@pytest.mark.parametrize(
    ("study", "expected"),
    [
        (case("deck/01a", deck={"embossed_web_mm": 40}), {"bending": 29.59}),
        (case("deck/01b", sheet={"effective_area_mm2_m": 940}), {"bending": 29.55, "m-k": 21.49}),
        (case("deck/03"), {"form_end_reaction": 5.15, "form_inner_reaction": 21.56}),
        (case("deck/04b"), {"vertical_shear": 23.93}),
        (case("deck/09a"), {"vertical_shear": 35.43}),
        (case("deck/13b"), {"bending": 36.38}),
        (case("deck/13c"), {"bending": 36.53}),
        (case("deck/13f", end_fastened=True), {"form_end_reaction": 7.54}),
    ],
)
def test_resistances(study, expected):
    found = checks(study)
    assert {label: found[label]["resistance"] for label in expected} == approx(expected, abs=0.006)


@pytest.mark.parametrize(
    ("study", "state", "expected"),
    [
        (case("deck/02a"), None, [5.38, 5.37]),
        (case("deck/08a"), None, 11.15),
        (case("deck/08a", casting_sag_in_total=True), None, 4.07),
        (case("deck/08b"), None, 1.96),
        (case("deck/09b"), "shear_bond", [5.51, 9.41]),
        (case("deck/10a"), None, [9.48, 6.97]),
        (case("deck/12a"), None, [7.22, 2.90]),
        (case("deck/12a", point_load_alone=True), None, [7.22, 7.22]),
        # 121.7 kN on ribs that widen from 400 mm a metre: a block of 16.7 mm, and 11.86 kNm/m in hogging.
        (case("deck/12b"), None, [7.22, 4.69]),
        (case("deck/13d"), "shear_bond", 14.84),
    ],
)
def test_loads(study, state, expected):
    assert loads(study, state).squeeze() == approx(np.array(expected), abs=0.006)


def test_bends_take_from_the_modulus():
    assert checks(case("deck/04a"))["form_sagging"]["utilisation"] >= 0.427


def test_a_flange_stiffener_earns_its_strength():
    assert checks(case("deck/13a"))["form_sagging"]["utilisation"] == approx(0.517, abs=0.001)


def test_a_sagging_modulus_does_not_stand_for_a_weaker_hogging_one():
    assert Cell(case("deck/05")).unshored("double") == approx(1900, abs=5)


@pytest.mark.parametrize(
    ("name", "key", "picked"), [("06a", "bar_height_mm", 40), ("06b", "top_diameter_mm", 16)]
)
def test_bars_that_cannot_be_placed_leave_their_cell_empty(name, key, picked):
    result = cells(case(f"deck/{name}"))
    fits = ~has_note(result, "bars_do_not_fit")
    assert result[key][fits.any([name for name in fits.dims if name != key])].values.tolist() == [picked]
    assert (result.load_kn_m2.notnull() == fits).all()


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("06c", "top_bars_too_far_apart"),
        ("07a", "sheet_too_thin"),
        ("07b", "crest_too_wide"),
        ("07c", "bearing_too_short"),
        ("11", "bond_mean_line"),
    ],
)
def test_marks(name, note):
    assert has_note(cells(case(f"deck/{name}")), note).all()
    assert note not in Cell(case("deck/01a")).notes


def test_a_continuous_slab_says_that_simple_spans_carry_more():
    result = cells(case("deck/12b"))
    assert has_note(result, "simple_spans_carry_more").values.tolist() == [False, True]
    assert result.simple_span_load_kn_m2.values[1] == approx(7.22, abs=0.005)


def test_the_total_deflection_says_whether_it_holds_the_casting_sag():
    study = case("deck/08a")
    assert "casting_sag_left_out" in {item["key"] for item in statements(spantables.load_study(study))}
    assert checks(study)["soffit_sag"]["demand"] == approx(8.71 + 0.2549 * (2 + 1.0), abs=0.01)


def test_a_repeated_value_is_not_two_loads():
    with pytest.warns(spantables.SpantablesWarning, match="alternatives"):
        spantables.load_study(case("deck/10b"))


def test_a_list_without_spaces_that_holds_a_decimal_point():
    result = cells(ROOT / "tests/cases/deck/13e-list-without-spaces.toml")
    assert result.span_m.size == 5 and result.load_kn_m2.sel(span_m=3).item() == approx(7.22, abs=0.005)


def test_a_thicker_sheet_does_not_displace_the_bars():
    assert (np.diff(loads(case("reliability/thicker")).squeeze()) > 0).all()
