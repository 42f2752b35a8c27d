"""The trough of a U or a hat, read from its centreline: its walls, and the width between them."""

from collections.abc import Sequence
from itertools import pairwise
from math import atan2, cos, dist, pi, radians, sin, tan
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.outline import Point, crossings_at

_FLAT = radians(20)  # a gentler slope belongs to the base, a lip or a brim
_IN_LINE = radians(1)
_LEAST_SHARE = 0.2  # of a wall or a base, in a form that is made smaller
_SLICES = 200


class Wall(NamedTuple):
    slope: float  # from the horizontal, up to a right angle
    radius: float  # of the centreline where it leaves the base; zero for a sharp corner
    stray: float  # how far its middle part lies from its plane


def _direction(a: Point, b: Point) -> float:
    return atan2(b[1] - a[1], b[0] - a[0])


def _sides(points: Sequence[Point]) -> tuple[list[Point], list[Point]]:
    """From the middle of the base to the top of each wall, left then right. Lips and brims are left out."""
    xs, ys = zip(*points, strict=True)
    middle, top = (min(xs) + max(xs)) / 2, max(ys)
    under = (i for i, (a, b) in enumerate(pairwise(points)) if (a[0] > middle) != (b[0] > middle))
    base = min(under, key=lambda i: points[i][1] + points[i + 1][1])

    def up_to_the_top(side: Sequence[Point]) -> list[Point]:
        for index, (a, b) in enumerate(pairwise(side[1:]), 2):
            if a[1] > 0.6 * top and sin(_direction(a, b)) < sin(_FLAT):
                return list(side[:index])
        return list(side)

    one, other = up_to_the_top(points[base + 1 :: -1]), up_to_the_top(points[base:])
    return (one, other) if one[-1][0] < other[-1][0] else (other, one)


def widths(points: Sequence[Point], *, thickness: float, most: float) -> tuple[float, float]:
    """At the soffit and at the top, outside the steel: the trapezoid with the trough's area and centroid.

    No level counts as wider than `most`, and the air under a fold of the base is left out.
    """
    top = max(y for _, y in points)
    left, right = _sides(points)
    line = [(left[-1][0], top), *left[:0:-1], *right[1:], (right[-1][0], top)]
    shares = (np.arange(_SLICES) + 0.5) / _SLICES
    crossings = (sorted(crossings_at(line, share * top)) for share in shares)
    found = [min(sum(xs[1::2]) - sum(xs[::2]) + thickness, most) for xs in crossings]
    taper, bottom = np.polyfit(shares, found, 1)
    return round(float(bottom), 3), round(float(bottom + taper), 3)


def _longest_steep_run(side: Sequence[Point]) -> tuple[Point, Point]:
    runs = [(side[0], side[1])]
    for a, b in pairwise(side[1:]):
        if abs(_direction(a, b) - _direction(*runs[-1])) < _IN_LINE:
            runs[-1] = runs[-1][0], b
        else:
            runs.append((a, b))
    return max(runs, key=lambda run: (sin(_direction(*run)) > sin(_FLAT), dist(*run)))


def _distance(point: Point, a: Point, b: Point) -> float:
    """To the segment from a to b."""
    along, to_point = complex(*b) - complex(*a), complex(*point) - complex(*a)
    return abs(to_point - along * min(max((to_point / along).real, 0.0), 1.0))


def _wall(side: Sequence[Point], top: float) -> Wall:
    """`side` runs to the right."""
    start, end = _longest_steep_run(side)
    turn, floor = max(_direction(start, end), _FLAT), min(y for _, y in side)
    corner = start[0] - (start[1] - floor) / tan(turn), floor
    gap = min(_distance(corner, a, b) for a, b in pairwise(side))
    middle = (
        point for point in side[side.index(min(side, key=lambda p: p[1])) :] if 0.3 < point[1] / top < 0.7
    )
    stray = max(
        (abs((x - start[0]) * sin(turn) - (y - start[1]) * cos(turn)) for x, y in middle), default=0.0
    )
    return Wall(min(turn, pi - turn), gap / (1 / cos(turn / 2) - 1), stray)


def worse_wall(points: Sequence[Point]) -> Wall:
    """The flatter slope, the wider bend and the larger stray of the two walls."""
    top = max(y for _, y in points)
    left, right = _sides(points)
    slopes, radii, strays = zip(_wall([(-x, y) for x, y in left], top), _wall(right, top), strict=True)
    return Wall(min(slopes), max(radii), max(strays))


def _stretched(values: Array, change: float) -> Array | None:
    """One coordinate of a line's points. The plates across its widest clear bands take the change."""
    levels = np.unique(values.round(6))
    middles, bands = (levels[1:] + levels[:-1])[:, None] / 2, np.diff(levels)
    crossings = ((values[:-1] < middles) != (values[1:] < middles)).sum(axis=1)
    # Bands between the points of a bend are narrow, and those beside a lip or a return cross more plates.
    is_wide = bands >= bands.max() / 4
    clear = bands * (is_wide & (crossings == crossings[is_wide].min()))
    clear *= clear >= clear.max() / 2
    if clear.sum() + change < _LEAST_SHARE * clear.sum():
        return None
    return values + np.interp(values, levels, np.append(0.0, change * np.cumsum(clear) / clear.sum()))


def resized(points: Sequence[Point], *, wider: float, taller: float) -> tuple[Point, ...] | None:
    """With longer walls and a longer base, and the same lips and bends. None if too little is left."""
    xs, ys = (_stretched(*pair) for pair in zip(np.array(points, float).T, (wider, taller), strict=True))
    if xs is None or ys is None:
        return None
    return tuple(zip((xs - wider / 2).round(9).tolist(), ys.round(9).tolist(), strict=True))
