"""Errors, warnings and the inputs' meanings in the reader's language.

They are raised in English, since the language is often in the very file that cannot be read, and programs
may match them. `pt.toml` pairs each English template with its translation; `{}` stands for a field.
"""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

LANGUAGES = ("pt",)  # besides English
_LONGEST = 3000  # characters; no message of ours is longer
# A message about a study in US units has that study's keys and units in place of these.
_STAND_IN = (
    r"\b[a-z_]+_(?:mm\d?|mpa|knm?|kg|m3|m)(?:_m\d?)?\b|(?<=\} )(?:mm|kg/m)[²³⁴]?(?:/m)?|(?<= in )mm\b(?!²)"
)
_SLOT = re.compile(rf"(\{{\}}|{_STAND_IN})")
_USERS_OWN = re.compile(r"""((?<!\w)'[^']*'|"[^"]*"|`[^`]*`|\S*[/\\][^:,]*\.\w+)""")


class _Template(NamedTuple):
    anchor: str  # its longest run of words, which rules most messages out at once
    pattern: str
    slots: list[str]
    translation: str


@cache
def _file(language: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text(encoding="utf-8"))


def _template(english: str, translation: str) -> _Template:
    """It covers whole clauses of a message, and never part of a name or a path."""
    pieces = _SLOT.split(english)
    words, slots = pieces[::2], pieces[1::2]
    fields = ["(.*?)" if slot == "{}" else r"([\w/²³⁴]+)" for slot in slots]
    if english.startswith("{}"):  # it takes the message's place with it
        fields[0] = "((?:.*: )?.*?)"
    body = "".join(re.escape(text) + field for text, field in zip(words, [*fields, ""], strict=True))
    start = "^" if english.startswith("{}") else r"(?:^|(?<=\n)|(?<=[:;.?,] )|(?<=\]\.)|(?<=profile_\w\w ))"
    end = "$" if english.endswith("{}") else "" if english.endswith((" ", ".")) else r"(?=$|\n|[:;.] |\.$)"
    return _Template(max(words, key=len), start + body + end, slots, translation)


@cache
def _templates(language: str) -> list[_Template]:
    """Those with the most words of their own come first."""
    pairs = _file(language)["templates"]
    return [_template(text, pairs[text]) for text in sorted(pairs, key=lambda t: -len(t.replace("{}", "")))]


@lru_cache(maxsize=2000)
def translated(text: str, language: str) -> str:
    """The message in that language. What no template matches, such as a user's own words, stays."""
    return _whole(text, language) if language in LANGUAGES and len(text) <= _LONGEST else text


def _whole(text: str, language: str) -> str:
    for template in _templates(language):
        if template.anchor in text and (found := re.search(template.pattern, text, re.S)):
            before, after = (_whole(part, language) for part in (text[: found.start()], text[found.end() :]))
            return before + _filled(template, [_field(field, language) for field in found.groups()]) + after
    return _with_joints(text, language)


def _field(text: str, language: str) -> str:
    if _USERS_OWN.fullmatch(text):
        return text
    return _file(language)["fields"].get(text) or _whole(text, language)


def _with_joints(text: str, language: str) -> str:
    """Only beside keys, units or numbers: prose that no template knows is better left whole."""
    if not re.search(r"[\d_/²']|\w-\w", text):
        return text
    pieces = _USERS_OWN.split(text)
    for pattern, words in _file(language)["joints"].items():
        pieces[::2] = [re.sub(pattern, words, piece) for piece in pieces[::2]]
    return "".join(pieces)


def _filled(template: _Template, found: list[str]) -> str:
    pairs = list(zip(template.slots, found, strict=True))
    fields, stand_ins = (text for slot, text in pairs if slot == "{}"), dict(pairs)
    return re.sub(
        r"\{\}|[\w/²³⁴]+",
        lambda word: next(fields) if word[0] == "{}" else stand_ins.get(word[0], word[0]),
        template.translation,
    )
