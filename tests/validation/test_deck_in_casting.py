"""The options of a bare deck under fresh concrete, by statics and by the rules of the manual."""

from math import atan2, degrees, nan, sqrt

import numpy as np
import pytest
from pytest import approx

from benchmarks.scalar.beam import Beam, Load
from benchmarks.scalar.cold_formed import en_crippling
from spantables.mechanics import beams
from tests.validation.deck_grid import QUIET, SDI, Grid, outlined, without
from tests.validation.one_cell import EN, NBR, deck

pytestmark = QUIET
FORM, CONCRETE = 11 * 9.81e-3, 0.026 * 111.2
W_D = 1.35 * FORM + 1.5 * (CONCRETE + 0.75)
COMPUTED = without("inner_reaction_kn_m") | {"bend_radius_mm": 3, "bearing_inner_mm": 100}


def crippling(bearing):
    return 8 * en_crippling(0.15, 0.96, 320, degrees(atan2(60, 20)), 3, bearing)


def test_the_span_that_is_analysed():
    ways = {"form_span": ["centres", "clear-plus-deck", "clear"], "span_measure": ["centres", "clear"]}
    grid = Grid(EN, support_width_mm=[0, 40, 200], **ways)

    def length(form_span, span_measure, support_width_mm):
        width = support_width_mm or 140 * (span_measure == "clear")
        clear = 3000 - width * (span_measure == "centres")
        return clear + {"centres": width, "clear-plus-deck": min(60, width), "clear": 0}[form_span]

    grid.agrees(grid.slab.formwork.length(3000.0, np.asarray(beams.SINGLE)), length)


@pytest.mark.parametrize(("code", "width"), [(EN, 140), (NBR, 140), (SDI, 0)])
def test_the_support_that_is_assumed_beside_a_clear_span(code, width):
    assert Grid(code, span_measure="clear").slab.spans.first == 3000 + width


@pytest.mark.parametrize("arrangement", [beams.SINGLE, beams.DOUBLE, beams.CANTILEVER])
def test_the_inertia_of_a_sheet_that_hogs(arrangement):
    inertias = {
        "hogging_inertia_mm4_m": [600_000, 900_000],
        "continuous_inertia": ["lesser", "mean", "greater"],
    }
    grid = Grid(EN, **inertias)

    def counted(hogging_inertia_mm4_m, continuous_inertia):
        if arrangement == beams.SINGLE:
            return 800_000
        inertia = {"lesser": min, "mean": np.mean, "greater": max}[continuous_inertia](
            [800_000, hogging_inertia_mm4_m]
        )
        return min(inertia, hogging_inertia_mm4_m) if arrangement == beams.CANTILEVER else inertia

    sag, usual = (each.casting(800, arrangement)["form_deflection"].demand for each in (grid, Grid(EN)))
    grid.agrees(800_000 * usual / sag, counted)


def test_the_working_area_adds_only_what_exceeds_the_construction_load():
    grid = Grid(EN, construction_kn_m2=[0.5, 1.0], working_area=["en", "uk"])

    def reaction(construction_kn_m2, working_area):
        people = construction_kn_m2 + 0.75 if working_area == "uk" else max(construction_kn_m2, 0.75)
        return (1.35 * FORM + 1.5 * (CONCRETE + people)) * 1000

    grid.agrees(grid.casting(2000, beams.SINGLE)["form_end_reaction"].demand, reaction, rel=1e-4)


@pytest.mark.parametrize("relaxed", [{"ponded_deflection_ratio": 130}, {"ponded_deflection_mm": 30}])
def test_the_length_at_which_ponding_starts(relaxed):
    (length,) = Grid(EN, **relaxed).slab.formwork.jumps(np.asarray(beams.SINGLE))
    assert 5 * (FORM + CONCRETE) * length**4 / (384 * 210_000 * 800_000) == approx(14, rel=1e-4)
    assert Grid(EN).slab.formwork.jumps(np.asarray(beams.SINGLE)) == []


