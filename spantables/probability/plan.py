"""The next specimens: those that most lower the variance of the fitted resistance, summed over the cells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count as counting
from typing import NamedTuple

import numpy as np

from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.lab.calibration import Calibration
from spantables.lab.specimens import LONG_SHARE, SAME_GROUP, BendingTest, Series
from spantables.mechanics.arrays import Array, cached_property
from spantables.probability.analysis import Rated
from spantables.probability.evidence import DRIFT, drift_terms
from spantables.probability.specimens import candidates
from spantables.products.deck_section import DeckSection
from spantables.slabs.deck.partial import shear_span
from spantables.study.model import Study
from spantables.study.reliability import Reliability

FIRST_CAMPAIGN = 2 * annex_b.GROUP_SIZE  # a group of long specimens and a group of short ones (B.3.2)


class Regressor(NamedTuple):
    """One method's regression, as further tests would change it."""

    precision: Array
    specimens: Array  # a row of terms for each candidate, over the tests' scatter
    cells: Array  # the sum over the cells of their terms' products

    def covariance(self, chosen: Sequence[int]) -> Array:
        added = self.specimens[list(chosen)]
        return np.linalg.inv(self.precision + added.T @ added)

    def gains(self, chosen: Sequence[int]) -> Array:
        """What each candidate would take off the cells' variance."""
        moved = self.specimens @ self.covariance(chosen)
        return np.sum(moved @ self.cells * moved, axis=1) / (1 + np.sum(moved * self.specimens, axis=1))


@dataclass(frozen=True)
class SheetPlan:
    thickness: float
    specimens: list[BendingTest]  # with their expected loads
    expected_from: str
    is_first: bool
    lacking: int  # specimens of the standard's campaign, beside any earlier tests
    can_be_tested: bool
    marked: int  # cells outside the tested range
    brought_inside: int
    uncertainty: tuple[float, float] | None  # of the fitted resistance over the cells, before and after


@dataclass(frozen=True)
class Assessment:
    """A study with its tests, its tables and the plan of further tests."""

    study: Study
    results: Sequence[Calibration]
    rated: Sequence[Rated]
    plans: Sequence[SheetPlan]

    @property
    def settings(self) -> Reliability:
        return self.rated[0].settings

    @property
    def with_index(self) -> list[Rated]:
        return [own for own in self.rated if not own.obstacle]

    @property
    def results_in_use(self) -> list[Calibration]:
        return [result for result in self.results if any(own.series is result.series for own in self.rated)]


