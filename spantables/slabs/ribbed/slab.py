"""What both ribbed systems report: notes, quantities, camber and top bars."""

from abc import abstractmethod
from types import MappingProxyType
from typing import Any

import numpy as np

from spantables.codes import nbr14859
from spantables.mechanics.arrays import STEEL_DENSITY, STRIP, Array, circle_area
from spantables.slabs.ribbed import deflection, detailing, supports
from spantables.slabs.ribbed.rib import Rib
from spantables.values.base_units import from_base

_TOP_STEEL_REACH = 0.25  # of the span, each side of a support: for quantities only


class RibbedSlab(Rib):
    LABELS = MappingProxyType(
        {
            **Rib.LABELS,
            "topping_mesh_mm2_m": ("mm2/m", "shrinkage or distribution mesh"),
            "joists_m_m2": ("m/m2", "length of joists or forms"),
            "blocks_m3_m2": ("m3/m2", "bulk volume of the blocks"),
            "blocks_per_m2": ("1/m2", "number of blocks"),
            "precast_concrete_m3_m2": ("m3/m2", "concrete in the bases of the joists"),
            "steel_kg_m2": ("kg/m2", "trusses, added bars and mesh"),
            "camber_mm": ("mm", "camber that the load relies on; 0 where it needs none"),
            "cross_ribs": ("1", "cross ribs in each span"),
            "top_bar_count": ("1", "top bars in each rib over the supports"),
        }
    )

    @property
    @abstractmethod
    def block_depth(self) -> Array:
        """Bulk volume of the blocks over area of floor, mm."""

    def notes_of_member(self) -> dict[str, Array]:
        return detailing.notes(self)

    def notes_of_loads(self, outcome: Any) -> dict[str, Array]:
        found = super().notes_of_loads(outcome)
        if self.given.any("camber_ratio"):
            q = outcome.load_after_curing
            found |= self.largest(lambda rib: {"needs_camber": deflection.camber_needed(rib, q) > 0})
        return {name: np.asarray(where, bool) for name, where in found.items()}

    def details(self) -> dict[str, Array]:
        given = self.given
        found = {
            "topping_mesh_mm2_m": self.mesh,
            "joists_m_m2": STRIP / self.spacing,
            "blocks_m3_m2": from_base(self.block_depth, "m³/m²"),
            "steel_kg_m2": self._mass(self.bar_area) + self._mesh_mass + self._truss_mass,
        }
        if "block_length_mm" in given:
            found["blocks_per_m2"] = from_base(1 / (self.spacing * given["block_length_mm"]), "1/m²")
        return found

    def needs_of_member(self, q: Array) -> dict[str, Array]:
        found = {}
        if self.given.any("camber_ratio"):
            found["camber_mm"] = deflection.camber_needed(self, q)
        if np.any(self.spans.hogs):
            found["top_bar_count"] = supports.top_bars(self, q)
        return found | super().needs_of_member(q)

    def cell_details(self, outcome: Any) -> dict[str, Array]:
        return super().cell_details(outcome) | {
            "cross_ribs": nbr14859.cross_ribs(clear_span=self.measured.between_faces().longest_listed)
        }

    def _mass(self, area: Array) -> Array:
        """Of that much steel along each rib, kg/m²."""
        return from_base(area / self.spacing * STEEL_DENSITY, "kg/m²")

    @property
    def _mesh_mass(self) -> Array:
        return from_base(2 * self.mesh / STRIP * STEEL_DENSITY, "kg/m²")

    @property
    def _truss_mass(self) -> Array:
        return from_base(self.lattice.mass / self.spacing, "kg/m²")

    def _top_steel(self) -> Array:
        """Spread over the whole floor, mm² in each rib. Bars left to each cell count at their most."""
        spans = self.spans
        if not np.any(spans.hogs):
            return 0.0
        overhang = spans.overhang / spans.first
        length = _TOP_STEEL_REACH * (2 * (spans.count - 1) + spans.overhangs) + overhang
        area = supports.strongest(self).count * circle_area(self.given["top_diameter_mm"])
        return area * length / (spans.count + overhang)

    def materials(self) -> dict[str, Array]:
        return {
            "concrete_per_m3": from_base(self.concrete_depth, "m³/m²"),
            "bars_per_kg": self._mass(self.bar_area + self._top_steel()) + self._mesh_mass,
            "truss_per_kg": self._truss_mass,
            "blocks_per_m3": from_base(self.block_depth, "m³/m²"),
        }

    def drawing(self) -> dict[str, Any]:
        """Of one slab, in mm."""
        lattice, first = self.lattice, self.bars[0]
        sizes = {
            "depth": self.h,
            "spacing": self.spacing,
            "block_width": self.spacing - self.b_w,
            "block_height": self.rib_height,
            "rib_width": self.b_w,
            "cover": self.given["cover_mm"],
            "truss_height": lattice.height,
            "truss_base": lattice.base,
            "truss_pitch": lattice.pitch,
            "top": lattice.top,
            "diagonal": lattice.diagonal,
            "bottom": lattice.bottom,
            "bar_count": first.count,
            "bar_diameter": first.diameter,
        }
        return {
            "truss": str(self.given["truss"]),
            "bars": [float(bars.diameter) for bars in self.bars for _ in range(int(bars.count))],
            **{name: float(size) for name, size in sizes.items()},
        }
