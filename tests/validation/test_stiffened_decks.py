"""Drawn decks with stiffeners, worked out plate by plate.

The rules are those of EN 1993-1-3, 5.5.3.4, 6.1.5 and 6.1.7, and of AISI S100, Appendix 1, 1.4.1.2, as
docs/assumptions.md reads them. A piece of sheet is its length and that length's two moments about y = 0.
"""

from cmath import phase
from itertools import accumulate, pairwise
from math import degrees, pi, sin, sqrt, tan

import numpy as np
import pytest

from benchmarks.scalar import cold_formed
from tests.validation.deck_grid import QUIET, SDI, Grid, outlined
from tests.validation.one_cell import EN, NBR

pytestmark = QUIET
FY, MODULUS = 350, {EN: 210_000, NBR: 200_000, SDI: 203_395.34}


class Wall:
    """A web or a flange. Each stiffener is the numbers of its first and last point."""

    def __init__(self, points, stiffeners, embossed=0):
        self.points, self.stiffeners, self.embossed = points, stiffeners, embossed
        self.s = [0, *accumulate(abs(b - a) for a, b in pairwise(points))]
        self.length = self.s[-1]

    def reversed(self):
        last = len(self.points) - 1
        turned = [(last - j, last - i) for i, j in self.stiffeners[::-1]]
        return Wall(self.points[::-1], turned, self.embossed)

    def edges(self, stiffeners):
        ends = [0, *(i for pair in stiffeners for i in pair), len(self.points) - 1]
        return list(zip(ends[::2], ends[1::2], strict=True))

    def flats(self, stiffeners):
        return [(self.s[i], self.s[j]) for i, j in self.edges(stiffeners)]

    def depth(self, stiffener):
        i, j = stiffener
        along = self.points[i] - self.points[i - 1]
        return max(abs(((z - self.points[i]) / along).imag) * abs(along) for z in self.points[i : j + 1])

    def piece(self, start, end):
        found = np.zeros(3)
        for (a, b), (p, q) in zip(pairwise(self.s), pairwise(self.points), strict=True):
            if (low := max(a, start)) < (high := min(b, end)):
                y, z = (p.imag + (q - p).imag * (s - a) / (b - a) for s in (low, high))
                found += (high - low) * np.array([1, (y + z) / 2, (y * y + y * z + z * z) / 3])
        return found

    def net(self, start, end):
        """The embossments lie in the middle of the flats."""
        found, flats = self.piece(start, end), self.flats(self.stiffeners)
        for a, b in flats if self.embossed else ():
            half = self.embossed * (b - a) / sum(b - a for a, b in flats) / 2
            found -= self.piece(max(start, (a + b) / 2 - half), min(end, (a + b) / 2 + half))
        return found


def own_inertia(piece, t):
    return t * (piece[2] - piece[1] ** 2 / piece[0]) + piece[0] * t**3 / 12


def flange(inward, *parts):
    """Steps: a flat's width, then a stiffener's run, floor and depth, and so on."""
    return [
        [part]
        if np.isscalar(part)
        else [part[0] + inward * part[2] * 1j, *[part[1]] * (part[1] > 0), part[0] - inward * part[2] * 1j]
        for part in parts
    ]


def profile(rising, crest, falling, trough, embossed=(0, 0, 0)):
    """The four walls. A web is listed from its foot, as the steps of its flats and its stiffeners."""
    falling = [[complex(step).conjugate() for step in part[::-1]] for part in falling[::-1]]
    walls, start = [], 0j
    parts = (rising, flange(-1, *crest), falling, flange(1, *trough))
    for own, width in zip(parts, (*embossed[:2], embossed[0], embossed[2]), strict=True):
        points = list(accumulate((step for part in own for step in part), initial=start))
        ends = list(accumulate(map(len, own)))
        walls.append(Wall(points, list(zip(ends[:-1:2], ends[1::2], strict=True)), width))
        start = points[-1]
    return walls


def product(walls, **sizes):
    points = [walls[0].points[0], *(z for wall in walls for z in wall.points[1:])]
    points = [(round(z.real, 9), round(z.imag, 9)) for z in points]
    keys = ("embossed_web_mm", "embossed_crest_mm", "embossed_trough_mm")
    embossed = {key: walls[i].embossed for key, i in zip(keys, (0, 1, 3), strict=True) if walls[i].embossed}
    return outlined(points, thickness_mm=0.5) | embossed | sizes


