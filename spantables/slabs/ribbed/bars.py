"""Reinforcing bars and wires, and how they bond."""

from dataclasses import dataclass

import numpy as np

from spantables.codes import nbr6118
from spantables.mechanics.arrays import Array, cached_property, circle_area, lookup
from spantables.mechanics.trace import named, plain
from spantables.slabs.given import Given

_THICKEST_WIRE = 6.0  # mm: makers stock CA-60 up to here, and CA-50 beyond


@dataclass
class Bars:
    """The bars of one diameter in a rib. `name` ends their symbols."""

    given: Given
    name: str
    count: Array
    diameter: Array
    grade: Array

    @classmethod
    def added(cls, given: Given, name: str, count: Array, diameter: Array) -> "Bars":
        """Of the study's `bar_grade`."""
        grade = given["bar_grade"]
        if np.any(by_diameter := grade == "by-diameter"):
            grade = np.where(
                by_diameter, np.where(plain(diameter) <= _THICKEST_WIRE, "CA-60", "CA-50"), grade
            )
        return cls(given, name, count, diameter, grade)

    @cached_property
    def area(self) -> Array:
        return named(self.count * circle_area(self.diameter), f"A_{self.name}", "mm²")

    @cached_property
    def f_yd(self) -> Array:
        f_yk = named(lookup(nbr6118.YIELD_STRENGTH, self.grade), f"f_yk,{self.name}", "MPa")
        return named(f_yk / self.given["gamma_s"], f"f_yd,{self.name}", "MPa")

    @cached_property
    def thickness(self) -> Array:
        """The diameter, or zero where there are none."""
        return np.where(self.count > 0, self.diameter, 0.0)

    @cached_property
    def _surface(self) -> Array:
        of_bars = np.where(self.grade == "CA-25", "plain", "ribbed")
        return np.where(self.grade == "CA-60", self.given["wire_surface"], of_bars)

    @property
    def are_plain(self) -> Array:
        return (self.count > 0) & (self._surface == "plain")

    def bond(self, edition: int) -> Array:
        """η1 (9.3.2.1)."""
        if edition == 2014:
            return named(lookup(nbr6118.BOND_BY_SURFACE, self._surface), "η_1")
        return named(lookup(nbr6118.BOND_BY_GRADE, self.grade), "η_1")


def added_bars(given: Given) -> list[Bars]:
    """The bottom bars: a second diameter only where the study has one."""
    bars = [Bars.added(given, "bar", given["bar_count"], given["bar_diameter_mm"])]
    if given.any("second_bar_count"):
        count = named(given["second_bar_count"], "n_s2")
        bars.append(Bars.added(given, "bar2", count, named(given["second_bar_diameter_mm"], "φ_s2", "mm")))
    return bars
