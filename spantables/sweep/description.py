"""What a catalogue shows besides its tables, as plain data. It is stored with the result."""

from collections.abc import Callable
from typing import Any

import numpy as np

from spantables.codes import nbr14762
from spantables.codes.editions import EDITIONS
from spantables.codes.nbr8800 import STEEL_MODULUS
from spantables.mechanics import beams
from spantables.mechanics.arrays import spread
from spantables.products.deck import METHOD_DATA
from spantables.products.values.bond import K_KEYS, M_KEYS
from spantables.slabs import notes, propping
from spantables.slabs.formwork import Pour
from spantables.slabs.slab import Slab
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep.calculation import calculate
from spantables.sweep.cells import assess
from spantables.sweep.scope import not_checked, statements

_MOST_SHEETS = 6
_CANDIDATES = 200
_CURVE_POINTS = 61
_BOND_KEYS = (
    *dict.fromkeys((*M_KEYS, *K_KEYS, "mk_gamma_sl", *METHOD_DATA.values())),
    "slenderness_intercept_mpa",
)


def describe(study: Study, *, brief: bool = False) -> dict[str, Any]:
    shown = _typical_cell(study)
    slab = assess(study, shown)
    load = float(np.floor(100 * slab.load) / 100) if np.isfinite(slab.load) else 0.0
    thicknesses = spread(listed(study.grid.get("thickness_mm", ())), _MOST_SHEETS)
    sheets = [assess(study, shown | {"thickness_mm": t}).slab for t in thicknesses] or [slab.slab]
    outline = {
        "standard": EDITIONS[study.code].title,
        "not_checked": not_checked(study),
        "statements": statements(study),
        "drawing": _asked(slab.slab, "drawing", study.system),
    }
    if brief:
        return outline
    return outline | {
        "example": calculate(study, shown, load),
        "casting": [_casting_curves(sheet) for sheet in sheets],
        "sheets": [_asked(sheet, "properties", study.system) for sheet in sheets],
    }


def _asked(slab: Slab, what: str, system: str) -> dict[str, Any]:
    return getattr(slab, what)() if hasattr(slab, what) else _BY_SYSTEM[system][what == "properties"](slab)


def _typical_cell(study: Study) -> dict[str, Any]:
    """A cell near the middle of the grid that has a load, and as much to show and as few notes as may be."""
    axes, random = study.axes, np.random.default_rng(0)
    picks = {name: random.integers(len(values), size=_CANDIDATES) for name, values in axes.items()}
    sample = assess(study, {name: np.array(axes[name])[index] for name, index in picks.items()})
    off_centre = sum(abs((index + 0.5) / len(axes[name]) - 0.5) for name, index in picks.items())
    options_on = sum(np.asarray(rule.applies(sample.slab.given), int) for rule in sample.rules)
    score = (
        100 * np.isfinite(sample.load)
        + 4 * (sample.load < study.catalogue.cap_kn_m2)
        + 2 * (sample.slab.given.raw.get("method", "m-k") != "m-k")
        - notes.has_any(sample.note, ("outside_tested_range",))
        + options_on
        - off_centre
    )
    best = int(np.argmax(score))
    return {name: axes[name][index[best]] for name, index in picks.items()}


def _numbers(**values: Any) -> dict[str, float]:
    return {name: float(value) for name, value in values.items() if not np.isnan(value)}


def _casting_curves(slab: Slab) -> dict[str, list[float]] | None:
    """The utilisations of a single span without props, to a little past the longest that is safe."""
    formwork, single = slab.formwork, np.array(beams.SINGLE)
    longest = float(propping.longest_unshored(formwork, single).span)
    if not longest > 0:
        return None
    L = np.linspace(0.3 * longest, 1.3 * longest, _CURVE_POINTS)
    checks = formwork.checks(formwork.length(L, single), single)
    found = zip(formwork.LIMIT_STATES, propping.by_limit_state(formwork, checks), strict=True)
    return {
        "span_m": (L / 1000).tolist(),
        **{state: u.round(5).tolist() for state, u in found if np.any(u > 0)},
    }


def _deck_drawing(slab: Any) -> dict[str, Any]:
    section = slab.section
    foot, _, _, next_foot = section.corners
    return {
        "outline": [(float(x), float(y)) for x, y in section.outline],
        "rib_centre": float(next_foot[0] + foot[0] + section.pitch) / 2,
        **_numbers(
            height=section.height,
            pitch=section.pitch,
            rib_top=section.rib_top,
            rib_bottom=section.rib_bottom,
            depth=slab.h,
        ),
    }


