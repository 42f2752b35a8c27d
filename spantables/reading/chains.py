"""The loose pieces of a drawing, joined end to end."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

_GAP = 0.002  # of the longest piece: ends that are nearer than this meet
_ON_TOP = 0.001  # of a line's height: far less than the thickness of a sheet
_MOST_COVERS, _SAMPLES = 20, 40


class Chain(NamedTuple):
    points: np.ndarray  # x + iy, in the file's unit
    layer: str  # as the CAD program shows it
    kinds: Counter[str]
    other_layers: frozenset[str] = frozenset()  # its own inside a block, and those of the blocks around it
    closed: bool = False

    @property
    def length(self) -> float:
        return float(abs(np.diff(self.points)).sum())


def joined(pieces: list[Chain]) -> list[Chain]:
    """Layer by layer. Pieces may come in any order and direction, and twice."""
    layers: dict[str, list[Chain]] = {}
    for piece in pieces:
        if np.isfinite(piece.points).all() and piece.length > 0:
            layers.setdefault(piece.layer, []).append(piece)
    return [chain for of_layer in layers.values() for chain in _end_to_end(_each_once(of_layer))]


def _each_once(pieces: list[Chain]) -> list[Chain]:
    """Without the copies, and without the pieces that lie on top of an open polyline."""
    places = ((np.round([p.points[0] + p.points[-1], p.points.mean(), p.length], 6), p) for p in pieces)
    pieces = list({tuple(place): piece for place, piece in places}.values())
    # A straight line may be a datum, and a closed one the concrete's outline: the sheet lies on both.
    covers = (p for p in pieces if len(p.points) > 3 and p.points[0] != p.points[-1])
    for cover in sorted(covers, key=lambda p: -p.length)[:_MOST_COVERS]:
        if any(piece is cover for piece in pieces):
            pieces = [piece for piece in pieces if piece is cover or not _lies_on(piece.points, cover.points)]
    return pieces


def _lies_on(points: np.ndarray, line: np.ndarray) -> bool:
    steps, tolerance = np.diff(line), _ON_TOP * min(np.ptp(line.real), np.ptp(line.imag))
    starts, steps = line[:-1][steps != 0], steps[steps != 0]

    def is_near(point: complex) -> bool:
        away = point - starts
        return bool(abs(away - steps * np.clip((away / steps).real, 0, 1)).min() <= tolerance)

    along = np.append(0, np.cumsum(abs(np.diff(points))))
    return is_near(points[0]) and all(
        map(is_near, np.interp(np.linspace(0, along[-1], _SAMPLES), along, points))
    )


def _end_to_end(pieces: list[Chain]) -> Iterator[Chain]:
    gap = min(_GAP * max(p.length for p in pieces), min(p.length for p in pieces) / 2)
    ends = np.array([(piece.points[0], piece.points[-1]) for piece in pieces])
    free = np.ones(len(pieces), bool)
    for first in np.argsort([-piece.length for piece in pieces], kind="stable"):
        if not free[first]:
            continue
        free[first] = False
        points, layer, kinds, others, _ = pieces[first]
        for _ in range(2):
            while abs(points[-1] - points[0]) > gap:
                away = np.where(free[:, None], abs(ends - points[-1]), np.inf)
                number, end = np.unravel_index(away.argmin(), away.shape)
                if away[number, end] > gap:
                    break
                free[number], kinds = False, kinds + pieces[number].kinds
                others |= pieces[number].other_layers
                points = _followed_by(points, pieces[number].points[:: -1 if end else 1])
            points = points[::-1]
        closed = bool(abs(points[-1] - points[0]) <= gap)
        yield Chain(_followed_by(points, points[:2])[:-1] if closed else points, layer, kinds, others, closed)


def _followed_by(points: np.ndarray, more: np.ndarray) -> np.ndarray:
    """A gap is closed, unless the line turns back there: then it is the cut edge between a sheet's faces."""
    turn = np.angle((more[1] - more[0]) * np.conj(points[-1] - points[-2]))
    is_edge = abs(turn) > np.radians(170) and more[0] != points[-1]
    return np.append(points, more if is_edge else more[1:])
