"""Openings in a slab on a deck. Their classes are those of common practice; the rest is our own proposal.

A strip on each side of a medium opening takes the load of the ribs that are cut, on bars that replace them.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from spantables.codes import openings
from spantables.mechanics.arrays import STRIP, Array, circle_area
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.deck import continuity, strength
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.openings import Gap, TrimmingBars

_BAR_HEIGHT = 30.0  # mm, in a study that has no bars
_HOGGING_ZONE = 0.3  # of the span, beside each support


class Trimmed(NamedTuple):
    """A medium opening and its strips."""

    slab: DeckSlab
    gap: Gap

    @property
    def ribs(self) -> Array:
        """In each strip."""
        return np.ceil(self.gap.width / 2 / plain(self.slab.pitch) - 1e-9)

    @property
    def strip(self) -> Array:
        return named(named(self.ribs, "n_str") * self.slab.pitch, "b_str", "mm")

    @property
    def extra(self) -> Array:
        """The strips' added load, as a share of their own."""
        return named(named(self.gap.width, "b_op", "mm") / (2 * self.strip), "k_op")

    @property
    def f_sd(self) -> Array:
        return self.slab.standard.spreading.bar_strength(self.slab)

    @property
    def d_s(self) -> Array:
        return named(self.slab.h - self.slab.given.raw.get("bar_height_mm", _BAR_HEIGHT), "d_s", "mm")

    def _cut_force(self) -> Array:
        """What the steel of one metre of slab yields at, N."""
        slab = self.slab
        sheet = slab.A_pe * slab.sheet.f_y / slab.given.raw.get("gamma_a", 1.0)
        bars = slab.bar_force if slab.given.any("bar_count") else 0.0
        return plain(np.where(slab.formwork_only, 0.0, plain(sheet)) + bars)

    def bars(self) -> tuple[Array, Array]:
        """In each rib of the strips: their number and diameter."""
        area = self._cut_force() * plain(self.extra * self.slab.pitch / STRIP / self.f_sd)
        return openings.stock_bars(area=area)

    def bending_resistance(self) -> Array:
        """The bars alone carry the added load, since the bond of the sheet does not grow."""
        slab, (count, diameter) = self.slab, self.bars()
        area = named(count, "n_op") * circle_area(named(diameter, "φ_op", "mm")) * STRIP / slab.pitch
        N_s = named(named(area, "A_op", "mm²") * self.f_sd, "N_op", "N")
        sheet, block = self._cut_force(), slab.standard.spreading.crushing_stress(slab) * STRIP
        x = named(np.minimum((sheet + N_s) / block, slab.h_net), "x_op", "mm")
        factor, k = slab.standard.moment_factor(slab.given), self.extra
        by_bars = (1 + k) / k * N_s * (self.d_s - x / 2)
        by_concrete = block * slab.h_net * ((slab.d_p + k * self.d_s) / (1 + k) - slab.h_net / 2)
        return named(
            np.minimum(np.minimum(by_bars, by_concrete) / factor, (1 + k) * slab.M_Rd), "M_Rd,op", "Nmm"
        )

    def is_near(self) -> Array:
        """Where the band's loads reach the strips."""
        slab, gap = self.slab, self.gap
        located = [load for load in slab.loads.items if load.across is not None]
        if (
            gap.across is None
            or not located
            or any(load.across is None and not load.is_plain for load in slab.loads.items)
        ):
            return np.True_
        half = gap.width / 2 + plain(self.strip)
        near = (
            slab.band.has(load) & (abs(load.across - gap.across) < half + plain(slab.member.reach(load)) / 2)  # type: ignore[union-attr, operator]
            for load in located
        )
        return reduce(np.logical_or, near)

    def cuts_top_steel(self) -> Array:
        gap, spans = self.gap, self.slab.spans
        if gap.at is None:
            return spans.hogs
        L = plain(spans.first)
        return spans.hogs & (abs(gap.at - L / 2) + gap.length / 2 > (0.5 - _HOGGING_ZONE) * L)


