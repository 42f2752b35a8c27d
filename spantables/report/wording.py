"""Words and numbers in the reader's language and load unit.

Each file in `text/` is a topic, and each of its entries is `key = ["English", "Português"]`. A file in
`text/subjects/` adds its tables to the topics of their names, so that one subject's words lie together.
"""

import math
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from spantables.mechanics.arrays import GRAVITY, Array

LANGUAGES = ("en", "pt")
# Factor from kN/m², and decimals. Standard gravity is a little under GRAVITY, so kgf round down too.
LOAD_UNITS = {"kN/m²": (1.0, 2), "daN/m²": (100.0, 0), "kgf/m²": (1000 / GRAVITY, 0)}
MISSING = "–"
_TEXT = Path(__file__).parent / "text"
_BINARY_NOISE = 1e-9  # 0.29 · 100 is 28.999…, and must not print as 0.28


@cache
def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


@cache
def topic(name: str) -> dict[str, list[str]]:
    entries = dict(_read(_TEXT / f"{name}.toml"))
    for path in sorted((_TEXT / "subjects").glob("*.toml")):
        entries |= _read(path).get(name, {})
    return entries


def rounded_down(value: Array, decimals: int) -> Array:
    return np.floor(value * 10**decimals + _BINARY_NOISE) / 10**decimals


def rounded_up(value: Array, decimals: int) -> Array:
    return 0.0 - rounded_down(-value, decimals)


@dataclass(frozen=True)
class Wording:
    language: str = "en"
    load_unit: str = "kN/m²"

    def __call__(self, key: str, /, **fields: Any) -> str:
        """The text of "topic.key". Numbers among the fields get the language's decimal mark."""
        name, _, entry = key.partition(".")
        shown = {k: self.number(v) if isinstance(v, int | float) else v for k, v in fields.items()}
        return topic(name)[entry][LANGUAGES.index(self.language)].format(**shown)

    def has(self, key: str) -> bool:
        name, _, entry = key.partition(".")
        return entry in topic(name)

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

    def load_value(self, kn_m2: Array) -> Array:
        """A capacity in the reader's unit, rounded down."""
        factor, decimals = LOAD_UNITS[self.load_unit]
        return rounded_down(kn_m2 * factor, decimals)

    def load(self, kn_m2: float) -> str:
        return self.number(self.load_value(kn_m2), LOAD_UNITS[self.load_unit][1])

    def weight(self, kn_m2: float) -> str:
        """A load that acts, so not rounded down."""
        factor, decimals = LOAD_UNITS[self.load_unit]
        return self.number(kn_m2 * factor, decimals)

    def span(self, metres: float, decimals: int = 2) -> str:
        """A limiting span, rounded down."""
        return self.number(rounded_down(metres, decimals), decimals)
