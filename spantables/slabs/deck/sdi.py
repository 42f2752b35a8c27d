"""Composite decks to ANSI/SDI C-2017, with AISI S100 for the bare sheet."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from spantables.codes import sdi_c_2017 as sdi
from spantables.codes.clause import Clause
from spantables.mechanics import elastic
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.trace import named, plain
from spantables.slabs.deck.casting_rules import SdiCasting
from spantables.slabs.deck.cold_formed.aisi import AisiS100
from spantables.slabs.deck.declared import declared
from spantables.slabs.deck.standard import DeckStandard, Sections, SpreadingRules, Tension, Webs
from spantables.slabs.deck.strip import Strip
from spantables.slabs.given import Given
from spantables.slabs.scope import NotChecked, Statement, never, values_of


def _is_asd(given: Given) -> Array:
    return given["design_method"] == "asd"


class Sdi(SdiCasting, DeckStandard, SpreadingRules):
    E = sdi.STEEL_MODULUS
    cold_formed = AisiS100()
    concrete_range = (sdi.CONCRETE_RANGE[0] - 0.05, np.inf)  # 3000 psi may be typed as 20.68 MPa
    inner_spread = 4 / 3
    clauses = MappingProxyType(
        {
            "bending": Clause("SDI C-2017, Appendix 2"),
            "m-k": Clause("SDI C-2017, Appendix 3", confirmed=False),
            "vertical_shear": Clause("SDI C-2017, 2.4.B.9"),
            "deflection": Clause("SDI C-2017, Appendix 5"),
            "punching": Clause("SDI C-2017, 2.4.B.10", confirmed=False),
            "spreading": Clause("SDI C-2017, 2.4.B.11", confirmed=False),
            "form_deflection": Clause("SDI C-2017, 2.4.A"),
        }
    )

    def implied(self, given: Given) -> Mapping[str, Any]:
        gamma_g, gamma_q = sdi.load_factors(asd=_is_asd(given))
        return {"gamma_g": gamma_g, "gamma_q": gamma_q, "top_cover_mm": sdi.MESH_DEPTH}

    def statements(self, strip: Strip) -> list[Statement]:
        methods = values_of(strip.given, "design_method")
        return [Statement("sdi_slab"), *(Statement(f"sdi_{method}") for method in methods)]

    def not_checked(self, strip: Strip) -> NotChecked:
        return never("sdi_not_covered")

    def notes(self, strip: Strip) -> dict[str, Array]:
        given, section = strip.given.raw, strip.section
        flattest, steepest = sdi.PREQUALIFIED_WEBS
        covered = section.height <= sdi.TALLEST_PREQUALIFIED + 0.3
        covered = covered & (section.web_angle >= flattest) & (section.web_angle <= steepest)
        computed = (given["method"] == "prequalified") & np.isnan(declared(strip, "moment_knm_m").value)
        return {
            "topping_too_thin": strip.topping < sdi.MINIMUM_TOPPING - 1e-6,
            "outside_prequalified_range": computed & ~covered,
        }

    def bond_notes(self, strip: Strip) -> dict[str, Array]:
        return {"bond_not_from_sdi_tests": strip.section.of_sheet(lambda sheet: sheet.mk_tested_to_sdi) != 1}

    def assumed_support_width(self, h: Array) -> Array:
        """The standard's span is the clear one."""
        return 0.0

    def unit_weight(self, density: Array) -> Array:
        return sdi.unit_weight(density=density)

    def concrete_modulus(self, given: Given) -> Array:
        return sdi.concrete_modulus(f_c=given["fck_mpa"], density=given["concrete_density_kg_m3"])

    def least_mesh(self, h_c: Array) -> Array:
        return sdi.least_mesh(h_c=h_c)

    def deck_inertia(self, strip: Strip) -> Array:
        return strip.section.gross_inertia

    def _cracked(self, strip: Strip, n: Array) -> tuple[Array, Array]:
        I_s = named(self.deck_inertia(strip), "I_p", "mm⁴")
        return sdi.cracked_section(n=n, A_s=strip.A_p, I_s=I_s, d=strip.d_p, h_c=strip.h_c)

    def sections(self, strip: Strip, steel: elastic.Part, n: Array) -> Sections:
        y_cc, I_cr = self._cracked(strip, n)
        return Sections(
            elastic.uncracked([*strip.concrete_parts, steel.times(n)]), elastic.Section(y_cc, n * I_cr)
        )

    def yield_moment(self, strip: Strip) -> Array:
        E_c = named(self.concrete_modulus(strip.given), "E_c", "MPa")
        y_cc, I_cr = self._cracked(strip, named(named(self.E, "E_a", "MPa") / E_c, "n"))
        M_y = sdi.yield_moment(f_y=named(strip.section.f_y, "f_y", "MPa"), I_cr=I_cr, h=strip.h, y_cc=y_cc)
        return sdi.MOMENT.available(named(M_y, "M_y", "Nmm"), asd=_is_asd(strip.given))

    def limited_by_crushing(self, strip: Strip, moment: Array) -> Array:
        given, section = strip.given, strip.section
        yields = sdi.is_under_reinforced(
            A_s=section.area, f_y=section.f_y, f_c=given.raw["fck_mpa"], h_c=plain(strip.h_c)
        )
        if np.all(yields):
            return moment
        M_crush = sdi.crushing_moment(A_s=strip.A_p, f_c=given["fck_mpa"], d=strip.d_p)
        return np.where(
            yields, moment, np.minimum(moment, sdi.CRUSHING.available(M_crush, asd=_is_asd(given)))
        )

    def bond_factor(self, given: Given, own: Array) -> Array:
        """A pair's own factor is one for factored loads, and counts where it is the more severe."""
        return sdi.SHEAR_BOND.divisor(asd=_is_asd(given)) * np.fmax(own * sdi.SHEAR_BOND.phi, 1.0)

    def moment_factor(self, given: Given) -> Array:
        return sdi.MOMENT.divisor(asd=_is_asd(given))

    def permanent_alone(self, given: Given) -> Array:
        return np.where(_is_asd(given), 0.0, sdi.PERMANENT_ALONE)

    def punching(self, strip: Strip, *, mesh: Array, a_p: Array, b_p: Array) -> Array:
        given = strip.given
        density = given["concrete_density_kg_m3"]
        return sdi.punching_shear(
            f_c=given["fck_mpa"], density=density, a=a_p, b=b_p, h_c=strip.h_c, asd=_is_asd(given)
        )

    def mesh_moment(self, strip: Strip, *, mesh: Array) -> Array:
        nominal = mesh / STRIP * sdi.MESH_STRENGTH * 0.9 * strip.given["top_cover_mm"]
        return sdi.ACROSS_THE_RIBS.available(nominal, asd=_is_asd(strip.given))

    def widest_spread(self, *, h_c: Array, h_p: Array, mesh: Array) -> Array:
        return sdi.widest_spread(h_c=h_c, h=h_c + h_p)

    def transverse_moment(self, *, F_d: Array, b_em: Array, L: Array, b_1: Array) -> Array:
        return sdi.transverse_moment(P=F_d, b_e=b_em, L=L, b_3=b_1)

    def bar_strength(self, strip: Strip) -> Array:
        return named(sdi.BAR_STRENGTH, "f_sk", "MPa")

    def crushing_stress(self, strip: Strip) -> Array:
        return named(0.85 * np.minimum(strip.given["fck_mpa"], sdi.CONCRETE_RANGE[1]), "σ_c", "MPa")

    def vertical_shear(self, strip: Strip, steel: Tension, webs: Webs) -> Array:
        given = strip.given
        A_c = sdi.shear_area(
            h=strip.h, height=strip.rib_height, pitch=strip.pitch, top=strip.rib_top, bottom=strip.rib_bottom
        )
        return sdi.one_way_shear(
            f_c=given["fck_mpa"],
            density=given["concrete_density_kg_m3"],
            A_c=named(A_c, "A_cv", "mm²"),
            V_D=webs.nominal(),
            asd=_is_asd(given),
        )
