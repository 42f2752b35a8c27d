"""The columns that a caller wants, and the headers and units that people write for them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from spantables.values.units import Unit

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_WORD = re.compile(r"[^\W_]+|[%\"]")
_LENGTH = "mm|cm|dm|m|um|μm|in|inch|inches|ft|pol"
_FORCE = "n|kn|mn|dan|kg|kgf|t|tf|ton|lb|lbf|kip|kips"
_UNIT = re.compile(
    rf'(?:{_FORCE})?(?:(?:{_LENGTH})[234]?){{0,2}}|[kmg]?pa|psi|ksi|psf|pcf|bar|hz|s|min|h|%|"'
)
_SAME_UNIT = {
    "nmm2": "mpa",
    "kpa": "knm2",
    "millimetres": "mm",
    "millimeters": "mm",
    "milimetros": "mm",
    "centimetres": "cm",
    "centimeters": "cm",
    "centimetros": "cm",
    "metres": "m",
    "meters": "m",
    "metros": "m",
    **dict.fromkeys(("inch", "inches", "pol", '"'), "in"),
    **{"feet": "ft", "lbf": "lb", "lbs": "lb", "kips": "kip", "lbft2": "psf", "plf": "lbft"},
}
_LONGEST_HEADER = 200
_MOST_UNIT_WORDS = 4


@dataclass(frozen=True)
class Column:
    """A column to read. Aliases carry no unit; a number column with no `unit` is a pure number.

    `others` are further units that its values may have. They are converted to its own.
    """

    name: str
    aliases: tuple[str, ...] = ()
    kind: Literal["number", "text"] = "number"
    required: bool = True
    unit: str = ""
    others: tuple[Unit, ...] = ()

    def other(self, unit: str) -> Unit | None:
        return next((other for other in self.others if _unit_key(other.symbol) == _unit_key(unit)), None)

    def accepts(self, unit: str) -> bool:
        """Whether a written unit is this column's. A blank or a dash says nothing, so it is accepted."""
        own = _unit_key(unit) in ("", _unit_key(self.unit))
        return self.kind == "text" or own or bool(self.other(unit))


class Headers:
    """Finds the column that a header stands for, in any case, spacing and accents.

    Of columns that share a name, it is the last that takes the header's unit.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        names = [(plain(alias), column) for column in columns for alias in column.aliases]
        names += [
            (stem, column)
            for column in columns
            for stem, unit in _splits(column.name)
            if not unit or _unit_key(unit) == _unit_key(column.unit)
        ]
        self._columns: dict[str, list[Column]] = {}
        for name, column in reversed(names):
            self._columns.setdefault(name, []).append(column)

    def match(self, header: str) -> tuple[Column, list[str]] | None:
        """The header's column, and whatever the header gives as its unit."""
        if len(header) > _LONGEST_HEADER:
            return None
        brackets = _BRACKETS.findall(header)
        units = [text for text in brackets if is_unit(text)]
        # Other bracketed words may be part of the name, as in "Load (total)".
        with_words = _BRACKETS.sub(lambda found: " " if is_unit(found[1]) else f" {found[1]} ", header)
        for name, stated in ((with_words, units), (_BRACKETS.sub(" ", header), brackets)):
            for stem, suffix in _splits(name):
                if named := self._columns.get(stem):
                    column = next((c for c in named if all(map(c.accepts, (*units, suffix)))), named[0])
                    symbols = [text for text in brackets if column in self._columns.get(plain(text), ())]
                    return column, [text for text in (*stated, suffix) if text not in symbols]
        return None


def plain(text: str) -> str:
    """The letters and digits of a text, in lower case and without accents."""
    return "".join(_words(text))


def is_unit(text: str) -> bool:
    """Whether a text is a unit that a structural laboratory might use."""
    key = _unit_key(text)
    return bool(key and _UNIT.fullmatch(key))


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text[:_LONGEST_HEADER]).casefold()
    return _WORD.findall("".join(letter for letter in letters if not unicodedata.combining(letter)))


def _unit_key(text: str) -> str:
    words = _words(text)
    if len(words) > 1 and words[0] in ("in", "em"):
        del words[0]
    key = "".join(words)
    return _SAME_UNIT.get(key, key)


def _splits(name: str) -> list[tuple[str, str]]:
    """Each way to read a name as a stem and a trailing unit, the whole name first."""
    words = _words(name)
    cuts = range(len(words) - 1, max(0, len(words) - 1 - _MOST_UNIT_WORDS), -1)
    splits = [("".join(words[:cut]), " ".join(words[cut:])) for cut in cuts]
    whole = [("".join(words), "")] if words else []
    return whole + [(stem, unit) for stem, unit in splits if is_unit(unit)]
