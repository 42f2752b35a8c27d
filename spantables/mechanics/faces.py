"""The centreline of a sheet that is drawn by its two faces."""

from itertools import combinations

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.outline import turns

THICKEST = 8.0  # mm


def _to_nearest(points: Array, line: Array) -> Array:
    """From each point to the nearest place on the line."""
    steps, away = np.diff(line), points[:, None] - line[:-1]
    back = steps * np.clip((away / steps).real, 0, 1) - away
    return back[np.arange(len(points)), abs(back).argmin(axis=1)]


def between(face: Array, other: Array) -> tuple[Array, float] | None:
    """The centreline and the thickness; None unless the two lines run side by side."""
    if min(len(face), len(other)) < 2:
        return None
    steps = np.diff(face)
    across = (_to_nearest(face[:-1] + steps / 2, other) * abs(steps) / steps).imag
    usual = across[abs(steps).argmax()]
    beside = abs(across - usual) < 0.2 * abs(usual)
    if not 0.1 < abs(usual) <= THICKEST or abs(steps)[beside].sum() < 0.8 * abs(steps).sum():
        return None
    # Each corner moves along its mitre.
    half_turns, normals = np.append(turns(face), 0.0) / 2, 1j * steps / abs(steps)
    mitres = np.append(normals[0], normals * np.exp(1j * half_turns) / np.cos(half_turns))
    return face + mitres * usual / 2, float(abs(usual))


def of_outline(loop: Array) -> tuple[Array, float] | None:
    """As `between`, for a closed line whose last point is its first. Its two cut edges part the faces."""
    ring, steps = loop[:-1], np.diff(loop)
    u_turns = abs(np.angle(np.roll(steps, -1) / np.roll(steps, 1))) > np.radians(150)
    edges = np.flatnonzero(u_turns & (abs(steps) <= 2 * THICKEST))[:50]
    if len(edges) < 2:
        return None
    along = np.cumsum(abs(steps))
    a, b = min(combinations(edges, 2), key=lambda pair: abs(along[pair[1]] - along[pair[0]] - along[-1] / 2))
    return between(ring[a + 1 : b + 1], np.append(ring[b + 1 :], ring[: a + 1]))
