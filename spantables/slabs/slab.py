"""What every slab system provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from typing import Any, NamedTuple, Self

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs import scope
from spantables.slabs.checks import Criterion
from spantables.slabs.effects import Effects
from spantables.slabs.formwork import Formwork
from spantables.slabs.given import Given
from spantables.slabs.loads import Combination, Loading, Loads, loads_of
from spantables.slabs.propping import Propping
from spantables.slabs.spans import Spans, spans_of


class Rule(NamedTuple):
    """A limit state after curing. Where two give the same load, the one registered first is named."""

    limit_state: str
    criteria: Callable[[Any], Iterable[Criterion]]
    applies: Callable[[Any], Any] = lambda _: True  # to a slab
    has_column: bool = True  # false for one that passes or fails whatever the load; it is also a note


class Slab(ABC):
    """Any number of slabs of one system, product and standard. Everything is computed on first use."""

    LABELS: Mapping[str, tuple[str, str]]  # the units and the long name of each detail

    def __init__(self, given: Given) -> None:
        self.given = given

    @property
    @abstractmethod
    def rib_height(self) -> Array:
        """Soffit to the topping, mm."""

    @cached_property
    def h(self) -> Array:
        """Total depth."""
        given = self.given
        depth = given["depth_mm"] if "depth_mm" in given else self.rib_height + given["topping_mm"]
        return named(depth, "h", "mm")

    @cached_property
    def topping(self) -> Array:
        """As asked for, even where that cannot be built."""
        return self.given["topping_mm"] if "topping_mm" in self.given else self.h - self.rib_height

    @cached_property
    def h_c(self) -> Array:
        return named(np.where(self.topping > 0, self.topping, np.nan), "h_c", "mm")

    def variant(self, **replaced: Any) -> Self:
        """The same slab, cast in the same way, with those of its properties replaced after curing."""
        kept = {
            name: getattr(self, name) for name in ("formwork", "propping", "measured", "loads", "ultimate")
        }
        twin = copy(self)
        for name in vars(self):
            if isinstance(getattr(type(self), name, None), cached_property):
                delattr(twin, name)
        vars(twin).update(kept | replaced)
        return twin

    @cached_property
    def measured(self) -> Spans:
        """The spans as the study measures them."""
        return spans_of(self.given)

    @cached_property
    def spans(self) -> Spans:
        """The spans that are analysed after curing."""
        return self.measured.between_centres()

    @property
    @abstractmethod
    def concrete_depth(self) -> Array:
        """Volume of concrete over area of floor, mm."""

    @property
    @abstractmethod
    def self_weight(self) -> Array:
        """kN/m²"""

    @cached_property
    def loads(self) -> Loads:
        return loads_of(self.given, self_weight=self.self_weight, ponding=self.ponded_weight)

    @cached_property
    def ultimate(self) -> Combination:
        return Combination("w_d", self.given["gamma_g"], self.given["gamma_q"], redistributed=True)

    def factored(self, q: Array) -> Loading:
        """All loads for strength, with q kN/m² superimposed."""
        return self.loads.under(self.ultimate, q)

    def in_service(self, q: Array, share: Array = 1.0) -> Loading:
        """The permanent loads, with that share of the variable ones."""
        return self.loads.under(Combination("w_ser", variable=share), q)

    @property
    @abstractmethod
    def effects(self) -> Effects:
        """Of any loads, on the part of the slab that is analysed as one beam."""

    @property
    @abstractmethod
    def formwork(self) -> Formwork: ...

    @cached_property
    def propping(self) -> Propping:
        return Propping(self.formwork)

    @cached_property
    def props(self) -> Array:
        """Lines of props in each span, or propping's NOT_CHECKED or NONE_SUFFICE."""
        return self.propping.props

    @cached_property
    def casting_sag(self) -> Array:
        """What the form sags under the fresh concrete, between its props if it has any, mm."""
        return self.propping.sag

    @cached_property
    def ponded_weight(self) -> Array:
        """The concrete that fills the form's sag stays in the slab, kN/m²."""
        counted = self.given["ponded_weight"] == "yes"
        if not np.any(counted) or not np.any(plain(self.propping.ponded)):
            return 0.0
        weight = self.propping.ponded * self.formwork.cured_share / (self.formwork.width / 1000)
        return named(np.where(counted, weight, 0.0), "g_pond", "kN/m²")

    @abstractmethod
    def notes(self) -> dict[str, Array]:
        """Where each note that the system itself raises holds."""

    def notes_of_props(self, props: Array) -> dict[str, Array]:
        """The notes that depend on how the slab is propped."""
        return {}

    def notes_of_loads(self, outcome: Any) -> dict[str, Array]:
        """The remarks that depend on the outcome's limit loads."""
        return {}

    @abstractmethod
    def statements(self) -> list[scope.Statement]:
        """How the slab is modelled."""

    @abstractmethod
    def not_checked(self) -> scope.NotChecked: ...

    @abstractmethod
    def drawing(self) -> dict[str, Any]:
        """One slab's sizes, in mm, as plain data."""

    @abstractmethod
    def properties(self) -> dict[str, Any]:
        """Of one slab's sheet, form or joist, as plain data."""

    @abstractmethod
    def details(self) -> dict[str, Array]:
        """Values for the side of a table's row, in the units of their names. None depends on the span."""

    def details_under(self, q: Array) -> dict[str, Array]:
        """What the slab needs to carry q, besides what the study gives it; NaN where q is."""
        return {}

    def cell_details(self, outcome: Any) -> dict[str, Array]:
        """As `details`, for values that may depend on the span and on the outcome."""
        return {}

    @abstractmethod
    def materials(self) -> dict[str, Array]:
        """What one square metre takes, by the name of its rate in a [cost] table. Props are not included."""
