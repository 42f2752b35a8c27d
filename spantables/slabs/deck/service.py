"""Deflection and vibration of the cured slab."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from spantables.codes import en1992_1_1, nbr6118
from spantables.mechanics.arrays import GRAVITY, Array, known_or
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion, linear, span_limit
from spantables.slabs.deck.actions import Factors
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.deck.strip import either


class _Limit(NamedTuple):
    """A limit on deflection, and the loads that count in it. A ratio or a cap of zero is off."""

    label: str
    factors: Factors
    ratio: Array
    cap: Array

    @property
    def is_on(self) -> Array:
        return (self.ratio > 0) | (self.cap > 0)


def deflection(slab: DeckSlab) -> Iterator[Criterion]:
    given = slab.given
    imposed = _Limit(
        "imposed_deflection", Factors(0.0, 1.0), given["deflection_ratio"], given["deflection_mm"]
    )
    total = _Limit(
        "total_deflection", Factors(1.0, 1.0), given["total_deflection_ratio"], given["total_deflection_mm"]
    )
    if not np.all(slab.formwork_only):
        yield from _composite(slab, imposed, total)
    if np.any(slab.formwork_only):
        # A reinforced slab always has a limit on its lasting deflection (EN 1992-1-1, 7.4.1; NBR 6118, 13.3).
        ratio = np.where(total.ratio > 0, total.ratio, nbr6118.TOTAL_DEFLECTION_RATIO)
        lasting = _Limit("long_term_deflection", Factors(1.0, given["psi_2"]), ratio, total.cap)
        yield from (_reinforced(slab, limit, lasting=limit is lasting) for limit in (imposed, lasting))
        if np.any(slab.overhangs):
            for limit, creep in ((imposed, 0.0), (lasting, slab.creep)):
                EI = _cracked_stiffness(slab) / (1 + creep)
                yield _at_tip(slab, limit, EI, np.inf, slab.formwork_only)


def _in_span(slab: DeckSlab, limit: _Limit, sag: Array, clause: str = "deflection") -> Check:
    allowed = span_limit(slab.actions.elastic.sag_span * slab.L, limit.ratio, limit.cap)
    return Check("deflection", limit.label, named(sag, "δ", "mm"), allowed, "mm", slab.actions.clause(clause))


def _at_tip(slab: DeckSlab, limit: _Limit, softest: Array, stiffest: Array, active: Array) -> Criterion:
    """A cantilever counts as half of a span."""
    allowed = span_limit(2 * slab.overhang, limit.ratio, limit.cap)

    def check(q: Array) -> Check:
        lowered, lifted = slab.actions.tip_deflection(q, limit.factors)
        sag = named(lowered / softest - lifted / stiffest, "δ", "mm")
        return Check(
            "deflection", f"{limit.label}_cantilever", sag, allowed, "mm", slab.actions.clause("deflection")
        )

    return linear(check, active & slab.overhangs & limit.is_on)


def _composite(slab: DeckSlab, imposed: _Limit, total: _Limit) -> Iterator[Criterion]:
    given, actions = slab.given, slab.actions
    EI, composite = slab.stiffness(given["modular_factor"]), slab.has_stiffness & ~slab.formwork_only

    def of_the_slab(limit: _Limit) -> Callable[[Array], Array]:
        return lambda q: actions.deflection(q, limit.factors) / EI

    def of_the_soffit(q: Array) -> Array:
        """Without props the slab's weight is on the sheet for good. With them it comes to the cured slab."""
        later = named(np.where(slab.props == 0, given["finishes_kn_m2"], slab.g), "g_later", "kN/m²")
        in_casting = named(known_or(plain(slab.casting_sag), 0.0), "δ_cast", "mm")
        return in_casting + actions.deflection(q, total.factors, g=later) / EI

    if np.any(imposed.is_on):
        yield linear(lambda q: _in_span(slab, imposed, of_the_slab(imposed)(q)), composite & imposed.is_on)
    if np.any(total.is_on):
        whole, active = given["casting_sag_in_total"] == "yes", composite & total.is_on

        def check(q: Array) -> Check:
            return _in_span(
                slab, total, either(whole, lambda: of_the_soffit(q), lambda: of_the_slab(total)(q))
            )

        def for_information(q: Array) -> Check:
            sag = named(of_the_soffit(q), "δ_soffit", "mm")
            return Check("deflection", "soffit_sag", sag, np.nan, "mm", actions.clause("deflection"))

        yield linear(check, active)
        if np.ndim(active & whole) == 0:  # only one slab's sheet shows it
            yield Criterion(for_information, np.inf, active & ~whole & (slab.props >= 0))
    if np.any(slab.overhangs):
        hogging = slab.support.stiffness(slab.E_c / given["modular_factor"], en1992_1_1.BAR_MODULUS)
        for limit in (limit for limit in (imposed, total) if np.any(limit.is_on)):
            yield _at_tip(slab, limit, np.minimum(hogging, EI), np.maximum(hogging, EI), composite)


