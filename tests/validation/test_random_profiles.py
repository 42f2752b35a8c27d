"""Seeded random decks, with bends, stiffeners and unequal webs, against sectionproperties and cufsm-rs-py."""

from itertools import pairwise
from random import Random

import cufsm_rs
import numpy as np
import pytest
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry
from shapely import LineString

import spantables
from benchmarks.scalar.cold_formed import direct_strength
from spantables.codes import en1993_1_3
from tests.support import DRAWN_DECK, deck_study, outcome_of

pytestmark = pytest.mark.usefixtures("quiet_numpy")
E, FY = 210_000.0, 350


def random_profile(seed):
    """One pitch, with a V in its crest, its trough or both, and perhaps a step in its webs."""
    random = Random(seed)
    height, crest, trough = random.uniform(50, 85), random.uniform(90, 150), random.uniform(90, 130)
    runs = [random.uniform(18, 35) for _ in range(2)]
    step, depth = random.choice([0, 5]), random.uniform(7, 10)

    def flange(start, width, level, fold):
        middle = start + width / 2
        return [[middle - 10, level], [middle, level + fold], [middle + 10, level]] if fold else []

    def web(x, y, run, rise):
        middle = x + run / 2, y + rise / 2
        return [[middle[0] + side * step, middle[1] + side * np.sign(rise) * 2] for side in (-1, 1) if step]

    x = np.cumsum([20, runs[0], crest, runs[1], trough]).tolist()
    points = [[0, 0], [x[0], 0], *web(x[0], 0, runs[0], height), [x[1], height]]
    points += [*flange(x[1], crest, height, -depth), [x[2], height], *web(x[2], height, runs[1], -height)]
    points += [[x[3], 0], *flange(x[3], trough, 0, random.choice([0, depth])), [x[4] - 20, 0]]
    return [[float(a), float(b)] for a, b in points], round(random.uniform(0.8, 1.25), 2)


def sheet_of(points, thickness, radius=1, code="en1994-2004"):
    deck = DRAWN_DECK | {"profile_mm": points, "bend_radius_mm": radius}
    return outcome_of(deck_study(code, deck, thickness_mm=thickness, depth_mm=160)).slab.sheet


@pytest.mark.parametrize("seed", range(5))
def test_gross_and_plastic_properties_with_arcs(seed):
    points, thickness = random_profile(seed)
    corners = [i for i in range(1, len(points) - 1) if {points[i - 1][1], points[i + 1][1]} & {points[i][1]}]
    rounded = [[*point, 4.0] if i in corners else point for i, point in enumerate(points)]
    ours = sheet_of(rounded, thickness).section
    line = spantables.load_study(deck_study(deck=DRAWN_DECK | {"profile_mm": rounded})).product.profile_mm
    steel = LineString(line).buffer(float(ours.core) / 2, cap_style="flat", join_style="mitre")
    theirs = Section(Geometry(steel).create_mesh(0, coarse=True))
    theirs.calculate_geometric_properties()
    theirs.calculate_plastic_properties()
    assert ours.ribs == approx(1000 / points[-1][0])
    assert ours.area == approx(theirs.get_area() * ours.ribs, rel=0.005)
    assert ours.centroid == approx(theirs.get_c()[1] + thickness / 2, rel=0.005)
    assert ours.inertia == approx(theirs.get_ic()[0] * ours.ribs, rel=0.005)
    assert ours.plastic_modulus == approx(theirs.get_s()[0] * ours.ribs, rel=0.005)


def by_finite_strips(points, t, *, hogging):
    """The direct strength of one pitch, cut in the middle of the flange in tension, Nmm."""
    line = np.array(points)
    pitch, height = line[-1, 0], line[:, 1].max()
    if hogging:
        top = np.flatnonzero(line[:, 1] == height)[-1]
        cut = line[top] - [20, 0]
        line = np.vstack([cut, line[top:-1], line[1:top] + np.array([pitch, 0]), cut + np.array([pitch, 0])])
    parts = (
        np.linspace(a, b, 4 if np.hypot(*(b - a)) > 25 else 1, endpoint=False) for a, b in pairwise(line)
    )
    nodes = np.vstack([*parts, line[-1]])
    free = [[0, 1, 1, 0] if i in (0, len(nodes) - 1) else [1, 1, 1, 1] for i in range(len(nodes))]
    model = cufsm_rs.Model(
        prop=[[1, E, E, 0.3, 0.3, E / 2.6]],
        node=[[i + 1, x, y, *free[i], 0] for i, (x, y) in enumerate(nodes)],
        elem=[[i, i, i + 1, t, 1] for i in range(1, len(nodes))],
    )
    section, lengths = cufsm_rs.section_properties(model), np.geomspace(25, 900, 18)
    curve = cufsm_rs.signature(
        cufsm_rs.stress(model, Mxx=-1.0 if hogging else 1.0, restrained=True), lengths
    ).curve
    M_y = FY * section.Ixx / max(section.zcg, height - section.zcg)
    local, distortional = curve[lengths < 150].min(), curve[lengths >= 200].min()
    return direct_strength(M_y, 1e12, local, distortional), M_y


@pytest.mark.parametrize("hogging", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_the_effective_modulus_beside_the_direct_strength_method(seed, hogging):
    """Each method has its own fit to tests. The direct one is known to be low for one very slender plate."""
    points, thickness = random_profile(seed)
    sheet = sheet_of(points, thickness)
    ours = FY * float(sheet.modulus(hogging=hogging)) * points[-1][0] / 1000
    theirs, M_y = by_finite_strips(points, thickness - 0.04, hogging=hogging)
    assert ours <= M_y and 0.85 < ours / theirs < 1.2


@pytest.mark.parametrize("code", ["en1994-2004", "nbr8800-2024"])
@pytest.mark.parametrize("seed", range(4))
def test_a_whole_sheet_mirrored_and_drawn_finely_is_the_same_deck(seed, code):
    points, thickness = random_profile(seed)
    line, pitch = np.array(points), points[-1][0]
    fine = np.vstack(np.linspace(line[:-1], line[1:], 8, endpoint=False, axis=1))
    whole = np.vstack([*(fine + np.array([n * pitch, 0]) for n in range(3)), [3 * pitch, 0]]) * [-1, 1]
    one, other = (sheet_of(p, thickness, 3, code) for p in (points, (whole + np.array([500, 40])).tolist()))
    for value in ("sagging", "hogging", "shear", "end_reaction", "plastic_modulus"):
        assert getattr(other, value) == approx(getattr(one, value), rel=1e-3), value


def test_a_stiffened_web_in_shear():
    """EN 1993-1-3, 6.1.5: k_τ is 5.34 + 2.10 (I_s / s_d)^(1/3) / t, and the largest flat may govern."""
    depth = 100 * (5.34 / (5.34 + 2.10 * 2)) ** 0.5
    found = [en1993_1_3.stiffened_shear_depth(s_d=100, s_p=flat, I_s=800, t=1.0) for flat in (45, 80)]
    assert found == approx([depth, 80])
