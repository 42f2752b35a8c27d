"""Words and numbers in the reader's language and units.

Each file in `text/` is a topic, and each of its entries is `key = ["English", "Português"]`. A file in
`text/subjects/` adds its tables to the topics of their names, so that one subject's words lie together. The
inputs' words are in `inputs/words.toml`.
"""

import math
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from spantables.inputs.words import words
from spantables.mechanics.arrays import GRAVITY, Array
from spantables.values import units as us

LANGUAGES = ("en", "pt")
# Factor from kN/m², and decimals. Standard gravity is a little under GRAVITY, so kgf round down too.
LOAD_UNITS = {"kN/m²": (1.0, 2), "daN/m²": (100.0, 0), "kgf/m²": (1000 / GRAVITY, 0)}
LOAD_UNITS["psf"] = (1 / us.us_keys("load_kn_m2")["load_psf"].size, 0)
MISSING = "–"
_TEXT = Path(__file__).parent / "text"
# By their keys' endings, the units that are the same in both systems.
_UNIVERSAL = {"_minutes": "min", "_hz": "Hz", "_deg": "°", "_percent": "%"}
_AMERICAN = {
    **{"prop": "shore", "props": "shores", "propped": "shored", "unpropped": "unshored"},
    **{"centres": "centers", "centreline": "centerline", "utilisation": "utilization"},
}
_BINARY_NOISE = 1e-9  # 0.29 · 100 is 28.999…, and must not print as 0.28


@cache
def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


@cache
def topic(name: str) -> dict[str, list[str]]:
    entries = dict(_read(_TEXT / f"{name}.toml"))
    for path in sorted((_TEXT / "subjects").glob("*.toml")):
        entries |= _read(path).get(name, {})
    return entries | words().get(name, {})


@cache
def _american(text: str) -> str:
    def word(found: re.Match[str]) -> str:
        other = _AMERICAN.get(found[0].lower())
        return found[0] if other is None else other.capitalize() if found[0].istitle() else other

    return re.sub(r"(?<![{\w-])\w+(?![\w}])", word, text)  # but no field, key or flag


def rounded_down(value: Array, decimals: int) -> Array:
    return np.floor(value * 10**decimals + _BINARY_NOISE) / 10**decimals


def rounded_up(value: Array, decimals: int) -> Array:
    return 0.0 - rounded_down(-value, decimals)


def si_unit(what: str) -> str:
    """The unit of a key such as `depth_mm`. A unit such as "mm" stands for itself."""
    if us.us_unit_for(what):
        return what
    return us.si_symbol(what) or next((u for ending, u in _UNIVERSAL.items() if what.endswith(ending)), "")


