"""The local search from one shape. Its sheet, its counts and its number of ribs stay as they are."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spantables.design.shapes.problem import Problem, Trials
from spantables.design.shapes.space import STEP
from spantables.mechanics.arrays import Array

_INSIDE = 3e-4  # the share by which it keeps clear of a limit, so that rounded sizes can keep it too


class _Effort(NamedTuple):
    iterations: int
    step: float  # for slopes, as a share of a size's range
    tolerance: float
    radii: tuple[float, ...]  # of the rounds of random neighbours, in steps
    neighbours: int  # that get a span in each round


_QUICK, _SLOW = _Effort(25, 1e-3, 1e-5, (1, 8, 3, 1), 200), _Effort(10, 1e-2, 3e-4, (0.7, 2), 4)
_NEIGHBOURS = 300


class Polished(NamedTuple):
    best: Trials
    evaluations: int


class _Slopes:
    """The objective and the constraints over the free sizes, each scaled from 0 to 1."""

    def __init__(self, problem: Problem, start: Trials, step: float) -> None:
        self.problem, self.start, self.step, self.evaluations = problem, start, step, 0
        low, high = problem.space.ends[:, : problem.space.free]
        self.low, self.range = low, high - low
        self._known: dict[bytes, Array] = {}
        self._scale: float | None = None

    def rows(self, points: Array) -> Array:
        rows = np.repeat(self.start.rows, len(points), axis=0)
        rows[:, : len(self.low)] = self.low + points * self.range
        return rows

    def _at(self, points: Array) -> Array:
        """A row for each point: the objective, then the margins, which are positive within the limits."""
        problem = self.problem
        if len(new := np.array([point for point in points if point.tobytes() not in self._known])):
            found = problem.computed(self.rows(new), self.start.ribs[0])
            self.evaluations += len(new)
            self._scale = self._scale or abs(float(found.objective[0])) or 1.0
            margins = [*-found.excess.T[: -len(problem.marks)], 1 - found.steel / problem.max_steel]
            margins += [found.span / problem.span - 1] if problem.span else []
            table = np.c_[found.objective / self._scale, np.transpose(margins) - _INSIDE]
            self._known |= dict(zip((point.tobytes() for point in new), np.nan_to_num(table), strict=True))
        return np.array([self._known[point.tobytes()] for point in points])

    def _around(self, point: Array) -> tuple[Array, Array]:
        steps = np.where(point + self.step > 1, -self.step, self.step)
        return np.vstack([point, point + np.diag(steps)]), steps

    def values(self, point: Array) -> Array:
        """A few shapes cost hardly more than one, so their slopes come with them."""
        return self._at(point[None] if self.problem.is_slow else self._around(point)[0])[0]

    def slopes(self, point: Array) -> Array:
        points, steps = self._around(point)
        table = self._at(points)
        return np.ascontiguousarray((table[1:] - table[0]).T / steps)


def _by_slopes(problem: Problem, start: Trials, effort: _Effort) -> tuple[Array, int]:
    from scipy.optimize import minimize

    model = _Slopes(problem, start, effort.step)
    first = np.clip((start.rows[0, : problem.space.free] - model.low) / model.range, 0, 1)
    found = minimize(
        lambda point: model.values(point)[0],
        first,
        jac=lambda point: model.slopes(point)[0],
        method="SLSQP",
        bounds=[(0, 1)] * len(first),
        constraints={
            "type": "ineq",
            "fun": lambda point: model.values(point)[1:],
            "jac": lambda point: model.slopes(point)[1:],
        },
        options={"maxiter": effort.iterations, "ftol": effort.tolerance},
    )
    return model.rows(np.clip(np.nan_to_num(found.x), 0, 1)[None]), model.evaluations


def polished(problem: Problem, start: Trials, random: np.random.Generator) -> Polished:
    """By sequential quadratic programming. Random neighbours then round the sizes and cross small jumps."""
    space, effort = problem.space, _SLOW if problem.is_slow else _QUICK
    centre, evaluations = _by_slopes(problem, start, effort) if space.free else (start.rows, 0)
    tried = [problem.tried(start.rows)]
    for radius in effort.radii if space.free else ():
        moves = np.zeros((_NEIGHBOURS, centre.shape[1]))
        moves[1:, : space.free] = random.normal(0, radius * STEP, (_NEIGHBOURS - 1, space.free))
        rows = np.unique(space.rounded(centre + moves), axis=0)
        if problem.is_slow:
            rows = rows[np.argsort(abs(rows - centre).sum(axis=1), kind="stable")]
        tried.append(problem.tried(rows, effort.neighbours))
        if len(tried) > 2 or problem.works(tried[-1]).any():
            centre = problem.best(Trials.joined(tried)).rows
    every = Trials.joined(tried)
    return Polished(problem.best(every), evaluations + int(np.isfinite(every.span).sum()))


def confirmed(problem: Problem, shape: Trials, random: np.random.Generator) -> Polished:
    """A deck that finite strips confirm: this one, or else the best near it."""
    if problem.study.is_ribbed or not problem.works(shape)[0]:
        return Polished(shape, 0)
    strict = replace(problem, with_strips=True)
    checked = strict.computed(shape.rows)
    return Polished(checked, 0) if strict.works(checked)[0] else polished(strict, shape, random)
