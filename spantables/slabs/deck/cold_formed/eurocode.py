"""The bare sheet to EN 1993-1-3."""

from types import MappingProxyType

from spantables.codes import en1993_1_3, en1994_1_1
from spantables.codes.clause import Clause
from spantables.mechanics.arrays import Array
from spantables.slabs.deck.cold_formed.rules import SheetRules, Web
from spantables.slabs.given import Given


class En1993(SheetRules):
    E = en1994_1_1.STEEL_MODULUS
    has_stiffener_rules = True
    deepest_web = en1993_1_3.DEEPEST_WEB
    clauses = MappingProxyType(
        {
            "form_bending": Clause("EN 1994-1-1, 9.5; EN 1993-1-3, 6.1.10"),
            "form_crippling": Clause("EN 1993-1-3, 6.1.7.3"),
            "form_interaction": Clause("EN 1993-1-3, 6.1.11"),
        }
    )

    def longest_bearing(self, t: Array) -> Array:
        return en1993_1_3.LONGEST_BEARING

    def effective_flange(self, b: Array, *, t: Array, f_y: Array) -> Array:
        return en1993_1_3.effective_width(b=b, t=t, stress=f_y)

    def effective_web(self, s_w: Array, *, compressed: Array, t: Array, f_y: Array) -> tuple[Array, Array]:
        return en1993_1_3.effective_web(t=t, stress=f_y, E=self.E)

    def web_shear_strength(self, web: Web) -> Array:
        return en1993_1_3.web_shear_strength(
            s_w=web.length, depth=web.shear_depth, t=web.t, f_y=web.f_y, E=self.E
        )

    def _crippling(self, given: Given, web: Web, alpha: float, l_a: Array) -> Array:
        strength = en1993_1_3.crippling_strength(
            alpha=alpha, t=web.t, f_y=web.f_y, E=self.E, r=web.radius, l_a=l_a, phi=web.angle
        )
        return strength / given["gamma_a"]

    def end_crippling(self, given: Given, web: Web, *, bearing: Array) -> Array:
        return self._crippling(given, web, en1993_1_3.END_ALPHA, en1993_1_3.END_BEARING)

    def inner_crippling(self, given: Given, web: Web, *, bearing: Array, one_sided: bool) -> Array:
        l_a = en1993_1_3.inner_bearing(s_s=bearing, beta_v=float(one_sided))
        return self._crippling(given, web, en1993_1_3.INNER_ALPHA, l_a)

    def bending_with_shear(self, *, bending: Array, shear: Array) -> Array:
        return en1993_1_3.bending_with_shear(bending=bending, shear=shear)

    def bending_with_crippling(
        self, given: Given, *, bending: Array, crippling: Array, web_spacing: Array
    ) -> Array:
        return en1993_1_3.bending_with_crippling(bending=bending, crippling=crippling)
