"""The bare sheet and the bare truss against separate scalar calculations: what declared values mean, the
bearings, the American rules, and the checks that lack a value."""

import tomllib
import warnings
from itertools import pairwise
from math import atan2, dist, hypot, pi, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx

import spantables
from spantables import SpantablesWarning
from spantables.codes import en1993_1_3, en1994_1_1
from spantables.slabs.deck.cold_formed.limits import curling
from spantables.sweep.description import design_basis
from spantables.sweep.scope import statements
from tests.support import DRAWN_DECK, ROOT, deck_study, outcome_of, trussed_study
from tests.validation.cases import checks
from tests.validation.one_cell import EN, NBR, SHAPE, SHEET, Cell, deck, deck_cell, same_demand

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning", "ignore::RuntimeWarning")
SDI, KSI, E_SDI = "sdi-c-2017", 6.894757, 203_395.34


def case(name, **grid):
    (path,) = ROOT.glob(f"tests/cases/casting/{name}*.toml")
    study = tomllib.loads(path.read_text(encoding="utf-8"))
    study["grid"] |= grid
    return study


def slab_of(study):
    return outcome_of(study).slab


def spans(study):
    """Single, double and triple, mm."""
    return outcome_of(study).unshored.span[:3].ravel().tolist()


def said(study):
    return {item["key"]: item for item in statements(spantables.load_study(study))}


def warned(study):
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always", SpantablesWarning)
        spantables.load_study(study)
    return "\n".join(str(each.message) for each in found)


def test_asd_takes_two_thirds_of_a_bundled_reaction():
    weight = 9.37 * 9.81e-3 + 22.778 * (0.075 + 0.075 * 137 / 274) + 3 * 0.04788
    study = case("asd-takes")
    assert spans(study)[0] == approx(2000 * (6.76 / 1.5 - 2.189) / weight, abs=2)
    assert warned(study) == "" and "resistances_converted" in said(study)


@pytest.mark.parametrize(
    ("code", "method", "declared_for", "factor"),
    [
        *((SDI, "asd", own, factor) for own, factor in (("asd", 1), ("lrfd", 1 / 1.5), (None, 1 / 1.5))),
        *((SDI, "lrfd", own, factor) for own, factor in (("asd", 1.5), ("lrfd", 1), (None, 1))),
        *((code, None, own, factor) for code in (NBR, EN) for own, factor in (("asd", 1.5), (None, 1))),
    ],
)
def test_every_declared_resistance_follows_its_method(code, method, declared_for, factor):
    sheet = {
        **{"thickness_mm": 1.0, "inertia_mm4_m": 8e5, "m_mpa": 150, "k_mpa": 0.08},
        **{"sagging_knm_m": 5, "hogging_knm_m": 4, "shear_kn_m": 40, "end_reaction_kn_m": 12},
        "inner_reactions": {"bearing_mm": [100], "resistance_kn_m": [30]},
        **{"interaction_moment_knm_m": 6, "interaction_reaction_kn_m": 70},
        **{"prop_resistance_kn_m": 25, "prop_bearer_mm": 100},
        "slab": [{"depth_mm": 140, "moment_knm_m": 20, "shear_kn_m": 35, "inertia_mm4_m": 1.2e7}],
        **({"design_method": declared_for} if declared_for else {}),
    }
    grid = {"thickness_mm": 1.0} | ({"design_method": method} if method else {})
    study = deck_study(code, {"name": "Test", **SHAPE, "sheet": [sheet]}, **grid)
    slab = slab_of(study)
    bare, supports = slab.sheet, slab.formwork.supports
    moments = [bare.sagging, bare.hogging, supports.over_a_beam.M_0, slab.M_Rd]
    forces = [bare.shear, bare.end_reaction, bare.inner_reaction(), supports.over_a_beam.R_0]
    assert moments == approx([1e6 * factor * value for value in (5, 4, 6, 20)])
    assert [*forces, supports.over_a_prop.balanced] == approx(
        [1e3 * factor * v for v in (40, 12, 30, 70, 25)]
    )
    assert (slab.declared_shear.value, slab.declared_inertia.value) == approx((35 * factor, 1.2e7))
    assert ("does not say for which method" in warned(study)) == (method == "asd" and not declared_for)


