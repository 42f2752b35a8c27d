"""Finding one pitch in the drawing of a deck, and its webs, flanges and stiffeners.

The limits here are this program's reading of a drawing; no standard gives them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.outline import (
    Point,
    as_complex,
    as_points,
    crossings_at,
    flattenings,
    folds,
    offsets,
    stray,
    turns,
)
from spantables.messages import Amount, Message

_IN_LINE, _STRAIGHT, _IN_PLANE, _WEAK_FOLD = 0.002, 0.1, 0.5, 2.0  # mm off a straight line
_SHALLOWEST_STIFFENER, _SHORTEST_FLAT, _LONGEST_CHORD = 1.0, 2.0, 8.0  # mm
_FLANGE_SLOPE, _PARALLEL = np.tan(np.radians(20)), np.radians(15)
_MAIN_FLAT = 1 / 3  # of the crest's width
_ALIKE = 0.02  # between the pitches of a sheet
# How far from mid-height a flange lies, in heights, and how far its web may then stray, in its lengths.
_READINGS = ((1 / 4, 0.12), (1 / 8, 0.12), (1 / 4, 0.3))


class Stiffener(NamedTuple):
    folds: tuple[int, ...]  # the points between its plates, from one edge to the other
    depth: float


class Wall(NamedTuple):
    """A web or a flange, from the middle of one bend to that of the next. The numbers are of points."""

    first: int
    last: int
    stiffeners: tuple[Stiffener, ...]


class _Bend(NamedTuple):
    edge: int  # the point at which the flange begins
    flat: tuple[int, int]  # the web's nearest flat, in the order of the line
    corner: complex  # where the two would meet
    middle: int


@dataclass(frozen=True, eq=False)
class Pitch:
    """`line` runs from a point before the foot of a rising web to a point past the foot of the next."""

    line: Array
    width: float
    walls: tuple[Wall, ...]  # the rising web, the crest, the falling web and the trough
    corners: tuple[complex, ...]  # foot and head of the rising web, then head and foot of the falling one
    foot_radii: tuple[float, float]  # of the two webs' centrelines as drawn; zero at a sharp corner
    ribs_drawn: int

    @property
    def height(self) -> float:
        """Overall, with any stiffener that stands on the crest."""
        return float(self.line.imag.max())

    @cached_property
    def _crest(self) -> Array:
        return self.line[self.walls[1].first : self.walls[1].last + 1]

    @cached_property
    def crest_level(self) -> float:
        """Of the crest's main flat. A raised part that is wider than the flats beside it is the main flat."""
        crest, shoulder = self._crest, max(self.corners[1].imag, self.corners[2].imag)

        def flats_at(level: float) -> Array:
            near = abs(crest.imag - level) <= _IN_PLANE
            return abs(np.diff(crest)) * (near[1:] & near[:-1])

        flats = flats_at(shoulder)
        if flats.sum() <= max(_MAIN_FLAT * np.ptp(crest.real), flats_at(self.height).sum()):
            return self.height
        level = float(crest.imag[flats.argmax() :][:2].max())
        return level if self.height - level >= _SHALLOWEST_STIFFENER else self.height

    @cached_property
    def raised(self) -> Array:
        """The start and the end of each plate that stands above the crest's main flat, in two rows."""
        plates = np.array([self._crest[:-1], self._crest[1:]])
        return plates[:, plates.imag.max(axis=0) > self.crest_level + _IN_PLANE]

    @cached_property
    def looks_upside_down(self) -> bool:
        """Whether a stiffener hangs under the trough, or a re-entrant rib is narrower than its void."""
        top, bottom = self.rib_widths
        hangs = min(self.corners[0].imag, self.corners[3].imag) > _WEAK_FOLD and bool(
            self.walls[3].stiffeners
        )
        return (hangs and self.crest_level == self.height) or top < bottom < self.width - top

    @property
    def rib_widths(self) -> tuple[float, float]:
        """Of the concrete, at the top and at the bottom. The rounded feet of a dovetail may overlap."""
        foot, head, next_head, next_foot = (corner.real for corner in self.corners)
        return self.width - (next_head - head), self.width - max(next_foot - foot, _STRAIGHT)

    @cached_property
    def neck(self) -> float:
        """The concrete's least width in a re-entrant rib; infinite in any other."""
        middle = self.height / 2
        upper, at_middle = [x for x, y in self.points if y > middle], crossings_at(self.points, middle)
        widest = max(upper) - min(upper)
        return self.width - widest if widest > at_middle[-1] - at_middle[0] else np.inf

    @property
    def has_stiffeners(self) -> tuple[bool, bool]:
        """In the webs, and in the flanges."""
        in_webs, in_flanges = (any(wall.stiffeners for wall in self.walls[first::2]) for first in (0, 1))
        return in_webs, in_flanges

    def pitches(self) -> Iterator[tuple[Array, "Pitch"]]:
        """A family has several layouts of plates, each for some of its shapes. A drawing has one."""
        yield np.True_, self

    @cached_property
    def outline(self) -> Array:
        """From the highest point to that of the next pitch."""
        line = as_complex(self.points)
        top = int(line.imag.argmax())
        return np.r_[line[top:], line[1 : top + 1] + (line[-1] - line[0]).real]

    @cached_property
    def _from_trough(self) -> Array:
        first, trough = self.walls[0].first, self.walls[3]
        part = self.line[trough.first : trough.last + 1]
        along = np.append(0, np.cumsum(abs(np.diff(part))))
        middle, beyond = np.interp(along[-1] / 2, along, part), along - along[-1] / 2
        left = np.append(middle, part[beyond > _IN_LINE]) - self.width
        return np.concatenate([left, self.line[first + 1 : trough.first], part[beyond < -_IN_LINE], [middle]])

    @property
    def origin(self) -> float:
        """The x in `line` at which `points` begins."""
        return float(self._from_trough[0].real)

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """From the middle of a trough, at x = 0, to the middle of the next."""
        return as_points((self._from_trough - self.origin).round(9))

    @cached_property
    def flattenings(self) -> list[tuple[float, list[int]]]:
        first, last = self.walls[0].first, self.walls[3].last
        return list(flattenings(self.line, _folds_between(self.line, first, last, _STRAIGHT)))


