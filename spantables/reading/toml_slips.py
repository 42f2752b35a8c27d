"""Slips in TOML text that the parser would accept in silence, or explain badly."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from spantables.messages import Key, Listed, Message
from spantables.reading.text import excerpt

MAX_DEPTH = 16

_TOKEN = re.compile(
    r"""
      (?P<comment>\#[^\n]*)
    | (?P<basic>"{3}(?:[^"\\]|\\[\s\S]?|"(?!""))*+"{0,5} | "(?:[^"\\\n]|\\.?)*+"?)
    | (?P<literal>'{3}(?:[^']|'(?!''))*+'{0,5} | '[^'\n]*'?)
    | (?P<mark>[][{}=,;\n])
    | (?P<word>[^][{}=,;\s"'\#]+)
    """,
    re.VERBOSE,
)
_INTEGER = re.compile(r"[+-]?[0-9]+")
_NUMBER = re.compile(r"[+-]?[0-9][0-9.]*")
_FRACTION = re.compile(r"[0-9]+(?:[eE][+-]?[0-9]+)?")
_SMALL_DECIMALS = re.compile(
    r"(?:_m|_kn_m2|_kn_m3|_kn|_hz|thickness_mm|diameter_mm)\b|(?<![a-z])(?:gamma|psi|friction|tau)(?![a-z])",
    re.IGNORECASE,
)
_PATH = re.compile(r'^"+(?:[A-Za-z]:|\.\.?)\\|\.[A-Za-z]{2,4}"+$')
_RANGE_KEYS = ("from", "to", "step")  # messages name the key that owns the range
_PATH_KEYS = ("use", "logo", "text", "basis")
BACKSLASH_HINT = Message(
    "Write a path with forward slashes, or put the text in single quotes.",
    "Escreva o caminho com barras normais, ou ponha o texto entre aspas simples.",
)


@dataclass
class _Bracket:
    """An open list or inline table."""

    mark: str
    key: str
    spaced: bool = False
    pointed: bool = False  # its commas without spaces are seen to be separators
    tight: list[tuple[int, str, str]] = field(default_factory=list)


def plain_spaces(text: str) -> str:
    """The text with ordinary spaces for the non-breaking ones that pasting leaves, but not in strings."""
    return re.sub(
        rf"{_TOKEN.pattern} | (?P<space>[^\S\t])",
        lambda token: " " if token.lastgroup == "space" else token.group(),
        text,
        flags=re.VERBOSE,
    )


def find_slips(text: str, *, key: str = "") -> Iterator[tuple[int, Message]]:
    """Line and message of each decimal comma, Windows path and runaway nesting.

    With `key`, the text is that key's value alone. Numbers in strings and comments are not looked at.
    """
    tokens = [token for token in _TOKEN.finditer(text) if token.lastgroup != "comment"]
    brackets: list[_Bracket] = []
    line, counted, dots = 1, 0, 0
    for index, token in enumerate(tokens):
        line += text.count("\n", counted, token.start())
        counted = token.start()
        word = token.group()
        dots = 0 if token.lastgroup == "mark" else dots + word.count(".") * (token.lastgroup == "word")
        if len(brackets) > MAX_DEPTH or dots > MAX_DEPTH:
            yield (
                line,
                Message(
                    "nested more than {limit} levels deep. Remove the extra brackets or dots.",
                    "há mais de {limit} níveis de aninhamento. Remova os colchetes ou pontos a mais.",
                    limit=MAX_DEPTH,
                ),
            )
            return
        if word == "=" and index and not (brackets and tokens[index - 1].group() in _RANGE_KEYS):
            key = excerpt(tokens[index - 1].group().strip("\"'"))
        elif word in ("[", "{"):
            brackets.append(_Bracket(word, key))
        elif word in ("]", "}") and brackets:
            closed = brackets.pop()
            key = closed.key
            if closed.spaced or (_SMALL_DECIMALS.search(key) and not closed.pointed):
                yield from ((at, _comma_message(key, left, right)) for at, left, right in closed.tight)
        elif token.lastgroup == "basic" and _has_path_escape(word, key):
            yield (
                line,
                Message(
                    "a backslash in {word} starts an escape code. {hint}",
                    "uma barra invertida em {word} inicia um código de escape. {hint}",
                    word=excerpt(word),
                    hint=BACKSLASH_HINT,
                ).at(Key(key)),
            )
        elif word == ";" and brackets:
            brackets[-1].spaced = True
        elif word == "," and 0 < index < len(tokens) - 1:
            before, after = tokens[index - 1], tokens[index + 1]
            whole, fraction = before.group(), after.group()
            in_list = bool(brackets) and brackets[-1].mark == "["
            if after.start() > token.end():
                if in_list and not _ends_list(tokens, index):
                    brackets[-1].spaced = True
            elif in_list and _separates(whole, fraction):
                brackets[-1].pointed = True
            elif before.end() == token.start() and _FRACTION.fullmatch(fraction):
                # TOML has no leading zeros, so 0,05 can only be a decimal comma.
                if (not in_list or re.match("0[0-9]", fraction)) and _NUMBER.fullmatch(whole):
                    yield line, _comma_message(key, whole, fraction, in_list=in_list)
                elif in_list and _INTEGER.fullmatch(whole):
                    brackets[-1].tight.append((line, whole, fraction))


def _separates(left: str, right: str) -> bool:
    """Whether a comma with no space stands between numbers of which one has a decimal point."""
    both = _NUMBER.fullmatch(left) and _NUMBER.fullmatch(right) and not re.match("0[0-9]", right)
    return bool(both) and "." in left + right


def _ends_list(tokens: list[re.Match[str]], comma: int) -> bool:
    following = (tokens[index].group() for index in range(comma + 1, len(tokens)))
    return next((word for word in following if word != "\n"), "]") == "]"


def _comma_message(key: str, whole: str, fraction: str, in_list: bool = True) -> Message:
    whole, fraction = excerpt(whole), excerpt(fraction)
    digits = whole.replace(".", "")
    one = [f"{digits}.{fraction}"]
    if len(fraction) == 3 and digits.strip("+-0"):
        one.append(f"{digits}{fraction}")
    two = f"{whole}, {fraction}" if in_list else f"[{whole}, {fraction}]"
    return Message(
        "{whole},{fraction} looks like a decimal comma. For one number write {one}; for two, put a space "
        "after the comma: {two}.",
        "{whole},{fraction} parece ter vírgula decimal. Para um número, escreva {one}; para dois, ponha um "
        "espaço depois da vírgula: {two}.",
        whole=whole,
        fraction=fraction,
        one=Listed(one, "or"),
        two=two,
    ).at(Key(key))


def _has_path_escape(string: str, key: str) -> bool:
    """Whether a double-quoted path holds a separator that TOML reads as a tab, a new line or the like."""
    is_path = key.rpartition(".")[2].lower() in _PATH_KEYS or _PATH.search(string)
    return bool(is_path) and "\\" in re.sub(r'\\(?:[\\"\n]|u[0-9a-fA-F]{4})', "", string)
