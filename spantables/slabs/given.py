"""A study's inputs as the formulas take them: arrays that broadcast, under the standards' symbols."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from spantables.inputs import INPUTS, Values, check_option
from spantables.inputs.placed import Opening, PlacedLoad
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named
from spantables.values.base_units import base_unit, to_base


def _as_array(value: Any) -> Array:
    array = np.asarray(value)
    return array if array.dtype.kind == "U" else array.astype(float, copy=False)[()]


class _Arrays(Values):
    def __missing__(self, name: str) -> Array:
        return _as_array(super().__missing__(name))


class Items(NamedTuple):
    """What is listed one by one, and the slab's width across the ribs, mm."""

    loads: Sequence[PlacedLoad] = ()
    openings: Sequence[Opening] = ()
    width: Array = np.inf


NO_ITEMS = Items()


class Given:
    """`given[name]` is an input ready for a formula, in N and mm; `raw` has it in the unit of its key.

    An input that the system or the standard lacks gives its off value. A misspelt key raises KeyError.
    """

    def __init__(self, inputs: Mapping[str, Any], items: Items = NO_ITEMS) -> None:
        self.items = items
        self.raw: Values = _Arrays({INPUTS[name].name: _as_array(value) for name, value in inputs.items()})
        self._is_on: dict[str, bool] = {}

    @cached_property
    def ndim(self) -> int:
        return max(np.ndim(value) for value in (*self.raw.values(), self.items.width))

    def __contains__(self, name: str) -> bool:
        return name in self.raw

    def __getitem__(self, name: str) -> Array:
        item, value = INPUTS[name], self.raw[name]
        if (unit := base_unit(item.unit)) != item.unit:
            value = to_base(value, item.unit)
        return named(value, item.symbol, unit) if item.symbol else value

    def any(self, *names: str) -> bool:
        """Whether any of these inputs is switched on in any cell."""
        for name in names:
            if name not in self._is_on:
                self._is_on[name] = bool(np.any(self.raw.get(name) != INPUTS[name].off))
        return any(self._is_on[name] for name in names)

    def chosen(self, name: str, option: str) -> Array:
        """Where the input has that option."""
        check_option(name, option)
        return self.raw.get(name, "") == option
