"""Decks given by their drawing, against the same decks cut into thin fibres."""

from dataclasses import replace
from itertools import pairwise
from math import atan2, degrees, dist, hypot, sqrt, tan

import numpy as np
import pytest

from benchmarks.scalar import cold_formed
from benchmarks.scalar.casting import longest_unshored
from benchmarks.scalar.deck import deck_cell as scalar_cell
from benchmarks.scalar.deck_casting import BareDeck
from benchmarks.scalar.deck_data import Deck, Slab
from tests.validation.one_cell import EN, NBR, deck_cell, same_capacity, same_demand

TRAPEZOIDAL = [[0, 0], [45, 0], [70, 75], [200, 75], [225, 0], [270, 0]]
RE_ENTRANT = [[0, 0], [68, 0], [56, 51], [94, 51], [82, 0], [150, 0]]
THICKNESS, CORE, FY, RADIUS = 0.8, 0.76, 350, 3


def drawn(points, **declared):
    sheet = {"thickness_mm": THICKNESS, "m_mpa": 150, "k_mpa": 0.05, "tau_mpa": 0.2, **declared}
    sizes = {"bend_radius_mm": RADIUS, "bearing_end_mm": 50, "bearing_inner_mm": 100}
    return {"name": "Drawn", "fy_mpa": FY, **sizes, "profile_mm": points, "sheet": [sheet]}


def fibres(points, count=20_000):
    """Levels and areas, for one pitch."""
    middles = (np.arange(count) + 0.5) / count
    levels = np.concatenate([a[1] + middles * (b[1] - a[1]) for a, b in pairwise(points)])
    return levels, np.repeat([CORE * dist(a, b) / count for a, b in pairwise(points)], count)


def elastic(levels, areas):
    axis = np.average(levels, weights=areas)
    return axis, areas @ (levels - axis) ** 2


def plastic(levels, areas):
    order = np.argsort(levels)
    axis = levels[order][np.searchsorted(np.cumsum(areas[order]), areas.sum() / 2)]
    return axis, areas @ abs(levels - axis)


def plate_share(code, width, k=4.0):
    slender = width / CORE / (28.4 * sqrt(235 / FY * k) if code == EN else 0.95 * sqrt(k * 200_000 / FY))
    return 1.0 if slender <= 0.673 else (1 - 0.22 / slender) / slender


def effective(code, compressed, tensioned, web, height):
    """Inertia and modulus of one pitch at first yield. Levels run from the flange in tension."""
    along = (np.arange(20_000) + 0.5) / 20_000
    levels, axis = np.array([0, height, *along * height]), height / 2
    flanges = [tensioned * CORE, plate_share(code, compressed) * compressed * CORE]
    for _ in range(30):
        if code == EN:
            at_flange = 0.76 * CORE * sqrt(210_000 / FY)
            at_axis = 1.5 * at_flange
        else:
            psi = -axis / (height - axis)
            width = web * plate_share(code, web, 4 + 2 * (1 - psi) ** 3 + 2 * (1 - psi))
            at_flange = width / (3 - psi)
            at_axis = width / 2 if psi <= -0.236 else width - at_flange
        works = (along > 1 - at_flange / web) | (along < axis / height + at_axis / web)
        axis, inertia = elastic(levels, np.array([*flanges, *works * (2 * web * CORE / len(along))]))
    return inertia, inertia / max(axis, height - axis)


def worked(code, points):
    """The deck's values, and its effective inertia in hogging."""
    (foot, _), (head, height), pitch = points[1], points[2], points[-1][0]
    ribs, web, slope = 1000 / pitch, hypot(head - foot, height), atan2(height, head - foot)
    levels, areas = fibres(points)
    axis, inertia = elastic(levels, areas)
    # Bent by itself, the sheet has its top flange in compression, of which 66 ε t work. In tension all does.
    top_share = min(66 * sqrt(235 / FY) * CORE / (pitch - 2 * head), 1)
    _, plastic_modulus = plastic(
        levels, np.where(np.isclose(levels, height, atol=1e-9, rtol=0), top_share * areas, areas)
    )
    sagging = effective(code, pitch - 2 * head, 2 * foot, web, height)
    hogging = effective(code, 2 * foot, pitch - 2 * head, web, height)
    acute = min(degrees(slope), 180 - degrees(slope))
    if code == EN:
        shear = cold_formed.en_web_shear(web, CORE, FY)
        end = cold_formed.en_crippling(0.075, CORE, FY, acute, RADIUS, 10)
        inner = cold_formed.en_crippling(0.15, CORE, FY, acute, RADIUS, 100)
    else:
        flat = web - 2 * (RADIUS + CORE / 2) * tan(slope / 2)
        shear = min(cold_formed.nbr_web_shear(depth, CORE, FY) for depth in (flat, web)) / 1.10
        end = cold_formed.nbr_crippling(cold_formed.DECK_END_LOOSE, CORE, FY, acute, RADIUS, 50, flat)
        inner = cold_formed.nbr_crippling(cold_formed.DECK_INNER, CORE, FY, acute, RADIUS, 100, flat)
    deck = Deck(
        *(FY, height, pitch, 2 * head, 2 * foot, THICKNESS),
        mass=areas.sum() * ribs * THICKNESS / CORE * 7850e-6,
        area=areas.sum() * ribs,
        centroid=axis + THICKNESS / 2,
        inertia=inertia * ribs,
        modulus=sagging[1] * ribs,
        hogging_modulus=hogging[1] * ribs,
        plastic_modulus=plastic_modulus * ribs,
        plastic_axis=plastic(levels, areas)[0] + THICKNESS / 2,
        end_reaction=2 * ribs * end,
        inner_reaction=2 * ribs * inner,
        shear=2 * ribs * shear * height / web,
        m=150,
        k=0.05,
        tau=0.2,
    )
    return deck, sagging[0] * ribs, hogging[0] * ribs


