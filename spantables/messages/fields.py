"""The fields of a message that are worded differently for each language, system of units or front end.

Any other field is a number, another message, or a user's own text, which is never changed.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from spantables.messages.voice import Field, Voice

Joint = Literal["and", "or", "to", ",", ";", " "]
_JOINTS = {"and": (" and ", " e "), "or": (" or ", " ou "), "to": (" to ", " a ")}
_SPELLED_OUT = {"mm": ("inches", "polegadas"), "MPa": ("ksi or psi", "ksi ou psi")}


@dataclass(frozen=True)
class Key(Field):
    """A key of a study or a product, or a column of a table. In a template, write `{key:depth_mm}`.

    The name is the SI one, alone or with its tables, as in `deck.sheet[2].m_mpa`. Items count from 1.
    """

    name: str

    def worded(self, voice: Voice) -> str:
        return voice.key(self.name)


@dataclass(frozen=True)
class Flag(Field):
    """An option such as `--span`, or an argument such as `span`. In a template, write `{flag:--span}`."""

    name: str

    def worded(self, voice: Voice) -> str:
        return voice.flag(self.name)


@dataclass(frozen=True)
class Setting(Field):
    """A key with its value: `method = psc`, or `--set method=psc` if it is given `by_flag`."""

    key: str
    value: Any
    by_flag: bool = False

    def worded(self, voice: Voice) -> str:
        return voice.setting(self.key, self.value, by_flag=self.by_flag)


@dataclass(frozen=True)
class Listed(Field):
    """Several fields: `a, b or c`. A comma, a semicolon or a space stands between all of them."""

    items: Iterable[Any]
    joint: Joint = ","

    def __post_init__(self) -> None:
        object.__setattr__(self, "items", tuple(self.items))

    def worded(self, voice: Voice) -> str:
        texts = [voice.field(item) for item in self.items]
        if self.joint not in _JOINTS or len(texts) < 2:
            return f"{self.joint.strip()} ".join(texts)
        return ", ".join(texts[:-1]) + voice.choose(_JOINTS[self.joint]) + texts[-1]


@dataclass(frozen=True)
class Amount(Field):
    """A number, or `Listed` numbers, with the SI unit: `60 mm`, `60 to 600 mm`. It converts to US units."""

    value: float | Listed
    unit: str
    digits: str = "g"  # as in a format specification
    shows_unit: bool = True  # False beside a key, whose ending says it

    def worded(self, voice: Voice) -> str:
        numbers = self.value if isinstance(self.value, Listed) else Listed([self.value])
        us = voice.units.get(self.unit)
        figures = [
            _Figure(us.from_si(number), ".4g") if us else _Figure(number, self.digits)
            for number in numbers.items
        ]
        symbol = us.symbol if us else self.unit
        return f"{Listed(figures, numbers.joint).worded(voice)} {symbol * self.shows_unit}".strip()


@dataclass(frozen=True)
class _Figure(Field):
    value: float
    digits: str

    def worded(self, voice: Voice) -> str:
        return voice.number(self.value, self.digits)


@dataclass(frozen=True)
class Unit(Field):
    """An SI unit without a number, as in "give it in mm". In a template, write `{unit:mm}`."""

    symbol: str

    def worded(self, voice: Voice) -> str:
        if not (us := voice.units.get(self.symbol)):
            return self.symbol
        return voice.choose(_SPELLED_OUT.get(self.symbol, (us.symbol, us.symbol)))


@dataclass(frozen=True)
class File(Field):
    """A file, and where in it. Text has lines, a workbook has sheets and rows, a drawing has layers."""

    name: str
    sheet: str | None = None
    line: int | None = None
    row: int | None = None
    layer: str | None = None

    def worded(self, voice: Voice) -> str:
        parts = {
            ("sheet", "aba"): self.sheet and f"'{self.sheet}'",
            ("line", "linha"): self.line,
            ("row", "linha"): self.row,
            ("layer", "camada"): self.layer and repr(self.layer),
        }
        within = [voice.text(f"{voice.choose(word)} {part}") for word, part in parts.items() if part]
        return ", ".join(filter(None, [voice.file(self.name), *within]))