def _folds_between(line: Array, first: int, last: int, tolerance: float) -> list[int]:
    return [first + i for i in folds(line[first : last + 1], tolerance)]


def _passages(line: Array) -> list[int]:
    """The point before each passage through mid-height from one flange to the other."""
    level = line.imag / line.imag.max() - 0.5
    clear = np.flatnonzero(abs(level) >= 1 / 8)
    return [
        int(a + np.argmax((level[a + 1 : b + 1] > 0) == (level[b] > 0)))
        for a, b in pairwise(clear)
        if level[a] * level[b] < 0
    ]


def _tiled(ring: Array, width: float, count: int) -> Array:
    return np.concatenate([ring + number * width for number in range(count)])


def _period(line: Array) -> tuple[Array, float, int]:
    """The points that repeat, the pitch, and the number of ribs drawn."""
    if line[-1].real < line[0].real:
        line = line[::-1]
    passages, step = _passages(line), line[-1] - line[0]
    if abs(step.imag) <= _STRAIGHT and len(_passages(_tiled(line[:-1], step.real, 2))) <= 4:
        return line[:-1], step.real, 1
    if len(passages) < 3:
        raise ValueError(
            Message(
                "must span at least one whole pitch; end it at the level and the place in the rib where it "
                "starts",
                "deve cobrir pelo menos um passo inteiro; termine-o no nível e no ponto da nervura em que "
                "começa",
            )
        )
    middle = line.imag.max() / 2
    steps = ((line[i], line[i + 1] - line[i]) for i in passages)
    places = [start.real + step.real * (middle - start.imag) / step.imag for start, step in steps]
    widths = [b - a for a, b in zip(places, places[2:], strict=False)]
    # A lap at an edge of the sheet may look like a web.
    inner = widths[1:-1] or widths
    usual = median_low(inner)
    if any(abs(width - usual) > _ALIKE * usual for width in inner):
        raise ValueError(
            Message(
                "has pitches from {smallest} to {largest}; draw one pitch alone, the widest, and keep a "
                "flange's stiffeners within a third of the height",
                "tem passos de {smallest} a {largest}; desenhe um só passo, o maior, e mantenha os "
                "enrijecedores de uma mesa dentro de um terço da altura",
                smallest=Amount(min(inner), "mm", ".0f"),
                largest=Amount(max(inner), "mm", ".0f"),
            )
        )
    periods = [
        (line[passages[number] + 1 : passages[number + 2] + 1], width)
        for number, width in enumerate(widths)
        if abs(width - usual) <= _ALIKE * usual
    ]
    # Where the ribs differ, the one with the least steel has the fewest stiffeners.
    ring, width = min(periods, key=lambda p: round(abs(np.diff(p[0], append=p[0][0] + p[1])).sum() / p[1], 4))
    return ring, width, (len(passages) + 1) // 2


