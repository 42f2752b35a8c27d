"""The notes of ribbed slabs."""

UNBUILDABLE: tuple[str, ...] = ()
FAULTS: tuple[str, ...] = ()
REMARKS: tuple[str, ...] = ()
