"""The kinds of value that a [grid] input takes, and how a value, list or range of one is read."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from spantables.messages import Listed, Message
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
            raise ValueError(
                Message(
                    "{value!r} is not allowed; use one of {known}",
                    "{value!r} não é permitido; use um destes: {known}",
                    value=str(value)[:40],
                    known=Listed(self.options),
                )
            )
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
            raise ValueError(
                Message(
                    "names have no range; list them in square brackets",
                    "nomes não formam faixa; liste-os entre colchetes",
                ).on_page("names have no range; list them", "nomes não formam faixa; liste-os")
            )
        given = _range(kind, given)
    if not isinstance(given, list | tuple | range):
        return kind.check(given)
    if not len(given):
        raise ValueError(
            Message(
                "the list is empty; give at least one value",
                "a lista está vazia; informe pelo menos um valor",
            )
        )
    _check_length(len(given))
    values = dict.fromkeys(kind.check(v.item() if isinstance(v, np.generic) else v) for v in given)
    return tuple(values) if isinstance(kind, Names) else tuple(sorted(values))


def expanded(given: Any) -> Any:
    """A range as the list of its numbers, in whatever unit it has. Anything else stays as it is."""
    return list(dict.fromkeys(_range(_ANY_STEP, given))) if isinstance(given, Mapping) else given


def _range(kind: Quantity | Numbers, given: Mapping[str, Any]) -> list[float]:
    if set(given) != {"from", "to", "step"}:
        raise ValueError(
            Message(
                "a range has exactly three keys; write {{ from = 2.0, to = 4.0, step = 0.2 }}",
                "uma faixa tem exatamente três chaves; escreva {{ from = 2.0, to = 4.0, step = 0.2 }}",
            )
        )
    numbers = kind.check(given["from"]), kind.check(given["to"]), _ANY_STEP.check(given["step"])
    # Decimals, so that 0.6 + 18 × 0.2 is 4.2 exactly.
    first, last, step = (Decimal(repr(number)) for number in numbers)
    if step <= 0:
        raise ValueError(
            Message(
                "the step is {step:g}; give a step above zero",
                "o passo é {step:g}; informe um passo maior que zero",
                step=numbers[2],
            )
        )
    if last < first:
        raise ValueError(
            Message(
                "the range runs backwards; swap from and to",
                "a faixa está invertida; troque o início e o fim",
            )
        )
    if step > last - first > 0:
        raise ValueError(
            Message(
                "the step, {step:g}, is longer than the range; give it in the key's unit",
                "o passo, {step:g}, é maior que a faixa; informe-o na unidade da chave",
                step=numbers[2],
            ).on_page(
                "the step, {step:g}, is longer than the range; give it in the field's unit",
                "o passo, {step:g}, é maior que a faixa; informe-o na unidade do campo",
            )
        )
    count = int((last - first) / step) + 1
    _check_length(count)
    return [*(float(first + index * step) for index in range(count)), float(last)]


def _check_length(count: int) -> None:
    if count > LONGEST_AXIS:
        raise ValueError(
            Message(
                "has over {limit} values; use a longer step or a shorter list",
                "tem mais de {limit} valores; use um passo maior ou uma lista mais curta",
                limit=LONGEST_AXIS,
            )
        )
