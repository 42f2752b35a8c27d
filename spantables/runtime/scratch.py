"""A run's hidden folder beside its outputs: where its files wait, and how they take the earlier ones' place.

    alive         locked for as long as the run lives; the system unlocks it however the run ends
    new/          the files to publish
    publishing/   exists while they move in, with earlier/ (files moved aside) and added/ (the other names)

From these a later run tells a dead run from a live one, and undoes what a dead one had half done.
"""

import errno
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

PREFIX = ".spantables-"
_TIME_TO_LOCK = 60  # s; a folder younger than this may be of a run that is starting
_HELD_BY_ANOTHER = (errno.EAGAIN, errno.EACCES, errno.EDEADLK)


def files_in(folder: Path) -> list[str]:
    """Their paths within it."""
    found = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in found)


class Scratch:
    def __init__(self, path: Path) -> None:
        self.path, self.new, self.publishing = path, path / "new", path / "publishing"

    def replace(self, name: str) -> None:
        """`name` may start with a folder."""
        target = self.path.parent / name
        for folder in (self.path.parent, self.publishing / "earlier", self.publishing / "added"):
            (folder / name).parent.mkdir(exist_ok=True)
        if os.path.lexists(target):
            if target.exists():
                target.open("r+b").close()  # refuses a folder, a read-only file and one open in a viewer
            target.replace(self.publishing / "earlier" / name)
        else:
            (self.publishing / "added" / name).touch()
        (self.new / name).replace(target)

    def begin(self) -> None:
        for part in ("earlier", "added"):
            (self.publishing / part).mkdir(parents=True)

    def commit(self) -> None:
        self.publishing.rename(self.path / "published")

    def undo(self) -> None:
        """Put the earlier files back. If that fails they stay here, and a later run tries again."""
        for name in files_in(self.publishing / "earlier"):
            (self.publishing / "earlier" / name).replace(self.path.parent / name)
        for name in files_in(self.publishing / "added"):
            (self.path.parent / name).unlink(missing_ok=True)
        shutil.rmtree(self.publishing, ignore_errors=True)

    def remove(self) -> None:
        if not files_in(self.publishing / "earlier"):
            shutil.rmtree(self.path, ignore_errors=True)

    def others(self) -> list["Scratch"]:
        found = sorted(self.path.parent.glob(f"{PREFIX}*"))
        return [
            Scratch(path) for path in found if path != self.path and path.is_dir() and not path.is_symlink()
        ]

    def clear_if_dead(self) -> bool:
        """False if the folder stays although no run is known to be using it."""
        try:
            begun = self.new.exists() or self.publishing.exists()
            if not begun and time.time() - self.path.stat().st_mtime < _TIME_TO_LOCK:
                return True
            with (self.path / "alive").open("r+b") as alive:
                if not _locked(alive):
                    return True
                self.undo()
            self.remove()
        except OSError:
            pass
        return not self.path.exists()


@contextmanager
def scratch_in(folder: Path) -> Iterator[Scratch]:
    # Not mkdtemp: on Windows its files would be readable by their owner alone, wherever they are moved.
    scratch = Scratch(folder / f"{PREFIX}{os.urandom(5).hex()}")
    try:
        scratch.path.mkdir()
        with (scratch.path / "alive").open("wb") as alive:
            with suppress(OSError):  # a disk without locks: no run will take this one for dead
                _locked(alive)
            scratch.new.mkdir()
            try:
                yield scratch
            finally:
                for part in (scratch.new, scratch.path / "published"):
                    shutil.rmtree(part, ignore_errors=True)
    finally:
        scratch.remove()


def _locked(file: BinaryIO) -> bool:
    """Take the file's lock, if it is free. Closing the file gives it back."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in _HELD_BY_ANOTHER:
            return False
        raise
    return True
