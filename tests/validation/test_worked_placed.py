"""Listed loads and openings, each rule worked by hand. The slab is that of `deck_cell`: h_c 80, d_p 111."""

from math import pi, sqrt

import numpy as np
import pytest

import spantables
from spantables.sweep.calculation import calculate
from spantables.sweep.cells import assess
from tests.support import quick
from tests.validation.one_cell import EN, NBR, deck

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning", "ignore::RuntimeWarning")
SDI, L, Q = "sdi-c-2017", 3000.0, 2.0
# A mesh that limits no width, and one factor for all loads.
DECK = {"depth_mm": 140, "span_m": 3.0, "fck_mpa": 30, "method": "m-k", "mesh_mm2_m": 1500}
FACTORS = {"gamma_g": 1.5, "gamma_q": 1.5, "ponded_weight": "no"}
JOIST = {"span_m": 3.0, "topping_mm": 50, "truss": "TR12645", "joist_spacing_mm": 420, "bar_count": 2}


def point(value=10, **keys):
    return {"kind": "point", "value_kn": value, "width_mm": 100} | keys


def study(loads=(), openings=(), code=NBR, product=None, **grid):
    items = {"load": list(loads), "opening": list(openings)}
    if code == "joist":
        return spantables.load_study(
            {"code": "nbr6118-2023", "system": "joist", "grid": JOIST | grid} | items
        )
    grid = DECK | (FACTORS if code != SDI else {}) | grid
    return spantables.load_study({"code": code, "deck": product or deck(), "grid": grid} | items)


class Sheet(dict):
    def __init__(self, *items, q=Q, **grid):
        super().__init__(calculate(study(*items, **grid), {}, q))
        self.checks = {check["label"]: check for check in self["checks"]}
        self.w = 1.5 * (self["self_weight_kn_m2"] + q)  # N/mm on the strip

    def demand(self, label):
        return self.checks[label]["demand"]

    def resistance(self, label):
        return self.checks[label]["resistance"]

    def values(self, symbol):
        return [step["value"] for step in self["working"] if step["symbol"] == symbol]


def width(at, spread=2.0, b_m=260.0):
    return b_m + spread * at * (1 - at / L)


def moments(w, forces, x):
    return w * x * (L - x) / 2 + sum(F * np.minimum(x * (L - a), a * (L - x)) / L for F, a in forces)


def largest_moment(w, forces):
    return moments(w, forces, np.linspace(0, L, 6001)).max() / 1e6


def on_strip(force, b):
    return 1.5 * force * 1e3 * 1000 / b


@pytest.mark.parametrize(("at", "b_em", "b_ev"), [(1.5, 1800, 1050), (0.75, 1425, 862.5)])
def test_the_widths_of_a_load_with_a_screed(at, b_em, b_ev):
    sheet = Sheet([point(at_m=at)], depth_mm=130, screed_mm=30)
    assert sheet.values("b_m")[0] == 300
    assert sheet.values("b_em")[0] == pytest.approx(b_em)
    assert sheet.values("b_ev")[0] == pytest.approx(b_ev)


def test_an_inner_span_spreads_a_load_less():
    sheet = Sheet([point(40, at_m=4.5)], depth_mm=130, screed_mm=30, slab_spans=3, top_steel_mm2_m=600)
    assert sheet.values("b_em")[0] == pytest.approx(1297.5)


def test_the_moment_across_the_ribs_and_the_cap_of_a_light_mesh():
    sheet = Sheet([point(at_m=1.5)], depth_mm=130, screed_mm=30)
    assert sheet.demand("bending_across") == pytest.approx(1.125)
    assert sheet.resistance("bending_across") == pytest.approx(1.5 * 500 / 1.15 * 0.9 * 20 / 1000)
    tall = deck() | {"height_mm": 75}
    capped = Sheet([point(at_m=1.5)], product=tall, depth_mm=145, screed_mm=30, mesh_mm2_m=130)
    assert capped.values("b_em")[0] == pytest.approx(1303.4, abs=0.1)
    assert capped.demand("bending_across") == pytest.approx(0.815, abs=1e-3)


