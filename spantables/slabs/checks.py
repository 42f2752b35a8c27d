"""The records in which every limit state answers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from spantables.codes.clause import Clause
from spantables.mechanics.arrays import Array
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named, plain

FULL = 1 + 1e-9  # the highest utilisation that passes: one, and rounding
LIGHTEST, _HEAVIEST = -100.0, 1e4  # kN/m²; they only close a bracket


@dataclass(frozen=True)
class Check:
    """A demand and its resistance, in N, mm and MPa. A resistance of NaN means not checked."""

    limit_state: str
    label: str
    demand: Array
    resistance: Array
    unit: str
    clause: Clause
    active: Array = True  # where the check applies

    @property
    def utilisation(self) -> Array:
        demand, resistance = plain(self.demand), plain(self.resistance)
        ratio = np.where(resistance <= 0, np.inf, demand / resistance)
        return ratio if self.active is True else np.where(self.active, ratio, 0.0)


def worst(checks: Iterable[Check]) -> Array:
    """The highest utilisation, leaving out what is not checked."""
    return reduce(np.fmax, (check.utilisation for check in checks), np.float64(np.nan))


class Criterion(NamedTuple):
    """A check after curing, for a superimposed load in kN/m², and the load at which it is just met."""

    check: Callable[[Array], Check]
    largest_load: Array
    active: Array = True  # where the criterion applies


def linear(check: Callable[[Array], Check], active: Array = True) -> Criterion:
    """The criterion of a check whose demand grows evenly with the load, and whose resistance stays."""
    unloaded = check(0.0)
    demand = plain(unloaded.demand)
    return Criterion(
        check, (plain(unloaded.resistance) - demand) / (plain(check(1.0).demand) - demand), active
    )


def load_that_reaches(demand: Callable[[Array], Array], allowed: Array) -> Array:
    """For a demand that grows with the load, but not evenly, kN/m²."""
    allowed = plain(allowed)
    scale = np.maximum(np.abs(allowed), 1e-9)

    def excess(q: Array) -> Array:
        return (plain(demand(q)) - allowed) / scale

    holds = excess(0.0) <= 0
    low, high = (0.0, _HEAVIEST) if np.all(holds) else (LIGHTEST * ~holds, _HEAVIEST * holds)
    load = find_root(excess, low, high)
    return np.where((load >= _HEAVIEST) | np.isposinf(allowed), np.inf, load)


def with_demand_up_to(criterion: Criterion, bound: Callable[[Array], Array], where: Array) -> Criterion:
    """For a linear criterion whose demand need not be taken above a bound that also grows evenly."""

    def check(q: Array) -> Check:
        found, most = criterion.check(q), bound(q)
        return replace(found, demand=np.where(where & (most < found.demand), most, found.demand))

    bounded = linear(lambda q: replace(criterion.check(q), demand=bound(q))).largest_load
    load = np.where(where, np.maximum(criterion.largest_load, bounded), criterion.largest_load)
    return Criterion(check, load, criterion.active)


def regardless_of_load(check: Check, active: Array = True) -> Criterion:
    """The criterion of a check that the superimposed load does not touch."""
    return Criterion(lambda _: check, np.where(check.utilisation <= FULL, np.inf, -np.inf), active)


def span_limit(L: Array, ratio: Array, cap: Array = 0.0) -> Array:
    """An allowed deflection, mm. A ratio or a cap of zero is no limit."""
    return named(np.minimum(L / ratio, np.where(cap > 0, cap, np.inf)), "δ_lim", "mm")
