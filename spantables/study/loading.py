"""Reading a study, with all of its faults reported at once."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from spantables.codes.editions import EDITIONS, PRODUCT_OF_SYSTEM
from spantables.errors import InputError, SpantablesWarning
from spantables.inputs import inputs_of
from spantables.inputs.declaration import RIBBED
from spantables.products.library import BUNDLED, USUAL, bundled_trusses, product_in_study, user_path
from spantables.products.model import LONGEST_TEXT, check_format, validated
from spantables.products.truss import Truss
from spantables.reading.text import refuse
from spantables.reading.toml_file import read_toml
from spantables.study.bases import find_basis
from spantables.study.grid import Context, Written, listed, read_grid
from spantables.study.model import Study
from spantables.study.presentation import Presentation, read_logo
from spantables.study.rates import Rates
from spantables.values.names import choose, folded, nearest
from spantables.values.us_input import si_key

StudyLike = Study | Mapping[str, Any] | str | os.PathLike[str]
_RATE_TABLES = ("cost", "carbon")
_KEYS = (
    "format",
    "title",
    "system",
    "code",
    "basis",
    *PRODUCT_OF_SYSTEM.values(),
    "truss",
    "grid",
    "catalogue",
    *_RATE_TABLES,
)


def load_study(path_or_mapping: StudyLike, *, grid: Mapping[str, Any] | None = None) -> Study:
    """Read a study from a TOML file, or from a mapping of the same form. `grid` overrides its inputs.

    Raises InputError, with a line for each fault.
    """
    source = path_or_mapping
    if isinstance(source, Study):
        return source.with_values(**grid) if grid else source
    if isinstance(source, Mapping):
        return _Reader(source, "study", Path()).study(grid or {})
    path = Path(source)
    return _Reader(read_toml(path), str(path), path.parent).study(grid or {})


def read_study(document: Mapping[str, Any], *, where: str, folder: Path) -> Study:
    """A study that is not in a file. Messages call it `where`, and its paths are relative to `folder`."""
    return _Reader(document, where, folder).study({})


class _Reader:
    def __init__(self, document: Mapping[str, Any], where: str, folder: Path) -> None:
        self.document, self.where, self.folder = document, where, folder
        self.problems: list[str] = []

    def complain(self, problem: str) -> None:
        self.problems.append(f"{self.where}: {problem}")

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def study(self, changes: Mapping[str, Any]) -> Study:
        document, where = self.document, self.where
        check_format(document, where=where)
        system, code = self.system_and_code()
        inputs = inputs_of(code, system)
        for key in map(str, document):
            if si_key(key, inputs) in inputs and (key not in _KEYS or isinstance(document[key], str)):
                self.complain(f"{key}: belongs under [grid]; move it there")
            elif key not in _KEYS:
                self.complain(f"{key[:60]}: unknown key; {nearest(key, _KEYS)}use one of {', '.join(_KEYS)}")
        product, trusses = self.product(system), self.trusses(system)

        table = document.get("grid", {})
        if not isinstance(table, Mapping):
            self.complain("grid: must be a table; write [grid] above its keys")
            table = {}
        context, basis = Context(code, system, product, trusses), None
        with self.collecting():
            if "basis" in document:
                basis = find_basis(document["basis"], context, folder=self.folder, where=where)
                context = replace(context, with_basis=basis.beneath)
        written, in_file = Written({}, {}).changed(table, context)
        written, in_changes = written.changed(changes, context)
        grid, problems = read_grid(written, context)
        for problem in (*in_file, *in_changes, *problems):
            self.complain(problem)

        catalogue, logo, rates = None, None, {}
        with self.collecting():
            catalogue = validated(Presentation, document.get("catalogue", {}), where=where, key="catalogue")
            if catalogue.logo is not None:
                logo = read_logo(user_path(catalogue.logo, self.folder), where=f"{where}: catalogue.logo")
        for name in _RATE_TABLES:
            with self.collecting():
                if name in document:
                    rates[name] = validated(Rates, document[name], where=where, key=name)
        title = document.get("title", product.name if product else "")
        if not isinstance(title, str) or len(title) > LONGEST_TEXT:
            self.complain(f"title: must be text in quotes, of up to {LONGEST_TEXT} characters")

        refuse(self.problems, where=where)
        assert catalogue is not None
        study = Study(
            title, code, system, product, grid, written, trusses, catalogue, rates, logo, where, basis
        )
        for message in (
            *(f"{where}: {message}" for message in self.find_warnings(study)),
            *study.find_warnings(),
        ):
            warnings.warn(message, SpantablesWarning, stacklevel=3)
        return study

    def find_warnings(self, study: Study) -> Iterator[str]:
        """About the tables besides [grid]."""
        kind = PRODUCT_OF_SYSTEM[study.system]
        yield from (f"{kind}.{message}" for message in getattr(study.product, "find_warnings", list)())
        yield from study.basis.find_warnings() if study.basis else ()
        for name, truss in study.trusses.items():
            if name not in listed(study.grid["truss"]) and truss is not bundled_trusses().get(name):
                yield f"truss: {name[:60]} has no effect in this study; name it under truss in [grid]"
        usual = Presentation.model_validate(study.catalogue.model_dump(include={"units", "load_unit"}))
        if "truss" not in study.grid and study.catalogue.bar_loads_kn_m2 != usual.bar_loads_kn_m2:
            yield "catalogue.bar_loads_kn_m2: has no effect in this study; only ribbed slabs have such tables"

    def name(self, key: str, known: list[str]) -> str | None:
        try:
            return choose(self.document[key], known) if key in self.document else None
        except ValueError as error:
            self.complain(f"{key}: {error}")
            return None

    def system_and_code(self) -> tuple[str, str]:
        """Where either is at fault, a likely one, so that the rest of the file can still be checked."""
        system, code = self.name("system", list(PRODUCT_OF_SYSTEM)), self.name("code", list(EDITIONS))
        likely = EDITIONS[code].systems if code else tuple(PRODUCT_OF_SYSTEM)
        system = system or next(
            (name for name in likely if PRODUCT_OF_SYSTEM[name] in self.document), likely[0]
        )
        codes = [name for name, edition in EDITIONS.items() if system in edition.systems]
        if "code" not in self.document:
            self.complain(f"code: is missing; name the standard, one of {', '.join(codes)}")
        elif code and code not in codes:
            self.complain(f"code: {code} is not for the {system} system; use one of {', '.join(codes)}")
        return system, code if code and code in codes else codes[0]

    def product(self, system: str) -> Any:
        kind = PRODUCT_OF_SYSTEM[system]
        for other in PRODUCT_OF_SYSTEM.values():
            if other != kind and other in self.document:
                self.complain(f"{other}: does not belong to the {system} system; use [{kind}]")
        table = self.document.get(kind, {"use": USUAL[kind]} if kind in USUAL else None)
        if not isinstance(table, Mapping):
            self.complain(
                f'{kind}: the table is missing; add [{kind}] and, under it, use = "{BUNDLED[kind][0]}"'
            )
            return None
        with self.collecting():
            return product_in_study(kind, table, folder=self.folder, where=self.where)
        return None

    def trusses(self, system: str) -> dict[str, Truss]:
        """The bundled trusses and the study's own, which replace any of the same name."""
        tables = self.document.get("truss", [])
        tables = [tables] if isinstance(tables, Mapping) else tables
        if system not in RIBBED:
            if tables:
                self.complain("truss: does not belong to the deck system; remove it")
            return {}
        if not isinstance(tables, list | tuple):
            self.complain("truss: must be tables; write [[truss]] above each truss of your own")
            tables = []
        own: dict[str, Truss] = {}
        for number, table in enumerate(tables, 1):
            with self.collecting():
                truss = validated(Truss, table, where=self.where, key=f"truss[{number}]")
                if own.setdefault(folded(truss.name), truss) is not truss:
                    self.complain(f"truss[{number}].name: another truss has this name; rename one")
        trusses = {folded(name): truss for name, truss in bundled_trusses().items()} | own
        return {truss.name: truss for truss in trusses.values()}
