"""What the optimiser may minimise, for one square metre of floor."""

from collections.abc import Iterator, Sequence

import numpy as np

from spantables.errors import InputError
from spantables.mechanics.arrays import Array, lookup
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.study.rates import Rates

# Each objective, and its key in an answer.
OBJECTIVES = {"weight": "self_weight_kn_m2", "depth": "depth_mm", "cost": "cost_m2", "carbon": "carbon_m2"}
PRICED = ("cost", "carbon")


def quantities(outcome: Outcome) -> dict[str, Array]:
    """What one square metre takes, by the name of its rate. Props that are not checked cannot be counted."""
    props = np.where(outcome.props >= 0, outcome.props, np.nan)
    return outcome.slab.materials() | {"props_per_m": props / outcome.slab.given["span_m"]}


def _rate(rates: Rates, name: str, outcome: Outcome) -> Array:
    rate = getattr(rates, name)
    if isinstance(rate, dict):
        by_strength = {float(key): value for key, value in rate.items()}
        return lookup(lambda fck: by_strength.get(fck, np.nan), outcome.slab.given.raw["fck_mpa"])
    return np.nan if rate is None else rate


def _items(rates: Rates, outcome: Outcome) -> Iterator[tuple[str, Array]]:
    for name, quantity in quantities(outcome).items():
        rate = _rate(rates, name, outcome)
        yield name, np.where((quantity == 0) | (rate == 0), 0.0, quantity * rate)


def priced(study: Study, objective: str, outcome: Outcome) -> Array:
    """The cost or the carbon; NaN where the slab takes something whose rate is not known."""
    if objective not in study.rates:
        return np.float64(np.nan)
    return sum(amount for _, amount in _items(study.rates[objective], outcome))


def unpriced(study: Study, objective: str, outcome: Outcome) -> Iterator[str]:
    """Why `priced` is not known for some of these slabs."""
    rates = study.rates[objective]
    for name, amount in _items(rates, outcome):
        if not np.any(np.isnan(amount)):
            continue
        if isinstance(getattr(rates, name), dict):
            fck = np.broadcast_to(outcome.slab.given.raw["fck_mpa"], np.shape(amount))[np.isnan(amount)]
            hint = f"has no rate for fck_mpa = {fck.min():g}; add it"
        elif getattr(rates, name) is None:
            hint = "is missing, and slabs that would do the job need it; add it, or give 0 to leave it out"
        else:
            hint = "the product lacks the data to count its props; add the data, or give 0 to leave props out"
        yield f"{study.origin}: {objective}.{name}: {hint}"


def comparable(studies: Sequence[Study], objective: str) -> bool:
    """Whether every study can give this objective, and in the same unit."""
    if objective not in PRICED:
        return True
    return all(objective in study.rates for study in studies) and len(_units(studies, objective)) <= 1


def _units(studies: Sequence[Study], objective: str) -> list[str]:
    return sorted({unit for study in studies if (unit := study.rates[objective].unit)})


def require(studies: Sequence[Study], objective: str) -> None:
    if comparable(studies, objective):
        return
    if lacking := [study for study in studies if objective not in study.rates]:
        raise InputError(
            *(
                f"{study.origin}: {objective}: the table is missing; add [{objective}] with your rates, "
                "as `spantables init optimise-deck` shows"
                for study in lacking
            )
        )
    units = " and ".join(_units(studies, objective))
    raise InputError(f"{objective}.unit: the studies use {units}; give all their rates in one unit")
