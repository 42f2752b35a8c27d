"""ABNT NBR 14762:2010: cold-formed steel."""

import numpy as np

from spantables.codes.aisi_s100 import CripplingCase, crippling_strength
from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named

GAMMA_CRIPPLING = 1.35


def global_strength(*, M_y: Array, M_e: Array) -> Array:
    """Lateral-torsional strength by the direct strength method, Nmm (Annex C)."""
    slenderness = named(np.sqrt(M_y / M_e), "λ_0")
    inelastic = np.where(slenderness <= 0.6, M_y, 1.11 * (1 - 0.278 * slenderness**2) * M_y)
    return named(
        np.where(slenderness < 1.336, inelastic, M_y / slenderness**2), "M_Re", "Nmm", after=slenderness
    )


def local_strength(*, M_Re: Array, M_l: Array) -> Array:
    """Local strength, in interaction with the global mode, Nmm (Annex C)."""
    slenderness = named(np.sqrt(M_Re / M_l), "λ_l")
    raised = slenderness**0.8
    strength = np.where(slenderness <= 0.776, M_Re, (1 - 0.15 / raised) * M_Re / raised)
    return named(strength, "M_Rl", "Nmm", after=slenderness)


def distortional_strength(*, M_y: Array, M_dist: Array) -> Array:
    """Distortional strength, Nmm (Annex C)."""
    slenderness = named(np.sqrt(M_y / M_dist), "λ_dist")
    return named(M_y * winter_factor(slenderness=slenderness), "M_Rdist", "Nmm", after=slenderness)


def direct_strength(*, M_y: Array, M_e: Array, M_l: Array, M_dist: Array) -> Array:
    """Characteristic bending strength: the least of the three modes, Nmm (Annex C). M_y is W f_y."""
    M_Re = global_strength(M_y=M_y, M_e=M_e)
    M_Rl, M_Rdist = local_strength(M_Re=M_Re, M_l=M_l), distortional_strength(M_y=M_y, M_dist=M_dist)
    return np.minimum(np.minimum(M_Re, M_Rl), M_Rdist)


def effective_inertia_ratio(*, M_n: Array, M_e: Array, M_l: Array, M_dist: Array) -> Array:
    """I_ef / I_g under the service moment M_n (Annex C; the rule is confirmed for AISI S100 only)."""
    return np.minimum(1.0, direct_strength(M_y=M_n, M_e=M_e, M_l=M_l, M_dist=M_dist) / M_n)


def winter_factor(*, slenderness: Array) -> Array:
    """The effective share of a plate (9.2.2), which is also the distortional curve."""
    return np.where(slenderness <= 0.673, 1.0, (1 - 0.22 / slenderness) / slenderness)


def effective_width(*, b: Array, t: Array, stress: Array, E: float, k: Array = 4.0) -> Array:
    """Effective width of a plate with both edges supported, mm (9.2.2)."""
    return b * winter_factor(slenderness=b / t / (0.95 * np.sqrt(k * E / stress)))


def effective_web(*, s_w: Array, s_n: Array, t: Array, stress: Array, E: float) -> tuple[Array, Array]:
    """Effective lengths next to the compressed flange and next to the axis, mm (9.2.2, Table 5).

    s_w is the web's length and s_n its compressed part.
    """
    psi = 1 - s_w / s_n
    width = effective_width(b=s_w, t=t, stress=stress, E=E, k=4 + 2 * (1 - psi) ** 3 + 2 * (1 - psi))
    at_flange = width / (3 - psi)
    return at_flange, np.where(psi <= -0.236, width / 2, width - at_flange)


def web_shear_strength(*, h: Array, t: Array, f_y: Array, E: Array) -> Array:
    """Characteristic shear strength of one unstiffened web of flat depth h, N (9.8.3, k_v = 5)."""
    slenderness = h / t / np.sqrt(5 * E / f_y)
    buckling = np.where(slenderness <= 1.40, 0.65 * t**2 * np.sqrt(5 * f_y * E), 0.905 * 5 * (E * t**3) / h)
    return np.where(slenderness <= 1.08, 0.6 * f_y * h * t, buckling)


def bending_with_shear(*, bending: Array, shear: Array) -> Array:
    """Utilisation from the two ratios (9.8.4). The root keeps it proportional to the load."""
    return np.sqrt(bending**2 + shear**2)


HAT_WIDEST_BEND = 4.0  # thicknesses; recalled from AISI S100, from which these rows come
HAT_END = CripplingCase(4.0, 0.25, 0.68, 0.04, 2.0)
HAT_INNER = CripplingCase(19.5, 0.13, 0.13, 0.04, 2.0)
# The deck rows are converted from AISI S100 as the confirmed rows are.
DECK_END = CripplingCase(2.4, 0.04, 0.29, 0.028, 3.0)
DECK_END_FASTENED = CripplingCase(4.9, 0.04, 0.25, 0.025, 3.0)
DECK_INNER = CripplingCase(9.2, 0.10, 0.17, 0.004, 3.0)


def crippling_resistance(
    case: CripplingCase, *, t: Array, f_y: Array, sin_theta: Array, r_i: Array, c: Array, h: Array
) -> Array:
    """Design resistance of one web to a reaction on a bearing of length c, N (Annex D)."""
    strength = crippling_strength(
        case, t=t, f_y=f_y, sin_theta=sin_theta, R=r_i, N=np.minimum(c, 200 * t), h=h
    )
    return strength / GAMMA_CRIPPLING


def bending_with_crippling(*, bending: Array, crippling: Array, gamma: Array) -> Array:
    """Utilisation from the two design ratios, by AISI S100 H3 with φ = 0.90. Annex D has no such rule.

    Annex D's inner rows are 0.85 of AISI's nominal resistance.
    """
    return (0.91 * 0.85 * crippling + bending / gamma) / (1.33 * 0.90)
