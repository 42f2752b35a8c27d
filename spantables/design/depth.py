"""A depth that varies freely between the ends of its list, and is built in whole steps.

The slabs that work need not form one range of depths: a deeper one may need props, or hold too little
steel. So every step is tried, which brackets the least depth that works; a root finder then closes in on
it. That depth, rounded up, is the step that was found to work.
"""

from collections.abc import Mapping
from math import ceil, floor

import numpy as np

from spantables.design.candidates import Limits, under_assumptions, worst_of_rows
from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.messages import Amount, Key, Message
from spantables.study.grid import listed
from spantables.study.model import Study

_TOLERANCE = 0.01  # mm


def depth_key(study: Study) -> str:
    return "depth_mm" if "depth_mm" in study.grid else "topping_mm"


def depth_bounds(study: Study) -> tuple[float, float]:
    values = listed(study.grid[depth_key(study)])
    return values[0], values[-1]


def in_steps(study: Study, step: float) -> Study:
    """The study with every multiple of the step between its bounds. A single depth stays as it is."""
    low, high = depth_bounds(study)
    if low == high:
        return study
    steps = range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)
    if not steps:
        raise InputError(
            Message(
                "no multiple of {step} lies between {low} and {high}; widen the list, or give a shorter "
                "depth step",
                "nenhum múltiplo de {step} fica entre {low} e {high}; amplie a lista, ou informe um passo de "
                "altura menor",
                step=Amount(step, "mm"),
                low=Amount(low, "mm"),
                high=Amount(high, "mm"),
            ).at(study.origin, Key(f"grid.{depth_key(study)}"))
        )
    return study.with_values(**{depth_key(study): [round(number * step, 6) for number in steps]})


def least_depth(
    study: Study, slabs: Mapping[str, Array], loads: Array, limits: Limits, *, step: float, bound: float
) -> Array:
    """By how much each of these working slabs could be shallower, in mm, within one step and the bound."""
    from scipy.optimize.elementwise import find_root

    key = depth_key(study)
    if key not in slabs:
        return np.zeros(len(loads))

    def margin(depth: Array, rows: Array) -> Array:
        rows = rows.astype(int)
        trial = {name: values[rows] for name, values in slabs.items()} | {key: depth}
        found = worst_of_rows(study, under_assumptions(study, trial))
        spare = (found["load"] - loads[rows]) / (np.abs(found["load"]) + loads[rows] + 1)
        return np.where(limits.admit(found) & np.isfinite(spare), spare, -1.0)

    built, rows = slabs[key], np.arange(len(loads))
    lowest = np.maximum(built - step, bound)
    root = find_root(margin, (lowest, built), args=(rows,), tolerances={"xatol": _TOLERANCE})
    safe = np.where(root.f_x >= 0, root.x, root.bracket[1])
    return built - np.where(root.success, safe, np.where(margin(lowest, rows) >= 0, lowest, built))
