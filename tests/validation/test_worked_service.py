"""Vibration, and lightweight concrete."""

from math import pi, sqrt

import numpy as np
import pytest

from benchmarks.scalar.beam import Beam, Load
from benchmarks.scalar.deck import concrete_modulus, stiffness
from tests.validation.one_cell import EN, NBR, deck_cell, same_capacity
from tests.validation.worked_slab import RIBS, slab

L = 4500


@pytest.mark.parametrize("code", [EN, NBR])
def test_the_natural_frequency(code):
    strip = slab(code)
    mass = stiffness(strip, concrete_modulus(strip)) * (pi / L) ** 4 / (2 * pi * 8) ** 2
    cell = deck_cell(code, span_m=L / 1000, min_frequency_hz=8)
    same_capacity(cell.load("vibration"), (9810 * mass - strip.permanent) / 0.3)


@pytest.mark.parametrize("wall", [0, 3])
def test_the_frequency_of_lumped_masses_is_the_limit(wall):
    strip, cell = slab(EN), deck_cell(EN, span_m=L / 1000, min_frequency_hz=8, wall_across_kn_m=wall)
    places = (np.arange(31) + 0.5) * L / 31
    flexibility = np.array([[Beam([0, L], [Load(1, a, a)]).deflection(x) for x in places] for a in places])
    weights = np.full(31, (strip.permanent + 0.3 * cell.load("vibration")) * L / 31)
    weights[15] += 1000 * wall
    longest = np.linalg.eigvals(flexibility * weights / 9810).real.max()
    frequency = sqrt(stiffness(strip, concrete_modulus(strip)) / longest) / (2 * pi)
    assert frequency == pytest.approx(8, rel=1e-3)


@pytest.mark.parametrize("code", [EN, NBR])
def test_lightweight_concrete(code):
    """1750 kg/m³ is in density class 1.8, which weighs 19.5 kN/m³ when reinforced."""
    grid = {"concrete_density_kg_m3": 1750, "total_deflection_ratio": 0, "ponded_weight": False}
    strip, cell = slab(code), deck_cell(code, **grid)
    weight = strip.deck_weight + 19.5 * strip.concrete_depth / 1000
    if code == EN:
        modulus = concrete_modulus(strip) * (1750 / 2200) ** 2 / 2
        shear = (0.4 + 0.6 * 1750 / 2200) * 0.028 * 2**1.5 * sqrt(30) * 130 * 111 * RIBS
    else:
        modulus = 4760 * (1750 / 2400) ** 1.5 * sqrt(30)
        shear = 50e3 + 0.25 * (0.3 + 0.7 * 1750 / 2400) * 0.21 * 30 ** (2 / 3) / 1.4 * 1.2 * 130 * 140 * RIBS
    assert cell["self_weight_kn_m2"] == pytest.approx(weight)
    same_capacity(cell.load("vertical_shear"), (2 * shear / 3000 - strip.factors.g * weight) / 1.5)
    same_capacity(cell.load("deflection"), 384 * stiffness(strip, modulus) / (5 * 350 * 3000**3))


@pytest.mark.parametrize(
    ("code", "density", "aggregate", "counted"),
    [
        (EN, 2400, 1.2, 1.2),
        (EN, 1800, 1.2, 1.0),
        (EN, 1800, 0.9, 0.9),
        (NBR, 2400, 1.2, 1.2),
        (NBR, 1800, 1.2, 1.0),
        ("nbr8800-2008", 2400, 1.2, 1.0),
        ("nbr8800-2008", 2400, 0.9, 0.9),
    ],
)
def test_a_stiff_aggregate_counts_only_where_the_standard_allows(code, density, aggregate, counted):
    """A soft one always does."""
    strip = slab(code)
    by_density = min((density / 2200) ** 2, 1) / 2 if code == EN else (density / 2400) ** 1.5
    rigidity = stiffness(strip, counted * by_density * concrete_modulus(strip))
    grid = {"concrete_density_kg_m3": density, "aggregate_factor": aggregate, "total_deflection_ratio": 0}
    same_capacity(deck_cell(code, **grid).load("deflection"), 384 * rigidity / (5 * 350 * 3000**3))
