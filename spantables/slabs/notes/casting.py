"""The notes of casting and props, in every system."""

UNBUILDABLE: tuple[str, ...] = ("too_many_props",)
FAULTS: tuple[str, ...] = ()
REMARKS: tuple[str, ...] = ("cantilever_propped",)
