"""Camber, walls, continuity and cantilevers of the cured rib, worked from textbook beam formulas."""

from math import ceil, hypot, pi, sqrt

import pytest
from pytest import approx
from scipy.optimize import brentq

import spantables
from tests.support import trussed_study
from tests.validation.one_cell import Cell
from tests.validation.ribs import joist, joist_study

# The slab of `joist_study`, in N and mm. Its concrete is a flange of 420 by 40 on a web of 90 by 120.
S, OWN, G, E, N = 0.42, 2.29107, 3.29107, 24150, 210_000 / 24150
F_CTM, STRESS, BAR, D_TOP = 0.3 * 25 ** (2 / 3), 0.85 * 25 / 1.4, pi * 16, 160 - 15 - 4
AXIS = (420 * 40 * 20 + 90 * 120 * 100) / (420 * 40 + 90 * 120)
I_C = 420 * 40**3 / 3 + 90 * (160**3 - 40**3) / 3 - (420 * 40 + 90 * 120) * AXIS**2
I_II, CREEP = 18.66e6, 3 - 0.68 * 0.996


def branson(moment, cracked=I_II, to_face=160 - AXIS):
    share = min(1.2 * F_CTM * I_C / to_face / moment, 1) ** 3
    return share * I_C + (1 - share) * cracked


def simple_sag(load, span, wall=0.0):
    w = load * S
    return (5 * w * span**4 / 384 + wall * span**3 / 48) / (E * branson(w * span**2 / 8 + wall * span / 4))


def hogging(count, width=90):
    """The resistance and x/d, with so many 8 mm bars."""
    force = count * BAR * 500 / 1.15
    block = force / (STRESS * width)
    return force * (D_TOP - block / 2), block / 0.8 / D_TOP


def cracked_in_hogging(count):
    steel = N * count * BAR
    x = (sqrt(steel**2 + 2 * 90 * steel * D_TOP) - steel) / 90
    return x, 90 * x**3 / 3 + steel * (D_TOP - x) ** 2


def slab_shear(area, d):
    return 0.25 * 0.7 * F_CTM / 1.4 * (1.6 - d / 1000) * (1.2 + 40 * area / (90 * d)) * 90 * d


def largest(excess):
    return brentq(excess, -2, 60)


def test_camber_offsets_the_total_deflection_alone():
    total = largest(lambda q: CREEP * simple_sag(G + 0.3 * q, 4200) - 4200 / 250 - 4200 / 350)
    cambered = joist(span_m=4.2, camber_ratio=350)
    assert cambered.load("deflection") == approx(total, abs=0.01)
    assert cambered["camber_mm"] == approx(12) and "needs_camber" in cambered.notes

    imposed = largest(lambda q: simple_sag(G + q, 3000) - simple_sag(G, 3000) - 3000 / 350)
    for ratio in (0, 350):
        assert joist(span_m=3.0, camber_ratio=ratio).load("deflection") == approx(imposed, rel=1e-3)
    short = joist(span_m=3.0, camber_ratio=350)
    assert short["camber_mm"] == 0 and "needs_camber" not in short.notes


def test_a_u_form_takes_camber_too():
    """A camber of L/350 is as good as a total limit of L/250 + L/350, and leaves the other limit alone."""
    study = trussed_study(span_m=4.2, camber_ratio=350, finishes_kn_m2=0.5)
    cell = Cell(study)
    checks = {check["label"]: check for check in spantables.check(study, cell["load_kn_m2"])["checks"]}
    assert checks["concrete_deflection"]["resistance"] == approx(4200 / 250 + 4200 / 350)
    assert checks["concrete_deflection"]["demand"] > 4200 / 250 and cell["camber_mm"] == approx(4200 / 350)
    assert checks["imposed_deflection"]["resistance"] == approx(4200 / 350)


def test_more_camber_than_the_standard_allows_is_refused():
    with pytest.raises(spantables.InputError, match="camber_ratio"):
        joist(camber_ratio=250)


def test_caps_in_millimetres():
    imposed = largest(lambda q: simple_sag(G + q, 3000) - simple_sag(G, 3000) - 4)
    assert joist(span_m=3.0, deflection_mm=4).load("deflection") == approx(imposed, rel=1e-3)
    total = largest(lambda q: CREEP * simple_sag(G + 0.3 * q, 3000) - 5)
    assert joist(span_m=3.0, total_deflection_mm=5).load("deflection") == approx(total, rel=2e-3)


@pytest.mark.parametrize(("kind", "allowed"), [("masonry", 2800 / 500), ("light", 2800 / 250)])
def test_a_wall_across_the_ribs(kind, allowed):
    span, wall = 2800, 3.0 * 420
    off = {"deflection_ratio": 0, "total_deflection_ratio": 0}
    cell, bare = joist(span_m=2.8, wall_across_kn_m=3.0, wall_kind=kind, **off), joist(span_m=2.8)
    after = largest(lambda q: CREEP * simple_sag(G + 0.3 * q, span, wall) - simple_sag(OWN, span) - allowed)
    assert cell.load("deflection") == approx(after, abs=0.01)
    # P L / 4 is as much as 2 P spread out, and so is P at a support.
    for state in ("bending", "vertical_shear"):
        assert cell.load(state) == approx(bare.load(state) - 2 * wall / (span * S))