def test_the_length_at_which_ponding_starts_on_unequal_clear_spans():
    layout = {"span_measure": "clear", "support_width_mm": 400, "adjacent_span_ratio": 0.5}
    (first,) = Grid(EN, ponded_deflection_ratio=130, **layout).slab.formwork.jumps(np.asarray(beams.DOUBLE))
    ends = [0, float(first), float(first + (first - 400) / 2 + 400)]
    beam = Beam(ends, [Load(FORM * ends[2], 0, ends[2]), Load(CONCRETE * ends[1], 0, ends[1])])
    assert max(map(beam.deflection, np.linspace(0, ends[1], 60))) / (210_000 * 800_000) == approx(
        14, rel=2e-3
    )


def test_what_a_prop_resists():
    """A narrower bearer than the tested one takes the formula, or else its share of the tested value."""
    tests = {"prop_resistance_kn_m": 18, "prop_bearer_mm": 80, "redistribution": 0.1}
    tests |= {"interaction_moment_knm_m": 7, "interaction_reaction_kn_m": 90}
    sizes = {"prop_width_mm": [20, 79.6, 80, 150]}
    grid = Grid(EN, COMPUTED | {"sheet": [COMPUTED["sheet"][0] | tests]}, **sizes)
    supports = grid.slab.formwork.supports
    prop = supports.over_a_prop

    def balanced(prop_width_mm):
        return 18e3 if prop_width_mm >= 80 else min(crippling(prop_width_mm), 18e3)

    grid.agrees(prop.balanced, balanced)
    grid.agrees(
        prop.one_sided, lambda prop_width_mm: 18e3 if prop_width_mm >= 80 else min(crippling(10), 18e3)
    )
    grid.agrees(prop.R_0, lambda prop_width_mm: 90e3 * balanced(prop_width_mm) / crippling(100))
    grid.agrees(prop.tests_hold, lambda prop_width_mm: prop_width_mm >= 80)
    grid.agrees(supports.prop_redistribution, lambda prop_width_mm: 0.1 * (prop_width_mm >= 80))

    strong = {**tests, "prop_resistance_kn_m": 45}
    unknown = Grid(EN, without("inner_reaction_kn_m", **strong), **sizes)
    unknown.agrees(
        unknown.slab.formwork.supports.over_a_prop.balanced,
        lambda prop_width_mm: 45e3 * min(prop_width_mm / 80, 1),
    )
    computed = Grid(EN, COMPUTED | {"sheet": [COMPUTED["sheet"][0] | strong]}, **sizes)
    prop = computed.slab.formwork.supports.over_a_prop
    computed.agrees(
        prop.balanced, lambda prop_width_mm: 45e3 if prop_width_mm >= 80 else crippling(prop_width_mm)
    )
    assert np.ravel(prop.R_0)[-1] == approx(90e3)


@pytest.mark.parametrize("declared", [12, 45])
def test_a_sheet_over_many_props_takes_the_weaker_of_a_prop_and_a_beam(declared):
    sheet = COMPUTED["sheet"][0] | {"prop_resistance_kn_m": declared, "prop_bearer_mm": 80}
    supports = Grid(EN, COMPUTED | {"sheet": [sheet]}).slab.formwork.supports
    found = supports.of(
        np.array([beams.DOUBLE, beams.MULTIPLE, beams.ONE_PROP, beams.TWO_PROPS, beams.MANY_PROPS])
    )
    for values, beam in ((found.balanced, crippling(100)), (found.one_sided, crippling(10))):
        assert values == approx([beam, beam, 1000 * declared, 1000 * declared, min(beam, 1000 * declared)])


def test_a_prop_on_a_wider_bearer_than_the_beam_is_stronger():
    grid = Grid(EN, COMPUTED, prop_width_mm=180)
    labels = ("form_inner_reaction", "form_inner_reaction_one_side")
    assert [grid.casting(1500, beams.ONE_PROP)[label].resistance for label in labels] == approx(
        [crippling(180), crippling(10)]
    )
    assert grid.slab.formwork.props_differ and not Grid(EN, COMPUTED).slab.formwork.props_differ


