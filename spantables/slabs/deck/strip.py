"""The sizes of a one-metre strip of slab on a deck, and its steel. No standard has a say in them."""

import numpy as np

from spantables.codes.editions import BAR_STRENGTH
from spantables.mechanics import elastic
from spantables.mechanics.arrays import STRIP, Array, cached_property, circle_area, lookup
from spantables.mechanics.trace import named
from spantables.products.deck import Deck
from spantables.products.deck_section import DeckSection
from spantables.slabs.deck.rib import BAR_GAP, Ribs, bar_pitch
from spantables.slabs.given import Given
from spantables.slabs.openings import Gap, gaps_of, grouped
from spantables.slabs.slab import Slab

_OVER_A_STIFFENER = 20.0  # mm of concrete, for the mesh and its cover. No standard gives it


def either(where: Array, then: Array, otherwise: Array) -> Array:
    """`np.where` of two functions' results. One that no cell needs is not called, so it costs nothing."""
    if not np.any(where):
        return otherwise()
    return then() if np.all(where) else np.where(where, then(), otherwise())


class Strip(Slab):
    """A load in kN/m² is also N/mm on it."""

    def __init__(self, given: Given, deck: Deck) -> None:
        super().__init__(given)
        self.deck = deck
        section = self.section = DeckSection(deck, given.raw)
        self.pitch = named(section.pitch, "b_n", "mm")
        self.rib_top = named(section.rib_top, "b_top", "mm")
        self.rib_bottom = named(section.rib_bottom, "b_bot", "mm")
        self.formwork_only = given["formwork_only"] == "yes"

    @cached_property
    def rib_height(self) -> Array:
        return named(self.section.height, "h_p", "mm")

    @cached_property
    def has_raised_stiffener(self) -> bool:
        """Whether a dovetail or a ridge stands on the crest, inside the topping."""
        return bool(np.any(self.section.stiffener_height > 0))

    @cached_property
    def h_solid(self) -> Array:
        """The concrete above the highest point of the sheet."""
        if not self.has_raised_stiffener:
            return self.h_c
        return named(self.h_c - named(self.section.stiffener_height, "h_st", "mm"), "h_c,st", "mm")

    @cached_property
    def h_net(self) -> Array:
        """The topping's mean thickness, without the air in a raised stiffener."""
        if not self.has_raised_stiffener:
            return self.h_c
        void = named(self.section.stiffener_void, "A_st", "mm²")
        return named(self.h_c - void / self.pitch, "h_c,net", "mm")

    def block_past_stiffener(self, *, sheet: Array, bars: Array, block_stress: Array) -> Array:
        """How deep a stress block may reach past a raised stiffener, for these yield forces, mm.

        The stiffener's steel is then in compression, so the concrete has twice its force less to balance.
        """
        section = self.section
        raised = named(section.stiffener_steel[0] * section.gross_area / section.effective_area, "ρ_st")
        return np.maximum(self.h_solid, (sheet * (1 - 2 * raised) + bars) / (block_stress * STRIP))

    def stiffener_lacks_cover(self) -> Array:
        return self.h_solid < _OVER_A_STIFFENER - 1e-6 if self.has_raised_stiffener else np.False_

    @cached_property
    def ribs(self) -> Ribs:
        return Ribs(self.section.shape_points, self.section.stretch)

    @cached_property
    def rib_count(self) -> Array:
        return named(STRIP / self.pitch, "n_rib", "1/m")

    @cached_property
    def b_0(self) -> Array:
        """The rib's mean width; its narrowest in a re-entrant deck."""
        return named(self.section.b_0, "b_0", "mm")

    @cached_property
    def concrete_depth(self) -> Array:
        in_ribs = self.rib_height - named(self.section.void, "A_void", "mm²") / self.pitch
        return named(self.h_c + in_ribs + self.given["extra_concrete_mm"], "h_m", "mm")

    @cached_property
    def concrete_parts(self) -> list[elastic.Part]:
        """The topping and the ribs, with depths from the top."""
        ribs = elastic.trapezoid(
            top_width=named(self.rib_top * self.rib_count, "B_top", "mm"),
            bottom_width=named(self.rib_bottom * self.rib_count, "B_bot", "mm"),
            top=self.h_c,
            height=self.rib_height,
        )
        return [elastic.rectangle(width=STRIP, top=0.0, height=self.h_c).called("slab"), ribs.called("rib")]

    @cached_property
    def A_p(self) -> Array:
        """The sheet's nominal area, for m-k and stiffness."""
        return named(self.section.area, "A_p", "mm²")

    @cached_property
    def e(self) -> Array:
        return named(self.section.centroid, "e", "mm")

    @cached_property
    def d_p(self) -> Array:
        return named(self.h - self.e, "d_p", "mm")

    @cached_property
    def A_pe(self) -> Array:
        """The sheet's area without its embossments, for strength."""
        area = self.section.effective_area
        return self.A_p if np.all(area == self.section.area) else named(area, "A_pe", "mm²")

    @cached_property
    def e_pe(self) -> Array:
        """The centroid of `A_pe`."""
        level = self.section.effective_centroid
        return self.e if np.all(level == self.section.centroid) else named(level, "e_pe", "mm")

    @cached_property
    def f_sk(self) -> Array:
        return named(lookup(BAR_STRENGTH, self.given["bar_grade"]), "f_sk", "MPa")

    @cached_property
    def f_sd(self) -> Array:
        return named(self.f_sk / self.given["gamma_s"], "f_sd", "MPa")

    @cached_property
    def bar_area(self) -> Array:
        """In one rib, mm²."""
        if not self.given.any("bar_count"):
            return np.float64(0)
        return named(self.given["bar_count"] * circle_area(self.given["bar_diameter_mm"]), "A_s", "mm²")

    @cached_property
    def d_s(self) -> Array:
        return named(self.h - self.given["bar_height_mm"], "d_s", "mm")

    @cached_property
    def d_top(self) -> Array:
        """From the soffit to the axis of the top steel."""
        given = self.given
        return named(self.h - given["top_cover_mm"] - given["top_diameter_mm"] / 2, "d_top", "mm")

    @cached_property
    def top_spacing(self) -> Array:
        """Between the axes of the top bars, mm."""
        given = self.given.raw
        return STRIP * circle_area(given["top_diameter_mm"]) / given["top_steel_mm2_m"]

    @cached_property
    def creep(self) -> Array:
        return named(self.given["creep_coefficient"], "φ_cr")

    def bears_on_less(self, *, sheet: float, slab: float) -> Array:
        """Where the sheet's end, or the slab over a support, has a shorter bearing than these, mm."""
        given, section = self.given.raw, self.section
        inner = (given["deck_spans"] > 1) & (section.bearing("bearing_inner_mm") < slab)
        support = (given["support_width_mm"] > 0) & (given["support_width_mm"] < slab)
        return (section.bearing("bearing_end_mm") < sheet) | inner | support

    def cramped(self, *, count: Array, diameter: Array) -> Array:
        """Where a rib has no room for those bars at the study's level."""
        room = self.ribs.bars_that_fit(
            diameter=diameter, level=self.given.raw["bar_height_mm"], highest=self.section.flange_levels[1]
        )
        return (room < count) | (self.d_s < diameter / 2 + BAR_GAP)

    @cached_property
    def gaps(self) -> list[Gap]:
        return grouped(gaps_of(self.given.items.openings))

    def bars_do_not_fit(self) -> Array:
        given, crowded = self.given.raw, np.False_
        if self.given.any("bar_count"):
            count = given["bar_count"]
            crowded = (count > 0) & self.cramped(count=count, diameter=given["bar_diameter_mm"])
        if np.any(self.spans.hogs):
            diameter = given["top_diameter_mm"]
            too_deep = given["top_cover_mm"] + diameter > self.h_solid
            crowded = crowded | (self.spans.hogs & (too_deep | (self.top_spacing < bar_pitch(diameter))))
        if np.any(spreads := self.loads.spread):
            crowded = crowded | (spreads & (given["top_cover_mm"] > self.h_solid))
        return crowded
