"""The longest span without props, and the props that a longer one needs."""

from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spantables.mechanics import beams
from spantables.mechanics.arrays import Array, cached_property, known_or
from spantables.mechanics.trace import named, plain
from spantables.slabs.checks import FULL, Check, worst
from spantables.slabs.formwork import Formwork, Pour
from spantables.slabs.notes import merged

NOT_CHECKED, NONE_SUFFICE = -1, -2
MOST_PROPS = 40
_LONGEST = 16_384.0  # mm
_TRIALS_AT_ONCE, _NEW_BEAMS_AT_ONCE = 2000, 50
# The arrangement that so many spans make, without props and with them.
_LAYOUTS = np.array(
    [
        [beams.SINGLE, beams.SINGLE, beams.DOUBLE, beams.TRIPLE, beams.MULTIPLE],
        [beams.SINGLE, beams.SINGLE, beams.ONE_PROP, beams.TWO_PROPS, beams.MANY_PROPS],
    ]
)
_AS_OVER_BEAMS = [beams.ARRANGEMENTS.index(name) for name in beams.ARRANGEMENTS]


class Unshored(NamedTuple):
    span: Array  # mm, as the study measures spans; NaN where the form cannot be checked
    governing: Array  # index into the formwork's LIMIT_STATES, or NOT_CHECKED


def by_limit_state(formwork: Formwork, checks: list[Check]) -> list[Array]:
    """The highest utilisation in each of the formwork's LIMIT_STATES."""
    return [worst(c for c in checks if c.limit_state == state) for state in formwork.LIMIT_STATES]


