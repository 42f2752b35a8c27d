"""One input at a time: elasticities at the base slab, and the answers at the ends of each range."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spantables.design.factors import Factor
from spantables.design.responses import OUTPUTS, respond
from spantables.mechanics.arrays import Array
from spantables.study.model import Study

_STEP = 1e-4  # of the input's value
_RESOLUTION = 1e-7  # mm
_SAME_SLOPE, _NO_SLOPE = 0.02, 1e-4


def _trials(factor: Factor) -> list[float]:
    """Two values below the base, two above, and the ends of the range."""
    if not factor.steps:
        near = [factor.base + count * _STEP * abs(factor.base) for count in (-2, -1, 1, 2)]
    else:
        place = factor.steps.index(factor.base)
        below, above = factor.steps[max(place - 1, 0)], factor.steps[min(place + 1, len(factor.steps) - 1)]
        near = [below, below, above, above]
    return [*near, factor.low, factor.high]


def elasticities(base: Study, factors: Sequence[Factor]) -> dict[str, dict[str, dict[str, Any]]]:
    """By output and input. An elasticity is (x / y) dy/dx: the % that y gains for 1 % more x."""
    trials = np.array([_trials(factor) for factor in factors])
    samples = np.repeat([[float(factor.base)] for factor in factors], trials.size + 1, axis=1)
    for row, values in enumerate(trials):
        samples[row, row * len(values) : (row + 1) * len(values)] = values
    found = respond(base, factors, samples, _RESOLUTION)
    return {
        output: {
            factor.name: _of_input(factor, x, y, values[-1])
            for factor, x, y in zip(factors, trials, values[:-1].reshape(trials.shape), strict=True)
        }
        for output, values in zip(OUTPUTS, (found.load, found.unshored), strict=True)
    }


def _agree(a: float, b: float) -> bool:
    return bool(abs(a - b) <= _SAME_SLOPE * max(abs(a), abs(b)) + _NO_SLOPE)


def _of_input(factor: Factor, x: Array, y: Array, at_base: float) -> dict[str, Any]:
    """Where the slopes to the two sides differ, as where two limit states meet, their mean is marked."""
    far_below, below, above, far_above = (y[:4] - at_base) / (x[:4] - factor.base) * factor.base / at_base
    if factor.names:
        far_below = below = above = far_above = np.nan
    elif factor.base == 0 and at_base > 0:
        far_below = below = above = far_above = 0.0
    # A slope that changes with the step is a jump, and one that is not finite an empty cell.
    sides = [near for near, far in ((below, far_below), (above, far_above)) if _agree(near, far)]
    smooth = len(sides) == 2 and _agree(*sides)
    return {
        "elasticity": float(np.mean(sides)) + 0.0 if sides else np.nan,
        "kink": bool(sides and not smooth and not factor.steps),
        "at_low": float(y[4]),
        "at_high": float(y[5]),
    }
