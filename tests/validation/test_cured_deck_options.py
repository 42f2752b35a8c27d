"""The rarer options of a cured slab on a deck, each worked out from its clause."""

from itertools import pairwise
from math import atan2, degrees, dist, floor, inf, nan, pi, sin, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from benchmarks.scalar.beam import Beam, Load
from benchmarks.scalar.concrete import crack_width
from benchmarks.scalar.deck import Plastic, concrete_modulus, partial_connection, stiffness
from benchmarks.scalar.sections import cracked
from spantables.slabs.deck.unfactored import resistance_over_demand
from tests.validation import test_worked_fire as fire
from tests.validation.deck_grid import QUIET, SDI, Grid, outlined, without
from tests.validation.one_cell import EN, NBR, deck
from tests.validation.test_deck_marks import DOVETAIL
from tests.validation.worked_slab import RIBS, bar_area, cracked_support, full_moment, in_ribs, slab

pytestmark = QUIET
L, G, F_SD, PSI = 3000, slab(EN).permanent, 500 / 1.15, 6.894757e-3
TOP, MESH = {"top_steel_mm2_m": 500}, {"mesh_mm2_m": 1500}
UNLIMITED = {"deflection_ratio": 0, "total_deflection_ratio": 0}
E_C = concrete_modulus(slab(EN))


def plastic_sections(fck, force, height):
    """With the bars counted first, and with the sheet. The block stops where the bars no longer yield."""
    deepest = min(80, 0.8 * 3.5 / (3.5 + F_SD / 200) * (140 - height))
    room = 850 * fck / 1.5 * deepest
    for bars in (min(force, room), min(force, max(room - 416e3, 0))):
        section = Plastic(slab(EN, fck=fck), bars, 140 - height)
        if bars:
            section.n_cf = min(416e3, room - bars)
        yield section


def test_more_steel_than_the_concrete_can_balance():
    bars = {"bar_count": [0, 1, 2], "bar_diameter_mm": [12, 25], "bar_height_mm": [25, 55, 80]}
    grid = Grid(EN, fck_mpa=[20, 30], formwork_only=[False, True], **bars)

    def moment(fck_mpa, bar_count, bar_diameter_mm, bar_height_mm, formwork_only):
        both = list(
            plastic_sections(fck_mpa, RIBS * bar_area(bar_count, bar_diameter_mm) * F_SD, bar_height_mm)
        )
        if formwork_only == "yes":
            return both[0].bar_force * (140 - bar_height_mm - both[0].bar_force / both[0].block / 2)
        return max(section.moment(inf) for section in both)

    def not_all(fck_mpa, bar_count, bar_diameter_mm, bar_height_mm, formwork_only):
        force = RIBS * bar_area(bar_count, bar_diameter_mm) * F_SD
        bars_first, sheet_first = plastic_sections(fck_mpa, force, bar_height_mm)
        return (bars_first if formwork_only == "yes" else sheet_first).bar_force < force

    grid.agrees(grid.slab.M_Rd, moment)
    grid.marks("steel_not_all_counted", not_all)
    light = Grid(EN, fck_mpa=15, depth_mm=101, bar_count=[0, 1])
    light.marks("steel_not_all_counted", lambda bar_count: bar_count > 0)


def test_heavy_bars_in_partial_connection():
    grid = Grid(
        EN, method="psc", fck_mpa=20, bar_count=1, bar_diameter_mm=16, bar_height_mm=[45, 80], span_m=[2, 7]
    )

    def load(span_m, bar_height_mm):
        sections = plastic_sections(20, RIBS * bar_area(1, 16) * F_SD, bar_height_mm)
        return (max(partial_connection(each, 1000 * span_m, 0.16, 0) for each in sections) - 1.35 * G) / 1.5

    grid.agrees(grid.outcome.limit_loads["shear_bond"], load, rel=1e-5)


@pytest.mark.parametrize(("method", "tau", "friction"), [("psc", 0.2, 0), ("psc-friction", 0.16, 0.5)])
def test_partial_connection_is_reported_at_its_critical_section(method, tau, friction):
    grid, section = Grid(EN, method=method, span_m=[1.5, 3, 9], wall_across_kn_m=0), Plastic(slab(EN))
    walled, w = Grid(EN, method=method, span_m=[1.5, 3, 9], wall_across_kn_m=4), 1.35 * G + 3

    def utilisation(span_m, wall_across_kn_m):
        span = 1000 * span_m
        return max(
            (w / 2 + 1350 * wall_across_kn_m / span)
            * x
            * (span - x)
            / section.moment(800 * tau * x + friction * w * span / 2)
            for x in np.linspace(1, span / 2, 1500)
        )

    for each in (grid, walled):
        each.agrees(each.checks("shear_bond")[method].utilisation, utilisation, rel=5e-4)


