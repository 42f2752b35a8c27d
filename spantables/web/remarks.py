"""Errors and warnings as the page shows them: beside their fields, in the page's language and words."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from spantables.messages import translated
from spantables.report.wording import Wording
from spantables.web.form.field import Group
from spantables.web.form.whole import Form
from spantables.web.notices import STUDY, Notice
from spantables.web.workspace import Workspace

_BY_AN_OPTION = re.compile(
    r",? (?:or use|or write|as in|with|ou use|ou grave apenas|como em|com) --[a-z]+ .*$"
)
_KEY = re.compile(r"(?<![\w./'-])(grid\.)?(\w+)(?![\w/'-]|\.\w| = )")
_FIGURE = re.compile(r"""('[^']*'|"[^"]*"|\S+\.[a-zA-Z]+)|\d+\.\d+""")


def in_words(message: str, w: Wording, workspace: Workspace) -> str:
    """Translated, and without what serves only the command line."""
    text = translated(workspace.without_paths(message), w.language).removeprefix(f"{STUDY}: ")
    return _BY_AN_OPTION.sub("", text)


def with_labels(text: str, labels: Mapping[str, str]) -> str:
    """With the form's name for each key. A key such as `method` is also a plain word, and stays."""
    return _KEY.sub(
        lambda key: f"“{labels[key[2]]}”" if key[2] in labels and (key[1] or "_" in key[2]) else key[0], text
    )


def as_sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol or a key."""
    return text[:1].upper() + text[1:] if re.match(r"[^\W\d_]{2,}[ ;,]|[aoé] ", text) else text


class Remark(NamedTuple):
    text: str
    is_error: bool
    label: str = ""  # of its field or group
    target: str = ""  # that one's id


class Remarks:
    def __init__(self, form: Form, w: Wording, workspace: Workspace) -> None:
        self.w, self.workspace = w, workspace
        fields = form.fields().values()
        self._homes = {group.name: (group.title, f"group.{group.name}") for group in form.every_group()}
        self._homes |= {path: (field.label, field.path) for field in fields for path in field.paths}
        self._labels = {key: field.label for field in fields for key in (field.name, *field.replaces)}
        self._at: dict[str, list[Remark]] = defaultdict(list)
        self.stopping: list[Remark] = []  # the errors that leave the study without results
        self.unattached: list[Remark] = []

    def add(self, notice: Notice, path: str = "", *, stops: bool) -> None:
        """`path` is the field to put it by, if its own text names none."""
        text = in_words(notice.text, self.w, self.workspace)
        if named := next((place for place in notice.places if place in self._homes), ""):
            text = re.sub(
                "^" + re.escape(named).replace(r"\.", r"(?:\.|: )") + r"(?:\.use)?[:.]? ?", "", text
            )
            # Its figures are there to be typed.
            text = with_labels(_FIGURE.sub(lambda n: n[1] or self.w.decimal_marks(n[0]), text), self._labels)
            text = as_sentence(text)
        remark = Remark(text, notice.is_error, *self._homes.get(named or path, ()))
        if remark.target and remark not in self._at[remark.target]:
            self._at[remark.target].append(remark)
        if stops and notice.is_error:
            self.stopping.append(remark)
        elif not remark.target:
            self.unattached.append(remark)

    def at(self, target: str) -> list[Remark]:
        return self._at.get(target, [])

    def within(self, group: Group) -> list[Remark]:
        targets = [f"group.{inner.name}" for inner in group.every_group()]
        targets += [field.path for field in group.every_field()]
        return [remark for target in targets for remark in self.at(target)]
