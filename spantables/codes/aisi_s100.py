"""AISI S100-16: cold-formed steel. Its effective widths are those that NBR 14762 took from it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spantables.mechanics.arrays import POISSON, Array, Constant
from spantables.mechanics.trace import named

STEEL_MODULUS = Constant(203_395.34, "E_a", "MPa")  # 29 500 ksi
WIDEST_EXEMPT_WEBS = 254.0  # mm: 10 in between the webs of a deck that H3 leaves out
HIGHEST_FY, GRADE_80 = 413.685, 550.0  # MPa: 60 ksi, and the grade as metric coils name it
LONGEST_BEARING = 210.0  # thicknesses, G5
FACTORED_OVER_ALLOWABLE = 1.5  # φ Ω, to which the two methods are calibrated
DEEPEST_WEB = 200.0  # thicknesses, B4.1. Its limit on a flange is that of EN 1993-1-3
# K2.1.1, for a resistance from tests. These constants are recalled.
MATERIAL, FABRICATION = (1.10, 0.10), (1.00, 0.05)  # M_m and V_M, and F_m and V_F, in bending
MEMBER_INDEX, CONNECTION_INDEX = 2.5, 3.5  # β_0
FEWEST_TESTS = 3
_CALIBRATION, _LOAD_VARIATION, _LEAST_TEST_VARIATION = 1.52, 0.21, 0.065  # C_φ, V_Q and the minimum V_P


class Factors(NamedTuple):
    """The safety factor of ASD and the resistance factor of LRFD."""

    omega: float
    phi: float


BENDING, SHEAR, INTERACTION = Factors(1.67, 0.90), Factors(1.60, 0.95), Factors(1.70, 0.90)


def available(nominal: Array, factors: Factors, *, lrfd: Array) -> Array:
    """The available strength (B3.2.1 and B3.2.2)."""
    return np.where(lrfd, factors.phi * nominal, nominal / factors.omega)


def counted_yield(*, f_y: Array) -> Array:
    """The yield strength that counts: of Grade 80, the lesser of 0.75 F_y and 60 ksi (A3.1.3).

    A weaker steel never counts for more than 60 ksi either.
    """
    return np.minimum(np.where(f_y >= GRADE_80, 0.75 * f_y, f_y), HIGHEST_FY)


class IntermediateStiffener(NamedTuple):
    area: Array
    inertia: Array  # about the centreline of the flat
    place: Array  # of its centre, from the edge of the flange


def stiffened_flange_stress(
    stiffeners: Sequence[IntermediateStiffener], *, b_o: Array, b_p: Array, h: Array, t: Array, E: float
) -> Array:
    """F_crl of a flange of width b_o, with a widest flat b_p, between webs h, MPa (Appendix 1, 1.4.1)."""
    gamma = delta = 0.0
    for area, inertia, place in stiffeners:
        omega = np.sin(np.pi * place / b_o) ** 2
        gamma, delta = gamma + 10.92 * inertia / (b_o * t**3) * omega, delta + area / (b_o * t) * omega
    beta_squared = np.sqrt(2 * gamma + 1)
    k_d = ((1 + beta_squared) ** 2 + 2 * gamma) / (beta_squared * (1 + 2 * delta))
    R = np.clip((11 - b_o / h) / 5, 0.5, 2.0)
    k = np.minimum(R * k_d, 4 * (b_o / b_p) ** 2)
    return k * np.pi**2 * E / (12 * (1 - POISSON**2)) * (t / b_o) ** 2


def web_shear_strength(*, h: Array, t: Array, f_y: Array, E: Array) -> Array:
    """Nominal shear strength of one unstiffened web of flat depth h, N (G2.1, k_v = 5.34)."""
    V_y = named(0.6 * f_y * h * t, "V_y", "N")
    V_cr = named(5.34 * np.pi**2 / (12 * (1 - POISSON**2)) * (E * t**3) / h, "V_cr", "N")
    return np.minimum(np.minimum(V_y, 0.815 * np.sqrt(V_y * V_cr)), V_cr)


class CripplingCase(NamedTuple):
    """The coefficients C, C_R, C_N and C_h, and the longest bearing that they cover, in web depths."""

    alpha: float
    radius: float
    bearing: float
    depth: float
    longest_bearing: float


# Table G5-5, decks with one flange loaded.
END_FASTENED = CripplingCase(4.0, 0.04, 0.25, 0.025, 3.0), Factors(1.70, 0.90)
END_LOOSE = CripplingCase(3.0, 0.04, 0.29, 0.028, 3.0), Factors(2.45, 0.60)
INTERIOR = CripplingCase(8.0, 0.10, 0.17, 0.004, 3.0), Factors(1.75, 0.85)


def crippling_strength(
    case: CripplingCase, *, t: Array, f_y: Array, sin_theta: Array, R: Array, N: Array, h: Array
) -> Array:
    """Nominal resistance of one web to a reaction on a bearing of length N, N (G5)."""
    N = np.minimum(N, np.minimum(case.longest_bearing * h, LONGEST_BEARING * t))
    factors = (
        (1 - case.radius * np.sqrt(R / t))
        * (1 + case.bearing * np.sqrt(N / t))
        * (1 - case.depth * np.sqrt(h / t))
    )
    return case.alpha * t**2 * f_y * sin_theta * factors


def bending_with_crippling(*, bending: Array, crippling: Array, lrfd: Array) -> Array:
    """Utilisation at an interior support, from the two ratios to available strengths (H3)."""
    of_nominal = 0.91 * available(crippling, INTERIOR[1], lrfd=lrfd) + available(bending, BENDING, lrfd=lrfd)
    return of_nominal / available(1.33, INTERACTION, lrfd=lrfd)


def tested_resistance_factor(*, ratios: Array, beta_0: float) -> float:
    """φ for LRFD, from each test's resistance over its prediction (K2.1.1)."""
    n, P_m, (M_m, V_M), (F_m, V_F) = len(ratios), np.mean(ratios), MATERIAL, FABRICATION
    V_P = max(float(np.std(ratios, ddof=1) / P_m), _LEAST_TEST_VARIATION)
    C_P = (1 + 1 / n) * (n - 1) / (n - 3) if n > FEWEST_TESTS else 5.7
    scatter = np.sqrt(V_M**2 + V_F**2 + C_P * V_P**2 + _LOAD_VARIATION**2)
    return float(_CALIBRATION * M_m * F_m * P_m * np.exp(-beta_0 * scatter))
