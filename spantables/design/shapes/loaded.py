"""The cured slab on a new shape: the bond that its tests must show, and what else would stop it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spantables.design.cells import combinations, count, limit
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.products.ranges import BOND_STRESS
from spantables.slabs.notes import FAULTS
from spantables.slabs.notes.verdict import BESIDES_BOND
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.sweep.cells import assess

_BOND = "shear_bond"
_STRESSES = np.arange(1, round(1000 * BOND_STRESS.high) + 1) / 1000  # MPa
_MOST_SLABS = 128
_TOLD_BY_THE_LOADS = ("method_not_available", "cannot_carry_itself")


def _slabs(study: Study, values: Mapping[str, Array]) -> Outcome:
    """With a row for each of the study's assumptions. Its other choices take their first values."""
    axes = {
        name: own
        for name, own in study.axes.items()
        if study.inputs[name].role != "choice" and name not in values and not study.inputs[name].method
    }
    limit(study, axes, _MOST_SLABS, Message("assumptions", "hipóteses"))
    assumed = {name: row[:, None] for name, row in combinations(axes, np.arange(count(axes))).items()}
    return assess(study, {**assumed, **values})


def under_load(study: Study, span: float, load: float) -> dict[str, Any]:
    """`study` has the one shape as its product. No bond value of the study is used.

    `tau_mpa` is characteristic, for partial connection with the friction left in. It is None where no bond
    is enough, and where the standard or the slab has no such method.
    """
    by_tau = "tau_mpa" in study.inputs
    method = {"method": "psc", "tau_mpa": _STRESSES[None]} if by_tau else {"method": "m-k"}
    outcome = _slabs(study, {"span_m": np.full((1, 1), span), **({} if study.is_ribbed else method)})
    least = {state: np.atleast_2d(own).min(axis=0) for state, own in outcome.limit_loads.items()}
    needs_bond = not (study.is_ribbed or np.all(outcome.slab.formwork_only))  # type: ignore[attr-defined]
    enough = np.flatnonzero(least.pop(_BOND, np.nan) >= load) if by_tau and needs_bond else np.zeros(0, int)
    loads = {state: float(own[-1]) for state, own in least.items() if state != _BOND and own[-1] < np.inf}
    loads = dict(sorted(loads.items(), key=lambda item: item[1]))
    found = outcome.notes | {"support_lifts": outcome.slab.lifts(np.float64(load))}
    raised = [name for name, where in found.items() if np.atleast_2d(where)[:, -1].any()]
    faults = [name for name in raised if name in FAULTS and name not in _TOLD_BY_THE_LOADS]
    return {
        "span_m": span,
        "needs_bond": needs_bond,
        "tau_mpa": float(_STRESSES[enough[0]]) if len(enough) else None,
        "limit_loads_kn_m2": loads,
        "stopped_by": list(dict.fromkeys([*faults, *(state for state, own in loads.items() if own < load)])),
        "reservations": [name for name in raised if name in BESIDES_BOND],
    }
