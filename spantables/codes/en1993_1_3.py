"""EN 1993-1-3:2006: cold-formed sheeting."""

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named

END_ALPHA, INNER_ALPHA = 0.075, 0.15  # 6.1.7.3, sheeting in categories 1 and 2
FARTHEST_FOLD = 12.0  # thicknesses from the system line of a web, 6.1.7.4
END_BEARING, LONGEST_BEARING = 10.0, 200.0  # mm
WIDEST_FLANGE, DEEPEST_WEB, FLATTEST_WEB = 500.0, 500.0, 45.0  # Table 5.1: thicknesses, and degrees
# Table 5.1, in thicknesses: a flange with a lip and that lip, each without and with a return; the return.
WIDEST_LIPPED_FLANGE, WIDEST_LIP, WIDEST_RETURN = (60.0, 90.0), (50.0, 60.0), 50.0
LIP_TO_FLANGE, RETURN_TO_FLANGE = (0.2, 0.6), (0.1, 0.3)  # 5.2(2)
CRIPPLING_WEB, CRIPPLING_BEND = 200.0, 10.0  # thicknesses, the range of 6.1.7.3
NEGLIGIBLE_CURLING = 0.05  # of the deck's height, 5.4


def corners_may_be_ignored(*, r: Array, t: Array, b_p: Array) -> Array:
    """Whether bends of inner radius r beside a flat of width b_p may be taken as sharp (5.1(3))."""
    return r <= np.minimum(5 * t, 0.1 * b_p) + 1e-6  # a flat of just ten radii must not depend on rounding


def flange_curling(*, sigma_a: Array, b_s: Array, t: Array, z: Array, E: float) -> Array:
    """How far a flange of width 2 b_s, at z from the neutral axis, bends towards that axis, mm (5.4)."""
    return 2 * sigma_a**2 * b_s**4 / (E**2 * t**2 * z)


def effective_width(*, b: Array, t: Array, stress: Array) -> Array:
    """Effective width of an evenly compressed flange, mm (5.5.2 and EN 1993-1-5, 4.4)."""
    slenderness = b / t / (28.4 * np.sqrt(235 / stress) * 2)
    return b * np.where(slenderness <= 0.673, 1.0, np.minimum((slenderness - 0.22) / slenderness**2, 1.0))


def effective_web(*, t: Array, stress: Array, E: float) -> tuple[Array, Array]:
    """Effective lengths next to the compressed flange and next to the axis, mm (5.5.3.4.3)."""
    s_eff = 0.76 * t * np.sqrt(E / stress)
    return s_eff, 1.5 * s_eff


def distortional_factor(*, f_y: Array, sigma_cr: Array) -> Array:
    """χ_d, the share of a stiffener's area that works (5.5.3.1(7))."""
    slenderness = np.sqrt(f_y / sigma_cr)
    return np.where(slenderness < 1.38, np.minimum(1.47 - 0.723 * slenderness, 1.0), 0.66 / slenderness)


def _web_restraint(k_w0: Array, l_b: Array, s_w: Array) -> Array:
    ratio = np.minimum(l_b / s_w, 2.0)
    return k_w0 - (k_w0 - 1) * (2 * ratio - ratio**2)


def one_stiffener_stress(
    *, A_s: Array, I_s: Array, b_p: Array, b_s: Array, s_w: Array, t: Array, E: float
) -> Array:
    """σ_cr,s of one stiffener of developed width b_s between two flats b_p, MPa (5.5.3.4.2(2))."""
    flexibility, b_d = b_p**2 * (2 * b_p + 3 * b_s), 2 * b_p + b_s
    l_b = 3.07 * (I_s * flexibility / t**3) ** 0.25
    k_w = _web_restraint(np.sqrt((s_w + 2 * b_d) / (s_w + 0.5 * b_d)), l_b, s_w)
    return 4.2 * k_w * E / A_s * np.sqrt(I_s * t**3 / (4 * flexibility))


