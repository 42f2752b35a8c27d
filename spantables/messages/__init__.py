"""Errors, warnings and the inputs' meanings in the reader's language.

They are raised in English, since the language is often in the very file that cannot be read, and programs
may match them. `pt.toml` pairs each English template with its translation; `{}` stands for a field.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).parent
_LONGEST = 3000  # characters; no message of ours is longer
# Between keys, in a list of alternatives or conditions.
_WORDS = {"pt": {" or ": " ou ", " and ": " e "}}


class _Template(NamedTuple):
    anchor: str  # its longest run of words, which rules most messages out at once
    pattern: str
    translation: str


@cache
def _templates(language: str) -> list[_Template]:
    """Those with the most words of their own come first."""
    path = _FOLDER / f"{language}.toml"
    pairs = tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    return [
        _Template(
            max(parts := english.split("{}"), key=len), "(.*?)".join(map(re.escape, parts)), pairs[english]
        )
        for english in sorted(pairs, key=lambda text: -len(text.replace("{}", "")))
    ]


def translated(text: str, language: str) -> str:
    """The message in that language. What no template matches, such as a user's own words, stays."""
    if not language.isalpha() or not _templates(language) or len(text) > _LONGEST:
        return text
    return _whole(text, language)


def _whole(text: str, language: str) -> str:
    for template in _templates(language):
        if template.anchor in text and (found := _find(template, text)):
            before, after = text[: found.start()], text[found.end() :]
            fields = [_field(field, language) for field in found.groups()]
            return _whole(before, language) + _filled(template.translation, fields) + _whole(after, language)
    return text


def _find(template: _Template, text: str) -> re.Match[str] | None:
    """A template covers whole clauses of a message, and never part of a name or a path."""
    start = r"(?:^|(?<=\n)|(?<=[:;.?,] ))" if not template.pattern.startswith("(") else "^"
    end = r"(?=$|\n|[:;.] |\.$)" if not template.pattern.endswith("(.*?)") else "$"
    return re.search(start + template.pattern + ("" if template.pattern.endswith("\\ ") else end), text, re.S)


def _field(text: str, language: str) -> str:
    if (found := _whole(text, language)) != text or not re.fullmatch(r"[\w\s=>().,-]+", text, re.A):
        return found
    if "_" in text or re.search(r"\d|-", text):  # keys, codes or numbers, and no prose of the user's
        for english, word in _WORDS[language].items():
            text = text.replace(english, word)
    return text


def _filled(translation: str, fields: list[str]) -> str:
    """`{}` takes the next field, and `{2}` the second."""
    following = iter(fields)
    return re.sub(
        r"\{(\d*)\}", lambda place: fields[int(place[1]) - 1] if place[1] else next(following), translation
    )
