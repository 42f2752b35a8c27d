"""A rib cast in a cold-formed U, which takes no part after curing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spantables.codes import nbr14762
from spantables.mechanics import beams, elastic
from spantables.mechanics.arrays import GRAVITY, STEEL_DENSITY, Array, cached_property
from spantables.mechanics.trace import named, plain
from spantables.products.form import Form
from spantables.products.truss import Truss
from spantables.slabs.casting_scope import steel_grade
from spantables.slabs.formwork import Pour
from spantables.slabs.given import Given
from spantables.slabs.notes import merged
from spantables.slabs.ribbed import detailing, scope
from spantables.slabs.ribbed.slab import RibbedSlab
from spantables.slabs.scope import NotChecked, Statement, never, values_of
from spantables.slabs.trussed.casting import UFormwork
from spantables.slabs.trussed.form_section import FormSection
from spantables.values.base_units import from_base


class TrussedSlab(RibbedSlab):
    def __init__(self, given: Given, edition: int, form: Form, trusses: Mapping[str, Truss]) -> None:
        super().__init__(given, edition, trusses)
        self.form, self.section = form, FormSection(form, given.raw)

    @cached_property
    def b_w(self) -> Array:
        return named(self.section.rib_width, "b_w", "mm")

    @cached_property
    def spacing(self) -> Array:
        return named(self.given["block_width_mm"] + self.b_w, "s", "mm")

    @property
    def rib_height(self) -> Array:
        return self.given["block_height_mm"]

    @cached_property
    def foot(self) -> tuple[Array, Array, Array]:
        bottom, top = self.section.trough_widths
        height = np.minimum(self.section.height, self.given.raw["block_height_mm"])
        return named(bottom, "b_u", "mm"), named(top, "b_u,top", "mm"), named(height, "h_u", "mm")

    @cached_property
    def foot_parts(self) -> list[elastic.Part]:
        """They are negative where the trough is narrower than the rib."""
        bottom, top, height = self.foot
        parts = [
            elastic.rectangle(width=bottom - self.b_w, top=self.h - height, height=height).called("trough")
        ]
        if np.any(top != bottom):
            taper = top - bottom
            wedges = elastic.Part(taper * height / 2, self.h - 2 * height / 3, taper * height**3 / 36)
            parts.append(wedges.called("taper"))
        return parts

    @cached_property
    def _trough_at_the_steel(self) -> Array:
        bottom, top, height = map(plain, self.foot)
        if np.all(top <= bottom):
            return top
        return np.minimum(bottom + (top - bottom) * np.minimum(self.given.raw["cover_mm"] / height, 1.0), top)

    @cached_property
    def narrowest(self) -> Array:
        if np.all(self._trough_at_the_steel >= self.b_w):
            return self.b_w
        return named(np.minimum(plain(self.b_w), self._trough_at_the_steel), "b_w,min", "mm")

    @cached_property
    def concrete_depth(self) -> Array:
        rib = (self.b_w * self.rib_height + sum(part.area for part in self.foot_parts)) / self.spacing
        return named(self.h_c + rib + self.given["extra_concrete_mm"], "h_m", "mm")

    @cached_property
    def _form_mass(self) -> Array:
        return named(self.section.area * STEEL_DENSITY / self.spacing, "m_u", "kg/mm²")

    @cached_property
    def block_depth(self) -> Array:
        return self.given["block_width_mm"] * self.rib_height / self.spacing

    @cached_property
    def _dry_weight(self) -> Array:
        steel = named((self._form_mass + self.lattice.mass / self.spacing) * GRAVITY, "g_steel", "N/mm²")
        return named(steel + self.given["block_kn_m3"] * self.block_depth, "g_dry", "N/mm²")

    @cached_property
    def g_0(self) -> Array:
        return named(self._dry_weight + self.given["concrete_kn_m3"] * self.concrete_depth, "g_0", "N/mm²")

    @cached_property
    def formwork(self) -> UFormwork:
        return UFormwork(
            self.given,
            self.measured,
            self.section,
            self.lattice,
            width=self.spacing,
            own_weight=self._dry_weight,
            concrete_depth=self.concrete_depth,
            unit_weight=self.given["concrete_kn_m3"],
        )

    def notes_of_member(self) -> dict[str, Array]:
        too_wide = self.lattice.base > self._trough_at_the_steel
        of_forms = {
            "bars_do_not_fit": detailing.bars_are_crowded(self, self.narrowest) | too_wide,
            "bars_crowded": detailing.bars_are_crowded(self, self.lattice.base - 2 * self.lattice.diagonal),
            "rib_does_not_fit": ~self.section.exists | (self.section.height > plain(self.rib_height) + 1e-6),
            "outside_code_scope": self.formwork.outside_scope,
            "truss_shares_load": self.given["truss_shares_load"] == "yes",
            "stand_in": np.bool_(self.form.stand_in),
        }
        return merged(super().notes_of_member(), of_forms)

    def notes_of_props(self, props: Array) -> dict[str, Array]:
        beyond_table = (props > 0) | ~self.section.in_table(
            self.formwork.length(self.measured.first, beams.SINGLE)
        )
        return {"buckling_from_profile": beyond_table & self.section.is_drawn}

    def statements(self) -> list[Statement]:
        given, form = self.given, self.form
        options = {
            "bearing_within_support": self.formwork.bearing_is_cut,
            "sharing": "yes" in values_of(given, "truss_shares_load"),
            "form_not_drawn": not np.all(self.section.is_drawn),
            "form_radius_assumed": bool(np.any(self.section.radius_is_assumed)),
        }
        sources = dict.fromkeys(filter(None, (form.profile_source, *(s.profile_source for s in form.sheet))))
        return [
            Statement("casting_trussed"),
            steel_grade(given, form.fy_mpa),
            *([Statement("family", beside_tables=True)] if form.family else []),
            *([Statement("form_resized", beside_tables=True)] if np.any(self.section.is_resized) else []),
            *(Statement("drawing_source", {"source": source}) for source in sources),
            *(Statement(key) for key, on in options.items() if on),
            *scope.of_casting(given),
            *scope.after_curing(self),
        ]

    def not_checked(self) -> NotChecked:
        ponding = ["ponding_in_strength"] if "no" in values_of(self.given, "ponding_in_strength") else []
        return scope.not_checked(self) | never(*ponding)

    def materials(self) -> dict[str, Array]:
        return super().materials() | {"sheet_per_kg": from_base(self._form_mass, "kg/m²")}

    def drawing(self) -> dict[str, Any]:
        return super().drawing() | {
            "outline": self.section.centreline,
            "form_width": float(max(self.section.trough_widths)),
            "form_height": float(self.section.height),
        }

    def properties(self) -> dict[str, Any]:
        """Of one form. Its moments are those of a length of one metre."""
        section, formwork = self.section, self.formwork
        thickness, metre = float(section.thickness), Pour(formwork, np.float64(1000), np.array(beams.DOUBLE))
        found = {
            "fy_mpa": formwork.f_y,
            "area_mm2": section.area,
            "inertia_mm4": section.inertia,
            "modulus_mm3": section.modulus,
            "sagging_nm": from_base(formwork.moment(metre, "sagging"), "N·m"),
            "hogging_nm": from_base(formwork.moment(metre, "hogging"), "N·m"),
            "shear_kn": from_base(formwork.shear, "kN"),
            "end_reaction_kn": from_base(formwork.crippling(nbr14762.HAT_END), "kN"),
            "inner_reaction_kn": from_base(formwork.crippling(nbr14762.HAT_INNER), "kN"),
        }
        values = {key: float(value) for key, value in found.items() if not np.isnan(value)}
        declared = None if section.is_resized else self.form.sheet_of(thickness)
        return {
            "thickness_mm": thickness,
            "values": values,
            "not_declared": [
                key for key in values if key != "fy_mpa" and getattr(declared, key, None) is None
            ],
            "signature": section.signature(),
        }
