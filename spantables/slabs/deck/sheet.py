"""The resistances of the bare deck, per metre. Declared test values win over computed ones."""

from collections.abc import Callable
from functools import partial

import numpy as np

from spantables.codes import aisi_s100, en1994_1_1
from spantables.mechanics.arrays import Array, cached_property, known_or
from spantables.mechanics.trace import named, plain
from spantables.products.deck_section import DeckSection
from spantables.products.values.section import RESISTANCES
from spantables.slabs.bearing import support_width
from spantables.slabs.deck.cold_formed import limits
from spantables.slabs.deck.cold_formed.effective import Effective, effective_section
from spantables.slabs.deck.cold_formed.rules import SheetRules, Web
from spantables.slabs.deck.cold_formed.webs import Webs
from spantables.slabs.given import Given
from spantables.values.base_units import from_base, to_base

_MODULI, _MOMENTS = ("modulus_mm3_m", "hogging_modulus_mm3_m"), ("sagging_knm_m", "hogging_knm_m")
_USUAL_BEARING = {"end": 50.0, "inner": 100.0}  # mm, for a declared reaction that names none


class BareSheet:
    def __init__(
        self, given: Given, rules: SheetRules, section: DeckSection, *, at_best: bool = False
    ) -> None:
        """`at_best` takes the usual bend radius and the longest bearing where the deck gives none."""
        self.given, self.rules, self.section = given, rules, section
        self.at_best = at_best or rules.assumes_bearings
        self.clauses = self.rules.clauses
        self.f_y = named(rules.counted_yield(section.f_y), "f_y", "MPa")
        # A declared value was found for the deck's own steel. Buckling keeps a stronger one from gaining
        # in proportion, and a weaker one loses.
        self._strength_ratio = plain(self.f_y) / rules.counted_yield(section.deck.fy_mpa)

    @cached_property
    def to_this_method(self) -> Array:
        """The factor on the resistances that the sheet declares. Unless it says so, none is allowable."""
        declared_allowable = self.section.of_sheet(lambda sheet: sheet.design_method == "asd") == 1
        steps = np.subtract(declared_allowable, self.rules.is_allowable(self.given), dtype=float)
        return aisi_s100.FACTORED_OVER_ALLOWABLE**steps if np.any(steps) else 1.0

    def _in_this_method(self, key: str, value: Array) -> Array:
        """A resistance that the study gives is for the study's own method."""
        return value if key in self.section.inputs else value * self.to_this_method

    def resistance(self, key: str) -> Array:
        """A declared one, for the study's method and steel, in the unit of its key."""
        return self._in_this_method(key, self.section.declared(key)) * np.minimum(self._strength_ratio, 1.0)

    @cached_property
    def webs(self) -> Webs:
        return Webs(self.section, self.rules)

    @cached_property
    def _web_count(self) -> Array:
        return named(2 * self.section.ribs, "n_w", "1/m")

    @cached_property
    def _listed(self) -> "BareSheet":
        return BareSheet(self.given, self.rules, self.section.listed, at_best=self.at_best)

    def _carried(self, key: str, computed: Callable[["BareSheet"], Array]) -> Array:
        factor = self.to_this_method if key.endswith(RESISTANCES) else 1.0
        return self.section.reduction_factor(key, lambda: plain(computed(self._listed)) / factor)

    def _or_drawn(self, key: str, declared: Array, drawn: Callable[["BareSheet"], Array]) -> Array:
        if not (self.section.deck.is_drawn and np.isnan(declared).any()):
            return declared
        return known_or(declared, drawn(self) * self._carried(key, drawn))

    @cached_property
    def _effective(self) -> list[Effective]:
        """Per metre, in sagging and in hogging."""
        section, f_y = self.section, plain(self.f_y)
        found = (
            section.of_drawing(partial(effective_section, rules=self.rules, f_y=f_y, hogging=hogging))
            for hogging in (False, True)
        )
        return [Effective(section.ribs * inertia, section.ribs * modulus) for inertia, modulus in found]

    def _declared_modulus(self, key: str) -> Array:
        return self.section.declared(key) / np.sqrt(np.maximum(self._strength_ratio, 1.0))

    def modulus(self, *, hogging: bool) -> Array:
        """The effective modulus, mm³/m. One declared for sagging alone is the most that hogging can have."""
        key = _MODULI[hogging]
        declared = self._declared_modulus(key)
        modulus = self._or_drawn(key, declared, lambda sheet: sheet._effective[hogging].modulus)
        return known_or(declared, np.fmin(modulus, self._declared_modulus(_MODULI[0])))

    def inertia(self, *, hogging: bool) -> Array:
        """For the sag in casting, mm⁴/m. A computed one is that at first yield, which is safe."""
        section, key = self.section, "inertia_mm4_m"
        declared = section.declared(key)
        sagging = self._or_drawn(key, declared, lambda sheet: sheet._effective[0].inertia)
        if not hogging:
            return sagging

        def drawn(sheet: BareSheet) -> Array:
            share = sheet._effective[1].inertia / sheet._effective[0].inertia
            is_declared = ~np.isnan(sheet.section.declared(key))
            return sheet.inertia(hogging=False) * np.where(is_declared, np.minimum(share, 1.0), share)

        own = f"hogging_{key}"
        return known_or(self._or_drawn(own, section.declared(own), drawn), sagging)

    @cached_property
    def plastic_modulus(self) -> Array:
        """Of a drawn deck, a wide plate in the compressed upper half counts only in part."""
        if not self.section.deck.is_drawn:
            return self.section.plastic_modulus / np.sqrt(np.maximum(self._strength_ratio, 1.0))

        def drawn(sheet: BareSheet) -> Array:
            section = sheet.section
            widest = en1994_1_1.widest_plastic_plate(t=section.core, f_y=section.f_y)
            return section.in_one_metre(section.of_drawing(lambda drawing: drawing.plastic(widest))[1])

        key = "plastic_modulus_mm3_m"
        return self._or_drawn(key, self._declared_modulus(key), drawn)

    def _moment_of_modulus(self, hogging: bool) -> Array:
        modulus = named(self.modulus(hogging=hogging), "W_hog" if hogging else "W_sag", "mm³")
        return self.rules.design_moment(self.given, modulus * self.f_y)

    def _declared_moment(self, hogging: bool) -> Array:
        """A modulus that the study gives sets the sheet's moment aside."""
        key, ratio = _MOMENTS[hogging], self._strength_ratio
        if _MODULI[hogging] in self.given and key not in self.given:
            return np.nan
        return to_base(self._in_this_method(key, self.section.declared(key)), "kN·m") * np.minimum(
            ratio, np.sqrt(ratio)
        )

    def _moment(self, hogging: bool) -> Array:
        """The less of a moment and a modulus that are declared side by side."""
        key, modulus_key = _MOMENTS[hogging], _MODULI[hogging]
        computed = self._moment_of_modulus(hogging)
        computed = computed * self._carried(
            key, lambda sheet: from_base(sheet._moment_of_modulus(hogging), "kN·m")
        )
        declared, has_modulus = self._declared_moment(hogging), ~np.isnan(self.section.declared(modulus_key))
        in_its_place = key in self.given and modulus_key not in self.given
        alone = ~np.isnan(declared) & (in_its_place | ~has_modulus)
        if hogging:
            declared = known_or(declared, np.where(has_modulus, np.nan, self._declared_moment(False)))
        wins = alone | (declared < plain(computed)) | np.isnan(plain(computed))
        return named(np.where(wins, declared, computed), "M_Rd,hog" if hogging else "M_Rd,sag", "Nmm")

    @cached_property
    def sagging(self) -> Array:
        return self._moment(False)

    @cached_property
    def hogging(self) -> Array:
        return self._moment(True)

    @cached_property
    def sagging_stands_for_hogging(self) -> Array:
        """Where neither a declared value nor a drawing gives the resistance in hogging."""
        sagging, hogging = (
            ~np.isnan(np.fmax(*map(self.section.declared, keys)))
            for keys in zip(_MODULI, _MOMENTS, strict=True)
        )
        return sagging & ~hogging & (not self.section.deck.is_drawn)

    @cached_property
    def _computed_shear(self) -> Array:
        def upright(web: Web) -> Array:
            return self._web_count * named(self.rules.web_shear_strength(web), "V_web", "N") * web.sine

        return self.rules.design_shear(self.given, self.webs.weaker(upright))

    @cached_property
    def shear(self) -> Array:
        share = self._carried("shear_kn_m", lambda sheet: from_base(sheet._computed_shear, "kN"))
        declared = to_base(self.resistance("shear_kn_m"), "kN")
        return named(known_or(declared, self._computed_shear * share), "V_a,Rd", "N")

    @cached_property
    def nominal_shear(self) -> Array:
        return self.shear / plain(self.rules.design_shear(self.given, 1.0))

    @cached_property
    def casting_shear(self) -> Array:
        """NaN where it is not declared, and the study has switched the computed one off."""
        counts = (self.given["computed_web_shear"] == "yes") | ~np.isnan(self.section.declared("shear_kn_m"))
        return np.where(counts, self.shear, np.nan)

    def _by_formula(self, support: str, bearing: Array, one_sided: bool = False) -> Array:
        def one_web(web: Web) -> Array:
            if support == "end":
                plain_web = self.rules.end_crippling(self.given, web, bearing=bearing)
            else:
                plain_web = self.rules.inner_crippling(self.given, web, bearing=bearing, one_sided=one_sided)
            return web.crippling_factor * plain_web

        return self._web_count * self.webs.weaker(one_web)

    @cached_property
    def _support_width(self) -> Array:
        return support_width(self.given)

    def bearing(self, support: str) -> Array:
        """On an "end" or an "inner" support, and no longer than that is wide, mm. NaN is not known."""
        return np.minimum(self.section.bearing(f"bearing_{support}_mm"), self._support_width)

    def _declared_reaction(self, support: str, bearing: Array, widest: Array = np.inf) -> Array:
        """In N. On a shorter bearing than it holds for, it falls as the formula does. It never rises."""
        section, key, length = self.section, f"{support}_reaction_kn_m", f"bearing_{support}_mm"
        value, holds_for = section.declared(key), section.bearing(length)
        if key not in self.given:
            holds_for = getattr(section.deck, length) or holds_for
            for number, sheet in enumerate(section.sheets):
                if table := getattr(sheet, f"{support}_reactions"):
                    own = section.as_declared & (section.sheet_number == number)
                    listed = np.interp(np.nan_to_num(bearing), table.bearing_mm, table.resistance_kn_m)
                    value, holds_for = (
                        np.where(own, listed, value),
                        np.where(own, table.bearing_mm[0], holds_for),
                    )
        value = self._on_a_shorter_bearing(value, support, bearing, widest, holds_for)
        return to_base(self._in_this_method(key, value), "kN") * np.minimum(self._strength_ratio, 1.0)

    def _on_a_shorter_bearing(
        self, value: Array, support: str, bearing: Array, widest: Array, holds_for: Array
    ) -> Array:
        holds_for = known_or(holds_for, _USUAL_BEARING[support])
        bearing = known_or(bearing, np.minimum(holds_for, widest))
        if not np.any(shorter := bearing < holds_for):
            return value
        loss = plain(self._by_formula(support, bearing)) / plain(self._by_formula(support, holds_for))
        return value * np.where(shorter, loss, 1.0)

    @cached_property
    def interaction_reaction(self) -> Array:
        """R_0 of the tests over a beam, N. They were made on the deck's own bearing."""
        value = to_base(self.resistance("interaction_reaction_kn_m"), "kN")
        if np.all(np.isnan(value)):
            return value
        holds_for = self.section.deck.bearing_inner_mm or np.nan
        return self._on_a_shorter_bearing(
            value, "inner", self.bearing("inner"), self._support_width, holds_for
        )

    @property
    def _has_bends(self) -> bool:
        return bool(self.section.deck.bend_radius_mm or self.section.deck.is_drawn)

    def _reaction(
        self, support: str, bearing: Array, widest: Array, *, computes: Array, one_sided: bool = False
    ) -> Array:
        """A bearing that is not known is no longer than `widest`."""
        section, declared = self.section, self._declared_reaction(support, bearing, widest)
        if not np.isnan(declared).any() or not (self._has_bends or self.at_best):
            return declared
        if self.at_best:
            bearing = known_or(bearing, np.minimum(self.rules.longest_bearing(section.core), widest))
        computed = self._by_formula(support, named(bearing, "c_b", "mm"), one_sided)
        if not np.all(section.as_declared):
            listed = self._listed
            share = listed._declared_reaction(support, bearing) / plain(listed._by_formula(support, bearing))
            computed = computed * np.fmin(share, 1.0)
        return known_or(declared, np.where(computes & ~np.isnan(bearing), computed, np.nan))

    @cached_property
    def _computes_crippling(self) -> Array:
        return self.given["computed_crippling"] == "yes"

    @cached_property
    def end_reaction(self) -> Array:
        return named(self._on_a_beam("end"), "R_Rd,end", "N")

    def _on_a_beam(self, support: str, one_sided: bool = False) -> Array:
        bearing, computes = self.bearing(support), self._computes_crippling
        return self._reaction(support, bearing, self._support_width, computes=computes, one_sided=one_sided)

    def inner_reaction(self, *, one_sided: bool = False) -> Array:
        return named(self._on_a_beam("inner", one_sided), "R_Rd,side" if one_sided else "R_Rd,inner", "N")

    def prop_reaction(self, bearing: Array, one_sided: bool = False) -> Array:
        """On a bearer of that width, or else on the inner bearing. No switch turns this one off."""
        bearing = known_or(plain(bearing), self.section.bearing("bearing_inner_mm"))
        resistance = self._reaction("inner", bearing, np.inf, computes=np.True_, one_sided=one_sided)
        return named(resistance, "R_Rd,side" if one_sided else "R_Rd,prop", "N")

    def reaction_is_declared(self, support: str) -> Array:
        """`support` is "end" or "inner"."""
        return ~np.isnan(self._declared_reaction(support, self.bearing(support)))

    @cached_property
    def crippling_lacks_data(self) -> Array:
        """Where a reaction is to be computed, and the deck gives no bend radius or no bearing for it."""
        end, inner = (
            (np.isnan(self.bearing(support)) | (not self._has_bends)) & ~self.reaction_is_declared(support)
            for support in ("end", "inner")
        )
        return (end | inner) & self._computes_crippling

    @cached_property
    def webs_outside_scope(self) -> Array:
        """Where a computed crippling resistance is used beyond the range of its formula."""
        used = (("end", self.end_reaction), ("inner", self.inner_reaction()))
        end, inner = (~np.isnan(plain(value)) & ~self.reaction_is_declared(name) for name, value in used)
        return (end | inner) & self.webs.outside_scope if np.any(end | inner) else np.False_

    def notes(self) -> dict[str, Array]:
        return {
            "crippling_not_checked": np.isnan(self.end_reaction + self.inner_reaction()),
            "bearings_assumed": self.crippling_lacks_data if self.at_best else np.False_,
            "rib_does_not_fit": ~self.section.exists,
            **limits.notes(self.webs),
        }

    def bending_with_shear(self, *, bending: Array, shear: Array) -> Array:
        """Utilisation from the two ratios. A shear that is not checked leaves the bending alone."""
        if np.isnan(plain(self.casting_shear)).any():
            shear = known_or(shear, 0.0)
        return self.rules.bending_with_shear(bending=bending, shear=shear)

    def bending_with_crippling(self, *, bending: Array, crippling: Array) -> Array | None:
        """None where the standard asks for no such check."""
        rib = (self.section.rib_top + self.section.rib_bottom) / 2
        spacing = np.maximum(rib, self.section.pitch - rib)
        return self.rules.bending_with_crippling(
            self.given, bending=bending, crippling=crippling, web_spacing=spacing
        )