def longest_unshored(formwork: Formwork, arrangement: Array, resolution: float = 1.0) -> Unshored:
    """The longest multiple of `resolution` mm such that it and every shorter span are safe."""

    def checks(steps: Array) -> list[Check]:
        return formwork.checks(formwork.length(steps * resolution, arrangement), arrangement)

    def passes(steps: Array) -> Array:
        return worst(checks(steps)) <= FULL

    shape = np.shape(passes(np.float64(1.0)))
    safe, unsafe = np.zeros(shape), np.full(shape, np.ceil(_LONGEST / resolution))

    def narrow(trials: Array) -> None:
        nonlocal safe, unsafe
        unsafe = np.minimum(unsafe, np.where(passes(trials), np.inf, trials).min(axis=0))
        safe = np.maximum(safe, np.where(trials < unsafe, trials, 0.0).max(axis=0))

    # Few slabs cost little more with many trial spans at once than with one.
    at_once = _NEW_BEAMS_AT_ONCE if formwork.ratio_follows_the_span else _TRIALS_AT_ONCE
    count = int(np.clip(at_once // max(unsafe.size, 1), 1, 40))
    # Up to the first jump that fails there is a single crossing, which dividing the bracket finds.
    jumps = [
        np.broadcast_to(np.fmax(np.floor(formwork.span(j, arrangement) / resolution), 1.0), shape)
        for j in formwork.jumps(arrangement)
    ]
    for first in range(0, len(jumps), count):
        narrow(np.array(jumps[first : first + count]))
    shares = (np.arange(1, count + 1) / (count + 1)).reshape(-1, *(1,) * len(shape))
    while np.any(unsafe - safe > 1):
        narrow(np.ceil(safe + shares * (unsafe - safe - 1)).clip(1))

    utilisations = by_limit_state(formwork, checks(unsafe))
    governing = np.argmax(np.nan_to_num(np.broadcast_arrays(*utilisations)), axis=0)
    known = formwork.can_check(arrangement) & np.isfinite(formwork.concrete)
    return Unshored(np.where(known, safe * resolution, np.nan), np.where(known, governing, NOT_CHECKED))


def layout(sheet_spans: Array, props: Array) -> Array:
    """The arrangement of a sheet over that many spans, each with that many props."""
    spans = np.minimum(sheet_spans * (props + 1), _LAYOUTS.shape[1] - 1).astype(int)
    return _LAYOUTS[np.minimum(props, 1), spans]


class Propping:
    """How each slab is held up while it is cast, and what that leaves in it."""

    def __init__(self, formwork: Formwork) -> None:
        self.formwork, self.given, self.spans = formwork, formwork.given, formwork.spans
        self.sheet_spans = self.given.raw.get("deck_spans", 1)

    @cached_property
    def unshored(self) -> Unshored:
        """For every arrangement, along a new first axis."""
        return self.search_unshored()

    def search_unshored(self) -> Unshored:
        ndim, differ = self.given.ndim, self.formwork.props_differ
        arrangements = np.arange(len(beams.ARRANGEMENTS) if differ else beams.ONE_PROP)
        found = longest_unshored(self.formwork, arrangements.reshape(-1, *(1,) * ndim))
        return found if differ else Unshored(*(part[_AS_OVER_BEAMS] for part in found))

    def _length(self, props: Array) -> Array:
        """The span that the props divide, mm. Of unequal spans they serve the longest."""
        form, first = self.formwork, self.spans.first
        if not np.any(form.ratio > 1):
            return form.length(first, beams.SINGLE)
        analysed_together = (props == 0) & (self.sheet_spans > 1)
        return form.length(first, np.where(analysed_together, beams.DOUBLE, beams.SINGLE))

    def span_ratio(self, props: int = 0) -> Array:
        """The span over the longest that so many props allow."""
        arrangement = layout(self.sheet_spans, props)
        limit = self.formwork.length(np.choose(arrangement, self.unshored.span), arrangement)
        return (self._length(props) - 1e-6) / ((props + 1) * limit)  # 1000 × 2.007 is a hair over 2007

    @cached_property
    def props(self) -> Array:
        """The fewest evenly spaced lines of props in each span, or NOT_CHECKED or NONE_SUFFICE."""
        return self.props_among_equals()

    def props_among_equals(self) -> Array:
        """Where the sheet's other spans are as the study's inputs say, and have as many props."""
        many = np.maximum(np.ceil((self._length(1) - 1e-6) / self.unshored.span[beams.MANY_PROPS]) - 1, 3)
        props = np.where(np.isnan(many), NOT_CHECKED, np.where(many > MOST_PROPS, NONE_SUFFICE, many))
        for count in (2, 1, 0):
            props = np.where(self.span_ratio(count) <= 1, count, props)
        return props.astype(np.int8)

    def supports(self, props: Array) -> tuple[Array, Array]:
        """The length between supports and their arrangement, with so many props."""
        props = np.maximum(props, 0)
        length = named(self._length(props) / (props + 1.0), "L_c", "mm")
        return length, layout(self.sheet_spans, props)

    def form_on(self, props: Array, *, for_props: bool = False) -> Formwork:
        """The form as it lies on so many props. `for_props`, its inner reactions need only be theirs."""
        return self.formwork

    @cached_property
    def pour(self) -> Pour:
        """With the props that each slab needs."""
        return self.form_on(self.props).as_built(*self.supports(self.props))

    def reaction(self, props: Array) -> Array:
        """The design load on a line of props, kN/m."""
        form = self.form_on(props, for_props=True)
        pour = (
            self.pour
            if props is self.props and form is self.formwork
            else form.as_built(*self.supports(props))
        )
        reaction = pour.design("inner_reaction", worst_order=True) / self.formwork.width
        return np.where(props > 0, plain(reaction), np.where(props == 0, 0.0, np.nan))

    @cached_property
    def sag(self) -> Array:
        """With ponding, mm. Where the props are not known, they still keep it within its limit."""
        sag = self.pour.formwork.sag(self.pour)
        if np.any(unknown := self.props < 0):
            sag = np.where(unknown, np.minimum(sag, self.formwork.sag_limit(self.pour)), sag)
        return named(sag, "δ_cast", "mm")

    def sag_in(self, span: Array) -> Array:
        """Of one of the spans, as the study measures it, mm. A short one sags no more for its length."""
        share = plain((span + self.formwork.span_allowance) / self.pour.nominal_span)
        return plain(self.sag) * np.minimum(share, 1.0)

    @cached_property
    def ponded(self) -> Array:
        """On one member, N/mm. Where the props are not known, with the fewest that may be enough."""
        form = self.formwork
        if not np.any(unknown := self.props < 0):
            return self.pour.ponded
        most: Array = 0.0
        if np.any(unchecked := self.props == NOT_CHECKED):
            most = known_or(form.ponding(self.pour, self.sag), 0.0)
            for count in (2, 1, 0):
                pour = form.as_built(*Propping.supports(self, count))
                may_do = (form.sag(pour) <= form.sag_limit(pour)) & ~(self.span_ratio(count) > 1)
                most = np.where(may_do, pour.ponded, most)
        return np.where(unknown, np.where(unchecked, most, 0.0), self.pour.ponded)

    @cached_property
    def _overhang(self) -> Array:
        return self.formwork.length(self.spans.overhang, beams.CANTILEVER)

    def _behind(self, props: Array) -> Array:
        """From the overhang's support to the next. It is in the first span, which need not be the longest."""
        return (self.spans.first + self.formwork.span_allowance) / (np.maximum(props, 0) + 1.0)

    def _checks_of_the_root(self, props: Array) -> list[Check]:
        back_span = plain(np.where(self.spans.overhangs, self._behind(props) / self._overhang, 1.0))
        root = copy(self.formwork)
        root.layouts = replace(root.layouts, back_span=back_span, overhang=1 / back_span)
        return root.checks(self._overhang, np.array(beams.CANTILEVER))

    @cached_property
    def overhang_needs_props(self) -> Array:
        """Where the cantilever fails at its root, makes the spans behind it fail, or cannot be checked."""
        if not np.any(overhangs := self.spans.overhangs):
            return np.False_
        (L, arrangement), spans = self.supports(self.props), copy(self.form_on(self.props))
        spans.layouts = replace(spans.layouts, overhang=plain(np.where(overhangs, self._overhang / L, 1.0)))
        checks = [*self._checks_of_the_root(self.props), *spans.checks(L, arrangement)]
        if np.any(self.props > 0):  # an empty span lifts off its props, so they do not hold the tip up
            checks += (c for c in self._checks_of_the_root(0) if c.limit_state == "form_deflection")
        fails = (worst(checks) > FULL) | ~self.formwork.can_check(np.array(beams.CANTILEVER))
        return overhangs & (self.props >= 0) & fails

    @cached_property
    def overhang_props(self) -> Array:
        """Its evenly spaced lines of props, of which the last is under its tip."""
        if not np.any(self.overhang_needs_props):
            return np.float64(0.0)
        spans = self.unshored.span
        alone = plain(self.formwork.length(spans[beams.SINGLE], beams.SINGLE))
        apart = np.fmin(alone, np.fmin(spans[beams.ONE_PROP], spans[beams.MANY_PROPS]))
        lines = np.ceil(plain(self._overhang) / np.maximum(apart, 1.0) - 1e-9)
        return np.where(self.overhang_needs_props, np.fmax(lines, 1.0), 0.0)

    @property
    def overhang_reaction(self) -> Array:
        """The design load on all of the overhang, which none of its lines of props exceeds, kN/m."""
        if not np.any(self.overhang_needs_props):
            return np.float64(0.0)
        form = copy(self.formwork)
        form.layouts = replace(form.layouts, built_in=True)  # so that the span behind takes no part
        pour = Pour(form, self._overhang, np.array(beams.CANTILEVER), self.ponded)
        return np.where(self.overhang_needs_props, plain(pour.design("shear") / form.width), 0.0)

    @cached_property
    def tip_sag(self) -> Array:
        """What the overhang sags once all is poured, mm. It is zero where it rises, or is propped."""
        form, props, behind = self.formwork, np.maximum(self.props, 0), plain(self._behind(self.props))
        count = np.where(self.supports(props)[1] == beams.SINGLE, 1, 2)
        ratio = (self.spans.first * form.ratio + form.span_allowance) / self._behind(0)
        beam = beams.Beam(
            count, (1.0, np.where(props > 0, 1.0, plain(ratio))), plain(self._overhang) / behind
        )
        weight = plain(form.own_weight + form.concrete + self.ponded)
        stiffness = plain(form.stiffness(Pour(form, self._overhang, np.array(beams.CANTILEVER))))
        sag = beam.coefficients("tip_deflection").everywhere * weight * behind**4 / stiffness
        return np.where(self.overhang_needs_props, 0.0, np.fmax(sag, 0.0))

    def notes(self) -> dict[str, Array]:
        most = self.given.raw.get("max_props", MOST_PROPS)
        unchecked = self.props == NOT_CHECKED
        own = {
            "form_too_weak": self.props == NONE_SUFFICE,
            "props_not_checked": unchecked,
            # Whatever the form can do over props, it cannot do without them.
            "casting_fails_at_best": np.any(unchecked) and unchecked & (self.span_ratio() > 1),
            "too_many_props": (self.props > most) | (self.overhang_needs_props & (most == 0)),
            "cantilever_propped": self.overhang_needs_props,
        }
        of_the_pour = self.formwork.notes(self.pour)
        return merged(own, {name: where & (self.props >= 0) for name, where in of_the_pour.items()})
