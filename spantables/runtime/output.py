"""Writing results so that a failure leaves the earlier ones whole."""

import errno
import random
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from spantables.errors import OutputError, SpantablesWarning
from spantables.messages import File, Listed, Message
from spantables.runtime.scratch import Scratch, files_in, scratch_in
from spantables.runtime.stopping import checkpoint, interruptible, signals_held

_LONGEST_WAIT = 10  # s, for another run to move its files in
_NAME_TOO_LONG_ON_WINDOWS, _BAD_NAME_ON_WINDOWS = 206, 123
_LONGEST_PATH_ON_WINDOWS = 259
_DISK_FULL = Message("The disk is full: free some space", "O disco está cheio: libere espaço")
_BAD_NAME = Message(
    "The name is too long, or has a sign that this disk does not allow: choose another",
    "O nome é longo demais, ou tem um sinal que este disco não aceita: escolha outro",
)
_IN_USE = Message(
    "Close the program that has it open, or choose a folder that you may write to",
    "Feche o programa que está com ele aberto, ou escolha uma pasta em que possa gravar,",
)
_HINTS = {
    errno.ENOSPC: _DISK_FULL,
    errno.EDQUOT: _DISK_FULL,
    errno.ENAMETOOLONG: _BAD_NAME,
    errno.EINVAL: _BAD_NAME,
    errno.EFBIG: Message(
        "The file is too large for this disk: narrow the study",
        "O arquivo é grande demais para este disco: reduza o estudo",
    ),
    errno.EROFS: Message(
        "The disk is read-only: choose another folder", "O disco é somente para leitura: escolha outra pasta"
    ),
    errno.EISDIR: Message("A folder has that name: rename it", "Há uma pasta com esse nome: renomeie-a"),
    errno.EEXIST: Message(
        "A file has the folder's name: choose another folder",
        "Há um arquivo com o nome da pasta: escolha outra pasta",
    ),
    errno.ENOTDIR: Message(
        "Part of the path is a file: choose another folder",
        "Parte do caminho é um arquivo: escolha outra pasta",
    ),
}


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
        names = Listed(left)
        warnings.warn(
            Message(
                "{folder} also holds files of an earlier run, which may be of another study: {names}. Remove "
                "them, or write each study to a folder of its own.",
                "{folder} também contém arquivos de uma execução anterior, que podem ser de outro estudo: "
                "{names}. Remova-os, ou grave cada estudo em uma pasta própria.",
                folder=folder,
                names=names,
            ),
            SpantablesWarning,
            stacklevel=3,
        )


def _clear_dead_runs(scratch: Scratch) -> None:
    for other in scratch.others():
        if not other.clear_if_dead():
            warnings.warn(
                Message(
                    "{path} holds the files of a run that did not finish. If no other run is writing here, "
                    "take from it what you need, and remove it.",
                    "{path} contém os arquivos de uma execução que não terminou. Se nenhuma outra estiver "
                    "gravando aqui, retire dali o que precisar e remova a pasta.",
                    path=other.path,
                ),
                SpantablesWarning,
                stacklevel=2,
            )


def _publish(scratch: Scratch, family: Iterable[str]) -> list[str]:
    """Returns the files of the family that stay from before."""
    folder, names = scratch.path.parent, files_in(scratch.new)
    with signals_held():
        try:
            _take_turn(scratch)
            for name in names:
                try:
                    scratch.replace(name)
                except OSError as error:
                    raise _refusal(folder / name, error) from None
            found = {
                path.relative_to(folder).as_posix() for pattern in family for path in folder.glob(pattern)
            }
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
                Message(
                    "cannot write {parent}. Another run is writing there: wait for it or choose another "
                    "folder. If there is none, remove {path}. Earlier outputs are unchanged.",
                    "não é possível gravar {parent}. Outra execução está gravando ali: espere por ela ou "
                    "escolha outra pasta. Se não houver nenhuma, remova {path}. Os arquivos anteriores não "
                    "foram alterados.",
                    parent=scratch.path.parent,
                    path=busy[0].path,
                )
            )
        time.sleep(random.SystemRandom().uniform(0.01, 0.1))


def _undo(scratch: Scratch) -> None:
    try:
        scratch.undo()
    except OSError:
        raise OutputError(
            Message(
                "cannot write {parent}, nor put its earlier files back. They are kept in {publishing}. Close "
                "the programs that have the outputs open, and run again.",
                "não é possível gravar {parent}, nem repor os arquivos anteriores. Eles estão guardados em "
                "{publishing}. Feche os programas que estão com os arquivos abertos e execute de novo.",
                parent=scratch.path.parent,
                publishing=scratch.publishing,
            )
        ) from None


def _refusal(path: Path, error: Exception) -> OutputError:
    number = getattr(error, "errno", errno.EINVAL)
    if getattr(error, "winerror", 0) in (_NAME_TOO_LONG_ON_WINDOWS, _BAD_NAME_ON_WINDOWS):
        number = errno.EINVAL
    names = (getattr(error, name, None) or "" for name in ("filename", "filename2"))
    if number == errno.ENOENT and max(len(str(name)) for name in names) > _LONGEST_PATH_ON_WINDOWS:
        number = errno.ENAMETOOLONG  # Windows says that it cannot find such a path
    return OutputError(
        Message(
            "cannot write {path}. {hint}, and run again. Earlier outputs are unchanged.",
            "não é possível gravar {path}. {hint} e execute de novo. Os arquivos anteriores não foram "
            "alterados.",
            path=File(str(path)),
            hint=_HINTS.get(number, _IN_USE),
        )
    )
