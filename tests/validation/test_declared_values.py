"""What a maker's declared or back-fitted value is worth in another slab, by the rules of the manual."""

from math import atan2, degrees, hypot, log, nan, sqrt

import numpy as np
import pytest
from pytest import approx

from benchmarks.scalar import cold_formed
from benchmarks.scalar.deck import Plastic, concrete_modulus, partial_connection, stiffness
from tests.validation import test_worked_drawn_deck as drawing
from tests.validation.deck_grid import QUIET, SDI, Grid, without
from tests.validation.one_cell import EN, NBR, SHAPE, SHEET, deck
from tests.validation.worked_slab import slab, superimposed

pytestmark = QUIET
MODULI = ("modulus_mm3_m", "hogging_modulus_mm3_m")
REACTIONS = ("end_reaction_kn_m", "inner_reaction_kn_m")


def test_another_steel():
    """A stronger one gains the root of its ratio, in bending alone. A weaker one loses in proportion."""
    grid = Grid(EN, fy_mpa=[280, 320, 400])
    sheet = grid.sheet
    for found, declared in ((sheet.shear, 50e3), (sheet.end_reaction, 14e3), (sheet.inner_reaction(), 40e3)):
        grid.agrees(found / declared, lambda fy_mpa: min(fy_mpa / 320, 1))
    of_moments = Grid(EN, without(*MODULI, sagging_knm_m=7, hogging_knm_m=6), fy_mpa=[280, 320, 400]).sheet
    for ratio in (
        sheet.sagging / (22_000 * 320),
        sheet.hogging / (20_000 * 320),
        sheet.plastic_modulus * sheet.f_y / (28_000 * 320),
        of_moments.sagging / 7e6,
        of_moments.hogging / 6e6,
    ):
        grid.agrees(ratio, lambda fy_mpa: fy_mpa / 320 if fy_mpa < 320 else sqrt(fy_mpa / 320))


@pytest.mark.parametrize(
    ("product", "grid", "sagging", "hogging", "stands_for_hogging"),
    [
        (deck(sagging_knm_m=6, hogging_knm_m=7), {}, 6, 6.4, False),
        (deck(sagging_knm_m=5), {}, 5, 6.4, False),
        (deck(sagging_knm_m=6, hogging_knm_m=5), {"modulus_mm3_m": 21_000}, 6.72, 5, False),
        (deck(), {"sagging_knm_m": 8, "hogging_knm_m": 7}, 8, 7, False),
        (deck(), {"sagging_knm_m": 8, "modulus_mm3_m": 21_000}, 6.72, 6.4, False),
        (deck(), {"sagging_knm_m": 6, "modulus_mm3_m": 21_000}, 6, 6.4, False),
        (without(MODULI[1]), {}, 7.04, 7.04, True),
        (without(MODULI[1], sagging_knm_m=6), {}, 6, 6, True),
        (without(MODULI[1], hogging_knm_m=8), {}, 7.04, 8, False),
        (without(*MODULI, sagging_knm_m=6), {}, 6, 6, True),
        (without(*MODULI), {}, nan, nan, False),
    ],
)
def test_a_moment_beside_a_modulus(product, grid, sagging, hogging, stands_for_hogging):
    """The less of two counts, and a study's value sets the sheet's aside. The moduli give 7.04 and 6.4."""
    sheet = Grid(EN, product, **grid).sheet
    assert [sheet.sagging / 1e6, sheet.hogging / 1e6] == approx([sagging, hogging], nan_ok=True)
    assert sheet.sagging_stands_for_hogging == stands_for_hogging


def test_what_a_maker_found_short_stays_short_at_another_size():
    def of(worked):
        return np.array(
            [worked.modulus * 350, worked.hogging_modulus * 350, worked.shear, worked.end_reaction]
        )

    taller = [[x, 1.2 * y] for x, y in drawing.TRAPEZOIDAL]
    listed, stretched = (of(drawing.worked(EN, points)[0]) for points in (drawing.TRAPEZOIDAL, taller))
    shares = np.array([0.9, 0.8, 0.7, 0.6])
    keys, units = ("sagging_knm_m", "hogging_knm_m", "shear_kn_m", REACTIONS[0]), (1e6, 1e6, 1e3, 1e3)
    for method, factor in (("lrfd", 1), ("asd", 1.5)):
        declared = dict(zip(keys, (shares * listed / units / factor).tolist(), strict=True))
        product = drawing.drawn(drawing.TRAPEZOIDAL, **declared, design_method=method)
        sheet = Grid(EN, product, deck_height_mm=90, depth_mm=160).sheet
        found = [sheet.sagging, sheet.hogging, sheet.shear, sheet.end_reaction]
        assert found == approx(shares * stretched, rel=1e-4)


