"""What a bare deck resists over an inner support. What was tested on a beam does not hold on a prop."""

from typing import NamedTuple

import numpy as np

from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, cached_property, known_or
from spantables.mechanics.trace import named, plain
from spantables.slabs.deck.sheet import BareSheet
from spantables.values.base_units import to_base


class Support(NamedTuple):
    """Design resistances per metre, in N and mm. NaN is not known."""

    balanced: Array  # to the reaction, with like shears on its two sides
    one_sided: Array
    M_0: Array  # the tested interaction is M / M_0 + R / R_0 ≤ 1
    R_0: Array
    tests_hold: Array  # in place of the standard's interaction


class InnerSupports:
    def __init__(self, sheet: BareSheet) -> None:
        self.sheet, self.given, self._declared = sheet, sheet.given, sheet.section.declared

    @cached_property
    def _bearer(self) -> Array:
        """A prop's width, mm. NaN stands for that of the deck's inner support."""
        return self.given.raw.get("prop_width_mm", self._declared("prop_bearer_mm"))

    @cached_property
    def prop_is_declared(self) -> Array:
        return self._bearer >= self._declared("prop_bearer_mm")

    @cached_property
    def redistribution(self) -> Array:
        return known_or(self._declared("redistribution"), self.given["form_redistribution"])

    @cached_property
    def prop_redistribution(self) -> Array:
        return np.where(self.prop_is_declared, self.redistribution, 0.0)

    @cached_property
    def over_a_beam(self) -> Support:
        M_0 = named(to_base(self.sheet.resistance("interaction_moment_knm_m"), "kN·m"), "M_0", "Nmm")
        R_0 = named(self.sheet.interaction_reaction, "R_0", "N")
        reactions = self.sheet.inner_reaction(), self.sheet.inner_reaction(one_sided=True)
        return Support(*reactions, M_0, R_0, np.isfinite(plain(M_0)))

    @cached_property
    def over_a_prop(self) -> Support:
        beam, declared = (
            self.over_a_beam,
            named(to_base(self.sheet.resistance("prop_resistance_kn_m"), "kN"), "R_Rd,prop", "N"),
        )

        def reaction(one_sided: bool) -> Array:
            """On a bearer narrower than the tested one, the tested value is still a bound."""
            found = self.sheet.prop_reaction(self._bearer, one_sided=one_sided)
            if not np.any(np.isfinite(plain(declared))):
                return found
            narrower = declared * self._bearer / self._declared("prop_bearer_mm")
            by_rule = np.where(np.isnan(plain(found)), narrower, np.fmin(found, declared))
            return np.where(self.prop_is_declared, declared, by_rule)

        balanced = reaction(False)
        R_0 = beam.R_0 * np.fmin(plain(balanced) / plain(beam.balanced), 1.0)
        return Support(balanced, reaction(True), beam.M_0, R_0, beam.tests_hold & self.prop_is_declared)

    @cached_property
    def props_differ(self) -> bool:
        pairs = (
            np.broadcast_arrays(*map(plain, pair))
            for pair in zip(self.over_a_beam, self.over_a_prop, strict=True)
        )
        return not all(np.array_equal(a, b, equal_nan=True) for a, b in pairs)

    def of(self, arrangement: Array) -> Support:
        """A sheet over many props may pass over beams as well, and takes the weaker of the two."""
        beam, propped = self.over_a_beam, arrangement >= beams.ONE_PROP
        if not np.any(propped) or not self.props_differ:
            return beam
        prop, mixed = self.over_a_prop, arrangement == beams.MANY_PROPS
        prop = prop._replace(
            balanced=np.where(mixed & (beam.balanced < prop.balanced), beam.balanced, prop.balanced),
            one_sided=np.where(mixed & (beam.one_sided < prop.one_sided), beam.one_sided, prop.one_sided),
        )
        return Support(
            *(np.where(propped, at_prop, at_beam) for at_prop, at_beam in zip(prop, beam, strict=True))
        )
