"""Every [grid] input, declared once in the module of its subject."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Literal

from spantables.codes.editions import EDITIONS
from spantables.inputs import casting, common, composite, ribbed, section
from spantables.inputs.declaration import LOAD, SPAN, TOPICS, Input
from spantables.inputs.kinds import Names
from spantables.inputs.needs import Setup

__all__ = ["LOAD", "SPAN", "TOPICS", "Input", "inputs_of", "of_subjects"]

# This order is that of a result's dimensions: released inputs keep their places relative to each other.
_SUBJECTS = (common, casting, composite, section, ribbed)
_DECLARED = sorted(
    (item for subject in _SUBJECTS for item in subject.INPUTS),
    key=lambda item: item.of_some_standards,
)


@cache
def inputs_of(code: str, system: str | None = None) -> Mapping[str, Input]:
    """The inputs of a study to that standard, with its defaults. The system is by default its first."""
    edition = EDITIONS[code]
    system = system or edition.systems[0]
    defaults = edition.defaults_for(system)
    return {
        item.name: replace(
            item,
            default=defaults.get(item.name, item.default),
            kind=Names(edition.options[item.name]) if item.name in edition.options else item.kind,
        )
        for item in _DECLARED
        if system in item.systems
        and item.name not in edition.lacks
        and (item.name in defaults or not item.of_some_standards)
    }


def of_subjects(kind: Literal["conflicts", "find_warnings"], setup: Setup) -> list[str]:
    """What the subjects' functions of that name find in a whole [grid]: its faults, or its warnings."""
    finders = (getattr(subject, kind) for subject in _SUBJECTS if hasattr(subject, kind))
    return [line for finder in finders for line in finder(setup)]
