"""What the loads do to one cured rib: uniform loads and a wall across it, on any layout of spans."""

from typing import NamedTuple

import numpy as np

from spantables.codes import nbr6118
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs.slab import Slab

# The power of the span with which a uniform load's effect grows. A deflection is times EI.
_POWERS = {
    "sagging": 2,
    "hogging": 2,
    "shear": 1,
    "deflection": 4,
    "tip_deflection": 4,
}


class Loading(NamedTuple):
    """One combination on a rib. The uniform loads are in N/mm, and the wall in N."""

    whole: Array
    variable: Array  # the part of it that lies on the worst spans only
    wall: Array


class Actions:
    """The wall stands at its worst place, and its largest effect adds to that of the uniform loads."""

    def __init__(self, slab: Slab, spacing: Array) -> None:
        self.slab, self.given, self.spacing = slab, slab.given, spacing
        self.continuous, self.overhangs = self.given["slab_spans"] > 1, self.given["cantilever_m"] > 0
        self.hogs = self.continuous | self.overhangs

    def _clear(self, length: Array, ends: int) -> Array:
        return length - ends / 2 * self._support

    @cached_property
    def _support(self) -> Array:
        return named(self.given["support_width_mm"], "b_sup", "mm")

    def _effective(self, length: Array, ends: int) -> Array:
        if not self.given.any("support_width_mm"):
            return length
        clear = named(self._clear(length, ends), "L_0" if ends == 2 else "L_0,k", "mm")
        found = nbr6118.effective_span(clear=clear, support=self._support, h=self.slab.h, ends=ends)
        return named(found, "L_ef" if ends == 2 else "L_ef,k", "mm")

    @cached_property
    def clear_span(self) -> Array:
        return self._clear(self.slab.L, 2)

    @cached_property
    def L(self) -> Array:
        return self._effective(self.slab.L, 2)

    @cached_property
    def overhang(self) -> Array:
        if not np.any(self.overhangs):
            return 0.0
        length = self._effective(self.slab.overhang, 1)
        return np.where(self.overhangs, np.where(length < 1, 1.0, length), 0.0)

    def _beam(self, redistribution: Array) -> beams.Beam:
        given = self.given
        overhang = plain(self.overhang / self.L) if np.any(self.overhangs) else 0.0
        return beams.Beam(given["slab_spans"], given["adjacent_span_ratio"], overhang, redistribution)

    @cached_property
    def elastic(self) -> beams.Beam:
        return self._beam(0.0)

    @cached_property
    def redistributed(self) -> beams.Beam:
        if not self.given.any("slab_redistribution"):
            return self.elastic
        return self._beam(np.minimum(self.given["slab_redistribution"], nbr6118.MOST_REDISTRIBUTION))

    @cached_property
    def between_zero_moments(self) -> Array:
        """The least such length in any span (14.6.2.2)."""
        if not np.any(self.hogs):
            return self.L
        ends = np.minimum(self.given["slab_spans"] - 1 + self.overhangs, 2).astype(int)
        shortest = np.where(self.continuous, np.minimum(self.given["adjacent_span_ratio"], 1.0), 1.0)
        return named(np.array([1.0, 0.75, 0.6])[ends] * shortest * self.L, "L_m", "mm")

    @cached_property
    def wall(self) -> Array:
        if not self.given.any("wall_across_kn_m"):
            return 0.0
        return named(self.given["wall_across_kn_m"] * self.spacing, "P_wall", "N")

    def _loading(self, symbol: str, whole: Array, variable: Array, wall: Array) -> Loading:
        width = self.spacing / 1000
        return Loading(named(whole * width, symbol, "N/mm"), variable * width, wall)

    def ultimate(self, q: Array) -> Loading:
        gamma_g, gamma_q = self.given["gamma_g"], self.given["gamma_q"]
        return self._loading("w_d", self.slab.design_load(q), gamma_q * q, gamma_g * self.wall)

    def service(self, variable: Array) -> Loading:
        """The permanent loads, with so much superimposed load in kN/m²."""
        return self._loading("w_ser", self.slab.g + variable, variable, self.wall)

    @cached_property
    def permanent(self) -> Loading:
        return self._loading("w_g", self.slab.g, 0.0, self.wall)

    @cached_property
    def bare(self) -> Loading:
        """As the slab stands before walls and finishes."""
        return self._loading("w_0", self.slab.self_weight, 0.0, 0.0)

    def effect(self, name: str, loading: Loading, beam: beams.Beam | None = None) -> Array:
        c, power = (beam or self.elastic).coefficients(name), _POWERS[name]
        uniform = c.everywhere * loading.whole
        if np.any(self.hogs):
            uniform = uniform + (c.patterned - c.everywhere) * named(loading.variable, "w_q", "N/mm")
        found = uniform * (self.L**power if power > 1 else self.L)
        if not np.any(loading.wall > 0):
            return found
        return found + c.point * loading.wall * (
            self.L ** (power - 1) if power > 2 else self.L if power > 1 else 1.0
        )

    def hogging(self, loading: Loading) -> Array:
        """Over the inner supports."""
        return self.effect("hogging", loading)

    def root_hogging(self, loading: Loading) -> Array:
        return loading.whole * self.overhang**2 / 2 + loading.wall * self.overhang

    def sagging_shear(self, loading: Loading) -> Array:
        """Where the bottom steel is in tension, it is no more than a simple span's."""
        return loading.whole * self.elastic.longest * self.L / 2 + loading.wall
