"""What the loads do to a cured one-metre strip: uniform load, point load and walls, on any supports."""

from typing import NamedTuple

import numpy as np

from spantables.codes import en1994_1_1, nbr8800
from spantables.codes.clause import Clause
from spantables.mechanics.arrays import STRIP, Array, cached_property
from spantables.mechanics.beams import Beam
from spantables.mechanics.trace import named, plain
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.deck.strip import Strip

_MESH_STRENGTH = 500.0  # MPa: the weaker of the usual meshes
_LEVER = 0.9  # of the mesh's depth
# A load in any of three equal spans gives an inner support at most this share of the moment under it in a
# simple span. With more, the share is 3 √3 times the peak of the support's influence line.
_HOGGING_SHARE = 8 / 15


class Factors(NamedTuple):
    """A combination: what multiplies the permanent loads, and the variable ones."""

    permanent: Array
    variable: Array
    redistributed: bool = False  # moments are elastic in service


class Actions:
    """Concentrated loads act together, each at its worst position, spread over its effective width."""

    def __init__(self, strip: Strip, standard: DeckStandard, *, redistribution: Array) -> None:
        self.strip, self.standard, self.given, self.L = strip, standard, strip.given, strip.L
        self.redistribution = redistribution
        given = strip.given
        self.ultimate = Factors(given["gamma_g"], given["gamma_q"], redistributed=True)
        # A point load that is a case of its own does not act with the uniform load.
        self.with_point = given.raw["point_load_kn"] > 0
        if self.with_point.any():
            self.with_point = self.with_point & (given["point_load_alone"] == "no")
        self.concentrated = self.with_point | (given["wall_across_kn_m"] > 0) | (given["wall_along_kn_m"] > 0)
        self.any_concentrated = bool(np.any(self.concentrated))

    def clause(self, label: str) -> Clause:
        """The check's own clause, and that of the effective widths where they take part."""
        own = self.standard.clauses[label]
        if not (np.any(self.with_point) or self.given.any("wall_along_kn_m")):
            return own
        spreading = self.standard.clauses["spreading"]
        return Clause(f"{own.reference}; {spreading.reference}", own.confirmed and spreading.confirmed)

    def _beam(self, redistribution: Array) -> Beam:
        strip, given = self.strip, self.given.raw
        overhang = plain(strip.overhang / self.L) if np.any(strip.overhangs) else 0.0
        ratio = given["adjacent_span_ratio"] if np.any(strip.continuous) else 1.0
        return Beam(given["slab_spans"], ratio, overhang, redistribution)

    @cached_property
    def elastic(self) -> Beam:
        return self._beam(0.0)

    @cached_property
    def _redistributed(self) -> Beam:
        return self._beam(plain(self.redistribution)) if np.any(self.redistribution > 0) else self.elastic

    @cached_property
    def longest(self) -> Array:
        """The longest span, mm."""
        share = self.elastic.longest
        return named(share * self.L, "L_max", "mm") if np.any(share != 1) else self.L

    @cached_property
    def bond_span(self) -> Array:
        """The simple span that stands for the slab in longitudinal shear."""
        continuous = self.strip.continuous
        if not np.any(continuous):
            return self.L
        return named(np.where(continuous, en1994_1_1.END_SPAN_RATIO * self.longest, self.L), "L_e", "mm")

    @cached_property
    def _widest(self) -> Array:
        strip = self.strip
        return self.standard.widest_spread(
            h_c=strip.h_c, h_p=strip.rib_height, mesh=self.standard.mesh(strip)
        )

    def not_spread(self) -> Array:
        """Where the standard lets a concentrated load act on its own width alone."""
        if not self.given.any("point_load_kn", "wall_along_kn_m"):
            return False
        return (self.given["point_load_kn"] + self.given["wall_along_kn_m"] > 0) & (self._widest == 0)

    def _own_width(self, size: Array) -> Array:
        return named(
            en1994_1_1.load_width(b_p=size, h_c=self.strip.h_c, h_f=self.given["screed_mm"]), "b_m", "mm"
        )

    def _width(self, *, size: Array, force: Array, length: Array, L_p: Array, L: Array, shear: bool) -> Array:
        """The effective width, no more than the mesh can spread the design force over."""
        given, b_m = self.given, self._own_width(size)
        spread = 1.0 if shear else np.where(given["slab_spans"] > 2, 1.33, 2.0)
        width = en1994_1_1.effective_width(b_m=b_m, L_p=L_p, L=L, spread=spread)
        mesh = self.standard.mesh(self.strip)
        across = mesh / STRIP * _MESH_STRENGTH / given["gamma_s"] * _LEVER * given["top_cover_mm"]
        per_width = nbr8800.transverse_moment(F_d=force, b_em=1.0, L=L, b_1=length)
        supported = named(named(across, "m_Rd,mesh", "Nmm/mm") / per_width, "b_mesh", "mm")
        widest = np.minimum(supported, self._widest)
        return named(np.maximum(np.minimum(width, widest), b_m), "b_ev" if shear else "b_em", "mm")

    @cached_property
    def _point_load(self) -> Array:
        return np.where(self.with_point, 1000 * self.given["point_load_kn"], 0.0)

    @cached_property
    def _shortest(self) -> Array:
        """The span in which a load spreads least, mm."""
        ratio = np.where(self.strip.continuous, self.given.raw["adjacent_span_ratio"], 1.0)
        return named(np.minimum(ratio, 1.0) * self.L, "L_min", "mm") if np.any(ratio < 1) else self.L

    def point(self, L_p: Array, *, shear: bool = False) -> Array:
        """The characteristic point load on the strip when it stands L_p from a support, N."""
        if not np.any(self.with_point):
            return 0.0
        force, size = self._point_load, self.given["point_load_size_mm"]
        L = self._shortest if shear else self.longest
        design = self.given["gamma_q"] * force
        width = self._width(size=size, force=design, length=size, L_p=L_p, L=L, shear=shear)
        return named(force * STRIP / width, "Q_v" if shear else "Q_m", "N")

    @cached_property
    def across(self) -> Array:
        """The characteristic load on the strip of a wall across the ribs, N."""
        return STRIP * self.given["wall_across_kn_m"] if self.given.any("wall_across_kn_m") else 0.0

    def along(self, *, shear: bool = False) -> Array:
        """The characteristic uniform load on the strip from a wall along the ribs, N/mm."""
        if not self.given.any("wall_along_kn_m"):
            return 0.0
        wall, L = self.given["wall_along_kn_m"], self._shortest
        force, size = self.given["gamma_g"] * wall * L, self.given["wall_width_mm"]
        width = self._width(size=size, force=force, length=L, L_p=L / 2, L=L, shear=shear)
        return named(wall * STRIP / width, "g_wall,v" if shear else "g_wall", "kN/m²")

    def force(self, L_p: Array, factors: Factors, *, shear: bool = False) -> Array:
        """The point load and the wall across, together at L_p, N."""
        return factors.permanent * self.across + factors.variable * self.point(L_p, shear=shear)

    def uniform(
        self, effect: str, q: Array, factors: Factors, *, shear: bool = False, g: Array = None
    ) -> Array:
        """An effect of the uniform loads, over the power of the span that it grows with.

        The permanent load, or its part `g`, lies on all spans; the superimposed load and a wall, on the
        worst ones.
        """
        c = (self._redistributed if factors.redistributed else self.elastic).coefficients(effect)
        g, movable = self.strip.g if g is None else g, factors.variable * q
        if self.given.any("wall_along_kn_m"):
            movable = movable + factors.permanent * self.along(shear=shear)
        if not np.any(self.strip.hogs):
            return c.everywhere * (factors.permanent * g + movable)
        return c.everywhere * factors.permanent * g + c.patterned * movable

    def on_overhang(self, factors: Factors) -> tuple[Array, Array]:
        """The concentrated force at the tip, N, and the load of a wall along it, N/mm. Neither spreads."""
        given, force, wall = self.given, factors.permanent * self.across, 0.0
        if np.any(self.with_point):
            width = self._own_width(given["point_load_size_mm"])
            force = force + factors.variable * named(self._point_load * STRIP / width, "Q_k", "N")
        if given.any("wall_along_kn_m"):
            wall = given["wall_along_kn_m"] * STRIP / self._own_width(given["wall_width_mm"])
            wall = factors.permanent * named(wall, "g_wall,k", "kN/m²")
        return force, wall

    def carried(self, effect: str, factors: Factors) -> Array:
        """An effect in the spans of the concentrated loads on the overhang, as if it were a moment, Nmm."""
        if not np.any(self.strip.overhangs):
            return 0.0
        (force, wall), L_k = self.on_overhang(factors), self.strip.overhang
        return self.elastic.coefficients(f"carried_{effect}").point * (force * L_k + wall * L_k**2 / 2)

    def _at_midspan(self, factors: Factors) -> Array:
        return self.force(self.longest / 2, factors)

    def sagging(self, q: Array, factors: Factors) -> Array:
        """Concentrated loads count as in a simple span."""
        moment = self.uniform("sagging", q, factors) * self.L**2
        if not self.any_concentrated:
            return moment
        return moment + self._at_midspan(factors) * self.longest / 4 + self.carried("sagging", factors)

    def simple_sagging(self, q: Array, factors: Factors) -> Array:
        """The midspan moment if the slab were not continuous."""
        load = factors.permanent * (self.strip.g + self.along()) + factors.variable * q
        moment = load * self.longest**2 / 8
        return moment + self._at_midspan(factors) * self.longest / 4 if self.any_concentrated else moment

    def hogging(self, q: Array, factors: Factors) -> Array:
        """Over the inner supports."""
        moment = self.uniform("hogging", q, factors) * self.L**2
        if not self.any_concentrated:
            return moment
        peak, equal = self.elastic.coefficients("hogging").point, self.given["adjacent_span_ratio"] == 1
        share = np.where(equal, np.maximum(_HOGGING_SHARE, 3 * 3**0.5 * peak), 1.0)
        point = share / 4 * factors.variable * self.point(self.longest / 2) * self.longest
        added = peak * factors.permanent * self.across * self.L + point + self.carried("hogging", factors)
        return moment + (1 - self.redistribution) * added if factors.redistributed else moment + added

    def shear(self, q: Array, effect: str = "shear") -> Array:
        """The point load stands one effective depth from the support, and the wall on it."""
        shear = self.uniform(effect, q, self.ultimate, shear=True) * self.L
        if not self.any_concentrated:
            return shear
        L_p = np.minimum(self.strip.d_p, self._shortest / 2)
        share = np.where(self.strip.continuous, 1.0, 1 - L_p / self.L)
        point = self.ultimate.variable * self.point(L_p, shear=True) * share
        # Beside a much longer span, a short one's shear may exceed a load that stands in the longer.
        most = np.maximum(self.elastic.coefficients(effect).point, 1.0)
        concentrated = point + self.ultimate.permanent * self.across
        concentrated = most * concentrated if np.any(most > 1 + 1e-9) else concentrated
        return shear + concentrated + self.carried(effect, self.ultimate) / self.L

    def deflection(self, q: Array, factors: Factors, *, g: Array = None) -> Array:
        """Times EI. Concentrated loads count as in a simple span."""
        sag = self.uniform("deflection", q, factors, g=g) * self.L**4
        if not self.any_concentrated:
            return sag
        concentrated = self._at_midspan(factors) * self.longest**3 / 48
        return sag + concentrated + self.carried("deflection", factors) * self.L**2

    def _overhang_loads(self, q: Array, factors: Factors) -> tuple[Array, Array]:
        force, wall = self.on_overhang(factors)
        return force, named(factors.permanent * self.strip.g + factors.variable * q + wall, "w_k,c", "N/mm")

    def root_hogging(self, q: Array, factors: Factors) -> Array:
        (force, load), L_k = self._overhang_loads(q, factors), self.strip.overhang
        return load * L_k**2 / 2 + force * L_k

    def root_shear(self, q: Array) -> Array:
        force, load = self._overhang_loads(q, self.ultimate)
        return load * self.strip.overhang + force

    def tip_deflection(self, q: Array, factors: Factors) -> tuple[Array, Array]:
        """Times EI: what the loads lower the tip by, and what the spans' own weight lifts it by."""
        c, (force, load) = self.elastic.coefficients("tip_deflection"), self._overhang_loads(q, factors)
        lifted = (c.patterned - c.everywhere) * factors.permanent * self.strip.self_weight * self.L**4
        return c.patterned * load * self.L**4 + c.point * force * self.L**3, lifted
