"""The language of the command line's errors and warnings."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from spantables.errors import InputError

VARIABLE = "SPANTABLES_LANGUAGE"


def spoken(arguments: Sequence[str]) -> str:
    """By --language, else by the environment, else by the first study that names one, else English."""
    words = [word for argument in arguments for word in re.split("(?<=^--language)=", argument)]
    chosen = [value for option, value in pairwise(words) if option == "--language"]
    chosen += filter(None, [os.environ.get(VARIABLE)])
    name = chosen[0] if chosen else next(filter(None, map(_of_study, words)), "")
    return "pt" if name.lower().startswith(("pt", "port")) else "en"


def _of_study(word: str) -> str:
    """By a look at its lines, since the message may be that the file cannot be read."""
    from spantables.reading.text import MEGABYTE, read_text

    with suppress(InputError):
        if word.lower().endswith(".toml") and os.path.isfile(word):  # noqa: PTH113 (it never raises)
            text = read_text(Path(word), max_bytes=MEGABYTE)
            if found := re.search(r"""(?m)^[^#\n]{0,200}?\blanguage\s*=\s*["'“]?(\w+)""", text):
                return found[1]
    return ""
