"""What reaches the terminal: answers on standard output; warnings and errors on standard error."""

import atexit
import json
import sys
import traceback
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from spantables.cli.language import spoken
from spantables.cli.progress import ProgressLine
from spantables.cli.streams import OutputLost, prepare_streams
from spantables.errors import SpantablesError, SpantablesWarning
from spantables.messages import Message, Voice, message_of
from spantables.runtime.json_ready import json_ready
from spantables.runtime.stopping import ignore_signals, received_signal, stop_on_signals, watched_by
from spantables.runtime.workers import stop_trackers

# None of these is 1, which says that the slab fails.
BAD_INPUT, OUR_FAULT, INTERRUPTED, PIPE_CLOSED = 2, 70, 130, 141
_SIGNALLED = 128
_KINDS = {"pt": {"error": "erro", "warning": "aviso"}}


def run(command: Callable[[], Any]) -> None:
    """Run a command, and end the process with a message in place of a traceback."""
    try:
        stop_on_signals()
        atexit.register(stop_trackers)  # before joblib is imported, so that it runs after joblib's own
        prepare_streams()
        status = _status_of(command)
        ignore_signals()
    except KeyboardInterrupt:
        ignore_signals()
        status = INTERRUPTED
    if number := received_signal():
        status = _SIGNALLED + number
        with suppress(OutputLost):
            _flush()
    sys.exit(status)


def _status_of(command: Callable[[], Any]) -> int | str | None:
    progress = ProgressLine(cache(lambda: spoken(sys.argv[1:])))
    try:
        with warnings.catch_warnings(), watched_by(progress):
            warnings.simplefilter("always", SpantablesWarning)
            warnings.showwarning = _warner(progress)
            try:
                command()
            finally:
                progress.erase()
                _flush()
    except SystemExit as end:
        return end.code
    except Exception as error:
        return INTERRUPTED if received_signal() else _explain(error)
    return 0


def _explain(error: Exception) -> int:
    """Say what went wrong, and return the exit status."""
    match error:
        case OutputLost(pipe_closed=True):
            return PIPE_CLOSED
        case OutputLost():
            problems = [
                Message(
                    "cannot write the answer to standard output. Free some space, or send it elsewhere.",
                    "não é possível escrever a resposta na saída padrão. Libere espaço, ou envie-a para "
                    "outro lugar.",
                )
            ]
        case SpantablesError():
            problems = list(error.messages)
        case MemoryError():
            problems = [
                Message(
                    "out of memory. Narrow the study, or write {flag:--formats} nc alone.",
                    "memória insuficiente. Reduza o estudo, ou grave apenas {flag:--formats} nc.",
                )
            ]
        case OSError(filename=str() as path, strerror=reason):
            problems = [
                Message(
                    "the system refuses this path ({reason}); check it, or choose another",
                    "o sistema recusa este caminho ({reason}); confira-o, ou escolha outro",
                    reason=reason,
                ).at(path)
            ]
        case _:
            traceback.print_exception(error)
            tell(
                Message(
                    "this is a fault in spantables. Please report it, with the study and the lines above.",
                    "esta é uma falha do spantables. Por favor, relate-a, com o estudo e as linhas acima.",
                ),
                "error",
            )
            return OUR_FAULT
    for problem in problems:
        tell(problem, "error")
    return BAD_INPUT


def _flush() -> None:
    if sys.stdout:
        sys.stdout.flush()


def tell(message: Message, kind: str = "") -> None:
    """On standard error, in the user's language. `kind` is "error" or "warning"."""
    language = spoken(sys.argv[1:])
    start = f"{_KINDS.get(language, {}).get(kind, kind)}: " if kind else ""
    if sys.stderr:
        print(start + message.worded(Voice(language)), file=sys.stderr)


def print_json(answer: Any) -> None:
    print(json.dumps(json_ready(answer), indent=2, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]], *, text_columns: int = 1) -> None:
    """Aligned columns; the first `text_columns` are set left and the rest right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            (str.ljust if i < text_columns else str.rjust)(text, widths[i]) for i, text in enumerate(row)
        )
        print("  ".join(cells).rstrip())


def _warner(progress: ProgressLine) -> Callable[..., None]:
    shown: set[str] = set()

    def show(message: Any, *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            progress.erase()
            tell(message_of(message), "warning")

    return show
