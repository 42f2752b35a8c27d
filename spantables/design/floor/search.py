"""The best slab for a whole floor, among the slabs of all its studies."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spantables.design.floor.solution import Solution, solutions
from spantables.design.floor.survey import FAILS, Goal, Survey
from spantables.design.objectives import comparable
from spantables.errors import InputError, SpantablesWarning
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.study.floor.model import Floor, FloorBay
from spantables.study.model import Study

_DIGITS = 10  # sums that agree to so many differ by rounding alone


@dataclass(frozen=True)
class Found:
    """Where no slab works, `best` is the one that fails in the fewest bays."""

    best: Solution
    runners_up: Sequence[Solution]
    of_each_study: Sequence[Solution]
    deciding: FloorBay | None
    ruled_out: int  # the better slabs that fail in the deciding bay
    without_slab: Sequence[FloorBay]  # no slab of any study works in these
    working: int  # the slabs that work in every bay
    candidates: int  # with each choice of a bay's own steel


def _level(keys: Array) -> Array:
    scale = np.max(np.where(np.isfinite(keys), keys, 0.0), axis=1, keepdims=True)
    return np.round(keys / np.where(scale > 0, scale, 1.0), _DIGITS)


class Search:
    """A slab is a place in the surveys' arrays, set end to end. Ask inside `np.errstate(all="ignore")`."""

    def __init__(self, floor: Floor, surveys: Sequence[Survey]) -> None:
        self.floor, self.surveys = floor, surveys
        self.keys = _level(np.concatenate([survey.keys for survey in surveys], axis=1))
        sizes = [survey.keys.shape[1] for survey in surveys]
        self.study = np.repeat(np.arange(len(surveys)), sizes)
        self.common = np.concatenate([np.arange(size) for size in sizes])
        self.order = np.lexsort(self.keys[::-1])
        self.works = self.keys[FAILS] == 0
        self.candidates = sum(survey.options.count for survey in surveys)
        self._seen: dict[int, Solution] = {}

    def _solved(self, places: Sequence[int]) -> list[Solution]:
        for number, survey in enumerate(self.surveys):
            if new := sorted({p for p in places if self.study[p] == number} - self._seen.keys()):
                self._seen |= zip(new, solutions(survey, self.common[new].tolist()), strict=True)
        return [self._seen[place] for place in places]

    def _leaders(self, working: Array, most: int) -> list[int]:
        """A slab that ties in everything with the one before it is the same slab, and is left out."""
        rows = np.vstack([self.keys[:, working], self.study[working]])
        is_new = np.concatenate([[True], np.any(rows[:, 1:] != rows[:, :-1], axis=0)])
        return working[is_new][:most].tolist()

    def _fails(self, bay: FloorBay) -> Array:
        return np.concatenate([survey.fails[bay] for survey in self.surveys])

    def found(self, runners_up: int) -> Found:
        """A slab that fails when it is looked at again leaves the field."""
        while len(working := self.order[self.works[self.order]]):
            leaders = self._leaders(working, 1 + runners_up)
            firsts = working[np.unique(self.study[working], return_index=True)[1]].tolist()
            shown = self._solved([*leaders, *firsts])
            if failed := [p for p, each in zip([*leaders, *firsts], shown, strict=True) if not each.passes]:
                self.works[failed] = False
                continue
            deciding = self._deciding(leaders[0], shown[0])
            return Found(
                shown[0],
                shown[1 : len(leaders)],
                shown[len(leaders) :],
                *deciding,
                (),
                len(working),
                self.candidates,
            )
        (nearest,) = self._solved([int(self.order[0])])
        failing = [bay for bay in self.floor.bays if not nearest.bays[bay].passes]
        without = [bay for bay in failing if self._fails(bay).all()]
        return Found(nearest, (), (), None, 0, without, int(nearest.passes), self.candidates)

    def _deciding(self, best: int, solution: Solution) -> tuple[FloorBay | None, int]:
        """The bay that rules out the most of the better slabs; of several, the one that is used most."""
        merit = np.concatenate([survey.if_it_passed for survey in self.surveys])
        better = merit < merit[best] * (1 - 10.0**-_DIGITS)
        fails = {bay: self._fails(bay) for bay in self.floor.bays}
        # A slab that fails in every bay says nothing about any one of them.
        better &= ~np.logical_and.reduce(list(fails.values())) | (len(fails) == 1)
        counts = {bay: int(np.count_nonzero(each & better)) for bay, each in fails.items()}
        bay = max(counts, key=lambda bay: (counts[bay], solution.bays[bay].utilisation))
        return bay, counts[bay]


def search(floor: Floor, studies: Sequence[Study], goal: Goal) -> Found:
    """A goal without an objective takes the cost, or else the weight.

    A slab that would do the job is never passed over because its price is not known.
    """
    asked = replace(goal, objective=goal.objective or ("cost" if comparable(studies, "cost") else "weight"))
    surveys = [Survey(floor, number, study, asked) for number, study in enumerate(studies)]
    field = Search(floor, surveys)
    unpriced = list(dict.fromkeys(problem for survey in surveys for problem in survey.unpriced))
    if unpriced and field.candidates > 1:
        if goal.objective:
            raise InputError(*unpriced)
        instead = Message(
            "the cost of some slabs is not known, so the lightest is chosen",
            "o custo de algumas lajes não é conhecido; por isso, é escolhida a mais leve",
        )
        for message in (*unpriced, instead):
            warnings.warn(message, SpantablesWarning, stacklevel=2)
        return search(floor, studies, replace(goal, objective="weight"))
    return field.found(goal.runners_up)
