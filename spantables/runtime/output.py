"""Writing results so that a failure leaves the earlier ones whole."""

import errno
import random
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from spantables.errors import OutputError, SpantablesWarning
from spantables.runtime.scratch import Scratch, scratch_in
from spantables.runtime.stopping import checkpoint, interruptible, signals_held

_LONGEST_WAIT = 10  # s, for another run to move its files in
_NAME_TOO_LONG_ON_WINDOWS, _BAD_NAME_ON_WINDOWS = 206, 123


@contextmanager
def staging(folder: Path, family: Iterable[str] = ()) -> Iterator[Path]:
    """A scratch folder whose files all move into `folder` when the block ends well, or else none does.

    `family` has the names, or glob patterns, of all that the command can write. A warning names those that
    an earlier run left, and this one did not renew.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise _refusal(folder, error) from None
    try:
        with interruptible(), scratch_in(folder) as scratch:
            _clear_dead_runs(scratch)
            yield scratch.new
            left = _publish(scratch, family)
    except OSError as error:
        raise _refusal(folder.absolute() if folder == Path() else folder, error) from None
    if left:
        names = ", ".join(left)
        warnings.warn(
            f"{folder} also holds files of an earlier run, which may be of another study: {names}. "
            "Remove them, or write each study to a folder of its own.",
            SpantablesWarning,
            stacklevel=3,
        )


def _clear_dead_runs(scratch: Scratch) -> None:
    for other in scratch.others():
        if not other.clear_if_dead():
            warnings.warn(
                f"{other.path} holds the files of a run that did not finish. "
                "If no other run is writing here, take from it what you need, and remove it.",
                SpantablesWarning,
                stacklevel=2,
            )


def _publish(scratch: Scratch, family: Iterable[str]) -> list[str]:
    """Returns the files of the family that stay from before."""
    folder, names = scratch.path.parent, sorted(path.name for path in scratch.new.iterdir())
    with signals_held():
        try:
            _take_turn(scratch)
            for name in names:
                try:
                    scratch.replace(name)
                except OSError as error:
                    raise _refusal(folder / name, error) from None
            found = {path.name for pattern in family for path in folder.glob(pattern)}
            checkpoint()
            scratch.commit()
        except BaseException:
            _undo(scratch)
            raise
    return sorted(found - set(names))


def _take_turn(scratch: Scratch) -> None:
    """A run says that it is publishing before it looks for others that do, so two never both go on."""
    end = time.monotonic() + _LONGEST_WAIT
    while True:
        checkpoint()
        scratch.begin()
        busy = [other for other in scratch.others() if other.publishing.exists()]
        if not busy:
            return
        scratch.undo()
        for other in busy:
            other.clear_if_dead()
        if time.monotonic() > end:
            raise OutputError(
                f"cannot write {scratch.path.parent}. Another run is writing there: wait for it or choose "
                f"another folder. If there is none, remove {busy[0].path}. Earlier outputs are unchanged."
            )
        time.sleep(random.SystemRandom().uniform(0.01, 0.1))


def _undo(scratch: Scratch) -> None:
    try:
        scratch.undo()
    except OSError:
        raise OutputError(
            f"cannot write {scratch.path.parent}, nor put its earlier files back. They are kept in "
            f"{scratch.publishing}. Close the programs that have the outputs open, and run again."
        ) from None


def _refusal(path: Path, error: Exception) -> OutputError:
    number = getattr(error, "errno", errno.EINVAL)
    if getattr(error, "winerror", 0) in (_NAME_TOO_LONG_ON_WINDOWS, _BAD_NAME_ON_WINDOWS):
        number = errno.EINVAL
    match number:
        case errno.ENOSPC | errno.EDQUOT:
            message = (
                f"cannot write {path}. The disk is full: free some space, and run again. "
                "Earlier outputs are unchanged."
            )
        case errno.EFBIG:
            message = (
                f"cannot write {path}. The file is too large for this disk: narrow the study, and run again. "
                "Earlier outputs are unchanged."
            )
        case errno.EROFS:
            message = (
                f"cannot write {path}. The disk is read-only: choose another folder, and run again. "
                "Earlier outputs are unchanged."
            )
        case errno.EISDIR:
            message = (
                f"cannot write {path}. A folder has that name: rename it, and run again. "
                "Earlier outputs are unchanged."
            )
        case errno.EEXIST:
            message = (
                f"cannot write {path}. A file has the folder's name: choose another folder, and run again. "
                "Earlier outputs are unchanged."
            )
        case errno.ENOTDIR:
            message = (
                f"cannot write {path}. Part of the path is a file: choose another folder, and run again. "
                "Earlier outputs are unchanged."
            )
        case errno.ENAMETOOLONG | errno.EINVAL:
            message = (
                f"cannot write {path}. The name is too long, or has a sign that this disk does not allow: "
                "choose another, and run again. "
                "Earlier outputs are unchanged."
            )
        case _:
            message = (
                f"cannot write {path}. Close the program that has it open, or choose a folder that you may "
                "write to, and run again. "
                "Earlier outputs are unchanged."
            )
    return OutputError(message)
