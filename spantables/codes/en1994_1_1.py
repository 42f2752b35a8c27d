"""EN 1994-1-1:2004, section 9: composite slabs. NBR 8800 adopts its bending, bond and spreading rules."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from spantables.mechanics.arrays import STRIP, Array, Constant
from spantables.mechanics.trace import named

STEEL_MODULUS = Constant(210_000.0, "E_a", "MPa")
MINIMUM_TOPPING, MINIMUM_DEPTH = 40.0, 80.0  # 9.2.1
MINIMUM_MESH = 80.0  # mm²/m, 9.2.1
LOWEST_FCK, HIGHEST_FCK = 20.0, 60.0  # 3.1
THINNEST_SHEET = 0.70  # mm, nominal, 3.5
WIDEST_CREST = 0.6  # 9.1.1: b_r / b_s
AGGREGATES_IN_A_RIB = 3.0  # 9.2.2
NARROWEST_RIB = 50.0  # mm, 6.6.5.8; recalled. It is also three times a small aggregate, 9.2.2
SHEET_BEARING, SLAB_BEARING = 50.0, 75.0  # mm, on steel or concrete, 9.2.3
MOST_REDISTRIBUTION = 0.30  # 9.4.2
END_SPAN_RATIO = 0.9  # 9.7.3: the simple span that stands for the end span of a continuous slab
SPREADING_STEEL_RATIO = 0.002  # 9.4.3
DEEPEST_SPREADING_DECK = 0.6  # 9.4.3: h_p / h
TALLEST_DECK_FOR_STUDS = 85.0  # mm, 6.6.4.2
PONDING_SHARE = 0.7  # 9.3.2, and NBR 8800 Q.4

# The recommended values. Each is a study input, so a national annex overrides it by name.
DEFAULTS: Mapping[str, float | str] = MappingProxyType(
    {
        "gamma_g": 1.35,
        "gamma_q": 1.50,
        "gamma_c": 1.50,
        "gamma_a": 1.00,
        "gamma_form": 1.35,
        "gamma_construction": 1.50,
        "gamma_g_fire": 1.00,
        "psi_1": 0.5,
        "psi_fire": 0.5,
        "bar_grade": "B500B",
        "working_area": "en",
        "ponded_deflection_ratio": 0.0,
        "ponded_deflection_mm": 0.0,
        "construction_kn_m2": 0.75,
        "construction_line_kn_m": 0.0,
        "form_deflection_ratio": 180.0,
        "form_deflection_mm": 0.0,
        "total_deflection_ratio": 250.0,
        "modular_factor": 2.0,
        "shear_model": "standard",
        "creep_coefficient": 2.5,
    }
)


@dataclass(frozen=True)
class PlasticSection:
    """A one-metre strip in sagging, at any degree of connection (9.7.2 and 9.7.3; NBR 8800 Q.3.1.1)."""

    h: Array  # total depth
    h_c: Array  # concrete above the deck
    e: Array  # soffit to the deck's centroid
    e_p: Array  # soffit to the deck's plastic axis
    N_pa: Array  # yield force of the deck
    M_pa: Array  # plastic moment of the deck
    block_stress: Array  # 0.85 f_cd
    N_s: Array = 0.0  # yield force of the bars in the ribs
    d_s: Array = 0.0  # their depth

    @property
    def full_connection(self) -> Array:
        """N_cf, the most that the deck can pass to the concrete, N."""
        return named(np.minimum(self.N_pa, self.block_stress * STRIP * self.h_c - self.N_s), "N_cf", "N")

    def couple(self, N_c: Array) -> Array:
        """The moment of the deck's and the bars' forces about the concrete's, Nmm."""
        x_pl = named((N_c + self.N_s) / (self.block_stress * STRIP), "x_pl", "mm")
        z = named(self.h - self.e_p - x_pl / 2 + (self.e_p - self.e) / self.N_pa * N_c, "z", "mm")
        return N_c * z + self.N_s * (self.d_s - x_pl / 2) if np.any(self.N_s > 0) else N_c * z

    def reduced_deck_moment(self, N_c: Array) -> Array:
        """The deck's own moment beside the force N_c, before it is capped at M_pa, Nmm."""
        return 1.25 * self.M_pa * (1 - N_c / self.N_pa)

    def moment(self, N_c: Array) -> Array:
        """M_Rd when the connection passes N_c, which is at most `full_connection`, Nmm."""
        M_pr = named(np.minimum(self.M_pa, self.reduced_deck_moment(N_c)), "M_pr", "Nmm")
        return self.couple(N_c) + M_pr


