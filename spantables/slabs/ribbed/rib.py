"""One cured rib with its share of the topping: its geometry, its steel and its sections in sagging."""

from abc import abstractmethod
from collections.abc import Mapping

import numpy as np

from spantables.codes import nbr6118
from spantables.codes.clause import PROPOSAL, Clause
from spantables.mechanics import elastic
from spantables.mechanics.arrays import STRIP, Array, cached_property, lookup
from spantables.mechanics.trace import named
from spantables.mechanics.ultimate import Layer, TSection
from spantables.products.truss import Truss
from spantables.slabs import influences
from spantables.slabs.given import Given
from spantables.slabs.ribbed.bars import Bars, added_bars
from spantables.slabs.ribbed.lattice import Lattice
from spantables.slabs.ribbed.member import Tributary, between_zero_moments, effective_spans
from spantables.slabs.slab import Slab
from spantables.slabs.spans import Spans


class Rib(Slab):
    INFLUENCES = influences.ELASTIC
    joists = 1  # that lie side by side, of which this is one

    def __init__(self, given: Given, edition: int, trusses: Mapping[str, Truss]) -> None:
        super().__init__(given)
        self.edition, self.lattice = edition, Lattice(given["truss"], trusses)
        self.wires = Bars(given, "bot", 2, self.lattice.bottom, np.asarray("CA-60"))
        self.bars = added_bars(given)

    def clause(self, number: str, *, confirmed: bool = True) -> Clause:
        """How a rib takes a point load or a wall along it is not the standard's."""
        reference = f"NBR 6118:{self.edition}, {number}"
        if any(load.spreads for load in self.loads.concentrated):
            return Clause(f"{reference}; {PROPOSAL.reference}", confirmed=False)
        return Clause(reference, confirmed)

    @property
    @abstractmethod
    def b_w(self) -> Array:
        """The rib's width between the blocks, mm."""

    @property
    @abstractmethod
    def spacing(self) -> Array: ...

    @property
    def foot(self) -> tuple[Array, Array, Array]:
        """The rib's lowest part: its widths at the soffit and at its top, and its height."""
        return self.b_w, self.b_w, 0.0

    @property
    def foot_parts(self) -> list[elastic.Part]:
        """What the foot adds to a rib that is `b_w` wide throughout."""
        return []

    @property
    def narrowest(self) -> Array:
        """The least width of concrete above the bottom steel."""
        return self.b_w

    @property
    def assumed_support_width(self) -> Array:
        return nbr6118.widest_counted_support(h=self.h)

    @property
    def favourable_factor(self) -> float:
        return nbr6118.FAVOURABLE_FACTOR

    @cached_property
    def least_frequency(self) -> Array:
        """Hz, or zero. The study's own value replaces that of its use, but not the edition's minimum."""
        given, floor = self.given, nbr6118.lowest_frequency(edition=self.edition)
        if "min_frequency_hz" in given:
            return np.maximum(given.raw["min_frequency_hz"], floor)
        return np.maximum(lookup(nbr6118.least_frequency, given.raw["occupancy"]), floor)

    @cached_property
    def spans(self) -> Spans:
        return effective_spans(self.measured, self.h)

    @property
    def joist_width(self) -> Array:
        """What one more joist or form takes, beside another."""
        bottom, top, _ = self.foot
        return np.maximum(self.b_w, np.maximum(bottom, top))

    @cached_property
    def member(self) -> Tributary:
        return Tributary(self.spacing, self.joist_width, self.joists)

    def member_in(self, other: Slab) -> Tributary:
        return self.member

    @property
    def redistribution(self) -> Array:
        return np.minimum(self.given.raw["slab_redistribution"], nbr6118.MOST_REDISTRIBUTION)

    @cached_property
    def bottom_layers(self) -> list[Layer]:
        """The truss's wires, and each diameter of added bars."""
        lattice, floor = self.lattice, self.h - self.given["cover_mm"]
        wires = Layer("bot", lattice.bottom_area, named(floor - lattice.bottom / 2, "d_bot", "mm"), self.f_td)
        return [
            wires,
            *(
                Layer(
                    bars.name, bars.area, named(floor - bars.diameter / 2, f"d_{bars.name}", "mm"), bars.f_yd
                )
                for bars in self.bars
            ),
        ]

    @cached_property
    def f_td(self) -> Array:
        return named(self.lattice.f_y / self.given["gamma_s"], "f_td", "MPa")

    @cached_property
    def top_wire(self) -> Layer:
        """A narrow rib may hold no steel in compression."""
        lattice, wide = self.lattice, self.b_w >= nbr6118.NARROWEST_RIB_WITH_COMPRESSION_STEEL
        counts = wide & (self.given["top_wire_counts"] == "yes")
        depth = named(self.h - self.given["cover_mm"] - lattice.height + lattice.top / 2, "d_top", "mm")
        return Layer("top", np.where(counts, lattice.top_area, 0.0), depth, self.f_td)

    @property
    def layers(self) -> list[Layer]:
        return [*self.bottom_layers, self.top_wire] if np.any(self.top_wire.area > 0) else self.bottom_layers

    @cached_property
    def bar_area(self) -> Array:
        return sum(bars.area for bars in self.bars)

    @cached_property
    def thickest(self) -> Array:
        """The largest diameter in the bottom steel."""
        return np.maximum(self.lattice.bottom, np.maximum(self.bars[0].thickness, self.bars[-1].thickness))

    @cached_property
    def A_s(self) -> Array:
        """The bottom steel."""
        return named(self.lattice.bottom_area + self.bar_area, "A_s", "mm²")

    @cached_property
    def d(self) -> Array:
        return named(sum(layer.area * layer.depth for layer in self.bottom_layers) / self.A_s, "d", "mm")

    @cached_property
    def _paper_flange(self) -> Array:
        choice = self.given["flange_width"]
        as_in_paper = (self.given["shear_model"] == "diagonals") & (self.spacing <= nbr6118.SLAB_RIB_SPACING)
        return (choice == "full") | ((choice == "auto") & as_in_paper)

    @cached_property
    def _effective_flange(self) -> Array:
        between = self.spacing - self.b_w
        return nbr6118.effective_flange(b_w=self.b_w, b_2=between, a=between_zero_moments(self.spans))

    @cached_property
    def _span_limits_flange(self) -> Array:
        return self._effective_flange < self.spacing - 1e-9

    @property
    def flange_exceeds_the_rule(self) -> Array:
        return self._paper_flange & self._span_limits_flange

    @cached_property
    def b_f(self) -> Array:
        # Where the span limits no flange, the section need not be solved again for each span.
        if np.all(self._paper_flange) or not np.any(self._span_limits_flange):
            return named(self.spacing, "b_f", "mm")
        return named(np.where(self._paper_flange, self.spacing, self._effective_flange), "b_f", "mm")

    @cached_property
    def f_ctm(self) -> Array:
        f_ctm = nbr6118.mean_tensile_strength(f_ck=self.given["fck_mpa"], edition=self.edition)
        return named(f_ctm, "f_ctm", "MPa")

    @cached_property
    def E_cs(self) -> Array:
        modulus = nbr6118.secant_modulus(f_ck=self.given["fck_mpa"], alpha_E=self.given["aggregate_factor"])
        return named(modulus, "E_cs", "MPa")

    @cached_property
    def modular_ratio(self) -> Array:
        return named(nbr6118.STEEL_MODULUS / self.E_cs, "n")

    @cached_property
    def at_failure(self) -> TSection:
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

    @cached_property
    def x(self) -> Array:
        """Depth of the neutral axis at failure."""
        return named(self.at_failure.neutral_axis(), "x", "mm")

    @cached_property
    def M_Rd(self) -> Array:
        return named(self.at_failure.moment(self.x), "M_Rd", "Nmm")

    @cached_property
    def concrete_parts(self) -> list[elastic.Part]:
        return [
            elastic.rectangle(width=self.b_f, top=0.0, height=self.h_c).called("slab"),
            elastic.rectangle(width=self.b_w, top=self.h_c, height=self.rib_height).called("rib"),
            *self.foot_parts,
        ]

    @cached_property
    def A_c(self) -> Array:
        """Flange and web, which the least and the most steel are shares of."""
        return self.concrete_parts[0].area + self.concrete_parts[1].area

    @cached_property
    def gross(self) -> elastic.Section:
        return elastic.uncracked(self.concrete_parts, suffix="c")

    @cached_property
    def cracked(self) -> elastic.Section:
        steel = [elastic.Part(layer.area, layer.depth).times(self.modular_ratio) for layer in self.layers]
        return elastic.cracked(flange_width=self.b_f, flange_depth=self.h_c, web_width=self.b_w, steel=steel)

    @cached_property
    def diagonals_count(self) -> Array:
        """Diagonals that stop below the topping tie nothing to the compressed concrete."""
        return (self.given["shear_model"] == "diagonals") & (self.top_wire.depth <= self.h_c)

    @cached_property
    def mesh(self) -> Array:
        """Across the ribs, mm²/m."""
        return nbr6118.distribution_steel(main=self.A_s * STRIP / self.spacing, topping=self.h_c)
