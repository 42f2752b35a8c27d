"""What the browser keeps, and sends with each request. Undo and Redo step through its states."""

import hashlib
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any


def digest(text: str) -> str:
    """The same for a file with Windows' line endings."""
    return hashlib.sha256(text.replace("\r\n", "\n").encode(errors="replace")).hexdigest()[:24]


@dataclass
class Work:
    study: str = ""  # the text of its file
    # By tab, or other user of uploads: its fields' values, in SI, and its `files`.
    asked: dict[str, dict[str, Any]] = field(default_factory=dict)
    file: str = ""  # the name under which it was opened or saved
    saved: str = ""  # the digest of its text at that time
    identity: str = field(default_factory=lambda: secrets.token_hex(6))  # the same through all its edits
    aside: dict[str, dict[str, Any]] = field(default_factory=dict)  # by system, the work that was left there

    @classmethod
    def of(cls, request: Mapping[str, Any]) -> "Work":
        return cls(**{one.name: request[one.name] for one in fields(cls) if request.get(one.name)})

    @property
    def is_unsaved(self) -> bool:
        return bool(self.study) and self.saved != digest(self.study)

    def forget_uploads(self) -> None:
        """They were made for the product that the study had."""
        for values in self.asked.values():
            values.pop("files", None)
        self.asked.pop("drawing", None)