def test_both_methods_may_be_asked_of_one_product_and_a_value_of_the_study_is_not_converted():
    assert np.ravel(slab_of(case("asd-takes", design_method=["asd", "lrfd"])).sheet.end_reaction) == approx(
        [6760 / 1.5, 6760]
    )
    own = case("asd-takes", end_reaction_kn_m=5)
    assert slab_of(own).sheet.end_reaction == approx(5000) and "allowable strength" in warned(own)


def test_a_declared_reaction_falls_on_a_support_narrower_than_its_bearing():
    def share(width, tested, coefficient):
        return (1 + coefficient * sqrt(width / 0.76)) / (1 + coefficient * sqrt(tested / 0.76))

    study = case("bearing-wider", support_width_mm=60, span_measure="centres")
    slab = slab_of(study)
    assert slab.sheet.inner_reaction() == approx(21_010 * share(60, 150, 0.17))
    assert slab.sheet.end_reaction == approx(6760 * share(60, 75, 0.29))
    assert slab.formwork.supports.over_a_prop.balanced == approx(21_010)  # a prop is no beam
    assert warned(study) == "" and "bearing_within_support" in said(study)
    assert spans(case("bearing-wider")) == spans(case("bearing-wider", bearing_inner_mm=75))


def test_a_reaction_that_names_no_bearing_falls_under_the_usual_one():
    slab = slab_of(deck_study(EN, deck(), thickness_mm=1.0, support_width_mm=60))
    ratio = (0.5 + sqrt(0.02 * 60 / 0.96)) / (0.5 + sqrt(0.02 * 100 / 0.96))
    assert slab.sheet.inner_reaction() == approx(40_000 * ratio)


def test_a_form_bears_on_no_more_than_its_support():
    narrow, wide = (checks(trussed_study(support_width_mm=width)) for width in (25, 200))
    share = (1 + 0.68 * sqrt(25 / 0.8)) / (1 + 0.68 * sqrt(50 / 0.8))
    assert narrow["form_end_reaction"]["resistance"] == approx(
        share * wide["form_end_reaction"]["resistance"]
    )
    assert narrow["form_inner_reaction"]["resistance"] == wide["form_inner_reaction"]["resistance"]
    assert warned(trussed_study(support_width_mm=25)) == ""


def test_grade_80_counts_for_60_ksi_in_every_check_of_the_bare_deck():
    assert spans(case("sdi-grade-80")) == spans(case("sdi-grade-80", fy_ksi=60))
    assert "yield_capped" in said(case("sdi-grade-80"))
    declared = deck_study(SDI, deck() | {"fy_mpa": 550}, thickness_mm=1.0)
    assert slab_of(declared).sheet.sagging == approx(22_000 * 0.75 * 550 / 1.67)


@pytest.mark.parametrize(("span", "props"), [(1.1, 1), (1.7, 2), (2.95, 4)])
def test_a_joists_diagonals_and_welds_take_the_shear_beside_a_prop(span, props):
    study = case("diagonals-beside", span_m=span)
    answer, found, form = spantables.check(study, 0), checks(study, 0), slab_of(study).formwork
    a, dry, wet = 1000 * span / (props + 1), 1.3 * form.own_weight, 1.3 * (form.concrete + form.width / 1000)
    # Tabulated for equal spans: with all of them loaded, and with the worst ones.
    everywhere, patterned = {1: (0.625, 0.625), 2: (0.6, 0.6167), 4: (0.6071, 0.6205)}[props]
    shear, lever = (everywhere * dry + patterned * wet) * a, 200 - (7 + 5) / 2
    assert answer["props"] == props
    assert 1000 * found["diagonals"]["demand"] == approx(shear / 2 * hypot(lever, 100, 45) / lever, rel=2e-3)
    assert 1000 * found["welds"]["demand"] == approx(shear * 200 / lever, rel=2e-3)


def test_the_welds_of_a_truss_that_shares_the_load_are_checked():
    found = checks(trussed_study(truss_shares_load="yes", span_m=1.5))
    lever = 80 - (6 + 5) / 2
    shear = 2 * found["diagonals"]["demand"] * lever / hypot(lever, 100, 45)
    assert found["welds"]["demand"] == approx(shear * 200 / lever, rel=0.01)
    assert found["welds"]["resistance"] == approx(0.150 * pi * 9)


