"""What loky's worker processes need in order to start quietly, and to end with the main process.

Loky does not run the user's script again in a worker, so a script needs no `__main__` guard on any system.
"""

import gc
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

_PARENT_CHECKED_EVERY = 0.1  # s
_TRACKERS = ("joblib.externals.loky.backend.resource_tracker", "multiprocessing.resource_tracker")


def can_start() -> bool:
    """Not where Python is part of another program, such as a spreadsheet, nor in another pool's worker."""
    from multiprocessing import current_process

    is_python = Path(sys.executable or "").name.lower().startswith("python") and not hasattr(sys, "frozen")
    return is_python and not current_process().daemon


@contextmanager
def silenced() -> Iterator[None]:
    """A process that starts in this block has no standard error, and outlives the closing of its terminal.

    Ctrl-C reaches every process of a terminal, and a worker that is still starting would print a traceback.
    Loky's helper processes must stay for as long as the main process needs to clean up.
    """
    with ExitStack() as stack:
        if sys.platform != "win32":
            blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGHUP])
            stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, blocked)
        with suppress(OSError):  # a program with a window has none
            usual = os.dup(2)
            stack.callback(os.close, usual)
            stack.callback(os.dup2, usual, 2)
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), 2)
        yield


def prepare(parent: int) -> None:
    """Runs first in each worker. The main process alone answers Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    """A process that is killed cannot stop its workers, so they watch it."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_PARENT_CHECKED_EVERY)
    os._exit(1)


def packed(work: Callable[[Any], Any]) -> bytes:
    """Pickled once for all its items, so that a worker keeps one copy, with whatever that has cached."""
    from joblib.externals.loky.backend.reduction import dumps

    return bytes(dumps(work))


@lru_cache(maxsize=1)
def _unpacked(work: bytes) -> Callable[[Any], Any]:
    function = pickle.loads(work)
    gc.freeze()  # loky collects garbage now and then, and would go through all that was imported
    return function


def run(work: bytes, index: int, item: Any) -> tuple[int, Any]:
    return index, _unpacked(work)(item)


def stop_trackers() -> None:
    """For a program's last act. Loky's two helper processes would otherwise outlive it by a moment."""
    for name in _TRACKERS if os.name == "posix" else ():
        with suppress(KeyError, AttributeError, OSError, TypeError):
            sys.modules[name]._resource_tracker._stop()
