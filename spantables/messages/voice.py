"""How a message is put into words. `Voice` speaks as the terminal does, and the page has its own."""

from collections.abc import Mapping
from copy import copy
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, Protocol, Self


class UsUnit(Protocol):
    @property
    def symbol(self) -> str: ...

    def from_si(self, value: Any) -> Any: ...


class Field:
    """Something that words itself. As a string, it is the terminal's English."""

    def worded(self, voice: "Voice") -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.worded(Voice())


class Voice:
    """Each method words one kind of field, so a front end overrides only those that it shows differently."""

    on_page = False  # whether a message's wording for the page is taken, where it has one

    def __init__(self, language: str = "en", units: Mapping[str, UsUnit] | None = None) -> None:
        self.language = language
        self.units = units or {}  # by the SI symbol that each replaces
        self.typed: Mapping[str, str] = {}  # the keys that the user wrote, by SI key

    def as_typed(self, keys: Mapping[str, str], units: Mapping[str, UsUnit]) -> Self:
        voice = copy(self)
        voice.typed, voice.units = {**self.typed, **keys}, {**self.units, **units}
        return voice

    def choose(self, wordings: tuple[str, str]) -> str:
        """The English or the Portuguese."""
        return wordings[self.language == "pt"]

    def field(self, value: Any, digits: str = "") -> str:
        if isinstance(value, Field):
            return value.worded(self)
        if isinstance(value, Real) and not isinstance(value, bool):
            return self.number(value, digits)
        return self.text(str(value))

    def text(self, text: str) -> str:
        """A template's own words, or a user's. A voice that writes markup escapes them here."""
        return text

    def number(self, value: Any, digits: str = "") -> str:
        """Without an exponent, unless the number is absurd: users are often told to type it."""
        text = format(value, digits or ("d" if isinstance(value, Integral) else "g"))
        return format(Decimal(text), "f") if "e" in text and 1e-9 < abs(value) < 1e12 else text

    def key(self, name: str) -> str:
        parts = (part.partition("[") for part in name.split("."))
        return self.text(".".join(self.typed.get(key, key) + mark + index for key, mark, index in parts))

    def flag(self, name: str) -> str:
        return self.field(name)

    def setting(self, key: str, value: Any, *, by_flag: bool) -> str:
        name, shown = self.key(key), self.field(value)
        return f"--set {name}={shown}" if by_flag else f"{name} = {shown}"

    def file(self, name: str) -> str:
        return self.text(name)