def test_a_sagging_modulus_that_stands_for_hogging_is_stated():
    assert said(case("sagging-modulus"))["sagging_for_hogging"]["beside_tables"]
    assert "sagging_for_hogging" not in said(case("sagging-modulus", hogging_modulus_mm3_m=8812))


def aisi_modulus(crest, t, f_y, height=76, run=25, trough=110):
    """mm³ of one pitch, by Appendix 1, 1.4.1.1 for equal V stiffeners, and 1.2 for the webs."""
    flat, count, half, depth = crest
    width, side, web = (count + 1) * flat + 2 * count * half, hypot(half, depth), hypot(run, height)
    gamma, delta = 10.92 * (2 * side * t * depth**2 / 3) / (width * t**3), 2 * side / width
    weight = sum(sin(pi * (i * flat + (2 * i - 1) * half) / width) ** 2 for i in range(1, count + 1))
    beta = (1 + 2 * gamma * weight) ** 0.25
    k_d = ((1 + beta**2) ** 2 + 2 * gamma * weight) / (beta**2 * (1 + 2 * delta * weight))
    k = min(4 * (width / flat) ** 2, k_d * (2 if width < web else max((11 - width / web) / 5, 0.5)))

    def rho(k, b):
        slenderness = sqrt(f_y / (k * pi**2 * E_SDI / 10.92 * (t / b) ** 2))
        return 1.0 if slenderness <= 0.673 else (1 - 0.22 / slenderness) / slenderness

    top = rho(k, width)
    plates = [(trough, 0, 0), (2 * web, height / 2, height), (top * (count + 1) * flat, height, 0)]
    plates.append((top * 2 * count * side, height - depth / 2, depth))
    axis, lost = height / 2, []
    for _ in range(30):
        psi = axis / (height - axis)
        working = web * rho(4 + 2 * (1 + psi) ** 3 + 2 * (1 + psi), web)
        gap = max(web * (1 - axis / height) - working / (3 + psi) - working / 2, 0)
        lost = [(-2 * gap, axis + (working / 2 + gap / 2) * height / web, gap * height / web)]
        axis = sum(b * y for b, y, _ in plates + lost) / sum(b for b, _, _ in plates + lost)
    inertia = t * sum(b * ((y - axis) ** 2 + rise**2 / 12) for b, y, rise in plates + lost)
    return inertia / max(axis, height - axis)


@pytest.mark.parametrize(
    ("crest", "t"), [((65, 1, 10, 6), 0.75), ((45, 2, 8, 9), 0.9), ((35, 3, 7, 7), 0.75)]
)
def test_stiffened_flanges_under_sdi_follow_aisi(crest, t):
    flat, count, half, depth = crest
    points, x = [[0, 0], [55, 0], [80, 76]], 80
    for _ in range(count):
        points += [[x + flat, 76], [x + flat + half, 76 - depth], [x + flat + 2 * half, 76]]
        x += flat + 2 * half
    points += [[x + flat, 76], [x + flat + 25, 0], [x + flat + 80, 0]]
    study = case("sdi-stiffener", thickness_mm=t)
    study["deck"]["profile_mm"] = points
    expected = aisi_modulus(crest, t, 345) * 1000 / points[-1][0]
    assert slab_of(study).sheet.modulus(hogging=False) == approx(expected, rel=3e-3)
    assert "stiffened_flanges_aisi" in said(study) and "stiffeners_borrowed" not in said(study)


def test_sdi_takes_the_longest_bearing_where_the_deck_gives_none():
    t, theta = 0.0295, atan2(3, 1)
    flat = hypot(3, 1) - 2 * (0.1875 + t / 2) * tan(theta / 2)
    factors = (1 - 0.10 * sqrt(0.1875 / t)) * (1 + 0.17 * sqrt(210)) * (1 - 0.004 * sqrt(flat / t))
    allowable = 2 * 8 * t**2 * 50_000 * sin(theta) * factors / 1.75  # lb/ft
    cell = Cell(case("crippling-without", span_m=2))
    assert cell.unshored("double") == approx(304.8 * allowable / (1.25 * (72.5 + 3 + 1.7 + 20)), abs=1.5)
    assert "bearings_assumed" in cell.notes and "crippling_not_checked" not in cell.notes