@pytest.mark.parametrize(("apart", "on_a_metre"), [(0.9, 16.667), (1.79, 16.667), (1.81, 8.333)])
def test_widths_that_overlap_add_up(apart, on_a_metre):
    loads = [point(at_m=1.5, across_m=3), point(at_m=1.5, across_m=3 + apart)]
    sheet = Sheet(loads, depth_mm=130, screed_mm=30)
    assert sheet.demand("bending") == pytest.approx(sheet.w * 9 / 8 + on_a_metre * 3 / 4, rel=1e-4)


def test_two_loads_share_the_mesh():
    sheet = Sheet([point(at_m=1.5), point(at_m=1.4)], mesh_mm2_m=200)
    b = 0.2 * 500 / 1.15 * 0.9 * 20 * 15 * 1600 / 30_000
    assert b < width(1400) and "load_spread_less" in sheet["notes"]
    forces = [(on_strip(10, b), 1500), (on_strip(10, b), 1400)]
    assert sheet.demand("bending") == pytest.approx(largest_moment(sheet.w, forces))


@pytest.mark.parametrize(
    ("across", "openings", "b"),
    [
        (0.3, [], 300 + 880),
        (3.0, [{"length_mm": 200, "width_mm": 200, "across_m": 3.5}], 880 + 400),
        (3.0, [{"length_mm": 200, "width_mm": 200, "across_m": 3.0, "at_m": 0.5}], 1760 - 200),
    ],
)
def test_an_edge_or_an_opening_cuts_a_width(across, openings, b):
    sheet = Sheet([point(at_m=1.5, across_m=across)], openings)
    assert sheet.demand("bending") == pytest.approx(largest_moment(sheet.w, [(on_strip(10, b), 1500)]))


def test_loads_add_up_section_by_section():
    sheet = Sheet([point(at_m=0.6), point(4, at_m=2.5)])
    forces = [(on_strip(10, width(600)), 600), (on_strip(4, width(2500)), 2500)]
    assert sheet.demand("bending") == pytest.approx(largest_moment(sheet.w, forces))
    shear = sheet.w * L / 2 + on_strip(10, width(600, 1)) * 0.8 + on_strip(4, width(2500, 1)) / 6
    assert sheet.demand("vertical_shear") == pytest.approx(shear / 1000)


