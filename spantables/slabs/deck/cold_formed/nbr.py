"""The bare sheet to NBR 14762."""

import numpy as np

from spantables.codes import nbr8800, nbr14762
from spantables.codes.clause import Clause
from spantables.mechanics.arrays import Array
from spantables.slabs.deck.cold_formed.rules import SheetRules, Web
from spantables.slabs.given import Given


class WinterPlates(SheetRules):
    """The effective widths, and the bending with shear, that NBR 14762 and AISI S100 have in common."""

    def effective_flange(self, b: Array, *, t: Array, f_y: Array) -> Array:
        return nbr14762.effective_width(b=b, t=t, stress=f_y, E=self.E)

    def effective_web(self, s_w: Array, *, compressed: Array, t: Array, f_y: Array) -> tuple[Array, Array]:
        return nbr14762.effective_web(s_w=s_w, s_n=compressed, t=t, stress=f_y, E=self.E)

    def bending_with_shear(self, *, bending: Array, shear: Array) -> Array:
        return nbr14762.bending_with_shear(bending=bending, shear=shear)


class Nbr14762(WinterPlates):
    E = nbr8800.STEEL_MODULUS

    def __init__(self, annex: str) -> None:
        """`annex` is that of NBR 8800 which calls for these checks, as in "NBR 8800:2008, Q"."""
        self.clauses = {
            "form_bending": Clause(f"{annex}.2; NBR 14762, 9.8.4", confirmed=False),
            "form_crippling": Clause(f"{annex}.2; NBR 14762, Annex D", confirmed=False),
        }

    def longest_bearing(self, t: Array) -> Array:
        return 200 * t

    def web_shear_strength(self, web: Web) -> Array:
        # The radius is often a guess. A stocky web is weaker with its flat depth, a slender one without.
        flat, whole = (
            nbr14762.web_shear_strength(h=h, t=web.t, f_y=web.f_y, E=self.E) for h in (web.flat, web.length)
        )
        return np.where(flat < whole, flat, whole)

    def _crippling(self, case: nbr14762.CripplingCase, web: Web, bearing: Array) -> Array:
        return nbr14762.crippling_resistance(
            case, t=web.t, f_y=web.f_y, sin_theta=web.sine, r_i=web.radius, c=bearing, h=web.flat
        )

    def end_crippling(self, given: Given, web: Web, *, bearing: Array) -> Array:
        cases = nbr14762.DECK_END_FASTENED, nbr14762.DECK_END
        return np.where(given["end_fastened"] == "yes", *(self._crippling(c, web, bearing) for c in cases))

    def inner_crippling(self, given: Given, web: Web, *, bearing: Array, one_sided: bool) -> Array:
        return self._crippling(nbr14762.DECK_INNER, web, bearing)
