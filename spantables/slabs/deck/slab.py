"""A one-metre strip of composite slab: its weight and its sections. A load in kN/m² is also N/mm on it."""

from collections.abc import Callable, Sequence

import numpy as np

from spantables.codes import en1992_1_1, en1994_1_1
from spantables.codes.editions import BAR_STRENGTH
from spantables.mechanics import elastic
from spantables.mechanics.arrays import (
    GRAVITY,
    STEEL_KG_M3,
    STRIP,
    Array,
    circle_area,
    known_or,
    lookup,
    once,
)
from spantables.mechanics.trace import named
from spantables.products.deck import Deck
from spantables.products.deck_section import DeckSection
from spantables.slabs.deck import scope
from spantables.slabs.deck.actions import Actions
from spantables.slabs.deck.casting import DeckFormwork
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.given import Given
from spantables.slabs.scope import NotChecked, Statement
from spantables.slabs.slab import Slab

BAR_GAP = 20.0  # mm, clear between bars, and over them
_DEEPEST_BLOCK = 0.49  # of the bars' depth: deeper, and 500 MPa bars would not yield
_TOP_STEEL_REACH = 0.3  # of the span, to each side of a support


class DeckSlab(Slab):
    def __init__(
        self,
        given: Given,
        standard: DeckStandard,
        deck: Deck,
        *,
        noters: Sequence[Callable[["DeckSlab"], dict[str, Array]]],
    ) -> None:
        super().__init__(given)
        self.standard, self.deck, self._noters = standard, deck, noters
        section = self.section = DeckSection(deck, given.raw)
        self.sheet = BareSheet(given, standard, section)
        self.pitch = named(section.pitch, "b_n", "mm")
        self.rib_top = named(section.rib_top, "b_top", "mm")
        self.rib_bottom = named(section.rib_bottom, "b_bot", "mm")

    @once
    def rib_height(self) -> Array:
        return named(self.section.height, "h_p", "mm")

    @once
    def b_0(self) -> Array:
        """The rib's mean width; its narrowest in a re-entrant deck."""
        neck = named(self.section.neck, "b_neck", "mm") if self.deck.profile_mm else self.rib_top
        return named(np.minimum((self.rib_top + self.rib_bottom) / 2, neck), "b_0", "mm")

    @once
    def concrete_depth(self) -> Array:
        in_ribs = self.rib_height - named(self.section.void, "A_void", "mm²") / self.pitch
        return named(self.h_c + in_ribs + self.given["extra_concrete_mm"], "h_m", "mm")

    @once
    def unit_weight(self) -> Array:
        if "concrete_kn_m3" in self.given:
            return self.given["concrete_kn_m3"]
        return named(
            en1992_1_1.unit_weight(density=self.given.raw["concrete_density_kg_m3"]), "γ_conc", "kN/m³"
        )

    @once
    def deck_weight(self) -> Array:
        return named(named(self.section.mass, "m_a", "kg/m²") * GRAVITY / 1000, "g_a", "kN/m²")

    @once
    def self_weight(self) -> Array:
        return named(self.deck_weight + self.unit_weight * self.concrete_depth / 1000, "g_0", "kN/m²")

    @once
    def formwork(self) -> DeckFormwork:
        return DeckFormwork(
            self.sheet,
            h=self.h,
            own_weight=self.deck_weight,
            concrete_depth=self.concrete_depth,
            unit_weight=self.unit_weight,
        )

    @once
    def A_p(self) -> Array:
        return named(self.section.area, "A_p", "mm²")

    @once
    def e(self) -> Array:
        return named(self.section.centroid, "e", "mm")

    @once
    def d_p(self) -> Array:
        return named(self.h - self.e, "d_p", "mm")

    @once
    def f_yd(self) -> Array:
        return named(self.sheet.f_y / self.given["gamma_a"], "f_yd", "MPa")

    @once
    def f_sk(self) -> Array:
        return named(lookup(BAR_STRENGTH, self.given["bar_grade"]), "f_sk", "MPa")

    @once
    def bar_area(self) -> Array:
        """In one rib, mm²."""
        return named(self.given["bar_count"] * circle_area(self.given["bar_diameter_mm"]), "A_s", "mm²")

    @once
    def d_s(self) -> Array:
        return named(self.h - self.given["bar_height_mm"], "d_s", "mm")

    @once
    def bar_room(self) -> Array:
        """The rib's clear width at the level of the bars, less what the bars take between their axes."""
        level = np.minimum(self.given["bar_height_mm"] / self.rib_height, 1.0)
        row = np.maximum(self.given["bar_count"] - 1, 0) * (self.given["bar_diameter_mm"] + BAR_GAP)
        return named(self.rib_bottom + (self.rib_top - self.rib_bottom) * level - row, "b_room", "mm")

    @once
    def block_stress(self) -> Array:
        return named(self.standard.block_stress(self.given), "σ_c", "MPa")

    @once
    def plastic(self) -> en1994_1_1.PlasticSection:
        N_pa = named(self.A_p * self.f_yd, "N_pa", "N")
        # Without any modulus, the deck's own moment is left out.
        M_pa = named(
            named(known_or(self.sheet.plastic_modulus, 0.0), "Z_a", "mm³") * self.f_yd, "M_pa", "Nmm"
        )
        e_p = named(self.section.plastic_axis, "e_p", "mm")
        bars = {}
        if self.given.any("bar_count"):
            # Bars count only as far as they still yield beside the fully connected deck.
            block = self.block_stress * STRIP * np.minimum(self.h_c, _DEEPEST_BLOCK * self.d_s)
            force = self.bar_area * STRIP / self.pitch * self.f_sk / self.given["gamma_s"]
            bars = {
                "N_s": named(np.minimum(force, np.maximum(block - N_pa, 0.0)), "N_s", "N"),
                "d_s": self.d_s,
            }
        return en1994_1_1.PlasticSection(self.h, self.h_c, self.e, e_p, N_pa, M_pa, self.block_stress, **bars)

    @once
    def M_Rd(self) -> Array:
        return named(self.plastic.moment(self.plastic.full_connection), "M_Rd", "Nmm")

    @once
    def E_c(self) -> Array:
        return named(self.standard.concrete_modulus(self.given), "E_c", "MPa")

    def elastic_sections(self, E_c: Array) -> tuple[elastic.Section, elastic.Section]:
        """Uncracked and cracked, in units of that concrete. Bars are left out."""
        n = named(self.standard.E / E_c, "n")
        deck = elastic.Part(self.A_p, self.d_p, named(self.section.inertia, "I_p", "mm⁴")).times(n)
        ribs = named(STRIP / self.pitch, "n_rib", "1/m")
        concrete = [
            elastic.rectangle(width=STRIP, top=0.0, height=self.h_c).called("slab"),
            elastic.trapezoid(
                top_width=self.rib_top * ribs,
                bottom_width=self.rib_bottom * ribs,
                top=self.h_c,
                height=self.rib_height,
            ).called("rib"),
        ]
        return elastic.uncracked([*concrete, deck]), elastic.cracked(
            flange_width=STRIP, flange_depth=self.h_c, web_width=self.b_0 * ribs, steel=[deck]
        )

    def stiffness(self, E_c: Array) -> Array:
        """EI, from the mean of the uncracked and the cracked section, Nmm²."""
        uncracked, cracked = self.elastic_sections(E_c)
        return named(E_c * (uncracked.inertia + cracked.inertia) / 2, "EI", "Nmm²")

    @once
    def mesh(self) -> Array:
        """Each way, mm²/m."""
        return named(
            np.maximum(self.standard.least_mesh(self.h_c), self.given["mesh_mm2_m"]), "A_mesh", "mm²/m"
        )

    @once
    def actions(self) -> Actions:
        return Actions(self)

    def cramped(self, radius: Array) -> Array:
        """Where a rib has no room for bars of that radius at the study's level."""
        low = self.given["bar_height_mm"] < radius + BAR_GAP / 2
        return low | (self.bar_room < 2 * radius + BAR_GAP) | (self.d_s < radius + BAR_GAP)

    def _bars_do_not_fit(self) -> Array:
        given = self.given
        top_steel = given["top_cover_mm"] + np.where(self.actions.continuous, given["top_diameter_mm"], 0.0)
        counts_top_steel = self.actions.continuous | self.actions.concentrated
        in_ribs = (given["bar_count"] > 0) & self.cramped(given["bar_diameter_mm"] / 2)
        return in_ribs | (counts_top_steel & (top_steel > self.h_c))

    def notes(self) -> dict[str, Array]:
        sheet = self.sheet
        notes = {
            "topping_too_thin": self.standard.too_shallow(h=self.h, h_c=self.topping) | (self.d_p <= 0),
            "bars_do_not_fit": self._bars_do_not_fit(),
            "outside_code_scope": sheet.webs_outside_scope
            | (self.given["fck_mpa"] > self.standard.highest_fck)
            | (self.given["fck_mpa"] < 20),
            "load_not_spread": self.actions.not_spread(),
            "deflection_not_checked": np.isnan(self.section.inertia),
            "crippling_not_checked": np.isnan(sheet.end_reaction + sheet.inner_reaction()),
        }
        for noter in self._noters:
            notes |= noter(self)
        return notes

    def statements(self) -> list[Statement]:
        return scope.statements(self.sheet)

    def not_checked(self) -> NotChecked:
        return scope.not_checked(self.sheet)

    def details(self) -> dict[str, Array]:
        return {
            "topping_mesh_mm2_m": self.mesh,
            **self.standard.support_mesh(self.h_c),
            "moment_resistance_knm_m": self.M_Rd / 1e6,
            "composite_inertia_mm4_m": self.stiffness(self.E_c) / self.standard.E,
        }

    def materials(self) -> dict[str, Array]:
        given, spans = self.given, self.given["slab_spans"]
        top_steel = given["top_steel_mm2_m"] * 2 * _TOP_STEEL_REACH * (spans - 1) / spans
        return {
            "concrete_per_m3": self.concrete_depth / 1000,
            "sheet_per_kg": self.section.mass,
            "bars_per_kg": (self.bar_area * self.section.ribs + 2 * self.mesh + top_steel)
            * STEEL_KG_M3
            / 1e6,
            "studs_each": 2 * given["stud_count"] * self.section.ribs / given["span_m"],
        }
