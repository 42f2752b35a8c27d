"""The fields of [grid], from the declarations of its inputs."""

from collections.abc import Iterator
from typing import Any

from spantables.inputs import TOPICS, Input
from spantables.inputs.needs import Needs, Setup
from spantables.messages import Key, Message, as_message
from spantables.report.labels import input_meaning, input_name, input_value
from spantables.study.grid import DEPTH_KEYS
from spantables.study.model import Study
from spantables.values.quantities import Quantity
from spantables.web.draft import Draft
from spantables.web.form import typed
from spantables.web.form.field import Field, Fields, Group
from spantables.web.form.numbers import number
from spantables.web.notices import tell
from spantables.web.voice import PageVoice

_USUALLY_SEVERAL = ("method", "truss")
_MOST_REMEMBERED = 5000
_AT_DEFAULT: dict[tuple[Any, ...], Field] = {}


def grid_groups(draft: Draft, study: Study | None) -> Iterator[Group]:
    """The everyday inputs, then each topic. With the loaded `study`, those without effect are marked."""
    w, inputs = draft.w, draft.context.inputs
    make = Fields(draft.document, ("grid",), w, inputs)
    setup = study.context.setup(study.grid, study.given) if study else None
    fields = {name: _remembered(draft, make, item, setup) for name, item in inputs.items()}
    in_order = sorted(inputs.values(), key=lambda item: TOPICS.index(item.topic))
    if "family" in draft.product_table:  # a deck's height and pitch are then sizes like the others
        sizes = sorted((item for item in in_order if item.profile_place), key=lambda item: item.profile_place)
        yield Group("profile", w("topics.profile"), [fields[item.name] for item in sizes], is_open=True)
        in_order = [item for item in in_order if not item.profile_place]
    everyday = [fields[item.name] for item in in_order if item.everyday]
    yield Group("everyday", w("web.everyday"), everyday + make.strays(list(fields.values())), is_open=True)
    for topic in TOPICS:
        if own := [fields[item.name] for item in in_order if item.topic == topic and not item.everyday]:
            yield Group(topic, w(f"topics.{topic}"), own)


def ask_for_the_basis(study: Study) -> None:
    """A basis may set an option that counts only with one input of the study, which it cannot know."""
    if not study.basis:
        return
    setup = study.context.setup(study.grid, study.given)
    for name in study.basis.plain().get("grid", {}).keys() & study.inputs.keys() - study.given.keys():
        if (needs := study.inputs[name].needs) and not needs.holds(setup):
            hint = as_message(needs.hint(setup))
            if len(wanted := hint.keys_named()) == 1 and wanted[0] not in study.given:
                message = Message(
                    "this basis sets {name}, which counts only with {hint}; give that value",
                    "estes critérios definem {name}, que só tem efeito com {hint}; informe esse valor",
                    name=Key(name),
                    hint=hint,
                )
                tell(message.at(Key("basis")))


def grid_field(draft: Draft, name: str) -> Field | None:
    """One alone, which is quicker to make."""
    inputs = draft.context.inputs
    make = Fields(draft.document, ("grid",), draft.w, inputs)
    return _field(draft, make, inputs[name], None) if name in inputs else None


def _unmet(needs: Needs, setup: Setup) -> tuple[Any, ...]:
    """Which parts of a condition hold. That is all that its hint depends on."""
    return needs.holds(setup), *(_unmet(part, setup) for part in (*needs.any_of, *needs.all_of))


def _remembered(draft: Draft, make: Fields, item: Input, setup: Setup | None) -> Field:
    """Most of a study's inputs are left to their defaults, and their fields are the same at each edit."""
    unmet = _unmet(item.needs, setup) if setup and item.needs and not item.needs.holds(setup) else ()
    key = (draft.code, draft.system, draft.w, item.name, draft.defaults.get(item.name), unmet)
    if (field := _AT_DEFAULT.get(key)) is None or make.table.keys() & {field.name, *field.replaces}:
        field = _field(draft, make, item, setup)
        if not field.is_given and item.name != "truss" and len(_AT_DEFAULT) < _MOST_REMEMBERED:
            _AT_DEFAULT[key] = field
    return field


def _field(draft: Draft, make: Fields, item: Input, setup: Setup | None) -> Field:
    w, name, label = draft.w, item.name, input_name(draft.w, item.name)
    default = draft.defaults.get(name)
    if isinstance(item.kind, Quantity):
        field: Field = number(make, name, label, item.kind, typed.read_values, default)
    else:
        options = {option: input_value(w, name, option) for option in item.kind.options}
        lists = "always" if name in _USUALLY_SEVERAL else "optionally"
        field = make.choice(name, label, options, default, lists=lists)
        field.unit = w.unit(name)
    if name in DEPTH_KEYS:
        field.rivals = tuple(key for key in DEPTH_KEYS if key != name)
    field.meaning = input_meaning(w, item)
    if setup and item.needs and not item.needs.holds(setup):
        hint = PageVoice(w).plain(as_message(item.needs.hint(setup)))
        field.is_unused = not item.everyday
        field.meaning += " " + (w("web.counts_with", hint=hint) if hint else w("web.no_effect"))
    return field
