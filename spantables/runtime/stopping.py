"""Stopping long work, by a signal or by whoever watches it, and telling the watcher how far it is.

Python drops an exception that a signal handler raises inside a finaliser, and libraries turn others into
errors of their own. So a signal is also remembered, and `checkpoint` raises it again.
"""

import _thread
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

_ENDING = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")  # each system has three of them
_AGAIN_AFTER = 0.02  # s


class Cancelled(BaseException):
    """The watcher no longer wants the work. As with Ctrl-C, `except Exception` lets it pass."""


class Watcher:
    """Another thread reads `stage`, `done` and `total`, and may `cancel`. See `runtime.progress`."""

    def __init__(self) -> None:
        self.stage, self.done, self.total = "", 0, 0
        self.loops: set[str] = set()  # the stages of the counted loops that are running
        self.cancelled = False

    def report(self, stage: str, done: int, total: int) -> None:
        self.stage, self.done, self.total = stage, done, total

    def is_cancelled(self) -> bool:
        return self.cancelled

    def cancel(self) -> None:
        self.cancelled = True


class _Signals:
    received: int | None = None
    holds = 0


_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def current_watcher() -> Watcher | None:
    return _watcher.get()


def received_signal() -> int | None:
    return _Signals.received


def checkpoint() -> None:
    """Call between steps of long work. It raises if the work is to stop."""
    if _Signals.received and _in_main_thread():
        raise KeyboardInterrupt
    if (watcher := _watcher.get()) and watcher.is_cancelled():
        raise Cancelled


def stop_on_signals() -> None:
    """For a program: each signal that ends a process acts as Ctrl-C does, unless it is ignored (nohup)."""
    for number in _ending_signals():
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _on_signal)
    sys.unraisablehook = _resending(sys.unraisablehook)


def ignore_signals() -> None:
    """For a program that has only to exit."""
    for number in _ending_signals():
        signal.signal(number, signal.SIG_IGN)


@contextmanager
def interruptible() -> Iterator[None]:
    """For a user's script: Ctrl-C cannot be lost in this block. A handler of the script's own stays."""
    if not _in_main_thread() or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, _on_signal)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        received, _Signals.received = _Signals.received, None
        if received and not isinstance(sys.exception(), KeyboardInterrupt):
            raise KeyboardInterrupt


@contextmanager
def signals_held() -> Iterator[None]:
    """A signal in this block waits for a `checkpoint`, or for the block's end."""
    held = _in_main_thread()
    _Signals.holds += held
    try:
        yield
    finally:
        _Signals.holds -= held
    if held and _Signals.received and not _Signals.holds:
        raise KeyboardInterrupt


def _ending_signals() -> list[int]:
    return [getattr(signal, name) for name in _ENDING if hasattr(signal, name)]


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _on_signal(number: int, _: Any) -> None:
    _Signals.received = _Signals.received or number
    # A second Ctrl-C must not cut short the cleaning up after the first.
    if not _Signals.holds and not isinstance(sys.exception(), KeyboardInterrupt):
        raise KeyboardInterrupt


def _resending(usual: Callable[[Any], Any]) -> Callable[[Any], None]:
    def hook(unraisable: Any) -> None:
        if not _Signals.received:
            usual(unraisable)
        elif isinstance(unraisable.exc_value, KeyboardInterrupt):
            with suppress(KeyboardInterrupt, RuntimeError):  # the next checkpoint still stops the work
                again = threading.Timer(_AGAIN_AFTER, _thread.interrupt_main, [_Signals.received])
                again.daemon = True
                again.start()

    return hook
