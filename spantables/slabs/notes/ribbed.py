"""The notes of ribbed slabs."""

UNBUILDABLE: tuple[str, ...] = ("rib_does_not_fit",)
FAULTS: tuple[str, ...] = ()
REMARKS: tuple[str, ...] = (
    "concrete_class_too_low",
    "diagonals_not_counted",
    "needs_camber",
    "bars_crowded",
    "bars_above_base",
    "joists_too_close",
    "declared_weight_low",
)
