"""Each mark of a slab on a deck, on both sides of the limit that its clause gives."""

from math import pi, tan

import numpy as np
import pytest

from tests.validation.deck_grid import QUIET, SDI, Grid, outlined, without
from tests.validation.one_cell import EN, NBR, SHEET, deck

pytestmark = QUIET
TOP = {"top_steel_mm2_m": 500}
DOVETAIL = [
    (0, 0),
    (60, 0),
    (85, 60),
    (143, 60),
    (138, 75),
    (162, 75),
    (157, 60),
    (215, 60),
    (240, 0),
    (300, 0),
]


def has(note, code, product=None, **grid):
    return bool(np.any(Grid(code, product, **grid).slab.notes().get(note, False)))


@pytest.mark.parametrize(("code", "least"), [(EN, 40), (NBR, 50), (SDI, 50.8)])
def test_the_minimum_topping(code, least):
    grid = Grid(code, topping_mm=[least - 0.3, least, least + 0.3])
    grid.marks("topping_too_thin", lambda topping_mm: topping_mm < least)


def test_the_minimum_depth_to_eurocode():
    shallow = without(
        "inertia_mm4_m", *(key for key in SHEET if "modulus" in key), centroid_mm=17, plastic_axis_mm=17
    )
    grid = Grid(EN, shallow | {"height_mm": 35}, depth_mm=[79.6, 80])
    grid.marks("topping_too_thin", lambda depth_mm: depth_mm < 80)


def test_twenty_millimetres_of_concrete_over_a_dovetail():
    tall = [(x, 85 if y == 75 else y) for x, y in DOVETAIL]
    grid = Grid(EN, outlined(tall), topping_mm=[44.6, 45, 45.4])
    grid.marks("topping_too_thin", lambda topping_mm: topping_mm - 25 < 20)


@pytest.mark.parametrize(("code", "least", "most"), [(EN, 20, 60), (NBR, 20, 50), (SDI, 20.634, 90)])
def test_the_range_of_concrete(code, least, most):
    grid = Grid(code, fck_mpa=sorted({least - 0.02, least + 0.02, most, min(most + 0.4, 90)}))
    grid.marks("outside_code_scope", lambda fck_mpa: not least <= fck_mpa <= most)


def test_a_cantilever_under_100_mm_to_nbr():
    grid = Grid(NBR, depth_mm=[99.6, 100], cantilever_m=[0, 0.5], **TOP)
    grid.marks("outside_code_scope", lambda depth_mm, cantilever_m: depth_mm < 100 and cantilever_m > 0)


def test_the_sheet_and_its_ribs_to_eurocode():
    """The limits on the crest and on the thickness are for composite action alone."""
    grid = Grid(
        EN,
        outlined([(0, 0), (20, 0), (30, 60), (120, 60), (130, 0), (150, 0)], thickness_mm=0.6),
        thickness_mm=[0.69, 0.7],
        pitch_mm=[149, 150],
        formwork_only=[False, True],
        bar_count=1,
    )
    grid.marks(
        "sheet_too_thin", lambda thickness_mm, formwork_only: thickness_mm < 0.7 and formwork_only == "no"
    )
    grid.marks("rib_too_narrow", lambda pitch_mm: pitch_mm / 3 < 50)
    grid.marks("crest_too_wide", lambda: False)
    wide = Grid(EN, deck() | {"rib_top_mm": 99.6}, formwork_only=[False, True], bar_count=1)
    wide.marks("crest_too_wide", lambda formwork_only: formwork_only == "no")


@pytest.mark.parametrize("code", [EN, NBR])
def test_bearings(code):
    sizes = {"bearing_end_mm": [49.6, 50], "bearing_inner_mm": [74.6, 75], "support_width_mm": [0, 74.6, 75]}
    Grid(code, deck_spans=[1, 2], **sizes).marks(
        "bearing_too_short",
        lambda deck_spans, bearing_end_mm, bearing_inner_mm, support_width_mm: (
            bearing_end_mm < 50 or (deck_spans > 1 and bearing_inner_mm < 75) or 0 < support_width_mm < 75
        ),
    )


