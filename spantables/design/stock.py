"""A study's candidates: every combination of its choices, with each of its sets of added bars."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from spantables.design import candidates
from spantables.design.candidates import Measures
from spantables.design.cells import combinations, count
from spantables.errors import SpantablesWarning
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.slabs.outcome import Outcome
from spantables.study.bar_sets import BarSet
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.sweep.added_bars import sets_to_choose


def _sets(study: Study) -> list[BarSet]:
    sets = sets_to_choose(study)
    others = {name: v for name, v in candidates.choices(study).items() if name not in BarSet._fields}
    if len(sets) * count(others) * len(study.axes["span_m"]) <= candidates.MOST_CANDIDATES:
        return sets
    message = Message(
        "the study is too large to try each stocked set of bars, so only {key:bar_count} and "
        "{key:bar_diameter_mm} are compared; use shorter lists, or fewer spans",
        "o estudo é grande demais para testar cada conjunto de barras em estoque; por isso, só se comparam "
        "{key:bar_count} e {key:bar_diameter_mm}; use listas mais curtas ou menos vãos",
    )
    warnings.warn(message.at(study.origin), SpantablesWarning, stacklevel=2)
    return []


class Stock:
    """A candidate's number runs over the sets, and within each over the combinations of the choices."""

    def __init__(self, study: Study) -> None:
        self.sets = _sets(study)
        names: tuple[str, ...] = BarSet._fields if self.sets else ()
        own = {name: listed(study.grid[name])[0] for name in names}
        self.study = replace(study, grid={**study.grid, **own})
        # The second diameter is named only where a set has one, or the study's own would otherwise count.
        if not any(bars.second_bar_count for bars in self.sets) and all(
            study.grid[name] == study.inputs[name].default for name in names[2:]
        ):
            names = names[:2]
        self.variants: list[dict[str, Any]] = [
            {name: getattr(bars, name) for name in names} for bars in self.sets
        ] or [{}]
        self.combinations = count(candidates.choices(self.study))
        candidates.check_size(self.study)
        self.numbers = np.flatnonzero(
            np.concatenate([candidates.distinct(self._with(variant)) for variant in self.variants])
        )

    def _with(self, values: dict[str, Any]) -> Study:
        return replace(self.study, grid={**self.study.grid, **values})

    @property
    def as_searched(self) -> Study:
        """For the design basis: the bars of [grid] give way to those of the sets."""
        return self._with(
            {name: tuple(sorted({variant[name] for variant in self.variants})) for name in self.variants[0]}
        )

    def survey(self, measure: Callable[[Outcome], Measures]) -> Measures:
        """A row for each of `numbers`, and a column for each span."""
        found = candidates.survey(self.study, self.variants, measure)
        return {name: values[self.numbers] for name, values in found.items()}

    def inputs(self, numbers: Array) -> dict[str, Array]:
        variant, combination = np.divmod(numbers, self.combinations)
        bars = {name: np.array([each[name] for each in self.variants])[variant] for name in self.variants[0]}
        return combinations(candidates.choices(self.study), combination) | bars
