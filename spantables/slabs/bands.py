"""The bands of a slab along its ribs that placed loads reach. Each is a beam of its own, and all are checked.

The slab itself is the band that none of them reaches.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import plain
from spantables.slabs.loads import Load
from spantables.slabs.rows import Row
from spantables.slabs.spans import Spans

_ROUNDING = 1e-6  # mm


class Band(NamedTuple):
    # By a load's name: where it reaches the band in bending, and in shear. One that is not here does.
    reach: Mapping[str, tuple[Array, Array]]
    across: float | None = None  # where the loads lie that have no place across the ribs, mm

    def has(self, load: Load) -> Array:
        return np.logical_or(*self.reach.get(load.name, (True, True)))

    def lies_within(self, other: "Band") -> bool:
        pairs = (zip(masks, other.reach[name], strict=True) for name, masks in self.reach.items())
        return not any(np.any(own & ~its) for pair in pairs for own, its in pair)


def _span_by_span(measured: Spans, count: int, overhangs: bool) -> list[Spans]:
    """To its formulas, each is an end span of two or an inner span of three. An overhang comes last."""
    order = range(count)[:: -1 if overhangs else 1]
    return [
        replace(
            measured,
            first=measured.first * measured.ratios[place] if place else measured.first,
            ratios=(1.0,) * 3,
            count=min(count, 2) + (0 < place < count - 1),
            overhang=measured.overhang if overhangs and not place else 0.0,
        )
        for place in order
    ]


def _layouts(measured: Spans) -> Iterator[tuple[list[Spans], bool, Array]]:
    """Each row of spans that some slabs have, whether it ends in an overhang, and where."""
    for count in np.unique(measured.count).astype(int).tolist():
        for overhangs in (False, True):
            if np.any(where := (measured.count == count) & (measured.overhangs == overhangs)):
                yield _span_by_span(measured, count, overhangs), overhangs, where


def _rows(slab: Any) -> Iterator[tuple[Row, Array]]:
    """Of slabs that have one span each. In a run, the row is the run's."""
    if slab.row is not None:
        yield slab.row, True
        return
    for spans, overhangs, where in _layouts(slab.measured):
        slabs = [slab.variant(measured=each) for each in spans]
        yield Row(slabs, 0, origin=len(slabs) - 1 if overhangs else 0), where


def _bands(loads: tuple[Load, ...], slabs: list[Any]) -> list[Band]:
    """The most loaded line along the ribs is at the edge of some load's width."""
    located = [load for load in loads if load.across is not None]
    if not located:
        return [Band({})]

    def edges(load: Load, shear: bool) -> tuple[Array, Array]:
        widths = np.broadcast_arrays(*(plain(slab.member.reach(load, shear=shear)) for slab in slabs))
        half = np.max(widths, axis=0) / 2
        return load.across - half, load.across + half

    known = {load.name: [edges(load, shear) for shear in (False, True)] for load in located}
    others_follow = any(load.spreads and load.across is None for load in loads)
    found: list[Band] = []
    for load in located:
        lines = [start + _ROUNDING for start, _ in known[load.name]]
        reach = {
            name: tuple((start <= line) & (line < end) for (start, end), line in zip(its, lines, strict=True))
            for name, its in known.items()
        }
        band = Band(reach, load.across if others_follow else None)
        if not any(band.across == other.across and band.lies_within(other) for other in found):
            found = [
                other for other in found if not (other.across == band.across and other.lies_within(band))
            ]
            found.append(band)
    return found


def members_of(slab: Any) -> Iterator[tuple[Any, Array]]:
    """Each span of each band with all its loads, and where the slab has it."""
    others = ((Row([slab.variant(measured=spans)], 0), where) for spans, where in slab.measured.others())
    for row, where in (*_rows(slab), *others):
        in_a_run = row.loads is not None
        spans = [slab] if in_a_run else list(row.slabs)
        for band in _bands(slab.described.items, spans):
            loads = row.with_neighbours(slab.described)
            twins = [span.variant(band=band, loads=loads) for span in spans]
            for index, twin in enumerate(twins):
                twin.row = row if in_a_run else replace(row, slabs=twins, index=index)
                yield twin, where


def off_the_slab(slab: Any) -> Array:
    """Where the place of a load lies beyond the slab's end."""
    places = [load.at for load in slab.described.items if load.at is not None]
    found: Array = np.False_
    for row, where in _rows(slab) if places else ():
        own = row.slabs[row.index] if row.loads is None else slab
        ground = row.grounds(own)[row.own_ground]
        found = found | (where & ~ground.holds(max(places)))
    return found
