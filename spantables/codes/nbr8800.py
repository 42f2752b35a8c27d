"""ABNT NBR 8800: composite slabs (2008 Annex Q, 2024 Annex N).

Plastic bending, m-k and load spreading are those of EN 1994-1-1, and live in that module.
"""

from types import MappingProxyType

import numpy as np

from spantables.mechanics.arrays import STRIP, Array, Constant
from spantables.mechanics.trace import named

STEEL_MODULUS = Constant(200_000.0, "E_a", "MPa")
MINIMUM_TOPPING = 50.0  # Q.5
MESH_RATIO = 0.001  # Q.3.2
LOWEST_FCK, HIGHEST_FCK = 20.0, 50.0
SHEET_BEARING, SLAB_BEARING = 50.0, 75.0  # mm, on steel or concrete, Q.5

# Tables 1 to 3, Q.2 and Q.4. The load factors 1.40 and 1.50 are safe for both grouped sets.
CONSTRUCTION_DEFAULTS = MappingProxyType(
    {
        "gamma_a": 1.10,
        "gamma_form": 1.15,
        "gamma_construction": 1.30,
        "construction_kn_m2": 1.0,
        "construction_line_kn_m": 2.2,
        "form_deflection_ratio": 180.0,
        "form_deflection_mm": 20.0,
    }
)
DEFAULTS = MappingProxyType(
    {
        **CONSTRUCTION_DEFAULTS,
        "gamma_g": 1.40,
        "gamma_q": 1.50,
        "gamma_c": 1.40,
        "gamma_g_fire": 1.20,
        "psi_fire": 0.42,
        "total_deflection_ratio": 0.0,
        "modular_factor": 1.0,
        "creep_coefficient": 1.32,  # α_f of NBR 6118, 17.3.2.1.2, for loading at one month
    }
)


def concrete_modulus(*, f_ck: Array, density: Array, alpha_E: Array) -> Array:
    """Secant modulus, MPa (4.5.3.1). Density in kg/m³; 2400 and granite give 4760 √f_ck."""
    return 4760 * alpha_E * np.sqrt(f_ck) * np.where(density < 2400, (density / 2400) ** 1.5, 1.0)


def density_factor(*, density: Array) -> Array:
    """Reduction of the tensile strength of lightweight concrete (Q.3.1.3)."""
    return named(np.minimum(1.0, 0.3 + 0.7 * density / 2400), "η")


def rib_shear_resistance(
    *, f_ck: Array, gamma_c: Array, density: Array, A_v: Array, A_s: Array, pitch: Array
) -> Array:
    """Vertical shear resistance of the concrete in one metre, N (Q.3.1.3, with k_v = 1).

    A_v is the shear area of one rib and A_s the tension bars within it, mm².
    """
    f_ctd = density_factor(density=density) * 0.21 * np.minimum(f_ck, HIGHEST_FCK) ** (2 / 3) / gamma_c
    tau_Rd = named(0.25 * f_ctd, "τ_Rd", "MPa")
    return STRIP * tau_Rd * (1.2 + 40 * np.minimum(A_s / A_v, 0.02)) * A_v / pitch


def largest_shear_resistance(*, f_ck: Array, A_v: Array, pitch: Array) -> Array:
    """The cap on the vertical shear resistance of one metre, N (Q.3.1.3)."""
    return STRIP * 0.285 * np.sqrt(f_ck) * A_v / pitch


def punching_stress(*, f_ck: Array, density: Array, d_1: Array, rho: Array) -> Array:
    """Punching resistance, MPa (Q.3.1.4), without the clause's lower bound, which is in doubt."""
    k_p = named(np.minimum(2.0, 1 + np.sqrt(200 / d_1)), "k_p")
    return 0.13 * density_factor(density=density) * k_p * np.cbrt(100 * np.minimum(rho, 0.02) * f_ck)


def widest_spread(*, t_c: Array, h_F: Array) -> Array:
    """The cap on a concentrated load's effective width, mm (Q.6)."""
    return 2700 * t_c / (h_F + t_c)


def transverse_moment(*, F_d: Array, b_em: Array, L: Array, b_1: Array) -> Array:
    """Moment across the ribs under a concentrated load, Nmm per mm (Q.6)."""
    return F_d * b_em / (15 * np.minimum(L / 2 + b_1, L))


def widest_bar_spacing(*, h: Array) -> Array:
    """Of the hogging steel, which follows NBR 6118, mm (its 20.1)."""
    return np.minimum(2 * h, 200.0)


def most_redistribution(*, f_ck: Array, axis_ratio: Array) -> Array:
    """The share by which a support's moment may be cut, for its x/d (NBR 6118, 14.6.4.3)."""
    return np.minimum(1 - np.where(f_ck <= 50, 0.44, 0.56) - 1.25 * axis_ratio, 0.25)


def column_factor(*, slenderness: Array) -> Array:
    """Reduction χ for flexural buckling (5.3.3)."""
    return np.where(slenderness <= 1.5, 0.658 ** (slenderness**2), 0.877 / slenderness**2)


def ponding_threshold(*, L: Array) -> Array:
    """The deflection above which ponding counts, mm (Q.4)."""
    return L / 250
