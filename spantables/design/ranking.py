"""The candidates of all the studies on one span, in order of merit."""

from collections.abc import Sequence

import numpy as np

from spantables.design.candidates import Limits, Measures
from spantables.mechanics.arrays import Array, cached_property

# Between equals, in this order; and last, the one that comes first in the studies and their lists.
_TIE_BREAKERS = ("props", "weight", "steel")


def _level(values: Array) -> Array:
    """Values that differ only by rounding are a tie."""
    return np.round(values, 9)


class Field:
    """`found` holds the measures of each candidate, and its `study`, `number` and `family`.

    Of one family, only the best is a runner-up. Methods answer with places in `found`.
    """

    def __init__(self, found: Measures, objective: str, limits: Limits) -> None:
        self.found, self.objective, self.limits = found, objective, limits
        self.admitted = limits.admit(found)

    def _sorted(self, places: Array, keys: Sequence[str]) -> Array:
        found = self.found
        unchecked = found["props_not_checked"][places] > 0
        # Props that are not checked do not count as few.
        columns = [np.where(unchecked & (key == "props"), np.inf, _level(found[key][places])) for key in keys]
        return places[np.lexsort(columns[::-1])]

    @cached_property
    def _by_merit(self) -> Array:
        return self._sorted(np.flatnonzero(self.admitted), (self.objective, *_TIE_BREAKERS))

    def feasible(self, load: float) -> Array:
        """The best first."""
        order = self._by_merit
        return order[self.admitted[order] & (self.found["load"][order] >= load)]

    def leaders(self, load: float, most: int) -> Array:
        order = self.feasible(load)
        if most > 1:
            order = order[np.sort(np.unique(self.found["family"][order], return_index=True)[1])]
        return order[:most]

    def best_of_each_study(self, load: float) -> Array:
        order = self.feasible(load)
        return order[np.unique(self.found["study"][order], return_index=True)[1]]

    def front(self, load: float, second: str) -> Array:
        """The feasible slabs that no other matches in one objective and beats in the other."""
        order = self._sorted(np.sort(self.feasible(load)), (self.objective, second, *_TIE_BREAKERS))
        values = _level(self.found[second][order])
        return order[values < np.minimum.accumulate(np.concatenate([[np.inf], values]))[:-1]]

    def nearest(self, utilisation: Array) -> int:
        """The slab with the fewest faults, then the least excess of utilisation, depth or unshored span."""
        found, limits = self.found, self.limits
        fault_count = found["faults"] + found["against_no_props"] * limits.no_props
        excess = np.maximum(utilisation, found["depth"] / limits.max_depth)
        if limits.no_props:
            excess = np.fmax(excess, found["span_ratio"])
        order = (found["steel"], _level(utilisation), _level(excess), found["barred"], fault_count)
        return int(np.lexsort(order)[0])
