"""Where a drawn deck leaves the shapes for which the standards' rules hold."""

import numpy as np

from spantables.codes import en1993_1_3
from spantables.mechanics import profile
from spantables.mechanics.arrays import Array
from spantables.slabs.deck.cold_formed.webs import Webs


def _flange_widths(webs: Webs) -> tuple[Array, Array]:
    """Of the trough and of the crest, between the webs."""
    foot, head, next_head, next_foot = (x for x, _ in webs.section.corners)
    return webs.section.pitch - (next_foot - foot), next_head - head


def curling(webs: Webs) -> Array:
    """That of the worse flange when the gross section first yields, over the deck's height."""
    section = webs.section
    axis = profile.elastic(section.gross, section.core).axis
    arms = [abs(level - axis) for level in section.flange_levels]
    farthest = np.maximum(*arms)
    trough, crest = (
        en1993_1_3.flange_curling(
            sigma_a=webs.f_y * z / farthest, b_s=width / 2, t=section.core, z=z, E=webs.rules.E
        )
        for width, z in zip(_flange_widths(webs), arms, strict=True)
    )
    return np.fmax(trough, crest) / section.height


def notes(webs: Webs) -> dict[str, Array]:
    if not webs.section.deck.is_drawn:
        return {}
    too_wide = np.maximum(*_flange_widths(webs)) > en1993_1_3.WIDEST_FLANGE * webs.section.core
    return {
        "plates_too_slender": too_wide | webs.too_slender,
        "flange_curls": curling(webs) >= en1993_1_3.NEGLIGIBLE_CURLING,
    }
