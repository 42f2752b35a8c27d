"""One line on standard error that tells how far long work is."""

import sys
import time
from collections.abc import Callable
from shutil import get_terminal_size

from spantables.runtime.stopping import Watcher

_QUIET_FOR, _REDRAWN_AFTER = 1.0, 0.1  # s


class ProgressLine(Watcher):
    """Only a terminal shows it, and only after a second. It is erased at the end of each stage."""

    def __init__(self, language: Callable[[], str]) -> None:
        super().__init__()
        self._language, self._shown = language, ""
        self._due = time.monotonic() + _QUIET_FOR

    def report(self, stage: str, done: int, total: int) -> None:
        super().report(stage, done, total)
        if total and done >= total:
            self.erase()
        elif time.monotonic() >= self._due and sys.stderr and sys.stderr.isatty():
            from spantables.report.wording import Wording

            text = Wording(self._language())(f"progress.{stage}", done=str(done), total=str(total))
            self._show(text[: get_terminal_size().columns - 1])
            self._due = time.monotonic() + _REDRAWN_AFTER * bool(done)

    def erase(self) -> None:
        if self._shown:
            self._show("")

    def _show(self, text: str) -> None:
        # Spaces, because the older consoles of Windows have no code that clears a line.
        print(f"\r{text.ljust(len(self._shown))}\r", end="", file=sys.stderr, flush=True)
        self._shown = text
