"""What a tab is, and what its view is asked."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from markupsafe import Markup

from spantables.report.page.html import as_html
from spantables.report.page.parts import Part, Plot, Together
from spantables.report.wording import Wording
from spantables.study.model import Study
from spantables.web.draft import Draft
from spantables.web.form.field import Field, Fields
from spantables.web.workspace import Workspace

_PHONE = 250  # pt


@dataclass(frozen=True)
class Question:
    """`asked` holds the valid values of the tab's fields, in SI. `picks` are what was clicked in its view."""

    draft: Draft
    study: Study
    asked: Mapping[str, Any]
    picks: Mapping[str, Any]
    workspace: Workspace

    @property
    def w(self) -> Wording:
        return self.draft.w

    def html(self, parts: list[Part]) -> Markup:
        if self.picks.get("narrow"):
            parts = list(map(_narrowed, parts))
        return Markup(as_html(parts, colour=self.study.catalogue.colour, top_level=2))


def _narrowed(part: Part) -> Part:
    """On a phone a plot is drawn narrower, since shrinking it would make its labels illegible."""
    if isinstance(part, Together):
        return replace(part, parts=list(map(_narrowed, part.parts)))
    return replace(part, width=_PHONE, height=1.25 * part.height) if isinstance(part, Plot) else part


Writer = Callable[[Question, Path], Path]  # it writes one file into that folder


@dataclass(frozen=True)
class Tab:
    """Its texts are `tab_NAME` and, if it takes uploads, `NAME_lead` and `NAME_file` in `web.toml`.

    Its view and its writers run as jobs, which show their progress and can be cancelled.
    """

    name: str
    view: Callable[[Question], dict[str, Any]]  # the `answer` of its template
    template: str
    fields: Callable[[Fields, Draft], Sequence[Field]] = lambda *_: ()
    accepts: str = ""  # the endings of its uploads, which come as `asked["files"]`
    takes_several: bool = False
    sample: str = ""  # the bundled example that it offers in place of an upload
    writers: Mapping[str, Writer] = field(default_factory=dict)
    systems: tuple[str, ...] = ()  # if it is not for all
    lasting: tuple[str, ...] = ()  # its fields that describe the building, and go on to the next study


SPREADSHEETS = ".csv,.xlsx,.txt"
