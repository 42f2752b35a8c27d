"""Reading a basis, and laying it between the standard's defaults and a study's own [grid]."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import Field, StrictBool

from spantables.codes.editions import EDITIONS
from spantables.errors import InputError
from spantables.inputs import INPUTS, inputs_of, keys_with
from spantables.inputs.kinds import read_values
from spantables.messages import Key, Listed, Message
from spantables.products.library import user_path
from spantables.products.model import Model, Text, check_format, validated
from spantables.reading.access import check_access
from spantables.reading.text import refuse
from spantables.reading.toml_file import read_toml
from spantables.study.grid import Context, Written, merged
from spantables.study.thicknesses import input_named
from spantables.study.unknown_keys import unknown
from spantables.values import us_input
from spantables.values.names import folded, nearest

BUNDLED = ("metform-2009", "uk", "nbr15696")
_DATA = Path(__file__).parent / "data"


class _File(Model):
    name: Text
    source: Text | None = None
    inferred: StrictBool = False  # worked back from published tables, and not confirmed by their maker
    not_inferred: tuple[Text, ...] | None = None  # the keys of an inferred basis that come from a standard
    grid: dict[str, Any] = Field(default_factory=dict)


@dataclass(frozen=True)
class Basis:
    """A basis as one study takes it."""

    file: _File
    written: Written  # the values that apply to the study
    left_out: tuple[str, ...]  # the keys that do not

    def beneath(self, own: Written) -> Written:
        """The study's own values, and those of the basis that they leave standing."""
        replaced = {name for key in keys_with("sets") if key in own.given for name in INPUTS[key].sets}
        kept = {name: value for name, value in self.written.given.items() if name not in replaced}
        spelling = {name: key for name, key in self.written.spelling.items() if name not in own.given}
        return Written(merged(kept, own.given), {**spelling, **own.spelling})

    def find_warnings(self) -> Iterator[Message]:
        if self.left_out:
            yield Message(
                "part of it does not apply to this standard and slab system, and is left out: {left_out}",
                "uma parte não se aplica a esta norma e a este sistema de laje, e fica de fora: {left_out}",
                left_out=Listed(map(Key, self.left_out)),
            ).at(Key("basis"))

    def plain(self) -> dict[str, Any]:
        """As a table that a study may hold in place of the file's path."""
        grid = {name: _plain(value) for name, value in self.written.given.items()}
        keys = (input_named(key, grid) for key in self.file.not_inferred or ())
        not_inferred = tuple(key for key in keys if key in grid) or None
        return self.file.model_copy(update={"grid": grid, "not_inferred": not_inferred}).plain()


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else list(value) if isinstance(value, range) else value


def bundled_bases() -> list[dict[str, Any]]:
    """Each with the name that a study gives as its `basis`."""
    return [{"use": name, **_read(_DATA / f"{name}.toml").plain()} for name in BUNDLED]


def find_basis(named: Any, context: Context, *, folder: Path, where: str) -> Basis:
    """`named` is a study's `basis`: a bundled name, a path relative to `folder`, or the table itself."""
    if isinstance(named, Mapping):
        return _for_study(validated(_File, named, where=where, key="basis"), context, where, Key("basis"))
    if not isinstance(named, str):
        raise InputError(
            Message(
                'must be text; write basis = "{bundled}" or the path of a file',
                'deve ser texto; escreva basis = "{bundled}" ou o caminho de um arquivo',
                bundled=BUNDLED[0],
            ).at(where, Key("basis"))
        )
    path = _path(named, folder, where)
    return _for_study(_read(path), context, str(path))


def _path(named: str, folder: Path, where: str) -> Path:
    for name in BUNDLED:
        if folded(name) == folded(named) and not re.search(r"[/\\]", named):
            return _DATA / f"{name}.toml"
    if (path := user_path(named, folder)).suffix or re.search(r"[/\\]", named):
        check_access(path)
        return path
    raise InputError(
        Message(
            "{named!r} is not a bundled basis; {guess}use one of {bundled}, or the path of a .toml file",
            "{named!r} não é um conjunto de critérios incluído; {guess}use um destes: {bundled}, ou o "
            "caminho de um arquivo .toml",
            named=named[:60],
            guess=nearest(named, BUNDLED),
            bundled=Listed(BUNDLED),
        ).at(where, Key("basis"))
    )


def _read(path: Path) -> _File:
    """The name, source and `inferred` stand at the top of the file, or under [basis]."""
    document = read_toml(path)
    check_format(document, where=str(path))
    data = {key: value for key, value in document.items() if key != "format"}
    if isinstance(data.get("basis"), Mapping):
        data = data.pop("basis") | data
    if stray := [key for key in data if key not in _File.model_fields and any(_homes(key))]:
        raise InputError(
            *(
                Message("belongs under [grid]; move it there", "pertence a [grid]; mova-o para lá").at(
                    path, Key(key)
                )
                for key in stray
            )
        )
    if not data.get("grid"):
        raise InputError(
            Message(
                "is missing; a basis holds its values under [grid]",
                "não foi informado; um arquivo de critérios traz os seus valores em [grid]",
            ).at(path, Key("grid"))
        )
    return validated(_File, data, where=str(path), key="basis")


def _homes(key: str) -> Iterator[tuple[str, str]]:
    """Each standard and system that has this input."""
    for code, edition in EDITIONS.items():
        for system in edition.systems:
            inputs = inputs_of(code, system)
            if input_named(key, inputs) in inputs:
                yield code, system


def _fault(key: str, value: Any, context: Context) -> Message | None:
    """What is wrong with that value in a study that has the input."""
    written, problems = Written({}, {}).changed({key: value}, context)
    inputs = context.inputs
    for name in written.given.keys() & inputs.keys():
        try:
            read_values(inputs[name].kind, written.given[name])
        except ValueError as error:
            problems.append(us_input.explained(error, written.spelling.get(name)).at(Key(f"grid.{key}")))
    return problems[0] if problems else None


def _for_study(file: _File, context: Context, where: str, *table: Key) -> Basis:
    """What only other studies can take is left out. What none can take is a fault."""
    applies, left_out, problems = {}, [], []
    for key, value in file.grid.items():
        homes = list(_homes(key))
        if not homes:
            problems.append(unknown(key, context.code, context.system).at(Key(f"grid.{key[:60]}")))
            continue
        here = (context.code, context.system) in homes
        if here and (fault := _fault(key, value, context)) is None:
            applies[key] = value
            continue
        # A truss is known only to the study that lists it.
        faults = [_fault(key, value, replace(context, code=c, system=s, product=None)) for c, s in homes]
        if (all(faults) and (here or key != "truss")) or (here and key in ("gage", "truss")):
            problems += filter(None, [fault if here else faults[0]])
        else:
            left_out.append(key)
    written, twice = Written({}, {}).changed(applies, context)
    problems += (
        Message(
            "{name} is not in the basis's [grid]; add it there, or remove it here",
            "{name} não está no [grid] dos critérios; acrescente-o lá, ou remova-o daqui",
            name=Key(key[:60]),
        ).at(Key("not_inferred"))
        for key in file.not_inferred or ()
        if key not in file.grid
    )
    refuse([problem.at(where, *table) for problem in (*problems, *twice)], where=where)
    return Basis(file, written, tuple(left_out))
