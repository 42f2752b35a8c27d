"""Ribbed slabs on precast lattice joists."""

from collections.abc import Mapping

from spantables.codes.editions import EDITIONS
from spantables.products.joist import Joist
from spantables.products.truss import Truss
from spantables.slabs.given import Given
from spantables.slabs.joist.slab import JoistSlab


def build(given: Given, code: str, joist: Joist, trusses: Mapping[str, Truss]) -> JoistSlab:
    return JoistSlab(given, EDITIONS[code].year, joist, trusses)
