"""The study as the text of its file, which is all that the page keeps."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w

_LINE = 100  # characters, beyond which a list of points is broken
_ON_ONE_LINE = {"from", "to", "step"}


def as_text(document: Mapping[str, Any]) -> str:
    """Laid out as a person would write it: tomli_w alone gives a line to each number of a list."""
    return "\n".join(_lines(document, "")).lstrip() + "\n"


def _is_table(value: Any) -> bool:
    return isinstance(value, Mapping) and set(value) != _ON_ONE_LINE


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(map(_is_table, value))


def _lines(table: Mapping[str, Any], within: str) -> Iterator[str]:
    for key, value in table.items():
        if not (_is_table(value) or _are_tables(value)):
            text = _value(value)
            if len(text) > _LINE and isinstance(value, list) and isinstance(value[0], list):
                text = "[\n" + "".join(f"    {_value(row)},\n" for row in value) + "]"
            yield f"{_key(key)} = {text}"
    for key, value in table.items():
        name = within + _key(key)
        for inner in [value] if _is_table(value) else value if _are_tables(value) else ():
            yield f"\n[{name}]" if inner is value else f"\n[[{name}]]"
            yield from _lines(inner, f"{name}.")


def _key(key: str) -> str:
    return key if re.fullmatch(r"[\w-]+", key, re.A) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, str):
        value = value.encode(errors="replace").decode()  # a browser may send half of a character
    return repr(value) if type(value) is float else tomli_w.dumps({"v": value})[4:-1]