def two_stiffeners_stress(
    *, A_s: Array, I_s: Array, b_1: Array, b_e: Array, s_w: Array, t: Array, E: float
) -> Array:
    """σ_cr,s of two stiffeners, each b_1 from its web, in a flange of developed width b_e (5.5.3.4.2(3))."""
    span = 3 * b_e - 4 * b_1
    l_b = 3.65 * (I_s * b_1**2 * span / t**3) ** 0.25
    k_w0 = np.sqrt((2 * b_e + s_w) * span / (b_1 * (4 * b_e - 6 * b_1) + s_w * span))
    return 4.2 * _web_restraint(k_w0, l_b, s_w) * E / A_s * np.sqrt(I_s * t**3 / (8 * b_1**2 * span))


def web_stiffener_stress(*, A_sa: Array, I_s: Array, s_1: Array, s_2: Array, t: Array, E: float) -> Array:
    """σ_cr,sa of the web stiffener nearest to the compressed flange, MPa (5.5.3.4.3(7), with k_f = 1)."""
    return 1.05 * E * np.sqrt(I_s * t**3 * s_1) / (A_sa * s_2 * (s_1 - s_2))


def joint_stiffener_stress(*, flange: Array, web: Array, beta_s: Array) -> Array:
    """σ_cr,mod, where both the flange and the web have stiffeners, MPa (5.5.3.4.4)."""
    return flange / (1 + (beta_s * flange / web) ** 4) ** 0.25


def stiffened_shear_depth(*, s_d: Array, s_p: Array, I_s: Array, t: Array) -> Array:
    """The depth of a plain web that is as slender in shear as a stiffened one, mm (6.1.5(2)).

    s_d is the developed depth, s_p that of the largest flat, and I_s the sum over the stiffeners.
    """
    k_tau = 5.34 + 2.10 / t * np.cbrt(I_s / s_d)
    return np.maximum(s_d * np.sqrt(5.34 / k_tau), s_p)


def stiffened_crippling_factor(*, e_max: Array, e_min: Array, b_d: Array, s_p: Array, t: Array) -> Array:
    """κ_a,s for folds e_max and e_min off the web's system line (6.1.7.4).

    b_d is the loaded flange's developed width, and s_p the flat next to it. The rule holds for
    2 < e_max / t < 12. Beyond that its line is followed down to a quarter.
    """
    factor = np.minimum(1.45 - 0.05 * e_max / t, 0.95 + 35000 * t**2 * e_min / (b_d**2 * s_p))
    return np.where(e_max > 2 * t, np.maximum(factor, 0.25), 1.0)


def web_shear_strength(*, s_w: Array, t: Array, f_y: Array, E: Array, depth: Array = None) -> Array:
    """Characteristic shear strength, in its own plane, of one web not stiffened at the support, N (6.1.5).

    `depth` takes the place of s_w in the slenderness of a web with stiffeners along it.
    """
    slenderness = named(0.346 * (s_w if depth is None else depth) / t * np.sqrt(f_y / E), "λ_w")
    buckling = np.where(slenderness < 1.40, 0.48 * f_y / slenderness, 0.67 * f_y / slenderness**2)
    return s_w * t * named(np.where(slenderness <= 0.83, 0.58 * f_y, buckling), "f_bv", "MPa")


def crippling_strength(
    *, alpha: float, t: Array, f_y: Array, E: Array, r: Array, l_a: Array, phi: Array
) -> Array:
    """Characteristic resistance of one web at the slope phi (degrees) to a reaction, N (6.1.7.3)."""
    shape = (1 - 0.1 * np.sqrt(r / t)) * (0.5 + np.sqrt(0.02 * l_a / t)) * (2.4 + (phi / 90) ** 2)
    return alpha * t**2 * np.sqrt(f_y * E) * shape


def inner_bearing(*, s_s: Array, beta_v: Array) -> Array:
    """l_a at an inner support of width s_s whose two shears differ by the share beta_v, mm (6.1.7.3)."""
    lost = np.clip((beta_v - 0.2) / 0.1, 0.0, 1.0)
    return np.minimum(s_s, LONGEST_BEARING) * (1 - lost) + END_BEARING * lost


def bending_with_shear(*, bending: Array, shear: Array) -> Array:
    """Utilisation from the two ratios (6.1.10), with the flanges' own moment safely taken as zero."""
    return np.maximum(np.where(shear > 0.5, bending + (2 * shear - 1) ** 2, bending), shear)


def bending_with_crippling(*, bending: Array, crippling: Array) -> Array:
    """Utilisation from the two ratios (6.1.11)."""
    return (bending + crippling) / 1.25
