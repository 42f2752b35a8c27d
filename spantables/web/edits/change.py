"""One edit on its way: what it may read, and what it may change."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from spantables.messages import Message
from spantables.web.draft import Document, Draft, parsed
from spantables.web.notices import tell
from spantables.web.views.tabs import TABS
from spantables.web.work import Work
from spantables.web.workspace import Workspace


class NeedsConsent(Exception):
    """The edit would put unsaved work away. The page asks, and sends it again with `sure`."""


@dataclass
class Change:
    """`draft` is the study as the edit found it, until the edit changes `document`, which they share."""

    edit: Mapping[str, Any]
    work: Work
    draft: Draft
    workspace: Workspace
    show: dict[str, Any] = field(default_factory=dict)  # the `tab` and the `picks` with the result
    refusals: list[Message] = field(default_factory=list)  # errors after which the change still holds

    @property
    def document(self) -> Document:
        return self.draft.document

    def redrafted(self) -> Draft:
        return Draft(self.document, self.draft.folder)

    def tell(self, key: str, **fields: Any) -> None:
        tell(self.draft.w(f"web.{key}", **fields))

    def ask_if_unsaved(self) -> None:
        if self.work.is_unsaved and not self.edit.get("sure"):
            raise NeedsConsent

    def start(self, work: Work) -> None:
        """Another study takes this one's place. It keeps what was typed of the building, if it has none."""
        work.aside = self.work.aside
        for tab in TABS:
            typed, own = self.work.asked.get(tab.name, {}), work.asked.get(tab.name, {})
            kept = {name: typed[name] for name in tab.lasting if name in typed}
            if kept and own.keys().isdisjoint(tab.lasting):
                work.asked[tab.name] = own | kept
        self.work, self.draft = work, Draft(parsed(work.study), self.draft.folder)
