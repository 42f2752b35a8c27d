"""A study as it is being typed. It may be faulty anywhere, and the form must still show all of it."""

import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from spantables.codes.editions import EDITIONS, PRODUCT_OF_SYSTEM
from spantables.errors import InputError
from spantables.inputs.placed import KINDS
from spantables.messages import Message
from spantables.products.library import USUAL, bundled_trusses, product_in_study
from spantables.products.model import validated
from spantables.report.wording import Wording
from spantables.study.bases import find_basis
from spantables.study.grid import Context, Written, read_grid
from spantables.study.loading import read_study
from spantables.study.model import Study
from spantables.study.placed import TABLES
from spantables.study.presentation import Presentation
from spantables.values.names import choose, folded
from spantables.web.notices import STUDY

Document = dict[str, Any]
Place = tuple[str | int, ...]  # keys, and places in lists, from the top of the study


def parsed(text: str) -> Document:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        raise InputError(
            Message(
                "the page's study is damaged; open a study file or an example",
                "o estudo da página está danificado; abra um arquivo de estudo ou um exemplo",
            )
        ) from None


def found_at(document: Document, place: Place) -> Any:
    value: Any = document
    for step in place:
        if isinstance(step, int):
            value = value[step] if isinstance(value, list) and step < len(value) else None
        else:
            value = value.get(step) if isinstance(value, Mapping) else None
    return value


def table_at(document: Document, place: Place) -> dict[str, Any]:
    """The table there, to be read. It is empty if there is none, or something else."""
    return found if isinstance(found := found_at(document, place), dict) else {}


def made_at(document: Document, place: Place) -> dict[str, Any]:
    """The table there, to be changed. It takes the place of anything that is no table."""
    if not isinstance(found_at(document, place), dict):
        *outer, last = place
        holder: Any = (
            found_at(document, tuple(outer)) if isinstance(last, int) else made_at(document, tuple(outer))
        )
        holder[last] = {}
    return found_at(document, place)


def known(name: Any, names: Iterable[str]) -> str | None:
    try:
        return choose(name, names)
    except ValueError:
        return None


class Draft:
    """Whatever is faulty is stood in for by something likely. Make a new one after a change."""

    def __init__(self, document: Document, folder: Path) -> None:
        self.document, self.folder = document, folder
        for name in ("truss", *TABLES):
            if isinstance(document.get(name), dict):
                document[name] = [document[name]]

    def study(self) -> Study:
        """Raises InputError, with every fault."""
        return read_study(self.document, where=STUDY, folder=self.folder)

    @cached_property
    def system(self) -> str:
        code = known(self.document.get("code"), EDITIONS)
        likely = EDITIONS[code].systems if code else tuple(PRODUCT_OF_SYSTEM)
        by_product = next((name for name in likely if PRODUCT_OF_SYSTEM[name] in self.document), likely[0])
        return known(self.document.get("system"), PRODUCT_OF_SYSTEM) or by_product

    @cached_property
    def codes(self) -> list[str]:
        return [name for name, edition in EDITIONS.items() if self.system in edition.systems]

    @cached_property
    def code(self) -> str:
        return known(self.document.get("code"), self.codes) or self.codes[0]

    @property
    def kind(self) -> str:
        """The name of the product's table."""
        return PRODUCT_OF_SYSTEM[self.system]

    @property
    def product_table(self) -> dict[str, Any]:
        if self.kind in USUAL and self.kind not in self.document:
            return {"use": USUAL[self.kind]}
        return table_at(self.document, (self.kind,))

    @cached_property
    def product(self) -> Any:
        with suppress(InputError):
            return product_in_study(self.kind, self.product_table, folder=self.folder, where=STUDY)
        return None

    @property
    def _placed(self) -> frozenset[str]:
        loads = self.document.get("load")
        tables = [load for load in loads if isinstance(load, dict)] if isinstance(loads, list) else []
        kinds = filter(None, (known(load.get("kind"), KINDS) for load in tables))
        return frozenset([*kinds, *["opening"] * bool(self.document.get("opening"))])

    @cached_property
    def context(self) -> Context:
        own = self.document.get("truss")
        names = [row.get("name") for row in own if isinstance(row, dict)] if isinstance(own, list) else []
        every = {folded(name): name for name in (*bundled_trusses(), *names) if isinstance(name, str)}
        trusses: dict[str, Any] = dict.fromkeys(every.values())  # only their names count here
        context = Context(self.code, self.system, self.product, trusses, placed=self._placed)
        if "basis" in self.document:
            with suppress(InputError):
                basis = find_basis(self.document["basis"], context, folder=self.folder, where=STUDY)
                return replace(context, with_basis=basis.beneath)
        return context

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """What each input is when it is left out, with this basis, product and use."""
        use = {key: value for key, value in table_at(self.document, ("grid",)).items() if key == "occupancy"}
        bare, for_use = (read_grid(Written(given, {}), self.context)[0] for given in ({}, use))
        return for_use | {key: bare.get(key) for key in use}

    @cached_property
    def shown(self) -> Presentation:
        """Those values of the [catalogue] table that set the page's own look. Each holds if it is valid."""
        table, valid = table_at(self.document, ("catalogue",)), dict[str, Any]()
        for key in table.keys() & {"language", "units", "load_unit", "colour"}:
            with suppress(InputError):
                validated(Presentation, {key: table[key]}, where=STUDY, key="catalogue")
                valid[key] = table[key]
        return Presentation.model_validate(valid)

    @cached_property
    def w(self) -> Wording:
        return Wording.of(self.shown)
