"""The notes of ribbed slabs, on both sides of each limit of NBR 6118 and NBR 14859."""

from math import pi, radians, sqrt, tan

import pytest
from scipy.optimize import brentq

import spantables
from tests.support import outcome_of, trussed_study
from tests.validation.many_cells import above, below, wrong_notes
from tests.validation.ribs import hat_study, joist_study, tabulated_form
from tests.validation.scalar_rib import Rib, Support, joist_shape, top_bars

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]
BAR = pi * 16 / 0.42  # one of 8 mm in each rib, mm²/m
_WIRES = {"height_mm": 120, "top_mm": 6, "diagonal_mm": 4.2, "bottom_mm": 5, "mass_kg_m": 1.0}
OWN_TRUSSES = {
    "truss": [
        _WIRES | {"name": "low", "height_mm": 50},
        *(_WIRES | {"name": f"base {base}", "base_mm": base} for base in (40, 119.9, 120.1)),
    ]
}
# 160 mm deep, with covers of 15 mm, wires of 5 mm and two bars of 8 mm.
JOIST = joist_study(block_height_mm=120, rib_width_mm=90) | OWN_TRUSSES


def test_the_sizes_of_a_joist_slab():
    rows = [
        *above("truss_too_tall", "cover_mm", 160 - 120 - 15),
        *above("truss_too_tall", "top_cover_mm", 160 - 120 - 15),
        *below("topping_too_thin", "topping_mm", 40),
        *below("topping_too_thin", "topping_mm", (900 - 90) / 15, joist_spacing_mm=900),
        *above("topping_too_thin", "block_height_mm", 240 - 45, topping_mm=45),
        *above("ribs_too_far_apart", "joist_spacing_mm", 1100),
        *above("wide_ribs", "joist_spacing_mm", 650),
        *below("joists_too_close", "joist_spacing_mm", 420),
        *below("rib_does_not_fit", "rib_width_mm", 50),
        *above("rib_does_not_fit", "rib_width_mm", 120),
        *below("rib_does_not_fit", "block_height_mm", 30),
        *below("rib_does_not_fit", "joist_spacing_mm", 120),
        *above("rib_does_not_fit", "cover_mm", 30 - 5 / 2),
        *(("rib_does_not_fit", {"truss": f"base {base}"}, base > 120) for base in (119.9, 120.1)),
        *below("outside_code_scope", "fck_mpa", 20),
        *below("outside_code_scope", "block_height_mm", 100 - 40, truss="low", cantilever_m=0.5),
        ("outside_code_scope", {"block_height_mm": 55, "truss": "low", "slab_spans": 2}, False),
    ]
    assert wrong_notes(JOIST, rows) == []


def test_the_bars_in_a_joist():
    """Between the diagonals and the wires there are 71.6 mm. Bars lie 20 mm or a diameter apart."""
    second = {"second_bar_count": 1}
    rows = [
        *above("bars_do_not_fit", "bar_diameter_mm", 160 / 8),
        *above("bars_do_not_fit", "second_bar_diameter_mm", 160 / 8, **second),
        ("bars_do_not_fit", {"bar_count": 0, "bar_diameter_mm": 25, "second_bar_diameter_mm": 25}, False),
        *(("bars_do_not_fit", {"bar_count": count, **second}, count > 4) for count in (4, 5)),
        *above("bars_crowded", "bar_diameter_mm", (71.6 - 2 * 20) / 3, bar_count=3),
        *above("bars_crowded", "bar_diameter_mm", 71.6 / 3),
        *above("bars_crowded", "second_bar_diameter_mm", 71.6 - 2 * 28, **second),
        *above("bars_crowded", "second_bar_diameter_mm", (71.6 - 8) / 2, bar_count=1, **second),
        *above("bars_crowded", "bar_diameter_mm", 71.6 - 50, bar_count=1, truss="base 40"),
        *above("bars_above_base", "cover_mm", 30 - 8),
        *above("bars_above_base", "cover_mm", 30 - 5, bar_count=0),
        *above("bars_above_base", "cover_mm", 30 - 10, second_bar_diameter_mm=10, **second),
    ]
    assert wrong_notes(JOIST, rows) == []


