"""Elasticities and Sobol indices against the closed form of the m-k method."""

import json

import numpy as np
import pandas as pd
import pdfplumber
import pytest

import spantables
from tests.shape_support import family
from tests.support import DRAWN_DECK, ROOT, deck_study, invoke, named_states, outcome_of, trussed_study
from tests.validation.ribs import joist_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning", "ignore::RuntimeWarning")

# q = (2 d (4 m A / (b L) + k) b / (γ L) - 1.4 g) / 1.5, in N and mm on one metre.
M, K, AREA, SPAN, DEPTH, CENTROID, FINISHES = 139.36, -0.05, 1587, 2800, 140, 26.36, 1.0
STUDY = deck_study(m_mpa=M, k_mpa=K, mk_gamma_sl=1.25, finishes_kn_m2=FINISHES)
FROM_M = 2 * (DEPTH - CENTROID) * 4 * M * AREA / (1.25 * SPAN**2) / 1.5
FROM_K = 2 * (DEPTH - CENTROID) * 1000 * K / (1.25 * SPAN) / 1.5
LOAD = FROM_M + FROM_K - 1.4 * (13.11 * 9.81e-3 + 25e-3 * (DEPTH - 25) + FINISHES) / 1.5
# x dq/dx
SLOPES = {
    "m_mpa": FROM_M,
    "area_mm2_m": FROM_M,
    "k_mpa": FROM_K,
    "span_m": -2 * FROM_M - FROM_K,
    "mk_gamma_sl": -FROM_M - FROM_K,
    "depth_mm": DEPTH * ((FROM_M + FROM_K) / (DEPTH - CENTROID) - 1.4 * 25e-3 / 1.5),
    "finishes_kn_m2": -1.4 * FINISHES / 1.5,
    "gamma_q": -LOAD,
}


def by_input(answer, output="load_kn_m2"):
    return {item["input"]: item[output] for item in answer["inputs"]}


def test_elasticities_are_the_analytic_ones():
    answer = spantables.sensitivity(STUDY, list(SLOPES), samples=64)
    assert answer["base"]["load_kn_m2"] == pytest.approx(LOAD)
    found = {name: item["elasticity"] for name, item in by_input(answer).items()}
    assert found == pytest.approx({name: slope / LOAD for name, slope in SLOPES.items()}, rel=1e-5)


def test_sobol_indices_of_a_linear_load_are_its_shares_of_variance():
    names = ["m_mpa", "k_mpa", "finishes_kn_m2"]
    found = by_input(spantables.sensitivity(STUDY, names, samples=2048))
    for name in names:
        share = SLOPES[name] ** 2 / sum(SLOPES[other] ** 2 for other in names)
        for order in ("first_order", "total_order"):
            assert found[name][order] == pytest.approx(share, abs=0.002)
            assert found[name][f"{order}_low"] < share < found[name][f"{order}_high"]


@pytest.mark.parametrize(
    ("study", "unused_after", "unused_before"),
    [(STUDY, "construction_kn_m2", "m_mpa"), (trussed_study(), "construction_kn_m2", "fck_mpa")],
)
def test_an_input_without_effect_has_an_index_of_zero(study, unused_after, unused_before):
    answer = spantables.sensitivity(study, [unused_after, unused_before, "concrete_kn_m3"], samples=64)
    for output, unused in (("load_kn_m2", unused_after), ("unshored_span_m", unused_before)):
        found = by_input(answer, output)
        assert [found[unused][key] for key in ("elasticity", "first_order", "total_order")] == [0, 0, 0]
        assert found["concrete_kn_m3"]["elasticity"] < 0 < found["concrete_kn_m3"]["total_order"]


def test_a_joist_starts_from_a_truss_that_spans_and_takes_keys_in_us_units():
    """At equal weight, the spacing of props goes with the inverse root of that of the joists."""
    study = joist_study(truss=["TR8644", "TR12645"], declared_weight_kn_m2=2.6, span_m=3.6)
    answer = spantables.sensitivity(study, "joist_spacing_in,span_ft", samples=64)
    assert answer["base"]["truss"] == "TR12645" and by_input(answer)["span_m"]["elasticity"] < -2
    assert by_input(answer, "unshored_span_m")["joist_spacing_mm"]["elasticity"] == pytest.approx(
        -0.5, abs=1e-3
    )


