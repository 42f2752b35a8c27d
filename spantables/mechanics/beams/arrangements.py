"""The ways in which a form is supported while the slab is cast, each the envelope of a few beams."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.beams import patches
from spantables.mechanics.beams.analysis import Coefficients
from spantables.mechanics.beams.beam import sag_span, solve

# "multiple" is four and more spans. The last three are those that props make.
ARRANGEMENTS = ("single", "double", "triple", "cantilever", "multiple", "double", "triple", "multiple")
SINGLE, DOUBLE, TRIPLE, CANTILEVER, MULTIPLE, ONE_PROP, TWO_PROPS, MANY_PROPS = range(8)
BACK_SPAN = 3.0  # a tabulated cantilever's back span, in cantilever lengths

Shape = tuple[int, ...]  # for each span: 0 if it is the reference span, 1 if it is `ratio` times that


def _alternating(spans: int) -> Shape:
    return tuple(span % 2 for span in range(spans))


def _lengths(shape: Shape, ratio: Array) -> list[Array]:
    return [ratio if other else 1.0 for other in shape]


_MANY = (4, 5, 6)  # more spans change nothing
_SHAPES: dict[int, list[Shape]] = {
    SINGLE: [(0,)],
    DOUBLE: [_alternating(2)],
    TRIPLE: [_alternating(3)],
    MULTIPLE: [_alternating(count) for count in _MANY],
    ONE_PROP: [(0, 0)],
    TWO_PROPS: [(0, 0, 0)],
    MANY_PROPS: [(0,) * count for count in _MANY],
}
# One sheet over unequal spans that are all propped. The longer spaces are the reference.
_UNEVEN_PROPS: list[Shape] = [(0, 0, 1, 1), (0, 0, 0, 1, 1, 1), (0, 0, 1, 1, 0, 0), (1, 1, 0, 0, 1, 1)]
_AT_THE_ROOT = {
    "hogging": "root_hogging",
    "shear": "root_shear",
    "inner_reaction": "root_reaction",
    "deflection": "tip_deflection",
}
_BUILT_IN = {"hogging": (1 / 2, 1), "shear": (1, 1), "inner_reaction": (1, 1), "deflection": (1 / 8, 1 / 3)}
# The power of the span in the effect of a uniform load.
POWERS = {"sagging": 2, "hogging": 2, "shear": 1, "end_reaction": 1, "inner_reaction": 1, "deflection": 4}


def _largest(found: list[Coefficients]) -> Coefficients:
    return Coefficients(*(reduce(np.maximum, column) for column in zip(*found, strict=True)))


@dataclass(frozen=True, eq=False)
class Layouts:
    """The coefficients of every arrangement. The fields broadcast with each other and with arrangements."""

    ratio: Array = 1.0  # of every second span to the reference one
    redistribution: Array = 0.0  # over beams
    prop_redistribution: Array = 0.0
    built_in: Array = False  # a cantilever has no back span
    back_span: Array = BACK_SPAN
    overhang: Array = 0.0  # beyond the end of the spans, in reference lengths
    nominal_ratio: Array = None  # near `ratio`, with fewer values: tables of patches are made for it
    _memory: dict[Any, Any] = field(default_factory=dict, init=False)

    def _remembered(self, key: Any, compute: Callable[[], Any]) -> Any:
        if key not in self._memory:
            self._memory[key] = compute()
        return self._memory[key]

    @property
    def props_differ(self) -> bool:
        """Whether spans between props are anything but the spans between beams."""
        return bool(np.any(self.ratio != 1) or np.any(self.redistribution != self.prop_redistribution))

    def is_regular(self, arrangement: Array) -> Array:
        """Where the spans are equal and elastic, and nothing overhangs."""
        equal = (self.ratio == 1) | np.isin(arrangement, (SINGLE, ONE_PROP, TWO_PROPS))
        share = np.where(arrangement >= ONE_PROP, self.prop_redistribution, self.redistribution)
        elastic = (share == 0) | (arrangement == SINGLE)
        return equal & elastic & (self.overhang == 0) & (arrangement != CANTILEVER)

    def _spans(self, arrangement: int, ratio: Array) -> list[list[Array]]:
        """Of each beam that the arrangement stands for."""
        shapes = _SHAPES[arrangement]
        if np.all(ratio == 1):
            ratio = 1.0
        elif arrangement == MANY_PROPS:
            shapes, ratio = shapes + _UNEVEN_PROPS, np.minimum(ratio, 1 / ratio)
        return [_lengths(shape, ratio) for shape in shapes]

    def _share(self, arrangement: int) -> Array:
        return self.prop_redistribution if arrangement >= ONE_PROP else self.redistribution

    def _beams(self, arrangement: int) -> list[Callable[[str], Coefficients]]:
        share = self._share(arrangement)
        return self._remembered(
            arrangement, lambda: [solve(each, 0.0, share) for each in self._spans(arrangement, self.ratio)]
        )

    def _of_spans(self, effect: str, arrangement: int) -> Coefficients:
        """An overhang counts where it does harm, and never where it helps."""
        beams, a = self._beams(arrangement), self.overhang
        c = _largest([beam(effect) for beam in beams])
        if not np.any(a):
            return c
        carry_over = _largest([beam(f"carried_{effect}") for beam in beams]).point
        uniform = carry_over * a**2 / 2
        return Coefficients(
            c.everywhere + uniform, c.patterned + uniform, np.maximum(c.point, carry_over * a)
        )

    def _of_cantilever(self, effect: str) -> Coefficients:
        """The back span is loaded only where that is worse, even by the form's own weight."""
        if effect not in _AT_THE_ROOT:
            return Coefficients(0.0, 0.0, 0.0)
        back, power = self.back_span, POWERS[effect]
        c = self._remembered(CANTILEVER, lambda: solve([1.0], 1 / back, 0.0))(_AT_THE_ROOT[effect])
        fixed_uniform, fixed_point = _BUILT_IN[effect]
        uniform = np.where(self.built_in, fixed_uniform, c.patterned * back**power)
        return Coefficients(
            uniform, uniform, np.where(self.built_in, fixed_point, c.point * back ** (power - 1))
        )

    def _chosen(self, key: Any, of: Callable[[int], Any], arrangement: Array) -> list[Array]:
        """The values that `of` gives for each element's arrangement."""
        if self._is_plain:
            table = self._remembered(
                key, lambda: np.array([of(i) for i in range(len(ARRANGEMENTS))], float).T
            )
            return [column[arrangement] for column in table]
        found: list[Array] = []
        for index in range(len(ARRANGEMENTS)):
            if np.any(here := arrangement == index):
                values = self._remembered((key, index), lambda index=index: of(index))  # type: ignore[misc]
                found = [np.where(here, new, old) for new, old in zip(values, found or values, strict=True)]
        return found

    @property
    def _is_plain(self) -> bool:
        values = (self.ratio, self.redistribution, self.prop_redistribution, self.built_in)
        return not any(np.ndim(value) for value in (*values, self.back_span, self.overhang))

    def coefficients(self, effect: str, arrangement: Array) -> Coefficients:
        def of(index: int) -> Coefficients:
            return self._of_cantilever(effect) if index == CANTILEVER else self._of_spans(effect, index)

        return Coefficients(*self._chosen(effect, of, arrangement))

    def sag_span(self, arrangement: Array) -> Array:
        """The length that limits on sag refer to, in reference lengths. A cantilever counts twice."""

        def of(index: int) -> tuple[Array]:
            return (2.0 if index == CANTILEVER else reduce(np.minimum, map(sag_span, self._beams(index))),)

        return self._chosen("sag_span", of, arrangement)[0]

    def patch_share(self, effect: str, arrangement: Array, length: Array) -> Array:
        """The part of `Coefficients.patterned` that a load `length` reference lengths long can give."""
        if np.any(self.overhang):  # a table for each cell would cost more than it gains
            return 1.0
        ratio = self.ratio if self.nominal_ratio is None else self.nominal_ratio
        if self.nominal_ratio is not None:  # the patch keeps its share of the longest span
            length = length * np.maximum(ratio, 1.0) / np.maximum(self.ratio, 1.0)

        def shares(index: int, ratio: float, built_in: bool) -> Array:
            if index != CANTILEVER:
                spans = (tuple(map(float, each)) for each in self._spans(index, ratio))
                worst = reduce(np.maximum, (patches.on_spans(each, effect) for each in spans))
            else:
                worst = patches.on_overhang(0.0 if built_in else BACK_SPAN, effect)
            return worst / (worst[-1] or 1.0)

        def tables() -> tuple[Array, Array]:
            # The share hardly moves with the ratio of the spans, so the nearest hundredth serves.
            kinds, count = 2 * np.round(100 * ratio) + self.built_in, len(ARRANGEMENTS)
            distinct, where = np.unique(kinds, return_inverse=True)
            rows = [shares(i, kind // 2 / 100, kind % 2) for kind in distinct.tolist() for i in range(count)]
            return np.array(rows), count * where.reshape(np.shape(kinds))

        rows, first = self._remembered(("patch", effect), tables)
        return patches.read(rows, first + arrangement, length)


@lru_cache(maxsize=64)
def _shared(*values: float) -> Layouts:
    return Layouts(*values)


def layouts(*, ratio: Array, redistribution: Array, prop_redistribution: Array, built_in: Array) -> Layouts:
    """Fields that are the same for every slab are taken as one value, so that studies share their tables."""
    values = [
        np.ravel(value)[0].item() if np.all(value == np.ravel(value)[0]) else value
        for value in (ratio, redistribution, prop_redistribution, built_in)
    ]
    return Layouts(*values) if any(map(np.ndim, values)) else _shared(*values)
