"""A continuous beam of constant stiffness under forces at given places. Lengths and forces may be arrays.

Its parts are numbered from the left: -1 is the first overhang, then come the spans, then the last overhang.
Span i lies between the supports i and i + 1. EI is one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property

_SHORTEST = 1e-6  # mm; it only keeps an empty stretch from dividing by zero


def _power(base: Array, power: int) -> Array:
    """Products are many times quicker than numpy's power."""
    return base if power == 1 else base * _power(base, power - 1)


class Force(NamedTuple):
    """At a point, or spread evenly up to `end`. Places are from a span's left support, or from a root."""

    part: int
    size: Array
    start: Array
    end: Array = None

    def before(self, x: Array, power: int) -> Array:
        """Its size times the mean of that power of the distance to x, of what lies before x (Macaulay)."""
        near = np.maximum(x - self.start, 0.0)
        if self.end is None:
            return self.size * _power(near, power)
        intensity = self.size / ((power + 1) * np.maximum(self.end - self.start, _SHORTEST))
        return intensity * (_power(near, power + 1) - _power(np.maximum(x - self.end, 0.0), power + 1))

    def lever(self, power: int) -> Array:
        """Its size times the mean of that power of its place."""
        end = self.start if self.end is None else self.end
        return self.size * sum(self.start**i * end ** (power - i) for i in range(power + 1)) / (power + 1)

    def in_first_mode(self, L: Array) -> Array:
        """Its size times the mean square of the first mode of a simple span."""
        end = self.start if self.end is None else self.end
        wave = np.cos(np.pi * (self.start + end) / L) * np.sinc((end - self.start) / L)
        return self.size * (1 - wave) / 2


@dataclass
class SimpleSpan:
    L: Array
    forces: Sequence[Force]

    def _before(self, x: Array, power: int) -> Array:
        return sum(force.before(x, power) for force in self.forces)

    @cached_property
    def reactions(self) -> tuple[Array, Array]:
        left = self._before(self.L, 1) / self.L
        return left, sum(force.size for force in self.forces) - left

    @cached_property
    def rotations(self) -> tuple[Array, Array]:
        L, R = self.L, self.reactions[0]
        left = (R * L**2 - self._before(L, 3) / L) / 6
        return left, (R * L**2 - self._before(L, 2)) / 2 - left

    def moment(self, x: Array) -> Array:
        return self.reactions[0] * x - self._before(x, 1)

    def deflection(self, x: Array) -> Array:
        return self.rotations[0] * x + (self._before(x, 3) - self.reactions[0] * _power(x, 3)) / 6


def _carry_overs(lengths: Sequence[Array]) -> list[Array]:
    """Of each span: the share of a moment at its right end that reaches its left, with the sign turned."""
    found: list[Array] = [0.0]
    for before, length in pairwise(lengths):
        found.append(length / (2 * (before + length) - before * found[-1]))
    return found


class Chain:
    """Solved by the three-moment equation, in the form of fixed points."""

    def __init__(self, lengths: Sequence[Array], overhangs: tuple[Array, Array] = (0.0, 0.0)) -> None:
        self.lengths, self.overhangs, self.count = list(lengths), overhangs, len(lengths)
        self.to_left, self.to_right = _carry_overs(lengths), _carry_overs(lengths[::-1])[::-1]

    def is_span(self, part: int) -> bool:
        return 0 <= part < self.count

    def length(self, part: int) -> Array:
        return self.lengths[part] if self.is_span(part) else self.overhangs[part > 0]

    def fixed_points(self, span: int) -> tuple[Array, Array]:
        """Where the moment of loads on other spans is zero."""
        left, right, L = self.to_left[span], self.to_right[span], self.lengths[span]
        return L * left / (1 + left), L / (1 + right)


