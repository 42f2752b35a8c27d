"""The notes of the bare deck."""

UNBUILDABLE: tuple[str, ...] = ()
FAULTS: tuple[str, ...] = ()
REMARKS: tuple[str, ...] = ()
