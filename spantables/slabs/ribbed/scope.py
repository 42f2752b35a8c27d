"""What reports say of the cured rib."""

from collections.abc import Iterator

import numpy as np

from spantables.codes.nbr6118 import COVER_ALLOWANCE
from spantables.inputs.declaration import RIBBED
from spantables.slabs import casting_scope
from spantables.slabs.given import Given
from spantables.slabs.loads import listed_loads
from spantables.slabs.ribbed import detailing
from spantables.slabs.ribbed.rib import Rib
from spantables.slabs.scope import (
    EVERYWHERE,
    WHERE_OFF,
    NotChecked,
    Statement,
    never,
    of_items,
    values_of,
    where_off,
)
from spantables.slabs.spans import width_is_assumed


def of_casting(given: Given) -> list[Statement]:
    no_worker = 0 in values_of(given, "construction_line_kn_m")
    return [
        *casting_scope.statements(given),
        *([Statement("no_worker", beside_tables=True)] if no_worker else []),
    ]


def after_curing(rib: Rib) -> list[Statement]:
    given = rib.given

    def has(name: str, value: str) -> bool:
        return bool(np.any(given.chosen(name, value)))

    continuous, diagonals = given.any("slab_spans"), has("shear_model", "diagonals")
    hogs, listed = continuous or given.any("cantilever_m"), listed_loads(given)
    walls = given.any("wall_across_kn_m", "wall_along_kn_m") or any(load.is_a_wall for load in listed)
    options = {
        "cured_rib": True,
        "rib_effective_span": given.any("support_width_mm") or has("span_measure", "clear"),
        "rib_total_deflection": given.any("total_deflection_ratio", "total_deflection_mm"),
        "rib_with_steel": given.any("total_deflection_ratio") and has("deflection_section", "with-steel"),
        "rib_imposed_deflection": given.any("deflection_ratio", "deflection_mm"),
        "rib_camber": given.any("camber_ratio"),
        "rib_masonry": walls and has("wall_kind", "masonry"),
        "rib_light_wall": walls and has("wall_kind", "light"),
        "rib_continuous": continuous,
        "rib_redistribution": continuous and given.any("slab_redistribution"),
        "rib_cantilever": given.any("cantilever_m"),
        "uplift": hogs,
        "rib_vibration": np.any(rib.least_frequency > 0),
        "diagonals": diagonals and has("diagonal_stress", "beam"),
        "diagonals_in_a_slab": diagonals and has("diagonal_stress", "slab"),
        "cross_ribs": True,
        "placed_on_ribs": given.any("point_load_kn", "wall_along_kn_m")
        or any(load.spreads for load in listed),
    }
    beside_tables = {
        "rib_top_bars": hogs and 0 in values_of(given, "top_steel_mm2_m"),
        "rib_support_width_assumed": np.any(width_is_assumed(given)),
        "rib_cantilever_bottom_steel": _lacks_bottom_steel_check(rib),
    }
    return [
        *(Statement(key) for key, on in options.items() if on),
        *(Statement(key, beside_tables=True) for key, on in beside_tables.items() if on),
        *_frequency(rib),
        *_cover_allowances(given),
        *of_items(given),
    ]


def _lacks_bottom_steel_check(rib: Rib) -> bool:
    """Amendment 1 added 20.6, whose text we have not seen."""
    return rib.edition >= 2026 and rib.given.any("cantilever_m")


def _frequency(rib: Rib) -> Iterator[Statement]:
    """A table states the study's own limit, but not one that the standard sets."""
    own = values_of(rib.given, "min_frequency_hz")
    if limits := [float(limit) for limit in np.unique(rib.least_frequency) if limit > 0 and limit not in own]:
        yield Statement("rib_least_frequency", {"min_frequency_hz": limits}, beside_tables=True)


def _cover_allowances(given: Given) -> Iterator[Statement]:
    """Those that some slab needs."""
    least = detailing.nominal_cover(given)
    for key, holds in detailing.cover_allowances(given).items():
        if np.any(holds & (given.raw["cover_mm"] < least)):
            yield Statement(key, beside_tables=True)
        least = least - COVER_ALLOWANCE * holds


def not_checked(rib: Rib) -> NotChecked:
    found = where_off(rib.given, RIBBED)
    found.pop("vibration", None)
    if np.any(off := rib.least_frequency == 0):
        found["vibration"] = EVERYWHERE if np.all(off) else WHERE_OFF
    bottom_steel = ["cantilever_bottom_steel"] * _lacks_bottom_steel_check(rib)
    return found | never("flange", "anchorage", *bottom_steel) | casting_scope.not_checked(rib.given)
