"""CSV files that a spreadsheet opens as they were meant."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from spantables.mechanics.arrays import Array
from spantables.values import units

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def with_us_columns(block: Mapping[str, Array], known: Mapping[str, Array] | None = None) -> dict[str, Array]:
    """Each column that has a unit is followed by the same in US units, unless that is `known` already."""
    columns: dict[str, Array] = {}
    for name, values in block.items():
        columns[name] = values
        if unit := units.us_unit(name):
            key = units.us_key(name)
            # Nine decimals, so that 139.7 mm is 5.5 in and not a hair under.
            columns[key] = (known or {}).get(key, np.round(unit.from_si(np.asarray(values, float)), 9))
        if name == "thickness_mm":
            sizes, where = np.unique(np.asarray(values, float), return_inverse=True)
            columns["gage"] = np.array([str(units.gage_of(size) or "") for size in sizes], object)[where]
    return columns


def csv_text(block: Mapping[str, Array], *, decimal_comma: bool = False, header: bool = True) -> str:
    """With `decimal_comma` it has semicolons and a byte-order mark, as Excel expects in Brazil."""
    frame = pd.DataFrame(block)
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].map({value: as_text(value) for value in frame[name].unique()})
    separator, decimal = (";", ",") if decimal_comma else (",", ".")
    text = frame.to_csv(sep=separator, decimal=decimal, header=header, index=False, lineterminator="\n")
    return "\ufeff" * (decimal_comma and header) + text


def write_csv(path: Path, blocks: Iterable[Mapping[str, Array]], *, decimal_comma: bool = False) -> None:
    """Write blocks of rows, each a mapping of columns, under one header."""
    with path.open("w", encoding="utf-8", newline="") as file:
        for number, block in enumerate(blocks):
            file.write(csv_text(block, decimal_comma=decimal_comma, header=number == 0))
