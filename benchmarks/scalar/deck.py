"""One cell of a composite slab's table: NBR 8800 Annex Q or N, or EN 1994-1-1 section 9."""

from collections.abc import Callable
from math import sqrt

from scipy.optimize import brentq, minimize_scalar

from benchmarks.scalar.casting import Cell, fewest_props, longest_unshored
from benchmarks.scalar.concrete import brittleness
from benchmarks.scalar.deck_casting import BareDeck
from benchmarks.scalar.deck_data import Slab
from benchmarks.scalar.sections import cracked, rectangle, whole


class Plastic:
    """The strip in sagging. `bar_force` acts `bar_depth` below the top."""

    def __init__(self, slab: Slab, bar_force: float = 0.0, bar_depth: float = 0.0) -> None:
        self.slab, self.bar_force, self.bar_depth = slab, bar_force, bar_depth
        eta_c = brittleness(slab.fck) if slab.code == "nbr8800-2024" else 1.0
        self.block = 1000 * 0.85 * eta_c * slab.fck / slab.factors.concrete  # N for each mm of depth
        strength = slab.deck.fy / slab.factors.sheet
        self.n_pa, self.m_pa = slab.deck.area * strength, slab.deck.plastic_modulus * strength
        self.n_cf = min(self.n_pa, self.block * slab.topping - bar_force)

    def moment(self, connection: float) -> float:
        """When the bond can pass `connection` to the concrete."""
        deck, n_c = self.slab.deck, min(connection, self.n_cf)
        x = (n_c + self.bar_force) / self.block
        z = (
            self.slab.depth
            - x / 2
            - deck.plastic_axis
            + (deck.plastic_axis - deck.centroid) * n_c / self.n_pa
        )
        own = min(self.m_pa, 1.25 * self.m_pa * (1 - n_c / self.n_pa))
        return n_c * z + own + self.bar_force * (self.bar_depth - x / 2)


def partial_connection(section: Plastic, span: float, tau: float, end_force: float) -> float:
    """The largest uniform design load, for a design bond stress."""

    def load(x: float) -> float:
        return 2 * section.moment(1000 * tau * x + end_force) / (x * (span - x))

    # The diagram has a corner where the deck's own moment starts to fall: each side has its minimum.
    corner, full = ((force - end_force) / (1000 * tau) for force in (0.2 * section.n_pa, section.n_cf))
    # Near full connection the formula can exceed the plastic moment, which is the most that counts.
    least, start = min(load(span / 2), 8 * section.moment(section.n_cf) / span**2), 1.0
    for end in (min(corner, full, span / 2), min(full, span / 2)):
        if end > start:
            found = minimize_scalar(load, bounds=(start, end), method="bounded", options={"xatol": 0.1})
            least, start = min(least, found.fun), end
    return least


def _m_k(slab: Slab, _: Plastic) -> float:
    deck = slab.deck
    return 2 * slab.d_p * (deck.m * deck.area / (slab.span / 4) + 1000 * deck.k) / deck.mk_gamma / slab.span


def _without_friction(slab: Slab, section: Plastic) -> float:
    return partial_connection(section, slab.span, slab.deck.tau / 1.25, 0.0)


def _with_friction(slab: Slab, section: Plastic) -> float:
    def excess(load: float) -> float:
        return load - partial_connection(
            section, slab.span, slab.deck.tau_friction / 1.25, load * slab.span / 4
        )

    return brentq(excess, 0.0, 9 * section.moment(section.n_cf) / slab.span**2, rtol=1e-8)


def _by_slenderness(slab: Slab, section: Plastic) -> float:
    """The line is followed down beyond the tests, and never up."""
    deck = slab.deck
    best = max(deck.tau_slope * end for end in deck.compactness)
    tau = deck.tau_intercept + min(deck.tau_slope * slab.d_p / (slab.span / 4), best)
    return partial_connection(section, slab.span, max(tau, 1e-9) / 1.25, 0.0)


BOND: dict[str, Callable[[Slab, Plastic], float]] = {
    "m-k": _m_k,
    "psc": _without_friction,
    "psc-friction": _with_friction,
    "slenderness": _by_slenderness,
}


def vertical_shear(slab: Slab, webs: float) -> float:
    ribs = 1000 / slab.deck.pitch
    if slab.is_en:
        return 0.035 * min(2, 1 + sqrt(200 / slab.d_p)) ** 1.5 * sqrt(slab.fck) * slab.b_0 * slab.d_p * ribs
    area = slab.b_0 * slab.depth * ribs
    concrete = 0.25 * 0.21 * min(slab.fck, 50) ** (2 / 3) / slab.factors.concrete * 1.2 * area
    return min(webs + concrete, 0.285 * sqrt(slab.fck) * area)


def concrete_modulus(slab: Slab) -> float:
    return 22_000 * ((slab.fck + 8) / 10) ** 0.3 if slab.is_en else 4760 * sqrt(slab.fck)


def stiffness(slab: Slab, modulus: float) -> float:
    """EI from the mean of the cracked and the uncracked section, for concrete of that modulus."""
    deck, ribs, n = slab.deck, 1000 / slab.deck.pitch, slab.factors.steel_modulus / modulus
    steel = (n * deck.area, slab.d_p, n * deck.inertia)
    flare = (deck.rib_top - deck.rib_bottom) * ribs
    concrete = [
        rectangle(1000, 0, slab.topping),
        rectangle(deck.rib_bottom * ribs, slab.topping, deck.height),
        (flare * deck.height / 2, slab.topping + deck.height / 3, flare * deck.height**3 / 36),
    ]
    return (
        modulus
        * (whole([*concrete, steel])[1] + cracked(1000, slab.topping, slab.b_0 * ribs, [steel])[1])
        / 2
    )


def deflection_load(slab: Slab, permanent: float) -> float:
    """Span / 350 under the superimposed load; the Eurocode adds span / 250 in all, and creep."""
    modulus = concrete_modulus(slab) / (2 if slab.is_en else 1)
    load = 384 * stiffness(slab, modulus) / (5 * slab.span**3)
    return min(load / 350, load / 250 - permanent) if slab.is_en else load / 350


def deck_cell(slab: Slab) -> Cell:
    span, section, bare = slab.span, Plastic(slab), BareDeck(slab)
    design_loads = {
        "bending": 8 * section.moment(section.n_cf) / span**2,
        "shear_bond": BOND[slab.method](slab, section),
        "vertical_shear": 2 * vertical_shear(slab, bare.shear) / span,
    }
    props, arrangement, unshored = fewest_props(
        span, slab.sheet_spans, lambda name: longest_unshored(bare.utilisations, name)
    )
    length = span / (props + 1)
    permanent = slab.permanent + bare.ponded(length, arrangement) / bare.per_mm * 25 / 1000
    loads = {state: (w - slab.factors.g * permanent) / slab.factors.q for state, w in design_loads.items()}
    loads["deflection"] = deflection_load(slab, permanent)
    return Cell(
        loads=loads,
        governing=min(loads, key=lambda state: round(loads[state], 8)),
        self_weight=slab.self_weight,
        props=props,
        prop_reaction=bare.prop_reaction(length, arrangement) if props else 0.0,
        utilisations=bare.utilisations(length, arrangement),
        unshored=unshored,
    )