def _bend(line: Array, kept: list[int], start: int, step: int, margin: float) -> _Bend:
    """The bend that is met going by `step` along the folds `kept`, from the web's fold `start`."""
    z, height = line[kept], line.imag.max()
    outward = 1 if z[start].imag > height / 2 else -1

    def slope(k: int) -> float:
        ahead = z[k + step] - z[k]
        return outward * ahead.imag / max(abs(ahead.real), 1e-9)

    edge = start
    while slope(edge) > _FLANGE_SLOPE or outward * (z[edge].imag - height / 2) < margin * height:
        edge += step
    while 0 < slope(edge) < abs(slope(edge - step)) and abs(z[edge + step] - z[edge]) < _LONGEST_CHORD:
        edge += step

    # The chords of the bend turn one way. The first long one among them is the web.
    turn, ends = turns(z), [edge]
    while ends[-1] != start and outward * turn[ends[-1] - step - 1] < 0:
        ends.append(ends[-1] - step)
    longest = max(abs(z[k] - z[k - step]) for k in ends)
    outer = next(k for k in ends if abs(z[k] - z[k - step]) >= longest / 2)
    along, corner = z[outer] - z[outer - step], z[edge]
    if slope(outer - step) > _FLANGE_SLOPE:
        corner = z[outer] + along * (z[edge].imag - z[outer].imag) / along.imag
    between = np.arange(kept[outer], kept[edge] + step, step)
    middle = int(between[abs(line[between] - corner).round(6).argmin()])
    first, last = sorted((kept[outer - step], kept[outer]))
    return _Bend(kept[edge], (first, last), complex(corner), middle)


def _stiffener(line: Array, first: int, last: int, plane: tuple[int, int]) -> list[Stiffener]:
    """What lies between two flats, unless it is too shallow to be one."""
    if last <= first or abs(line[plane[0]] - line[plane[1]]) < _STRAIGHT:
        return []
    depth = float(abs(offsets(line[first : last + 1], line[plane[0]], line[plane[1]])).max())
    found = Stiffener(tuple(_folds_between(line, first, last, _WEAK_FOLD)), depth)
    return [found] if depth >= _SHALLOWEST_STIFFENER else []


def _flange(line: Array, left: _Bend, right: _Bend) -> Wall:
    plane, ends = (left.edge, right.edge), [left.edge]
    if right.edge <= left.edge:
        return Wall(left.middle, right.middle, ())
    for a, b in pairwise(_folds_between(line, *plane, _STRAIGHT)):
        away = abs(offsets(line[[a, b]], *line[list(plane)])).max()
        if away <= _IN_PLANE and abs(line[b] - line[a]) >= _SHORTEST_FLAT:
            ends += [a, b]
    ends.append(right.edge)
    gaps = zip(ends[::2], ends[1::2], strict=True)
    return Wall(left.middle, right.middle, tuple(s for gap in gaps for s in _stiffener(line, *gap, plane)))


