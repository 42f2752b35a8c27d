"""A study, read and validated."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import inf, prod
from typing import Any

from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.errors import InputError, SpantablesWarning
from spantables.inputs import Input, inputs_of
from spantables.inputs.declaration import RIBBED
from spantables.inputs.placed import Opening, PlacedLoad
from spantables.messages import Message
from spantables.products.deck import Deck
from spantables.products.form import Form
from spantables.products.joist import Joist
from spantables.products.model import FORMAT
from spantables.products.truss import Truss
from spantables.study.bases import Basis
from spantables.study.grid import Context, Written, listed, read_grid
from spantables.study.maker_text import MakerText
from spantables.study.presentation import Presentation, usual_tables
from spantables.study.rates import Rates
from spantables.study.reliability import Reliability
from spantables.study.warnings import find_warnings
from spantables.study.workshop import Workshop


@dataclass(frozen=True)
class Study:
    """`grid` holds every input, defaults included: one value, or a tuple where it is a dimension."""

    title: str
    code: str
    system: str
    product: Deck | Form | Joist
    grid: Mapping[str, Any]
    written: Written = field(repr=False)
    trusses: Mapping[str, Truss] = field(repr=False)
    catalogue: Presentation = field(repr=False)
    rates: Mapping[str, Rates] = field(repr=False)  # "cost" and "carbon", where the study has them
    logo: bytes | None = field(repr=False)
    origin: str  # how messages name the study
    basis: Basis | None = field(default=None, repr=False)
    text: MakerText | None = field(default=None, repr=False)
    workshop: Workshop = field(default_factory=Workshop.model_construct, repr=False)  # its [shape] table
    against: Deck | Form | None = field(default=None, repr=False)  # the product that this table names
    reliability: Reliability | None = field(default=None, repr=False)
    loads: tuple[PlacedLoad, ...] = field(default=(), repr=False)
    openings: tuple[Opening, ...] = field(default=(), repr=False)
    width_m: Any = field(default=inf, repr=False)  # across the ribs. Only a bay of a floor has one

    @property
    def given(self) -> Mapping[str, Any]:
        """The inputs that the user wrote, in SI."""
        return self.written.given

    @property
    def context(self) -> Context:
        placed = frozenset([*(load.kind for load in self.loads), *["opening"] * len(self.openings)])
        beneath = self.basis.beneath if self.basis else None
        return Context(self.code, self.system, self.product, self.trusses, beneath, placed)

    @property
    def has_default_use(self) -> bool:
        """Its ψ factors may then be the standard's defaults, which are not all those of that use."""
        return "occupancy" in self.grid and self.grid["occupancy"] == self.inputs["occupancy"].default

    def find_warnings(self) -> list[Message]:
        """What in its [grid] has no effect, or is probably not meant."""
        return [message.at(self.origin) for message in find_warnings(self.grid, self.written, self.context)]

    @property
    def inputs(self) -> Mapping[str, Input]:
        return inputs_of(self.code, self.system)

    @property
    def axes(self) -> dict[str, tuple[Any, ...]]:
        """The inputs given as lists or ranges, in the order of the result's dimensions."""
        names = [name for name, value in self.grid.items() if isinstance(value, tuple)]
        # A table's rows and columns come last, so that its cells lie together.
        names.sort(key=lambda name: self.inputs[name].axis_place)
        return {name: self.grid[name] for name in names}

    @property
    def is_ribbed(self) -> bool:
        return self.system in RIBBED

    @property
    def is_family(self) -> bool:
        """Whether its profile follows from its sizes."""
        return bool(getattr(self.product, "family", None))

    @property
    def tables(self) -> tuple[str, ...]:
        """The kinds that its PDF prints."""
        swept = [name for name, values in self.axes.items() if len(values) > 1]
        return self.catalogue.tables or usual_tables(swept, is_ribbed=self.is_ribbed)

    @property
    def cells(self) -> int:
        return prod(map(len, self.axes.values()))

    @property
    def cell_weight(self) -> int:
        """How many plain cells take the memory of one: listed loads are followed along many sections."""
        return 20 if self.loads else 1

    def with_values(self, **values: Any) -> "Study":
        """A copy with these [grid] inputs changed, validated as a file's would be."""
        written, problems = self.written.changed(values, self.context)
        grid, others = read_grid(written, self.context)
        if problems or others:
            raise InputError(*(problem.at(self.origin) for problem in (*problems, *others)))
        changed = replace(self, grid=grid, written=written)
        for message in changed.find_warnings():
            if message not in self.find_warnings():
                warnings.warn(message, SpantablesWarning, stacklevel=2)
        return changed

    def resolved(self) -> dict[str, Any]:
        """The whole study as plain data that depends on no file and no default. `load_study` takes it."""
        look = self.catalogue.model_copy(update={"tables": self.tables, "logo": None, "text": None})
        document = {
            "format": FORMAT,
            "title": self.title,
            "system": self.system,
            "code": self.code,
            **({"basis": self.basis.plain()} if self.basis else {}),
            PRODUCT_OF_SYSTEM[self.system]: self.product.plain(),
            "grid": {name: list(v) if isinstance(v, tuple) else v for name, v in self.grid.items()},
            "catalogue": look.plain(),
            **{name: rates.plain() for name, rates in self.rates.items()},
            **({"reliability": self.reliability.plain()} if self.reliability else {}),
        }
        for name, items in (("load", self.loads), ("opening", self.openings)):
            if items:
                document[name] = [item.plain() for item in items]
        if self.is_family:
            against = {"against": self.against.plain()} if self.against else {}
            document["shape"] = self.workshop.plain() | against
        if self.is_ribbed:
            document["truss"] = [self.trusses[name].plain() for name in listed(self.grid["truss"])]
        return document
