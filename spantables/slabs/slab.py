"""What every slab system provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from types import MappingProxyType
from typing import Any, NamedTuple, Self

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs import bands, scope
from spantables.slabs.checks import Check, Criterion, linear, load_that_reaches
from spantables.slabs.effects import Effects, Member, Rules
from spantables.slabs.formwork import Formwork
from spantables.slabs.given import Given
from spantables.slabs.loads import Combination, Loading, Loads, Shape, loads_of
from spantables.slabs.notes import merged
from spantables.slabs.openings import TrimmingBars
from spantables.slabs.propping import Propping
from spantables.slabs.rows import Row
from spantables.slabs.spans import Spans, spans_of
from spantables.values.base_units import from_base


class Rule(NamedTuple):
    """A limit state after curing. Where two give the same load, the one registered first is named."""

    limit_state: str
    criteria: Callable[[Any], Iterable[Criterion]]
    applies: Callable[[Any], Any] = lambda _: True  # to a slab
    has_column: bool = True  # false for one that passes or fails whatever the load; it is also a note
    in_service: bool = False  # it takes the loads without their factors


class Slab(ABC):
    """Any number of slabs of one system, product and standard. Everything is computed on first use."""

    # The units and the long name of each detail.
    LABELS: Mapping[str, tuple[str, str]] = MappingProxyType(
        {"hold_down_kn_m": ("kN/m", "design force that must hold a support down; 0 where none lifts")}
    )

    INFLUENCES: Rules  # the effects of loads that may stand anywhere

    def __init__(self, given: Given) -> None:
        self.given = given
        self.row: Row | None = None  # the spans that it is joined to, where each has its own loads
        self.band: bands.Band | None = None  # of a member that placed loads reach
        self.overhangs_first = False  # its overhang lies before the support that places are measured from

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
        settled = ("formwork", "propping", "measured", "described", "loads", "ultimate")
        kept = {name: getattr(self, name) for name in settled}
        twin = copy(self)
        for name in vars(self):
            if isinstance(getattr(type(self), name, None), cached_property):
                delattr(twin, name)
        vars(twin).update(kept | replaced)
        return twin

    @property
    def members(self) -> list[tuple[Self, Array]]:
        """Each part of the floor that is a beam of its own, and where the slab has it. It is the first."""
        return self.members_under(None)

    def members_under(self, q: Array) -> list[tuple[Self, Array]]:
        """As they are built to carry q, where that matters; or with None, to carry the most."""
        return [(self, True), *(() if self.band else (*self._simple_spans, *self.in_bands(q)))]

    def in_bands(self, q: Array) -> list[tuple[Self, Array]]:
        return self._bands

    @cached_property
    def _bands(self) -> list[tuple[Self, Array]]:
        """Plain loads need none, but for points: two may act on the same mesh."""
        points = sum(load.shape is Shape.POINT for load in self.described.items)
        has_bands = len(self.loads.items) < len(self.described.items) or points > 1
        return list(bands.members_of(self)) if has_bands else []

    @cached_property
    def _simple_spans(self) -> list[tuple[Self, Array]]:
        return [(self.variant(measured=spans), where) for spans, where in self.measured.others()]

    def largest(self, values: Callable[[Self], Mapping[str, Array]], q: Array = None) -> dict[str, Array]:
        """Of each value, over the members that have it."""
        found = dict(values(self))
        for member, where in self.members_under(q)[1:]:
            for name, value in values(member).items():
                found[name] = np.where(where, np.maximum(found.get(name, 0.0), value), found.get(name, 0.0))
        return found

    @property
    def longest_member(self) -> Self:
        """Of one slab."""
        return max((member for member, _ in self.members), key=lambda member: float(member.spans.longest))

    @property
    @abstractmethod
    def assumed_support_width(self) -> Array:
        """For clear spans on supports of unknown width: the widest that lengthens a span, mm."""

    @cached_property
    def measured(self) -> Spans:
        """The spans as the study measures them."""
        return spans_of(self.given, assumed_width=lambda: self.assumed_support_width)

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
    def g_0(self) -> Array:
        """The slab's own weight, N/mm²."""

    @property
    def self_weight(self) -> Array:
        """As a result gives it, kN/m²."""
        return from_base(self.g_0, "kN/m²")

    @cached_property
    def described(self) -> Loads:
        """All its loads, on whichever band they lie."""
        return loads_of(self.given, self_weight=self.g_0, ponding=self.ponded_weight)

    def on_every_band(self, loads: Loads) -> Loads:
        """Those that may lie anywhere across the ribs, and have closed forms. The others make bands."""
        return loads.such_as(lambda load: load.is_plain)

    @cached_property
    def loads(self) -> Loads:
        """Those of this member."""
        return self.on_every_band(self.row.with_neighbours(self.described) if self.row else self.described)

    @cached_property
    def ultimate(self) -> Combination:
        return Combination("w_d", self.given["gamma_g"], self.given["gamma_q"], redistributed=True)

    @property
    @abstractmethod
    def favourable_factor(self) -> float:
        """On a permanent load where it holds the slab down."""

    def factored(self, q: Array) -> Loading:
        """All loads for strength, with q kN/m² superimposed."""
        return self.loads.under(self.ultimate, q)

    def in_service(self, q: Array, share: Array = 1.0) -> Loading:
        """The permanent loads, with that share of the variable ones."""
        return self.loads.under(Combination("w_ser", variable=share), q)

    @property
    @abstractmethod
    def member(self) -> Member:
        """The part of the slab that is analysed as one beam."""

    def member_in(self, other: Self) -> Member:
        """That beam, where it goes on over another span."""
        return other.member

    @property
    @abstractmethod
    def redistribution(self) -> Array:
        """The share by which the moments over the inner supports may be cut."""

    @cached_property
    def effects(self) -> Effects:
        """Of any loads, on the member."""
        if self.row:
            return self.row.effects(self)
        return Effects(self.spans, self.member, self.INFLUENCES, self.redistribution)

    def load_at(self, demand: Callable[[Array], Array], allowed: Array) -> Array:
        """The superimposed load at which a sum of effects is just allowed, kN/m²."""
        if not self.effects.grows_evenly:
            return load_that_reaches(demand, allowed)
        unloaded = plain(demand(0.0))
        return (plain(allowed) - unloaded) / (plain(demand(1.0)) - unloaded)

    def criterion(self, check: Callable[[Array], Check], active: Array = True) -> Criterion:
        """Of a check whose demand is a sum of effects, and whose resistance stays."""
        if self.effects.grows_evenly:
            return linear(check, active)
        return Criterion(check, load_that_reaches(lambda q: check(q).demand, check(0.0).resistance), active)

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
        """The concrete that fills the form's sag stays in the slab, N/mm²."""
        counted = self.given["ponded_weight"] == "yes"
        if not np.any(counted) or not np.any(plain(self.propping.ponded)):
            return 0.0
        weight = self.propping.ponded * self.formwork.cured_share / self.formwork.width
        return named(np.where(counted, weight, 0.0), "g_pond", "N/mm²")

    @abstractmethod
    def notes_of_member(self) -> dict[str, Array]:
        """Where each note that the system itself raises holds, for the first member."""

    def notes_of_band(self) -> dict[str, Array]:
        """As `notes_of_member`, for a member that placed loads reach."""
        return self.notes_of_member()

    def notes(self) -> dict[str, Array]:
        def of(member: Self, where: Array) -> dict[str, Array]:
            own = member.notes_of_band() if member.band else member.notes_of_member()
            return own if where is True else {name: holds & where for name, holds in own.items()}

        return merged(*(of(*each) for each in self.members), {"load_off_the_slab": bands.off_the_slab(self)})

    def trimming(self) -> list[TrimmingBars]:
        """The bars that its openings need."""
        return []

    def notes_of_props(self, props: Array) -> dict[str, Array]:
        """The notes that depend on how the slab is propped."""
        return {}

    def notes_of_loads(self, outcome: Any) -> dict[str, Array]:
        """The remarks that depend on the outcome's limit loads."""
        if not np.any(self.spans.hogs):
            return {}
        return {"support_lifts": self.lifts(outcome.load_after_curing)}

    def lifts(self, q: Array) -> Array:
        """Where some support lifts under q kN/m²."""
        if not np.any(self.spans.hogs):
            return np.False_
        return np.asarray(self.largest(lambda member: {"force": member._hold_down(q)}, q)["force"] > 0)

    def layout(self) -> dict[str, Any]:
        """One slab's spans, as the study measures them, and its loads, as plain data in m and kN."""
        spans = self.measured
        return {
            "spans_m": [from_base(length, "m") for length in spans.lengths()],
            "continuous": bool(spans.continuous),
            "overhang_m": from_base(float(spans.overhang), "m"),
            "clear": bool(spans.is_clear),
            "loads": [load.as_data() for load in self.described.items if load.is_there],
        } | self._items_in_layout()

    def _items_in_layout(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        if openings := scope.openings_as_data(self.given):
            found["openings"] = openings
            found["trimming"] = [
                {"count": int(count), "diameter_mm": float(size), "length_mm": float(length), "along": along}
                for count, size, length, along in self.trimming()
            ]
        if self.row and self.row.loads is not None:
            first = max(self.row.index - 1, 0)  # the bay, and those beside it
            found["spans_m"] = [
                float(bay.given.raw["span_m"]) for bay in self.row.slabs[first : self.row.index + 2]
            ]
            found["bay"] = self.row.index - first
        return found | ({"overhang_first": True} if self.overhangs_first else {})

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

    def _hold_down(self, q: Array) -> Array:
        """The largest design force that pulls a support up, N/mm or kN/m."""
        if not np.any(self.spans.hogs):
            return 0.0
        loads, effects = self.loads, self.effects
        cases = [self.factored(q)]
        if np.any(loads.some_act_alone):
            cases.append(loads.all_together().without_superimposed().under(self.ultimate))
        weight = loads.without_concentrated().under(Combination("w_g", self.favourable_factor))
        most: Array = 0.0
        for support in range(len(self.spans.joined) + 1):
            held = effects.of("holding_down", weight, support=support)
            for case in cases:
                most = np.maximum(most, plain(effects.of("lifting", case, support=support) - held))
        return most / plain(effects.member.of_area(1.0))

    def needs_of_member(self, q: Array) -> dict[str, Array]:
        """As `details_under`, for the first member."""
        return {"hold_down_kn_m": self._hold_down(q)} if np.any(self.spans.hogs) else {}

    def details_under(self, q: Array) -> dict[str, Array]:
        """What the slab needs to carry q, besides what the study gives it; NaN where q is."""
        found = self.largest(lambda member: member.needs_of_member(q), q)
        return {name: np.where(np.isnan(q), np.nan, value) for name, value in found.items()}

    def cell_details(self, outcome: Any) -> dict[str, Array]:
        """As `details`, for values that may depend on the span and on the outcome."""
        return self.details_under(outcome.load)

    @abstractmethod
    def materials(self) -> dict[str, Array]:
        """What one square metre takes, by the name of its rate in a [cost] table. Props are not included."""