def _web(line: Array, start: _Bend, end: _Bend) -> Wall:
    flats, along = [start.flat], line[start.flat[1]] - line[start.flat[0]]
    if start.flat[1] < end.flat[0]:
        for a, b in pairwise(_folds_between(line, start.flat[1], end.flat[0], _STRAIGHT)):
            is_long = abs(line[b] - line[a]) >= abs(end.corner - start.corner) / 8
            if is_long and abs(np.angle((line[b] - line[a]) / along)) < _PARALLEL:
                flats.append((a, b))
    found = (s for a, b in pairwise([*flats, end.flat]) for s in _stiffener(line, a[1], b[0], a))
    return Wall(start.middle, end.middle, tuple(found))


def _drawn_radius(line: Array, bend: _Bend) -> float:
    """From how far the line cuts the corner."""
    along = line[bend.flat[1]] - line[bend.flat[0]]
    half_turn = abs(np.angle(along)) / 2
    return float(abs(line[bend.middle] - bend.corner) / (1 / np.cos(half_turn) - 1))


def _bends(line: Array) -> list[_Bend]:
    """Those of a rising web and of the falling one after it, a pitch or more from the ends of the line."""
    kept = folds(line, _STRAIGHT)
    passages = _passages(line[kept])
    rising = next(n for n, k in enumerate(passages) if n >= 2 and line[kept[k + 1]].imag > line[kept[k]].imag)
    for margin, most in _READINGS:
        bends = [
            _bend(line, kept, start, step, margin)
            for k in passages[rising : rising + 2]
            for start, step in ((k, -1), (k + 1, 1))
        ]
        webs = [line[a.edge : b.edge + 1] for a, b in (bends[:2], bends[2:])]
        # A re-entrant web may have a neck.
        limits = (most * abs(web[-1] - web[0]) * (2 if web[-1].real < web[0].real else 1) for web in webs)
        if all(stray(web) <= limit for web, limit in zip(webs, limits, strict=True)):
            return bends
    raise ValueError(
        Message(
            "has a web too far from straight to be told from its flange; keep a flange's stiffeners within a "
            "third of the height, or give the deck by declared values",
            "tem uma alma tão pouco reta que não se distingue da mesa; mantenha os enrijecedores de uma mesa "
            "dentro de um terço da altura, ou descreva a fôrma por valores declarados",
        )
    )


@lru_cache(maxsize=64)
def pitch_of(points: tuple[Point, ...]) -> Pitch:
    """Of a centreline of one pitch or more, with its lowest point at y = 0. Raises ValueError with a hint."""
    ring, width, ribs = _period(as_complex(points))
    if width <= 0:
        raise ValueError(
            Message(
                "has no width; draw the sheet lying flat, with y upward",
                "não tem largura; desenhe a chapa deitada, com y para cima",
            )
        )
    ring = ring - 1j * ring.imag.min()
    needed = np.array(folds(_tiled(ring, width, 3), _IN_LINE)) - len(ring)
    ring = ring[needed[(needed >= 0) & (needed < len(ring))]]
    line = _tiled(ring, width, 5)
    foot, head, next_head, next_foot = bends = _bends(line)
    last_foot = foot._replace(edge=foot.edge + len(ring), middle=foot.middle + len(ring))
    walls = (
        _web(line, foot, head),
        _flange(line, head, next_head),
        _web(line, next_head, next_foot),
        _flange(line, next_foot, last_foot),
    )
    skipped = foot.middle - 1

    def renumbered(wall: Wall) -> Wall:
        moved = (Stiffener(tuple(i - skipped for i in s.folds), s.depth) for s in wall.stiffeners)
        return Wall(wall.first - skipped, wall.last - skipped, tuple(moved))

    return Pitch(
        line[skipped : last_foot.middle + 2],
        float(width),
        tuple(map(renumbered, walls)),
        tuple(bend.corner for bend in bends),
        (_drawn_radius(line, foot), _drawn_radius(line, next_foot)),
        ribs,
    )