@pytest.mark.parametrize("upside_down", [False, True])
def test_a_declared_inertia_gives_hogging_the_drawing_s_share_and_no_more(upside_down):
    points = (
        [[0, 0], [65, 0], [90, 75], [180, 75], [205, 0], [270, 0]] if upside_down else drawing.TRAPEZOIDAL
    )
    _, sagging, hogging = drawing.worked(EN, points)
    sheet = Grid(EN, drawing.drawn(points, inertia_mm4_m=700_000)).sheet
    assert (hogging < sagging) == upside_down
    assert sheet.inertia(hogging=True) == approx(700_000 * min(hogging / sagging, 1), rel=1e-4)


def test_a_table_of_reactions_is_read_at_the_bearing():
    """Beyond its last bearing it stays; under its first it falls as NBR 14762, Annex D, does."""
    table = {"bearing_mm": [60, 100, 150], "resistance_kn_m": [30, 38, 43]}
    product = without(REACTIONS[1], inner_reactions=table)
    other = {"thickness_mm": 1.2, "inner_reaction_kn_m": 55, "m_mpa": 150, "k_mpa": 0.08}
    product |= {"sheet": [*product["sheet"], other], "bearing_inner_mm": 120}
    grid = Grid(NBR, product, thickness_mm=[1.0, 1.2], bearing_inner_mm=[40, 60, 80, 200])

    def reaction(thickness_mm, bearing_inner_mm):
        value, holds_for = (
            (55, 120) if thickness_mm > 1 else (np.interp(bearing_inner_mm, *table.values()), 60)
        )
        shorter, whole = (1 + 0.17 * sqrt(c / (thickness_mm - 0.04)) for c in (bearing_inner_mm, holds_for))
        return 1000 * value * min(shorter / whole, 1)

    grid.agrees(grid.sheet.inner_reaction(), reaction)
    assert Grid(NBR, without(REACTIONS[1], inner_reactions=table)).sheet.inner_reaction() == approx(30e3)
    own = Grid(NBR, product, thickness_mm=1.0, bearing_inner_mm=40, inner_reaction_kn_m=33)
    assert own.sheet.inner_reaction() == approx(33e3)
    narrow = Grid(NBR, support_width_mm=40).sheet.end_reaction
    assert narrow == approx(14e3 * (1 + 0.29 * sqrt(40 / 0.96)) / (1 + 0.29 * sqrt(50 / 0.96)))


def test_what_is_computed_where_nothing_is_declared():
    sizes = {"bend_radius_mm": 3, "bearing_end_mm": 50, "bearing_inner_mm": 100}
    switches = {"computed_crippling": [False, True], "computed_web_shear": [False, True]}
    grid = Grid(EN, without(*REACTIONS, "shear_kn_m") | sizes, **switches)
    slope, web = degrees(atan2(60, 20)), hypot(60, 20)
    inner = 8 * cold_formed.en_crippling(0.15, 0.96, 320, slope, 3, 100)
    shear = 8 * cold_formed.en_web_shear(web, 0.96, 320) * 60 / web
    grid.agrees(
        grid.sheet.inner_reaction(), lambda computed_crippling: inner if computed_crippling == "yes" else nan
    )
    grid.agrees(grid.slab.formwork.supports.over_a_prop.balanced, lambda: inner)
    grid.agrees(
        grid.sheet.casting_shear, lambda computed_web_shear: shear if computed_web_shear == "yes" else nan
    )
    grid.marks("crippling_not_checked", lambda computed_crippling: computed_crippling == "no")
    grid.marks("bearings_assumed", lambda: False)
    assert Grid(EN, computed_web_shear=False).sheet.casting_shear == 50e3
    # Without a shear resistance, bending stands alone.
    alone = Grid(NBR, without("shear_kn_m"), computed_web_shear=False)
    assert alone.sheet.bending_with_shear(bending=0.6, shear=nan) == approx(0.6)


