"""What the loads do to one member: a strip of a deck slab, or a rib. Each effect is a sum over all loads."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.beams import Beam, Coefficients
from spantables.mechanics.trace import named, plain
from spantables.slabs.loads import Load, Loading, Shape
from spantables.slabs.spans import Spans


class Standing(Enum):
    """Where a concentrated load stands, and for what. It decides how far the load spreads."""

    IN_A_SPAN = auto()
    BESIDE_A_SUPPORT = auto()  # for shear
    AT_THE_TIP = auto()  # for the moment at the root, and for what that does to the spans
    AT_THE_TIP_FOR_ITS_SAG = auto()
    BESIDE_THE_ROOT = auto()  # for shear in the overhang


class Member(ABC):
    """The part of a floor that is analysed as one beam."""

    pieces = 1  # into which a long load is cut, so that each spreads by its own place

    @property
    def nearest_to_a_support(self) -> Array:
        """Where a force is worst for shear, mm."""
        return 0.0

    @abstractmethod
    def reach(self, load: Load, *, shear: bool = False) -> Array:
        """The greatest width across the ribs that takes part of a load, mm."""

    @abstractmethod
    def of_area(self, load: Array) -> Array:
        """A load on an area as one along the member, N/mm."""

    @abstractmethod
    def share(self, load: Load, standing: Standing, at: Array = None) -> Array:
        """The member's part of a characteristic load: in N, or in N/mm if it runs along the member.

        In a span, it stands `at` mm from a support, or else in the middle. On an overhang, it stands
        `at` mm from the root, or else at the tip.
        """


class Uniform(NamedTuple):
    """The factored loads that cover an area, on the member, N/mm."""

    whole: Array
    movable: Array  # the part of it that lies on the worst spans only


class Case(NamedTuple):
    """What a rule may look at."""

    effects: "Effects"
    effect: str
    redistributed: bool
    options: Mapping[str, Any]  # what the effect was asked with, such as a section

    @property
    def spans(self) -> Spans:
        return self.effects.spans

    def coefficients(self, effect: str = "") -> Coefficients:
        beam = self.effects.redistributed if self.redistributed else self.effects.elastic
        return beam.coefficients(effect or self.effect)

    def elastic(self, effect: str = "") -> Coefficients:
        return self.effects.elastic.coefficients(effect or self.effect)


Share = Callable[..., Array]  # `Member.share` of one load, with its factor
# By effect, then by the load's shape. A rule takes the case, and a `Uniform` for an area or else a `Share`.
Rules = Mapping[str, Mapping[Shape, Callable[[Case, Any], Array]]]


class NoRuleError(NotImplementedError):
    """A load whose effect nobody has stated. Counting it as zero would be unsafe."""


class Effects:
    """`redistribution` is the share by which the moments over the inner supports may be cut."""

    grows_evenly = True  # each effect, with the superimposed load

    def __init__(self, spans: Spans, member: Member, rules: Rules, redistribution: Array = 0.0) -> None:
        self.spans, self.member, self.rules, self.redistribution = spans, member, rules, redistribution

    def _beam(self, redistribution: Array) -> Beam:
        spans = self.spans
        overhang = plain(spans.overhang) / plain(spans.first) if np.any(spans.overhangs) else 0.0
        return Beam(spans.count, spans.joined, overhang, redistribution)

    @cached_property
    def elastic(self) -> Beam:
        return self._beam(0.0)

    @cached_property
    def redistributed(self) -> Beam:
        return self._beam(plain(self.redistribution)) if np.any(self.redistribution > 0) else self.elastic

    @cached_property
    def sag_span(self) -> Array:
        """The length that a limit of span over a ratio refers to, so that each span meets its own, mm."""
        return self.elastic.sag_span * self.spans.first

    def _rule(self, effect: str, shape: Shape) -> Callable[[Case, Any], Array]:
        if shape not in self.rules.get(effect, ()):
            raise NoRuleError(effect, shape.value)
        return self.rules[effect][shape]

    def _uniform(self, loading: Loading) -> Uniform:
        whole = named(self.member.of_area(loading.uniform), loading.combination.symbol, "N/mm")
        return Uniform(whole, self.member.of_area(loading.movable))

    def of(self, effect: str, loading: Loading, **options: Any) -> Array:
        """In N and mm; a deflection is times EI. Each load that may move stands where it is worst."""
        case = Case(self, effect, loading.combination.redistributed, options)
        found = self._rule(effect, Shape.AREA)(case, self._uniform(loading))
        return found + self.of_concentrated(effect, loading, **options)

    def of_concentrated(self, effect: str, loading: Loading, **options: Any) -> Array:
        """The part of an effect that is not due to the loads that cover an area."""
        case = Case(self, effect, loading.combination.redistributed, options)
        found: Array = 0.0
        for load in loading.loads.concentrated:
            found = found + self._rule(effect, load.shape)(case, self._share(load, loading))
        return found

    def _share(self, load: Load, loading: Loading) -> Share:
        factor = loading.combination.factor(load)
        return lambda standing, at=None: factor * self.member.share(load, standing, at)
