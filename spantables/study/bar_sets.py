"""The sets of added bars that a factory stocks, written as in "2x8" or "2x8+1x6.3"."""

import re
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field

from spantables.inputs.declaration import BAR
from spantables.messages import Message

_GROUP = re.compile(r"([1-8])[x×φøØ⌀ϕ](\d{1,2}(?:[.,]\d{1,2})?)(?:mm)?", re.IGNORECASE)


class BarSet(NamedTuple):
    """Under the names of the inputs that it sets. A diameter means nothing where its count is zero."""

    bar_count: int = 0
    bar_diameter_mm: float = 6.3
    second_bar_count: int = 0
    second_bar_diameter_mm: float = 6.3

    @property
    def name(self) -> str:
        return "+".join(f"{count}x{size:g}" for count, size in (self[:2], self[2:]) if count) or "0"

    @property
    def bulk(self) -> float:
        """In proportion to its weight."""
        return (
            self.bar_count * self.bar_diameter_mm**2 + self.second_bar_count * self.second_bar_diameter_mm**2
        )


def bar_set(given: Any) -> BarSet:
    text = "".join(str(given).split())
    if text == "0":
        return BarSet()
    groups = [group for part in text.split("+") if (group := _GROUP.fullmatch(part))]
    if not len(groups) == text.count("+") + 1 <= 2:
        raise ValueError(
            Message(
                '{text!r} is not a set of bars; write up to two diameters in mm, as in "2x8+1x6.3"',
                '{text!r} não é um conjunto de barras; escreva até dois diâmetros em mm, como em "2x8+1x6.3"',
                text=text[:30],
            )
        )
    numbers: list[Any] = []
    for group in groups:
        numbers += int(group[1]), BAR.check(float(group[2].replace(",", ".")))
    return BarSet(*numbers)


BarSets = Annotated[
    tuple[Annotated[str, BeforeValidator(lambda given: bar_set(given).name)], ...],
    Field(min_length=1, max_length=60),
]