class Response:
    """Of a chain to forces that act together. `kept` is what redistribution leaves of the inner moments."""

    def __init__(self, chain: Chain, forces: Sequence[Force]) -> None:
        self.chain, self.forces = chain, forces
        self._free: dict[int, SimpleSpan] = {}

    def on(self, part: int) -> list[Force]:
        return [force for force in self.forces if force.part == part]

    def free(self, span: int) -> SimpleSpan:
        """The span under its own forces, as if it were not continuous."""
        if span not in self._free:
            self._free[span] = SimpleSpan(self.chain.lengths[span], self.on(span))
        return self._free[span]

    def lever(self, overhang: int, power: int) -> Array:
        return sum(force.lever(power) for force in self.on(overhang))

    def _at_ends(self, part: int) -> tuple[Array, Array]:
        chain = self.chain
        if not chain.is_span(part):
            return (self.lever(part, 1),) * 2
        left, right = chain.to_left[part], chain.to_right[part]
        first, second = self.free(part).rotations
        scale = 6 / (chain.lengths[part] * (1 - left * right))
        return scale * left * (first - right * second), scale * right * (second - left * first)

    @cached_property
    def hogging(self) -> list[Array]:
        """At each support."""
        chain = self.chain
        found: list[Array] = [0.0] * (chain.count + 1)
        for part in sorted({force.part for force in self.forces}):
            left, right = self._at_ends(part)
            for support in range(part, -1, -1):
                found[support] = found[support] + left
                left = -chain.to_left[support - 1] * left
            for support in range(part + 1, chain.count + 1):
                found[support] = found[support] + right
                right = -chain.to_right[support % chain.count] * right
        return found

    def _ends(self, span: int, kept: Array) -> list[Array]:
        return [self.hogging[at] * (kept if 0 < at < self.chain.count else 1.0) for at in (span, span + 1)]

    def sagging(self, span: int, x: Array, kept: Array = 1.0) -> Array:
        (left, right), share = self._ends(span, kept), x / self.chain.lengths[span]
        own = self.free(span).moment(x) if self.on(span) else 0.0
        return own - left * (1 - share) - right * share

    def deflection(self, span: int, x: Array) -> Array:
        (left, right), L = self._ends(span, 1.0), self.chain.lengths[span]
        own = self.free(span).deflection(x) if self.on(span) else 0.0
        return own - x * (L - x) / (6 * L) * (left * (2 * L - x) + right * (L + x))

    def transfer(self, span: int, side: int, kept: Array = 1.0) -> Array:
        """What the end moments add to the shear at the left (0) or the right (1) end."""
        ends = self._ends(span, kept)
        return (ends[side] - ends[1 - side]) / self.chain.lengths[span]

    def shear(self, span: int, side: int, kept: Array = 1.0) -> Array:
        return self.free(span).reactions[side] + self.transfer(span, side, kept)

    def reaction(self, support: int) -> Array:
        return sum(
            self.shear(part, side) if self.chain.is_span(part) else self.lever(part, 0)
            for part, side in ((support - 1, 1), (support, 0))
        )

    def overhang_bending(self, overhang: int) -> Array:
        """The tip's deflection if the root did not turn."""
        return (3 * self.chain.length(overhang) * self.lever(overhang, 2) - self.lever(overhang, 3)) / 6

    def tip_deflection(self, overhang: int) -> Array:
        span, side = (0, 0) if overhang < 0 else (overhang - 1, 1)
        ends, L = self._ends(span, 1.0), self.chain.lengths[span]
        turn = L * (ends[side] / 3 + ends[1 - side] / 6) - self.free(span).rotations[side]
        return self.overhang_bending(overhang) + self.chain.length(overhang) * turn


def highest_moments(moments: Array, x: Array, w: Array) -> tuple[Array, Array]:
    """Between each two rising places x, along the first axis, where a uniform load w bends the diagram.

    With each, the share of the way at which it lies.
    """
    bulge = np.maximum(w * (np.diff(x, axis=0) ** 2 / 2), 1e-9)
    rise = np.diff(moments, axis=0)
    at = np.clip(0.5 + rise / (2 * bulge), 0.0, 1.0)
    return moments[:-1] + at * (rise + bulge * (1 - at)), at
