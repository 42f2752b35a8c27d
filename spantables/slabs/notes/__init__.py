"""What a cell may have to say besides its load. A cell's notes are stored as bits of one integer."""

from collections.abc import Mapping

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs.notes import casting, composite, released, ribbed, section

_SUBJECTS = (released, casting, section, composite, ribbed)
# The slab cannot be built, so no limit state has a load.
UNBUILDABLE = tuple(name for subject in _SUBJECTS for name in subject.UNBUILDABLE)
# Each of these leaves the cell empty.
FAULTS = (*UNBUILDABLE, *(name for subject in _SUBJECTS for name in subject.FAULTS))
REMARKS = tuple(name for subject in _SUBJECTS for name in subject.REMARKS)
NOTES = (*FAULTS, *REMARKS)

# A result holds one system, so the remarks of decks and those of ribbed slabs use the same bits.
_SHARED = tuple(
    dict.fromkeys((*released.UNBUILDABLE, *released.FAULTS, *released.REMARKS, *FAULTS, *casting.REMARKS))
)
_OF_DECKS, _OF_RIBS = (*_SHARED, *section.REMARKS, *composite.REMARKS), (*_SHARED, *ribbed.REMARKS)
OF_SYSTEM = {"deck": _OF_DECKS, "trussed": _OF_RIBS, "joist": _OF_RIBS}
DTYPE = np.int64
BIT = {name: DTYPE(1 << index) for names in OF_SYSTEM.values() for index, name in enumerate(names)}


def packed(notes: Mapping[str, Array]) -> Array:
    """The notes' masks as one integer array."""
    raised = [mask * BIT[name] for name, mask in notes.items() if np.any(mask)]
    bits = DTYPE(0)
    for part in sorted(raised, key=np.size):  # small arrays first, so that few operations are full size
        bits = bits | part
    return bits


def has_any(bits: Array, names: tuple[str, ...]) -> Array:
    return (bits & sum(BIT[name] for name in names)) != 0


def unpacked(bits: int, system: str) -> list[str]:
    """Faults first."""
    return [name for name in NOTES if name in OF_SYSTEM[system] and bits & BIT[name]]
