"""The shear-bond methods. A new one is a function, its line here, and its keys in `products.values`."""

import functools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from spantables.codes.en1992_1_1 import LIGHTWEIGHT_DENSITY
from spantables.codes.en1994_1_1_annex_b import COVERED_STRENGTH
from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import plain
from spantables.products.mk_pair import mk_pair
from spantables.products.values.bond import K_KEYS, M_KEYS
from spantables.slabs.checks import Criterion
from spantables.slabs.deck import anchors, back_fit, mk, partial
from spantables.slabs.deck.slab import DeckSlab


class Method(NamedTuple):
    criterion: Callable[[DeckSlab], Criterion] | None  # None where the moment stands for the bond
    data: Callable[[DeckSlab], Array]  # NaN where the sheet lacks what the method needs


def _partial(name: str, data: Callable[[DeckSlab], Array]) -> Method:
    return Method(functools.partial(partial.criterion, name), data)


def _bond_line(slab: DeckSlab) -> Array:
    line = slab.section.bond("slenderness_slope_mpa") + slab.section.bond("slenderness_intercept_mpa")
    return line + partial.tested(slab, "compactness")[0]


METHODS = {
    "m-k": Method(
        mk.criterion, lambda slab: sum(mk_pair(slab.section, A_p=slab.A_p, f_ck=slab.given["fck_mpa"]))
    ),
    "psc": _partial("psc", lambda slab: slab.section.bond("tau_mpa")),
    "psc-friction": _partial("psc-friction", lambda slab: slab.section.bond("tau_friction_mpa")),
    "slenderness": _partial("slenderness", _bond_line),
    "prequalified": Method(
        None, lambda slab: np.fmax(plain(slab.embossment_factor), slab.declared_moment.value)
    ),
}


def _has_data(slab: DeckSlab, method: str) -> Array:
    return ~np.isnan(plain(METHODS[method].data(slab)))


def _methods(slab: DeckSlab) -> Iterator[tuple[str, Array]]:
    """Each method in use, and where."""
    for method in METHODS:
        if np.any(chosen := (slab.given["method"] == method) & ~slab.formwork_only):
            yield method, chosen


def shear_bond(slab: DeckSlab) -> Iterator[Criterion]:
    for method, chosen in _methods(slab):
        if (criterion := METHODS[method].criterion) is None:
            continue
        check, load, _ = criterion(slab)
        if not np.all(known := _has_data(slab, method)):
            load = np.where(known, load, np.nan)
        yield Criterion(check, load, chosen)


def _outside(value: Array, limits: tuple[Array, Array]) -> Array:
    return (value < limits[0] - 1e-9) | (value > limits[1] + 1e-9)


def outside_tests(slab: DeckSlab) -> Array:
    """Where the slab is unlike the tests of its sheet."""
    section, given = slab.section, slab.given

    def of_tests(key: str) -> Array:
        return section.of_sheet(lambda sheet: sheet.tested and getattr(sheet.tested, key))

    L_s, density = partial.shear_span(slab), given["concrete_density_kg_m3"]
    return (
        _outside(slab.h, partial.tested(slab, "depth_mm"))
        | (given["fck_mpa"] < COVERED_STRENGTH * of_tests("fc_mpa"))
        | (section.f_y < COVERED_STRENGTH * of_tests("fy_mpa"))
        | ((density <= LIGHTWEIGHT_DENSITY) & ~(density >= of_tests("density_kg_m3")))
        | _outside(L_s, partial.tested(slab, "shear_span_mm"))
        | _outside(slab.d_p / L_s, partial.tested(slab, "compactness"))
    )


def notes(slab: DeckSlab) -> dict[str, Array]:
    section, given = slab.section, slab.given
    missing = from_tests = np.False_
    for method, chosen in _methods(slab):
        known = _has_data(slab, method)
        missing = missing | (chosen & ~known)
        from_tests = from_tests | (chosen & known & (METHODS[method].criterion is not None))

    replaced = all(any(key in given for key in keys) for keys in (M_KEYS, K_KEYS))
    own_pair = from_tests & (given["method"] == "m-k") & (not replaced)
    in_use = ~missing & ~slab.formwork_only
    return {
        "method_not_available": missing,
        "outside_tested_range": outside_tests(slab) & from_tests & ~back_fit.without_tests(slab),
        **{name: own_pair & where for name, where in slab.standard.bond_notes(slab).items()},
        **back_fit.notes(slab, partial.shear_span(slab)),
        "bond_illustrative": in_use & slab.deck.illustrative,
        "bond_from_other_sheet": in_use & ~section.as_tested,
        **anchors.notes(slab),
    }


def lowered_by_missing_data(outcome: Any) -> dict[str, Array]:
    """Where the load is lower than it would be with the sheet's plastic modulus."""
    slab, loads = outcome.slab, outcome.limit_loads
    lacking = np.isnan(slab.section.declared("plastic_modulus_mm3_m")) & ~slab.formwork_only
    if slab.deck.is_drawn or not np.any(lacking) or slab.standard.yield_moment(slab) is not None:
        return {}
    section, matters = slab.fully_connected, np.False_
    if np.any(by_partial := np.isin(slab.given["method"], list(partial.SPANS))):
        matters = by_partial & (loads.get("shear_bond", np.inf) <= outcome.least_load)
    if np.any(axis_in_deck := plain(section.full_connection) < plain(section.N_pa)):
        computed = np.isnan(slab.declared_moment.value)
        matters = matters | (axis_in_deck & computed & (loads["bending"] <= outcome.least_load))
    return {"no_plastic_modulus": lacking & matters}
