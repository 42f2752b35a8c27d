"""How far a concentrated load spreads across the ribs of a deck slab, and so what one metre of it takes."""

import numpy as np

from spantables.codes import en1994_1_1
from spantables.mechanics.arrays import STRIP, Array, cached_property
from spantables.mechanics.trace import named
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.deck.strip import Strip
from spantables.slabs.effects import Member, NoRuleError, Standing
from spantables.slabs.loads import SPREAD_ACROSS, Load, Shape

_MESH_STRENGTH = 500.0  # MPa: the weaker of the usual meshes
_LEVER = 0.9  # of the mesh's depth
_SPANS = (Standing.IN_A_SPAN, Standing.BESIDE_A_SUPPORT)


class Spreading(Member):
    """A one-metre strip."""

    def __init__(self, strip: Strip, standard: DeckStandard) -> None:
        self.strip, self.standard, self.given, self.spans = strip, standard, strip.given, strip.spans

    def of_area(self, load: Array) -> Array:
        return load * STRIP

    def share(self, load: Load, standing: Standing, at: Array = None) -> Array:
        if load.shape is Shape.LINE_ACROSS:
            return STRIP * load.size
        if load.shape is Shape.LINE_ALONG:
            return self._of_line(load, standing)
        if load.shape is Shape.POINT:
            return (
                self._in_a_span(load, standing, at)
                if standing in _SPANS
                else self._on_overhang(load, standing)
            )
        raise NoRuleError(standing.name, load.shape.value)

    @cached_property
    def _widest(self) -> Array:
        strip = self.strip
        return self.standard.spreading.widest_spread(
            h_c=strip.h_c, h_p=strip.rib_height, mesh=self.standard.mesh(strip)
        )

    def not_spread(self) -> Array:
        """Where the standard lets a concentrated load act on its own width alone."""
        where = self.strip.loads.where(*SPREAD_ACROSS, acting=False)
        return where & (self._widest == 0) if np.any(where) else where

    @cached_property
    def nearest_to_a_support(self) -> Array:
        """A force is worst for shear one effective depth from the support, mm."""
        return np.minimum(self.strip.d_p, self.spans.shortest / 2)

    def _own_width(self, load: Load) -> Array:
        width = en1994_1_1.load_width(b_p=load.width, h_c=self.strip.h_c, h_f=self.given["screed_mm"])
        return named(width, "b_m", "mm")

    def _within_the_mesh(self, load: Load, width: Array, *, force: Array, length: Array, L: Array) -> Array:
        """No wider than the mesh can spread the design force over, and no less than the load's own width."""
        given, mesh = self.given, self.standard.mesh(self.strip)
        across = mesh / STRIP * _MESH_STRENGTH / given["gamma_s"] * _LEVER * given["top_cover_mm"]
        F_d = self.strip.ultimate.factor(load) * force
        per_width = self.standard.spreading.transverse_moment(F_d=F_d, b_em=1.0, L=L, b_1=length)
        supported = named(named(across, "m_Rd,mesh", "Nmm/mm") / per_width, "b_mesh", "mm")
        return np.maximum(np.minimum(width, np.minimum(supported, self._widest)), self._own_width(load))

    def _effective_width(
        self, load: Load, *, shear: bool, L_p: Array, force: Array, length: Array, L: Array
    ) -> Array:
        spread = 1.0 if shear else np.where(self.spans.count > 2, 1.33, 2.0)
        width = en1994_1_1.effective_width(b_m=self._own_width(load), L_p=L_p, L=L, spread=spread)
        width = self._within_the_mesh(load, width, force=force, length=length, L=L)
        return named(width, "b_ev" if shear else "b_em", "mm")

    def _in_a_span(self, load: Load, standing: Standing, at: Array) -> Array:
        shear = standing is Standing.BESIDE_A_SUPPORT
        L = self.spans.shortest if shear else self.spans.longest
        L_p = self.nearest_to_a_support if shear else L / 2 if at is None else at
        width = self._effective_width(load, shear=shear, L_p=L_p, force=load.size, length=load.length, L=L)
        return named(load.size * STRIP / width, "Q_v" if shear else "Q_m", "N")

    def _on_overhang(self, load: Load, standing: Standing) -> Array:
        """No clause gives a width. The load may stand at a corner, so it spreads at 45° to one side only."""
        a = self.spans.overhang
        if standing is Standing.BESIDE_THE_ROOT:
            reach, symbol = np.minimum(self.strip.d_top, a), "k,v"
        elif standing is Standing.AT_THE_TIP_FOR_ITS_SAG:  # the strip narrows towards the tip
            reach, symbol = 2 * a / 3, "k,δ"
        else:
            reach, symbol = a, "k"
        width = self._own_width(load) + reach
        width = self._within_the_mesh(load, width, force=load.size, length=load.length, L=a)
        width = np.where(self.spans.overhangs, width, self._own_width(load))
        return named(load.size * STRIP / named(width, f"b_{symbol}", "mm"), f"Q_{symbol}", "N")

    def _of_line(self, load: Load, standing: Standing) -> Array:
        """It spreads as in the shortest span, and on an overhang not at all."""
        if standing not in _SPANS:
            return named(load.size * STRIP / self._own_width(load), "g_wall,k", "N/mm")
        shear, L = standing is Standing.BESIDE_A_SUPPORT, self.spans.shortest
        width = self._effective_width(load, shear=shear, L_p=L / 2, force=load.size * L, length=L, L=L)
        return named(load.size * STRIP / width, "g_wall,v" if shear else "g_wall", "N/mm")
