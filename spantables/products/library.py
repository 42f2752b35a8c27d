"""Finding a product: bundled by name, in the user's own file, or written out in a study."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from spantables.errors import InputError
from spantables.messages import Key
from spantables.products.deck import Deck
from spantables.products.drawn_file import with_drawings
from spantables.products.form import Form
from spantables.products.joist import Joist
from spantables.products.model import check_format, validated
from spantables.products.truss import Truss
from spantables.reading.access import check_access
from spantables.reading.toml_file import read_toml
from spantables.values.names import folded, nearest

DATA = Path(__file__).parent / "data"
BUNDLED = {"deck": ("mf-50", "mf-75"), "form": ("u120",), "joist": ("base-120x30",)}
USUAL = {"joist": "base-120x30"}  # what a study takes if it has no such table
MODELS: dict[str, Any] = {"deck": Deck, "form": Form, "joist": Joist}


def user_path(text: str, folder: Path) -> Path:
    """A path as typed in a file, on any system, relative to that file's folder."""
    return folder / re.sub(r"\\", "/", text)


def find_product(kind: str, name_or_path: str, *, folder: Path, where: str) -> Any:
    """The bundled product of that name, or else the one in that file."""
    for name in BUNDLED[kind]:
        if folded(name) == folded(name_or_path) and not re.search(r"[/\\]", name_or_path):
            return _bundled(kind, name)
    path = user_path(name_or_path, folder)
    check_access(path)
    if path.suffix or _exists(path):
        if _exists(path):
            return read_product(kind, path)
        raise InputError(f"{where}: there is no file {path}; give its path relative to {folder.resolve()}")
    raise InputError(
        f"{where}: {name_or_path[:60]!r} is not a bundled {kind}; {nearest(name_or_path, BUNDLED[kind])}"
        f"use one of {', '.join(BUNDLED[kind])}, or the path of a {kind} file"
    )


@cache
def _bundled(kind: str, name: str) -> Any:
    return read_product(kind, DATA / f"{name}.toml")


def read_product(kind: str, path: Path) -> Any:
    """A product file holds the product's table just as a study does, or that table's keys alone."""
    document = read_toml(path)
    check_format(document, where=str(path))
    data = document.get(kind, {key: value for key, value in document.items() if key != "format"})
    return _product(kind, data, folder=path.parent, where=str(path))


def _product(kind: str, table: Any, *, folder: Path, where: str) -> Any:
    table = with_drawings(table, lambda name: user_path(name, folder), where=(where, Key(kind)))
    return validated(MODELS[kind], table, where=where, key=kind)


def product_in_study(kind: str, table: Any, *, folder: Path, where: str) -> Any:
    if not (isinstance(table, Mapping) and "use" in table):
        return _product(kind, table, folder=folder, where=where)
    if len(table) > 1:
        others = ", ".join(str(key)[:40] for key in table if key != "use")
        raise InputError(
            f"{where}: {kind}.use cannot stand beside {others}; remove them, or set them in [grid]"
        )
    if not isinstance(table["use"], str):
        raise InputError(f'{where}: {kind}.use must be text; write use = "{BUNDLED[kind][0]}" or a path')
    return find_product(kind, table["use"], folder=folder, where=f"{where}: {kind}.use")


@cache
def bundled_trusses() -> Mapping[str, Truss]:
    document = tomllib.loads((DATA / "trusses.toml").read_text(encoding="utf-8"))
    return {row["name"]: Truss(**{"source": document["source"], **row}) for row in document["truss"]}


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except (OSError, ValueError):  # too long, or not a path at all
        return False
