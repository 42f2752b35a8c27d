"""Pairs of options that are each right alone, against hand calculations."""

import tomllib
from math import sqrt

import numpy as np
import pytest
from pytest import approx

import spantables
from spantables.sweep.calculation import calculate
from tests.support import ROOT, has_note, outcome_of, trussed_study
from tests.validation.one_cell import EN, NBR, deck
from tests.validation.ribs import joist_study

pytestmark = [
    pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning"),
    pytest.mark.usefixtures("quiet_numpy"),
]
SHEET_WEIGHT, MEAN_DEPTH = 11.0 * 9.81 / 1000, 0.080 + 0.060 * 130 / 250  # kN/m², m
WEIGHT = SHEET_WEIGHT + 25 * MEAN_DEPTH
SHEET_EI = {NBR: 200e6 * 0.8e-6, EN: 210e6 * 0.8e-6}  # kNm²


def study(code, product=None, **grid):
    grid = {"depth_mm": 140, "span_m": 3.0, "fck_mpa": 30, "method": "m-k", "ponded_weight": False} | grid
    return {"system": "deck", "code": code, "deck": product or deck(), "grid": grid}


def demands(document, load):
    sheet = calculate(spantables.load_study(document), {}, load)
    return {check["label"]: check["demand"] for check in sheet["checks"]}


def propped(document):
    return bool(outcome_of(document).slab.propping.overhang_needs_props)


@pytest.mark.parametrize(("formwork_only", "cut"), [(True, 0.06), (False, 0.30)])
def test_a_slab_on_formwork_redistributes_as_far_as_its_axis_allows(formwork_only, cut):
    # The ribs are 440 mm wide in each metre at the soffit, and widen by 160 mm in 60.
    area, flare = 700 * 500 / 1.15 / (0.85 * 30 / 1.5), 160 / 60
    axis_ratio = (sqrt(440**2 + 2 * flare * area) - 440) / flare / 0.8 / 116
    assert 0.06 < 1 - (0.44 + 1.25 * axis_ratio) < 0.07
    bars = {"bar_count": 1, "bar_diameter_mm": 16, "top_steel_mm2_m": 700}
    floor = study(EN, slab_spans=2, slab_redistribution=0.3, formwork_only=formwork_only, **bars)
    assert demands(floor, 3)["hogging"] == approx((1 - cut) * (1.35 * WEIGHT + 1.5 * 3) * 9 / 8, rel=1e-3)


def test_the_shear_at_an_overhang_s_root_is_not_set_against_the_bottom_steel():
    found, w = demands(study(EN, cantilever_m=1.5, top_steel_mm2_m=900), 3), 1.35 * WEIGHT + 1.5 * 3
    assert found["vertical_shear"] == approx(w * (3 / 2 + 1.5**2 / (2 * 3)), rel=1e-3)
    assert found["vertical_shear_end"] == approx(w * 3 / 2, rel=1e-3)


def test_the_bottom_steel_takes_the_shear_where_a_long_inner_span_starts_to_sag():
    found = demands(study(EN, span_m=2, adjacent_span_ratio=2, slab_spans=3, top_steel_mm2_m=900), 3)
    # Three moments on spans of 2, 4 and 2 m, with the superimposed load on the long one alone.
    outer, inner = 1.35 * WEIGHT, 1.35 * WEIGHT + 1.5 * 3
    sagging = inner * 4**2 / 8 - (outer * 2**3 + inner * 4**3) / 4 / (2 * 6 + 4)
    assert found["vertical_shear_end"] == approx(sqrt(2 * inner * sagging), rel=2e-3)


def test_spans_that_are_nearly_equal_take_a_point_load_nearly_alike():
    floor = {"slab_spans": 2, "top_steel_mm2_m": 500, "mesh_mm2_m": 800, "adjacent_span_ratio": 0.99}
    with_it, without = (demands(study(EN, point_load_kn=F, **floor), 3)["hogging"] for F in (2, 0))
    x = np.linspace(0, 3, 601)
    width = 0.050 + 2 * 0.080 + 2 * x * (1 - x / 3)
    exact = np.max(1.5 * 2 / width * x * (9 - x**2) / (2 * 3 * 3 * 1.99))
    bound = 4 / (4 + 3 * 0.99) * 1.5 * 2 / width.max() * 3 / 4
    assert exact < with_it - without == approx(bound, rel=1e-3)


def test_props_in_the_span_do_not_hold_a_cantilever_s_tip_up():
    def tip(a, L):
        return WEIGHT * (a**4 / 8 + a**3 * L / 6) / SHEET_EI[NBR]

    # Ponding adds under a tenth. The limit is twice the overhang over 180.
    assert 1.1 * tip(1.1, 3.3 / 2) < 1.1 / 90 < tip(1.1, 3.3) and 1.1 * tip(0.8, 3.3) < 0.8 / 90
    floors = [study(NBR, span_m=3.3, cantilever_m=a, top_steel_mm2_m=500) for a in (1.1, 0.8)]
    assert outcome_of(floors[0]).props == 1
    assert [propped(floor) for floor in floors] == [True, False]


