"""ABNT NBR 6118, 2014, 2023 and 2026: reinforced concrete. Where they differ, a function takes the year."""

from types import MappingProxyType

import numpy as np

from spantables.mechanics.arrays import Array, Constant
from spantables.mechanics.trace import cube, named

# Table 13.3 allows span / 350 under the variable load and span / 250 in all. A total of span / 350, on the
# section with its steel, is that of Favarato and others.
DEFAULTS = MappingProxyType(
    {
        "gamma_g": 1.40,
        "gamma_q": 1.40,
        "gamma_c": 1.40,
        "deflection_ratio": 350.0,
        "total_deflection_ratio": 350.0,
        "fck_mpa": 25.0,
        "bar_diameter_mm": 6.3,
        "top_cover_mm": 15.0,
    }
)
STEEL_MODULUS = Constant(210_000.0, "E_s", "MPa")
TOTAL_DEFLECTION_RATIO = 250.0  # Table 13.3
LEAST_CAMBER_RATIO = 350.0  # Table 13.3
# Table 13.3: the span ratio and the cap in mm on the deflection after a wall is built.
WALL_LIMITS = MappingProxyType({"masonry": (500.0, 10.0), "light": (250.0, 25.0)})
MOST_REDISTRIBUTION = 0.25  # 14.7.3.2
STEEL_STRAIN = 0.010  # 17.2.2
YIELD_STRENGTH = MappingProxyType({"CA-25": 250.0, "CA-50": 500.0, "CA-60": 600.0})
CRACK_LIMIT = MappingProxyType({"I": 0.4, "II": 0.3, "III": 0.3, "IV": 0.2})  # Table 13.4
SLAB_COVER = MappingProxyType({"I": 20.0, "II": 25.0, "III": 35.0, "IV": 45.0})  # Table 7.2
LEAST_CONCRETE = MappingProxyType({"I": 20.0, "II": 25.0, "III": 30.0, "IV": 40.0})  # Table 7.1, f_ck
CLASS_STEP = 5.0  # MPa, from one class of concrete to the next
LEAST_TOP_COVER = 15.0  # Table 7.2: under a screed and finishes
COVER_ALLOWANCE = 5.0  # for strict control (7.4.7.4), and for a higher class than the least (Table 7.2)
BAR_GAP = 20.0  # mm, clear (18.3.2.2)
FAVOURABLE_FACTOR = 1.0  # on a permanent load that helps (Table 11.1)
THINNEST_CANTILEVER = 100.0  # 13.2.4.1
BOND_BY_SURFACE = MappingProxyType({"plain": 1.0, "indented": 1.4, "ribbed": 2.25})  # η1, 2014
BOND_BY_GRADE = MappingProxyType({"CA-25": 1.0, "CA-50": 2.25, "CA-60": 1.0})  # η1, 2023
NARROWEST_RIB = 50.0  # 13.2.4.2
SLAB_RIB_SPACING = 650.0  # 13.2.4.2: beyond it the flange needs a check, and the rib is a beam
WIDEST_RIB_SPACING = 1100.0
NARROWEST_RIB_WITH_COMPRESSION_STEEL = 80.0
LEAST_STEEL_RATIO, MOST_STEEL_RATIO = 0.0015, 0.04  # 17.3.5.2


def mean_tensile_strength(*, f_ck: Array, edition: int) -> Array:
    """f_ct,m, MPa (8.2.5)."""
    high = 2.12 * np.log(1 + (0.11 * f_ck if edition == 2014 else 0.1 * (f_ck + 8)))
    return np.where(f_ck <= 50, 0.3 * f_ck ** (2 / 3), high)


def secant_modulus(*, f_ck: Array, alpha_E: Array) -> Array:
    """E_cs, MPa (8.2.8)."""
    initial = np.where(f_ck <= 50, 5600 * np.sqrt(f_ck), 21500 * np.cbrt(f_ck / 10 + 1.25))
    return np.minimum(1.0, 0.8 + 0.2 * f_ck / 80) * alpha_E * initial


def brittleness_factor(*, f_ck: Array) -> Array:
    """η_c of NBR 6118:2023 (8.2.10) and NBR 8800:2024."""
    return np.where(f_ck > 40, np.cbrt(40 / f_ck), 1.0)


def block_stress(*, f_ck: Array, gamma_c: Array, edition: int) -> Array:
    """Stress of the rectangular block, MPa (17.2.2)."""
    alpha_c = np.where(f_ck <= 50, 0.85, 0.85 * (1 - (f_ck - 50) / 200))
    return alpha_c * (1.0 if edition == 2014 else brittleness_factor(f_ck=f_ck)) * f_ck / gamma_c


def block_ratio(*, f_ck: Array) -> Array:
    """λ, the block's depth over the neutral axis's (17.2.2)."""
    return np.where(f_ck <= 50, 0.8, 0.8 - (f_ck - 50) / 400)


def ultimate_strain(*, f_ck: Array) -> Array:
    """ε_cu (8.2.10.1)."""
    return np.where(f_ck <= 50, 0.0035, 0.0026 + 0.035 * ((90 - f_ck) / 100) ** 4)


def deepest_axis_ratio(*, f_ck: Array) -> Array:
    """The ductility limit on x/d (14.6.4.3)."""
    return np.where(f_ck <= 50, 0.45, 0.35)


def redistributed_share(*, x_over_d: Array, f_ck: Array) -> Array:
    """δ, the least share of its elastic moment that a support may be given (14.6.4.3, 14.7.3.2)."""
    ductile = np.where(f_ck <= 50, 0.44, 0.56) + 1.25 * x_over_d
    return np.minimum(np.maximum(ductile, 1 - MOST_REDISTRIBUTION), 1.0)


