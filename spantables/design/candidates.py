"""Every slab that a study's choices make, each at the worst of the study's assumptions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from spantables.design.cells import Axes, combinations, count, limit
from spantables.design.objectives import PRICED, priced
from spantables.inputs import INPUTS
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.runtime.progress import begin
from spantables.slabs import notes
from spantables.slabs.notes import verdict
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.sweep.cells import assess, crossed
from spantables.sweep.chunks import chunks
from spantables.sweep.rolling import beyond_the_coil
from spantables.sweep.scope import not_checked

MOST_CANDIDATES = 5_000_000  # counted once for each span
MOST_ASSUMPTIONS = 10_000
MOST_CELLS = 50_000_000  # candidates times assumptions
# A slab that fails under its own weight has a negative load, which also says how far it is from passing.
HARD_FAULTS = tuple(name for name in notes.FAULTS if name != "cannot_carry_itself")
# How each measure's worst is found, and the value that leaves it as it is. Any other is at its greatest.
_WORST: dict[str, tuple[np.ufunc, Any]] = {"load": (np.minimum, np.inf)}
_GREATEST = (np.maximum, -np.inf)

Measures = dict[str, Array]


@dataclass(frozen=True)
class Limits:
    """What a slab must meet besides its load."""

    no_props: bool = False
    max_depth: float = np.inf

    def admit(self, found: Measures) -> Array:
        sound = (found["barred"] == 0) & (found["depth"] <= self.max_depth + 1e-9)
        return sound & (found["props"] == 0) & (found["against_no_props"] == 0) if self.no_props else sound


def barring_notes(study: Study) -> tuple[str, ...]:
    """The notes with which a slab is never the optimum."""
    own = notes.OF_SYSTEM[study.system]
    return (*HARD_FAULTS, *(name for name in verdict.MISPLACED_STEEL if name in own))


def choices(study: Study) -> Axes:
    return {name: values for name, values in study.axes.items() if study.inputs[name].role == "choice"}


def assumptions(study: Study) -> Axes:
    return {n: v for n, v in study.axes.items() if study.inputs[n].role != "choice" and n != "span_m"}


def check_size(study: Study) -> None:
    limit(
        study,
        {**choices(study), "span_m": study.axes["span_m"]},
        MOST_CANDIDATES,
        Message("slabs to compare", "lajes a comparar"),
    )
    limit(study, assumptions(study), MOST_ASSUMPTIONS, Message("cases for each slab", "casos por laje"))
    limit(study, study.axes, MOST_CELLS, Message("slabs and cases", "lajes e casos"))


def never_checked(study: Study) -> dict[str, str]:
    """A slab satisfies every listed assumption, so what one of them switches on is checked."""
    return {topic: where for topic, where in not_checked(study).items() if where == "everywhere"}


def has_data(outcome: Outcome) -> Array:
    return ~notes.any_of(outcome.notes, ("method_not_available",))


def counted_notes(outcome: Outcome) -> notes.Notes:
    """Those of the methods that have data."""
    return notes.restricted(outcome.notes, has_data(outcome))


def measures(study: Study, outcome: Outcome) -> Measures:
    """Each cell's measures. A method without data is given those that change no worst."""
    slab, counts, raised = outcome.slab, has_data(outcome), counted_notes(outcome)
    beyond = beyond_the_coil(study, slab)
    return {
        "load": np.where(counts, np.where(np.isnan(outcome.least_load), -np.inf, outcome.least_load), np.inf),
        "barred": notes.any_of(raised, barring_notes(study)) | beyond,
        "beyond_the_coil": beyond,
        "faults": sum(notes.only(raised, HARD_FAULTS).values(), np.int8(0)),
        "against_no_props": notes.any_of(raised, verdict.AGAINST_NO_PROPS),
        "props_not_checked": raised.get("props_not_checked", False),
        "props": outcome.props,
        "span_ratio": slab.propping.span_ratio(),
        "weight": slab.self_weight,
        "depth": slab.h,
        "steel": sum(amount for name, amount in slab.materials().items() if name.endswith("_per_kg")),
        **{objective: priced(study, objective, outcome) for objective in PRICED},
    }


