"""One slab for a whole floor. It returns plain data, in which what is not known is None."""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from spantables.api.arguments import Answer, Grid, Output, language_of, one
from spantables.api.design import DEPTH, load_studies, warn_of_rates
from spantables.errors import InputError, SpantablesWarning
from spantables.inputs import keys_with
from spantables.messages import Flag, Key, Listed, Message, message_of
from spantables.products.ranges import BEARING
from spantables.reading.frame_cells import Source, TableLike, source_of
from spantables.runtime.json_ready import json_ready
from spantables.study.floor.model import Floor
from spantables.study.grid import DEPTH_KEYS, listed
from spantables.study.loading import StudyLike
from spantables.study.model import Study
from spantables.study.thicknesses import input_named
from spantables.values.names import choose
from spantables.values.quantities import FROM_MM_OR_CM, Quantity

if TYPE_CHECKING:
    from spantables.design.floor.survey import Goal
    from spantables.report.floor.job import Job

LONGEST_SHEET, WASTE = Quantity("m", 1, 30, FROM_MM_OR_CM), Quantity("%", 0, 50)


def floor(
    bays: TableLike,
    studies: StudyLike | Sequence[StudyLike],
    minimise: str | None = None,
    *,
    items: "TableLike | None" = None,
    per_bay: Sequence[str] | str = (),
    no_props: bool = False,
    max_depth_mm: float | str | None = None,
    bearing_mm: float | str | None = None,
    longest_sheet_m: float | str | None = None,
    waste_percent: float = 0,
    working: bool = False,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """One product and depth for all the bays of a floor, with its props, its order list and its price.

    `bays` and `items` are CSV or XLSX files, or DataFrames. `minimise` is cost, weight, depth or carbon: by
    default the cost, or the weight where that is not known. Bars and top steel are chosen for each bay, and
    so are the inputs in `per_bay`. With `output`, `working` adds each bay's whole calculation to the PDF.
    """
    job = floor_job(
        source_of(bays, "bays"),
        None if items is None else source_of(items, "items"),
        studies,
        goal_of(minimise, per_bay, no_props, max_depth_mm, bearing_mm, longest_sheet_m, waste_percent),
        grid,
    )
    return with_files(job, output, language, working=working)


def with_files(job: "Job", output: Output, language: str | None, *, working: bool) -> Answer:
    language = language_of(job.studies[0], language)
    if output is None:
        return job.answer
    from spantables.report.floor.files import write

    return job.answer | {"files": write(Path(output), job, language, working=working)}


def goal_of(
    minimise: str | None,
    per_bay: Sequence[str] | str,
    no_props: bool,
    max_depth_mm: float | str | None,
    bearing_mm: float | str | None,
    longest_sheet_m: float | str | None,
    waste_percent: float,
) -> "Goal":
    """Its objective is empty where that is left to the studies."""
    from spantables.design.candidates import Limits
    from spantables.design.floor.cutting import USUAL_LONGEST_SHEET_M, Supply
    from spantables.design.floor.survey import Goal
    from spantables.design.objectives import OBJECTIVES

    try:
        objective = "" if minimise is None else choose(minimise, OBJECTIVES)
    except ValueError as error:
        raise InputError(message_of(error).at(Flag("minimise"))) from None
    keys = per_bay.split(",") if isinstance(per_bay, str) else per_bay
    supply = Supply(
        None if bearing_mm is None else one("bearing", BEARING, bearing_mm),
        USUAL_LONGEST_SHEET_M
        if longest_sheet_m is None
        else one("longest sheet", LONGEST_SHEET, longest_sheet_m),
        one("waste", WASTE, waste_percent) / 100,
    )
    deepest = math.inf if max_depth_mm is None else one("max depth", DEPTH, max_depth_mm)
    return Goal(
        objective,
        Limits(bool(no_props), deepest),
        tuple(filter(None, (str(k).strip() for k in keys))),
        supply,
    )


def floor_job(
    bays: Source,
    items: Source | None,
    sources: StudyLike | Sequence[StudyLike],
    goal: "Goal",
    grid: Grid = None,
) -> "Job":
    from spantables.design import objectives
    from spantables.design.candidates import never_checked
    from spantables.design.floor.answer import answer_of
    from spantables.design.floor.cutting import bearing_mm, warn_of_a_short_bearing
    from spantables.design.floor.search import search
    from spantables.report.floor.job import Job
    from spantables.study.floor.reading import read_floor

    studies, heard = _loaded(sources, grid)
    read = read_floor(bays, items, studies)
    for message in _warnings(read, studies, heard):
        warnings.warn(message, SpantablesWarning, stacklevel=3)
    for study in studies:
        warn_of_rates(study)
        warn_of_a_short_bearing(study, goal.supply)
    if goal.objective:
        objectives.require(studies, goal.objective)
    with np.errstate(all="ignore"):
        found = search(read, studies, replace(goal, per_bay=_freed(goal.per_bay, studies)))
    goal, study = found.best.survey.goal, found.best.survey.options.given
    asked = {
        "minimise": goal.objective,
        "candidates": found.candidates,
        "per_bay": goal.per_bay,
        "no_props": goal.limits.no_props,
        "max_depth_mm": goal.limits.max_depth,
        "bearing_mm": bearing_mm(study, goal.supply),
        "longest_sheet_m": goal.supply.longest_sheet_m,
        "waste_percent": round(100 * goal.supply.waste, 9),
        "not_checked": list(never_checked(read.as_one_study(study))),
    }
    return Job(read, studies, found, json_ready(answer_of(found, read) | asked))


def _loaded(sources: StudyLike | Sequence[StudyLike], grid: Grid) -> tuple[list[Study], list[Message]]:
    """Their warnings wait for the bays, which may give an effect to an input that has none in the study."""
    given = list(sources) if isinstance(sources, list | tuple) else [sources]
    if not grid and all(isinstance(source, Study) for source in given):
        return load_studies(sources, grid), []
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always", SpantablesWarning)
        studies = load_studies(sources, grid)
    return studies, [message_of(each.message) for each in heard if each.category is SpantablesWarning]


def _warnings(read: Floor, studies: Sequence[Study], heard: Sequence[Message]) -> Iterator[Message]:
    answered = {
        m
        for study in studies
        for m in set(study.find_warnings()) - set(read.as_one_study(study).find_warnings())
    }
    yield from (message for message in heard if message not in answered)
    for study in studies:
        for key in keys_with("lays_out"):
            if listed(study.grid.get(key, 1)) != (1,):
                yield Message(
                    "is set aside in a floor, where a row by itself is one simple span; join rows with the "
                    "columns {key:run} and {key:continuous}, or give this key as a column of the bays",
                    "é desconsiderado em um pavimento, em que uma linha sozinha é um vão biapoiado; una "
                    "as linhas com as colunas {key:run} e {key:continuous}, ou informe-o como coluna",
                ).at(study.origin, Key(f"grid.{key}"))


def _freed(keys: Sequence[str], studies: Sequence[Study]) -> tuple[str, ...]:
    """A depth frees the topping of a study that lists toppings, and the other way round."""
    known = {name: item for study in studies for name, item in study.inputs.items() if item.role == "choice"}
    found: list[str] = []
    for key in keys:
        if (name := input_named(key, known)) not in known:
            lists = [name for study in studies for name in study.axes if name in known]
            raise InputError(
                Message(
                    "{key!r} is not a choice; use one of {known}",
                    "{key!r} não é uma escolha; use uma destas: {known}",
                    key=key[:60],
                    known=Listed(dict.fromkeys(lists or DEPTH_KEYS)),
                ).at(Flag("per bay"))
            )
        found += DEPTH_KEYS if name in DEPTH_KEYS else [name]
    return tuple(dict.fromkeys(found))
