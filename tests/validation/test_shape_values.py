"""The families of profiles, their limits and their second opinion, against values from elsewhere."""

from itertools import pairwise
from math import atan2, hypot, pi, sqrt, tan

import numpy as np
import pytest

import spantables
from spantables.api.shape import one_shape
from spantables.design.shapes import second_opinion
from spantables.mechanics.deck_buckling import critical_stresses
from spantables.mechanics.families import LippedU, Trapezoids
from spantables.sweep.cells import assess
from tests.shape_support import DECK, family

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
E, POISSON = 210_000.0, 0.3


def length_with_arcs(points, radius):
    """Flat by flat and bend by bend, as a workshop adds it up."""
    steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(points)]
    turns = [abs((atan2(*b) - atan2(*a) + pi) % (2 * pi) - pi) for a, b in pairwise(steps)]
    flats = sum(hypot(*step) for step in steps) - sum(2 * radius * tan(turn / 2) for turn in turns)
    return flats + radius * sum(turns)


def test_the_strip_is_the_sum_of_the_flats_and_the_bends():
    assert 3 * Trapezoids(75, 274, 155, 119, 0, 0, 0, 0).developed(0.0) == pytest.approx(
        1177, abs=0.5
    )  # MF-75
    dovetail = [(0, 0), (60, 0), (45, 50), (65, 50), (75, 44), (85, 50), (105, 50), (90, 0), (150, 0)]
    assert Trapezoids(50, 150, 90, 120, 1, 0, 6, 20).developed(3.4) == pytest.approx(
        length_with_arcs(dovetail, 3.4)
    )
    u120 = [(-47.9, 22.2), (-47.9, 30.2), (-59.6, 30.2), (-59.6, 0)]
    u120 += [(-x, y) for x, y in u120[::-1]]
    assert LippedU(0.8, 120, 31, 12.5, 8.4, 0, 0, 0).developed(2.0) == pytest.approx(
        length_with_arcs(u120, 2.0)
    )


@pytest.mark.parametrize(("coil", "ribs"), [(1200, 3), (1250, 4), (None, 3)])
def test_the_steel_is_that_of_the_coil_over_whole_ribs(coil, ribs):
    found = one_shape(spantables.load_study(family("deck", workshop={"coil_mm": coil})), {})["shape"]
    shape = Trapezoids(*(DECK[key] for key in list(DECK)[:8]))
    two = shape.outline[:-1].tolist() + (shape.outline + 205.5).tolist()
    pitch = np.diff([length_with_arcs([(z.real, z.imag) for z in two[:n]], 3.4) for n in (3, 13)])[0]
    assert (found["ribs"], found["strip_mm"]) == (ribs, pytest.approx(ribs * pitch + 20))
    assert found["cover_width_mm"] == ribs * 205.5
    assert found["steel_kg_m2"] == pytest.approx(7.85 * 0.8 * (coil or found["strip_mm"]) / (ribs * 205.5))


@pytest.mark.parametrize(
    ("kind", "sizes", "limit", "value", "bound"),
    [
        ("deck", {"rib_top_mm": 86, "pitch_mm": 170}, "max_web_degrees", np.degrees(np.arctan(70 / 10)), 80),
        ("deck", {"deck_height_mm": 30}, "min_web_degrees", np.degrees(np.arctan(30 / 32)), 45),
        (
            "deck",
            {"deck_height_mm": 160, "rib_top_mm": 150, "pitch_mm": 250},
            "web_ratio",
            hypot(160, 42) / 0.76,
            200,
        ),
        ("deck", {"pitch_mm": 330, "deck_height_mm": 150}, "crest_share", 200 / 330, 0.6),
        (
            "deck",
            {"rib_top_mm": 70, "rib_bottom_mm": 40, "pitch_mm": 160, "trough_stiffeners": 0},
            "rib_width",
            55,
            57,
        ),
        ("form", {"lip_mm": 16}, "truss_room", 88, 90),
        ("form", {"form_height_mm": 75, "form_width_mm": 130, "lip_mm": 18}, "wall_ratio", 75 / 0.8, 90),
        ("form", {"return_mm": 13}, "longest_return", 13 / 40, 0.3),
        ("form", {"return_mm": 7}, "min_flat_mm", 7 - 0.8 - 1.6, 5),
    ],
)
def test_each_limit_measures_what_it_names(kind, sizes, limit, value, bound):
    broken = one_shape(spantables.load_study(family(kind, **sizes)), {})["broken"]
    (entry,) = (own for own in broken if own["limit"] == limit)
    assert (entry["needed"], entry["value"]) == pytest.approx((value, bound))


