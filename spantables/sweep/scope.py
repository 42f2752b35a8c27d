"""How a study's slabs are modelled, and what it leaves unchecked. Every report prints both."""

from typing import Any

import numpy as np

from spantables.slabs.scope import NotChecked
from spantables.slabs.slab import Slab
from spantables.study.model import Study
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
        return [{**item._asdict(), "fields": dict(item.fields)} for item in _whole(study).statements()]
