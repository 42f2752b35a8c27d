"""Our values over those that makers publish. The tables are in the reference folder, which is passed in."""

from functools import cache

import numpy as np
import pandas as pd

from spantables.values import units
from tests.support import cells, outcome_of

PSF, INCH, FOOT = 1000 * units.POUND / units.FOOT**2, units.INCH, units.FOOT
KIP = units.POUND  # kN
ARRANGEMENTS = ("single", "double", "triple")


def _at(result, name, **where):
    """Inputs that were typed in other units come back with rounding."""
    numbers = {key: value for key, value in where.items() if key in result[name].dims}
    names = {key: numbers.pop(key) for key in list(numbers) if isinstance(numbers[key], str)}
    return result[name].sel(names).sel(numbers, method="nearest", tolerance=1e-6).item()


def _listed(rows, column):
    return sorted(set(rows[column].tolist()))


@cache
def metform_spans(shared, basis=None):
    """By arrangement."""
    table = pd.read_csv(shared / "data/mf50-slabs.csv")
    grid = {key: _listed(table, key) for key in ("thickness_mm", "depth_mm")} | {"span_m": 3}
    study = {"code": "nbr8800-2008", "deck": {"use": "mf-50"}, "grid": grid}
    result = cells(study | ({"basis": basis} if basis else {}))
    return {
        name: np.array(
            [
                _at(result, "unshored_span_m", arrangement=name, **row) / row[f"unshored_{name}_m"]
                for row in table.to_dict("records")
            ]
        )
        for name in (*ARRANGEMENTS, "cantilever")
    }


@cache
def metform_loads(shared, **grid):
    """The uncapped cells, with our load beside each."""
    table = pd.read_csv(shared / "data/mf50-load-table.csv").query("capped_at_20 == 0")
    grid |= {key: _listed(table, key) for key in ("thickness_mm", "depth_mm", "span_m")} | {"method": "m-k"}
    study = {"code": "nbr8800-2008", "basis": "metform-2009", "deck": {"use": "mf-50"}, "grid": grid}
    result = cells(study)
    return table.assign(ours=[_at(result, "load_kn_m2", **row) for row in table.to_dict("records")])


def _uk_deck(name, sheets):
    shape = ("height_mm", "pitch_mm", "rib_top_mm", "rib_bottom_mm", "rib_concrete_m3_m2", "fy_mpa")
    values = ("thickness_mm", "area_mm2_m", "centroid_mm", "inertia_mm4_m", "sagging_knm_m", "hogging_knm_m")
    return {
        "name": name,
        **{key: sheets[0][key] for key in shape},
        "sheet": [
            {key: sheet[key] for key in values}
            | {
                "core_thickness_mm": sheet["design_thickness_mm"],
                "mass_kg_m2": sheet["weight_kn_m2"] / 0.00981,
            }
            for sheet in sheets
        ],
    }


@cache
def uk_spans(shared):
    """By deck."""
    sections, found = pd.read_csv(shared / "data/uk/uk-sections.csv"), {}
    for name, rows in pd.read_csv(shared / "data/uk/uk-max-spans.csv").groupby("deck"):
        deck = _uk_deck(name, sections[sections.deck == name].to_dict("records"))
        grid = {key: _listed(rows, key) for key in ("thickness_mm", "depth_mm", "support_width_mm")}
        result = cells({"code": "en1994-2004", "basis": "uk", "deck": deck, "grid": grid | {"span_m": 3}})
        found[name] = np.array(
            [
                _at(result, "unshored_span_m", **row) / row["unpropped_span_m"]
                for row in rows.to_dict("records")
            ]
        )
    return found


def vulcraft_study(shared, name, method, *, slabs=None, deck=None, **grid):
    """The bare deck as the maker prints it, in its own units. `slabs` are declared too, if given."""
    rows = pd.read_csv(shared / "data/us/vulcraft-sections.csv").query("deck == @name").to_dict("records")

    def sheet(row):
        values = {
            **{key: row[key] for key in ("gage", "weight_psf")},
            "inertia_in4_ft": row["inertia_pos_in4_ft"],
            "hogging_inertia_in4_ft": row["inertia_neg_in4_ft"],
            "modulus_in3_ft": row["modulus_pos_in3_ft"],
            "hogging_modulus_in3_ft": row["modulus_neg_in3_ft"],
            "shear_lb_ft": row[f"{method.lower()}_shear_lb_ft"],
            "embossment_factor": 1.0,
            "design_method": method.lower(),
        }
        declared = ("depth_in", "concrete_pcf", "shear_kip_ft")
        if slabs is not None:
            values["slab"] = [
                {key: slab[key] for key in declared}
                | {"inertia_in4_ft": slab["inertia_id_in4_ft"], "moment_kip_ft_ft": slab["moment_kipft_ft"]}
                for slab in slabs[slabs.gage == row["gage"]].to_dict("records")
            ]
        return values

    shape = {key: rows[0][key] for key in ("fy_ksi", "height_in", "pitch_in", "rib_top_in", "rib_bottom_in")}
    return {
        "code": "sdi-c-2017",
        "deck": {"name": name, **shape, **(deck or {}), "sheet": [sheet(row) for row in rows]},
        "grid": {"design_method": method.lower(), "span_ft": 8} | grid,
    }


