"""Differential evolution over the whole space, then a polish; the front; and what relaxing a limit gains."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from math import inf
from typing import Any, NamedTuple

import numpy as np

from spantables.design.shapes import limits
from spantables.design.shapes.polish import confirmed, next_confirmed, polished
from spantables.design.shapes.problem import EASING, Problem, Trials
from spantables.design.shapes.space import STEP, Space, is_count
from spantables.mechanics.arrays import Array
from spantables.runtime.parallel import mapped
from spantables.runtime.progress import Stage

REACHED = 0.01  # a limit binds where the shape lies within this share of it
_BEHIND, _KNOWN = 0.12, 6
_SAMPLE, _GENERATIONS_FOR_A_SIZE = 4000, 5


class _Effort(NamedTuple):
    sampled: int  # shapes that get a span whatever their steel, for the front
    population: int
    generations: int
    starts: int  # of the polish, for each population
    levels: int = 0  # of steel, on the front


_OF_DECKS, _OF_FORMS = _Effort(800, 100, 30, 2, 8), _Effort(40, 16, 10, 2, 5)
_OF_A_LEVEL = _Effort(300, 100, 10, 1)


class Found(NamedTuple):
    """Of one task."""

    best: Trials  # confirmed by finite strips, if it works at all
    unconfirmed: Trials  # the best by the design rule alone
    evaluations: int
    tried: Trials | None = None


class Relaxed(NamedTuple):
    name: str
    problem: Problem | None  # None for a limit that cannot be relaxed by a share
    best: Trials | None = None


class Result(NamedTuple):
    best: Trials | None
    rejected: Trials | None  # a better shape that finite strips do not confirm
    front: Trials
    relaxed: list[Relaxed]
    tried: Trials  # without those that only finite strips might refuse
    evaluations: int


def _effort(problem: Problem) -> _Effort:
    return _OF_FORMS if problem.study.is_ribbed else _OF_DECKS


def _starts(problem: Problem, tried: Trials, most: int) -> list[Trials]:
    """The best shape of each kind between which a polish cannot move."""
    space, order = problem.space, np.argsort(problem.ranks(tried), kind="stable")
    is_off = [space.values(tried.rows)[name] == 0 for name in space.least]
    kinds = np.column_stack([tried.rows[:, space.free :], tried.ribs, *is_off])[order]
    first = np.sort(np.unique(kinds, axis=0, return_index=True)[1])[:most]
    starts = tried.at(order[first])
    # One that breaks a limit, or is far behind a shape that works, is not worth its polish.
    is_near = problem.works(starts) & (
        starts.objective <= starts.objective[0] + _BEHIND * abs(starts.objective[0])
    )
    return [starts.at([n]) for n in range(len(first)) if is_near[n] or not problem.works(starts)[0]]


def _polished(problem: Problem, starts: Sequence[Trials], seed: Sequence[int]) -> Found:
    random = np.random.default_rng(seed)
    with np.errstate(all="ignore"):
        shapes = [polished(problem, start, random) for start in starts]
        shapes.sort(key=lambda shape: problem.ranks(shape.best)[0])
        checked = [confirmed(problem, shapes[0].best, random)]
        for shape in shapes[1:]:
            if problem.ranks(shape.best)[0] < min(problem.ranks(own.best)[0] for own in checked):
                checked.append(confirmed(problem, shape.best, random))
        best = problem.best(Trials.joined([own.best for own in checked]))
    return Found(best, shapes[0].best, sum(own.evaluations for own in (*shapes, *checked)))


def _evolved(problem: Problem, fixed: dict[int, int], seed: Sequence[int], known: Array = None) -> Found:
    """One population, with `fixed` places in some lists. One for a level of the front has `known` shapes."""
    from scipy.optimize import differential_evolution

    space, random = problem.space, np.random.default_rng(seed)
    sample, (low, high) = space.random(random, _SAMPLE), space.ends
    effort, sampling = _effort(problem), replace(problem, max_steel=inf)
    if known is not None:
        effort, sampling, sample = _OF_A_LEVEL, problem, np.vstack([known, sample])
    for column, place in fixed.items():
        sample[:, column] = low[column] = high[column] = place
    sample = sample[np.sort(np.unique(sample, axis=0, return_index=True)[1])]
    moves = high > low

    def ranks(columns: Array) -> Array:
        rows = np.repeat(low[None], columns.shape[1], axis=0)
        rows[:, moves] = columns.T
        tried.append(problem.tried(space.rounded(rows)))
        return problem.ranks(tried[-1])

    with np.errstate(all="ignore"):
        tried = [sampling.tried(sample, effort.sampled)]
        first = sample[np.argsort(problem.ranks(tried[0]), kind="stable")[: effort.population]]
        if space.free and len(first) == effort.population:
            differential_evolution(
                ranks,
                list(zip(low[moves], high[moves], strict=True)),
                strategy="currenttobest1bin",
                maxiter=min(effort.generations, _GENERATIONS_FOR_A_SIZE * space.free),
                tol=0,
                recombination=0.9,
                init=first[:, moves],
                integrality=(np.arange(len(low)) >= space.free)[moves],
                vectorized=True,
                updating="deferred",
                polish=False,
                rng=random,
            )
        every = Trials.joined(tried)
        found = _polished(problem, _starts(problem, every, effort.starts), seed)
        is_refused = problem.ranks(found.best)[0] > problem.ranks(every).min()
        if is_refused and problem.works(every).any():
            other = next_confirmed(problem, every, random)
            found = found._replace(best=problem.best(Trials.joined([found.best, other.best])))
    return found._replace(evaluations=found.evaluations + int(np.isfinite(every.span).sum()), tried=every)


def _counts(problem: Problem) -> list[str]:
    """The shapes of one population have the same stiffeners, so that they share their plates."""
    return [name for name in problem.space.lists if is_count(problem.study, name)]


def _populations(problem: Problem) -> list[dict[int, int]]:
    """One for each sheet with each pair of numbers of stiffeners, and at least two."""
    space = problem.space
    lists = {
        space.column(name): range(len(space.lists[name])) for name in (*_counts(problem), "thickness_mm")
    }
    each = [dict(zip(lists, places, strict=True)) for places in product(*lists.values())]
    return each * 2 if len(each) == 1 and space.free else each


def _of_a_level(level: Problem, known: Trials, seed: Sequence[int]) -> Found:
    """`known` has the best shapes of its steel, and last the leader. Only decks are quick to evolve."""
    if level.study.is_ribbed or level.space.free < 2:
        first, leader = known.at([0]), known.at([-1])
        is_alike = np.array_equal(*(own.rows[0, level.space.free :] for own in (first, leader)))
        return _polished(level, [first] if is_alike else [first, leader], seed)
    columns = map(level.space.column, _counts(level))
    return _evolved(level, {column: known.rows[0, column] for column in columns}, seed, known.rows)


def _bounds_reached(problem: Problem, row: Array) -> Iterator[tuple[str, Space]]:
    """Each size or count that stands at an end of its range, and the space with that end moved."""
    space, study = problem.space, problem.study
    for (name, (low, high)), size in zip(space.bounds.items(), row, strict=False):
        kind: Any = study.inputs[name].kind
        if name.startswith("stiffener") and not _has_stiffeners(problem, row):
            continue
        if size >= high - 2 * STEP:
            yield name, space.with_bounds(name, low, min(round(high * (1 + EASING), 1), kind.high))
        elif 0 < low >= size - 2 * STEP:
            yield name, space.with_bounds(name, max(round(low * (1 - EASING), 1), kind.low), high)
    for name, own in space.lists.items():
        kind = study.inputs[name].kind
        if is_count(study, name) and 0 < own[-1] == own[int(row[space.column(name)])] < kind.high:
            yield name, space.with_one_more(name)


def reached(problem: Problem, shape: Trials) -> dict[str, Problem | None]:
    """Each limit that the shape reaches, and the problem with it relaxed if it can be."""
    found: dict[str, Problem | None] = {}
    if shape.steel[0] > (1 - REACHED) * problem.max_steel:
        found["max_steel_kg_m2"] = replace(problem, max_steel=(1 + EASING) * problem.max_steel)
    for name, excess in zip(problem.names, shape.excess[0], strict=True):
        if excess > -REACHED:
            found[name] = None if name in limits.FIRM else replace(problem, eased=name)
    return found | {
        name: replace(problem, space=own) for name, own in _bounds_reached(problem, shape.rows[0])
    }


def _relaxations(problem: Problem, best: Trials) -> list[Relaxed]:
    """Each with the shape to start from. A mark binds where a size half a millimetre away earns it."""
    if not problem.works(best)[0]:
        return []
    space, row, found = problem.space, best.rows[0], reached(problem, best)
    if space.free:
        moves = 5 * STEP * np.eye(len(row))[: space.free]
        near = problem.tried(space.rounded(np.vstack([row + moves, row - moves]))).excess.max(axis=0)
        found |= {name: None for name in limits.MARKS if near[problem.names.index(name)] > 0}

    def start(name: str) -> Trials:
        one_more = np.arange(len(row)) == (space.column(name) if name in space.lists else -1)
        return best._replace(rows=best.rows + one_more)

    return [Relaxed(name, own, start(name)) for name, own in found.items()]


def _has_stiffeners(problem: Problem, row: Array) -> bool:
    values = {**problem.study.grid, **problem.space.one(row)}
    return any(values[name] for name in values if is_count(problem.study, name))


def _levels(problem: Problem, tried: Trials, best: Trials, also_at: Sequence[float]) -> list[float]:
    """From a little over the least steel that any shape takes to that of the longest."""
    sound = tried.at((tried.violation == 0) & (tried.span > 0))
    if not len(sound.rows):
        return []
    lightest, heaviest = np.quantile(sound.steel, 0.01), sound.steel[sound.span.argmax()]
    even, gap = np.linspace(lightest, heaviest, _effort(problem).levels, retstep=True)
    wanted = [steel for steel in also_at if sound.steel.min() <= steel <= heaviest]
    taken = np.array([*wanted, *best.steel[problem.works(best)]])
    wanted = [steel for steel in wanted if not np.isclose(steel, problem.max_steel, rtol=1e-3)]
    levels = np.unique([*wanted, *(steel for steel in even if np.all(abs(taken - steel) > gap / 3))])
    # Whole ribs and listed sheets may leave no shape between two levels.
    within = (sound.steel <= levels[:, None] + 1e-9).sum(axis=1)
    return levels[np.diff(within, prepend=0) > 0].tolist()


def _front(shapes: Trials) -> Trials:
    shapes = shapes.at((shapes.violation == 0) & (shapes.span > 0))
    shapes = shapes.at(np.lexsort((-shapes.span, shapes.steel)))
    longest = np.maximum.accumulate(np.floor(1000 * shapes.span))
    return shapes.at(np.diff(longest, prepend=0) > 0)


def _call(task: Callable[[], Found]) -> Found:
    return task()


def _run(tasks: Sequence[Callable[[], Found]], stage: Stage, jobs: int | None) -> list[Found]:
    return mapped(_call, tasks, jobs=jobs, stage=stage, in_processes=True)


def _easing(relaxed: Sequence[Relaxed], seed: int) -> list[Callable[[], Found]]:
    return [
        partial(_polished, own.problem, [own.best], (seed, 2)) for own in relaxed if own.problem and own.best
    ]


def _rejected(problem: Problem, found: Sequence[Found], best: Trials) -> Trials | None:
    """The best shape by the design rule alone, if finite strips refuse it."""
    shape = problem.best(Trials.joined([own.unconfirmed for own in found]))
    if problem.study.is_ribbed or not problem.works(shape)[0]:
        return None
    strict, is_better = replace(problem, with_strips=True), problem.ranks(shape)[0] < problem.ranks(best)[0]
    return shape if is_better and not strict.works(strict.computed(shape.rows))[0] else None


def search(problem: Problem, *, seed: int, jobs: int | None, also_at: Sequence[float] = ()) -> Result:
    """`also_at` are amounts of steel that the front must have. The answer does not depend on `jobs`."""
    jobs = jobs if problem.space.free else 1  # mere lists are tried before a process has started
    tasks = [partial(_evolved, problem, fixed, (seed, 0, n)) for n, fixed in enumerate(_populations(problem))]
    first = _run(tasks, "searching", jobs)
    winners = Trials.joined([found.best for found in first])
    tried = Trials.joined([winners, *(found.tried for found in first if found.tried is not None)])
    leader = problem.best(winners)

    levels = [problem.longest_within(steel) for steel in _levels(problem, tried, leader, also_at)]
    relaxed = _relaxations(problem, leader)
    tasks = [
        partial(_of_a_level, level, Trials.joined([*_starts(level, tried, _KNOWN), leader]), (seed, 1, n))
        for n, level in enumerate(levels)
    ]
    second = _run([*tasks, *_easing(relaxed, seed)], "polishing", jobs)
    front, eased = second[: len(levels)], second[len(levels) :]

    # A shape of the front may beat the leader, since it started elsewhere.
    again = [problem.computed(own.best.rows) for own in front]
    for shape, own in zip(again, front, strict=True):
        np.maximum(shape.excess, own.best.excess, out=shape.excess)  # with its second opinion
    every = Trials.joined([winners, *again])
    if not np.array_equal((best := problem.best(every)).rows, leader.rows):
        relaxed = _relaxations(problem, best)
        second += (eased := _run(_easing(relaxed, seed), "polishing", jobs))
    better = iter(eased)
    return Result(
        best if problem.works(best)[0] else None,
        _rejected(problem, first, best),
        _front(every),
        [own._replace(best=next(better).best if own.problem else None) for own in relaxed],
        Trials.joined([every, tried.at(~problem.works(tried) | ~np.isfinite(tried.span))]),
        sum(found.evaluations for found in (*first, *second)),
    )
