"""What is asked of a shape, and how well whole arrays of shapes answer it."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np

from spantables.design import objectives
from spantables.design.shapes import limits, second_opinion
from spantables.design.shapes.limits import Limit
from spantables.design.shapes.space import Space
from spantables.mechanics.arrays import Array
from spantables.runtime.stopping import checkpoint
from spantables.slabs import propping
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.sweep.cells import assess
from spantables.sweep.rolling import rolled

EASING = 0.05  # the share by which a limit is relaxed
_RESOLUTION = 1 / 256  # mm, of a span: fine enough for its slopes
_OUTSIDE, _SHORT = 2e12, 1e12  # the ranks of shapes that break a limit, and of those that miss the span
_ROUNDING = 1e-9


class Trials(NamedTuple):
    """A row for each shape. The span and the objective are NaN where they were not computed."""

    rows: Array
    excess: Array  # a column for each of the problem's limits
    ribs: Array
    steel: Array
    span: Array  # m
    objective: Array

    def at(self, which: Any) -> "Trials":
        return Trials(*(column[which] for column in self))

    @staticmethod
    def joined(parts: "list[Trials]") -> "Trials":
        return Trials(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def violation(self) -> Array:
        return np.where(self.excess > _ROUNDING, self.excess, 0.0).sum(axis=1)


def unshored(outcome: Outcome, resolution: float = 1.0) -> propping.Unshored:
    """Over the study's own number of spans."""
    slab = outcome.slab
    arrangement = propping.layout(np.asarray(slab.propping.sheet_spans), 0)
    return propping.longest_unshored(slab.formwork, arrangement, resolution)


def amount(study: Study, what: str, outcome: Outcome, steel: Array) -> Array:
    """The steel, or the cost or the carbon of the slab with its laps and scrap."""
    return steel if what == "steel" else objectives.priced(study, what, outcome, steel)


@dataclass(frozen=True)
class Problem:
    """The longest span within `max_steel`; or, with `span`, the least of what `minimise` names."""

    study: Study
    space: Space
    max_steel: float = inf
    span: float | None = None
    minimise: str = "steel"
    eased: str = ""  # the limit that is relaxed
    with_strips: bool = False  # whether the second opinion is one more limit

    @property
    def is_slow(self) -> bool:
        """Whether each shape takes finite strips of its own."""
        return self.with_strips or self.study.is_ribbed

    def outcome(self, rows: Array) -> Outcome:
        """The shapes run along the last axis, and the study's assumptions along the one before."""
        span = np.full((1, 1), self.span or 2.0)
        found = assess(self.study, {**self.space.values(rows), **self.space.assumed, "span_m": span})
        found.slab.propping.props = np.int8(0)
        return found

    def limits_of(self, outcome: Outcome, ribs: Array = None) -> tuple[dict[str, Limit], Any]:
        study, workshop = self.study, self.study.workshop
        if self.eased == "coil_mm" and workshop.coil_mm:
            workshop = workshop.model_copy(update={"coil_mm": workshop.coil_mm * (1 + EASING)})
        made = rolled(study.system, outcome.slab, workshop, ribs)
        found = {"coil_mm": limits.most(made.strip, study.workshop.widest_strip, "mm")}
        found |= limits.OF_SYSTEM[study.system](outcome.slab, workshop)
        if self.eased in found:
            found[self.eased] = found[self.eased].eased(EASING)
        return found, made

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Of the columns of `Trials.excess`."""
        with np.errstate(all="ignore"):
            return (*self.limits_of(self.outcome(self.space.ends[:1]))[0], "finite_strips", *limits.MARKS)

    def geometry(self, rows: Array, ribs: Array = None) -> Trials:
        """All that needs no resistance. `ribs` takes the place of as many as the coil holds."""
        return self._geometry(self.outcome(rows), rows, ribs)

    def _geometry(self, outcome: Outcome, rows: Array, ribs: Array) -> Trials:
        found, made = self.limits_of(outcome, ribs)
        excess, unknown = np.full((len(rows), len(self.names)), -1.0), np.full(len(rows), np.nan)
        for column, own in enumerate(found.values()):
            excess[:, column] = np.nan_to_num(_worst(own.excess, rows), nan=1.0)
        return Trials(
            rows, excess, _worst(made.ribs, rows), _worst(made.steel, rows), unknown, unknown.copy()
        )

    def computed(self, rows: Array, ribs: Array = None) -> Trials:
        checkpoint()
        outcome = self.outcome(rows)
        found, raised = self._geometry(outcome, rows, ribs), outcome.slab.notes()
        if self.span:  # at the longest span, the least overhang may overload the spans behind it
            raised = raised | {"cantilever_propped": outcome.slab.propping.overhang_needs_props}
        for name in raised.keys() & set(limits.MARKS) - set(limits.MARKS_BEYOND.get(self.eased, ())):
            found.excess[:, self.names.index(name)] = np.where(_worst(raised[name], rows), 1.0, -1.0)
        if self.with_strips:
            strips = limits.least(second_opinion.ratio(outcome.slab), second_opinion.ACCEPTED)
            found.excess[:, self.names.index("finite_strips")] = np.nan_to_num(
                _worst(strips.excess, rows), nan=1
            )
        span = np.nan_to_num(-_worst(-unshored(outcome, _RESOLUTION).span, rows) / 1000)
        least = _worst(amount(self.study, self.minimise, outcome, found.steel), rows) if self.span else -span
        return found._replace(span=span, objective=least)

    def tried(self, rows: Array, most: int | None = None) -> Trials:
        """Only the first `most` of the shapes within the limits get a span."""
        found = self.geometry(rows)
        if len(sound := np.flatnonzero(self.violation(found) == 0)[:most]):
            for column, part in zip(found, self.computed(rows[sound]), strict=True):
                column[sound] = part
        return found

    def violation(self, trials: Trials) -> Array:
        over = trials.steel / self.max_steel - 1
        return trials.violation + np.where(over > _ROUNDING, over, 0.0)

    def ranks(self, trials: Trials) -> Array:
        """The lower the better. Any shape that does the job comes before any that does not."""
        violation, short = self.violation(trials), np.maximum((self.span or 0.0) - trials.span, 0.0)
        # Of equal answers, the lighter and the longer is the better.
        merit = trials.objective + 1e-7 * (trials.steel - trials.span)
        rank = np.where(short > _ROUNDING, _SHORT * (1 + short / (self.span or 1.0)), merit)
        return np.nan_to_num(np.where(violation > 0, _OUTSIDE * (1 + violation), rank), nan=_OUTSIDE)

    def works(self, trials: Trials) -> Array:
        return self.ranks(trials) < _SHORT

    def best(self, trials: Trials) -> Trials:
        return trials.at([self.ranks(trials).argmin()])

    def longest_within(self, steel: float) -> "Problem":
        return replace(self, max_steel=steel, span=None)


def _worst(values: Array, rows: Array) -> Array:
    """The highest over the assumptions, for each shape."""
    return np.array(np.broadcast_to(np.atleast_2d(values).max(axis=0), len(rows)), float)
