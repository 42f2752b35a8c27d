"""Composite decks to EN 1994-1-1, with EN 1993-1-3 for the bare sheet and EN 1992-1-1 for the concrete."""

from collections.abc import Callable
from types import MappingProxyType

import numpy as np

from spantables.codes import en1992_1_1, en1994_1_1, nbr6118, nbr8800
from spantables.codes.clause import Clause
from spantables.codes.editions import COLD_WORKED_BARS
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.trace import named
from spantables.slabs.deck.casting_rules import EurocodeCasting
from spantables.slabs.deck.cold_formed.eurocode import En1993
from spantables.slabs.deck.standard import (
    CrackedTop,
    DeckStandard,
    Sections,
    SpreadingWithPartialFactors,
    StressBlock,
    Tension,
    Webs,
)
from spantables.slabs.deck.strip import Strip, either
from spantables.slabs.given import Given


class Eurocode(EurocodeCasting, DeckStandard, SpreadingWithPartialFactors):
    E = en1994_1_1.STEEL_MODULUS
    cold_formed = En1993()
    concrete_range = (en1994_1_1.LOWEST_FCK, en1994_1_1.HIGHEST_FCK)
    crack_combination = "psi_2"
    favourable_factor = 0.9  # EN 1990, Table A1.2(A)
    total_deflection_ratio = 250.0  # EN 1992-1-1, 7.4.1
    end_span_ratio = en1994_1_1.END_SPAN_RATIO
    clauses = MappingProxyType(
        {
            "bending": Clause("EN 1994-1-1, 9.7.2"),
            "m-k": Clause("EN 1994-1-1, 9.7.3"),
            "psc": Clause("EN 1994-1-1, 9.7.3"),
            "vertical_shear": Clause("EN 1994-1-1, 9.7.5; EN 1992-1-1, 6.2.2"),
            "punching": Clause("EN 1994-1-1, 9.7.6; EN 1992-1-1, 6.4.4", confirmed=False),
            "deflection": Clause("EN 1994-1-1, 9.8.2", confirmed=False),
            "spreading": Clause("EN 1994-1-1, 9.4.3", confirmed=False),
            "hogging": Clause("EN 1994-1-1, 9.7.2"),
            "crack_width": Clause("EN 1994-1-1, 9.8.1; EN 1992-1-1, 7.3.4"),
            "reinforced_bending": Clause("EN 1992-1-1, 6.1"),
            "reinforced_vertical_shear": Clause("EN 1992-1-1, 6.2.2"),
            "reinforced_deflection": Clause("EN 1992-1-1, 7.4.3"),
            "fire": Clause("EN 1994-1-2, D.2", confirmed=False),
            "insulation_time": Clause("EN 1994-1-2, D.1", confirmed=False),
            "insulation_thickness": Clause("EN 1994-1-2, D.4"),
            "vibration": Clause("EN 1990, A1.4.4"),
            "form_deflection": Clause("EN 1994-1-1, 9.3.2 and 9.6"),
        }
    )

    def assumed_support_width(self, h: Array) -> Array:
        """A support wider than the slab is deep lengthens no span (EN 1992-1-1, 5.3.2.2)."""
        return h

    def unit_weight(self, density: Array) -> Array:
        return en1992_1_1.unit_weight(density=density)

    def stress_block(self, f_ck: Array) -> StressBlock:
        """EN 1992-1-1, 3.1.7 and 5.6.3, has the same values as NBR 6118."""
        rules = (nbr6118.block_ratio, nbr6118.ultimate_strain, nbr6118.deepest_axis_ratio)
        return StressBlock(*(rule(f_ck=f_ck) for rule in rules))

    def crack_mesh(self, h_c: Array, *, propped: Array) -> Array:
        return en1994_1_1.support_mesh(h_c=h_c, propped=propped)

    def transverse_moment(self, *, F_d: Array, b_em: Array, L: Array, b_1: Array) -> Array:
        """Borrowed from NBR 8800, Q.6: EN 1994-1-1 asks for this moment, and gives no formula."""
        return nbr8800.transverse_moment(F_d=F_d, b_em=b_em, L=L, b_1=b_1)

    def cantilever_factor(self, h: Array) -> Array:
        return 1.0

    def block_stress(self, given: Given) -> Array:
        return 0.85 * given["fck_mpa"] / given["gamma_c"]

    def concrete_modulus(self, given: Given) -> Array:
        return en1992_1_1.concrete_modulus(
            f_ck=given["fck_mpa"], density=given["concrete_density_kg_m3"], alpha_E=given["aggregate_factor"]
        )

    def notes(self, strip: Strip) -> dict[str, Array]:
        composite, crest = ~strip.formwork_only, strip.section.pitch - strip.section.rib_top
        return {
            "topping_too_thin": (strip.topping < en1994_1_1.MINIMUM_TOPPING)
            | (strip.h < en1994_1_1.MINIMUM_DEPTH),
            "sheet_too_thin": composite & (strip.section.thickness < en1994_1_1.THINNEST_SHEET),
            "crest_too_wide": composite & (crest > en1994_1_1.WIDEST_CREST * strip.section.pitch + 1e-6),
            "bearing_too_short": strip.bears_on_less(
                sheet=en1994_1_1.SHEET_BEARING, slab=en1994_1_1.SLAB_BEARING
            ),
        }

    def bond_notes(self, strip: Strip) -> dict[str, Array]:
        return {"bond_mean_line": strip.section.of_sheet(lambda sheet: sheet.mk_mean_line) == 1}

    def least_mesh(self, h_c: Array) -> Array:
        return en1994_1_1.MINIMUM_MESH

    def support_mesh(self, h_c: Array) -> dict[str, Array]:
        return {
            "support_mesh_mm2_m": en1994_1_1.support_mesh(h_c=h_c, propped=False),
            "support_mesh_propped_mm2_m": en1994_1_1.support_mesh(h_c=h_c, propped=True),
        }

    def _shear_stress(self, given: Given, d: Array, rho: Array) -> Array:
        density = given["concrete_density_kg_m3"]
        return en1992_1_1.shear_stress(
            f_ck=given["fck_mpa"], gamma_c=given["gamma_c"], density=density, d=d, rho=rho
        )

    def _rib_shear(self, strip: Strip, *, A_s: Array, d: Array, symbol: str) -> Array:
        stress = self._shear_stress(strip.given, d, named(A_s / (strip.b_0 * d), "ρ_l"))
        return named(stress, symbol, "MPa") * strip.b_0 * d * strip.rib_count

    def vertical_shear(self, strip: Strip, steel: Tension, webs: Webs) -> Array:
        """Steel counts at its own depth. The sheet counts only if the study takes it as anchored."""
        model = strip.given["shear_model"]

        def with_bars() -> Array:
            plain = self._rib_shear(strip, A_s=0.0, d=steel.d, symbol="v_min")
            if not np.any(steel.A_s > 0):
                return plain
            barred = named(self._rib_shear(strip, A_s=steel.A_s, d=steel.d_s, symbol="v_Rd,c"), "V_bars", "N")
            return np.where(steel.A_s > 0, np.maximum(named(plain, "V_min", "N"), barred), plain)

        def anchored() -> Array:
            area = named(steel.A_p + steel.A_s, "A_sl", "mm²")
            d = named((steel.A_p * steel.d_p + steel.A_s * steel.d_s) / area, "d_sl", "mm")
            return self._rib_shear(strip, A_s=area, d=d, symbol="v_Rd,c")

        concrete = either(model == "anchored", anchored, with_bars)
        return either(
            model == "webs", lambda: named(concrete, "V_c,Rd", "N") + webs.design(), lambda: concrete
        )

    def reinforced_shear(self, strip: Strip, *, A_s: Array, d: Array) -> Array:
        return self._rib_shear(strip, A_s=A_s, d=d, symbol="v_Rd,c")

    def _tensile_strength(self, given: Given) -> Array:
        f_ctm = en1992_1_1.mean_tensile_strength(
            f_ck=given["fck_mpa"], density=given["concrete_density_kg_m3"]
        )
        return named(f_ctm, "f_ctm", "MPa")

    def least_bars(self, strip: Strip) -> Array:
        return en1992_1_1.least_steel(
            f_ctm=self._tensile_strength(strip.given), f_yk=strip.f_sk, b_t=strip.b_0, d=strip.d_s
        )

    def reinforced_stiffness(
        self, strip: Strip, sections: Callable[[Array], Sections], *, lasting: bool
    ) -> Callable[[Array], Array]:
        given = strip.given
        E_c = named(self.concrete_modulus(given), "E_c", "MPa")
        E_c = named(E_c / (1 + strip.creep), "E_c,eff", "MPa") if lasting else E_c
        whole, cracked = sections(E_c)
        M_cr = named(self._tensile_strength(given) * whole.inertia / (strip.h - whole.axis), "M_cr", "Nmm")
        return lambda M: (
            E_c * en1992_1_1.effective_inertia(M=M, M_cr=M_cr, I_1=whole.inertia, I_2=cracked.inertia)
        )

    def widest_bar_spacing(self, h: Array) -> Array:
        return en1994_1_1.widest_bar_spacing(h=h)

    def most_redistribution(self, given: Given, *, axis_ratio: Array) -> Array:
        brittle = np.isin(given["bar_grade"], COLD_WORKED_BARS)
        most = np.where(brittle, en1992_1_1.CLASS_A_REDISTRIBUTION, en1994_1_1.MOST_REDISTRIBUTION)
        f_ck = given.raw["fck_mpa"]

        def reinforced() -> Array:
            strain = self.stress_block(f_ck).crushing_strain
            ductile = en1992_1_1.most_redistribution(f_ck=f_ck, axis_ratio=axis_ratio, crushing_strain=strain)
            return np.minimum(most, ductile)

        return either(given.chosen("formwork_only", "yes"), reinforced, lambda: most)

    def punching_stress(self, given: Given, *, d: Array, rho: Array) -> Array:
        return self._shear_stress(given, d, rho)

    def widest_spread(self, *, h_c: Array, h_p: Array, mesh: Array) -> Array:
        shallow_deck = h_p <= en1994_1_1.DEEPEST_SPREADING_DECK * (h_p + h_c)
        return np.where(shallow_deck & (mesh >= en1994_1_1.SPREADING_STEEL_RATIO * STRIP * h_c), np.inf, 0.0)

    def crack_width(self, given: Given, top: CrackedTop, sigma_s: Array) -> Array:
        return en1992_1_1.crack_width(
            sigma_s=sigma_s,
            phi=top.phi,
            cover=top.cover,
            A_s=top.A_s,
            h=top.h,
            x=top.x,
            f_ctm=self._tensile_strength(given),
            E_cm=top.E_c,
            plain_bars=given["bar_grade"] == "CA-25",
        )
