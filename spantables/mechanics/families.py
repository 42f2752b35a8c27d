"""Profiles that follow from a few sizes: trapezoidal or re-entrant decks, and lipped U forms.

Stiffeners are V-shaped and point inward. Their centres divide their flange into equal parts.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from itertools import product
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.bends import SHARP, distinct
from spantables.mechanics.outline import Point, as_points, offsets, turns
from spantables.mechanics.pitch import Pitch, Stiffener, Wall, pitch_of

# Within these, a drawing of the profile is read as the same webs, flanges and stiffeners.
DEEPEST_STIFFENER = 1 / 3  # of the height
SHORTEST_FLAT = 2.0  # mm


def _stacked(points: list[Array]) -> Array:
    return np.stack(np.broadcast_arrays(*points), axis=-1).astype(complex)


def _stiffeners(start: Array, end: Array, count: Array, *, rise: Array, width: Array) -> list[Array]:
    """The three folds of each. Where a shape has fewer than another, the rest lie at the flange's end."""
    folds = []
    for number in range(1, int(np.max(count)) + 1):
        centre = start + (end - start) * number / (count + 1)
        steps = (-width / 2, 1j * rise, width / 2)
        folds += [np.where(number <= count, centre + step, end) for step in steps]
    return folds


def _bend_length(turn: Array, radius: Array) -> Array:
    """From a corner to where its arc begins."""
    return radius * np.tan(abs(turn) / 2)


def _shortest_flat(flange: Array, count: Array, *, width: Array, corner: Array, fold: Array) -> Array:
    """Of a flange. `corner` and `fold` are what the bend of a web and that of a stiffener take."""
    part = flange / (count + 1)
    outer, inner = part - width / 2 - corner - fold, part - width - 2 * fold
    return np.where(count == 0, flange - 2 * corner, np.where(count == 1, outer, np.minimum(outer, inner)))


def _saved_by_bending(turn: Array, radius: Array) -> Array:
    """An arc is shorter than the sharp corner that it replaces."""
    return 2 * _bend_length(turn, radius) - radius * abs(turn)


def _added_by_stiffener(depth: Array, width: Array, radius: Array) -> Array:
    slope = np.arctan2(depth, width / 2)
    saved = 2 * _saved_by_bending(slope, radius) + _saved_by_bending(2 * slope, radius)
    return np.hypot(width, 2 * depth) - width - saved


@dataclass(frozen=True, eq=False)
class _Pitches(Pitch):
    """Many pitches with the same number of stiffeners. The points run along the last axis of `line`."""

    @property
    def height(self) -> Array:
        return self.corners[1].imag

    @cached_property
    def flattenings(self) -> list[tuple[Array, list[int]]]:
        """The edges of the crest's stiffeners are the weakest folds, and then their tips."""
        corners = [*(wall.first for wall in self.walls), self.walls[-1].last]
        stiffeners, line = self.walls[1].stiffeners, self.line
        if not stiffeners:
            return [(0.0, corners)]
        edges = [s.folds[end] for s in stiffeners for end in (0, -1)]
        weakest = np.min([abs(offsets(line[..., i], line[..., i - 1], line[..., i + 1])) for i in edges], 0)
        tips = sorted(corners + [s.folds[1] for s in stiffeners])
        return [(0.0, sorted(tips + edges)), (weakest, tips), (stiffeners[0].depth, corners)]


