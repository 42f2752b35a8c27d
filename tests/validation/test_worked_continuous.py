"""Continuous slabs against the closed forms, with their hogging steel and its cracks."""

from math import pi

import pytest
from scipy.optimize import brentq

from benchmarks.scalar.concrete import crack_width
from benchmarks.scalar.deck import Plastic, concrete_modulus, partial_connection, stiffness, vertical_shear
from tests.validation.one_cell import EN, NBR, deck_cell, same_capacity
from tests.validation.worked_slab import (
    cracked_support,
    full_moment,
    hogging_moment,
    in_ribs,
    shear_over_support,
    slab,
    superimposed,
)

L, D_TOP = 4000, 140 - 20 - 4
# For load on all spans, and on the worst ones.
END_REACTION = {2: (3 / 8, 7 / 16), 3: (2 / 5, 9 / 20)}
HOGGING = {2: (1 / 8, 1 / 8), 3: (1 / 10, 7 / 60)}


def continuous(code, spans, steel=500, **grid):
    return deck_cell(code, span_m=L / 1000, slab_spans=spans, top_steel_mm2_m=steel, **grid)


@pytest.mark.parametrize("spans", [2, 3])
@pytest.mark.parametrize("code", [EN, NBR])
def test_moments_shears_and_deflection(code, spans):
    cell, strip = continuous(code, spans), slab(code, span=L)
    g = strip.factors.g * strip.permanent

    def load(resistance, coefficients):
        return (resistance - coefficients[0] * g) / coefficients[1] / 1.5

    hogging = hogging_moment(500 * 500 / 1.15, 0.85 * 30 / strip.factors.concrete, D_TOP)
    same_capacity(cell.load("hogging"), load(hogging / L**2, HOGGING[spans]))
    shear = [1 / 2 + c for c in HOGGING[spans]]
    at_end = load(vertical_shear(strip, 50e3) / L, END_REACTION[spans])
    same_capacity(
        cell.load("vertical_shear"), min(at_end, load(shear_over_support(strip, webs=50e3) / L, shear))
    )
    bond = 111 * (150 * 1300 / (0.9 * L / 4) + 80) / 1.25
    same_capacity(cell.load("shear_bond"), load(bond / L, shear))
    # Adding the two peaks, which lie a little apart, is safe.
    peaks = [c**2 / 2 for c in END_REACTION[spans]]
    same_capacity(cell.load("bending"), load(full_moment(strip) / L**2, peaks), rounding=2e-5)

    support = {2: 1 / 16, 3: 1 / 20}[spans]
    sag = max((x - 2 * x**3 + x**4) / 24 - support * (x - x**3) / 6 for x in (i / 1000 for i in range(1000)))
    rigidity = stiffness(strip, concrete_modulus(strip) / (2 if code == EN else 1))
    imposed = continuous(code, spans, total_deflection_ratio=0).load("deflection")
    same_capacity(imposed, rigidity / (350 * sag * L**3), rounding=2e-5)


@pytest.mark.parametrize(("method", "tau"), [("psc", 0.2), ("psc-friction", 0.16)])
def test_partial_connection_uses_the_equivalent_span_without_friction_or_studs(method, tau):
    strip = slab(EN, span=L)
    load = partial_connection(Plastic(strip), 0.9 * L, tau / 1.25, 0.0)
    same_capacity(
        continuous(EN, 2, method=method, stud_count=1).load("shear_bond"), superimposed(strip, load)
    )


def test_hogging_steel_counts_only_while_the_section_is_ductile():
    moment = hogging_moment(17 * in_ribs(0.8 * 0.45 * D_TOP), 17, D_TOP)
    same_capacity(continuous(EN, 2, 1700).load("hogging"), superimposed(slab(EN), 8 * moment / L**2))
    assert "too_little_steel" in continuous(EN, 2, 150).notes


def load_at_crack_limit(code, steel, width, psi):
    stress = brentq(lambda stress: width(stress) - 0.3, 1, 5000)
    moment = stress * steel * cracked_support(steel, D_TOP)[1]
    return (8 * moment / L**2 - slab(code).permanent) / psi


def eurocode_crack_load(steel, k_1=0.8):
    """EN 1992-1-1, 7.3.4, for bars close enough for its expression 7.11."""
    ratio = steel / (1000 * min(2.5 * 24, (140 - cracked_support(steel, D_TOP)[0]) / 3, 70))
    relief = 0.4 * 0.3 * 30 ** (2 / 3) / ratio * (1 + 200_000 / concrete_modulus(slab(EN)) * ratio)
    spacing = 3.4 * 20 + k_1 * 0.5 * 0.425 * 8 / ratio
    return load_at_crack_limit(EN, steel, lambda s: spacing * max(s - relief, 0.6 * s) / 200_000, 0.3)


@pytest.mark.parametrize("steel", [450, 900])
def test_crack_width_over_the_support(steel):
    assert 1000 * pi * 16 / steel < 5 * 24
    same_capacity(continuous(EN, 2, steel).load("crack_width"), eurocode_crack_load(steel))
    fctm, ratio = 0.3 * 30 ** (2 / 3), steel / (1000 * (24 + 7.5 * 8))
    expected = load_at_crack_limit(NBR, steel, lambda stress: crack_width(stress, 8, 2.25, fctm, ratio), 0.4)
    same_capacity(continuous(NBR, 2, steel).load("crack_width"), expected)


@pytest.mark.parametrize(("depth", "steel", "by_depth"), [(140, 300, False), (300, 600, True)])
def test_bars_far_apart_take_the_wider_of_the_two_crack_spacings(depth, steel, by_depth):
    assert 1000 * pi * 25 / steel > 5 * 25
    strip, d = slab(EN, depth=depth), depth - 25
    x, lever = cracked_support(steel, d)
    ratio = steel / (1000 * min(2.5 * 25, (depth - x) / 3))
    spacings = 3.4 * 20 + 0.8 * 0.5 * 0.425 * 10 / ratio, 1.3 * (depth - x)
    assert (spacings[1] > spacings[0]) == by_depth
    relief = 0.4 * 0.3 * 30 ** (2 / 3) * (1 / ratio + 200_000 / concrete_modulus(strip))
    unrelieved = 0.3 / max(spacings) * 200_000
    moment = min(unrelieved + relief, unrelieved / 0.6) * steel * lever
    cell = continuous(EN, 2, steel, depth_mm=depth, top_diameter_mm=10)
    same_capacity(cell.load("crack_width"), (8 * moment / L**2 - strip.permanent) / 0.3)


def test_less_top_steel_never_cracks_less():
    """At 419 mm²/m the bars come close enough for the other rule on crack spacing."""
    loads = [continuous(EN, 2, steel).load("crack_width") for steel in (300, 410, 430, 600)]
    assert loads == sorted(loads)


def test_plain_bars_crack_wider():
    same_capacity(
        continuous(EN, 2, 900, bar_grade="CA-25").load("crack_width"), eurocode_crack_load(900, k_1=1.6)
    )


@pytest.mark.parametrize(
    ("grid", "deepest"),
    [({"slab_spans": 2, "top_steel_mm2_m": 500}, 60 - 8), ({"point_load_kn": 2}, 60), ({}, 80)],
)
def test_top_steel_that_counts_must_lie_in_the_topping(grid, deepest):
    for cover in (50, 52, 53, 60, 61):
        notes = deck_cell(EN, depth_mm=120, top_cover_mm=cover, **grid).notes
        assert ("bars_do_not_fit" in notes) == (cover > deepest)
