"""Point loads and walls. Every position is tried on a beam, to see that no shortcut is unsafe."""

from functools import cache
from math import pi, sqrt

import numpy as np
import pytest

from benchmarks.scalar.beam import Beam, Load
from benchmarks.scalar.deck import Plastic, concrete_modulus, stiffness, vertical_shear
from tests.validation.one_cell import EN, NBR, deck, deck_cell, same_capacity
from tests.validation.worked_slab import full_moment, hogging_moment, shear_over_support, slab, superimposed

L, D_P, B_M = 3000, 111, 50 + 2 * 80
MESH = {"mesh_mm2_m": 400}  # enough to spread every load here over its whole effective width
STEP = 30
CASES = [(6, 0, 0), (0, 5, 0), (0, 0, 3), (6, 5, 0), (3, 2, 1)]  # point load, wall across, wall along


def width(position, spread):
    a = position % L
    return B_M + spread * a * (1 - a / L)


@cache
def unit_effects(spans):
    """Moments in the first span and shears at its ends: by position of a unit load, and by loaded span."""
    supports, sections = [L * i for i in range(spans + 1)], np.arange(STEP, L + 1, STEP)
    positions = np.arange(1e-3, spans * L, STEP)
    positions = np.sort([*positions, D_P, L - D_P, L - 1e-3])

    def read(load):
        beam = Beam(supports, [load])
        return [*map(beam.moment, sections), beam.reactions[0], -beam.shear(L - 1e-6)]

    points = np.array([read(Load(1, a, a)) for a in positions])
    return sections, positions, points, np.array([read(Load(L, s, s + L)) for s in supports[:-1]])


