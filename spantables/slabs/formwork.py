"""The bare steel while the slab is cast: its loads, their effects, and ponding."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from spantables.codes import en1991_1_6
from spantables.codes.clause import Clause
from spantables.codes.en1994_1_1 import PONDING_SHARE
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, T, cached_property
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import Check, span_limit
from spantables.slabs.given import Given
from spantables.slabs.spans import Spans

_RATIOS = (0.1, 10.0)  # of two spans; only a trial span shorter than its supports is beyond them
# Each effect's symbol and unit.
_EFFECTS = {
    "sagging": ("M_sag", "Nmm"),
    "hogging": ("M_hog", "Nmm"),
    "shear": ("V_Sd", "N"),
    "end_reaction": ("R_end", "N"),
    "inner_reaction": ("R_inner", "N"),
}
# The input that may load all spans at once for an effect, in place of the worst ones.
PATTERNS = {
    "end_reaction": "reaction_pattern",
    "inner_reaction": "reaction_pattern",
    "deflection": "sag_pattern",
}


class LoadFactors(NamedTuple):
    form: Array
    concrete: Array
    construction: Array

    @classmethod
    def of(cls, given: Given) -> "LoadFactors":
        """Fresh concrete is a variable action, as the construction load is."""
        return cls(given["gamma_form"], given["gamma_construction"], given["gamma_construction"])


@dataclass(frozen=True)
class Pour:
    """One layout of supports under the casting loads. `ponded` is the weight that the sag adds, N/mm."""

    formwork: "Formwork"
    L: Array
    arrangement: Array
    ponded: Array = 0.0
    _memory: dict[Any, Any] = field(default_factory=dict)

    def remembered(self, key: Any, compute: Callable[[], T]) -> T:
        """What depends on the layout alone is computed once, with and without ponding."""
        if key not in self._memory:
            self._memory[key] = compute()
        return self._memory[key]

    def _coefficients(self, effect: str, *, worst_order: bool = False) -> beams.Coefficients:
        form = self.formwork
        c = self.remembered(effect, lambda: form.coefficients(effect, self.arrangement))
        if worst_order or effect not in PATTERNS:
            return c
        at_once = form.chosen(PATTERNS[effect], "all-spans")
        return c if at_once is False else c._replace(patterned=np.where(at_once, c.everywhere, c.patterned))

    def _point(self, effect: str) -> Array:
        """The line load is for moments (NBR 8800 Q.2), but a single span's supports take it as well."""
        form, point = self.formwork, self._coefficients(effect).point
        if beams.POWERS[effect] == 2:
            return point
        on_one_span = np.where(form.chosen("single_span_line_load", "midspan"), 0.5, 1.0)
        return point * np.where(self.is_continuous, form.chosen("line_load_in_reactions", "yes"), on_one_span)

    @property
    def is_continuous(self) -> Array:
        return self.arrangement != beams.SINGLE

    @property
    def nominal_span(self) -> Array:
        """The span that deflection limits refer to: a cantilever counts twice."""
        share = self.remembered("sag_span", lambda: self.formwork.layouts.sag_span(self.arrangement))
        return share * self.L

    def service(self, effect: str) -> Array:
        """An effect of the weights alone, over the power of the span that it grows with.

        The form lies on all spans; the concrete is poured span by span, in the worst order.
        """
        form, c = self.formwork, self._coefficients(effect)
        return c.everywhere * form.own_weight + c.patterned * (form.concrete + self.ponded)

    def _construction(self, effect: str, c: beams.Coefficients) -> Array:
        """The worse of the uniform and the line load (NBR 8800 Q.2; EN 1991-1-6 4.11.2)."""
        form, L = self.formwork, self.L
        uniform = form.given["construction_kn_m2"] * form.width
        if np.any(form.working_area > 0):
            share = form.layouts.patch_share(effect, self.arrangement, en1991_1_6.WORKING_AREA / plain(L))
            uniform = uniform + share * form.working_area
        if not np.any(form.point_load > 0):
            return c.patterned * uniform
        point = self.remembered(("point", effect), lambda: self._point(effect))
        return np.where(
            point > 0, np.maximum(c.patterned * uniform, point * form.point_load / L), c.patterned * uniform
        )

    def design(self, effect: str, *, poured: Array = 1.0, worst_order: bool = False) -> Array:
        """`poured` is the share of the concrete that counts. `worst_order` overrides the study's pattern."""
        form, L, gamma = self.formwork, self.L, self.formwork.factors
        c = self._coefficients(effect, worst_order=worst_order)
        if form.has_heaping_factor:
            poured = poured * np.where(self.is_continuous, 1.0, form.given["single_span_concrete_factor"])
        fresh = c.patterned * (poured * gamma.concrete * (form.concrete + self.ponded))
        variable = fresh + gamma.construction * self._construction(effect, c)
        if np.any(form.bare_load > 0):
            variable = np.maximum(variable, c.patterned * gamma.construction * form.bare_load)
        load = c.everywhere * gamma.form * form.own_weight + variable
        return named(load * (L**2 if beams.POWERS[effect] == 2 else L), *_EFFECTS[effect])


