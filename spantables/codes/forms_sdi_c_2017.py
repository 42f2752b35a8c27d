"""ANSI/SDI C-2017: the deck as a form (2.4.A and Appendix 1)."""

from types import MappingProxyType

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import plain
from spantables.values.units import FOOT, INCH, POUND

_PSF = 1000 * POUND / FOOT**2  # in kN/m², as a study gives its loads

# The factors are those of LRFD; ASD takes none.
DEFAULTS = MappingProxyType(
    {
        "gamma_form": 1.2,
        "gamma_fresh_concrete": 1.6,
        "gamma_construction": 1.4,
        "construction_kn_m2": float(f"{20 * _PSF:.12g}"),
        "construction_line_kn_m": float(f"{150 * POUND / FOOT:.12g}"),
        "bare_deck_kn_m2": float(f"{50 * _PSF:.12g}"),
        "line_load_in_reactions": "yes",
        "reaction_pattern": "all-spans",
        "sag_pattern": "all-spans",
        "form_span": "clear",
        "form_deflection_ratio": 180.0,
        "form_deflection_mm": round(0.75 * INCH, 9),
        "ponding_allowance_kn_m2": None,
        "ponded_weight": "no",
    }
)

# On one, two, and three or more equal spans: times w L², w L or w L⁴/EI, with the whole load as w.
UNIFORM = MappingProxyType(
    {
        "sagging": (0.125, 0.096, 0.094),
        "hogging": (0.0, 0.125, 0.117),
        "shear": (0.5, 0.625, 0.617),
        "end_reaction": (0.5, 0.375, 0.4),
        "inner_reaction": (0.0, 1.25, 1.1),
        "deflection": (0.0130, 0.0054, 0.0069),
    }
)
# Likewise for the line load: times P L, or P.
LINE = MappingProxyType(
    {
        "sagging": (0.25, 0.203, 0.2),
        "hogging": (0.0, 0.0, 0.0),
        "shear": (0.0, 0.0, 0.0),
        "end_reaction": (1.0, 1.0, 1.0),
        "inner_reaction": (0.0, 1.0, 1.0),
        "deflection": (0.0, 0.0, 0.0),
    }
)


def ponding_allowance(*, unit_weight: Array) -> Array:
    """Concrete added for ponding, N/mm², from its weight in N/mm³: 2 psf at 110 pcf, and 3 psf at 145.

    This is no rule of the standard. It is inferred from Vulcraft's unshored spans.
    """
    return POUND / FOOT**2 * np.interp(plain(unit_weight) * FOOT**3 / POUND, (110, 145), (2, 3))
