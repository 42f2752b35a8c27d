"""TOML files and `--set` values, with syntax errors put in the user's terms."""

import re
import tomllib
from itertools import islice
from pathlib import Path
from typing import Any

from spantables.errors import InputError
from spantables.messages import File, Key, Message, Place
from spantables.reading.text import MAX_PROBLEMS, MEGABYTE, excerpt, read_text, refuse
from spantables.reading.toml_slips import BACKSLASH_HINT, find_slips, plain_spaces

MAX_TOML_BYTES = MEGABYTE

_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_STRING_OR_COMMENT = re.compile(r""""[^"]*"|'[^']*'|#.*""")
_LIST_ITEM = re.compile(r"""\s*+("[^"]*"|'[^']*'|[^][{}"',;]++)\s*+(?:,|$)""")
_TYPOGRAPHIC = "“”„‘’«»"
_TOO_LONG = Message(
    "a whole number has too many digits. Check it.", "um número inteiro tem algarismos demais. Confira-o."
)

# Tried in order on the faulty line, without its strings and its comment.
_HINTS = (
    (
        f"[{_TYPOGRAPHIC}]",
        Message(
            'Replace the typographic quotes with straight ones (").',
            'Troque as aspas tipográficas por aspas retas (").',
        ),
    ),
    (
        "[−–—]",
        Message(
            "Replace the dash with a plain minus sign (-).",
            "Troque o travessão por um sinal de menos simples (-).",
        ),
    ),
    (
        r"[\u200b-\u200f\u2060]",
        Message(
            "The line holds an invisible character. Type it again.",
            "A linha contém um caractere invisível. Digite-a de novo.",
        ),
    ),
    (r"[\"']", Message("Close the quotes.", "Feche as aspas.")),
    (r"^\s*(;|//)", Message("Start a comment with #.", "Comece um comentário com #.")),
    (
        ";",
        Message(
            "Separate values with a comma and a space, not a semicolon.",
            "Separe os valores com vírgula e espaço, e não com ponto e vírgula.",
        ),
    ),
    (
        r"^[^=]*:",
        Message("Write key = value, with an equals sign.", "Escreva chave = valor, com sinal de igual."),
    ),
    (
        r"=\s*$",
        Message(
            "Give a value after the equals sign, or remove the line.",
            "Informe um valor depois do sinal de igual, ou remova a linha.",
        ),
    ),
    (
        r"^\s*\w+ +\w[\w ]*=",
        Message(
            "Join the words of a key with underscores.", "Una as palavras de uma chave com sublinhado (_)."
        ),
    ),
    (
        r"(?i)=\s*(true|false)\s*$",
        Message("Write true or false in lower case.", "Escreva true ou false em minúsculas."),
    ),
    (
        r"[=\[,]\s*+-?(\.\d|\d++\.(?!\d))",
        Message(
            "Put a digit on both sides of the decimal point, as in 0.5.",
            "Ponha um algarismo de cada lado do ponto decimal, como em 0.5.",
        ),
    ),
    (r"[=\[,]\s*+-?0\d", Message("Remove the leading zero.", "Remova o zero à esquerda.")),
    (
        r"[=\[,]\s*+-?[\d.]++\s*+(?![eE][-+\d])[A-Za-z%]",
        Message(
            "Write the number alone: the unit is in the key.", "Escreva só o número: a unidade está na chave."
        ),
    ),
    (
        r"=[\s\[]*+[^\W\d]|,\s*+[^\W\d][^=,]*+(,|$)",
        Message(
            'Put words in double quotes, as in method = "m-k".',
            'Ponha as palavras entre aspas duplas, como em method = "m-k".',
        ),
    ),
    (
        r"^[^=]*=\s*+[^\[{]*,",
        Message(
            "Put a list in square brackets, as in [2.5, 3.0].",
            "Ponha uma lista entre colchetes, como em [2.5, 3.0].",
        ),
    ),
    (
        r"\d\s+\d",
        Message(
            "Separate values with a comma and a space, and write no space inside a number.",
            "Separe os valores com vírgula e espaço, e não escreva espaços dentro de um número.",
        ),
    ),
)