def test_a_sheet_with_no_moment_of_its_own_fails_at_the_support():
    grid = Grid(EN, without("modulus_mm3_m", "hogging_modulus_mm3_m", "plastic_modulus_mm3_m"), method="psc")
    criterion, check = grid.criteria("shear_bond")["psc"]
    assert (check.demand, check.resistance) == approx(((1.35 * G + 3) * L / 2, 160 * (140 - 25)))
    assert criterion.largest_load == approx((2 * 160 * 115 / L - 1.35 * G) / 1.5, rel=1e-3)


def test_a_wall_that_a_slab_cannot_carry_gives_a_negative_load_in_m_k():
    """With k at zero the check is one of the moment, which is largest with the wall at midspan."""
    grid = Grid(EN, deck(k_mpa=0), wall_across_kn_m=[0, 5, 13, 15])
    most = 111 * 150 * 1300 / 1.25
    grid.agrees(
        grid.outcome.limit_loads["shear_bond"],
        lambda wall_across_kn_m: ((most - 1350 * wall_across_kn_m * L / 4) * 8 / L**2 - 1.35 * G) / 1.5,
        rel=1e-5,
    )


def rib_shear(area, d):
    """EN 1992-1-1, 6.2.2, for that steel in each rib of 130 mm, in one metre."""
    k = min(1 + sqrt(200 / d), 2)
    stress = 0.12 * k * (100 * min(area / (130 * d), 0.02) * 30) ** (1 / 3)
    return max(stress, 0.035 * k**1.5 * sqrt(30)) * 130 * d * RIBS


def test_the_tension_steel_of_vertical_shear():
    bars = {"bar_count": [0, 1], "bar_diameter_mm": [4, 8], "bar_height_mm": [20, 55]}
    grid = Grid(EN, deck(effective_area_mm2_m=800), shear_model=["standard", "anchored", "webs"], **bars)

    def resistance(shear_model, bar_count, bar_diameter_mm, bar_height_mm):
        area, d = bar_area(bar_count, bar_diameter_mm), 140 - bar_height_mm
        if shear_model == "anchored":
            return rib_shear(200 + area, (200 * 111 + area * d) / (200 + area))
        return max(rib_shear(0, 111), rib_shear(area, d) if area else 0) + 50e3 * (shear_model == "webs")

    grid.agrees(1000 * grid.slab.details()["shear_resistance_kn_m"], resistance)


def test_shear_over_a_support_and_at_the_end():
    top = {"top_steel_mm2_m": [100, 900], "top_cover_mm": [20, 50]}
    grid = Grid(EN, slab_spans=[1, 2], shear_model=["standard", "anchored"], **top)
    found = grid.criteria("vertical_shear")

    def at_end(shear_model):
        return rib_shear(325 * (shear_model == "anchored"), 111)

    def over_support(top_steel_mm2_m, top_cover_mm, shear_model, slab_spans):
        d = 136 - top_cover_mm
        least = rib_shear(0, min(d, 111)) * (shear_model == "standard")
        return max(rib_shear(top_steel_mm2_m / RIBS, d), least) if slab_spans > 1 else at_end(shear_model)

    grid.agrees(found["vertical_shear"][1].resistance, over_support)
    grid.agrees(found["vertical_shear_end"][0].active, lambda: grid.each(at_end) < grid.each(over_support))


def test_behind_a_short_overhang_the_top_steel_takes_only_the_shear_that_keeps_it_in_tension():
    grid, w = Grid(EN, cantilever_m=[0, 0.2, 1.0], **TOP), 1.35 * G + 3

    def shear(cantilever_m):
        root = w * (1000 * cantilever_m) ** 2 / 2
        return min(w * L / 2 + root / L, root / 116 or inf)

    grid.agrees(grid.checks("vertical_shear")["vertical_shear"].demand, shear, rel=1e-4)


def test_shear_to_nbr():
    """The cap of NBR 8800, Q.3.1.3, and NBR 6118, 19.4.1, where the deck is only formwork."""
    assert Grid(NBR, shear_kn_m=110).slab.details()["shear_resistance_kn_m"] == approx(
        0.285 * sqrt(30) * 130 * 140 * RIBS / 1000
    )
    grid = Grid(NBR, formwork_only=True, bar_count=1, slab_spans=2, **TOP)
    for label, area, d in (("vertical_shear", 125, 116), ("vertical_shear_end", 25 * pi, 110)):
        stress = 0.25 * 0.21 * 30 ** (2 / 3) / 1.4 * (1.6 - d / 1000) * (1.2 + 40 * area / (130 * d))
        assert grid.checks("vertical_shear")[label].resistance == approx(stress * 130 * d * RIBS)


