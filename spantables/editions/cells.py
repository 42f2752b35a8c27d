"""One table of two editions: each cell's old and new values, and what became of it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, partial
from math import ceil, pi, prod
from typing import Any, NamedTuple

import numpy as np

from spantables.editions.axes import TOPPING, Axis, Side, axes_of
from spantables.editions.edition import Edition, cuts, picked
from spantables.editions.quantities import BARS, UNSHORED, Quantity
from spantables.mechanics.arrays import Array
from spantables.runtime.progress import counted
from spantables.study.bar_sets import bar_set

_NOISE = 1e-9
_ROWS_IN_A_PANEL = 24
MOST_PANELS, MOST_PANELS_WITH_FALLS, MOST_FALLS = 48, 240, 8
_MORE_PROPS = 3.0  # the lowest rank that is on the unsafe side
Picks = Sequence[Array]  # some entries of each axis


class Change(IntEnum):
    EMPTY = 0  # in both editions
    SAME = 1
    WORSE = 2
    BETTER = 3
    GAINED = 4
    LOST = 5


class Names:
    """One numbering for both editions, whose own codes may mean different things. 0 is nothing."""

    def __init__(self, nothing: Any) -> None:
        self.numbers: dict[Any, int] = {nothing: 0}

    def of(self, codes: Array, name: Callable[[int], Any]) -> Array:
        distinct, where = np.unique(codes, return_inverse=True)
        numbers = [self.numbers.setdefault(name(code), len(self.numbers)) for code in distinct.tolist()]
        return np.array(numbers)[where].reshape(np.shape(codes))

    def __getitem__(self, number: int) -> Any:
        return list(self.numbers)[number]


class Values(NamedTuple):
    """Of one edition. `governing`, `notes` and `bars` are numbers of `Names`."""

    tabulated: Array
    value: Array  # NaN in an empty cell
    governing: Array
    props: Array
    notes: Array
    bars: Array
    range_ends: Array


@dataclass(frozen=True)
class Cells:
    quantity: Quantity
    picks: Picks
    old: Values
    new: Values

    @cached_property
    def in_both(self) -> Array:
        return ~np.isnan(self.old.value) & ~np.isnan(self.new.value)

    @cached_property
    def change(self) -> Array:
        old, new, margin = self.old.value, self.new.value, self.quantity.tolerance + _NOISE
        lower, higher = new < old - margin, new > old + margin
        worse, better = (higher, lower) if self.quantity.is_needed else (lower, higher)
        cases = [worse, better, self.in_both, ~np.isnan(old), ~np.isnan(new)]
        return np.select(cases, [Change.WORSE, Change.BETTER, Change.SAME, Change.LOST, Change.GAINED])

    @cached_property
    def differs_in_value(self) -> Array:
        return self.in_both & (self.change != Change.SAME)

    def differs(self, part: str) -> Array:
        return self.in_both & (getattr(self.old, part) != getattr(self.new, part))

    @cached_property
    def other_governing(self) -> Array:
        return self.differs("governing") & (self.old.governing > 0) & (self.new.governing > 0)

    @cached_property
    def more_props(self) -> Array:
        return self.in_both & (self.new.props > np.maximum(self.old.props, 0))

    @cached_property
    def falls(self) -> Array:
        """The new edition gives less than the old, or nothing.

        A span that ends with a shorter range is no fall, and a detail is empty wherever its table is.
        """
        emptied = (self.change == Change.LOST) & self.new.tabulated & (not self.quantity.is_detail)
        return ((self.change == Change.WORSE) & ~self.new.range_ends) | emptied

    @cached_property
    def share(self) -> Array:
        """The change over the old value."""
        with np.errstate(all="ignore"):
            return (self.new.value - self.old.value) / np.abs(self.old.value)

    @cached_property
    def rank(self) -> Array:
        """How much a reader needs to see it: 0 with no change, and over 4 for a fall."""
        size = np.clip(np.nan_to_num(np.abs(self.share), nan=1.0), _NOISE, 1)
        appears = (self.change >= Change.GAINED) & (not self.quantity.is_detail)
        other = self.differs("props") | self.other_governing | self.differs("bars")
        cases = [self.falls, self.more_props, self.differs_in_value, appears | other]
        return np.select(cases, [4 + size, _MORE_PROPS, 1 + size, 0.5])


@dataclass
class Summary:
    """`panels` and `falls` have an entry of each axis: a panel's first cell, or the cell that fell.

    Those that a reader most needs to see come first.
    """

    counts: Counter[str]
    new_notes: Counter[str]
    panels: list[tuple[int, ...]]
    falls: list[tuple[int, ...]]


class Table:
    """It is read a block at a time, so that results of any size can be compared."""

    def __init__(self, old: Edition, new: Edition, quantity: Quantity) -> None:
        self.old, self.new, self.quantity = old, new, quantity
        self.axes: list[Axis] = axes_of(old, new, quantity)
        self.states, self.notes, self.bars = Names(""), Names(()), Names("")

    def cells(self, picks: Picks) -> Cells:
        old = self._values(self.old, [axis.old for axis in self.axes], picks)
        new = self._values(self.new, [axis.new for axis in self.axes], picks)
        return Cells(self.quantity, picks, old, new)

    def indices(self, sides: Sequence[Side], picks: Picks) -> dict[str, Array]:
        crossed = zip(sides, np.ix_(*picks), strict=True)
        return {dim: index[pick] for side, pick in crossed for dim, index in side.indices.items()}

    def _values(self, edition: Edition, sides: Sequence[Side], picks: Picks) -> Values:
        quantity, dataset, indices = self.quantity, edition.dataset, self.indices(sides, picks)
        tabulated = np.ones(tuple(map(len, picks)), bool)
        for side, pick in zip(sides, np.ix_(*picks), strict=True):
            tabulated &= side.has[pick]

        def read(name: str, nothing: float) -> Array:
            if name not in dataset or not tabulated.any():
                return np.full(tabulated.shape, nothing)
            return np.where(tabulated, picked(dataset[name].variable, indices), nothing)

        value, bars = read(quantity.variable, np.nan), np.zeros(tabulated.shape, int)
        if quantity.nil_beside:
            value = np.where(read(quantity.nil_beside, np.nan) >= 0, np.nan_to_num(value), np.nan)
        if quantity.or_else:
            value = np.where(np.isnan(value), read(quantity.or_else, np.nan), value)
        if quantity is UNSHORED:
            value = np.where((value > 0) & ~picked(edition.impossible_sections, indices), value, np.nan)
        if quantity is BARS:
            sets, chosen = (
                dataset[quantity.variable].attrs["sets"].split(),
                np.nan_to_num(value, nan=-1).astype(int),
            )
            bars = self.bars.of(chosen, [*sets, ""].__getitem__)
            value = np.array([*(pi / 4 * bar_set(name).bulk for name in sets), np.nan])[chosen]
        states = self.states.of(read(quantity.governing, -1), partial(edition.state, quantity.governing))
        return Values(
            tabulated,
            value,
            states,
            read(quantity.props, -1),
            self.notes.of(read(quantity.note, 0), edition.notes),
            bars,
            (read(quantity.range_ends, 0) == 1) | (states == self.states.numbers.get("range_ends", -1)),
        )

    def _boxes(self) -> Iterator[Picks]:
        """The cells of both editions, then those of one alone. Their axes, crossed, may be far larger."""
        shared = [np.flatnonzero(axis.shared) for axis in self.axes]
        yield shared
        for sides in ([axis.old for axis in self.axes], [axis.new for axis in self.axes]):
            own = [np.flatnonzero(side.has) for side in sides]
            for place in range(len(sides)):
                yield [*shared[:place], np.setdiff1d(own[place], shared[place]), *own[place + 1 :]]

    def blocks(self) -> Iterator[Cells]:
        parts = [
            [pick[part] for pick, part in zip(box, cut, strict=True)]
            for box in self._boxes()
            for cut in cuts([len(pick) for pick in box])
        ]
        return map(self.cells, counted(parts, "comparing"))

    @cached_property
    def axes_down(self) -> int:
        """How many axes run down a table: those before the last."""
        rows = {*self.quantity.down, TOPPING}
        return sum(axis.keys[-1] in rows for axis in self.axes)

    @cached_property
    def panel_shape(self) -> list[int]:
        """The part of a table that a page can hold."""

        def even(axis: Axis, most: int) -> int:
            return ceil(len(axis) / ceil(len(axis) / max(most, 1)))

        shape = [even(self.axes[-1], self.quantity.columns)]
        for axis in self.axes[-2 : -2 - self.axes_down : -1]:
            shape.insert(0, even(axis, _ROWS_IN_A_PANEL // prod(shape[:-1])))
        return [1] * (len(self.axes) - len(shape)) + shape

    def named(self, entries: Sequence[int]) -> dict[str, Any]:
        """The inputs' values at an entry of each of the first axes."""
        labels = ((axis.keys, axis.labels[entry]) for axis, entry in zip(self.axes, entries, strict=False))
        return {key: value for keys, label in labels for key, value in zip(keys, label, strict=True)}

    def panel(self, first: Sequence[int]) -> Cells:
        sizes = zip(first, self.panel_shape, self.axes, strict=True)
        return self.cells([np.arange(start, min(start + size, len(axis))) for start, size, axis in sizes])

    @cached_property
    def summary(self) -> Summary:
        counts, new_notes = Counter[str](), Counter[str]()
        panels: dict[tuple[int, ...], float] = {}
        falls: dict[tuple[int, ...], float] = {}
        for cells in self.blocks():
            counts.update(_counts(cells))
            new_notes.update(self._new_notes(cells))
            if self._is_of_shared_tables(cells):  # a whole table that one edition lacks would bury the falls
                panels = _highest(panels, cells, cells.rank, self.panel_shape, MOST_PANELS_WITH_FALLS)
            worse = cells.rank * (cells.falls & cells.in_both)
            falls = _highest(falls, cells, worse, [1] * len(self.axes), MOST_FALLS)
        shown = (at for n, (at, rank) in enumerate(panels.items()) if n < MOST_PANELS or rank >= _MORE_PROPS)
        return Summary(counts, new_notes, list(shown), list(falls))

    def _is_of_shared_tables(self, cells: Cells) -> bool:
        """Of a block of `_boxes`. The axes before those that run down name the tables."""
        naming = zip(self.axes[: -1 - self.axes_down], cells.picks, strict=False)
        return all(axis.shared[pick].any() for axis, pick in naming)

    def _new_notes(self, cells: Cells) -> Counter[str]:
        """How many cells that had a value have each note that they lacked."""
        where = ~np.isnan(cells.old.value) & (cells.old.notes != cells.new.notes)
        count, found = len(self.notes.numbers), Counter[str]()
        pairs, sizes = np.unique(cells.old.notes[where] * count + cells.new.notes[where], return_counts=True)
        for pair, size in zip(pairs.tolist(), sizes.tolist(), strict=True):
            old, new = (self.notes[number] for number in divmod(pair, count))
            found.update({name: size for name in new if name not in old})
        return found


