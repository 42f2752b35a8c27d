"""The plausible range of each kind of number that users type, and the likely hint for one outside it."""

import math
from dataclasses import dataclass, replace
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from spantables.messages import Listed, Message
from spantables.values.units import Unit, us_units_for

# A slip is the unit that the user may have meant, and the factor that converts from it.
Slips = tuple[tuple[str, float], ...]

FROM_CM_OR_M: Slips = (("cm", 10.0), ("m", 1000.0))
FROM_MM_OR_CM: Slips = (("mm", 0.001), ("cm", 0.01))
STRESS: Slips = (("kgf/cm²", 0.0981), ("kN/cm²", 10.0), ("kPa", 0.001), ("Pa", 1e-6), ("GPa", 1000.0))
AREA: Slips = (("cm²", 100.0), ("m²", 1e6))
FORCE: Slips = ((Message("kgf or daN", "kgf ou daN"), 0.01), ("N", 0.001))
_INCHES = Message("inches", "polegadas")


@dataclass(frozen=True)
class Quantity:
    """A number between `low` and `high`. It also serves as a pydantic annotation."""

    unit: str
    low: float
    high: float
    slips: Slips = ()
    whole: bool = False
    zero_is_off: bool = False  # 0 is allowed as well, and switches something off
    advice: Message | None = None

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high or (self.zero_is_off and value == 0)

    def check(self, value: Any) -> float:
        """The value as a number. Raises ValueError with the hint."""
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(
                Message(
                    "{shown} is not a number; write one such as 2.5, without quotes or unit",
                    "{shown} não é um número; escreva um, como 2.5, sem aspas nem unidade",
                    shown=_shown(value),
                )
            )
        if (isinstance(value, int) and abs(value) > 1e300) or not math.isfinite(value):
            raise ValueError(
                Message(
                    "must be a finite number; write an ordinary value",
                    "deve ser um número finito; escreva um valor comum",
                )
            )
        if not self.holds(value):
            raise OutOfRange(self, value)
        if self.whole and value != int(value):
            raise ValueError(
                Message(
                    "{value} is not a whole number; round it",
                    "{value} não é um número inteiro; arredonde-o",
                    value=value,
                )
            )
        return int(value) if self.whole else float(value)

    def range_text(self) -> Message:
        """Always in its own unit, as the value beside it is."""
        bounds = Listed(filter(None, [Listed([self.low, self.high], "to"), self.unit]), " ")
        zero = Message(" (or 0)", " (ou 0)") if self.zero_is_off else ""
        return Message("{bounds}{zero}", "{bounds}{zero}", bounds=bounds, zero=zero)

    def hint(self, value: float) -> Listed | Message:
        """Every unit in which the value would be plausible, since the wrong guess may be the unsafe one."""
        slips = (*self.slips, *((unit.symbol, unit.size) for unit in us_units_for(self.unit) if self.slips))
        readings = [
            Message(
                "if it is in {other}, write {number:.4g} ({symbol})",
                "se estiver em {other}, escreva {number:.4g} ({symbol})",
                other=_INCHES if unit == "in" else unit,
                number=value * factor,
                symbol=self.unit,
            )
            for unit, factor in dict(slips).items()
            if value != 0 and self.holds(value * factor)
        ]
        if readings:
            return Listed(readings, ";")
        return self.advice or Message("give a value in that range", "informe um valor dentro dessa faixa")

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
        super().__init__(
            Message(
                "{value:g} is outside {bounds}; {hint}",
                "{value:g} está fora da faixa de {bounds}; {hint}",
                value=value,
                bounds=quantity.range_text(),
                hint=quantity.hint(value),
            )
        )
        self.quantity, self.value = quantity, value

    def in_unit(self, unit: Unit) -> "OutOfRange":
        return OutOfRange(self.quantity.in_unit(unit), unit.from_si(self.value))


def _shown(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 40 else text[:37] + "..."