class Campaign:
    """What may be tested on one sheet."""

    def __init__(self, rated: Sequence[Rated]) -> None:
        self.rated, self.tests, table = rated, rated[0].series, rated[0].table
        # A new shape has no bond values, and so no loads yet.
        has_loads = any(own.table.is_offered.any() for own in rated)
        self.wanted = [own.table.is_offered if has_loads else own.table.is_composite for own in rated]
        self.thickness, self.cell_count = table.thickness, int(np.sum(self.wanted))
        self.is_first = not rated[0].evidence
        anywhere, slab = np.any(self.wanted, axis=0), table.slab
        h, d_p, L_s, f_ck = (
            table.flat(values)[anywhere]
            for values in (slab.h, slab.d_p, shear_span(slab), slab.given["fck_mpa"])
        )
        self.options, self.expected_from = candidates(
            DeckSection(slab.deck, {"thickness_mm": table.thickness}),
            depths=np.round(h, 6),
            longest_shear_span=float(L_s.max()),
            f_ck=float(f_ck.min()),
            tests=self.tests,
            evidence=rated[0].evidence,
            in_inches=table.study.catalogue.units == "us",
        )
        self.regressors: list[Regressor] = []
        if self.options.tests:
            self.shear_spans = self.options.of("shear_span")
            self.regressors = self._of_the_methods() or [self._of_sizes_alone(d_p, L_s)]

    def _of_the_methods(self) -> list[Regressor]:
        found, self.cell_count = [], 0
        for own, wanted in zip(self.rated, self.wanted, strict=True):
            if own.from_tests and wanted.any():
                cells, evidence = own.table.cells(own.table.slab, 0.0, wanted), own.from_tests.evidence
                terms = own.from_tests.terms(cells)[own.from_tests.nominal(cells) > 0]
                specimens = np.nan_to_num(evidence.of_specimens(self.options)) / evidence.fit.scatter
                found.append(Regressor(evidence.fit.precision, specimens, terms.T @ terms))
                self.cell_count += len(terms)
        return found

    def _of_sizes_alone(self, d_p: Array, L_s: Array) -> Regressor:
        centre = float(np.median(d_p)), float(np.median(L_s))

        def terms(series: Series) -> Array:
            return (
                drift_terms(series.effective_depth, series.of("shear_span"), centre) / annex_b.LEAST_VARIATION
            )

        cells, earlier = drift_terms(d_p, L_s, centre), terms(self.tests) if self.tests else np.zeros((0, 3))
        return Regressor(np.eye(3) / DRIFT**2 + earlier.T @ earlier, terms(self.options), cells.T @ cells)

    def variance(self, chosen: Sequence[int]) -> float:
        return float(sum(np.trace(own.covariance(chosen) @ own.cells) for own in self.regressors))

    def best_next(self, chosen: Sequence[int], allowed: Array = True) -> int:
        return int(np.argmax(np.where(allowed, sum(own.gains(chosen) for own in self.regressors), -np.inf)))

    @cached_property
    def groups(self) -> tuple[list[int], list[int]]:
        """What a first campaign lacks of its long group and of its short one, beside any earlier tests.

        They have the longest shear span on its thinnest slab, and the shortest on its deepest.
        """
        if not self.options.tests:
            return [], []
        order = np.lexsort((-self.options.of("depth"), self.shear_spans)).tolist()
        earlier = self.tests.of("shear_span") if self.tests else np.zeros(0)
        every = np.concatenate([earlier, self.shear_spans])
        are_short = earlier <= SAME_GROUP * self.shear_spans.min()
        are_long = (earlier >= LONG_SHARE * every.max()) & ~are_short
        return (
            [order[-1]] * int(annex_b.FEWEST_LONG_TESTS - are_long.sum()),
            [order[0]] * int(annex_b.GROUP_SIZE - are_short.sum()),
        )

    @property
    def lacking(self) -> int:
        return sum(map(len, self.groups))

    def standard_groups(self, count: int) -> list[int]:
        """Too few for both groups still have two shear spans."""
        long, short = self.groups
        return (long[: max(count - bool(short), 1)] + short)[:count]

    def chosen(self, count: int) -> list[int]:
        """A bond stress needs three long tests, so a much longer specimen never comes alone."""
        first = self.standard_groups(count) if self.is_first else []
        earlier = np.array([*(self.tests.of("shear_span") if self.tests else ()), *self.shear_spans[first]])
        plans = []
        for longest in np.unique(np.maximum(self.shear_spans, earlier.max())):
            needed = annex_b.FEWEST_LONG_TESTS - np.sum(earlier >= LONG_SHARE * longest)
            allowed, plan = self.shear_spans <= longest, list(first)
            long = (
                allowed
                & (self.shear_spans >= LONG_SHARE * longest)
                & (self.shear_spans > SAME_GROUP * earlier.min())
            )
            while len(plan) < count:
                plan.append(self.best_next(plan, long if needed > 0 and long.any() else allowed))
                needed -= long[plan[-1]]
            plans.append((max(needed, 0), self.variance(plan), plan))
        return min(plans)[2]

    def planned(self, count: int) -> SheetPlan:
        chosen = self.chosen(count) if count else []
        specimens = sorted(
            (self.options.tests[index] for index in chosen), key=lambda t: (-t.shear_span, t.depth)
        )
        together = Series(self.options.sheet, (*(self.tests.tests if self.tests else ()), *specimens))
        marked = inside = 0
        for own, wanted in zip(self.rated, self.wanted, strict=True):
            marked += int(np.sum(wanted & own.is_marked))
            inside += int(np.sum(wanted & own.is_marked & ~own.table.outside(together))) if specimens else 0
        uncertainty = None
        if self.cell_count and self.regressors and not self.is_first:
            before, after = (float(np.sqrt(self.variance(some) / self.cell_count)) for some in ([], chosen))
            uncertainty = before, after
        return SheetPlan(
            thickness=self.thickness,
            specimens=specimens,
            expected_from=self.expected_from,
            is_first=self.is_first,
            lacking=self.lacking if self.is_first else 0,
            can_be_tested=bool(self.options.tests),
            marked=marked,
            brought_inside=inside,
            uncertainty=uncertainty,
        )


def _shared_out(campaigns: Sequence[Campaign], count: int) -> dict[Campaign, int]:
    """Untested sheets come first, from the thinnest, as far as whole campaigns go."""
    chosen: dict[Campaign, list[int]] = {}
    for campaign in campaigns:
        left = count - sum(map(len, chosen.values()))
        if not campaign.is_first:
            chosen[campaign] = []
        elif left >= campaign.lacking or (not chosen and all(other.is_first for other in campaigns)):
            chosen[campaign] = campaign.standard_groups(left)
    while chosen and sum(map(len, chosen.values())) < count:
        steps = {campaign: [*own, campaign.best_next(own)] for campaign, own in chosen.items()}
        best = max(
            steps,
            key=lambda campaign: campaign.variance(chosen[campaign]) - campaign.variance(steps[campaign]),
        )
        chosen[best] = steps[best]
    return {campaign: len(own) for campaign, own in chosen.items()}


def plan_tests(rated: Sequence[Rated], count: int, taken: Sequence[str]) -> list[SheetPlan]:
    """For each sheet that has a composite slab. No specimen gets one of the `taken` names."""
    sheets: dict[float, list[Rated]] = {}
    for own in sorted(rated, key=lambda own: own.table.thickness):
        if own.table.is_composite.any():
            sheets.setdefault(own.table.thickness, []).append(own)
    campaigns = [Campaign(own) for own in sheets.values()]
    counts = _shared_out([campaign for campaign in campaigns if campaign.regressors], count)
    names = (name for number in counting(1) if (name := f"P{number}") not in taken)
    plans = (campaign.planned(counts.get(campaign, 0)) for campaign in campaigns)
    return [
        replace(plan, specimens=[replace(test, name=next(names)) for test in plan.specimens])
        for plan in plans
    ]
