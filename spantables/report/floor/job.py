"""All that a floor's report is made from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from spantables.design.floor.search import Found
from spantables.design.floor.solution import Built
from spantables.study.floor.model import Floor
from spantables.study.model import Study


@dataclass(frozen=True)
class Job:
    floor: Floor
    studies: Sequence[Study]
    found: Found
    answer: dict[str, Any]

    @property
    def study(self) -> Study:
        """That of the slab which is shown."""
        return self.found.best.survey.options.given

    @property
    def bays(self) -> list[tuple[Built, dict[str, Any]]]:
        """Each with its entry in the answer."""
        built = self.found.best.bays
        return [(built[bay], row) for bay, row in zip(self.floor.bays, self.answer["bays"], strict=True)]

    @property
    def is_a_check(self) -> bool:
        return bool(self.answer["candidates"] == 1)

    @property
    def basis(self) -> Study:
        """For the design basis: the study as it was searched, with the floor's spans."""
        study = self.floor.as_one_study(self.found.best.survey.options.as_searched)
        return replace(
            study, grid={**study.grid, "span_m": tuple(sorted({b.span_m for b in self.floor.bays}))}
        )