def test_the_seed_fixes_the_answer():
    first, again, other = (
        spantables.sensitivity(STUDY, "m_mpa,span_m", samples=64, seed=seed) for seed in (1, 1, 2)
    )
    assert first == again != other


def test_the_map_is_the_catalogue_over_its_two_inputs():
    study = deck_study(depth_mm=110, span_m=[1, 5], m_mpa=[100, 550])
    found = spantables.sensitivity(study, "m_mpa", samples=64, map_inputs="span_m,m_mpa")["map"]
    grid = {found[axis]["input"]: found[axis]["values"] for axis in "xy"}
    table = spantables.evaluate(spantables.load_study(study, grid=grid)).transpose("m_mpa", "span_m", ...)
    loads, states = np.array(found["load_kn_m2"], dtype=float), named_states(table.governing)
    np.testing.assert_allclose(loads, table.load_kn_m2, rtol=1e-6, atol=1e-6)
    carries = np.isfinite(loads)
    assert len(set(states[carries])) > 2 and (np.array(found["governing"]) == states)[carries].all()


@pytest.mark.parametrize(
    ("options", "hint"),
    [
        ({"vary": "fck"}, "fck_mpa"),
        ({"vary": "method"}, "--set"),
        ({"vary": "extra_concrete_mm"}, "as a list"),
        ({"samples": 1000}, "1024"),
        ({"map_inputs": "span_m"}, "two different inputs"),
    ],
)
def test_a_bad_option_names_its_hint(options, hint):
    with pytest.raises(spantables.InputError, match=hint):
        spantables.sensitivity(STUDY, **options)


def test_the_command_writes_its_indices(tmp_path):
    done = invoke("sensitivity", ROOT / "configs/sensitivity.toml", "--samples", 64, "--json", "-o", tmp_path)
    found = by_input(json.loads(done.stdout))
    assert done.exit_code == 0 and (tmp_path / "sensitivity.pdf").exists() and (tmp_path / "map.csv").exists()
    table = pd.read_csv(tmp_path / "sensitivity.csv").query("output == 'load_kn_m2'").set_index("input")
    assert table["total_order"].to_dict() == pytest.approx(
        {name: item["total_order"] for name, item in found.items()}, abs=1e-4
    )


U_FORM = trussed_study(thickness_mm=0.8, depth_mm=160, truss="TR8645")


def single_span(study, **grid):
    return spantables.unshored(study, grid=grid)["spans"][0]["unshored_span_m"]


@pytest.fixture(scope="module")
def of_a_form():
    return spantables.sensitivity(U_FORM, samples=64)


def test_a_taller_form_gains_more_span_than_a_thicker_one_with_less_steel(of_a_form):
    first, second = of_a_form["changes"][:2]
    assert (first["input"], first["from"], first["to"]) == ("form_height_mm", 31, 60)
    assert (second["input"], second["to"]) == ("thickness_mm", 1.08)
    assert first["unshored_span_m"] == single_span(U_FORM, form_height_mm=60) > 1.3 * single_span(U_FORM)
    spacing = U_FORM["grid"]["block_width_mm"] + 95
    assert first["steel_added_kg_m2"] == pytest.approx(7.85 * 0.8 * 2 * 29 / spacing)
    assert first["steel_added_kg_m2"] < second["steel_added_kg_m2"]


def test_each_change_gives_what_check_gives_with_it(of_a_form):
    changes = of_a_form["changes"]
    assert {"truss", "bar_count", "depth_mm"} <= {change["input"] for change in changes}
    for change in changes:
        load = float(outcome_of(spantables.load_study(U_FORM, grid={change["input"]: change["to"]})).load)
        assert change["load_kn_m2"] == pytest.approx(load)
        assert change["load_gain_kn_m2"] == pytest.approx(load - of_a_form["base"]["load_kn_m2"], abs=1e-9)


