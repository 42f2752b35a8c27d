"""Matching the cells of two editions by the values of their inputs, and never by their places."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from spantables.editions.edition import Edition
from spantables.editions.quantities import DEPTH, Quantity
from spantables.mechanics.arrays import Array
from spantables.values.names import folded

TOPPING = "topping_mm"
# Another span, depth or sheet is another cell. Any other single value that differs is a changed input.
_NAMES_A_CELL = ("span_m", "thickness_mm")
_FILLS_THE_DEPTH = ("truss", "block_height_mm")
_Row = tuple[dict[str, Any], dict[str, int]]  # the inputs' values, and their indices in a result


@dataclass(frozen=True)
class Side:
    """Which of an axis's entries an edition has, and their indices along its own dimensions."""

    has: Array
    indices: dict[str, Array]


@dataclass(frozen=True, eq=False)
class Axis:
    """The entries of either edition. It has several keys where the depth follows from other inputs."""

    keys: tuple[str, ...]
    labels: list[tuple[Any, ...]]
    old: Side
    new: Side

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def shared(self) -> Array:
        return self.old.has & self.new.has


def comparable(value: Any) -> Any:
    """Without the noise of a conversion of units, or the spelling of a name."""
    return folded(value) if isinstance(value, str) else float(f"{value:.7g}")


def _both_single(old: Edition, new: Edition, key: str) -> bool:
    return len(old.values(key) or [0]) == len(new.values(key) or [0]) == 1


def matches_by_topping(old: Edition, new: Edition) -> bool:
    """Toppings name the same slabs only over the same deck or blocks. Otherwise the total depths do."""
    return (
        all(TOPPING in edition.study["grid"] for edition in (old, new))
        and folded(old.product["name"]) == folded(new.product["name"])
        and not any(
            _both_single(old, new, key) and old.stated(key) != new.stated(key) for key in _FILLS_THE_DEPTH
        )
    )


def _rows(edition: Edition, keys: Sequence[str]) -> list[_Row]:
    """Every combination of its values of those keys."""
    depth = edition.dataset[DEPTH].variable if DEPTH in keys and DEPTH not in edition.study["grid"] else None
    own = [TOPPING if key == DEPTH and depth is not None else key for key in keys]
    lists = {key: listed for key in own if (listed := edition.values(key))}
    depths, rows = None if depth is None else depth.values, []
    for picks in product(*(enumerate(values) for values in lists.values())):
        indices = {key: index for key, (index, _) in zip(lists, picks, strict=True)}
        values = {key: value for key, (_, value) in zip(lists, picks, strict=True)}
        if depth is not None and depths is not None:
            values[DEPTH] = float(depths[tuple(indices[str(dim)] for dim in depth.dims)])
        rows.append((values, indices))
    return rows


def _joined(old: Edition, new: Edition, keys: Sequence[str], always: Sequence[str]) -> Axis:
    """An input that one edition lacks matches each of the other's values."""
    matched = [
        key
        for key in keys
        if old.values(key) and new.values(key) and (key in always or not _both_single(old, new, key))
    ]
    found: dict[tuple[Any, ...], tuple[list[_Row], list[_Row]]] = {}
    for place, edition in enumerate((old, new)):
        for row in _rows(edition, keys):
            found.setdefault(tuple(comparable(row[0][key]) for key in matched), ([], []))[place].append(row)
    absent: Sequence[_Row | None] = [None]
    pairs = [pair for olds, news in found.values() for pair in product(olds or absent, news or absent)]
    labels = [
        tuple(next((row[0][key] for row in pair[::-1] if row and key in row[0]), None) for key in keys)
        for pair in pairs
    ]
    order = list(range(len(pairs)))
    if all(isinstance(label[-1], int | float) for label in labels):
        groups = list(dict.fromkeys(label[:-1] for label in labels))
        order.sort(key=lambda index: (groups.index(labels[index][:-1]), labels[index][-1]))

    def side(place: int) -> Side:
        rows = [pairs[index][place] for index in order]
        dims = next(row[1] for row in rows if row)
        indices = {dim: np.array([row[1][dim] if row else dims[dim] for row in rows]) for dim in dims}
        return Side(np.array([row is not None for row in rows]), indices)

    return Axis(tuple(keys), [labels[index] for index in order], side(0), side(1))


def axes_of(old: Edition, new: Edition, quantity: Quantity) -> list[Axis]:
    """Those that name a table, then those that run down it, and last the one that runs across."""
    editions, by_topping = (old, new), matches_by_topping(old, new)
    depth = [TOPPING]
    if not by_topping:
        follows = (str(dim) for edition in editions for dim in edition.dataset[DEPTH].dims)
        depth = [*dict.fromkeys(dim for dim in follows if dim not in (DEPTH, TOPPING)), DEPTH]
    always = [
        key
        for key in (*_NAMES_A_CELL, *quantity.down, quantity.across, TOPPING)
        if key != quantity.regardless_of
    ]
    dims = [
        str(dim) for edition in editions for dim in edition.dataset[quantity.held_in(edition.dataset)].dims
    ]
    last = [*quantity.down, quantity.across]
    first = [key for key in dict.fromkeys((*always, *dims)) if key not in (*last, TOPPING)]
    groups = [depth if key == DEPTH else [key] for key in (*first, *last) if key == DEPTH or key not in depth]
    return [
        _joined(old, new, keys, always)
        for keys in groups
        if any(edition.values(keys[-1]) for edition in editions)
    ]