def test_the_covers():
    strict, over_a_support = (
        {"strict_cover_control": "yes"},
        {"cover_mm": 25, "slab_spans": 2, "topping_mm": 50},
    )
    rows = [
        *below("cover_too_small", "cover_mm", 25),
        *below("cover_too_small", "cover_mm", 20, fck_mpa=30),
        *below("cover_too_small", "cover_mm", 20, **strict),
        *below("cover_too_small", "cover_mm", 15, fck_mpa=30, **strict),
        *below("cover_too_small", "cover_mm", 16, fck_mpa=30, bar_diameter_mm=16, **strict),
        *below("cover_too_small", "fck_mpa", 30, cover_mm=20),
        *below("cover_too_small", "top_cover_mm", 15, **over_a_support),
        *below("cover_too_small", "top_cover_mm", 16, top_diameter_mm=16, **over_a_support),
        ("cover_too_small", {"cover_mm": 25, "top_cover_mm": 10}, False),
    ]
    assert wrong_notes(JOIST, rows) == []


def test_the_models_that_a_cell_names():
    """The top wire lies 132 mm above the soffit. A flange is a fifth of the span wider than the rib."""
    tied = {"shear_model": "diagonals"}
    rows = [
        *below("diagonals_as_stirrups", "block_height_mm", 132, **tied),
        *above("diagonals_not_counted", "block_height_mm", 132, **tied),
        ("diagonals_as_stirrups", {}, False),
        ("diagonals_not_counted", {"block_height_mm": 140}, False),
        *below("full_flange", "span_m", 5 * 0.33, step=0.001, flange_width="full"),
        *below("full_flange", "joist_spacing_mm", 650, flange_width="auto", span_m=2, **tied),
        ("full_flange", {"span_m": 1.5, "flange_width": "auto"}, False),
        ("full_flange", {"span_m": 1.5, **tied}, False),
    ]
    assert wrong_notes(JOIST, rows) == []


def test_a_declared_weight_under_nine_tenths_of_what_the_sizes_give():
    rows = below("declared_weight_low", "declared_weight_kn_m2", 0.9 * 2.29107, step=0.001)
    assert wrong_notes(joist_study(declared_weight_kn_m2=2), rows) == []


def where_zero(excess, name, low, high, case):
    """The value of an input at which a function of the scalar rib is zero."""
    usual = spantables.load_study(JOIST).grid | case | {"slab_spans": 1}

    def at(value):
        inputs = usual | {name: value}
        return excess(Rib(inputs, joist_shape(inputs), 2023))

    return brentq(at, low, high)


def test_the_least_and_the_most_bottom_steel():
    def forces(rib):
        return [(area * 10 * int(grade[-2:]) / 1.15, depth) for area, depth, _, grade in rib.bottom.values()]

    def over_the_least_moment(rib):
        block = sum(force for force, _ in forces(rib)) / (rib.stress * rib.flange)
        moment = sum(force * (depth - block / 2) for force, depth in forces(rib))
        return moment - 0.8 * rib.I_c / (rib.h - rib.axis) * 1.3 * rib.fctm

    def over_the_deepest_axis(rib):
        return sum(force for force, _ in forces(rib)) - rib.stress * (330 * 40 + 90 * 0.8 * 0.45 * rib.d)

    size, wires, concrete = "bar_diameter_mm", 2 * pi * 2.5**2, 420 * 40 + 90 * 120
    deep = {"block_height_mm": 200, "cover_mm": 60, "fck_mpa": 90, "bar_count": 1, "bar_grade": "CA-50"}
    weak, mild = {"fck_mpa": 20, "bar_count": 3}, {"fck_mpa": 50, "bar_count": 4, "bar_grade": "CA-25"}
    rows = [
        *below("too_little_steel", size, sqrt(4 * (0.0015 * concrete - wires) / pi), step=0.01, bar_count=1),
        *below(
            "too_little_steel", size, where_zero(over_the_least_moment, size, 1, 20, deep), step=0.01, **deep
        ),
        *above("too_much_steel", size, sqrt((0.04 * concrete - wires - 9 * pi) / pi), step=0.01, **mild),
        *above(
            "too_much_steel", size, where_zero(over_the_deepest_axis, size, 8, 20, weak), step=0.01, **weak
        ),
        # The steel of a section that cannot exist says nothing.
        ("too_little_steel", {"bar_count": 0, "topping_mm": 39}, False),
        ("too_little_steel", {"bar_count": 0, "cover_mm": 26}, False),
    ]
    assert wrong_notes(JOIST, rows) == []


