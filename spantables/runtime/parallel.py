"""All parallel work on this machine: `mapped` shares it out through joblib, among threads or processes."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from typing import Any, TypeVar

from joblib import Parallel, delayed
from joblib.parallel import LokyBackend

from spantables.errors import InputError, SpantablesWarning
from spantables.messages import Message
from spantables.runtime import workers
from spantables.runtime.progress import Stage, begin
from spantables.runtime.stopping import Watcher, checkpoint, current_watcher, signals_held, watched_by

Item = TypeVar("Item")
Result = TypeVar("Result")
_MAXIMUM_JOBS_BY_DEFAULT = 4  # each holds a chunk in memory
_MAXIMUM_JOBS_PER_CORE = 4
_AS_THEY_END: dict[str, Any] = {"return_as": "generator_unordered", "batch_size": 1}
_LOKY = threading.Lock()  # joblib has one pool of processes, and to stop one call would stop them all


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, int) or jobs == 0 or jobs < -1):
        raise InputError(
            Message(
                "{jobs!r} is not a number of jobs; give 1 or more, or -1 for all cores",
                "{jobs!r} não é um número de tarefas; informe 1 ou mais, ou -1 para todos os núcleos",
                jobs=jobs,
            ).at("jobs")
        )


def job_count(jobs: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs is None:
        return min(cores, _MAXIMUM_JOBS_BY_DEFAULT)
    return cores if jobs == -1 else min(jobs, _MAXIMUM_JOBS_PER_CORE * cores)


def mapped(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    *,
    jobs: int | None = None,
    stage: Stage = "computing",
    in_processes: bool = False,
) -> list[Result]:
    """`[work(item) for item in items]`, with progress. No work goes on after this returns or raises.

    Threads suit numpy's work. Processes take about a second to start; they get copies of `work` and the
    items, and their warnings are lost. Threads do whatever the processes leave undone, so `work` may be
    called twice with one item.
    """
    count, advance = max(min(job_count(jobs), len(items)), 1), begin(stage, len(items))
    results: dict[int, Result] = {}

    def collect(outputs: Iterable[tuple[int, Result]]) -> None:
        for index, result in outputs:
            results[index] = result
            advance(1)

    def remaining() -> list[tuple[int, Item]]:
        return [pair for pair in enumerate(items) if pair[0] not in results]

    worker_lost = False
    if in_processes and count > 1:
        try:
            with _in_processes(work, remaining(), count) as outputs:
                collect(outputs)
        except Exception:  # if the fault is in the work itself, the threads meet it again
            checkpoint()
            worker_lost = True
    if left := remaining():
        with _in_threads(work, left, count) as outputs:
            collect(outputs)
    if worker_lost:
        warnings.warn(
            Message(
                "A worker process ended early, so the run took longer. The result is whole. "
                "If memory is short, use fewer {flag:--jobs}.",
                "Um processo de cálculo terminou antes da hora, e a execução demorou mais. O resultado está "
                "completo. Se faltar memória, reduza {flag:--jobs}.",
            ),
            SpantablesWarning,
            stacklevel=2,
        )
    return [results[index] for index in range(len(items))]


class _Tasks(Watcher):
    """Watches the tasks of one call: their own progress is not shown, and they stop when the call does."""

    def __init__(self) -> None:
        super().__init__()
        self._caller, self._context = current_watcher(), copy_context()
        self._running: set[int] = set()
        self._changed = threading.Condition()

    def is_cancelled(self) -> bool:
        return self.cancelled or bool(self._caller and self._caller.is_cancelled())

    def run(self, work: Callable[[Item], Result], index: int, item: Item) -> tuple[int, Result]:
        def watched() -> Result:
            with watched_by(self):
                checkpoint()
                return work(item)

        try:
            with self._changed:
                self._running.add(index)
            return index, self._context.copy().run(watched)
        finally:
            with self._changed:
                self._running.discard(index)
                self._changed.notify()

    def wait(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._running)


@contextmanager
def _dispatched(parallel: Parallel, calls: list[Any]) -> Iterator[Any]:
    """The results as they come. An error in the block aborts the calls, without joblib's warning."""
    outputs = None
    try:
        with signals_held():  # a pool that is half started cannot be stopped
            outputs = parallel(calls)
        yield outputs
    except BaseException as error:
        if outputs:
            outputs.throw(error)
        raise


@contextmanager
def _in_threads(work: Callable[[Item], Any], items: list[tuple[int, Item]], count: int) -> Iterator[Any]:
    tasks = _Tasks()
    calls = [delayed(tasks.run)(work, *pair) for pair in items]
    with ExitStack() as stack:
        if count > 1:
            stack.callback(tasks.wait)  # joblib does not wait for a thread that has begun a task
        stack.callback(tasks.cancel)
        try:
            outputs = stack.enter_context(_dispatched(Parallel(count, "threading", **_AS_THEY_END), calls))
        except (RuntimeError, OSError, AttributeError):  # how a pool fails if the system has no more threads
            outputs = stack.enter_context(_dispatched(Parallel(1, "threading", **_AS_THEY_END), calls))
        yield outputs


@contextmanager
def _quiet_abort() -> Iterator[None]:
    """Once it has killed its workers, loky's thread may look for a task that it has dropped, and say so."""
    usual = threading.excepthook

    def hook(fault: threading.ExceptHookArgs) -> None:
        if not (fault.exc_type is KeyError and fault.thread and fault.thread.name == "ExecutorManagerThread"):
            usual(fault)

    threading.excepthook = hook
    try:
        yield
    finally:
        threading.excepthook = usual


@contextmanager
def _in_processes(work: Callable[[Item], Any], items: list[tuple[int, Item]], count: int) -> Iterator[Any]:
    """It gives no results where processes cannot be used, or while another call uses them."""
    if not (workers.can_start() and _LOKY.acquire(blocking=False)):
        yield ()
        return
    with ExitStack() as stack:
        stack.callback(_LOKY.release)
        stack.enter_context(_quiet_abort())
        packed, backend = workers.packed(work), LokyBackend(nesting_level=0, inner_max_num_threads=1)
        calls = [delayed(workers.run)(packed, *pair) for pair in items]
        options = {"initializer": workers.prepare, "initargs": (os.getpid(),), "max_nbytes": None}
        with workers.silenced():
            parallel = stack.enter_context(Parallel(count, backend, **options, **_AS_THEY_END))
            stack.callback(backend.abort_everything, ensure_ready=False)  # or they would idle for minutes
            outputs = stack.enter_context(_dispatched(parallel, calls))
        yield outputs