@pytest.mark.parametrize(
    ("height", "slope", "outside"),
    [
        (76.4, 70, False),
        (76.6, 70, True),
        (60, 54.6, True),
        (60, 55.4, False),
        (60, 90, False),
        (60, 90.4, True),
    ],
)
def test_the_decks_that_sdi_prequalifies(height, slope, outside):
    shape = {"height_mm": height, "rib_top_mm": round(110 + 2 * height / tan(slope * pi / 180), 6)}
    product = deck(embossment_factor=1.0, slab=[{"depth_mm": 150, "moment_knm_m": 20}]) | shape
    Grid(SDI, product, method=["prequalified", "m-k"], depth_mm=[140, 150]).marks(
        "outside_prequalified_range",
        lambda method, depth_mm: outside and method == "prequalified" and depth_mm != 150,
    )


def test_where_the_bond_values_come_from():
    product = without("tau_friction_mpa", mk_mean_line=True) | {"illustrative": True}
    methods = {"method": ["m-k", "psc", "psc-friction"], "formwork_only": [False, True], "bar_count": 1}
    grid = Grid(EN, product, area_mm2_m=[1250, 1300], **methods)

    def has_bond(method, formwork_only):
        return method != "psc-friction" and formwork_only == "no"

    grid.marks(
        "method_not_available",
        lambda method, formwork_only: method == "psc-friction" and formwork_only == "no",
    )
    grid.marks("bond_illustrative", has_bond)
    grid.marks(
        "bond_from_other_sheet",
        lambda method, formwork_only, area_mm2_m: has_bond(method, formwork_only) and area_mm2_m != 1300,
    )
    grid.marks("bond_mean_line", lambda method, formwork_only: method == "m-k" and formwork_only == "no")
    assert has("bond_mean_line", EN, product, m_mpa=140)
    assert not has("bond_mean_line", EN, product, m_mpa=140, k_mpa=0.05)
    assert not has("bond_mean_line", EN) and not has("bond_illustrative", EN)
    assert not has("bond_not_from_sdi_tests", SDI, deck(mk_tested_to_sdi=True))
    assert has("bond_not_from_sdi_tests", SDI, deck(mk_tested_to_sdi=False))


@pytest.mark.parametrize(
    ("tested", "key", "values", "outside"),
    [
        ({"depth_mm": [120, 160]}, "depth_mm", [119.6, 120, 160, 160.4], [1, 0, 0, 1]),
        ({"shear_span_mm": [500, 900]}, "span_m", [1.999, 2, 3.6, 3.601], [1, 0, 0, 1]),
        ({"compactness": [0.111, 0.222]}, "span_m", [1.999, 2, 4, 4.001], [1, 0, 0, 1]),
        ({"fc_mpa": 35}, "fck_mpa", [27.9, 28.1], [1, 0]),
        ({"fy_mpa": 375}, "fy_mpa", [299.6, 300.4], [1, 0]),
        ({"depth_mm": [120, 160]}, "concrete_density_kg_m3", [2200, 2200.5], [1, 0]),
        ({"density_kg_m3": 1800}, "concrete_density_kg_m3", [1799.5, 1800, 2400], [1, 0, 0]),
    ],
)
def test_the_range_of_the_bond_tests(tested, key, values, outside):
    """EN 1994-1-1, B.3.1: strengths down to 0.8 of the tests' means are covered."""
    notes = Grid(EN, deck(tested=tested), **{key: values}).slab.notes()
    assert np.ravel(notes["outside_tested_range"]).tolist() == outside


def test_a_moment_that_stands_for_bond_has_no_tested_range():
    product = deck(embossment_factor=1.0, tested={"depth_mm": [100, 120]})
    grid = Grid(SDI, product, method=["prequalified", "m-k"])
    grid.marks("outside_tested_range", lambda method: method == "m-k")


