"""The spans of a slab and its overhang. The analysis, the casting and the sketch all read this one list."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs.given import Given


@dataclass(frozen=True)
class Spans:
    """Spans end to end, in mm. The overhang lies beyond the first support.

    The cured slab is continuous over the first `count` of them. Where `count` is one, each is a simple span.
    """

    first: Array
    ratios: tuple[Array, ...] = (1.0,)  # of each span to the first, so that like layouts are solved once
    count: Array = 1
    overhang: Array = 0.0
    support_width: Array = 0.0
    is_clear: Array = False  # the lengths are between the faces of the supports, and not their centres

    @cached_property
    def continuous(self) -> Array:
        return np.asarray(self.count > 1)

    @cached_property
    def overhangs(self) -> Array:
        return np.asarray(plain(self.overhang) > 0)

    @cached_property
    def hogs(self) -> Array:
        return self.continuous | self.overhangs

    @cached_property
    def joined(self) -> tuple[Array, ...]:
        """The ratios of the spans that act together with the first, and one in place of each other."""
        return tuple(
            np.where(self.count > place, ratio, 1.0) if np.any(ratio != 1) else 1.0
            for place, ratio in enumerate(self.ratios[: int(np.max(self.count))])
        )

    @cached_property
    def are_equal(self) -> Array:
        """The spans that act together."""
        return self._extreme(np.maximum) == self._extreme(np.minimum)

    @cached_property
    def are_listed_unequal(self) -> bool:
        return any(np.any(ratio != 1) for ratio in self.ratios)

    def _extreme(self, pick: np.ufunc) -> Array:
        return reduce(pick, self.joined)

    def _share(self, share: Array, symbol: str) -> Array:
        return named(share * self.first, symbol, "mm") if np.any(share != 1) else self.first

    @cached_property
    def longest(self) -> Array:
        """Of the spans that act together."""
        return self._share(self._extreme(np.maximum), "L_max")

    @cached_property
    def shortest(self) -> Array:
        return self._share(self._extreme(np.minimum), "L_min")

    @cached_property
    def longest_listed(self) -> Array:
        """Of all the spans, continuous or not."""
        return (
            plain(self.first) * reduce(np.maximum, self.ratios)
            if self.are_listed_unequal
            else plain(self.first)
        )

    def measured_as(self, first: Array, overhang: Array) -> "Spans":
        """The same spans between other points of their supports: each gains what the first does."""
        ratios = self.ratios
        if self.are_listed_unequal and np.any(gain := plain(first) - plain(self.first)):
            ratios = tuple(
                np.where(ratio == 1, 1.0, (ratio * plain(self.first) + gain) / plain(first))
                if np.any(ratio != 1)
                else 1.0
                for ratio in ratios
            )
        return replace(self, first=first, ratios=ratios, overhang=overhang)

    def between_centres(self) -> "Spans":
        first, overhang = named(self.first, "L", "mm"), self.overhang
        if np.any(added := np.where(self.is_clear, self.support_width, 0.0)):
            added = named(added, "b_sup", "mm")
            first, overhang = named(named(self.first, "L_0", "mm") + added, "L", "mm"), overhang + added / 2
        overhang = (
            named(np.where(self.overhangs, overhang, 0.0), "L_k", "mm") if np.any(self.overhangs) else 0.0
        )
        return replace(self.measured_as(first, overhang), is_clear=False)

    def between_faces(self) -> "Spans":
        first, overhang = self.first, self.overhang
        if np.any(taken := np.where(self.is_clear, 0.0, self.support_width)):
            taken = named(taken, "b_sup", "mm")
            first, overhang = named(first, "L", "mm") - taken, named(overhang, "L_k", "mm") - taken / 2
        spans = self.measured_as(named(first, "L_0", "mm"), named(overhang, "L_0,k", "mm"))
        return replace(spans, is_clear=True)

    def others(self) -> list[tuple["Spans", Array]]:
        """Each simple span that is not like an earlier one, and where the slab has it."""
        found, earlier = [], [self.ratios[0]]
        for ratio in self.ratios[1:]:
            unlike = ~self.continuous
            for other in earlier:
                unlike = unlike & (ratio != other)
            if np.any(unlike):
                found.append(
                    (replace(self, first=ratio * self.first, ratios=(1.0,), count=1, overhang=0.0), unlike)
                )
            earlier.append(ratio)
        return found

    def as_simple_spans(self) -> "Spans":
        return replace(self, count=1)

    def lengths(self) -> list[float]:
        """Of one slab. Simple spans are listed as far as they differ."""
        ratios = [float(ratio) for ratio in self.ratios]
        shown = ratios[: int(self.count)] if self.continuous else list(dict.fromkeys(ratios))
        return [ratio * float(self.first) for ratio in shown]


def width_is_assumed(given: Given) -> Array:
    """Where the spans are clear, and the study does not say how wide the supports are."""
    return given.chosen("span_measure", "clear") & (given.raw["support_width_mm"] == 0)


def spans_of(given: Given, *, assumed_width: Callable[[], Array]) -> Spans:
    """As the study measures them: every second span is `adjacent_span_ratio` times the first.

    `assumed_width` gives that of the supports, for clear spans in a study that leaves it out.
    """
    count, ratio = given.raw["slab_spans"], given.raw["adjacent_span_ratio"]
    ratios = tuple(ratio if place % 2 else 1.0 for place in range(max(int(np.max(count)), 2)))
    first, overhang = given["span_m"], given["cantilever_m"]
    width, is_clear = given.raw["support_width_mm"], given.chosen("span_measure", "clear")
    if np.any(unknown := width_is_assumed(given)):
        width = np.where(unknown, plain(assumed_width()), width)
    return Spans(first, ratios, count, overhang, width, is_clear)
