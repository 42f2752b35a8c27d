"""Crack width of the cured rib, which is taken as cracked under any load."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spantables.codes import nbr6118
from spantables.mechanics import elastic
from spantables.mechanics.arrays import Array, lookup
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.ribbed.bars import Bars
from spantables.slabs.ribbed.rib import Rib

_HIGHEST_STRESS = 1e4  # MPa; it only closes the bracket


class Crack(NamedTuple):
    """At bars that lie `depth` from the compressed face, under the frequent combination."""

    rib: Rib
    label: str
    bars: Bars
    depth: Array
    section: elastic.Section
    rho_r: Array
    effect: str  # the moment that opens it

    def _limit(self) -> Array:
        given = self.rib.given
        by_exposure = lookup(nbr6118.CRACK_LIMIT, given["exposure_class"])
        return named(given.raw.get("crack_limit_mm", by_exposure), "w_lim", "mm")

    def _width(self, sigma_s: Array, eta_1: Array) -> Array:
        phi, f_ctm = self.bars.diameter, self.rib.f_ctm
        return nbr6118.crack_width(sigma_s=sigma_s, phi=phi, eta_1=eta_1, f_ctm=f_ctm, rho_r=self.rho_r)

    def _moment(self, q: Array) -> Array:
        frequent = self.rib.in_service(q, self.rib.given["psi_1"])
        return named(self.rib.effects.of(self.effect, frequent), "M_ser", "Nmm")

    def _stress(self, moment: Array) -> Array:
        return self.rib.modular_ratio * moment * (self.depth - self.section.axis) / self.section.inertia

    def check(self, q: Array) -> Check:
        sigma_s = named(self._stress(self._moment(q)), "σ_s", "MPa")
        w_k = named(self._width(sigma_s, self.bars.bond(self.rib.edition)), "w_k", "mm")
        return Check("crack_width", self.label, w_k, self._limit(), "mm", self.rib.clause("17.3.3.2"))

    def criterion(self, active: Array) -> Criterion:
        limit, eta_1 = self._limit(), self.bars.bond(self.rib.edition)
        allowed = find_root(
            lambda sigma: np.sqrt(self._width(sigma, eta_1) / limit) - 1, 0.0, _HIGHEST_STRESS
        )
        load = self.rib.load_at(self._moment, allowed / plain(self._stress(1.0)))
        return Criterion(self.check, load, active)


def _concrete_around_the_steel(rib: Rib) -> Array:
    """A_cr of all the bottom steel, the foot's width included."""
    zone = nbr6118.crack_zone_depth(cover=rib.given["cover_mm"], phi=named(rib.thickest, "φ_max", "mm"))
    zone = named(np.minimum(zone, rib.h), "h_cr", "mm")
    area, (bottom, top, height) = rib.b_w * zone, rib.foot
    if rib.foot_parts:
        area = area + (np.maximum(bottom, top) - rib.b_w) * np.minimum(height, zone)
    return named(area, "A_cr", "mm²")


def in_the_span(rib: Rib) -> Iterator[Criterion]:
    """The wires, and each diameter of bars."""
    rho_r = named(rib.A_s / _concrete_around_the_steel(rib), "ρ_r")
    labels = ("crack_at_wires", "crack_at_bars", "crack_at_second_bars")
    for label, bars, layer in zip(labels, (rib.wires, *rib.bars), rib.bottom_layers, strict=False):
        if np.any(present := bars.count > 0):
            yield Crack(rib, label, bars, layer.depth, rib.cracked, rho_r, "sagging").criterion(present)
