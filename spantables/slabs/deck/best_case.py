"""A check that lacks a section value is marked where it would fail even with the whole gross section."""

from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array, known_or
from spantables.mechanics.trace import plain
from spantables.products.deck_section import DeckSection
from spantables.slabs.propping import NOT_CHECKED

_BY_STIFFNESS = ("deflection", "vibration")


def _at_best(section: DeckSection) -> dict[str, Array]:
    """Steel that the plain trapezoid lacks, in stiffeners and laps, counts as all the rest does."""
    inertia = section.gross_inertia * np.maximum(section.area / section.gross_area, 1.0)
    best = {"inertia_mm4_m": inertia, "modulus_mm3_m": 2 * inertia / section.height}
    return {key: known_or(section.declared(key), value) for key, value in best.items()}


def notes(outcome: Any) -> dict[str, Array]:
    slab = outcome.slab
    unchecked, no_inertia = slab.props == NOT_CHECKED, ~slab.has_stiffness
    if slab.deck.is_drawn or not (np.any(unchecked) or np.any(no_inertia)):
        return {}
    best = slab.rebuilt(_at_best(slab.section))
    needs_props = (best.props != 0) | best.propping.overhang_needs_props
    found = {"casting_fails_at_best": unchecked & needs_props & (best.props != NOT_CHECKED)}
    if np.any(no_inertia):
        rules = [rule for rule in outcome.rules if rule.limit_state in _BY_STIFFNESS]
        least = type(outcome)(best, rules).least_load
        found["too_flexible_at_best"] = no_inertia & (plain(least) < outcome.least_load)
    return found
