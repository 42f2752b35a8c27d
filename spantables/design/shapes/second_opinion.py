"""A deck's moments by finite strips and the direct strength method, beside those of the design rule."""

from typing import Any, NamedTuple

import numpy as np

from spantables.codes import nbr14762
from spantables.mechanics.arrays import Array
from spantables.mechanics.families import Trapezoids
from spantables.mechanics.trace import plain

ACCEPTED = 0.9  # of the design rule's moment
SIGNS = ("sagging", "hogging")


class Moments(NamedTuple):
    """Characteristic, Nmm/m."""

    by_rule: Array
    by_strips: Array


def moments(slab: Any, sign: str) -> Moments:
    from spantables.mechanics.deck_buckling import critical_stresses  # scipy is slow to import

    section, sheet, hogging = slab.section, slab.sheet, sign == "hogging"
    shapes, f_y, e = section.profile, plain(sheet.f_y), section.gross_centroid - section.thickness / 2

    def of_one(t: float, *sizes: float) -> tuple[float, float]:
        shape = Trapezoids(*sizes)
        return critical_stresses(shape, t, modulus=sheet.rules.E, hogging=hogging) if shape.exists else (0, 0)

    local, distortional = np.vectorize(of_one, otypes=[float, float])(section.core, *shapes.sizes)
    to_flange = e if hogging else shapes.height - e
    M_y = f_y * section.gross_inertia / np.maximum(e, shapes.height - e)
    M_l, M_dist = (stress * section.gross_inertia / to_flange for stress in (local, distortional))
    # A deck cannot buckle sideways.
    by_strips = np.minimum(
        nbr14762.local_strength(M_Re=M_y, M_l=M_l), nbr14762.distortional_strength(M_y=M_y, M_dist=M_dist)
    )
    return Moments(f_y * sheet.modulus(hogging=hogging), by_strips)


def signs_used(slab: Any) -> tuple[str, ...]:
    """A sheet over a single span never hogs."""
    return SIGNS if np.any(slab.propping.sheet_spans > 1) else SIGNS[:1]


def ratio(slab: Any) -> Array:
    found = (moments(slab, sign) for sign in signs_used(slab))
    return np.min([own.by_strips / own.by_rule for own in found], axis=0)
