"""The plausible range of each kind of number that users type, and the likely hint for one outside it."""

import math
from dataclasses import dataclass, replace
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from spantables.values.units import Unit, us_units_for

# A slip is the unit that the user may have meant, and the factor that converts from it.
Slips = tuple[tuple[str, float], ...]

FROM_CM_OR_M: Slips = (("cm", 10.0), ("m", 1000.0))
FROM_MM_OR_CM: Slips = (("mm", 0.001), ("cm", 0.01))
STRESS: Slips = (("kgf/cm²", 0.0981), ("kN/cm²", 10.0), ("kPa", 0.001), ("Pa", 1e-6), ("GPa", 1000.0))
AREA: Slips = (("cm²", 100.0), ("m²", 1e6))
FORCE: Slips = (("kgf or daN", 0.01), ("N", 0.001))


@dataclass(frozen=True)
class Quantity:
    """A number between `low` and `high`. It also serves as a pydantic annotation."""

    unit: str
    low: float
    high: float
    slips: Slips = ()
    whole: bool = False
    zero_is_off: bool = False  # 0 is allowed as well, and switches something off
    advice: str = ""

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high or (self.zero_is_off and value == 0)

    def check(self, value: Any) -> float:
        """The value as a number. Raises ValueError with the hint."""
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(
                f"{_shown(value)} is not a number; write one such as 2.5, without quotes or unit"
            )
        if (isinstance(value, int) and abs(value) > 1e300) or not math.isfinite(value):
            raise ValueError("must be a finite number; write an ordinary value")
        if not self.holds(value):
            raise OutOfRange(self, value)
        if self.whole and value != int(value):
            raise ValueError(f"{value:g} is not a whole number; round it")
        return int(value) if self.whole else float(value)

    def range_text(self) -> str:
        return f"{self.low:g} to {self.high:g} {self.unit}".strip() + (" (or 0)" if self.zero_is_off else "")

    def hint(self, value: float) -> str:
        """Every unit in which the value would be plausible, since the wrong guess may be the unsafe one."""
        slips = (*self.slips, *((unit.symbol, unit.size) for unit in us_units_for(self.unit) if self.slips))
        readings = [
            f"if it is in {'inches' if unit == 'in' else unit}, write {value * factor:.4g} ({self.unit})"
            for unit, factor in dict(slips).items()
            if value != 0 and self.holds(value * factor)
        ]
        return "; ".join(readings) or self.advice or "give a value in that range"

    def in_unit(self, unit: Unit) -> "Quantity":
        """The same range in a US unit. A slip is then the SI unit, or another US one."""
        others = ((self.unit, 1.0), *((other.symbol, other.size) for other in us_units_for(self.unit)))
        low, high = (float(f"{unit.from_si(end):.4g}") for end in (self.low, self.high))
        slips = tuple((symbol, size / unit.size) for symbol, size in others if symbol != unit.symbol)
        return replace(self, unit=unit.symbol, low=low, high=high, slips=slips)

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(self.check, handler(source))


class OutOfRange(ValueError):
    def __init__(self, quantity: Quantity, value: float) -> None:
        super().__init__(quantity, value)
        self.quantity, self.value = quantity, value

    def __str__(self) -> str:
        return f"{self.value:g} is outside {self.quantity.range_text()}; {self.quantity.hint(self.value)}"

    def in_unit(self, unit: Unit) -> "OutOfRange":
        return OutOfRange(self.quantity.in_unit(unit), unit.from_si(self.value))


def _shown(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 40 else text[:37] + "..."
