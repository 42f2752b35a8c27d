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


@dataclass(frozen=True)
class Found:
    indices: Indices
    under_harsher_load: Indices
    lowest: Lowest | None
    factor: Factor


@dataclass
class Rated:
    """One table, and what is known of its resistance."""

    table: Table
    settings: Reliability
    series: Series | None
    evidence: Mapping[str, Evidence]  # of its sheet, by method

    @cached_property
    def from_tests(self) -> FromTests | None:
        """A pre-qualified moment has no model of bond, so the tests' m-k line judges it."""
        own = self.evidence.get("m-k" if self.table.method == "prequalified" else self.table.method)
        return own and FromTests(self.table.study, own)

    @cached_property
    def resistance(self) -> Resistance | None:
        law = self.settings.bond
        return Stated(self.table.study, self.table.method, law) if law else self.from_tests

    @property
    def obstacle(self) -> str | None:
        """Why the table has no index."""
        if not self.table.is_offered.any():
            return "no_load"
        return None if self.resistance else "tests_unusable" if self.series else "no_tests"

    def problem(self, **changes: Variable) -> Problem:
        assert self.resistance
        return Problem(self.resistance, {name: getattr(self.settings, name) for name in LOAD_MODEL} | changes)

    @cached_property
    def found(self) -> Found | None:
        if self.obstacle:
            return None
        table, problem = self.table, self.problem()
        indices = problem.indices(table, table.is_offered)
        return Found(
            indices,
            self.problem(variable=harsher(self.settings.variable)).indices(table, table.is_offered),
            problem.examined(table, int(np.nanargmin(indices.beta))) if indices.converged.any() else None,
            factor_for_target(table, problem, self.settings.target),
        )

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
