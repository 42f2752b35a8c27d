"""What a cell may have to say besides its load. A note is a named array, and is packed only to be stored."""

from collections.abc import Container, Iterable, Mapping
from functools import reduce

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs.notes.table import FAULTS, NOTES, OF_SYSTEM, PLACE, REMARKS, UNBUILDABLE

__all__ = ["FAULTS", "NOTES", "OF_SYSTEM", "REMARKS", "UNBUILDABLE"]

Notes = dict[str, Array]  # where each note holds; one that holds nowhere may be left out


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


def only(notes: Mapping[str, Array], names: Container[str]) -> Notes:
    return {name: where for name, where in notes.items() if name in names}


def restricted(notes: Mapping[str, Array], where: Array) -> Notes:
    """Those notes, in those cells alone."""
    return {name: at & where for name, at in notes.items()}


def enter(whole: Notes, size: int, places: Array, part: Mapping[str, Array]) -> None:
    """Put the notes of some cells of a row among those of the whole row."""
    for name, where in part.items():
        whole.setdefault(name, np.zeros(size, bool))[places] = where


def of_each_cell(notes: Mapping[str, Array], shape: tuple[int, ...]) -> Array:
    """The list of each cell's notes, faults first."""
    found = np.empty(shape, object)
    for place in np.ndindex(shape):
        found[place] = []
    for name in raised(notes):
        for own in found[np.broadcast_to(notes[name], shape)]:
            own.append(name)
    return found
