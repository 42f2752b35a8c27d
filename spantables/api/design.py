"""The designer's searches. Each returns plain data, in which what is not known is None."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from spantables.api.arguments import Answer, Grid, Output, Values, language_of, one, several
from spantables.errors import InputError, SpantablesWarning
from spantables.inputs import LOAD, SPAN
from spantables.inputs.kinds import Numbers
from spantables.messages import Flag, Message, message_of
from spantables.runtime.json_ready import json_ready
from spantables.study.bar_sets import BarSet
from spantables.study.loading import StudyLike, load_study
from spantables.study.model import Study
from spantables.study.thicknesses import input_named
from spantables.sweep.scope import not_checked
from spantables.sweep.unused_inputs import warn_of_unused_inputs
from spantables.values.names import choose
from spantables.values.quantities import FROM_CM_OR_M, Quantity

MOST_CHART_CELLS = 1_000
DEPTH, _DEPTH_STEP = Quantity("mm", 60, 1000, FROM_CM_OR_M), Quantity("mm", 1, 50, FROM_CM_OR_M)
_RUNNERS_UP, _SEED = Quantity("", 0, 1000, whole=True), Quantity("", 0, 2**32, whole=True)
_SPREAD = Quantity(
    "%",
    1,
    90,
    advice=Message(
        "give a percentage: 10 for a tenth to each side",
        "informe uma porcentagem: 10 para um décimo a cada lado",
    ),
)
_SAMPLES = Numbers(tuple(2**power for power in range(6, 17)))


def unshored(
    study: StudyLike,
    load_kn_m2: float | str | None = None,
    *,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """The longest span without props, to 1 mm, for each slab of the study and each arrangement.

    With a load, also the longest span that carries it after curing, with props and without. The load
    may be text with a unit, such as "100 psf".
    """
    from spantables.design.spans import span_rows

    loaded = load_study(study, grid=grid)
    language = language_of(loaded, language)
    load = None if load_kn_m2 is None else one("load", LOAD, load_kn_m2)
    rows = span_rows(loaded, load)
    warn_of_unused_inputs(loaded, on_any_span=True)
    answer = json_ready(
        {"required_load_kn_m2": load, "spans": rows, "not_checked": list(not_checked(loaded))}
    )
    if output is not None:
        from spantables.report.design.unshored import write

        answer["files"] = write(Path(output), loaded, answer, language)
    return answer


def optimise(
    studies: StudyLike | Sequence[StudyLike],
    span_m: Values,
    load_kn_m2: Values,
    minimise: str = "weight",
    *,
    no_props: bool = False,
    max_depth_mm: float | str | None = None,
    continuous_depth: bool = False,
    depth_step_mm: float | str | None = None,
    pareto: str | None = None,
    alternatives: int = 5,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """The slab of least weight, depth, cost or carbon among the choices of one study or several.

    A ribbed slab gets one of its study's stocked sets of bars, unless `grid` gives its bars.
    It satisfies every listed assumption. `pareto` names the second objective of the front. A list or a
    range of spans or loads gives a `chart` in place of `best`. `depth_step_mm` implies `continuous_depth`.
    Spans, loads and depths may be text with a unit, such as "8:12:1 ft".
    """
    from spantables.design.candidates import Limits
    from spantables.design.optimum import Goal, Search

    loaded = load_studies(studies, grid)
    language = language_of(loaded[0], language)
    for study in loaded:
        warn_of_rates(study)
    spans, loads = several("span", SPAN, span_m), several("load", LOAD, load_kn_m2)
    objective, second = _objectives(minimise, pareto, len(spans) * len(loads))
    deepest = math.inf if max_depth_mm is None else one("max depth", DEPTH, max_depth_mm)
    step = 5.0 if continuous_depth else None
    step = step if depth_step_mm is None else one("depth step", _DEPTH_STEP, depth_step_mm)
    goal = Goal(
        objective, Limits(no_props, deepest), second, one("alternatives", _RUNNERS_UP, alternatives), step
    )
    with np.errstate(all="ignore"):
        search, cloud = Search(loaded, spans, goal), None
        if len(spans) * len(loads) > 1:
            found: Answer = {"chart": search.chart(loads)}
        else:
            found = {"span_m": spans[0], "required_load_kn_m2": loads[0], **search.job(loads[0])}
            cloud = search.cloud(loads[0], found["pareto"]["objectives"][1])
    for study in search.asked:
        warn_of_unused_inputs(study)
    answer = json_ready(
        {
            "feasible": any(job["best"] for job in found.get("chart", [found])),
            "minimise": objective,
            **found,
            "candidates": search.size,
            "no_props": bool(no_props),
            "max_depth_mm": deepest,
            "depth_step_mm": step,
            "studies": [
                _about(study, stock.sets) for study, stock in zip(loaded, search.stocks, strict=True)
            ],
        }
    )
    if output is not None:
        from spantables.report.design.optimum import write

        searched = [stock.as_searched for stock in search.stocks]
        answer["files"] = write(Path(output), searched, answer, cloud, language)
    return answer


def sensitivity(
    study: StudyLike,
    vary: Sequence[str] | str = (),
    *,
    spread_percent: float = 10,
    samples: int = 1024,
    seed: int = 0,
    map_inputs: Sequence[str] | str = (),
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """How the load and the unshored span answer to the inputs in `vary`: elasticities and Sobol indices.

    An input ranges over the study's list, or else `spread_percent` to each side of its value. The slab is
    the one in the middle of the lists. `map_inputs` names the two inputs of the map of limit states.
    """
    from spantables.design.influence import influences

    loaded = load_study(study, grid=grid)
    language, mapped = language_of(loaded, language), _names(loaded, map_inputs)
    if len(mapped) not in (0, 2):
        raise InputError(
            Message(
                "name two different inputs, as in {flag:--map} span_m,depth_mm",
                "indique dois dados diferentes, como em {flag:--map} span_m,depth_mm",
            ).at(Flag("map"))
        )
    found = influences(
        loaded,
        vary=_names(loaded, vary),
        spread=one("spread", _SPREAD, spread_percent) / 100,
        samples=one("samples", _SAMPLES, samples),
        seed=one("seed", _SEED, seed),
        mapped=mapped,
    )
    warn_of_unused_inputs(loaded, on_any_span=True)
    answer = json_ready(found | {"not_checked": list(not_checked(loaded))})
    if output is not None:
        from spantables.report.design.sensitivity import write

        answer["files"] = write(Path(output), loaded, answer, language)
    return answer


def load_studies(studies: StudyLike | Sequence[StudyLike], grid: Grid) -> list[Study]:
    """Of several studies, each takes the inputs in `grid` that its system has."""
    sources: list[Any] = list(studies) if isinstance(studies, list | tuple) else [studies]
    if not sources:
        raise InputError(
            Message("none was given; name at least one", "nenhum foi informado; indique pelo menos um").at(
                Flag("studies")
            )
        )
    if len(sources) == 1 or not grid:
        return [_with_given_bars(load_study(source, grid=grid), grid) for source in sources]
    loaded = [load_study(source) for source in sources]

    def has(study: Study, key: str) -> bool:
        return input_named(key, study.inputs) in study.inputs

    unknown = [key for key in grid if not any(has(study, key) for study in loaded)]
    own = [s.with_values(**{k: v for k, v in grid.items() if has(s, k) or k in unknown}) for s in loaded]
    return [_with_given_bars(study, grid) for study in own]


def warn_of_rates(study: Study) -> None:
    for table, rates in study.rates.items():
        for message in rates.find_warnings(table):
            warnings.warn(message.at(study.origin), SpantablesWarning, 3)


def _with_given_bars(study: Study, grid: Grid) -> Study:
    """Bars that the caller sets take the place of the stocked ones."""
    if not any(input_named(key, study.inputs) in BarSet._fields for key in grid or ()):
        return study
    return replace(
        study, catalogue=study.catalogue.model_copy(update={"bar_sets": None, "tables": ("load",)})
    )


def _about(study: Study, sets: Sequence[BarSet]) -> Answer:
    from spantables.design.candidates import never_checked

    rates = {name: {"unit": r.unit, "illustrative": r.illustrative} for name, r in study.rates.items()}
    return {
        "title": study.title,
        "code": study.code,
        **rates,
        **({"bar_sets": [bars.name for bars in sets]} if sets else {}),
        "not_checked": list(never_checked(study)),
    }


def _objectives(minimise: str, pareto: str | None, cells: int) -> tuple[str, str | None]:
    from spantables.design.objectives import OBJECTIVES

    def named(where: str, name: str) -> str:
        try:
            return choose(name, OBJECTIVES)
        except ValueError as error:
            raise InputError(message_of(error).at(Flag(where))) from None

    first, second = named("minimise", minimise), None if pareto is None else named("pareto", pareto)
    if second == first:
        raise InputError(
            Message(
                "{first} is already minimised; name another objective",
                "{first} já é minimizado; indique outro objetivo",
                first=first,
            ).at(Flag("pareto"))
        )
    if second and cells > 1:
        raise InputError(
            Message(
                "a front belongs to one job; give one span and one load",
                "uma fronteira vale para um só caso; informe um vão e uma carga",
            ).at(Flag("pareto"))
        )
    if cells > MOST_CHART_CELLS:
        raise InputError(
            Message(
                "span and load: {cells} cells is over the limit of {limit}; use longer steps",
                "vão e carga: {cells} células excedem o limite de {limit}; use passos maiores",
                cells=cells,
                limit=MOST_CHART_CELLS,
            )
        )
    return first, second


def _names(study: Study, given: Sequence[str] | str) -> list[str]:
    texts = [given] if isinstance(given, str) else given or ()
    names = (name.strip() for text in texts for name in str(text).split(","))
    return list(dict.fromkeys(input_named(name, study.inputs) for name in names if name))