def read_toml(path: Path) -> dict[str, Any]:
    """The contents of a study or product file."""
    text = plain_spaces(read_text(path, max_bytes=MAX_TOML_BYTES))
    slips = islice(find_slips(text), MAX_PROBLEMS + 1)
    refuse((slip.at(File(str(path), line=line)) for line, slip in slips), where=path)
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(error, text, path)) from None
    except ValueError:
        raise InputError(_TOO_LONG.at(path)) from None
    _check_integers(document, where=str(path))
    return document


def parse_values(text: str, where: Place, *, key: str = "") -> Any:
    """A value, list or range as a study writes it, or FROM:TO:STEP, which needs no quotes in any shell."""
    if not re.match(r"[-+\d.,\s]+:", text):
        return parse_value(text, where=where, key=key)
    if text.count(":") != 2:
        raise InputError(
            Message(
                "write a range as FROM:TO:STEP, as in 2:4:0.5",
                "escreva uma faixa como DE:ATÉ:PASSO, como em 2:4:0.5",
            ).at(where)
        )
    numbers = (parse_value(part, where=where, key=key) for part in text.split(":"))
    return dict(zip(("from", "to", "step"), numbers, strict=True))


def parse_value(text: str, *, where: Place, key: str = "") -> Any:
    """The right side of `--set key=value`: a TOML value, a bare word, or a list of bare words.

    The `key` decides whether a list such as [2,5] is ambiguous. Without one, `where` is taken for it.
    """
    text = text.strip()
    if not text:
        raise InputError(
            Message("the value is missing. Write key=value.", "falta o valor. Escreva chave=valor.").at(where)
        )
    key = key or str(where)
    slips = [slip for _, slip in find_slips(text, key=key)]
    refuse(((slip.unplaced() if slip.path == key else slip).at(where) for slip in slips), where=where)
    try:
        document = tomllib.loads(f"value = {text}")
    except tomllib.TOMLDecodeError as error:
        if text[0] not in "[{\"'" + _TYPOGRAPHIC:
            return text
        if items := _list_items(text):
            return [parse_value(item, where=where, key=key) for item in items]
        raise InputError(
            Message(
                "cannot read {text}. {hint}",
                "não é possível ler {text}. {hint}",
                text=excerpt(text),
                hint=_hint(error, f"value = {text}"),
            ).at(where)
        ) from None
    except ValueError:
        raise InputError(_TOO_LONG.at(where)) from None
    if len(document) > 1:
        raise InputError(
            Message("give one value, on one line.", "informe um só valor, em uma só linha.").at(where)
        )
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


def _explain(error: tomllib.TOMLDecodeError, text: str, path: Path) -> Message:
    lines = text.rstrip().split("\n")
    position = _POSITION.search(str(error))
    number = min(int(position[1]), len(lines)) if position and position[1] else len(lines)
    line = lines[number - 1]
    return Message(
        "cannot read `{line}`. {hint}",
        "não é possível ler `{line}`. {hint}",
        line=excerpt(line, 60),
        hint=_hint(error, line),
    ).at(File(str(path), line=number))


def _hint(error: tomllib.TOMLDecodeError, line: str) -> Message:
    reason = _POSITION.sub("", str(error))
    if re.search("overwrite|twice|Duplicate|redefine|immutable", reason):
        return Message(
            "This key or section is given twice. Keep one.",
            "Esta chave ou seção aparece duas vezes. Mantenha só uma.",
        )
    if "\\" in line and re.search("Unescaped|hex value|Escaped|Illegal|Unterminated", reason):
        return Message(
            "A backslash in double quotes starts an escape code. {hint}",
            "Uma barra invertida entre aspas duplas inicia um código de escape. {hint}",
            hint=BACKSLASH_HINT,
        )
    code = _STRING_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else "~", line[:1000])
    for pattern, hint in _HINTS:
        if re.search(pattern, code):
            return hint
    return Message(
        "{reason}. Write key = value, and check the commas, brackets and quotes here and just before.",
        "{reason}. Escreva chave = valor e confira as vírgulas, os colchetes e as aspas aqui e logo antes.",
        reason=excerpt(reason, 80),
    )


def _check_integers(value: Any, *, where: Place) -> None:
    """Python reads whole numbers of any size, and they overflow later. TOML's own limit is 64 bits."""
    if isinstance(value, dict):
        for key, item in value.items():
            _check_integers(item, where=(where, Key(excerpt(key))))
    elif isinstance(value, list):
        for item in value:
            _check_integers(item, where=where)
    elif isinstance(value, int) and value.bit_length() > 63:
        raise InputError(_TOO_LONG.at(where))
