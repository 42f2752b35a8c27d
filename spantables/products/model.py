"""The base of everything that users describe in a file, and its errors in their terms."""

from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Annotated, Any, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, StrictStr, ValidationError

from spantables.errors import InputError
from spantables.messages import Key, Listed, Message, Place, message_of
from spantables.values import units, us_input
from spantables.values.names import nearest

FORMAT = 1
LONGEST_TEXT = 600

_HINTS = {
    "missing": Message("is missing; add it", "não foi informado; acrescente-o"),
    "string_type": Message("must be text; put it in quotes", "deve ser texto; coloque-o entre aspas"),
    "bool_type": Message("must be true or false, without quotes", "deve ser true ou false, sem aspas"),
    "tuple_type": Message("must be a list; use square brackets", "deve ser uma lista; use colchetes").on_page(
        "must be a list; separate its values with semicolons",
        "deve ser uma lista; separe os valores com ponto e vírgula",
    ),
    "dict_type": Message("must be a table of keys and values", "deve ser uma tabela de chaves e valores"),
    "model_type": Message("must be a table of keys and values", "deve ser uma tabela de chaves e valores"),
}


_UNUSABLE = Message(
    "is not a value that this key takes; see the study reference",
    "não é um valor que esta chave aceite; consulte a referência do estudo",
)


def _short(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise ValueError(
            Message(
                "has {count} characters; shorten it to {limit}",
                "tem {count} caracteres; reduza-o a {limit}",
                count=len(text),
                limit=LONGEST_TEXT,
            )
        )
    return text


Text = Annotated[StrictStr, AfterValidator(_short)]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    def plain(self) -> dict[str, Any]:
        """The data as it is written in a file."""
        return self.model_dump(mode="json", exclude_none=True)


M = TypeVar("M", bound=Model)


def validated(model: type[M], data: Any, *, where: Place, key: str) -> M:
    """The model, or an InputError with one message for each fault. `key` is the table's name in the file."""
    reading = _InSi()
    data = reading.table(model, data, ())
    if reading.problems:
        raise InputError(*(problem.at(where, Key(_path(key, at))) for at, problem in reading.problems))
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faults = error.errors()
        # A list whose only item is wrong is also reported as empty.
        within = {fault["loc"][:depth] for fault in faults for depth in range(len(fault["loc"]))}
        faults = [fault for fault in faults if not (fault["type"] == "too_short" and fault["loc"] in within)]
        raise InputError(
            *(
                problem.at(where)
                for fault in faults
                for problem in _explain(fault, model, key, reading.spelling)
            )
        ) from None


def check_format(document: Mapping[str, Any], *, where: Place) -> None:
    found = document.get("format", FORMAT)
    if found not in (FORMAT, str(FORMAT)) or isinstance(found, bool):
        raise InputError(
            Message(
                "{found!r} is not known; write format = {format}, or upgrade spantables if a newer version "
                "wrote the file",
                "{found!r} é desconhecido; escreva format = {format}, ou atualize o spantables se o arquivo "
                "veio de uma versão mais nova",
                found=str(found)[:20],
                format=FORMAT,
            ).at(where, Key("format"))
        )


Location = tuple[Any, ...]


class _InSi:
    """Converts the US keys of a model's data, at any depth, and remembers how each was typed."""

    def __init__(self) -> None:
        self.spelling: dict[Location, us_input.Spelling] = {}
        self.problems: list[tuple[Location, Message]] = []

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
                problems.append(message_of(error).at(Key("gage")))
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
        raise ValueError(us_input.given_twice(twin))
    return {
        name: steel for name in ("thickness_mm", "core_thickness_mm") if name in known and name not in sheet
    }


def _path(key: str, location: Location) -> str:
    return key + "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in location)


def _explain(
    fault: Any, model: type[Model], key: str, spelling: Mapping[Location, us_input.Spelling]
) -> Iterator[Message]:
    at = fault["loc"]
    on_the_way = {part: us for depth, part in enumerate(at) if (us := spelling.get(at[:depth], {}).get(part))}
    inside = {
        name: us for where, keys in spelling.items() if where[: len(at)] == at for name, us in keys.items()
    }
    for problem in _problems(fault, model, next(iter(on_the_way.values()), None)):
        yield us_input.as_typed(problem.at(Key(_path(key, at))), inside | on_the_way)


def _problems(fault: Any, model: type[Model], typed: us_input.Typed | None) -> Iterator[Message]:
    match fault:
        case {"type": "value_error", "ctx": {"error": InputError(messages=messages)}}:
            yield from messages
        case {"type": "value_error", "ctx": {"error": error}}:
            yield us_input.explained(error, typed)
        case {"type": "extra_forbidden", "loc": (*table, name)}:
            known = list(_owner(model, tuple(table)).model_fields)
            yield unknown_key(known, nearest(name, [*known, *us_input.us_keys_of(known)]))
        case {"type": "too_short", "ctx": {"min_length": limit}}:
            yield Message(
                "has too few items; give at least {limit}",
                "tem itens de menos; informe pelo menos {limit}",
                limit=limit,
            )
        case {"type": "too_long", "ctx": {"max_length": limit}}:
            yield Message(
                "has too many items; give at most {limit}",
                "tem itens demais; informe no máximo {limit}",
                limit=limit,
            )
        case _:
            yield _HINTS.get(fault["type"], _UNUSABLE)


def unknown_key(known: Iterable[str], guess: Message) -> Message:
    return Message(
        "unknown key; {guess}use one of {known}",
        "chave desconhecida; {guess}use uma destas: {known}",
        guess=guess,
        known=Listed(known),
    )


def _owner(model: type[Model], location: tuple[Any, ...]) -> type[Model]:
    for part in location:
        pending = [model.model_fields[part].annotation] if part in model.model_fields else []
        while pending:
            annotation = pending.pop()
            if isinstance(annotation, type) and issubclass(annotation, Model):
                model = annotation
            pending += get_args(annotation)
    return model


def complain(problems: list[Message]) -> None:
    """Ends a model's own validator with all that it found."""
    if problems:
        raise InputError(*problems)
