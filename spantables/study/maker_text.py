"""The maker's own pages: a Markdown file, and the pictures that it names in its folder."""

import json
import warnings
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping
from os.path import abspath, realpath
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import unquote

from spantables.errors import InputError, SpantablesWarning
from spantables.messages import File, Message, Place
from spantables.reading.access import check_access
from spantables.reading.text import MEGABYTE, read_text
from spantables.study.presentation import read_logo

if TYPE_CHECKING:
    from markdown_it.token import Token

WEB_ADDRESSES = ("http://", "https://", "mailto:", "tel:", "www.")  # these are printed, and never opened
_ENDINGS = (".md", ".markdown", ".txt")
_LARGEST_TEXT, _LARGEST_PICTURES = MEGABYTE // 4, 25 * MEGABYTE


class MakerText(NamedTuple):
    markdown: str
    pictures: Mapping[str, bytes]  # by the address that the text gives

    def stored(self) -> str:
        """For a result, which must print without these files."""
        pictures = {name: b64encode(data).decode() for name, data in self.pictures.items()}
        return json.dumps({"markdown": self.markdown, "pictures": pictures})

    @classmethod
    def from_stored(cls, text: str) -> "MakerText":
        found = json.loads(text)
        return cls(found["markdown"], {name: b64decode(data) for name, data in found["pictures"].items()})


def tokens_of(markdown: str) -> list["Token"]:
    """CommonMark with tables. HTML stays text."""
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.validateLink = lambda _: True  # type: ignore[method-assign, assignment]  # judged below
    return parser.parse(markdown)


def _addresses(markdown: str) -> Iterator[tuple[str, str, int]]:
    """Each picture's and each link's kind, address and line."""
    line = 1
    for block in tokens_of(markdown):
        line = block.map[0] + 1 if block.map else line
        for token in block.children or ():
            if address := {"image": "src", "link_open": "href"}.get(token.type):
                yield token.type, str(token.attrs[address]), line


def _is_within(path: Path, folder: Path) -> bool:
    """By its name first: merely resolving a network path on Windows would reach that machine."""
    try:
        return all(Path(form(path)).is_relative_to(form(folder)) for form in (abspath, realpath))
    except (OSError, ValueError):
        return False


def _picture(address: str, folder: Path, where: Place) -> bytes:
    name = unquote(address).replace("\\", "/")
    if ":" in name or PureWindowsPath(name).anchor or not _is_within(folder / name, folder):
        raise InputError(
            Message(
                "the picture {name} is outside this file's folder; copy it there, and give its name alone",
                "a imagem {name} está fora da pasta deste arquivo; copie-a para lá e informe só o seu nome",
                name=name[:80],
            ).at(where)
        )
    return read_logo(folder / name, where=where)


def read_maker_text(path: Path, *, where: Place) -> MakerText:
    check_access(path)
    if path.suffix.lower() not in _ENDINGS:
        raise InputError(
            Message(
                "{path} is not a Markdown file; save the text as a file that ends in .md",
                "{path} não é um arquivo Markdown; salve o texto em um arquivo terminado em .md",
                path=File(str(path)),
            ).at(where)
        )
    if not _is_within(path, path.parent):
        raise InputError(
            Message(
                "{path} leads to a file outside its folder; put the file itself there",
                "{path} aponta para um arquivo fora da sua pasta; coloque ali o próprio arquivo",
                path=File(str(path)),
            ).at(where)
        )
    try:
        markdown = read_text(path, max_bytes=_LARGEST_TEXT)
    except InputError as error:
        raise InputError(*(message.at(where) for message in error.messages)) from None
    pictures: dict[str, bytes] = {}
    for kind, address, line in _addresses(markdown):
        place = File(str(path), line=line)
        if kind == "image" and address not in pictures:
            pictures[address] = _picture(address, path.parent, place)
            if sum(map(len, pictures.values())) > _LARGEST_PICTURES:
                raise InputError(
                    Message(
                        "the pictures are over {limit} MB in all; save them smaller",
                        "as imagens somam mais de {limit} MB; salve-as menores",
                        limit=_LARGEST_PICTURES // MEGABYTE,
                    ).at(place)
                )
        elif kind != "image" and not address.lower().startswith((*WEB_ADDRESSES, "#")):
            message = Message(
                "only the words of the link to {name} are printed; give a web address, or remove the link",
                "só as palavras do link para {name} são impressas; informe um endereço da web, ou remova o "
                "link",
                name=unquote(address)[:80],
            )
            warnings.warn(message.at(place), SpantablesWarning, stacklevel=2)
    return MakerText(markdown, pictures)
