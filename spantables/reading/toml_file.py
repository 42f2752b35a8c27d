"""TOML files and `--set` values, with syntax errors put in the user's terms."""

import re
import tomllib
from itertools import islice
from pathlib import Path
from typing import Any

from spantables.errors import InputError
from spantables.reading.text import MAX_PROBLEMS, MEGABYTE, excerpt, read_text, refuse
from spantables.reading.toml_slips import BACKSLASH_HINT, find_slips, plain_spaces

MAX_TOML_BYTES = MEGABYTE

_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_STRING_OR_COMMENT = re.compile(r""""[^"]*"|'[^']*'|#.*""")
_LIST_ITEM = re.compile(r"""\s*+("[^"]*"|'[^']*'|[^][{}"',;]++)\s*+(?:,|$)""")
_TYPOGRAPHIC = "“”„‘’«»"
_TOO_LONG = "a whole number has too many digits. Check it."

# Tried in order on the faulty line, without its strings and its comment.
_HINTS = (
    (f"[{_TYPOGRAPHIC}]", 'Replace the typographic quotes with straight ones (").'),
    ("[−–—]", "Replace the dash with a plain minus sign (-)."),
    (r"[\u200b-\u200f\u2060]", "The line holds an invisible character. Type it again."),
    (r"[\"']", "Close the quotes."),
    (r"^\s*(;|//)", "Start a comment with #."),
    (";", "Separate values with a comma and a space, not a semicolon."),
    (r"^[^=]*:", "Write key = value, with an equals sign."),
    (r"=\s*$", "Give a value after the equals sign, or remove the line."),
    (r"^\s*\w+ +\w[\w ]*=", "Join the words of a key with underscores."),
    (r"(?i)=\s*(true|false)\s*$", "Write true or false in lower case."),
    (r"[=\[,]\s*+-?(\.\d|\d++\.(?!\d))", "Put a digit on both sides of the decimal point, as in 0.5."),
    (r"[=\[,]\s*+-?0\d", "Remove the leading zero."),
    (r"[=\[,]\s*+-?[\d.]++\s*+(?![eE][-+\d])[A-Za-z%]", "Write the number alone: the unit is in the key."),
    (r"=[\s\[]*+[^\W\d]|,\s*+[^\W\d][^=,]*+(,|$)", 'Put words in double quotes, as in method = "m-k".'),
    (r"^[^=]*=\s*+[^\[{]*,", "Put a list in square brackets, as in [2.5, 3.0]."),
    (r"\d\s+\d", "Separate values with a comma and a space, and write no space inside a number."),
)


def read_toml(path: Path) -> dict[str, Any]:
    """The contents of a study or product file."""
    text = plain_spaces(read_text(path, max_bytes=MAX_TOML_BYTES))
    problems = [f"{path}, line {line}: {slip}" for line, slip in islice(find_slips(text), MAX_PROBLEMS + 1)]
    refuse(problems, where=str(path))
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}, {_explain(error, text)}") from None
    except ValueError:
        raise InputError(f"{path}: {_TOO_LONG}") from None
    _check_integers(document, where=str(path))
    return document


def parse_values(text: str, where: str) -> Any:
    """A value, list or range as a study writes it, or FROM:TO:STEP, which needs no quotes in any shell."""
    if not re.match(r"[-+\d.,\s]+:", text):
        return parse_value(text, where=where)
    if text.count(":") != 2:
        raise InputError(f"{where}: write a range as FROM:TO:STEP, as in 2:4:0.5")
    numbers = (parse_value(part, where=where) for part in text.split(":"))
    return dict(zip(("from", "to", "step"), numbers, strict=True))


def parse_value(text: str, *, where: str) -> Any:
    """The right side of `--set key=value`: a TOML value, a bare word, or a list of bare words.

    `where` starts each message and names the key, as in "--set span_m": the key decides whether
    a list such as [2,5] is ambiguous.
    """
    text = text.strip()
    if not text:
        raise InputError(f"{where}: the value is missing. Write key=value.")
    slips = [slip.removeprefix(f"{where}: ") for _, slip in find_slips(text, key=where)]
    refuse([f"{where}: {slip}" for slip in slips], where=where)
    try:
        document = tomllib.loads(f"value = {text}")
    except tomllib.TOMLDecodeError as error:
        if text[0] not in "[{\"'" + _TYPOGRAPHIC:
            return text
        if items := _list_items(text):
            return [parse_value(item, where=where) for item in items]
        raise InputError(f"{where}: cannot read {excerpt(text)}. {_hint(error, f'value = {text}')}") from None
    except ValueError:
        raise InputError(f"{where}: {_TOO_LONG}") from None
    if len(document) > 1:
        raise InputError(f"{where}: give one value, on one line.")
    _check_integers(document["value"], where=where)
    return document["value"]


def _list_items(text: str) -> list[str]:
    """The items of a flat list in brackets; none if the text is anything else."""
    if not (text.startswith("[") and text.endswith("]")):
        return []
    inside, items, position = text[1:-1].strip(), [], 0
    while position < len(inside):
        item = _LIST_ITEM.match(inside, position)
        if item is None or re.fullmatch(r"[\d.]+\s+[\d.][\d.\s]*", item[1]):
            return []
        items.append(item[1])
        position = item.end()
    return items


def _explain(error: tomllib.TOMLDecodeError, text: str) -> str:
    lines = text.rstrip().split("\n")
    position = _POSITION.search(str(error))
    number = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    line = lines[number - 1]
    return f"line {number}: cannot read `{excerpt(line, 60)}`. {_hint(error, line)}"


def _hint(error: tomllib.TOMLDecodeError, line: str) -> str:
    reason = _POSITION.sub("", str(error))
    if re.search("overwrite|twice|Duplicate|redefine|immutable", reason):
        return "This key or section is given twice. Keep one."
    if "\\" in line and re.search("Unescaped|hex value|Escaped|Illegal|Unterminated", reason):
        return f"A backslash in double quotes starts an escape code. {BACKSLASH_HINT}"
    code = _STRING_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else "~", line[:1000])
    for pattern, hint in _HINTS:
        if re.search(pattern, code):
            return hint
    return (
        f"{excerpt(reason, 80)}. Write key = value, and check the commas, "
        "brackets and quotes here and just before."
    )


def _check_integers(value: Any, *, where: str) -> None:
    """Python reads whole numbers of any size, and they overflow later. TOML's own limit is 64 bits."""
    if isinstance(value, dict):
        for key, item in value.items():
            _check_integers(item, where=f"{where}: {excerpt(key)}")
    elif isinstance(value, list):
        for item in value:
            _check_integers(item, where=where)
    elif isinstance(value, int) and value.bit_length() > 63:
        raise InputError(f"{where}: {_TOO_LONG}")
