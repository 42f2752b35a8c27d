"""The fields of products, trusses, rates and the catalogue's look, from the models that validate them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from spantables.messages import translated
from spantables.products.deck import SHAPE_KEYS
from spantables.products.drawn_file import KEYS as DXF_KEYS
from spantables.products.model import Model
from spantables.products.polyline import Coordinate
from spantables.report.labels import input_name
from spantables.report.wording import LOAD_UNITS, Wording
from spantables.study.presentation import CHAPTERS, TABLES
from spantables.study.rates import RATE
from spantables.values.quantities import Quantity
from spantables.web.draft import Draft, Place, found_at
from spantables.web.form import typed
from spantables.web.form.field import Field, Fields, Group, path_of
from spantables.web.form.grid import as_gage

# What a validator of its own decides, and so cannot be read from the model.
_OPTIONS: Mapping[str, Sequence[str]] = {
    "load_unit": [unit for unit in LOAD_UNITS if unit != "psf"],
    "paper": ("a4", "letter"),
    "tables": TABLES,
    "chapters": CHAPTERS,
}
_ELSEWHERE = ("sources", "profile_source", "language", "units")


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
    group.fields += [make.words(key, label_of(w, key)) for key in named]
    if place == ("deck",) and any(
        field.is_given for field in group.fields if field.name.startswith("profile")
    ):
        group.fields = [field for field in group.fields if field.is_given or field.name not in SHAPE_KEYS]
    group.fields += make.strays(list(group.every_field()), model.model_fields)
    return group


def item_groups(draft: Draft, group: Group, model: type[Model], place: Place) -> None:
    """Give the group one of its own for each table in a list, and a button for one more."""
    w, items = draft.w, found_at(draft.document, place)
    for index in range(len(items) if isinstance(items, list) else 0):
        item = model_group(draft, model, (*place, index), w(f"web.item_{place[-1]}", number=index + 1))
        first = next(item.every_field())
        item.title += f": {first.text} {first.unit}".rstrip(": ")
        item.removes = (*place, index)
        group.groups.append(item)
    group.adds[place] = w(f"web.add_{place[-1]}")


def label_of(w: Wording, name: str) -> str:
    return w(f"fields.{name}") if w.has(f"fields.{name}") else input_name(w, name)


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _fill(group: Group, draft: Draft, make: Fields, declared: Mapping[str, FieldInfo]) -> None:
    w = make.w
    for name, info in declared.items():
        parts = [*info.metadata, *_parts(info.annotation)]
        inner = next((p for p in parts if type(p) is type(Model) and issubclass(p, Model)), None)
        if inner and any(get_origin(part) is tuple for part in parts):
            item_groups(draft, group, inner, (*make.place, name))
        elif inner:
            group.groups.append(model_group(draft, inner, (*make.place, name), label_of(w, name)))
        elif name not in _ELSEWHERE:
            default = None if info.is_required() else info.default
            if make.place == ("catalogue",):  # its defaults depend on the units
                default = getattr(type(draft.shown).model_validate({"units": w.units}), name)
            field = _field(make, name, parts, default)
            field.meaning = _meaning(w, name, info)
            group.fields.append(field)


def _meaning(w: Wording, name: str, info: FieldInfo) -> str:
    if w.has(f"fields.about_{name}"):
        return w(f"fields.about_{name}")
    return translated(info.description, w.language).replace("`", "") + "." if info.description else ""


def _field(make: Fields, name: str, parts: list[Any], default: Any) -> Field:
    w, label = make.w, label_of(make.w, name)
    is_list = any(get_origin(part) is tuple for part in parts)
    literal = next((get_args(part) for part in parts if get_origin(part) is Literal), ())
    if options := _OPTIONS.get(name, literal):
        labels = {one: w(f"fields.{name}_{one}") if w.has(f"fields.{name}_{one}") else one for one in options}
        return make.choice(name, label, labels, default, lists="always" if is_list else "never")
    if name == "profile_mm":
        field = make.number(name, label, get_args(Coordinate)[1], typed.read_rows)
        field.control, field.limits, field.is_wide = "rows", "", True
        if make.place == ("deck",):
            field.rivals = SHAPE_KEYS
        field.rivals += ("profile_source", *DXF_KEYS)
        return field
    if name == "concrete_per_m3":
        return make.number(name, label, RATE, typed.read_keyed)
    if quantity := next((part for part in parts if isinstance(part, Quantity)), None):
        field = make.number(name, label, quantity, typed.read_list if is_list else typed.read_number, default)
        field.is_wide = is_list
        if name == "thickness_mm" and "gage" in make.table:
            return as_gage(make, field, typed.read_number)
        return field
    if any(part is bool for part in parts):
        return make.switch(name, label)
    field = make.words(name, label, default)
    field.control = "colour" if name == "colour" else "text"
    if name == "bar_sets":
        field.read = typed.read_bar_sets
    return field
