"""Errors and warnings as the page shows them: each beside the field that it is about."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

from markupsafe import Markup

from spantables.messages import File, Flag, Key, Message, as_message
from spantables.products.values.bond import BondValues
from spantables.web.draft import Draft, table_at
from spantables.web.form.field import Field, Group, path_of
from spantables.web.form.typed import Unreadable
from spantables.web.form.whole import RATES, Form
from spantables.web.notices import STUDY, Notice
from spantables.web.voice import Home, PageVoice, outward
from spantables.web.workspace import Workspace


class Remark(NamedTuple):
    text: Markup
    is_error: bool
    label: str = ""  # of its field or group
    target: str = ""  # that one's id
    readings: tuple[str, ...] = ()  # what may have been meant, as it would be typed


class Remarks:
    """`asked` are the fields of the tab or the upload in use. A message's key means one of those first."""

    def __init__(self, form: Form, draft: Draft, workspace: Workspace, asked: Sequence[Field] = ()) -> None:
        self.form, self.draft, self.workspace = form, draft, workspace
        self._asked = {
            name: Home(field.label, field.path) for field in asked for name in (field.name, *field.flags)
        }
        self._at: dict[str, list[Remark]] = defaultdict(list)
        self.stopping: list[Remark] = []  # the errors that leave the study without results
        self.unattached: list[Remark] = []

    @cached_property
    def _homes(self) -> dict[str, Home]:
        homes: dict[str, Home] = {}

        def visit(group: Group, within: str) -> None:
            homes.setdefault(group.name, Home(group.title, f"group.{group.name}", within))
            within = group.title if group.removes and not within else within
            for field in group.fields:
                # A rate's label names only the material, which prices and carbon share.
                label = f"{group.title} › {field.label}" if group.name in RATES else field.label
                homes.update(dict.fromkeys(field.paths, Home(label, field.path, within)))
            for inner in group.groups:
                visit(inner, within)

        for group in filter(None, (self.form.head, self.form.product, *self.form.groups)):
            visit(group, "")
        return homes

    def _find(self, path: str, name: str) -> Home | None:
        """The home of a key that a message at `path` names: the nearest of that name."""
        if name in self._asked:
            return self._asked[name]
        kind = self.draft.kind
        tables = (*outward(path), "grid", kind, f"{kind}.sheet[1]", "catalogue", "cost")
        if name.startswith("sheet["):
            tables = (kind,)
        paths = [*(f"{table}.{name}" for table in tables), name]
        # A bond value belongs to the sheet. The input of the same name only replaces it in a study.
        if self.form.product and name in BondValues.model_fields and not path.startswith(("grid.", kind)):
            paths.insert(0, f"{kind}.sheet[1].{name}")
        return next((self._homes[one] for one in paths if one in self._homes), None)

    def worded(self, notice: Notice) -> Remark:
        """With its whole place, for wherever it is shown."""
        message = notice.message
        in_a_file = any(isinstance(part, File) and part.name != STUDY for part in message.place)
        keeps_keys = in_a_file and not message.page_templates
        find = self._asked.get if keeps_keys else partial(self._find, message.path)
        voice = PageVoice(self.draft.w, find, self.workspace.without_paths, keeps_keys=keeps_keys)
        unknown = [
            part
            for part in message.place
            if isinstance(part, Flag) and part.name.strip("-") not in self._asked
        ]
        place = [part for part in message.place if part not in unknown]
        return Remark(voice.markup(message.unplaced().at(*place)), notice.is_error)

    def _home_of(self, message: Message) -> tuple[str, Home | None]:
        """A table's fault is shown by the first of its own fields that it names."""
        if any(isinstance(part, File) and part.name != STUDY for part in message.place[:1]):
            return "", None
        path = message.path
        named = [f"{path}.{name}" for name in message.unplaced().keys_named()[:1]]
        if named and named[0] in self._homes:
            return path, self._homes[named[0]]
        return next(((one, self._homes[one]) for one in outward(path) if one in self._homes), ("", None))

    def add(self, notice: Notice, path: str = "", *, stops: bool) -> None:
        """`path` is the field to put it by, if it has no place of its own."""
        message, w = notice.message, self.draft.w
        named, home = self._home_of(message)
        field = self.form.fields.get(home.target) if home and notice.is_error else None
        if field and (fault := self._fault(field)):
            remark = self.of_fault(fault)
        elif field and any(map(self._fault, self._rivals(field))):
            return  # it gives way once that one is valid
        elif home:
            voice = PageVoice(w, partial(self._find, message.path), self.workspace.without_paths)
            files = [part for part in message.place[1:] if not isinstance(part, Key)]
            text = voice.markup(message.unplaced().at(*files))
            if item := re.match(r"\[(\d+)\]", message.path.removeprefix(named)):
                name = "web.line" if field and field.control == "rows" else "web.item"
                text = Markup("{}: {}").format(w(name, number=item[1]), text)
            remark = Remark(text, notice.is_error)
        else:
            remark, home = self.worded(notice), self._homes.get(path)
        if home:
            label = " › ".join(filter(None, (home.within, home.label)))
            remark = remark._replace(label=label, target=home.target)
            if remark in self._at[home.target]:
                return
            self._at[home.target].append(remark)
        if stops and notice.is_error:
            self.stopping.append(remark)
        elif not home:
            self.unattached.append(remark)

    def _fault(self, field: Field) -> Unreadable | None:
        return field.fault(table_at(self.draft.document, field.table))

    def _rivals(self, field: Field) -> list[Field]:
        paths = (path_of((*field.table, name)) for name in field.rivals)
        return [self.form.fields[path] for path in paths if path in self.form.fields]

    def of_fault(self, fault: Unreadable) -> Remark:
        voice = PageVoice(self.draft.w, partial(self._find, ""))
        return Remark(voice.markup(as_message(fault.reason)), True, readings=fault.readings)

    def at(self, target: str) -> tuple[Remark, ...]:
        return tuple(self._at.get(target, ()))

    def within(self, group: Group) -> list[Remark]:
        if not self._at:
            return []
        targets = [f"group.{inner.name}" for inner in group.every_group()]
        targets += [field.path for field in group.every_field()]
        return [remark for target in targets for remark in self.at(target)]
