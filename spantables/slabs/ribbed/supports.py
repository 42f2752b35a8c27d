"""The rib over its inner supports and at the root of a cantilever, where top bars take all the tension.

A study either gives the top steel, or leaves it out and is told how many bars each cell needs.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from spantables.codes import nbr6118
from spantables.mechanics import elastic
from spantables.mechanics.arrays import STRIP, Array, cached_property, circle_area
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import FULL, Check, Criterion, span_limit
from spantables.slabs.loads import Loading
from spantables.slabs.ribbed import deflection, strength
from spantables.slabs.ribbed.bars import Bars
from spantables.slabs.ribbed.cracking import Crack
from spantables.slabs.ribbed.rib import Rib
from spantables.slabs.ribbed.vibration import RibMode

_HEAVIEST_LOAD = 1000.0  # kN/m²; it only closes the bracket


class _Item(NamedTuple):
    """A check, where it applies, and the way to its largest load, which is taken only when asked for."""

    check: Callable[[Array], Check]
    active: Array
    solve: Callable[[], Criterion] | None = None  # none where the demand grows evenly with the load


class _Place(NamedTuple):
    """A kind of support."""

    prefix: str  # of its checks' labels
    moment: str  # the effect
    factor: Array  # on its design forces
    active: Array


@dataclass
class Support:
    """With `count` top bars in each rib, which need not be whole."""

    rib: Rib
    count: Array

    def __post_init__(self) -> None:
        rib, given = self.rib, self.rib.given
        self.effects, self.spans = rib.effects, rib.spans
        self.bars = Bars.added(
            given, "neg", named(self.count, "n_neg"), named(given.raw["top_diameter_mm"], "φ_neg", "mm")
        )
        self.d = named(rib.h - given["top_cover_mm"] - self.bars.diameter / 2, "d_neg", "mm")
        bottom, top, self.foot_height = rib.foot
        self.foot_width = self.web = rib.b_w
        if rib.foot_parts:
            self.foot_width = named(np.minimum(bottom, top), "b_foot", "mm")
            self.web = named(np.minimum(rib.b_w, self.foot_width), "b_web", "mm")

    @cached_property
    def _block(self) -> Array:
        """The depth of the compressed concrete: the foot first, and then the web."""
        area = named(self.bars.area * self.bars.f_yd / self.rib.at_failure.block_stress, "A_cc", "mm²")
        in_web = (area - (self.foot_width - self.web) * self.foot_height) / self.web
        return named(np.maximum(area / self.foot_width, in_web), "a_neg", "mm")

    @cached_property
    def x_over_d(self) -> Array:
        return named(self._block / (self.rib.at_failure.block_ratio * self.d), "ξ_neg")

    @cached_property
    def M_Rd(self) -> Array:
        """The bars yield, since a deeper axis than the limit leaves the cell empty."""
        a, wings = self._block, np.minimum(self._block, self.foot_height)
        moment = self.web * a * (self.d - a / 2)
        if self.rib.foot_parts:
            moment = moment + (self.foot_width - self.web) * wings * (self.d - wings / 2)
        return named(self.rib.at_failure.block_stress * moment, "M_Rd,hog", "Nmm")

    @cached_property
    def cracked(self) -> elastic.Section:
        steel = [elastic.Part(self.bars.area, self.d).times(self.rib.modular_ratio)]
        return elastic.cracked(
            flange_width=self.foot_width, flange_depth=self.foot_height, web_width=self.web, steel=steel
        )

    @property
    def is_ductile(self) -> Array:
        return self.x_over_d <= nbr6118.deepest_axis_ratio(f_ck=self.rib.given["fck_mpa"])

    @property
    def has_least_steel(self) -> Array:
        """17.3.5.2.1, with the flange in tension."""
        rib = self.rib
        least = nbr6118.minimum_moment(W_0=rib.gross.inertia / rib.gross.axis, f_ctm=rib.f_ctm)
        return (self.bars.area >= nbr6118.LEAST_STEEL_RATIO * rib.A_c) & (self.M_Rd >= least)

    @property
    def fits(self) -> Array:
        """At least one bar in each rib, 20 mm apart, and within the topping."""
        rib, diameter = self.rib, self.bars.diameter
        apart = rib.spacing / self.count - diameter >= np.maximum(diameter, nbr6118.BAR_GAP)
        inside = (rib.given["top_cover_mm"] + diameter <= rib.h_c) & (diameter <= rib.h / 8)
        return (self.count > 0.99) & apart & inside

    @cached_property
    def _gamma_n(self) -> Array:
        return named(nbr6118.cantilever_factor(h=self.rib.h), "γ_n")

    def _places(self) -> Iterator[_Place]:
        spans = self.spans
        if np.any(spans.continuous):
            yield _Place("", "hogging", 1.0, spans.continuous)
        if np.any(spans.overhangs):
            yield _Place("root_", "root_hogging", self._gamma_n, spans.overhangs)

    def _elastic(self, effect: str, q: Array) -> Array:
        """Under the factored loads, before any redistribution."""
        rib = self.rib
        return self.effects.of(effect, rib.loads.under(rib.ultimate._replace(redistributed=False), q))

    def hogging(self) -> Iterator[_Item]:
        """A cantilever's moment cannot be redistributed."""
        rib, given = self.rib, self.rib.given

        def check(place: _Place, q: Array) -> Check:
            clause, factor = rib.clause("17.2.2"), place.factor
            if not place.prefix and given.any("slab_redistribution"):
                least = nbr6118.redistributed_share(x_over_d=self.x_over_d, f_ck=given["fck_mpa"])
                factor = named(np.maximum(1 - given["slab_redistribution"], least), "δ_red")
                clause = rib.clause("17.2.2 and 14.7.3.2", confirmed=False)
            M_Sd = named(factor * self._elastic(place.moment, q), "M_Sd,hog", "Nmm")
            return Check("hogging", f"{place.prefix}hogging", M_Sd, self.M_Rd, "Nmm", clause)

        return (_Item(partial(check, place), place.active) for place in self._places())

    def shear(self) -> Iterator[_Item]:
        """In the spans beside a support, and in the overhang."""

        def check(place: _Place, resistance: strength.ShearResistance, q: Array) -> Check:
            V_Sd = named(place.factor * self._elastic(f"{place.prefix}shear", q), "V_Sd", "N")
            label = f"{place.prefix or 'support_'}shear"
            return Check("vertical_shear", label, V_Sd, resistance.V_Rd, "N", resistance.clause)

        places = [_Place("", "", 1.0, self.spans.hogs), *(place for place in self._places() if place.prefix)]
        for resistance in strength.shear_resistances(self.rib, A_s=self.bars.area, d=self.d):
            for place in places:
                yield _Item(partial(check, place, resistance), place.active & resistance.active)

    def crack_width(self) -> Iterator[_Item]:
        rib, phi = self.rib, self.bars.diameter
        zone = nbr6118.crack_zone_depth(cover=rib.given["top_cover_mm"], phi=phi)
        zone = named(np.minimum(zone, rib.h), "h_cr", "mm")
        width = named(np.minimum(rib.spacing, self.bars.count * 15 * phi), "b_cr", "mm")
        below = np.minimum(width, rib.b_w) * np.maximum(zone - rib.h_c, 0.0)
        around = named(width * np.minimum(zone, rib.h_c) + below, "A_cr", "mm²")
        rho_r = named(self.bars.area / around, "ρ_r")
        for prefix, moment, _, where in self._places():
            crack = Crack(rib, f"{prefix}crack_width", self.bars, self.d, self.cracked, rho_r, moment)
            yield _Item(crack.check, where, partial(crack.criterion, where))

    @cached_property
    def _root(self) -> deflection.Stiffness:
        axis, I_c = self.rib.gross
        M_r = deflection.cracking_moment(self.rib, I_1=I_c, y_t=axis, plain_steel=self.bars.are_plain)
        return deflection.Stiffness(I_c, self.cracked.inertia, named(M_r, "M_r,neg", "Nmm"))

    def vibration(self) -> Iterator[_Item]:
        if np.any(active := self.spans.overhangs & (self.rib.least_frequency > 0)):
            mode = RibMode(self.rib, self._root.inertia)
            yield _Item(mode.check, active, partial(mode.criterion, active))

    def _tip(self, loading: Loading, suffix: str) -> Array:
        """The overhang bends with the root's inertia. The span turns it, with the inertia that is worse."""
        rib, effects, root = self.rib, self.effects, self._root
        M_root = named(effects.of("root_hogging", loading), f"M_neg{suffix}", "Nmm")
        M_span = named(effects.of("sagging", loading), f"M_a{suffix}", "Nmm")
        I_root = named(root.inertia(M_root), f"I_neg{suffix}", "mm⁴")
        I_span = named(deflection.stiffness(rib).inertia(M_span), f"I_eq{suffix}", "mm⁴")
        own = named(effects.of("overhang_bending", loading), "D_k", "Nmm³")
        turned = named(effects.of("tip_deflection", loading) - own, "D_θ", "Nmm³")
        sag = own / I_root + turned / np.where(turned > 0, np.minimum(I_root, I_span), root.I_1)
        return named(sag / rib.E_cs, f"δ_i{suffix}", "mm")

    def tip_deflection(self) -> Iterator[_Item]:
        """Limited on twice the overhang's length, on the concrete section, and without camber."""
        spans = self.spans

        def check(limit: deflection.Limit, q: Array) -> Check:
            sag = limit.counted(self._tip, self.rib.in_service(q, limit.share))
            allowed = span_limit(2 * spans.overhang, limit.ratio, limit.cap)
            return Check("deflection", f"tip_{limit.label}", sag, allowed, "mm", deflection.clause(self.rib))

        def solve(limit: deflection.Limit, active: Array) -> Criterion:
            load = find_root(lambda q: check(limit, q).utilisation - 1, -1.0, _HEAVIEST_LOAD)
            return Criterion(partial(check, limit), load, active)

        for limit in deflection.limits(self.rib) if np.any(spans.overhangs) else ():
            if not limit.with_steel:
                active = spans.overhangs & limit.active
                yield _Item(partial(check, limit), active, partial(solve, limit, active))

    def carries(self, q: Array) -> Array:
        items = (
            *self.hogging(),
            *self.shear(),
            *self.crack_width(),
            *self.tip_deflection(),
            *self.vibration(),
        )
        met = (~item.active | (item.check(q).utilisation <= FULL) for item in items)
        return reduce(np.logical_and, met, self.has_least_steel)


