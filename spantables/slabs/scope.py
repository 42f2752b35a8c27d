"""What reports say of a whole study: how its slabs are modelled, and what is not checked.

Both are asked of a slab whose inputs hold all of the study's values, so look at the inputs and the product,
and compute nothing over the grid.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from spantables.slabs.given import Given

EVERYWHERE, WHERE_OFF = "everywhere", "where_off"
NotChecked = dict[str, str]  # EVERYWHERE or WHERE_OFF, by the key of the text under `not_checked`

# Each topic that a study can switch on, with the input that does so and the value that leaves it off.
_OPTIONS = {
    "point_loads": ("point_load_kn", 0),
    "walls_across": ("wall_across_kn_m", 0),
    "walls_along": ("wall_along_kn_m", 0),
    "continuity": ("slab_spans", 1),
    "fire": ("fire_minutes", 0),
    "vibration": ("min_frequency_hz", 0),
    "imposed_deflection": ("deflection_ratio", 0),
    "total_deflection": ("total_deflection_ratio", 0),
}


class Statement(NamedTuple):
    """A sentence of the design basis: the key of its text under `statements`, and that text's fields.

    A field holds a number, a text or a list of them. One named as an input is printed as that input is.
    """

    key: str
    fields: Mapping[str, Any] = MappingProxyType({})
    beside_tables: bool = False  # no table may be read without it, so keep it short


def values_of(given: Given, name: str) -> list[Any]:
    """The different values of an input; none if the study lacks it."""
    return list(dict.fromkeys(np.ravel(given.raw[name]).tolist())) if name in given else []


def where_off(given: Given, options: Mapping[str, tuple[str, Any]] = _OPTIONS) -> NotChecked:
    """The topics whose input is off, or missing, in some or all of the study."""
    found = {topic: (values_of(given, name) or [off], off) for topic, (name, off) in options.items()}
    return {
        topic: EVERYWHERE if len(values) == 1 else WHERE_OFF
        for topic, (values, off) in found.items()
        if off in values
    }


def never(*topics: str) -> NotChecked:
    return dict.fromkeys(topics, EVERYWHERE)
