"""Properties of a sheet from its centreline. Plates run along the last axis, and sizes along the others."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.elastic import Section
from spantables.mechanics.outline import Point
from spantables.mechanics.roots import find_root


def each(value: Array) -> Array:
    """A value of the section, ready to meet one of each of its plates."""
    return np.asarray(value)[..., None]


class Plates(NamedTuple):
    """Flat pieces of sheet. One of negative length is a hole in another."""

    length: Array
    middle: Array  # its level
    rise: Array

    @property
    def moments(self) -> Array:
        """The length and its first and second moments about y = 0, along the last axis."""
        weights = (1.0, self.middle, self.middle**2 + self.rise**2 / 12)
        return np.stack(np.broadcast_arrays(*((self.length * w).sum(axis=-1) for w in weights)), axis=-1)


class Line:
    """A centreline through the points x + iy."""

    def __init__(self, points: Array) -> None:
        self.points, self.y = points, points.imag

    @cached_property
    def plates(self) -> Plates:
        return Plates(abs(np.diff(self.points)), (self.y[..., 1:] + self.y[..., :-1]) / 2, np.diff(self.y))

    @cached_property
    def along(self) -> Array:
        """The developed length up to each point."""
        lengths = self.plates.length
        return np.concatenate([np.zeros_like(lengths[..., :1]), np.cumsum(lengths, axis=-1)], axis=-1)

    @property
    def length(self) -> Array:
        return self.along[..., -1]

    def part(self, start: Array, end: Array) -> Plates:
        """What is left of each plate between two developed lengths."""
        before, after = self.along[..., :-1], self.along[..., 1:]
        start, end = np.clip(each(start), before, after), np.clip(each(np.maximum(start, end)), before, after)
        climb = self.plates.rise / np.maximum(self.plates.length, 1e-12)
        middle = self.y[..., :-1] + climb * ((start + end) / 2 - before)
        return Plates(end - start, middle, climb * (end - start))


def trapezoid(height: float, pitch: float, rib_top: float, rib_bottom: float) -> tuple[Point, ...]:
    """The centreline of one pitch, from the middle of a rib."""
    half = [(0.0, 0.0), (rib_bottom / 2, 0.0), (rib_top / 2, height)]
    return (*half, *((pitch - x, y) for x, y in reversed(half)))


def elastic(moments: Array, t: Array) -> Section:
    """The level of the centroid and the second moment."""
    length, first, second = np.moveaxis(moments, -1, 0)
    return Section(first / length, t * (second - first**2 / length))


def plastic(pieces: Sequence[Plates], t: Array, height: Array) -> tuple[Array, Array]:
    """The level of the plastic axis and the plastic modulus."""
    # Each plate is a band of even density, as tall as it rises and at least as tall as it is thick.
    bands = [(length, middle, np.maximum(abs(rise), each(t)) / 2) for length, middle, rise in pieces]
    whole = sum(length.sum(axis=-1) for length, _, _ in bands)

    def imbalance(level: Array) -> Array:
        below = (length * np.clip((each(level) - middle) / half, -1, 1) for length, middle, half in bands)
        return sum(part.sum(axis=-1) for part in below) / whole

    axis = find_root(imbalance, -t, height + t)
    modulus = 0.0
    for length, middle, half in bands:
        offset = abs(each(axis) - middle)
        arm = np.where(offset >= half, offset, (offset**2 + half**2) / (2 * half))
        modulus = modulus + t * (length * arm).sum(axis=-1)
    return axis, modulus
