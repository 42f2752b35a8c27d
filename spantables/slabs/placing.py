"""Where each load may stand on a continuous beam, as forces on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.beams.chain import Chain, Force
from spantables.mechanics.trace import plain
from spantables.slabs.effects import Member, Standing
from spantables.slabs.loads import Load

_PLACES = np.linspace(0, 1, 21)  # of a load that may stand anywhere, in each span
_ROUNDING = 1e-3  # mm

Placing = list[Force]  # one position of one load


class Spread(NamedTuple):
    """How a load spreads for one effect."""

    in_a_span: Standing = Standing.IN_A_SPAN
    on_an_overhang: Standing = Standing.AT_THE_TIP


class Stretch(NamedTuple):
    """A span or an overhang. `start` and `end` are its ends as `Load.at` measures them, between centres."""

    part: int  # of the chain
    start: Array
    end: Array
    member: Member


@dataclass
class Ground:
    """The stretches, from left to right, that share one list of loads: a bay, or a table's whole slab."""

    chain: Chain
    stretches: Sequence[Stretch]

    @cached_property
    def spans(self) -> list[Stretch]:
        return [stretch for stretch in self.stretches if self.chain.is_span(stretch.part)]

    def centre(self, at: float) -> Array:
        """A place beyond the span is on the overhang, at whichever end that is."""
        first, last = self.stretches[0], self.stretches[-1]
        return np.where(at > last.end + _ROUNDING, last.end - at, at) if first.part < 0 else at

    def holds(self, at: float) -> Array:
        centre = self.centre(at)
        return (centre >= self.stretches[0].start - _ROUNDING) & (
            centre <= self.stretches[-1].end + _ROUNDING
        )

    def _local(self, stretch: Stretch, place: Array) -> Array:
        """An effective span may be shorter than that between the centres of its supports."""
        length = self.chain.length(stretch.part)
        lost = stretch.end - stretch.start - length
        if self.chain.is_span(stretch.part):
            return np.clip(place - stretch.start - lost / 2, 0.0, length)
        return np.clip(
            (stretch.end - place if stretch.part < 0 else place - stretch.start) - lost, 0.0, length
        )

    def _standing(self, stretch: Stretch, spread: Spread) -> Standing:
        return spread.in_a_span if self.chain.is_span(stretch.part) else spread.on_an_overhang

    def _force(self, load: Load, stretch: Stretch, spread: Spread, at: Array) -> Force:
        standing = self._standing(stretch, spread)
        if standing is Standing.BESIDE_A_SUPPORT:
            nearest = plain(stretch.member.nearest_to_a_support)
            at = np.clip(at, nearest, self.chain.length(stretch.part) - nearest)
        return Force(stretch.part, plain(stretch.member.share(load, standing, at)), at)

    def _pieces(self, load: Load, stretch: Stretch, spread: Spread, start: Array, end: Array) -> Placing:
        """Each piece spreads by its own distance from the supports."""
        count, standing = stretch.member.pieces, self._standing(stretch, spread)
        step, found = (end - start) / count, []
        for piece in range(count):
            first = start + piece * step
            whole = plain(stretch.member.share(load, standing, first + step / 2))
            found.append(Force(stretch.part, whole * step / load.extent, first, first + step))
        return found

    def _at(self, load: Load, spread: Spread, centre: Array, where: Array = True) -> Placing:
        found: Placing = []
        taken: Array = np.False_
        for stretch in self.stretches:
            if load.extent:
                ends = [self._local(stretch, centre + side * load.extent / 2) for side in (-1, 1)]
                start, end = np.minimum(*ends), np.maximum(*ends)
                if np.any(end > start):
                    found += self._pieces(load, stretch, spread, start, end)
            elif np.any(here := ~taken & (centre <= stretch.end + _ROUNDING)):
                force, taken = self._force(load, stretch, spread, self._local(stretch, centre)), taken | here
                found.append(force._replace(size=force.size * here))
        return found if where is True else [force._replace(size=force.size * where) for force in found]

    def over_section(self, load: Load, stretch: Stretch, x: Array) -> Placing:
        """Where a load that may stand anywhere gives the section x of a span its largest moment."""
        if not load.extent:
            return [self._force(load, stretch, Spread(), x)]
        L = self.chain.length(stretch.part)
        covered = np.minimum(load.extent, L)
        start = x * (1 - covered / L)
        return self._pieces(load, stretch, Spread(), start, start + covered)

    def _anywhere(self, load: Load) -> Iterator[Array]:
        """The centres that are tried."""
        half, (first, last) = load.extent / 2, (self.stretches[0].start, self.stretches[-1].end)
        for stretch in self.stretches:
            inset = half if load.extent else 2 * _ROUNDING
            start, end = stretch.start + inset, stretch.end - inset
            places = _PLACES if self.chain.is_span(stretch.part) else _PLACES[::5]
            yield from (start + share * (end - start) for share in places)
            if load.extent and stretch is not self.stretches[0]:  # astride the support
                yield from (np.clip(stretch.start + side * half / 2, first, last) for side in (-1, 0, 1))

    def moves(self, load: Load) -> Array:
        """Where it stands at the worst place: as it was given, or because its own place is off the slab."""
        return np.True_ if load.at is None else ~self.holds(load.at)

    def as_given(self, load: Load, spread: Spread) -> Placing:
        if load.at is None or np.all(moves := self.moves(load)):
            return []
        return self._at(load, spread, self.centre(load.at), ~moves if np.any(moves) else True)

    def placings(self, load: Load, spread: Spread) -> list[Placing]:
        """It stands at one of these. One that holds in some slabs only has no size in the others."""
        found, moves = [self.as_given(load, spread)], self.moves(load)
        if np.any(moves):
            where = True if np.all(moves) else moves
            found += [self._at(load, spread, centre, where) for centre in self._anywhere(load)]
        return [placing for placing in found if placing]

    def all_along(self, stretch: Stretch, intensity: Array) -> Placing:
        length = self.chain.length(stretch.part)
        return [Force(stretch.part, intensity * length, 0.0, length)]

    def of_whole_line(self, load: Load, stretch: Stretch, spread: Spread) -> Placing:
        return self.all_along(stretch, plain(stretch.member.share(load, self._standing(stretch, spread))))
