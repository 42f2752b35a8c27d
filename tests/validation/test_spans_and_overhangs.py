"""Every span, support and overhang counts, against statics and a stiffness-method beam."""

from itertools import accumulate, product
from math import pi, sqrt
from random import Random

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import spantables
from benchmarks.scalar.beam import Beam, Load
from benchmarks.scalar.concrete import branson
from benchmarks.scalar.deck import concrete_modulus, stiffness, vertical_shear
from benchmarks.scalar.sections import cracked
from spantables.slabs.effects import NoRuleError
from spantables.slabs.loads import Load as SlabLoad
from spantables.slabs.loads import Loads, Shape
from spantables.sweep.calculation import calculate
from tests.support import ROOT, outcome_of
from tests.validation import test_worked_ribs as rib
from tests.validation.one_cell import EN, NBR, Cell, deck, deck_cell, same_capacity
from tests.validation.ribs import joist, joist_study
from tests.validation.worked_slab import RIBS, bar_area, in_ribs, slab

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
TOP = {"top_steel_mm2_m": 500, "ponded_weight": False}
MESH = {"mesh_mm2_m": 400, "point_load_size_mm": 100}


def check(name, load, **grid):
    return spantables.check(ROOT / f"tests/cases/spans/{name}.toml", load, grid=grid)


def by_label(answer):
    return {item["label"]: item for item in answer["checks"]}


def deck_checks(code, load, **grid):
    grid = {"depth_mm": 140, "span_m": 3.0, "fck_mpa": 30, "method": "m-k", **TOP} | grid
    study = spantables.load_study({"system": "deck", "code": code, "deck": deck(), "grid": grid})
    return by_label(calculate(study, {}, load))


def test_the_longer_of_two_simple_spans_governs():
    longer = check("longer-span-not-checked", 8)
    alone = check("longer-span-not-checked", 8, span_m=3.6, adjacent_span_ratio=1)
    assert not longer["passes"] and longer["largest_load_kn_m2"] == approx(4.67, abs=0.005)
    assert by_label(longer)["m-k"]["demand"] == approx(by_label(alone)["m-k"]["demand"], rel=1e-3)
    assert deck_cell(EN, span_m=2.0, adjacent_span_ratio=1.5).unshored("single") == approx(
        deck_cell(EN).unshored("single") / 1.5, abs=1
    )


def test_a_joist_s_longer_span_sets_its_load_camber_and_cross_ribs():
    both = joist(span_m=2.2, adjacent_span_ratio=2, camber_ratio=350)
    longer = joist(span_m=4.4, camber_ratio=350)
    for name in ("load_kn_m2", "camber_mm", "cross_ribs", "props"):
        assert both[name] == approx(longer[name]) and longer[name] > 0


def test_the_ratio_is_that_of_the_spans_as_measured():
    answer = check("ratio-after-support-width", 2)
    effective = {"span_m": 2.196, "adjacent_span_ratio": 4.596 / 2.196, "support_width_mm": 0}
    expected = check("ratio-after-support-width", 2, **effective)["largest_load_kn_m2"]
    assert not answer["passes"] and answer["largest_load_kn_m2"] == approx(expected) == approx(1.42, abs=0.01)


@pytest.mark.parametrize("code", [EN, NBR])
def test_a_sheet_on_clear_unequal_spans_is_cast_as_those_clear_spans(code):
    wide = {"support_width_mm": 200, "form_span": "clear", "span_m": 1.7, "adjacent_span_ratio": 1.5}
    measured, clear = (
        deck_cell(code, deck_spans=2, **grid)
        for grid in (wide, {"span_m": 1.5, "adjacent_span_ratio": 2.35 / 1.5})
    )
    assert measured["props"] == clear["props"] == 0
    for state in ("bending_shear", "deflection"):
        assert measured.utilisation(state) == approx(clear.utilisation(state), rel=2e-3)


def test_a_clear_span_without_a_width_takes_the_widest_support_that_counts():
    answer = check("clear-span-without-width", 1.5)
    expected = check("clear-span-without-width", 1.5, span_m=4.2 + 0.6 * 0.16, span_measure="centres")
    assert not answer["passes"]
    assert answer["largest_load_kn_m2"] == approx(expected["largest_load_kn_m2"]) == approx(1.26, abs=0.005)
    assert deck_cell(EN, span_measure="clear")["load_kn_m2"] == approx(
        deck_cell(EN, span_m=3.14)["load_kn_m2"]
    )


def test_the_force_that_holds_a_back_span_down():
    answer = check("cantilever-overturns", 3)
    force = 1.4 * (rib.G + 3) * 1.5**2 / (2 * 1.8) - rib.G * 1.8 / 2
    assert answer["details"]["hold_down_kn_m"] == approx(force, rel=1e-4)
    assert answer["reservations"] == ["support_lifts"]
    assert check("cantilever-overturns", 0.05)["reservations"] == []
    assert "support_lifts" in check("short-end-span-lifts", 3)["reservations"]


