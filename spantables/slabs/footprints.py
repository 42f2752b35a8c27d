"""The areas on which loads press, for punching: each load's own, and one round each group that lies close."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named, plain
from spantables.slabs.loads import Combination, Load, Loads
from spantables.slabs.openings import Gap

_LEAST_SHARE = 0.05  # of a perimeter; it only keeps a resistance above zero


class Footprint(NamedTuple):
    F_d: Array
    length: Array  # along the ribs, mm
    width: Array
    is_there: Array
    across: float | None  # its centre
    at: float | None

    def share_kept(self, *, margin: Array, slab_width: Array, tip: Array, gaps: Sequence[Gap]) -> Array:
        """Of a perimeter u round it. Beside a free edge e from its centre, u/2 + 2e is left.

        An opening takes no more than lies between the tangents to it. `tip` is the place of an overhang's.
        """
        u = 2 * plain(self.length + self.width) + 8 * margin
        across = slab_width / 2 if self.across is None else self.across
        sides = [across, slab_width / 2 if self.across is None else slab_width - across]
        to_tip = np.inf if self.at is None else np.maximum(tip - self.at, 0.0)

        def lost(e: Array) -> Array:
            return np.maximum(0.5 - 2 * e / u, 0.0)

        in_a_corner = 0.25 + (np.minimum(sides[0], sides[1]) + to_tip) / u
        kept = np.minimum(1 - np.maximum(sum(map(lost, sides)), lost(to_tip)), in_a_corner)
        for gap in gaps if self.across is not None else ():
            if gap.across is None:
                continue
            aside = max(abs(gap.across - across) - gap.width / 2, 0.0)
            if gap.at is None or self.at is None:
                e = aside or plain(self.length) / 2
            else:
                e = np.hypot(aside, max(abs(gap.at - self.at) - gap.length / 2, 0.0))
            kept = kept - np.minimum(lost(e), np.arctan2(max(gap.length, gap.width) / 2, e) / np.pi)
        return np.maximum(kept, _LEAST_SHARE)


def _gap(one: Load, other: Load) -> Array:
    """A load without a place may stand on the other."""
    sides = (
        (one.at, other.at, one.length + other.length),
        (one.across, other.across, one.width + other.width),
    )
    gaps = (0.0 if a is None or b is None else abs(a - b) - sizes / 2 for a, b, sizes in sides)
    return reduce(np.maximum, gaps)


def _covering(sides: list[tuple[Array, float | None]]) -> tuple[Array, float | None]:
    """The size and the centre. What has no place lies within the others."""
    size, centre = reduce(np.maximum, (size for size, _ in sides)), None
    if placed := [(size, at) for size, at in sides if at is not None]:
        low = min(at - float(size) / 2 for size, at in placed)
        high = max(at + float(size) / 2 for size, at in placed)
        size, centre = np.maximum(size, high - low), (high + low) / 2
    return size, centre


def footprints(of_the_slab: Loads, ultimate: Combination, *, margin: Array) -> Iterator[Footprint]:
    """`margin` is how far the critical perimeter lies outside a load. Loads of every load case count."""
    loads = [load for load in of_the_slab.items if load.presses]

    def of(group: list[Load], where: Array) -> Footprint:
        F_d = named(reduce(np.add, (ultimate.factor(load) * load.force for load in group)), "F_d", "N")
        length, at = _covering([(load.length, load.at) for load in group])
        width, across = _covering([(load.width, load.across) for load in group])
        return Footprint(F_d, length, width, where, across, at)

    yield from (of([load], load.is_there) for load in loads)
    # Each pair whose perimeters overlap in some slab, and each chain of such pairs.
    chains: list[tuple[list[Load], Array]] = []
    for one, other in combinations(loads, 2):
        if np.any(close := (_gap(one, other) < 2 * margin) & one.is_there & other.is_there):
            yield of([one, other], close)
            linked = [chain for chain in chains if any(load is one or load is other for load in chain[0])]
            chains = [chain for chain in chains if not any(chain is each for each in linked)]
            group = {
                load.name: load for load in (one, other, *(load for chain, _ in linked for load in chain))
            }
            chains.append(
                (list(group.values()), reduce(np.logical_or, (where for _, where in linked), close))
            )
    yield from (of(group, where) for group, where in chains if len(group) > 2)
