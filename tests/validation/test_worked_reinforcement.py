"""Bars in the ribs and stud end anchors."""

from math import pi, sqrt

import pytest

from benchmarks.scalar.deck import Plastic, partial_connection, vertical_shear
from tests.validation.one_cell import EN, NBR, deck_cell, same_capacity
from tests.validation.worked_slab import RIBS, bar_area, slab, superimposed

BARS = {"bar_count": 1, "bar_diameter_mm": 12, "bar_height_mm": 35}
BAR_FORCE = RIBS * bar_area(1, 12) * 500 / 1.15


@pytest.mark.parametrize(
    ("code", "sheet", "block"), [(EN, 1300 * 320, 17_000), (NBR, 1300 * 320 / 1.1, 25_500 / 1.4)]
)
def test_bars_in_bending(code, sheet, block):
    half_block = (sheet + BAR_FORCE) / block / 2
    moment = sheet * (111 - half_block) + BAR_FORCE * (105 - half_block)
    same_capacity(deck_cell(code, **BARS).load("bending"), superimposed(slab(code), 8 * moment / 3000**2))


def test_heavy_bars_never_beat_a_section_in_which_strains_are_compatible():
    """The deck and the bars each act at their centroid, and the concrete crushes at 3.5 per mille."""
    cell = deck_cell(EN, fck_mpa=20, bar_count=2, bar_diameter_mm=25, bar_height_mm=35)
    layers = [(1300, 111, 320), (RIBS * bar_area(2, 25), 105, 500 / 1.15)]
    for x in (tenth / 10 for tenth in range(10, 1000)):
        forces = [
            area * min(strength, 200_000 * 0.0035 * (depth - x) / x) for area, depth, strength in layers
        ]
        if 0.8 * x * 1000 * 0.85 * 20 / 1.5 >= sum(forces):
            break
    moment = sum(force * (layer[1] - 0.4 * x) for force, layer in zip(forces, layers, strict=True))
    assert 0.7 * moment < cell["moment_resistance_knm_m"] * 1e6 <= moment


@pytest.mark.parametrize("span", [2000, 3000, 5500])
def test_bars_in_partial_connection_and_not_in_m_k(span):
    strip = slab(EN, span=span)
    load = partial_connection(Plastic(strip, BAR_FORCE, 105), span, 0.2 / 1.25, 0.0)
    cell = deck_cell(EN, span_m=span / 1000, method="psc", **BARS)
    same_capacity(cell.load("shear_bond"), superimposed(strip, load))
    assert deck_cell(EN, **BARS).load("shear_bond") == deck_cell(EN).load("shear_bond")


def test_bars_in_vertical_shear():
    stress = 0.12 * 2 * (100 * bar_area(1, 12) / (130 * 105) * 30) ** (1 / 3)
    load = 2 * stress * 130 * 105 * RIBS / 3000
    same_capacity(deck_cell(EN, **BARS).load("vertical_shear"), superimposed(slab(EN), load))
    concrete = 0.25 * 0.21 * 30 ** (2 / 3) / 1.4 * (1.2 * 130 * 140 + 40 * bar_area(1, 12)) * RIBS
    load = 2 * (50e3 + concrete) / 3000
    same_capacity(deck_cell(NBR, **BARS).load("vertical_shear"), superimposed(slab(NBR), load))


@pytest.mark.parametrize("code", [EN, NBR])
def test_bars_above_the_ribs_add_nothing_to_vertical_shear(code):
    strip = slab(code)
    without = superimposed(strip, 2 * vertical_shear(strip, 50e3) / 3000)
    inside, above = (deck_cell(code, **BARS | {"bar_height_mm": height}) for height in (60, 61))
    assert inside.load("vertical_shear") > 1.02 * without
    same_capacity(above.load("vertical_shear"), without)


@pytest.mark.parametrize(("count", "edge", "fck"), [(1, 35, 30), (2, 35, 30), (1, 200, 30), (2, 200, 20)])
@pytest.mark.parametrize("method", ["psc", "psc-friction"])
def test_studs_anchor_the_sheet(count, edge, fck, method):
    sheet = min(6, 1 + edge / 20.9) * 20.9 * 0.96 * 320
    modulus, height = 22_000 * ((fck + 8) / 10) ** 0.3, 60 + 2 * 19
    solid = min(0.8 * 415 * pi * 19**2 / 4, 0.29 * 19**2 * sqrt(fck * modulus)) / 1.25
    stud = min(0.7, 0.7 / sqrt(count) * 130 / 60 * (height / 60 - 1)) * solid
    anchors, strip = RIBS * count * min(sheet, stud), slab(EN, fck=fck)
    tau, friction, load = (0.2, 0.0, 0.0) if method == "psc" else (0.16, 0.5, 0.0)
    for _ in range(30):
        load = partial_connection(Plastic(strip), 3000, tau / 1.25, anchors + friction * load * 1500)
    cell = deck_cell(EN, method=method, fck_mpa=fck, stud_count=count, stud_edge_mm=edge)
    same_capacity(cell.load("shear_bond"), superimposed(strip, load))


def test_studs_add_nothing_to_m_k_and_need_their_edge_distance():
    cell = deck_cell(EN, stud_count=1)
    assert cell.load("shear_bond") == deck_cell(EN).load("shear_bond")
    assert "studs_not_counted" in cell.notes
    for edge in (31, 32):  # 1.5 times the collar is 31.35 mm
        notes = deck_cell(EN, method="psc", stud_count=1, stud_edge_mm=edge).notes
        assert ("studs_do_not_fit" in notes) == (edge == 31)
