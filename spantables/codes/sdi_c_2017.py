"""ANSI/SDI C-2017: composite slabs on steel floor deck.

Its empirical formulas are written in psi and pcf. Here each carries that unit, so that it holds in any.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from spantables.codes import forms_sdi_c_2017
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.trace import cube, named, plain
from spantables.values.units import FOOT, INCH, POUND, POUND_MASS

_PSI = POUND / INCH**2  # MPa
_PCF = POUND_MASS / (FOOT / 1000) ** 3  # kg/m³

STEEL_MODULUS = 29.5e6 * _PSI
CONCRETE_RANGE = (3000 * _PSI, 6000 * _PSI)  # 2.1.D: the least f'c, and the most that counts
HIGHEST_FY = 50_000 * _PSI  # Appendix 2: the most that counts
LIGHTWEIGHT_DENSITY = 130 * _PCF  # 2.4.B.9: at or below it, concrete is lightweight
MINIMUM_TOPPING = 2 * INCH  # 2.4.B
TALLEST_PREQUALIFIED, PREQUALIFIED_WEBS = 3 * INCH, (55.0, 90.0)  # Appendix 2; the slopes are in degrees
PERMANENT_ALONE = 1.4  # 2.4.B: in LRFD, the factor on dead load without live load


class Safety(NamedTuple):
    """A limit state's safety factor Ω for ASD, and its resistance factor φ for LRFD."""

    omega: float
    phi: float

    def available(self, nominal: Array, *, asd: Array) -> Array:
        return np.where(asd, nominal / named(self.omega, "Ω"), named(self.phi, "φ") * nominal)

    def divisor(self, *, asd: Array) -> Array:
        """What turns a nominal strength into an available one."""
        return np.where(asd, self.omega, 1 / self.phi)


MOMENT, CONCRETE_SHEAR, DECK_SHEAR = Safety(1.75, 0.85), Safety(2.00, 0.75), Safety(1.75, 0.85)
CRUSHING = Safety(2.30, 0.65)  # Appendices 2 and 3, for an over-reinforced slab
BARE_WEB_SHEAR = Safety(1.60, 0.95)  # AISI S100, G2
ACROSS_THE_RIBS = Safety(2.00, 0.75)  # 2.4.B.11, for the mesh under a concentrated load. Ω is 1.5 / φ
MESH_STRENGTH, BAR_STRENGTH = 65_000 * _PSI, 60_000 * _PSI  # plain welded wire, and Grade 60
MESH_DEPTH = 0.75 * INCH  # the least cover that a mesh may have
SHEAR_BOND = Safety(2.00, 0.75)  # Appendix 3. Ω is 1.5 / φ, the usual calibration: no source gave it

DEFAULTS: Mapping[str, float | str | None] = MappingProxyType(
    {
        **forms_sdi_c_2017.DEFAULTS,
        "coating_mm": 0.0,  # a gage is the bare steel's thickness
        "end_fastened": "yes",
        "design_method": "asd",
        "fck_mpa": round(CONCRETE_RANGE[0], 10),
        "concrete_density_kg_m3": round(145 * _PCF, 8),
        "deflection_ratio": 360.0,
        "total_deflection_ratio": 0.0,
        "modular_factor": 1.0,
        "embossment_factor": None,
    }
)
METHODS = ("prequalified", "m-k")


def load_factors(*, asd: Array) -> tuple[Array, Array]:
    """On dead and on live load: D + L, or 1.2 D + 1.6 L (2.4.B)."""
    return np.where(asd, 1.0, 1.2), np.where(asd, 1.0, 1.6)


def unit_weight(*, density: Array) -> Array:
    """N/mm³: a pound of concrete weighs a pound, with nothing added for its steel."""
    return density * (POUND / POUND_MASS * 1e-9)


def _root(f_c: Array) -> Array:
    """√f'c as a stress, for the strength that counts (2.1.D)."""
    counted = np.minimum(f_c, named(CONCRETE_RANGE[1], "f_c,max", "MPa"))
    return named(np.sqrt(counted * named(_PSI, "psi", "MPa")), "f_√", "MPa")


def concrete_modulus(*, f_c: Array, density: Array) -> Array:
    """E_c = 33 w^1.5 √f'c, MPa (Appendix 5)."""
    return 33 * (density / named(_PCF, "pcf", "kg/m³")) ** 1.5 * _root(f_c)


def least_mesh(*, h_c: Array) -> Array:
    """Shrinkage steel, and at least 6×6-W1.4×W1.4, mm²/m (2.4.B)."""
    return np.maximum(0.00075 * STRIP * h_c, 0.028 * INCH**2 / FOOT * STRIP)