def winter(slenderness):
    return 1.0 if slenderness <= 0.673 else min((1 - 0.22 / slenderness) / slenderness, 1)


class Bent:
    """One sign of bending. The webs run from the compressed flange."""

    def __init__(self, code, walls, t, hogging):
        self.code, self.walls, self.t, self.E = code, walls, t, MODULUS[code]
        self.flange = walls[3 if hogging else 1]
        self.webs = (walls[0], walls[2].reversed()) if hogging else (walls[0].reversed(), walls[2])
        self.s_0 = 0.76 * t * sqrt(self.E / FY)

    def working(self, width, k=4.0):
        limit = 28.4 * sqrt(235 / FY * k) if self.code == EN else 0.95 * sqrt(k * self.E / FY)
        return width * winter(width / self.t / limit)

    def middle(self, start, end):
        half = self.working(end - start) / 2
        return start + half, end - half

    def critical_in_flange(self, count, a, b, area, inertia):
        t, width, s_w = self.t, self.flange.length, max(web.length for web in self.webs)
        if count == 1:
            b_p = max((width - b + a) / 2, width / 4)
            soft, factor, under = b_p**2 * (2 * b_p + 3 * (width - 2 * b_p)), 3.07, 4
            k_0 = sqrt((s_w + 2 * width) / (s_w + 0.5 * width))
        else:
            b_1 = min((a + b) / 2, width / 2)
            soft, factor, under = b_1**2 * (3 * width - 4 * b_1), 3.65, 8
            k_0 = sqrt((2 * width + s_w) / (b_1 * (4 * width - 6 * b_1) / (3 * width - 4 * b_1) + s_w))
        ratio = min(factor * (inertia * soft / t**3) ** 0.25 / s_w, 2)
        k_w = k_0 - (k_0 - 1) * (2 * ratio - ratio**2)
        return 4.2 * k_w * self.E / area * sqrt(inertia * t**3 / (under * soft))

    def american_flange(self, stiffeners):
        wall, t, b_o = self.flange, self.t, abs(self.flange.points[-1] - self.flange.points[0])
        stiff = heavy = 0
        for i, j in stiffeners:
            own = Wall([z - wall.points[i] for z in wall.points[i : j + 1]], []).piece(0, np.inf)
            omega = sin(pi * abs((wall.points[i] + wall.points[j]) / 2 - wall.points[0]) / b_o) ** 2
            stiff, heavy = stiff + omega * 10.92 * own[2] / (b_o * t**2), heavy + omega * own[0] / b_o
        beta, h = (1 + 2 * stiff) ** 0.25, min(web.length for web in self.webs)
        k_d = ((1 + beta**2) ** 2 + 2 * stiff) / (beta**2 * (1 + 2 * heavy))
        local = 4 * (b_o / max(b - a for a, b in wall.flats(stiffeners))) ** 2
        k = min(local, k_d * (2 if b_o < h else max((11 - b_o / h) / 5, 0.5)))
        critical = k * pi**2 * self.E / 10.92 * (t / b_o) ** 2
        return wall.net(0, wall.length) * (1 - winter(sqrt(FY / critical))), [(np.zeros(3), critical, 1)]

    def lost_in_flange(self, stiffeners):
        """What does not work, and each stiffener's piece, critical stress and share of the top stress."""
        if stiffeners and self.code == SDI:
            return self.american_flange(stiffeners)
        wall, t, flats = self.flange, self.t, self.flange.flats(stiffeners)
        lost, zones, stresses = sum(wall.net(*self.middle(*flat)) for flat in flats), [], []
        for number, (i, j) in enumerate(stiffeners):
            (start, a), (b, end) = flats[number], flats[number + 1]
            hollow = sum(wall.piece(*self.middle(*plate)) for plate in pairwise(wall.s[i : j + 1]))
            stiff = wall.piece(a - min(15 * t, (a - start) / 2), b + min(15 * t, (end - b) / 2)) - hollow
            zone = a - self.working(a - start) / 2, b + self.working(end - b) / 2
            place = (wall.length - b, wall.length - a) if number else (a, b)
            area = t * (wall.piece(*zone) - hollow)[0]
            stresses.append(self.critical_in_flange(len(stiffeners), *place, area, own_inertia(stiff, t)))
            zones.append(wall.net(*zone) - hollow)
            lost = lost + hollow
        return lost, [(zone, min(stresses), 1) for zone in zones]

    def inertia_in_web(self, web, number):
        (start, a), (b, end) = web.flats(web.stiffeners)[number : number + 2]
        i = web.stiffeners[number][0]
        along = web.points[i] - web.points[i - 1]
        flat = Wall([z * abs(along) / along for z in web.points], [])
        return own_inertia(flat.piece(max(a - self.s_0, start), min(b + self.s_0, end)), self.t)

    def lost_in_web(self, web, count, axis):
        levels = [(z - web.points[0]).imag / (axis - web.points[0].imag) for z in web.points]
        if not (stiffeners := web.stiffeners[:count]):
            near, far, psi = self.s_0, 1.5 * self.s_0, 1 - levels[-1]
            if self.code != EN:
                width = self.working(web.length, 4 + 2 * (1 - psi) ** 3 + 2 * (1 - psi))
                near = width / (3 - psi)
                far = width / 2 if psi <= -0.236 else width - near
            return web.net(near, web.length / levels[-1] - far), []
        gaps = []
        for i, j in web.edges(stiffeners):
            share = min(max((1 - levels[i]) / (levels[j] - levels[i]), 0), 1)
            compressed = share * (web.s[j] - web.s[i])
            near, far = (self.s_0 * (1 + 0.5 * min(levels[k], 1)) for k in (i, j))
            if near + far > compressed:
                near, far = (compressed * each / (near + far) for each in (near, far))
            gaps.append((web.s[i] + near, web.s[i] + compressed - far))
        (i, j), zone = stiffeners[0], (gaps[0][1], gaps[1][0])
        s_1 = 0.9 * web.length if len(stiffeners) == 1 else (web.s[stiffeners[1][0]] + web.length) / 2
        s_2 = s_1 - (web.s[i] + web.s[j]) / 2
        stiffness = 1.05 * self.E * sqrt(self.inertia_in_web(web, 0) * self.t**3 * s_1)
        critical = stiffness / (self.t * (zone[1] - zone[0]) * s_2 * (s_1 - s_2))
        stressed = max(1 - (levels[i] + levels[j]) / 2, 1e-9)
        return sum(web.net(*gap) for gap in gaps), [(web.net(*zone), critical, stressed)]

    def section(self, stiffeners, count):
        lost, in_flange = self.lost_in_flange(stiffeners)
        whole, webs = sum(wall.net(0, wall.length) for wall in self.walls) - lost, []
        for _ in range(13):
            in_webs = [weak for _, own in webs for weak in own]
            weak, left = in_flange + in_webs, whole - sum(lost for lost, _ in webs)
            if in_flange and in_webs:
                own = in_flange[0][1]
                joint = min(own / (1 + (beta * own / web) ** 4) ** 0.25 for _, web, beta in in_webs)
                weak = [(piece, joint, beta) for piece, _, beta in weak]
            for piece, critical, beta in weak:
                slender = sqrt(FY / critical)
                chi = min(1.47 - 0.723 * slender, 1) if slender < 1.38 else 0.66 / slender
                left = left - piece * (1 - min(chi / beta, 1))
            axis = left[1] / left[0]
            webs = [self.lost_in_web(web, count, axis) for web in self.webs]
        inertia, top = self.t * (left[2] - left[1] * axis), self.walls[1].points[0].imag
        return inertia / max(axis, top - axis), inertia

    def best(self):
        """The modulus and the inertia of one metre. A fold under two thicknesses deep is no stiffener."""
        own, count = self.flange.stiffeners, 0
        for number in (1, 2):
            if all(web.depth(s) >= 2 * self.t for web in self.webs for s in web.stiffeners[:number]):
                count = number
        choices = [[]]
        if own:
            choices += [[max(own, key=self.flange.depth)], *[[own[0], own[-1]]] * (len(own) > 1)]
            choices += [own] * (self.code == SDI and len(own) > 2)
        deep = (each for each in choices if all(self.flange.depth(s) >= 2 * self.t for s in each))
        return np.array(max(self.section(each, count) for each in deep)) * ribs(self.walls)