def without(*keys, **values):
    return {"name": "Test", **SHAPE, "sheet": [{k: v for k, v in (SHEET | values).items() if k not in keys}]}


def test_other_standards_mark_crippling_that_no_bearing_would_save():
    thin = {"thickness_mm": 0.5, "inertia_mm4_m": 3e5, "modulus_mm3_m": 12_000, "mass_kg_m2": 5.5}
    product = without("end_reaction_kn_m", "inner_reaction_kn_m", "area_mm2_m", "plastic_modulus_mm3_m")
    product["sheet"][0] |= thin | {"hogging_modulus_mm3_m": 12_000}
    t, slope = 0.46, np.degrees(atan2(60, 20))
    shape = (1 - 0.1 * sqrt(1 / t)) * (0.5 + sqrt(0.2 / t)) * (2.4 + (slope / 90) ** 2)
    resistance = 8 * 0.075 * t**2 * sqrt(320 * 210_000) * shape
    longest = 2 * resistance / (1.35 * 0.054 + 1.5 * (0.026 * 191.2 + 0.75)) / 1000
    for share in (0.98, 1.02):
        cell = deck_cell(EN, product, depth_mm=220, span_m=share * longest)
        assert cell["props"] == 0 and "crippling_not_checked" in cell.notes
        assert ("casting_fails_at_best" in cell.notes) == (share > 1)


@pytest.mark.parametrize("lacking", [("inertia_mm4_m",), ("modulus_mm3_m", "hogging_modulus_mm3_m")])
def test_casting_without_a_section_value_is_marked_where_it_surely_needs_props(lacking):
    for span, marked in ((2.0, False), (4.0, True)):
        notes = deck_cell(EN, without(*lacking), span_m=span).notes
        assert "props_not_checked" in notes and ("casting_fails_at_best" in notes) == marked


def test_deflection_without_an_inertia_is_marked_where_it_would_govern():
    for ratio in (250, 1500):
        grid = {"span_m": 3.5, "depth_mm": 120, "deflection_ratio": ratio, "total_deflection_ratio": 0}
        governs = deck_cell(EN, **grid).governing == "deflection"
        notes = deck_cell(EN, without("inertia_mm4_m"), **grid).notes
        assert governs == (ratio == 1500) == ("too_flexible_at_best" in notes)


@pytest.mark.parametrize("method", ["m-k", "psc", "psc-friction", "slenderness"])
def test_a_slab_slenderer_than_any_test_is_marked_under_every_method(method):
    assert "outside_tested_range" in Cell(case("slenderer", method=method)).notes
    inside = case("slenderer", method=method, span_m=1.8, fck_mpa=30)  # d / L_s is 0.164
    assert "outside_tested_range" not in Cell(inside).notes


def test_a_fire_study_that_names_no_use_is_for_any_use():
    study = case("fire-and-arrangements")
    assert "any_use" in said(study) and not design_basis(spantables.load_study(study))["departures"]
    assert "occupancy_alone" in said(case("fire-and-arrangements", occupancy="residential"))
    assert "occupancy" in said(case("fire-and-arrangements", min_frequency_hz=4))


def test_the_grade_is_named_and_a_declared_modulus_is_kept_beside_the_adjusted_one():
    study = case("fire-and-arrangements", fy_mpa=345, thickness_mm=0.8, topping_mm=55, span_m=2)
    assert said(study)["steel_grade"]["fields"] == {"fy_mpa": [345]}
    assert said(trussed_study())["steel_grade"]["beside_tables"]
    found = slab_of(study).properties()
    assert found["adjusted_from"] == {"modulus_mm3_m": 22_710}
    assert found["values"]["modulus_mm3_m"] == approx(22_710 * sqrt(280 / 345))


