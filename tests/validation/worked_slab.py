"""The slab of `deck_cell`, worked out once for the cases that build on it."""

from math import pi

from scipy.optimize import brentq

from benchmarks.scalar.deck import Plastic
from benchmarks.scalar.deck_data import Deck, Slab
from tests.validation.one_cell import SHAPE, SHEET

RIBS = 4  # in a metre


def slab(code, *, depth=140, span=3000, fck=30):
    shape = {key.removesuffix("_mm").removesuffix("_mpa"): value for key, value in SHAPE.items()}
    deck = Deck(
        **shape,
        thickness=SHEET["thickness_mm"],
        mass=SHEET["mass_kg_m2"],
        area=SHEET["area_mm2_m"],
        centroid=SHEET["centroid_mm"],
        inertia=SHEET["inertia_mm4_m"],
        modulus=SHEET["modulus_mm3_m"],
        hogging_modulus=SHEET["hogging_modulus_mm3_m"],
        plastic_modulus=SHEET["plastic_modulus_mm3_m"],
        plastic_axis=SHEET["plastic_axis_mm"],
        end_reaction=1000 * SHEET["end_reaction_kn_m"],
        inner_reaction=1000 * SHEET["inner_reaction_kn_m"],
        shear=1000 * SHEET["shear_kn_m"],
        m=SHEET["m_mpa"],
        k=SHEET["k_mpa"],
        tau=SHEET["tau_mpa"],
        tau_friction=SHEET["tau_friction_mpa"],
    )
    return Slab(code, deck, depth, span, fck)


def superimposed(slab, design_load):
    return (design_load - slab.factors.g * slab.permanent) / slab.factors.q


def full_moment(slab):
    return Plastic(slab).moment(float("inf"))


def bar_area(count, diameter):
    return count * pi * diameter**2 / 4


def in_ribs(level, power=0):
    """The concrete of one metre up to a level, or its moment of that power about the soffit.

    Each rib widens from 110 mm to 150 over 60 mm.
    """
    n, low = power + 1, min(level, 60)
    return RIBS * (110 * low**n / n + 2 / 3 * low ** (n + 1) / (n + 1)) + 1000 * (level**n - low**n) / n


def hogging_moment(force, stress, d):
    block = brentq(lambda level: stress * in_ribs(level) - force, 0, 60)
    return force * (d - in_ribs(block, 1) / in_ribs(block))


def cracked_support(steel, d):
    """The axis from the soffit and the lever arm, for a modular ratio of 15."""
    x = brentq(lambda x: x * in_ribs(x) - in_ribs(x, 1) - 15 * steel * (d - x), 0, d)
    return x, d - (x * in_ribs(x, 1) - in_ribs(x, 2)) / (x * in_ribs(x) - in_ribs(x, 1))


def shear_over_support(slab, steel=500, d=116, webs=0.0):
    """With that much top steel in a metre as tension steel (EN 1992-1-1, 6.2.2; NBR 8800, Q.3.1.3)."""
    if slab.is_en:
        web = 130 * RIBS
        return 0.12 * 2 * (100 * steel / (web * d) * slab.fck) ** (1 / 3) * web * d
    area = 130 * RIBS * slab.depth
    return webs + 0.25 * 0.21 * slab.fck ** (2 / 3) / 1.4 * (1.2 + 40 * steel / area) * area