def _trimmed(slab: DeckSlab) -> list[Trimmed]:
    return [Trimmed(slab, gap) for gap in slab.gaps if openings.SMALL < gap.width <= openings.MEDIUM]


def has_medium(slab: DeckSlab) -> bool:
    return bool(_trimmed(slab))


def strips(slab: DeckSlab) -> Iterator[Criterion]:
    """Where a load and an opening both have a place across the ribs, its width is cut instead."""
    unlocated = slab.loads.such_as(lambda load: load.across is None)

    def on(opening: Trimmed, label: str, effect: str, resistance: Array, active: Array = True) -> Criterion:
        is_moment = "shear" not in label
        factor = slab.cantilever_factor if effect.startswith("root_") else 1.0

        is_cut = slab.band and opening.gap.across is not None

        def check(q: Array) -> Check:
            own = slab.effects.of(effect, slab.factored(q))
            added = slab.effects.of(effect, unlocated.under(slab.ultimate, q)) if is_cut else None
            demand = (1 + opening.extra) * own if added is None else own + opening.extra * added
            symbol, unit = ("M_Sd,op", "Nmm") if is_moment else ("V_Sd,op", "N")
            return Check(
                "opening", label, named(factor * demand, symbol, unit), resistance, unit, openings.CLAUSE
            )

        return slab.criterion(check, active & opening.is_near())

    for opening in _trimmed(slab):
        yield on(opening, "opening_bending", "sagging", opening.bending_resistance())
        shear = strength.shear_in_sagging(slab)
        if np.any(slab.spans.hogs):
            shear = np.where(slab.spans.hogs, np.minimum(shear, strength.shear_in_hogging(slab)), shear)
            for _, moment, where in continuity.supports(slab):
                yield on(
                    opening, "opening_hogging", moment, slab.support.M_Rd, where & opening.cuts_top_steel()
                )
        yield on(opening, "opening_shear", "shear", named(shear, "V_Rd", "N"))
        if np.any(at_root := slab.spans.overhangs & opening.cuts_top_steel()):
            V_Rd = named(strength.shear_in_hogging(slab), "V_Rd", "N")
            yield on(opening, "opening_shear", "root_shear", V_Rd, at_root)


def trimming(slab: DeckSlab) -> Iterator[TrimmingBars]:
    """Those in the ribs, and those across them at both ends of the opening."""
    for opening in _trimmed(slab):
        (count, diameter), gap, strip = opening.bars(), opening.gap, plain(opening.strip)
        anchorage, L = openings.ANCHORAGE * diameter, plain(slab.spans.longest)
        # They carry the added load from support to support.
        yield TrimmingBars(
            2 * opening.ribs * count, diameter, np.maximum(L, gap.length + 2 * anchorage), True
        )
        across = gap.width + 2 * np.maximum(strip, openings.ANCHORAGE * openings.BAR_ACROSS)
        yield TrimmingBars(2.0 * openings.BARS_ACROSS, openings.BAR_ACROSS, across, False)


def notes(slab: DeckSlab) -> dict[str, Array]:
    if not slab.gaps:
        return {}
    found: dict[str, Array] = dict.fromkeys(
        ("opening_needs_beams", "opening_near_edge", "opening_trimmed"), np.False_
    )
    for gap in slab.gaps:
        to_edge, is_medium = gap.to_edge(slab.given.items.width), gap.width > openings.SMALL
        strip = plain(Trimmed(slab, gap).strip)
        beams = (gap.width > openings.MEDIUM) | (is_medium & (to_edge < strip))
        found["opening_needs_beams"] = found["opening_needs_beams"] | beams
        found["opening_trimmed"] = found["opening_trimmed"] | (is_medium & ~beams)
        found["opening_near_edge"] = found["opening_near_edge"] | (
            ~beams & (to_edge < max(gap.width, openings.TO_EDGE))
        )
    return found
