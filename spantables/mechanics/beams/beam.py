"""The beams of a floor, for whole arrays of layouts. Each distinct layout is solved once."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.beams.analysis import Coefficients, carried_over, envelope

Shape = tuple[int, ...]  # for each span: 0 if it is the reference span, 1 if it is `ratio` times that
Effects = dict[str, Coefficients]
_AT_ONCE = 2048  # layouts


def alternating(spans: int) -> Shape:
    return tuple(span % 2 for span in range(spans))


def lengths_of(shape: Shape, ratio: Array) -> Array:
    return np.where(shape, np.reshape(ratio, (-1, 1)), 1.0)


@lru_cache(maxsize=128)
def _solved(shape: Shape, layouts: bytes) -> dict[str, Array]:
    ratio, overhang, redistribution = np.frombuffer(layouts).reshape(-1, 3).T
    lengths = lengths_of(shape, ratio)
    found = {name: np.array(c) for name, c in envelope(lengths, overhang, redistribution).items()}
    return found | {f"carried_{name}": np.array([c, c, c]) for name, c in carried_over(lengths).items()}


def solve(
    shape: Shape, ratio: Array, overhang: Array, redistribution: Array
) -> Callable[[str], Coefficients]:
    """The coefficients of any effect. "carried_" before one gives that of a unit moment at the first end."""
    given = np.broadcast_arrays(ratio if any(shape) else 1.0, overhang, redistribution * (len(shape) > 1))
    layouts = np.nan_to_num(np.stack(given, axis=-1).reshape(-1, 3).astype(float), posinf=0)
    where: Array = np.zeros(1, int)
    if len(layouts) > 1:
        _, first, where = np.unique(layouts.view("V24").ravel(), return_index=True, return_inverse=True)
        layouts = layouts[first]
    parts = [_solved(shape, layouts[at : at + _AT_ONCE].tobytes()) for at in range(0, len(layouts), _AT_ONCE)]
    where = where.reshape(given[0].shape)
    return lambda effect: Coefficients(*np.concatenate([part[effect] for part in parts], axis=1)[:, where])


def sag_span(effects: Callable[[str], Coefficients]) -> Array:
    """The length that a limit of span over a ratio refers to, so that each span meets its own limit."""
    sag, slope = effects("deflection"), effects("slope")
    # Under a long overhang's load no span may sag at all.
    lengths = [np.where(b > 0, a / np.maximum(b, 1e-300), np.inf) for a, b in zip(sag, slope, strict=True)]
    return np.minimum.reduce(lengths).round(12)


class Beam:
    """So many spans, of the reference length and `ratio` times that in turn. Arguments broadcast.

    The overhang, in reference lengths, lies beyond the first support. `redistribution` is the share by
    which the moments over the inner supports are cut.
    """

    def __init__(
        self, spans: Array, ratio: Array = 1.0, overhang: Array = 0.0, redistribution: Array = 0.0
    ) -> None:
        self.spans, self.ratio = spans, ratio
        self._by_count = {
            count: solve(alternating(count), ratio, overhang, redistribution)
            for count in np.unique(spans).astype(int).tolist()
        }
        self._known: Effects = {}

    def coefficients(self, effect: str) -> Coefficients:
        if effect not in self._known:
            (_, first), *others = self._by_count.items()
            found = first(effect)
            for count, effects in others:
                pairs = zip(effects(effect), found, strict=True)
                found = Coefficients(*(np.where(self.spans == count, new, old) for new, old in pairs))
            self._known[effect] = found
        return self._known[effect]

    @cached_property
    def longest(self) -> Array:
        """The longest span, in reference lengths."""
        return np.where(self.spans > 1, np.maximum(self.ratio, 1.0), 1.0) if np.any(self.ratio > 1) else 1.0

    @cached_property
    def sag_span(self) -> Array:
        """In reference lengths."""
        return sag_span(self.coefficients) if np.any(self.ratio != 1) else 1.0
