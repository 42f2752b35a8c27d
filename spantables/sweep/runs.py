"""Bays that lie end to end, each with its own span, loads and steel."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from math import inf
from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.errors import InputError
from spantables.inputs.placed import Opening, PlacedLoad
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.slabs.outcome import Outcome
from spantables.slabs.runs import lay_end_to_end
from spantables.study.model import Study
from spantables.sweep.cells import assess


@dataclass(frozen=True)
class Bay:
    """Its numbers may be arrays that broadcast with the slabs. The study's own loads act on it too."""

    span_m: Array
    load_kn_m2: Array
    values: Mapping[str, Any] = field(default_factory=dict)  # its own [grid] inputs
    loads: Sequence[PlacedLoad] = ()
    openings: Sequence[Opening] = ()
    width_m: Array = inf
    # The inputs whose loads stand on it whatever the other bays have. The study's go from bay to bay.
    own_inputs: Collection[str] = ()


@dataclass(frozen=True)
class Run:
    """Bays that are continuous, or lie under one sheet, must have one product and depth.

    `cantilever_m` of the last bay lies beyond its end, and that of the first of several before its start.
    """

    bays: Sequence[Bay]
    continuous: bool = False  # after curing
    sheets: Sequence[int] | None = None  # how many bays each covers. None keeps the study's `deck_spans`
    overhang_first: bool = False  # the overhang of a single bay lies before its start

    @property
    def is_continuous(self) -> bool:
        return self.continuous and len(self.bays) > 1


def _cuts(study: Study, run: Run) -> list[range]:
    if run.sheets is None or "deck_spans" not in study.inputs:
        return []
    if sum(run.sheets) != len(run.bays) or min(run.sheets) < 1:
        raise ValueError(f"sheets {tuple(run.sheets)} do not cover {len(run.bays)} bays")
    return [range(*ends) for ends in pairwise(accumulate(run.sheets, initial=0))]


def _inputs(study: Study, values: Mapping[str, Array], run: Run, index: int) -> dict[str, Any]:
    """To its formulas, a bay of a continuous run is an end span of two, or an inner span of three."""
    bay, is_inner = run.bays[index], 0 < index < len(run.bays) - 1
    of_the_run = {"slab_spans": 2 + is_inner if run.is_continuous else 1, "adjacent_span_ratio": 1.0}
    if sheet := next((cut for cut in _cuts(study, run) if index in cut), None):
        of_the_run["deck_spans"] = len(sheet)
    if is_inner:
        if np.any(bay.values.get("cantilever_m", 0)):
            raise ValueError("only the first and the last bay of a run may overhang")
        of_the_run["cantilever_m"] = 0.0
    if len(run.bays) == 1:  # alone, it is the study's slab
        of_the_run = {name: value for name, value in of_the_run.items() if name == "deck_spans"}
    own = {name: value for name, value in of_the_run.items() if name in study.inputs}
    return {**values, **bay.values, **own, "span_m": bay.span_m}


def _same_sections(study: Study, run: Run) -> bool:
    return not any(study.inputs[name].before_curing for bay in run.bays for name in bay.values)


def assess_run(study: Study, values: Mapping[str, Array], run: Run) -> list[Outcome]:
    """As `assess`, for each bay. A bay's largest load is found with the others under their own."""
    if run.is_continuous and "slab_spans" not in study.inputs:
        raise InputError(
            Message(
                "a continuous slab is not covered under {standard}; design its bays as simple spans",
                "a laje contínua não é coberta pela {standard}; dimensione os vãos como biapoiados",
                standard=EDITIONS[study.code].title,
            ).at(study.origin)
        )
    inputs = [_inputs(study, values, run, index) for index in range(len(run.bays))]
    sizes = [size for bay in run.bays for size in (bay.load_kn_m2, bay.width_m)]
    ndim = max(map(np.ndim, [*sizes, *(value for own in inputs for value in own.values())]))
    outcomes = []
    for bay, own in zip(run.bays, inputs, strict=True):
        own["span_m"] = np.array(own["span_m"], float, ndmin=ndim)[()]  # so that all bays' arrays line up
        loads, openings = (*study.loads, *bay.loads), (*study.openings, *bay.openings)
        outcomes.append(assess(replace(study, width_m=bay.width_m, loads=loads, openings=openings), own))
    lay_end_to_end(
        [outcome.slab for outcome in outcomes],
        loads=[bay.load_kn_m2 for bay in run.bays],
        continuous=run.is_continuous,
        sheets=_cuts(study, run),
        shared_loads=len(study.loads),
        own_inputs=[bay.own_inputs for bay in run.bays],
        overhang_first=run.overhang_first or len(run.bays) > 1,
        same_sections=_same_sections(study, run),
    )
    return outcomes