def test_a_listed_size_starts_from_the_product_s_own():
    answer = spantables.sensitivity(U_FORM, "form_height_mm", grid={"form_height_mm": [31, 60]}, samples=64)
    found = by_input(answer, "unshored_span_m")["form_height_mm"]
    assert answer["base"]["form_height_mm"] == 31 and [c["to"] for c in answer["changes"]] == [60]
    assert found["at_low"] == pytest.approx(single_span(U_FORM), abs=1e-3)


def test_trusses_are_compared_by_name(tmp_path):
    study, trusses = joist_study(truss=["TR12645", "TR16745"], span_m=3.6), ["TR12645", "TR16745"]
    answer = spantables.sensitivity(
        study, "truss,fck_mpa", samples=64, map_inputs="span_m,truss", output=tmp_path
    )
    found, loads = by_input(answer)["truss"], outcome_of(study).load.ravel()
    assert [found["at_low"], found["at_high"]] == pytest.approx(loads) and found["total_order"] > 0.9
    assert answer["inputs"][0]["steps"] == answer["map"]["y"]["values"] == trusses
    assert pd.read_csv(tmp_path / "gains.csv").query("input == 'truss'")["to"].tolist() == ["TR16745"]
    with pdfplumber.open(tmp_path / "sensitivity.pdf") as pdf:
        conclusion = pdf.pages[0].extract_text()
    assert "Truss: from TR12645 to TR16745" in conclusion and "Sobol" not in conclusion


def test_a_table_s_spans_are_no_range_and_the_slab_is_one_with_a_load():
    answer = spantables.sensitivity(deck_study(depth_mm=110, span_m=[2, 3, 14]), samples=64)
    (span,) = (item for item in answer["inputs"] if item["input"] == "span_m")
    assert (span["low"], span["base"], span["high"]) == pytest.approx((2.7, 3, 3.3))
    assert answer["base"]["load_kn_m2"] > 0 and "span_m" not in {c["input"] for c in answer["changes"]}


def test_a_resized_deck_is_given_no_load_from_the_bond_of_the_tested_one():
    (change,) = spantables.sensitivity(deck_study(deck=DRAWN_DECK), "deck_height_mm", samples=64)["changes"]
    assert (
        change["span_gain_m"] > 0 and change["load_kn_m2"] is None and "bond_needs_tests" in change["notes"]
    )


def test_a_change_that_goes_outside_the_standard_is_not_offered():
    """Closer joists carry more, but NBR 14859 has a least spacing."""
    answer = spantables.sensitivity(
        joist_study(joist_spacing_mm=420, span_m=3.6), "joist_spacing_mm", samples=64
    )
    assert by_input(answer)["joist_spacing_mm"]["elasticity"] < 0
    assert answer["changes"] == [] and answer["without_gain"] == ["joist_spacing_mm"]


def test_a_form_is_offered_no_taller_than_its_blocks_and_open_for_its_truss():
    """Of 75 and 100 mm, only the first fits 80 mm blocks. Lips of 20 mm leave 80 mm for a 90 mm truss."""
    study = family("form", form_height_mm=50, span_m=3)
    answer = spantables.sensitivity(study, ["form_height_mm", "lip_mm"], samples=64)
    assert [(change["input"], change["to"]) for change in answer["changes"]] == [("form_height_mm", 75)]


def test_a_deck_keeps_its_sizes_where_the_study_gives_its_section_values():
    study = deck_study(deck=DRAWN_DECK, sagging_knm_m=5)
    answer = spantables.sensitivity(study, ["deck_height_mm", "pitch_mm"], samples=64)
    assert answer["changes"] == answer["without_gain"] == []


def test_a_section_that_cannot_exist_has_no_span_to_gain():
    answer = spantables.sensitivity(deck_study(depth_mm=80, thickness_mm=[0.8, 1.25]), samples=64)
    assert "topping_too_thin" in answer["base"]["notes"] and answer["base"]["unshored_span_m"] is None
    assert answer["changes"] == []
