"""EN 1992-1-1:2004: the concrete rules that composite slabs use, with those for lightweight concrete."""

import numpy as np

from spantables.mechanics.arrays import Array, Constant
from spantables.mechanics.trace import named

BAR_MODULUS = Constant(200_000.0, "E_s", "MPa")
LIGHTWEIGHT_DENSITY = 2200.0  # kg/m³, oven-dry: at or below it, concrete is lightweight
CLASS_A_REDISTRIBUTION = 0.20  # 5.5: the most, with bars of low ductility


def most_redistribution(*, f_ck: Array, axis_ratio: Array, crushing_strain: Array) -> Array:
    """The share by which a support's moment may be cut, for its x/d (5.5(4), with the recommended values)."""
    return 1 - np.where(f_ck <= 50, 0.44, 0.54) - 1.25 * (0.6 + 0.0014 / crushing_strain) * axis_ratio


def concrete_modulus(*, f_ck: Array, density: Array, alpha_E: Array) -> Array:
    """E_cm, MPa (Table 3.1, 3.1.3 and 11.3.2)."""
    eta_E = np.where(
        density <= LIGHTWEIGHT_DENSITY,
        np.minimum(alpha_E, 1.0) * (density / LIGHTWEIGHT_DENSITY) ** 2,
        alpha_E,
    )
    return 22000 * ((f_ck + 8) / 10) ** 0.3 * eta_E


def density_factor(*, density: Array) -> Array:
    """η_1, the reduction of tensile strength (11.3.1)."""
    return np.where(density <= LIGHTWEIGHT_DENSITY, 0.4 + 0.6 * density / LIGHTWEIGHT_DENSITY, 1.0)


def unit_weight(*, density: Array) -> Array:
    """Weight of reinforced concrete, N/mm³, from its density in kg/m³ (Table 11.1; EN 1991-1-1, A.1)."""
    top_of_class = np.ceil(density / 200) * 200
    return np.where(density <= LIGHTWEIGHT_DENSITY, top_of_class + 150, density + 100) * 1e-8


def mean_tensile_strength(*, f_ck: Array, density: Array) -> Array:
    """f_ctm, MPa (Table 3.1)."""
    normal = np.where(f_ck <= 50, 0.3 * f_ck ** (2 / 3), 2.12 * np.log(1 + (f_ck + 8) / 10))
    return normal * density_factor(density=density)


def shear_stress(*, f_ck: Array, gamma_c: Array, density: Array, d: Array, rho: Array) -> Array:
    """v_Rd,c without shear steel or axial force, MPa (6.2.2, 6.4.4, 11.6.1)."""
    light = density <= LIGHTWEIGHT_DENSITY
    k = named(np.minimum(2.0, 1 + np.sqrt(200 / d)), "k")
    with_steel = np.where(light, 0.15, 0.18) / gamma_c * k * np.cbrt(100 * np.minimum(rho, 0.02) * f_ck)
    least = np.where(light, 0.028, 0.035) * k**1.5 * np.sqrt(f_ck)
    return density_factor(density=density) * np.maximum(with_steel, least)


def least_steel(*, f_ctm: Array, f_yk: Array, b_t: Array, d: Array) -> Array:
    """In tension, mm² (9.2.1.1)."""
    return np.maximum(0.26 * f_ctm / f_yk, 0.0013) * b_t * d


def effective_inertia(*, M: Array, M_cr: Array, I_1: Array, I_2: Array) -> Array:
    """Between the uncracked and the cracked section, under lasting or repeated load, mm⁴ (7.4.3).

    The clause jumps from uncracked to half cracked at M_cr. Here the same curve runs on down to zero, at
    0.71 M_cr, so that the deflection grows evenly.
    """
    zeta = named(np.maximum(1 - 0.5 * (M_cr / np.maximum(M, 1.0)) ** 2, 0.0), "ζ_cr")
    return named(1 / (zeta / I_2 + (1 - zeta) / I_1), "I_eq", "mm⁴")


def crack_width(
    *,
    sigma_s: Array,
    phi: Array,
    cover: Array,
    A_s: Array,
    h: Array,
    x: Array,
    f_ctm: Array,
    E_cm: Array,
    plain_bars: Array,
) -> Array:
    """w_k under long-term load, A_s mm² per metre, mm (7.3.4)."""
    h_ef = named(np.minimum(np.minimum(2.5 * (cover + phi / 2), (h - x) / 3), h / 2), "h_ef", "mm")
    rho = named(A_s / (1000 * h_ef), "ρ_eff")
    stiffening = 0.4 * f_ctm / rho * (1 + BAR_MODULUS / E_cm * rho)
    strain = named(np.maximum(sigma_s - stiffening, 0.6 * sigma_s) / BAR_MODULUS, "ε_sm")
    close = 1000 * np.pi * phi**2 / 4 / A_s <= 5 * (cover + phi / 2)
    spacing = 3.4 * cover + 0.425 * np.where(plain_bars, 1.6, 0.8) * 0.5 * phi / rho
    # In a thin slab the rule for bars far apart would give the narrower cracks: it may only widen them.
    spacing = np.where(close, spacing, np.maximum(spacing, 1.3 * (h - x)))
    return named(spacing, "s_r", "mm") * strain
