"""Notes as a result stores them: 63 bits to a variable, in `note`, then in `note_2` and so on."""

from collections.abc import Container, Mapping
from functools import reduce
from itertools import count, takewhile
from typing import TYPE_CHECKING, Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs.notes import OF_SYSTEM, Notes
from spantables.slabs.notes.table import PLACE

if TYPE_CHECKING:
    import xarray as xr

DTYPE = np.int64
_WIDTH = 63  # the sign is left alone

Masks = Mapping[str, int]  # in the words of a result joined into one integer


def masks_of(system: str) -> dict[str, int]:
    return {name: 1 << PLACE[name] for name in OF_SYSTEM[system]}


def _word_name(variable: str, word: int) -> str:
    return f"{variable}_{word + 1}" if word else variable


def words(variable: str, masks: Masks) -> dict[str, dict[str, int]]:
    """The variables that hold those notes, each with its own masks."""
    found: dict[str, dict[str, int]] = {}
    for name, mask in masks.items():
        word, place = divmod(mask.bit_length() - 1, _WIDTH)
        found.setdefault(_word_name(variable, word), {})[name] = 1 << place
    return found


def flags(word: Masks) -> dict[str, Any]:
    """The attributes of the CF conventions, by which every result names its own bits."""
    return {"flag_masks": np.array(list(word.values()), DTYPE), "flag_meanings": " ".join(word)}


def packed(notes: Mapping[str, Array], word: Masks) -> Array:
    # Small arrays first, so that few operations are full size.
    parts = sorted((at * DTYPE(word[name]) for name, at in notes.items() if name in word), key=np.size)
    return reduce(np.bitwise_or, parts, DTYPE(0))


def packed_words(variable: str, notes: Notes, masks: Masks, shape: tuple[int, ...]) -> dict[str, Array]:
    return {
        name: np.broadcast_to(packed(notes, word), shape).copy()
        for name, word in words(variable, masks).items()
    }


def labelled_words(variable: str, masks: Masks, long_name: str) -> dict[str, dict[str, Any]]:
    return {
        name: {"units": "1", "long_name": long_name, **flags(word)}
        for name, word in words(variable, masks).items()
    }


def stored_words(variable: str, stored: Container[Any]) -> list[str]:
    return list(takewhile(stored.__contains__, (_word_name(variable, word) for word in count())))


def joined(dataset: "xr.Dataset") -> tuple["xr.Dataset", dict[str, int]]:
    """The result with one integer for the notes of each cell, and the masks that the result itself names.

    The integers are Python's own where 63 bits are too few.
    """
    families = [stored_words(name, dataset) for name in map(str, dataset) if name.endswith("note")]
    further = [name for family in families for name in family[1:]]
    is_wide = any(dataset[name].any() for name in further)
    masks: dict[str, int] = {}
    for word, variable in enumerate(stored_words("note", dataset) if is_wide else ["note"]):
        attrs = dataset[variable].attrs
        own = zip(attrs["flag_meanings"].split(), np.atleast_1d(attrs["flag_masks"]).tolist(), strict=True)
        masks |= {name: mask << _WIDTH * word for name, mask in own}
    for family in families if is_wide else ():
        bits = sum(dataset[name].values.astype(object) << _WIDTH * word for word, name in enumerate(family))
        dataset = dataset.assign({family[0]: dataset[family[0]].copy(data=np.asarray(bits, object))})
    return dataset.drop_vars(further) if further else dataset, masks


def unpacked(bits: Array, masks: Masks) -> Notes:
    return {name: at for name, mask in masks.items() if np.any(at := (bits & mask) != 0)}