@dataclass(frozen=True)
class Wording:
    """Every value that it is given is in SI. `what` is a key such as `depth_mm`, or a unit such as "kN/m"."""

    language: str = "en"
    load_unit: str = "kN/m²"
    units: str = "si"

    def __post_init__(self) -> None:
        if self.units == "us":
            object.__setattr__(self, "load_unit", "psf")

    @classmethod
    def of(cls, presentation: Any, language: str | None = None) -> "Wording":
        """From a study's [catalogue] table: the model, or its stored mapping."""
        options = presentation if isinstance(presentation, Mapping) else dict(presentation)
        return cls(language or options["language"], options["load_unit"], options.get("units", "si"))

    @property
    def locale(self) -> str:
        return {"en": "en-US" if self.units == "us" else "en-GB", "pt": "pt-BR"}[self.language]

    @property
    def paper(self) -> str:
        return "letter" if self.units == "us" else "a4"

    def __call__(self, key: str, /, **fields: Any) -> str:
        """The text of "topic.key". Numbers among the fields get the language's decimal mark."""
        shown = {k: self.number(v) if isinstance(v, int | float) else v for k, v in fields.items()}
        return self.template(key).format(**shown)

    def template(self, key: str) -> str:
        """With its fields unfilled. In US units, "topic.key_us" takes its place if there is one."""
        name, _, entry = key.partition(".")
        if self.units == "us" and f"{entry}_us" in topic(name):
            entry += "_us"
        text = topic(name)[entry][LANGUAGES.index(self.language)]
        return _american(text) if self.locale == "en-US" else text

    def has(self, key: str) -> bool:
        name, _, entry = key.partition(".")
        return entry in topic(name)

    def listed(self, items: Iterable[str], joint: str = "and") -> str:
        """As in "a, b and c". `joint` may be "or"."""
        *first, last = items
        return f"{', '.join(first)} {self(f'common.{joint}')} {last}" if first else last

    def number(self, value: float, decimals: int | None = None) -> str:
        """With that many decimals, or else with as many as it needs up to six significant digits."""
        if math.isnan(value):
            return MISSING
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        if decimals is None:
            return self.decimal_marks(f"{value:.0f}" if abs(value) >= 1e5 else f"{value + 0.0:.6g}")
        return self.decimal_marks(f"{value + 0.0:.{decimals}f}")

    def decimal_marks(self, text: str) -> str:
        """Text whose every point between digits is a decimal mark."""
        return re.sub(r"(?<=\d)\.(?=\d)", ",", text) if self.language == "pt" else text

    def digits(self, value: float, count: int = 3) -> str:
        """With that many significant digits, and every digit before the decimal mark."""
        return self.number(value, _decimals_for(value, count))

    def _us_unit(self, what: str) -> us.Unit | None:
        return (us.us_unit_for(what) or us.us_unit(what)) if self.units == "us" else None

    def unit(self, what: str) -> str:
        return unit.symbol if (unit := self._us_unit(what)) else si_unit(what)

    def converted(self, what: str, value: Array) -> Array:
        """In `unit(what)`, not rounded: for plots and spreadsheets."""
        return unit.from_si(value) if (unit := self._us_unit(what)) else value

    def value(self, what: str, value: float, decimals: int | None = None, rounding: str = "nearest") -> str:
        """Without its unit. `rounding` may be "down" or "up", and comes after conversion.

        `decimals` are those of the SI value; a converted one gets as many as are about as fine.
        """
        if unit := self._us_unit(what):
            value = unit.from_si(value)
            if decimals is not None:
                decimals = max(0, decimals + math.ceil(math.log10(unit.size) - 0.3))
            elif rounding == "nearest" and math.isfinite(value):
                return self.number(round(value, _decimals_for(value, 4)))
        if rounding != "nearest":
            decimals = _decimals_for(value, 3) if decimals is None else decimals
            value = {"down": rounded_down, "up": rounded_up}[rounding](value, decimals)
        return self.number(value, decimals)

    def quantity(
        self, what: str, value: float, decimals: int | None = None, rounding: str = "nearest"
    ) -> str:
        """`value`, and its unit."""
        return f"{self.value(what, value, decimals, rounding)} {self.unit(what)}".strip()

    def in_load_unit(self, kn_m2: Array) -> Array:
        return kn_m2 * LOAD_UNITS[self.load_unit][0]

    def load_value(self, kn_m2: Array, decimals: int | None = None) -> Array:
        """A capacity in `load_unit`, rounded down."""
        factor, usual = LOAD_UNITS[self.load_unit]
        return rounded_down(kn_m2 * factor, usual if decimals is None else decimals)

    def load(self, kn_m2: float, decimals: int | None = None) -> str:
        decimals = LOAD_UNITS[self.load_unit][1] if decimals is None else decimals
        return self.number(self.load_value(kn_m2, decimals), decimals)

    def asked_load(self, kn_m2: float) -> float:
        """A load that heads a row or a column. What is found for it holds for any lower one.

        So it is rounded down, and a round one in kN/m² reads as is customary: 1.5 is 150 kgf/m², not 152.
        """
        exact, customary = self.in_load_unit(kn_m2), round(100 * kn_m2, 6)
        if self.load_unit == "kgf/m²" and round(exact, 3) % 1 and not customary % 5:
            return customary
        return float(self.load_value(kn_m2))

    def weight(self, kn_m2: float) -> str:
        """A load that acts, so not rounded down."""
        factor, decimals = LOAD_UNITS[self.load_unit]
        return self.number(kn_m2 * factor, decimals)

    @property
    def span_unit(self) -> str:
        """For a heading over values of `span` or `given_span`."""
        return "ft-in" if self.units == "us" else "m"

    def span(self, metres: float, decimals: int = 2) -> str:
        """A limiting span, rounded down: in m, or to the inch."""
        if self.units == "us" and math.isfinite(metres):
            return self._feet_and_inches(rounded_down(round(1000 * metres / us.INCH, 7), 0))
        return self.number(rounded_down(metres, decimals), decimals)

    def given_span(self, metres: float, decimals: int = 2) -> str:
        """A span that the user chose, with more decimals if it has more."""
        if self.units == "us":
            return self._feet_and_inches(round(1000 * metres / us.INCH, 2))
        return self.number(
            metres, next((n for n in range(decimals, 4) if round(metres, n) == round(metres, 4)), 4)
        )

    def with_span_unit(self, span: str) -> str:
        """A text of `span` or `given_span`, for a sentence."""
        return span if self.units == "us" else f"{span} m"

    def _feet_and_inches(self, inches: float) -> str:
        feet, rest = divmod(inches, 12)
        return f"{feet:.0f}'-{self.number(round(rest, 2))}\""


def _decimals_for(value: float, digits: int) -> int:
    if not value or not math.isfinite(value):
        return 0
    return max(0, digits - 1 - int(f"{value:.{digits - 1}e}".partition("e")[2]))
