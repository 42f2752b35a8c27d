"""What the optimiser may minimise, for one square metre of floor."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from spantables.errors import InputError
from spantables.mechanics.arrays import Array, lookup
from spantables.messages import Key, Listed, Message
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.study.rates import Rates
from spantables.sweep.rolling import rolled

# Each objective, and its key in an answer.
OBJECTIVES = {"weight": "self_weight_kn_m2", "depth": "depth_mm", "cost": "cost_m2", "carbon": "carbon_m2"}
PRICED = ("cost", "carbon")


def quantities(outcome: Outcome) -> dict[str, Array]:
    """What one square metre takes, by the name of its rate. Props that are not checked cannot be counted."""
    props = np.where(outcome.props >= 0, outcome.props, np.nan)
    return outcome.slab.materials() | {"props_per_m": props / outcome.slab.given.raw["span_m"]}


def rate_of(rates: Rates, name: str, outcome: Outcome) -> Array:
    rate = getattr(rates, name)
    if isinstance(rate, dict):
        by_strength = {float(key): value for key, value in rate.items()}
        return lookup(lambda fck: by_strength.get(fck, np.nan), outcome.slab.given.raw["fck_mpa"])
    return np.nan if rate is None else rate


def amount_of(rates: Rates, name: str, quantity: Array, outcome: Outcome) -> Array:
    """Nothing is unknown where there is none of a material, or where it is free."""
    rate = rate_of(rates, name, outcome)
    return np.where((quantity == 0) | (rate == 0), 0.0, quantity * rate)


def _items(
    rates: Rates, outcome: Outcome, taken: Mapping[str, Array] | None = None
) -> Iterator[tuple[str, Array]]:
    for name, quantity in (taken or quantities(outcome)).items():
        yield name, amount_of(rates, name, quantity, outcome)


def priced(study: Study, objective: str, outcome: Outcome, sheet: Array = None) -> Array:
    """The cost or the carbon; NaN where the slab takes something whose rate is not known.

    `sheet` is the steel with laps and scrap, in kg/m², which a family's profile pays for.
    """
    if objective not in study.rates:
        return np.float64(np.nan)
    if sheet is None and study.is_family:
        sheet = rolled(study.system, outcome.slab, study.workshop).steel
    taken = quantities(outcome) | ({} if sheet is None else {"sheet_per_kg": sheet})
    return sum(amount for _, amount in _items(study.rates[objective], outcome, taken))


def unpriced(
    study: Study, objective: str, outcome: Outcome, taken: Mapping[str, Array] | None = None
) -> Iterator[Message]:
    """Why `priced` is not known for some of these slabs. `taken` may replace their `quantities`."""
    rates = study.rates[objective]
    for name, amount in _items(rates, outcome, taken):
        if not np.any(np.isnan(amount)):
            continue
        if isinstance(getattr(rates, name), dict):
            fck = np.broadcast_to(outcome.slab.given.raw["fck_mpa"], np.shape(amount))[np.isnan(amount)]
            hint = Message(
                "has no rate for {key:fck_mpa} = {strength:g}; add it",
                "não tem valor para {key:fck_mpa} = {strength:g}; acrescente-o",
                strength=float(fck.min()),
            )
        elif getattr(rates, name) is None:
            hint = Message(
                "is missing, and slabs that would do the job need it; add it, or give 0 to leave it out",
                "não foi informado, e há lajes que atenderiam e precisam dele; acrescente-o, ou informe 0 "
                "para desconsiderá-lo",
            )
        else:
            hint = Message(
                "the product lacks the data to count its props; add the data, or give 0 to leave props out",
                "o produto não tem os dados para contar as escoras; acrescente-os, ou informe 0 para "
                "desconsiderar as escoras",
            )
        yield hint.at(study.origin, Key(f"{objective}.{name}"))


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
                Message(
                    "the table is missing; add [{objective}] with your rates, as `spantables init "
                    "optimise-deck` shows",
                    "falta a tabela; acrescente [{objective}] com os seus valores, como mostra `spantables "
                    "init optimise-deck`",
                    objective=objective,
                ).at(study.origin, Key(objective))
                for study in lacking
            )
        )
    raise InputError(
        Message(
            "the studies use {units}; give all their rates in one unit",
            "os estudos usam {units}; informe todos os valores na mesma unidade",
            units=Listed(_units(studies, objective), "and"),
        ).at(Key(f"{objective}.unit"))
    )
