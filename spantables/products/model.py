"""The base of everything that users describe in a file, and its errors in their terms."""

from collections.abc import Container, Mapping
from typing import Annotated, Any, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, StrictStr, ValidationError

from spantables.errors import InputError
from spantables.messages import Key, Message, as_message
from spantables.values import units, us_input
from spantables.values.names import nearest

FORMAT = 1
LONGEST_TEXT = 600

_HINTS = {
    "missing": "is missing; add it",
    "string_type": "must be text; put it in quotes",
    "bool_type": "must be true or false, without quotes",
    "tuple_type": "must be a list; use square brackets",
    "dict_type": "must be a table of keys and values",
    "model_type": "must be a table of keys and values",
    "too_short": "has too few items; add the missing ones",
}


def _short(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"has {len(text)} characters; shorten it to {LONGEST_TEXT}")
    return text


Text = Annotated[StrictStr, AfterValidator(_short)]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    def plain(self) -> dict[str, Any]:
        """The data as it is written in a file."""
        return self.model_dump(mode="json", exclude_none=True)


M = TypeVar("M", bound=Model)


def validated(model: type[M], data: Any, *, where: str, key: str) -> M:
    """The model, or an InputError with one line for each fault. `key` is the table's name in the file."""
    reading = _InSi()
    data = reading.table(model, data, ())
    if reading.problems:
        raise InputError(*(f"{where}: {_path(key, at)}.{problem}" for at, problem in reading.problems))
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faults = error.errors()
        # A list whose only item is wrong is also reported as empty.
        within = {fault["loc"][:depth] for fault in faults for depth in range(len(fault["loc"]))}
        faults = [fault for fault in faults if not (fault["type"] == "too_short" and fault["loc"] in within)]
        raise InputError(
            *(
                as_message(line).at(where)
                for fault in faults
                for line in _explain(fault, model, key, reading.spelling)
            )
        ) from None


def check_format(document: Mapping[str, Any], *, where: str) -> None:
    found = document.get("format", FORMAT)
    if found not in (FORMAT, str(FORMAT)) or isinstance(found, bool):
        raise InputError(
            f"{where}: format: {str(found)[:20]!r} is not known; write format = {FORMAT}, or upgrade "
            "spantables if a newer version wrote the file"
        )


Location = tuple[Any, ...]


class _InSi:
    """Converts the US keys of a model's data, at any depth, and remembers how each was typed."""

    def __init__(self) -> None:
        self.spelling: dict[Location, us_input.Spelling] = {}
        self.problems: list[tuple[Location, str]] = []

    def table(self, model: type[Model], data: Any, at: Location) -> Any:
        if isinstance(data, list | tuple):
            return [self.table(model, item, (*at, index)) for index, item in enumerate(data)]
        if not isinstance(data, Mapping):
            return data
        known = model.model_fields
        typed, problems = us_input.spelling(data, known)
        converted = {us_input.si_key(key, known): value for key, value in data.items()}
        converted |= {name: us_input.in_si(data[key], unit) for name, (key, unit) in typed.items()}
        for name, value in converted.items():
            if (inner := _owner(model, (name,))) is not model:
                converted[name] = self.table(inner, value, (*at, name))
            elif name == "sources" and isinstance(value, Mapping):  # keyed by the table's own keys
                converted[name] = {us_input.si_key(key, known): text for key, text in value.items()}
        if "gage" in converted and "thickness_mm" in known:
            try:
                converted |= _of_gage(converted.pop("gage"), converted, typed, known)
            except ValueError as error:
                problems.append(f"gage: {error}")
        self.spelling[at] = typed
        self.problems += [(at, problem) for problem in problems]
        return converted


def _of_gage(
    gage: Any, sheet: Mapping[str, Any], typed: us_input.Spelling, known: Container[str]
) -> dict[str, float]:
    """A gage is a thickness of bare steel. Makers print that thickness beside it, so the two may agree."""
    steel = units.gage_thickness(gage)
    if "thickness_mm" in sheet and not (
        isinstance(own := sheet["thickness_mm"], float) and units.same_in_inches(own, steel)
    ):
        twin = typed["thickness_mm"].key if "thickness_mm" in typed else "thickness_mm"
        raise ValueError(f"this and {twin} give one quantity in two units; keep one of them")
    return {
        name: steel for name in ("thickness_mm", "core_thickness_mm") if name in known and name not in sheet
    }


def _path(key: str, location: Location) -> str:
    return key + "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in location)


def _explain(
    fault: Any, model: type[Model], key: str, spelling: Mapping[Location, us_input.Spelling]
) -> list[str]:
    at = fault["loc"]
    typed = [spelling.get(at[:depth], {}).get(part) for depth, part in enumerate(at)]
    path = _path(key, tuple(us.key if us else part for us, part in zip(typed, at, strict=True)))
    if fault["type"] == "extra_forbidden":
        known = list(_owner(model, at[:-1]).model_fields)
        hint = nearest(at[-1], [*known, *us_input.us_keys_of(known)])
        return [f"{path}: unknown key; {hint}use one of {', '.join(known)}"]
    if fault["type"] == "value_error":
        text = us_input.explained(fault["ctx"]["error"], next(filter(None, typed), None))
        within = {
            name: us
            for where, keys in spelling.items()
            if where[: len(at)] == at
            for name, us in keys.items()
        }
        return [f"{path}: {us_input.as_typed(line, within)}" for line in text.split("\n")]
    if fault["type"] == "too_long":
        hint = Message(
            "has too many items; give at most {limit}",
            "tem itens demais; informe no máximo {limit}",
            limit=fault["ctx"]["max_length"],
        )
        return [hint.at(Key(path))]
    return [f"{path}: {_HINTS.get(fault['type'], fault['msg'])}"]


def _owner(model: type[Model], location: tuple[Any, ...]) -> type[Model]:
    for part in location:
        pending = [model.model_fields[part].annotation] if part in model.model_fields else []
        while pending:
            annotation = pending.pop()
            if isinstance(annotation, type) and issubclass(annotation, Model):
                model = annotation
            pending += get_args(annotation)
    return model


def complain(problems: list[str]) -> None:
    """Ends a model's own validator with all that it found."""
    if problems:
        raise ValueError("\n".join(problems))
