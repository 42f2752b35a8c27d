"""When an input has an effect, as in `above("stud_count") & one_of("method", "psc")`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple


class Setup(NamedTuple):
    """What a condition may look at."""

    grid: Mapping[str, Any]  # every input: one value, or several
    product: Mapping[str, Any]  # as its file holds it
    code: str
    system: str

    def values(self, name: str) -> tuple[Any, ...]:
        value = self.grid.get(name, ())
        return tuple(value) if isinstance(value, tuple | list) else (value,)


@dataclass(frozen=True)
class Needs:
    """`text` ends the sentence "it counts only with ...". Keys and signs in it need no translation."""

    holds: Callable[[Setup], bool]
    text: str

    def __or__(self, other: "Needs") -> "Needs":
        return Needs(lambda setup: self.holds(setup) or other.holds(setup), f"{self.text} or {other.text}")

    def __and__(self, other: "Needs") -> "Needs":
        texts = (f"({part.text})" if " or " in part.text else part.text for part in (self, other))
        return Needs(lambda setup: self.holds(setup) and other.holds(setup), " and ".join(texts))


def above(*names: str, least: float = 0) -> Needs:
    """Any of these inputs is above `least` in some cell."""
    return Needs(
        lambda setup: any(value > least for name in names for value in setup.values(name)),
        " or ".join(f"{name} > {least:g}" for name in names),
    )


def one_of(name: str, *options: Any) -> Needs:
    """The input has one of these values in some cell."""
    return Needs(
        lambda setup: any(value in options for value in setup.values(name)),
        f"{name} = {' or '.join(map(str, options))}",
    )


def of_code(*codes: str) -> Needs:
    return Needs(lambda setup: setup.code in codes, f"code = {' or '.join(codes)}")


def of_system(*systems: str) -> Needs:
    return Needs(lambda setup: setup.system in systems, f"system = {' or '.join(systems)}")