@dataclass(frozen=True, eq=False)
class Trapezoids:
    """Decks by their centreline sizes, which broadcast. They answer what a drawn `Pitch` does."""

    height: Array
    width: Array
    rib_top: Array
    rib_bottom: Array
    in_crest: Array
    in_trough: Array
    stiffener_depth: Array
    stiffener_width: Array

    origin, foot_radii, ribs_drawn = 0.0, (0.0, 0.0), 1
    raised = np.zeros((2, 0), complex)

    @property
    def sizes(self) -> list[Array]:
        return [getattr(self, field.name) for field in fields(self)]

    @property
    def crest_level(self) -> Array:
        return self.height

    @property
    def rib_widths(self) -> tuple[Array, Array]:
        return self.rib_top, self.rib_bottom

    @property
    def crest(self) -> Array:
        return self.width - self.rib_top

    @property
    def neck(self) -> Array:
        return np.where(self.rib_bottom > self.rib_top, self.rib_top, np.inf)

    @cached_property
    def corners(self) -> tuple[Array, ...]:
        foot, head = self.rib_bottom / 2 + 0j, self.rib_top / 2 + 1j * self.height
        return foot, head, self.width - np.conj(head), self.width - foot

    @cached_property
    def slope(self) -> Array:
        """Of the webs, in radians; over a right angle in a re-entrant deck."""
        return np.angle(self.corners[1] - self.corners[0])

    @property
    def has_stiffeners(self) -> tuple[bool, bool]:
        """In the webs, and in the flanges."""
        return False, bool(np.any(self.in_crest + self.in_trough))

    def _flanges(self, in_crest: Array, in_trough: Array) -> tuple[list[Array], list[Array]]:
        foot, head, next_head, next_foot = self.corners
        depth, width, last_foot = self.stiffener_depth, self.stiffener_width, foot + self.width
        return (
            [head, *_stiffeners(head, next_head, in_crest, rise=-depth, width=width), next_head],
            [next_foot, *_stiffeners(next_foot, last_foot, in_trough, rise=depth, width=width), last_foot],
        )

    @cached_property
    def outline(self) -> Array:
        """From the start of one crest to that of the next, along the last axis. Points may repeat."""
        crest, trough = self._flanges(self.in_crest, self.in_trough)
        return _stacked([*crest, *trough, crest[0] + self.width])

    @property
    def points(self) -> tuple[Point, ...]:
        """Of a single shape, from the middle of a trough to the middle of the next."""
        return pitch_of(as_points(distinct(self.outline.ravel()))).points

    def pitches(self) -> Iterator[tuple[Array, Pitch]]:
        """For each pair of numbers of stiffeners: which shapes have it, and all the shapes with it."""
        for counts in product(*(np.unique(n).astype(int).tolist() for n in (self.in_crest, self.in_trough))):
            if np.any(where := (self.in_crest == counts[0]) & (self.in_trough == counts[1])):
                yield where, self._with(*counts)

    def _with(self, in_crest: int, in_trough: int) -> Pitch:
        crest, trough = self._flanges(in_crest, in_trough)
        line = _stacked([trough[-2] - self.width, self.corners[0], *crest, *trough, crest[0] + self.width])

        def flange(first: int, count: int) -> Wall:
            edges = range(first + 1, first + 1 + 3 * count, 3)
            stiffeners = (Stiffener((i, i + 1, i + 2), self.stiffener_depth) for i in edges)
            return Wall(first, first + 3 * count + 1, tuple(stiffeners))

        top = flange(2, in_crest)
        walls = Wall(1, 2, ()), top, Wall(top.last, top.last + 1, ()), flange(top.last + 1, in_trough)
        return _Pitches(line, self.width, walls, self.corners, self.foot_radii, self.ribs_drawn)

    def shortest_flat(self, radius: Array) -> Array:
        """Between bends of that radius at the centreline."""
        corner = _bend_length(self.slope, radius)
        fold = _bend_length(np.arctan2(self.stiffener_depth, self.stiffener_width / 2), radius)
        crest, trough = (
            _shortest_flat(flange, count, width=self.stiffener_width, corner=corner, fold=fold)
            for flange, count in ((self.crest, self.in_crest), (self.rib_bottom, self.in_trough))
        )
        return np.minimum(np.minimum(crest, trough), abs(self.corners[1] - self.corners[0]) - 2 * corner)

    @property
    def deepest_stiffener(self) -> Array:
        return np.where(self.in_crest + self.in_trough > 0, self.stiffener_depth, 0.0)

    @cached_property
    def exists(self) -> Array:
        has_room = (self.shortest_flat(0.0) >= SHORTEST_FLAT) & (self.rib_bottom < self.width)
        return has_room & (self.deepest_stiffener <= DEEPEST_STIFFENER * self.height + 1e-9)

    def developed(self, radius: Array) -> Array:
        """The strip that one pitch takes, with bends of that radius at the centreline."""
        webs = 2 * abs(self.corners[1] - self.corners[0]) - 4 * _saved_by_bending(self.slope, radius)
        each = _added_by_stiffener(self.stiffener_depth, self.stiffener_width, radius)
        return self.crest + self.rib_bottom + webs + (self.in_crest + self.in_trough) * each


