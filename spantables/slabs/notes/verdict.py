"""What the remarks mean for a verdict. Every command reads these, so that no headline contradicts a note."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType

from spantables.mechanics.arrays import Array
from spantables.slabs.notes import any_of

# The section cannot exist, whatever its span and its bars, so it has no unshored span either.
NO_SECTION = ("topping_too_thin", "truss_too_tall", "ribs_too_far_apart", "rib_does_not_fit")
# These leave a cell its load, but no search offers such steel.
MISPLACED_STEEL = ("top_bars_too_far_apart", "bars_crowded", "bars_above_base")
# With one of these, nothing shows that the whole slab is cast without props.
AGAINST_NO_PROPS = ("cantilever_propped", "props_not_checked")
# The reservations that hold even where no bond value of the study is used, as for a new shape.
BESIDES_BOND = (
    *MISPLACED_STEEL,
    *("cover_too_small", "concrete_class_too_low", "bearing_too_short", "joists_too_close"),
    *("outside_code_scope", "sheet_too_thin", "crest_too_wide", "outside_prequalified_range"),
    *("rib_too_narrow", "plates_too_slender", "casting_fails_at_best", "too_flexible_at_best"),
    *("props_not_checked", "deflection_not_checked", "wide_ribs", "support_lifts"),
    *("load_off_the_slab", "opening_near_edge"),
)
# A slab that passes with one of these passes with reservations, and the headline names them.
RESERVATIONS = (*BESIDES_BOND, "bond_from_other_sheet")
# These hold for a cell's largest load. Under another load they hold where that detail is above zero.
OF_NEEDS = MappingProxyType({"needs_camber": "camber_mm", "support_lifts": "hold_down_kn_m"})


def is_unpropped(props: Array, notes: Mapping[str, Array]) -> Array:
    """Where neither the spans nor the cantilever need props."""
    return (props == 0) & ~any_of(notes, AGAINST_NO_PROPS)


def notes_of_needs(needs: Mapping[str, Array]) -> dict[str, Array]:
    """From what a slab needs under some load."""
    return {name: needs.get(detail, 0) > 0 for name, detail in OF_NEEDS.items()}


def reservations(raised: Iterable[str], needs: Mapping[str, float]) -> list[str]:
    """Of one slab, with what it needs under the load that is asked."""
    needed = notes_of_needs(needs)
    found = dict.fromkeys([*raised, *needed])
    return [name for name in found if name in RESERVATIONS and needed.get(name, True)]


def under_the_load(raised: Iterable[str], needs: Mapping[str, float]) -> list[str]:
    """One slab's notes, without a lifting that only a larger load causes."""
    return [name for name in raised if name != "support_lifts" or notes_of_needs(needs)[name]]
