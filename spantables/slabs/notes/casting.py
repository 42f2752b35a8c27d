"""The notes of casting and props, in every system."""

UNBUILDABLE: tuple[str, ...] = ()
FAULTS: tuple[str, ...] = ()
REMARKS: tuple[str, ...] = ()