@pytest.mark.parametrize("seed", range(8))
def test_uplift_on_any_supports(seed):
    """The overhang of the reference beam is at its far end, so the spans are listed backwards."""
    random = Random(seed)
    spans, ratio = random.choice([1, 2, 3, 4]), round(random.uniform(0.3, 1.6), 2)
    ratio, overhang = (1, 1.6) if spans == 1 else (ratio, random.choice([0, 1.0, 1.6]))
    wall, q, g = random.choice([0, 3]), 9, slab(EN).permanent
    layout = {"slab_spans": spans, "adjacent_span_ratio": ratio, "cantilever_m": overhang}
    grid = {"depth_mm": 140, "span_m": 2.4, "fck_mpa": 30, "wall_across_kn_m": wall, **layout, **TOP}
    found = outcome_of({"code": EN, "deck": deck(), "grid": grid | {"method": "m-k"}}).slab.details_under(q)

    supports = [0, *accumulate([2.4 * (ratio if i % 2 else 1) for i in range(spans)][::-1])]
    ends = [*supports, supports[-1] + overhang][: spans + 1 + bool(overhang)]
    least = np.min(
        [
            Beam(
                supports, [Load(w * (b - a), a, b) for w, a, b in zip(loads, ends, ends[1:], strict=False)]
            ).reactions
            for loads in product((0.9 * g, 1.35 * g + 1.5 * q), repeat=len(ends) - 1)
        ],
        axis=0,
    )
    by_wall = np.min(
        [Beam(supports, [Load(1.35 * wall, x, x)]).reactions for x in np.linspace(0, ends[-1], 400)], axis=0
    )
    assert found["hold_down_kn_m"] == approx(max(-(least + by_wall).min(), 0), rel=1e-3, abs=1e-9)


def test_the_sketch_has_the_overhang_where_it_is_analysed():
    study = spantables.load_study(ROOT / "tests/cases/spans/sketch-cantilever-at-wrong-end.toml")
    layout = calculate(study, {name: values[0] for name, values in study.axes.items()}, 2)["layout"]
    assert layout["spans_m"] == approx([3.0, 1.2]) and layout["overhang_m"] == 1.3 and layout["continuous"]


def test_a_deck_s_cantilever_takes_the_factor_of_nbr_6118():
    answer = check("nbr-deck-cantilever-factor", 3)
    assert not answer["passes"] and answer["largest_load_kn_m2"] == approx(1.58, abs=0.005)
    for code, factor, gamma_g in ((NBR, 1.95 - 0.05 * 14, 1.4), (EN, 1, 1.35)):
        found, w = (
            deck_checks(code, 3, cantilever_m=1.0, wall_across_kn_m=2),
            gamma_g * slab(code).permanent + 4.5,
        )
        assert found["hogging_cantilever"]["demand"] == approx(factor * (w / 2 + 2 * gamma_g))
        assert found["vertical_shear_cantilever"]["demand"] == approx(factor * (w + 2 * gamma_g))


def test_a_short_overhang_changes_little():
    with_one, without = (check("short-overhang-empties-the-cell", 3, cantilever_m=a) for a in (0.2, 0))
    assert with_one["largest_load_kn_m2"] == approx(without["largest_load_kn_m2"], rel=0.01)


def test_a_long_overhang_has_its_shear_resisted_by_the_top_steel():
    found = deck_checks(EN, 5, cantilever_m=1.2)
    w = 1.35 * slab(EN).permanent + 7.5
    assert found["vertical_shear"]["demand"] == approx(w * (3 / 2 + 1.2**2 / 6))
    assert found["vertical_shear_end"]["resistance"] == approx(vertical_shear(slab(EN), 0) / 1000)


def test_a_point_load_on_a_cantilever_spreads_to_one_side():
    assert by_label(check("point-load-on-a-cantilever", 1.5))["hogging_cantilever"]["demand"] == approx(
        1.4 * (4.90 + 3 * 1.2 / 1.37), rel=2e-3
    )
    w, b_m = 1.35 * slab(EN).permanent + 3, 100 + 2 * 80
    found = deck_checks(EN, 2, cantilever_m=1.0, point_load_kn=4, **MESH)
    assert found["hogging_cantilever"]["demand"] == approx(w / 2 + 6 / (b_m / 1000 + 1))
    assert found["vertical_shear_cantilever"]["demand"] == approx(w + 6000 / (b_m + 116))
    # Without the mesh that the standard asks for, it acts on its own width.
    bare = deck_checks(EN, 2, cantilever_m=1.0, point_load_kn=4, point_load_size_mm=100)
    assert bare["hogging_cantilever"]["demand"] == approx(w / 2 + 6000 / b_m)