def test_a_missing_plastic_modulus_is_marked_where_it_lowers_the_load():
    """It counts in partial connection, and in bending where the concrete cannot balance the whole sheet."""
    free = {"deflection_ratio": 0, "total_deflection_ratio": 0, "shear_model": "webs"}
    product = without("plastic_modulus_mm3_m", m_mpa=600, k_mpa=0.5)
    sizes = {"span_m": 4.0, "depth_mm": [101, 140], "fck_mpa": 15, "method": ["m-k", "psc"]}
    Grid(EN, product, **sizes, **free).marks(
        "no_plastic_modulus",
        lambda method, depth_mm: method == "psc" or 8.5 * 1000 * (depth_mm - 60) < 1300 * 320,
        of_loads=True,
    )
    for other, grid in (
        (deck(), sizes | free),
        (product, sizes | free | {"span_m": 3.0, "deflection_ratio": 5000}),
        (product, sizes | free | {"method": "m-k", "slab_moment_knm_m": 15}),
        (product, sizes | free | {"formwork_only": True, "bar_count": 1}),
        (outlined(DOVETAIL), {"method": "psc"}),
    ):
        Grid(EN, other, **grid).marks("no_plastic_modulus", lambda: False, of_loads=True)
    Grid(SDI, product).marks("no_plastic_modulus", lambda: False, of_loads=True)


def test_studs_that_do_not_fit_or_do_not_count():
    """The collar is 1.1 d; two studs stand 4 d apart, and each needs 2 d over the deck."""
    sizes = {"stud_diameter_mm": [19, 19.7], "stud_edge_mm": [31.3, 31.4, 40], "topping_mm": [37.9, 38, 60]}
    grid = Grid(EN, deck() | {"rib_bottom_mm": 100}, stud_count=[0, 1, 2], method="psc", **sizes)

    def cramped(stud_count, stud_diameter_mm, stud_edge_mm, topping_mm):
        d = stud_diameter_mm
        return stud_count > 0 and (
            stud_edge_mm < 1.65 * d or topping_mm < 2 * d or (stud_count == 2 and 5.1 * d > 100)
        )

    grid.marks("studs_do_not_fit", cramped)
    options = {"method": ["m-k", "psc"], "formwork_only": [False, True], "slab_spans": [1, 2], **TOP}
    Grid(EN, stud_count=[0, 1], bar_count=1, **options).marks(
        "studs_not_counted",
        lambda stud_count, method, formwork_only, slab_spans: (
            stud_count == 1 and (method, formwork_only, slab_spans) != ("psc", "no", 1)
        ),
    )
    product = outlined([(0, 0), (40, 0), (60, 60), (140, 60), (160, 0), (200, 0)])
    sizes = {"deck_height_mm": [80, 85, 85.4], "pitch_mm": [159, 161, 200]}
    Grid(EN, product, stud_count=1, method="psc", **sizes).marks(
        "studs_not_counted", lambda deck_height_mm, pitch_mm: deck_height_mm > min(85, pitch_mm / 2)
    )


def test_bars_in_a_rib():
    """Bars stand a diameter or 20 mm apart, 10 mm clear of the sheet and 20 mm under the top."""
    heights = [15.6, 16, 30, 50, 113.6, 114.4]
    grid = Grid(EN, bar_count=[0, 1, 2, 3, 4, 5], bar_diameter_mm=[8, 12, 16, 24], bar_height_mm=heights)

    def cramped(bar_count, bar_diameter_mm, bar_height_mm):
        clear, apart = bar_diameter_mm / 2 + 10, bar_diameter_mm + max(bar_diameter_mm, 20)
        room = min(
            110 + 2 / 3 * min(bar_height_mm - clear * down, 60) - 2 * clear * (1 - down**2) ** 0.5
            for down in (0, 0.5, 0.75, 0.9)
        )
        too_high = 140 - bar_height_mm < bar_diameter_mm / 2 + 20
        return bar_count > 0 and (bar_height_mm < clear or too_high or (bar_count - 1) * apart > room)

    grid.marks("bars_do_not_fit", cramped)