def utilisations(outcome: Outcome, load: Array) -> Iterator[tuple[str, Array]]:
    """After curing: from demand and resistance under the load itself, and not from the largest load."""
    for rule in outcome.rules:
        found = [np.where(c.active, c.check(load).utilisation, 0.0) for c in outcome.criteria(rule)]
        if found:
            yield rule.limit_state, reduce(np.fmax, found)


def highest_utilisations(loads: Sequence[float], outcome: Outcome) -> Measures:
    """A measure for each load, named by that load."""

    def highest(load: float) -> Array:
        found = reduce(np.fmax, (values for _, values in utilisations(outcome, np.float64(load))))
        return np.where(has_data(outcome), np.nan_to_num(found, nan=np.inf), 0.0)

    return {str(load): highest(load) for load in loads}


def worst(name: str, values: Array, ndim: int, over: tuple[int, ...]) -> Array:
    values = np.asarray(values).reshape((1,) * (ndim - np.ndim(values)) + np.shape(values))
    return _WORST.get(name, _GREATEST)[0].reduce(values, axis=over)


def settled(found: Measures) -> Measures:
    """A slab for which no method has data carries nothing that is known."""
    unknown = found["load"] == np.inf
    return found | {
        "load": np.where(unknown, -np.inf, found["load"]),
        "faults": found["faults"] + unknown,
        "barred": np.maximum(found["barred"], unknown),
    }


def under_assumptions(study: Study, slabs: Mapping[str, Array]) -> Outcome:
    """A row for each of the slabs, and a column for each combination of the assumptions."""
    axes = assumptions(study)
    columns = combinations(axes, np.arange(count(axes))[None, :])
    return assess(study, {name: values[:, None] for name, values in slabs.items()} | columns)


def worst_of_rows(study: Study, outcome: Outcome) -> Measures:
    rows = len(outcome.slab.given.raw["span_m"])
    found = {name: worst(name, values, 2, (1,)) for name, values in measures(study, outcome).items()}
    return settled({name: np.broadcast_to(values, rows) for name, values in found.items()})


def notes_of_rows(outcome: Outcome) -> list[list[str]]:
    """What each slab has under any assumption."""
    shape = (len(outcome.slab.given.raw["span_m"]),)
    found = {name: worst(name, at, 2, (1,)) for name, at in counted_notes(outcome).items()}
    found["method_not_available"] = ~worst("data", has_data(outcome), 2, (1,))
    return notes.of_each_cell(found, shape).tolist()


def survey(
    study: Study, variants: Sequence[Mapping[str, Any]], measure: Callable[[Outcome], Measures]
) -> Measures:
    """Each measure's worst, with a column for each span.

    There is a row for each combination of the choices in each variant. A variant sets inputs that have no
    effect in casting.
    """
    axes, kept = study.axes, {**choices(study), "span_m": study.axes["span_m"]}
    over = tuple(place for place, name in enumerate(axes) if name not in kept)
    shape, found = (len(variants), *map(len, kept.values())), {}
    parts = chunks(study)
    advance = begin("computing", len(parts) * len(variants))
    for chunk in parts:
        values = crossed({name: axes[name][cut] for name, cut in chunk.cuts.items()})
        unshored = chunk.unshored
        for place, variant in enumerate(variants):
            outcome = assess(study, {**values, **variant})
            outcome.unshored = unshored = unshored or outcome.unshored
            where: Any = (place, *(chunk.cuts[name] for name in kept))
            for name, measured in measure(outcome).items():
                combine, neutral = _WORST.get(name, _GREATEST)
                if name not in found:
                    found[name] = np.full(shape, neutral)
                found[name][where] = combine(found[name][where], worst(name, measured, len(axes), over))
            advance(1)
    return {name: values.reshape(-1, shape[-1]) for name, values in found.items()}


def distinct(study: Study) -> Array:
    """Which combinations are slabs of their own: with no bars, every diameter is the same slab."""
    axes = choices(study)
    values, repeats = crossed(axes), np.zeros(tuple(map(len, axes.values())), bool)
    for name in (name for name in axes if study.inputs[name].unused_without):
        off: Array = True
        for switch in study.inputs[name].unused_without:
            least = INPUTS[switch].off
            off = off & (values.get(switch, np.max(study.grid.get(switch, least))) <= least)
        repeats |= off & (values[name] != axes[name][0])
    return ~repeats.ravel()
