"""Every note that a cell may have, and the bit that stands for it in a stored result.

Programs and files hold these masks, so a bit never moves. A result holds one system, so decks and ribbed
slabs may give one bit different meanings. A new note takes the first bit that is free in its systems.
Bits from 63 on are stored in further variables, so the table has no end.
"""

from typing import NamedTuple

_CANNOT_BE_BUILT, _NO_LOAD, _REMARK = range(3)
_DECKS, _RIBS = ("deck",), ("trussed", "joist")


class _Note(NamedTuple):
    bit: int
    severity: int
    systems: tuple[str, ...] = (*_DECKS, *_RIBS)


_TABLE = {
    "topping_too_thin": _Note(0, _CANNOT_BE_BUILT),
    "truss_too_tall": _Note(1, _CANNOT_BE_BUILT),
    "ribs_too_far_apart": _Note(2, _CANNOT_BE_BUILT),
    "bars_do_not_fit": _Note(3, _CANNOT_BE_BUILT),
    "studs_do_not_fit": _Note(4, _CANNOT_BE_BUILT),
    "too_little_steel": _Note(5, _CANNOT_BE_BUILT),
    "too_much_steel": _Note(6, _CANNOT_BE_BUILT),
    "form_too_weak": _Note(7, _CANNOT_BE_BUILT),
    "method_not_available": _Note(8, _NO_LOAD),
    "punching": _Note(9, _NO_LOAD),
    "fire_insulation": _Note(10, _NO_LOAD),
    "cannot_carry_itself": _Note(11, _NO_LOAD),
    "outside_tested_range": _Note(12, _REMARK),
    "outside_fire_range": _Note(13, _REMARK),
    "outside_code_scope": _Note(14, _REMARK),
    "wide_ribs": _Note(15, _REMARK),
    "cover_too_small": _Note(16, _REMARK),
    "props_not_checked": _Note(17, _REMARK),
    "crippling_not_checked": _Note(18, _REMARK),
    "deflection_not_checked": _Note(19, _REMARK),
    "bond_back_fitted": _Note(20, _REMARK),
    "bond_illustrative": _Note(21, _REMARK),
    "bond_from_other_sheet": _Note(22, _REMARK),
    "studs_not_counted": _Note(23, _REMARK),
    "diagonals_as_stirrups": _Note(24, _REMARK),
    "full_flange": _Note(25, _REMARK),
    "truss_shares_load": _Note(26, _REMARK),
    "stand_in": _Note(27, _REMARK),
    "buckling_from_profile": _Note(28, _REMARK),
    "load_not_spread": _Note(29, _REMARK),
    "too_many_props": _Note(30, _CANNOT_BE_BUILT),
    "rib_does_not_fit": _Note(31, _CANNOT_BE_BUILT),
    "point_load": _Note(32, _NO_LOAD),
    "permanent_load": _Note(33, _NO_LOAD),
    "cantilever_propped": _Note(34, _REMARK),
    "sheet_too_thin": _Note(35, _REMARK, _DECKS),
    "crest_too_wide": _Note(36, _REMARK, _DECKS),
    "bearing_too_short": _Note(37, _REMARK, _DECKS),
    "outside_prequalified_range": _Note(38, _REMARK, _DECKS),
    "top_bars_too_far_apart": _Note(39, _REMARK, _DECKS),
    "steel_not_all_counted": _Note(40, _REMARK, _DECKS),
    "redistribution_limited": _Note(41, _REMARK, _DECKS),
    "simple_spans_carry_more": _Note(42, _REMARK, _DECKS),
    "no_plastic_modulus": _Note(43, _REMARK, _DECKS),
    "bond_mean_line": _Note(44, _REMARK, _DECKS),
    "bond_not_from_sdi_tests": _Note(45, _REMARK, _DECKS),
    "declared_interpolated": _Note(46, _REMARK, _DECKS),
    "declared_not_used": _Note(47, _REMARK, _DECKS),
    "casting_fails_at_best": _Note(48, _REMARK),
    "too_flexible_at_best": _Note(49, _REMARK, _DECKS),
    "bearings_assumed": _Note(50, _REMARK, _DECKS),
    "flange_curls": _Note(51, _REMARK, _DECKS),
    "plates_too_slender": _Note(52, _REMARK, _DECKS),
    "sheet_back_fitted": _Note(53, _REMARK, _DECKS),
    "outside_fitted_range": _Note(54, _REMARK, _DECKS),
    "rib_too_narrow": _Note(55, _REMARK, _DECKS),
    "support_lifts": _Note(56, _REMARK),
    "load_off_the_slab": _Note(57, _REMARK),
    "load_spread_less": _Note(58, _REMARK, _DECKS),
    "opening_needs_beams": _Note(59, _NO_LOAD, _DECKS),
    "opening_trimmed": _Note(60, _REMARK, _DECKS),
    "opening_near_edge": _Note(61, _REMARK, _DECKS),
    "concrete_class_too_low": _Note(35, _REMARK, _RIBS),
    "diagonals_not_counted": _Note(36, _REMARK, _RIBS),
    "needs_camber": _Note(37, _REMARK, _RIBS),
    "bars_crowded": _Note(38, _REMARK, _RIBS),
    "bars_above_base": _Note(39, _REMARK, _RIBS),
    "joists_too_close": _Note(40, _REMARK, _RIBS),
    "declared_weight_low": _Note(41, _REMARK, _RIBS),
    "opening_cuts_rib": _Note(42, _NO_LOAD, _RIBS),
    "opening_between_ribs": _Note(43, _REMARK, _RIBS),
}


def _of_severity(severity: int) -> tuple[str, ...]:
    return tuple(name for name, note in _TABLE.items() if note.severity == severity)


# The slab cannot be built, so no limit state has a load.
UNBUILDABLE = _of_severity(_CANNOT_BE_BUILT)
# Each of these leaves the cell empty.
FAULTS = (*UNBUILDABLE, *_of_severity(_NO_LOAD))
REMARKS = _of_severity(_REMARK)
NOTES = (*FAULTS, *REMARKS)
PLACE = {name: note.bit for name, note in _TABLE.items()}
OF_SYSTEM = {
    system: tuple(
        sorted((name for name, note in _TABLE.items() if system in note.systems), key=PLACE.__getitem__)
    )
    for system in (*_DECKS, *_RIBS)
}