def _vulcraft_cell(row):
    return {"thickness_mm": units.GAGES[row["gage"]] * INCH, "depth_mm": row["depth_in"] * INCH}


def _vulcraft_slabs(shared):
    return pd.read_csv(shared / "data/us/vulcraft-slabs.csv").groupby(["deck", "method", "concrete_pcf"])


@cache
def vulcraft_slabs(shared):
    """Spans, and each slab's moment, shear and inertia from geometry with K = 1: by quantity and deck."""
    printed = {
        "moment": ("moment_resistance_knm_m", "moment_kipft_ft", KIP),
        "shear": ("shear_resistance_kn_m", "shear_kip_ft", 1000 * KIP / FOOT),
        "inertia": ("composite_inertia_mm4_m", "inertia_id_in4_ft", 1000 * INCH**4 / FOOT),
    }
    columns = ("unshored_1_span_in", "unshored_2_spans_in", "unshored_3_spans_in")
    found = {}
    for (name, method, pcf), rows in _vulcraft_slabs(shared):
        study = vulcraft_study(
            shared, name, method, concrete_pcf=int(pcf), depth_in=_listed(rows, "depth_in")
        )
        result = cells(study)
        for row in rows.to_dict("records"):
            cell = _vulcraft_cell(row)
            for arrangement, column in zip(ARRANGEMENTS, columns, strict=True):
                span = 1000 * _at(result, "unshored_span_m", arrangement=arrangement, **cell)
                found.setdefault(("span", name), []).append(span / INCH / row[column])
            for quantity, (ours, theirs, unit) in printed.items():
                found.setdefault((quantity, name), []).append(_at(result, ours, **cell) / unit / row[theirs])
    return {key: np.array(values) for key, values in found.items()}


@cache
def vulcraft_loads(shared, *, declared):
    """The maker prints a factored load for strength, and a service load for deflection."""
    found, table = [], pd.read_csv(shared / "data/us/vulcraft-1.5VL-lrfd-loads.csv")
    for pcf, rows in table.groupby("concrete_pcf"):
        slabs = _vulcraft_slabs(shared).get_group(("1.5VL", "LRFD", pcf)) if declared else None
        grid = {key: _listed(rows, key) for key in ("depth_in", "span_ft", "concrete_pcf")}
        result = cells(vulcraft_study(shared, "1.5VL", "LRFD", slabs=slabs, **grid))
        for row in rows.to_dict("records"):
            cell = _vulcraft_cell(row) | {"span_m": row["span_ft"] * FOOT / 1000}
            bending, shear, deflection = (
                _at(result, f"load_{state}_kn_m2", **cell) / PSF
                for state in ("bending", "vertical_shear", "deflection")
            )
            found += [
                1.6 * min(bending, shear) / row["factored_load_psf"],
                deflection / row["load_at_l360_psf"],
            ]
    return np.array(found)


@cache
def vulcraft_crippling(shared):
    """With one flange loaded, as on a beam. The bend radius of 3/16 in is a back-fit."""
    found, table = [], pd.read_csv(shared / "data/us/vulcraft-crippling.csv").query("flanges_loaded == 1")
    for (name, method, support, bearing), rows in table.groupby(["deck", "method", "support", "bearing_in"]):
        deck = {"bend_radius_in": 0.1875, "bearing_end_in": bearing, "bearing_inner_in": bearing}
        study = vulcraft_study(shared, name, method, deck=deck, depth_in=5, gage=rows.gage.tolist())
        sheet = outcome_of(study).slab.sheet
        ours = np.ravel(sheet.end_reaction if support == "end" else sheet.inner_reaction())
        theirs = rows.sort_values("gage", ascending=False).reaction_lb_ft * units.POUND * 1000 / FOOT
        found += (ours / theirs).tolist()
    return np.array(found)
