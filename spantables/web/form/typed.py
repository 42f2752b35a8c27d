"""From what is typed in a field to a study's value, and back.

Text that cannot be read stays text. The study then refuses it by its key, and nothing typed is lost.
"""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from spantables.reading.numbers import parse_number
from spantables.report.wording import Wording
from spantables.values.quantities import Quantity

_RANGE = re.compile(r"(.+?)(?:\s(?:to|a|até)\s|:)(.+?)(?:\s(?:by|step|passo|a cada)\s|:)(.+)", re.IGNORECASE)
_FEET_AND_INCHES = re.compile(r"(\d+)['′](?:-?(\d+(?:\.\d+)?)[\"″]?)?")
_LONGEST_NUMBER = 40  # characters
Reader = Callable[[str, Quantity, Wording], Any]


class _Unreadable(Exception):
    pass


def read_number(text: str, quantity: Quantity, w: Wording) -> Any:
    try:
        return _number(text, quantity, w)
    except _Unreadable:
        return text


def read_values(text: str, quantity: Quantity, w: Wording) -> Any:
    """A number, a list or a range."""
    if len(text) <= 4 * _LONGEST_NUMBER and (found := _RANGE.fullmatch(text)):
        try:
            numbers = [_number(part, quantity, w) for part in found.groups()]
        except _Unreadable:
            return text
        return dict(zip(("from", "to", "step"), numbers, strict=True))
    if not isinstance(one := read_number(text, quantity, w), str):
        return one
    return read_list(text, quantity, w)


def read_list(text: str, quantity: Quantity, w: Wording) -> Any:
    """Semicolons or spaces part the numbers. So do commas, where they cannot be decimal marks."""
    parts = re.split(r",?\s+|;", text.strip("[]; "))
    if len(parts) == 1 and (text.count(",") > 1 or ("," in text and "." in text)):
        parts = parts[0].split(",")
    try:
        return [_number(part, quantity, w) for part in parts if part] or text
    except _Unreadable:
        return text


def read_rows(text: str, quantity: Quantity, w: Wording) -> Any:
    """A list on each line, as pasted from a spreadsheet."""
    rows = [read_list(line.strip().rstrip(","), quantity, w) for line in text.splitlines() if line.strip()]
    return text if any(isinstance(row, str) for row in rows) else rows


def _number(text: str, quantity: Quantity, w: Wording) -> float:
    text = text.strip().removesuffix(quantity.unit).strip()
    if quantity.unit == "ft" and len(text) < _LONGEST_NUMBER and (found := _FEET_AND_INCHES.fullmatch(text)):
        return int(found[1]) + float(found[2] or 0) / 12
    written = None if " " in text or len(text) > _LONGEST_NUMBER else parse_number(text)
    if written is None or written.unit:
        raise _Unreadable
    readings = sorted({value for value in written[:2] if isinstance(value, float)}, key=abs)
    # 1,250 has two readings. The language's own mark is decimal; the other is decided by the field's range.
    if len(readings) > 1 and ("," if w.language == "pt" else ".") not in text:
        readings = [value for value in readings if quantity.holds(value)] or readings[:1]
        if len(readings) > 1:
            raise _Unreadable
    value = readings[0]
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def shown(value: Any, w: Wording, factor: float = 1.0) -> str:
    """As it would be typed. `factor` takes it to the unit of its field."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return w.decimal_marks(f"{value:.12g}" if factor == 1 else f"{float(f'{value * factor:.4g}'):.12g}")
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


def read_keyed(text: str, quantity: Quantity, w: Wording) -> Any:
    """A number, or several with keys, as in `25 = 480; 30 = 510`."""
    if "=" not in text:
        return read_number(text, quantity, w)
    pairs = (part.partition("=") for part in text.split(";") if part.strip())
    return {key.strip(): read_number(number, quantity, w) for key, _, number in pairs}


def read_bar_sets(text: str) -> list[str]:
    """As in `2x8; 2x8+1x6,3`."""
    return [part.strip().replace(",", ".") for part in re.split(r";|,\s", text) if part.strip()]