def _counts(cells: Cells) -> dict[str, int]:
    found = {change.name: cells.change == change for change in Change}
    found |= {
        "added": found["GAINED"] & ~cells.old.tabulated,
        "removed": found["LOST"] & ~cells.new.tabulated,
        "matched": cells.old.tabulated & cells.new.tabulated,
        "props": cells.differs("props"),
        "more_props": cells.more_props,
        "governing": cells.other_governing,
        "notes": cells.differs("notes"),
        "falls": cells.falls,
        "changed": cells.rank > 0,
    }
    return {name: int(where.sum()) for name, where in found.items()}


def _highest(
    so_far: dict[tuple[int, ...], float], cells: Cells, rank: Array, shape: Sequence[int], most: int
) -> dict[tuple[int, ...], float]:
    """The parts of that shape with the highest ranks, each by its first cell, and the highest first."""
    starts = [pick // size * size for pick, size in zip(cells.picks, shape, strict=True)]
    for place, start in enumerate(starts):
        starts[place], first = np.unique(start, return_index=True)
        rank = np.maximum.reduceat(rank, first, axis=place) if len(first) < len(start) else rank
    found = dict(so_far)
    for flat in np.argsort(-rank, axis=None, kind="stable")[:most]:
        if (own := float(rank.flat[flat])) > 0:
            at = np.unravel_index(flat, rank.shape)
            key = tuple(int(start[index]) for start, index in zip(starts, at, strict=True))
            found[key] = max(own, found.get(key, 0))
    return dict(sorted(found.items(), key=lambda item: -item[1])[:most])
