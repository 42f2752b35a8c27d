"""ABNT NBR 14859-1:2002, slabs of precast joists, and the usual practice of their makers.

The standard's figures come from a public transcription, and it was replaced in 2016.
"""

from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import Array

# Where a joist's defaults differ from those of a U form. No standard gives the rules for the bare truss.
DEFAULTS = MappingProxyType(
    {
        "total_deflection_ratio": 250.0,
        "deflection_section": "concrete",
        "flange_width": "effective",
        "diagonal_stress": "slab",
        "top_wire_counts": "no",
        "cover_mm": 15.0,
        "bar_grade": "by-diameter",
        "gamma_form": 1.30,
        "form_deflection_ratio": 500.0,
        "form_deflection_mm": 0.0,
    }
)
WELD_STRESS = 150.0  # MPa on the top wire's area: what one node must resist
MOST_BARS = 5


class Block(NamedTuple):
    """Makers print none of these. They were fitted to the weights that they do print."""

    rib_width: float  # mm, at its narrowest
    unit_weight: float  # kN/m³, in bulk
    flare: float  # how much of the way to the base's width the cast rib widens, on average


BLOCKS = MappingProxyType({"ceramic": Block(90.0, 6.0, 0.5), "eps": Block(80.0, 0.3, 0.0)})


def minimum_topping(*, h: Array) -> Array:
    """For a total depth h, mm (Table 8)."""
    return np.where(h <= 110, 30.0, np.where(h <= 240, 40.0, 50.0))


def minimum_spacing(*, h: Array) -> Array:
    """Between the centres of lattice joists, mm (Table 3)."""
    return np.where(h <= 130, 400.0, 420.0)


def cross_ribs(*, clear_span: Array) -> Array:
    """One from 4 m, and one more for each further 2 m (Puma's manual; not a rule of the standard)."""
    return np.maximum(np.floor(clear_span / 2000 + 1e-9) - 1, 0.0)
