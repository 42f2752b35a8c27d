"""Errors and warnings as the page shows them: beside their fields, in the page's language and words."""

import re
from collections import defaultdict
from typing import NamedTuple

from spantables.messages import translated
from spantables.report.wording import Wording
from spantables.web.form.field import Field, Group
from spantables.web.form.whole import Form
from spantables.web.notices import STUDY, Notice
from spantables.web.workspace import Workspace


class Remark(NamedTuple):
    text: str
    is_error: bool
    label: str = ""  # of its field or group
    target: str = ""  # that one's id


class Remarks:
    def __init__(self, form: Form, w: Wording, workspace: Workspace) -> None:
        self.w, self.workspace = w, workspace
        fields = form.fields().values()
        self._homes: dict[str, Field | Group] = {group.name: group for group in form.every_group()}
        self._homes |= {path: field for field in fields for path in field.paths}
        self._homes[f"{form.kind}.use"] = self._homes[form.kind]
        self._labels = {
            key: field.label
            for field in reversed(fields)
            for key in (field.name, *field.replaces)
            if "_" in key
        }
        self._at: dict[str, list[Remark]] = defaultdict(list)
        self.stopping: list[Remark] = []  # the errors that leave the study without results
        self.homeless: list[Remark] = []

    def add(self, notice: Notice, path: str = "", *, stops: bool) -> None:
        """`path` is the field to put it by, if its own text names none."""
        place = next((place for place in (*notice.places, path) if place in self._homes), "")
        text = self.workspace.without_paths(notice.text)
        text = translated(text, self.w.language).removeprefix(f"{STUDY}: ")
        text = re.sub(rf"^{re.escape(place)}:? ", "", text) if place else text
        text = re.sub(r"(?<![\w./-])(?:grid\.)?(\w+)(?![\w/-]|\.\w)", self._labelled, text)
        if place in notice.places:  # its figures are to be typed here, and what it quotes was
            text = re.sub(
                r"('[^']*'|\S+\.[a-zA-Z]+)|(\d+\.\d+)", lambda n: n[1] or self.w.decimal_marks(n[2]), text
            )
        remark = Remark(text[:1].upper() + text[1:] if place in notice.places else text, notice.is_error)
        if home := self._homes.get(place):
            is_field = isinstance(home, Field)
            label, target = (home.label, home.path) if is_field else (home.title, f"group.{home.name}")  # type: ignore[union-attr]
            remark = remark._replace(label=label, target=target)
            if remark not in self._at[target]:
                self._at[target].append(remark)
        if stops and notice.is_error:
            self.stopping.append(remark)
        elif not home:
            self.homeless.append(remark)

    def _labelled(self, found: re.Match[str]) -> str:
        return f"“{self._labels[found[1]]}”" if found[1] in self._labels else found[0]

    def at(self, target: str) -> list[Remark]:
        return self._at.get(target, [])

    def within(self, group: Group) -> list[Remark]:
        targets = [f"group.{inner.name}" for inner in group.every_group()]
        return [
            remark for one in (*targets, *(f.path for f in group.every_field())) for remark in self.at(one)
        ]