def test_one_wall_stands_in_one_place():
    assert check("one-wall-in-two-places", 2)["largest_load_kn_m2"] == approx(1.64, abs=0.005)


def test_a_wall_at_the_tip_of_a_long_overhang_loads_the_spans():
    """With spans of 1 m beside an overhang of 2 m, the tip is its worst place for every effect."""
    layout = {"span_m": 1.0, "cantilever_m": 2.0, "slab_spans": 2, "depth_mm": 200}
    bare, walled = (deck_checks(EN, 0, wall_across_kn_m=wall, **layout) for wall in (0, 2))
    beam = Beam([0, 1, 2], [Load(1.35 * 2, 4, 4)])
    for label, effect in (("bending", beam.moment(1)), ("m-k", -beam.shear(1.5))):
        assert walled[label]["demand"] - bare[label]["demand"] == approx(effect, rel=1e-6)


def test_a_wall_along_the_overhang_adds_to_the_shear_for_bond():
    bare, walled = (deck_checks(EN, 2, cantilever_m=1.0, wall_along_kn_m=w, **MESH) for w in (0, 2))
    spread, on_overhang = 1.35 * 2000 / (260 + 1500), 1.35 * 2000 / 260
    least = spread * 3 / 2 + on_overhang / (2 * 3)
    assert least <= walled["m-k"]["demand"] - bare["m-k"]["demand"] <= 1.08 * least


def test_a_wall_in_the_second_span_lowers_a_short_tip():
    layout = {"span_m": 3.0, "cantilever_m": 0.1, "slab_spans": 2}
    effects = outcome_of(joist_study(wall_across_kn_m=2, **layout)).slab.effects
    tips = (Beam([0, 1, 2], [Load(1, x, x)]).deflection(2 + 1 / 30) for x in np.linspace(0, 2 + 1 / 30, 300))
    assert effects.elastic.coefficients("tip_deflection").point == approx(max(tips), rel=1e-3)


def test_a_wall_at_the_tip_of_a_rib():
    answer = by_label(spantables.check(joist_study(span_m=3.0, cantilever_m=0.8, wall_across_kn_m=2), 1.5))
    w, wall, factor = 1.4 * (rib.G + 1.5) * rib.S, 1.4 * 2 * rib.S, 1.95 - 0.05 * 16
    assert answer["root_hogging"]["demand"] == approx(factor * (w * 0.8**2 / 2 + wall * 0.8), rel=1e-4)
    assert answer["root_shear"]["demand"] == approx(factor * (w * 0.8 + wall), rel=1e-4)


def test_top_steel_resists_shear_over_a_support():
    answer = check("declared-shear-at-inner-support", 10)
    ratio = 750 / (120 / 270 * 1000 * 126)
    expected = 0.24 * (100 * ratio * 25) ** (1 / 3) * 120 / 270 * 126
    assert answer["passes"] and by_label(answer)["vertical_shear"]["resistance"] == approx(expected)


@pytest.mark.parametrize(("grade", "share"), [("CA-25", 0.5), ("CA-50", 1.0)])
def test_plain_bars_halve_the_cracking_moment_of_a_slab_on_formwork(grade, share):
    bars = {"formwork_only": True, "bar_count": 1, "bar_diameter_mm": 12.5, "bar_grade": grade}
    cell = deck_cell(NBR, span_m=3.6, deflection_ratio=0, ponded_weight=False, **bars)
    E, g = concrete_modulus(slab(NBR)), slab(NBR).permanent
    I_c, y_t = in_ribs(140, 2) - in_ribs(140, 1) ** 2 / in_ribs(140), in_ribs(140, 1) / in_ribs(140)
    I_2 = cracked(1000, 80, 520, [(200_000 / E * RIBS * bar_area(1, 12.5), 110, 0)])[1]
    M_r = share * 1.2 * 0.3 * 30 ** (2 / 3) * I_c / y_t

    def sag(q):
        inertia = branson((g + q) * 3600**2 / 8, M_r, I_c, I_2)
        return 2.32 * 5 * (g + 0.3 * q) * 3600**4 / (384 * E * inertia)

    same_capacity(cell.load("deflection"), brentq(lambda q: sag(q) - 3600 / 250, -1, 50))


def test_a_continuous_slab_on_formwork_creeps():
    bars = {"formwork_only": True, "bar_count": 1, "bar_diameter_mm": 12.5, "deflection_ratio": 0}
    found = [
        deck_checks(EN, 2, slab_spans=2, creep_coefficient=creep, **bars)["long_term_deflection"]["demand"]
        for creep in (1, 3)
    ]
    assert found[1] / found[0] == approx((1 + 3) / (1 + 1))


