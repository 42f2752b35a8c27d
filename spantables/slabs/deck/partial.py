"""Shear bond by partial connection, checked along the whole span."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from spantables.codes.en1994_1_1 import PartialConnection, PlasticSection
from spantables.mechanics.arrays import STRIP, Array, cached_property
from spantables.mechanics.roots import find_minimum, find_root
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.deck import back_fit
from spantables.slabs.deck.anchors import anchor_force
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.diagrams import Diagrams

_NO_BOND = 1e-9  # MPa
_NEAREST_SECTION = 1.0  # mm from the support


@dataclass
class PartialSpan:
    """A span whose deck is anchored by bond, by studs, and by friction under the uniform load's reaction."""

    slab: DeckSlab
    method: str
    tau_k: Array
    friction: Array = 0.0

    @cached_property
    def _tau(self) -> Array:
        gamma_sl = named(back_fit.factor(self.slab, self.method, "gamma_sl"), "γ_sl")
        return named(named(self.tau_k, "τ_Rk", "MPa") / gamma_sl, "τ_Rd", "MPa")

    @cached_property
    def _anchors(self) -> Array:
        return anchor_force(self.slab)

    @property
    def L(self) -> Array:
        return self.slab.bond_span

    @cached_property
    def _section(self) -> PlasticSection:
        return self.slab.best_plastic(lambda section: self._uniform_capacity(self._diagram(section, 0.0)))

    def diagram(self, design_load: Array) -> PartialConnection:
        return self._diagram(self._section, design_load)

    def _diagram(self, section: PlasticSection, design_load: Array) -> PartialConnection:
        end_force = self._anchors
        if np.any(self.friction > 0):
            end_force = end_force + named(
                self.friction * np.maximum(design_load, 0.0) * self.L / 2, "N_fr", "N"
            )
        return PartialConnection(section, self._tau, end_force)

    def _concentrated(self, x: Array, end: Array = None) -> Array:
        """The uniform load that gives the section x the other loads' moment. Any that move lie over it."""
        loading = self.slab.factored(0.0)
        return self.slab.effects.of_concentrated("equivalent_load", loading, at=x, L=self.L, end=end)

    def acting_moment(self, x: Array, design_load: Array, end: Array = None) -> Array:
        """x is from the first end (0), from the second (1), or else from the worse."""
        load = design_load + self._concentrated(x, end) if self.slab.loads.concentrated else design_load
        return load * x * (self.L - x) / 2

    def _capacity(self, diagram: PartialConnection, x: Array) -> Array:
        """The design load at which the section x fails, concentrated loads apart."""
        return plain(2 * diagram.moment(x) / (x * (self.L - x)))

    def _uniform_capacity(self, diagram: PartialConnection) -> Array:
        first, second = (self._capacity(diagram, x) for x in diagram.critical_sections(self.L))
        return np.minimum(np.minimum(first, second), self._fully_connected(diagram.section))

    def _fully_connected(self, section: PlasticSection) -> Array:
        return plain(8 * section.moment(section.full_connection) / self.L**2)

    def _search(self, function: Callable[[Array], Array]) -> Array:
        """Along the half span, and under each load that has a place."""
        best, effects = find_minimum(function, _NEAREST_SECTION, self.L / 2), self.slab.effects
        for at in effects.under_loads if isinstance(effects, Diagrams) else ():
            x = np.clip(np.minimum(at, effects.L - at), _NEAREST_SECTION, plain(self.L) / 2)  # type: ignore[attr-defined]
            best = np.where(function(x) < function(best), x, best)
        return best

    def capacity(self, diagram: PartialConnection) -> Array:
        """The largest uniform design load under that diagram."""
        uniform, loads = self._uniform_capacity(diagram), self.slab.loads
        if not loads.concentrated:
            return uniform

        remaining = partial(self.capacity_at, diagram)
        return np.where(loads.where(), remaining(self._search(remaining)), uniform)

    def capacity_at(self, diagram: PartialConnection, x: Array) -> Array:
        """The largest uniform design load that the section x allows, beside any concentrated loads."""
        return self._capacity(diagram, x) - plain(self._concentrated(x))

    def critical_section(self, design_load: Array) -> Array:
        """Where the acting moment comes nearest to the diagram."""
        diagram = self.diagram(design_load)

        def margin(x: Array) -> Array:
            return plain(diagram.moment(x) / self.acting_moment(x, design_load))

        if self.slab.loads.concentrated:
            return self._search(margin)
        best = plain(self.L / 2)
        for x in map(plain, diagram.critical_sections(self.L)):
            best = np.where(margin(x) < margin(best), x, best)
        return best

    def check(self, q: Array) -> Check:
        load, clause = self.slab.design_load(q), self.slab.clause("psc")
        x = named(self.critical_section(load), "L_x", "mm")
        if np.all(plain(x) <= _NEAREST_SECTION) and not self.slab.loads.concentrated:
            # A sheet with no moment of its own fails at the support, where both moments vanish: their slopes
            # are compared instead.
            slope = named(self._tau * STRIP * (self._section.h - self._section.e_p), "V_l,Rd", "N")
            return Check("shear_bond", self.method, named(load * self.L / 2, "V_Sd", "N"), slope, "N", clause)
        M_Sd = named(self.acting_moment(x, load), "M_Sd,x", "Nmm")
        M_Rd = named(self.diagram(load).moment(x), "M_Rd,x", "Nmm")
        return Check("shear_bond", self.method, M_Sd, M_Rd, "Nmm", clause)

    def criterion(self) -> Criterion:
        load = self.capacity(self.diagram(0.0))
        if np.any(self.friction > 0):
            # Friction comes from the very load that is sought.
            top = self._fully_connected(self._section)
            load = find_root(lambda w: (w - self.capacity(self.diagram(w))) / top, load, top)
        return Criterion(self.check, self.slab.superimposed(load))


