"""Matching the names that users type: any case, spacing and punctuation."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from spantables.messages import Listed, Message

_UNIT_WORDS = ("kn", "knm", "kg", "kgf", "dan", "lb", "cm2", "cm3", "cm4", "mm2", "mm3", "mm4")


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """`MF 50`, `mf-50` and `Mf_50` fold to the same text, and so do `TR 08645` and `tr8645`."""
    letters = re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", name).casefold())
    return re.sub(r"(?<=[a-z])0+(?=\d)", "", letters)


def choose(name: object, known: Iterable[str]) -> str:
    """The known name that the user means. Raises ValueError, listing them, if there is none."""
    options = {folded(option): option for option in known}
    if isinstance(name, str) and folded(name) in options:
        return options[folded(name)]
    raise ValueError(
        Message(
            "{name!r} is not known; {guess}use one of {known}",
            "{name!r} é desconhecido; {guess}use um destes: {known}",
            name=str(name)[:60],
            guess=nearest(str(name), options.values()),
            known=Listed(options.values()),
        )
    )


def nearest(name: str, known: Iterable[str]) -> Message:
    """A suggestion to put before the hint, or nothing."""
    options = list(known)
    typed = name[:60].lower()
    close = [option for option in options if option.startswith(typed + "_")]
    close += difflib.get_close_matches(typed, options, n=3, cutoff=0.6)
    close = [option for option in close if not _drops_a_word(typed, option)]
    if not close:
        return Message("", "")
    return Message("did you mean {name}? If not, ", "você quis dizer {name}? Se não, ", name=close[0])


def _drops_a_word(typed: str, option: str) -> bool:
    """`mesh_fy_mpa` is no misspelling of `fy_mpa`, nor `top_fy_mpa` of `stud_fu_mpa`."""
    words, theirs = typed.split("_"), option.lower().split("_")
    stem = words[:-1] if len(words) > 1 else []  # the last word may be another unit
    return any(
        word not in _UNIT_WORDS
        and word not in "".join(theirs)
        and not difflib.get_close_matches(word, theirs, n=1, cutoff=0.65)
        for word in stem
    )
