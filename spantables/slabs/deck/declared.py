"""The moment, shear and inertia that a maker declares for its slabs, by sheet, concrete and depth."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from spantables.codes.en1992_1_1 import LIGHTWEIGHT_DENSITY
from spantables.mechanics.arrays import STEEL_DENSITY, STRIP, Array
from spantables.mechanics.trace import plain
from spantables.products.bounds import largest_slab_values
from spantables.products.values.slab import DeclaredSlab
from spantables.slabs.deck.strip import Strip
from spantables.values.base_units import to_base

_SAME_DEPTH = 0.3  # mm: a depth in inches may have been typed to the nearest half millimetre
_ROUNDING = 0.995  # of a strength or a density that was converted from other units


class Declared(NamedTuple):
    """NaN where nothing that is declared holds for the slab."""

    value: Array
    interpolated: Array = np.False_
    passed_over: Array = np.False_  # the sheet has such values, but not for this slab


def _holds_for(row: DeclaredSlab) -> tuple[float, float, str]:
    return row.fck_mpa or 0.0, row.concrete_density_kg_m3 or 0.0, row.design_method or ""


def _series(strip: Strip, key: str) -> Iterator[tuple[Array, Array, list[DeclaredSlab]]]:
    """Where each run of rows is the slab's own sheet's, where it also holds for the slab, and its rows."""
    given, section = strip.given.raw, strip.section
    as_made = section.as_tested & (section.f_y >= _ROUNDING * strip.deck.fy_mpa) & ~strip.formwork_only
    density = given["concrete_density_kg_m3"]
    for sheet in strip.deck.sheet:
        rows = [row for row in sheet.slab or () if getattr(row, key) is not None]
        own = section.thickness == sheet.thickness_mm
        for (f_ck, lightest, method), run in groupby(sorted(rows, key=_holds_for), _holds_for):
            holds = own & as_made & (given["fck_mpa"] >= _ROUNDING * f_ck)
            holds = holds & (density >= _ROUNDING * lightest if lightest else density > LIGHTWEIGHT_DENSITY)
            if method:
                holds = holds & (given.get("design_method", "") == method)
            yield own, holds, sorted(run, key=lambda row: row.depth_mm)


def _of_the_study(strip: Strip, key: str) -> Declared:
    """One value serves every depth and sheet, so it is set aside where the slab cannot have so much."""
    section, value = strip.section, strip.given.raw[f"slab_{key}"]
    most = largest_slab_values(
        steel=STRIP * to_base(section.mass, "kg/m²") / STEEL_DENSITY, depth=plain(strip.h), f_y=section.f_y
    )
    impossible = (value > most.get(key, np.inf)) & ~strip.formwork_only
    return Declared(np.where(strip.formwork_only | impossible, np.nan, value), passed_over=impossible)


def declared(strip: Strip, key: str, to_this_method: Array = 1.0) -> Declared:
    """The study's value wins. Between two depths the value follows a power of the depth; beyond, none holds.

    A row also holds for stronger or denser concrete than its own. One that names no design method has its
    sheet's, and is multiplied by `to_this_method`.
    """
    if f"slab_{key}" in strip.given:
        return _of_the_study(strip, key)
    found: Array = np.float64(np.nan)
    between: Array = np.False_
    offered = np.False_
    for own, holds, rows in _series(strip, key):
        h, depths = plain(strip.h), np.array([row.depth_mm for row in rows])
        listed = np.abs(np.asarray(h)[..., None] - depths).min(axis=-1) <= _SAME_DEPTH
        value = np.exp(np.interp(np.log(h), np.log(depths), np.log([getattr(row, key) for row in rows])))
        if not rows[0].design_method:
            value = value * to_this_method
        better = holds & (listed | ((h > depths[0]) & (h < depths[-1]))) & ~(value <= found)
        found, between = np.where(better, value, found), np.where(better, ~listed, between)
        offered = offered | own
    return Declared(found, between, offered & np.isnan(found) & ~strip.formwork_only)
