"""What an evaluation has to tell its reader. The words are in report/text/lab.toml."""

from collections.abc import Iterable

_MOST_NAMES = 8


class Finding:
    """A field whose name ends in a unit is printed in the reader's units."""

    def __init__(self, key: str, **fields: float | str) -> None:
        self.key, self.fields = key, fields


def listed(names: Iterable[str]) -> str:
    shown = list(names)
    return ", ".join(shown[:_MOST_NAMES]) + ", …" * (len(shown) > _MOST_NAMES)
