"""Trussed ribbed slabs on cold-formed U forms."""

from collections.abc import Mapping

from spantables.codes.editions import EDITIONS
from spantables.products.form import Form
from spantables.products.truss import Truss
from spantables.slabs.given import Given
from spantables.slabs.trussed.slab import TrussedSlab


def build(given: Given, code: str, form: Form, trusses: Mapping[str, Truss]) -> TrussedSlab:
    return TrussedSlab(given, EDITIONS[code].year, form, trusses)
