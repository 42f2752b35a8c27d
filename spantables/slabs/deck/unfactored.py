"""The check that stands for shear bond in each method, without the factor on its whole resistance."""

from spantables.mechanics.arrays import Array
from spantables.slabs.deck import mk, partial, strength
from spantables.slabs.deck.slab import DeckSlab


def resistance_over_demand(slab: DeckSlab, method: str, q: Array) -> Array:
    """Under the slab's own combination. Factors on materials and on a bond stress are inputs, and stay."""
    factor: Array = 1.0
    if method in partial.SPANS:
        check = partial.SPANS[method](slab).check(q)
    elif method == "m-k":
        check = mk.checks(slab)[1](q)
        factor = slab.standard.bond_factor(slab.given, slab.section.bond("mk_gamma_sl"))
    else:
        check, factor = next(strength.bending(slab)).check(q), slab.standard.moment_factor(slab.given)
    return factor * check.resistance / check.demand