def ribs(walls):
    return 1000 / walls[3].points[-1].real


def web(*parts):
    """Flats by their rise, at one in four, between stiffeners by their steps."""
    return [[part / 4 + part * 1j] if np.isscalar(part) else part for part in parts]


JOG, LOW_JOG, SHALLOW, VEE = [7 + 3j], [5 + 3j], [2.9 + 3j], [6 + 3j, -4 + 5j]
PLAIN, LEANING = web(120), [[55 + 120j]]
ONE, TWO = web(47, JOG, 70), web(36, LOW_JOG, 44, JOG, 34)
THREE = web(50, JOG, 17, LOW_JOG, 17, JOG, 27)
PROFILES = {
    "one in a flange": profile(PLAIN, (70, (8, 0, 7), 55), LEANING, (18, (6, 45, 9), 20)),
    "two in a flange": profile(PLAIN, (40, (7, 0, 5), 60, (8, 0, 8), 52), LEANING, (90, (5, 0, 2.2), 20)),
    "three in a flange": profile(
        PLAIN,
        (38, (7, 0, 6), 45, (7, 0, 9), 40, (6, 0, 7), 50),
        PLAIN,
        (12, (5, 0, 4), 14, (5, 0, 6), 130),
    ),
    "two to one side": profile(PLAIN, (110, (7, 0, 6), 25, (7, 0, 7), 40), PLAIN, (60,)),
    "one in a web": profile(ONE, (110,), ONE, (70,)),
    "two in a web": profile(TWO, (90,), TWO, (60,)),
    "three in a web": profile(THREE, (50,), THREE, (220,)),
    "webs that differ": profile(web(84, LOW_JOG, 33), (60, (8, 0, 6), 60), TWO, (35, (6, 0, 5), 35)),
    "one plain web": profile(PLAIN, (40, (7, 0, 5), 60, (8, 0, 8), 52), web(62, VEE, 50), (80,)),
    "a shallow fold": profile(web(35, SHALLOW, 45, JOG, 34), (90,), web(35, SHALLOW, 45, JOG, 34), (60,)),
    "embossed": profile(ONE, (70, (8, 0, 7), 55), PLAIN, (80,), embossed=(50, 70, 30)),
}


