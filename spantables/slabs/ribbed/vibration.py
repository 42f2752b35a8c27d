"""The natural frequency of the cured rib (NBR 6118, 23.3). It is as cracked as its lasting load makes it."""

from collections.abc import Callable, Iterator

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.ribbed import deflection
from spantables.slabs.ribbed.rib import Rib
from spantables.slabs.vibration import FirstMode

_HEAVIEST_LOAD = 1e4  # kN/m²; it only closes the bracket


class RibMode:
    """`at_root` gives the inertia at the overhang's root for a moment. Without it, the span is alone."""

    def __init__(self, rib: Rib, at_root: Callable[[Array], Array] | None = None) -> None:
        label = "root_vibration" if at_root else "vibration"
        self.rib, self.at_root, self.stiffness = rib, at_root, deflection.stiffness(rib)
        self.mode = FirstMode(rib, rib.least_frequency, rib.clause("23.3"), label)

    def check(self, q: Array) -> Check:
        rib, loading, softness = self.rib, self.mode.loading(q), None
        M_a = named(rib.effects.of("simple_sagging", loading), "M_a", "Nmm")
        inertia = named(self.stiffness.inertia(M_a), "I_eq", "mm⁴")
        if self.at_root:
            M_root = named(rib.effects.of("root_hogging", loading), "M_neg", "Nmm")
            I_root = named(self.at_root(M_root), "I_neg", "mm⁴")
            softness = named(np.where(rib.spans.overhangs, np.maximum(inertia / I_root, 1.0), 1.0), "k_EI")
        return self.mode.check(q, named(rib.E_cs * inertia, "EI", "Nmm²"), softness)

    def criterion(self, active: Array) -> Criterion:
        """An uncracked rib bounds the load from above, and one that weighs nothing from below."""
        rib = self.rib
        most = np.minimum(self.mode.largest_load(rib.E_cs * self.stiffness.I_1), _HEAVIEST_LOAD)
        psi_2 = np.maximum(rib.given.raw["psi_2"], 1e-3)
        lightest = np.minimum(0.999 * rib.loads.weightless / psi_2, 0.0)
        load = find_root(lambda q: self.check(q).utilisation - 1, lightest, np.maximum(most, lightest))
        return Criterion(self.check, load, active)


def of_the_span(rib: Rib) -> Iterator[Criterion]:
    """With an overhang, the top bars take part, so the supports check it."""
    if np.any(active := (rib.least_frequency > 0) & ~rib.spans.overhangs):
        yield RibMode(rib).criterion(active)
