"""The files that the page may touch: the user's folder, and a scratch folder for what is uploaded."""

import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path

from spantables.errors import InputError
from spantables.messages import Message
from spantables.reading.access import check_access, confined, located_by
from spantables.reading.text import MEGABYTE, read_bytes
from spantables.runtime.output import staging

_MOST_UPLOADS, _MOST_LISTED, _LONGEST_NAME = 600, 200, 160
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")  # on Windows, in any folder


def plain_name(name: str) -> str:
    """A file's name that leads to no other folder, on any system."""
    name = re.sub(r"[^\w .()+,-]", "_", re.split(r"[/\\]", name)[-1]).strip(" .")
    name = (
        name.encode()[-_LONGEST_NAME:].decode(errors="ignore").lstrip(" .") or "file"
    )  # systems count bytes
    return f"_{name}" if _DEVICES.match(name) else name


@dataclass(frozen=True)
class Workspace:
    folder: Path
    scratch: Path

    def confined(self) -> AbstractContextManager[None]:
        return confined(self.folder, self.scratch)

    def receive(self, name: str, data: bytes) -> str:
        """Keep an upload, and give the name by which to ask for it."""
        uploads = self.scratch / "uploads"
        path = uploads / hashlib.sha256(data).hexdigest()[:16] / plain_name(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists():
            path.write_bytes(data)
        os.utime(path.parent)
        for old in sorted(uploads.iterdir(), key=os.path.getmtime)[:-_MOST_UPLOADS]:
            shutil.rmtree(old, ignore_errors=True)
        return f"{path.parent.name}/{path.name}"

    def upload(self, name: str) -> Path:
        digest, _, own_name = name.partition("/")
        path = self.scratch / "uploads" / plain_name(digest) / plain_name(own_name)
        if not path.is_file():
            raise InputError(
                Message(
                    "this file was read before the program was last started; choose it again",
                    "este arquivo foi lido antes de o programa ser reiniciado; escolha-o de novo",
                ).at(path.name)
            )
        return path

    def together(self, uploads: Sequence[Path]) -> AbstractContextManager[None]:
        """A file that one of these uploads names is found among them, or else in the working folder."""

        def locate(name: str) -> Path:
            for upload in uploads:
                if upload.name.casefold() == plain_name(name).casefold():
                    return upload
            for path in (self.folder / name, self.folder / plain_name(name)):
                with suppress(InputError, OSError, ValueError):
                    check_access(path)
                    if path.is_file():
                        return path
            raise InputError(
                Message(
                    "{name} is missing; choose it together with the file that names it, or copy it into the "
                    "working folder",
                    "falta o arquivo {name}; escolha-o junto com o arquivo que o cita, ou copie-o para a "
                    "pasta de trabalho",
                    name=name[:100],
                )
            )

        return located_by(locate)

    def new_download(self) -> Path:
        (folder := self.scratch / "downloads").mkdir(exist_ok=True)
        return folder / secrets.token_hex(8)

    def in_folder(self, name: str) -> Path:
        check_access(path := self.folder / plain_name(name))
        return path

    def holds(self, name: str) -> bool:
        return os.path.lexists(self.folder / name)

    def write(self, name: str, data: bytes) -> None:
        with staging(self.folder) as scratch:
            (scratch / self.in_folder(name).name).write_bytes(data)

    def add(self, upload: Path) -> str:
        """Copy an upload into the folder, under another name if a different file has its own."""
        data = upload.read_bytes()
        for number in count(1):
            name = upload.name if number == 1 else f"{upload.stem[:40]}-{number}{upload.suffix[:10]}"
            if not self.holds(name):
                self.write(name, data)
                break
            with suppress(InputError):
                if (self.folder / name).is_file() and read_bytes(
                    self.folder / name, max_bytes=len(data)
                ) == data:
                    break
        return name

    def without_paths(self, message: str) -> str:
        """Files by the names that their user knows."""
        message = re.sub(re.escape(str(self.scratch)) + r"[/\\](uploads[/\\])?\w+[/\\]", "", message)
        return message.replace(f"{self.folder}{os.sep}", "")


def listed(folder: Path) -> dict[str, list[str]]:
    """The folder's TOML files, as studies, bases, decks, forms and joists."""
    found: dict[str, list[str]] = {}
    for path in sorted(islice(folder.glob("*.toml"), _MOST_LISTED)):
        with suppress(InputError):
            if path.name == plain_name(path.name) and path.is_file():
                found.setdefault(_kind_of(read_bytes(path, max_bytes=MEGABYTE)), []).append(path.name)
    return found


def _kind_of(text: bytes) -> str:
    """By a look at its lines, so that a file with a fault is listed too."""
    if re.search(rb"(?m)^\s*code\s*=", text):
        return "study"
    found = re.search(rb"(?m)^\s*\[(deck|form|joist|basis|grid)\]", text)
    return found[1].decode().replace("grid", "basis") if found else ""
