"""Deflection and vibration of the cured slab."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from spantables.codes import en1992_1_1
from spantables.mechanics.arrays import Array, known_or
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion, span_limit
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.deck.strip import either
from spantables.slabs.loads import Combination, Loads
from spantables.slabs.vibration import FirstMode


class _Limit(NamedTuple):
    """A limit on deflection, and the loads that count in it. A ratio or a cap of zero is off."""

    label: str
    combination: Combination
    ratio: Array
    cap: Array

    @property
    def is_on(self) -> Array:
        return (self.ratio > 0) | (self.cap > 0)


def deflection(slab: DeckSlab) -> Iterator[Criterion]:
    given = slab.given
    imposed = _Limit(
        "imposed_deflection",
        Combination("w_q", permanent=0.0),
        given["deflection_ratio"],
        given["deflection_mm"],
    )
    total = _Limit(
        "total_deflection",
        Combination("w_ser"),
        given["total_deflection_ratio"],
        given["total_deflection_mm"],
    )
    if not np.all(slab.formwork_only):
        yield from _composite(slab, imposed, total)
    if np.any(slab.formwork_only):
        # A reinforced slab always has a limit on its lasting deflection (EN 1992-1-1, 7.4.1; NBR 6118, 13.3).
        ratio = np.where(total.ratio > 0, total.ratio, slab.standard.reinforced.total_deflection_ratio)
        lasting = _Limit(
            "long_term_deflection", Combination("w_qp", variable=given["psi_2"]), ratio, total.cap
        )
        yield from (_reinforced(slab, limit, lasting=limit is lasting) for limit in (imposed, lasting))
        if np.any(slab.spans.overhangs):
            for limit, creep in ((imposed, 0.0), (lasting, slab.creep)):
                EI = _cracked_stiffness(slab) / (1 + creep)
                yield _at_tip(slab, limit, EI, np.inf, slab.formwork_only)


def _sag(slab: DeckSlab, limit: _Limit, q: Array, loads: Loads | None = None) -> Array:
    """Times EI."""
    return slab.effects.of("deflection", (loads or slab.loads).under(limit.combination, q))


def _in_span(slab: DeckSlab, limit: _Limit, sag: Array, clause: str = "deflection") -> Check:
    allowed = span_limit(slab.effects.sag_span, limit.ratio, limit.cap)
    return Check("deflection", limit.label, named(sag, "δ", "mm"), allowed, "mm", slab.clause(clause))


def _at_tip(
    slab: DeckSlab, limit: _Limit, softest: Array, stiffest: Array, active: Array, of_soffit: Array = False
) -> Criterion:
    """A cantilever counts as half of a span. `of_soffit`, what the sheet sagged in casting counts too."""
    allowed = span_limit(2 * slab.spans.overhang, limit.ratio, limit.cap)
    loads, weight, in_casting = slab.loads, slab.loads.only("self_weight"), None
    if np.any(of_soffit):
        in_span = ~of_soffit | (slab.props != 0)
        loads = loads.after_casting(in_span | slab.propping.overhang_needs_props)
        weight = weight.after_casting(in_span)
        in_casting = named(np.where(of_soffit, slab.propping.tip_sag, 0.0), "δ_cast", "mm")

    def check(q: Array) -> Check:
        lowered = slab.effects.of("tip_lowering", loads.under(limit.combination, q))
        own_weight = limit.combination._replace(symbol="w_0")
        sag = lowered / softest - slab.effects.of("tip_lifting", weight.under(own_weight)) / stiffest
        sag = named(sag if in_casting is None else in_casting + sag, "δ", "mm")
        return Check("deflection", f"{limit.label}_cantilever", sag, allowed, "mm", slab.clause("deflection"))

    return slab.criterion(check, active & slab.spans.overhangs & limit.is_on)


def _composite(slab: DeckSlab, imposed: _Limit, total: _Limit) -> Iterator[Criterion]:
    given = slab.given
    EI, composite = slab.stiffness(given["modular_factor"]), slab.has_stiffness & ~slab.formwork_only

    def of_the_slab(limit: _Limit) -> Callable[[Array], Array]:
        return lambda q: _sag(slab, limit, q) / EI

    later = cache(lambda: slab.loads.after_casting(slab.props != 0))

    def of_the_soffit(q: Array) -> Array:
        in_casting = named(known_or(slab.propping.sag_in(slab.measured.longest), 0.0), "δ_cast", "mm")
        return in_casting + _sag(slab, total, q, later()) / EI

    whole = given["casting_sag_in_total"] == "yes"
    if np.any(imposed.is_on):
        yield slab.criterion(
            lambda q: _in_span(slab, imposed, of_the_slab(imposed)(q)), composite & imposed.is_on
        )
    if np.any(total.is_on):
        active = composite & total.is_on

        def check(q: Array) -> Check:
            return _in_span(
                slab, total, either(whole, lambda: of_the_soffit(q), lambda: of_the_slab(total)(q))
            )

        def for_information(q: Array) -> Check:
            sag = named(of_the_soffit(q), "δ_soffit", "mm")
            return Check("deflection", "soffit_sag", sag, np.nan, "mm", slab.clause("deflection"))

        yield slab.criterion(check, active)
        if np.ndim(active & whole) == 0:  # only one slab's sheet shows it
            yield Criterion(for_information, np.inf, active & ~whole & (slab.props >= 0))
    if np.any(slab.spans.overhangs):
        hogging = slab.support.stiffness(slab.E_c / given["modular_factor"], en1992_1_1.BAR_MODULUS)
        for limit in (limit for limit in (imposed, total) if np.any(limit.is_on)):
            of_soffit = whole & (limit is total)
            yield _at_tip(slab, limit, np.minimum(hogging, EI), np.maximum(hogging, EI), composite, of_soffit)


def _cracked_stiffness(slab: DeckSlab) -> Array:
    """Of a reinforced slab that also hogs: that of the softer of its two cracked sections."""
    return np.minimum(slab.stiffness(), slab.support.stiffness(slab.E_c, en1992_1_1.BAR_MODULUS))


def _reinforced(slab: DeckSlab, limit: _Limit, *, lasting: bool) -> Criterion:
    """The slab stays as cracked as its whole characteristic load has made it."""
    creep = slab.creep if lasting else 0.0
    under = slab.standard.reinforced.reinforced_stiffness(slab, slab.reinforced_sections, lasting=lasting)
    # An overhang only lifts a single span, so the cracks over its support add nothing to that span's sag.
    continuous = slab.spans.continuous
    hogging = _cracked_stiffness(slab) / (1 + creep) if np.any(continuous) else np.nan

    def check(q: Array) -> Check:
        EI = either(
            continuous,
            lambda: hogging,
            lambda: under(named(slab.effects.of("sagging", slab.in_service(q)), "M_a", "Nmm")),
        )
        sag = _sag(slab, limit, q) / named(EI, "EI", "Nmm²")
        return _in_span(slab, limit, sag, "reinforced_deflection")

    # An uncracked slab bounds the load from above.
    stiffest = plain(either(continuous, lambda: hogging, lambda: under(np.float64(1e-6))))
    most = slab.load_at(lambda q: _sag(slab, limit, q), plain(check(0.0).resistance) * stiffest)
    most = np.where(
        np.isneginf(most), slab.loads.weightless, most
    )  # it fails, and no share of the load lasts
    lightest = np.minimum(slab.loads.weightless, most)
    load = find_root(lambda q: check(q).utilisation - 1, lightest, np.minimum(most, 1e4))
    return Criterion(check, load, slab.formwork_only & limit.is_on)


def vibration(slab: DeckSlab) -> Iterator[Criterion]:
    EI, softness = slab.stiffness(), None
    if np.any(slab.spans.overhangs):
        at_root = slab.support.stiffness(slab.E_c, en1992_1_1.BAR_MODULUS)
        softness = named(np.where(slab.spans.overhangs, np.maximum(EI / at_root, 1.0), 1.0), "k_EI")
    mode = FirstMode(slab, slab.given["min_frequency_hz"], slab.standard.clauses["vibration"])
    yield mode.criterion(EI, softness, slab.has_stiffness)
