"""Shear bond by the m-k method."""

import numpy as np

from spantables.codes import en1994_1_1
from spantables.mechanics.arrays import Array
from spantables.mechanics.roots import find_minimum, find_root
from spantables.mechanics.trace import named, plain
from spantables.products.mk_pair import mk_pair
from spantables.slabs.checks import Check, Criterion, linear
from spantables.slabs.deck.slab import DeckSlab


def criterion(slab: DeckSlab) -> Criterion:
    actions, section = slab.actions, slab.section
    L, factors, clause = actions.bond_span, actions.ultimate, actions.clause("m-k")
    m, k = mk_pair(section, A_p=slab.A_p, f_ck=slab.given["fck_mpa"])
    gamma_sl = named(slab.standard.bond_factor(slab.given, section.bond("mk_gamma_sl")), "γ_sl")

    def compared(V_Sd: Array, L_s: Array) -> Check:
        L_s = named(L_s, "L_s", "mm")
        V_Rd = en1994_1_1.mk_resistance(m=m, k=k, A_p=slab.A_p, d_p=slab.d_p, L_s=L_s, gamma_sl=gamma_sl)
        return Check("shear_bond", "m-k", named(V_Sd, "V_Sd", "N"), named(V_Rd, "V_l,Rd", "N"), "N", clause)

    def under_uniform_load(q: Array) -> Check:
        return compared(actions.uniform("shear", q, factors) * slab.L, L / 4)

    uniform = linear(under_uniform_load)
    if not actions.any_concentrated:
        return uniform

    # With k above zero both a large shear and a large moment do harm, so the wall and the point load are
    # worst apart. The wall then counts as on the support for the shear and at midspan for the moment.
    wall = factors.permanent * actions.across
    apart = np.where((k > 0) & actions.with_point, wall, 0.0)
    from_overhang = actions.carried("shear", factors) / slab.L

    def loaded_at(x: Array, q: Array) -> Check:
        """With the loads x from a support, the shear span is the largest moment over the shear."""
        w = named(slab.design_load(q) + factors.permanent * actions.along(), "w_d", "N/mm")
        P = named(factors.variable * actions.point(x) + (wall - apart), "P_d", "N")
        peak = named(np.maximum(x, L / 2 - P * x / (w * L)), "x_M", "mm")
        M = named((w * peak / 2 + P * x / L) * (L - peak) + apart * L / 4, "M_Sd", "Nmm")
        # In a continuous slab the support moment adds to the shear.
        added = actions.elastic.coefficients("hogging").point * (P + apart) + from_overhang
        V_Sd = actions.uniform("shear", q, factors) * slab.L + P * (1 - x / actions.longest) + apart + added
        return compared(V_Sd, M / (w * L / 2 + P * (1 - x / L) + apart))

    def margin(x: Array, q: Array) -> Array:
        found = loaded_at(x, q)
        return plain(found.resistance / found.demand)

    def check(q: Array) -> Check:
        worst = find_minimum(lambda x: margin(x, q), np.minimum(slab.d_p, L / 2), L / 2)
        return loaded_at(named(worst, "L_p", "mm"), q)

    def excess(q: Array) -> Array:
        found = check(q)
        return (found.demand - found.resistance) / (found.demand + np.abs(found.resistance))

    # The search runs down to a slab that is all but weightless: its own column may be negative.
    # With k below zero such a slab may fail where the real one holds, so that one is tried first.
    lightest = np.where(plain(excess(0.0)) <= 0, 0.0, plain(slab.superimposed(1e-6)))
    found = find_root(excess, lightest, np.maximum(uniform.largest_load, lightest))
    return Criterion(check, np.where(actions.concentrated, found, uniform.largest_load))
