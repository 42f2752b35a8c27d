"""Bending the sharp corners of a centreline into arcs."""

from collections.abc import Mapping, Sequence

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.outline import Point, as_complex, as_points, turns

CHORDS = 8  # to an arc; even, so that its middle is a point
SHARP = np.radians(20)  # a gentler turn is part of an arc that is drawn already
SAME_POINT = 1e-6  # mm


def sharp_corners(line: Array) -> list[int]:
    return (np.flatnonzero(abs(turns(line)) > SHARP) + 1).tolist()


def tangent_lengths(line: Array, radii: Mapping[int, Array]) -> Array:
    """From each point to where its arc begins. The points run along the last axis of `line`."""
    half_turns = np.tan(abs(turns(line)) / 2)
    lengths = [radii[i] * half_turns[..., i - 1] if i in radii else 0.0 for i in range(line.shape[-1])]
    return np.stack(np.broadcast_arrays(*lengths), axis=-1)


def bent(line: Array, radii: Mapping[int, Array]) -> tuple[Array, list[int]]:
    """The line with an arc at each of these inner points, and where each old point lies in it.

    An arc that has no room is made smaller. Its middle stands for its corner.
    """
    steps, turn, tangents = np.diff(line), turns(line), tangent_lengths(line, radii)
    room = abs(steps) / np.maximum(tangents[..., :-1] + tangents[..., 1:], abs(steps))
    points: list[Array] = []
    places = []
    for i in range(line.shape[-1]):
        places.append(len(points) + (CHORDS // 2 if i in radii else 0))
        if i not in radii:
            points.append(line[..., i])
            continue
        before = tangents[..., i] * np.minimum(room[..., i - 1], room[..., i])
        before = before * steps[..., i - 1] / abs(steps[..., i - 1])
        to_centre = 1j * before / np.tan(turn[..., i - 1] / 2)
        swept = (np.exp(1j * turn[..., i - 1] * k / CHORDS) for k in range(CHORDS + 1))
        points += [line[..., i] - before + to_centre * (1 - part) for part in swept]
    return np.stack(np.broadcast_arrays(*points), axis=-1), places


def distinct(line: Array) -> Array:
    """Without the points that repeat the one before."""
    return line[np.append(True, abs(np.diff(line)) > SAME_POINT)]


def rounded(points: Sequence[Point], radius: float) -> tuple[Point, ...]:
    """An open centreline with its sharp corners bent to that radius. Drawn arcs are left alone."""
    line = as_complex(points)
    return as_points(distinct(bent(line, dict.fromkeys(sharp_corners(line), radius))[0]))
