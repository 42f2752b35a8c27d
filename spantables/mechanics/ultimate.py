"""Bending resistance of a reinforced T section by strain compatibility."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named


class Layer(NamedTuple):
    """Elastic-plastic steel at one depth."""

    name: str
    area: Array
    depth: Array
    strength: Array


@dataclass(frozen=True)
class TSection:
    """The section fails when its top reaches `concrete_strain` or the depth `d` reaches `steel_strain`."""

    flange_width: Array
    flange_depth: Array
    web_width: Array
    block_stress: Array
    block_ratio: Array  # depth of the stress block over that of the neutral axis
    concrete_strain: Array
    steel_strain: float
    steel_modulus: float
    d: Array
    layers: Sequence[Layer]

    def _steel_forces(self, x: Array) -> list[Array]:
        """Tension is positive."""
        curvature = np.minimum(self.concrete_strain / x, self.steel_strain / (self.d - x))
        slope = self.steel_modulus * named(curvature, "κ", "1/mm")
        forces = []
        for layer in self.layers:
            stress = np.maximum(np.minimum(slope * (layer.depth - x), layer.strength), -layer.strength)
            stress = named(stress, f"σ_{layer.name}", "MPa")
            forces.append(named(layer.area * stress, f"F_{layer.name}", "N"))
        return forces

    def _concrete_forces(self, x: Array) -> list[tuple[Array, Array]]:
        """The force in the flange and in the web, each with its depth."""
        block = named(self.block_ratio * x, "a", "mm")
        in_flange = named(np.minimum(block, self.flange_depth), "a_f", "mm")
        in_web = block - in_flange
        return [
            (named(self.block_stress * self.flange_width * in_flange, "F_cf", "N"), in_flange / 2),
            (named(self.block_stress * self.web_width * in_web, "F_cw", "N"), in_flange + in_web / 2),
        ]

    def neutral_axis(self) -> Array:
        """The depth at which the forces balance."""
        yield_force = sum(layer.area * layer.strength for layer in self.layers)

        def excess(x: Array) -> Array:
            (flange, _), (web, _) = self._concrete_forces(x)
            return (flange + web - sum(self._steel_forces(x))) / yield_force

        # The axis is no deeper than if all the steel yielded in tension: a tight bracket saves iterations.
        area = yield_force / self.block_stress
        wings = (self.flange_width - self.web_width) * self.flange_depth
        deepest = np.maximum(area / self.flange_width, (area - wings) / self.web_width) / self.block_ratio
        high = np.minimum(deepest, 0.999 * self.d)
        return find_root(excess, 0.01 * high, high)

    def moment(self, x: Array) -> Array:
        """The moment of the forces for a neutral axis at depth `x`."""
        forces = zip(self._steel_forces(x), self.layers, strict=True)
        (flange, flange_depth), (web, web_depth) = self._concrete_forces(x)
        return sum(force * layer.depth for force, layer in forces) - flange * flange_depth - web * web_depth
