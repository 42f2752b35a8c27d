"""Bending and shear of the cured rib."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spantables.codes import nbr6118
from spantables.codes.clause import Clause
from spantables.mechanics.arrays import Array, circle_area
from spantables.mechanics.trace import named
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.ribbed.rib import Rib


def bending(rib: Rib) -> Iterator[Criterion]:
    def check(q: Array) -> Check:
        M_Sd = named(rib.effects.of("sagging", rib.factored(q)), "M_Sd", "Nmm")
        return Check("bending", "bending", M_Sd, rib.M_Rd, "Nmm", rib.clause("17.2.2"))

    yield rib.criterion(check)


class ShearResistance(NamedTuple):
    label: str
    V_Rd: Array
    clause: Clause
    active: Array


def _with_diagonals(rib: Rib, f_ctd: Array, d: Array) -> Array:
    """Equations 6 and 7 of Favarato and others. The diagonals lean across the rib as well as along it."""
    given, lattice, b_w = rib.given, rib.lattice, rib.narrowest
    upright = lattice.height / np.sqrt(lattice.height**2 + (lattice.base / 2) ** 2)
    in_a_slab = np.minimum(rib.f_td, nbr6118.slab_tie_stress(h=rib.h))
    ties = nbr6118.tie_resistance(
        f_ctd=f_ctd,
        b_w=b_w,
        d=d,
        A_sw=named(2 * circle_area(lattice.diagonal) * upright, "A_sw", "mm²"),
        s=lattice.pitch,
        f_yd=np.where(given["diagonal_stress"] == "slab", named(in_a_slab, "f_ywd", "MPa"), rib.f_td),
        alpha=named(np.arctan(lattice.height / (lattice.pitch / 2)), "α", "rad"),
    )
    struts = nbr6118.strut_resistance(f_ck=given["fck_mpa"], gamma_c=given["gamma_c"], b_w=b_w, d=d)
    return np.minimum(named(struts, "V_Rd2", "N"), named(ties, "V_Rd3", "N"))


def shear_resistances(rib: Rib, *, A_s: Array, d: Array) -> Iterator[ShearResistance]:
    """By each model that the study uses, with that tension steel."""
    given, tied = rib.given, rib.diagonals_count

    def design_tensile_strength(f_ck: Array) -> Array:
        f_ctm = nbr6118.mean_tensile_strength(f_ck=f_ck, edition=rib.edition)
        return named(0.7 * f_ctm / given["gamma_c"], "f_ctd", "MPa")

    if not np.all(tied):
        f_ctd = design_tensile_strength(np.minimum(given["fck_mpa"], 60.0))
        V_Rd = nbr6118.slab_shear_resistance(f_ctd=f_ctd, b_w=rib.narrowest, d=d, A_s=A_s)
        yield ShearResistance("vertical_shear", named(V_Rd, "V_Rd", "N"), rib.clause("19.4.1"), ~tied)
    if np.any(tied):
        V_Rd = _with_diagonals(rib, design_tensile_strength(given["fck_mpa"]), d)
        yield ShearResistance("shear_with_diagonals", named(V_Rd, "V_Rd", "N"), rib.clause("17.4.2.2"), tied)


def vertical_shear(rib: Rib) -> Iterator[Criterion]:
    """Where the bottom steel is in tension, the shear is no more than a simple span's."""

    def against(resistance: ShearResistance) -> Criterion:
        def check(q: Array) -> Check:
            V_Sd = named(rib.effects.of("simple_shear", rib.factored(q)), "V_Sd", "N")
            return Check("vertical_shear", resistance.label, V_Sd, resistance.V_Rd, "N", resistance.clause)

        return rib.criterion(check, resistance.active)

    return map(against, shear_resistances(rib, A_s=rib.A_s, d=rib.d))