def test_the_basis_says_where_all_spans_are_loaded():
    both = {"sag_all_spans", "reactions_all_spans"}
    assert both <= said(case("asd-takes")).keys() and not both & said(case("bearing-wider")).keys()


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("modulus_mm3_m", 36_000), ("hogging_modulus_mm3_m", 36_000), ("plastic_modulus_mm3_m", 45_000)),
        *(("inertia_mm4_m", 1.4e6), ("hogging_inertia_mm4_m", 1.4e6), ("area_mm2_m", 1600)),
        *(("mass_kg_m2", 18), ("centroid_mm", 18), ("core_thickness_mm", 0.6), ("sagging_knm_m", 15)),
        *(("shear_kn_m", 120), ("inner_reaction_kn_m", 240)),
    ],
)
def test_a_value_that_the_others_contradict_draws_a_warning(key, value):
    assert f"sheet[1].{key}: is" in warned(deck_study(EN, deck(**{key: value}), thickness_mm=1.0))


def test_contradictions_in_a_dovetail_a_grid_a_form_and_between_sheets():
    assert "is 2.64 times the 6207 mm³/m" in warned(case("modulus-to-the-near-face"))
    assert warned(deck_study(EN, deck(), thickness_mm=1.0)) == ""
    assert "grid.modulus_mm3_m: is" in warned(deck_study(EN, deck(), thickness_mm=1.0, modulus_mm3_m=36_000))
    two = deck() | {"sheet": [SHEET, SHEET | {"thickness_mm": 1.1, "shear_kn_m": 45}]}
    assert "sheet[1].shear_kn_m: is 1.11 times" in warned(deck_study(EN, two, thickness_mm=1.0))
    moments = {key: [600, 500] for key in ("global_nm", "local_nm", "distortional_nm")}
    sheet = {
        "thickness_mm": 0.8,
        "area_mm2": 175,
        "inertia_mm4": 27_000,
        "buckling": {"span_m": [1, 2], **moments},
    }
    form = {"name": "U", "fy_mpa": 340, "width_mm": 120, "height_mm": 31, "rib_width_mm": 95}
    for far, slip in ((21.0, False), (10.0, True)):
        study = trussed_study(form=form | {"sheet": [sheet | {"modulus_mm3": 27_000 / far}]})
        assert ("modulus_mm3: is" in warned(study)) == slip


def test_a_moment_that_one_depth_cannot_have_is_set_aside_in_the_table_and_in_check():
    study = case("declared-moment")
    assert "The computed value is used" in warned(study)
    moments = np.ravel(slab_of(study).M_Rd)
    plain = case("declared-moment", depth_mm=100)
    del plain["grid"]["slab_moment_knm_m"]
    assert moments == approx([slab_of(plain).M_Rd, 44e6])
    answer = spantables.check(case("declared-moment", depth_mm=100), 1)
    assert answer["largest_load_kn_m2"] == approx(np.ravel(outcome_of(study).load)[0])
    assert "declared_not_used" in answer["notes"]


@pytest.mark.parametrize(("method", "asd"), [("prequalified", True), ("m-k", False)])
def test_an_over_reinforced_slab_is_held_to_its_crushing_moment(method, asd):
    """In lb and in, with so much steel that the concrete crushes first."""
    sheet = {"thickness_mm": 3.0, "area_mm2_m": 4200, "centroid_mm": 30, "embossment_factor": 1.0}
    product = {"name": "Thick", **SHAPE, "fy_mpa": 345, "sheet": [sheet | {"m_mpa": 150, "k_mpa": 0.05}]}
    grid = {"method": method, "design_method": "asd" if asd else "lrfd", "fck_mpa": 3 * KSI}
    study = deck_study(SDI, product, thickness_mm=3.0, depth_mm=112, **grid)
    d, rho_m = 82 / 25.4, 4200 / 82_000 * 0.003 * 29.5e6 / (3000 * 0.85)
    c = d * (sqrt(rho_m + rho_m**2 / 4) - rho_m / 2)
    crushing = 3000 * 0.85 * c * (d - 0.85 * c / 2) * 4.44822 * 1000  # lb in/in is 4.448 Nmm/mm
    assert slab_of(study).M_Rd == approx(crushing / 2.30 if asd else 0.65 * crushing, rel=1e-4)
    assert "outside_prequalified_range" not in Cell(study).notes


def drawn(crest, height, t, run=20, code=EN, **grid):
    points = [[0, 0], [40, 0], [40 + run, height], [40 + run + crest, height], [40 + 2 * run + crest, 0]]
    product = DRAWN_DECK | {
        "fy_mpa": 280,
        "bend_radius_mm": 0.5,
        "profile_mm": [*points, [points[-1][0] + 40, 0]],
    }
    return deck_study(code, product, thickness_mm=t, coating_mm=0, depth_mm=height + 80, **grid)


