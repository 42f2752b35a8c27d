"""One edition: a result, with the study that it holds."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

import numpy as np
import xarray as xr

from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.inputs import INPUTS
from spantables.mechanics.arrays import Array
from spantables.slabs.notes.verdict import NO_SECTION
from spantables.sweep.stored_notes import joined

BLOCK = 200_000  # cells that are in memory at once


def cuts(sizes: Sequence[int]) -> Iterator[tuple[slice, ...]]:
    """Blocks that cover an array of that shape."""
    steps = [max(BLOCK // max(prod(sizes[axis + 1 :]), 1), 1) for axis in range(len(sizes))]
    return product(
        *([slice(i, i + step) for i in range(0, size, step)] for size, step in zip(sizes, steps, strict=True))
    )


class Edition:
    """`name` is its file's, or empty."""

    def __init__(self, dataset: xr.Dataset, name: str) -> None:
        (self.dataset, self.note_masks), self.name = joined(dataset), name
        self.study = json.loads(dataset.attrs["study"])
        self.product = self.study[PRODUCT_OF_SYSTEM[self.study["system"]]]
        self.version = str(dataset.attrs.get("spantables_version", ""))

    def stated(self, key: str) -> list[Any] | None:
        """An input's values, or those that a selection kept. None if the edition has no such input."""
        if key in self.dataset.coords:
            return np.ravel(self.dataset[key].values).tolist()
        value = self.study["grid"].get(key)
        return value if value is None or isinstance(value, list) else [value]

    def values(self, key: str) -> list[Any] | None:
        """An input that its standard or its release lacks is switched off, if it can be."""
        off = INPUTS[key].off if key in INPUTS else None
        return self.stated(key) or (None if off is None else [off])

    def notes(self, bits: int) -> tuple[str, ...]:
        return tuple(sorted(name for name, mask in self.note_masks.items() if bits & mask))

    def state(self, variable: str, code: int) -> str:
        attrs = self.dataset[variable].attrs if variable in self.dataset else {}
        codes = np.atleast_1d(attrs.get("flag_values", ())).tolist()
        names = dict(zip(codes, attrs.get("flag_meanings", "").split(), strict=False))
        return names.get(code, "") if code >= 0 else ""

    @cached_property
    def impossible_sections(self) -> xr.Variable:
        """Where no slab can exist, so that the catalogue prints no unshored span."""
        note = self.dataset["note"].variable
        note = note.isel(span_m=0) if "span_m" in note.dims else note
        sizes = {dim: size for dim, size in note.sizes.items() if dim in self.dataset["unshored_span_m"].dims}
        others = tuple(place for place, dim in enumerate(note.dims) if dim not in sizes)
        faults = sum(self.note_masks.get(name, 0) for name in NO_SECTION)
        shared = np.full(tuple(sizes.values()), faults, object if note.dtype == object else np.int64)
        for cut in cuts(note.shape):
            own = tuple(part for dim, part in zip(note.dims, cut, strict=True) if dim in sizes)
            shared[own] &= np.bitwise_and.reduce(note[cut].values, axis=others)
        return xr.Variable(tuple(sizes), shared != 0)


def picked(variable: xr.Variable, indices: Mapping[str, Array]) -> Array:
    """The values at indices that broadcast against each other. Only the parts that are needed are read.

    Along a dimension that has no indices, it takes the first.
    """
    wanted, places = [], []
    for dim in map(str, variable.dims):
        own = indices.get(dim, np.array(0))
        distinct, place = np.unique(own, return_inverse=True)
        is_whole = distinct[-1] - distinct[0] == len(distinct) - 1
        wanted.append(slice(int(distinct[0]), int(distinct[-1]) + 1) if is_whole else distinct)
        places.append(place.reshape(own.shape))
    return np.asarray(variable[tuple(wanted)].values)[tuple(places)]
