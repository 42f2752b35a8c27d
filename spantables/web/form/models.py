"""The fields of products, trusses, rates and the catalogue's look, from the models that validate them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import TypeAdapter
from pydantic.fields import FieldInfo

from spantables.inputs.declaration import RIBBED
from spantables.inputs.placed import DURATIONS, KINDS
from spantables.messages import as_message
from spantables.products.deck import OF_ONE_SHAPE, SHAPE_KEYS
from spantables.products.drawn_file import KEYS as DXF_KEYS
from spantables.products.model import Model
from spantables.products.polyline import Coordinate, Polyline
from spantables.report.labels import product_value_name
from spantables.report.wording import LOAD_UNITS, Wording
from spantables.study.presentation import CHAPTERS, TABLES, Presentation, usual_tables
from spantables.study.rates import RATE
from spantables.values.quantities import Quantity
from spantables.web.draft import Draft, Place, found_at, table_at
from spantables.web.form import typed
from spantables.web.form.field import Field, Fields, Group, path_of
from spantables.web.form.numbers import number
from spantables.web.voice import PageVoice

# What a validator of its own decides, and so cannot be read from the model.
_OPTIONS: Mapping[str, Sequence[str]] = {
    "load_unit": [unit for unit in LOAD_UNITS if unit != "psf"],
    "paper": ("a4", "letter"),
    "kind": KINDS,
    "duration": DURATIONS,
    "tables": TABLES,
    "chapters": CHAPTERS,
}
_ELSEWHERE = ("sources", "fitted", "borrowed", "profile_source", "language", "units")


def model_group(draft: Draft, model: type[Model], place: Place, title: str) -> Group:
    """A model that is put together from several has a group for each."""
    w, make = draft.w, Fields(draft.document, place, draft.w, model.model_fields)
    group = Group(path_of(place), title)
    subjects = [base for base in reversed(model.__bases__) if base is not Model]
    for subject in subjects:
        name = subject.__name__.removesuffix("Values").lower()
        part = Group(f"{group.name}.{name}-values", w(f"web.values_{name}"), is_open=not group.groups)
        _fill(part, draft, make, subject.model_fields)  # type: ignore[attr-defined]
        group.groups.append(part)
    if not subjects:
        _fill(group, draft, make, model.model_fields)
    named = [key for key in DXF_KEYS if key in make.table and "profile_mm" in model.model_fields]
    group.fields += [make.words(key, product_value_name(w, key)) for key in named]
    if place == ("deck",) and any(
        field.is_given for field in group.fields if field.name.startswith("profile")
    ):
        group.fields = [field for field in group.fields if field.is_given or field.name not in SHAPE_KEYS]
    if make.table.get("family"):
        of_one = (*OF_ONE_SHAPE, "width_mm", "rib_width_mm")
        group.fields = [field for field in group.fields if field.is_given or field.name not in of_one]
    group.fields += make.strays(list(group.every_field()), model.model_fields)
    return group


def item_groups(draft: Draft, group: Group, model: type[Model], place: Place) -> None:
    """Give the group one of its own for each table in a list, and a button for one more."""
    w, items = draft.w, found_at(draft.document, place)
    for index in range(len(items) if isinstance(items, list) else 0):
        item = model_group(draft, model, (*place, index), w(f"web.item_{place[-1]}", number=index + 1))
        first = next(item.every_field())
        item.title += f": {first.text} {first.unit}".rstrip() if first.text else ""
        item.removes = (*place, index)
        group.groups.append(item)
    group.adds[place] = w(f"web.add_{place[-1]}")


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


@cache
def _parts_of(info: FieldInfo) -> list[Any]:
    return [*info.metadata, *_parts(info.annotation)]


@cache
def _usual_look(units: str, load_unit: str) -> Presentation:
    return Presentation.model_validate({"units": units, "load_unit": load_unit})


def _usual_tables(draft: Draft) -> tuple[str, ...]:
    grid = table_at(draft.document, ("grid",))
    swept = [key for key, value in grid.items() if isinstance(value, list | dict) and len(value) > 1]
    return usual_tables(swept, is_ribbed=draft.system in RIBBED)


def _read_lines(text: str) -> list[str]:
    return [line.strip() for line in text.split(";")]


@cache
def _polyline() -> TypeAdapter[Any]:
    return TypeAdapter(Polyline)


def _fill(group: Group, draft: Draft, make: Fields, declared: Mapping[str, FieldInfo]) -> None:
    w = make.w
    for name, info in declared.items():
        parts = _parts_of(info)
        inner = next((p for p in parts if type(p) is type(Model) and issubclass(p, Model)), None)
        if name in _ELSEWHERE:
            continue
        if inner and any(get_origin(part) is tuple for part in parts):
            item_groups(draft, group, inner, (*make.place, name))
        elif inner:
            group.groups.append(model_group(draft, inner, (*make.place, name), product_value_name(w, name)))
        else:
            default = None if info.is_required() else info.default
            if make.place == ("catalogue",):  # its defaults depend on the units
                default = getattr(_usual_look(w.units, draft.shown.load_unit), name)
                default = _usual_tables(draft) if name == "tables" else default
            field = _field(make, name, parts, default)
            field.meaning = _meaning(w, name, info)
            group.fields.append(field)


def _meaning(w: Wording, name: str, info: FieldInfo) -> str:
    if w.has(f"fields.about_{name}"):
        return w(f"fields.about_{name}")
    return _described(w, info.description) if info.description else ""


@cache
def _described(w: Wording, description: str) -> str:
    return PageVoice(w).plain(as_message(description)).replace("`", "") + "."


def _field(make: Fields, name: str, parts: list[Any], default: Any) -> Field:
    w, label = make.w, product_value_name(make.w, name)
    is_list = any(get_origin(part) is tuple for part in parts)
    literal = next((get_args(part) for part in parts if get_origin(part) is Literal), ())
    if options := _OPTIONS.get(name, literal):
        labels = {one: w(f"fields.{name}_{one}") if w.has(f"fields.{name}_{one}") else one for one in options}
        return make.choice(name, label, labels, default, lists="always" if is_list else "never")
    if name == "profile_mm":
        rows = number(make, name, label, get_args(Coordinate)[1], typed.read_rows)
        rows.control, rows.limits, rows.is_wide = "rows", "", True
        rows.checks = lambda points: _polyline().validate_python(points)
        rows.rivals = ("profile_source", *DXF_KEYS, *(SHAPE_KEYS if make.place == ("deck",) else ()))
        return rows
    if name == "concrete_per_m3":
        return number(make, name, label, RATE, typed.read_keyed)
    if quantity := next((part for part in parts if isinstance(part, Quantity)), None):
        reader = typed.read_number if not is_list else typed.read_list if ... in parts else typed.read_ends
        numbers = number(make, name, label, quantity, reader, default)
        numbers.is_wide = is_list
        return numbers
    if any(part is bool for part in parts):
        return make.switch(name, label)
    read = typed.read_bar_sets if name == "bar_sets" else _read_lines if is_list else str
    field = make.words(name, label, default, read)
    if name == "colour":
        field.control, field.text = "colour", f"#{(field.text or default).lstrip('#').lower()}"
    return field