def test_flange_curling_on_arrays_of_shapes():
    study = drawn(130, 50, 0.76, deck_height_mm=[50, 75], pitch_mm=[250, 300])
    found = np.ravel(curling(slab_of(study).sheet.webs))
    expected = []
    for height, scale in ((h, s) for h in (50, 75) for s in (1, 1.2)):
        line = [(x * scale, y * height) for x, y in ((0, 0), (80, 0), (100, 1), (230, 1), (250, 0))]
        plates = [(dist(a, b), (a[1] + b[1]) / 2) for a, b in pairwise(line)]
        axis = sum(length * y for length, y in plates) / sum(length for length, _ in plates)
        stress = 280 * (height - axis) / axis
        expected.append(2 * stress**2 * (65 * scale) ** 4 / (210_000**2 * 0.76**2 * (height - axis)) / height)
    assert found == approx(expected, rel=1e-3)
    assert np.ravel(slab_of(study).notes()["flange_curls"]).tolist() == [u >= 0.05 for u in expected]


@pytest.mark.parametrize(
    ("shape", "marked"),
    [
        *(((245, 60, 0.5), False), ((255, 60, 0.5), True), ((100, 60, 0.9, 65), True)),
        *(
            ((100, 120, 0.5, 20, EN), False),
            ((100, 120, 0.5, 20, NBR), True),
            ((100, 120, 0.5, 20, SDI), True),
        ),
    ],
)
def test_limits_of_width_to_thickness(shape, marked):
    assert bool(slab_of(drawn(*shape)).notes().get("plates_too_slender", False)) == marked


@pytest.mark.parametrize("ratio", [0.6, 1.6])
def test_one_side_poured_on_unequal_spans(ratio):
    """The reaction that is taken lies between those of the longer span poured alone and of both."""
    product = without("inner_reaction_kn_m") | {"bend_radius_mm": 3, "bearing_inner_mm": 100}
    study = deck_study(EN, product, thickness_mm=1.0, span_m=1.4, deck_spans=2, adjacent_span_ratio=ratio)
    short, long = sorted((1400, 1400 * ratio))

    def reaction(loaded):
        """Of a unit load on one of two spans, by the three-moment equation."""
        return loaded / 2 + loaded**3 / (8 * short * long)

    concrete, others = 1.5 * 0.026 * (80 + 60 * 130 / 250), 1.35 * 11 * 9.81e-3 + 1.5 * 0.75
    everywhere = reaction(short) + reaction(long)
    least, found = others * everywhere + concrete * reaction(long), checks(study)
    assert least <= 1000 * found["form_inner_reaction_one_side"]["demand"] < (others + concrete) * everywhere
    same_demand(1000 * found["form_inner_reaction"]["demand"], (others + concrete) * everywhere)


@pytest.mark.parametrize(("depth", "strength"), [(50, 0.58), (80, 0.48 / 1.130), (140, 0.67 / 1.978**2)])
def test_web_shear_in_each_range_of_slenderness(depth, strength):
    """Table 6.1 of EN 1993-1-3, with λ = 0.346 (s_w / t) √(350 / 210 000), or 0.01413 s_w."""
    found = en1993_1_3.web_shear_strength(s_w=depth, t=1.0, f_y=350.0, E=210_000.0)
    assert found == approx(strength * 350 * depth, rel=1e-3)


@pytest.mark.parametrize(
    ("f_u", "f_ck", "b_0", "newtons"),
    [
        (500, 50, 180, 0.7 * 0.8 * 450 * 283.53 / 1.25),  # both caps hold
        (400, 50, 180, 0.7 * 0.8 * 400 * 283.53 / 1.25),
        (450, 20, 70, 0.7 * 70 / 60 * 38 / 60 * 0.29 * 361 * sqrt(20 * 35_000) / 1.25),
    ],
)
def test_a_studs_own_resistance(f_u, f_ck, b_0, newtons):
    found = en1994_1_1.stud_resistance(
        d=19.0, f_u=f_u, f_ck=f_ck, E_cm=35_000.0, b_0=b_0, h_p=60.0, per_rib=1
    )
    assert found == approx(newtons, rel=1e-4)