def developed_length(line: Array, radius: Array, *, repeats: bool = False) -> Array:
    """Of a drawn centreline whose sharp corners are bent to that radius."""
    turn = turns(np.append(line, line[-1] + line[1] - line[0]) if repeats else line)
    return abs(np.diff(line)).sum() - radius * _saved_by_bending(turn[abs(turn) > SHARP], 1.0).sum()


class LippedU(NamedTuple):
    """U forms by their outside sizes, which broadcast. Lips turn in, and returns turn down."""

    t: Array
    width: Array
    height: Array
    lip: Array
    turned_down: Array
    in_trough: Array
    stiffener_depth: Array
    stiffener_width: Array

    @property
    def gap(self) -> Array:
        return self.width - 2 * self.lip

    @property
    def deepest_stiffener(self) -> Array:
        return np.where(self.in_trough > 0, self.stiffener_depth, 0.0)

    def _plates(self) -> tuple[Array, Array, Array, Array]:
        """The centreline's base, wall, lip and return."""
        t, has_return = self.t, self.turned_down > 0
        lip = self.lip - np.where(has_return, t, t / 2)
        return self.width - t, self.height - t, lip, np.where(has_return, self.turned_down - t / 2, 0.0)

    def shortest_flat(self, radius: Array) -> Array:
        """Between bends of that radius at the centreline, or from one to a free edge."""
        base, wall, lip, down = self._plates()
        fold = _bend_length(np.arctan2(self.stiffener_depth, self.stiffener_width / 2), radius)
        in_base = _shortest_flat(base, self.in_trough, width=self.stiffener_width, corner=radius, fold=fold)
        at_edge = np.where(down > 0, np.minimum(lip - radius, down), lip) - radius
        return np.minimum(np.minimum(in_base, wall - 2 * radius), at_edge)

    @property
    def exists(self) -> Array:
        is_open = (self.gap > 0) & (self.turned_down + self.deepest_stiffener < self.height - self.t)
        is_shallow = self.deepest_stiffener <= DEEPEST_STIFFENER * self.height + 1e-9
        return is_open & is_shallow & (self.shortest_flat(0.0) >= SHORTEST_FLAT)

    def developed(self, radius: Array) -> Array:
        base, wall, lip, down = self._plates()
        saved = np.where(down > 0, 6, 4) * _saved_by_bending(np.pi / 2, radius)
        each = _added_by_stiffener(self.stiffener_depth, self.stiffener_width, radius)
        return base + 2 * (wall + lip + down) - saved + self.in_trough * each

    @property
    def points(self) -> tuple[Point, ...]:
        """The centreline of a single shape, with sharp corners."""
        base, wall, lip, down = map(float, self._plates())
        head = base / 2 + 1j * wall
        right = [base / 2, head, head - lip, *([head - lip - 1j * down] if down else [])]
        folds = _stiffeners(
            -base / 2, base / 2, self.in_trough, rise=self.stiffener_depth, width=self.stiffener_width
        )
        return as_points(np.array([*(-np.conj(right[::-1])), *folds, *right], complex).round(9))