def _deck_sheet(slab: Any) -> dict[str, Any]:
    section, sheet = slab.section, slab.sheet
    values = _numbers(
        core_thickness_mm=section.core,
        mass_kg_m2=section.mass,
        area_mm2_m=section.area,
        centroid_mm=section.centroid,
        inertia_mm4_m=section.inertia,
        modulus_mm3_m=sheet.modulus(hogging=False),
        hogging_modulus_mm3_m=sheet.modulus(hogging=True),
        plastic_modulus_mm3_m=sheet.plastic_modulus,
        plastic_axis_mm=section.plastic_axis,
        shear_kn_m=sheet.shear / 1000,
        end_reaction_kn_m=sheet.end_reaction / 1000,
        inner_reaction_kn_m=sheet.inner_reaction() / 1000,
    )
    bearings = {
        key: getattr(slab.deck, key) or np.nan
        for key in ("bearing_end_mm", "bearing_inner_mm", "cover_width_mm")
    }
    return {
        "thickness_mm": float(section.thickness),
        "values": values
        | _numbers(fy_mpa=section.f_y, **bearings, **{key: section.bond(key) for key in _BOND_KEYS}),
        "back_fitted": bool(section.of_sheet(lambda listed: listed.mk_back_fitted) == 1),
        "not_declared": [key for key in values if np.isnan(section.declared(key))],
    }


def _rib_drawing(slab: Any) -> dict[str, Any]:
    given, lattice, form = slab.given, slab.lattice, slab.form
    return {
        "outline": form.centreline(float(given["thickness_mm"])),
        "truss": str(given["truss"]),
        **_numbers(
            depth=slab.h,
            block_width=given["block_width_mm"],
            block_height=given["block_height_mm"],
            rib_width=form.rib_width_mm,
            form_width=form.width_mm,
            form_height=form.height_mm,
            cover=given["cover_mm"],
            truss_height=lattice.height,
            truss_base=lattice.base,
            top=lattice.top,
            bottom=lattice.bottom,
            bar_count=given["bar_count"],
            bar_diameter=given["bar_diameter_mm"],
        ),
    }


def _form_sheet(slab: Any) -> dict[str, Any]:
    section, formwork = slab.section, slab.formwork
    thickness, metre = float(section.thickness), Pour(formwork, np.float64(1000), np.array(beams.DOUBLE))
    values = _numbers(
        fy_mpa=formwork.f_y,
        area_mm2=section.area,
        inertia_mm4=section.inertia,
        modulus_mm3=section.modulus,
        sagging_nm=formwork.moment(metre, "sagging") / 1000,
        hogging_nm=formwork.moment(metre, "hogging") / 1000,
        shear_kn=formwork.shear / 1000,
        end_reaction_kn=formwork.crippling(nbr14762.HAT_END) / 1000,
        inner_reaction_kn=formwork.crippling(nbr14762.HAT_INNER) / 1000,
    )
    declared = slab.form.sheet_of(thickness)
    return {
        "thickness_mm": thickness,
        "values": values,
        "not_declared": [key for key in values if key != "fy_mpa" and getattr(declared, key, None) is None],
        "signature": _signature(slab, thickness),
    }


def _signature(slab: Any, thickness: float) -> dict[str, Any] | None:
    from spantables.mechanics.buckling_modes import HALF_WAVELENGTHS, critical_moments

    if (points := slab.form.centreline(thickness)) is None:
        return None
    curves: dict[str, Any] = {"half_wavelength_mm": HALF_WAVELENGTHS.tolist()}
    for sign in ("sagging", "hogging"):
        found = critical_moments(points, thickness, modulus=STEEL_MODULUS, hogging=sign == "hogging")
        curves[sign] = {
            "moment_nm": (found.signature / 1000).tolist(),
            "local_nm": found.local / 1000,
            "distortional_nm": found.distortional / 1000,
            "in_doubt": bool(found.in_doubt),
        }
    return curves


_Describer = Callable[[Any], dict[str, Any]]
_BY_SYSTEM: dict[str, tuple[_Describer, _Describer]] = {
    "deck": (_deck_drawing, _deck_sheet),
    "trussed": (_rib_drawing, _form_sheet),
}