def grid_of(code, walls, thicknesses=(0.5, 0.8, 1.3), **sizes):
    return Grid(code, product(walls, **sizes), thickness_mm=list(thicknesses), coating_mm=0, depth_mm=200)


@pytest.mark.parametrize(
    ("code", "name"),
    [
        *((EN, name) for name in PROFILES),
        *((NBR, name) for name in ("one in a flange", "one plain web")),
        *((SDI, name) for name in ("one in a flange", "three in a flange", "webs that differ", "embossed")),
    ],
)
def test_the_effective_section(code, name):
    grid = grid_of(code, PROFILES[name])
    for hogging in (False, True):
        worked = {t: Bent(code, PROFILES[name], t, hogging).best() for t in grid.study.axes["thickness_mm"]}
        modulus, inertia = np.array(list(worked.values())).T
        assert np.ravel(grid.sheet.modulus(hogging=hogging)) == pytest.approx(modulus, rel=1e-6)
        assert np.ravel(grid.sheet.inertia(hogging=hogging)) == pytest.approx(inertia, rel=1e-6)


def resistances_of_a_web(code, walls, side, t):
    """Upright shear, and crippling at an end. The web runs from its foot."""
    wall = walls[0] if side == 0 else walls[2].reversed()
    chord, depth, factor = wall.points[-1] - wall.points[0], None, 1
    s_w, slope = abs(chord), phase(complex(abs(chord.real), chord.imag))
    if own := wall.stiffeners:
        away = [((z - wall.points[0]) / chord).imag * s_w for z in wall.points]
        e_max, folds = max(map(abs, away)), away[own[0][0] : own[-1][1] + 1]
        nearest = min(abs(away[i]) for pair in own for i in pair)
        e_min = min(max(min(max(folds), -min(folds)), 0), nearest)
        flats = [b - a for a, b in wall.flats(own)]
        by_flat = 0.95 + 35_000 * t**2 * e_min / (walls[3].length ** 2 * flats[0])
        factor = min(1.45 - 0.05 * e_max / t, by_flat) if e_max > 2 * t else 1
        if all(wall.depth(each) >= 2 * t for each in own):
            inertia = sum(Bent(code, walls, t, False).inertia_in_web(wall, n) for n in range(len(own)))
            k_tau = 5.34 + 2.10 / t * (inertia / wall.length) ** (1 / 3)
            depth = max(wall.length * sqrt(5.34 / k_tau), *flats)
    radius = 0.5
    if code == EN:
        shear = cold_formed.en_web_shear(depth or s_w, t, FY) * s_w / (depth or s_w)
        return shear * sin(slope), factor * cold_formed.en_crippling(0.075, t, FY, degrees(slope), radius, 10)
    flat = s_w - 2 * (radius + t / 2) * tan(slope / 2)
    shear = min(cold_formed.nbr_web_shear(h, t, FY) for h in (flat, s_w)) / 1.1
    crippling = cold_formed.nbr_crippling(cold_formed.DECK_END_LOOSE, t, FY, degrees(slope), radius, 50, flat)
    return shear * sin(slope), min(factor, 1) * crippling


