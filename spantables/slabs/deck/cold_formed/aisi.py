"""The bare sheet to AISI S100, by the study's design method."""

from types import MappingProxyType

import numpy as np

from spantables.codes import aisi_s100
from spantables.codes.aisi_s100 import CripplingCase, Factors
from spantables.codes.clause import Clause
from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named
from spantables.slabs.deck.cold_formed.nbr import WinterPlates
from spantables.slabs.deck.cold_formed.rules import Web
from spantables.slabs.given import Given

_USUAL_RADIUS = 4.7625  # mm: the 3/16 in with which American makers' web values come out


def _lrfd(given: Given) -> Array:
    return given["design_method"] == "lrfd"


class AisiS100(WinterPlates):
    E = aisi_s100.STEEL_MODULUS
    assumes_bearings = True
    stiffened_flange_stress = staticmethod(aisi_s100.stiffened_flange_stress)
    clauses = MappingProxyType(
        {
            "form_moment": Clause("AISI S100, F3"),
            "form_shear": Clause("AISI S100, G2.1"),
            "form_bending": Clause("AISI S100, H2"),
            "form_crippling": Clause("AISI S100, G5"),
            "form_interaction": Clause("AISI S100, H3"),
        }
    )

    def counted_yield(self, f_y: Array) -> Array:
        return aisi_s100.counted_yield(f_y=f_y)

    def is_allowable(self, given: Given) -> Array:
        return ~_lrfd(given)

    def longest_bearing(self, t: Array) -> Array:
        return aisi_s100.LONGEST_BEARING * t

    def design_moment(self, given: Given, nominal: Array) -> Array:
        return aisi_s100.available(nominal, aisi_s100.BENDING, lrfd=_lrfd(given))

    def design_shear(self, given: Given, nominal: Array) -> Array:
        return aisi_s100.available(nominal, aisi_s100.SHEAR, lrfd=_lrfd(given))

    def usual_radius(self, thickness: Array) -> Array:
        return _USUAL_RADIUS

    def web_shear_strength(self, web: Web) -> Array:
        return aisi_s100.web_shear_strength(h=web.flat, t=web.t, f_y=web.f_y, E=self.E)

    def _crippling(self, given: Given, web: Web, row: tuple[CripplingCase, Factors], N: Array) -> Array:
        nominal = aisi_s100.crippling_strength(
            row[0], t=web.t, f_y=web.f_y, sin_theta=web.sine, R=web.radius, N=N, h=web.flat
        )
        return aisi_s100.available(named(nominal, "P_n", "N"), row[1], lrfd=_lrfd(given))

    def end_crippling(self, given: Given, web: Web, *, bearing: Array) -> Array:
        rows = aisi_s100.END_FASTENED, aisi_s100.END_LOOSE
        fastened, loose = (self._crippling(given, web, row, bearing) for row in rows)
        return np.where(given["end_fastened"] == "yes", fastened, loose)

    def inner_crippling(self, given: Given, web: Web, *, bearing: Array, one_sided: bool) -> Array:
        return self._crippling(given, web, aisi_s100.INTERIOR, bearing)

    def bending_with_crippling(
        self, given: Given, *, bending: Array, crippling: Array, web_spacing: Array
    ) -> Array | None:
        if np.all(exempt := web_spacing <= aisi_s100.WIDEST_EXEMPT_WEBS):
            return None
        both = aisi_s100.bending_with_crippling(bending=bending, crippling=crippling, lrfd=_lrfd(given))
        return np.where(exempt, 0.0, both)