@dataclass(frozen=True)
class PartialConnection:
    """The partial-interaction diagram of a span (9.7.3)."""

    section: PlasticSection
    tau: Array  # design bond stress
    end_force: Array  # friction and anchorage at the support, N

    def force(self, L_x: Array) -> Array:
        """N_c at a distance L_x from the nearer support, N."""
        return np.minimum(self.tau * STRIP * L_x + self.end_force, self.section.full_connection)

    def moment(self, L_x: Array) -> Array:
        return self.section.moment(named(self.force(L_x), "N_c", "N"))

    @property
    def full_connection_length(self) -> Array:
        """L_sf, mm."""
        return (self.section.full_connection - self.end_force) / (self.tau * STRIP)

    def critical_sections(self, L: Array) -> list[Array]:
        """Where a uniform load may first reach the diagram, short of full connection.

        On either side of the cap on M_pr the diagram is a parabola Q(x), and Q(x) / (x (L - x)) is least
        at x = L / (1 + √(Q(L) / Q(0))).
        """
        section = self.section
        near = np.minimum(self.end_force, section.full_connection)
        far = near + self.tau * STRIP * L
        couples = section.couple(near) + 1e-9, section.couple(far)  # a deck may have no known M_pa
        own_moments = [
            (section.M_pa, section.M_pa),
            (section.reduced_deck_moment(near), section.reduced_deck_moment(far)),
        ]
        return [
            L / (1 + np.sqrt(np.maximum((couples[1] + at_far) / (couples[0] + at_near), 1.0)))
            for at_near, at_far in own_moments
        ]


def mk_resistance(*, m: Array, k: Array, A_p: Array, d_p: Array, L_s: Array, gamma_sl: Array) -> Array:
    """Longitudinal shear resistance of a one-metre strip, N (9.7.3; NBR 8800 Q.3.1.2).

    m and k in MPa, A_p in mm² per metre, d_p and L_s in mm.
    """
    return STRIP * d_p * (m * A_p / (STRIP * L_s) + k) / gamma_sl


def widest_plastic_plate(*, t: Array, f_y: Array) -> Array:
    """The most of a compressed plate that counts in M_pa: twice the limit of a class 1 web, mm (9.7.2)."""
    return 2 * 33 * np.sqrt(235 / f_y) * t


def weld_collar(*, d: Array) -> Array:
    """d_do of a stud of diameter d, mm. The sheet must run 1.5 times this past the stud (9.7.4)."""
    return 1.1 * d


def anchor_bearing(*, d: Array, a: Array, t: Array, f_yd: Array) -> Array:
    """P_pb,Rd, the sheet's resistance at a stud welded through it, a from its end, N (9.7.4)."""
    d_do = named(weld_collar(d=d), "d_do", "mm")
    return np.minimum(6.0, 1 + a / d_do) * d_do * t * f_yd


def stud_resistance(
    *, d: Array, f_u: Array, f_ck: Array, E_cm: Array, b_0: Array, h_p: Array, per_rib: Array
) -> Array:
    """A stud's own resistance in a rib, at the least height allowed, h_p + 2 d, N (6.6.3.1, 6.6.4.2)."""
    alpha = np.minimum(0.2 * (h_p / d + 3), 1.0)
    steel = 0.8 * np.minimum(f_u, 450.0) * np.pi * d**2 / 4
    solid = np.minimum(steel, 0.29 * alpha * d**2 * np.sqrt(f_ck * E_cm)) / 1.25
    k_t = 0.7 / np.sqrt(np.maximum(per_rib, 1.0)) * b_0 / h_p * 2 * d / h_p
    return named(np.minimum(k_t, 0.7), "k_t") * solid  # 0.7 is Table 6.2's least cap for welded-through studs


def load_width(*, b_p: Array, h_c: Array, h_f: Array) -> Array:
    """b_m, a load's width at the top of the deck, mm (9.4.3; NBR 8800 Q.6)."""
    return b_p + 2 * (h_c + h_f)


def effective_width(*, b_m: Array, L_p: Array, L: Array, spread: Array) -> Array:
    """Width that carries a load L_p from a support, mm (9.4.3; NBR 8800 Q.6).

    `spread` is 2 for bending and bond (1.33 in inner spans) and 1 for vertical shear.
    """
    return b_m + spread * L_p * (1 - L_p / L)


def punching_perimeter(*, a_p: Array, b_p: Array, h_c: Array, h_f: Array, d_p: Array) -> Array:
    """The critical perimeter of a load a_p along the ribs by b_p, mm (9.7.6; NBR 8800 Q.3.1.4)."""
    return 2 * np.pi * h_c + 2 * (b_p + 2 * h_f) + 2 * (a_p + 2 * h_f + 2 * d_p - 2 * h_c)


def support_mesh(*, h_c: Array, propped: Array) -> Array:
    """Crack mesh over the supports of a slab designed as simple spans, mm²/m (9.8.1)."""
    return np.where(propped, 0.004, 0.002) * STRIP * h_c


def widest_bar_spacing(*, h: Array) -> Array:
    """mm (9.2.1)."""
    return np.minimum(2 * h, 350.0)


def ponding_threshold(*, h: Array) -> Array:
    """The deflection above which ponding counts, mm (9.3.2)."""
    return h / 10
