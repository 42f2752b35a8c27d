"""A study's choices, sorted into those of the whole floor and those that each bay makes for itself."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from math import prod
from typing import Any

import numpy as np

from spantables.design import candidates
from spantables.design.cells import limit
from spantables.design.stock import Stock
from spantables.inputs import Input, keys_with
from spantables.inputs.kinds import Names
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.study.grid import listed
from spantables.study.model import Study

MOST_SLABS = 250_000  # of one study, counted once for each combination of its assumptions
# The inputs that change together along one dimension: one input, or those of the stocked sets of bars.
Dimension = Mapping[str, Sequence[Any]]


def is_steel_of_a_bay(item: Input) -> bool:
    """Bottom bars and top steel. Their grade is the floor's."""
    return item.subject in ("bars", "continuity") and not isinstance(item.kind, Names)


def length(dimension: Dimension) -> int:
    return len(next(iter(dimension.values())))


def size(dimensions: Sequence[Dimension]) -> int:
    return prod(map(length, dimensions))


def values_at(dimensions: Sequence[Dimension], numbers: Array) -> dict[str, Array]:
    """Of the combinations with those numbers. The last dimension runs fastest."""
    places = np.unravel_index(numbers, tuple(map(length, dimensions))) if dimensions else ()
    return {
        name: np.array(values)[place]
        for dimension, place in zip(dimensions, places, strict=True)
        for name, values in dimension.items()
    }


def _as_a_simple_span(study: Study) -> Study:
    """The table of bays gives the spans, and says which are continuous."""
    plain = {
        name: study.inputs[name].default
        for name in (*keys_with("lays_out"), "cantilever_m")
        if name in study.grid
    }
    return replace(study, grid={**study.grid, **plain, "span_m": listed(study.grid["span_m"])[:1]})


class Options:
    """`per_bay` frees more choices. A study without choices keeps the bars of its [grid]."""

    def __init__(self, study: Study, per_bay: Collection[str]) -> None:
        self.given, self.study = study, _as_a_simple_span(study)
        self.as_searched, sets = self.study, {}
        if study.catalogue.bar_sets or any(len(values) > 1 for values in candidates.choices(study).values()):
            stock = Stock(self.study)
            self.study, self.as_searched = stock.study, stock.as_searched
            sets = {name: [variant[name] for variant in stock.variants] for name in stock.variants[0]}
        choices, inputs = candidates.choices(self.study), study.inputs
        self.assumptions = candidates.assumptions(self.study)
        every = {**choices, **self.assumptions, **dict(list(sets.items())[:1])}
        limit(study, every, MOST_SLABS, Message("slabs and cases for each bay", "lajes e casos por painel"))

        free = [name for name in choices if name in per_bay or is_steel_of_a_bay(inputs[name])]
        # Those that bays must share come first: the section under one sheet, and the top steel.
        free.sort(key=lambda name: (not inputs[name].before_curing, inputs[name].subject == "bars"))
        self.common: list[Dimension] = [{n: v} for n, v in choices.items() if n not in free]
        self.free: list[Dimension] = [*({name: choices[name]} for name in free), *([sets] if sets else [])]
        self.cases: list[Dimension] = [{name: values} for name, values in self.assumptions.items()]
        self.per_bay = {name for dimension in self.free for name in dimension} | set(per_bay)
        self.per_bay |= {
            name for name, item in inputs.items() if item.role == "choice" and is_steel_of_a_bay(item)
        }

    @property
    def count(self) -> int:
        return size(self.common) * size(self.free)

    def shared(self, *, continuous: bool) -> int:
        """How many of the free dimensions are chosen once for all the bays of a member."""
        items = (self.study.inputs[next(iter(dimension))] for dimension in self.free)
        return sum(item.subject != "bars" if continuous else item.before_curing for item in items)

    def crossed(self) -> Iterator[tuple[str, Array]]:
        """Each input along its own dimension, after a first one for the members."""
        dimensions = [*self.common, *self.free, *self.cases]
        for place, dimension in enumerate(dimensions):
            for name, values in dimension.items():
                yield (
                    name,
                    np.array(values).reshape(
                        (1,) * (place + 1) + (-1,) + (1,) * (len(dimensions) - place - 1)
                    ),
                )