def cantilever_factor(*, h: Array) -> Array:
    """γ_n on the design forces of a cantilever slab h mm deep (13.2.4.1)."""
    return np.maximum(1.95 - 0.005 * h, 1.0)


def effective_span(*, clear: Array, support: Array, h: Array, ends: int) -> Array:
    """For a length `clear` with so many ends on supports of that width, mm (14.6.2.4)."""
    return clear + ends * np.minimum(support / 2, 0.3 * h)


def widest_counted_support(*, h: Array) -> Array:
    """A wider support adds nothing more to the effective span, mm (14.6.2.4)."""
    return 0.6 * h


def least_frequency(occupancy: str) -> float:
    """1.2 times the critical frequency, Hz; zero for a use that the table does not name (23.3)."""
    return 1.2 * {"office": 4.0}.get(occupancy, 0.0)


def lowest_frequency(*, edition: int) -> float:
    """Of any floor, Hz (23.3, by Amendment 1 of 2026)."""
    return 3.0 if edition >= 2026 else 0.0


def minimum_moment(*, W_0: Array, f_ctm: Array) -> Array:
    """The moment that the least steel must resist, Nmm (17.3.5.2.1)."""
    return 0.8 * W_0 * 1.3 * f_ctm


def effective_flange(*, b_w: Array, b_2: Array, a: Array) -> Array:
    """Flange width for ribs b_2 apart in the clear, with a between the points of no moment, mm (14.6.2.2)."""
    return b_w + 2 * np.minimum(0.5 * b_2, 0.1 * a)


def minimum_flange(*, b_2: Array) -> Array:
    """Thinnest topping without embedded pipes, mm (13.2.4.2)."""
    return np.maximum(b_2 / 15, 40.0)


def distribution_steel(*, main: Array, topping: Array) -> Array:
    """Steel across the ribs, mm²/m, for `main` mm²/m along them (Table 19.1)."""
    return np.maximum(np.maximum(0.2 * main, 90.0), 0.5 * LEAST_STEEL_RATIO * 1000 * topping)


def slab_shear_resistance(*, f_ctd: Array, b_w: Array, d: Array, A_s: Array) -> Array:
    """V_Rd1 without shear steel, all the bottom steel reaching the support, N (19.4.1)."""
    k = named(np.maximum(1.0, 1.6 - d / 1000), "k")
    rho = named(np.minimum(0.02, A_s / (b_w * d)), "ρ_1")
    return 0.25 * f_ctd * k * (1.2 + 40 * rho) * b_w * d


def strut_resistance(*, f_ck: Array, gamma_c: Array, b_w: Array, d: Array) -> Array:
    """V_Rd2 of model I, N (17.4.2.2)."""
    return 0.27 * (1 - f_ck / 250) * f_ck / gamma_c * b_w * d


def slab_tie_stress(*, h: Array) -> Array:
    """The highest design stress in the shear steel of a slab h mm deep, MPa (19.4.2)."""
    return np.minimum(np.maximum(250 + 185 * (h - 150) / 200, 250.0), 435.0)


def tie_resistance(
    *, f_ctd: Array, b_w: Array, d: Array, A_sw: Array, s: Array, f_yd: Array, alpha: Array
) -> Array:
    """V_Rd3 of model I with steel A_sw every s at the angle alpha (radians), N (17.4.2.2)."""
    V_c = named(0.6 * f_ctd * b_w * d, "V_c", "N")
    V_sw = A_sw / s * 0.9 * d * np.minimum(f_yd, 435.0) * (np.sin(alpha) + np.cos(alpha))
    return V_c + named(V_sw, "V_sw", "N")


def cracking_moment(*, f_ctm: Array, I_c: Array, y_t: Array) -> Array:
    """M_r of a T section for deflections, Nmm (17.3.1)."""
    return 1.2 * f_ctm * I_c / y_t


def branson_inertia(*, M_a: Array, M_r: Array, I_c: Array, I_2: Array) -> Array:
    """Equivalent inertia, mm⁴ (17.3.2.1.1)."""
    ratio = np.minimum(M_r / M_a, 1.0)
    uncracked_share = named(cube(ratio), "ζ")
    return np.minimum(I_c, uncracked_share * I_c + (1 - uncracked_share) * I_2)


def creep_factor(*, t_0: Array) -> Array:
    """α_f for load applied at t_0 months and kept for good, without compression steel (17.3.2.1.2)."""
    return 2 - np.minimum(0.68 * 0.996**t_0 * t_0**0.32, 2.0)


def crack_width(*, sigma_s: Array, phi: Array, eta_1: Array, f_ctm: Array, rho_r: Array) -> Array:
    """w_k, the smaller of the clause's two estimates, mm (17.3.3.2)."""
    return phi / (12.5 * eta_1) * sigma_s / STEEL_MODULUS * np.minimum(3 * sigma_s / f_ctm, 4 / rho_r + 45)


def crack_zone_depth(*, cover: Array, phi: Array) -> Array:
    """Depth of the concrete A_cr around a layer of bars, mm (17.3.3.2)."""
    return cover + phi / 2 + 7.5 * phi


def punching_stress(*, f_ck: Array, d: Array, rho: Array) -> Array:
    """τ_Rd1 of a slab without shear reinforcement, MPa (19.5.3.2). The size factor is at most 2."""
    size = named(np.minimum(2.0, 1 + np.sqrt(200 / d)), "k_p")
    return 0.13 * size * np.cbrt(100 * np.minimum(rho, 0.02) * f_ck)


def punching_perimeter(*, a: Array, b: Array, d: Array) -> Array:
    """The contour 2 d from a rectangular load, mm (19.5.2.1)."""
    return 2 * (a + b) + 4 * np.pi * d
