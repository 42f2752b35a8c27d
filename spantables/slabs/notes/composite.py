"""The notes of the cured slab on a deck."""

UNBUILDABLE: tuple[str, ...] = ()
FAULTS: tuple[str, ...] = ("point_load", "permanent_load")
REMARKS: tuple[str, ...] = (
    "sheet_too_thin",
    "crest_too_wide",
    "bearing_too_short",
    "outside_prequalified_range",
    "top_bars_too_far_apart",
    "steel_not_all_counted",
    "redistribution_limited",
    "simple_spans_carry_more",
    "no_plastic_modulus",
    "bond_mean_line",
    "bond_not_from_sdi_tests",
    "declared_interpolated",
    "declared_not_used",
)
