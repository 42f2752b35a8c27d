"""How a study's slabs are modelled, and what it leaves unchecked. Every report prints both."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.codes.occupancy import Shares
from spantables.slabs.scope import NotChecked, Statement
from spantables.slabs.slab import Slab
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.study.warnings import lacks
from spantables.sweep.cells import assess, crossed


def _whole(study: Study) -> Slab:
    return assess(study, crossed(study.axes)).slab


def not_checked(study: Study) -> NotChecked:
    """Each topic that is unchecked "everywhere", or "where_off" if the study sweeps it."""
    with np.errstate(all="ignore"):
        return _whole(study).not_checked()


def statements(study: Study) -> list[dict[str, Any]]:
    """As plain data, which a result can store."""
    with np.errstate(all="ignore"):
        found = [*_use(study), *_whole(study).statements()]
    return [{**item._asdict(), "fields": dict(item.fields)} for item in found]


def _suits_any_use(study: Study) -> bool:
    """Whether the study has the default use, and each ψ that counts in it is the highest of any use."""
    if not study.has_default_use:
        return False
    setup, uses = study.context.setup(study.grid, study.given), EDITIONS[study.code].occupancies.values()
    counted = (
        name for name in Shares._fields if name in study.inputs and not lacks(study.inputs[name], setup)
    )
    return all(min(setup.values(name)) >= max(getattr(use, name) for use in uses) for name in counted)


def _use(study: Study) -> Iterator[Statement]:
    """Where the use is a dimension, each table's own caption names it."""
    if _suits_any_use(study):
        yield Statement("any_use", beside_tables=True)
    elif isinstance(use := study.grid.get("occupancy"), str):
        usual, psi_2 = EDITIONS[study.code].occupancies[use].psi_2, study.grid["psi_2"]
        key = "occupancy" if psi_2 == usual else "occupancy_with_own_share"
        if lacks(study.inputs["psi_2"], study.context.setup(study.grid, study.given)):
            key = "occupancy_alone"
        yield Statement(key, {"occupancy": use, "psi_2": list(listed(psi_2))}, beside_tables=True)
