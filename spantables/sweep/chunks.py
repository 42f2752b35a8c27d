"""Cutting a grid into chunks, and computing one. The cut depends on the study alone, never on the jobs."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import ceil, prod
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs.propping import Unshored
from spantables.study.model import Study
from spantables.sweep.cells import assess, crossed
from spantables.sweep.layout import Block, Variable, arrangements, variables

# For each bond method. Larger arrays spill out of the processor's cache; with smaller ones, threads wait
# for the interpreter's lock.
CHUNK_CELLS = 220_000
_FEW_SECTIONS = 20_000
_LARGE_BLOCK = 31 * 2**20  # bytes; glibc ignores blocks over 32 MiB


class Chunk(NamedTuple):
    cuts: Mapping[str, slice]
    unshored: Unshored | None  # of its sections, where those of the whole study were solved together


class Piece(NamedTuple):
    """A variable's values in one chunk, and where they belong."""

    name: str
    where: tuple[slice, ...]
    values: Array


def chunk_sizes(study: Study) -> dict[str, int]:
    """Axes that the bare form does not depend on stay whole longest, so that it is not solved twice."""
    axes = study.axes
    split_order = list(reversed(axes))
    split_order.sort(key=lambda name: (name != "method", name != "span_m", study.inputs[name].before_curing))
    sizes, room = {}, CHUNK_CELLS * len(axes.get("method", [None]))
    room = max(room // study.cell_weight, 1)
    for name in split_order:
        length = len(axes[name])
        sizes[name] = ceil(length / ceil(length / room))
        room = max(room // sizes[name], 1)
    return {name: sizes[name] for name in axes}


def chunks(study: Study, sizes: Mapping[str, int] | None = None) -> list[Chunk]:
    axes, sizes = study.axes, sizes or chunk_sizes(study)
    cuts = [
        [slice(i, min(i + size, len(axes[name]))) for i in range(0, len(axes[name]), size)]
        for name, size in sizes.items()
    ]
    blocks = [dict(zip(sizes, cut, strict=True)) for cut in product(*cuts)]
    sections = {
        name: values if study.inputs[name].before_curing else values[:1] for name, values in axes.items()
    }
    shape = tuple(map(len, sections.values()))
    if len(blocks) == 1 or prod(shape) > _FEW_SECTIONS:
        return [Chunk(block, None) for block in blocks]
    # A search on a few sections costs as much as on many, so one search serves all the chunks.
    with np.errstate(all="ignore"):
        solved = [
            np.broadcast_to(part, (len(part), *shape)) for part in assess(study, crossed(sections)).unshored
        ]

    def part_of(block: Mapping[str, slice]) -> Unshored:
        where = [cut if study.inputs[name].before_curing else slice(None) for name, cut in block.items()]
        return Unshored(*(part[(slice(None), *where)] for part in solved))

    return [Chunk(block, part_of(block)) for block in blocks]


def keep_freed_memory() -> None:
    """Once it has freed a large block, glibc stops handing each chunk's memory back to the system.

    Taking those pages again would be a third of the time. See M_MMAP_THRESHOLD in mallopt(3).
    """
    np.empty(_LARGE_BLOCK, np.uint8)


def compute(study: Study, chunk: Chunk, layout: Mapping[str, Variable] | None = None) -> list[Piece]:
    keep_freed_memory()
    with np.errstate(all="ignore"):
        return list(_pieces(study, chunk, layout or variables(study)))


def _pieces(study: Study, chunk: Chunk, layout: Mapping[str, Variable]) -> Iterator[Piece]:
    axes = study.axes
    outcome = assess(study, crossed({name: axes[name][cut] for name, cut in chunk.cuts.items()}))
    if chunk.unshored is not None:
        outcome.unshored = chunk.unshored
    block = Block(outcome)
    cuts = {"arrangement": slice(0, len(arrangements(study))), **chunk.cuts}
    for name, variable in layout.items():
        # A variable that lacks an axis is the same in every chunk along it: the first one gives it.
        if any(cut.start for axis, cut in chunk.cuts.items() if axis not in variable.dims):
            continue
        lengths = {axis: cuts[axis].stop - cuts[axis].start for axis in variable.dims}
        computed = [lengths.get(axis, 1) for axis in cuts if axis in axes or axis in lengths]
        values = np.broadcast_to(variable.values(block), computed).reshape(tuple(lengths.values()))
        yield Piece(
            name, tuple(cuts[axis] for axis in lengths), np.asarray(values, variable.dtype, order="C")
        )
