"""The search for the next profile."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from spantables.api.arguments import Answer, Grid, Output, language_of, one
from spantables.errors import InputError
from spantables.inputs import LOAD, SPAN
from spantables.inputs.families import BOND_VALUES, NEVER_CARRIED
from spantables.messages import Flag, Key, Message, message_of
from spantables.runtime.json_ready import json_ready
from spantables.runtime.parallel import check_jobs
from spantables.study.loading import StudyLike, load_study
from spantables.study.model import Study
from spantables.sweep.scope import not_checked
from spantables.values.names import choose
from spantables.values.quantities import Quantity

if TYPE_CHECKING:
    from spantables.design.shapes.problem import Problem

STEEL = Quantity("kg/m²", 0.5, 100)
MINIMISED = ("steel", "cost", "carbon")
_SEED = Quantity("", 0, 2**32, whole=True)


def shape(
    study: StudyLike,
    *,
    max_steel_kg_m2: float | str | None = None,
    span_m: float | str | None = None,
    load_kn_m2: float | str | None = None,
    minimise: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """The profile of a family that has the longest span without props, within the steel if that is given.

    With `span_m`, the one that stands there with the least steel, cost or carbon. The least and the greatest
    value of a size's list are its bounds. With a load, the answer has the bond that tests must show. Values
    may be text with a unit, such as "10 ft". The same seed gives the same answer, whatever `jobs` is.
    """
    from spantables.design.shapes.answer import answer as searched

    loaded = load_study(study, grid=grid)
    language = language_of(loaded, language)
    check_jobs(jobs)
    load = None if load_kn_m2 is None else one("load", LOAD, load_kn_m2)
    problem, seed = _problem(loaded, max_steel_kg_m2, span_m, minimise), one("seed", _SEED, seed)
    with np.errstate(all="ignore"):
        found = searched(problem, load=load, seed=seed, jobs=jobs)
    asked = {
        "minimise": problem.minimise if problem.span else None,
        "max_steel_kg_m2": problem.max_steel,
        "span_m": problem.span,
        "required_load_kn_m2": load,
        "seed": seed,
    }
    answer = json_ready(found | asked | {"not_checked": list(not_checked(loaded))})
    if output is not None:
        from spantables.report.shape.files import write

        answer["files"] = write(Path(output), loaded, answer, language)
    return answer


def one_shape(study: Study, sizes: Mapping[str, float]) -> Answer:
    """What a search would tell of the shape with these values of its lists, and the limits that it breaks."""
    from spantables.design.shapes.answer import of_one

    with np.errstate(all="ignore"):
        return json_ready(of_one(_problem(study, None, None, None), sizes))


def _problem(
    study: Study, max_steel: float | str | None, span: float | str | None, minimise: str | None
) -> "Problem":
    from spantables.design import objectives
    from spantables.design.shapes.problem import Problem
    from spantables.design.shapes.space import Space

    if faults := list(_faults(study)):
        raise InputError(*(fault.at(study.origin) for fault in faults))
    try:
        goal = choose(minimise or "steel", MINIMISED)
    except ValueError as error:
        raise InputError(message_of(error).at(Flag("minimise"))) from None
    if goal != "steel" and span is None:
        raise InputError(
            Message(
                "needs the span to stand on; give {flag:--span} too",
                "exige o vão a vencer; informe também {flag:--span}",
            ).at(Flag("minimise"))
        )
    problem = Problem(
        study,
        Space.of(study),
        math.inf if max_steel is None else one("max-steel", STEEL, max_steel),
        None if span is None else one("span", SPAN, span),
        goal,
    )
    if goal in objectives.PRICED:
        objectives.require([study], goal)
        with np.errstate(all="ignore"):
            rows = problem.space.random(np.random.default_rng(0), 200)
            rows = rows[problem.geometry(rows).violation == 0][:5]
            if len(rows) and (lacking := list(objectives.unpriced(study, goal, problem.outcome(rows)))):
                raise InputError(*lacking)
    return problem


def _faults(study: Study) -> Iterator[Message]:
    if not study.is_family:
        yield Message(
            "`shape` needs a family of profiles; start from `spantables init shape-deck` or `spantables init "
            "shape-form`",
            "`shape` exige uma família de perfis; comece por `spantables init shape-deck` ou "
            "`spantables init shape-form`",
        )
        return
    yield from (NEVER_CARRIED.at(Key(f"grid.{name}")) for name in BOND_VALUES if name in study.given)
    if getattr(study.against, "family", None):
        yield Message(
            "is a family of profiles; name one product", "é uma família de perfis; indique um só produto"
        ).at(Key("shape.against"))
