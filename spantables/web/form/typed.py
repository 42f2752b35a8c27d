"""From what is typed in a field to a study's value, and back. Nothing with two readings is guessed."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from spantables.inputs.kinds import expanded
from spantables.messages import message_of
from spantables.reading.numbers import parse_number
from spantables.report.wording import Wording
from spantables.values.quantities import Quantity

_MARKS = str.maketrans({"’": "'", "‘": "'", "′": "'", "”": '"', "“": '"', "″": '"', "–": "-", "−": "-"})
_TO = r"\s(?:to|a|até)\s|:|(?<=\d)(?:-| - )(?=\d[\d.,]*(?:\s[a-z]|$))"
_RANGE = re.compile(rf"(.+?)(?:{_TO})(.+?)(?:(?:\s(?:by|step|passo|a cada)\s|:)(.+))?", re.IGNORECASE)
_FRACTION = r"(?:(\d+)[ -])?(\d+)/(\d+)"
_INCHES = r"(?:(?:\d+[ -])?\d+/\d+|\d+(?:\.\d+|,\d+(?=\s?\"))?)"
_FEET_AND_INCHES = rf"(\d+)\s?(?:'|ft\b)\s?-?\s?({_INCHES})(?![\d./]|\s?(?:'|ft\b))\s?(?:\"|in\b)?"
# In a list that spaces part, these stay whole.
_ITEM = re.compile(rf"(?:{_FEET_AND_INCHES}|\d+ \d+/\d+\S*|[^\s]+)(?: (?![\d+.-])\S+)?,?")
_NUMBER_AND_UNIT = re.compile(r"(.*?\d\.?)\s?([^\d\s.,/+-]\D*(?:[234](?:/\D+)?)?)?")
_SYMBOLS = {'"': "in", "'": "ft", "pol": "in"}
# By a field's unit, how its number is also written: a class of concrete, or a share of the span.
_NOTATIONS = {"mpa": re.compile(r"C ?(\d+)(?:/\d+)?", re.I), "": re.compile(r"L ?/ ?(\d{2,})", re.I)}
_ROUND_STEPS = [digit * 10.0**power for power in range(-3, 4) for digit in (1, 2, 5)]
_LONGEST_NUMBER = 40  # characters


@dataclass(frozen=True)
class Scale:
    """How a field's numbers are typed. `quantity` is in its unit, and so is the size of each of `others`."""

    quantity: Quantity
    w: Wording
    others: Mapping[str, float] = field(default_factory=dict)


class Unreadable(Exception):
    """Why, in the page's words, and the texts that would say each thing that may be meant."""

    def __init__(self, reason: str, *readings: str) -> None:
        super().__init__(reason)
        self.reason, self.readings = reason, readings


Reader = Callable[[str, Scale], Any]


def read_number(text: str, scale: Scale) -> float:
    """With a decimal point or comma, a fraction, feet and inches, or a unit of its own."""
    text = _plain(text)
    try:
        value = _value(text, scale) if len(text) <= _LONGEST_NUMBER else None
    except ZeroDivisionError:
        value = None
    if value is None:
        w, example = scale.w, "in_feet" if scale.quantity.unit == "ft" else "plain"
        raise Unreadable(w(f"web.no_number_{example}", text=text[:_LONGEST_NUMBER]))
    return tidy(value)


