"""The example studies that ship with the program."""

import os
import re
from pathlib import Path

from spantables.errors import InputError
from spantables.messages import Flag, Message, message_of
from spantables.runtime.output import staging
from spantables.values.names import choose

DEFAULT_EXAMPLE = "mf-50"
_PACKAGE = Path(__file__).parents[1]
# A wheel holds the examples inside the package; a checkout, beside it.
_FOLDER = _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parent / "configs"


def example_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.iterdir() if path.suffix in (".toml", ".csv"))


def folder_names() -> list[str]:
    """The examples that have several files."""
    return sorted(path.name for path in _FOLDER.iterdir() if path.is_dir())


def example_path(name: str) -> Path:
    try:
        stem = choose(re.sub(r"\.(toml|csv)$", "", name), example_names())
    except ValueError as error:
        raise InputError(message_of(error).at(Flag("example"))) from None
    return next(_FOLDER.glob(f"{stem}.*"))


def init(example: str = DEFAULT_EXAMPLE, output: str | os.PathLike[str] | None = None) -> Path:
    """Copy a commented example to start from, and return its path. An existing file is never replaced.

    `output` is a file or an existing folder; by default the example keeps its name, in the current folder.
    The examples "floor", "house", "range" and "papers" are folders of files.
    """
    source = _FOLDER / example if example in folder_names() else example_path(example)
    target = Path(output or ".")
    # Unlike Path's methods, these do not raise on a name that the system refuses.
    target = target / source.name if os.path.isdir(target) else target  # noqa: PTH112
    if os.path.lexists(target):
        raise InputError(
            Message(
                "{target} exists already; name another file with -o, or remove it",
                "{target} já existe; indique outro arquivo com -o, ou remova-o",
                target=target,
            )
        )
    copies = {file.name: file for file in source.iterdir()} if source.is_dir() else {target.name: source}
    with staging(target if source.is_dir() else target.parent) as scratch:
        for name, file in copies.items():
            (scratch / name).write_bytes(file.read_bytes())
    return target
