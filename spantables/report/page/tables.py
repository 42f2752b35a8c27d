"""Tables on paper."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from spantables.report.page import prose
from spantables.report.page.layout import Block, Frame
from spantables.report.page.parts import Bar, Table, Text
from spantables.report.page.pen import PdfPen
from spantables.report.page.style import MUTED, RULE, SHADE, SMALLEST, TONES, Font

_GAP, _BAR_WIDTH, _BAR_HEIGHT = 7.0, 70.0, 6.0
_KEPT_WHOLE = 12  # rows; a longer table may be cut, but not within its first or last few
_KEPT_AT_ENDS = 3


def table_blocks(table: Table, frame: Frame) -> list[Block]:
    if not table.rows:
        return []
    count = len(table.rows[0])
    body = [Font(table.size)] * count
    head = [Font(max(SMALLEST, table.size - 0.5), colour=MUTED)] * count
    if table.titled:
        head[0] = Font(12, "strong", colour=frame.palette.accent)
    row_fonts = [head if table.header and not place else body for place in range(len(table.rows))]
    widths = _column_widths(table, row_fonts, frame)
    rows = [
        _row(table, cells, own, widths, frame, is_header=own is head)
        for cells, own in zip(table.rows, row_fonts, strict=True)
    ]
    last = len(rows) - 1
    return [
        replace(
            row,
            before=0 if place else 10 if table.titled else 3,
            after=7 if place == last else 0,
            keep=place < last and (last < _KEPT_WHOLE or min(place, last - place) < _KEPT_AT_ENDS),
            header=rows[0] if table.header and place else None,
        )
        for place, row in enumerate(rows)
    ]


def _gaps(table: Table) -> list[float]:
    return [_GAP + table.apart * (own == "r" != beyond) for own, beyond in pairwise(table.alignments)]


def _row(
    table: Table,
    cells: Sequence[Text | Bar],
    fonts: list[Font],
    widths: list[float],
    frame: Frame,
    *,
    is_header: bool,
) -> Block:
    contents = [
        cell if isinstance(cell, Bar) else prose.wrapped(cell, font, frame, width + 0.01)
        for cell, font, width in zip(cells, fonts, widths, strict=True)
    ]
    depths = [
        (1 if isinstance(lines, Bar) else len(lines)) * prose.LEADING * font.size
        for lines, font in zip(contents, fonts, strict=True)
    ]

    def draw(pen: PdfPen) -> None:
        x = 0.0
        for lines, font, width, depth, align, gap in zip(
            contents, fonts, widths, depths, table.alignments, [*_gaps(table), 0.0], strict=True
        ):
            top = table.padding + (max(depths) - depth if is_header else 0)
            if isinstance(lines, Bar):
                _draw_bar(pen, x, top + (depth - _BAR_HEIGHT) / 2, width, lines.share)
            else:
                prose.draw_lines(pen, x + "lcr".index(align) / 2 * width, top, lines, font.size, align)
            x += width + gap
        colour, weight = (pen.palette.accent, 0.9) if is_header else (RULE, 0.4)
        pen.line([(0, pen.height), (pen.width, pen.height)], colour, weight)

    return Block(max(depths) + 2 * table.padding, draw)


def _draw_bar(pen: PdfPen, x: float, y: float, width: float, share: float) -> None:
    pen.rectangle(x, y, width, _BAR_HEIGHT, fill=SHADE)
    if share > 0:
        colour = TONES["bad"][0] if share > 1 else pen.palette.accent
        pen.rectangle(x, y, width * min(share, 1), _BAR_HEIGHT, fill=colour)


def _column_widths(table: Table, row_fonts: list[list[Font]], frame: Frame) -> list[float]:
    """Each column gets its longest word, and the room that is left goes to those with more to say."""
    count = len(table.rows[0])
    room = frame.width - sum(_gaps(table))
    if table.shares:
        return [room * share / sum(table.shares) for share in table.shares]
    columns = [
        [
            prose.unbroken(cell, font, frame)
            for cell, font in {
                (row[place], own[place]) for row, own in zip(table.rows, row_fonts, strict=True)
            }
            if not isinstance(cell, Bar)
        ]
        for place in range(count)
    ]
    bars = [_BAR_WIDTH * any(isinstance(row[place], Bar) for row in table.rows) for place in range(count)]
    wanted = [
        min(room, max([bar, 1, *map(prose.line_width, c)])) for bar, c in zip(bars, columns, strict=True)
    ]
    if sum(wanted) <= room:
        return [width + (room - sum(wanted)) / count for width in wanted]
    least = [
        min(
            most, room / 3, max([bar / 3, 1, *(prose.line_width(w) for line in c for w in prose.words(line))])
        )
        for most, bar, c in zip(wanted, bars, columns, strict=True)
    ]
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    share = (room - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
