"""The first-order reliability method on whole arrays, and importance sampling to check it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, ndtri

from spantables.mechanics.arrays import Array
from spantables.probability.laws import Law

# Takes each variable's values, with the cells along the last axis. It is negative where a cell fails.
Margin = Callable[[Mapping[str, Array]], Array]

MOST_ITERATIONS = 80
SAMPLES = 20_000
_DIFFERENCE, _TOLERANCE, _LONGEST_STEP = 1e-5, 5e-3, 2.0  # in standard deviations
# A design point on a corner of the surface has no tangent, so a search that lasts goes on with secants.
_WITH_TANGENTS, _SECANT = 25, 0.5


class DesignPoints(NamedTuple):
    """Where a cell has not converged, these are of its last iteration."""

    beta: Array
    direction: Array  # α, with a row for each variable
    slope: Array  # of the margin, along α
    converged: Array


def design_points(
    laws: Mapping[str, Law], margin_of: Callable[[Array], Margin], start: Array
) -> DesignPoints:
    """Hasofer, Lind, Rackwitz and Fiessler's iteration, from `start` in standard normal space.

    `margin_of` takes the numbers of some cells. Each cell stops on its own, whatever its neighbours do.
    """
    u, count = np.array(start, float), start.shape[1]
    found = DesignPoints(
        np.full(count, np.nan), np.full(u.shape, np.nan), np.ones(count), np.zeros(count, bool)
    )
    cells, searching = np.arange(count), np.ones(count, bool)
    margin, damping, previous = margin_of(cells), np.ones(count), np.zeros(u.shape)
    for iteration in range(MOST_ITERATIONS):
        if iteration < _WITH_TANGENTS:
            g, gradient = linearised(laws, margin, u)
        else:
            (g, ahead), (_, behind) = (linearised(laws, margin, u, step) for step in (_SECANT, -_SECANT))
            gradient = (ahead + behind) / 2
        slope = np.linalg.norm(gradient, axis=0)
        direction = -gradient / slope
        beta = np.sum(direction * u, axis=0) + g / slope
        step = beta * direction - u
        length = np.linalg.norm(step, axis=0)
        for whole, latest in zip(found, (beta, direction, slope, length < _TOLERANCE), strict=True):
            whole[..., cells[searching]] = latest[..., searching]
        searching &= length >= _TOLERANCE
        if not searching.any():
            break
        # A strongly curved surface makes the plain iteration swing from side to side.
        swings = np.sum(step * previous, axis=0) < -0.5 * np.sum(previous**2, axis=0)
        damping = np.where(swings, damping / 2, np.minimum(1.2 * damping, 1.0))
        u, previous = u + np.where(searching, step * damping * np.minimum(_LONGEST_STEP / length, 1), 0), step
        if searching.mean() < 0.5 and len(cells) > 200:
            cells, u, damping, previous = (values[..., searching] for values in (cells, u, damping, previous))
            margin, searching = margin_of(cells), searching[searching]
    return found


def linearised(
    laws: Mapping[str, Law], margin: Margin, u: Array, step: float = _DIFFERENCE
) -> tuple[Array, Array]:
    """The margin and its gradient, from one evaluation of a stack of points."""
    values = {}
    for row, (name, law) in enumerate(laws.items()):
        values[name] = np.tile(law(u[row]), (len(laws) + 1, 1))
        values[name][row + 1] = law(u[row] + step)
    g = margin(values)
    return g[0], (g[1:] - g[0]) / step


class Sampled(NamedTuple):
    beta: float
    error: float  # its standard error


def importance_sampling(
    laws: Mapping[str, Law], margin: Margin, points: Sequence[Array], seed: int = 0
) -> Sampled:
    """The index of one cell, from samples around each of its design points in equal shares."""
    centres = np.array(points)
    u = np.random.default_rng(seed).standard_normal((SAMPLES, len(laws)))
    u += centres[np.arange(SAMPLES) % len(centres)]
    fails = margin({name: law(u[:, [row]]) for row, (name, law) in enumerate(laws.items())})[:, 0] <= 0
    density = logsumexp(u @ centres.T - np.sum(centres**2, axis=1) / 2, axis=1, b=1 / len(centres))
    weights = fails * np.exp(-density)
    probability, error = weights.mean(), weights.std(ddof=1) / np.sqrt(SAMPLES)
    beta = -ndtri(probability)
    return Sampled(float(beta), float(error * np.sqrt(2 * np.pi) * np.exp(beta**2 / 2)))
