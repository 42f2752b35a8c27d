"""ArcelorMittal's Cofraplus 80, from its printed section and from its drawing. Nothing is fitted."""

from functools import cache

import numpy as np
import pandas as pd
import xarray as xr

from tests.support import cells, outcome_of

# The data sheet's conditions. It states no bearings: these are the standard's minimum and its inner support.
_CONDITIONS = {"fck_mpa": 25, "concrete_kn_m3": 25}
_BEARINGS = {"bearing_end_mm": 50, "bearing_inner_mm": 100}


def table(shared, name):
    return pd.read_csv(shared / f"data/fr/arcelormittal-{name}.csv")


def study(shared, origin, **grid):
    rows = table(shared, "sections").to_dict("records")
    deck = {"name": "Cofraplus 80", "fy_mpa": rows[0]["fy_mpa"]}
    if origin == "drawing":
        deck |= _BEARINGS | {"profile_mm": table(shared, "centrelines")[["x_mm", "y_mm"]].values.tolist()}
        deck["sheet"] = [{"thickness_mm": row["thickness_mm"]} for row in rows]
    else:
        height, pitch, trough, crest = (
            rows[0][f"{key}_mm"] for key in ("height", "pitch", "trough", "crest")
        )
        deck |= {"height_mm": height, "pitch_mm": pitch, "rib_top_mm": pitch - crest, "rib_bottom_mm": trough}
        deck["sheet"] = [
            {key: row[key] for key in ("thickness_mm", "area_mm2_m", "inertia_mm4_m", "modulus_mm3_m")}
            | {"centroid_mm": row["neutral_axis_mm"], "mass_kg_m2": row["weight_dan_m2"] / 0.981}
            for row in rows
        ]
    # No bond values are published. This one lets the other limit states be computed, and is not compared.
    deck["sheet"] = [sheet | {"tau_mpa": 0.3} for sheet in deck["sheet"]]
    return {"code": "en1994-2004", "deck": deck, "grid": _CONDITIONS | grid}


def sections(shared):
    """Ours from the drawing, for each sheet, under the maker's column names."""
    found = []
    for thickness in table(shared, "sections").thickness_mm:
        slab = outcome_of(study(shared, "drawing", thickness_mm=thickness, depth_mm=130, span_m=3)).slab
        section = slab.section
        found.append(
            {
                "height_mm": section.height,
                "pitch_mm": section.pitch,
                "weight_dan_m2": 0.981 * section.mass,
                "area_mm2_m": section.area,
                "neutral_axis_mm": section.centroid,
                "inertia_mm4_m": slab.sheet.inertia(hogging=False),
                "modulus_mm3_m": slab.sheet.modulus(hogging=False),
            }
        )
    return pd.DataFrame(found).astype(float)


def _axes(rows, *keys):
    return {key: sorted(set(rows[key].tolist())) for key in keys}


def _points(values, rows, *keys):
    return values.sel({key: xr.DataArray(rows[key].values, dims="cell") for key in keys}).values.squeeze()


@cache
def unshored_spans(shared, origin):
    """Ours over the maker's, by arrangement."""
    rows, keys = table(shared, "unshored-spans"), ("thickness_mm", "depth_mm")
    spans = cells(study(shared, origin, **_axes(rows, *keys), span_m=3))["unshored_span_m"]
    return {
        name: _points(spans.sel(arrangement=name), part, *keys) / part.unshored_span_m.values
        for name, part in rows.groupby("arrangement")
    }


def loads(shared, origin, **grid):
    """Ours by bending and vertical shear over the maker's, for the uncapped cells of a single span."""
    rows, keys = (
        table(shared, "loads").query("slab_spans == 1 and capped == 0"),
        ("thickness_mm", "depth_mm", "span_m"),
    )
    result = cells(study(shared, origin, **_axes(rows, *keys), **grid))
    ours = np.minimum(result["load_bending_kn_m2"], result["load_vertical_shear_kn_m2"])
    return _points(ours, rows, *keys) / rows.load_kn_m2.values
