"""The slab in a standard fire, as a simple span: insulation, and sagging with hot steel."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from spantables.codes import en1992_1_1, en1994_1_2
from spantables.codes.editions import COLD_WORKED_BARS
from spantables.mechanics.arrays import STRIP, Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import FULL, Check, Criterion, regardless_of_load
from spantables.slabs.deck.rib import bar_pitch
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.loads import Combination


class HotSlab:
    """Material factors are 1. The concrete in compression stays cold."""

    def __init__(self, slab: DeckSlab) -> None:
        self.slab, self.given = slab, slab.given
        self.minutes = named(slab.given["fire_minutes"], "t_fi", "min")
        lightweight = slab.given["concrete_density_kg_m3"] <= en1992_1_1.LIGHTWEIGHT_DENSITY
        upper = named(slab.pitch - slab.rib_top, "l_3", "mm")
        self.rib = en1994_1_2.Rib(
            slab.rib_top, slab.rib_bottom, upper, slab.h_c, slab.rib_height, lightweight
        )
        # A composite slab of normal concrete that passes the cold checks has 30 minutes (EN 1994-1-2, 4.3.2).
        self.needs_calculation = self.minutes > np.where(lightweight | slab.formwork_only, 0, 30)
        # Nor has the annex temperatures for those 30 minutes: a reinforced slab takes those of 60.
        self.heated = np.where(slab.formwork_only & ~lightweight, np.maximum(self.minutes, 60), self.minutes)
        self.block = 0.85 * slab.given["fck_mpa"] * STRIP  # N for each mm of depth

    @cached_property
    def deck(self) -> tuple[Array, Array]:
        """The deck's force, N, and its moment about the top of the slab, Nmm."""
        slab, rib = self.slab, self.rib
        lengths = (rib.l2, 2 * rib.web, rib.l3)
        lower, upper = (slab.h - level for level in slab.section.flange_levels)
        depths = (lower, (lower + upper) / 2, upper)
        area = np.where(slab.formwork_only, 0.0, slab.A_pe)
        if slab.has_raised_stiffener:  # the annex knows three flat parts, and the stiffener lies above them
            area = area * (1 - named(slab.section.stiffener_steel[1], "ρ_st,fi"))
        per_length = named(area * slab.sheet.f_y / sum(lengths), "n_a", "N/mm")
        forces = []
        for part, length in zip(en1994_1_2.DECK_PARTS, lengths, strict=True):
            temperature = named(rib.deck_temperature(self.heated, part), f"θ_{part}", "°C")
            kept = named(en1994_1_2.strength_factor(temperature=temperature), f"k_{part}", after=temperature)
            forces.append(named(per_length * length * kept, f"F_{part}", "N"))
        return sum(forces), sum(force * depth for force, depth in zip(forces, depths, strict=True))

    @cached_property
    def bar_strength(self) -> Array:
        """Of the bar nearest to a web, MPa."""
        slab, given = self.slab, self.given
        angle = named(slab.section.web_angle, "α", "°")
        sine = named(np.sin(np.radians(angle)), "sinα")
        level = np.minimum(given["bar_height_mm"] / slab.rib_height, 1.0)
        row = np.maximum(given["bar_count"] - 1, 0) * bar_pitch(given["bar_diameter_mm"])
        room = named(slab.rib_bottom + (slab.rib_top - slab.rib_bottom) * level - row, "b_room", "mm")
        to_web = named(room / 2 * sine, "u_1", "mm")
        temperature = self.rib.bar_temperature(
            self.heated, u1=to_web, u2=to_web, u3=given["bar_height_mm"], alpha=angle
        )
        temperature = named(temperature, "θ_s", "°C")
        cold_worked = np.isin(given["bar_grade"], COLD_WORKED_BARS)
        kept = en1994_1_2.strength_factor(temperature=temperature, cold_worked=cold_worked)
        return named(kept, "k_s", after=temperature) * slab.f_sk

    def resistance(self) -> Array:
        """Steel that the topping cannot balance is not counted."""
        slab, (force, moment) = self.slab, self.deck
        if self.given.any("bar_count"):
            bars = named(slab.bar_area * STRIP / slab.pitch * self.bar_strength, "F_s", "N")
            force, moment = force + bars, moment + bars * slab.d_s
        force = named(force, "F_fi", "N")
        x = named(np.minimum(force / self.block, slab.h_net), "x_fi", "mm")
        return named(self.block * x * (named(moment / force, "d_fi", "mm") - x / 2), "M_fi,Rd", "Nmm")

    def demand(self, q: Array) -> Array:
        in_fire = self.slab.loads.under(
            Combination("w_fi", self.given["gamma_g_fire"], self.given["psi_fire"]), q
        )
        return named(self.slab.effects.of("simple_sagging", in_fire), "M_fi,Sd", "Nmm")

    def bar_needed(self, q: Array) -> Array:
        """The bar area in each rib with which the slab carries q in fire, mm²; NaN if none is enough."""
        slab, (force, moment) = self.slab, map(plain, self.deck)
        # Equilibrium is a parabola in the depth x of the block.
        d_s, block = plain(slab.d_s), plain(self.block)
        x = d_s - np.sqrt(d_s**2 - 2 * (plain(self.demand(q)) - moment + force * d_s) / block)
        area = np.maximum(block * x - force, 0.0) / plain(self.bar_strength) / slab.section.ribs
        count = np.maximum(self.given["bar_count"], 1)
        cramped = slab.cramped(count=count, diameter=np.sqrt(4 * area / (np.pi * count)))
        area = np.where((x > plain(slab.h_net)) | ((area > 0) & cramped), np.nan, area)
        return np.where(self.needs_calculation, area, np.where(np.isnan(q), np.nan, 0.0))