def tidy(value: float) -> float:
    """Without the noise of a conversion, and whole if it can be."""
    value = float(f"{value:.12g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _plain(text: str) -> str:
    text = re.sub("[¼½¾⅛⅜⅝⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    return " ".join(text.translate(_MARKS).replace("⁄", "/").replace("''", '"').split())


def _symbol(unit: str) -> str:
    return unicodedata.normalize("NFKC", _SYMBOLS.get(unit, unit)).casefold().replace("·", "")


def _value(text: str, scale: Scale) -> float | None:
    sizes = {_symbol(unit): size for unit, size in {**scale.others, scale.quantity.unit: 1.0}.items()}
    for unit, notation in _NOTATIONS.items():
        if unit in sizes and (found := notation.fullmatch(text)):
            return int(found[1]) * sizes[unit]
    if "ft" in sizes and (found := re.fullmatch(_FEET_AND_INCHES, text)):
        inches = _value(found[2], Scale(Quantity("in", 0, 12), scale.w))
        return None if inches is None or inches >= 12 else (int(found[1]) + inches / 12) * sizes["ft"]
    if not (found := _NUMBER_AND_UNIT.fullmatch(text.removesuffix(scale.quantity.unit).strip())):
        return None
    digits, size = found[1], sizes.get(_symbol(found[2])) if found[2] else 1.0
    if size is None:
        return None
    if found := re.fullmatch(_FRACTION, digits):
        # In a field that has no inches, 20/25 is more likely a class of concrete, or a list.
        is_fraction = "in" in sizes and int(found[2]) < int(found[3]) and 64 % int(found[3]) == 0
        return (int(found[1] or 0) + int(found[2]) / int(found[3])) * size if is_fraction else None
    if " " in digits or (written := parse_number(digits)) is None or written.unit:
        return None
    readings = sorted({value * size for value in written[:2] if isinstance(value, float)}, key=abs)
    # 1,250 has two readings. The language's own mark is decimal; the other is decided by the field's range.
    if len(readings) > 1 and ("," if scale.w.language == "pt" else ".") not in digits:
        readings = [value for value in readings if scale.quantity.holds(value)] or readings[:1]
        if len(readings) > 1:
            raise _ambiguous(text, scale, *(shown(value, scale.w) for value in readings))
    return readings[0]


def _ambiguous(text: str, scale: Scale, *readings: str) -> Unreadable:
    return Unreadable(scale.w("web.ambiguous", text=text), *readings)


def read_values(text: str, scale: Scale) -> Any:
    """A number, a list or a range."""
    text = _plain(text)
    if len(text) <= 4 * _LONGEST_NUMBER and (found := _RANGE.fullmatch(text)):
        ends = [read_number(part, scale) for part in found.groups() if part]
        if not found[3]:
            tenth = abs(ends[1] - ends[0]) / 10
            step = min(_ROUND_STEPS, key=lambda one: abs(one - tenth))
            example = shown({"from": ends[0], "to": ends[1], "step": step}, scale.w)
            raise Unreadable(scale.w("web.no_step", example=example))
        return dict(zip(("from", "to", "step"), ends, strict=True))
    numbers = [number for item in _items(text, scale) for number in _numbers(item, text, scale)]
    return numbers if len(numbers) > 1 or text[:1] == "[" else numbers[0]


def _items(text: str, scale: Scale) -> Iterator[str]:
    if not (parts := [part for part in text.strip("[]").split(";") if part.strip(" ,")]):
        read_number(text, scale)
    for part in parts:
        yield from (found[0].rstrip(",") for found in _ITEM.finditer(part) if found[0].strip(","))


def _numbers(item: str, whole: str, scale: Scale) -> list[float]:
    """Commas part numbers where they cannot be decimal marks. In a text with other separators, they can."""
    parts = item.split(",")
    if len(parts) == 1 or (item != whole.strip("[] ,") and len(parts) == 2 and "." not in item):
        return [read_number(item, scale)]
    try:
        one = read_number(item, scale)
    except Unreadable as unreadable:
        if unreadable.readings:
            raise
        return [read_number(part, scale) for part in parts]
    try:
        several = [read_number(part, scale) for part in parts]
    except Unreadable:
        return [one]
    holds, w = scale.quantity.holds, scale.w
    is_list = all(map(holds, several)) and not any(re.match(r"0\d", part) for part in parts)
    if not holds(one):
        return several if is_list or len(parts) > 2 else [one]
    # In Portuguese 2,5 and 2,10 are plainly decimal, but 100,120 is not.
    is_decimal = w.language == "pt" and len(parts) == 2 and not 1 < len(parts[0]) <= len(parts[1])
    if is_list and not is_decimal and all(first < second for first, second in pairwise(several)):
        raise _ambiguous(item, scale, f"{one:.12g}", shown(several, w))
    return [one]


def read_list(text: str, scale: Scale) -> list[float]:
    """A range is written out."""
    try:
        values = expanded(read_values(text, scale))
    except ValueError as error:
        raise Unreadable(message_of(error)) from None
    return [tidy(value) for value in values] if isinstance(values, list) else [values]


def read_ends(text: str, scale: Scale) -> list[float]:
    """The minimum and the maximum, as in `100; 160` or `100 to 160`."""
    found = _RANGE.fullmatch(_plain(text)[: 4 * _LONGEST_NUMBER])
    return read_list(f"{found[1]}; {found[2]}" if found and not found[3] else text, scale)


def read_rows(text: str, scale: Scale) -> list[list[float]]:
    """A point on each line, as pasted from a spreadsheet. A line with only commas between is x,y."""
    rows = []
    for number, line in enumerate(text.splitlines(), 1):
        if line := line.strip(" \t[],"):
            try:
                rows.append(read_list(line if re.search(r"[;\s]", line) else line.replace(",", ";"), scale))
            except Unreadable as error:
                raise Unreadable(f"{scale.w('web.line', number=number)}: {error.reason}") from None
    return rows


def read_keyed(text: str, scale: Scale) -> Any:
    """A number, or several with keys, as in `25 = 480; 30 = 510`."""
    if "=" not in text:
        return read_number(text, scale)
    pairs = (part.partition("=") for part in text.split(";") if part.strip())
    return {key.strip(): read_number(number, scale) for key, _, number in pairs}


def read_bar_sets(text: str) -> list[str]:
    """As in `2x8; 2x8+1x6,3`. A comma before another count parts two sets."""
    parts = re.split(r";|,\s|,(?=\d+\s?[xX×φø])", text)
    return [part.strip().replace(",", ".") for part in parts if part.strip()]


def each_number(value: Any, change: Callable[[float], Any]) -> Any:
    """A number, a list or a range, with every number changed."""
    if isinstance(value, list | tuple):
        return [each_number(item, change) for item in value]
    if isinstance(value, Mapping):
        return {key: each_number(item, change) for key, item in value.items()}
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
    return change(value) if is_number else value


def shown(value: Any, w: Wording, factor: float = 1.0) -> str:
    """As it would be typed. `factor` takes it to the unit of its field."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        exact = f"{value * factor:.10g}"
        # A conversion that comes out short is kept whole, so that 0.0358 in is 0.90932 mm.
        is_short = factor == 1 or len(exact.strip("-0.").replace(".", "")) <= 6
        return w.decimal_marks(f"{value * factor if is_short else float(f'{value * factor:.4g}'):.12g}")
    if isinstance(value, tuple) and len(value) > 6 and isinstance(value[0], float):  # a default
        steps = {round(second - first, 9) for first, second in pairwise(value)}
        value = {"from": value[0], "to": value[-1], "step": steps.pop()} if len(steps) == 1 else value
    if isinstance(value, list | tuple):
        separator = "\n" if any(isinstance(item, list | tuple) for item in value) else "; "
        return separator.join(shown(item, w, factor) for item in value)
    if isinstance(value, Mapping) and set(value) == {"from", "to", "step"}:
        first, last, step = (shown(value[key], w, factor) for key in ("from", "to", "step"))
        return w("web.range", first=first, last=last, step=step)
    if isinstance(value, Mapping):
        return "; ".join(f"{key} = {shown(item, w, factor)}" for key, item in value.items())
    return "" if value is None else str(value)