def largest(case, q, spans=1, *, sign=1, shear=False):
    """Design effects with each load at its own worst position. A point load keeps d_p from a support."""
    point, across, along = case
    _, positions, points, by_span = unit_effects(spans)
    points, by_span = sign * points, sign * by_span
    spread = np.where(shear, 1, np.where(positions // L == 1, 1.33 if spans == 3 else 2, 2))
    clear = abs(positions - L * np.round(positions / L)) >= D_P - 1e-9
    on_strip = 1.5e6 * point / width(positions, spread) * (clear | (not shear))
    movable = 1.5 * q + 1.35 * 1000 * along / (260 + (1 if shear else 2) * L / 4)
    uniform = 1.35 * slab(EN).permanent * by_span.sum(axis=0) + movable * by_span.clip(0).sum(axis=0)
    return uniform + (on_strip[:, None] * points).max(axis=0) + 1350 * across * points.max(axis=0)


def cell_with(case, **grid):
    loads = dict(zip(("point_load_kn", "wall_across_kn_m", "wall_along_kn_m"), case, strict=True))
    return deck_cell(EN, grid.pop("product", None), **MESH, **loads, **grid)


def m_k_resistance(shear_span, m, k):
    return D_P * (m * 1300 / shear_span + 1000 * k) / 1.25


def just_met(utilisation, slack=1e-3):
    assert 1 - slack <= utilisation <= 1 + 1e-4


@pytest.mark.parametrize("case", CASES)
def test_bending_shear_and_partial_connection_of_a_simple_span(case):
    cell, strip = cell_with(case, method="psc"), slab(EN)
    just_met(largest(case, cell.load("bending"))[:-2].max() / full_moment(strip))
    just_met(largest(case, cell.load("vertical_shear"), shear=True)[-2:].max() / vertical_shear(strip, 0))
    diagram = [Plastic(strip).moment(160 * min(x, L - x)) for x in unit_effects(1)[0]]
    just_met((largest(case, cell.load("shear_bond"))[:-2] / diagram).max())


@pytest.mark.parametrize("spans", [2, 3])
@pytest.mark.parametrize("case", CASES)
def test_a_continuous_slab_is_never_overloaded(case, spans):
    cell, strip = cell_with(case, method="psc", slab_spans=spans, top_steel_mm2_m=500), slab(EN)
    just_met(largest(case, cell.load("bending"), spans)[:-2].max() / full_moment(strip), 0.2)
    at_end, inner = largest(case, cell.load("vertical_shear"), spans, shear=True)[-2:]
    just_met(max(at_end / vertical_shear(strip, 0), inner / shear_over_support(strip)), 0.2)
    hogging = largest(case, cell.load("hogging"), spans, sign=-1)[-3]
    just_met(hogging / hogging_moment(500 * 500 / 1.15, 17, 116), 0.2)
    # Bond builds up from the end support, and from where the equivalent span ends.
    diagram = [Plastic(strip).moment(160 * max(min(x, 0.9 * L - x), 0)) for x in unit_effects(1)[0]]
    just_met((largest(case, cell.load("shear_bond"), spans)[:-2] / diagram).max(), 0.25)


@pytest.mark.parametrize(("m", "k"), [(150, -0.03), (150, 0.08), (60, 0.25)])
@pytest.mark.parametrize("case", CASES)
def test_m_k_with_the_equivalent_shear_span(case, m, k):
    """The shear span is the largest moment over the larger reaction, for each place of each load."""
    point, across, along = case
    q = cell_with(case, product=deck(m_mpa=m, k_mpa=k)).load("shear_bond")
    w = 1.35 * (slab(EN).permanent + 1000 * along / (260 + L / 2)) + 1.5 * q
    _, positions, points, by_span = unit_effects(1)
    at = (positions >= D_P) & (positions <= L - D_P)
    of_point = (1.5e6 * point / width(positions, 2))[at, None] * points[at]
    effects = w * by_span[0] + of_point[:, None] + 1350 * across * points[None]
    moment, shear = effects[..., :-2].max(axis=-1), effects[..., -2:].max(axis=-1)
    just_met(
        (shear / m_k_resistance(moment / shear, m, k)).max(),
        0.1 if point and across else 5e-3,
    )


@pytest.mark.parametrize(("m", "k"), [(150, -0.03), (150, 0.08), (60, 0.25)])
def test_m_k_with_a_wall_and_a_point_load(m, k):
    """With k above zero the wall counts twice: on the support for shear, at midspan for moment."""
    q = cell_with((6, 5, 0), product=deck(m_mpa=m, k_mpa=k)).load("shear_bond")
    w, wall, worst = 1.35 * slab(EN).permanent + 1.5 * q, 1.35 * 5000, 0.0
    for a in np.linspace(D_P, L / 2, 80):
        loads = [Load(w * L, 0, L), Load(9e6 / width(a, 2), a, a)]
        beam = Beam([0, L], loads if k > 0 else [*loads, Load(wall, a, a)])
        moment, shear = max(map(beam.moment, np.linspace(a, L / 2, 40))), beam.reactions[0]
        if k > 0:
            moment, shear = moment + wall * L / 4, shear + wall
        worst = max(worst, shear / m_k_resistance(moment / shear, m, k))
    just_met(worst)


@pytest.mark.parametrize("spans", [2, 3])
@pytest.mark.parametrize("k", [-0.03, 0.25])
@pytest.mark.parametrize("case", [(6, 0, 0), (0, 5, 0), (6, 5, 0)])
def test_m_k_never_overloads_a_continuous_slab(case, k, spans):
    """The shears are the real beam's, and the shear span is that of a simple span of 0.9 L."""
    point, across, _ = case
    grid = {"product": deck(k_mpa=k), "slab_spans": spans, "top_steel_mm2_m": 500}
    q, g = 1.5 * cell_with(case, **grid).load("shear_bond"), 1.35 * slab(EN).permanent
    _, positions, points, by_span = unit_effects(spans)
    uniform = g * by_span[:, -1].sum() + q * by_span[:, -1].clip(0).sum()
    near = (positions <= L) & (positions >= 0.55 * L)  # to the inner support, where the shear is larger
    a, at_support, span = L - positions[near], points[near, -1], 0.9 * L
    P = 1.5e6 * point / width(a, 1.33 if spans == 3 else 2) * (a >= D_P)
    x = np.linspace(0, span / 2, 91)
    under_unit = np.minimum(x, a[:, None]) * (1 - np.maximum(x, a[:, None]) / span)

    def both(unit):
        """By place of the point load, then of the wall."""
        return (P * unit.T).T[:, None] + 1350 * across * unit[None]

    moment = ((g + q) * x * (span - x) / 2 + both(under_unit)).max(axis=-1)
    shear_span = moment / ((g + q) * span / 2 + both(1 - a / span))
    just_met(((uniform + both(at_support)) / m_k_resistance(shear_span, 150, k)).max(), 0.2)


def test_a_central_load_as_large_as_the_uniform_one_has_a_shear_span_of_three_eighths():
    """The example at civilengineeringx.com, "Resistance of composite slabs to longitudinal shear"."""
    wall = slab(EN).permanent * L / 1000
    for more in (-1, 1):
        product = deck(tested={"shear_span_mm": [500, 3 * L / 8 + more]})
        assert ("outside_tested_range" in cell_with((0, wall, 0), product=product).notes) == (more < 0)


@pytest.mark.parametrize(("slope", "intercept"), [(1.2, 0.05), (-0.5, 0.3)])
@pytest.mark.parametrize("case", [(6, 0, 0), (3, 2, 1)])
def test_bond_by_slenderness_takes_the_worse_shear_span(case, slope, intercept):
    """It lies between L / 4 and the M / V of the loads at midspan on an otherwise empty slab."""
    line = {"slenderness_slope_mpa": slope, "slenderness_intercept_mpa": intercept}
    product = deck(**line, tested={"compactness": [0.05, 0.3]})
    q, strip = cell_with(case, product=product, method="slenderness").load("shear_bond"), slab(EN)
    force = 1.5e6 * case[0] / width(L / 2, 2) + 1350 * case[1]
    beam = Beam([0, L], [Load(1.35 * strip.permanent * L, 0, L), Load(force, L / 2, L / 2)])
    tau = min(intercept + slope * D_P / L_s for L_s in (L / 4, beam.moment(L / 2) / beam.reactions[0]))
    diagram = [Plastic(strip).moment(1000 * tau / 1.25 * min(x, L - x)) for x in unit_effects(1)[0]]
    just_met((largest(case, q)[:-2] / diagram).max())


def test_deflection_under_a_point_load_and_walls():
    strip = slab(EN)
    rigidity = stiffness(strip, concrete_modulus(strip) / 2)
    point, per_load = 6e6 / width(L / 2, 2) * L**3 / 48, 5 * L**4 / 384
    imposed = (rigidity * L / 350 - point) / per_load
    same_capacity(cell_with((6, 0, 0), total_deflection_ratio=0).load("deflection"), imposed)
    total = (
        (rigidity * L / 250 - point - 9000 * L**3 / 48) / per_load - strip.permanent - 3000 / (260 + L / 2)
    )
    same_capacity(cell_with((6, 9, 3), deflection_ratio=0).load("deflection"), total)


@pytest.mark.parametrize(
    ("code", "force", "mesh", "expected"),
    [
        (EN, 4, 150, B_M + 40),  # under 0.2 % of the topping: no spreading
        (EN, 4, 160, B_M + 40 + L / 2),
        (NBR, 4, 150, 2700 * 80 / 140),
        (NBR, 4, 160, B_M + 40 + L / 2),
        (NBR, 20, 160, 0.160 * 500 / 1.15 * 18 * 15 * (L / 2 + 50) / 30_000),  # all that the mesh can carry
    ],
)
def test_the_width_that_carries_a_point_load(code, force, mesh, expected):
    strip, cell = slab(code), deck_cell(code, point_load_kn=force, mesh_mm2_m=mesh, screed_mm=20)
    left = full_moment(strip) - 1.5e6 * force / expected * L / 4
    same_capacity(cell.load("bending"), superimposed(strip, 8 * left / L**2))


@pytest.mark.parametrize("code", [EN, NBR])
def test_punching(code):
    perimeter = 2 * pi * 80 + 2 * (100 + 2 * 20) + 2 * (100 + 2 * 20 + 2 * D_P - 2 * 80)
    with_steel = 2 * (100 * sqrt(1300 / (1000 * D_P) * 400 / 80_000) * 30) ** (1 / 3)
    stress = max(0.12 * with_steel, 0.035 * 2**1.5 * sqrt(30)) if code == EN else 0.13 * with_steel
    most = stress * perimeter * 80 / 1.5 / 1000
    for share in (0.999, 1.001):
        cell = deck_cell(code, **MESH, point_load_kn=share * most, point_load_size_mm=100, screed_mm=20)
        assert ("punching" in cell.notes) == (share > 1)
