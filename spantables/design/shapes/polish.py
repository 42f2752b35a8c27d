"""The local search from one shape. Its sheet, its counts and its number of ribs stay as they are."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spantables.design.shapes import limits
from spantables.design.shapes.problem import Problem, Trials
from spantables.design.shapes.space import STEP
from spantables.mechanics.arrays import Array

_INSIDE = 3e-4  # the share by which it keeps clear of a limit, so that rounded sizes can keep it too


class _Effort(NamedTuple):
    rounds: int  # of evaluation, since a line search may stall at a jump of the rules
    step: float  # for slopes, as a share of a size's range
    tolerance: float
    radii: tuple[float, ...]  # of the rounds of random neighbours, in steps
    neighbours: int  # that get a span in each round


_QUICK, _SLOW = _Effort(25, 1e-3, 1e-5, (1, 6, 1.5), 200), _Effort(20, 1e-2, 3e-4, (0.7, 2), 4)
_NEIGHBOURS, _PENALTY, _SECOND_CHOICES = 300, 4.0, 120


class Polished(NamedTuple):
    best: Trials
    evaluations: int


class _ExhaustedError(Exception):
    """The rounds are used up."""


class _Slopes:
    """The objective and the constraints over the free sizes, each scaled from 0 to 1."""

    def __init__(self, problem: Problem, start: Trials, effort: _Effort) -> None:
        self.problem, self.start, self.step, self.evaluations = problem, start, effort.step, 0
        self._rounds = effort.rounds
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
            if not self._rounds:
                raise _ExhaustedError
            self._rounds -= 1
            found = problem.computed(self.rows(new), self.start.ribs[0])
            self.evaluations += len(new)
            self._scale = self._scale or abs(float(found.objective[0])) or 1.0
            margins = [*-found.excess.T[: -len(limits.MARKS)], 1 - found.steel / problem.max_steel]
            margins += [found.span / problem.span - 1] if problem.span else []
            table = np.c_[found.objective / self._scale, np.transpose(margins) - _INSIDE]
            self._known |= dict(zip((point.tobytes() for point in new), np.nan_to_num(table), strict=True))
        return np.array([self._known[point.tobytes()] for point in points])

    @property
    def best(self) -> Array:
        """Of the points so far. A small breach of a limit is mended by the neighbours."""
        table = np.array(list(self._known.values()))
        merit = table[:, 0] + _PENALTY * np.maximum(-table[:, 1:], 0).sum(axis=1)
        return np.frombuffer(list(self._known)[merit.argmin()])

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

    model = _Slopes(problem, start, effort)
    first = np.clip((start.rows[0, : problem.space.free] - model.low) / model.range, 0, 1)
    margins = {
        "type": "ineq",
        "fun": lambda point: model.values(point)[1:],
        "jac": lambda point: model.slopes(point)[1:],
    }
    with suppress(_ExhaustedError):
        minimize(
            lambda point: model.values(point)[0],
            first,
            jac=lambda point: model.slopes(point)[0],
            method="SLSQP",
            bounds=[(0, 1)] * len(first),
            constraints=margins,
            options={"maxiter": effort.rounds, "ftol": effort.tolerance},
        )
    return model.rows(np.clip(np.nan_to_num(model.best), 0, 1)[None]), model.evaluations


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
        near = problem.tried(rows, effort.neighbours)
        tried.append(near.at(np.isfinite(near.span) | (problem.violation(near) > 0)))
        if len(tried) > 2 or problem.works(tried[-1]).any():
            centre = problem.best(Trials.joined(tried)).rows
    every = Trials.joined(tried)
    return Polished(problem.best(every), evaluations + int(np.isfinite(every.span).sum()))


def confirmed(problem: Problem, shape: Trials, random: np.random.Generator) -> Polished:
    """A deck that finite strips confirm: this one, or else the best near it."""
    if problem.study.is_ribbed or shape.violation[0]:
        return Polished(shape, 0)
    strict = replace(problem, with_strips=True)
    checked = strict.computed(shape.rows)
    if strict.works(checked)[0] or not problem.works(shape)[0]:
        return Polished(checked, 0)
    return polished(strict, shape, random)


def next_confirmed(problem: Problem, tried: Trials, random: np.random.Generator) -> Polished:
    """Where finite strips refuse the best: the best that they confirm, of ever worse shapes that work."""
    strict, working = replace(problem, with_strips=True), tried.at(problem.works(tried))
    order = np.argsort(problem.ranks(working), kind="stable")
    places = np.unique(np.linspace(0, len(order) - 1, _SECOND_CHOICES).astype(int))
    for part in np.array_split(places, min(_SECOND_CHOICES // 10, len(places))):
        if strict.works(best := strict.best(strict.computed(working.rows[order[part]])))[0]:
            return polished(strict, best, random)
    return Polished(best, 0)
