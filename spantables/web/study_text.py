"""The study as the text of its file, which is all that the page keeps."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import tomli_w
import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

_LINE = 100  # characters, beyond which a list of points is broken
_ON_ONE_LINE = {"from", "to", "step"}
_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(#[^\r\n]*)""")
_HEADER = re.compile(r"(?m)^\n*(?P<above>(?:#.*\n)*)(?P<line>\[\[?[A-Za-z][\w.]*\]\]?[ \t]*(?:#.*)?)$")


def as_text(document: Mapping[str, Any]) -> str:
    """Laid out as a person would write it: tomli_w alone gives a line to each number of a list."""
    return "\n".join(_lines(document, "")).lstrip() + "\n"


def revised(text: str, document: Mapping[str, Any]) -> str:
    """The text with the document's values, and with its own comments and layout."""
    if comments := list(filter(None, _STRING_OR_COMMENT.findall(text))):
        with suppress(TOMLKitError, ValueError, TypeError, LookupError):
            if tomllib.loads(result := _with_its_layout(text, document)) == document:
                return result
        # A layout that tomlkit cannot revise gives way, and its comments go first.
        return "".join(f"{line.rstrip()}\n" for line in comments) + as_text(document)
    return as_text(document)


def _with_its_layout(text: str, document: Mapping[str, Any]) -> str:
    """The comments above a header travel with it, as a number in its own comment.

    tomlkit counts them to the table before, and would add that one's keys below them.
    """
    above: list[str] = []

    def numbered(header: re.Match[str]) -> str:
        above.append(header["above"])
        return f"{header['line']}#§{len(above) - 1}"

    def restored(header: re.Match[str]) -> str:
        line, _, number = header["line"].partition("#§")
        return f"\n{header['above']}{above[int(number)] if number else ''}{line}"

    kept = tomlkit.parse(_HEADER.sub(numbered, text))
    _revise(kept, tomllib.loads(text), document)
    return _HEADER.sub(restored, kept.as_string()).lstrip("\n")


def _revise(kept: Any, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    for key in [key for key in old if key not in new or _kind(old[key]) != _kind(new[key])]:
        item = kept.item(key) if hasattr(kept, "item") else kept[key]
        del kept[key]
        if _kind(old[key]) == "value" and item.trivia.comment:
            kept.add(tomlkit.comment(f"{key} = {_value(old[key])}  {item.trivia.comment}"))
    for key, value in new.items():
        kind = _kind(value)
        if key not in kept:
            kept[key] = tomlkit.parse(as_text({key: value})).item(key)
        elif old[key] == value and type(old[key]) is type(value):
            continue
        elif kind == "table":
            _revise(kept[key], old[key], value)
        elif kind == "tables" and isinstance(kept[key], AoT):
            _revise_each(kept[key], old[key], value)
        else:
            kept[key] = tomlkit.value(_laid_out(value))


def _revise_each(kept: AoT, old: list[Any], new: list[Any]) -> None:
    """A table that is removed takes its own comments with it, and no others."""
    old = list(old)
    while len(old) > len(new):
        place = next((place for place, table in enumerate(new) if table != old[place]), len(new))
        del old[place], kept[place]
    for place, table in enumerate(new):
        if place < len(old):
            _revise(kept[place], old[place], table)
        else:
            kept.append(tomlkit.parse(as_text({"item": table})).item("item"))


def _kind(value: Any) -> str:
    return "table" if _is_table(value) else "tables" if _are_tables(value) else "value"


def _is_table(value: Any) -> bool:
    return isinstance(value, Mapping) and set(value) != _ON_ONE_LINE


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(map(_is_table, value))


def _lines(table: Mapping[str, Any], within: str) -> Iterator[str]:
    for key, value in table.items():
        if not (_is_table(value) or _are_tables(value)):
            yield f"{_key(key)} = {_laid_out(value)}"
    for key, value in table.items():
        name = within + _key(key)
        for inner in [value] if _is_table(value) else value if _are_tables(value) else ():
            yield f"\n[{name}]" if inner is value else f"\n[[{name}]]"
            yield from _lines(inner, f"{name}.")


def _laid_out(value: Any) -> str:
    text = _value(value)
    if len(text) > _LINE and isinstance(value, list) and isinstance(value[0], list):
        return "[\n" + "".join(f"    {_value(row)},\n" for row in value) + "]"
    return text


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
