"""Loads at edges, beside openings and in runs, and what a floor orders for them, each worked by hand."""

from math import atan, ceil, pi

import pandas as pd
import pytest

import spantables
from tests.validation.one_cell import NBR, deck
from tests.validation.test_worked_placed import DECK, FACTORS, JOIST, Sheet, point

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning", "ignore::RuntimeWarning")
TOP = {"top_steel_mm2_m": 600}
PERIMETER = 4 * 100 + 8 * 111  # the rectangle that lies d_p outside a load of 100 mm


def slab(**grid):
    return {"code": NBR, "deck": deck(), "grid": DECK | FACTORS | grid}


def bays(*spans, load=2.0, **columns):
    names = list("ABC"[: len(spans)])
    return pd.DataFrame({"bay": names, "span_m": spans, "width_m": 5.0, "load_kn_m2": load} | columns)


def demand(bay, label):
    return next(check["demand"] for check in bay["checks"] if check["label"] == label)


def opening(width, **keys):
    return {"length_mm": width, "width_mm": width} | keys


@pytest.mark.parametrize(
    ("at", "across", "openings", "share"),
    [
        (1.5, 0.1, [], 0.5 + 200 / PERIMETER),
        (3.9, 2.0, [], 0.5 + 200 / PERIMETER),
        (3.9, 0.1, [], 0.25 + 200 / PERIMETER),
        (1.5, 2.0, [opening(600, at_m=1.5, across_m=2.4)], 0.5 + 200 / PERIMETER),
        (1.5, 2.0, [opening(100, at_m=1.65, across_m=2.0)], 1 - atan(50 / 100) / pi),
        (0.5, 2.0, [opening(600, at_m=2.5, across_m=2.4)], 1.0),
    ],
)
def test_an_edge_a_tip_or_an_opening_cuts_the_punching_perimeter(at, across, openings, share):
    whole = Sheet([point(at_m=1.5, across_m=2.0)]).resistance("punching")
    sheet = Sheet([point(at_m=at, across_m=across)], openings, cantilever_m=1.0, **TOP)
    assert sheet.resistance("punching") == pytest.approx(share * whole)


def test_an_opening_without_a_place_may_lie_beside_any_load():
    sheet = Sheet([point(at_m=1.5, across_m=2.0)], [opening(500)])
    assert sheet.demand("opening_bending") == pytest.approx(2 * sheet.demand("bending"))  # strips of 250 mm


def test_the_strips_beside_an_opening_carry_the_shear_of_an_overhang():
    sheet = Sheet([], [opening(500, at_m=1.3)], span_m=1.0, cantilever_m=1.2, **TOP)
    loaded = Sheet([point(at_m=1.2)], [opening(500, at_m=1.3)], span_m=1.0, cantilever_m=0.5, **TOP)
    assert sheet.demand("opening_shear") >= 2 * sheet.w * 1.2
    assert loaded.demand("opening_shear") == pytest.approx(2 * loaded.demand("vertical_shear_cantilever"))


@pytest.mark.parametrize(("second", "cuts"), [(1.25, True), (1.36, True), (1.38, False)])
def test_openings_with_no_room_for_a_joist_between_them_cut_one(second, cuts):
    openings = [opening(250, at_m=0.5, across_m=1.0), opening(250, at_m=2.5, across_m=second)]
    assert ("opening_cuts_rib" in Sheet([], openings, code="joist")["faults"]) == cuts


@pytest.mark.parametrize(("second", "needs_beams"), [(1.5, False), (2.2, True), (2.75, False)])
def test_an_opening_anywhere_in_the_strip_of_another_widens_it(second, needs_beams):
    openings = [opening(600, at_m=0.5, across_m=1.5), opening(600, at_m=2.5, across_m=second)]
    assert ("opening_needs_beams" in Sheet([], openings)["faults"]) == needs_beams


def test_a_variable_load_on_a_support_does_not_help_m_k():
    """The far end has the smaller reaction R, and with k below zero it governs."""
    walls = [
        {"kind": "line-across", "value_kn_m": 8, "at_m": at, "duration": "variable"} for at in (1.0, 3.0)
    ]
    sheet = Sheet(walls, product=deck(m_mpa=220, k_mpa=-0.04))
    assert sheet.demand("m-k") == pytest.approx(sheet.w * 3 / 2 + 1.5 * 8 / 3)


def test_an_overhang_adds_nothing_to_the_shear_where_the_bottom_is_in_tension():
    sheet = Sheet([{"kind": "line-across", "value_kn_m": 5, "at_m": 4.0}], cantilever_m=1.0, **TOP)
    assert sheet.demand("vertical_shear_end") == pytest.approx(sheet.w * 3 / 2)


@pytest.mark.parametrize(
    "line",
    [
        {"kind": "line-across", "length_mm": 3000, "width_mm": 150},
        {"kind": "line-across", "width_mm": 150},
        {"kind": "line-along", "length_mm": 150, "width_mm": 3000},
        {"kind": "line-along", "width_mm": 3000},
    ],
)
def test_a_wall_whose_sizes_are_exchanged_is_refused(line):
    with pytest.raises(spantables.InputError, match="how far the line runs"):
        spantables.load_study(slab() | {"load": [line | {"value_kn_m": 5}]})


