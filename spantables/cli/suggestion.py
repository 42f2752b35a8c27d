"""Commands that a user can paste into a shell."""

import re
import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spantables.values import units

if TYPE_CHECKING:
    from spantables.study.model import Study

_BARE_NAME = re.compile(r"(?!(true|false|inf|nan)$)[^\W\d][^,;:#=\[\]{}\"']*")


def quoted(word: str) -> str:
    """Double quotes serve every shell. What they leave open to expansion takes single ones."""
    if re.fullmatch(r"[\w=./-]+", word):
        return word
    return shlex.quote(word) if re.search(r'[$`"\\!]', word) else f'"{word}"'


def check_command(path: Path, study: "Study", settings: Iterable[str], answer: Mapping[str, Any]) -> str:
    """The command for the calculation sheet of the best slab, which is of this study.

    `settings` are the keys that `--set` gave.
    """
    from spantables.study.thicknesses import input_named

    def in_its_units(key: str, value: Any) -> tuple[str, str]:
        """A value that is round only in SI stays so: converted, it would name another slab."""
        unit = units.us_unit(key) if study.catalogue.units == "us" else None
        if unit is None or unit.to_si(float(text := f"{unit.from_si(value):.8g}")) != value:
            return key, _typed(value)
        return units.us_key(key, study.inputs), text

    key, load = in_its_units("load_kn_m2", answer["required_load_kn_m2"])
    words = ["spantables", "check", path.as_posix(), "--load-psf" if key == "load_psf" else "--load", load]
    names = (input_named(key, study.inputs) for key in settings)
    shared = {name: study.grid[name] for name in names if name in study.grid}
    for key, value in (shared | answer["best"]["settings"]).items():
        words += ["--set", "=".join(in_its_units(key, value))]
    return " ".join(map(quoted, words + ["--no-props"] * answer["no_props"]))


def _typed(value: Any) -> str:
    """A name that `--set` would read as a number, a list or a range is written as a TOML string."""
    if not isinstance(value, str) or _BARE_NAME.fullmatch(value):
        return str(value)
    return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
