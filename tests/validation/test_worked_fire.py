"""Fire to EN 1994-1-2 Annex D, with the rows of its tables that each case needs."""

from math import atan2, degrees, hypot, pi, sin, sqrt

import numpy as np
import pytest

from tests.validation.one_cell import EN, NBR, SHEET, deck_cell, same_capacity

# l1, l2, l3 and h2.
SHAPES = {"trapezoidal": (150, 110, 100, 60), "re-entrant": (115, 140, 38, 51)}
INSULATION = {2400: (-28.8, 1.55, -12.6, 0.33, -735, 48.0), 1800: (-79.2, 2.18, -2.44, 0.56, -542, 52.3)}
# Lower flange, web, upper flange and bar, by density and minutes.
TEMPERATURES = {
    (2400, 60): (
        (951, -1197, -2.32, 86.4, -150.7),
        (661, -833, -2.96, 537.7, -351.9),
        (340, -3269, -2.62, 1148.4, -679.8),
        (1191, -250, -240, -5.01, 1.04, -925),
    ),
    (2400, 120): (
        (1063, -679, -1.13, 46.7, -82.8),
        (925, -949, -1.82, 344.2, -267.4),
        (770, -2460, -1.67, 592.6, -379.0),
        (1387, -238, -227, -4.79, 1.68, -1326),
    ),
    (1800, 90): (
        (1019, -478, -0.91, 32.7, -60.8),
        (906, -654, -1.36, 287.8, -230.3),
        (789, -1847, -0.99, 469.5, -313.0),
        (1381, -240, -269, -5.46, 2.24, -918),
    ),
}
HOT_ROLLED = (1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0)
COLD_WORKED = (1, 0.94, 0.67, 0.40, 0.12, 0.11, 0.08, 0.05, 0.03, 0)


def hot_cell(shape, code=EN, **grid):
    l1, l2, l3, h2 = SHAPES[shape]
    sizes = {"height_mm": h2, "pitch_mm": l1 + l3, "rib_top_mm": l1, "rib_bottom_mm": l2}
    return deck_cell(code, {"name": "Test", "fy_mpa": 320, **sizes, "sheet": [SHEET]}, **grid)


def rib(shape):
    """A web's length, A/L_r and the view factor."""
    l1, l2, l3, h2 = SHAPES[shape]
    web = hypot(h2, (l1 - l2) / 2)
    return web, h2 * (l1 + l2) / 2 / (l2 + 2 * web), (hypot(h2, l3 + (l1 - l2) / 2) - web) / l3


def kept(temperature, curve=HOT_ROLLED):
    return np.interp(temperature, range(300, 1300, 100), curve)


@pytest.mark.parametrize(("density", "row"), [(2400, 2400), (2100, 2400), (2000, 1800)])
@pytest.mark.parametrize("shape", SHAPES)
def test_insulation_both_ways(shape, density, row):
    """Concrete over 2000 kg/m³ is not taken to insulate better, though it is lightweight up to 2200."""
    (l1, l2, l3, h2), (_, massivity, view), a = SHAPES[shape], rib(shape), INSULATION[row]
    by_time = (120 - a[0] - a[2] * view - a[3] * massivity - (a[4] + a[5] * massivity) / l3) / a[1]
    by_thickness = 120 - h2 / 2 * (l1 + l2) / (l1 + l3)
    least = {"annex-d": by_time, "thickness": by_thickness, "both": max(by_time, by_thickness)}
    for rule, topping in least.items():
        for more in (-0.01, 0.01):
            grid = {"fire_insulation": rule, "screed_mm": 10, "concrete_density_kg_m3": density}
            cell = hot_cell(shape, depth_mm=h2 + topping - 10 + more, fire_minutes=120, **grid)
            assert ("fire_insulation" in cell.notes) == (more < 0)


@pytest.mark.parametrize(("code", "grade"), [(EN, None), (EN, "B500B"), (NBR, "CA-60")])
@pytest.mark.parametrize(("density", "minutes"), TEMPERATURES)
@pytest.mark.parametrize("shape", SHAPES)
def test_sagging(shape, density, minutes, code, grade):
    (l1, l2, l3, h2), (web, massivity, view) = SHAPES[shape], rib(shape)
    *parts, bar = TEMPERATURES[density, minutes]
    forces = []
    for row, length, depth in zip(parts, (l2, 2 * web, l3), (170, 170 - h2 / 2, 170 - h2), strict=True):
        temperature = np.dot(row, (1, 1 / l3, massivity, view, view**2))
        forces.append((1300 * length / (l2 + 2 * web + l3) * 320 * kept(temperature), depth))
    grid = {"depth_mm": 170, "fire_minutes": minutes, "concrete_density_kg_m3": density, "finishes_kn_m2": 1}
    if grade:
        slope = atan2(h2, (l1 - l2) / 2)
        to_web = (l2 + (l1 - l2) * 35 / h2) / 2 * sin(slope)
        z = 1 / (2 / sqrt(to_web) + 1 / sqrt(35))
        temperature = np.dot(bar, (1, 35 / h2, z, massivity, degrees(slope), 1 / l3))
        strength = 600 * kept(temperature, COLD_WORKED) if grade == "CA-60" else 500 * kept(temperature)
        forces.append((1000 / (l1 + l3) * pi * 25 * strength, 135))
        grid |= {"bar_count": 1, "bar_diameter_mm": 10, "bar_height_mm": 35, "bar_grade": grade}
    half_block = sum(force for force, _ in forces) / (850 * 30) / 2
    moment = sum(force * (depth - half_block) for force, depth in forces)
    cell, (gamma_g, psi) = hot_cell(shape, code, **grid), (1.0, 0.5) if code == EN else (1.2, 0.42)
    same_capacity(cell.load("fire"), (8 * moment / 3000**2 - gamma_g * (cell["self_weight_kn_m2"] + 1)) / psi)
    assert ("outside_fire_range" in cell.notes) == (l3 < 38.5)


@pytest.mark.parametrize(
    "more", [{}, {"point_load_kn": 3, "mesh_mm2_m": 250}, {"method": "psc", "span_m": 4.5}]
)
@pytest.mark.parametrize("minutes", [90, 120])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_bar_needed_is_just_enough(shape, minutes, more):
    grid = {"depth_mm": 170, "bar_height_mm": 35, **more}
    cold, hot = hot_cell(shape, **grid)["load_kn_m2"], hot_cell(shape, fire_minutes=minutes, **grid)
    assert hot.load("fire") < cold
    bar = {"bar_count": 1, "bar_diameter_mm": sqrt(4 * hot["fire_bar_mm2"] / pi)}
    assert hot_cell(shape, fire_minutes=minutes, **grid, **bar)["load_kn_m2"] == pytest.approx(cold)


def test_thirty_minutes_need_no_calculation_in_normal_concrete_only():
    assert hot_cell("trapezoidal", fire_minutes=30)["load_kn_m2"] == hot_cell("trapezoidal")["load_kn_m2"]
    assert np.isfinite(hot_cell("trapezoidal", fire_minutes=30, concrete_density_kg_m3=1800).load("fire"))


def test_a_bar_above_the_ribs_is_outside_the_annex():
    for height in (60, 61):
        notes = hot_cell("trapezoidal", fire_minutes=60, bar_count=1, bar_height_mm=height).notes
        assert ("outside_fire_range" in notes) == (height > 60)
