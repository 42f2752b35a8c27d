"""What reports say of a slab on a deck."""

from collections.abc import Iterator

import numpy as np

from spantables.codes.openings import SMALL
from spantables.inputs.composite import PARTIAL_METHODS
from spantables.inputs.declaration import DECK
from spantables.products.values.slab import SLAB_KEYS
from spantables.slabs.deck import casting_scope, sheet_scope
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.deck.strip import Strip
from spantables.slabs.scope import WHERE_OFF, NotChecked, Statement, never, of_items, where_off
from spantables.slabs.spans import width_is_assumed


def _cured(strip: Strip, standard: DeckStandard) -> Iterator[Statement]:
    given, section = strip.given, strip.section

    def has(name: str, value: str) -> bool:
        return bool(np.any(given.chosen(name, value)))

    composite = has("formwork_only", "no")
    partial = composite and any(has("method", name) for name in PARTIAL_METHODS)
    total = composite and given.any("total_deflection_ratio", "total_deflection_mm")
    point = given.any("point_load_kn")
    in_basis = {
        "cured_deck": composite,
        "raised_stiffener": strip.has_raised_stiffener,
        "partial_connection": partial,
        "centroid_for_plastic_axis": partial
        and not strip.deck.is_drawn
        and np.any(np.isnan(section.declared("plastic_axis_mm"))),
        "reinforced_slab": has("formwork_only", "yes"),
        "concentrated": point or given.any("wall_across_kn_m", "wall_along_kn_m"),
        "placed_on_deck": bool(given.items.loads),
        "openings_in_deck": bool(given.items.openings),
        "point_load_added": point and has("point_load_alone", "no"),
        "continuous": np.any(strip.measured.continuous),
        "redistribution": np.any(strip.measured.continuous) and given.any("slab_redistribution"),
        "cantilever_slab": np.any(strip.measured.overhangs),
        "uplift": np.any(strip.measured.hogs),
        "casting_sag_left_out": total and has("casting_sag_in_total", "no"),
        "casting_sag_counted": total and has("casting_sag_in_total", "yes"),
        "declared_slabs": any(sheet.slab for sheet in strip.deck.sheet)
        or any(f"slab_{key}" in given for key in SLAB_KEYS),
        "fire": given.any("fire_minutes"),
        "vibration": given.any("min_frequency_hz"),
        "studs": given.any("stud_count"),
        "bars": composite and given.any("bar_count"),
    }
    beside_tables = {
        "formwork_only": has("formwork_only", "yes"),
        "point_load_alone": point and has("point_load_alone", "yes"),
        "support_width_assumed": standard.assumed_support_width(1.0) > 0 and np.any(width_is_assumed(given)),
        "shear_anchored": composite and has("shear_model", "anchored"),
        "shear_webs": composite and has("shear_model", "webs"),
    }
    yield from (Statement(key) for key, on in in_basis.items() if on)
    yield from (Statement(key, beside_tables=True) for key, on in beside_tables.items() if on)
    if composite and has("method", "m-k") and np.any(own := ~np.isnan(section.bond("mk_gamma_sl"))):
        factors, own = np.broadcast_arrays(standard.bond_factor(given, section.bond("mk_gamma_sl")), own)
        yield Statement("mk_own_factor", {"factor": sorted(set(factors[own].round(4).tolist()))})


def statements(strip: Strip, sheet: BareSheet, standard: DeckStandard) -> list[Statement]:
    bare = [*sheet_scope.statements(sheet), *casting_scope.statements(sheet, standard)]
    return [*bare, *standard.statements(strip), *_cured(strip, standard), *of_items(strip.given)]


def not_checked(strip: Strip, sheet: BareSheet, standard: DeckStandard) -> NotChecked:
    given = strip.given
    cured = where_off(given, DECK)
    # A cap in mm is a limit too, and a reinforced slab always has one on its total deflection.
    for topic, limited in (
        ("imposed_deflection", given["deflection_mm"] > 0),
        ("total_deflection", (given["total_deflection_mm"] > 0) | strip.formwork_only),
    ):
        if topic in cured and np.any(limited):
            cured[topic] = WHERE_OFF
            if np.all(limited):
                del cured[topic]
    sometimes = {
        "end_slip": not np.all(strip.formwork_only),
        "beam_action": True,
        "opening_service": any(gap.width > SMALL for gap in strip.gaps),
        "reinforced_slab": np.any(strip.formwork_only),
        "cantilever_in_fire": np.any(strip.measured.overhangs) and given.any("fire_minutes"),
    }
    cured |= never(*(topic for topic, applies in sometimes.items() if applies))
    return (
        cured
        | standard.not_checked(strip)
        | casting_scope.not_checked(sheet)
        | sheet_scope.not_checked(sheet)
    )