@pytest.mark.parametrize(
    ("lacking", "sizes", "assumed"),
    [
        (REACTIONS, {"bend_radius_mm": 3, "bearing_end_mm": 50, "bearing_inner_mm": 100}, False),
        (REACTIONS, {"bearing_end_mm": 50, "bearing_inner_mm": 100}, True),
        (REACTIONS, {"bend_radius_mm": 3, "bearing_end_mm": 50}, True),
        (REACTIONS[:1], {"bend_radius_mm": 3, "bearing_inner_mm": 100}, True),
        (REACTIONS[:1], {"bend_radius_mm": 3, "bearing_end_mm": 50}, False),
    ],
)
def test_crippling_without_a_bend_radius_or_a_bearing(lacking, sizes, assumed):
    grid = Grid(SDI, without(*lacking) | sizes, computed_crippling=[False, True])
    grid.marks("bearings_assumed", lambda computed_crippling: assumed and computed_crippling == "yes")
    Grid(EN, without(*lacking) | sizes).marks("crippling_not_checked", lambda: assumed)


def test_nbr_s_best_case_for_crippling_is_a_bearing_of_200_thicknesses():
    thin = {"thickness_mm": 0.5, "inertia_mm4_m": 3e5, "mass_kg_m2": 5.5, **dict.fromkeys(MODULI, 12_000)}
    product = without(*REACTIONS, "area_mm2_m", "plastic_modulus_mm3_m", **thin)
    slope = atan2(60, 20)
    flat = hypot(60, 20) - 2 * (1 + 0.23) * np.tan(slope / 2)
    resistance = 8 * cold_formed.nbr_crippling(
        cold_formed.DECK_END_LOOSE, 0.46, 320, degrees(slope), 1, 92, flat
    )
    longest = 2 * resistance / (1.15 * 5.5 * 9.81e-3 + 1.3 * (0.025 * 111.2 + 1)) / 1000
    grid = Grid(NBR, product, construction_line_kn_m=0, span_m=[0.9997 * longest, 1.0003 * longest])
    grid.marks("casting_fails_at_best", lambda span_m: span_m > longest, of_loads=True)


def trapezoid_inertia():
    """Of the usual deck's plain shape in one metre, mm⁴, and its area."""
    web = hypot(20, 60)
    length = 110 + 100 + 2 * web
    first, second = 100 * 60 + web * 60, 100 * 60**2 + 2 * web * 60**2 / 3
    return 4 * 0.96 * (second - first**2 / length), 4 * 0.96 * length


@pytest.mark.parametrize("area", [1200, 1400])
def test_the_best_case_of_a_sheet_without_an_inertia_or_a_modulus(area):
    """It is the gross trapezoid with any further steel, and a modulus to mid-height."""
    inertia, gross = trapezoid_inertia()
    inertia *= max(area / gross, 1)
    load = 1.35 * 11 * 9.81e-3 + 1.5 * (0.026 * 171.2 + 0.75)
    longest = sqrt(8 * inertia / 30 * 200 / load) / 1000
    product = without("inertia_mm4_m", *MODULI, "plastic_modulus_mm3_m", area_mm2_m=area) | {"fy_mpa": 200}
    grid = Grid(EN, product, span_m=[0.998 * longest, 1.002 * longest], depth_mm=200)
    grid.marks("casting_fails_at_best", lambda span_m: span_m > longest, of_loads=True)

    strip = slab(EN)
    strip.deck.area, strip.deck.inertia = area, inertia
    carried = Grid(EN, product).outcome.least_load
    ratio = float(384 * stiffness(strip, concrete_modulus(strip) / 2) / (5 * 3000**3 * carried))
    grid = Grid(EN, product, deflection_ratio=[0.999 * ratio, 1.001 * ratio], total_deflection_ratio=0)
    grid.marks("too_flexible_at_best", lambda deflection_ratio: deflection_ratio > ratio, of_loads=True)


ROWS = [
    {"depth_mm": 160, "moment_knm_m": 30},
    {"depth_mm": 120, "moment_knm_m": 20},
    {"depth_mm": 120, "moment_knm_m": 24, "fck_mpa": 30},
    {"depth_mm": 160, "moment_knm_m": 29, "fck_mpa": 30},
    {"depth_mm": 140, "moment_knm_m": 18, "concrete_density_kg_m3": 1800},
]


