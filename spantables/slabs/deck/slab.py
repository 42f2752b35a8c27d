"""A strip of slab on a deck, to a standard: its weight, its sections and what it carries."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from spantables.codes import en1992_1_1, en1994_1_1
from spantables.codes.clause import PROPOSAL, Clause
from spantables.mechanics import elastic
from spantables.mechanics.arrays import GRAVITY, STEEL_DENSITY, STRIP, Array, cached_property, known_or
from spantables.mechanics.trace import named, plain
from spantables.products.deck import Deck
from spantables.slabs.deck import best_case, description, influences, scope
from spantables.slabs.deck.casting import DeckFormwork
from spantables.slabs.deck.declared import Declared, declared
from spantables.slabs.deck.sheet import BareSheet
from spantables.slabs.deck.spreading import Spreading
from spantables.slabs.deck.standard import DeckStandard, Sections
from spantables.slabs.deck.strip import Strip, either
from spantables.slabs.deck.support import SupportSection
from spantables.slabs.given import Given
from spantables.slabs.notes import merged
from spantables.slabs.openings import TrimmingBars
from spantables.slabs.scope import NotChecked, Statement
from spantables.values.base_units import from_base, to_base

_TOP_STEEL_REACH = 0.3  # of the span, to each side of a support
_CANTILEVER_REACH = 2.5  # the top steel's length, in lengths of the cantilever


class Extras(NamedTuple):
    """What the limit states add to a cell besides their loads."""

    notes: Sequence[Callable[["DeckSlab"], dict[str, Array]]]
    notes_of_loads: Sequence[Callable[[Any], dict[str, Array]]]  # each takes the outcome, as do the details
    details: Sequence[Callable[["DeckSlab"], dict[str, Array]]]
    cell_details: Sequence[Callable[[Any], dict[str, Array]]]
    trimming: Callable[["DeckSlab"], Iterable[TrimmingBars]]


class DeckSlab(Strip):
    LABELS = MappingProxyType({**Strip.LABELS, **description.LABELS})
    INFLUENCES = influences.RULES

    def __init__(self, given: Given, standard: DeckStandard, deck: Deck, extras: Extras) -> None:
        implied = standard.implied(given)
        super().__init__(Given({**implied, **given.raw}, given.items) if implied else given, deck)
        self.standard, self._extras = standard, extras
        self.sheet = BareSheet(self.given, standard.cold_formed, self.section)

    def rebuilt(self, changes: Mapping[str, Any]) -> "DeckSlab":
        """The slab with other inputs."""
        given = Given({**self.given.raw, **changes}, self.given.items)
        other = DeckSlab(given, self.standard, self.deck, self._extras)
        other.row, other.overhangs_first = self.row, self.overhangs_first
        return other

    @cached_property
    def unit_weight(self) -> Array:
        if "concrete_kn_m3" in self.given:
            return self.given["concrete_kn_m3"]
        return named(
            self.standard.unit_weight(self.given.raw["concrete_density_kg_m3"]), "γ_conc", "N/mm²/mm"
        )

    @cached_property
    def deck_weight(self) -> Array:
        return named(named(to_base(self.section.mass, "kg/m²"), "m_a", "kg/mm²") * GRAVITY, "g_a", "N/mm²")

    @cached_property
    def g_0(self) -> Array:
        return named(self.deck_weight + self.unit_weight * self.concrete_depth, "g_0", "N/mm²")

    @cached_property
    def formwork(self) -> DeckFormwork:
        return DeckFormwork(
            self.sheet,
            self.standard,
            self.measured,
            h=self.h,
            own_weight=self.deck_weight,
            concrete_depth=self.concrete_depth,
            unit_weight=self.unit_weight,
        )

    @cached_property
    def declared_moment(self) -> Declared:
        return declared(self, "moment_knm_m", self.sheet.to_this_method)

    @cached_property
    def declared_shear(self) -> Declared:
        return declared(self, "shear_kn_m", self.sheet.to_this_method)

    @cached_property
    def declared_inertia(self) -> Declared:
        return declared(self, "inertia_mm4_m")

    @cached_property
    def f_yd(self) -> Array:
        return named(self.sheet.f_y / self.given["gamma_a"], "f_yd", "MPa")

    @cached_property
    def block_stress(self) -> Array:
        return named(self.standard.reinforced.block_stress(self.given), "σ_c", "MPa")

    @cached_property
    def N_pa(self) -> Array:
        return named(self.A_pe * self.f_yd, "N_pa", "N")

    @cached_property
    def bar_force(self) -> Array:
        """When all the bars in the ribs yield, N."""
        return named(self.bar_area * self.rib_count * self.f_sd, "N_sy", "N")

    @cached_property
    def deepest_block(self) -> Array:
        """The deepest stress block that lies in the topping and lets the bars yield, mm."""
        depth_ratio, crushing, _ = self.standard.reinforced.stress_block(self.given.raw["fck_mpa"])
        share = depth_ratio * crushing / (crushing + plain(self.f_sd) / en1992_1_1.BAR_MODULUS)
        deepest = np.minimum(self.h_net, named(share, "ξ_y") * self.d_s)
        return named(np.where(self.given["bar_count"] > 0, deepest, self.h_net), "x_max", "mm")

    @cached_property
    def too_much_for_the_block(self) -> Array:
        """Where the concrete cannot balance both the sheet and the bars at yield."""
        if not self.given.any("bar_count"):
            return np.False_
        steel = self.bar_force + np.where(self.formwork_only, 0.0, self.N_pa)
        return (self.given["bar_count"] > 0) & (steel > self.block_stress * STRIP * self.deepest_block)

    def plastic(self, bars_first: Array = True) -> en1994_1_1.PlasticSection:
        """Where the concrete cannot balance all the steel, either the bars or the sheet is counted first."""
        # Without any modulus, the deck's own moment is left out.
        modulus = named(known_or(self.sheet.plastic_modulus, 0.0), "Z_a", "mm³")
        M_pa, e_p = named(modulus * self.f_yd, "M_pa", "Nmm"), named(self.section.plastic_axis, "e_p", "mm")
        depth, bars = self.h_net, {}
        if self.given.any("bar_count"):
            block = self.block_stress * STRIP * self.deepest_block
            room = np.where(bars_first, block, np.maximum(block - self.N_pa, 0.0))
            bars = {"N_s": named(np.minimum(self.bar_force, room), "N_s", "N"), "d_s": self.d_s}
            depth = np.where(bars["N_s"] > 0, self.deepest_block, self.h_net)
        if self.has_raised_stiffener:
            forces = {"sheet": self.N_pa, "bars": bars.get("N_s", 0.0), "block_stress": self.block_stress}
            depth = named(np.minimum(depth, self.block_past_stiffener(**forces)), "x_st", "mm")
        return en1994_1_1.PlasticSection(
            self.h, depth, self.e_pe, e_p, self.N_pa, M_pa, self.block_stress, **bars
        )

    def best_plastic(self, merit: Callable[[en1994_1_1.PlasticSection], Array]) -> en1994_1_1.PlasticSection:
        """Both orders are in equilibrium, so the one of more merit counts."""
        if not np.any(self.too_much_for_the_block):
            return self.plastic()
        return self.plastic(plain(merit(self.plastic(True))) >= plain(merit(self.plastic(False))))

    @cached_property
    def fully_connected(self) -> en1994_1_1.PlasticSection:
        return self.best_plastic(lambda section: section.moment(section.full_connection))

    @cached_property
    def embossment_factor(self) -> Array:
        return named(self.section.bond("embossment_factor"), "K")

    def _composite_moment(self, prequalified: Array) -> Array:
        if (at_yield := self.standard.yield_moment(self)) is None:
            return self.fully_connected.moment(self.fully_connected.full_connection)
        moment = np.where(prequalified, self.embossment_factor * at_yield, at_yield)
        return self.standard.limited_by_crushing(self, moment)

    def _reinforced_moment(self) -> Array:
        N_s = named(np.minimum(self.bar_force, self.block_stress * STRIP * self.deepest_block), "N_s", "N")
        return N_s * (self.d_s - named(N_s / (self.block_stress * STRIP), "x_pl", "mm") / 2)

    def sagging_resistance(self, prequalified: Array) -> Array:
        """Where it is `prequalified`, the moment stands for shear bond too."""

        def computed() -> Array:
            return either(
                self.formwork_only, self._reinforced_moment, lambda: self._composite_moment(prequalified)
            )

        moment = to_base(self.declared_moment.value, "kN·m")
        return either(np.isnan(moment), computed, lambda: named(moment, "M_decl", "Nmm"))

    @cached_property
    def M_Rd(self) -> Array:
        prequalified = self.given["method"] == "prequalified"
        return named(self.sagging_resistance(prequalified if prequalified.any() else False), "M_Rd", "Nmm")

    @cached_property
    def E_c(self) -> Array:
        return named(self.standard.concrete_modulus(self.given), "E_c", "MPa")

    def elastic_sections(self, E_c: Array) -> Sections:
        """Of the composite slab, in units of that concrete. Bars are left out."""
        deck = elastic.Part(self.A_p, self.d_p, named(self.standard.deck_inertia(self), "I_p", "mm⁴"))
        return self.standard.sections(self, deck, named(named(self.standard.E, "E_a", "MPa") / E_c, "n"))

    def reinforced_sections(self, E_c: Array) -> Sections:
        """With the bars and without the sheet."""
        bars = elastic.Part(self.bar_area * self.rib_count, self.d_s)
        return self.standard.sections(self, bars, named(en1992_1_1.BAR_MODULUS / E_c, "n"))

    def _computed_stiffness(self, E_c: Array) -> Array:
        def composite() -> Array:
            uncracked, cracked = self.elastic_sections(E_c)
            return E_c * (uncracked.inertia + cracked.inertia) / 2

        return either(
            self.formwork_only, lambda: E_c * self.reinforced_sections(E_c).cracked.inertia, composite
        )

    def stiffness(self, softening: Array = 1.0) -> Array:
        """EI in sagging, with the concrete's modulus divided by `softening`, Nmm².

        It is the mean of the uncracked and the cracked section's; without the sheet, the cracked one's.
        """

        def declared_stiffness() -> Array:
            short_term = named(self.standard.E, "E_a", "MPa") * named(inertia, "I_decl", "mm⁴")
            if np.all(softening == 1):
                return short_term
            kept = plain(self._computed_stiffness(self.E_c / softening) / self._computed_stiffness(self.E_c))
            return short_term * named(known_or(kept, 1 / softening), "k_creep")

        inertia = self.declared_inertia.value
        found = either(
            np.isnan(inertia), lambda: self._computed_stiffness(self.E_c / softening), declared_stiffness
        )
        return named(found, "EI", "Nmm²")

    @cached_property
    def has_stiffness(self) -> Array:
        lacking = np.isnan(self.standard.deck_inertia(self)) & np.isnan(self.declared_inertia.value)
        return self.formwork_only | ~lacking

    @cached_property
    def mesh(self) -> Array:
        return self.standard.mesh(self)

    @cached_property
    def support(self) -> SupportSection:
        return SupportSection(self, self.standard)

    @property
    def assumed_support_width(self) -> Array:
        return self.standard.assumed_support_width(self.h)

    @property
    def favourable_factor(self) -> float:
        return self.standard.reinforced.favourable_factor

    @cached_property
    def cantilever_factor(self) -> Array:
        """On the design forces of the overhang."""
        return self.standard.reinforced.cantilever_factor(self.h)

    @cached_property
    def spreading(self) -> Spreading:
        return Spreading(self, self.standard)

    @property
    def member(self) -> Spreading:
        return self.spreading

    @property
    def redistribution(self) -> Array:
        asked = np.any(self.spans.continuous) and self.given.any("slab_redistribution")
        return self.support.redistribution if asked else 0.0

    def trimming(self) -> list[TrimmingBars]:
        return list(self._extras.trimming(self))

    def design_load(self, q: Array) -> Array:
        """The factored loads that cover the floor, with q kN/m² superimposed, on the strip, N/mm."""
        return named(self.factored(q).uniform * STRIP, "w_d", "N/mm")

    def superimposed(self, design_load: Array) -> Array:
        """The inverse of `design_load`."""
        return from_base(
            plain((design_load - self.design_load(0.0)) / (STRIP * self.ultimate.variable)), "kN/m²"
        )

    @cached_property
    def bond_span(self) -> Array:
        """The simple span that stands for the slab in longitudinal shear."""
        spans = self.spans
        if not np.any(spans.continuous):
            return spans.first
        return named(
            np.where(spans.continuous, self.standard.reinforced.end_span_ratio * spans.longest, spans.first),
            "L_e",
            "mm",
        )

    def clause(self, *labels: str) -> Clause:
        """Those of the standard's clauses that it has, and that of the effective widths where they count."""
        if "spreading" not in labels and any(load.spreads for load in self.loads.concentrated):
            labels += ("spreading",)
        found = [self.standard.clauses[labels[0]], *filter(None, map(self.standard.clauses.get, labels[1:]))]
        found += [PROPOSAL] * (self.band is not None and "spreading" in labels)
        return Clause("; ".join(each.reference for each in found), all(each.confirmed for each in found))

    def notes_of_member(self) -> dict[str, Array]:
        (weakest, strongest), f_ck = self.standard.concrete_range, self.given.raw["fck_mpa"]
        values = (self.declared_moment, self.declared_shear, self.declared_inertia)
        own = {
            "topping_too_thin": (self.d_p <= 0) | self.stiffener_lacks_cover(),
            "rib_too_narrow": self.section.b_0 < en1994_1_1.NARROWEST_RIB - 1e-6,
            "bars_do_not_fit": self.bars_do_not_fit(),
            "outside_code_scope": self.sheet.webs_outside_scope | (f_ck > strongest) | (f_ck < weakest),
            "load_not_spread": self.spreading.not_spread(),
            "load_spread_less": self.spreading.narrowed(),
            "deflection_not_checked": ~self.has_stiffness,
            "steel_not_all_counted": self.too_much_for_the_block,
        }
        return merged(
            own,
            self.sheet.notes(),
            self.standard.notes(self),
            *({"declared_interpolated": v.interpolated, "declared_not_used": v.passed_over} for v in values),
            *(noter(self) for noter in self._extras.notes),
        )

    def notes_of_loads(self, outcome: Any) -> dict[str, Array]:
        return merged(
            super().notes_of_loads(outcome),
            best_case.notes(outcome),
            *(noter(outcome) for noter in self._extras.notes_of_loads),
        )

    def statements(self) -> list[Statement]:
        return scope.statements(self, self.sheet, self.standard)

    def not_checked(self) -> NotChecked:
        return scope.not_checked(self, self.sheet, self.standard)

    def drawing(self) -> dict[str, Any]:
        return description.drawing(self)

    def properties(self) -> dict[str, Any]:
        return description.properties(self, self.sheet)

    def details(self) -> dict[str, Array]:
        found = {"topping_mesh_mm2_m": self.mesh, **self.standard.support_mesh(self.h_c)}
        return found | {name: value for more in self._extras.details for name, value in more(self).items()}

    def cell_details(self, outcome: Any) -> dict[str, Array]:
        own = {name: value for more in self._extras.cell_details for name, value in more(outcome).items()}
        return own | super().cell_details(outcome)

    def materials(self) -> dict[str, Array]:
        given, spans = self.given.raw, self.spans
        overhang = spans.overhang / spans.first
        covered = 2 * _TOP_STEEL_REACH * (spans.count - 1) + _CANTILEVER_REACH * overhang
        top_steel = given["top_steel_mm2_m"] * covered / (spans.count + overhang)
        steel = self.bar_area * self.section.ribs + 2 * self.mesh + top_steel
        return {
            "concrete_per_m3": from_base(self.concrete_depth, "m³/m²"),
            "sheet_per_kg": self.section.mass,
            "bars_per_kg": from_base(steel / STRIP * STEEL_DENSITY, "kg/m²"),
            "studs_each": 2 * given["stud_count"] * self.section.ribs / given["span_m"],
        }
