"""Fields of numbers. Each is shown and typed in the page's units, whichever the study has it in."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from spantables.inputs.kinds import read_values
from spantables.messages import message_of
from spantables.report.wording import LOAD_UNITS, Wording
from spantables.values import units
from spantables.values.quantities import Quantity
from spantables.values.units import Unit
from spantables.web.form import typed
from spantables.web.form.field import Field, Fields

_METRIC = {"mm": {"cm": 10.0, "m": 1000.0}, "m": {"mm": 0.001, "cm": 0.01}}
_GAGE = re.compile(r"(?i)\s?(?:ga(?:u?ge)?\b\.?|bitola)")


def load_unit(w: Wording) -> Unit:
    """That of the catalogue's loads."""
    return Unit("", w.load_unit, 1 / LOAD_UNITS[w.load_unit][0])


class _Units(NamedTuple):
    scale: typed.Scale
    size: float  # of the field's unit, in SI
    key: str  # the key that is written
    limits: str


@lru_cache(maxsize=2000)
def _units(name: str, quantity: Quantity, w: Wording, key: str, us: Unit | None) -> _Units:
    symbol = units.si_symbol(name)
    unit = us or (load_unit(w) if symbol == "kN/m²" != w.load_unit else None)
    size, own = (unit.size, quantity.in_unit(unit)) if unit else (1.0, quantity)
    sizes = {symbol: 1.0, **_METRIC.get(symbol, {}), **{u.symbol: u.size for u in units.us_units_for(symbol)}}
    if found := re.match(r"mm([²³⁴])", symbol):
        sizes[f"c{symbol[1:]}"] = 10.0 ** unicodedata.digit(found[1])
    if symbol == "kN/m²":
        sizes |= {"kPa": 1.0} | {other: 1 / factor for other, (factor, _) in LOAD_UNITS.items()}
    ends = {"low": typed.shown(own.low, w), "high": typed.shown(own.high, w)}
    limits = w("web.limits_or_off" if own.zero_is_off else "web.limits", **ends)
    return _Units(typed.Scale(own, w, {other: one / size for other, one in sizes.items()}), size, key, limits)


@dataclass(kw_only=True)
class Number(Field):
    """Text that cannot be read stays text in the study, which refuses it. So nothing typed is lost."""

    quantity: Quantity  # in SI
    reader: typed.Reader
    units: _Units
    sizes: Mapping[str, float]  # by key, of its unit in SI
    checks: Callable[[Any], object] | None = None  # a model's own, whose faults the study tells better

    def entry(self, given: Any) -> tuple[str, Any]:
        key = self.units.key
        try:
            value = self.reader(given, self.units.scale)
        except typed.Unreadable:
            return key, given
        factor = self.units.size / self.sizes[key]
        return key, typed.each_number(value, lambda number: typed.tidy(number * factor))

    def in_si(self, table: Mapping[str, Any]) -> Any:
        key = next((key for key in self.sizes if key in table), self.name)
        return typed.each_number(table.get(key), lambda number: typed.tidy(number * self.sizes[key]))

    def fault(self, table: dict[str, Any]) -> typed.Unreadable | None:
        value, scale = self.in_si(table), self.units.scale

        def within_range(number: float) -> None:
            if not self.quantity.holds(number) or self.quantity.whole:
                scale.quantity.check(typed.tidy(number / self.units.size))

        try:
            if isinstance(value, str):  # if it can be read, it was typed in other units, or in a file
                reading = typed.shown(self.reader(value, scale), scale.w)
                return typed.Unreadable(scale.w("web.retype", text=value[:40], unit=self.unit), reading)
            if isinstance(value, Mapping) and "step" in value:
                typed.each_number([value.get("from"), value.get("to")], within_range)
                read_values(self.quantity, value)
            else:
                typed.each_number(value, within_range)
        except typed.Unreadable as unreadable:
            return unreadable
        except ValueError as error:
            return typed.Unreadable(message_of(error))
        return None

    def is_valid(self, table: dict[str, Any]) -> bool:
        try:
            if self.checks:
                self.checks(self.in_si(table))
        except ValueError:
            return False
        return super().is_valid(table)


class Thickness(Number):
    """A sheet's. No gage is a plausible thickness, so in US units the field takes either."""

    def entry(self, given: Any) -> tuple[str, Any]:
        w = self.units.scale.w
        if w.units == "us" or _GAGE.search(given):
            with suppress(typed.Unreadable):
                value = self.reader(_GAGE.sub("", given), typed.Scale(Quantity("", 10, 30), w))
                numbers = value if isinstance(value, list) else [value]
                if all(isinstance(number, int) and number >= 10 for number in numbers):
                    return "gage", value
        return super().entry(given)

    def in_si(self, table: Mapping[str, Any]) -> Any:
        with suppress(ValueError):
            if "gage" in table:
                return typed.each_number(table["gage"], units.gage_thickness)
        return super().in_si(table)

    def fault(self, table: dict[str, Any]) -> typed.Unreadable | None:
        if "gage" in table and self.in_si(table) is None:
            gages = ", ".join(map(str, units.GAGES))
            return typed.Unreadable(self.units.scale.w("web.unknown_gage", gages=gages))
        return super().fault(table)


def number(
    make: Fields, name: str, label: str, quantity: Quantity, reader: typed.Reader, default: Any = None
) -> Number:
    """The study's value is converted only once it is typed over."""
    w, table = make.w, make.table
    others = {key: unit for key, unit in units.us_keys(name, make.beside).items() if key not in make.beside}
    written = next((key for key in (name, *others) if key in table), name)
    key = name if w.units == "si" or not others else written if written in others else next(iter(others))
    own = _units(name, quantity, w, key, others.get(key))
    is_sheet, unit = name == "thickness_mm", own.scale.quantity.unit
    sizes = {name: 1.0} | {other: one.size for other, one in others.items()}
    found = (Thickness if is_sheet else Number)(
        make.place,
        name,
        label,
        text=typed.shown(table.get(written), w, sizes[written] / own.size),
        unit=w("web.months") if unit == "months" else unit,
        limits=own.limits,
        default=typed.shown(default, w, 1 / own.size),
        is_given=written in table,
        replaces=(*others, *["gage"] * is_sheet),
        quantity=quantity,
        reader=reader,
        units=own,
        sizes=sizes,
    )
    if is_sheet and w.units == "us":
        found.limits = w("web.or_gage", limits=found.limits)
    if is_sheet and "gage" in table:
        found.is_given, in_mm = True, found.in_si(table) if w.units == "si" else None
        found.text = typed.shown(in_mm or table["gage"], w)
        found.unit = found.unit if in_mm else w("web.gage")
    return found
