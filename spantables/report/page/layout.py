"""Blocks, the slices of a page that are never cut, and how they fill pages."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from spantables.report.page.pen import PdfPen
from spantables.report.page.style import Palette
from spantables.report.wording import Wording


class Mark(NamedTuple):
    """A place that links, the contents and the bookmarks can lead to."""

    label: str
    level: int
    anchor: str
    listed: bool


class Places:
    """Where the marks fell in the last layout. A part that asks has to be laid out again."""

    def __init__(self) -> None:
        self.found: dict[str, tuple[Mark, int]] = {}
        self.asked = False

    def page_of(self, anchor: str) -> int | None:
        self.asked = True
        return self.found[anchor][1] if anchor in self.found else None

    def listed(self) -> list[Mark]:
        self.asked = True
        return [mark for mark, _ in self.found.values() if mark.listed]


@dataclass(frozen=True)
class Frame:
    """The room that a part has, and what it may need to know of the document."""

    width: float
    height: float
    wording: Wording
    palette: Palette
    places: Places = field(default_factory=Places)

    def narrowed(self, width: float) -> "Frame":
        return replace(self, width=width)


@dataclass(frozen=True)
class Block:
    """`draw` gets a pen whose origin is the block's top left corner."""

    height: float
    draw: Callable[[PdfPen], None] = lambda _: None
    before: float = 0.0  # the larger of this and the last block's `after` lies between them
    after: float = 0.0
    keep: bool = False  # with the next block
    header: "Block | None" = None  # goes above it at the top of a page
    room: float = 0.0  # with less left, it starts a page
    marks: tuple[Mark, ...] = ()


Placed = list[tuple[float, Block]]


def stacked(blocks: Sequence[Block]) -> Placed:
    """Each block with the depth of its top."""
    placed: Placed = []
    for block in blocks:
        placed.append((_next_top(placed, block), block))
    return placed


def depth(placed: Placed) -> float:
    return placed[-1][0] + placed[-1][1].height if placed else 0.0


def _next_top(placed: Placed, block: Block) -> float:
    return depth(placed) + max(placed[-1][1].after, block.before) if placed else 0.0


def _kept_groups(blocks: Sequence[Block], height: float) -> list[list[Block]]:
    """Blocks that stay together. A group that no page can hold falls apart."""
    groups: list[list[Block]] = []
    for block in blocks:
        if groups and groups[-1][-1].keep and not block.room:
            groups[-1].append(block)
        else:
            groups.append([block])
    return [
        piece
        for group in groups
        for piece in ([group] if depth(stacked(group)) <= height else [[block] for block in group])
    ]


def paginated(blocks: Sequence[Block], height: float) -> list[Placed]:
    pages: list[Placed] = [[]]
    for group in _kept_groups(blocks, height):
        first = group[0]
        needed = max(depth(stacked(group)), first.room)
        if depth(pages[-1]) and _next_top(pages[-1], first) + needed > height:
            pages.append([(0.0, first.header)] if first.header else [])
        for block in group:
            if block.height or block.marks:
                pages[-1].append((_next_top(pages[-1], block), block))
    return [page for page in pages if page] or [[]]


def draw_all(pen: PdfPen, placed: Placed, left: float, top: float, width: float) -> None:
    for y, block in placed:
        with pen.within(left, top + y, width, block.height):
            block.draw(pen)


def side_by_side(columns: Sequence[Placed], widths: Sequence[float], gap: float) -> Block:
    def draw(pen: PdfPen) -> None:
        for place, column in enumerate(columns):
            draw_all(pen, column, sum(widths[:place]) + place * gap, 0, widths[place])

    filled = [column for column in columns if column]
    return Block(
        max(map(depth, columns), default=0.0),
        draw,
        before=max((column[0][1].before for column in filled), default=0.0),
        after=max((column[-1][1].after for column in filled), default=0.0),
        marks=tuple(mark for column in columns for _, block in column for mark in block.marks),
    )
