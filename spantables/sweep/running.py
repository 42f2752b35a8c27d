"""Computing a study's chunks: in threads, in worker processes, or on a Dask cluster."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from spantables.runtime.parallel import mapped
from spantables.runtime.progress import begin
from spantables.study.model import Study
from spantables.sweep.chunks import Chunk, Piece, chunks, compute
from spantables.sweep.cluster import on_cluster
from spantables.sweep.layout import Variable, variables

Receipt = TypeVar("Receipt")
MINIMUM_CELLS_FOR_PROCESSES = 5_000_000  # threads finish a smaller study before processes repay their start


@dataclass
class _Work(Generic[Receipt]):
    study: Study
    keep: Callable[[list[Piece]], Receipt]

    @cached_property
    def layout(self) -> Mapping[str, Variable]:
        with np.errstate(all="ignore"):
            return variables(self.study)

    def __call__(self, chunk: Chunk) -> Receipt:
        return self.keep(compute(self.study, chunk, self.layout))


def run(
    study: Study,
    layout: Mapping[str, Variable],
    keep: Callable[[list[Piece]], Receipt],
    *,
    jobs: int | None,
    scheduler: str | None,
    to_disk: bool = False,
) -> list[Receipt]:
    """Hand each chunk's pieces to `keep`, and none after this returns or raises. Returns what it gave.

    Several threads call `keep` at once. If it writes `to_disk`, worker processes may call copies of it.
    """
    todo = chunks(study)
    if scheduler is not None:
        receipts, advance = [], begin("computing", len(todo))
        with closing(on_cluster(study, todo, scheduler)) as computed:
            for pieces in computed:
                receipts.append(keep(pieces))
                advance(1)
        return receipts
    if to_disk and study.cells >= MINIMUM_CELLS_FOR_PROCESSES:
        return mapped(_Work(replace(study, logo=None, text=None), keep), todo, jobs=jobs, in_processes=True)
    return mapped(lambda chunk: keep(compute(study, chunk, layout)), todo, jobs=jobs)