@pytest.mark.parametrize("grade", ["B500A", "B500B"])
def test_european_bars_crack_as_ribbed_ones_to_nbr(grade):
    stress = (G + 0.4 * 2) * L**2 / 8 / (500 * cracked_support(500, 116)[1])
    width = crack_width(stress, 8, 2.25, 0.3 * 30 ** (2 / 3), 500 / 84_000)
    found = Grid(NBR, slab_spans=2, bar_grade=grade, **TOP).checks("crack_width")["crack_width"]
    assert found.demand == approx(width, rel=1e-4)


def over_the_support(modulus, steel=500):
    """The cracked and the plain concrete's EI."""
    area = 200_000 / modulus * steel
    x = brentq(lambda x: x * in_ribs(x) - in_ribs(x, 1) - area * (116 - x), 0, 116)
    I_2 = in_ribs(x, 2) - 2 * x * in_ribs(x, 1) + x**2 * in_ribs(x) + area * (116 - x) ** 2
    return modulus * I_2, modulus * (in_ribs(140, 2) - in_ribs(140, 1) ** 2 / in_ribs(140))


def test_the_tip_of_a_composite_cantilever():
    """The softer section lowers it, and the stiffer one lifts it under the span's own weight alone."""
    loads = {"finishes_kn_m2": 1, "point_load_kn": 3, "wall_along_kn_m": 0.5, **MESH}
    found = Grid(EN, cantilever_m=1.2, **loads, **TOP).checks("deflection")
    softest, stiffest = np.mean(over_the_support(E_C / 2)), stiffness(slab(EN), E_C / 2)
    uniform, point = 1200**4 / 8 + 1200**3 * L / 6, 3e6 / (210 + 800) * 1200**2 * (1200 + L) / 3
    imposed, total = (found[f"{name}_deflection_cantilever"] for name in ("imposed", "total"))
    assert imposed.demand == approx((2 * uniform + point) / softest, rel=1e-4)
    lowered = (G + 1 + 2 + 500 / 260) * uniform + point
    assert total.demand == approx(lowered / softest - G * 1200 * L**3 / 24 / stiffest, rel=1e-4)
    assert (imposed.resistance, total.resistance) == approx((2400 / 350, 2400 / 250))


def test_a_slab_on_formwork_that_hogs_is_as_stiff_as_its_softer_cracked_section():
    options = {
        "formwork_only": True,
        "bar_count": 1,
        "top_steel_mm2_m": [200, 1200],
        "total_deflection_ratio": [0, 400],
    }

    def rigidity(top_steel_mm2_m):
        sagging = E_C * cracked(1000, 80, 520, [(200_000 / E_C * RIBS * 25 * pi, 110, 0)])[1]
        return min(sagging, over_the_support(E_C, top_steel_mm2_m)[0])

    one_of_two = max(map(Beam([0, L, 2 * L], [Load(L, 0, L)]).deflection, np.linspace(0, L, 301)))
    both = max(map(Beam([0, L, 2 * L], [Load(2 * L, 0, 2 * L)]).deflection, np.linspace(0, L, 301)))
    tip = 1200**4 / 8 + 1200**3 * L / 6
    for layout, place, span, dead, live in (
        ({"slab_spans": 2}, "", L, both, one_of_two),
        ({"cantilever_m": 1.2}, "_cantilever", 2400, tip, tip),
    ):
        grid = Grid(EN, **options, **layout)
        found = grid.criteria("deflection")
        (criterion, imposed), (_, lasting) = (
            found[f"{name}_deflection{place}"] for name in ("imposed", "long_term")
        )
        grid.agrees(2 * live / imposed.demand, rigidity, rel=1e-4)
        grid.agrees(criterion.largest_load * live / (span / 350), rigidity, rel=1e-4)
        grid.agrees(3.5 * (G * dead + 0.6 * live) / lasting.demand, rigidity, rel=1e-4)
        grid.agrees(
            lasting.resistance / span, lambda total_deflection_ratio: 1 / (total_deflection_ratio or 250)
        )


