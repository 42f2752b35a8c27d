"""A rib cast on a precast joist. The blocks and the ledges of the base add weight, and nothing else."""

from collections.abc import Mapping
from typing import Any

from spantables.codes import nbr14859
from spantables.mechanics.arrays import Array, cached_property, lookup
from spantables.mechanics.trace import named
from spantables.products.joist import Joist
from spantables.products.truss import Truss
from spantables.slabs.given import Given
from spantables.slabs.joist.casting import BareTruss
from spantables.slabs.notes import merged
from spantables.slabs.ribbed import detailing, scope
from spantables.slabs.ribbed.slab import RibbedSlab
from spantables.slabs.scope import NotChecked, Statement, never, values_of
from spantables.values.base_units import from_base, to_base

_LIGHTEST_DECLARED = 0.9  # of the weight that the sizes give


class JoistSlab(RibbedSlab):
    def __init__(self, given: Given, edition: int, joist: Joist, trusses: Mapping[str, Truss]) -> None:
        super().__init__(given, edition, trusses)
        self.joist = joist
        self.base_width, self.base_height = (
            named(joist.base_width_mm, "b_b", "mm"),
            named(joist.base_height_mm, "h_b", "mm"),
        )

    def _usual(self, key: str) -> Array:
        return lookup(lambda block: getattr(nbr14859.BLOCKS[block], key), self.given["block"])

    @cached_property
    def b_w(self) -> Array:
        return named(self.given.raw.get("rib_width_mm", self._usual("rib_width")), "b_w", "mm")

    @cached_property
    def spacing(self) -> Array:
        return named(self.given["joist_spacing_mm"], "s", "mm")

    @property
    def joist_width(self) -> Array:
        return self.base_width

    @cached_property
    def rib_height(self) -> Array:
        return named(self.given.raw.get("block_height_mm", self.lattice.height), "h_block", "mm")

    @cached_property
    def concrete_depth(self) -> Array:
        """Of the concrete cast on site."""
        mean_width = named(self.b_w + self._usual("flare") * (self.base_width - self.b_w), "b_rib", "mm")
        rib = mean_width * (self.rib_height - self.base_height) / self.spacing
        return named(self.h_c + rib + self.given["extra_concrete_mm"], "h_m", "mm")

    @cached_property
    def _precast_depth(self) -> Array:
        return self.base_width * self.base_height / self.spacing

    @cached_property
    def block_depth(self) -> Array:
        return self.rib_height * (self.spacing - self.base_width) / self.spacing

    @cached_property
    def _block_weight(self) -> Array:
        return named(
            to_base(self.given.raw.get("block_kn_m3", self._usual("unit_weight")), "kN/m³"),
            "γ_block",
            "N/mm²/mm",
        )

    @cached_property
    def _dry_weight(self) -> Array:
        """The concrete's unit weight includes its steel."""
        weight = self.given["concrete_kn_m3"] * self._precast_depth + self._block_weight * self.block_depth
        return named(weight, "g_dry", "N/mm²")

    @cached_property
    def _weight_of_sizes(self) -> Array:
        return self._dry_weight + self.given["concrete_kn_m3"] * self.concrete_depth

    @cached_property
    def g_0(self) -> Array:
        given, weight = self.given, self._weight_of_sizes
        if "declared_weight_kn_m2" in given:
            extra = given["concrete_kn_m3"] * given["extra_concrete_mm"]
            weight = named(given["declared_weight_kn_m2"], "g_decl", "N/mm²") + extra
        return named(weight, "g_0", "N/mm²")

    @cached_property
    def formwork(self) -> BareTruss:
        """A declared weight scales the dry parts and the fresh concrete alike."""
        scale = self.g_0 / self._weight_of_sizes if "declared_weight_kn_m2" in self.given else 1.0
        return BareTruss(
            self.given,
            self.measured,
            self.lattice,
            width=self.spacing,
            own_weight=scale * self._dry_weight,
            concrete_depth=scale * self.concrete_depth,
            unit_weight=self.given["concrete_kn_m3"],
        )

    def notes_of_member(self) -> dict[str, Array]:
        cover, lattice = self.given["cover_mm"], self.lattice
        no_rib = (self.b_w > self.base_width) | (self.rib_height <= self.base_height)
        outside_base = (lattice.base > self.base_width) | (cover + lattice.bottom / 2 > self.base_height)
        of_joists = {
            "topping_too_thin": self.topping < nbr14859.minimum_topping(h=self.h),
            "rib_does_not_fit": no_rib | outside_base | (self.spacing <= self.base_width),
            "bars_do_not_fit": sum(bars.count for bars in self.bars) > nbr14859.MOST_BARS,
            "bars_crowded": detailing.bars_are_crowded(self, lattice.base - 2 * lattice.diagonal),
            "bars_above_base": cover + self.thickest > self.base_height,
            "joists_too_close": self.spacing < nbr14859.minimum_spacing(h=self.h),
            "declared_weight_low": self.g_0 < _LIGHTEST_DECLARED * self._weight_of_sizes,
        }
        return merged(super().notes_of_member(), of_joists)

    def statements(self) -> list[Statement]:
        given = self.given
        factors = {"buckling_length_factor": values_of(given, "buckling_length_factor")}
        blocks = [
            Statement(
                f"joist_{block}",
                {
                    "rib_width_mm": values_of(given, "rib_width_mm") or usual.rib_width,
                    "block_kn_m3": values_of(given, "block_kn_m3") or usual.unit_weight,
                },
            )
            for block, usual in nbr14859.BLOCKS.items()
            if block in values_of(given, "block")
        ]
        return [
            Statement("casting_joist", factors),
            Statement("joist_props_unconfirmed", beside_tables=True),
            *(item for item in scope.of_casting(given) if item.key != "arrangements"),
            *scope.after_curing(self),
            *blocks,
            *([Statement("joist_declared_weight")] if "declared_weight_kn_m2" in given else []),
        ]

    def not_checked(self) -> NotChecked:
        return scope.not_checked(self) | never("joist_handling")

    def details(self) -> dict[str, Array]:
        return super().details() | {"precast_concrete_m3_m2": from_base(self._precast_depth, "m³/m²")}

    def materials(self) -> dict[str, Array]:
        return super().materials() | {
            "concrete_per_m3": from_base(self.concrete_depth + self._precast_depth, "m³/m²")
        }

    def drawing(self) -> dict[str, Any]:
        return super().drawing() | {
            "outline": None,
            "base_width": self.joist.base_width_mm,
            "base_height": self.joist.base_height_mm,
            "block_material": str(self.given["block"]),
        }

    def properties(self) -> dict[str, Any]:
        """Of one joist and its truss."""
        truss, lattice = self.formwork, self.lattice
        declared = {
            "base_width_mm": self.base_width,
            "base_height_mm": self.base_height,
            "height_mm": lattice.height,
            "top_mm": lattice.top,
            "diagonal_mm": lattice.diagonal,
            "bottom_mm": lattice.bottom,
            "mass_kg_m": round(from_base(float(lattice.mass), "kg/m"), 12),
        }
        computed = {
            "rib_width_mm": self.b_w,
            "sagging_nm": from_base(truss.strut(lattice.top, lattice.pitch) * lattice.lever, "N·m"),
            "shear_kn": truss.strut(lattice.diagonal, lattice.diagonal_length)
            / lattice.force_in_a_diagonal(to_base(1.0, "kN")),
        }
        return {
            "truss": str(self.given["truss"]),
            "values": {key: float(value) for key, value in (declared | computed).items()},
            "not_declared": list(computed),
        }
