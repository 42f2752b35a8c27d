"""A result as a tidy DataFrame: a row for each cell, with its states and notes by name."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.messages import Key, Listed, Message
from spantables.study.limits import MOST_CSV_ROWS
from spantables.sweep.dataset import open_results
from spantables.sweep.stored_notes import stored_words
from spantables.values import units, us_input
from spantables.values.names import folded, nearest


def to_dataframe(
    result: xr.Dataset | str | os.PathLike[str], variable: str = "load_kn_m2", /, **selection: Any
) -> pd.DataFrame:
    """A row for each cell of a result, or of a `results.nc`. States and notes are given by name.

    Each keyword selects one value of an input, or a list of them: `method="psc", span_m=[2.4, 3.0]`.
    With another `variable`, such as "unshored_span_m", there is a row for each of its values.
    """
    if isinstance(result, str | os.PathLike):
        with open_results(result) as stored:
            return to_dataframe(stored, variable, **selection)
    if not isinstance(result, xr.Dataset):
        raise InputError(
            Message(
                "a {kind} is not a result; give what evaluate returned, or the path of a results.nc",
                "{kind} não é um resultado; informe o que evaluate devolveu, ou o caminho de um results.nc",
                kind=type(result).__name__,
            )
        )
    if variable not in result.data_vars:
        raise InputError(_unknown(variable, map(str, result.data_vars)))
    own = set(result[variable].dims)
    dataset = result[[name for name, values in result.data_vars.items() if own.issuperset(values.dims)]]
    for key, wanted in selection.items():
        dataset = _selected(dataset, key, wanted)
    sizes = dict(dataset[variable].sizes)
    if dataset[variable].size > MOST_CSV_ROWS:
        raise InputError(
            Message(
                "{rows} rows are over the limit of {limit}; select fewer, by keyword",
                "{rows} linhas excedem o limite de {limit}; selecione menos, por palavra-chave",
                rows=dataset[variable].size,
                limit=MOST_CSV_ROWS,
            )
        )
    names = dict.fromkeys((*sizes, *dataset.coords, variable, *dataset.data_vars))
    columns = {
        name: _named(dataset[name].variable.set_dims(sizes).values.ravel(), dataset[name].attrs)
        for name in names
    }
    for name in [name for name in names if "flag_masks" in dataset[name].attrs]:
        for further in stored_words(str(name), columns)[1:]:
            both = zip(columns[name], columns.pop(further), strict=True)
            columns[name] = np.array(["; ".join(filter(None, texts)) for texts in both], object)
    return pd.DataFrame(columns)


def _unknown(name: str, known: Iterable[str]) -> Message:
    known = list(known)
    return Message(
        "this result has no such name; {guess}use one of {known}",
        "este resultado não tem esse nome; {guess}use um destes: {known}",
        guess=nearest(str(name), known),
        known=Listed(known),
    ).at(Key(str(name)[:60]))


def _each_of(wanted: Any) -> list[Any]:
    """As plain values. An empty list stays one value, which no result has."""
    if isinstance(wanted, xr.DataArray | np.ndarray):
        wanted = [*np.ravel(wanted)]
    values = list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]
    values = [value.values[()] if isinstance(value, xr.DataArray) else value for value in values]
    return [("yes" if own else "no") if isinstance(own, bool | np.bool_) else own for own in values] or [[]]


def _selected(dataset: xr.Dataset, key: str, wanted: Any) -> xr.Dataset:
    """A value that the result lacks is an error, and never an empty table."""
    known = [str(name) for name in dataset.coords]
    name = "thickness_mm" if key == "gage" else us_input.si_key(key, known)
    if name not in known:
        raise InputError(_unknown(key, known))
    coordinate, unit = dataset[name], units.us_keys(name, known).get(key)
    present = coordinate.values
    chosen = np.zeros(present.shape, bool)
    for value in _each_of(wanted):
        if present.dtype.kind in "OUST":
            found = np.vectorize(folded)(present.astype(str)) == folded(str(value))
        elif isinstance(value, int | float | np.number):
            shown = unit.from_si(present) if unit else present
            shown = (
                np.vectorize(lambda mm: units.gage_of(mm) or np.nan, "f")(present) if key == "gage" else shown
            )
            found = np.isclose(shown, value, rtol=1e-7, atol=0)
        else:
            found = np.False_
        if not found.any():
            raise InputError(
                Message(
                    "this result has no {value}; its {name} has {present}",
                    "este resultado não tem {value}; os valores de {name} são {present}",
                    value=str(value)[:60],
                    name=name,
                    present=Listed(np.unique(present).tolist()[:40]),
                ).at(Key(key))
            )
        chosen |= found
    if coordinate.ndim > 1:
        raise InputError(
            Message(
                "follows from several inputs; select by {inputs}",
                "decorre de vários dados; selecione por {inputs}",
                inputs=Listed(map(str, coordinate.dims), "and"),
            ).at(Key(key))
        )
    return dataset.isel({coordinate.dims[0]: chosen}) if coordinate.ndim else dataset


def _named(values: Array, attrs: dict[str, Any]) -> Array:
    """By the names that the result itself holds, since releases number their states differently."""
    if "flag_meanings" not in attrs:
        return values
    names = attrs["flag_meanings"].split()
    codes, where = np.unique(values, return_inverse=True)
    if "flag_masks" in attrs:
        masks = dict(zip(names, np.atleast_1d(attrs["flag_masks"]).tolist(), strict=True))

        def text(code: int) -> str:
            return "; ".join(name for name, mask in masks.items() if code & mask)

    else:
        states = dict(zip(np.atleast_1d(attrs["flag_values"]).tolist(), names, strict=True))

        def text(code: int) -> str:
            return "" if states[code] == "none" else states[code]

    return np.array([text(int(code)) if code == code else "" for code in codes.tolist()], object)[where]