def test_each_limit_on_deflection_acts_only_where_it_is_on():
    limits = {"deflection_ratio": [0, 350], "deflection_mm": [0, 1], "formwork_only": [False, True]}
    grid = Grid(NBR, bar_count=1, cantilever_m=[0, 0.8], **limits, **TOP)
    rule = next(rule for rule in grid.outcome.rules if rule.limit_state == "deflection")
    counts = {}
    for criterion in grid.outcome.criteria(rule):
        label = criterion.check(np.float64(1)).label
        counts[label] = counts.get(label, 0) + criterion.active.astype(int)
    grid.agrees(
        counts["imposed_deflection"],
        lambda deflection_ratio, deflection_mm: deflection_ratio + deflection_mm > 0,
    )
    grid.agrees(
        counts["imposed_deflection_cantilever"],
        lambda deflection_ratio, deflection_mm, cantilever_m: (
            cantilever_m * (deflection_ratio + deflection_mm) > 0
        ),
    )
    grid.agrees(counts["long_term_deflection"], lambda formwork_only: formwork_only == "yes")
    assert "total_deflection" not in counts


def test_the_soffit_keeps_the_sag_of_the_sheet():
    """Without props the sheet carries the slab for good. With one, the cured slab takes it over."""
    grid = Grid(EN, span_m=[2.4, 4.0], casting_sag_in_total=[False, True], finishes_kn_m2=1)
    EI, wet = stiffness(slab(EN), E_C / 2), 11 * 9.81e-3 + 0.026 * 111.2

    def sag(span_m, casting_sag_in_total):
        per_load = 5 * (1000 * span_m) ** 4 / 384
        if casting_sag_in_total == "no":
            return (G + 3) * per_load / EI
        if span_m < 3:
            return per_load * (wet / (210_000 * 8e5) + 3 / EI)
        beam = Beam(
            [0, 2000, 4000], [Load(11 * 9.81e-3 * 4000, 0, 4000), Load(0.026 * 111.2 * 2000, 0, 2000)]
        )
        return (
            max(map(beam.deflection, np.linspace(0, 2000, 101))) / (210_000 * 8e5) + (G + 3) * per_load / EI
        )

    grid.agrees(grid.checks("deflection")["total_deflection"].demand, sag, rel=2e-4)
    for whole, shown in ((False, True), (True, False)):
        criterion, check = Grid(EN, span_m=2.4, casting_sag_in_total=whole, finishes_kn_m2=1).criteria(
            "deflection"
        )["soffit_sag"]
        assert (bool(criterion.active), check.demand) == (shown, approx(sag(2.4, "yes"), rel=2e-4))
    unknown = Grid(EN, without("inertia_mm4_m"), slab_inertia_mm4_m=1e7, casting_sag_in_total=True)
    assert unknown.checks("deflection")["total_deflection"].demand == approx(
        (G + 2) * 5 * L**4 / 384 / (210_000 * 1e7 / 2)
    )


def test_an_overhang_vibrates_on_the_section_over_its_support():
    """By Dunkerley's sum. That section never counts as stiffer than the span."""
    grid = Grid(EN, cantilever_m=[0, 1.2], min_frequency_hz=4, slab_inertia_mm4_m=[3e6, 2e7], **TOP)

    def frequency(cantilever_m, slab_inertia_mm4_m):
        EI, a, w = 210_000 * slab_inertia_mm4_m, 1000 * cantilever_m, G + 0.6
        overhang = (a**4 / 12 + a**3 * L / 9) / min(EI, np.mean(over_the_support(E_C)))
        return 1 / (2 * pi * sqrt(w / 9810 * (L**4 / (pi**4 * EI) + overhang)))

    grid.agrees(grid.checks("vibration")["vibration"].resistance, frequency, rel=1e-6)


def under_a_unit_load(supports, effect):
    return max(effect(Beam(supports, [Load(1, x, x)])) for x in np.linspace(1e-3, supports[-1] - 1e-3, 241))


@pytest.mark.parametrize(("spans", "ratio"), [(2, 1), (4, 1), (2, 0.6), (2, 2)])
def test_a_point_load_and_a_wall_on_continuous_spans(spans, ratio):
    """A point load's moment over a support is a share of that under it in a simple span."""
    supports = list(np.cumsum([0, *(L * (ratio if i % 2 else 1) for i in range(spans))]))
    short, long = sorted((L, L * ratio))
    peak = under_a_unit_load(supports, lambda beam: -beam.moment(L))
    shear = max(
        under_a_unit_load(supports, lambda beam: max(abs(beam.shear(L + side)) for side in (-1e-6, 1e-6))), 1
    )
    grid = Grid(
        EN,
        slab_spans=spans,
        adjacent_span_ratio=ratio,
        point_load_kn=[0, 2],
        wall_across_kn_m=[0, 2],
        **TOP,
        **MESH,
    )

    def added(state, label):
        demand = grid.checks(state)[label].demand
        return demand - np.min(demand)

    Q_m, Q_v = 3e6 / (210 + (2 if spans == 2 else 1.33) * long / 4), 3e6 / (210 + 111 * (1 - 111 / short))
    share = max(8 / 15, sqrt(27) * peak / L) if ratio == 1 else 4 / (4 + 3 * short / long)
    for state, label, of_point, of_wall in (
        ("hogging", "hogging", share * Q_m * long / 4, 2700 * peak),
        ("bending", "bending", Q_m * long / 4, 2700 * long / 4),
        ("vertical_shear", "vertical_shear", Q_v * shear, 2700 * shear),
        (
            "deflection",
            "total_deflection",
            *(F * long**3 / 48 / stiffness(slab(EN), E_C / 2) for F in (Q_m / 1.5, 2000)),
        ),
    ):
        expected = grid.each(lambda point_load_kn: point_load_kn / 2) * of_point
        expected = expected + grid.each(lambda wall_across_kn_m: wall_across_kn_m / 2) * of_wall
        assert added(state, label) == approx(expected, rel=1e-3)


