"""Worker processes, which compute chunks and write them themselves. Only numbers and checksums go between.

They are started as plain programs. `multiprocessing` would run the user's script again in each one, on
Windows and macOS, unless the script guards against it.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from spantables.study.model import Study
from spantables.sweep.chunks import Piece, chunk_sizes, chunks, compute
from spantables.sweep.layout import variables

LEAST_CELLS = 3_000_000  # a smaller study is done before a worker has loaded its libraries
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from spantables.sweep.workers import serve; serve()"


class WorkerLost(Exception):
    """For whatever reason. The main process computes the chunk again, and so meets any real error itself."""


class Worker:
    def __init__(self, study: Study) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        # The pipe may be too small for the study, and the worker reads only after its imports.
        self._greeting = threading.Thread(target=self._greet, args=(study, chunk_sizes(study)), daemon=True)
        self._greeting.start()

    def brief(self, keep: Callable[[list[Piece]], Any]) -> None:
        """Say what to do with the pieces, and wait until the worker is ready."""
        self._greeting.join()
        self._ask(keep)

    def work(self, index: int) -> Any:
        return self._ask(index)

    def stop(self) -> None:
        """Afterwards it writes no more."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.stop()
        self._greeting.join()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()  # type: ignore[union-attr]

    def _greet(self, *message: Any) -> None:
        with suppress(OSError):
            _send(message, self._process.stdin)

    def _ask(self, message: Any) -> Any:
        try:
            _send(message, self._process.stdin)
            return pickle.load(self._process.stdout)  # type: ignore[arg-type]
        except Exception:
            self.stop()
            raise WorkerLost from None


@contextmanager
def started(study: Study, count: int) -> Iterator[list[Worker]]:
    """No workers for a small study, or where Python is part of another program, such as a spreadsheet."""
    is_python = Path(sys.executable or "").name.lower().startswith("python") and not hasattr(sys, "frozen")
    with ExitStack() as stack:
        workers = []
        with suppress(OSError):  # the system allows no more processes
            for _ in range(count if is_python and study.cells >= LEAST_CELLS else 0):
                workers.append(Worker(study))
                stack.callback(workers[-1].close)
        yield workers


def serve() -> None:
    """The worker's program. It ends with its input, and so with the main process, however that ends."""
    requests, answers, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    study, sizes = pickle.load(requests)
    layout, todo = variables(study), chunks(study, sizes)
    keep = pickle.load(requests)
    _send(None, answers)
    while True:
        _send(keep(compute(study, todo[pickle.load(requests)], layout)), answers)


def _send(message: Any, pipe: Any) -> None:
    pickle.dump(message, pipe)
    pipe.flush()