def compare(code, points, product, **grid):
    deck, sagging, hogging = worked(code, points)
    slab = Slab(code, deck, 150, 1800, 30, "psc")
    expected = scalar_cell(slab)
    single, double = (
        deck_cell(code, product, depth_mm=150, span_m=1.8, method="psc", deck_spans=n, **grid) for n in (1, 2)
    )
    assert single["self_weight_kn_m2"] == pytest.approx(expected.self_weight)
    for state, load in expected.loads.items():
        # Fibres on the centreline miss the plastic moment of a flange that the axis cuts.
        assert single.load(state) == pytest.approx(load, rel=3e-3 if state == "shear_bond" else 1e-4)

    deck.inertia = sagging
    assert single.unshored("single") == pytest.approx(
        longest_unshored(BareDeck(slab).utilisations, "single"), abs=1
    )
    deck.inertia = min(sagging, hogging)
    for cell, inertia, sheet_spans in ((single, sagging, 1), (double, deck.inertia, 2)):
        arrangement = ("single", "double", "triple", "multiple")[
            min(sheet_spans * (cell["props"] + 1), 4) - 1
        ]
        deck.inertia = inertia if arrangement == "single" else min(sagging, hogging)
        for state, value in BareDeck(slab).utilisations(1800 / (cell["props"] + 1), arrangement).items():
            if code == EN and state == "form_crippling" and arrangement != "single":
                # This is with both spans poured; test_worked_casting.py tries the other orders.
                assert value * (1 - 1e-4) <= cell[f"utilisation_{state}"] <= 1.4 * value
            else:
                same_demand(cell[f"utilisation_{state}"], value)


@pytest.mark.parametrize("points", [TRAPEZOIDAL, RE_ENTRANT], ids=["trapezoidal", "re-entrant"])
@pytest.mark.parametrize("code", [EN, NBR])
def test_a_drawn_deck(code, points):
    compare(code, points, drawn(points))


@pytest.mark.parametrize("points", [TRAPEZOIDAL, RE_ENTRANT], ids=["trapezoidal", "re-entrant"])
def test_a_stretched_deck_is_the_deck_drawn_at_that_size_and_gains_nothing_from_declared_values(points):
    stretched = [[1.1 * x, 1.2 * y] for x, y in points]
    size = {"pitch_mm": stretched[-1][0], "deck_height_mm": stretched[2][1]}
    compare(EN, stretched, drawn(points, modulus_mm3_m=40_000, end_reaction_kn_m=30), **size)


def test_a_declared_plastic_modulus_is_not_cut_for_a_wide_flange():
    slab = Slab(EN, replace(worked(EN, TRAPEZOIDAL)[0], plastic_modulus=30_000), 140, 3000, 30, "psc")
    cell = deck_cell(EN, drawn(TRAPEZOIDAL, plastic_modulus_mm3_m=30_000), method="psc")
    same_capacity(cell.load("shear_bond"), scalar_cell(slab).loads["shear_bond"], rounding=1e-4)


@pytest.mark.parametrize("dent", [0, 0.01])
def test_more_points_along_a_flat_flange_do_not_strengthen_it(dent):
    split = [*TRAPEZOIDAL[:3], [113, 75], [135, 75 - dent], [157, 75], *TRAPEZOIDAL[3:]]
    whole, in_pieces = (
        deck_cell(EN, drawn(p), method="psc").load("shear_bond") for p in (TRAPEZOIDAL, split)
    )
    assert whole * (1 - dent / 75) <= in_pieces + 1e-9 <= whole + 1e-6