@pytest.mark.parametrize("ratio", [1, 1.5])
def test_the_moment_over_a_support_adds_to_the_shear_for_bond(ratio):
    supports, long, w = [0, L, L + ratio * L], ratio * L, 1.35 * G
    span, whole = 0.9 * long, Beam(supports, [Load(w * supports[2], 0, supports[2])])
    peak = under_a_unit_load(supports, lambda beam: -beam.moment(L))

    def utilisation(x):
        at = max(x, span / 2 - 6750 * x / (w * span))
        shear_span = (w * at / 2 + 6750 * x / span) * (span - at) / (w * span / 2 + 6750 * (1 - x / span))
        shear = whole.shear(L + 1e-6) + 6750 * (1 - x / long + peak / long)
        return shear / (111 * (150 * 1300 / shear_span + 80) / 1.25)

    grid = Grid(EN, slab_spans=2, adjacent_span_ratio=ratio, wall_across_kn_m=5, **TOP)
    worst = max(map(utilisation, np.linspace(111, span / 2, 300)))
    assert grid.checks("shear_bond", 0)["m-k"].utilisation == approx(worst, rel=1e-3)


def test_a_point_load_that_acts_alone_passes_or_fails_without_the_uniform_load():
    per_kn = 1.5e6 / (210 + L / 2) * L / 4
    most = (full_moment(slab(EN)) - 1.35 * G * L**2 / 8) / per_kn
    others = {**UNLIMITED, "slab_shear_kn_m": 700, "mesh_mm2_m": 3000}
    product = deck(m_mpa=600, k_mpa=1.5)
    grid = Grid(
        EN, product, point_load_kn=[0.999 * most, 1.001 * most], point_load_alone=[False, True], **others
    )
    grid.marks(
        "point_load",
        lambda point_load_kn, point_load_alone: point_load_kn > most and point_load_alone == "yes",
        of_loads=True,
    )
    demand = grid.checks("point_load", 5)["bending_point_load"].demand
    grid.agrees(demand, lambda point_load_kn: 1.35 * G * L**2 / 8 + per_kn * point_load_kn)
    assert "soffit_sag_point_load" not in Grid(EN, point_load_kn=2, point_load_alone=True).checks(
        "point_load"
    )


def test_permanent_load_alone_is_a_case_of_lrfd_only():
    grid = Grid(SDI, design_method=["asd", "lrfd"], concrete_density_kg_m3=2400)
    criterion, check = grid.criteria("permanent_load", 5)["bending_permanent_load"]
    assert np.ravel(criterion.active).tolist() == [False, True]
    assert np.ravel(check.demand)[1] == approx(1.4 * (11 * 9.81e-3 + 2400 * 9.80665e-6 * 111.2) * L**2 / 8)
    assert Grid(SDI).checks("permanent_load") == Grid(EN).checks("permanent_load") == {}


def test_simple_spans_carry_more_only_with_their_crack_mesh():
    """It is 0.2 % of the topping, and 0.4 % where the slab was propped (EN 1994-1-1, 9.8.1)."""
    steel = [159.5, 160, 319.5, 320, *range(350, 900, 25)]
    layout = {"span_m": [2.6, 3.6, 6.7, 8.2], "slab_spans": [1, 2], "top_steel_mm2_m": steel}
    grid = Grid(EN, crack_limit_mm=0.5, **layout, **UNLIMITED)
    own = np.maximum(grid.outcome.least_load, 0)

    def as_simple_spans(span_m, top_steel_mm2_m, slab_spans):
        span = 1000 * span_m
        shear = min(111 * (150 * 1300 / (span / 4) + 80) / 1.25, rib_shear(0, 111))
        allowed = slab_spans > 1 and top_steel_mm2_m >= (320 if span_m > 3 else 160)
        return (2 * shear / span - 1.35 * G) / 1.5 if allowed else nan

    simple = grid.each(as_simple_spans)
    grid.agrees(
        grid.outcome.cell_details["simple_span_load_kn_m2"],
        lambda: np.where(simple > own + 0.01, simple, nan),
    )
    grid.marks("simple_spans_carry_more", lambda: simple > own + 0.01, of_loads=True)


