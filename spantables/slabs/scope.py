"""What reports say of a whole study: how its slabs are modelled, and what is not checked.

Both are asked of a slab whose inputs hold all of the study's values, so look at the inputs and the product,
and compute nothing over the grid.
"""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from spantables.inputs import INPUTS, Input
from spantables.slabs.given import Given
from spantables.slabs.loads import listed_loads

EVERYWHERE, WHERE_OFF = "everywhere", "where_off"
_MOST_BESIDE_TABLES = 3  # listed loads and openings
_TOPIC_OF_KIND = {
    "point": "point_loads",
    "patch": "point_loads",
    "line-along": "walls_along",
    "line-across": "walls_across",
}
NotChecked = dict[str, str]  # EVERYWHERE or WHERE_OFF, by the key of the text under `not_checked`


class Statement(NamedTuple):
    """A sentence of the design basis: the key of its text under `statements`, and that text's fields.

    A field holds a number, a text or a list of them. One named as an input is printed as that input is.
    """

    key: str
    fields: Mapping[str, Any] = MappingProxyType({})
    beside_tables: bool = False  # no table may be read without it, so keep it short


def values_of(given: Given, name: str) -> list[Any]:
    """The different values of an input; if the study lacks it, its off value or none."""
    return list(dict.fromkeys(np.ravel(given.raw.get(name, [])).tolist()))


@cache
def _switches(systems: tuple[str, ...]) -> list[Input]:
    items = (item.for_system(system) for system in systems for item in INPUTS.values())
    return [item for item in items if item.checks]


def where_off(given: Given, systems: tuple[str, ...]) -> NotChecked:
    """The topics whose input is off in some or all of the study."""
    found = {item.checks: (values_of(given, item.name), item.off) for item in _switches(systems)}
    for load in (load for load in given.items.loads if load.value):
        found.pop(_TOPIC_OF_KIND[load.kind], None)
    return {
        topic: EVERYWHERE if len(values) == 1 else WHERE_OFF
        for topic, (values, off) in found.items()
        if off in values
    }


def openings_as_data(given: Given) -> list[dict[str, Any]]:
    return [{"number": number, **each.plain()} for number, each in enumerate(given.items.openings, 1)]


def of_items(given: Given) -> list[Statement]:
    """Each listed load and opening. Beside a table, one sentence stands for many."""
    items = [("listed_load", load.as_data()) for load in listed_loads(given)]
    items += [("listed_opening", opening) for opening in openings_as_data(given)]
    are_few = len(items) <= _MOST_BESIDE_TABLES
    found = [Statement(key, fields, beside_tables=are_few) for key, fields in items]
    if any(fields.get("at_m") is not None for _, fields in items):
        overhangs = {length > 0 for length in values_of(given, "cantilever_m")} or {False}
        keys = (
            "places_towards_overhang" if each else "places_from_first_support" for each in sorted(overhangs)
        )
        found += [Statement(key, beside_tables=are_few) for key in keys]
    return found if are_few else [Statement("listed_items", beside_tables=True), *found]


def never(*topics: str) -> NotChecked:
    return dict.fromkeys(topics, EVERYWHERE)
