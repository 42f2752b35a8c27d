"""Long work tells its watcher how far it is, and can be stopped at each step."""

from collections.abc import Callable, Collection, Iterator
from typing import Literal, TypeVar

from spantables.runtime.stopping import Watcher, checkpoint, current_watcher

Item = TypeVar("Item")
# What is being counted. Each has its text in `report/text/progress.toml`.
Stage = Literal[
    "computing",
    "spans",
    "comparing",
    "searching",
    "polishing",
    "tables",
    "layout",
    "pages",
    "rows",
    "selector",
    "saving",
    "zipping",
]


def begin(stage: Stage, total: int = 0) -> Callable[[int], None]:
    """Start a stage, and return the function to call with each count of steps done. It may stop the work.

    A `total` of 0 means that the steps cannot be counted.
    """
    watcher, done = current_watcher(), 0

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        if watcher:
            watcher.report(stage, done, total)
        checkpoint()

    advance(0)
    return advance


def counted(items: Collection[Item], stage: Stage) -> Iterator[Item]:
    """For a loop in which each item is one step. Of nested loops in one stage, the outer one is told."""
    watcher = current_watcher() or Watcher()
    if stage in watcher.loops:
        for item in items:
            checkpoint()
            yield item
        return
    advance = begin(stage, len(items))
    if len(items) > 1:  # a single step says nothing of how far the work is
        watcher.loops.add(stage)
    try:
        for item in items:
            yield item
            advance(1)
    finally:
        watcher.loops.discard(stage)
