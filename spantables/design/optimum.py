"""The best slab for each span and load, among the candidates of one study or several."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from spantables.design import candidates, depth, objectives
from spantables.design.candidates import Limits, Measures
from spantables.design.cells import batches, count
from spantables.design.ranking import Field
from spantables.design.stock import Stock
from spantables.design.verdicts import verdicts
from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.messages import Key, Message
from spantables.study.model import Study

Slab = dict[str, Any]
_USUAL_SECOND = ("cost", "carbon", "weight", "depth")
_CLOUD_CELLS = 40  # along each objective


@dataclass(frozen=True)
class Goal:
    objective: str
    limits: Limits
    second: str | None = None  # the other objective of the Pareto front
    runners_up: int = 0
    depth_step: float | None = None  # of a continuous depth


class Pick(NamedTuple):
    """A candidate, by its place in the field of a span, and the load asked of it."""

    span: int
    place: int
    load: float


class Search:
    """Ask inside `np.errstate(all="ignore")`."""

    def __init__(self, studies: Sequence[Study], spans: Sequence[float], goal: Goal) -> None:
        for objective in filter(None, (goal.objective, goal.second)):
            objectives.require(studies, objective)
        self.spans, self.goal = spans, goal
        self.bounds = [depth.depth_bounds(study) for study in studies]
        if goal.depth_step:
            if all(low == high for low, high in self.bounds):
                raise InputError(
                    Message(
                        "a continuous depth needs two bounds; give a list or a range",
                        "uma altura contínua precisa de dois limites; informe uma lista ou faixa",
                    ).at(studies[0].origin, Key(f"grid.{depth.depth_key(studies[0])}"))
                )
            studies = [depth.in_steps(study, goal.depth_step) for study in studies]
        self.asked = [study.with_values(span_m=list(spans)) for study in studies]
        self.stocks = [Stock(study) for study in self.asked]
        self.studies = [stock.study for stock in self.stocks]
        parts = [self._candidates(index) for index in range(len(studies))]
        pool = {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}
        self.size = len(pool["study"])
        self.fields = [
            Field({n: v[:, i] if v.ndim > 1 else v for n, v in pool.items()}, goal.objective, goal.limits)
            for i in range(len(spans))
        ]

    def _candidates(self, index: int) -> Measures:
        stock, study = self.stocks[index], self.studies[index]
        # Depth is the last choice. The same slab with other bars is no runner-up; nor, where the depth is
        # continuous, is the same slab a step deeper.
        depths = len(study.axes.get(depth.depth_key(study), (0,))) if self.goal.depth_step else 1
        return candidates.settled(stock.survey(partial(candidates.measures, study))) | {
            "study": np.full(len(stock.numbers), index),
            "number": stock.numbers,
            "family": stock.numbers % stock.combinations // depths * len(self.studies) + index,
        }

    def _nearest(self, jobs: Sequence[tuple[int, float]]) -> dict[tuple[int, float], Slab]:
        """By span and load. The candidates are surveyed again, for their utilisations under those loads."""
        loads, picks = sorted({load for _, load in jobs}), []
        at_once = max(candidates.MOST_CANDIDATES // (self.size * len(self.spans)), 1)
        for first in range(0, len(loads), at_once):
            measure = partial(candidates.highest_utilisations, loads[first : first + at_once])
            parts = [stock.survey(measure) for stock in self.stocks]
            for span, load in (job for job in jobs if str(job[1]) in parts[0]):
                utilisation = np.concatenate([part[str(load)][:, span] for part in parts])
                picks.append(Pick(span, self.fields[span].nearest(utilisation), load))
        return {(pick.span, pick.load): slab for pick, slab in zip(picks, self._shown(picks), strict=True)}

    def job(self, load: float) -> dict[str, Any]:
        """The answer for the one span: the best, the runners-up and the Pareto front."""
        field, goal = self.fields[0], self.goal
        second = goal.second or self._usual_second(field.feasible(load))
        self._require_rates(0, load, second)
        while True:
            groups = (
                field.leaders(load, 1 + goal.runners_up),
                field.best_of_each_study(load),
                field.front(load, second),
            )
            picks = [Pick(0, place, load) for group in groups for place in group]
            if (slabs := self._confirmed(picks)) is not None:
                break
        shown = iter(slabs)
        leaders, of_studies, front = (list(islice(shown, len(group))) for group in groups)
        return {
            "best": leaders[0] if leaders else None,
            "alternatives": leaders[1:],
            "best_of_each_study": of_studies,
            "nearest": None if leaders else self._nearest([(0, load)])[0, load],
            "feasible_candidates": len(field.feasible(load)),
            "pareto": {"objectives": [goal.objective, second], "front": front},
        }

    def chart(self, loads: Sequence[float]) -> list[dict[str, Any]]:
        """The best slab, or else the nearest, for each span and load."""
        jobs = [(span, load) for span in range(len(self.spans)) for load in loads]
        for span in range(len(self.spans)):
            self._require_rates(span, min(loads))
        while True:
            best = [Pick(s, place, q) for s, q in jobs for place in self.fields[s].leaders(q, 1)]
            if (slabs := self._confirmed(best)) is not None:
                break
        solved = {(pick.span, pick.load): slab for pick, slab in zip(best, slabs, strict=True)}
        nearest = self._nearest([job for job in jobs if job not in solved])
        return [
            {
                "span_m": self.spans[span],
                "required_load_kn_m2": load,
                "best": solved.get((span, load)),
                "nearest": nearest.get((span, load)),
            }
            for span, load in jobs
        ]

    def cloud(self, load: float, second: str) -> Array:
        """Rows of study and two objectives: one feasible slab in each cell of a coarse grid, for a plot."""
        field = self.fields[0]
        points = np.column_stack(
            [field.found[n][field.feasible(load)] for n in ("study", self.goal.objective, second)]
        )
        if not len(points):
            return points
        shares = np.nan_to_num((points - points.min(axis=0)) / np.ptp(points, axis=0))
        cells = (shares * _CLOUD_CELLS).astype(int)
        return points[np.unique(np.ravel_multi_index(cells.T, (_CLOUD_CELLS + 1,) * 3), return_index=True)[1]]

    def _usual_second(self, feasible: Array) -> str:
        return next(
            name
            for name in _USUAL_SECOND
            if name != self.goal.objective
            and objectives.comparable(self.studies, name)
            and not np.isnan(self.fields[0].found[name][feasible]).any()
        )

    def _require_rates(self, span: int, load: float, *others: str) -> None:
        """A slab that would do the job is never passed over because its price is not known."""
        field = self.fields[span]
        for objective in (self.goal.objective, *others):
            feasible = field.feasible(load)
            unknown = feasible[np.isnan(field.found[objective][feasible])]
            picks = [Pick(span, place, load) for place in unknown[:: len(unknown) // 200 + 1]]
            problems = [
                problem
                for index, _, slabs in self._by_study(picks)
                for problem in objectives.unpriced(
                    self.studies[index], objective, candidates.under_assumptions(self.studies[index], slabs)
                )
            ]
            if problems:
                raise InputError(*dict.fromkeys(problems))

    def _by_study(self, picks: Sequence[Pick]) -> Iterator[tuple[int, Array, dict[str, Array]]]:
        """Batches of one study: its index, the positions in `picks`, and the slabs' inputs."""
        found = self.fields[0].found
        spans, places = (np.array([pick[part] for pick in picks], int) for part in (0, 1))
        for index, study in enumerate(self.studies):
            own = np.flatnonzero(found["study"][places] == index)
            for batch in batches(len(own), count(candidates.assumptions(study)) * study.cell_weight):
                slabs = self.stocks[index].inputs(found["number"][places[own[batch]]])
                yield index, own[batch], slabs | {"span_m": np.array(self.spans)[spans[own[batch]]]}

    def _shown(self, picks: Sequence[Pick], *, working: bool = False) -> list[Slab]:
        shown: list[Slab] = [{} for _ in picks]
        limits, step = self.goal.limits, self.goal.depth_step
        for index, positions, slabs in self._by_study(picks):
            study, loads = self.studies[index], np.array([picks[position].load for position in positions])
            about = {"study": study.title, "study_number": index + 1, "system": study.system}
            for position, slab in zip(positions, verdicts(study, slabs, loads, limits), strict=True):
                shown[position] = about | slab
            if step and working:
                spare = depth.least_depth(study, slabs, loads, limits, step=step, bound=self.bounds[index][0])
                for position, mm in zip(positions, spare, strict=True):
                    shown[position]["least_depth_mm"] = shown[position]["depth_mm"] - float(mm)
        return shown

    def _confirmed(self, picks: Sequence[Pick]) -> list[Slab] | None:
        """The slabs, checked again. None if some fail: they leave the field, and the caller picks anew."""
        slabs = self._shown(picks, working=True)
        failed = [pick for pick, slab in zip(picks, slabs, strict=True) if slab["stopped_by"]]
        for pick in failed:
            self.fields[pick.span].admitted[pick.place] = False
        return None if failed else slabs
