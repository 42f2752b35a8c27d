"""Deflection of the cured rib: in all, under the variable load, and after a wall is built."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from spantables.codes import nbr6118
from spantables.codes.clause import Clause
from spantables.mechanics import elastic
from spantables.mechanics.arrays import Array, lookup
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import FULL, Check, Criterion, span_limit
from spantables.slabs.loads import Combination, Load, Loading
from spantables.slabs.ribbed.rib import Rib

_SAME_LOAD = 1e-9  # kN/m²


class Stiffness(NamedTuple):
    """The uncracked and cracked inertias, and the cracking moment."""

    I_1: Array
    I_2: Array
    M_r: Array

    def inertia(self, M_a: Array) -> Array:
        return nbr6118.branson_inertia(M_a=M_a, M_r=self.M_r, I_c=self.I_1, I_2=self.I_2)

    def moment_for(self, per_inertia: Array, offset: Array) -> Array:
        """The moment that, with `offset`, is `per_inertia` times its own inertia."""
        bare = Stiffness(*map(plain, self))
        scale = per_inertia * bare.I_1
        uncracked, cracked = scale - offset, per_inertia * np.minimum(bare.I_1, bare.I_2) - offset
        # Past the cracking moment the curve is smooth, and the search is quick.
        low = np.maximum(cracked, np.minimum(bare.M_r, uncracked))
        return find_root(lambda M: (M + offset - per_inertia * bare.inertia(M)) / scale, low, uncracked)


def cracking_moment(rib: Rib, *, I_1: Array, y_t: Array, plain_steel: Array) -> Array:
    """Plain steel halves it."""
    M_r = nbr6118.cracking_moment(f_ctm=rib.f_ctm, I_c=I_1, y_t=y_t)
    return np.where(plain_steel, M_r / 2, M_r) if np.any(plain_steel) else M_r


def stiffness(rib: Rib, *, with_steel: bool = False) -> Stiffness:
    """In sagging. NBR 6118's uncracked section is the concrete alone."""
    axis, I_1 = rib.gross
    if with_steel:
        steel = [
            elastic.Part(named((rib.modular_ratio - 1) * layer.area, f"A_t,{layer.name}", "mm²"), layer.depth)
            for layer in rib.layers
        ]
        axis, I_1 = elastic.uncracked([*rib.concrete_parts, *steel])
    plain_steel = reduce(np.logical_or, (bars.are_plain for bars in (rib.wires, *rib.bars)))
    M_r = cracking_moment(rib, I_1=I_1, y_t=rib.h - axis, plain_steel=plain_steel)
    return Stiffness(I_1, rib.cracked.inertia, named(M_r, "M_r,1" if with_steel else "M_r,c", "Nmm"))


class Limit(NamedTuple):
    """`share` of the superimposed load acts, and what the loading `before` gives at once is not counted."""

    label: str
    ratio: Array
    cap: Array
    share: Array = 1.0
    creep: Array = 1.0
    before: Loading | None = None
    with_steel: bool = False
    is_total: bool = False  # only then does camber help

    @property
    def active(self) -> Array:
        return (self.ratio > 0) | (self.cap > 0)

    def counted(self, sag: Callable[[Loading, str], Array], loading: Loading) -> Array:
        """`sag` is the immediate deflection under a loading; its second argument ends the symbols."""
        earlier = sag(self.before, ",0") if self.before else 0.0
        return named(self.creep * sag(loading, "") - earlier, "δ", "mm")


def _permanent(rib: Rib) -> Loading:
    return rib.loads.under(Combination("w_g", variable=0.0))


def limits(rib: Rib) -> Iterator[Limit]:
    """Favarato and others limit the total on the section with its steel. Span / 250 holds without it."""
    given, loads = rib.given, rib.loads
    creep = 1 + named(nbr6118.creep_factor(t_0=given["loading_age_months"]), "α_f")
    lasting = {"share": given["psi_2"], "creep": creep}
    ratio, with_steel = given["total_deflection_ratio"], given["deflection_section"] == "with-steel"
    standard = np.where(ratio > 0, nbr6118.TOTAL_DEFLECTION_RATIO, 0.0)
    on_concrete, cap = (
        np.where(with_steel, standard, np.maximum(ratio, standard)),
        given["total_deflection_mm"],
    )
    # A ratio that is no stricter than the standard's cannot govern on the stiffer section.
    on_steel = np.where(with_steel & (ratio > standard), ratio, 0.0)
    found = [
        Limit("long_term_deflection", on_steel, 0.0, with_steel=True, is_total=True, **lasting),
        Limit("concrete_deflection", on_concrete, cap, is_total=True, **lasting),
        Limit(
            "imposed_deflection", given["deflection_ratio"], given["deflection_mm"], before=_permanent(rib)
        ),
    ]
    if np.any(walls := loads.having(lambda load: load.is_a_wall)):
        ratio, cap = (
            np.where(walls, value, 0.0)
            for value in np.moveaxis(lookup(nbr6118.WALL_LIMITS, given["wall_kind"]), -1, 0)
        )
        bare = loads.only("self_weight").under(Combination("w_0"))
        found.append(Limit("wall_deflection", ratio, cap, before=bare, **lasting))
    return (limit for limit in found if np.any(limit.active))


