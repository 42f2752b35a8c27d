"""Commands that a user can paste into a shell."""

import re
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

_BARE_NAME = re.compile(r"(?!(true|false|inf|nan)$)[^\W\d][^,;:#=\[\]{}\"']*")


def quoted(word: str) -> str:
    """Double quotes serve every shell. What they leave open to expansion takes single ones."""
    if re.fullmatch(r"[\w=./-]+", word):
        return word
    return shlex.quote(word) if re.search(r'[$`"\\!]', word) else f'"{word}"'


def check_command(
    paths: Sequence[Path], shared: Sequence[Mapping[str, Any]], answer: Mapping[str, Any]
) -> str:
    """The command for the best slab's calculation sheet. `shared` holds what `--set` gave each study."""
    best = answer["best"]
    index = best["study_number"] - 1
    words = ["spantables", "check", paths[index].as_posix(), "--load", str(answer["required_load_kn_m2"])]
    for key, value in {**shared[index], **best["settings"]}.items():
        words += ["--set", f"{key}={_typed(value)}"]
    return " ".join(map(quoted, words + ["--no-props"] * answer["no_props"]))


def _typed(value: Any) -> str:
    """A name that `--set` would read as a number, a list or a range is written as a TOML string."""
    if not isinstance(value, str) or _BARE_NAME.fullmatch(value):
        return str(value)
    return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
