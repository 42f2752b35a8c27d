"""The strips beside an opening in a slab on a deck, and the widths of loads, by the rules of the manual."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from pytest import approx

from benchmarks.scalar.deck import Plastic
from spantables.sweep.cells import assess
from tests.validation.deck_grid import QUIET, SDI, Grid
from tests.validation.one_cell import EN, NBR, deck
from tests.validation.worked_slab import RIBS, bar_area, slab

pytestmark = QUIET
TOP, MESH = {"top_steel_mm2_m": 300}, {"mesh_mm2_m": 1500}
DEAD = 1.35 * slab(EN).permanent * 3000**2 / 8


def opened(code, width, loads=(), *, length=400, tables=None, place=None, **grid):
    opening = {"width_mm": width, "length_mm": length, **(place or {})}
    return Grid(code, tables={"opening": [opening], "load": list(loads), **(tables or {})}, **grid)


def stock(area):
    """The fewest bars of up to 20 mm, and then the thinnest."""
    return next((n, d) for n in range(1, 9) for d in (10, 12.5, 16, 20) if bar_area(n, d) >= area)


@pytest.mark.parametrize(("width", "ribs"), [(320, 1), (500, 1), (520, 2)])
def test_the_moment_of_a_strip(width, ribs):
    """Its bars alone carry the added load, as far as the concrete and the slab's own moment allow."""
    sizes = {
        "topping_mm": [50, 140],
        "fck_mpa": [20, 45],
        "bar_diameter_mm": [8, 16],
        "bar_height_mm": [25, 50],
    }
    grid, k = opened(NBR, width, formwork_only=[False, True], bar_count=1, **sizes), width / (500 * ribs)

    def cut(formwork_only, bar_diameter_mm):
        return 416e3 / 1.1 * (formwork_only == "no") + RIBS * bar_area(1, bar_diameter_mm) * 500 / 1.15

    def bars(formwork_only, bar_diameter_mm):
        return stock(k * cut(formwork_only, bar_diameter_mm) / RIBS / (500 / 1.15))

    def moment(formwork_only, bar_diameter_mm, bar_height_mm, topping_mm, fck_mpa):
        block, d_s = 850 * fck_mpa / 1.4 * min((40 / fck_mpa) ** (1 / 3), 1), topping_mm + 60 - bar_height_mm
        force = RIBS * bar_area(*bars(formwork_only, bar_diameter_mm)) * 500 / 1.15
        x = min((cut(formwork_only, bar_diameter_mm) + force) / block, topping_mm)
        depth = (topping_mm + 31 + k * d_s) / (1 + k)
        return min((1 + k) / k * force * (d_s - x / 2), block * topping_mm * (depth - topping_mm / 2))

    found = grid.checks("opening")["opening_bending"]
    grid.agrees(found.resistance, lambda: np.minimum(grid.each(moment), (1 + k) * grid.slab.M_Rd))
    assert (found.unit, grid.checks("opening")["opening_shear"].unit) == ("Nmm", "N")
    along, across = grid.slab.trimming()
    grid.agrees(
        along.count, lambda formwork_only, bar_diameter_mm: 2 * ribs * bars(formwork_only, bar_diameter_mm)[0]
    )
    grid.agrees(
        along.diameter, lambda formwork_only, bar_diameter_mm: bars(formwork_only, bar_diameter_mm)[1]
    )
    assert across == (4, 10, width + 2 * max(250 * ribs, 400), False)


def test_the_moment_of_a_strip_to_sdi():
    """Grade 60 bars lie 30 mm above the soffit, and 6000 psi of the concrete count."""
    grid, psi = opened(SDI, 400, fck_mpa=[25, 50], slab_moment_knm_m=45), 6.894757e-3
    force = RIBS * bar_area(*stock(0.8 * 416e3 / RIBS / (60_000 * psi))) * 60_000 * psi
    grid.agrees(
        grid.checks("opening")["opening_bending"].resistance,
        lambda fck_mpa: (
            1.8 / 0.8 * force * (110 - (416e3 + force) / (850 * min(fck_mpa, 6000 * psi)) / 2) / 1.75
        ),
        rel=1e-6,
    )


