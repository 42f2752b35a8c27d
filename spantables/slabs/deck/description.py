"""One slab on a deck as plain data, for a catalogue's drawings and its table of properties."""

from typing import Any

import numpy as np

from spantables.inputs import keys_with
from spantables.products.deck import Sheet
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.deck.strip import Strip
from spantables.values.base_units import from_base

# The units and the long name of each detail in a result.
LABELS = {
    "topping_mesh_mm2_m": ("mm2/m", "shrinkage or distribution mesh"),
    "support_mesh_mm2_m": ("mm2/m", "crack mesh over the supports of an unpropped slab"),
    "support_mesh_propped_mm2_m": ("mm2/m", "crack mesh over the supports of a propped slab"),
    "moment_resistance_knm_m": ("kNm/m", "design sagging resistance with full connection"),
    "composite_inertia_mm4_m": ("mm4/m", "mean of the cracked and uncracked inertias, in steel, short term"),
    "shear_resistance_kn_m": ("kN/m", "design resistance to vertical shear at an end support"),
    "fire_bar_mm2": ("mm2", "bar area in each rib with which fire does not lower the load"),
    "simple_span_load_kn_m2": ("kN/m2", "load if designed as simple spans, where that is more"),
}
_BOND_KEYS = tuple(key for key in keys_with("method") if key in Sheet.model_fields)


def _numbers(**values: Any) -> dict[str, float]:
    return {name: float(value) for name, value in values.items() if not np.isnan(value)}


def drawing(strip: Strip) -> dict[str, Any]:
    section = strip.section
    foot, _, _, next_foot = section.corners
    sizes = {"height": section.height, "pitch": section.pitch, "depth": strip.h}
    if strip.given.any("bar_count"):
        sizes["bar_count"] = strip.given["bar_count"]
        sizes |= {name: strip.given[f"{name}_mm"] for name in ("bar_diameter", "bar_height")}
    return {
        "outline": [(float(x), float(y)) for x, y in section.outline],
        "rib_centre": float(next_foot[0] + foot[0] + section.pitch) / 2,
        **_numbers(**sizes, rib_top=section.rib_top, rib_bottom=section.rib_bottom),
    }


def properties(strip: Strip, sheet: BareSheet) -> dict[str, Any]:
    """Values that the study's standard has no use for are left out."""
    section, given = strip.section, strip.given
    values = _numbers(
        core_thickness_mm=section.core,
        mass_kg_m2=section.mass,
        area_mm2_m=section.area,
        effective_area_mm2_m=section.effective_area if section.effective_area != section.area else np.nan,
        centroid_mm=section.centroid,
        inertia_mm4_m=section.inertia,
        modulus_mm3_m=sheet.modulus(hogging=False),
        hogging_modulus_mm3_m=sheet.modulus(hogging=True),
        shear_kn_m=from_base(sheet.shear, "kN"),
        end_reaction_kn_m=from_base(sheet.end_reaction, "kN"),
        inner_reaction_kn_m=from_base(sheet.inner_reaction(), "kN"),
    )
    if "gamma_c" in given:
        values |= _numbers(plastic_modulus_mm3_m=sheet.plastic_modulus, plastic_axis_mm=section.plastic_axis)
    stated = _numbers(
        fy_mpa=section.f_y,
        **{f"bearing_{support}_mm": sheet.bearing(support) for support in ("end", "inner")},
        cover_width_mm=strip.deck.cover_width_mm or np.nan,
        **{key: section.bond(key) for key in _BOND_KEYS},
    )
    declared = _numbers(**{key: section.declared(key) for key in values})
    return {
        "thickness_mm": float(section.thickness),
        "values": values | stated,
        "not_declared": [key for key in values if key not in declared],
        # What the maker declares, where the study's steel, bearing or design method changes it.
        "adjusted_from": {
            key: value for key, value in declared.items() if not np.isclose(value, values[key])
        },
    }
