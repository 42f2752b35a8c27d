"""Evaluating slab tests: EN 1994-1-1:2004, 9.7.3 and B.3, with the statistics of EN 1990, Annex D.

The bond stress and the fractile are confirmed by public sources. The other rules are recalled, and were not
confirmed against the standard's text.
"""

from typing import NamedTuple

import numpy as np

from spantables.codes.en1994_1_1 import PlasticSection
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.roots import find_root

FIRST_SLIP = 0.1  # mm, 9.7.3(3)
DUCTILE_RESERVE = 1.1  # 9.7.3(3): the failure load over the load at first slip
FAILURE_DEFLECTION = 1 / 50  # of the span, 9.7.3(3)
BRITTLE_FACTOR = 0.8  # B.3.5
FRICTION = 0.5  # B.3.6
FEWEST_TESTS, FEWEST_LONG_TESTS = 4, 3  # B.3.2
COVERED_STRENGTH = 0.8  # B.3.1: the least f_ck and f_yp that tests cover, over their mean strengths
GROUP_SIZE, GROUP_SCATTER, GROUP_FACTOR = 3, 0.10, 0.9  # B.3.5, the short rule
LEAST_VARIATION = 0.10  # EN 1990, D7.1
CONFIDENCE = 0.95
_ROUNDS = 50


class Line(NamedTuple):
    slope: float
    intercept: float

    def at(self, x: Array) -> Array:
        return self.intercept + self.slope * x


def fitted_line(x: Array, y: Array) -> Line:
    """The least-squares line; of two points, the line through them."""
    slope, intercept = np.polyfit(x, y, 1)
    return Line(float(slope), float(intercept))


def fractile_factor(count: int) -> float:
    """k_n for an unknown variation (EN 1990, Table D1)."""
    return float(_student(count - 1) * np.sqrt(1 + 1 / count))


def characteristic_value(results: Array) -> float:
    """The 5 % fractile of a normal population (EN 1990, D7.2)."""
    mean = np.mean(results)
    deviation = max(np.std(results, ddof=1), LEAST_VARIATION * abs(mean))
    return float(mean - fractile_factor(len(results)) * deviation)


def fractile_bound(x: Array, y: Array, at: Array, *, least_variation: float = 0.0) -> Array:
    """The value that a further test at `at` exceeds with 95 % probability: D7.2 for a regression.

    The scatter is a share of the strength, as in D8.2, so each test weighs by its inverse mean. The weights
    come from the line itself, and settle in a few rounds.
    """
    mean = y
    for _ in range(_ROUNDS):
        line = Line(*np.polyfit(x, y, 1, w=1 / mean))
        # A line that misses a test by more than half leaves no bond anyway.
        before, mean = mean, np.maximum(line.at(x), y.min() / 2)
        if np.abs(mean / before - 1).max() < 1e-10:
            break
    weights, freedom = mean**-2.0, len(x) - 2
    variation = max(np.sqrt(np.sum(weights * (y - line.at(x)) ** 2) / freedom), least_variation)
    centre = np.average(x, weights=weights)
    of_the_line = 1 / weights.sum() + (at - centre) ** 2 / np.sum(weights * (x - centre) ** 2)
    return line.at(at) - _student(freedom) * variation * np.sqrt(line.at(at) ** 2 + of_the_line)


def _student(freedom: int) -> float:
    from scipy.special import stdtrit  # slow to import, and a catalogue reads only this module's constants

    return stdtrit(freedom, CONFIDENCE)


def characteristic_line(x: Array, y: Array, *, least_variation: float = 0.0) -> Line:
    """B.3.5's 5 % fractile line. The bound is concave, so its chord stays under it over the tested range."""
    ends = np.array([x.min(), x.max()])
    return fitted_line(ends, fractile_bound(x, y, ends, least_variation=least_variation))


def short_rule_line(x: Array, y: Array, groups: tuple[Array, Array]) -> Line | None:
    """The line through 0.9 times the lowest result of two groups, if they qualify (B.3.5).

    Each group is a mask of the tests.
    """
    for group in groups:
        if group.sum() < GROUP_SIZE or np.abs(y[group] / y[group].mean() - 1).max() > GROUP_SCATTER:
            return None
    lowest = [np.where(group, y, np.inf).argmin() for group in groups]
    return fitted_line(x[lowest], GROUP_FACTOR * y[lowest])


def highest_load_up_to(limit: float, *, load: Array, movement: Array) -> float:
    """The highest load of a record until a deflection or slip first reaches `limit` (9.7.3(3))."""
    passed = np.flatnonzero(movement > limit)
    if not passed.size:
        return float(load.max())
    crossing = slice(max(passed[0] - 1, 0), passed[0] + 1)
    return float(np.max(load[: passed[0]], initial=np.interp(limit, movement[crossing], load[crossing])))


def connection_force(section: PlasticSection, M_test: Array) -> Array:
    """η N_cf, read from the partial-interaction diagram at the test's moment, N (B.3.6). NaN outside it."""
    N_cf = section.full_connection
    inside = (section.M_pa < M_test) & (M_test < section.moment(N_cf))
    return np.where(inside, find_root(lambda N_c: section.moment(N_c) / M_test - 1, 0 * N_cf, N_cf), np.nan)


def bond_stress(*, N_c: Array, V_t: Array, L_s: Array, L_0: Array, mu: float) -> Array:
    """τ_u, MPa, from forces per metre of width; `mu = 0` leaves the support's friction in it (B.3.6)."""
    return (N_c - mu * V_t) / (STRIP * (L_s + L_0))
