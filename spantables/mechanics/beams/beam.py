"""The beams of a floor, for whole arrays of layouts. Each distinct layout is solved once."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.beams.analysis import Coefficients, carried_over, envelope, uplift

Effects = dict[str, Coefficients]
_AT_ONCE = 2048  # layouts


def _columns(layouts: bytes, spans: int) -> tuple[Array, Array, Array]:
    table = np.frombuffer(layouts).reshape(-1, spans + 2)
    return table[:, :spans], table[:, -2], table[:, -1]


@lru_cache(maxsize=128)
def _envelopes(layouts: bytes, spans: int) -> dict[str, Array]:
    lengths, overhang, redistribution = _columns(layouts, spans)
    found = {name: np.array(c) for name, c in envelope(lengths, overhang, redistribution).items()}
    return found | {f"carried_{name}": np.array([c, c, c]) for name, c in carried_over(lengths).items()}


@lru_cache(maxsize=32)
def _uplifts(layouts: bytes, spans: int) -> dict[str, Array]:
    lengths, overhang, _ = _columns(layouts, spans)
    return {f"uplift_{support}": np.array(c) for support, c in enumerate(uplift(lengths, overhang))}


def solve(lengths: Sequence[Array], overhang: Array, redistribution: Array) -> Callable[[str], Coefficients]:
    """The coefficients of any effect, for spans and an overhang in any one unit of length.

    "carried_" before an effect gives that of a unit moment at the first end. "uplift_0" is the uplift at the
    first support, and so on.
    """
    spans = len(lengths)
    given = np.broadcast_arrays(*lengths, overhang, redistribution * (spans > 1))
    layouts = np.stack(given, axis=-1).reshape(-1, spans + 2).astype(float)
    # A slab that cannot be built has no lengths. Its own values keep it NaN.
    layouts[:, :spans] = np.where(layouts[:, :spans] > 0, layouts[:, :spans], 1.0)
    layouts = np.nan_to_num(layouts, posinf=0)
    where: Array = np.zeros(1, int)
    if len(layouts) > 1:
        rows = layouts.view(f"V{layouts[0].nbytes}").ravel()
        _, first, where = np.unique(rows, return_index=True, return_inverse=True)
        layouts = layouts[first]
    where, solved = where.reshape(given[0].shape), dict[Callable, list[dict[str, Array]]]()

    def coefficients(effect: str) -> Coefficients:
        analysis = _uplifts if effect.startswith("uplift_") else _envelopes
        if analysis not in solved:
            starts = range(0, len(layouts), _AT_ONCE)
            solved[analysis] = [analysis(layouts[at : at + _AT_ONCE].tobytes(), spans) for at in starts]
        if analysis is _uplifts and effect not in solved[analysis][0]:
            return Coefficients(0.0, 0.0, 0.0)  # a shorter beam lacks that support
        return Coefficients(*np.concatenate([part[effect] for part in solved[analysis]], axis=1)[:, where])

    return coefficients


def sag_span(effects: Callable[[str], Coefficients]) -> Array:
    """The length that a limit of span over a ratio refers to, so that each span meets its own limit."""
    sag, slope = effects("deflection"), effects("slope")
    # Under a long overhang's load no span may sag at all.
    lengths = [np.where(b > 0, a / np.maximum(b, 1e-300), np.inf) for a, b in zip(sag, slope, strict=True)]
    return np.minimum.reduce(lengths).round(12)


class Beam:
    """The first so many of those spans, in reference lengths. Arguments broadcast.

    The overhang lies beyond the first support. `redistribution` is the share by which the moments over the
    inner supports are cut.
    """

    def __init__(
        self, spans: Array, lengths: Sequence[Array], overhang: Array = 0.0, redistribution: Array = 0.0
    ) -> None:
        self.spans, self.lengths = spans, lengths
        self._by_count = {
            count: solve(lengths[:count], overhang, redistribution)
            for count in sorted(set(np.ravel(spans).astype(int).tolist()))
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
    def sag_span(self) -> Array:
        """In reference lengths."""
        return sag_span(self.coefficients) if any(np.any(length != 1) for length in self.lengths) else 1.0
