"""The errors and warnings of one request."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from spantables.errors import InputError, SpantablesError, SpantablesWarning
from spantables.messages import Message, as_message, message_of

STUDY = "study"  # how messages name the page's study
_NO_MEMORY = Message(
    "the computer ran out of memory; give fewer values in the lists and ranges",
    "o computador ficou sem memória; informe menos valores nas listas e faixas",
)


class Notice(NamedTuple):
    message: Message
    is_error: bool = False


class Notices(list[Notice]):
    def error(self) -> InputError:
        return InputError(*(notice.message for notice in self if notice.is_error))


_heard: ContextVar[list[Notice] | None] = ContextVar("heard", default=None)


class _Listener:
    """`warnings.catch_warnings` is shared by all threads, so it would mix up two requests."""

    def __init__(self, usual: Any) -> None:
        self.usual = usual

    def __call__(self, message: Any, category: type, *place: Any, **more: Any) -> None:
        if (heard := _heard.get()) is None or not issubclass(category, SpantablesWarning):
            self.usual(message, category, *place, **more)
        elif (notice := Notice(message_of(message))) not in heard:
            heard.append(notice)


def tell(text: str) -> None:
    """Show a message, or a text that is already in the page's language, as a warning."""
    warnings.warn(as_message(text), SpantablesWarning, stacklevel=2)


@contextmanager
def noticing() -> Iterator[Notices]:
    """The block's warnings go into the list, and so does an error, which ends the block."""
    if not isinstance(warnings.showwarning, _Listener):
        warnings.showwarning = _Listener(warnings.showwarning)
    warnings.simplefilter("always", SpantablesWarning)
    heard = Notices()
    token = _heard.set(heard)
    try:
        yield heard
    except SpantablesError as error:
        heard[:0] = [Notice(message, True) for message in error.messages]
    except MemoryError:
        heard.insert(0, Notice(_NO_MEMORY, True))
    except OSError as error:
        message = Message(
            "a file cannot be read or written ({reason}); try again",
            "não foi possível ler ou gravar um arquivo ({reason}); tente de novo",
            reason=error.strerror,
        )
        heard.insert(0, Notice(message, True))
    finally:
        _heard.reset(token)