@pytest.mark.parametrize(
    ("arrangement", "ratio", "share"),
    [
        *((each, 1, 0.5) for each in (beams.DOUBLE, beams.ONE_PROP)),
        *((each, 1, 0.58) for each in (beams.TRIPLE, beams.MULTIPLE, beams.TWO_PROPS, beams.MANY_PROPS)),
        (beams.CANTILEVER, 1, 1),
        (beams.DOUBLE, 0.8, 1 - 0.8**3 / 2),
        (beams.DOUBLE, 1.25, 1 - 0.8**3 / 2),
    ],
)
def test_the_share_of_the_concrete_that_one_side_gives(arrangement, ratio, share):
    """Of three spans, one gives 1/15 of the 7/60 that two do, and 0.58 covers that."""
    grid = Grid(EN, COMPUTED, depth_mm=[140, 200], adjacent_span_ratio=ratio)
    found = grid.casting(600, arrangement)
    both, one = (np.ravel(found[f"form_inner_reaction{case}"].demand) for case in ("", "_one_side"))
    assert np.diff(one) / np.diff(both) == approx(share)
    both, one = (
        np.ravel(
            1.25 * found[f"form_interaction{case}"].demand - found[f"form_inner_reaction{case}"].utilisation
        )
        for case in ("", "_one_side")
    )
    assert np.diff(one) / np.diff(both) == approx(share)


def test_one_side_is_poured_in_the_worst_order_whatever_the_study_s_pattern():
    found = Grid(EN, COMPUTED, reaction_pattern="all-spans").casting(1000, beams.TRIPLE)
    assert found["form_inner_reaction"].demand == approx(1100 * W_D, rel=1e-4)
    one_side = 1100 * 1.35 * FORM + 1200 * 1.5 * (0.58 * CONCRETE + 0.75)
    assert found["form_inner_reaction_one_side"].demand == approx(one_side, rel=1e-4)


def test_each_check_over_a_support_acts_only_where_it_applies():
    tests = {"interaction_moment_knm_m": 7, "interaction_reaction_kn_m": 90}
    formwork = Grid(EN, COMPUTED | {"sheet": [COMPUTED["sheet"][0] | tests]}).slab.formwork
    found = {}
    for check in formwork.checks(np.float64(1500), np.array([beams.SINGLE, beams.DOUBLE, beams.ONE_PROP])):
        found[check.label] = np.fmax(found.get(check.label, 0), check.utilisation)
    moment, reaction = W_D * 1500**2 / 8, 1.25 * W_D * 1500
    by_rule = (moment / 6.4e6 + reaction / crippling(100)) / 1.25
    assert found["form_interaction"] == approx([0, moment / 7e6 + reaction / 90e3, by_rule], rel=1e-4)
    assert (found["form_inner_reaction_one_side"] > 0).tolist() == [False, True, True]
    assert (found["form_interaction_one_side"] > 0).tolist() == [False, False, True]
    assert found["form_hogging"][0] == 0


@pytest.mark.parametrize(
    ("arrangement", "sagging", "hogging", "end", "inner", "sag"),
    [
        (beams.SINGLE, 0.125, nan, 0.5, nan, 0.0130),
        *((each, 0.096, 0.125, 0.375, 1.25, 0.0054) for each in (beams.DOUBLE, beams.ONE_PROP)),
        *(
            (each, 0.094, 0.117, 0.4, 1.1, 0.0069)
            for each in (beams.TRIPLE, beams.MULTIPLE, beams.MANY_PROPS)
        ),
    ],
)
def test_the_coefficients_of_sdi_s_appendix_1(arrangement, sagging, hogging, end, inner, sag):
    loads = {"construction_line_kn_m": 0, "construction_kn_m2": 1, "ponding_allowance_kn_m2": 0.2}
    found = Grid(SDI, design_method="lrfd", concrete_density_kg_m3=2400, **loads).casting(2000, arrangement)
    concrete = 2400 * 9.80665e-6 * 111.2 + 0.2
    w = 1.2 * FORM + 1.6 * concrete + 1.4
    assert found["form_moment"].demand == approx(sagging * w * 2000**2)
    assert found["form_end_reaction"].demand == approx(end * w * 2000)
    assert found["form_deflection"].demand == approx(
        sag * (FORM + concrete) * 2000**4 / (203_395.34 * 8e5), rel=1e-6
    )
    if arrangement != beams.SINGLE:
        bending, shear = hogging * w * 2000**2 / (0.9 * 6.4e6), found["form_shear"].utilisation
        assert found["form_hogging"].demand == approx(sqrt(bending**2 + shear**2))
        assert found["form_inner_reaction"].demand == approx(inner * w * 2000)