def test_declared_slabs_hold_for_their_depths_their_concrete_and_their_steel():
    grid = Grid(
        EN,
        deck() | {"sheet": [SHEET | {"slab": ROWS}, SHEET | {"thickness_mm": 1.1}]},
        thickness_mm=[1.0, 1.1],
        depth_mm=[119.6, 119.8, 130, 140, 160.2, 160.4],
        fck_mpa=[29.8, 29.9],
        concrete_density_kg_m3=[1790, 1792, 2200, 2200.5],
        fy_mpa=[318, 319],
        formwork_only=[False, True],
        bar_count=1,
    )

    def offers(depth_mm, fck_mpa, concrete_density_kg_m3, fy_mpa, formwork_only, thickness_mm):
        """Each moment that holds, and whether it lies between two rows."""
        if fy_mpa < 0.995 * 320 or formwork_only == "yes" or thickness_mm != 1:
            return []
        found = [(18, False)] * (depth_mm == 140 and concrete_density_kg_m3 >= 0.995 * 1800)
        if concrete_density_kg_m3 > 2200 and 119.7 < depth_mm < 160.3:
            along = log(min(max(depth_mm, 120), 160) / 120) / log(160 / 120)
            for low, high in [(20, 30), (24, 29)][: 1 + (fck_mpa >= 0.995 * 30)]:
                found.append((low * (high / low) ** along, 0 < along < 1))
        return found

    def best(part, default):
        def scalar(depth_mm, fck_mpa, concrete_density_kg_m3, fy_mpa, formwork_only, thickness_mm):
            found = offers(depth_mm, fck_mpa, concrete_density_kg_m3, fy_mpa, formwork_only, thickness_mm)
            return max(found)[part] if found else default(formwork_only == "no" and thickness_mm == 1)

        return scalar

    grid.agrees(grid.slab.declared_moment.value, best(0, lambda _: nan))
    grid.marks("declared_interpolated", best(1, lambda _: False))
    offered = grid.each(lambda formwork_only, thickness_mm: formwork_only == "no" and thickness_mm == 1)
    grid.agrees(
        grid.slab.notes()["declared_not_used"], lambda: offered * np.isnan(grid.each(best(0, lambda _: nan)))
    )


def test_a_row_that_names_its_method_holds_for_that_one_alone():
    rows = [
        {"depth_mm": 140, "shear_kn_m": shear, "design_method": way}
        for shear, way in ((40, "asd"), (55, "lrfd"))
    ]
    grid = Grid(SDI, deck(slab=rows), design_method=["asd", "lrfd"])
    grid.agrees(
        grid.slab.details()["shear_resistance_kn_m"],
        lambda design_method: 40 if design_method == "asd" else 55,
    )


def test_a_study_s_own_moment_is_set_aside_where_all_the_steel_at_the_soffit_could_not_give_it():
    most = 11 / 7850 * 1e6 * 320 * 140 / 1e6
    grid = Grid(
        EN,
        slab_moment_knm_m=[most, 1.3 * most],
        depth_mm=[140, 200],
        formwork_only=[False, True],
        bar_count=1,
    )

    def is_too_much(slab_moment_knm_m, depth_mm, formwork_only):
        return slab_moment_knm_m > most and depth_mm == 140 and formwork_only == "no"

    grid.marks("declared_not_used", is_too_much)
    grid.marks("declared_interpolated", lambda: False)
    grid.agrees(
        grid.slab.declared_moment.value,
        lambda slab_moment_knm_m, depth_mm, formwork_only: (
            nan
            if formwork_only == "yes" or is_too_much(slab_moment_knm_m, depth_mm, "no")
            else slab_moment_knm_m
        ),
    )


def test_a_declared_inertia_creeps_as_the_computed_one_does():
    strip = slab(EN)
    grid = Grid(EN, slab_inertia_mm4_m=1.1e7, modular_factor=[1, 2.5], total_deflection_ratio=0)
    per_stiffness = 384 / (5 * 350 * 3000**3)

    def kept(modular_factor):
        return stiffness(strip, concrete_modulus(strip) / modular_factor) / stiffness(
            strip, concrete_modulus(strip)
        )

    grid.agrees(grid.outcome.limit_loads["deflection"] / (210_000 * 1.1e7 * per_stiffness), kept)
    assert grid.slab.details()["composite_inertia_mm4_m"] == approx(1.1e7)
    unknown = Grid(EN, without("inertia_mm4_m"), slab_inertia_mm4_m=1.1e7, total_deflection_ratio=0)
    assert unknown.outcome.limit_loads["deflection"] == approx(210_000 * 1.1e7 / 2 * per_stiffness)


def fitted(*keys, **fit):
    return deck(fitted=dict.fromkeys(keys, fit))


