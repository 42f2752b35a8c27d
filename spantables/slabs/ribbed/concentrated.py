"""Point loads and walls along the ribs of a ribbed slab. No standard has rules: these are our own."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from spantables.codes import nbr6118
from spantables.codes.clause import PROPOSAL, Clause
from spantables.mechanics.arrays import STRIP
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion, regardless_of_load
from spantables.slabs.footprints import footprints
from spantables.slabs.loads import Load, Loads, Shape
from spantables.slabs.ribbed.rib import Rib

_MESH_STRENGTH = 500.0  # MPa: the weaker of the usual meshes


def is_a_wall_along(load: Load) -> bool:
    return load.shape is Shape.LINE_ALONG


def without_walls(loads: Loads) -> Loads:
    """Nor those of the other bays that go on through this one."""
    beside = (
        other.such_as(lambda load: not (is_a_wall_along(load) and load.name in loads.shared))
        for other in loads.beside
    )
    return replace(loads.such_as(lambda load: not is_a_wall_along(load)), beside=tuple(beside))


def side_by_side(rib: Rib, joists: int) -> Rib:
    """One of so many joists that lie together. They share their strip of floor, and are solid between."""
    if joists == 1:
        return rib
    added = (joists - 1) * rib.joist_width
    width = rib.spacing + added
    weight = (rib.g_0 * rib.spacing + added * rib.h * rib.given["concrete_kn_m3"]) / width
    items = (
        replace(load, size=named(weight, "g_0,j", "N/mm²")) if load.name == "self_weight" else load
        for load in rib.loads.items
    )
    return rib.variant(
        joists=joists,
        spacing=named(width / named(float(joists), "n_j"), "s_j", "mm"),
        loads=replace(rib.loads, items=tuple(items)),
    )


def topping(rib: Rib) -> Iterator[Criterion]:
    """Under a load that fits between two ribs. The mesh lies at mid-depth, and serves both faces."""
    given, between = rib.given, plain(rib.spacing - rib.b_w)
    d = named(rib.h_c / 2, "d_f", "mm")
    mesh = named(rib.mesh, "A_mesh", "mm²/m") / STRIP
    stress = named(
        nbr6118.punching_stress(f_ck=given["fck_mpa"], d=d, rho=named(mesh / d, "ρ")), "v_Rd", "MPa"
    )
    moment = named(0.9 * mesh * _MESH_STRENGTH / given["gamma_s"] * d, "m_Rd,mesh", "Nmm/mm")
    for load in footprints(without_walls(rib.loads), rib.ultimate, margin=plain(2 * d)):
        if not np.any(active := load.is_there & (load.width < between)):
            continue
        perimeter = nbr6118.punching_perimeter(a=load.length, b=load.width, d=d)
        V_Rd = named(stress * named(perimeter, "u_cr", "mm") * d, "V_p,Rd", "N")
        clause = Clause(f"NBR 6118:{rib.edition}, 19.5.3.2", confirmed=False)
        yield regardless_of_load(Check("punching", "punching", load.F_d, V_Rd, "N each", clause), active)
        # A fan of yield lines that just fits between the ribs, drawn out by the load's length.
        F_Rd = named(4 * np.pi * moment + 8 * moment * load.length / between, "F_Rd,f", "N")
        yield regardless_of_load(
            Check("punching", "topping_bending", load.F_d, F_Rd, "N each", PROPOSAL), active
        )
