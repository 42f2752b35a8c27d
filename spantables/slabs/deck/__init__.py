"""Composite slabs on profiled decks. A new limit state or standard is one module and one line here."""

import functools
from typing import Any

from spantables.products.deck import Deck
from spantables.slabs.deck import bond, cases, continuity, fire, openings, service, strength
from spantables.slabs.deck.eurocode import Eurocode
from spantables.slabs.deck.nbr import Nbr8800
from spantables.slabs.deck.sdi import Sdi
from spantables.slabs.deck.slab import DeckSlab, Extras
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.given import Given
from spantables.slabs.slab import Rule

STANDARDS: dict[str, DeckStandard] = {
    "nbr8800-2008": Nbr8800(2008),
    "nbr8800-2024": Nbr8800(2024),
    "en1994-2004": Eurocode(),
    "sdi-c-2017": Sdi(),
}


def _hogs(slab: DeckSlab) -> Any:
    return slab.measured.hogs


_STRENGTH = (
    Rule("bending", strength.bending),
    Rule("shear_bond", bond.shear_bond),
    Rule("vertical_shear", strength.vertical_shear),
)
_OPENING = Rule("opening", openings.strips, openings.has_medium)
_UNDER_LOAD = (
    *_STRENGTH,
    Rule("deflection", service.deflection, in_service=True),
    Rule("hogging", continuity.hogging, _hogs),
    Rule("crack_width", continuity.crack_width, _hogs, in_service=True),
    Rule("fire", fire.bending, lambda slab: slab.given.any("fire_minutes")),
)
RULES = (
    *_UNDER_LOAD,
    Rule("vibration", service.vibration, lambda slab: slab.given.any("min_frequency_hz"), in_service=True),
    Rule(
        "punching",
        strength.punching,
        lambda slab: slab.loads.having(lambda load: load.presses),
        has_column=False,
    ),
    Rule("fire_insulation", fire.insulation, lambda slab: slab.given.any("fire_minutes"), has_column=False),
    Rule(
        "point_load",
        functools.partial(cases.point_load_alone, (*_UNDER_LOAD, _OPENING)),
        lambda slab: slab.loads.some_act_alone,
        has_column=False,
    ),
    Rule(
        "permanent_load", functools.partial(cases.permanent_alone, (*_STRENGTH, _OPENING)), has_column=False
    ),
    _OPENING,
)
_EXTRAS = Extras(
    notes=(bond.notes, strength.notes, continuity.notes, fire.notes, openings.notes),
    notes_of_loads=(bond.lowered_by_missing_data, cases.notes),
    details=(strength.details,),
    cell_details=(fire.bar_for_the_cold_load, cases.simple_span_load),
    trimming=openings.trimming,
)


def build(given: Given, code: str, deck: Deck, _: Any) -> DeckSlab:
    return DeckSlab(given, STANDARDS[code], deck, _EXTRAS)