def _given_or(rib: Rib, count: Array) -> Array:
    steel = rib.given["top_steel_mm2_m"]
    in_a_rib = steel * rib.spacing / STRIP / circle_area(rib.given.raw["top_diameter_mm"])
    return np.where(steel > 0, in_a_rib, count)


def _least_count(enough: Callable[[Array], Array], most: Array) -> Array:
    """By halving: the least whole number from one up that is enough, or else `most`."""
    too_few: Array = 0.0
    count = np.nan_to_num(plain(most), nan=1.0)
    while np.any(count - too_few > 1):
        middle = np.ceil((too_few + count) / 2)
        found = enough(middle)
        too_few, count = np.where(found, too_few, middle), np.where(found, middle, count)
    return count


def strongest(rib: Rib) -> Support:
    """With the study's top steel, or else with the most bars that fit and keep the section ductile."""

    def is_the_last(count: Array) -> Array:
        one_more = Support(rib, count + 1)
        return ~(one_more.is_ductile & one_more.fits)

    return Support(rib, _given_or(rib, _least_count(is_the_last, np.float64(32))))


def top_bars(rib: Rib, q: Array) -> Array:
    """In each rib: the study's own, or else the fewest that carry q. Zero on a simple span."""
    fewest = _least_count(lambda count: Support(rib, count).carries(plain(q)), strongest(rib).count)
    return np.where(rib.spans.hogs, _given_or(rib, fewest), 0.0)


def _criteria(rib: Rib, items: Callable[[Support], Iterator[_Item]]) -> Iterator[Criterion]:
    """The largest load is that of the strongest support. A check shows the bars that its own load needs."""

    def check(index: int, q: Array) -> Check:
        return list(items(Support(rib, plain(top_bars(rib, q))[()])))[index].check(q)

    for index, item in enumerate(items(strongest(rib)) if np.any(rib.spans.hogs) else ()):
        criterion = item.solve() if item.solve else rib.criterion(item.check, item.active)
        yield criterion._replace(check=partial(check, index))


hogging = partial(_criteria, items=Support.hogging)
shear = partial(_criteria, items=Support.shear)
crack_width = partial(_criteria, items=Support.crack_width)
tip_deflection = partial(_criteria, items=Support.tip_deflection)
vibration = partial(_criteria, items=Support.vibration)