def test_sdi_s_worst_pattern_and_unequal_spans_are_analysed():
    loads = {"construction_line_kn_m": 0, "construction_kn_m2": 1, "ponding_allowance_kn_m2": 0}
    loads |= {"concrete_density_kg_m3": 2400}
    w = 2400 * 9.80665e-6 * 111.2 + 1
    worst = Grid(SDI, reaction_pattern="worst", **loads).casting(2000, beams.DOUBLE)
    assert worst["form_end_reaction"].demand == approx((0.375 * FORM + 7 / 16 * w) * 2000, rel=1e-4)
    unequal = Grid(SDI, adjacent_span_ratio=0.5, **loads).casting(2000, beams.DOUBLE)
    reaction = Beam([0, 2000, 3000], [Load((FORM + w) * 3000, 0, 3000)]).reactions[1]
    assert unequal["form_inner_reaction"].demand == approx(reaction, rel=1e-4)


@pytest.mark.parametrize("narrow_rib", [False, True])
def test_aisi_leaves_bending_with_crippling_out_for_webs_up_to_ten_inches_apart(narrow_rib):
    rib = 120 if narrow_rib else 250
    product = outlined(
        [(0, 0), (rib / 2 - 10, 0), (rib / 2 + 10, 60), (360 - rib / 2, 60), (380 - rib / 2, 0), (370, 0)]
    )
    grid = Grid(SDI, product, pitch_mm=[370 * 253.6 / 250, 370 * 254.4 / 250])
    assert (np.ravel(grid.casting(2000, beams.DOUBLE)["form_interaction"].demand) > 0).tolist() == [
        False,
        True,
    ]
    assert "form_interaction" not in Grid(SDI).casting(2000, beams.DOUBLE)


def test_webs_that_lean_inward_resist_as_those_that_lean_outward():
    sizes = {"bend_radius_mm": 3, "bearing_inner_mm": 100, "rib_top_mm": 110, "rib_bottom_mm": 150}
    assert Grid(EN, without("inner_reaction_kn_m") | sizes).sheet.inner_reaction() == approx(crippling(100))


def test_a_bend_that_is_drawn_wider_than_declared_counts_in_crippling():
    def arc(corner, start, turn, radius=8):
        """Nine points on the bend at that corner."""
        before = corner - radius * np.tan(abs(turn) / 2) * np.exp(1j * start)
        centre = before + np.sign(turn) * 1j * radius * np.exp(1j * start)
        return list(centre + (before - centre) * np.exp(1j * np.linspace(0, turn, 9)))

    slope = atan2(60, 20)
    line = [0, *arc(55, 0, slope), 75 + 60j, 175 + 60j, *arc(195, -slope, slope), 250]
    grid = Grid(
        EN,
        outlined([(round(float(z.real), 6), round(float(z.imag), 6) + 0.0) for z in map(complex, line)])
        | {"fy_mpa": 320},
    )
    expected = 8 * en_crippling(0.15, 0.96, 320, degrees(slope), 8 - 0.48, 100)
    assert grid.sheet.inner_reaction() == approx(expected, rel=1e-3)


def test_the_ponded_concrete_that_stays_is_cured():
    grid = Grid(
        EN,
        deck(modulus_mm3_m=30_000),
        depth_mm=130,
        span_m=2.9,
        ponded_weight=True,
        form_deflection_ratio=100,
    )
    sag = 5 * (FORM + 0.026 * 101.2) * 2900**4 / (384 * 210_000 * 800_000)
    assert grid.slab.ponded_weight == approx(0.7 * sag * 25e-6, rel=1e-4)
