"""Putting a study's values to the slab: a whole grid, a block of one, or any arrays."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.codes.occupancy import Shares
from spantables.mechanics.arrays import Array, lookup
from spantables.slabs.given import Items
from spantables.slabs.outcome import Outcome
from spantables.slabs.propping import Unshored
from spantables.slabs.systems import outcome
from spantables.study.grid import listed, merged
from spantables.study.model import Study
from spantables.values.base_units import to_base


class _Shared(NamedTuple):
    product: Any
    sections: tuple[Any, ...]
    unshored: Unshored


_SHARED: ContextVar[_Shared | None] = ContextVar("shared", default=None)
_LAST_SEARCH: deque[tuple[tuple[Any, ...], Unshored]] = deque(maxlen=1)


def crossed(axes: Mapping[str, Sequence[Any]]) -> dict[str, Array]:
    """Each axis as an array along a dimension of its own, in order."""
    return dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij", sparse=True), strict=True))


def _shares_of_the_use(study: Study, inputs: Mapping[str, Any]) -> dict[str, Array]:
    """The ψ factors that the study does not hold, because `occupancy` is one of its dimensions."""
    uses = EDITIONS[study.code].occupancies
    return {
        name: lookup({use: shares[index] for use, shares in uses.items()}, np.asarray(inputs["occupancy"]))
        for index, name in enumerate(Shares._fields)
        if name in study.inputs and name not in inputs
    }


def assess(study: Study, values: Mapping[str, Array]) -> Outcome:
    """The study's slabs with `values` in place of its own. Only their keys are checked; they must broadcast.

    An axis that `values` leaves out takes its first value.
    """
    if unknown := values.keys() - study.inputs.keys():
        raise KeyError(*unknown)
    fixed = {name: value[0] if isinstance(value, tuple) else value for name, value in study.grid.items()}
    inputs = merged(fixed, values)
    found = outcome(
        _shares_of_the_use(study, inputs) | inputs,
        code=study.code,
        system=study.system,
        product=study.product,
        trusses=study.trusses,
        items=Items(study.loads, study.openings, to_base(study.width_m, "m")),
    )
    if (
        (shared := _SHARED.get())
        and shared.product is study.product
        and shared.sections == _sections(study, inputs)
    ):
        found.unshored = shared.unshored
    return found


def _sections(study: Study, inputs: Mapping[str, Array]) -> tuple[Any, ...]:
    """All that the unshored spans depend on, and the number of their dimensions."""
    declared, arrays = (
        study.inputs,
        {name: one for name, one in inputs.items() if isinstance(one, np.ndarray)},
    )
    own = {name: value for name, value in inputs.items() if declared[name].before_curing}
    own |= {name: arrays[name].tolist() for name in own.keys() & arrays.keys()}
    return own, max((array.ndim for array in arrays.values()), default=0)


@contextmanager
def one_search_of_unshored_spans(study: Study) -> Iterator[None]:
    """For a small study. Its cells, its longest spans and its ponding would each repeat that search.

    So would the next study, after a change to an input that has no effect in casting.
    """
    values = crossed({**study.axes, "span_m": listed(study.grid["span_m"])})
    fixed = {name: listed(value)[0] for name, value in study.grid.items()}
    sections = _sections(study, merged(fixed, values))
    slabs = study.code, study.system, study.product.model_dump(), study.trusses, sections
    unshored = next((found for searched, found in tuple(_LAST_SEARCH) if searched == slabs), None)
    if unshored is None:
        with np.errstate(all="ignore"):
            _LAST_SEARCH.append((slabs, unshored := assess(study, values).unshored))
    token = _SHARED.set(_Shared(study.product, sections, unshored))
    try:
        yield
    finally:
        _SHARED.reset(token)
