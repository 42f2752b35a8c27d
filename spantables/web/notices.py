"""The errors and warnings of one request, and the field that each is about."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from spantables.errors import InputError, SpantablesError, SpantablesWarning

STUDY = "study"  # how messages name the page's study
_KEY = r"\w+(?:\[\d+\])?(?:\.\w+(?:\[\d+\])?)*"
_PLACE = re.compile(rf"{STUDY}: (?P<path>{_KEY})(?:: (?P<first>{_KEY}))?")


class Notice(NamedTuple):
    text: str
    is_error: bool

    @property
    def places(self) -> list[str]:
        """The keys that it may be about, the closest first. A table's fault starts with one of its keys."""
        if not (found := _PLACE.match(self.text)):
            return []
        path = ".".join(filter(None, found.groups()))
        return [path[: end.start()] for end in reversed(list(re.finditer(r"[.\[]|$", path)))]


class Notices(list[Notice]):
    def error(self) -> InputError:
        return InputError(*(notice.text for notice in self if notice.is_error))


_heard: ContextVar[list[Notice] | None] = ContextVar("heard", default=None)


class _Listener:
    """`warnings.catch_warnings` is shared by all threads, so it would mix up two requests."""

    def __init__(self, usual: Any) -> None:
        self.usual = usual

    def __call__(self, message: Any, category: type, *place: Any, **more: Any) -> None:
        if (heard := _heard.get()) is None or not issubclass(category, SpantablesWarning):
            self.usual(message, category, *place, **more)
        elif (notice := Notice(str(message), False)) not in heard:
            heard.append(notice)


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
        heard[:0] = [Notice(problem, True) for problem in error.problems]
    except MemoryError:
        heard.insert(0, Notice("out of memory. Narrow the study, or write --formats nc alone.", True))
    except OSError as error:
        heard.insert(0, Notice(f"a file cannot be read or written ({error.strerror}); try again", True))
    finally:
        _heard.reset(token)
