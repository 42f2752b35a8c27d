"""Putting a study's values to the slab: a whole grid, a block of one, or any arrays."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.slabs.outcome import Outcome
from spantables.slabs.systems import outcome
from spantables.study.grid import merged
from spantables.study.model import Study


def crossed(axes: Mapping[str, Sequence[Any]]) -> dict[str, Array]:
    """Each axis as an array along a dimension of its own, in order."""
    return dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij", sparse=True), strict=True))


def assess(study: Study, values: Mapping[str, Array]) -> Outcome:
    """The study's slabs with `values` in place of its own. They are not validated, and must broadcast.

    An axis that `values` leaves out takes its first value.
    """
    fixed = {name: value[0] if isinstance(value, tuple) else value for name, value in study.grid.items()}
    return outcome(
        merged(fixed, values),
        code=study.code,
        system=study.system,
        product=study.product,
        trusses=study.trusses,
    )