def test_a_long_load_is_cut_into_pieces_with_their_own_widths():
    wall = {"kind": "line-along", "value_kn_m": 4, "length_mm": 2000, "width_mm": 100, "at_m": 1.0}
    sheet, x = Sheet([wall]), np.arange(1, 2000, 2)
    forces = [(on_strip(4 * 0.002, width(at // 200 * 200 + 100)), at) for at in x]
    assert sheet.demand("bending") == pytest.approx(largest_moment(sheet.w, forces), rel=5e-4)


def test_a_uniform_load_with_as_much_at_midspan_has_a_shear_span_of_three_eighths():
    w = Sheet().w
    sheet = Sheet([{"kind": "line-across", "value_kn_m": w * 3 / 1.5, "at_m": 1.5}])
    assert sheet.values("L_s")[0] == pytest.approx(3 * L / 8)


def test_m_k_takes_each_end_with_its_own_shear_span():
    sheet, F = Sheet([point(at_m=2.4)]), on_strip(10, width(2400))
    R, M = sheet.w * L / 2 + 0.8 * F, 1e6 * largest_moment(sheet.w, [(F, 2400)])
    plain = Sheet().resistance("m-k") / (150 * 1.3 / 750 + 0.08)
    assert sheet.demand("m-k") == pytest.approx(R / 1000)
    assert sheet.resistance("m-k") == pytest.approx(plain * (150 * 1.3 / (M / R) + 0.08), rel=1e-5)


@pytest.mark.parametrize("at", [500, 2500])
def test_partial_connection_is_checked_under_the_load(at):
    sheet = Sheet([point(30, at_m=at / 1000)], method="psc")
    expected = moments(sheet.w, [(on_strip(30, width(at)), at)], at) / 1e6
    assert sheet.values("L_x") == [pytest.approx(500)]
    assert sheet.demand("psc") == pytest.approx(expected)
    drawn = np.array(sheet["diagram"]["acting_knm_m"])
    assert (drawn[:50].sum() > drawn[51:].sum()) == (at < 1500)


def test_punching_of_an_oblong_load_and_of_a_group():
    def perimeter(a, b):
        return 2 * pi * 80 + 2 * b + 2 * (a + 2 * 111 - 2 * 80)

    square, oblong = Sheet([point(at_m=1.5)]), Sheet([point(at_m=1.5, length_mm=300)])
    stress = square.resistance("punching") / perimeter(100, 100)
    assert oblong.resistance("punching") == pytest.approx(stress * perimeter(300, 100))
    pair = Sheet([point(at_m=1.5, across_m=2), point(at_m=1.5, across_m=2.2)])
    assert (pair.demand("punching"), pair.resistance("punching")) == pytest.approx(
        (30, stress * perimeter(100, 300))
    )
    assert Sheet([point(at_m=1.5, across_m=2), point(at_m=1.5, across_m=2.6)]).demand("punching") == 15


def test_a_load_beyond_the_span_is_on_the_overhang():
    sheet = Sheet([point(at_m=3.6)], cantilever_m=0.8, top_steel_mm2_m=600, code=EN)
    expected = sheet.w * 800**2 / 2 + on_strip(10, 260 + 600) * 600
    assert sheet.demand("hogging_cantilever") == pytest.approx(expected / 1e6)
    assert sheet.demand("bending") == Sheet(cantilever_m=0.8, top_steel_mm2_m=600, code=EN).demand("bending")


def test_service_and_fire_count_each_load_by_its_duration():
    grid = {"total_deflection_ratio": 250, "fire_minutes": 60, "min_frequency_hz": 3, "psi_2": 0.5}
    grid |= {"psi_fire": 0.5, "gamma_g_fire": 1.0}
    bare, F = Sheet(**grid), 1e7 / width(1500)
    EI = 5 * Q * L**4 / 384 / bare.demand("imposed_deflection")
    for duration, share in (("permanent", 1.0), ("variable", 0.5)):
        sheet = Sheet([point(at_m=1.5, duration=duration)], **grid)
        added = {label: sheet.demand(label) - bare.demand(label) for label in bare.checks}
        assert added["total_deflection"] == pytest.approx(F * L**3 / 48 / EI)
        assert added["imposed_deflection"] == pytest.approx((share < 1) * F * L**3 / 48 / EI, abs=1e-9)
        assert added["fire"] == pytest.approx(share * F * L / 4e6)
        mass = bare["self_weight_kn_m2"] + 0.5 * Q
        lower = sqrt(mass / (mass + share * 2 * F / L))
        assert sheet.resistance("vibration") == pytest.approx(lower * bare.resistance("vibration"))


def test_sdi_caps_the_width_and_has_its_own_punching():
    sheet = Sheet([point(at_m=1.5)], code=SDI, design_method="lrfd", ponded_weight="no")
    assert sheet.values("b_em")[0] == pytest.approx(106.8 * 25.4 * 80 / 140)
    pounds = 0.75 * 4 * sqrt(30 * 145.0377) * (4 * 180 / 25.4) * (80 / 25.4)
    assert sheet.resistance("punching") == pytest.approx(pounds * 4.448222e-3, rel=1e-5)
    assert sheet.demand("punching") == pytest.approx(16)


@pytest.mark.parametrize(
    ("code", "grid"),
    [
        (NBR, {"slab_spans": 2, "top_steel_mm2_m": 500, "cantilever_m": 0.5}),
        (EN, {"method": "psc"}),
        (SDI, {}),
        ("joist", {}),
    ],
)
def test_the_inputs_of_the_grid_are_short_for_listed_loads(code, grid):
    loads = [
        {"kind": "line-along", "value_kn_m": 1},
        {"kind": "line-across", "value_kn_m": 1.5},
        {"kind": "point", "value_kn": 2},
    ]
    listed = Sheet(loads, code=code, **grid)
    short = Sheet(code=code, wall_along_kn_m=1, wall_across_kn_m=1.5, point_load_kn=2, **grid)
    for key in ("label", "demand", "resistance"):
        np.testing.assert_equal(*([check[key] for check in sheet["checks"]] for sheet in (listed, short)))
    assert listed["largest_load_kn_m2"] == short["largest_load_kn_m2"] > 0


@pytest.mark.parametrize("seed", range(quick(8, soak=200)))
def test_no_place_is_worse_than_the_worst_and_no_load_helps(seed):
    random = np.random.default_rng(seed)
    grid = {"code": "joist"} if seed % 4 == 3 else {"method": ("m-k", "psc", "psc-friction")[seed % 4]}
    overhang = 0.7 * random.integers(2)
    grid |= {"slab_spans": int(random.integers(1, 3)), "cantilever_m": overhang, "top_steel_mm2_m": 400}
    load = (
        point(3, across_m=4),
        {"kind": "patch", "value_kn_m2": 6, "length_mm": 800, "width_mm": 500},
        {"kind": "line-across", "value_kn_m": 3, "width_mm": 900},
    )[random.integers(3)]
    placed = load | {"at_m": random.uniform(0.4, 2.6 + overhang)}
    none, given, worst = (assess(study(each, **grid), {}).limit_loads for each in ([], [placed], [load]))
    for state, value in none.items():
        assert given[state] <= value
        assert worst[state] <= given[state] + 0.01 * max(abs(given[state]), 1), state


def test_a_place_beyond_a_short_span_is_taken_as_the_worst_and_marked():
    spans = {"span_m": np.array([2.0, 3.0])}
    given, worst = (assess(study([point(3, across_m=4, **at)]), spans) for at in ({"at_m": 2.5}, {}))
    assert given.notes["load_off_the_slab"].tolist() == [True, False]
    assert given.load[0] == pytest.approx(worst.load[0])
    assert given.limit_loads["bending"][1] > worst.limit_loads["bending"][1]


def opening(width, **keys):
    return {"length_mm": 400, "width_mm": width, "at_m": 1.5, "across_m": 3} | keys


def test_a_medium_opening_loads_its_strips_and_gets_bars():
    sheet, bare = Sheet([], [opening(400)]), Sheet()
    assert sheet["passes"] and "opening_trimmed" in sheet["notes"]
    # One rib of 250 mm on each side. They replace 200 mm of sheet each.
    assert sheet.demand("opening_bending") == pytest.approx(1.8 * bare.demand("bending"))
    assert sheet.demand("opening_shear") == pytest.approx(1.8 * bare.demand("vertical_shear"))
    assert sheet.resistance("opening_shear") == bare.resistance("vertical_shear")
    assert pi * 12.5**2 / 4 < 1.3 * 200 * 320 / 1.15 / (500 / 1.15) < pi * 16**2 / 4
    along, across = sheet["layout"]["trimming"]
    assert along == {"count": 2, "diameter_mm": 16, "length_mm": 3000, "along": True}
    assert across == {"count": 4, "diameter_mm": 10, "length_mm": 1200, "along": False}


@pytest.mark.parametrize(
    ("openings", "code", "fault", "note"),
    [
        ([opening(300)], NBR, None, None),
        ([opening(200, across_m=0.4)], NBR, None, "opening_near_edge"),
        ([opening(700)], SDI, None, "opening_trimmed"),
        ([opening(200), opening(200, across_m=3.3)], NBR, None, "opening_trimmed"),
        ([opening(701)], NBR, "opening_needs_beams", None),
        ([opening(300), opening(300, across_m=3.5)], EN, "opening_needs_beams", None),
        ([opening(400, across_m=0.3)], NBR, "opening_needs_beams", None),
        ([opening(300)], "joist", None, "opening_between_ribs"),
        ([opening(310)], "joist", "opening_cuts_rib", None),
    ],
)
def test_the_classes_of_openings(openings, code, fault, note):
    sheet = Sheet([], openings, code=code)
    assert sheet["faults"] == [fault] * bool(fault) and sheet["passes"] == (not fault)
    assert [name for name in sheet["notes"] if name.startswith("opening")] == [note] * bool(note)


def test_one_rib_takes_a_point_load_whole_and_its_topping_is_checked():
    sheet, bare = Sheet([point(2, at_m=1.5)], code="joist"), Sheet(code="joist")
    assert sheet.demand("bending") == pytest.approx(bare.demand("bending") + 2.8 * 3 / 4)
    mesh, f_ck = sheet["details"]["topping_mesh_mm2_m"] / 1000, sheet.values("f_ck")[0]
    punching = 0.13 * 2 * (100 * mesh / 25 * f_ck) ** (1 / 3) * (400 + 4 * pi * 25) * 25
    assert sheet.resistance("punching") == pytest.approx(punching / 1000)
    m, between = 0.9 * mesh * 500 / 1.15 * 25, 420 - sheet.values("b_w")[0]
    assert sheet.resistance("topping_bending") == pytest.approx((4 * pi + 8 * 100 / between) * m / 1000)


@pytest.mark.parametrize(("wall", "joists"), [(0.5, 1), (2.0, 2), (3.6, 3)])
def test_the_fewest_joists_side_by_side_carry_a_wall(wall, joists):
    sheet = Sheet([{"kind": "line-along", "value_kn_m": wall}], code="joist", q=1.0)
    assert sheet["passes"] and sheet["details"]["wall_joists"] == joists
    added = (joists - 1) * 0.12  # m, of solid concrete
    weight = sheet["self_weight_kn_m2"] * 0.42 + added * sheet["depth_mm"] / 1000 * 25
    assert sheet.demand("bending") == pytest.approx(1.4 * (weight + (0.42 + added) + wall) / joists * 9 / 8)
    assert not sheet.checks["bending"]["confirmed"] and "wall_deflection" in sheet.checks


@pytest.mark.parametrize("wall", [15, 30])
def test_three_joists_are_the_most_under_a_wall(wall):
    sheet = Sheet([{"kind": "line-along", "value_kn_m": wall}], code="joist")
    assert not sheet["passes"] and sheet["details"]["wall_joists"] == 3


def test_the_sheet_shows_the_moment_and_the_reaction_behind_the_shear_span():
    sheet = Sheet([point(), {"kind": "line-across", "value_kn_m": 3, "at_m": 2.0}])
    (at,), (moment,), (reaction,) = map(sheet.values, ("x_Fs", "M_Sd,0", "R_Sd,0"))
    forces = [(on_strip(10, width(at)), at), (1.5 * 3000, 2000)]
    assert moment / 1e6 == pytest.approx(largest_moment(sheet.w, forces), rel=1e-4)
    assert reaction == pytest.approx(sheet.w * L / 2 + sum(F * a / L for F, a in forces))
    assert sheet.values("L_s")[0] == pytest.approx(moment / reaction)
    assert sheet.demand("m-k") == pytest.approx(reaction / 1000)
    assert all(step["expression"] for step in sheet["working"] if step["symbol"] == "L_s")