BOWED, HIGH_VEE = [[17 + 55j], [4 + 3j, -2 + 5j], [11 + 57j]], web(100, [7 + 4j, -5 + 4j], 12)
WEBS = {
    **{
        name: PROFILES[name] for name in ("one in a flange", "one in a web", "two in a web", "a shallow fold")
    },
    "wide trough": profile(ONE, (110,), web(84, LOW_JOG, 33), (170,)),
    "two, wide trough": profile(TWO, (110,), TWO, (170,)),
    "bowed": profile(BOWED, (110,), BOWED, (90,)),
    "a long flat": profile(HIGH_VEE, (110,), HIGH_VEE, (90,)),
    "a vee": profile(web(62, VEE, 50), (110,), PLAIN, (150,)),
}


@pytest.mark.parametrize(
    ("code", "name"), [*((EN, name) for name in WEBS), (NBR, "one in a web"), (NBR, "a vee")]
)
def test_the_weaker_web_gives_shear_and_crippling(code, name):
    walls = WEBS[name]
    grid = grid_of(code, walls)
    for number, found in enumerate((grid.sheet.shear, grid.sheet.end_reaction)):

        def of_a_metre(thickness_mm, number=number):
            each = (resistances_of_a_web(code, walls, side, thickness_mm)[number] for side in (0, 1))
            return 2 * ribs(walls) * min(each)

        grid.agrees(found, of_a_metre, rel=1e-6)


@pytest.mark.parametrize("side", [0, 1])
def test_a_fold_twelve_thicknesses_off_the_web_is_outside_the_rule_for_crippling(side):
    webs = [web(80), web(36, [11 + 3j, -9 + 5j], 36)][:: 1 if side else -1]
    away = (11 - 3 / 4) * 4 / sqrt(17)
    grid = grid_of(EN, profile(webs[0], (90,), webs[1], (60,)), (away / 12.4, away / 11.6))
    grid.marks("outside_code_scope", lambda thickness_mm: away > 12 * thickness_mm)


@pytest.mark.parametrize(
    ("run", "radius", "thicknesses", "outside"),
    [
        (30, 0.5, (sqrt(30**2 + 120**2) / 200.5, sqrt(30**2 + 120**2) / 199.5), [True, False]),
        (30, 8, (8 / 10.4, 8 / 9.6), [True, False]),
        (120 / tan(44.6 * pi / 180), 0.5, (1.0, 1.1), [True, True]),
        (120, 0.5, (1.0, 1.1), [False, False]),
    ],
)
def test_the_range_of_the_formulas_for_crippling(run, radius, thicknesses, outside):
    walls = profile([[run + 120j]], (90,), PLAIN, (90,))
    notes = grid_of(EN, walls, thicknesses, bend_radius_mm=radius).slab.notes()
    assert np.broadcast_to(np.ravel(notes.get("outside_code_scope", False)), 2).tolist() == outside
    assert bool(np.any(notes.get("plates_too_slender", False))) == (run > 120)


@pytest.mark.parametrize(("crest", "trough"), [(250, 100), (100, 250)])
def test_either_flange_may_be_too_slender_or_curl(crest, trough):
    walls = profile(PLAIN, (crest,), PLAIN, (trough,))
    length, first, _ = sum(wall.piece(0, wall.length) for wall in walls)
    arms = (120 - first / length, first / length)
    by_thickness = max(
        2 * (FY * z / max(arms)) ** 2 * (b / 2) ** 4 / (210_000**2 * z)
        for b, z in zip((crest, trough), arms, strict=True)
    )
    curls_at = sqrt(by_thickness / (0.05 * 120))
    grid = grid_of(EN, walls, (250 / 500.5, 250 / 499.5, 0.999 * curls_at, 1.001 * curls_at))
    grid.marks("plates_too_slender", lambda thickness_mm: thickness_mm < 0.5)
    grid.marks("flange_curls", lambda thickness_mm: thickness_mm < curls_at)
