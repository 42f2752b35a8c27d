"""Values that were fitted to a published table: their label, their factors and their range."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from spantables.codes.en1992_1_1 import LIGHTWEIGHT_DENSITY
from spantables.mechanics.arrays import Array, known_or
from spantables.mechanics.trace import plain
from spantables.products.deck import Sheet
from spantables.products.values.back_fit import BackFit, Factors
from spantables.products.values.bond import K_KEYS, M_KEYS, VALUES_OF_METHOD
from spantables.slabs.deck.slab import DeckSlab
from spantables.values.base_units import from_base

_CARRIED = {"gamma_sl": np.fmax, "friction": np.fmin}  # each with what picks the safer of two
_ROUNDING = 1.002  # of a recorded range


def _recorded(slab: DeckSlab, key: str, read: Callable[[BackFit], Any]) -> Array:
    """NaN where the sheet has no record of a fit of that value."""
    return slab.section.of_sheet(lambda sheet: read(fit) if (fit := sheet.fit_of(key)) else None)


def _is_replaced(slab: DeckSlab, key: str) -> bool:
    """By the study's own value, in any form."""
    forms = next((keys for keys in (M_KEYS, K_KEYS) if key in keys), (key,))
    return any(form in slab.given for form in forms)


def factor(slab: DeckSlab, method: str, name: str) -> Array:
    """`gamma_sl` or `friction` for a method of partial connection: that of its fit, or else the study's."""
    value = slab.given[name]
    for key in VALUES_OF_METHOD[method]:
        own = _recorded(slab, key, lambda fit: getattr(fit.factors, name))
        if not np.all(np.isnan(own)):
            value = _CARRIED[name](own, plain(value)) if _is_replaced(slab, key) else known_or(own, value)
    return value


def _in_use(slab: DeckSlab) -> Iterator[tuple[str, bool, Array]]:
    """Each back-fitted key, whether it is a bond value, and the cells that use it."""
    section, composite = slab.section, ~slab.formwork_only
    of_sheets = [sheet.back_fitted() for sheet in section.sheets]
    for key in dict.fromkeys(key for keys in of_sheets for key in keys if not _is_replaced(slab, key)):
        where = np.array([*(key in keys for keys in of_sheets), False])[section.sheet_number]
        if method := next((method for method, keys in VALUES_OF_METHOD.items() if key in keys), None):
            where = where & composite & (slab.given["method"] == method)
        yield key, method is not None, where


def without_tests(slab: DeckSlab) -> Array:
    """Where all the bond values in use have the range of a fit, and that of the sheet's tests is not theirs.

    The slenderness line is left out: it stops at the ends of the tested range, whatever its values.
    """
    found = np.False_
    for method, keys in VALUES_OF_METHOD.items():
        if method == "slenderness" or any(_is_replaced(slab, key) for key in keys):
            continue
        if np.any(fitted := slab.section.of_sheet(partial(_are_all_fitted, keys)) == 1):
            found = found | (fitted & (slab.given["method"] == method))
    return found


def _are_all_fitted(keys: Sequence[str], sheet: Sheet) -> bool:
    own = [key for key in keys if getattr(sheet, key) is not None]
    return bool(own) and all(map(sheet.fit_of, own))


def _outside(slab: DeckSlab, key: str, shear_span: Array) -> Array:
    """Where the slab is not like the table's, or a factor is lower than that of the fit."""
    given = slab.given.raw

    def recorded(name: str, end: int | None = None) -> Array:
        def read(fit: BackFit) -> float | None:
            value = getattr(fit.factors if name in Factors.model_fields else fit, name)
            return value if value is None or end is None else value[end]

        return _recorded(slab, key, read)

    density = given["concrete_density_kg_m3"]
    found = (_ROUNDING * given["fck_mpa"] < recorded("fck_mpa")) | (
        (density <= LIGHTWEIGHT_DENSITY) & (_ROUNDING * density < recorded("density_kg_m3"))
    )
    sizes = {"depth_mm": slab.h, "span_m": from_base(slab.measured.longest, "m"), "shear_span_mm": shear_span}
    for name, size in sizes.items():
        found = found | (_ROUNDING * plain(size) < recorded(name, 0))
        found = found | (plain(size) > _ROUNDING * recorded(name, 1))
    for name in (Factors.model_fields.keys() - _CARRIED.keys()) & given.keys():
        found = found | (_ROUNDING * given[name] < recorded(name))
    return found


def notes(slab: DeckSlab, shear_span: Array) -> dict[str, Array]:
    found = dict.fromkeys(("bond_back_fitted", "sheet_back_fitted", "outside_fitted_range"), np.False_)
    for key, is_bond, where in _in_use(slab):
        name = "bond_back_fitted" if is_bond else "sheet_back_fitted"
        found[name] = found[name] | where
        if any(sheet.fit_of(key) for sheet in slab.section.sheets):
            outside = where & _outside(slab, key, shear_span)
            found["outside_fitted_range"] = found["outside_fitted_range"] | outside
    return found
