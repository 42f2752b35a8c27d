"""What each standard asks of a bare deck under fresh concrete. A standard's class inherits one of these."""

from abc import ABC, abstractmethod
from types import MappingProxyType

import numpy as np

from spantables.codes import en1991_1_6, en1994_1_1, nbr8800
from spantables.codes import forms_sdi_c_2017 as sdi
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.mechanics.beams import Coefficients
from spantables.mechanics.trace import named
from spantables.slabs.formwork import PATTERNS, LoadFactors
from spantables.slabs.given import Given


class CastingRules(ABC):
    """Loads are in N/mm²."""

    casting_statement: str  # the key of the text that describes these rules
    fresh_concrete_extra = 0.0  # N/mm³
    shear_with_sagging = True  # if not, moment and shear meet over the inner supports alone

    def casting_factors(self, given: Given) -> LoadFactors:
        return LoadFactors.of(given)

    def casting_coefficients(self, effect: str, arrangement: Array, elastic: Coefficients) -> Coefficients:
        """For equal spans. A standard may give its own in place of the elastic ones."""
        return elastic

    def working_area(self, given: Given, *, concrete: Array) -> Array:
        """The load on 3 m besides the uniform construction load, from the concrete's weight."""
        return 0.0

    def bare_load(self, given: Given) -> Array:
        """The construction load on the deck before any concrete."""
        return 0.0

    @abstractmethod
    def ponding_threshold(self, *, L: Array, h: Array) -> Array:
        """The sag over which concrete ponds, mm."""

    def ponding_allowance(self, given: Given, *, unit_weight: Array) -> Array:
        """Concrete that is added whatever the sag."""
        return 0.0


class NbrCasting(CastingRules):
    casting_statement = "casting_deck_nb"

    def ponding_threshold(self, *, L: Array, h: Array) -> Array:
        return nbr8800.ponding_threshold(L=L)


class EurocodeCasting(CastingRules):
    casting_statement = "casting_deck_en"
    fresh_concrete_extra = en1991_1_6.FRESH_CONCRETE_EXTRA

    def working_area(self, given: Given, *, concrete: Array) -> Array:
        inside = named(en1991_1_6.working_area_load(concrete=concrete), "q_area", "N/mm²")
        return np.where(
            given["working_area"] == "uk", inside, np.maximum(inside - given["construction_kn_m2"], 0)
        )

    def ponding_threshold(self, *, L: Array, h: Array) -> Array:
        return en1994_1_1.ponding_threshold(h=h)


_SDI_COLUMNS = [
    {"single": 0, "double": 1, "triple": 2, "multiple": 2, "cantilever": 0}[name]
    for name in beams.ARRANGEMENTS
]
_SDI_TABLE = MappingProxyType(
    {effect: np.array([sdi.UNIFORM[effect], sdi.LINE[effect]])[:, _SDI_COLUMNS] for effect in beams.EFFECTS}
)


class SdiCasting(CastingRules):
    casting_statement = "casting_deck_sdi"
    shear_with_sagging = False

    def casting_factors(self, given: Given) -> LoadFactors:
        factored = given["design_method"] == "lrfd"
        names = ("gamma_form", "gamma_fresh_concrete", "gamma_construction")
        return LoadFactors(*(np.where(factored, given[name], 1.0) for name in names))

    def casting_coefficients(self, effect: str, arrangement: Array, elastic: Coefficients) -> Coefficients:
        """Those for reactions and sag have all spans loaded, so the worst pattern is left to analysis."""
        uniform, line = (row[arrangement] for row in _SDI_TABLE[effect])
        return Coefficients(uniform, elastic.patterned if effect in PATTERNS else uniform, line)

    def bare_load(self, given: Given) -> Array:
        return named(given["bare_deck_kn_m2"], "q_bare", "N/mm²")

    def ponding_threshold(self, *, L: Array, h: Array) -> Array:
        return np.inf

    def ponding_allowance(self, given: Given, *, unit_weight: Array) -> Array:
        if "ponding_allowance_kn_m2" in given:
            return named(given["ponding_allowance_kn_m2"], "g_allow", "N/mm²")
        return named(sdi.ponding_allowance(unit_weight=unit_weight), "g_allow", "N/mm²")
