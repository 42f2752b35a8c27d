"""When an input has an effect, as in `above("stud_count") & one_of("method", "psc")`."""

import operator
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal, NamedTuple

from spantables.codes.editions import EDITIONS
from spantables.messages import Key, Listed, Message, Setting


class Setup(NamedTuple):
    """What a condition may look at."""

    grid: Mapping[str, Any]  # `inputs.Values`: one value, or several, for every input
    product: Mapping[str, Any]  # as its file holds it
    code: str
    system: str
    given: Container[str] = ()  # the inputs that the user wrote
    placed: Container[str] = ()  # the kinds of its listed loads, and "opening"

    def values(self, name: str) -> tuple[Any, ...]:
        value = self.grid.get(name, ())
        return tuple(value) if isinstance(value, tuple | list) else (value,)


@dataclass(frozen=True)
class Needs:
    """`wanted` ends the sentence "it counts only with ..."."""

    holds: Callable[[Setup], bool]
    wanted: Message | None = None  # none for what no input can change
    any_of: tuple["Needs", ...] = ()
    all_of: tuple["Needs", ...] = ()
    asks_for: tuple[tuple[str, Any], ...] = ()  # the inputs and options that it names, which must be declared

    def __or__(self, other: "Needs") -> "Needs":
        return Needs(lambda setup: self.holds(setup) or other.holds(setup), any_of=(self, other))

    def __and__(self, other: "Needs") -> "Needs":
        return Needs(lambda setup: self.holds(setup) and other.holds(setup), all_of=(self, other))

    def options(self) -> Iterator[tuple[str, Any]]:
        yield from self.asks_for
        for part in (*self.any_of, *self.all_of):
            yield from part.options()

    def hint(self, setup: Setup) -> Message:
        """What this study lacks; empty if no input would help."""
        if self.any_of:
            return joined([hint for part in self.any_of if (hint := part.hint(setup))], "or")
        hints = [part.hint(setup) for part in self.all_of if not part.holds(setup)]
        if not hints or not all(hints):
            return self.wanted or Message("", "")
        if len(hints) > 1:
            hints = [
                Message("({hint})", "({hint})", hint=hint) if _has_alternatives(hint) else hint
                for hint in hints
            ]
        return joined(hints, "and")


def joined(parts: Sequence[Any], joint: Literal["and", "or"]) -> Message:
    if len(parts) == 1 and isinstance(parts[0], Message):
        return parts[0]
    return Message("{parts}", "{parts}", parts=Listed(parts, joint))


def _has_alternatives(hint: Message) -> bool:
    parts = hint.fields.get("parts")
    return isinstance(parts, Listed) and parts.joint == "or" and len(tuple(parts.items)) > 1


def without(key: str) -> Message:
    return Message("no {name}", "nenhum valor de {name}", name=Key(key))


def setting(name: str, *options: Any) -> Message:
    return joined([Setting(name, option) for option in options], "or")


def above(*names: str, least: float = 0) -> Needs:
    """Any of these inputs is above `least` in some cell."""

    def one(name: str) -> Needs:
        exceeds = Needs(
            lambda setup: any(value > least for value in setup.values(name)),
            Message("{name} > {least}", "{name} > {least}", name=Key(name), least=least),
        )
        return Needs(lambda setup: name in setup.grid) & exceeds

    return reduce(operator.or_, map(one, names))


def one_of(name: str, *options: Any) -> Needs:
    """The input has one of these values in some cell."""
    return Needs(lambda setup: name in setup.grid) & Needs(
        lambda setup: any(value in options for value in setup.values(name)),
        setting(name, *options),
        asks_for=tuple((name, option) for option in options),
    )


def of_rule(rule: str) -> Needs:
    """The study's standard supports this rule."""
    assert any(rule in edition.supports for edition in EDITIONS.values()), rule
    return Needs(lambda setup: rule in EDITIONS[setup.code].supports)


def of_system(*systems: str) -> Needs:
    return Needs(lambda setup: setup.system in systems)


def listed(*kinds: str) -> Needs:
    """The study lists a load of one of these kinds, or an "opening"."""
    return Needs(lambda setup: any(kind in setup.placed for kind in kinds))


SPREADING = above("point_load_kn", "wall_along_kn_m") | listed("point", "line-along", "line-across", "patch")
CONTINUOUS = above("slab_spans", least=1)
HOGGING = CONTINUOUS | above("cantilever_m")
COMPOSITE = Needs(lambda setup: setup.values("formwork_only") != ("yes",), setting("formwork_only", "no"))
