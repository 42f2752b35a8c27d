"""The largest effects of unit loads on continuous spans with an overhang, from a stiffness-method beam."""

from functools import cache, cached_property
from itertools import accumulate, pairwise

import numpy as np

from benchmarks.scalar.beam import Beam, Load

_STEPS, _HAIR = 60, 1e-9


class Statics:
    """`ratios` are the spans from the overhang on. The beam has its overhang last, so they are reversed."""

    def __init__(self, ratios, overhang):
        self.supports = supports = [0, *accumulate(ratios[::-1])]
        self.root, self.tip = supports[-1], supports[-1] + overhang
        self.stations = np.concatenate(
            [np.linspace(a, b, _STEPS + 1) for a, b in pairwise(supports)]
        ).tolist()
        members = [(a, b) for a, b in pairwise([*supports, self.tip]) if b > a]
        spread = [self._read(Load(b - a, a, b), self.stations) for a, b in members]
        self._at_tip = self._read(Load(1, self.tip, self.tip), self.stations)
        self.by_member = {name: np.array([case[name] for case in spread]) for name in self._at_tip}

    @cached_property
    def point(self):
        """By effect, of a force at its worst place."""
        forces = [self._read(Load(1, x, x), [x]) for x in np.add(self.stations, 2 * _HAIR)[:-1].tolist()]
        forces += [self._at_tip] * (self.tip > self.root)
        return {name: max(0, *(max(case[name]) for case in forces)) for name in self._at_tip}

    def _read(self, load, sections):
        beam, supports = Beam(self.supports, [load]), self.supports
        return {
            "sagging": [beam.moment(x) for x in sections],
            "deflection": [beam.deflection(x) for x in sections],
            "hogging": [-beam.moment(x) for x in supports[1:-1]] or [0],
            "shear": [
                v for a, b in pairwise(supports) for v in (beam.shear(a + _HAIR), -beam.shear(b - _HAIR))
            ],
            "end_reaction": [beam.reactions[0], beam.reactions[-1]],
            "inner_reaction": beam.reactions[1:-1] or [0],
            "tip_deflection": [beam.deflection(self.tip)],
            **{f"lifting_{at}": [-force] for at, force in enumerate(beam.reactions[::-1])},
        }

    def everywhere(self, effect):
        """In the spans, one that helps wherever it acts counts as none."""
        largest = self.by_member[effect].sum(axis=0).max()
        return largest if effect == "tip_deflection" else max(largest, 0)

    def patterned(self, effect):
        return self.by_member[effect].clip(0).sum(axis=0).max()

    def of_the_tip(self, effect):
        return max(0, *self._at_tip[effect])


statics = cache(Statics)
