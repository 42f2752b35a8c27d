"""What both ribbed systems report: notes, quantities, camber and top bars."""

from abc import abstractmethod
from types import MappingProxyType
from typing import Any, Self

import numpy as np

from spantables.codes import nbr14859
from spantables.mechanics.arrays import STEEL_DENSITY, STRIP, Array, cached_property, circle_area
from spantables.mechanics.trace import plain
from spantables.slabs.loads import Loads
from spantables.slabs.openings import gaps_of, widest_without_a_rib
from spantables.slabs.ribbed import concentrated, deflection, detailing, supports
from spantables.slabs.ribbed.rib import Rib
from spantables.slabs.ribbed.walls import UnderAWall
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
            "wall_joists": (
                "1",
                "joists side by side under a wall along the ribs, each with the slab's bars",
            ),
        }
    )

    @property
    @abstractmethod
    def block_depth(self) -> Array:
        """Bulk volume of the blocks over area of floor, mm."""

    def notes_of_member(self) -> dict[str, Array]:
        return detailing.notes(self) | self._notes_of_openings()

    def _notes_of_openings(self) -> dict[str, Array]:
        """The joists are laid out so that an opening lies between two, if it fits there."""
        if not (gaps := gaps_of(self.given.items.openings)):
            return {}
        widest = widest_without_a_rib(gaps, plain(self.joist_width))
        fits = widest <= plain(self.spacing - self.joist_width) + 1e-6
        return {"opening_cuts_rib": ~fits, "opening_between_ribs": fits}

    def notes_of_band(self) -> dict[str, Array]:
        """Its section is the slab's. Joists lie side by side only where their steel is within limits."""
        return {}

    def on_every_band(self, loads: Loads) -> Loads:
        return concentrated.without_walls(super().on_every_band(loads))

    @cached_property
    def _single_ribs(self) -> list[tuple[Self, Array]]:
        """The ribs beside a wall's joists take the band's other loads."""
        found = []
        for rib, where in self._bands:
            loads = concentrated.without_walls(rib.loads)
            if len(loads.items) > len(self.loads.items) or len(loads.items) == len(rib.loads.items):
                found.append((rib.variant(loads=loads), where))
        return found

    @cached_property
    def _walls(self) -> list[UnderAWall]:
        found = (UnderAWall(rib, where) for rib, where in self._bands)
        return [wall for wall in found if np.any(wall.where)]

    def in_bands(self, q: Array) -> list[tuple[Self, Array]]:
        return [*self._single_ribs, *(member for wall in self._walls for member in wall.members(q))]

    def details_under(self, q: Array) -> dict[str, Array]:
        found = super().details_under(q)
        if any(map(concentrated.is_a_wall_along, self.described.items)):
            joists = self.largest(lambda rib: {"wall_joists": rib.joists}, q)["wall_joists"]
            has_one = self.described.having(concentrated.is_a_wall_along)
            found["wall_joists"] = np.where(np.isnan(q), np.nan, joists * has_one)
        return found

    def notes_of_loads(self, outcome: Any) -> dict[str, Array]:
        found = super().notes_of_loads(outcome)
        if self.given.any("camber_ratio"):
            q = outcome.load_after_curing
            found |= self.largest(lambda rib: {"needs_camber": deflection.camber_needed(rib, q) > 0}, q)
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

    def layout(self) -> dict[str, Any]:
        if not self.described.having(concentrated.is_a_wall_along):
            return super().layout()
        bars = [[int(each.count), float(each.diameter)] for each in self.bars if each.count]
        return super().layout() | {"joist": {"truss": str(self.given["truss"]), "bars": bars}}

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
