"""Standard output and error that cope with a closed pipe, a full disk and a console that is not UTF-8."""

import codecs
import errno
import io
import sys
import unicodedata
from typing import Any

_PAIRS = """
    √ sqrt  ∛ cbrt  − -  · *  × x  ÷ /  ⁄ /  ± +/-  ∞ inf  ≤ <=  ≥ >=  ≈ ~  ≠ !=  ² ^2  ³ ^3  ⁴ ^4
    – -  — -  … ...  † (+)  ‡ (++)  § S  ¶ P  • *  → ->  ← <-  ′ '  ″ "  ‘ '  ’ '  “ "  ” "  „ "  « "  » "
    ✓ ok  ✗ x  › >  ↓ v  ↕ ^v  ↑ ^  ▲ ^  ▼ v  █ #  ░ .  ─ -  │ |  ‰ o/oo  ∑ sum
""".split()  # noqa: SIM905
_STAND_INS = dict(zip(_PAIRS[::2], _PAIRS[1::2], strict=True)) | {"°": "deg "} | dict.fromkeys("Øø⌀", "dia ")


class OutputLost(Exception):
    """No OSError, which the parser of the command line would turn into exit status 1."""

    def __init__(self, *, pipe_closed: bool) -> None:
        self.pipe_closed = pipe_closed


class _Outlet(io.FileIO):
    """After a write has failed it drops the rest, so that Python has nothing to complain of as it exits."""

    failed = False

    def write(self, data: Any) -> int:
        try:
            return len(data) if self.failed else super().write(data)
        except OSError as error:
            self.failed = True
            if self.fileno() == 1:  # a warning that cannot be shown is no reason to lose the result
                # Windows calls a closed pipe an invalid argument.
                raise OutputLost(pipe_closed=error.errno in (errno.EPIPE, errno.EINVAL)) from None
            return len(data)


def prepare_streams() -> None:
    codecs.register_error("spelled_out", _spelled_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream and stream is getattr(sys, f"__{name}__") and not stream.isatty():
            outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
            stream = io.TextIOWrapper(outlet, stream.encoding, line_buffering=name == "stderr")
            setattr(sys, name, stream)
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="spelled_out")


def stand_in(character: str) -> str:
    """What a console shows for a character that it lacks."""
    if character.isascii() or character in _STAND_INS:
        return _STAND_INS.get(character, character)
    if (parts := unicodedata.normalize("NFKD", character)) != character:
        return "".join(map(stand_in, parts))
    if (name := unicodedata.name(character, "")).startswith("GREEK"):
        return name.split()[-1].lower()
    return "" if unicodedata.category(character) in ("Mn", "Cf") else "?"


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(stand_in, error.object[error.start : error.end])), error.end
