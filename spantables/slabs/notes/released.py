"""The notes of format 1. Programs may hold their masks, so each keeps its bit: add none here."""

UNBUILDABLE = (
    "topping_too_thin",
    "truss_too_tall",
    "ribs_too_far_apart",
    "bars_do_not_fit",
    "studs_do_not_fit",
    "too_little_steel",
    "too_much_steel",
    "form_too_weak",
)
FAULTS = ("method_not_available", "punching", "fire_insulation", "cannot_carry_itself")
REMARKS = (
    "outside_tested_range",
    "outside_fire_range",
    "outside_code_scope",
    "wide_ribs",
    "cover_too_small",
    "props_not_checked",
    "crippling_not_checked",
    "deflection_not_checked",
    "bond_back_fitted",
    "bond_illustrative",
    "bond_from_other_sheet",
    "studs_not_counted",
    "diagonals_as_stirrups",
    "full_flange",
    "truss_shares_load",
    "stand_in",
    "buckling_from_profile",
    "load_not_spread",
)
