"""The values of some inputs that bring one sheet's cells nearest to a published table."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from spantables.design.factors import product_value
from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.messages import Flag, Key, Message, Setting
from spantables.products.values.back_fit import FitQuality
from spantables.products.values.bond import K_KEYS, M_KEYS, VALUES_OF_METHOD
from spantables.published.comparison import misfit
from spantables.published.selection import Cells
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.values.names import nearest
from spantables.values.quantities import Quantity
from spantables.values.units import us_keys

MOST_KEYS = 6
_FIT = Flag("fit")
_DIGITS = 5
_MISPRINT = 0.02  # a cell further off than this share counts for less
_LEAST_NOISE = 0.003  # of a printed value
_NUDGE, _SIGNIFICANT = 0.25, 9.0  # a value is determined if a quarter more or less fits worse by 3 σ
_MOST_STEPS, _STARTS_TRIED = 40, 2
CLOSE, POOR = 0.03, 0.10  # a cell's distance from the table, as a share
_STRAY = 0.1  # the share of the cells that may be misprints


class Fit(NamedTuple):
    values: dict[str, float]
    undetermined: list[str]  # these keep their own values
    loose: list[str]  # these are among `values`, though quite different ones fit about as well


@dataclass(frozen=True)
class _Unknown:
    name: str
    kind: Quantity
    own: float  # the study's or the product's; NaN if neither has one

    @property
    def signed(self) -> bool:
        return self.kind.low <= 0

    def scale(self, value: float) -> float:
        """The size against which a change is large or small."""
        return max(abs(value), (self.kind.high - self.kind.low) / 40 if self.signed else 0.0)

    def starts(self) -> list[float]:
        """A resistance that is too high governs nowhere and has no slope, so lower ones are tried too."""
        low, high = self.kind.low, self.kind.high
        spread = [0.0] if self.signed else list(np.geomspace(low, high, 7)[1:-2])
        own = [] if np.isnan(self.own) else [self.own, self.own / 2]
        return [float(np.clip(value, low, high)) for value in dict.fromkeys(own + spread)]


def fitted_keys(study: Study, given: Sequence[str] | str) -> list[str]:
    """The inputs that these names mean, in either system of units. Commas may part them."""
    names = re.findall(r"[^\s,;]+", given if isinstance(given, str) else ",".join(map(str, given or ())))
    numeric = [
        k for k, item in study.inputs.items() if isinstance(item.kind, Quantity) and not item.kind.whole
    ]
    spelled = {us_key: key for key in numeric for us_key in us_keys(key, study.inputs)}
    keys = list(dict.fromkeys(spelled.get(name, name) for name in names))
    for key in (key for key in keys if key not in numeric):
        raise InputError(
            Message(
                "{name} is not a number that this study takes; {nearest}"
                "use keys of [grid], as in --fit m_mpa,k_mpa",
                "{name} não é um número que este estudo aceite; {nearest}"
                "use chaves de [grid], como em --fit m_mpa,k_mpa",
                name=key[:60],
                nearest=nearest(key, numeric),
            ).at(_FIT)
        )
    if len(keys) > MOST_KEYS:
        raise InputError(
            Message(
                "{count} inputs is over the limit of {most}; fit fewer at a time",
                "{count} dados excedem o limite de {most}; ajuste menos de cada vez",
                count=len(keys),
                most=MOST_KEYS,
            ).at(_FIT)
        )
    if other := _lone_term(study, keys):
        raise InputError(
            Message(
                "m and k go together, and {product} has no {other}; fit it too, or set it",
                "m e k andam juntos, e {product} não tem {other}; ajuste-o também, ou informe-o",
                product=study.product.name,
                other=Key(other),
            ).at(_FIT)
        )
    return keys


def fit(cells: Cells, keys: Sequence[str]) -> Fit:
    """An input that the table cannot determine keeps its own value, and the others are fitted again."""
    unknowns = [_unknown(cells, key) for key in keys]
    while unknowns and (best := (problem := _Problem(cells, unknowns)).best()):
        undetermined, loose = problem.uncertain(best)
        if not undetermined:
            best = {key: float(f"{value:.{_DIGITS}g}") for key, value in best.items()}
            return Fit(best, [key for key in keys if key not in best], loose)
        unknowns = [unknown for unknown in unknowns if unknown.name not in undetermined]
    return Fit({}, list(keys), [])


def quality(found: Fit, ratios: Sequence[float]) -> FitQuality | None:
    """By the ratios after the fit, misprints apart. None if nothing was fitted."""
    if not (found.values and ratios):
        return None
    distances = np.abs(np.array(ratios) - 1)
    if np.mean(distances > POOR) > _STRAY:
        return "poor"
    return "loose" if found.loose or np.mean(distances > CLOSE) > _STRAY else "close"


def relabelled(notes: Sequence[str], fitted: Collection[str]) -> list[str]:
    """A cell's notes once these inputs are fitted to it. The range of the sheet's tests is not theirs."""
    if not any(key in fitted for keys in VALUES_OF_METHOD.values() for key in keys):
        return list(notes)
    return [*(n for n in notes if n not in ("outside_tested_range", "bond_back_fitted")), "bond_back_fitted"]


def _unknown(cells: Cells, key: str) -> _Unknown:
    study, kind = cells.study, cells.study.inputs[key].kind
    assert isinstance(kind, Quantity)
    if key in study.grid:
        return _Unknown(key, kind, listed(study.grid[key])[0])
    sheet = cells.inputs["thickness_mm"][0] if "thickness_mm" in cells.inputs else np.nan
    return _Unknown(key, kind, float(product_value(study, key, sheet)))


def with_their_method(study: Study, keys: Sequence[str]) -> Study:
    """Among a study's bond methods, the one whose values are fitted."""
    own = [method for method, its in VALUES_OF_METHOD.items() if set(its) & set(keys)]
    methods = listed(study.grid.get("method", ()))
    if len(own) != 1 or methods == tuple(own):
        return study
    if "method" in study.given and own[0] not in methods:
        raise InputError(
            Message(
                "these values belong to another bond method; add {setting}",
                "estes valores são de outro método de aderência; acrescente {setting}",
                setting=Setting("method", own[0], by_flag=True),
            )
            .on_page(
                "these values belong to another bond method; choose {setting}",
                "estes valores são de outro método de aderência; escolha {setting}",
            )
            .at(_FIT)
        )
    return study.with_values(method=own[0])