def test_camber_does_not_help_a_wall():
    flat, cambered = (joist(span_m=2.8, wall_across_kn_m=3.0, camber_ratio=ratio) for ratio in (0, 350))
    assert cambered.load("deflection") == flat.load("deflection")


@pytest.mark.parametrize(("support", "span"), [(80, 4080), (150, 4096)])
def test_the_effective_span_is_the_same_however_it_is_measured(support, span):
    clear = joist(span_measure="clear", support_width_mm=support)
    centres = joist(span_m=4 + support / 1000, support_width_mm=support)
    for cell in (clear, centres):
        assert cell.load("bending") == approx(joist(span_m=span / 1000).load("bending"))
        assert cell["cross_ribs"] == 1


def test_two_spans_with_given_top_steel():
    span, steel = 4000, 2 * BAR / S
    cell, simple = joist(slab_spans=2, top_steel_mm2_m=steel), joist()
    assert cell.load("hogging") == approx(8 * hogging(2)[0] / (1.4 * S * span**2) - G, rel=1e-4)
    assert cell.load("vertical_shear") == approx(
        slab_shear(2 * BAR, D_TOP) / (0.625 * 1.4 * S * span) - G, rel=1e-4
    )
    q = ((simple.load("bending") + G) / 8 - 9 / 128 * G) / (49 / 512)
    assert cell.load("bending") == approx(q, rel=1e-4)

    x, inertia = cracked_in_hogging(2)

    def width(q):
        stress = N * (G + 0.4 * q) * S * span**2 / 8 * (D_TOP - x) / inertia
        around = 240 * 40 + 90 * (15 + 64 - 40)
        return 8 / (12.5 * 2.25) * stress / 210_000 * min(3 * stress / F_CTM, 4 * around / (2 * BAR) + 45)

    assert cell.load("crack_width") == approx(largest(lambda q: width(q) - 0.3), rel=1e-4)


def test_unequal_spans():
    """With both loaded, the support takes w (a³ + b³) / 8 (a + b)."""
    cell = joist(slab_spans=2, adjacent_span_ratio=0.75, top_steel_mm2_m=2 * BAR / S)
    assert cell.load("hogging") == approx(
        hogging(2)[0] * 8 * 7000 / (4000**3 + 3000**3) / (1.4 * S) - G, rel=1e-4
    )


@pytest.mark.parametrize(("count", "asked"), [(1.5, 0.15), (1.5, 0.25), (2.5, 0.25), (3.15, 0.25)])
def test_redistribution_goes_as_far_as_ductility_allows(count, asked):
    resistance, depth = hogging(count)
    share = max(1 - asked, 0.44 + 1.25 * depth)
    cell = joist(slab_spans=2, top_steel_mm2_m=count * BAR / S, slab_redistribution=asked)
    assert cell.load("hogging") == approx(8 * resistance / (share * 1.4 * S * 4000**2) - G, rel=1e-4)
    assert cell.load("bending") < joist(slab_spans=2, top_steel_mm2_m=count * BAR / S).load("bending")


def test_the_trough_of_a_u_is_compressed_in_hogging():
    """One and a half bars need a block 18 mm deep in the 120 mm trough, which is 31 mm high."""
    grid = {"block_height_mm": 110, "truss": "TR12645", "slab_spans": 2, "ponded_weight": "no"}
    cell = Cell(trussed_study(top_steel_mm2_m=1.5 * BAR / 0.365, **grid))
    expected = 8 * hogging(1.5, width=120)[0] / (1.4 * 0.365 * 3000**2) - cell["self_weight_kn_m2"]
    assert cell.load("hogging") == approx(expected)


@pytest.mark.parametrize(
    ("grid", "note"),
    [
        ({"top_steel_mm2_m": 3.3 * BAR / S}, "too_much_steel"),
        ({"top_steel_mm2_m": 70, "top_diameter_mm": 5}, "too_little_steel"),
        ({"top_steel_mm2_m": 200, "top_diameter_mm": 12.5}, "bars_do_not_fit"),
        ({"top_diameter_mm": 16}, "too_much_steel"),
    ],
)
def test_top_steel_that_cannot_be_built(grid, note):
    cell = joist(slab_spans=2, **grid)
    assert note in cell.notes and cell["load_kn_m2"] != cell["load_kn_m2"]