def clause(rib: Rib) -> Clause:
    return rib.clause("17.3.2 and 13.3")


def camber(rib: Rib) -> Array:
    """The camber that the study allows, mm. It is set on the props, so a span without any has none."""
    if not rib.given.any("camber_ratio"):
        return 0.0
    ratio = rib.given["camber_ratio"]
    return named(np.where((ratio > 0) & (rib.props != 0), rib.effects.sag_span / ratio, 0.0), "δ_c", "mm")


@dataclass
class _Span:
    """The whole rib has the inertia that the largest sagging moment gives it (17.3.2.1.1)."""

    rib: Rib
    limit: Limit

    def __post_init__(self) -> None:
        self.effects, limit = self.rib.effects, self.limit
        self.stiffness = stiffness(self.rib, with_steel=limit.with_steel)
        self.allowed = span_limit(self.effects.sag_span, limit.ratio, limit.cap)

    def _immediate(self, loading: Loading, suffix: str) -> Array:
        M = named(self.effects.of("sagging", loading), f"M_a{suffix}", "Nmm")
        inertia = named(
            self.stiffness.inertia(np.maximum(M, 1.0) if np.any(M <= 0) else M), f"I_eq{suffix}", "mm⁴"
        )
        sag = self.effects.of("deflection", loading) / (self.rib.E_cs * inertia)
        return named(sag, f"δ_i{suffix}", "mm")

    def sag(self, q: Array) -> Array:
        return self.limit.counted(self._immediate, self.rib.in_service(q, self.limit.share))

    def _largest_load(self, allowed: Array) -> Array:
        """Moment and EI times the sag both grow evenly with the load, so the search is for the moment."""
        rib, limit = self.rib, self.limit
        if not self.effects.grows_evenly:
            earlier = self._immediate(limit.before, ",0") if limit.before else 0.0
            at_once = (allowed + earlier) / limit.creep
            return rib.load_at(lambda q: self._immediate(rib.in_service(q, limit.share), ""), at_once)
        unloaded, unit = rib.in_service(0.0, limit.share), rib.loads.only().under(Combination("w_q"), 1.0)
        M_g, sag_g = (plain(self.effects.of(name, unloaded)) for name in ("sagging", "deflection"))
        M_1, sag_1 = (plain(self.effects.of(name, unit)) for name in ("sagging", "deflection"))
        earlier = self._immediate(limit.before, ",0") if limit.before else 0.0
        per_inertia = plain((allowed + earlier) * (M_1 / sag_1 / limit.creep) * self.rib.E_cs)
        in_step = not (np.any(rib.spans.hogs) or rib.loads.concentrated)
        M = self.stiffness.moment_for(per_inertia, 0.0 if in_step else sag_g * M_1 / sag_1 - M_g)
        return (M - M_g) / plain(M_1 * limit.share)

    def criterion(self) -> Criterion:
        allowed, cambered = self.allowed, self.limit.is_total and self.rib.given.any("camber_ratio")
        source = clause(self.rib)
        if cambered:
            allowed, source = (
                named(allowed + camber(self.rib), "δ_max", "mm"),
                source._replace(confirmed=False),
            )

        def check(q: Array) -> Check:
            return Check("deflection", self.limit.label, self.sag(q), allowed, "mm", source)

        return Criterion(check, self._largest_load(allowed), self.limit.active)


def of_the_span(rib: Rib) -> Iterator[Criterion]:
    for limit in limits(rib):
        yield (found := _Span(rib, limit).criterion())
        if limit.label == "imposed_deflection" and np.any(rib.loads.having(_may_stand_aside)):
            yield _with_walls_aside(rib, limit, found)


def _may_stand_aside(load: Load) -> bool:
    return load.crosses_all and load.is_a_wall and load.at is None


def _with_walls_aside(rib: Rib, limit: Limit, with_walls: Criterion) -> Criterion:
    """A rib that a wall has cracked may gain less sag under the load, but the wall may stand by a support."""
    bare = rib.variant(loads=rib.loads.such_as(lambda load: not _may_stand_aside(load)))
    found = _Span(
        bare, limit._replace(label="imposed_deflection_wall_aside", before=_permanent(bare))
    ).criterion()
    governs = plain(found.largest_load) < plain(with_walls.largest_load) - _SAME_LOAD
    return Criterion(found.check, found.largest_load, found.active & governs)


def camber_needed(rib: Rib, q: Array) -> Array:
    """The study's camber where the total deflection under q is too large without it, and else zero, mm."""
    spans = [_Span(rib, limit) for limit in limits(rib) if limit.is_total]
    too_large = (span.limit.active & (plain(span.sag(q) / span.allowed) > FULL) for span in spans)
    return np.where(reduce(np.logical_or, too_large, np.False_), plain(camber(rib)), 0.0)
