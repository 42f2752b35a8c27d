"""The maker's own pages, from Markdown. Its text is only ever printed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from io import BytesIO

from markdown_it.tree import SyntaxTreeNode as Node
from PIL import Image as Pillow

from spantables.report.page import prose
from spantables.report.page.blocks import all_blocks, blocks
from spantables.report.page.layout import Block, Frame
from spantables.report.page.parts import (
    Heading,
    NewPage,
    Paragraph,
    Part,
    Run,
    Space,
    Table,
    Text,
    Title,
    plain,
)
from spantables.report.page.pen import PdfPen, upright
from spantables.report.page.style import MUTED, PARAGRAPHS
from spantables.study.maker_text import WEB_ADDRESSES, MakerText, tokens_of

_STYLE, _INDENT = "prose", 16.0
_POINTS_A_PIXEL, _TALLEST = 0.75, 0.5  # a picture is never enlarged, nor over this share of the page
_ROOM_FOR_A_CHAPTER = 220.0


@dataclass(frozen=True)
class _Indented:
    """An item of a list, or a quotation."""

    sign: str
    parts: Sequence[Part]


@dataclass(frozen=True)
class _Picture:
    data: bytes
    caption: str


@blocks.register
def _indented(part: _Indented, frame: Frame) -> Iterator[Block]:
    font = replace(PARAGRAPHS[_STYLE], colour=MUTED)

    def draw(block: Block, sign: str, pen: PdfPen) -> None:
        pen.text(_INDENT - 5, prose.BASELINE * font.size, sign, font, "r")
        with pen.within(_INDENT, 0, pen.width - _INDENT, pen.height):
            block.draw(pen)

    for place, block in enumerate(all_blocks(part.parts, frame.narrowed(frame.width - _INDENT))):
        yield replace(block, draw=partial(draw, block, "" if place else part.sign), header=None)


@blocks.register
def _picture(part: _Picture, frame: Frame) -> Iterator[Block]:
    source = upright(part.data)
    width, height = (Pillow.open(source) if isinstance(source, BytesIO) else source).size
    scale = min(_POINTS_A_PIXEL, frame.width / width, _TALLEST * frame.height / height)

    def draw(pen: PdfPen) -> None:
        with pen.within(0, 0, scale * width, scale * height):
            pen.image(part.data)

    yield Block(scale * height, draw, before=8, after=4 if part.caption else 10, keep=bool(part.caption))
    yield from all_blocks([Paragraph(part.caption, "small"), Space(4)] if part.caption else [], frame)


def _pieces(node: Node, **look: bool) -> Iterator[Run | Node]:
    """Its words, and the pictures and line breaks between them."""
    if node.type in ("image", "hardbreak"):
        yield node
    elif not node.children:
        yield Run(" " if node.type == "softbreak" else node.content, **look)  # type: ignore[arg-type]
    else:
        look |= {"strong": {"strong": True}, "em": {"italic": True}}.get(node.type, {})
        pieces = [piece for child in node.children for piece in _pieces(child, **look)]
        yield from pieces
        address, words = str(node.attrs.get("href", "")), plain(_words(pieces))
        if address.lower().startswith(WEB_ADDRESSES) and not (words and address.rstrip("/").endswith(words)):
            yield Run(f" ({address.removeprefix('mailto:').removeprefix('tel:')})", muted=True)


def _words(pieces: Sequence[Run | Node]) -> Text:
    """Where there is no room for a picture, its description stands for it."""
    return tuple(piece if isinstance(piece, Run) else piece.content or " " for piece in pieces)


def _text(node: Node) -> Text:
    return _words([piece for child in node.children for piece in _pieces(child)])


def _paragraph(node: Node, text: MakerText) -> Iterator[Part]:
    line: list[Run] = []
    for piece in (*_pieces(node.children[0]), None):
        if isinstance(piece, Run):
            line.append(piece)
            continue
        if plain(tuple(line)).strip():
            yield Paragraph(tuple(line), _STYLE)
        if piece is not None and piece.type == "image":
            yield _Picture(
                text.pictures[str(piece.attrs["src"])], str(piece.attrs.get("title", piece.content))
            )
        line = []


def _table(node: Node) -> Table:
    rows = [row.children for group in node.children for row in group.children]
    align = "".join(str(cell.attrs.get("style", ":l")).partition(":")[2][0] for cell in rows[0])
    return Table(
        [[_text(cell) for cell in row] for row in rows], align=align, size=9.5, padding=3.5, apart=18
    )


def _parts(parent: Node, text: MakerText) -> Iterator[Part]:
    for node in parent.children:
        if node.type == "heading" and node.tag == "h1" and parent.is_root:
            yield from (NewPage(_ROOM_FOR_A_CHAPTER), Title(plain(_text(node)), size=18))
        elif node.type == "heading":
            yield Heading(plain(_text(node)), level=2 if node.tag <= "h2" else 3)
        elif node.type == "paragraph":
            yield from _paragraph(node, text)
        elif node.type in ("bullet_list", "ordered_list"):
            for number, item in enumerate(node.children, int(node.attrs.get("start", 1))):
                yield _Indented("•" if node.type == "bullet_list" else f"{number}.", list(_parts(item, text)))
        elif node.type == "blockquote":
            yield _Indented("", list(_parts(node, text)))
        elif node.type == "table":
            yield _table(node)
        elif node.type == "hr":
            yield Space(12)
        else:
            yield from (Paragraph(line or " ", "code") for line in node.content.splitlines())


def maker_parts(text: MakerText) -> list[Part]:
    """They start a page, and each heading of the first level is a chapter."""
    return [NewPage(), *_parts(Node(tokens_of(text.markdown)), text)]
