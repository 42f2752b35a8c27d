"""What differs between the standards for cold-formed sheeting."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from spantables.codes import aisi_s100
from spantables.codes.clause import Clause
from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import named
from spantables.products.deck_section import USUAL_RADIUS
from spantables.slabs.given import Given


class Web(NamedTuple):
    """One web of the deck."""

    length: Array
    flat: Array  # between the bends
    angle: Array  # to the flanges, in degrees, at most 90
    t: Array
    radius: Array
    f_y: Array
    # What its stiffeners do by EN 1993-1-3: the depth that buckles in shear, and the factor on crippling.
    shear_depth: Array
    crippling_factor: Array

    @property
    def sine(self) -> Array:
        return named(np.sin(np.radians(self.angle)), "sinθ")


class SheetRules(ABC):
    """Forces are those of one web. All are in N, mm and MPa."""

    E: float
    clauses: Mapping[str, Clause]  # by the label of the check
    has_stiffener_rules = False  # else those of EN 1993-1-3 stand in, and never raise a web's resistance
    deepest_web = aisi_s100.DEEPEST_WEB  # thicknesses
    # Whether crippling without a bend radius or a bearing limits the span. If not, it only marks the cell.
    assumes_bearings = False
    # The buckling stress of a flange with all its stiffeners. Without it, each stiffener buckles alone.
    stiffened_flange_stress: Callable[..., Array] | None = None

    def counted_yield(self, f_y: Array) -> Array:
        return f_y

    def is_allowable(self, given: Given) -> Array:
        """Where resistances meet unfactored loads."""
        return False

    @abstractmethod
    def longest_bearing(self, t: Array) -> Array:
        """Beyond it, the resistance to crippling does not rise."""

    def design_moment(self, given: Given, nominal: Array) -> Array:
        return nominal / given["gamma_a"]

    def design_shear(self, given: Given, nominal: Array) -> Array:
        return nominal / given["gamma_a"]

    def usual_radius(self, thickness: Array) -> Array:
        """For a web whose bend radius is not declared."""
        return USUAL_RADIUS * thickness

    @abstractmethod
    def effective_flange(self, b: Array, *, t: Array, f_y: Array) -> Array: ...

    @abstractmethod
    def effective_web(self, s_w: Array, *, compressed: Array, t: Array, f_y: Array) -> tuple[Array, Array]:
        """The effective lengths of a plain web next to the flange and next to the axis."""

    @abstractmethod
    def web_shear_strength(self, web: Web) -> Array:
        """Characteristic, in the web's own plane."""

    @abstractmethod
    def end_crippling(self, given: Given, web: Web, *, bearing: Array) -> Array:
        """Of a plain web."""

    @abstractmethod
    def inner_crippling(self, given: Given, web: Web, *, bearing: Array, one_sided: bool) -> Array:
        """Of a plain web. `one_sided` is for shears that differ much on the two sides of the support."""

    @abstractmethod
    def bending_with_shear(self, *, bending: Array, shear: Array) -> Array: ...

    def bending_with_crippling(
        self, given: Given, *, bending: Array, crippling: Array, web_spacing: Array
    ) -> Array | None:
        """None where the standard asks for no such check."""
        return None
