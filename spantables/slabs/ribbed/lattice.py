"""The lattice truss as arrays, and what it can carry before the concrete cures."""

from collections.abc import Mapping

import numpy as np

from spantables.codes import nbr6118, nbr8800, nbr14859
from spantables.mechanics.arrays import Array, cached_property, circle_area, lookup
from spantables.mechanics.trace import named
from spantables.products.truss import Truss
from spantables.values.base_units import to_base


class Lattice:
    """One top wire, two bottom wires, and two planes of diagonals that meet at the top wire."""

    def __init__(self, names: Array, trusses: Mapping[str, Truss]) -> None:
        def value(key: str, symbol: str, unit: str = "mm") -> Array:
            return named(lookup(lambda name: getattr(trusses[name], key), names), symbol, unit)

        self.height, self.pitch, self.base = (
            value("height_mm", "H"),
            value("pitch_mm", "p"),
            value("base_mm", "b_t"),
        )
        self.top, self.bottom = value("top_mm", "φ_top"), value("bottom_mm", "φ_bot")
        self.diagonal = value("diagonal_mm", "φ_d")
        self.f_y = value("fy_mpa", "f_tk", "MPa")
        self.mass = named(
            to_base(lookup(lambda name: trusses[name].mass_kg_m, names), "kg/m"), "m_t", "kg/mm"
        )

    @cached_property
    def top_area(self) -> Array:
        return named(circle_area(self.top), "A_top", "mm²")

    @cached_property
    def bottom_area(self) -> Array:
        return named(2 * circle_area(self.bottom), "A_bot", "mm²")

    @cached_property
    def lever(self) -> Array:
        return named(self.height - (self.top + self.bottom) / 2, "z_t", "mm")

    @cached_property
    def diagonal_length(self) -> Array:
        return named(np.sqrt(self.lever**2 + (self.pitch / 2) ** 2 + (self.base / 2) ** 2), "l_d", "mm")

    @cached_property
    def chord_stiffness(self) -> Array:
        """The EI of the top and bottom wires."""
        chords = self.top_area * self.bottom_area / (self.top_area + self.bottom_area)
        return named(nbr6118.STEEL_MODULUS * chords * self.lever**2, "EI_chords", "Nmm²")

    def stiffness(self, L: Array) -> Array:
        """The EI of a solid beam that sags as much under a uniform load, the diagonals' stretch included."""
        E, bending = nbr6118.STEEL_MODULUS, self.chord_stiffness
        shear = E * circle_area(self.diagonal) * self.pitch * self.lever**2 / self.diagonal_length**3
        return named(bending / (1 + 9.6 * bending / (named(shear, "GA_t", "N") * L**2)), "EI_t", "Nmm²")

    def strut(self, diameter: Array, length: Array) -> Array:
        """The characteristic buckling load of one wire with pinned ends, N (NBR 8800, 5.3)."""
        slenderness = named(
            4 * length / (np.pi * diameter) * np.sqrt(self.f_y / nbr6118.STEEL_MODULUS), "λ_t"
        )
        return nbr8800.column_factor(slenderness=slenderness) * circle_area(diameter) * self.f_y

    def force_in_a_diagonal(self, shear: Array) -> Array:
        return shear / 2 * self.diagonal_length / self.lever

    def weld(self, shear: Array) -> tuple[Array, Array]:
        """The force that a shear puts on one node of the top wire, and what its welds resist, N."""
        strength = named(nbr14859.WELD_STRESS, "f_weld", "MPa") * self.top_area
        return named(shear * self.pitch / self.lever, "F_node", "N"), named(strength, "F_weld", "N")
