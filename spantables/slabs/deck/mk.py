"""Shear bond by the m-k method."""

from collections.abc import Callable
from itertools import chain

import numpy as np

from spantables.codes import en1994_1_1
from spantables.mechanics.arrays import Array
from spantables.mechanics.roots import find_minimum, find_root
from spantables.mechanics.trace import Traced, named, plain
from spantables.products.mk_pair import mk_pair
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.diagrams import BondEnd, Diagrams
from spantables.slabs.loads import Duration, Loads, Shape


def _cases(loads: Loads, k: Array) -> list[Loads]:
    """With k below zero a load near a support helps, so each variable load that has a place may be absent."""
    placed = (load for load in loads.items if load.duration is Duration.VARIABLE and load.at is not None)
    names = tuple(load.name for load in sorted(placed, key=lambda load: np.min(plain(load.at))))
    if not names or len(loads.concentrated) < 2 or not np.any(plain(k) < 0):
        return [loads]
    # The nearer a load is to a support, the more it helps. So those on one side of any place are left out.
    sides = (side for count in range(len(names)) for side in (names[: count + 1], names[count:]))
    absent = dict.fromkeys([*((name,) for name in names), *sides])
    return [loads, *(loads.such_as(lambda load, out=out: load.name not in out) for out in absent)]  # type: ignore[misc]


def _with_working(end: BondEnd, L: Array, span: Array) -> tuple[Array, Array]:
    """The shear and the shear span for a calculation sheet. L is the length in sagging."""
    at = None if end.at is None else named(plain(end.at), "x_Fs", "mm")
    M, R = named(end.moment, "M_Sd,0", "Nmm", after=at), named(end.reaction, "R_Sd,0", "N", after=at)
    V_Sd = R + named(end.added, "V_M", "N") if end.added else R
    return V_Sd, M / R if plain(L) == plain(span) else M / R * L / span


def checks(slab: DeckSlab) -> tuple[Callable[[Array], Check], Callable[[Array], Check]]:
    """For a superimposed load: the check under the uniform loads alone, and that under all loads."""
    effects, loads, section = slab.effects, slab.loads, slab.section
    L, clause = slab.bond_span, slab.clause("m-k")
    m, k = mk_pair(section, A_p=slab.A_p, f_ck=slab.given["fck_mpa"])
    gamma_sl = named(slab.standard.bond_factor(slab.given, section.bond("mk_gamma_sl")), "γ_sl")

    def compared(V_Sd: Array, L_s: Array) -> Check:
        L_s = named(L_s, "L_s", "mm")
        V_Rd = en1994_1_1.mk_resistance(m=m, k=k, A_p=slab.A_p, d_p=slab.d_p, L_s=L_s, gamma_sl=gamma_sl)
        return Check("shear_bond", "m-k", named(V_Sd, "V_Sd", "N"), named(V_Rd, "V_l,Rd", "N"), "N", clause)

    uniform = loads.without_concentrated()

    def under_uniform_load(q: Array) -> Check:
        return compared(effects.of("shear", uniform.under(slab.ultimate, q)), L / 4)

    if not loads.concentrated:
        return under_uniform_load, under_uniform_load

    cases = _cases(loads, k)

    def at_the_worse_end(q: Array) -> Check:
        """Each end has its own reaction and shear span. A span that hogs has a shorter length in sagging."""
        assert isinstance(effects, Diagrams)
        V_Sd: Array = 0.0
        L_s, most, worst = plain(L) / 4, -np.inf, None
        ends = (effects.shear_spans(case.under(slab.ultimate, q), apart=plain(k) > 0) for case in cases)
        for end in chain.from_iterable(ends):
            shear, shear_span = end.reaction + end.added, end.moment / end.reaction * plain(L) / effects.L
            used = compared(shear, shear_span).utilisation
            if isinstance(L, Traced) and np.ndim(used) == 0 and used > most:
                worst = end
            V_Sd, L_s = np.where(used > most, shear, V_Sd), np.where(used > most, shear_span, L_s)
            most = np.fmax(most, used)
        if worst:
            V_Sd, L_s = _with_working(worst, L, named(effects.L, "L", "mm"))
        return compared(V_Sd, L_s)

    if isinstance(effects, Diagrams):
        return under_uniform_load, at_the_worse_end

    # With k above zero both a large shear and a large moment do harm, so the wall and the point load are
    # worst apart. The wall then counts as on the support for the shear and at midspan for the moment.
    apart = (k > 0) & loads.where(Shape.POINT)

    def loaded_at(x: Array, q: Array) -> Check:
        """With the forces x from a support, the shear span is the largest moment over the shear."""
        loading = slab.factored(q)
        w = named(effects.of("distributed_load", loading), "w_l", "N/mm")
        P = named(effects.of("moving_force", loading, at=x, apart=apart), "P_d", "N")
        wall = effects.of("staying_force", loading, apart=apart)
        peak = named(np.maximum(x, L / 2 - P * x / (w * L)), "x_M", "mm")
        M = named((w * peak / 2 + P * x / L) * (L - peak) + wall * L / 4, "M_Sd", "Nmm")
        V_Sd = effects.of("bond_shear", loading, at=x, apart=apart)
        return compared(V_Sd, M / (w * L / 2 + P * (1 - x / L) + wall))

    def margin(x: Array, q: Array) -> Array:
        found = loaded_at(x, q)
        return plain(found.resistance / found.demand)

    def check(q: Array) -> Check:
        worst = find_minimum(lambda x: margin(x, q), np.minimum(slab.d_p, L / 2), L / 2)
        return loaded_at(named(worst, "L_p", "mm"), q)

    return under_uniform_load, check


def criterion(slab: DeckSlab) -> Criterion:
    under_uniform_load, check = checks(slab)
    uniform, loads = slab.criterion(under_uniform_load), slab.loads
    if not loads.concentrated:
        return uniform

    def excess(q: Array) -> Array:
        found = check(q)
        return (found.demand - found.resistance) / (found.demand + np.abs(found.resistance))

    # The search runs down to a slab that is all but weightless: its own column may be negative.
    # With k below zero such a slab may fail where the real one holds, so that one is tried first.
    lightest = np.where(plain(excess(0.0)) <= 0, 0.0, plain(slab.superimposed(1e-6)))
    found = find_root(excess, lightest, np.maximum(uniform.largest_load, lightest))
    return Criterion(check, np.where(loads.where(), found, uniform.largest_load))