def _lone_term(study: Study, keys: Sequence[str]) -> str | None:
    """The half of the m-k pair that is neither fitted nor known, if the other half is fitted."""
    for ours, other in ((M_KEYS, K_KEYS), (K_KEYS, M_KEYS)):
        known = {*keys, *study.grid, *(k for s in getattr(study.product, "sheet", ()) for k in s.plain())}
        if set(ours) & set(keys) and not known & set(other):
            return other[0]
    return None


class _Problem:
    def __init__(self, cells: Cells, unknowns: Sequence[_Unknown]) -> None:
        self.cells, self.unknowns = cells, unknowns

    def residuals(self, values: Mapping[str, float]) -> Array:
        return misfit(self.cells, values)

    def solve(self, start: Mapping[str, float], *, held: str | None = None) -> tuple[dict[str, float], float]:
        """The values, and their robust sum of squares."""
        from scipy.optimize import least_squares

        free = [unknown for unknown in self.unknowns if unknown.name != held]
        if not free:
            return dict(start), _squares(self.residuals(start))
        scales = np.array([unknown.scale(start[unknown.name]) for unknown in free])

        def values(x: Array) -> dict[str, float]:
            # Offset, so that no variable is near zero, where a relative step would vanish.
            return {**start, **{u.name: float(v) for u, v in zip(free, (x - 100) * scales, strict=True)}}

        first, low, high = (
            np.array(numbers) / scales + 100
            for numbers in zip(*((start[u.name], u.kind.low, u.kind.high) for u in free), strict=True)
        )
        found = least_squares(
            lambda x: np.nan_to_num(self.residuals(values(x))),
            first,
            bounds=(low, high),
            loss="soft_l1",
            f_scale=_MISPRINT,
            diff_step=1e-5,
            xtol=1e-8,
            ftol=1e-5,
            max_nfev=_MOST_STEPS,
        )
        return values(found.x), 2 * found.cost

    def best(self) -> dict[str, float]:
        """Empty if no cell has a value whatever these inputs are."""
        names = [unknown.name for unknown in self.unknowns]
        options = [unknown.starts() for unknown in self.unknowns]
        combined = list(product(*options))
        trials = [dict(zip(names, row, strict=True)) for row in combined[:: len(combined) // 40 + 1]]
        residuals = [self.residuals(trial) for trial in trials]
        if np.isnan(residuals).all():
            return {}
        costs = np.round([_squares(part) for part in residuals], 9)
        distinct = np.unique(costs, return_index=True)[1]  # those on one plateau count once
        solved = [self.solve(trials[index]) for index in distinct[:_STARTS_TRIED]]
        return min(solved, key=lambda found: found[1])[0]

    def uncertain(self, best: Mapping[str, float]) -> tuple[list[str], list[str]]:
        """The inputs that the table does not determine, and those that it determines loosely.

        A loose one could be far higher or lower within the fit's own scatter. An undetermined one could be
        so within the rounding of print. If it governs some cell and has no value to keep, it is only loose.
        """
        residuals = self.residuals(best)
        least, spare = _squares(residuals), np.isfinite(residuals).sum() - len(best)
        unseen, scatter = _SIGNIFICANT * _LEAST_NOISE**2, _SIGNIFICANT * least / max(spare, 1)
        undetermined, loose = [], []
        for unknown in self.unknowns:
            name, value, kind = unknown.name, best[unknown.name], unknown.kind
            others = np.clip(value + np.array([1, -1]) * _NUDGE * unknown.scale(value), kind.low, kind.high)
            trials = [{**best, name: x} for x in others if x or value]
            governs = all(_squares(self.residuals(trial) - residuals) >= unseen for trial in trials)
            worse = min(self.solve(trial, held=name)[1] for trial in trials) - least
            if worse < unseen and not (governs and np.isnan(unknown.own)):
                undetermined.append(name)
            elif worse < max(unseen, scatter):
                loose.append(name)
        return undetermined, loose


def _squares(residuals: Array) -> float:
    """As `least_squares` sums them with its soft_l1 loss."""
    return float(np.nansum(2 * _MISPRINT**2 * (np.sqrt(1 + (residuals / _MISPRINT) ** 2) - 1)))
