"""The bytes and the text of a user's file, whatever editor or spreadsheet saved it."""

import codecs
import re
from collections.abc import Iterable
from pathlib import Path

from spantables.errors import InputError
from spantables.messages import File, Message, Place
from spantables.reading.access import check_access

MEGABYTE = 1_000_000
MAX_PROBLEMS = 20

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f\ufffd]")
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]")
# Western words have at most three accented letters in a row; other scripts have little else.
_OTHER_SCRIPT = re.compile(rb"([\xa1-\xff])(?!\1)[\xa1-\xff]{3}")


def read_text(path: Path, *, max_bytes: int) -> str:
    """The text of a UTF-8, UTF-16 or Windows-1252 file, with every line ending in a line feed."""
    return decode(read_bytes(path, max_bytes=max_bytes), where=str(path))


def read_bytes(path: Path, *, max_bytes: int) -> bytes:
    """A file's bytes. A file over the limit is refused before it is read."""
    check_access(path)
    try:
        if path.is_dir():
            raise InputError(
                Message(
                    "this is a folder. Name a file inside it.",
                    "isto é uma pasta. Indique um arquivo dentro dela.",
                ).at(path)
            )
        if path.stat().st_size <= max_bytes:
            with path.open("rb") as file:
                data = file.read(max_bytes + 1)  # a pipe reports no size
            if len(data) <= max_bytes:
                return data
    except InputError:
        raise
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(
            Message(
                "file not found. Check its name and its folder.",
                "arquivo não encontrado. Confira o nome e a pasta.",
            )
            .on_page(
                "file not found; check its name, and copy the file into the working folder",
                "arquivo não encontrado; confira o nome e copie o arquivo para a pasta de trabalho",
            )
            .at(path)
        ) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            Message(
                "cannot be read ({reason}). Check its name and permissions, and close any program that holds "
                "it open.",
                "não pode ser lido ({reason}). Confira o nome e as permissões e feche qualquer programa que "
                "o mantenha aberto.",
                reason=reason,
            ).at(path)
        ) from None
    raise InputError(
        Message(
            "the file is larger than the limit of {limit} MB. Check that it is the right file, or remove "
            "what is not needed.",
            "o arquivo excede o limite de {limit} MB. Confira se é o arquivo certo, ou remova o que não for "
            "necessário.",
            limit=max_bytes / MEGABYTE,
        ).at(path)
    )


def decode(data: bytes, *, where: str) -> str:
    """Text from bytes. The few encodings in use are told apart by rule, not by statistics."""
    text = data.decode(_encoding(data, where), errors="replace")
    # Joined files carry marks inside; DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if _NOT_TEXT.search(text):
        raise InputError(
            Message(
                "this is not a text file, or its encoding is damaged. Save it as plain text in UTF-8.",
                "este não é um arquivo de texto, ou a sua codificação está corrompida. Salve-o como texto "
                "simples em UTF-8.",
            ).at(where)
        )
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def refuse(problems: Iterable[Message], *, where: Place) -> None:
    """Raise a file's problems together, if it has any."""
    problems = list(dict.fromkeys(problems))
    if len(problems) > MAX_PROBLEMS:
        problems[MAX_PROBLEMS:] = [
            Message(
                "there are more problems. Correct these and run again.",
                "há mais problemas. Corrija estes e execute de novo.",
            ).at(where)
        ]
    if problems:
        raise InputError(*problems)


def excerpt(text: str, width: int = 40) -> str:
    """A user's text, cut to fit on one line of a message."""
    text = " ".join(text[: 10 * width].split())
    return text if len(text) <= width else text[: width - 3] + "..."


def _encoding(data: bytes, where: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Latin text in UTF-16 has a zero in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if b"\0" not in data and (_UTF8_ACCENT.search(data) or _OTHER_SCRIPT.search(data)):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                Message(
                    "the file mixes encodings, or is neither UTF-8 nor Windows-1252. Check the accents of "
                    "this line and save the file as UTF-8.",
                    "o arquivo mistura codificações, ou não está em UTF-8 nem em Windows-1252. Confira os "
                    "acentos desta linha e salve o arquivo em UTF-8.",
                ).at(File(where, line=line))
            ) from None
        return "cp1252"
    return "utf-8"