def test_the_moment_of_sdi_takes_k_only_where_it_is_prequalified():
    whole = Grid(SDI, deck(embossment_factor=1.0), method="prequalified").slab.M_Rd
    grid = Grid(SDI, deck(embossment_factor=0.8), method=["prequalified", "m-k"])
    grid.agrees(grid.slab.M_Rd / whole, lambda method: 0.8 if method == "prequalified" else 1)
    grid.agrees(1e6 * grid.slab.details()["moment_resistance_knm_m"] / whole, lambda: 0.8)
    assert 1e6 * Grid(SDI).slab.details()["moment_resistance_knm_m"] == approx(whole)
    assert np.isnan(Grid(SDI, method="prequalified").slab.details()["moment_resistance_knm_m"])


def test_the_resistance_without_its_factor():
    w, bond = 11 * 9.81e-3 + 2400 * 9.80665e-6 * 111.2 + 2, 111 * (150 * 1300 / 750 + 80)
    american = Grid(SDI, deck(embossment_factor=1.0), concrete_density_kg_m3=2400).slab
    assert resistance_over_demand(american, "m-k", 2.0) == approx(bond / (w * L / 2))
    assert resistance_over_demand(american, "prequalified", 2.0) == approx(
        1.75 * american.M_Rd / (w * L**2 / 8)
    )
    most = partial_connection(Plastic(slab(EN)), L, 0.16, 0)
    assert resistance_over_demand(Grid(EN).slab, "psc", 2.0) == approx(most / (1.35 * G + 3), rel=1e-5)


def test_the_mesh_limits_the_width_of_a_point_load_to_sdi():
    """Its wire of 65 ksi lies 0.75 in deep, and ASD halves its moment (2.4.B.11)."""
    demand = np.ravel(Grid(SDI, point_load_kn=[0, 10], mesh_mm2_m=100).checks("bending")["bending"].demand)
    width = 0.1 * 65_000 * PSI * 0.9 * 19.05 / 2 * 15 * (L / 2 + 50) / 10_000
    assert np.diff(demand) == approx(1e7 / width * L / 4)


def test_punching_where_the_deck_is_only_formwork():
    bars = {"bar_count": 2, "bar_diameter_mm": 12, "bar_height_mm": [22, 45]}
    grid = Grid(EN, formwork_only=[False, True], point_load_kn=5, mesh_mm2_m=800, **bars)

    def resistance(formwork_only, bar_height_mm):
        area, d = (
            (RIBS * bar_area(2, 12), min(111, 140 - bar_height_mm)) if formwork_only == "yes" else (1300, 111)
        )
        stress = 0.24 * (100 * sqrt(area / 111_000 * 800 / 80_000) * 30) ** (1 / 3)
        return stress * (2 * pi * 80 + 4 * 50 + 4 * (d - 80)) * 80

    grid.agrees(grid.checks("punching")["punching"].resistance, resistance)


def hot_steel(minutes, count, diameter, height, *, with_sheet):
    """The forces of the sheet's parts and of the bars, with their depths; and the bars' stress."""
    (web, massivity, view), (*parts, bar) = fire.rib("trapezoidal"), fire.TEMPERATURES[2400, max(minutes, 60)]
    forces = [
        (
            with_sheet
            * 416e3
            * length
            / (210 + 2 * web)
            * fire.kept(np.dot(row, (1, 0.01, massivity, view, view**2))),
            d,
        )
        for row, length, d in zip(parts, (110, 2 * web, 100), (140, 110, 80), strict=True)
    ]
    room = 110 + 40 * min(height / 60, 1) - max(count - 1, 0) * (diameter + max(diameter, 20))
    z = 1 / (2 / sqrt(room / 2 * sin(atan2(60, 20))) + 1 / sqrt(height))
    stress = 500 * fire.kept(np.dot(bar, (1, height / 60, z, massivity, degrees(atan2(60, 20)), 0.01)))
    return [*forces, (RIBS * bar_area(count, diameter) * stress, 140 - height)], stress


def hot_moment(forces, fck):
    force = sum(force for force, _ in forces)
    x = min(force / (850 * fck), 80)
    return 850 * fck * x * (sum(force * d for force, d in forces) / force - x / 2)


