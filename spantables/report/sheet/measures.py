"""Units: their sizes, and the one in which an engineer writes each value."""

import re
from functools import cache
from typing import NamedTuple

from spantables.values.units import FOOT, INCH, POUND, POUND_MASS, us_unit_for


class Measure(NamedTuple):
    """A unit's size in N and mm, and its powers of force and length. A mass counts as its weight."""

    size: float
    force: float
    length: float


_SIMPLE = {
    "kip": Measure(1000 * POUND, 1, 0),
    "ksi": Measure(1000 * POUND / INCH**2, 1, -2),
    "psi": Measure(POUND / INCH**2, 1, -2),
    "psf": Measure(POUND / FOOT**2, 1, -2),
    "pcf": Measure(POUND / FOOT**3, 1, -3),
    "MPa": Measure(1, 1, -2),
    "kN": Measure(1000, 1, 0),
    "kg": Measure(POUND / POUND_MASS, 1, 0),
    "lbf": Measure(POUND, 1, 0),
    "lb": Measure(POUND, 1, 0),
    "mm": Measure(1, 0, 1),
    "ft": Measure(FOOT, 0, 1),
    "in": Measure(INCH, 0, 1),
    "N": Measure(1, 1, 0),
    "m": Measure(1000, 0, 1),
    "s": Measure(1, 0, 0),
    "1": Measure(1, 0, 0),
}
_POWERS = {"": 1, "²": 2, "³": 3, "⁴": 4, "⁶": 6}
_FACTOR = re.compile(f"([/·]?)({'|'.join(_SIMPLE)})([²³⁴⁶]?)")
_IN_SI = {
    "N": "kN",
    "N/m": "kN/m",
    "N/mm": "kN/m",
    "N/mm/m": "kN/m²",
    "N/mm²": "kN/m²",
    "N/mm²/mm": "kN/m³",
    "kg/mm": "kg/m",
    "kg/mm²": "kg/m²",
    "kg/mm³": "kg/m³",
    "mm/s²": "m/s²",
    "Nmm": "kN·m",
    "kNm": "kN·m",
    "Nmm/m": "kN·m/m",
    "Nmm/mm": "kN·m/m",
    "kNm/m": "kN·m/m",
    "Nmm²": "kN·m²",
    "Nmm³": "kN·m³",
    "Nmm²/m": "kN·m²/m",
    "ksi": "MPa",
    "psi": "MPa",
    "psf": "kN/m²",
    "pcf": "kg/m³",
    "in": "mm",
}
_IN_US = {
    "kN·m²": "kip·in²",
    "kN·m³": "kip·in³",
    "kN·m²/m": "kip·in²/ft",
    "N/kg": "lbf/lb",
}
_US_WORDS = {"mm": "in", "m": "ft", "N": "lb", "kN": "kip", "kg": "lb", "MPa": "ksi"}
_LEAST_IN_KSI = 100.0  # MPa: steel is in ksi, and concrete and bond in psi


@cache
def measure(unit: str) -> Measure:
    """A unit that is not made of forces and lengths, such as °C, counts as a plain number."""
    size, force, length = 1.0, 0.0, 0.0
    if unit != "min" and not _FACTOR.sub("", unit):
        for sign, name, raised in _FACTOR.findall(unit):
            simple, power = _SIMPLE[name], _POWERS[raised] * (-1 if sign == "/" else 1)
            size *= simple.size**power
            force, length = force + power * simple.force, length + power * simple.length
    return Measure(size, force, length)


def ratio(unit: str, other: str) -> float:
    """How many of `other` make one of `unit`."""
    return measure(unit).size / measure(other).size


def usual_unit(unit: str, units: str, *, symbol: str = "", value: float = 0.0) -> str:
    """For a value that formulas hold in `unit`. `units` is "si" or "us"."""
    is_span = unit == "mm" and symbol.partition("_")[0] == "L"
    si = "m" if is_span else _IN_SI.get(unit, unit)
    if units == "si":
        return si
    if si == "MPa":
        return "ksi" if abs(value) * ratio(unit, si) >= _LEAST_IN_KSI else "psi"
    if found := us_unit_for(si):
        return found.symbol
    return _IN_US.get(si) or re.sub("[A-Za-z]+", lambda word: _US_WORDS.get(word[0], word[0]), si)


def spelled(unit: str) -> str:
    return unit.replace("Nmm", "N·mm").replace("N/mm/m", "kN/m²").removeprefix("1")
