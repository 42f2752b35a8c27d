"""Typing in a field, and adding or removing a sheet or a truss."""

from spantables.inputs.kinds import Names, read_values
from spantables.report.labels import input_name, product_value_name
from spantables.values import us_input
from spantables.web import origin
from spantables.web.draft import found_at, made_at, table_at
from spantables.web.edits import products, studies
from spantables.web.edits.change import Change
from spantables.web.edits.lists import lists_following
from spantables.web.form.field import Field, path_of
from spantables.web.form.whole import OWN, field_at, form_of
from spantables.web.views.tabs import ASKED, asked_fields


def set_value(change: Change) -> None:
    draft, path, value = change.draft, change.edit["path"], change.edit["value"]
    if path == "system" and value != draft.system:
        studies.other_system(change, value)
    elif path == draft.kind:
        products.choose(change, value)
    elif path in ("catalogue.language", "catalogue.units"):
        studies.set_look(change, path.partition(".")[2], str(value))
    elif path.startswith(f"{ASKED}."):
        _ask(change, path, value)
    elif (field := field_at(draft, path)) and (path, value) != ("basis", OWN):
        with lists_following(change, field.table):
            if field.table[:1] == (draft.kind,):
                _set_in_product(change, field, value)
            else:
                field.write(change.document, value)
        if path == "code":
            _keep_what_applies(change)


def _ask(change: Change, path: str, value: str) -> None:
    """A tab's own field, which is no part of the study."""
    name = path.split(".")[1]
    for field in asked_fields(name, change.draft, change.work):
        if field.path == path:
            field.write(holder := {ASKED: change.work.asked}, value)
            change.work.asked = holder.get(ASKED, {})
    if name == "drawing":
        products.read_drawing(change)


def take_files(change: Change) -> None:
    """Uploads for a tab."""
    change.work.asked.setdefault(change.edit["tab"], {})["files"] = list(change.edit["files"])


def _set_in_product(change: Change, field: Field, value: str) -> None:
    document, table = change.document, change.draft.product_table
    before, had_rivals = field.held_in(document), any(key in table for key in field.rivals)
    reshapes = products.is_shape(field)
    if reshapes or field.path == f"{change.draft.kind}.name":
        products.mark_if_bundled(change.draft)
    if not field.write(document, value) and value:
        return
    is_changed = field.held_in(document) != before
    if gone := origin.typed_over(document, field, is_changed=is_changed):
        change.tell("went_with_it", names="; ".join(product_value_name(change.draft.w, key) for key in gone))
    if reshapes and is_changed and value:
        products.new_shape(change, is_another=had_rivals and not before[0])


def _keep_what_applies(change: Change) -> None:
    """The inputs, and the options, that another standard lacks."""
    before, after = change.draft.context.inputs, change.redrafted()
    grid, inputs, dropped = table_at(change.document, ("grid",)), after.context.inputs, []
    for key, value in list(grid.items()):
        if (name := us_input.si_key(key, before)) in before:
            try:
                if isinstance(kind := inputs[name].kind, Names):
                    read_values(kind, value)
            except (KeyError, ValueError):
                dropped.append(input_name(after.w, name))
                del grid[key]
    if dropped:
        change.tell("dropped", names="; ".join(dropped))


def confirm(change: Change) -> None:
    if field := field_at(change.draft, change.edit["path"]):
        origin.confirm(change.document, field)


def uncite(change: Change) -> None:
    if field := field_at(change.draft, change.edit["path"]):
        origin.uncite(change.document, field)


def add(change: Change) -> None:
    for group in form_of(change.draft, {}).every_group():
        for place in group.adds:
            if path_of(place) == change.edit["path"]:
                items = found_at(change.document, place)
                made_at(change.document, place[:-1])[str(place[-1])] = [
                    *(items if isinstance(items, list) else ()),
                    {},
                ]


def remove(change: Change) -> None:
    for group in form_of(change.draft, {}).every_group():
        if group.removes and group.name == change.edit["path"]:
            *table, key, index = group.removes
            holder = table_at(change.document, tuple(table))
            with lists_following(change, group.removes):
                del holder[str(key)][index]
                if not holder[str(key)]:
                    del holder[str(key)]