def test_rows_of_bars_in_fire():
    """A slab on formwork takes the temperatures of 60 minutes for 30."""
    bars = {"bar_count": [1, 2], "bar_diameter_mm": [10, 32], "bar_height_mm": [35, 70]}
    grid = Grid(EN, fire_minutes=[0, 30, 60], formwork_only=[False, True], fck_mpa=20, **bars)

    def load(fire_minutes, formwork_only, bar_count, bar_diameter_mm, bar_height_mm):
        if fire_minutes <= 30 * (composite := formwork_only == "no"):
            return inf
        forces, _ = hot_steel(fire_minutes, bar_count, bar_diameter_mm, bar_height_mm, with_sheet=composite)
        return (8 * hot_moment(forces, 20) / L**2 - G) / 0.5

    grid.agrees(grid.outcome.limit_loads["fire"], load)


def test_the_bar_that_fire_needs():
    """There is none where it would not fit in the rib, or where the slab carries nothing when cold."""
    bars = {"bar_count": [0, 2], "bar_diameter_mm": 6, "bar_height_mm": [14, 17, 35]}
    grid = Grid(
        EN,
        fire_minutes=[0, 30, 60, 120],
        span_m=[1.5, 4, 8],
        psi_fire=[0.1, 0.9],
        screed_mm=20,
        **bars,
        **UNLIMITED,
    )

    def area(fire_minutes, span_m, psi_fire, bar_count, bar_height_mm):
        span = 1000 * span_m
        by_bond = (2 * 111 * (150 * 1300 / (span / 4) + 80) / 1.25 / span - 1.35 * G) / 1.5
        shear = max(rib_shear(0, 111), rib_shear(bar_area(2, 6), 140 - bar_height_mm) * bool(bar_count))
        cold = min(by_bond, (2 * shear / span - 1.35 * G) / 1.5)
        if not fire_minutes or cold < 0:
            return nan
        forces, stress = hot_steel(fire_minutes, bar_count, 6, bar_height_mm, with_sheet=True)

        def spare(area):
            moment = hot_moment([*forces[:3], (RIBS * area * stress, 140 - bar_height_mm)], 30)
            return moment - (G + psi_fire * cold) * span**2 / 8

        if fire_minutes == 30 or spare(0) >= 0:
            return 0
        found = brentq(spare, 0, 5000)
        diameter = sqrt(4 * found / pi / max(bar_count, 1))
        return found if diameter / 2 + 10 <= bar_height_mm else nan

    grid.agrees(grid.outcome.cell_details["fire_bar_mm2"], area, rel=1e-6)


@pytest.mark.parametrize("crest", [100, 120])
def test_either_rule_of_insulation_will_do_inside_the_annex_s_range(crest):
    """With 90 minutes in lightweight concrete the time rule is the easier. A crest of 120 mm is outside."""
    grid = Grid(
        EN,
        deck() | {"pitch_mm": 150 + crest},
        fire_minutes=[0, 90],
        concrete_density_kg_m3=1800,
        topping_mm=[50, 65, 75],
        fire_insulation=["either", "both", "thickness", "annex-d"],
    )
    found = grid.criteria("fire_insulation")

    def by_time(fire_insulation, topping_mm):
        _, massivity, view = fire.rib("trapezoidal")
        minutes = np.dot(fire.INSULATION[1800], (1, topping_mm, view, massivity, 0.01, massivity / 100))
        stands_in = crest <= 115 and 100 / (topping_mm + 31.2) > max(90 / minutes, 1)
        return fire_insulation == "annex-d" or (fire_insulation == "either" and stands_in)

    grid.agrees(
        found["insulation_time"][0].active,
        lambda fire_minutes, fire_insulation, topping_mm: (
            fire_minutes > 0 and (fire_insulation == "both" or by_time(fire_insulation, topping_mm))
        ),
    )
    grid.agrees(
        found["insulation_thickness"][0].active,
        lambda fire_minutes, fire_insulation, topping_mm: (
            fire_minutes > 0 and not by_time(fire_insulation, topping_mm)
        ),
    )


def concrete_below(points, level):
    """Area, centroid and inertia in one metre, by Green's theorem along the sheet."""
    line = np.concatenate([np.linspace(a, b, 2001) for a, b in pairwise(points)])
    x, y = line[:, 0] * 1000 / points[-1][0], np.minimum(line[:, 1], level)
    area, first, second = (np.trapezoid(level**n - y**n, x) / n for n in (1, 2, 3))
    return area, first / area, second - first**2 / area


def assert_holds(ribs, outlines):
    for level in (4, 20, 55, 70, 100):
        expected = np.array([concrete_below(points, level) for points in outlines]).T
        assert np.array([np.ravel(part) for part in ribs.below(level)[:3]]) == approx(expected, rel=1e-5)
        assert np.ravel(ribs.level_holding(ribs.below(level).area)) == approx(level)


