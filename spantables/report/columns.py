"""Tables whose columns are quantities, in the reader's units."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from spantables.report.page.parts import Table, Text, symbols
from spantables.report.wording import MISSING, Wording


class Column(NamedTuple):
    """`what` is a key or a unit, as `Wording` takes it. Values are in SI, with so many decimals, or text."""

    name: str
    values: Any
    what: str = ""
    decimals: int = 2
    rounding: str = "nearest"


def shown(w: Wording, what: str, value: float | str | None, decimals: int, rounding: str = "nearest") -> str:
    if isinstance(value, str):
        return value
    return MISSING if value is None or math.isnan(value) else w.value(what, value, decimals, rounding)


def named(w: Wording, name: str, what: str) -> Text:
    return symbols(name), f", {w.unit(what)}" if what else ""


def table(w: Wording, columns: Sequence[Column], size: float = 8.5) -> Table:
    cells = ([shown(w, c.what, value, c.decimals, c.rounding) for value in c.values] for c in columns)
    rows = zip(*cells, strict=True)
    return Table([[named(w, column.name, column.what) for column in columns], *rows], size=size, padding=1.8)
