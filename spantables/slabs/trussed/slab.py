"""One rib of a trussed slab with its share of the topping. The U form takes no part after curing."""

from collections.abc import Mapping

import numpy as np

from spantables.codes import nbr6118
from spantables.codes.clause import Clause
from spantables.mechanics import elastic
from spantables.mechanics.arrays import GRAVITY, STEEL_KG_M3, STRIP, Array, circle_area, lookup, once
from spantables.mechanics.trace import named, plain
from spantables.mechanics.ultimate import Layer, TSection
from spantables.products.form import Form
from spantables.products.truss import Truss
from spantables.slabs.given import Given
from spantables.slabs.scope import NotChecked, Statement
from spantables.slabs.slab import Slab
from spantables.slabs.trussed import scope
from spantables.slabs.trussed.casting import UFormwork
from spantables.slabs.trussed.form_section import FormSection
from spantables.slabs.trussed.lattice import Lattice

_BAR_GAP = 20.0  # mm, clear (18.3.2.2)


class TrussedSlab(Slab):
    def __init__(self, given: Given, edition: int, form: Form, trusses: Mapping[str, Truss]) -> None:
        super().__init__(given)
        self.edition, self.form = edition, form
        self.section, self.lattice = (
            FormSection(form, given["thickness_mm"]),
            Lattice(given["truss"], trusses),
        )
        self.b_w = named(form.rib_width_mm, "b_w", "mm")
        self.spacing = named(given["block_width_mm"] + self.b_w, "s", "mm")

    def clause(self, number: str) -> Clause:
        return Clause(f"NBR 6118:{self.edition}, {number}")

    @property
    def rib_height(self) -> Array:
        return self.given["block_height_mm"]

    @once
    def _trough(self) -> elastic.Part:
        """The concrete in the U beyond the rib's own width."""
        height = named(np.minimum(self.form.height_mm, self.given.raw["block_height_mm"]), "h_u", "mm")
        width = named(self.form.width_mm, "b_u", "mm") - self.b_w
        return elastic.rectangle(width=width, top=self.h - height, height=height)

    @once
    def concrete_depth(self) -> Array:
        rib = (self.b_w * self.rib_height + self._trough.area) / self.spacing
        return named(self.h_c + rib + self.given["extra_concrete_mm"], "h_m", "mm")

    @once
    def _form_mass(self) -> Array:
        """kg/m²"""
        return self.section.area * STEEL_KG_M3 / 1000 / self.spacing

    @once
    def _block_depth(self) -> Array:
        return self.given["block_width_mm"] * self.rib_height / self.spacing

    @once
    def _dry_weight(self) -> Array:
        steel = (self._form_mass / 1000 + self.lattice.mass / self.spacing) * GRAVITY
        return named(steel + self.given["block_kn_m3"] * self._block_depth / 1000, "g_dry", "kN/m²")

    @once
    def self_weight(self) -> Array:
        return named(
            self._dry_weight + self.given["concrete_kn_m3"] * self.concrete_depth / 1000, "g_0", "kN/m²"
        )

    @once
    def formwork(self) -> UFormwork:
        return UFormwork(
            self.given,
            self.section,
            self.lattice,
            width=self.spacing,
            own_weight=self._dry_weight,
            concrete_depth=self.concrete_depth,
            unit_weight=self.given["concrete_kn_m3"],
        )

    @once
    def moment_per_load(self) -> Array:
        """The rib's midspan moment under 1 kN/m², Nmm."""
        return self.spacing / 1000 * self.L**2 / 8

    @once
    def bar_area(self) -> Array:
        return named(self.given["bar_count"] * circle_area(self.given["bar_diameter_mm"]), "A_bar", "mm²")

    @once
    def layers(self) -> list[Layer]:
        """Bottom wires, added bars and top wire. A narrow rib may hold no steel in compression."""
        given, lattice = self.given, self.lattice
        bottom, wire = self.h - given["cover_mm"], named(lattice.f_y / given["gamma_s"], "f_td", "MPa")
        bar = named(lookup(nbr6118.YIELD_STRENGTH, given["bar_grade"]), "f_yk", "MPa") / given["gamma_s"]
        wide = self.form.rib_width_mm >= nbr6118.NARROWEST_RIB_WITH_COMPRESSION_STEEL
        return [
            Layer("bot", lattice.bottom_area, named(bottom - lattice.bottom / 2, "d_bot", "mm"), wire),
            Layer(
                "bar",
                self.bar_area,
                named(bottom - given["bar_diameter_mm"] / 2, "d_bar", "mm"),
                named(bar, "f_yd", "MPa"),
            ),
            Layer(
                "top",
                lattice.top_area if wide else 0.0,
                named(bottom - lattice.height + lattice.top / 2, "d_top", "mm"),
                wire,
            ),
        ]

    @once
    def A_s(self) -> Array:
        """The bottom steel."""
        return named(self.lattice.bottom_area + self.bar_area, "A_s", "mm²")

    @once
    def d(self) -> Array:
        wires, bars, _ = self.layers
        return named((wires.area * wires.depth + bars.area * bars.depth) / self.A_s, "d", "mm")

    @once
    def _paper_flange(self) -> Array:
        choice = self.given["flange_width"]
        as_in_paper = (self.given["shear_model"] == "diagonals") & (self.spacing <= nbr6118.SLAB_RIB_SPACING)
        return (choice == "full") | ((choice == "auto") & as_in_paper)

    @once
    def _effective_flange(self) -> Array:
        return nbr6118.effective_flange(b_w=self.b_w, b_2=self.given["block_width_mm"], a=self.L)

    @once
    def b_f(self) -> Array:
        # Where the span limits no flange, the section need not be solved again for each span.
        if np.all(self._paper_flange) or np.all(self._effective_flange >= self.spacing):
            return named(self.spacing, "b_f", "mm")
        return named(np.where(self._paper_flange, self.spacing, self._effective_flange), "b_f", "mm")

    @once
    def f_ctm(self) -> Array:
        return named(
            nbr6118.mean_tensile_strength(f_ck=self.given["fck_mpa"], edition=self.edition), "f_ctm", "MPa"
        )

    @once
    def E_cs(self) -> Array:
        modulus = nbr6118.secant_modulus(f_ck=self.given["fck_mpa"], alpha_E=self.given["aggregate_factor"])
        return named(modulus, "E_cs", "MPa")

    @once
    def ultimate(self) -> TSection:
        f_ck = self.given["fck_mpa"]
        stress = nbr6118.block_stress(f_ck=f_ck, gamma_c=self.given["gamma_c"], edition=self.edition)
        return TSection(
            flange_width=self.b_f,
            flange_depth=self.h_c,
            web_width=self.b_w,
            block_stress=named(stress, "σ_c", "MPa"),
            block_ratio=named(nbr6118.block_ratio(f_ck=f_ck), "λ"),
            concrete_strain=named(nbr6118.ultimate_strain(f_ck=f_ck), "ε_cu"),
            steel_strain=nbr6118.STEEL_STRAIN,
            steel_modulus=nbr6118.STEEL_MODULUS,
            d=self.d,
            layers=self.layers,
        )

    @once
    def x(self) -> Array:
        """Depth of the neutral axis at failure."""
        return named(self.ultimate.neutral_axis(), "x", "mm")

    @once
    def M_Rd(self) -> Array:
        return named(self.ultimate.moment(self.x), "M_Rd", "Nmm")

    @once
    def concrete_parts(self) -> list[elastic.Part]:
        return [
            elastic.rectangle(width=self.b_f, top=0.0, height=self.h_c).called("slab"),
            elastic.rectangle(width=self.b_w, top=self.h_c, height=self.rib_height).called("rib"),
            self._trough.called("trough"),
        ]

    @once
    def modular_ratio(self) -> Array:
        return named(nbr6118.STEEL_MODULUS / self.E_cs, "n")

    @once
    def cracked(self) -> elastic.Section:
        steel = [elastic.Part(layer.area, layer.depth).times(self.modular_ratio) for layer in self.layers]
        return elastic.cracked(flange_width=self.b_f, flange_depth=self.h_c, web_width=self.b_w, steel=steel)

    @once
    def diagonals_count(self) -> Array:
        """Diagonals that stop below the topping tie nothing to the compressed concrete."""
        return (self.given["shear_model"] == "diagonals") & (self.layers[2].depth <= self.h_c)

    def _bars_do_not_fit(self) -> Array:
        """The bars lie in one layer between the bottom wires, which the outer ones may touch."""
        count, diameter, lattice = self.given["bar_count"], self.given["bar_diameter_mm"], self.lattice
        row = count * diameter + (count - 1) * np.maximum(diameter, _BAR_GAP)
        crowded = (row > np.minimum(lattice.base, self.b_w) - 2 * lattice.bottom) | (diameter > self.h / 8)
        return ((count > 0) & crowded) | (lattice.base > self.form.width_mm)

    def _steel_notes(self) -> dict[str, Array]:
        """The least and the most steel (17.3.5.2), and the ductility limit (14.6.4.3)."""
        flange, web, _ = self.concrete_parts
        area, gross = flange.area + web.area, elastic.uncracked(self.concrete_parts)
        least_moment = nbr6118.minimum_moment(W_0=gross.inertia / (self.h - gross.axis), f_ctm=self.f_ctm)
        deepest = nbr6118.deepest_axis_ratio(f_ck=self.given["fck_mpa"]) * self.d
        return {
            "too_little_steel": (self.A_s < nbr6118.LEAST_STEEL_RATIO * area) | (self.M_Rd < least_moment),
            "too_much_steel": (self.A_s + self.lattice.top_area > nbr6118.MOST_STEEL_RATIO * area)
            | (self.x > deepest),
        }

    def notes(self) -> dict[str, Array]:
        given = self.given
        cover = lookup(nbr6118.SLAB_COVER, given["exposure_class"]) - nbr6118.STRICT_CONTROL_ALLOWANCE
        too_tall = given["cover_mm"] + self.lattice.height + given["top_cover_mm"] > self.h
        too_thin = self.topping < nbr6118.minimum_flange(b_2=given["block_width_mm"])
        return {
            "topping_too_thin": too_thin,
            "truss_too_tall": too_tall,
            "ribs_too_far_apart": self.spacing > nbr6118.WIDEST_RIB_SPACING,
            "bars_do_not_fit": self._bars_do_not_fit(),
            **{name: mask & ~(too_tall | too_thin) for name, mask in self._steel_notes().items()},
            "outside_code_scope": (given["fck_mpa"] < 20) | self.formwork.bends_outside_scope,
            "wide_ribs": self.spacing > nbr6118.SLAB_RIB_SPACING,
            "cover_too_small": given["cover_mm"] < cover,
            "diagonals_as_stirrups": self.diagonals_count,
            "full_flange": self._paper_flange & (self._effective_flange < self.spacing),
            "truss_shares_load": given["truss_shares_load"] == "yes",
            "stand_in": np.bool_(self.form.stand_in),
        }

    def notes_of_props(self, props: Array) -> dict[str, Array]:
        beyond_table = (props > 0) | ~self.section.in_table(plain(self.L))
        return {"buckling_from_profile": beyond_table & self.section.is_drawn}

    @once
    def mesh(self) -> Array:
        """Across the ribs, mm²/m."""
        return nbr6118.distribution_steel(main=self.A_s * STRIP / self.spacing, topping=self.h_c)

    def statements(self) -> list[Statement]:
        return scope.statements(self.given)

    def not_checked(self) -> NotChecked:
        return scope.not_checked(self.given)

    def details(self) -> dict[str, Array]:
        return {"topping_mesh_mm2_m": self.mesh}

    def materials(self) -> dict[str, Array]:
        return {
            "concrete_per_m3": self.concrete_depth / 1000,
            "sheet_per_kg": self._form_mass,
            "bars_per_kg": (self.bar_area * STRIP / self.spacing + 2 * self.mesh) * STEEL_KG_M3 / 1e6,
            "truss_per_kg": self.lattice.mass * 1000 / self.spacing,
            "blocks_per_m3": self._block_depth / 1000,
        }