def test_the_concrete_under_a_level_of_a_stretched_drawing():
    points = [
        (0, 9),
        (10, 0),
        (60, 0),
        (50, 60),
        (70, 60),
        (80, 52),
        (90, 60),
        (110, 60),
        (100, 0),
        (190, 0),
        (200, 9),
    ]
    ribs = Grid(EN, outlined(points), deck_height_mm=[60, 75], pitch_mm=240).slab.ribs
    assert_holds(ribs, [[(1.2 * x, taller * y) for x, y in points] for taller in (1, 1.25)])


def test_the_concrete_under_a_level_of_a_family():
    family = {key: value for key, value in outlined([]).items() if key != "profile_mm"}
    family |= {"family": "trapezoid", "sheet": [{"thickness_mm": 1.0}]}
    sizes = {"deck_height_mm": [50, 75], "pitch_mm": 300, "rib_top_mm": 180, "rib_bottom_mm": 120}
    grid = Grid(EN, family, m_mpa=150, k_mpa=0.03, **sizes)
    assert_holds(grid.slab.ribs, [[(0, 0), (60, 0), (90, h), (210, h), (240, 0), (300, 0)] for h in (50, 75)])
    said = {each.key: each.beside_tables for each in grid.slab.statements()}
    assert said["family"] and "family_radius_assumed" not in said
    del family["bend_radius_mm"]
    assert "family_radius_assumed" in {
        each.key for each in Grid(EN, family, m_mpa=150, k_mpa=0.03, **sizes).slab.statements()
    }


def test_bars_in_the_ribs_of_a_stretched_drawing():
    """A stiffener parts the rib in two at the bars' level, so only an even number fills it."""
    points = [(0, 18), (5, 0), (65, 0), (65.01, 60), (135, 60), (135.01, 0), (195, 0), (200, 18)]
    grid = Grid(
        EN,
        outlined(points),
        deck_height_mm=90,
        pitch_mm=[190, 200],
        bar_count=[2, 3, 4, 5],
        bar_height_mm=15,
        depth_mm=170,
    )
    grid.marks("bars_do_not_fit", lambda pitch_mm, bar_count: bar_count > (4 if pitch_mm == 200 else 2))


def test_redistribution_falls_by_whole_hundredths_as_the_axis_sinks():
    """NBR 6118, 14.6.4.3. Steel that would take x / d past 0.45 is not counted."""
    grid = Grid(NBR, slab_spans=[1, 2], slab_redistribution=0.2, top_steel_mm2_m=list(range(400, 1000, 13)))

    def allowed(top_steel_mm2_m):
        block = brentq(lambda level: 25.5 / 1.4 * in_ribs(level) - top_steel_mm2_m * F_SD, 0, 60)
        return min(max(floor(56 - 125 * block / 0.8 / 116) / 100, 0), 0.2)

    grid.agrees(grid.slab.redistribution, allowed)
    grid.marks(
        "redistribution_limited",
        lambda slab_spans, top_steel_mm2_m: slab_spans > 1 and allowed(top_steel_mm2_m) < 0.2,
    )


def test_a_point_load_s_moment_over_a_support_is_redistributed_too():
    grid = Grid(EN, slab_spans=2, slab_redistribution=0.1, point_load_kn=2, **TOP, **MESH)
    elastic = (1.35 * G + 3) * L**2 / 8 + 8 / 15 * 3e6 / (210 + L / 2) * L / 4
    assert grid.checks("hogging")["hogging"].demand == approx(0.9 * elastic, rel=1e-4)


def test_a_point_load_stands_no_further_from_the_support_than_midspan_for_shear():
    demand = (
        Grid(EN, span_m=0.2, point_load_kn=[0, 2], **MESH).checks("vertical_shear")["vertical_shear"].demand
    )
    assert np.diff(np.ravel(demand)) == approx(3e6 / (210 + 50) / 2)


def test_a_block_that_passes_a_dovetail_balances_the_bars_and_the_sheet_less_twice_the_dovetail():
    length = sum(dist(a, b) for a, b in pairwise(DOVETAIL))
    sheet, raised = (350 * 0.96 * part / 0.3 for part in (length - 60, 24 + 2 * dist((0, 0), (5, 15))))
    product = outlined(DOVETAIL) | {"embossed_web_mm": 30}
    grid = Grid(EN, product, topping_mm=40, fck_mpa=20, bar_count=[0, 1], bar_diameter_mm=5)

    def reach(bar_count):
        return max((sheet - 2 * raised + bar_area(bar_count, 5) / 0.3 * F_SD) / (850 * 20 / 1.5), 25)

    grid.agrees(grid.slab.fully_connected.h_c, reach)