def test_the_top_steel():
    def limit(excess, **case):
        return where_zero(lambda rib: excess(Support(rib, top_bars(rib))), steel, 20, 900, case)

    steel, two = "top_steel_mm2_m", {"slab_spans": 2}
    wire, thick = {"fck_mpa": 20, "top_diameter_mm": 5}, {"top_diameter_mm": 25, "topping_mm": 90}
    rows = [
        *below("too_little_steel", steel, limit(lambda at: at.spare_steel), **two),
        *below("too_little_steel", steel, 0.0015 * (420 * 40 + 90 * 120) / 0.42, **wire, **two),
        *above("too_much_steel", steel, limit(lambda at: at.axis_ratio - 0.45), **two),
        *above(
            "too_much_steel", steel, limit(lambda at: at.axis_ratio - 0.35, fck_mpa=60), fck_mpa=60, **two
        ),
        *below("bars_do_not_fit", steel, 0.99 * BAR, **two),
        *above("bars_do_not_fit", steel, 420 / (8 + 20) * BAR, **two),
        *above("bars_do_not_fit", steel, pi * 12.5**2 * 1000 / (2 * 25), **thick, **two),
        *above("bars_do_not_fit", "top_cover_mm", 40 - 8, block_height_mm=150, **two),
        *above("bars_do_not_fit", "top_diameter_mm", 160 / 8, cantilever_m=0.5),
        ("bars_do_not_fit", {"top_diameter_mm": 25}, False),
    ]
    assert wrong_notes(JOIST, rows) == []


def test_the_notes_of_a_u_form():
    """Its trough is 120 mm wide, and its table of critical moments starts at 0.6 m."""
    deep = {"block_height_mm": 120}
    rows = [
        *above("bars_do_not_fit", "bar_diameter_mm", (90 - 2 * 5 - 2 * 20) / 3, bar_count=3),
        *above(
            "bars_do_not_fit",
            "bar_diameter_mm",
            (95 - 2 * 5 - 2 * 20) / 3,
            bar_count=3,
            truss="base 119.9",
            **deep,
        ),
        *(("bars_do_not_fit", {"truss": f"base {base}", **deep}, base > 120) for base in (119.9, 120.1)),
        *above("bars_crowded", "bar_diameter_mm", (71.6 - 2 * 20) / 3, bar_count=3),
        *(("truss_shares_load", {"truss_shares_load": on}, on == "yes") for on in ("yes", "no")),
        *below("buckling_from_profile", "span_m", 0.6, step=0.0005),
        ("buckling_from_profile", {"span_m": 1.9}, True),  # over a prop
        ("stand_in", {}, True),
        ("rib_does_not_fit", {}, False),
        ("outside_code_scope", {}, False),
    ]
    assert wrong_notes(trussed_study() | OWN_TRUSSES, rows) == []


def test_a_form_without_a_drawing_has_one_size():
    rows = [
        ("rib_does_not_fit", {"form_height_mm": 31, "form_width_mm": 120}, False),
        ("rib_does_not_fit", {"form_height_mm": 32, "form_width_mm": 120}, True),
        ("rib_does_not_fit", {"form_height_mm": 31, "form_width_mm": 121}, True),
        ("buckling_from_profile", {"form_height_mm": 31, "form_width_mm": 120, "span_m": 0.5}, False),
        ("stand_in", {"form_height_mm": 31, "form_width_mm": 120}, False),
    ]
    assert wrong_notes(trussed_study(form=tabulated_form()), rows) == []


@pytest.mark.parametrize(
    ("slope", "radius", "kink", "outside"),
    [(45, 3.9, 0, False), (44.5, 3.9, 0, True), (90, 4.1, 0, True), (90, 2, 0.4, False), (90, 2, 3, True)],
)
def test_the_walls_that_the_rules_for_crippling_cover(slope, radius, kink, outside):
    """They are flat within a thickness, at 45° or more, and bent to no more than four thicknesses."""
    top = 50 + 45 / tan(radians(slope))
    wall = [[50, 20], [50 + kink, 22], [50, 24]] if kink else []
    study = hat_study(
        [[50, 0], *wall, [top, 45], [top + 25, 45]], width_mm=2 * top + 1, bend_radius_mm=radius
    )
    assert outcome_of(study).slab.notes().get("outside_code_scope", False) == outside


@pytest.mark.parametrize(("width", "cuts"), [(300, False), (300.5, True)])
def test_an_opening_fits_between_the_bases_of_two_joists(width, cuts):
    openings = [{"length_mm": 500, "width_mm": size} for size in (100, width)]
    notes = outcome_of(joist_study() | {"opening": openings}).slab.notes()
    assert ("opening_cuts_rib" in notes, "opening_between_ribs" in notes) == (cuts, not cuts)
