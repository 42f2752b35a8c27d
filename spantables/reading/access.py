"""Keeping the readers inside one folder, whatever a study names."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os.path import abspath, normcase, realpath
from pathlib import Path

from spantables.errors import InputError
from spantables.messages import Message

_PACKAGE = Path(__file__).parents[1]
# The bundled products, bases and examples. A checkout keeps the examples beside the package.
_BUNDLED = (_PACKAGE, _PACKAGE.parent / "configs")
_FOLDERS: ContextVar[tuple[Path, ...] | None] = ContextVar("folders", default=None)
_LOCATE: ContextVar[Callable[[str], Path] | None] = ContextVar("locate", default=None)


@contextmanager
def confined(*folders: Path) -> Iterator[None]:
    """Within this block, and this thread or task, no reader opens a user's file outside these folders."""
    token = _FOLDERS.set((*folders, *_BUNDLED))
    try:
        yield
    finally:
        _FOLDERS.reset(token)


@contextmanager
def located_by(locate: Callable[[str], Path]) -> Iterator[None]:
    """Within this block, `locate` finds the files that a file names. An upload has lost its own folder."""
    token = _LOCATE.set(locate)
    try:
        yield
    finally:
        _LOCATE.reset(token)


def located(name: str, folder: Path) -> Path:
    """The file that another, in `folder`, names."""
    return locate(name) if (locate := _LOCATE.get()) else folder / name


def check_access(path: Path) -> None:
    """Call this before any look at the path, so that not even its existence is told."""
    if (folders := _FOLDERS.get()) is None:
        return
    try:
        # By its name first: merely resolving a network path on Windows would reach that machine.
        inside = _within(abspath(path), folders) and _within(realpath(path), folders)  # noqa: PTH100
    except (OSError, ValueError):
        inside = False
    if not inside:
        raise InputError(
            Message(
                "this file is outside the working folder; copy it there",
                "este arquivo está fora da pasta de trabalho; copie-o para lá",
            ).at(path.name[:80])
        )


def _within(path: str, folders: tuple[Path, ...]) -> bool:
    roots = (form(folder) for folder in folders for form in (abspath, realpath))
    return any(Path(normcase(path)).is_relative_to(normcase(root)) for root in roots)
