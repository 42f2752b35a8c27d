"""The reliability index of each cell of a table: the lowest of its spans and load cases."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from spantables.mechanics.arrays import Array
from spantables.probability.cells import Cells, Table
from spantables.probability.form import (
    DesignPoints,
    Margin,
    Sampled,
    design_points,
    importance_sampling,
    linearised,
)
from spantables.probability.laws import Law, multiple
from spantables.probability.limit_state import FromTests, Resistance
from spantables.probability.small_sample import STATIONS, Integral, over_student
from spantables.runtime.parallel import mapped
from spantables.study.reliability import Variable

_CHUNK = 2500  # cells: with a row for each variable, they still fit the processor's cache
_START = 3.5  # standard deviations


class Indices(NamedTuple):
    """`estimate` is NaN for a cell that was not asked for, and −∞ for one with no resistance."""

    estimate: Array
    converged: Array

    @property
    def beta(self) -> Array:
        return np.where(self.converged, self.estimate, np.nan)

    @property
    def has_no_resistance(self) -> Array:
        return self.estimate == -np.inf


class Lowest(NamedTuple):
    """A closer look at one cell."""

    number: int
    shares: dict[str, float]  # of the variance, by its cause: α²
    sampled: Sampled


@dataclass(frozen=True)
class Problem:
    resistance: Resistance
    loads: Mapping[str, Variable]

    @property
    def laws(self) -> dict[str, Law]:
        return {**self.resistance.laws, **{name: multiple(law) for name, law in self.loads.items()}}

    def _searches(self, cells: Cells, margin: Margin) -> list[DesignPoints]:
        """A slab may fail by weak bond or by a heavy load, and each may have a design point of its own."""

        def margin_of(some: Array) -> Margin:
            return margin if len(some) == len(cells) else self.resistance.margin(cells.only(some))

        laws = self.laws
        starts = np.zeros((2, len(laws), len(cells)))
        starts[0, 0], starts[1, list(laws).index("variable")] = -_START, _START
        return [design_points(laws, margin_of, start) for start in starts]

    def _over_the_tests(self, cells: Cells, margin: Margin, found: DesignPoints) -> Integral | None:
        if not isinstance(resistance := self.resistance, FromTests):
            return None
        g, gradient = linearised(self.laws, margin, np.zeros(found.direction.shape))
        slope = np.linalg.norm(gradient, axis=0)
        return over_student(resistance.t, resistance.spread(cells), found, margin=g, slope=slope)

    def _solved(self, cells: Cells) -> Indices:
        with np.errstate(all="ignore"):
            margin = self.resistance.margin(cells)
            found = _nearer(*self._searches(cells, margin))
            beta = (self._over_the_tests(cells, margin, found) or found).beta
            resists = ~(self.resistance.nominal(cells) <= 0)
        return Indices(np.where(resists, beta, -np.inf), resists & found.converged & np.isfinite(beta))

    def indices(self, table: Table, where: Array, *, jobs: int | None = None) -> Indices:
        parts = [
            case.only(slice(start, start + _CHUNK))
            for case in table.cases(where)
            for start in range(0, len(case), _CHUNK)
        ]
        estimate, converged = np.full(len(where), np.nan), where.copy()
        for cells, found in zip(parts, mapped(self._solved, parts, jobs=jobs), strict=True):
            estimate[cells.number] = np.fmin(estimate[cells.number], found.estimate)
            converged[cells.number] &= found.converged
        return Indices(estimate, converged)

    def examined(self, table: Table, number: int) -> Lowest:
        cases = [case for case in table.cases(np.arange(len(table.load)) == number) if len(case)]
        cell = min(cases, key=lambda case: self._solved(case).estimate[0])
        laws, margin = self.laws, self.resistance.margin(cell)
        searches = self._searches(cell, margin)
        found = _nearer(*searches)
        alpha = found.direction[:, 0]
        shares = dict(zip(laws, (alpha**2).tolist(), strict=True))
        if (integral := self._over_the_tests(cell, margin, found)) is None:
            points = [own.beta[0] * own.direction[:, 0] for own in searches if own.converged[0]]
            return Lowest(number, shares, importance_sampling(laws, margin, points))

        assert isinstance(self.resistance, FromTests)
        given_t, weights = integral.given_t[:, 0], softmax(integral.log_probability[:, 0])
        spread, scatter = float(self.resistance.spread(cell)[0]), self.resistance.evidence.fit.scatter
        of_t = float(weights @ STATIONS**2 / (weights @ (STATIONS**2 + np.maximum(given_t, 0) ** 2)))
        shares = {"tests": of_t * (scatter / spread) ** 2} | {k: v * (1 - of_t) for k, v in shares.items()}
        shares["untested"] += of_t - shares["tests"]
        likely = np.searchsorted(np.cumsum(weights), np.arange(0.1, 1, 0.2))
        points = [np.append(max(given_t[at], 0) * alpha, STATIONS[at]) for at in likely]
        sampled = importance_sampling(
            laws | {"t": self.resistance.t}, lambda x: margin(x) + spread * x["t"], points
        )
        return Lowest(number, shares, sampled)


def _nearer(first: DesignPoints, second: DesignPoints) -> DesignPoints:
    """A search that did not converge is the nearer only if it reached a clearly lower index."""
    one, other = (
        np.nan_to_num(found.beta, nan=np.inf) + 0.01 * ~found.converged for found in (first, second)
    )
    return DesignPoints(*(np.where(one <= other, *pair) for pair in zip(first, second, strict=True)))