def without_friction(slab: DeckSlab) -> PartialSpan:
    return PartialSpan(slab, "psc", slab.section.bond("tau_mpa"))


def with_friction(slab: DeckSlab) -> PartialSpan:
    """A slab that hogs has no reaction where its sagging ends, so no friction there."""
    friction = np.where(slab.spans.hogs, 0.0, named(back_fit.factor(slab, "psc-friction", "friction"), "μ"))
    return PartialSpan(slab, "psc-friction", slab.section.bond("tau_friction_mpa"), friction)


def tested(slab: DeckSlab, key: str) -> tuple[Array, Array]:
    """The least and greatest tested value; NaN where the sheet does not say."""

    def end(index: int) -> Array:
        return slab.section.of_sheet(lambda s: s.tested and (getattr(s.tested, key) or (None, None))[index])

    return end(0), end(1)


def _placed_shear_span(slab: DeckSlab, pick: np.ufunc) -> Array:
    """The longest or the shortest, at either end, with the permanent load alone or with any other."""
    L, effects = plain(slab.bond_span), slab.effects
    if not (isinstance(effects, Diagrams) and slab.loads.concentrated):
        return L / 4
    ends = effects.shear_spans(slab.factored(0.0), apart=pick is np.fmin)
    return reduce(pick, (end.moment / end.reaction * L / effects.L for end in ends), L / 4)


def shear_span(slab: DeckSlab) -> Array:
    """Moment over shear. Concentrated loads lengthen it most at midspan, beside permanent load alone."""
    L, loading = slab.bond_span, slab.factored(0.0)
    if not slab.loads.concentrated:
        return named(L / 4, "L_s", "mm")
    if isinstance(slab.effects, Diagrams):
        return named(np.minimum(_placed_shear_span(slab, np.fmax), plain(L) / 2), "L_s", "mm")
    force = slab.effects.of("moving_force", loading, at=L / 2, apart=False)
    return named(L / 4 * (1 + force / (force + slab.design_load(0.0) * L)), "L_s", "mm")


def by_slenderness(slab: DeckSlab) -> PartialSpan:
    """The bond stress follows d_p / L_s (Abdullah and Easterling), and never rises beyond the tests."""
    slope = named(slab.section.bond("slenderness_slope_mpa"), "τ_slope", "MPa")
    intercept = named(slab.section.bond("slenderness_intercept_mpa"), "τ_0", "MPa")
    least, greatest = tested(slab, "compactness")
    # A line that falls is lowest at the shortest shear span, which only a placed load makes less than L / 4.
    if_rising = np.minimum(slab.d_p / shear_span(slab), greatest)
    shortest = _placed_shear_span(slab, np.fmin) / plain(slab.bond_span) * 4
    if_falling = np.maximum(4 * slab.d_p / slab.bond_span / shortest, least)
    held = named(np.where(slope >= 0, if_rising, if_falling), "κ_c")
    return PartialSpan(slab, "slenderness", np.maximum(intercept + slope * held, _NO_BOND))


SPANS = {"psc": without_friction, "psc-friction": with_friction, "slenderness": by_slenderness}


def criterion(method: str, slab: DeckSlab) -> Criterion:
    return SPANS[method](slab).criterion()