def first_frequency(supports, end, weight, EI, extra=(0, 0)):
    """Of lumped masses, with a weight of `extra[0]` N at `extra[1]`."""
    places = np.append((np.arange(40) + 0.5) * end / 40, extra[1])
    flexibility = np.array([[Beam(supports, [Load(1, a, a)]).deflection(x) for x in places] for a in places])
    weights = np.append(np.full(40, weight * end / 40), extra[0])
    return sqrt(EI / np.linalg.eigvals(flexibility * weights / 9810).real.max()) / (2 * pi)


@pytest.mark.parametrize("wall", [0, 3])
def test_an_overhang_lowers_the_frequency(wall):
    found = deck_checks(EN, 2, cantilever_m=1.2, min_frequency_hz=4, wall_across_kn_m=wall)["vibration"]
    E, steel = concrete_modulus(slab(EN)), 200_000 / concrete_modulus(slab(EN)) * 500
    x = brentq(lambda x: x * in_ribs(x) - in_ribs(x, 1) - steel * (116 - x), 0, 116)
    I_2 = in_ribs(x, 2) - 2 * x * in_ribs(x, 1) + x**2 * in_ribs(x) + steel * (116 - x) ** 2
    at_root = E * (in_ribs(140, 2) - in_ribs(140, 1) ** 2 / in_ribs(140) + I_2) / 2
    weight = slab(EN).permanent + 0.3 * 2
    softest, stiffest = (
        first_frequency([0, 3000], 4200, weight, EI, (1000 * wall, 4200))
        for EI in (at_root, stiffness(slab(EN), E))
    )
    assert 0.9 * softest <= found["resistance"] <= stiffest


def test_a_wall_along_the_ribs_is_part_of_the_vibrating_mass():
    found = deck_checks(EN, 2, min_frequency_hz=4, wall_along_kn_m=3, **MESH)["vibration"]["resistance"]
    weight = slab(EN).permanent + 0.3 * 2 + 3000 / (260 + 1500)
    EI = stiffness(slab(EN), concrete_modulus(slab(EN)))
    assert found == approx(first_frequency([0, 3000], 3000, weight, EI), rel=1e-3)


def rib_frequency(load, span):
    """By the static sag, in mm: f = 17.75 / √δ."""
    return 17.753 / sqrt(rib.simple_sag(load, span))


@pytest.mark.parametrize(
    ("code", "grid", "psi_2", "least"),
    [
        ("nbr6118-2023", {"occupancy": "office"}, 0.4, 4.8),
        ("nbr6118-2014", {"min_frequency_hz": 8.4}, 0.3, 8.4),
        ("nbr6118-2023", {"occupancy": "office", "min_frequency_hz": 4}, 0.4, 4),
        ("nbr6118-2026", {}, 0.3, 3),
        ("nbr6118-2026", {"min_frequency_hz": 2}, 0.3, 3),
    ],
)
def test_the_frequency_of_a_rib(code, grid, psi_2, least):
    cell = Cell(joist_study(span_m=3.6, **grid) | {"code": code})
    expected = brentq(lambda q: rib_frequency(rib.G + psi_2 * q, 3600) - least, -5, 200)
    assert cell.load("vibration") == approx(expected, rel=2e-3)


def test_a_use_among_several_switches_the_rib_s_vibration_on():
    result = spantables.evaluate(joist_study(occupancy=["office", "residential"]))
    assert np.isfinite(result.load_vibration_kn_m2.values.ravel()).tolist() == [True, False]
    assert "vibration" in spantables.check(joist_study(), 1)["not_checked"]
    assert "vibration" not in spantables.check(joist_study(occupancy="office"), 1)["not_checked"]


def test_a_rib_s_overhang_lowers_its_frequency():
    found = by_label(spantables.check(joist_study(span_m=3.0, cantilever_m=1.2, min_frequency_hz=4), 1))
    uncracked = first_frequency([0, 3000], 4200, (rib.G + 0.3) * rib.S, rib.E * rib.I_C)
    assert (
        0.6 * uncracked < found["root_vibration"]["resistance"] < uncracked < rib_frequency(rib.G + 0.3, 3000)
    )


def test_the_edition_of_2026_says_what_a_cantilever_needs_besides():
    study = joist_study(cantilever_m=0.8)
    for code, listed in (("nbr6118-2026", True), ("nbr6118-2023", False)):
        assert (
            "cantilever_bottom_steel" in spantables.check(study | {"code": code}, 1)["not_checked"]
        ) == listed


def test_a_load_without_a_rule_is_an_error():
    joists = outcome_of(joist_study()).slab
    wall = Loads((*joists.loads.items, SlabLoad("wall", Shape.LINE_ACROSS, 1.0)))
    with pytest.raises(NoRuleError):
        joists.effects.of("holding_down", wall.under(joists.ultimate), support=0)
    with pytest.raises(NoRuleError):
        joists.effects.of("torsion", joists.factored(1.0))
