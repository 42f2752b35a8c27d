"""How far a concentrated load spreads across the ribs of a deck slab, and so what one metre of it takes."""

from functools import reduce

import numpy as np

from spantables.codes import en1994_1_1
from spantables.mechanics.arrays import STRIP, Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.deck.strip import Strip
from spantables.slabs.effects import Member, NoRuleError, Standing
from spantables.slabs.loads import Load

_SPANS = (Standing.IN_A_SPAN, Standing.BESIDE_A_SUPPORT)


class Spreading(Member):
    """A one-metre strip."""

    pieces = 10

    def __init__(self, strip: Strip, standard: DeckStandard) -> None:
        self.strip, self.standard, self.given, self.spans = strip, standard, strip.given, strip.spans
        self._supported: dict[tuple[str, str], Array] = {}

    def of_area(self, load: Array) -> Array:
        return load * STRIP

    def share(self, load: Load, standing: Standing, at: Array = None) -> Array:
        if load.crosses_all:
            return STRIP * load.size
        if load.runs_all_along:
            return self._of_line(load, standing)
        if not load.presses:
            raise NoRuleError(standing.name, load.shape.value)
        return (self._in_a_span if standing in _SPANS else self._on_overhang)(load, standing, at)

    @cached_property
    def _widest(self) -> Array:
        strip = self.strip
        return self.standard.spreading.widest_spread(
            h_c=strip.h_c, h_p=strip.rib_height, mesh=self.standard.mesh(strip)
        )

    def not_spread(self) -> Array:
        """Where the standard lets a concentrated load act on its own width alone."""
        where = self.strip.loads.spread
        return where & (self._widest == 0) if np.any(where) else where

    @cached_property
    def nearest_to_a_support(self) -> Array:
        """A force is worst for shear one effective depth from the support, mm."""
        return np.minimum(self.strip.d_p, self.spans.shortest / 2)

    def _own_width(self, load: Load) -> Array:
        width = en1994_1_1.load_width(b_p=load.width, h_c=self.strip.h_c, h_f=self.given["screed_mm"])
        return named(width, "b_m", "mm")

    def _free_width(self, load: Load, *, shear: bool, L_p: Array, L: Array) -> Array:
        spread = 1.0 if shear else np.where(self.spans.count > 2, self.standard.spreading.inner_spread, 2.0)
        return en1994_1_1.effective_width(b_m=self._own_width(load), L_p=L_p, L=L, spread=spread)

    def _nearest_to_midspan(self, load: Load) -> Array:
        """The part of a load that spreads most. One that may lie in another span is taken at midspan."""
        L, row = plain(self.spans.longest), self.strip.row
        if load.at is None:
            return L / 2
        start, end = load.at - load.extent / 2, load.at + load.extent / 2
        elsewhere = self.spans.continuous & (row is None or row.loads is None)
        return np.where((end <= L) & ~elsewhere, np.clip(L / 2, start, end), L / 2)

    def reach(self, load: Load, *, shear: bool = False) -> Array:
        L = self.spans.longest
        L_p = np.clip(
            self._nearest_to_midspan(load), self.nearest_to_a_support, L - self.nearest_to_a_support
        )
        width = np.minimum(self._free_width(load, shear=shear, L_p=L_p, L=L), self._widest)
        may_overhang = True if load.at is None else load.at + load.extent / 2 > plain(L)
        return plain(np.maximum(width, self._own_width(load) + 2 * self.spans.overhang * may_overhang))

    def _on_the_same_mesh(self, load: Load, other: Load, L: Array) -> Array:
        """Where both their widths and the lengths of their moments across the ribs overlap."""
        found: Array = True
        if load.across is not None and other.across is not None:
            found = abs(load.across - other.across) < (self.reach(load) + self.reach(other)) / 2
        if load.at is not None and other.at is not None:
            found = found & (abs(load.at - other.at) < plain(L + load.length + other.length) / 2)
        return found

    def _moment_per_width(self, load: Load, L: Array) -> Array:
        """Across the ribs, for each mm of its width. In a band, the loads that it meets add theirs."""

        def of(one: Load) -> Array:
            force, length = (one.size * L, L) if one.runs_all_along else (one.force, one.length)
            return self.standard.spreading.transverse_moment(
                F_d=self.strip.ultimate.factor(one) * force, b_em=1.0, L=L, b_1=length
            )

        others = (each for each in self.strip.loads.items if each.spreads and each.name != load.name)
        met = (of(other) * self._on_the_same_mesh(load, other, L) for other in others if self.strip.band)
        return reduce(np.add, met, of(load))

    @cached_property
    def _mesh_moment(self) -> Array:
        return named(
            self.standard.spreading.mesh_moment(self.strip, mesh=self.standard.mesh(self.strip)),
            "m_Rd,mesh",
            "Nmm/mm",
        )

    def _within_the_mesh(self, load: Load, width: Array, span: str) -> Array:
        """No wider than the mesh can spread the design force over, and no less than the load's own width."""
        key = (load.name, span)
        if not self.strip.band or key not in self._supported:
            per_width = self._moment_per_width(load, getattr(self.spans, span))
            self._supported[key] = named(self._mesh_moment / per_width, "b_mesh", "mm")
        return np.maximum(
            np.minimum(width, np.minimum(self._supported[key], self._widest)), self._own_width(load)
        )

    def _wanted_width(self, load: Load) -> Array:
        """The widest that the standard gives it, whatever the mesh."""
        L = self.spans.longest
        width = self._free_width(
            load, shear=False, L_p=named(self._nearest_to_midspan(load), "L_p", "mm"), L=L
        )
        return named(np.maximum(np.minimum(width, self._widest), self._own_width(load)), "b_em", "mm")

    def on_the_mesh(self, load: Load) -> tuple[Array, Array, Array]:
        """The moment across the ribs at that width and the mesh's resistance, Nmm/mm; and where it holds."""
        moment = self._moment_per_width(load, self.spans.longest) * self._wanted_width(load)
        return moment, self._mesh_moment, load.is_there & (self._widest > 0) & (moment <= self._mesh_moment)

    def narrowed(self) -> Array:
        """Where the mesh is too weak for some placed load's full width."""
        loads = (load for load in self.strip.loads.items if load.spreads and self.strip.band)
        found = (load.is_there & (self._widest > 0) & ~self.on_the_mesh(load)[2] for load in loads)
        return reduce(np.logical_or, found, np.False_)

    def _on_the_slab(self, load: Load, width: Array) -> Array:
        """What lies beyond an edge or an opening is cut off, and is not added to the other side."""
        slab_width, band = self.given.items.width, self.strip.band
        centre = band.across if load.across is None and band else load.across
        if centre is None:
            return np.minimum(width, slab_width)
        left, right, in_line = centre, slab_width - centre, 0.0
        for gap in self.strip.gaps:
            if gap.across is None:
                continue
            if (room := abs(gap.across - centre) - gap.width / 2) <= 0:
                in_line = max(in_line, gap.width)
            elif gap.across < centre:
                left = min(left, room)
            else:
                right = np.minimum(right, room)
        kept = np.minimum(plain(width) / 2, left) + np.minimum(plain(width) / 2, right)
        # Where the ribs under it are cut, the strips beside the opening take it, and they are as wide.
        kept = np.maximum(kept - in_line, np.minimum(kept, in_line))
        return width - named(plain(width) - kept, "b_cut", "mm")

    def _effective_width(self, load: Load, *, shear: bool, L_p: Array, span: str) -> Array:
        width = self._free_width(load, shear=shear, L_p=L_p, L=getattr(self.spans, span))
        width = self._on_the_slab(load, self._within_the_mesh(load, width, span))
        return named(width, "b_ev" if shear else "b_em", "mm")

    def _in_a_span(self, load: Load, standing: Standing, at: Array) -> Array:
        if shear := standing is Standing.BESIDE_A_SUPPORT:
            span, nearest = "shortest", self.nearest_to_a_support
            L_p = nearest
            if at is not None:
                L_p = named(np.clip(at, nearest, self.spans.shortest - nearest), "L_p,v", "mm")
        else:
            span, L_p = "longest", self.spans.longest / 2 if at is None else at
        width = self._effective_width(load, shear=shear, L_p=L_p, span=span)
        return named(load.force * STRIP / width, "Q_v" if shear else "Q_m", "N")

    def _on_overhang(self, load: Load, standing: Standing, at: Array) -> Array:
        """No clause gives a width. The load may stand at a corner, so it spreads at 45° to one side only."""
        a = self.spans.overhang if at is None else at
        if standing is Standing.BESIDE_THE_ROOT:
            reach, symbol = np.minimum(self.strip.d_top, a), "k,v"
        elif standing is Standing.AT_THE_TIP_FOR_ITS_SAG:  # the strip narrows towards the tip
            reach, symbol = 2 * a / 3, "k,δ"
        else:
            reach, symbol = a, "k"
        width = self._within_the_mesh(load, self._own_width(load) + reach, "overhang")
        if load.across is not None or np.any(self.given.items.width < np.inf):
            width = np.minimum(width, self._on_the_slab(load, 2 * width - self._own_width(load)))
        width = np.where(self.spans.overhangs, width, self._own_width(load))
        return named(load.force * STRIP / named(width, f"b_{symbol}", "mm"), f"Q_{symbol}", "N")

    def _of_line(self, load: Load, standing: Standing) -> Array:
        """It spreads as in the shortest span, and on an overhang not at all."""
        if standing not in _SPANS:
            return named(
                load.size * STRIP / self._on_the_slab(load, self._own_width(load)), "g_wall,k", "N/mm"
            )
        shear = standing is Standing.BESIDE_A_SUPPORT
        width = self._effective_width(load, shear=shear, L_p=self.spans.shortest / 2, span="shortest")
        return named(load.size * STRIP / width, "g_wall,v" if shear else "g_wall", "N/mm")
