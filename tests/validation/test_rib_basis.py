"""What the reports say of a ribbed slab's model, and what each note means for a cell."""

import numpy as np
import pytest

from spantables.slabs import notes
from spantables.slabs.notes import verdict
from tests.support import outcome_of, trussed_study
from tests.validation.ribs import hat_study, joist_study, tabulated_form

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]
# A star marks a statement that stands beside every table.
OF_ANY_RIB = {
    "span",
    "no_worker*",
    "cured_rib",
    "rib_total_deflection",
    "rib_imposed_deflection",
    "cross_ribs",
}
OF_A_JOIST = OF_ANY_RIB | {"casting_joist", "joist_props_unconfirmed*", "joist_ceramic"}
OF_A_FORM = OF_ANY_RIB | {"casting_trussed", "steel_grade*", "arrangements", "rib_with_steel"}
FAMILY = {"name": "U", "family": "u", "fy_mpa": 340, "sheet": [{"thickness_mm": 0.8}]}
POINT, WALL = {"kind": "point", "value_kn": 1}, {"kind": "line-across", "value_kn_m": 1}


def said(study):
    return {
        item.key + "*" * item.beside_tables: dict(item.fields) for item in outcome_of(study).slab.statements()
    }


@pytest.mark.parametrize(
    ("grid", "changed"),
    [
        ({}, ""),
        ({"construction_line_kn_m": 1}, "no_worker*"),
        ({"support_width_mm": 100}, "support_width* rib_effective_span"),
        ({"span_measure": "clear"}, "span span_clear rib_effective_span rib_support_width_assumed*"),
        (
            {"span_measure": "clear", "support_width_mm": 100},
            "span span_clear rib_effective_span support_width*",
        ),
        ({"adjacent_span_ratio": 2}, "unequal_spans*"),
        ({"ponded_weight": "no"}, "ponded_weight_left_out"),
        ({"deflection_section": "with-steel"}, "rib_with_steel"),
        ({"total_deflection_ratio": 0, "deflection_section": "with-steel"}, "rib_total_deflection"),
        ({"deflection_ratio": 0, "camber_ratio": 350}, "rib_imposed_deflection rib_camber"),
        ({"wall_across_kn_m": 1}, "rib_masonry"),
        ({"wall_along_kn_m": 1, "wall_kind": "light"}, "rib_light_wall placed_on_ribs"),
        ({"slab_spans": 2}, "rib_continuous uplift rib_top_bars*"),
        (
            {"slab_spans": 2, "slab_redistribution": 0.1, "top_steel_mm2_m": 200},
            "rib_continuous uplift rib_redistribution",
        ),
        ({"cantilever_m": 1}, "rib_cantilever uplift rib_top_bars*"),
        ({"min_frequency_hz": 1}, "rib_vibration"),
        ({"occupancy": "office"}, "rib_vibration rib_least_frequency*"),
        ({"shear_model": "diagonals"}, "diagonals_in_a_slab"),
        ({"shear_model": "diagonals", "diagonal_stress": "beam"}, "diagonals"),
        ({"block": "eps", "declared_weight_kn_m2": 2}, "joist_ceramic joist_eps joist_declared_weight"),
        ({"fck_mpa": 30, "strict_cover_control": "yes", "cover_mm": 20}, "cover_higher_class*"),
        ({"fck_mpa": 30, "strict_cover_control": "yes"}, "cover_higher_class* cover_strict_control*"),
    ],
)
def test_each_option_of_a_joist_slab_is_stated(grid, changed):
    assert said(joist_study(**grid)).keys() ^ OF_A_JOIST == set(changed.split())


@pytest.mark.parametrize(
    ("study", "changed"),
    [
        (trussed_study(form=tabulated_form()), "form_not_drawn form_radius_assumed"),
        (hat_study([[35, 0], [65, 45], [90, 45]], bend_radius_mm=0.5), "ponded_weight_left_out"),
        (
            trussed_study(truss_shares_load="yes", form_height_mm=40, support_width_mm=49.5),
            "sharing form_resized* bearing_within_support support_width* "
            "rib_effective_span form_radius_assumed",
        ),
        (
            trussed_study(form=FAMILY, form_width_mm=120, form_height_mm=40, lip_mm=12),
            "family* form_radius_assumed",
        ),
    ],
)
def test_each_option_of_a_form_is_stated(study, changed):
    assert said(study).keys() ^ OF_A_FORM == set(changed.split())


