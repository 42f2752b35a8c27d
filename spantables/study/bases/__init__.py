"""Design bases: a maker's or a country's practice as a file of [grid] values."""

from spantables.study.bases.reading import BUNDLED, Basis, bundled_bases, find_basis

__all__ = ["BUNDLED", "Basis", "bundled_bases", "find_basis"]
