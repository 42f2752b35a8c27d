"""Composite decks to NBR 8800, with NBR 14762 for the bare sheet and NBR 6118 for cracking."""

from collections.abc import Callable

import numpy as np

from spantables.codes import en1992_1_1, en1994_1_1, nbr6118, nbr8800
from spantables.codes.clause import Clause
from spantables.mechanics import elastic
from spantables.mechanics.arrays import STRIP, Array, lookup
from spantables.mechanics.trace import named
from spantables.slabs.deck.casting_rules import NbrCasting
from spantables.slabs.deck.cold_formed.nbr import Nbr14762
from spantables.slabs.deck.standard import (
    CrackedTop,
    DeckStandard,
    Sections,
    SpreadingWithPartialFactors,
    StressBlock,
    Tension,
    Webs,
)
from spantables.slabs.deck.strip import Strip
from spantables.slabs.given import Given

# The lower bond coefficients of NBR 6118's two editions. A European grade counts as ribbed.
_BOND = {**nbr6118.BOND_BY_GRADE, "B500A": 2.25, "B500B": 2.25}


class Nbr8800(NbrCasting, DeckStandard, SpreadingWithPartialFactors):
    E = nbr8800.STEEL_MODULUS
    concrete_range = (nbr8800.LOWEST_FCK, nbr8800.HIGHEST_FCK)
    crack_combination = "psi_1"
    favourable_factor = nbr6118.FAVOURABLE_FACTOR
    total_deflection_ratio = nbr6118.TOTAL_DEFLECTION_RATIO
    end_span_ratio = en1994_1_1.END_SPAN_RATIO  # borrowed from EN 1994-1-1, 9.7.3

    def __init__(self, year: int) -> None:
        self.year = year
        annex = f"NBR 8800:{year}, {'Q' if year == 2008 else 'N'}"
        self.cold_formed = Nbr14762(annex)
        self.clauses = {
            "bending": Clause(f"{annex}.3.1.1"),
            "m-k": Clause(f"{annex}.3.1.2"),
            "psc": Clause(f"{annex}.3.1.2; EN 1994-1-1, 9.7.3"),
            "vertical_shear": Clause(f"{annex}.3.1.3", confirmed=False),
            "punching": Clause(f"{annex}.3.1.4", confirmed=False),
            "deflection": Clause(f"{annex}.3.2"),
            "spreading": Clause(f"{annex}.6", confirmed=False),
            "hogging": Clause(f"{annex}.3.1.1; NBR 6118, 17.2.2"),
            # That NBR 8800 brings this factor in with NBR 6118's hogging is a reading.
            "cantilever": Clause("NBR 6118, 13.2.4.1", confirmed=False),
            "crack_width": Clause("NBR 6118, 17.3.3.2"),
            "reinforced_bending": Clause("NBR 6118, 17.2.2"),
            "reinforced_vertical_shear": Clause("NBR 6118, 19.4.1"),
            "reinforced_deflection": Clause("NBR 6118, 17.3.2.1.1"),
            "fire": Clause("NBR 14323; EN 1994-1-2, D.2", confirmed=False),
            "insulation_time": Clause("NBR 14323; EN 1994-1-2, D.1", confirmed=False),
            "insulation_thickness": Clause("NBR 14323; EN 1994-1-2, D.4", confirmed=False),
            "vibration": Clause(f"NBR 8800:{year}, 11.4"),
            "form_deflection": Clause(f"{annex}.2"),
        }

    def assumed_support_width(self, h: Array) -> Array:
        """Borrowed from EN 1992-1-1, 5.3.2.2. It is more than NBR 6118's 0.6 h."""
        return h

    def unit_weight(self, density: Array) -> Array:
        """Borrowed from Eurocode, whose 25 kN/m³ for normal concrete is also NBR 6118's."""
        return en1992_1_1.unit_weight(density=density)

    def stress_block(self, f_ck: Array) -> StressBlock:
        rules = (nbr6118.block_ratio, nbr6118.ultimate_strain, nbr6118.deepest_axis_ratio)
        return StressBlock(*(rule(f_ck=f_ck) for rule in rules))

    def crack_mesh(self, h_c: Array, *, propped: Array) -> Array:
        """Borrowed from EN 1994-1-1, 9.8.1."""
        return en1994_1_1.support_mesh(h_c=h_c, propped=propped)

    def transverse_moment(self, *, F_d: Array, b_em: Array, L: Array, b_1: Array) -> Array:
        return nbr8800.transverse_moment(F_d=F_d, b_em=b_em, L=L, b_1=b_1)

    def block_stress(self, given: Given) -> Array:
        f_ck = given["fck_mpa"]
        eta_c = 1.0 if self.year == 2008 else nbr6118.brittleness_factor(f_ck=f_ck)
        return 0.85 * eta_c * f_ck / given["gamma_c"]

    def concrete_modulus(self, given: Given) -> Array:
        """Only the 2024 edition, and only normal concrete, gains from a stiff aggregate."""
        density, alpha_E = given["concrete_density_kg_m3"], given["aggregate_factor"]
        gains = (self.year > 2008) & (density > en1992_1_1.LIGHTWEIGHT_DENSITY)
        alpha_E = np.where(gains | (alpha_E <= 1), alpha_E, 1.0)
        return nbr8800.concrete_modulus(f_ck=given["fck_mpa"], density=density, alpha_E=alpha_E)

    def notes(self, strip: Strip) -> dict[str, Array]:
        return {
            "topping_too_thin": strip.topping < nbr8800.MINIMUM_TOPPING,
            "outside_code_scope": strip.spans.overhangs & (strip.h < nbr6118.THINNEST_CANTILEVER),
            "bearing_too_short": strip.bears_on_less(sheet=nbr8800.SHEET_BEARING, slab=nbr8800.SLAB_BEARING),
        }

    def cantilever_factor(self, h: Array) -> Array:
        return named(nbr6118.cantilever_factor(h=h), "γ_n")

    def least_mesh(self, h_c: Array) -> Array:
        return nbr8800.MESH_RATIO * STRIP * h_c

    def vertical_shear(self, strip: Strip, steel: Tension, webs: Webs) -> Array:
        given = strip.given
        f_ck, A_v = given["fck_mpa"], named(strip.b_0 * strip.h, "A_v", "mm²")
        concrete = nbr8800.rib_shear_resistance(
            f_ck=f_ck,
            gamma_c=given["gamma_c"],
            density=given["concrete_density_kg_m3"],
            A_v=A_v,
            A_s=steel.A_s,
            pitch=strip.pitch,
        )
        most = nbr8800.largest_shear_resistance(f_ck=f_ck, A_v=A_v, pitch=strip.pitch)
        return np.minimum(webs.design() + named(concrete, "V_c,Rd", "N"), named(most, "V_max", "N"))

    def _tensile_strength(self, given: Given) -> Array:
        f_ctm = nbr6118.mean_tensile_strength(f_ck=given["fck_mpa"], edition=2014)
        return named(f_ctm * nbr8800.density_factor(density=given["concrete_density_kg_m3"]), "f_ctm", "MPa")

    def reinforced_shear(self, strip: Strip, *, A_s: Array, d: Array) -> Array:
        f_ctd = named(0.7 * self._tensile_strength(strip.given) / strip.given["gamma_c"], "f_ctd", "MPa")
        return nbr6118.slab_shear_resistance(f_ctd=f_ctd, b_w=strip.b_0, d=d, A_s=A_s) * strip.rib_count

    def least_bars(self, strip: Strip) -> Array:
        return nbr6118.LEAST_STEEL_RATIO * sum(part.area for part in strip.concrete_parts) / strip.rib_count

    def reinforced_stiffness(
        self, strip: Strip, sections: Callable[[Array], Sections], *, lasting: bool
    ) -> Callable[[Array], Array]:
        E_c = named(self.concrete_modulus(strip.given), "E_c", "MPa")
        gross, I_2 = elastic.uncracked(strip.concrete_parts, suffix="c"), sections(E_c).cracked.inertia
        f_ctm = self._tensile_strength(strip.given)
        M_r = nbr6118.cracking_moment(f_ctm=f_ctm, I_c=gross.inertia, y_t=strip.h - gross.axis)
        if np.any(plain_bars := strip.given.chosen("bar_grade", "CA-25")):
            M_r = np.where(plain_bars, M_r / 2, M_r)
        M_r = named(M_r, "M_cr", "Nmm")
        E_c = named(E_c / (1 + strip.creep), "E_c,eff", "MPa") if lasting else E_c
        return lambda M: (
            E_c * named(nbr6118.branson_inertia(M_a=M, M_r=M_r, I_c=gross.inertia, I_2=I_2), "I_eq", "mm⁴")
        )

    def widest_bar_spacing(self, h: Array) -> Array:
        return nbr8800.widest_bar_spacing(h=h)

    def most_redistribution(self, given: Given, *, axis_ratio: Array) -> Array:
        return nbr8800.most_redistribution(f_ck=given.raw["fck_mpa"], axis_ratio=axis_ratio)

    def punching_stress(self, given: Given, *, d: Array, rho: Array) -> Array:
        density = given["concrete_density_kg_m3"]
        return nbr8800.punching_stress(f_ck=given["fck_mpa"], density=density, d_1=d, rho=rho)

    def widest_spread(self, *, h_c: Array, h_p: Array, mesh: Array) -> Array:
        well_meshed = mesh >= en1994_1_1.SPREADING_STEEL_RATIO * STRIP * h_c
        return np.where(well_meshed, np.inf, nbr8800.widest_spread(t_c=h_c, h_F=h_p))

    def crack_width(self, given: Given, top: CrackedTop, sigma_s: Array) -> Array:
        # The whole width of the zone is counted, even between bars that are far apart: that is safe.
        zone = STRIP * nbr6118.crack_zone_depth(cover=top.cover, phi=top.phi)
        return nbr6118.crack_width(
            sigma_s=sigma_s,
            phi=top.phi,
            eta_1=named(lookup(_BOND, given["bar_grade"]), "η_1"),
            f_ctm=self._tensile_strength(given),
            rho_r=named(top.A_s / zone, "ρ_r"),
        )
