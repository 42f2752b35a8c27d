"""The range and the factors for which the values fitted to a table hold."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spantables.codes.sdi_c_2017 import SHEAR_BOND
from spantables.mechanics.arrays import Array, known_or
from spantables.mechanics.trace import plain
from spantables.products.values.back_fit import Factors
from spantables.products.values.bond import VALUES_OF_METHOD
from spantables.published.headings import SPAN, UNSHORED
from spantables.published.selection import Cells
from spantables.slabs.deck import back_fit, partial
from spantables.slabs.deck.slab import DeckSlab
from spantables.sweep.cells import assess

_OF_A_METHOD = ("gamma_sl", "friction")


def _ends(values: Array) -> list[float]:
    return [round(float(end(plain(values))), 4) for end in (np.nanmin, np.nanmax)]


def _bond_factors(slab: DeckSlab, method: str) -> dict[str, Array]:
    if method == "m-k":
        # A standard with no such input has its resistance factor in that place.
        usual = slab.given.raw["gamma_sl"] if "gamma_sl" in slab.given else 1 / SHEAR_BOND.phi
        return {"gamma_sl": known_or(slab.section.bond("mk_gamma_sl"), usual)}
    names = {"prequalified": (), "psc-friction": _OF_A_METHOD}.get(method, ("gamma_sl",))
    return {name: back_fit.factor(slab, method, name) for name in names}


def conditions(cells: Cells, values: Mapping[str, float]) -> dict[str, Any] | None:
    """Under the keys of a deck's `BackFit`. None for a product whose file holds no fitted value."""
    cells = cells.as_loads()
    slab = assess(cells.study, {**cells.inputs, **values}).slab
    if not isinstance(slab, DeckSlab):
        return None
    cured, inputs = cells.quantity != UNSHORED, cells.study.inputs
    factors = {
        name: slab.given.raw[name]
        for name in Factors.model_fields
        if name in inputs and name not in _OF_A_METHOD
        if (cured.any() and inputs[name].subject != "casting")
        or (inputs[name].before_curing and not cured.all())
    }
    found: dict[str, Any] = {"code": cells.study.code, "depth_mm": _ends(slab.h)}
    if cured.any():

        def of_loads(column: Array) -> list[float]:
            return _ends(np.broadcast_to(plain(column), cured.shape)[cured])

        found[SPAN] = of_loads(slab.given.raw[SPAN])
        found["fck_mpa"] = of_loads(slab.given.raw["fck_mpa"])[0]
        found["density_kg_m3"] = of_loads(slab.given.raw["concrete_density_kg_m3"])[0]
        for method, keys in VALUES_OF_METHOD.items():
            if values.keys() & set(keys) or (method == "m-k" and "mk_gamma_sl" in values):
                found["shear_span_mm"] = of_loads(partial.shear_span(slab))
                factors = _bond_factors(slab, method) | factors
    return found | {"factors": {name: _ends(factor)[name != "friction"] for name, factor in factors.items()}}
