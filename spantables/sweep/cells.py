"""Putting a study's values to the slab: a whole grid, a block of one, or any arrays."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.codes.occupancy import Shares
from spantables.mechanics.arrays import Array, lookup
from spantables.slabs.outcome import Outcome
from spantables.slabs.systems import outcome
from spantables.study.grid import merged
from spantables.study.model import Study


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
    return outcome(
        _shares_of_the_use(study, inputs) | inputs,
        code=study.code,
        system=study.system,
        product=study.product,
        trusses=study.trusses,
    )
