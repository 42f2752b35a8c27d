"""A span's place among those that it is joined to: the bays of a run, or the spans of a table's slab."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.beams.chain import Chain
from spantables.mechanics.trace import plain
from spantables.slabs.diagrams import Diagrams
from spantables.slabs.loads import Loads
from spantables.slabs.placing import Ground, Stretch
from spantables.values.base_units import to_base

REACH = 8  # bays to each side. A moment falls by half or more in each span, and by 3.7 in equal ones


@dataclass(frozen=True)
class Row:
    """`slabs` has one slab for each span, from the left, and this one is at `index`."""

    slabs: Sequence[Any]
    index: int
    # Each bay's superimposed load, kN/m². Without them, the spans are one slab and share all their loads.
    loads: Sequence[Array] | None = None
    shared: int = 0  # how many of each bay's listed loads are the study's
    own_inputs: Sequence[Collection[str]] = ()  # of each bay: those that it does not take from the study
    origin: int = 0  # the span from whose left support the places in one slab are measured

    @property
    def _near(self) -> range:
        if self.loads is None:
            return range(len(self.slabs))
        return range(max(self.index - REACH, 0), min(self.index + REACH + 1, len(self.slabs)))

    def with_neighbours(self, own: Loads) -> Loads:
        if self.loads is None:
            return own
        beside = tuple(
            replace(
                self.slabs[bay].described.sharing(self.shared, self.own_inputs[bay]),
                superimposed=to_base(np.asarray(self.loads[bay], float), "kN/m²"),
                propped=self.slabs[bay].props != 0,
            )
            for bay in self._near
            if bay != self.index
        )
        return replace(own.sharing(self.shared, self.own_inputs[self.index]), beside=beside)

    def grounds(self, slab: Any) -> list[Ground]:
        slabs = [slab if bay == self.index else self.slabs[bay] for bay in self._near]
        ends = [(slabs[0], slabs[0].overhangs_first), (slabs[-1], not slabs[-1].overhangs_first)]
        first, last = (plain(end.spans.overhang) if has_it else 0.0 for end, has_it in ends)
        chain = Chain([plain(each.spans.first) for each in slabs], (first, last))
        centres = [each.measured.between_centres() for each in slabs]
        start = -sum(plain(spans.first) for spans in centres[: self.origin])
        bays = []
        for part, (each, spans) in enumerate(zip(slabs, centres, strict=True)):
            start = start if self.loads is None else 0.0
            end, overhang = start + plain(spans.first), plain(spans.overhang)
            member = slab.member_in(each)
            stretches = [Stretch(part, start, end, member)]
            if part == 0 and np.any(first):
                stretches.insert(0, Stretch(-1, start - overhang, start, member))
            if part == chain.count - 1 and np.any(last):
                stretches.append(Stretch(chain.count, end, end + overhang, member))
            bays.append(stretches)
            start = end
        if self.loads is None:
            bays = [[stretch for stretches in bays for stretch in stretches]]
        return [Ground(chain, stretches) for stretches in bays]

    @property
    def own_ground(self) -> int:
        return 0 if self.loads is None else self.index - self._near.start

    def effects(self, slab: Any) -> Diagrams:
        return Diagrams(
            slab.spans,
            slab.member,
            slab.redistribution,
            grounds=self.grounds(slab),
            own=self.own_ground,
            index=self.index - self._near.start,
            loads=slab.loads,
            reach=slab.band.reach if slab.band else {},
            ndim=slab.given.ndim,
        )
