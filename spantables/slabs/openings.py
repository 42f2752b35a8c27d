"""The openings of a slab, in mm. Those that lie close together count as one."""

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from spantables.codes.openings import SMALL
from spantables.inputs.placed import Opening
from spantables.mechanics.arrays import Array
from spantables.values.base_units import to_base


class TrimmingBars(NamedTuple):
    """Of one opening, on both of its sides together."""

    count: Array
    diameter: Array
    length: Array
    along_the_ribs: bool


class Gap(NamedTuple):
    length: float
    width: float
    at: float | None  # its centre, where that is given
    across: float | None

    def to_edge(self, slab_width: Array) -> Array:
        """One without a place across the ribs is taken to be in the middle."""
        centre = slab_width / 2 if self.across is None else np.minimum(self.across, slab_width - self.across)
        return centre - self.width / 2


def in_mm(metres: float | None) -> float | None:
    return None if metres is None else to_base(metres, "m")


def _covering(*sides: tuple[float, float]) -> tuple[float, float]:
    """The size and the centre that cover those sizes and centres."""
    low, high = min(at - size / 2 for size, at in sides), max(at + size / 2 for size, at in sides)
    return high - low, (high + low) / 2


def _cuts_a_strip(one: Gap, other: Gap, between: float) -> bool:
    """The strips beside a medium opening run the whole span. Openings in the same ribs share theirs."""
    in_the_same_ribs = -between >= min(one.width, other.width) - 1e-6
    strips = [gap.width / 2 for gap in (one, other) if gap.width > SMALL]
    return bool(strips) and between < sum(strips) and not in_the_same_ribs


def _joined(one: Gap, other: Gap) -> Gap | None:
    """Where less than the wider one's width lies between them, both ways, or one cuts the other's strip."""
    if one.across is None or other.across is None:
        return None
    close = max(one.width, other.width)
    if (between := abs(one.across - other.across) - (one.width + other.width) / 2) >= close:
        return None
    width, across = _covering((one.width, one.across), (other.width, other.across))
    if one.at is None or other.at is None:
        return Gap(max(one.length, other.length), width, None, across)
    along = abs(one.at - other.at) - (one.length + other.length) / 2
    if along >= close and not _cuts_a_strip(one, other, between):
        return None
    length, at = _covering((one.length, one.at), (other.length, other.at))
    return Gap(length, width, at, across)


def gaps_of(openings: Iterable[Opening]) -> list[Gap]:
    return [Gap(each.length_mm, each.width_mm, in_mm(each.at_m), in_mm(each.across_m)) for each in openings]


def widest_without_a_rib(gaps: list[Gap], rib: Array) -> Array:
    """A rib runs the whole span, so openings with less than its width between them count as one, mm."""
    widest: Array = max(gap.width for gap in gaps)
    edges = sorted((g.across - g.width / 2, g.across + g.width / 2) for g in gaps if g.across is not None)
    start: Array = np.nan
    end = -np.inf
    for left, right in edges:
        start, end = np.where(left - end < rib, start, left), max(end, right)
        widest = np.maximum(widest, end - start)
    return widest


def grouped(gaps: list[Gap]) -> list[Gap]:
    for first, second in combinations(range(len(gaps)), 2):
        if joined := _joined(gaps[first], gaps[second]):
            return grouped([joined, *(gap for at, gap in enumerate(gaps) if at not in (first, second))])
    return gaps