def _cracked_stiffness(slab: DeckSlab) -> Array:
    """Of a reinforced slab that also hogs: that of the softer of its two cracked sections."""
    return np.minimum(slab.stiffness(), slab.support.stiffness(slab.E_c, en1992_1_1.BAR_MODULUS))


def _reinforced(slab: DeckSlab, limit: _Limit, *, lasting: bool) -> Criterion:
    """The slab stays as cracked as its whole characteristic load has made it."""
    actions, creep = slab.actions, slab.creep if lasting else 0.0
    under = slab.standard.reinforced_stiffness(slab, slab.reinforced_sections, lasting=lasting)
    hogging = _cracked_stiffness(slab) / (1 + creep) if np.any(slab.hogs) else np.nan

    def check(q: Array) -> Check:
        EI = either(
            slab.hogs,
            lambda: hogging,
            lambda: under(named(actions.sagging(q, Factors(1.0, 1.0)), "M_a", "Nmm")),
        )
        sag = actions.deflection(q, limit.factors) / named(EI, "EI", "Nmm²")
        return _in_span(slab, limit, sag, "reinforced_deflection")

    # An uncracked slab bounds the load from above.
    stiffest = plain(either(slab.hogs, lambda: hogging, lambda: under(np.float64(1e-6))))
    unloaded, loaded = (plain(actions.deflection(q, limit.factors)) for q in (0.0, 1.0))
    most = (plain(check(0.0).resistance) * stiffest - unloaded) / (loaded - unloaded)
    lightest = np.minimum(-plain(slab.g), most)
    load = find_root(lambda q: check(q).utilisation - 1, lightest, np.minimum(most, 1e4))
    return Criterion(check, load, slab.formwork_only & limit.is_on)


def vibration(slab: DeckSlab) -> Iterator[Criterion]:
    """The first mode of the longest span on rigid supports, taken as simple. Equal spans have the same."""
    given, actions, L = slab.given, slab.actions, slab.actions.longest
    least, psi_2 = named(given["min_frequency_hz"], "f_min", "Hz"), given["psi_2"]
    EI = slab.stiffness()
    # A mass at midspan moves as much as twice its share spread along the span.
    permanent = slab.g + actions.along() + 2 * actions.force(L / 2, Factors(1.0, psi_2)) / L

    def frequency(weight: Array) -> Array:
        return np.pi / 2 * np.sqrt(EI * 1000 * GRAVITY / (weight * L**4))

    def check(q: Array) -> Check:
        f = named(frequency(named(permanent + psi_2 * q, "w_qp", "N/mm")), "f_1", "Hz")
        return Check("vibration", "vibration", least, f, "Hz", slab.standard.clauses["vibration"])

    heaviest = (frequency(1.0) / least) ** 2
    yield Criterion(check, (heaviest - permanent) / psi_2, (least > 0) & slab.has_stiffness)