def test_a_stiffener_divides_a_wide_flange():
    folded = [*TRAPEZOIDAL[:3], [125, 75], [135, 67], [145, 75], *TRAPEZOIDAL[3:]]
    flat, stiffened = (
        deck_cell(EN, drawn(p), method="psc").load("shear_bond") for p in (TRAPEZOIDAL, folded)
    )
    assert stiffened > 1.1 * flat


def test_declared_values_win():
    declared = {"area_mm2_m": 1000, "centroid_mm": 40, "inertia_mm4_m": 900_000, "mass_kg_m2": 10}
    cell = deck_cell(EN, drawn(TRAPEZOIDAL, **declared, modulus_mm3_m=21_000, end_reaction_kn_m=12), span_m=2)
    concrete = 65 + 75 * 115 / 270
    weight, load = 0.0981 + 0.026 * concrete, 1.35 * 0.0981 + 1.5 * (0.026 * concrete + 0.75)
    same_capacity(cell["moment_resistance_knm_m"], 0.350 * (100 - 350_000 / 17_000 / 2))
    same_demand(cell.utilisation("bending_shear"), load * 2000**2 / 8 / (21_000 * FY))
    same_demand(cell.utilisation("crippling"), load * 1000 / 12e3)
    same_demand(cell.utilisation("deflection"), 5 * weight * 2000**3 * 180 / (384 * 210_000 * 900_000))


@pytest.mark.parametrize(
    "points",
    [
        [
            [0, 0],
            [60, 0],
            [85, 60],
            [143, 60],
            [138, 75],
            [162, 75],
            [157, 60],
            [215, 60],
            [240, 0],
            [300, 0],
        ],
        [[0, 0], [60, 0], [85, 60], [140, 60], [150, 68], [160, 60], [215, 60], [240, 0], [300, 0]],
    ],
    ids=["dovetail", "ridge"],
)
def test_a_dovetail_on_the_flange_does_not_make_the_deck_taller(points):
    """No effective section beats the whole drawing, and the concrete is all that lies above it."""
    cell = deck_cell(EN, drawn(points), span_m=1.5)
    below = sum((b[0] - a[0]) * (a[1] + b[1]) / 2 for a, b in pairwise(points)) / 300
    assert cell["concrete_m3_m2"] >= (140 - below) / 1000 * (1 - 1e-3)
    gross = elastic(*fibres(points))[1] * 1000 / 300
    sag = 5 * 0.026 * (140 - below) * 1500**4 / (384 * 210_000 * gross)
    assert cell.utilisation("deflection") >= sag / (1500 / 180)


@pytest.mark.parametrize(("height", "thickness"), [(40, 0.8), (60, 1.25)])
def test_a_fold_that_a_sweep_makes_too_shallow_stiffens_nothing(height, thickness):
    folded = [[0, 0], [60, 0], [85, 60], [140, 60], [150, 56], [160, 60], [215, 60], [240, 0], [300, 0]]
    redrawn = drawn([[x, y * height / 60] for x, y in folded], thickness_mm=thickness)
    swept = deck_cell(EN, drawn(folded), method="psc", deck_height_mm=height, thickness_mm=thickness)
    assert swept.load("shear_bond") == pytest.approx(deck_cell(EN, redrawn, method="psc").load("shear_bond"))


def test_a_wide_inward_stiffener_leaves_the_deck_no_stiffer_than_its_drawing():
    points = [
        [0, 14],
        [45, 14],
        [50, 0],
        [60, 0],
        [85, 60],
        [115, 60],
        [140, 0],
        [150, 0],
        [155, 14],
        [200, 14],
    ]
    cell = deck_cell(EN, drawn(points), span_m=1.5)
    gross = elastic(*fibres(points))[1] * 1000 / 200
    sag = 5 * 26 * cell["concrete_m3_m2"] * 1500**4 / (384 * 210_000 * gross)
    assert cell["props"] == 0 and cell.utilisation("deflection") >= sag / (1500 / 180)


def test_rounded_corners_do_not_widen_a_re_entrant_rib():
    rounded = [[0, 0], [68, 0], [56, 47], [57, 50], [60, 51], [90, 51], [93, 50], [94, 47], [82, 0], [150, 0]]
    sharp, round_ = (deck_cell(EN, drawn(points)) for points in (RE_ENTRANT, rounded))
    assert round_.load("vertical_shear") == pytest.approx(sharp.load("vertical_shear"), rel=0.01)


def test_a_stronger_steel_gains_a_square_root_in_a_declared_plastic_modulus():
    declared, reduced = (
        deck_cell(EN, drawn(TRAPEZOIDAL, plastic_modulus_mm3_m=modulus) | steel, method="psc", fy_mpa=504)
        for modulus, steel in ((30_000, {}), (30_000 / sqrt(504 / FY), {"fy_mpa": 504}))
    )
    assert declared.load("shear_bond") == pytest.approx(reduced.load("shear_bond"))