def test_bars_reach_forty_diameters_past_a_long_opening():
    along, _ = opened(EN, 400, length=1500, span_m=[2.0, 4.0]).slab.trimming()
    assert pi * 12.5**2 / 4 < 0.8 * 416e3 / RIBS / (500 / 1.15) < pi * 16**2 / 4
    assert np.ravel(along.length) == approx([1500 + 80 * 16, 4000]) and along.along_the_ribs


@pytest.mark.parametrize(
    ("at", "cuts"), [(None, True), (1.09, True), (1.11, False), (1.89, False), (1.91, True)]
)
def test_an_opening_within_three_tenths_of_a_span_from_a_support_cuts_the_top_steel(at, cuts):
    grid = opened(NBR, 400, place={"at_m": at} if at else {}, slab_spans=[1, 2], **TOP)
    criterion, check = grid.criteria("opening")["opening_hogging"]
    grid.agrees(criterion.active, lambda slab_spans: cuts and slab_spans > 1)
    assert np.ravel(check.demand)[1] == approx(1.8 * np.ravel(grid.checks("hogging")["hogging"].demand)[1])


def test_a_strip_takes_the_factor_of_a_cantilever_and_the_weaker_shear():
    grid = opened(NBR, 400, cantilever_m=1.0, **TOP)
    root = grid.checks("hogging")["hogging_cantilever"]
    assert grid.checks("opening")["opening_hogging"].utilisation == approx(1.8 * root.utilisation)
    grid = opened(EN, 400, slab_spans=[1, 2], top_steel_mm2_m=100, top_cover_mm=50)
    grid.agrees(
        grid.checks("opening")["opening_shear"].resistance,
        lambda slab_spans: 0.035 * 2**1.5 * 30**0.5 * 520 * (111 if slab_spans == 1 else 86),
    )


def point(**keys):
    return {"kind": "point", "value_kn": 10, "width_mm": 100} | keys


def line_along(at):
    return {"kind": "line-along", "value_kn_m": 2, "width_mm": 100, "length_mm": 800, "at_m": at}


def within(width, grid):
    """The grid's slab, in a bay that is so many metres wide."""
    return assess(replace(grid.study, width_m=np.array(width)), {}).slab


@pytest.mark.parametrize(
    ("width", "place", "bays", "marks"),
    [
        (400, {}, [0.899, 0.901, 1.399, 1.401], ["beams", "near trimmed", "near trimmed", "trimmed"]),
        (
            600,
            {"across_m": 2},
            [2.799, 2.801, 2.899, 2.901],
            ["beams", "near trimmed", "near trimmed", "trimmed"],
        ),
        (300, {}, [0.5, 1.299, 1.301], ["near", "near", ""]),
    ],
)
def test_an_opening_near_an_edge(width, place, bays, marks):
    """It needs room for its strip, and is marked within 500 mm, or its own width, of the edge."""
    notes = within(bays, opened(EN, width, place=place)).notes()
    for word, note in (("beams", "needs_beams"), ("near", "near_edge"), ("trimmed", "trimmed")):
        assert np.all(notes.get(f"opening_{note}", False) == np.array([word in each for each in marks]))


def largest_demand(grid, limit_state, label):
    """Without a uniform load, on any band where the check acts."""
    rule = next(rule for rule in grid.outcome.rules if rule.limit_state == limit_state)
    found = ((each.active, each.check(np.float64(0))) for each in grid.outcome.criteria(rule))
    return max(float(check.demand) for active, check in found if active and check.label == label)


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("apart", [1329, 1331])
def test_a_load_counts_on_the_strips_that_its_width_reaches(apart, side):
    """Its width is 1760 mm, and a strip ends 450 mm from the opening's centre. It is not raised again."""
    load = point(at_m=1.5, across_m=3 + side * apart / 1000)
    grid = opened(EN, 400, [load], place={"across_m": 3}, **MESH)
    expected = 1.8 * DEAD + (apart < 1330) * 15e6 / 1760 * 750
    assert largest_demand(grid, "opening", "opening_bending") == approx(expected)


