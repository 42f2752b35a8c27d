"""What a cell may have to say besides its load. A note is a named array, and is packed only to be stored."""

from collections.abc import Iterable, Mapping
from functools import reduce

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs.notes.table import FAULTS, NOTES, OF_SYSTEM, PLACE, REMARKS, UNBUILDABLE

__all__ = ["FAULTS", "NOTES", "OF_SYSTEM", "REMARKS", "UNBUILDABLE"]

Notes = dict[str, Array]  # where each note holds; one that holds nowhere may be left out
DTYPE = np.int64
BIT = {name: DTYPE(1 << place) for name, place in PLACE.items()}


def merged(*parts: Mapping[str, Array]) -> Notes:
    """A note holds wherever any part raises it. Those that hold nowhere are left out."""
    notes: Notes = {}
    for name, where in (item for part in parts for item in part.items()):
        if name not in PLACE:
            raise KeyError(name)
        if np.any(where):
            notes[name] = notes[name] | where if name in notes else where
    return notes


def any_of(notes: Mapping[str, Array], names: Iterable[str]) -> Array:
    """Where any of those notes holds."""
    # Small arrays first, so that few operations are full size.
    masks = sorted((notes[name] for name in names if name in notes), key=np.size)
    return reduce(np.logical_or, masks, np.False_)


def raised(notes: Mapping[str, Array]) -> list[str]:
    """The notes that hold anywhere, faults first."""
    return [name for name in NOTES if np.any(notes.get(name, False))]


def packed(notes: Mapping[str, Array]) -> Array:
    """The notes' masks as one integer array."""
    parts = sorted((where * BIT[name] for name, where in notes.items() if np.any(where)), key=np.size)
    return reduce(np.bitwise_or, parts, DTYPE(0))


def has_any(bits: Array, names: tuple[str, ...]) -> Array:
    return (bits & sum(BIT[name] for name in names)) != 0


def unpacked(bits: int, system: str) -> list[str]:
    """Faults first."""
    return [name for name in NOTES if name in OF_SYSTEM[system] and bits & BIT[name]]
