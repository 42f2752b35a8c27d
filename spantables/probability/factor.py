"""The partial factor on bond with which every cell of a table reaches the target, and its cost in load."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.probability.cells import Table, without_fitted_factors
from spantables.probability.indices import Problem
from spantables.products.ranges import PARTIAL_FACTOR
from spantables.slabs.deck import back_fit
from spantables.slabs.deck.partial import SPANS
from spantables.slabs.outcome import Outcome

_STEPS = 100  # in one unit of the factor


class Factor(NamedTuple):
    key: str | None  # the input that holds it; None for a further divisor of the whole resistance
    in_use: float
    needed: float | None  # None if the highest that a study takes is not enough
    load: Array  # of each cell, with that factor or else with the highest


def _in_use_and_minimum(table: Table) -> tuple[float, float]:
    slab = table.slab
    if table.method in SPANS:
        return float(np.min(back_fit.factor(slab, table.method, "gamma_sl"))), PARTIAL_FACTOR.low

    def for_factored_loads(own: Array) -> float:
        """A standard may set a floor under a pair's own factor, and scale it for allowable stresses."""
        divisor, high = slab.standard.bond_factor, PARTIAL_FACTOR.high
        return float(np.min(high * divisor(slab.given, own) / divisor(slab.given, np.float64(high))))

    return for_factored_loads(slab.section.bond("mk_gamma_sl")), for_factored_loads(np.float64(1))


def _with_input(table: Table, key: str, factor: float) -> Table:
    changed = Table(without_fitted_factors(table.study), table.thickness, table.method, **{key: factor})
    changed.outcome.unshored = table.outcome.unshored
    return changed


def _with_divisor(table: Table, factor: float) -> Table:
    """To divide the resistance is to multiply the loads of its check."""
    usual, state = table.slab.ultimate, "bending" if table.method == "prequalified" else "shear_bond"
    raised = usual._replace(permanent=factor * usual.permanent, variable=factor * usual.variable)
    rules = [rule for rule in table.outcome.rules if rule.limit_state in (state, "point_load")]
    load = np.minimum(table.flat(Outcome(table.slab.variant(ultimate=raised), rules).least_load), table.load)
    return table.with_loads(np.where(load >= 0, load, np.nan))


def _lowest(
    with_factor: Callable[[float], Table], minimum: float, problem: Problem, target: float, where: Array
) -> tuple[float | None, Array]:
    """By bisection. A cell that reaches the target with one factor reaches it with any higher one."""
    low, high = int(_STEPS * minimum + 0.999) - 1, int(_STEPS * PARTIAL_FACTOR.high) + 1
    doubtful, enough = where, None
    while high - low > 1:
        middle = (low + high) // 2
        trial = with_factor(middle / _STEPS)
        asked = doubtful & trial.is_offered
        if (short := asked & ~(problem.indices(trial, asked).estimate >= target)).any():
            low, doubtful = middle, short
        else:
            high, enough = middle, trial
    return high / _STEPS if enough else None, (enough or trial).load


def factor_for_target(table: Table, problem: Problem, target: float, where: Array) -> Factor:
    """The method's own partial factor where one is enough, and else a divisor of the whole resistance.

    A factor on the bond stress leaves the deck's own moment whole, and a pre-qualified moment has no factor.
    """
    if key := "gamma_sl" if table.method in SPANS else "mk_gamma_sl" if table.method == "m-k" else None:
        in_use, minimum = _in_use_and_minimum(table)
        found = Factor(
            key, in_use, *_lowest(partial(_with_input, table, key), minimum, problem, target, where)
        )
        if found.needed:
            return found
    return Factor(None, 1.0, *_lowest(partial(_with_divisor, table), 1.0, problem, target, where))
