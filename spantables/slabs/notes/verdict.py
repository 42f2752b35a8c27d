"""What the remarks mean for a verdict. Every command reads these, so that no headline contradicts a note."""

from collections.abc import Iterable

from spantables.mechanics.arrays import Array
from spantables.slabs.notes import has_any

# The section cannot exist, whatever its span and its bars, so it has no unshored span either.
NO_SECTION = ("topping_too_thin", "truss_too_tall", "ribs_too_far_apart", "rib_does_not_fit")
# These leave a cell its load, but no search offers such steel.
MISPLACED_STEEL = ("top_bars_too_far_apart", "bars_crowded", "bars_above_base")
# With one of these, nothing shows that the whole slab is cast without props.
AGAINST_NO_PROPS = ("cantilever_propped", "props_not_checked")
# A slab that passes with one of these passes with reservations, and the headline names them.
RESERVATIONS = (
    *MISPLACED_STEEL,
    *("cover_too_small", "concrete_class_too_low", "bearing_too_short", "joists_too_close"),
    *("outside_code_scope", "sheet_too_thin", "crest_too_wide", "outside_prequalified_range"),
    *("rib_too_narrow", "plates_too_slender", "casting_fails_at_best", "too_flexible_at_best"),
    *("props_not_checked", "deflection_not_checked", "wide_ribs"),
)


def is_unpropped(props: Array, note: Array) -> Array:
    """Where neither the spans nor the cantilever need props."""
    return (props == 0) & ~has_any(note, AGAINST_NO_PROPS)


def reservations(raised: Iterable[str]) -> list[str]:
    return [name for name in raised if name in RESERVATIONS]