def cracked_section(*, n: Array, A_s: Array, I_s: Array, d: Array, h_c: Array) -> tuple[Array, Array]:
    """y_cc, mm, and I_cr of a one-metre strip in units of steel, mm⁴ (Appendix 5)."""
    rho_n = named(n * A_s / (STRIP * d), "ρn")
    y_cc = named(np.minimum(h_c, d * (np.sqrt(2 * rho_n + rho_n**2) - rho_n)), "y_cc", "mm")
    return y_cc, named(STRIP * cube(y_cc) / (3 * n) + A_s * (d - y_cc) ** 2 + I_s, "I_cr", "mm⁴")


def yield_moment(*, f_y: Array, I_cr: Array, h: Array, y_cc: Array) -> Array:
    """M_y, at which the bottom of the deck yields, Nmm (Appendix 2)."""
    return np.minimum(f_y, named(HIGHEST_FY, "F_y,max", "MPa")) * I_cr / (h - y_cc)


def _block_ratio(f_c: Array) -> Array:
    return np.minimum(0.85, 1.05 - 0.05 * plain(f_c) / (1000 * _PSI))


def crushing_moment(*, A_s: Array, f_c: Array, d: Array) -> Array:
    """The moment at which the concrete of one metre crushes over an elastic deck, Nmm (Appendices 2, 3)."""
    f_c = np.minimum(f_c, named(CONCRETE_RANGE[1], "f_c,max", "MPa"))
    beta_1 = named(_block_ratio(f_c), "β_1")
    rho_m = named(0.003 * named(STEEL_MODULUS, "E_a", "MPa") * A_s / (f_c * beta_1 * STRIP * d), "ρm")
    c = named(d * (np.sqrt(rho_m + (rho_m / 2) ** 2) - rho_m / 2), "c_u", "mm")
    return named(f_c * STRIP * beta_1 * c * (d - beta_1 * c / 2), "M_crush", "Nmm")


def is_under_reinforced(*, A_s: Array, f_y: Array, f_c: Array, h_c: Array) -> Array:
    """Whether the whole deck yields before the concrete crushes (Appendix 2)."""
    f_y, f_c = np.minimum(f_y, HIGHEST_FY), np.minimum(f_c, CONCRETE_RANGE[1])
    return A_s * f_y / (0.85 * f_c * STRIP * _block_ratio(f_c)) <= 0.003 * h_c / (0.003 + f_y / STEEL_MODULUS)


def shear_area(*, h: Array, height: Array, pitch: Array, top: Array, bottom: Array) -> Array:
    """A_c of one metre: between a rib's webs, prolonged to the top of the slab, mm² (2.4.B.9)."""
    flare = (top - bottom) / height
    at_top = named(bottom + flare * h, "b_h", "mm")
    shared = np.where(at_top > pitch, (at_top - pitch) ** 2 / (2 * flare), 0.0)
    return ((bottom + at_top) / 2 * h - shared) * STRIP / pitch


def one_way_shear(*, f_c: Array, density: Array, A_c: Array, V_D: Array, asd: Array) -> Array:
    """The available shear of one metre, from the deck's nominal web shear V_D, N (2.4.B.9)."""
    root, lightweight = _root(f_c), density <= LIGHTWEIGHT_DENSITY * (1 + 1e-9)
    V_c = named(2 * named(np.where(lightweight, 0.75, 1.0), "λ_c") * root * A_c, "V_c", "N")
    concrete = named(CONCRETE_SHEAR.available(V_c, asd=asd), "V_c,a", "N")
    deck = named(DECK_SHEAR.available(V_D, asd=asd), "V_D,a", "N")
    most = named(CONCRETE_SHEAR.available(4 * root * A_c, asd=asd), "V_max", "N")
    return np.minimum(concrete + deck, most)


def widest_spread(*, h_c: Array, h: Array) -> Array:
    """The cap on a concentrated load's effective width, mm (2.4.B.11)."""
    return 106.8 * INCH * h_c / h


def punching_shear(*, f_c: Array, density: Array, a: Array, b: Array, h_c: Array, asd: Array) -> Array:
    """The available strength under a load a by b, whose perimeter lies h_c / 2 outside it, N (2.4.B.10)."""
    sides = named(np.maximum(a, b) / np.minimum(a, b), "β_c")
    b_o = named(2 * (a + b) + 4 * h_c, "u_cr", "mm")
    lightweight = named(np.where(density <= LIGHTWEIGHT_DENSITY * (1 + 1e-9), 0.75, 1.0), "λ_c")
    return CONCRETE_SHEAR.available(
        np.minimum(2 + 4 / sides, 4) * lightweight * _root(f_c) * b_o * h_c, asd=asd
    )


def transverse_moment(*, P: Array, b_e: Array, L: Array, b_3: Array) -> Array:
    """About the weak axis, under a load b_3 long, Nmm per mm (2.4.B.11)."""
    return P * b_e / (15 * np.minimum(L / 2 + b_3, L))
