"""Naming slabs and their limit states, and listing the combinations of a study's lists."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import Any

import numpy as np

from spantables.errors import InputError
from spantables.inputs import keys_with
from spantables.mechanics.arrays import Array
from spantables.messages import Key, Message
from spantables.runtime.progress import counted
from spantables.slabs import notes
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.sweep.chunks import CHUNK_CELLS, keep_freed_memory

Axes = Mapping[str, Sequence[Any]]


def count(axes: Axes) -> int:
    return prod(map(len, axes.values()))


def limit(study: Study, axes: Axes, most: int, what: Message) -> None:
    """Refuses a search that is too large, before any work is done."""
    if count(axes) > most:
        longest = max(axes, key=lambda name: len(axes[name]))
        raise InputError(
            Message(
                "{count} {what} is over the limit of {most}; narrow the study, starting with {longest} "
                "({length} values)",
                "{count} {what} excedem o limite de {most}; reduza o estudo, começando por {longest} "
                "({length} valores)",
                count=count(axes),
                what=what,
                most=most,
                longest=Key(longest),
                length=len(axes[longest]),
            ).at(study.origin)
        )


def combinations(axes: Axes, numbers: Array) -> dict[str, Array]:
    """The values of the combinations with those numbers. The last axis runs fastest."""
    places = np.unravel_index(numbers, tuple(map(len, axes.values()))) if axes else ()
    return {name: np.array(axes[name])[place] for name, place in zip(axes, places, strict=True)}


def batches(total: int, cells_each: int) -> Iterator[Array]:
    """The numbers below `total`, in runs that fit in memory."""
    keep_freed_memory()
    size = max(CHUNK_CELLS // cells_each, 1)
    for first in counted(range(0, total, size), "computing"):
        yield np.arange(first, min(first + size, total))


def named(study: Study, values: Mapping[str, Any], depth: float) -> dict[str, Any]:
    """`values`, with the inputs that name a slab even where the study has only one of each."""
    fixed = {name: study.grid[name] for name in keys_with("names_the_slab") if name in study.grid}
    single = {name: value for name, value in fixed.items() if not isinstance(value, tuple)}
    keys = {**single, **values, "depth_mm": round(float(depth), 6)}
    return {name: keys[name] for name in study.inputs if name in keys}


def state_names(outcome: Outcome) -> Array:
    """Each cell's governing limit state; for a slab that cannot be built or lacks data, its first fault."""
    names = np.array([*(rule.limit_state for rule in outcome.rules), None], dtype=object)[outcome.governing]
    for fault in reversed((*notes.UNBUILDABLE, "method_not_available")):
        names = np.where(outcome.notes.get(fault, False), fault, names)
    return names
