"""The notes of the cured slab on a deck."""

UNBUILDABLE: tuple[str, ...] = ()
FAULTS: tuple[str, ...] = ()
REMARKS: tuple[str, ...] = ()
