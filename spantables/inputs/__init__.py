"""Every [grid] input, declared once in the module of its subject. Other code selects them by their facts."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

from spantables.codes.editions import EDITIONS
from spantables.inputs import casting, common, composite, families, ribbed, section, shared
from spantables.inputs.declaration import LOAD, SPAN, TOPICS, Input
from spantables.inputs.kinds import Names
from spantables.inputs.needs import Setup
from spantables.messages import Message
from spantables.products.deck import Sheet

__all__ = [
    "INPUTS",
    "LOAD",
    "SPAN",
    "TOPICS",
    "Input",
    "Values",
    "check_option",
    "inputs_of",
    "keys_with",
    "of_subjects",
]

_MODULES = (common, shared, casting, composite, section, families, ribbed)
_DECLARED = [item for module in _MODULES for item in module.INPUTS]
INPUTS: Mapping[str, Input] = MappingProxyType({item.name: item for item in _DECLARED})
assert len(INPUTS) == len(_DECLARED), "an input is declared twice"
_RELEASED_ORDER = tomllib.loads(Path(__file__).with_name("released_order.toml").read_text(encoding="utf-8"))


@cache
def inputs_of(code: str, system: str | None = None) -> Mapping[str, Input]:
    """The inputs of a study to that standard, with its defaults, in the order of a result's dimensions.

    The system is by default the standard's first.
    """
    edition = EDITIONS[code]
    system = system or edition.systems[0]
    gained = _RELEASED_ORDER["gained"].get(code, "").split()
    released = (name for name in _RELEASED_ORDER.get(system, "").split() if name not in gained)
    places = {name: place for place, name in enumerate(released)}
    inputs = {
        item.name: item.for_system(system)
        for item in sorted(_DECLARED, key=lambda item: places.get(item.name, len(places)))
        if system in item.systems and item.subject in edition.supports
    }
    for name, default in edition.defaults_for(system).items():
        inputs[name] = replace(inputs[name], default=default)
    for name, options in edition.options.items():
        inputs[name] = replace(inputs[name], kind=Names(options))
    for name, option in (asked for item in inputs.values() if item.needs for asked in item.needs.options()):
        check_option(name, option)
    return inputs


@cache
def keys_with(fact: str) -> tuple[str, ...]:
    """The inputs for which that field of `Input` is set: in its order if it is a place, else as declared."""
    items = [item for item in _DECLARED if getattr(item, fact)]
    if fact.endswith("_place"):
        items.sort(key=lambda item: getattr(item, fact))
    return tuple(item.name for item in items)


@cache
def check_option(name: str, option: Any) -> None:
    """Raises KeyError unless the input takes that option under some system or standard."""
    item = INPUTS[name]
    known = {each for system in item.systems for each in getattr(item.for_system(system).kind, "options", ())}
    if option not in known and not any(option in e.options.get(name, ()) for e in EDITIONS.values()):
        raise KeyError(f"{name} = {option}")


class Values(dict[str, Any]):
    """A study's values, by input. Asking for a key that is not declared raises KeyError, even with `in`.

    An input that the study lacks is not `in` it, but gives its off value if it has one.
    """

    def __contains__(self, name: object) -> bool:
        # A deck's section asks the study for each value of a sheet, also for those that are no inputs.
        if name not in INPUTS and name not in Sheet.model_fields:
            raise KeyError(name)
        return super().__contains__(name)

    def __missing__(self, name: str) -> Any:
        if (off := INPUTS[name].off) is None:
            raise KeyError(name)
        return off

    def get(self, name: str, default: Any = None) -> Any:
        """`default` serves an input that is left out and has no off value."""
        return self[name] if name in self or (name in INPUTS and INPUTS[name].off is not None) else default


def of_subjects(kind: Literal["conflicts", "find_warnings"], setup: Setup) -> list[Message]:
    """What the subjects' functions of that name find in a whole [grid]: its faults, or its warnings."""
    finders = (getattr(module, kind) for module in _MODULES if hasattr(module, kind))
    return [line for finder in finders for line in finder(setup)]
