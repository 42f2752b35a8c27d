"""The numbers of a published table, as makers print them: 6'-4", 11.5 L, >20."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from spantables.messages import Message
from spantables.published.headings import GAGE, factors, unit_among
from spantables.reading.cells import Cell, Fault, Row
from spantables.reading.columns import is_unit
from spantables.reading.numbers import Written, decimal_mark, parse_number, resolve
from spantables.reading.text import excerpt
from spantables.values import units

_LONGEST = 100  # characters, of a number
_QUOTES = str.maketrans(dict.fromkeys("”“″", '"') | dict.fromkeys("’‘′´", "'"))
_FEET_AND_INCHES = re.compile(
    r"(\d+)\s*(?:'|ft\.?(?=[\s-]*\d))\s*[-–]?\s*"
    r"(?:(\d+(?:\.\d+)?)(?:[ -]+(\d\d?)[/⁄](2|4|8|16))?\s*(?:\"|in\.?)?)?"
)
_BARE_FEET_AND_INCHES = re.compile(r"([1-3]?\d) ?[-–] ?(0?\d|1[01])")
_OF_US_UNITS = re.compile(r"\b(?:ft|feet|psf|gau?ge|inch(?:es)?)\b|\(in\.?\)", re.IGNORECASE)
_FRACTION = re.compile(r"(\d{1,3})[ -]+(\d{1,2})[/⁄](2|4|8|16)\s*(?:\"|in\.?)?")
_SIZE_IN_WORDS = re.compile(r"(?<![\d.,])\d[.,]\d\d?(?= ?mm)")
_CAP = re.compile(r"[>≥]=?\s*\d.*|[\d.,]+\s*\+")
_BLANK = re.compile(r"[-–—.x×/\s]*|n/?a|nan", re.IGNORECASE)
_RAISED = "⁰¹²³⁴-⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰ"
_MARKS = re.compile(
    rf"\s*(?:[*†‡§]+|▲\d*|[(\[](?:\d\d?|[a-fA-F*])(?:, ?\d)*[)\]]|(?<![a-z])[{_RAISED}][{_RAISED},]*"
    r"|(?<=\d) ?[a-f]\)?|(?<=\d) \d\))$"
)


def _unmarked(cell: str) -> str:
    """Without its footnotes' marks, and with straight quotes."""
    for _ in range(3):
        cell = _MARKS.sub("", cell)
    return cell.translate(_QUOTES).replace("''", '"')


def with_feet_marked(rows: Sequence[Row], *, is_us: bool) -> list[Row]:
    """In a table in US units, 6-6 is 6'-6". In any other it is no number."""
    if not (is_us or any(_OF_US_UNITS.search(c) for row in rows for c in row.cells if isinstance(c, str))):
        return list(rows)

    def marked(cell: Cell) -> Cell:
        is_short = isinstance(cell, str) and len(cell) <= _LONGEST
        found = _BARE_FEET_AND_INCHES.fullmatch(_unmarked(str(cell))) if is_short else None
        return f"{found[1]}'-{found[2]}\"" if found else cell

    return [Row(row.line, [*map(marked, row.cells)]) for row in rows]


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) <= _LONGEST and bool(_BLANK.fullmatch(_unmarked(cell)))


def is_cap(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) <= _LONGEST and bool(_CAP.fullmatch(_unmarked(cell)))


def written(cell: Cell) -> Written | None:
    """None for what is no number. A number may have a unit, a limit state's letter or a footnote's mark."""
    if isinstance(cell, float):
        return Written(cell, cell, "")
    if isinstance(cell, Fault) or len(cell) > _LONGEST:
        return None
    return _written(cell)


@lru_cache(maxsize=4096)
def _written(cell: str) -> Written | None:
    cell = _unmarked(cell)
    spread = re.sub("[¼-¾⅛-⅞]", lambda found: f" {unicodedata.normalize('NFKC', found[0])}", cell)
    if found := _FEET_AND_INCHES.fullmatch(spread):
        inches = 12 * int(found[1]) + float(found[2] or 0) + int(found[3] or 0) / int(found[4] or 1)
        return Written(inches, inches, "in")
    if found := _FRACTION.fullmatch(spread):
        inches = int(found[1]) + int(found[2]) / int(found[3])
        return Written(inches, inches, "in")
    number = parse_number(cell)
    if number is None or re.fullmatch(r"[A-Z]|ga\.?|gau?ge", number.unit):
        return number and number._replace(unit="")
    return number if not number.unit or is_unit(number.unit) else None


def are_grouped(cells: Iterable[Cell]) -> bool:
    """Whether 1.014 among these numbers is a thousand: all the others are whole, and some are hundreds."""
    plain = [
        number.with_point or number.with_comma or 0.0
        for number in filter(None, map(written, cells))
        if resolve(number, None) is not None
    ]
    return max(plain, default=0) >= 100 and all(value == round(value) for value in plain)


class Numbers:
    """Reads the numbers of one sheet, with the decimal mark that they prove."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None) -> None:
        texts = {cell for cell in cells if isinstance(cell, str)}
        self._mark = decimal_mark(filter(None, map(written, texts)), comma_separated=delimiter == ",")
        if self._mark is None:  # a title's "0,80 mm" shows it too
            sizes = [size for text in texts for size in _SIZE_IN_WORDS.findall(text[:300])]
            proofs = filter(None, map(written, [*texts, *sizes]))
            self._mark = decimal_mark(proofs, comma_separated=False)

    def as_printed(self, cell: Cell, *, is_grouped: bool = False) -> tuple[float, str]:
        """The number and its own unit, if it has one. Raises ValueError with the hint."""
        if isinstance(cell, Fault):
            raise ValueError(cell.problem)
        if not (number := written(cell)):
            raise ValueError(
                Message(
                    "is '{cell}', not a number. Write one, such as 12.5.",
                    "vale '{cell}', que não é um número. Escreva um, como 12.5.",
                    cell=excerpt(str(cell)),
                )
            )
        if is_grouped and resolve(number, None) is None:
            return max(number.with_point or 0.0, number.with_comma or 0.0, key=abs), number.unit
        if (value := resolve(number, self._mark)) is None:
            raise ValueError(
                Message(
                    "is '{cell}', which has two readings. Leave out the thousands separator.",
                    "vale '{cell}', que admite duas leituras. Omita o separador de milhar.",
                    cell=cell,
                )
            )
        return value, number.unit

    def in_si(self, cell: Cell, key: str, unit: str, *, is_grouped: bool = False) -> float:
        """`unit` is the column's."""
        value, own = self.as_printed(cell, is_grouped=is_grouped)
        if unit == GAGE:
            return units.gage_thickness(value)
        if own and not (unit := unit_among(own, key) or ""):
            raise ValueError(
                Message(
                    "is marked '{own}', which is not a unit of it. Check the column.",
                    "está marcado como '{own}', que não é uma unidade sua. Confira a coluna.",
                    own=excerpt(own),
                )
            )
        return float(f"{value * factors(key)[unit]:.12g}")