def test_a_plain_flange_buckles_between_hinged_and_fixed_edges():
    """Timoshenko's coefficients are 4 and 6.97."""
    local, distortional = critical_stresses(
        Trapezoids(50, 300, 170, 130, 0, 0, 0, 0), 0.8, modulus=E, hogging=False
    )
    assert 4 < local / (pi**2 * E / (12 * (1 - POISSON**2)) * (0.8 / 130) ** 2) < 6.97
    assert distortional == np.inf


@pytest.mark.parametrize("sizes", [(70, 205.5, 130, 66, 1, 1, 6, 22), (90, 300, 150, 100, 2, 1, 4, 16)])
def test_the_lowest_critical_stress_is_that_of_cufsm_on_three_whole_pitches(sizes):
    cufsm = pytest.importorskip("cufsm_rs")
    shape, t = Trapezoids(*sizes), 0.76
    pitch = np.array(shape.points)
    corners = np.vstack([pitch, *(pitch[1:] + np.array([n * shape.width, 0]) for n in (1, 2))])
    counts = np.ceil(np.hypot(*np.diff(corners, axis=0).T) / 15).astype(int)
    plates = zip(corners[:-1], corners[1:], counts, strict=True)
    nodes = np.vstack([*(np.linspace(a, b, n, endpoint=False) for a, b, n in plates), corners[-1]])
    widths = np.hypot(*np.diff(nodes, axis=0).T)
    axis = widths @ (nodes[1:, 1] + nodes[:-1, 1]) / 2 / widths.sum()
    model = cufsm.Model(
        prop=[[1, E, E, POISSON, POISSON, E / (2 + 2 * POISSON)]],
        node=[
            [i + 1, x, y, 1, 1, 1, 1, (y - axis) / (shape.height - axis)] for i, (x, y) in enumerate(nodes)
        ],
        elem=[[i, i, i + 1, t, 1] for i in range(1, len(nodes))],
    )
    theirs = min(cufsm.signature(model, np.geomspace(30, 420, 10)).curve)
    assert min(critical_stresses(shape, t, modulus=E, hogging=False)) == pytest.approx(theirs, rel=0.04)


def test_the_second_opinion_is_the_direct_strength_method():
    slab = assess(spantables.load_study(family("deck", pitch_mm=270, stiffener_depth_mm=4)), {}).slab
    local, distortional = critical_stresses(slab.section.profile, 0.76, modulus=E, hogging=False)
    inertia, e = float(slab.section.gross_inertia), float(slab.section.gross_centroid) - 0.4
    M_y = 280 * inertia / max(e, 70 - e)
    by_local, by_distortion = (stress * inertia / (70 - e) / M_y for stress in (local, distortional))
    shares = (
        1 if 1 / sqrt(by_local) <= 0.776 else (1 - 0.15 * by_local**0.4) * by_local**0.4,
        1 if 1 / sqrt(by_distortion) <= 0.673 else (1 - 0.22 * sqrt(by_distortion)) * sqrt(by_distortion),
    )
    assert min(shares) < 1
    assert second_opinion.moments(slab, "sagging").by_strips == pytest.approx(min(shares) * M_y)


def test_stiffeners_explain_most_of_the_examples_gain_over_a_plain_trapezoid():
    """The figures of the validation page. The maker declares a modulus of 22 710 mm³/m."""
    stiffeners = {"stiffener_depth_mm": 6.5, "stiffener_width_mm": 17.5}
    mf_75 = {"deck_height_mm": 75, "pitch_mm": 274, "rib_top_mm": 155, "rib_bottom_mm": 119}
    best = {"deck_height_mm": 68, "rib_top_mm": 130.9, "rib_bottom_mm": 63.5}
    stiffened, new = (
        one_shape(spantables.load_study(family("deck", **sizes, **stiffeners)), {})["shape"]["sagging_knm_m"]
        for sizes in (mf_75, best)
    )
    assert stiffened < new < min(1.25 * stiffened, 22_710 * 280 / 1e6)