@pytest.mark.parametrize(
    ("opening", "across", "width"),
    [
        (200, 3.5, 880 + 400),
        (200, 2.5, 400 + 880),
        (200, 3.1005, 0.5 + 880),
        (200, 3.1, 1760 - 200),
        (700, 3.0, 1760 - 700),
        (1000, 3.0, 1000),
    ],
)
def test_an_opening_cuts_the_width_of_a_load_on_either_side(opening, across, width):
    """In line with the opening, the strips beside it take the load, and they are as wide as it is."""
    grid = opened(EN, opening, [point(at_m=1.5, across_m=across)], place={"across_m": 3, "at_m": 0.5}, **MESH)
    assert largest_demand(grid, "bending", "bending") == approx(DEAD + 15e6 / width * 750)


@pytest.mark.parametrize(
    ("bay", "across", "width"), [(1.2, None, 1200), (3.0, 2.7, 880 + 300), (3.0, 0.4, 400 + 880)]
)
def test_a_load_spreads_no_further_than_the_bay(bay, across, width):
    grid = Grid(EN, tables={"load": [point(at_m=1.5, **({"across_m": across} if across else {}))]}, **MESH)
    grid.outcome = assess(replace(grid.study, width_m=bay), {})
    assert largest_demand(grid, "bending", "bending") == approx(DEAD + 15e6 / width * 750)


@pytest.mark.parametrize(("across", "width"), [(5.0, 260 + 800), (0.05, 50 + 130 + 800)])
def test_an_edge_cuts_the_width_of_a_load_on_the_overhang(across, width):
    grid = Grid(EN, tables={"load": [point(at_m=3.8, across_m=across)]}, cantilever_m=1.0, **TOP, **MESH)
    expected = DEAD / 9 * 4 + 15e6 / width * 800
    assert largest_demand(grid, "hogging", "hogging_cantilever") == approx(expected)


@pytest.mark.parametrize(
    ("first", "second", "shared"),
    [
        ({"at_m": 1.5, "across_m": 3}, {"at_m": 1.5, "across_m": 4.759}, True),
        ({"at_m": 1.5, "across_m": 3}, {"at_m": 1.5, "across_m": 4.761}, False),
        ({"at_m": 1.5}, {"at_m": 0.2}, True),
        ({"at_m": 1.7}, {"at_m": 0.101}, True),
        ({"at_m": 1.7}, {"at_m": 0.099}, False),
    ],
)
def test_loads_share_the_mesh_where_their_widths_and_their_lengths_overlap(first, second, shared):
    """NBR 8800, Q.6: the moment across the ribs is F b / (15 w), over a length w of L / 2 + b_1."""
    grid = Grid(EN, tables={"load": [point(**first), point(**second)]}, **MESH)
    nearest = 1000 * first["at_m"]
    width = 260 + 2 * nearest * (1 - nearest / 3000)
    expected = 1000 * (1 + shared) * 15e3 * width / (15 * 1600)
    assert largest_demand(grid, "bending", "bending_across") == approx(expected)


def test_a_mesh_that_is_too_weak_for_a_load_s_width_is_marked():
    needed = 15e3 * 1760 / (15 * 1600) / (500 / 1.15 * 18) * 1000
    loads = {"load": [point(at_m=1.5, value_kn=20)]}
    grid = Grid(EN, tables=loads, mesh_mm2_m=[100, 1.999 * needed, 2.001 * needed])
    grid.marks("load_spread_less", lambda mesh_mm2_m: 160 <= mesh_mm2_m < 2 * needed)
    grid.agrees(
        grid.criteria("bending")["bending_across"][0].active, lambda mesh_mm2_m: mesh_mm2_m > 2 * needed
    )


