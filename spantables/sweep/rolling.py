"""What it takes to roll a profile: the strip, the whole ribs in it, and the steel in each m² of floor."""

from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import STEEL_KG_M3, Array
from spantables.mechanics.trace import plain
from spantables.study.model import Study
from spantables.study.workshop import Workshop

# The units and the long name of each value in the result of a family, by slab system. A ribbed slab's
# `steel_kg_m2` is its reinforcement.
_STRIP = {"strip_mm": ("mm", "width of the strip that the profile is rolled from")}
LABELS = {
    "deck": {
        "steel_kg_m2": ("kg/m2", "steel of the deck, with laps and scrap"),
        **_STRIP,
        "cover_width_mm": ("mm", "width of floor that one sheet covers"),
        "ribs": ("1", "whole ribs in one sheet"),
    },
    "trussed": {
        "form_steel_kg_m2": ("kg/m2", "steel of the forms"),
        **_STRIP,
        "cover_width_mm": ("mm", "width of floor that one form carries"),
    },
}


class Rolled(NamedTuple):
    steel: Array  # kg/m² of floor, without zinc
    strip: Array
    cover: Array
    ribs: Array


def _mass(thickness: Array, width: Array, cover: Array) -> Array:
    return STEEL_KG_M3 / 1000 * thickness * width / cover


def rolled_deck(section: Any, workshop: Workshop, ribs: Array = None) -> Rolled:
    """By default with as many ribs as the coil holds, and at least one."""
    developed, lap = section.developed, workshop.lap_mm
    if ribs is None:
        ribs = np.maximum(np.floor((workshop.widest_strip - lap) / developed + 1e-9), 1)
    strip, cover = ribs * developed + lap, ribs * section.pitch
    return Rolled(_mass(section.thickness, workshop.coil_mm or strip, cover), strip, cover, ribs)


def rolled_form(section: Any, spacing: Array) -> Rolled:
    """Many forms are slit from one coil, so the scrap is left out."""
    strip = section.developed
    return Rolled(_mass(section.thickness, strip, spacing), strip, spacing, 1)


def rolled(system: str, slab: Any, workshop: Workshop, ribs: Array = None) -> Rolled:
    if system == "deck":
        return rolled_deck(slab.section, workshop, ribs)
    return rolled_form(slab.section, plain(slab.spacing))


def in_answer(study: Study, slab: Any) -> dict[str, Array]:
    """What a family's slabs have besides the answer; nothing for any other product."""
    names = LABELS[study.system] if study.is_family else ()
    return {name: in_result(study.system, slab, study.workshop, name) for name in names}


def beyond_the_coil(study: Study, slab: Any) -> Array:
    """Where a family's sizes give a profile that the coil cannot hold."""
    if not study.is_family:
        return np.False_
    return slab.section.exists & np.isnan(in_result(study.system, slab, study.workshop, "cover_width_mm"))


def in_result(system: str, slab: Any, workshop: Workshop, name: str) -> Array:
    """NaN where the sizes give no profile, or one that the coil cannot hold."""
    found = rolled(system, slab, workshop)
    values = dict(zip(LABELS[system], found, strict=False))
    fits = name == "strip_mm" or found.strip <= workshop.widest_strip + 1e-6
    return np.where(slab.section.exists & fits, values[name], np.nan)
