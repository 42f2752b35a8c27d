"""The numbers of a published table, as makers print them: 6'-4", 11.5 L, >20."""

import re
import unicodedata
from collections.abc import Iterable

from spantables.published.headings import GAGE, factors, unit_among
from spantables.reading.cells import Cell, Fault
from spantables.reading.columns import is_unit
from spantables.reading.numbers import Written, decimal_mark, parse_number, resolve
from spantables.reading.text import excerpt
from spantables.values import units

_FEET_AND_INCHES = re.compile(r"(\d+)\s*['’′]\s*-?\s*(?:(\d+(?:\.\d+)?)\s*(?:\"|”|″|'')?)?")
_FRACTION = re.compile(r"(\d{1,3})[ -]+(\d{1,2})[/⁄](2|4|8|16)\s*(?:\"|”|′′|in\.?)?")
_CAP = re.compile(r"[>≥]=?\s*\d.*|[\d.,]+\s*\+")
_BLANK = re.compile(r"[-–—.x×/\s]*|n/?a|nan", re.IGNORECASE)
_MARKS = re.compile(r"[*†‡]+$|\s*▲\d*$|\s*[(\[]\d[)\]]$")


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_BLANK.fullmatch(_MARKS.sub("", cell)))


def is_cap(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_CAP.fullmatch(cell))


def written(cell: Cell) -> Written | None:
    """None for what is no number. A number may have a unit, a limit state's letter or a footnote's mark."""
    if isinstance(cell, float):
        return Written(cell, cell, "")
    if isinstance(cell, Fault):
        return None
    if found := _FEET_AND_INCHES.fullmatch(cell):
        inches = 12 * int(found[1]) + float(found[2] or 0)
        return Written(inches, inches, "in")
    if found := _FRACTION.fullmatch(unicodedata.normalize("NFKC", re.sub("(?=[¼-¾⅛-⅞])", " ", cell))):
        inches = int(found[1]) + int(found[2]) / int(found[3])
        return Written(inches, inches, "in")
    number = parse_number(_MARKS.sub("", cell))
    if number is None or re.fullmatch(r"[A-Z]|ga\.?|gau?ge", number.unit):
        return number and number._replace(unit="")
    return number if not number.unit or is_unit(number.unit) else None


class Numbers:
    """Reads the numbers of one sheet, with the decimal mark that they prove."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None) -> None:
        texts = {cell for cell in cells if isinstance(cell, str)}
        self._mark = decimal_mark(filter(None, map(written, texts)), comma_separated=delimiter == ",")

    def as_printed(self, cell: Cell) -> tuple[float, str]:
        """The number and its own unit, if it has one. Raises ValueError with the hint."""
        if isinstance(cell, Fault):
            raise ValueError(cell.problem)
        if not (number := written(cell)):
            raise ValueError(f"is '{excerpt(str(cell))}', not a number. Write one, such as 12.5.")
        if (value := resolve(number, self._mark)) is None:
            raise ValueError(f"is '{cell}', which has two readings. Leave out the thousands separator.")
        return value, number.unit

    def in_si(self, cell: Cell, key: str, unit: str) -> float:
        """`unit` is the column's."""
        value, own = self.as_printed(cell)
        if unit == GAGE:
            return units.gage_thickness(value)
        if own and not (unit := unit_among(own, key) or ""):
            raise ValueError(f"is marked '{excerpt(own)}', which is not a unit of it. Check the column.")
        return float(f"{value * factors(key)[unit]:.12g}")
