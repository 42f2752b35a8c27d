"""Sharing out a study's chunks: among this thread and others, worker processes, or a Dask cluster."""

import os
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from typing import TypeVar

from spantables.errors import InputError, SpantablesWarning
from spantables.runtime.stopping import Watcher, checkpoint, current_watcher
from spantables.study.model import Study
from spantables.sweep.chunks import Piece, chunks, compute
from spantables.sweep.cluster import on_cluster
from spantables.sweep.layout import Variable
from spantables.sweep.workers import Worker, WorkerLost

Receipt = TypeVar("Receipt")
_MOST_JOBS_UNASKED = 4  # each holds a chunk in memory
_MOST_JOBS_ON_A_CORE = 4
_LONG_WORK = 4  # chunks
_PATIENCE = 0.005  # s between looks at whether to stop


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, int) or jobs == 0 or jobs < -1):
        raise InputError(f"jobs: {jobs!r} is not a number of jobs; give 1 or more, or -1 for all cores")


def job_count(jobs: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs is None:
        return min(cores, _MOST_JOBS_UNASKED)
    return cores if jobs == -1 else min(jobs, _MOST_JOBS_ON_A_CORE * cores)


def run(
    study: Study,
    layout: Mapping[str, Variable],
    keep: Callable[[list[Piece]], Receipt],
    *,
    jobs: int | None,
    scheduler: str | None,
    workers: Sequence[Worker] = (),
) -> list[Receipt]:
    """Hand each chunk's pieces to `keep`, and none after this returns or raises. Returns what it gave.

    Several threads call `keep` at once. `workers` take the place of threads, and each calls its own copy.
    """
    todo = chunks(study)

    def work(index: int) -> Receipt:
        return keep(compute(study, todo[index], layout))

    with _progress(len(todo)) as advance:
        if scheduler is not None:
            receipts = []
            with closing(on_cluster(study, todo, scheduler)) as computed:
                for pieces in computed:
                    checkpoint()
                    receipts.append(keep(pieces))
                    advance()
            return receipts
        share = _Share(len(todo), advance)
        try:
            for worker in workers:
                share.add_helper(worker.work, ready=lambda worker=worker: worker.brief(keep))  # type: ignore[misc]
            for _ in range(0 if workers else min(job_count(jobs), len(todo)) - 1):
                share.add_helper(work)
            share.finish(work)
        finally:
            share.closed = True
            for worker in workers:
                worker.stop()
            for helper in share.helpers:
                helper.join()
    if share.lost:
        warnings.warn(
            "A worker process ended early, so the run took longer. The result is whole. "
            "If memory is short, use fewer --jobs.",
            SpantablesWarning,
            stacklevel=2,
        )
    return [share.receipts[index] for index in range(len(todo))]


class _Share:
    """Whoever is free takes the next chunk. The calling thread works too, so it never waits for a start."""

    def __init__(self, count: int, advance: Callable[[], None]) -> None:
        self.count, self.advance = count, advance
        self.waiting = deque(range(count))
        self.receipts: dict = {}
        self.helpers: list[threading.Thread] = []
        self.failure: BaseException | None = None
        self.closed = self.lost = False
        self._changed = threading.Condition()

    def add_helper(self, work: Callable[[int], object], ready: Callable[[], None] = lambda: None) -> None:
        helper = threading.Thread(target=self._help, args=(work, ready), daemon=True)
        with suppress(RuntimeError):  # the system has no more threads: the others do the work
            helper.start()
            self.helpers.append(helper)

    def finish(self, work: Callable[[int], object]) -> None:
        while len(self.receipts) < self.count:
            checkpoint()
            if self.failure:
                raise self.failure
            if not self._take(work):
                with self._changed:
                    self._changed.wait(_PATIENCE)

    def _help(self, work: Callable[[int], object], ready: Callable[[], None]) -> None:
        try:
            ready()
            while not self.closed and self._take(work):
                pass
        except WorkerLost:
            self.lost = self.lost or not self.closed
        except BaseException as failure:
            self.failure = failure

    def _take(self, work: Callable[[int], object]) -> bool:
        try:
            index = self.waiting.popleft()
        except IndexError:
            return False
        try:
            self.receipts[index] = work(index)
        except WorkerLost:
            self.waiting.append(index)
            raise
        with self._changed:
            self.advance()
            self._changed.notify()
        return True


@contextmanager
def _progress(total: int) -> Iterator[Callable[[], None]]:
    """Progress goes to whoever watches the work, or else to the terminal."""
    watcher = current_watcher()
    if watcher or total < _LONG_WORK or not (sys.stderr and sys.stderr.isatty()):
        tally = watcher or Watcher()
        tally.done, tally.total = 0, total
        yield tally.advance
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("Computing", total=total)
        yield lambda: progress.advance(task)