def test_the_walls_of_two_rows_both_bend_their_support():
    table = bays(3.0, 3.0, run="R", continuous="yes", wall_across_kn_m=6.0)
    answer = spantables.floor(table, slab(**TOP))
    w, wall = 1.5 * (answer["self_weight_kn_m2"] + 2), 1.5 * 6 * 3 / (6 * 3**0.5)
    assert demand(answer["bays"][0], "hogging") == pytest.approx(w * 9 / 8 + 2 * wall, rel=1e-3)


def test_a_load_keeps_its_place_in_a_first_bay_with_an_overhang_and_a_clear_span():
    """3.1 m from the first centre is within the span of 3.3 m, and not on the overhang."""
    study = slab(span_measure="clear", support_width_mm=300, **TOP)
    items = pd.DataFrame([{"bay": "A", "kind": "line-across", "value_kn_m": 10, "at_m": 3.1}])
    table = bays(3.0, 2.0, run="R", cantilever_m=[0.6, None], deck_spans=1)
    answer = spantables.floor(table, study, items=items)
    w = 1.5 * (answer["self_weight_kn_m2"] + 2)
    shear = w * 3.3 / 2 + (15 * 3.1 - (w - 1.5 * 2) * 0.75**2 / 2) / 3.3
    assert demand(answer["bays"][0], "vertical_shear_end") == pytest.approx(shear)


def test_a_bay_by_itself_is_a_simple_span_whatever_the_study_lays_out():
    layout = {"deck_spans": 3, "slab_spans": 2, "adjacent_span_ratio": 0.8}
    with pytest.warns(spantables.SpantablesWarning, match="is set aside"):
        (alone,) = spantables.floor(bays(3.0, finishes_kn_m2=0.0), slab(**layout, **TOP))["bays"]
    (laid_out,) = spantables.floor(bays(3.0, **layout), slab(**layout, **TOP))["bays"]
    for bay, grid in ((alone, {}), (laid_out, layout | TOP)):
        sheet = spantables.check(slab(**grid), 2)
        assert bay["props"] == sheet["props"]
        assert bay["largest_load_kn_m2"] == pytest.approx(sheet["largest_load_kn_m2"])


def test_a_header_that_says_clear_gives_a_clear_span_and_concrete_over_the_beams():
    table = bays(3.0).rename(columns={"span_m": "Vão livre (m)"})
    answer = spantables.floor(table, slab(support_width_mm=200))
    w, found = 1.5 * (answer["self_weight_kn_m2"] + 2), answer["quantities"]
    assert demand(answer["bays"][0], "bending") == pytest.approx(w * 3.2**2 / 8)
    assert found["pieces"][0]["length_m"] == 3.1
    assert found["concrete_m3"] - found["ponding_m3"] == pytest.approx(3.2 * 5 * (0.08 + 0.06 * 130 / 250))


@pytest.mark.parametrize(
    "header", ["Paredes (kN/m²)", "Load 2", "Peso próprio", "extra_psf", "Forro (kgf/m2)"]
)
def test_an_unknown_column_of_loads_is_refused(header):
    with pytest.raises(spantables.InputError, match="is not known"):
        spantables.floor(bays(3.0, **{header: 1.0}), slab())


def test_a_support_gets_the_area_of_the_bay_with_more_steel():
    table = bays(3.0, 3.0, run="R", continuous="yes", top_steel_mm2_m=[300, 800], top_diameter_mm=[8, 12.5])
    (top,) = spantables.floor(table, slab(**TOP))["quantities"]["bars"]
    assert top["count"] * pi * top["diameter_mm"] ** 2 / 4 >= 800 * 5


def test_top_bars_cross_a_short_span_that_hogs_all_along():
    answer = spantables.floor(bays(3.6, 1.5, run="R", continuous="yes"), slab(**TOP))
    assert answer["quantities"]["bars"][0]["length_m"] == pytest.approx(0.3 * 3.6 + 1.5)


def test_a_sheet_covers_the_unequal_spans_of_its_row():
    table = bays(2.0, deck_spans=2, adjacent_span_ratio=1.5, count=2)
    assert spantables.floor(table, slab())["quantities"]["pieces"][0]["length_m"] == 5.1


def test_a_long_overhang_gets_the_props_that_its_joists_need_and_their_load():
    grid = JOIST | {"span_m": 4.0, "truss": "TR20745", "bar_diameter_mm": 10}
    study = {"code": "nbr6118-2023", "system": "joist", "grid": grid}
    answer = spantables.floor(bays(4.0, load=0.5, cantilever_m=1.7), study)
    (props,), inputs = answer["quantities"]["props"], spantables.load_study(study).grid
    # The props that the span needs show how far apart they may be.
    assert 4.0 / props["lines"] < 2 * 1.7 and props["overhang_lines"] == ceil(
        1.7 / (4.0 / (props["lines"] + 1))
    )
    load = inputs["gamma_construction"] * (answer["self_weight_kn_m2"] + inputs["construction_kn_m2"])
    assert props["overhang_reaction_kn_m"] == pytest.approx(1.7 * load, rel=0.03)
    assert answer["quantities"]["props_m"] == 5 * (props["lines"] + props["overhang_lines"])
