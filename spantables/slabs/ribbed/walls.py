"""How many joists lie side by side under a wall along the ribs."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import plain
from spantables.slabs.checks import LIGHTEST
from spantables.slabs.outcome import Outcome
from spantables.slabs.ribbed import RULES, concentrated, detailing
from spantables.slabs.ribbed.member import MOST_JOISTS

_TIE = 1e-9


class UnderAWall:
    """For the rib of a band. Each joist has the slab's own truss and bars."""

    def __init__(self, rib: Any, where: Array) -> None:
        walls = filter(concentrated.is_a_wall_along, rib.loads.items)
        reached = (wall.is_there & rib.band.has(wall) for wall in walls)
        self.rib, self.where = rib, where & reduce(np.logical_or, reached, np.False_)

    @cached_property
    def _ribs(self) -> list[Any]:
        return [concentrated.side_by_side(self.rib, joists) for joists in range(1, MOST_JOISTS + 1)]

    @cached_property
    def _loads(self) -> Array:
        """The largest of each, along a new first axis. A narrower flange may leave too little ductility."""

        def of(rib: Any) -> Array:
            load = np.nan_to_num(Outcome(rib, RULES).least_load, nan=-np.inf, neginf=-np.inf)
            faults = detailing.bottom_steel(rib)["too_much_steel"] | detailing.top_steel(rib).get(
                "bars_do_not_fit", False
            )
            return np.where(faults & (rib.joists > 1), -np.inf, load)

        return np.stack(np.broadcast_arrays(*map(of, self._ribs)))

    def members(self, q: Array) -> Iterator[tuple[Any, Array]]:
        """With the fewest joists that carry q, or else with those that carry the most."""
        best, chosen = self._loads.max(axis=0), self._loads.argmax(axis=0)
        # Under a wall far too heavy, the loads tie at the search's lower limit. The most joists come nearest.
        hopeless = np.isfinite(best) & (best <= LIGHTEST)
        chosen = np.where(hopeless, MOST_JOISTS - 1 - self._loads[::-1].argmax(axis=0), chosen)
        if q is not None:
            for index in reversed(range(MOST_JOISTS)):
                chosen = np.where(self._loads[index] + _TIE >= plain(q), index, chosen)
        for index, rib in enumerate(self._ribs):
            if np.any(where := self.where & (chosen == index)):
                yield rib, where
