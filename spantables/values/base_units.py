"""The boundary between the units of files and those of the formulas, which are N, mm, kg and seconds.

A deck is worked on a strip one metre wide, so its values for each metre are those of that strip.
"""

from typing import Any

# By the unit of a file: that of the formulas, and how many of those make one.
_BASE = {
    "m": ("mm", 1e3),
    "kN": ("N", 1e3),
    "N·m": ("Nmm", 1e3),
    "kN·m": ("Nmm", 1e6),
    "kN/m²": ("N/mm²", 1e-3),
    "kN/m³": ("N/mm²/mm", 1e-6),
    "kg/m": ("kg/mm", 1e-3),
    "kg/m²": ("kg/mm²", 1e-6),
    "m³/m²": ("mm", 1e3),
    "m/m²": ("1/mm", 1e-3),
    "1/m²": ("1/mm²", 1e-6),
}


def base_unit(unit: str) -> str:
    """A unit that the formulas take as it is, such as MPa or Hz, is its own."""
    return _BASE[unit][0] if unit in _BASE else unit


def to_base(value: Any, unit: str) -> Any:
    return value * _BASE[unit][1]


def from_base(value: Any, unit: str) -> Any:
    return value / _BASE[unit][1]
