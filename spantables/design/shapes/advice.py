"""Limits as plain data: those that the best shape reaches, and those to relax when no shape fits."""

from typing import Any

import numpy as np

from spantables.design.shapes.limits import MARKS_BEYOND
from spantables.design.shapes.problem import Problem, Trials
from spantables.design.shapes.search import Relaxed
from spantables.design.shapes.space import STEP
from spantables.mechanics.arrays import Array

STEEL, SPAN = "max_steel_kg_m2", "span_m"
_MOST_WAYS, _ROUNDING = 3, 1e-9
Entry = dict[str, Any]


def _limit(problem: Problem, name: str, shape: Trials) -> tuple[float, float, str] | None:
    """The shape's value, the bound and their unit. A mark has none."""
    if name == STEEL:
        return float(shape.steel[0]), problem.max_steel, "kg/m²"
    if (own := problem.limits_of(problem.outcome(shape.rows))[0].get(name)) is None:
        return None
    value, bound, excess = (part.ravel() for part in np.broadcast_arrays(own.value, own.bound, own.excess))
    worst = np.nan_to_num(excess).argmax()
    return float(value[worst]), float(bound[worst]), own.unit


def _bound(problem: Problem, name: str, shape: Trials) -> tuple[float | None, str]:
    """Of a limit, or the end of a size's range that is nearer to the shape."""
    space = problem.space
    if name in space.bounds:
        size = shape.rows[0, space.column(name)]
        return min(space.bounds[name], key=lambda end: abs(end - size)), "mm"
    if name in space.lists:
        return space.lists[name][-1], ""
    found = _limit(problem, name, shape)
    return (round(found[1], 6), found[2]) if found else (None, "")


def binding(problem: Problem, best: Trials, relaxed: Relaxed) -> Entry:
    """`gain` is in metres of span, or in the unit of what is minimised. None was not computed."""
    name, eased, better = relaxed
    bound, unit = _bound(problem, name, best)
    entry = {"limit": name, "value": bound, "relaxed_to": None, "unit": unit, "gain": None}
    if eased is None or better is None:
        return entry
    gain = float(best.objective[0] - better.objective[0]) if eased.works(better)[0] else 0.0
    if name in problem.space.bounds:
        wider = next(iter(set(eased.space.bounds[name]) - set(problem.space.bounds[name])), bound)
    else:
        wider = _bound(eased, name, best)[0]
    return entry | {"relaxed_to": wider, "gain": max(gain, 0.0)}


def _needed(problem: Problem, name: str, shape: Trials) -> Entry:
    value, bound, unit = _limit(problem, name, shape) or (None, None, "")
    return {"limit": name, "value": bound, "needed": value, "unit": unit}


def _excess(problem: Problem, tried: Trials) -> tuple[tuple[str, ...], Array]:
    """Over each limit, the steel included. A mark is left out beside the limit that it follows from."""
    names = (*problem.names, STEEL)
    excess = np.c_[tried.excess, tried.steel / problem.max_steel - 1]
    excess = np.where(excess > _ROUNDING, excess, 0.0)
    for name in MARKS_BEYOND.keys() & set(names):
        for mark in MARKS_BEYOND[name]:
            excess[:, names.index(mark)] *= excess[:, names.index(name)] == 0
    return names, excess


def broken(problem: Problem, shape: Trials) -> list[Entry]:
    """The limits that one shape breaks, each with the value that it `needed`."""
    names, excess = _excess(problem, shape)
    return [_needed(problem, names[column], shape) for column in np.flatnonzero(excess[0])]


def to_relax(problem: Problem, tried: Trials) -> list[list[Entry]]:
    """Ways to get a shape, the smallest first. Each lists the limits that must be relaxed together."""
    excess = _excess(problem, tried)[1]
    counts = np.count_nonzero(excess, axis=1)
    if problem.span and len(spans := tried.span[(counts == 0) & (tried.span > 0)]):
        longest = float(np.floor(1000 * spans.max()) / 1000)
        return [[{"limit": SPAN, "value": problem.span, "needed": longest, "unit": "m"}]]
    order = np.argsort(excess.sum(axis=1), kind="stable")
    order = order[counts[order] == counts[counts > 0].min(initial=excess.shape[1])]
    first = np.sort(np.unique(excess[order] > 0, axis=0, return_index=True)[1])
    return [broken(problem, tried.at([place])) for place in order[first[:_MOST_WAYS]]]


def at_their_bounds(problem: Problem, shape: Trials) -> list[str]:
    """The sizes that stand at an end of their range."""
    sizes = zip(problem.space.bounds.items(), shape.rows[0], strict=False)
    return [name for (name, ends), size in sizes if min(abs(size - end) for end in ends) <= 2 * STEP]
