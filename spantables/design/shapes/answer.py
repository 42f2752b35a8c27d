"""The whole answer of a search, as plain data."""

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from spantables.design.shapes import advice, second_opinion, today
from spantables.design.shapes.drawn import product_of, with_product
from spantables.design.shapes.facts import Facts, at_its_span, facts
from spantables.design.shapes.loaded import under_load
from spantables.design.shapes.problem import Problem, Trials
from spantables.design.shapes.search import reached, search
from spantables.study.model import Study
from spantables.values.base_units import from_base


def _opinion(study: Study, values: Mapping[str, Any]) -> dict[str, Any]:
    slab = at_its_span(study, values)[0].slab

    def of(sign: str) -> dict[str, Any]:
        rule, strips = (float(from_base(own, "kN·m")) for own in second_opinion.moments(slab, sign))
        counts = sign in second_opinion.signs_used(slab)
        return {"rule_knm_m": rule, "strips_knm_m": strips, "ratio": strips / rule, "counts": counts}

    return {sign: of(sign) for sign in second_opinion.SIGNS}


def _shape(problem: Problem, shape: Trials, *, with_opinion: bool = False) -> Facts:
    study, values = problem.study, problem.space.one(shape.rows[0])
    found = facts(study, values, asked=problem.span) | {"limits_reached": list(reached(problem, shape))}
    if with_opinion and not study.is_ribbed:
        found["second_opinion"] = _opinion(study, values)
    return found


def answer(problem: Problem, *, load: float | None, seed: int, jobs: int | None) -> dict[str, Any]:
    study = problem.study
    sheets = list(today.sheets(study, today.first_choices(study)))
    found = search(problem, seed=seed, jobs=jobs, also_at=[sheet["steel_kg_m2"] for sheet in sheets])
    best, loaded = found.best and _shape(problem, found.best, with_opinion=True), None
    if best:
        choices = problem.space.chosen(best)
        best["limits_reached"] = [own.name for own in found.relaxed]
        if any(sheet[key] != choices[key] for sheet in sheets for key in sheet.keys() & _floor(problem)):
            sheets = list(today.sheets(study, choices))
        if load is not None:
            alone = with_product(study, product_of(study, choices), choices)
            loaded = under_load(alone, problem.span or best["unshored_span_m"], load)
    whole = problem.longest_within(inf)
    nearest = problem.best(found.tried)
    return {
        "feasible": best is not None,
        "best": best,
        "rejected": found.rejected and _shape(problem, found.rejected, with_opinion=True),
        "limits": [advice.binding(problem, found.best, own) for own in found.relaxed] if found.best else [],
        "to_relax": [] if best else advice.to_relax(problem, found.tried),
        "sizes_at_bounds": [] if best else advice.at_their_bounds(problem, nearest),
        "under_load": loaded,
        "against": today.rival(sheets, best, problem.span),
        "against_sheets": sheets,
        "front": [_shape(whole, found.front.at([place])) for place in range(len(found.front.rows))],
        "evaluations": found.evaluations,
    }


def _floor(problem: Problem) -> set[str]:
    """The choices that belong to the floor, and not to the profile."""
    inputs = problem.study.inputs
    return {name for name in problem.space.lists if not inputs[name].profile_place} - {"thickness_mm"}


def of_one(problem: Problem, values: Mapping[str, Any]) -> dict[str, Any]:
    """Sizes that give no profile have no `shape`."""
    study = problem.study
    chosen = problem.space.one(problem.space.middle) | dict(values)
    fixed = replace(problem, space=replace(problem.space, bounds={}, least={}, lists=_alone(chosen)))
    tried = fixed.computed(fixed.space.ends[:1])
    slab: Any = fixed.outcome(tried.rows).slab
    sheets = list(today.sheets(study, chosen))
    shape = facts(study, chosen) if np.all(slab.section.exists) else None
    return {
        "shape": shape,
        "broken": advice.broken(fixed, tried),
        "against": today.rival(sheets, shape),
    }


def _alone(values: Mapping[str, Any]) -> dict[str, tuple[Any, ...]]:
    return {name: (value,) for name, value in values.items()}
