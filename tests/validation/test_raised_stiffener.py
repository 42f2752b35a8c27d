"""A dovetail on the crest: the deck is 60 mm high to its main flat, and 75 mm overall."""

import warnings

import numpy as np
import pytest
from pytest import approx

import spantables
from spantables.slabs.deck.fire import HotSlab
from tests.support import DRAWN_DECK, deck_study, outcome_of
from tests.validation.one_cell import EN, NBR, Cell

pytestmark = [
    pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning"),
    pytest.mark.usefixtures("quiet_numpy"),
]
PLAIN = [[0, 0], [60, 0], [85, 60], [215, 60], [240, 0], [300, 0]]
RE_ENTRANT = [[0, 0], [69, 0], [56, 51], [94, 51], [81, 0], [150, 0]]


def with_on_the_crest(*points):
    return [*PLAIN[:3], *map(list, points), *PLAIN[3:]]


DOVETAIL = with_on_the_crest((138, 60), (132, 75), (168, 75), (162, 60))
VOID, IN_DOVETAIL = 60 * (130 + 180) / 2, 15 * (24 + 36) / 2


def study(points=DOVETAIL, code=EN, product=None, **grid):
    deck = DRAWN_DECK | {"fy_mpa": 350, "profile_mm": points} | (product or {})
    depth = {} if "topping_mm" in grid else {"depth_mm": 110}
    return deck_study(code, deck, **{"span_m": 2.5, "method": "psc"} | depth | grid)


def upturned(points):
    return [[x, -y] for x, y in points]


@pytest.mark.parametrize(
    ("points", "height"),
    [
        (DOVETAIL, 60),
        (with_on_the_crest((140, 60), (150, 68), (160, 60)), 60),
        (with_on_the_crest((140, 60), (150, 52), (160, 60)), 60),
        (with_on_the_crest((100, 60), (104, 68), (196, 68), (200, 60)), 68),
        (with_on_the_crest((150, 66)), 66),
    ],
    ids=["dovetail", "ridge", "groove", "wide step", "camber"],
)
def test_the_height_is_that_of_the_main_flat(points, height):
    slab = outcome_of(study(points)).slab
    assert (slab.rib_height, slab.topping) == approx((height, 110 - height))


@pytest.mark.parametrize("code", [EN, NBR])
def test_the_minimum_topping_is_over_the_main_flat(code):
    cell = Cell(study(code=code))
    assert "topping_too_thin" not in cell.notes and cell["load_kn_m2"] > 3
    assert "topping_too_thin" in Cell(study(code=code, depth_mm=99)).notes


def test_the_mesh_and_the_top_bars_lie_above_the_dovetail():
    tall = with_on_the_crest((138, 60), (132, 82), (168, 82), (162, 60))
    assert "topping_too_thin" in Cell(study(tall, depth_mm=100)).notes
    bars = {"slab_spans": 2, "top_steel_mm2_m": 400, "top_cover_mm": 30, "top_diameter_mm": 8}
    assert "bars_do_not_fit" in Cell(study(**bars)).notes - Cell(study(PLAIN, **bars)).notes


def test_a_topping_is_over_the_main_flat_and_the_study_is_told():
    with pytest.warns(spantables.SpantablesWarning, match="topping_mm: is measured from the main flat"):
        spantables.load_study(study(topping_mm=50))
    assert Cell(study(topping_mm=50))["load_kn_m2"] == approx(Cell(study())["load_kn_m2"])


def test_a_stretched_height_is_the_overall_one():
    assert outcome_of(study(deck_height_mm=75)).slab.section.as_declared
    assert outcome_of(study(deck_height_mm=90, depth_mm=140)).slab.rib_height == approx(72)


@pytest.mark.parametrize("counted_to", [None, 60, 75])
def test_the_concrete_is_all_that_lies_above_the_sheet(counted_to):
    void = (VOID + IN_DOVETAIL) / 300
    declared = counted_to and {"rib_concrete_m3_m2": (counted_to - void) / 1000}
    assert outcome_of(study(product=declared)).slab.concrete_depth == approx(110 - void)


def test_the_effective_thickness_in_fire_loses_the_air_in_the_dovetail():
    """EN 1994-1-2, D.15, by hand: 89 mm for the plain deck."""
    checks = spantables.check(study(depth_mm=120, fire_minutes=60), 3)["checks"]
    (insulation,) = (check for check in checks if check["limit_state"] == "fire_insulation")
    assert insulation["resistance"] == approx(60 + 30 * (170 + 120) / 300 - IN_DOVETAIL / 300)


def test_the_steel_of_the_dovetail_adds_no_moment_in_fire():
    sharp = {"bend_radius_mm": 1}
    raised, plain = (
        HotSlab(outcome_of(study(points, product=sharp, depth_mm=130, fire_minutes=60)).slab).resistance()
        for points in (DOVETAIL, PLAIN)
    )
    assert raised == approx(plain, rel=1e-3)


def moment_by_fibres(depth, t, f_cd, f_yd):
    """Rigid-plastic, of one metre, with each fibre of steel on its own side of the axis."""
    line = np.array(DOVETAIL, float) @ [1, 1j]
    shares = (np.arange(400) + 0.5) / 400
    steel = (line[:-1, None] + np.diff(line)[:, None] * shares).imag.ravel() + t / 2
    forces = np.repeat(abs(np.diff(line)) / 400 * (t - 0.04) * f_yd, 400)
    levels = np.arange(60.025, depth, 0.05)
    concrete = 0.05 * f_cd * (300 - np.where(levels < 75, 24 + 0.8 * (levels - 60), 0))
    # The least moment about any axis is the plastic one.
    about = (
        forces @ abs(steel - axis) + concrete @ np.maximum(levels - axis, 0)
        for axis in np.arange(30, depth, 0.1)
    )
    return min(about) / 0.3


@pytest.mark.parametrize(
    ("depth", "t", "f_ck"),
    [(140, 0.9, 30), (110, 0.9, 25), (110, 1.0, 25), (110, 1.25, 25), (100, 1.25, 20), (120, 1.25, 20)],
)
def test_the_plastic_moment_beside_a_fibre_model(depth, t, f_ck):
    slab = outcome_of(study(product={"bend_radius_mm": 1}, depth_mm=depth, thickness_mm=t, fck_mpa=f_ck)).slab
    ratio = slab.M_Rd / moment_by_fibres(depth, t, 0.85 * f_ck / 1.5, 350)
    # With the axis in the sheet, the standard's own formula for the sheet's moment is the safe one.
    assert 0.93 < ratio < 1.005


@pytest.mark.parametrize("points", [DOVETAIL, RE_ENTRANT], ids=["dovetail on the crest", "re-entrant"])
def test_a_drawing_that_is_upside_down_draws_a_warning(points):
    with pytest.warns(spantables.SpantablesWarning, match="upside down"):
        spantables.load_study(study(upturned(points)))
    with warnings.catch_warnings(action="error"):
        spantables.load_study(study(points))


@pytest.mark.parametrize("code", [EN, NBR])
def test_a_rib_of_12_mm_is_marked(code):
    assert (
        "rib_too_narrow"
        in Cell(study(upturned(RE_ENTRANT), code)).notes - Cell(study(RE_ENTRANT, code)).notes
    )
