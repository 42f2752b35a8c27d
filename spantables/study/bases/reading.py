"""Reading a basis, and laying it between the standard's defaults and a study's own [grid]."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import Field, StrictBool

from spantables.codes.editions import EDITIONS
from spantables.codes.occupancy import Shares
from spantables.errors import InputError
from spantables.inputs import inputs_of
from spantables.inputs.kinds import read_values
from spantables.products.library import user_path
from spantables.products.model import Model, Text, check_format, validated
from spantables.reading.access import check_access
from spantables.reading.text import refuse
from spantables.reading.toml_file import read_toml
from spantables.study.grid import Context, Written, merged
from spantables.study.unknown_keys import unknown
from spantables.values import us_input
from spantables.values.names import folded, nearest

BUNDLED = ("metform-2009", "uk", "nbr15696")
_DATA = Path(__file__).parent / "data"
# An input that stands for others. Given in a study, it wins over those in the basis.
_SETS = {"concrete_density_kg_m3": ("concrete_kn_m3",), "occupancy": Shares._fields}


class _File(Model):
    name: Text
    source: Text | None = None
    inferred: StrictBool = False  # worked back from published tables, and not confirmed by their maker
    grid: dict[str, Any] = Field(default_factory=dict)


@dataclass(frozen=True)
class Basis:
    """A basis as one study takes it."""

    file: _File
    written: Written  # the values that apply to the study
    left_out: tuple[str, ...]  # the keys that do not

    def beneath(self, own: Written) -> Written:
        """The study's own values, and those of the basis that they leave standing."""
        replaced = {name for key, names in _SETS.items() if key in own.given for name in names}
        kept = {name: value for name, value in self.written.given.items() if name not in replaced}
        spelling = {name: key for name, key in self.written.spelling.items() if name not in own.given}
        return Written(merged(kept, own.given), {**spelling, **own.spelling})

    def find_warnings(self) -> Iterator[str]:
        if self.left_out:
            yield (
                f"basis: part of {self.file.name[:60]} does not apply to this standard and slab system, and "
                f"is left out: {', '.join(self.left_out)}"
            )

    def plain(self) -> dict[str, Any]:
        """As a table that a study may hold in place of the file's path."""
        grid = {name: _plain(value) for name, value in self.written.given.items()}
        return self.file.model_copy(update={"grid": grid}).plain()


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else list(value) if isinstance(value, range) else value


def bundled_bases() -> list[dict[str, Any]]:
    """Each with the name that a study gives as its `basis`."""
    return [{"use": name, **_read(_DATA / f"{name}.toml").plain()} for name in BUNDLED]


def find_basis(named: Any, context: Context, *, folder: Path, where: str) -> Basis:
    """`named` is a study's `basis`: a bundled name, a path relative to `folder`, or the table itself."""
    if isinstance(named, Mapping):
        return _for_study(validated(_File, named, where=where, key="basis"), context, f"{where}: basis.")
    if not isinstance(named, str):
        raise InputError(f'{where}: basis: must be text; write basis = "{BUNDLED[0]}" or the path of a file')
    path = _path(named, folder, where)
    return _for_study(_read(path), context, f"{path}: ")


def _path(named: str, folder: Path, where: str) -> Path:
    for name in BUNDLED:
        if folded(name) == folded(named) and not re.search(r"[/\\]", named):
            return _DATA / f"{name}.toml"
    if (path := user_path(named, folder)).suffix or re.search(r"[/\\]", named):
        check_access(path)
        return path
    raise InputError(
        f"{where}: basis: {named[:60]!r} is not a bundled basis; {nearest(named, BUNDLED)}"
        f"use one of {', '.join(BUNDLED)}, or the path of a .toml file"
    )


def _read(path: Path) -> _File:
    """The name, source and `inferred` stand at the top of the file, or under [basis]."""
    document = read_toml(path)
    check_format(document, where=str(path))
    data = {key: value for key, value in document.items() if key != "format"}
    if isinstance(data.get("basis"), Mapping):
        data = data.pop("basis") | data
    if stray := [key for key in data if key not in _File.model_fields and any(_homes(key))]:
        raise InputError(*(f"{path}: {key}: belongs under [grid]; move it there" for key in stray))
    if not data.get("grid"):
        raise InputError(f"{path}: grid: is missing; a basis holds its values under [grid]")
    return validated(_File, data, where=str(path), key="basis")


def _homes(key: str) -> Iterator[tuple[str, str]]:
    """Each standard and system that has this input."""
    for code, edition in EDITIONS.items():
        for system in edition.systems:
            inputs = inputs_of(code, system)
            if us_input.si_key("thickness_mm" if key == "gage" else key, inputs) in inputs:
                yield code, system


def _fault(key: str, value: Any, context: Context) -> str | None:
    """What is wrong with that value in a study that has the input."""
    written, problems = Written({}, {}).changed({key: value}, context)
    inputs = context.inputs
    for name in written.given.keys() & inputs.keys():
        try:
            read_values(inputs[name].kind, written.given[name])
        except ValueError as error:
            problems.append(f"grid.{key}: {us_input.explained(error, written.spelling.get(name))}")
    return problems[0] if problems else None


def _for_study(file: _File, context: Context, where: str) -> Basis:
    """What only other studies can take is left out. What none can take is a fault."""
    applies, left_out, problems = {}, [], []
    for key, value in file.grid.items():
        homes = list(_homes(key))
        if not homes:
            problems.append(f"grid.{key[:60]}: {unknown(key, context.code, context.system)}")
            continue
        here = (context.code, context.system) in homes
        if here and (fault := _fault(key, value, context)) is None:
            applies[key] = value
            continue
        # A truss is known only to the study that lists it.
        faults = [_fault(key, value, replace(context, code=c, system=s, product=None)) for c, s in homes]
        if (all(faults) and (here or key != "truss")) or (here and key in ("gage", "truss")):
            problems.append((fault if here else faults[0]) or "")
        else:
            left_out.append(key)
    written, twice = Written({}, {}).changed(applies, context)
    refuse([where + problem for problem in (*problems, *twice)], where=where.split(": ")[0])
    return Basis(file, written, tuple(left_out))
