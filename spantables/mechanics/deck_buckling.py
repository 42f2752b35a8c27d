"""The stresses at which the compressed flange of a bent deck buckles with its webs, by finite strips."""

from itertools import pairwise

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.families import Trapezoids
from spantables.mechanics.finite_strip import StripModel
from spantables.mechanics.profile import Line, elastic

_IN_A_FLAT, _IN_A_FOLD, _IN_A_WEB = 4, 2, 6  # strips
_LOCAL = np.geomspace(0.4, 1.3, 7)  # half-wavelengths, in widths of the widest compressed flat or web
_DISTORTIONAL = np.geomspace(1.0, 12.0, 9)  # in widths of the flange


def _lowest(model: StripModel, half_wavelengths: Array) -> float:
    """With a parabola through the lowest point and its neighbours, on logarithmic axes."""
    logs = np.log(model.buckle(half_wavelengths).factors)
    if not 0 < (i := int(logs.argmin())) < len(logs) - 1:
        return float(np.exp(logs[i]))
    before, here, after = logs[i - 1 : i + 2]
    return float(np.exp(here - (after - before) ** 2 / (8 * (before + after - 2 * here) + 1e-30)))


def critical_stresses(shape: Trapezoids, t: float, *, modulus: float, hogging: bool) -> tuple[float, float]:
    """Local and distortional, in the compressed flange of a single shape, MPa.

    The model is that flange, its two webs, and the first flat of each flange in tension. In local buckling
    every fold stays straight. In distortional buckling the stiffeners move; without any, there is none.
    """
    ((_, pitch),) = shape.pitches()
    top, bottom = pitch.walls[1], pitch.walls[3]
    line, wall = pitch.line, bottom if hogging else top
    axis = elastic(Line(line[1:-1]).plates.moments, t).axis
    if hogging:
        points = np.append(line[top.last - 1 :], line[top.first + 1] + pitch.width)
    else:
        points = line[: bottom.first + 2]
    last = len(points) - 1
    tips = [fold - wall.first + 2 for s in wall.stiffeners for fold in s.folds[:2]]
    counts = [_IN_A_FOLD if i in (0, last - 1, *tips) else _IN_A_FLAT for i in range(last)]
    counts[1] = counts[-2] = _IN_A_WEB
    plates = (
        np.linspace(a, b, n, endpoint=False) for (a, b), n in zip(pairwise(points), counts, strict=True)
    )
    nodes, folds = np.concatenate([*plates, points[-1:]]), np.cumsum([0, *counts])
    stresses = (nodes.imag - axis) / (points[2].imag - axis)

    def model(pinned: Array) -> StripModel:
        return StripModel(np.c_[nodes.real, nodes.imag], t, modulus=modulus, stresses=stresses, pinned=pinned)

    widths = abs(np.diff(points))
    local = _lowest(model(folds), _LOCAL * max(widths[2:-2].max(), 0.6 * widths[1]))
    if not wall.stiffeners:
        return local, np.inf
    return local, _lowest(model(folds[[0, 1, 2, -3, -2, -1]]), _DISTORTIONAL * abs(points[-3] - points[2]))