@pytest.mark.parametrize(("flare", "down"), [(0, 0), (0.6, 0.5), (1.15, 0.75), (2.0, 0.9)])
def test_two_bars_keep_their_distance_from_a_sloping_web(flare, down):
    """The circle that must be clear touches the web below its axis, the lower the flatter the web is."""
    least = 30 + 2 * 15 * (1 - down**2) ** 0.5 - 2 * flare * (16 - 15 * down)
    for more in (-0.05, 0.05):
        foot, run = (least + more) / 2, 60 * flare
        corners = [(foot, 0), (foot + run, 60), (foot + run + 80, 60), (foot + 2 * run + 80, 0)]
        product = outlined([(0, 0), *corners, (2 * foot + 2 * run + 80, 0)])
        assert has("bars_do_not_fit", EN, product, bar_count=2, bar_height_mm=16) == (more < 0)


@pytest.mark.parametrize(("code", "widest"), [(EN, 280), (NBR, 200)])
def test_the_top_steel(code, widest):
    at_widest, at_closest = (1000 * pi * 25 / spacing for spacing in (widest, 30))
    steel = [159.5, 160, at_widest - 0.3, at_widest + 0.3, at_closest - 1, at_closest + 1]
    grid = Grid(code, slab_spans=[1, 2], top_diameter_mm=10, top_steel_mm2_m=steel)
    grid.marks(
        "too_little_steel", lambda slab_spans, top_steel_mm2_m: slab_spans > 1 and top_steel_mm2_m < 160
    )
    grid.marks(
        "top_bars_too_far_apart",
        lambda slab_spans, top_steel_mm2_m: slab_spans > 1 and 160 <= top_steel_mm2_m < at_widest,
    )
    grid.marks(
        "bars_do_not_fit", lambda slab_spans, top_steel_mm2_m: slab_spans > 1 and top_steel_mm2_m > at_closest
    )


@pytest.mark.parametrize(
    ("code", "least"),
    [(EN, 0.26 * 0.3 * 30 ** (2 / 3) / 500 * 130 * 110), (NBR, 0.0015 * (250 * 80 + 130 * 60))],
)
def test_the_minimum_bars_where_the_deck_is_only_formwork(code, least):
    just = (4 * least / pi) ** 0.5
    grid = Grid(code, formwork_only=[False, True], bar_count=1, bar_diameter_mm=[0.999 * just, 1.001 * just])
    grid.marks(
        "too_little_steel",
        lambda formwork_only, bar_diameter_mm: formwork_only == "yes" and bar_diameter_mm < just,
    )


def test_a_load_that_eurocode_does_not_let_spread():
    grid = Grid(EN, point_load_kn=[0, 2], mesh_mm2_m=[159, 160], depth_mm=[99.6, 100.4, 140])
    grid.marks(
        "load_not_spread",
        lambda point_load_kn, mesh_mm2_m, depth_mm: (
            point_load_kn > 0 and (depth_mm < 100 or mesh_mm2_m < 2 * (depth_mm - 60))
        ),
    )
    Grid(EN, point_load_kn=[0, 2], top_cover_mm=[60, 60.5], depth_mm=120).marks(
        "bars_do_not_fit", lambda point_load_kn, top_cover_mm: point_load_kn > 0 and top_cover_mm > 60
    )


def test_only_a_composite_slab_needs_the_sheet_s_inertia():
    options = {"formwork_only": [False, True], "bar_count": 1, "min_frequency_hz": [0, 4]}
    grid = Grid(EN, without("inertia_mm4_m"), **options)
    grid.marks("deflection_not_checked", lambda formwork_only: formwork_only == "no")
    loads = grid.outcome.limit_loads
    grid.agrees(np.isinf(loads["deflection"]), lambda formwork_only: formwork_only == "no")
    grid.agrees(
        np.isinf(loads["vibration"]),
        lambda formwork_only, min_frequency_hz: formwork_only == "no" or not min_frequency_hz,
    )
    assert not has("deflection_not_checked", EN, without("inertia_mm4_m"), slab_inertia_mm4_m=1e7)


def test_the_range_of_the_rules_for_fire():
    grid = Grid(EN, fire_minutes=[0, 30], topping_mm=[125, 125.4])
    grid.marks("outside_fire_range", lambda fire_minutes, topping_mm: fire_minutes > 0 and topping_mm > 125)