@pytest.mark.parametrize(
    ("fit", "key", "values", "outside"),
    [
        ({"depth_mm": [120, 160]}, "depth_mm", [119.7, 119.8, 160.3, 160.4], [1, 0, 0, 1]),
        ({"span_m": [2, 4]}, "span_m", [1.995, 1.997, 4.007, 4.009], [1, 0, 0, 1]),
        ({"shear_span_mm": [500, 1000]}, "span_m", [1.995, 1.997, 4.007, 4.009], [1, 0, 0, 1]),
        ({"fck_mpa": 30}, "fck_mpa", [29.9, 29.95], [1, 0]),
        ({"density_kg_m3": 1800}, "concrete_density_kg_m3", [1796, 1797], [1, 0]),
        ({"density_kg_m3": 2400}, "concrete_density_kg_m3", [2200, 2200.5], [1, 0]),
        ({"factors": {"gamma_q": 1.5, "gamma_sl": 1.5}}, "gamma_q", [1.496, 1.498, 1.6], [1, 0, 0]),
    ],
)
def test_the_range_of_a_back_fit_has_a_rounding_of_two_per_mille(fit, key, values, outside):
    notes = Grid(EN, fitted("tau_mpa", **fit), method="psc", **{key: values}).slab.notes()
    assert np.ravel(notes["outside_fitted_range"]).tolist() == outside


def test_a_back_fit_marks_the_cells_that_use_it():
    fit, tests = {"depth_mm": [100, 120]}, {"tested": {"depth_mm": [100, 120]}}
    first = SHEET | tests | {"fitted": {"tau_mpa": fit, "m_mpa": fit}}
    second = SHEET | tests | {"thickness_mm": 1.1, "fitted": {"modulus_mm3_m": {}, "m_mpa": {}, "k_mpa": {}}}
    product = {"name": "Test", **SHAPE, "sheet": [first, second]}
    options = {
        "thickness_mm": [1.0, 1.1],
        "method": ["m-k", "psc"],
        "formwork_only": [False, True],
        "bar_count": 1,
    }
    grid = Grid(EN, product, **options)

    def where(*cells):
        return lambda thickness_mm, method, formwork_only: (
            formwork_only == "no" and (thickness_mm, method) in cells
        )

    grid.marks("bond_back_fitted", where((1.0, "m-k"), (1.0, "psc"), (1.1, "m-k")))
    grid.marks("sheet_back_fitted", lambda thickness_mm: thickness_mm > 1)
    grid.marks("outside_fitted_range", where((1.0, "m-k"), (1.0, "psc")))
    # The tests' range holds while any value in use is from the tests.
    grid.marks("outside_tested_range", where((1.0, "m-k"), (1.1, "psc")))
    replaced = Grid(EN, product, **options, tau_mpa=0.15, m_kn_m=150)
    replaced.marks("bond_back_fitted", where((1.1, "m-k")))
    replaced.marks("outside_tested_range", lambda formwork_only: formwork_only == "no")


def test_the_slenderness_line_keeps_the_range_of_its_tests_when_it_is_fitted():
    line = {"slenderness_slope_mpa": 1.0, "slenderness_intercept_mpa": 0.05}
    product = deck(**line, tested={"compactness": [0.2, 0.3]}, fitted={key: {} for key in line})
    Grid(EN, product, method="slenderness").marks("outside_tested_range", lambda: True)


@pytest.mark.parametrize(
    ("grid", "gamma", "friction"),
    [
        ({"gamma_sl": 1.8, "friction": 0.1}, 1.5, 0.3),
        ({"gamma_sl": 1.8, "friction": 0.1, "tau_friction_mpa": 0.16}, 1.8, 0.1),
        ({"gamma_sl": 1.1, "friction": 0.5, "tau_friction_mpa": 0.16}, 1.5, 0.3),
    ],
)
def test_a_fitted_bond_stress_keeps_its_factors_and_a_study_s_own_takes_the_safer(grid, gamma, friction):
    product, strip, load = fitted("tau_friction_mpa", factors={"gamma_sl": 1.5, "friction": 0.3}), slab(EN), 0
    for _ in range(12):
        load = partial_connection(Plastic(strip), 3000, 0.16 / gamma, friction * load * 1500)
    found = Grid(EN, product, method="psc-friction", **grid).outcome.limit_loads["shear_bond"]
    assert found == approx(superimposed(strip, load), rel=1e-5)
