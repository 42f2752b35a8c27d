"""What every slab system provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs import scope
from spantables.slabs.checks import Criterion
from spantables.slabs.formwork import Formwork
from spantables.slabs.given import Given
from spantables.slabs.propping import Propping


class Rule(NamedTuple):
    """A limit state after curing. Where two give the same load, the one registered first is named."""

    limit_state: str
    criteria: Callable[[Any], Iterable[Criterion]]
    applies: Callable[[Given], Any] = lambda _: True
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

    @cached_property
    def L(self) -> Array:
        """The span that is analysed after curing."""
        return named(1000 * self.given["span_m"] + self._beyond_the_faces, "L", "mm")

    @property
    def on_supports(self) -> Array:
        """What the span that is analysed adds to the clear one, mm."""
        return self.given["support_width_mm"]

    @cached_property
    def _beyond_the_faces(self) -> Array:
        clear = self.given["span_measure"] == "clear"
        return np.where(clear, self.on_supports, 0.0) if np.any(clear) else 0.0

    @cached_property
    def overhang(self) -> Array:
        """The cantilever that is analysed, mm; zero where there is none."""
        length = 1000 * self.given.raw.get("cantilever_m", 0.0)
        if not np.any(length):
            return 0.0
        return named(np.where(length > 0, length + self._beyond_the_faces / 2, 0.0), "L_k", "mm")

    @property
    @abstractmethod
    def concrete_depth(self) -> Array:
        """Volume of concrete over area of floor, mm."""

    @property
    @abstractmethod
    def self_weight(self) -> Array:
        """kN/m²"""

    @cached_property
    def g(self) -> Array:
        """The permanent load, kN/m²."""
        return named(self.self_weight + self.given["finishes_kn_m2"] + self.ponded_weight, "g", "kN/m²")

    def design_load(self, q: Array) -> Array:
        """The factored load with q superimposed, kN/m²."""
        return named(self.given["gamma_g"] * self.g + self.given["gamma_q"] * q, "p_d", "kN/m²")

    def superimposed(self, design_load: Array) -> Array:
        """The inverse of `design_load`."""
        return (design_load - self.given["gamma_g"] * self.g) / self.given["gamma_q"]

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
