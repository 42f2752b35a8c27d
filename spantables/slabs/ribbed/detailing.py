"""NBR 6118's rules on sizes, steel and durability, as the notes of a cell."""

import numpy as np

from spantables.codes import nbr6118
from spantables.mechanics.arrays import Array, lookup
from spantables.slabs.given import Given
from spantables.slabs.notes import Notes, merged
from spantables.slabs.ribbed import supports
from spantables.slabs.ribbed.rib import Rib


def bars_are_crowded(rib: Rib, width: Array) -> Array:
    """In one layer within that width, between the bottom wires, which the outer bars may touch."""
    count = sum(bars.count for bars in rib.bars)
    gap = np.maximum(np.maximum(rib.bars[0].thickness, rib.bars[-1].thickness), nbr6118.BAR_GAP)
    row = sum(bars.count * bars.diameter for bars in rib.bars) + (count - 1) * gap
    return (count > 0) & (row > np.minimum(rib.lattice.base, width) - 2 * rib.lattice.bottom)


def _least_concrete(given: Given) -> Array:
    return lookup(nbr6118.LEAST_CONCRETE, given["exposure_class"])


def cover_allowances(given: Given) -> dict[str, Array]:
    """Where each of the two reasons for 5 mm less cover holds."""
    return {
        "cover_higher_class": given.raw["fck_mpa"] >= _least_concrete(given) + nbr6118.CLASS_STEP,
        "cover_strict_control": given["strict_cover_control"] == "yes",
    }


def nominal_cover(given: Given) -> Array:
    return lookup(nbr6118.SLAB_COVER, given["exposure_class"])


def _durability(rib: Rib) -> Notes:
    given = rib.given
    least = nominal_cover(given) - sum(
        nbr6118.COVER_ALLOWANCE * on for on in cover_allowances(given).values()
    )
    return {
        "cover_too_small": given["cover_mm"] < np.maximum(least, rib.thickest),
        "concrete_class_too_low": given["fck_mpa"] < _least_concrete(given),
    }


def bottom_steel(rib: Rib) -> Notes:
    """The least and the most steel (17.3.5.2), and the ductility limit (14.6.4.3)."""
    least_moment = nbr6118.minimum_moment(W_0=rib.gross.inertia / (rib.h - rib.gross.axis), f_ctm=rib.f_ctm)
    deepest = nbr6118.deepest_axis_ratio(f_ck=rib.given["fck_mpa"]) * rib.d
    return {
        "too_little_steel": (rib.A_s < nbr6118.LEAST_STEEL_RATIO * rib.A_c) | (rib.M_Rd < least_moment),
        "too_much_steel": (rib.A_s + rib.lattice.top_area > nbr6118.MOST_STEEL_RATIO * rib.A_c)
        | (rib.x > deepest),
    }


def top_steel(rib: Rib) -> Notes:
    given, spans = rib.given, rib.spans
    if not np.any(spans.hogs):
        return {}
    support = supports.strongest(rib)
    found = {
        "bars_do_not_fit": ~support.fits,
        "too_little_steel": ~support.has_least_steel,
        "too_much_steel": ~support.is_ductile,
        "cover_too_small": given["top_cover_mm"] < np.maximum(nbr6118.LEAST_TOP_COVER, support.bars.diameter),
        "outside_code_scope": spans.overhangs & (rib.h < nbr6118.THINNEST_CANTILEVER),
    }
    return {name: mask & spans.hogs for name, mask in found.items()}


def notes(rib: Rib) -> Notes:
    given = rib.given
    too_tall = given["cover_mm"] + rib.lattice.height + given["top_cover_mm"] > rib.h
    too_thin = rib.topping < nbr6118.minimum_flange(b_2=rib.spacing - rib.b_w)
    # The steel of a section that cannot exist says nothing.
    of_steel = {
        name: mask & ~(too_tall | too_thin)
        for name, mask in merged(bottom_steel(rib), top_steel(rib)).items()
    }
    of_sizes = {
        "topping_too_thin": too_thin,
        "truss_too_tall": too_tall,
        "ribs_too_far_apart": rib.spacing > nbr6118.WIDEST_RIB_SPACING,
        "rib_does_not_fit": rib.narrowest < nbr6118.NARROWEST_RIB,
        "bars_do_not_fit": np.maximum(rib.bars[0].thickness, rib.bars[-1].thickness) > rib.h / 8,
        "outside_code_scope": given["fck_mpa"] < 20,
        "wide_ribs": rib.spacing > nbr6118.SLAB_RIB_SPACING,
        "diagonals_as_stirrups": rib.diagonals_count,
        "diagonals_not_counted": (given["shear_model"] == "diagonals") & ~rib.diagonals_count,
        "full_flange": rib.flange_exceeds_the_rule,
    }
    return merged(of_sizes, of_steel, _durability(rib))
