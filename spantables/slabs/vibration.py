"""The first natural frequency of a slab on rigid supports, under the quasi-permanent load."""

from dataclasses import dataclass

import numpy as np

from spantables.codes.clause import Clause
from spantables.mechanics.arrays import FREE_FALL, Array
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.loads import Loading
from spantables.slabs.slab import Slab


@dataclass
class FirstMode:
    """That of the longest span, taken as simple: no continuous slab's is lower, unless it overhangs.

    `softness` is the span's EI over that at the overhang's root. Without it, the overhang is left out.
    """

    slab: Slab
    least: Array  # Hz; zero is no limit
    clause: Clause
    label: str = "vibration"

    def loading(self, q: Array) -> Loading:
        return self.slab.in_service(q, self.slab.given["psi_2"])

    def _weight(self, q: Array, softness: Array) -> Array:
        options = {} if softness is None else {"softness": softness}
        return named(self.slab.effects.of("vibrating_load", self.loading(q), **options), "w_vib", "N/mm")

    def _frequency(self, EI: Array, weight: Array) -> Array:
        return np.pi / 2 * np.sqrt(EI * FREE_FALL / (weight * self.slab.spans.longest**4))

    def check(self, q: Array, EI: Array, softness: Array = None) -> Check:
        f = named(self._frequency(EI, self._weight(q, softness)), "f_1", "Hz")
        return Check("vibration", self.label, named(self.least, "f_min", "Hz"), f, "Hz", self.clause)

    def largest_load(self, EI: Array, softness: Array = None) -> Array:
        """For a stiffness that the load does not change."""
        heaviest, unloaded = (
            plain(self._frequency(EI, 1.0) / self.least) ** 2,
            plain(self._weight(0.0, softness)),
        )
        return (heaviest - unloaded) / (plain(self._weight(1.0, softness)) - unloaded)

    def criterion(self, EI: Array, softness: Array, active: Array) -> Criterion:
        load = self.largest_load(EI, softness)
        return Criterion(lambda q: self.check(q, EI, softness), load, (self.least > 0) & active)