@pytest.mark.parametrize("span", [3.0, 4.0, 4.8])
def test_the_top_bars_of_a_cell_are_the_fewest_that_carry_its_load(span):
    grid = {"span_m": span, "slab_spans": 2, "top_diameter_mm": 6.3, "bar_diameter_mm": 6.3, "bar_count": 1}
    cell = joist(**grid)
    count, load = cell["top_bar_count"], cell["load_kn_m2"]
    assert count == ceil(count) and load > 0

    def with_bars(bars):
        return joist(top_steel_mm2_m=bars * pi * 6.3**2 / 4 / S, **grid)["load_kn_m2"]

    assert with_bars(count) == approx(load)
    assert not with_bars(count - 1) >= load


def test_a_cantilever():
    span, overhang, gamma_n = 3000, 1200, 1.95 - 0.05 * 16
    grid = {"span_m": 3.0, "cantilever_m": 1.2, "top_steel_mm2_m": 2 * BAR / S}
    cell = joist(**grid)
    assert cell.load("hogging") == approx(2 * hogging(2)[0] / (gamma_n * 1.4 * S * overhang**2) - G, rel=1e-4)
    assert "cantilever_propped" in cell.notes

    def tip(q):
        """The superimposed load lies on the overhang alone, but cracks the span too."""
        root = (G + q) * S * overhang**2 / 2
        at_root = branson(root, cracked_in_hogging(2)[1], AXIS)
        lift = G * S * overhang**2 / 2
        permanent = (G * S * span / 2 - lift / span) ** 2 / (2 * G * S)
        in_span = branson(permanent + q * S * span**2 / 8)
        turned = overhang * (root * span / 3 - G * S * span**3 / 24)
        return (
            root * overhang**2 / 4 / at_root + turned / (min(at_root, in_span) if turned > 0 else I_C)
        ) / E

    q = brentq(lambda q: tip(q) - tip(0) - 2 * overhang / 350, 0, 20)
    checks = {check["label"]: check for check in spantables.check(joist_study(**grid), q)["checks"]}
    assert checks["tip_imposed_deflection"]["utilisation"] == approx(1, rel=2e-3)


def test_bars_of_two_diameters_each_have_their_own_depth_and_steel():
    cell = joist(second_bar_count=1, second_bar_diameter_mm=5)
    layers = [(3 * pi * 6.25 * 600, 142.5), (2 * BAR * 500, 141)]
    force = sum(strength for strength, _ in layers) / 1.15
    moment = sum(strength * depth for strength, depth in layers) / 1.15 - force**2 / (2 * STRESS * 420)
    assert cell.load("bending") == approx(8 * moment / (1.4 * S * 4000**2) - G, rel=1e-4)


@pytest.mark.parametrize(("truss", "height", "stress"), [("TR8645", 80, 250), ("TR20745", 200, 333.25)])
def test_a_joists_diagonals_take_the_stress_of_a_slab(truss, height, stress):
    """250 MPa up to 150 mm deep, and 435 MPa from 350 mm."""
    d = height + 40 - (2 * pi * 6.25 * 17.5 + 2 * BAR * 19) / (2 * pi * 6.25 + 2 * BAR)
    legs = 2 * pi * 2.1**2 * height / hypot(height, 45)
    ties = 0.9 * d * legs / 200 * stress * (height + 100) / hypot(height, 100)
    answer = spantables.check(joist_study(truss=truss, shear_model="diagonals"), 1)
    (shear,) = (check for check in answer["checks"] if check["limit_state"] == "vertical_shear")
    assert 1000 * shear["resistance"] == approx(0.6 * 0.7 * F_CTM / 1.4 * 90 * d + ties)


@pytest.mark.parametrize(
    ("grid", "note", "holds"),
    [
        ({"truss": "TR8645", "topping_mm": 50, "joist_spacing_mm": 400}, "joists_too_close", False),
        ({"joist_spacing_mm": 400}, "joists_too_close", True),
        ({"truss": "TR20745", "topping_mm": 40}, "topping_too_thin", False),
        ({"truss": "TR20745", "topping_mm": 45}, "topping_too_thin", True),
    ],
)
def test_the_sizes_that_nbr_14859_asks_for(grid, note, holds):
    assert (note in joist(**grid).notes) == holds


def test_cross_ribs_start_at_four_metres():
    result = spantables.evaluate(joist_study(span_m=[3.9, 4.0, 5.9, 6.0, 8.0]), jobs=1)
    assert result["cross_ribs"].values.tolist() == [0, 1, 1, 2, 3]


def test_a_sweep_of_layouts_gives_each_its_own_answer():
    axes = {"slab_spans": [1, 3], "cantilever_m": [0, 0.8], "wall_across_kn_m": [0, 1.0]}
    together = spantables.evaluate(joist_study(span_m=3.0, camber_ratio=350, **axes), jobs=1)
    for spans, overhang, wall in [(1, 0, 0), (3, 0, 1.0), (1, 0.8, 0), (3, 0.8, 1.0)]:
        values = dict(zip(axes, (spans, overhang, wall), strict=True))
        alone = joist(span_m=3.0, camber_ratio=350, **values)["load_kn_m2"]
        assert together["load_kn_m2"].sel(values).item() == approx(alone) and alone > 0
