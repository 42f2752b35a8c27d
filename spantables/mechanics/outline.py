"""Plane geometry of a line given by its points."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from spantables.mechanics.arrays import Array

Point = tuple[float, float]


def as_complex(points: Sequence[Point] | Array) -> Array:
    """Complex numbers x + iy make plane geometry short."""
    return np.asarray(points, dtype=float) @ [1, 1j]


def as_points(line: Array) -> tuple[Point, ...]:
    return tuple(zip(line.real.tolist(), line.imag.tolist(), strict=True))


def turns(line: Array) -> Array:
    """The change of direction at each inner point, in radians, positive to the left."""
    steps = np.diff(line)
    return np.angle(steps[..., 1:] * steps[..., :-1].conj())


def offsets(line: Array, start: Array, end: Array) -> Array:
    """How far the points lie to the left of the straight line through two others."""
    return ((line - start) * np.conj(end - start)).imag / abs(end - start)


def stray(line: Array) -> float:
    """How far the line strays from its chord."""
    return float(abs(offsets(line, line[0], line[-1])).max())


def folds(line: Array, tolerance: float) -> list[int]:
    """The points that draw the line to within the tolerance, its ends among them (Douglas and Peucker)."""
    kept, pending = {0, len(line) - 1}, [(0, len(line) - 1)]
    while pending:
        first, last = pending.pop()
        if last - first < 2:
            continue
        part, chord = line[first : last + 1] - line[first], line[last] - line[first]
        along = np.clip((part * chord.conjugate()).real / max(abs(chord) ** 2, 1e-12), 0, 1)
        away = abs(part - along * chord)
        if away.max() > tolerance:
            farthest = first + int(away.argmax())
            kept.add(farthest)
            pending += [(first, farthest), (farthest, last)]
    return sorted(kept)


def crossings_at(points: Sequence[Point], level: float) -> list[float]:
    """The x of each place where the line passes that level."""
    return [
        x1 + (x2 - x1) * (level - y1) / (y2 - y1)
        for (x1, y1), (x2, y2) in pairwise(points)
        if (y1 > level) != (y2 > level)
    ]


def flattenings(line: Array, first_folds: Sequence[int]) -> Iterator[tuple[float, list[int]]]:
    """The folds that are left as ever deeper ones are taken as flat, each time after the depth of those."""
    left, deepest = list(first_folds), 0.0

    def depth(place: int) -> float:
        return stray(line[left[place - 1] : left[place + 1] + 1]) if 0 < place < len(left) - 1 else np.inf

    depths = [depth(place) for place in range(len(left))]
    while True:
        yield deepest, list(left)
        if len(left) == 2:
            return
        place = int(np.argmin(depths))
        deepest = max(deepest, depths.pop(place))
        del left[place]
        depths[place - 1 : place + 1] = depth(place - 1), depth(place)