def bending(slab: DeckSlab) -> Iterator[Criterion]:
    hot = HotSlab(slab)
    M_Rd = hot.resistance()

    def check(q: Array) -> Check:
        return Check("fire", "fire", hot.demand(q), M_Rd, "Nmm", slab.clause("fire"))

    yield slab.criterion(check, hot.needs_calculation)


def insulation(slab: DeckSlab) -> Iterator[Criterion]:
    """Annex D has two rules. In both, a screed adds to the topping and a raised stiffener takes from it."""
    hot, given = HotSlab(slab), slab.given
    rule, screed = given["fire_insulation"], given["screed_mm"]
    rib = replace(hot.rib, h1=slab.h_net)

    def rule_of(label: str, demand: Array, resistance: Array, unit: str) -> Check:
        return Check("fire_insulation", label, demand, resistance, unit, slab.standard.clauses[label])

    needed = named(en1994_1_2.required_thickness(minutes=hot.minutes), "h_min", "mm", after=hot.minutes)
    thickness = named(rib.effective_thickness() + screed, "h_eff", "mm")
    by_thickness = rule_of("insulation_thickness", needed, thickness, "mm")
    insulates_better = given["concrete_density_kg_m3"] <= en1994_1_2.LIGHTWEIGHT_DENSITY
    covered = replace(rib, h1=rib.h1 + screed, lightweight=insulates_better)
    by_time = rule_of("insulation_time", hot.minutes, named(covered.insulation_time(), "t_i", "min"), "min")

    # Where either rule is enough, the fitted time rule stands in only for a slab within its range.
    stands_in = (by_thickness.utilisation > FULL) & (by_time.utilisation < by_thickness.utilisation)
    time_alone = (rule == "annex-d") | ((rule == "either") & stands_in & hot.rib.in_field_of_application())
    yield regardless_of_load(by_thickness, (hot.minutes > 0) & ~time_alone)
    yield regardless_of_load(by_time, (hot.minutes > 0) & (time_alone | (rule == "both")))


def bar_for_the_cold_load(outcome: Any) -> dict[str, Array]:
    """The bar area in each rib with which fire does not lower the load."""
    slab, cold = outcome.slab, np.inf
    if not slab.given.any("fire_minutes"):
        return {}
    for state, load in outcome.limit_loads.items():
        cold = cold if state == "fire" else np.minimum(cold, load)
    carries = outcome.buildable & (cold >= 0) & (slab.given["fire_minutes"] > 0)
    return slab.largest(
        lambda member: {"fire_bar_mm2": HotSlab(member).bar_needed(np.where(carries, cold, np.nan))}
    )


def notes(slab: DeckSlab) -> dict[str, Array]:
    if not slab.given.any("fire_minutes"):
        return {}
    hot = HotSlab(slab)
    above_the_ribs = slab.given["bar_height_mm"] > slab.rib_height  # also of the bar that fire asks for
    return {"outside_fire_range": (hot.minutes > 0) & (above_the_ribs | ~hot.rib.in_field_of_application())}
