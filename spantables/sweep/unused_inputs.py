"""Finding by trial the inputs that change nothing, where only the numbers can tell."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import prod
from typing import Any

import numpy as np

from spantables.codes.occupancy import Shares
from spantables.errors import SpantablesWarning
from spantables.inputs.kinds import Names
from spantables.mechanics.arrays import spread
from spantables.messages import Key, Message
from spantables.study.bar_sets import BarSet
from spantables.study.grid import listed, read_grid
from spantables.study.model import Study
from spantables.study.warnings import lacks
from spantables.sweep.added_bars import has_least_bars, stocked_sets
from spantables.sweep.cells import assess, crossed
from spantables.sweep.layout import Block, arrangements, variables
from spantables.values.us_input import as_typed

# Cells. Most inputs show their effect on the first sample; a larger study than the last is judged by that.
_SAMPLES = (2_000, 100_000)
_ALL_SPANS = tuple(np.arange(0.5, 10.1, 0.25).tolist())


def warn_of_unused_inputs(study: Study, *, on_any_span: bool = False) -> None:
    """Every command calls this once, after the warnings that need no calculation.

    `on_any_span` is for a command that goes beyond the study's own spans.
    """
    with np.errstate(all="ignore"):
        unused = list(_unused(study, study.axes | ({"span_m": _ALL_SPANS} if on_any_span else {})))
    for name in unused:
        message = Message(
            "has no effect in this study; every result is the same without it",
            "não tem efeito neste estudo; todos os resultados são iguais sem ele",
        ).at(study.origin, Key(f"grid.{name}"))
        warnings.warn(as_typed(message, study.written.spelling), SpantablesWarning, stacklevel=3)


def _unused(study: Study, every: Mapping[str, tuple[Any, ...]]) -> Iterator[str]:
    inputs, setup = study.inputs, study.context.setup(study.grid, study.given)
    trials = {
        name: other
        for name in study.given
        if not (item := inputs[name]).everyday
        and item.tried
        and listed(study.grid[name]) != (item.default,)
        and not lacks(item, setup)
        and not (item.assumed_with and item.assumed_with.holds(setup))
        and (other := _without(study, name)) is not None
    }
    layout = variables(study) if trials else {}
    for values in _samples(study, every):
        if not trials:
            return
        ours = Block(assess(study, values))
        for name, other in list(trials.items()):
            if name in values and name not in every:
                continue  # a stocked set has taken its place
            theirs = Block(assess(other, {key: item for key, item in values.items() if key != name}))
            if not inputs[name].before_curing:
                theirs.outcome.unshored = ours.outcome.unshored
            if _differ(layout, ours, theirs):
                del trials[name]
    yield from trials


def without_effect(study: Study) -> list[str]:
    """The switches and ψ factors of which no other value changes a result. A catalogue does not list them.

    All the trials are one evaluation, along a dimension of their own, on a sample of a large study.
    """
    setup, trials = study.context.setup(study.grid, study.given), []
    for name, value in study.grid.items():
        item = study.inputs[name]
        if name not in study.axes and item.tried and not item.everyday and not lacks(item, setup):
            is_switch = isinstance(item.kind, Names) and item.role != "choice"
            others = item.kind.options if is_switch else (0.0, 1.0) * (name in Shares._fields)  # type: ignore[union-attr]
            trials += [(name, other) for other in others if other != value]
    sample = _sample(study.axes, _SAMPLES[0])
    values = crossed({"trial": range(len(trials) + 1), **sample})
    trial, names = values.pop("trial"), dict.fromkeys(name for name, _ in trials)
    for name in names:
        own = study.grid[name]
        values[name] = np.array([own, *(other if key == name else own for key, other in trials)])[trial]
    found, shape = assess(study, values), (trial.size, *map(len, sample.values()))
    results = [found.load, found.props, *found.limit_loads.values(), *found.notes.values()]
    results += [*found.unshored.span[: len(arrangements(study))], *found.slab.details().values()]
    differs = np.zeros(trial.size, bool)
    for result in (np.broadcast_to(result, shape) for result in results):
        differs |= (
            ((result != result[:1]) & ~(np.isnan(result) & np.isnan(result[:1])))
            .reshape(trial.size, -1)
            .any(1)
        )
    changing = {name for (name, _), changes in zip(trials, differs[1:], strict=True) if changes}
    return [name for name in names if name not in changing]


def _samples(study: Study, every: Mapping[str, tuple[Any, ...]]) -> Iterator[dict[str, Any]]:
    """The study's own cells; then those of its table of least bars, which the own bars may leave empty."""
    for most in _SAMPLES:
        yield crossed(axes := _sample(every, most))
        if axes == every:
            break
    if has_least_bars(study):
        others = {name: values for name, values in every.items() if name not in BarSet._fields}
        for bars in stocked_sets(study):
            yield crossed(_sample(others, _SAMPLES[0])) | bars._asdict()


def _without(study: Study, name: str) -> Study | None:
    """None if the study cannot do without it, or if it only repeats what would be taken anyway."""
    written = study.written._replace(given={key: v for key, v in study.given.items() if key != name})
    grid, problems = read_grid(written, study.context)
    return None if problems or grid == study.grid else replace(study, grid=grid, written=written)


def _sample(axes: Mapping[str, tuple[Any, ...]], most: int) -> dict[str, tuple[Any, ...]]:
    sizes = {name: len(values) for name, values in axes.items()}
    while prod(sizes.values()) > most and max(sizes.values()) > 1:
        longest = max(sizes, key=sizes.__getitem__)
        sizes[longest] = (sizes[longest] + 1) // 2
    # From the top, since an option is on at its largest value.
    return {name: tuple(spread(axes[name][::-1], size))[::-1] for name, size in sizes.items()}


def _differ(layout: Mapping[str, Any], ours: Block, theirs: Block) -> bool:
    def unequal(first: Any, second: Any) -> bool:
        if np.ndim(second) < np.ndim(first):  # the input that is left out was the only dimension
            second = np.expand_dims(second, -1)
        return not np.allclose(first, second, rtol=1e-11, atol=0, equal_nan=True)

    try:
        if any(unequal(variable.values(ours), variable.values(theirs)) for variable in layout.values()):
            return True
        amounts = theirs.slab.materials()
        return any(unequal(amount, amounts[name]) for name, amount in ours.slab.materials().items())
    except KeyError:  # a result that the other study lacks
        return True