def test_a_cantilever_that_cannot_be_checked_is_propped():
    (path,) = (ROOT / "spantables").rglob("u120.toml")
    form = tomllib.loads(path.read_text("utf-8"))["form"]
    sheet = {key: value for key, value in form["sheet"][2].items() if key != "profile_mm"}
    sheet |= {"area_mm2": 240, "inertia_mm4": 33_000, "modulus_mm3": 1600}
    floor = trussed_study(form=form | {"sheet": [sheet]}, thickness_mm=1.08, span_m=1.2, cantilever_m=1.2)
    answer = spantables.check(floor, 2, no_props=True)
    assert answer["props_needed"] == 0 and answer["faults"] == ["cantilever_propped"]


SOFFIT = {"total_deflection_ratio": 250, "casting_sag_in_total": True}


def test_the_soffit_of_a_cantilever_keeps_its_sag_from_casting():
    a, L = 1.0, 1.2
    floor = study(NBR, span_m=L, cantilever_m=a, top_steel_mm2_m=500, **SOFFIT)
    tip = 1000 * WEIGHT * (a**4 / 8 + a**3 * L / 6 - a * L**3 / 24) / SHEET_EI[NBR]
    assert not propped(floor) and tip > 4
    assert demands(floor, 0)["total_deflection_cantilever"] == approx(tip, rel=1e-3)


def test_a_short_span_is_not_given_the_sag_of_the_long_one_beside_it():
    sag = 1000 * 5 / 384 * WEIGHT * 2.4**4 / SHEET_EI[NBR]
    assert 1200 / 250 < sag < 2400 / 250
    both = outcome_of(study(NBR, span_m=1.2, adjacent_span_ratio=2, **SOFFIT))
    assert both.load == approx(outcome_of(study(NBR, span_m=2.4, **SOFFIT)).load) and both.load > 0


def test_a_span_without_props_has_no_camber():
    slab = {"thickness_mm": 1.08, "form_height_mm": 70, "truss_shares_load": True, "topping_mm": 40}
    loads = {"finishes_kn_m2": 2, "psi_1": 0.7, "psi_2": 0.6}
    outcome = outcome_of(trussed_study(camber_ratio=[0, 350], span_m=[2.4, 2.8], **slab, **loads))
    (bare, propped_), (cambered, cambered_on_props) = outcome.load
    assert outcome.props.ravel().tolist() == [0, 1]
    assert cambered == approx(bare) and cambered_on_props > 1.5 * propped_


def test_a_tested_interaction_falls_with_the_bearing():
    tests = {"interaction_moment_knm_m": 7, "interaction_reaction_kn_m": 70}
    product = deck(**tests) | {"bearing_inner_mm": 160, "bearing_end_mm": 50}
    w = 1.35 * SHEET_WEIGHT + 1.5 * (26 * MEAN_DEPTH + 0.75)
    # EN 1993-1-3, 6.1.7.3, with a core of 0.96 mm.
    loss = (0.5 + sqrt(0.02 * 80 / 0.96)) / (0.5 + sqrt(0.02 * 160 / 0.96))
    for width, R_0 in ((160, 70), (80, 70 * loss)):
        found = demands(study(EN, product, span_m=2.2, deck_spans=2, support_width_mm=width), 1)
        assert found["form_interaction"] == approx(w * 2.2**2 / 8 / 7 + 1.25 * w * 2.2 / R_0, rel=2e-3)


def test_unshored_marks_a_bearing_that_is_too_short():
    rows = spantables.unshored(study(EN, deck() | {"bearing_end_mm": 25}))["spans"]
    assert all("bearing_too_short" in row["notes"] for row in rows)


def test_the_span_for_a_load_is_marked_where_a_shorter_one_tips_under_that_load():
    floor = joist_study(cantilever_m=1.2, topping_mm=50, finishes_kn_m2=1, span_m=[2.0, 5.0])
    g = float(outcome_of(floor).slab.self_weight) + 1
    # The far end lifts where 1.4 (g + q) a² is more than g L².
    assert sqrt(1.4 * (g + 2) / g) * 1.2 < 2.0 < sqrt(1.4 * (g + 4.5) / g) * 1.2
    result = spantables.evaluate(floor | {"catalogue": {"loads_kn_m2": [2, 4.5], "tables": ["span"]}})
    assert np.all(result.longest_span_m > 3)
    marked = has_note(result.assign(note=result.longest_span_note), "support_lifts")
    assert marked.values.ravel().tolist() == [False, True]
    assert "support_lifts" in spantables.unshored(floor, 2)["spans"][0]["notes"]


def test_equal_spans_under_a_light_load_are_not_marked_as_lifting():
    # The end of two equal spans lifts where the other span's load is seven times the weight on its own.
    floor = study(EN, slab_spans=2, top_steel_mm2_m=500, span_m=[1.5, 4.0])
    assert 1.35 * WEIGHT + 1.5 * 2 < 7 * 0.9 * WEIGHT
    result = spantables.evaluate(floor | {"catalogue": {"loads_kn_m2": [2]}})
    assert has_note(result, "support_lifts").values.ravel()[0]
    assert not has_note(result.assign(note=result.longest_unpropped_span_note), "support_lifts").any()


def test_a_slab_on_formwork_that_sags_too_much_says_so_where_no_load_lasts():
    bars = {"formwork_only": True, "bar_count": 1, "bar_diameter_mm": 12.5, "top_steel_mm2_m": 400}
    floor = study(EN, span_m=4.5, slab_spans=2, psi_2=0, **bars)
    assert demands(floor, 0)["long_term_deflection"] > 4500 / 250
    outcome = outcome_of(floor)
    assert outcome.notes["cannot_carry_itself"] and outcome.limit_loads["deflection"] < 0
