"""Tables typed in US units: their keys and numbers in SI, and messages about them as they were typed."""

from collections.abc import Collection, Mapping
from functools import cache
from typing import Any, NamedTuple

from spantables.messages import Key, Message, message_of
from spantables.values import units
from spantables.values.quantities import OutOfRange


class Typed(NamedTuple):
    """The key that a user wrote in place of an SI one."""

    key: str
    unit: units.Unit


Spelling = Mapping[str, Typed]  # by SI key
US_UNITS = {units.si_symbol(ending): others[0] for ending, others in units.endings().items()}  # by SI symbol


@cache
def _stand_ins(known: tuple[str, ...]) -> dict[str, tuple[str, units.Unit]]:
    return {
        typed: (key, unit)
        for key in known
        for typed, unit in units.us_keys(key, known).items()
        if typed not in known
    }


def us_keys_of(known: Collection[str]) -> list[str]:
    return list(_stand_ins(tuple(known)))


def si_key(key: str, known: Collection[str]) -> str:
    """The known key that this one stands for, or else itself."""
    return _stand_ins(tuple(known)).get(key, (key,))[0]


def spelling(table: Mapping[str, Any], known: Collection[str]) -> tuple[dict[str, Typed], list[Message]]:
    """The US keys of a table, and a line for each quantity that it gives twice."""
    stand_ins, typed, problems = _stand_ins(tuple(known)), dict[str, Typed](), []
    for key in table:
        if key in stand_ins:
            name, unit = stand_ins[key]
            twins = [name, typed[name].key if name in typed else name]
            # The same key with another ending, where it stands for something else.
            twins += [other for other in known if key in units.us_keys(other)]
            if twin := next((twin for twin in twins if twin in table), None):
                problems.append(given_twice(twin).at(Key(key)))
            typed[name] = Typed(key, unit)
    return typed, problems


def given_twice(twin: str) -> Message:
    return Message(
        "this and {twin} give one quantity in two units; keep one of them",
        "esta chave e {twin} dão a mesma grandeza em duas unidades; mantenha só uma",
        twin=twin,
    )


def in_si(value: Any, unit: units.Unit) -> Any:
    """Every number in a value, converted. What is no number is left for validation to refuse."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [in_si(item, unit) for item in value]
    if isinstance(value, Mapping):
        return {key: in_si(item, unit) for key, item in value.items()}
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
    return unit.to_si(value) if is_number else value


def explained(error: Exception, typed: Typed | None) -> Message:
    """The message of a value's fault, with the value and its range as they were typed."""
    return message_of(error.in_unit(typed.unit) if typed and isinstance(error, OutOfRange) else error)


def as_typed(message: Message, typed: Spelling) -> Message:
    """A message that names keys typed in US units, with those keys, and its amounts in such units."""
    parts = (part.partition("[")[0] for name in message.keys_named() for part in name.split("."))
    named = [part for part in parts if part in typed]
    if not named:
        return message
    chosen = {units.si_symbol(key): typed[key].unit for key in (*typed, *reversed(named))}
    return message.in_us_units({key: typed[key].key for key in named}, US_UNITS | chosen)
