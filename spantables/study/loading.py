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
from spantables.messages import Key, Listed, Message, message_of
from spantables.products import contradictions
from spantables.products.library import (
    BUNDLED,
    USUAL,
    bundled_trusses,
    find_product,
    product_in_study,
    user_path,
)
from spantables.products.model import LONGEST_TEXT, check_format, validated
from spantables.products.truss import Truss
from spantables.reading.text import refuse
from spantables.reading.toml_file import read_toml
from spantables.study.bases import find_basis
from spantables.study.grid import Context, Written, listed, read_grid
from spantables.study.maker_text import read_maker_text
from spantables.study.model import Study
from spantables.study.placed import TABLES, off_the_slab, read_placed
from spantables.study.presentation import Presentation, read_logo
from spantables.study.rates import Rates
from spantables.study.reliability import Reliability
from spantables.study.workshop import Workshop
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
    "shape",
    "reliability",
    *TABLES,
    *_RATE_TABLES,
)


def load_study(path_or_mapping: StudyLike, *, grid: Mapping[str, Any] | None = None) -> Study:
    """Read a study from a TOML file, or from a mapping of the same form. `grid` overrides its inputs.

    Raises InputError, with a message for each fault.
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
        self.problems: list[Message] = []

    def complain(self, problem: Message) -> None:
        self.problems.append(problem.at(self.where))

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += error.messages

    def study(self, changes: Mapping[str, Any]) -> Study:
        document, where = self.document, self.where
        check_format(document, where=where)
        system, code = self.system_and_code()
        inputs = inputs_of(code, system)
        for key in map(str, document):
            if si_key(key, inputs) in inputs and (key not in _KEYS or isinstance(document[key], str)):
                self.complain(
                    Message("belongs under [grid]; move it there", "pertence a [grid]; mova-o para lá").at(
                        Key(key)
                    )
                )
            elif key not in _KEYS:
                self.complain(
                    Message(
                        "unknown key; {guess}use one of {keys}",
                        "chave desconhecida; {guess}use uma destas: {keys}",
                        guess=nearest(key, _KEYS),
                        keys=Listed(_KEYS),
                    ).at(Key(key[:60]))
                )
        product, trusses = self.product(system), self.trusses(system)

        table = document.get("grid", {})
        if not isinstance(table, Mapping):
            self.complain(
                Message(
                    "must be a table; write [grid] above its keys",
                    "deve ser uma tabela; escreva [grid] acima das suas chaves",
                ).at(Key("grid"))
            )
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

        items, faults = read_placed(document, where=where)
        self.problems += faults
        if not self.problems:
            self.problems += off_the_slab(document, items, grid, where=where)

        catalogue, logo, text, rates = None, None, None, {}
        with self.collecting():
            catalogue = validated(Presentation, document.get("catalogue", {}), where=where, key="catalogue")
            if catalogue.logo is not None:
                logo = read_logo(user_path(catalogue.logo, self.folder), where=(where, Key("catalogue.logo")))
        with self.collecting():
            if catalogue and catalogue.text is not None:
                path = user_path(catalogue.text, self.folder)
                text = read_maker_text(path, where=(where, Key("catalogue.text")))
        for name in _RATE_TABLES:
            with self.collecting():
                if name in document:
                    rates[name] = validated(Rates, document[name], where=where, key=name)
        reliability = None
        with self.collecting():
            if "reliability" in document:
                reliability = validated(Reliability, document["reliability"], where=where, key="reliability")
        workshop, against = self.workshop(system, product)
        title = document.get("title", product.name if product else "")
        if not isinstance(title, str) or len(title) > LONGEST_TEXT:
            self.complain(
                Message(
                    "must be text in quotes, of up to {limit} characters",
                    "deve ser texto entre aspas, de até {limit} caracteres",
                    limit=LONGEST_TEXT,
                ).at(Key("title"))
            )

        refuse(self.problems, where=where)
        assert catalogue is not None
        study = Study(
            title,
            code,
            system,
            product,
            grid,
            written,
            trusses,
            catalogue,
            rates,
            logo,
            where,
            basis,
            text,
            workshop,
            against,
            reliability,
            items["load"],
            items["opening"],
        )
        for message in (
            *(message.at(where) for message in self.find_warnings(study)),
            *study.find_warnings(),
        ):
            warnings.warn(message, SpantablesWarning, stacklevel=3)
        return study

    def find_warnings(self, study: Study) -> Iterator[Message]:
        """About the tables besides [grid]."""
        kind = PRODUCT_OF_SYSTEM[study.system]
        yield from (message.under(kind) for message in getattr(study.product, "find_warnings", list)())
        yield from (message.under(kind) for message in contradictions.of_a_product(study.product))
        yield from study.basis.find_warnings() if study.basis else ()
        for name, truss in study.trusses.items():
            if name not in listed(study.grid["truss"]) and truss is not bundled_trusses().get(name):
                yield (
                    Message(
                        "{name} has no effect in this study; name it under truss in [grid]",
                        "{name} não tem efeito neste estudo; cite-a em truss, em [grid]",
                        name=name[:60],
                    )
                    .on_page(
                        "{name} has no effect in this study; tick it under {key:grid.truss}",
                        "{name} não tem efeito neste estudo; marque-a em {key:grid.truss}",
                    )
                    .at(Key("truss"))
                )
        usual = Presentation.model_validate(study.catalogue.model_dump(include={"units", "load_unit"}))
        if not study.is_ribbed and study.catalogue.bar_loads_kn_m2 != usual.bar_loads_kn_m2:
            yield Message(
                "has no effect in this study; only ribbed slabs have such tables",
                "não tem efeito neste estudo; só as lajes nervuradas têm essas tabelas",
            ).at(Key("catalogue.bar_loads_kn_m2"))

    def name(self, key: str, known: list[str]) -> str | None:
        try:
            return choose(self.document[key], known) if key in self.document else None
        except ValueError as error:
            self.complain(message_of(error).at(Key(key)))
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
            self.complain(
                Message(
                    "is missing; name the standard, one of {codes}",
                    "não foi informado; indique a norma, uma destas: {codes}",
                    codes=Listed(codes),
                ).at(Key("code"))
            )
        elif code and code not in codes:
            self.complain(
                Message(
                    "{code} is not for the {system} system; use one of {codes}",
                    "{code} não serve para o sistema {system}; use uma destas: {codes}",
                    code=code,
                    system=system,
                    codes=Listed(codes),
                ).at(Key("code"))
            )
        return system, code if code and code in codes else codes[0]

    def product(self, system: str) -> Any:
        kind = PRODUCT_OF_SYSTEM[system]
        for other in PRODUCT_OF_SYSTEM.values():
            if other != kind and other in self.document:
                self.complain(
                    Message(
                        "does not belong to the {system} system; use [{kind}]",
                        "não pertence ao sistema {system}; use [{kind}]",
                        system=system,
                        kind=kind,
                    ).at(Key(other))
                )
        table = self.document.get(kind, {"use": USUAL[kind]} if kind in USUAL else None)
        if not isinstance(table, Mapping):
            self.complain(
                Message(
                    'the table is missing; add [{kind}] and, under it, use = "{name}"',
                    'falta a tabela; acrescente [{kind}] e, abaixo, use = "{name}"',
                    kind=kind,
                    name=BUNDLED[kind][0],
                ).at(Key(kind))
            )
            return None
        with self.collecting():
            return product_in_study(kind, table, folder=self.folder, where=self.where)
        return None

    def workshop(self, system: str, product: Any) -> tuple[Workshop, Any]:
        """The [shape] table and the product to compare with, which a stored study holds written out."""
        table, kind, place = self.document.get("shape", {}), PRODUCT_OF_SYSTEM[system], Key("shape.against")
        if table and product and not getattr(product, "family", None):
            self.complain(
                Message(
                    "needs a family of profiles; see `spantables init shape-deck` or `shape-form`",
                    "exige uma família de perfis; veja `spantables init shape-deck` ou `shape-form`",
                ).at(Key("shape"))
            )
        with self.collecting():
            against = table.get("against") if isinstance(table, Mapping) else None
            if isinstance(against, Mapping):
                table = {key: value for key, value in table.items() if key != "against"}
            workshop = validated(Workshop, table, where=self.where, key="shape")
            if isinstance(against, Mapping):
                against = product_in_study(kind, against, folder=self.folder, where=(self.where, place))
            elif against is not None:
                against = find_product(kind, against, folder=self.folder, where=(self.where, place))
            return workshop, against
        return Workshop(), None

    def trusses(self, system: str) -> dict[str, Truss]:
        """The bundled trusses and the study's own, which replace any of the same name."""
        tables = self.document.get("truss", [])
        tables = [tables] if isinstance(tables, Mapping) else tables
        if system not in RIBBED:
            if tables:
                self.complain(
                    Message(
                        "does not belong to the deck system; remove it",
                        "não pertence ao sistema deck; remova-o",
                    ).at(Key("truss"))
                )
            return {}
        if not isinstance(tables, list | tuple):
            self.complain(
                Message(
                    "must be tables; write [[truss]] above each truss of your own",
                    "devem ser tabelas; escreva [[truss]] acima de cada treliça própria",
                ).at(Key("truss"))
            )
            tables = []
        own: dict[str, Truss] = {}
        named: dict[str, str] = {}
        for number, table in enumerate(tables, 1):
            if isinstance(table, Mapping) and isinstance(name := table.get("name"), str):
                named[folded(name)] = name
            with self.collecting():
                truss = validated(Truss, table, where=self.where, key=f"truss[{number}]")
                if own.setdefault(folded(truss.name), truss) is not truss:
                    self.complain(
                        Message(
                            "another truss has this name; rename one",
                            "outra treliça tem este nome; renomeie uma delas",
                        ).at(Key(f"truss[{number}].name"))
                    )
        trusses = {folded(name): truss for name, truss in bundled_trusses().items()} | own
        # A faulty truss stops the study. That [grid] names it is no second fault.
        faulty: dict[str, Any] = {name: None for key, name in named.items() if key not in trusses}
        return {truss.name: truss for truss in trusses.values()} | (faulty if self.problems else {})
