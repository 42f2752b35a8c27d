"""A published m-k pair, in whichever form, as the pair of V = b d (m A / (b L_s) + k).

The key of each value says which term it is, so a pair cannot be parted from its form.
"""

from collections.abc import Callable, Mapping

import numpy as np

from spantables.mechanics.arrays import STRIP, Array, known_or
from spantables.mechanics.trace import named
from spantables.products.deck_section import DeckSection

# EN 1992-1-1, Table 3.1: the cylinder and the cube strength of each class, MPa.
_CYLINDERS = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_CUBES = (15, 20, 25, 30, 37, 45, 50, 55, 60, 67, 75, 85, 95, 105)

Terms = Mapping[str, Callable[[Array], Array]]


def cube_strength(f_ck: Array) -> Array:
    return np.interp(np.asarray(f_ck, float), _CYLINDERS, _CUBES)


def mk_pair(section: DeckSection, *, A_p: Array, f_ck: Array) -> tuple[Array, Array]:
    """m and k in MPa; NaN where the sheet has none.

    The other forms are recalled, not confirmed: m / L_s without the area (CSSBI S2), k √f_cu (BS 5950-4,
    6.4.1) and k √f_ck (ANSI/ASCE 3).
    """
    slopes: Terms = {
        "m_mpa": lambda m: m,
        "m_kn_m": lambda m: named(m, "m_b", "N/mm") * STRIP / A_p,
    }
    intercepts: Terms = {
        "k_mpa": lambda k: k,
        "k_root_fcu": lambda k: named(k, "k_r") * np.sqrt(named(cube_strength(f_ck), "f_cu", "MPa")),
        "k_root_fck": lambda k: named(k, "k_r") * np.sqrt(f_ck),
    }
    return named(_term(section, slopes), "m", "MPa"), named(_term(section, intercepts), "k", "MPa")


def _term(section: DeckSection, terms: Terms) -> Array:
    """The study's value, in any form, replaces the sheet's."""
    found: Array = np.nan
    for key in [key for key in terms if key in section.inputs] or terms:
        if not np.all(np.isnan(value := section.bond(key))):
            found = terms[key](value) if np.all(np.isnan(found)) else known_or(found, terms[key](value))
    return found
