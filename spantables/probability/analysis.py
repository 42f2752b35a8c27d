"""A study's reliability in shear bond, for each of its sheets and methods."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from spantables.lab.calibration import Calibration
from spantables.lab.specimens import Series
from spantables.mechanics.arrays import Array, cached_property
from spantables.probability.cells import Table, tables_of
from spantables.probability.evidence import Evidence, evidence_of
from spantables.probability.factor import Factor, factor_for_target
from spantables.probability.indices import Indices, Lowest, Problem
from spantables.probability.limit_state import FromTests, Resistance, Stated
from spantables.study.model import Study
from spantables.study.reliability import LOAD_MODEL, Reliability, Variable
from spantables.values.units import same_in_inches

# The variable load over 50 years of Santiago, Beck and others (2020), recalled.
_HARSHER_BIAS, _HARSHER_COV = 1.00, 0.40
_HARSHER_STILL = 1.25  # times a coefficient of variation that is already as high


def harsher(variable: Variable) -> Variable:
    bias, cov = max(variable.bias, _HARSHER_BIAS), max(_HARSHER_STILL * variable.cov, _HARSHER_COV)
    return Variable.model_construct(law="gumbel", bias=bias, cov=cov)


@dataclass
class Rated:
    """One table, and what is known of its resistance. Each answer is computed on first use."""

    table: Table
    settings: Reliability
    series: Series | None
    evidence: Mapping[str, Evidence]  # of its sheet, by method

    @cached_property
    def from_tests(self) -> FromTests | None:
        """A pre-qualified moment has no model of bond, so the tests' m-k line judges it."""
        own = self.evidence.get("m-k" if self.table.method == "prequalified" else self.table.method)
        return FromTests(self.table.study, own) if own else None

    @cached_property
    def resistance(self) -> Resistance | None:
        law = self.settings.bond
        return Stated(self.table.study, self.table.method, law) if law else self.from_tests

    @cached_property
    def is_covered(self) -> Array:
        """Tests say nothing about a profile or a steel that a study's inputs have changed."""
        table = self.table
        return table.flat(table.slab.section.as_tested | (self.settings.bond is not None))

    @cached_property
    def is_rated(self) -> Array:
        return self.table.is_offered & self.is_covered & (self.resistance is not None)

    @property
    def obstacle(self) -> str | None:
        """Why the table has no index."""
        if not self.table.is_offered.any():
            return "no_load"
        if not self.resistance:
            return "tests_unusable" if self.series else "no_tests"
        return None if self.is_rated.any() else "other_profile"

    def problem(self, **changes: Variable) -> Problem:
        assert self.resistance
        return Problem(self.resistance, {name: getattr(self.settings, name) for name in LOAD_MODEL} | changes)

    @cached_property
    def indices(self) -> Indices:
        return self.problem().indices(self.table, self.is_rated)

    @cached_property
    def under_harsher_load(self) -> Indices:
        return self.problem(variable=harsher(self.settings.variable)).indices(self.table, self.is_rated)

    @cached_property
    def lowest(self) -> Lowest | None:
        if not self.indices.converged.any():
            return None
        return self.problem().examined(self.table, int(np.nanargmin(self.indices.beta)))

    @cached_property
    def factor(self) -> Factor:
        return factor_for_target(self.table, self.problem(), self.settings.target, self.is_covered)

    @cached_property
    def is_marked(self) -> Array:
        """Where a cell lies outside the tested range: that of the tests given, or else the deck's own."""
        table = self.table
        if self.series:
            return table.outside(self.series)
        section = table.slab.section
        has_range = section.as_tested & (section.of_sheet(lambda sheet: sheet.tested is not None) == 1)
        return table.flat(~has_range | table.outcome.notes.get("outside_tested_range", False))


def rated_tables(study: Study, results: Sequence[Calibration]) -> list[Rated]:
    """Tests count for their own thickness alone. Ask inside `np.errstate(all="ignore")`."""
    settings = study.reliability or Reliability.model_validate({})
    tested = [(result.series, evidence_of(result)) for result in results]
    rated = []
    for table in tables_of(study):
        own = (pair for pair in tested if same_in_inches(float(pair[0].sheet.thickness), table.thickness))
        rated.append(Rated(table, settings, *next(own, (None, {}))))
    return rated
