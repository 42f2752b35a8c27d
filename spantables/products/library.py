"""Finding a product: bundled by name, in the user's own file, or written out in a study."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from spantables.errors import InputError
from spantables.messages import File, Key, Listed, Message, Place
from spantables.products.deck import Deck
from spantables.products.drawn_file import with_drawings
from spantables.products.form import Form
from spantables.products.joist import Joist
from spantables.products.model import check_format, validated
from spantables.products.truss import Truss
from spantables.reading.access import check_access, located
from spantables.reading.toml_file import read_toml
from spantables.values.names import folded, nearest

DATA = Path(__file__).parent / "data"
BUNDLED = {"deck": ("mf-50", "mf-75"), "form": ("u120",), "joist": ("base-120x30",)}
USUAL = {"joist": "base-120x30"}  # what a study takes if it has no such table
MODELS: dict[str, Any] = {"deck": Deck, "form": Form, "joist": Joist}


def user_path(text: str, folder: Path) -> Path:
    """A path as typed in a file, on any system, relative to that file's folder."""
    return located(re.sub(r"\\", "/", text), folder)


def find_product(kind: str, name_or_path: str, *, folder: Path, where: Place) -> Any:
    """The bundled product of that name, or else the one in that file."""
    for name in BUNDLED[kind]:
        if folded(name) == folded(name_or_path) and not re.search(r"[/\\]", name_or_path):
            return _bundled(kind, name)
    path = user_path(name_or_path, folder)
    check_access(path)
    if path.suffix or _exists(path):
        if _exists(path):
            return read_product(kind, path)
        raise InputError(
            Message(
                "there is no file {path}; give its path relative to {folder}",
                "não existe o arquivo {path}; informe o caminho relativo a {folder}",
                path=File(str(path)),
                folder=folder.resolve(),
            )
            .on_page(
                "there is no file {path}; copy it to the working folder",
                "não existe o arquivo {path}; copie-o para a pasta de trabalho",
            )
            .at(where)
        )
    raise InputError(
        Message(
            "{name!r} is not a bundled {kind}; {guess}use one of {bundled}, or the path of a {kind} file",
            "{name!r} não é um produto incluído para [{kind}]; {guess}use um destes: {bundled}, ou o "
            "caminho de um arquivo com [{kind}]",
            name=name_or_path[:60],
            kind=kind,
            guess=nearest(name_or_path, BUNDLED[kind]),
            bundled=Listed(BUNDLED[kind]),
        ).at(where)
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


def _product(kind: str, table: Any, *, folder: Path, where: Place) -> Any:
    table = with_drawings(table, lambda name: user_path(name, folder), kind=kind, where=(where, Key(kind)))
    return validated(MODELS[kind], table, where=where, key=kind)


def product_in_study(kind: str, table: Any, *, folder: Path, where: Place) -> Any:
    if not (isinstance(table, Mapping) and "use" in table):
        return _product(kind, table, folder=folder, where=where)
    if len(table) > 1:
        others = ", ".join(str(key)[:40] for key in table if key != "use")
        raise InputError(
            Message(
                "{kind}.use cannot stand beside {others}; remove them, or set them in [grid]",
                "{kind}.use não pode aparecer junto de {others}; remova-os, ou informe-os em [grid]",
                kind=kind,
                others=others,
            ).at(where)
        )
    if not isinstance(table["use"], str):
        raise InputError(
            Message(
                '{kind}.use must be text; write use = "{bundled}" or a path',
                '{kind}.use deve ser texto; escreva use = "{bundled}" ou um caminho',
                kind=kind,
                bundled=BUNDLED[kind][0],
            ).at(where)
        )
    return find_product(kind, table["use"], folder=folder, where=(where, Key(f"{kind}.use")))


@cache
def bundled_trusses() -> Mapping[str, Truss]:
    document = tomllib.loads((DATA / "trusses.toml").read_text(encoding="utf-8"))
    return {row["name"]: Truss(**{"source": document["source"], **row}) for row in document["truss"]}


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except (OSError, ValueError):  # too long, or not a path at all
        return False