@pytest.mark.parametrize(("slope", "intercept"), [(1.2, 0.05), (-0.5, 0.3)])
@pytest.mark.parametrize("at", [400, 1500])
def test_bond_by_slenderness_takes_the_worse_shear_span_of_a_placed_wall(at, slope, intercept):
    """It is M / V at either end under the permanent loads, or else L / 4."""
    line = {"slenderness_slope_mpa": slope, "slenderness_intercept_mpa": intercept}
    wall = {"kind": "line-across", "value_kn_m": 8, "at_m": at / 1000}
    grid = Grid(EN, deck(**line, tested={"compactness": [0.05, 0.3]}), {"load": [wall]}, method="slenderness")
    w, x = 8 * DEAD / 3000**2, np.linspace(1, 2999, 2999)
    of_wall = 10_800 * np.minimum(x * (3000 - at), at * (3000 - x)) / 3000
    moment = (w * x * (3000 - x) / 2 + of_wall).max()
    spans = [750, *(min(moment / (w * 1500 + 10_800 * share), 1500) for share in (at / 3000, 1 - at / 3000))]
    tau, section = min(intercept + slope * 111 / span for span in spans), Plastic(slab(EN))
    resisted = np.array([section.moment(800 * tau * min(each, 3000 - each)) for each in x])
    most = (2 * (resisted - of_wall) / (x * (3000 - x))).min()
    assert grid.outcome.limit_loads["shear_bond"] == approx((most - w) / 1.5, rel=1e-4)


@pytest.mark.parametrize(
    ("load", "grid", "width"),
    [
        (point(at_m=0.05), {}, 260 + 2 * 111 * (1 - 111 / 3000)),
        (point(at_m=2.95), {}, 260 + 2 * 111 * (1 - 111 / 3000)),
        (point(at_m=0.5), {"cantilever_m": 1.0, **TOP}, 260 + 2 * 500 * 5 / 6),
        (point(at_m=0.5), {"slab_spans": 2, **TOP}, 1760),
        (point(at_m=3.5), {"cantilever_m": 1.0, **TOP}, 260 + 2000),
        (point(), {"cantilever_m": 1.0, **TOP}, 260 + 2000),
        (line_along(0.6), {}, 260 + 2 * 1000 * 2 / 3),
        (line_along(2.4), {"cantilever_m": 1.0, **TOP}, 260 + 2 * 1000 * 2 / 3),
        (line_along(2.7), {"cantilever_m": 1.0, **TOP}, 260 + 2000),
    ],
)
def test_how_far_across_the_ribs_a_load_may_reach(load, grid, width):
    """It is the width of its part nearest to midspan, or 45° to both sides on an overhang."""
    strip = Grid(EN, tables={"load": [load | {"across_m": 5}]}, **grid, **MESH).slab
    assert strip.member.reach(strip.described.items[-1]) == approx(width)


@pytest.mark.parametrize("width", [300, 300.5])
def test_what_the_basis_says_of_loads_and_openings(width):
    grid = opened(EN, width, [point(at_m=1.5)])
    assert {"placed_on_deck", "openings_in_deck"} <= {each.key for each in grid.slab.statements()}
    assert ("opening_service" in grid.slab.not_checked()) == (width > 300)
    assert ("opening" in grid.outcome.limit_loads) == (width > 300)
    on_its_band, elsewhere = (member.clause("bending").reference for member, _ in grid.slab.members[::-1])
    assert elsewhere == "EN 1994-1-1, 9.7.2"
    assert on_its_band == "EN 1994-1-1, 9.7.2; EN 1994-1-1, 9.4.3; Our own proposal"


def test_the_mesh_limits_the_width_of_a_wall_along_the_ribs():
    """The whole wall bends the mesh over the whole span."""
    grid = Grid(EN, wall_along_kn_m=12, mesh_mm2_m=160)
    width = 0.160 * 500 / 1.15 * 18 * 15 / (1.35 * 12)
    assert 260 < width < 1760
    assert largest_demand(grid, "bending", "bending") == approx(DEAD + 1.35 * 12_000 / width * 3000**2 / 8)