class Formwork(ABC):
    """Line loads are in N/mm on one member, which carries `width` mm of floor."""

    LIMIT_STATES: tuple[str, ...] = ("form_bending_shear", "form_crippling", "form_deflection")
    working_area: Array = 0.0  # load over 3 m, on top of the uniform construction load
    bare_load: Array = 0.0  # on the form before any concrete, as a case of its own
    cured_share: Array = 1.0  # the weight of cured concrete over that of fresh
    redistribution: Array = 0.0  # the share by which the moment over a beam is cut
    prop_redistribution: Array = 0.0

    def __init__(
        self,
        given: Given,
        spans: Spans,
        *,
        width: Array,
        own_weight: Array,
        concrete_depth: Array,
        unit_weight: Array,
    ) -> None:
        """`spans` are as the study measures them.

        `own_weight` is that of an area of the form, and `unit_weight` that of the fresh concrete.
        """
        self.given, self.spans, self.width = given, spans, width
        self.ratio = spans.ratios[1]  # of every second span to the first
        self.own_weight = named(own_weight * width, "w_form", "N/mm")
        self._per_depth = unit_weight * width
        self.concrete = named(concrete_depth * self._per_depth, "w_conc", "N/mm")
        self._chosen: dict[tuple[str, str], Array] = {}

    def chosen(self, name: str, option: str) -> Array:
        """Where an input has that value; False if nowhere, or if the system lacks the input."""
        if (name, option) not in self._chosen:
            where = self.given.chosen(name, option)
            self._chosen[name, option] = where if np.any(where) else False
        return self._chosen[name, option]

    @cached_property
    def factors(self) -> LoadFactors:
        return LoadFactors.of(self.given)

    @cached_property
    def point_load(self) -> Array:
        """What stands anywhere along one member in place of the uniform construction load, N."""
        return self.given["construction_line_kn_m"] * self.width

    @cached_property
    def has_heaping_factor(self) -> bool:
        """Whether a single span takes more than its level concrete."""
        return self.given.any("single_span_concrete_factor")

    @cached_property
    def layouts(self) -> beams.Layouts:
        return beams.layouts(
            ratio=self.ratio,
            redistribution=self.redistribution,
            prop_redistribution=self.prop_redistribution,
            built_in=self.chosen("cantilever_root", "fixed"),
        )

    def coefficients(self, effect: str, arrangement: Array) -> beams.Coefficients:
        return self.layouts.coefficients(effect, arrangement)

    @cached_property
    def span_allowance(self) -> Array:
        """The length that is analysed, less the span as the study measures it, mm."""
        return np.where(self.spans.is_clear, self.spans.support_width, 0.0)

    def is_over_beams(self, arrangement: Array) -> Array:
        """Where an arrangement's supports are beams or walls, and not props."""
        return arrangement < beams.ONE_PROP

    def _allowance(self, arrangement: Array) -> Array:
        """A cantilever has one support, and the spacing of props is measured as it is analysed."""
        if not np.any(self.span_allowance):
            return 0.0
        return self.span_allowance * np.where(
            arrangement == beams.CANTILEVER, 0.5, self.is_over_beams(arrangement)
        )

    def _longest(self, arrangement: Array) -> Array:
        """Sheets that each cover one span must all stand, so the longest is analysed."""
        if not np.any(self.ratio > 1):
            return 1.0
        return np.where(arrangement == beams.SINGLE, np.maximum(self.ratio, 1.0), 1.0)

    def length(self, span: Array, arrangement: Array) -> Array:
        """The length that is analysed for a first span as the study measures it, mm."""
        span = span * self._longest(arrangement) if np.any(self.ratio > 1) else span
        return np.maximum(span + self._allowance(arrangement), 1.0) if np.any(self.span_allowance) else span

    def span(self, length: Array, arrangement: Array) -> Array:
        """The inverse of `length`."""
        return (length - self._allowance(arrangement)) / self._longest(arrangement)

    @property
    def ratio_follows_the_span(self) -> bool:
        """Whether each length is a beam of other proportions, which must be solved anew."""
        return bool(np.any(self.span_allowance) and np.any(self.layouts.ratio != 1))

    def laid_on(self, L: Array, arrangement: Array) -> Self:
        """With the ratio of the lengths that are analysed, where those are not the spans as measured."""
        if not self.ratio_follows_the_span:
            return self
        L, allowance = plain(L), self._allowance(arrangement)
        ratio = (self.ratio * (L - allowance) + allowance) / L
        if np.any(shortened := (arrangement == beams.MANY_PROPS) & (self.span_allowance < 0)):
            # Supports make spans more unequal, and most so the shortest spans, which have one line of props.
            shorter, taken = np.minimum(self.ratio, 1 / self.ratio), self.span_allowance / (2 * L)
            shorter = np.maximum(shorter + taken * (1 - shorter), _RATIOS[0])
            ratio = np.where(shortened, np.where(self.ratio > 1, 1 / shorter, shorter), ratio)
        ratio = np.clip(ratio, *_RATIOS)
        form = copy(self)
        # Rounded, the layouts of a large grid are few.
        form.layouts = replace(self.layouts, ratio=np.round(ratio, 4), nominal_ratio=self.ratio)
        return form

    @property
    def props_differ(self) -> bool:
        """Whether a prop is anything but one more beam."""
        return self.layouts.props_differ or bool(np.any(self.span_allowance) or np.any(self.ratio != 1))

    @abstractmethod
    def stiffness(self, pour: Pour) -> Array:
        """EI, Nmm²."""

    @abstractmethod
    def ponding_threshold(self, pour: Pour) -> Array: ...

    @abstractmethod
    def strength_checks(self, pour: Pour) -> list[Check]: ...

    @abstractmethod
    def can_check(self, arrangement: Array) -> Array:
        """Whether the product's data gives both bending and deflection."""

    @property
    @abstractmethod
    def deflection_clause(self) -> Clause: ...

    def jumps(self, arrangement: Array) -> list[Array]:
        """Lengths in mm, rising, past which the utilisation may drop. Between them it only rises."""
        return []

    def notes(self, pour: Pour) -> dict[str, Array]:
        """Those that depend on the span and the arrangement."""
        return {}

    def sag(self, pour: Pour) -> Array:
        return pour.service("deflection") * (pour.L**2) ** 2 / self.stiffness(pour)

    def ponding(self, level: Pour, sag: Array) -> Array:
        """The weight that a sag adds where it calls for it (NBR 8800 Q.4; EN 1994-1-1 9.3.2), N/mm."""
        return np.where(sag > self.ponding_threshold(level), PONDING_SHARE * sag * self._per_depth, 0.0)

    def poured(self, L: Array, arrangement: Array) -> Pour:
        """With ponding."""
        level = Pour(self.laid_on(L, arrangement), L, arrangement)
        sag = named(self.sag(level), "δ_0", "mm")
        return replace(level, ponded=named(self.ponding(level, sag), "w_pond", "N/mm", after=sag))

    def as_built(self, L: Array, arrangement: Array) -> Pour:
        """The pour that `checks` judges, and whose sag and ponding stay in the slab."""
        return self.poured(L, arrangement)

    @cached_property
    def relaxes_with_ponding(self) -> bool:
        return "ponded_deflection_ratio" in self.given and self.given.any(
            "ponded_deflection_ratio", "ponded_deflection_mm"
        )

    def sag_limit(self, pour: Pour) -> Array:
        given = self.given
        limits = [given["form_deflection_ratio"], given["form_deflection_mm"]]
        if self.relaxes_with_ponding:
            ponded = given["ponded_deflection_ratio"], given["ponded_deflection_mm"]
            limits = [
                np.where((pour.ponded > 0) & (b > 0), b, a) for a, b in zip(limits, ponded, strict=True)
            ]
        return span_limit(pour.nominal_span, *limits)

    def checks(self, L: Array, arrangement: Array) -> list[Check]:
        """Every check for a length L between supports or props, mm."""
        pour = self.poured(L, arrangement)
        sag, limit = named(self.sag(pour), "δ", "mm"), self.sag_limit(pour)
        deflection = Check("form_deflection", "form_deflection", sag, limit, "mm", self.deflection_clause)
        return [*self.strength_checks(pour), deflection]
