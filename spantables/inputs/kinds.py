"""The kinds of value that a [grid] input takes, and how a value, list or range of one is read."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from spantables.values.names import choose, folded
from spantables.values.quantities import Quantity

Value = float | int | str | bool
LONGEST_AXIS = 100_000
_ANY_STEP = Quantity("", -1e12, 1e12)


@dataclass(frozen=True)
class Names:
    """One of a few names, in any case and spacing."""

    options: tuple[str, ...]

    @cached_property
    def _by_folded_name(self) -> dict[str, str]:
        return {folded(option): option for option in self.options}

    def check(self, value: Any) -> str:
        found = self._by_folded_name.get(folded(value)) if isinstance(value, str) else None
        return found or choose(value, self.options)

    def range_text(self) -> str:
        return ", ".join(self.options)


@dataclass(frozen=True)
class Numbers:
    """One of a few whole numbers."""

    options: tuple[int, ...]

    def check(self, value: Any) -> int:
        if isinstance(value, bool) or not isinstance(value, int | float) or value not in self.options:
            raise ValueError(f"{str(value)[:40]!r} is not allowed; use one of {self.range_text()}")
        return int(value)

    def range_text(self) -> str:
        return ", ".join(map(str, self.options))


class Switch(Names):
    """`no` or `yes`; TOML's false and true mean the same."""

    def __init__(self) -> None:
        super().__init__(("no", "yes"))

    def check(self, value: Any) -> str:
        return self.options[value] if isinstance(value, bool) else super().check(value)


Kind = Quantity | Names | Numbers


def read_values(kind: Kind, given: Any) -> Any:
    """One value, or a tuple for a list or range: numbers rising, each once. ValueError gives the hint."""
    if isinstance(given, np.ndarray | np.generic):
        given = given.tolist()
    if isinstance(given, Mapping):
        if isinstance(kind, Names):
            raise ValueError("names have no range; list them in square brackets")
        given = _range(kind, given)
    if not isinstance(given, list | tuple | range):
        return kind.check(given)
    if not len(given):
        raise ValueError("the list is empty; give at least one value")
    _check_length(len(given))
    values = dict.fromkeys(kind.check(v.item() if isinstance(v, np.generic) else v) for v in given)
    return tuple(values) if isinstance(kind, Names) else tuple(sorted(values))


def expanded(given: Any) -> Any:
    """A range as the list of its numbers, in whatever unit it has. Anything else stays as it is."""
    return list(dict.fromkeys(_range(_ANY_STEP, given))) if isinstance(given, Mapping) else given


def _range(kind: Quantity | Numbers, given: Mapping[str, Any]) -> list[float]:
    if set(given) != {"from", "to", "step"}:
        raise ValueError("a range has exactly three keys; write { from = 2.0, to = 4.0, step = 0.2 }")
    numbers = kind.check(given["from"]), kind.check(given["to"]), _ANY_STEP.check(given["step"])
    # Decimals, so that 0.6 + 18 × 0.2 is 4.2 exactly.
    first, last, step = (Decimal(repr(number)) for number in numbers)
    if step <= 0:
        raise ValueError(f"the step is {numbers[2]:g}; give a step above zero")
    if last < first:
        raise ValueError("the range runs backwards; swap from and to")
    if step > last - first > 0:
        raise ValueError(f"the step, {numbers[2]:g}, is longer than the range; give it in the key's unit")
    count = int((last - first) / step) + 1
    _check_length(count)
    return [*(float(first + index * step) for index in range(count)), float(last)]


def _check_length(count: int) -> None:
    if count > LONGEST_AXIS:
        raise ValueError(f"has over {LONGEST_AXIS} values; use a longer step or a shorter list")
