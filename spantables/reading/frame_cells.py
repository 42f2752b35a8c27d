"""Cells from a pandas DataFrame, which may stand wherever a table's file does."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeAlias

from spantables.errors import InputError
from spantables.messages import Flag, Message
from spantables.reading.cells import Cell, Fault, Row, Sheet, check_row_count

if TYPE_CHECKING:
    import pandas as pd

TableLike: TypeAlias = "str | PathLike[str] | pd.DataFrame"
Tables: TypeAlias = "TableLike | Sequence[TableLike]"


class Frame(str):
    """A DataFrame in the place of a file. As a string it is the name that messages give it."""

    data: "pd.DataFrame"
    name: str
    parent = Path()  # files that its cells name are in the current folder

    def __new__(cls, name: str, data: "pd.DataFrame | None" = None) -> Self:
        frame = super().__new__(cls, name)
        frame.name, frame.data = name, data
        return frame


class Pasted(str):
    """Rows that were typed or pasted, in the place of a file. As a string it is its name in messages."""

    text: str
    headers: str  # for rows that have none. They are no line of the text
    name: str
    parent = Path()

    def __new__(cls, name: str, text: str = "", headers: str = "") -> Self:
        pasted = super().__new__(cls, name)
        pasted.name, pasted.text, pasted.headers = name, text, headers
        return pasted


Source = Path | Frame | Pasted


def source_of(table: TableLike, argument: str, *, number: int = 0) -> Source:
    """What a public function's `argument` gives as a table. `number` tells several DataFrames apart."""
    if isinstance(table, str | PathLike):
        return Path(table)
    import pandas as pd

    if not isinstance(table, pd.DataFrame):
        raise InputError(
            Message(
                "a {kind} is not a table; give the path of a CSV or XLSX file, or a pandas DataFrame",
                "{kind} não é uma tabela; informe o caminho de um CSV ou XLSX, ou um DataFrame do pandas",
                kind=type(table).__name__,
            ).at(Flag(argument))
        )
    return Frame(f"DataFrame {number}" if number else "DataFrame", table)


def sources_of(tables: Any, argument: str) -> list[Source]:
    """Of one table, or of a list of them."""
    if (
        isinstance(tables, str | PathLike | dict)
        or hasattr(tables, "columns")
        or not hasattr(tables, "__iter__")
    ):
        return [source_of(tables, argument)]
    return [source_of(table, argument, number=number) for number, table in enumerate(tables, 1)]


def frame_sheet(frame: Frame) -> Sheet:
    """The headings, and then the rows, counted from 1. An index that has a name is a column too."""
    check_row_count(len(frame.data), where=str(frame))
    return Sheet(str(frame), (row for row in _rows(frame.data) if any(cell != "" for cell in row.cells)))


def _rows(data: "pd.DataFrame") -> Iterator[Row]:
    index = {
        name: data.index.get_level_values(level)
        for level, name in enumerate(data.index.names)
        if name is not None and name not in list(data.columns)
    }
    last = data.columns.nlevels - 1
    for level in range(last + 1):
        left = [name if level == last else "" for name in index]
        yield Row(level - last, [_cell(name) for name in (*left, *data.columns.get_level_values(level))])
    columns = [*index.values(), *(data.iloc[:, place].array for place in range(data.shape[1]))]
    for line, values in enumerate(zip(*columns, strict=True), 1):
        yield Row(line, [_cell(value) for value in values])


def _cell(value: Any) -> Cell:
    import pandas as pd

    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if not isinstance(value, Real | Decimal):
        return str(value).strip()
    if math.isfinite(number := float(str(value))):  # by its text, so that 0.95 in single precision stays 0.95
        return number
    return Fault(Message("is infinite. Give an ordinary number.", "é infinito. Informe um número comum."))
