"""What reports say of the cured rib."""

from collections.abc import Iterator

import numpy as np

from spantables.codes.nbr6118 import COVER_ALLOWANCE
from spantables.inputs.declaration import RIBBED
from spantables.slabs import casting_scope
from spantables.slabs.given import Given
from spantables.slabs.ribbed import detailing
from spantables.slabs.scope import NotChecked, Statement, never, values_of, where_off


def of_casting(given: Given) -> list[Statement]:
    no_worker = 0 in values_of(given, "construction_line_kn_m")
    return [
        *casting_scope.statements(given),
        *([Statement("no_worker", beside_tables=True)] if no_worker else []),
    ]


def after_curing(given: Given) -> list[Statement]:
    def has(name: str, value: str) -> bool:
        return bool(np.any(given.chosen(name, value)))

    continuous, diagonals = max(values_of(given, "slab_spans")) > 1, has("shear_model", "diagonals")
    hogs, walls = continuous or given.any("cantilever_m"), given.any("wall_across_kn_m")
    options = {
        "cured_rib": True,
        "rib_effective_span": given.any("support_width_mm"),
        "rib_total_deflection": given.any("total_deflection_ratio", "total_deflection_mm"),
        "rib_with_steel": given.any("total_deflection_ratio") and has("deflection_section", "with-steel"),
        "rib_imposed_deflection": given.any("deflection_ratio", "deflection_mm"),
        "rib_camber": given.any("camber_ratio"),
        "rib_masonry": walls and has("wall_kind", "masonry"),
        "rib_light_wall": walls and has("wall_kind", "light"),
        "rib_continuous": continuous,
        "rib_redistribution": continuous and given.any("slab_redistribution"),
        "rib_cantilever": given.any("cantilever_m"),
        "diagonals": diagonals and has("diagonal_stress", "beam"),
        "diagonals_in_a_slab": diagonals and has("diagonal_stress", "slab"),
        "cross_ribs": True,
    }
    sized = (
        [Statement("rib_top_bars", beside_tables=True)]
        if hogs and 0 in values_of(given, "top_steel_mm2_m")
        else []
    )
    return [
        *(Statement(key) for key, on in options.items() if on),
        *sized,
        *_cover_allowances(given),
    ]


def _cover_allowances(given: Given) -> Iterator[Statement]:
    """Those that some slab needs."""
    least = detailing.nominal_cover(given)
    for key, holds in detailing.cover_allowances(given).items():
        if np.any(holds & (given.raw["cover_mm"] < least)):
            yield Statement(key, beside_tables=True)
        least = least - COVER_ALLOWANCE * holds


def not_checked(given: Given) -> NotChecked:
    return where_off(given, RIBBED) | never("flange", "anchorage") | casting_scope.not_checked(given)
