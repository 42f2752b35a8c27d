"""The strip's section over a support. The ribs are compressed as they really are; the sheet takes no part."""

import numpy as np

from spantables.mechanics import elastic
from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.roots import find_root
from spantables.mechanics.trace import named, plain
from spantables.slabs.deck.standard import DeckStandard
from spantables.slabs.deck.strip import Strip


class SupportSection:
    def __init__(self, strip: Strip, standard: DeckStandard) -> None:
        self.strip, self.standard, self.given = strip, standard, strip.given
        self.A_s, self.d = strip.given["top_steel_mm2_m"], strip.d_top
        self._stress = named(standard.reinforced.block_stress(strip.given), "σ_c", "MPa")
        self._block_ratio, _, self._deepest_axis = standard.reinforced.stress_block(
            strip.given.raw["fck_mpa"]
        )

    @cached_property
    def _compressed(self) -> Array:
        """The area of the stress block. Steel beyond the ductility limit on x/d is not counted."""
        deepest = self._block_ratio * self._deepest_axis * self.d
        most = named(
            self.strip.ribs.below(deepest).area, "A_c,max", "mm²", after=named(deepest, "a_max", "mm")
        )
        return named(np.minimum(self.A_s * self.strip.f_sd / self._stress, most), "A_cc", "mm²")

    @cached_property
    def _block(self) -> Array:
        return self.strip.ribs.level_holding(self._compressed)

    @cached_property
    def M_Rd(self) -> Array:
        block = named(self._block, "a_hog", "mm", after=self._compressed)
        centroid = named(self.strip.ribs.below(block).depth, "y_c", "mm", after=block)
        return named(self._stress * self._compressed * (self.d - centroid), "M_Rd,hog", "Nmm")

    @cached_property
    def redistribution(self) -> Array:
        """The study's, as far as the section is ductile enough for it. Whole hundredths keep layouts few."""
        axis_ratio = self._block / self._block_ratio / plain(self.d)
        most = (
            np.floor(
                100 * self.standard.reinforced.most_redistribution(self.given, axis_ratio=axis_ratio) + 1e-9
            )
            / 100
        )
        return named(np.minimum(self.given.raw["slab_redistribution"], np.fmax(most, 0.0)), "r_hog")

    def cracked(self, modular_ratio: Array) -> elastic.Section:
        """In units of the concrete, with the axis from the soffit."""
        steel, d, ribs = modular_ratio * self.A_s, self.d, self.strip.ribs

        def excess(x: Array) -> Array:
            concrete = ribs.below(x)
            return (concrete.area * (x - concrete.depth) - plain(steel * (d - x))) / plain(steel * d)

        x = named(find_root(excess, 0 * plain(d), d), "x_hog", "mm", after=steel)
        concrete = ribs.below(x)
        about_axis = concrete.inertia + concrete.area * (plain(x) - concrete.depth) ** 2
        inertia = named(about_axis, "I_cc", "mm⁴", after=x) + steel * (d - x) ** 2
        return elastic.Section(x, named(inertia, "I_hog", "mm⁴"))

    def stiffness(self, E_c: Array, E_s: float) -> Array:
        """EI, Nmm²: cracked where the deck is only formwork, else the mean of that and the concrete's."""
        cracked = self.cracked(E_s / E_c).inertia
        whole = elastic.uncracked(self.strip.concrete_parts, suffix="c").inertia
        return named(
            E_c * np.where(self.strip.formwork_only, cracked, (whole + cracked) / 2), "EI_hog", "Nmm²"
        )
