"""A table of a floor, whose numbers stay numbers until they are put on paper or in a workbook."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from spantables.report.page.parts import Run, Table, Text
from spantables.report.wording import MISSING, Wording
from spantables.values.units import INCH


class Column(NamedTuple):
    """`unit` is in SI. A column without `decimals` holds text."""

    heading: str
    unit: str = ""
    decimals: int | None = None
    rounding: str = "nearest"

    @property
    def is_a_length(self) -> bool:
        """One that is printed in feet and inches."""
        return (self.unit, self.decimals) == ("m", 2)

    def title(self, w: Wording, *, printed: bool = False) -> str:
        unit = w.span_unit if printed and self.is_a_length else w.unit(self.unit)
        return f"{self.heading}, {unit}" if self.unit else self.heading


class Measured(NamedTuple):
    """A cell with a unit of its own."""

    value: float
    unit: str
    decimals: int


def grouped(number: str) -> str:
    """With a space between the thousands, which no language takes for a decimal mark."""
    return re.sub(r"^\d{4,}", lambda whole: f"{int(whole[0]):,}".replace(",", "\u00a0"), number)


def measured_text(w: Wording, cell: Measured) -> str:
    """Rounded up, as it is ordered."""
    if not math.isfinite(cell.value):
        return w("floor.not_known")
    return f"{grouped(w.value(cell.unit, cell.value, cell.decimals, 'up'))}\u00a0{w.unit(cell.unit)}".strip()


def cell_text(w: Wording, column: Column, cell: Any) -> str:
    if isinstance(cell, Measured):
        return measured_text(w, cell)
    if cell is None or isinstance(cell, str):
        return MISSING if cell is None else cell
    if column.is_a_length and w.units == "us":
        return w.span(cell + (INCH / 1000 - 1e-6 if column.rounding == "up" else INCH / 2000))
    return grouped(w.value(column.unit, cell, column.decimals, column.rounding))


@dataclass(frozen=True)
class Listing:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    total: Sequence[Any] = ()

    def without_empty_columns(self) -> "Listing":
        kept = [at for at in range(len(self.columns)) if any(row[at] not in (None, "") for row in self.rows)]
        columns, *rows, total = (
            [row[at] for at in kept] if row else [] for row in (self.columns, *self.rows, self.total)
        )
        return Listing(self.title, columns, rows, total)

    def _total(self, w: Wording, at: int) -> str:
        """Rows that are each rounded up are added as they are printed."""
        column, cell = self.columns[at], self.total[at]
        if column.rounding != "up" or isinstance(cell, str):
            return cell_text(w, column, cell)
        texts = [w.value(column.unit, row[at], column.decimals, "up").replace(",", ".") for row in self.rows]
        return grouped(w.number(sum(map(float, texts)), len(texts[0].partition(".")[2])))

    def table(self, w: Wording, **style: Any) -> Table:
        def texts(row: Sequence[Any]) -> list[str]:
            return [cell_text(w, column, cell) for column, cell in zip(self.columns, row, strict=True)]

        rows: list[Sequence[Text]] = [
            [column.title(w, printed=True) for column in self.columns],
            *map(texts, self.rows),
        ]
        if self.total:
            total = [self._total(w, at) for at in range(len(self.columns))]
            rows.append([Run(text, strong=True) for text in total])
        # Text that is set left would run into the number before it.
        align = "".join("l" if column.decimals is None else "r" for column in self.columns)
        align = re.sub("(?<=r)l+", lambda text: "r" * len(text[0]), align)
        return Table(rows, align=align, **style)