def test_the_values_in_the_statements():
    assert said(joist_study())["joist_ceramic"] == {"rib_width_mm": 90, "block_kn_m3": 6}
    own = said(joist_study(rib_width_mm=100, block_kn_m3=7))
    assert own["joist_ceramic"] == {"rib_width_mm": [100], "block_kn_m3": [7]}
    for grid, grade in (({}, 340), ({"fy_mpa": 280}, 280)):
        assert said(trussed_study(**grid))["steel_grade*"] == {"fy_mpa": [grade]}


@pytest.mark.parametrize(("year", "overhang"), [(2023, 1), (2026, 0), (2026, 1)])
def test_what_the_edition_of_2026_adds(year, overhang):
    found = said(joist_study(cantilever_m=overhang) | {"code": f"nbr6118-{year}"})
    assert ("rib_cantilever_bottom_steel*" in found) == (year == 2026 and overhang > 0)
    assert found.get("rib_least_frequency*") == ({"min_frequency_hz": [3]} if year == 2026 else None)


def test_up_to_three_listed_items_stand_beside_a_table():
    items = {"load": [POINT, WALL], "opening": [{"length_mm": 200, "width_mm": 200}]}
    few, many = said(joist_study() | items), said(joist_study() | items | {"load": [POINT, WALL, WALL]})
    of_loads = {"placed_on_ribs", "rib_masonry"}
    assert few.keys() - OF_A_JOIST == of_loads | {"listed_load*", "listed_opening*"}
    assert many.keys() - OF_A_JOIST == of_loads | {"listed_load", "listed_opening", "listed_items*"}
    assert (few["listed_load*"]["number"], few["listed_opening*"]["number"]) == (2, 1)


def test_what_is_not_checked():
    def topics(study):
        return outcome_of(study).slab.not_checked()

    always = {"flange", "anchorage", "supports", "openings", "fatigue", "fire"}
    off = {"vibration", "continuity", "point_loads", "walls_across", "walls_along"}
    assert topics(joist_study()) == dict.fromkeys(always | off | {"joist_handling"}, "everywhere")
    assert topics(trussed_study()).keys() == always | off | {"ponding_in_strength"}
    assert topics(trussed_study(ponding_in_strength="yes") | {"load": [POINT]}).keys() == always | off - {
        "point_loads"
    }
    swept = topics(joist_study(occupancy=["office", "residential"], slab_spans=[1, 2]))
    assert swept["vibration"] == swept["continuity"] == "where_off"
    assert "vibration" not in topics(joist_study(min_frequency_hz=1))


def test_the_notes_that_leave_a_cell_empty():
    sizes = {
        "topping_too_thin",
        "truss_too_tall",
        "ribs_too_far_apart",
        "rib_does_not_fit",
        "studs_do_not_fit",
    }
    steel = {"bars_do_not_fit", "too_little_steel", "too_much_steel"}
    assert set(notes.UNBUILDABLE) == sizes | steel | {"form_too_weak", "too_many_props"}
    loads = {"punching", "point_load", "permanent_load", "cannot_carry_itself"}
    others = {"method_not_available", "fire_insulation", "opening_needs_beams", "opening_cuts_rib"}
    assert set(notes.FAULTS) - set(notes.UNBUILDABLE) == loads | others


def test_a_slab_is_unpropped_only_if_all_of_it_is_shown_to_be():
    props, marked = np.array([0, 1, -1, 0]), {"cantilever_propped": np.array([False, False, False, True])}
    assert verdict.is_unpropped(props, marked).tolist() == [True, False, False, False]


def test_the_reservations_follow_what_the_load_asks_for():
    raised = ["wide_ribs", "full_flange", "support_lifts"]
    assert verdict.reservations(raised, {}) == ["wide_ribs"]
    assert verdict.reservations([], {"hold_down_kn_m": 0.1, "camber_mm": 5}) == ["support_lifts"]
