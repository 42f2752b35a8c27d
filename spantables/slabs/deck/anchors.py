"""End anchorage by studs welded through the sheet (EN 1994-1-1, 9.7.4)."""

import numpy as np

from spantables.codes import en1994_1_1
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.trace import named
from spantables.slabs.deck.slab import DeckSlab


def _counted(slab: DeckSlab) -> Array:
    """A slab that hogs has no anchors where its sagging ends, and 6.6.4.2 limits the rib."""
    h_p = slab.rib_height
    return ~slab.spans.hogs & (h_p <= en1994_1_1.TALLEST_DECK_FOR_STUDS) & (slab.b_0 >= h_p)


def anchor_force(slab: DeckSlab) -> Array:
    """The design force that the studs at one end pass to the strip's deck, N."""
    given = slab.given
    if not given.any("stud_count"):
        return 0.0
    count, d = given["stud_count"], given["stud_diameter_mm"]
    sheet = en1994_1_1.anchor_bearing(
        d=d, a=given["stud_edge_mm"], t=named(slab.section.core, "t", "mm"), f_yd=slab.f_yd
    )
    stud = en1994_1_1.stud_resistance(
        d=d,
        f_u=given["stud_fu_mpa"],
        f_ck=given["fck_mpa"],
        E_cm=slab.E_c,
        b_0=slab.b_0,
        h_p=slab.rib_height,
        per_rib=count,
    )
    each = np.minimum(named(sheet, "P_pb,Rd", "N"), named(stud, "P_Rd", "N"))
    return named(np.where(_counted(slab), count * each * STRIP / slab.pitch, 0.0), "N_anchor", "N")


def notes(slab: DeckSlab) -> dict[str, Array]:
    given = slab.given
    if not given.any("stud_count"):
        return {}
    present, d = given["stud_count"] > 0, given["stud_diameter_mm"]
    near_the_edge = given["stud_edge_mm"] < 1.5 * en1994_1_1.weld_collar(d=d)
    # Two studs stand 4 d apart, with their collars on the flange (6.6.5.7).
    too_wide = (given["stud_count"] - 1) * 4 * d + en1994_1_1.weld_collar(d=d) > slab.rib_bottom
    return {
        "studs_do_not_fit": present & (near_the_edge | too_wide | (slab.h_solid < 2 * d)),
        "studs_not_counted": present & (~_counted(slab) | (given["method"] == "m-k") | slab.formwork_only),
    }
