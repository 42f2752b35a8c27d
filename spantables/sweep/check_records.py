"""Checks as plain data: of one slab for its calculation sheet, or of many at once for a floor."""

from collections.abc import Iterable
from typing import Any, SupportsFloat

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import plain
from spantables.slabs.checks import FULL, Check
from spantables.slabs.outcome import Outcome

# How a check's unit is shown: the divisor, then the unit for a deck's strip and for a rib.
_SHOWN = {"Nmm": (1e6, "kNm/m", "kNm"), "N": (1e3, "kN/m", "kN"), "N each": (1e3, "kN", "kN")}
Record = dict[str, Any]


def record(check: Check, stage: str, system: str, values: Iterable[SupportsFloat]) -> Record:
    """`values` are one slab's utilisation, demand and resistance."""
    divisor, per_strip, per_rib = _SHOWN.get(check.unit, (1.0, check.unit, check.unit))
    utilisation, demand, resistance = map(float, values)
    return {
        "limit_state": check.limit_state,
        "label": check.label,
        "stage": stage,
        "utilisation": utilisation,
        "demand": demand / divisor,
        "resistance": resistance / divisor,
        "unit": per_strip if system == "deck" else per_rib,
        "clause": check.clause.reference,
        "confirmed": check.clause.confirmed,
    }


def with_verdict(check: Record) -> Record:
    """As an answer gives it, without its working."""
    kept = {key: value for key, value in check.items() if key != "compared"}
    return kept | {"passes": None if np.isnan(check["utilisation"]) else check["utilisation"] <= FULL}


class ManyChecks:
    """The checks of an array of slabs. Those of casting are with so many props, where `is_cast` holds."""

    def __init__(
        self, outcome: Outcome, load: Array, props: Array, is_cast: Array, shape: tuple[int, ...]
    ) -> None:
        found = [
            (number, "after_curing", criterion.check(load), criterion.active)
            for number, rule in enumerate(outcome.rules)
            for criterion in outcome.criteria(rule)
            if np.any(criterion.active)
        ]
        found += [
            (-1 - number, "before_curing", check, check.active & is_cast)
            for number, check in enumerate(outcome.casting_checks(props))
        ]
        self._checks = [each[:3] for each in found]
        columns = [(active, c.utilisation, plain(c.demand), plain(c.resistance)) for *_, c, active in found]
        self._values = np.array([[np.broadcast_to(part, shape) for part in each] for each in columns], float)
        self._values[:, 0] *= outcome.slab.topping > 0

    def severity(self) -> tuple[Array, Array]:
        """Of each slab: the sum of its utilisations, and the highest."""
        used = np.where((self._values[:, 0] > 0) & ~np.isnan(self._values[:, 1]), self._values[:, 1], 0.0)
        return used.sum(axis=0), used.max(axis=0)

    def of(self, cell: tuple[int, ...], system: str) -> list[Record]:
        """Of a check that several members of the slab have, that of the one which is used most."""
        found: dict[tuple[int, str], Record] = {}
        for (rule, stage, check), (active, *values) in zip(
            self._checks, self._values.transpose(*range(2, 2 + len(cell)), 0, 1)[cell].tolist(), strict=True
        ):
            key = rule, check.label
            if active and (key not in found or values[0] > found[key]["utilisation"]):
                found[key] = record(check, stage, system, values)
        return [with_verdict(check) for check in found.values()]
