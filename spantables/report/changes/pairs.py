"""A part of a page: a table whose every cell has its old value beside its new one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from spantables.report.page import fonts, html
from spantables.report.page.blocks import blocks
from spantables.report.page.layout import Block, Frame
from spantables.report.page.pen import PdfPen
from spantables.report.page.style import INK, MUTED, RULE, SMALLEST, TONES, WHITE, Font

FELL, TAKE_CARE, ROSE, CHANGED = "fell", "take-care", "rose", "changed"
_ROW, _BASELINE, _PAD, _WIDEST, _SIZE = 13.0, 9.4, 3.0, 58.0, 8.5
# A fall is white on a dark ground, and no other cell is, so that it stands out in grey too.
_INKS = {"": MUTED, FELL: WHITE, TAKE_CARE: INK, ROSE: TONES["good"][0], CHANGED: INK}


class Shown(NamedTuple):
    text: str
    mark: str = ""
    look: str = ""


@dataclass(frozen=True)
class Pairs:
    """`side` names each row under `side_headings`. A row has an old and a new value for each of `headers`."""

    band: str
    headers: Sequence[str]
    editions: tuple[str, str]
    side_headings: Sequence[str]
    side: Sequence[Sequence[str]]
    rows: Sequence[Sequence[Shown]]

    @property
    def height(self) -> float:
        """On paper, in points."""
        return _ROW * (len(self.rows) + 3)


def _font(cell: Shown, size: float) -> Font:
    return Font(size, "strong" if cell.look else "regular", colour=_INKS[cell.look])


def _mark_font(cell: Shown, size: float) -> Font:
    return Font(min(SMALLEST, size), colour=_INKS[cell.look])


def _draw_cell(pen: PdfPen, cell: Shown, left: float, width: float, for_marks: float, size: float) -> None:
    if cell.look == FELL:
        pen.rectangle(left + 0.5, 0.7, width - 1.5, _ROW - 1.4, fill=TONES["bad"][0])
    elif cell.look == TAKE_CARE:
        pen.rectangle(left + 0.8, 1, width - 2.1, _ROW - 2, fill=TONES["warning"][1], stroke=INK, width=0.7)
    right = left + width - _PAD - for_marks
    pen.text(right, _BASELINE, cell.text, _font(cell, size), "r")
    pen.text(right + 1, _BASELINE, cell.mark, _mark_font(cell, size))


@blocks.register
def _on_paper(part: Pairs, frame: Frame) -> Iterator[Block]:
    strong, muted = Font(_SIZE, "strong"), Font(7.5, colour=MUTED)
    sides = [
        min(130, 8 + max(fonts.width(heading, muted), *(fonts.width(text, strong) for text in texts)))
        for heading, texts in zip(part.side_headings, zip(*part.side, strict=True), strict=True)
    ]
    start, columns = sum(sides), list(zip(*part.rows, strict=True))
    marks = [max(fonts.width(cell.mark, _mark_font(cell, _SIZE)) for cell in own) for own in columns]
    needed = [
        2 * _PAD + 1 + mark + max(20, *(fonts.width(cell.text, _font(cell, _SIZE)) for cell in own))
        for own, mark in zip(columns, marks, strict=True)
    ]
    spare = (frame.width - start - sum(needed)) / len(needed)
    scale = min(1.0, (frame.width - start) / sum(needed))
    widths = [scale * own + max(0, min(spare, _WIDEST - own)) for own in needed]
    lefts = [start + sum(widths[:place]) for place in range(len(widths) + 1)]

    def finish(pen: PdfPen, texts: Sequence[str], font: Font, colour: str, weight: float) -> None:
        for place, text in enumerate(texts):
            pen.text(sum(sides[:place]), _BASELINE, fonts.shortened(text, font, sides[place] - 4), font)
        pen.line([(0, _ROW), (lefts[-1], _ROW)], colour, weight)
        for x in lefts[:-1:2]:
            pen.line([(x, 0), (x, _ROW)], pen.palette.accent, 0.5)

    def draw_headers(pen: PdfPen) -> None:
        for place, header in enumerate(part.headers):
            left, right = lefts[2 * place], lefts[2 * place + 2]
            pen.text((left + right) / 2, _BASELINE, header, strong, "c")
            pen.line([(left, 0), (left, _ROW)], pen.palette.accent, 0.5)

    def draw_editions(pen: PdfPen) -> None:
        for place, right in enumerate(lefts[1:]):
            pen.text(right - _PAD - scale * marks[place], _BASELINE, part.editions[place % 2], muted, "r")
        finish(pen, part.side_headings, muted, pen.palette.accent, 0.9)

    def draw_row(row: int, pen: PdfPen) -> None:
        for place, cell in enumerate(part.rows[row]):
            _draw_cell(pen, cell, lefts[place], widths[place], scale * marks[place], scale * _SIZE)
        finish(pen, part.side[row], strong, RULE, 0.4)

    yield Block(_ROW, lambda pen: pen.text(start + _PAD, _BASELINE, part.band, muted), keep=True)
    yield from (Block(_ROW, draw, keep=True) for draw in (draw_headers, draw_editions))
    *rows, last = (Block(_ROW, partial(draw_row, row), keep=True) for row in range(len(part.rows)))
    yield from (*rows, replace(last, keep=False, after=8))


@html.markup.register
def _on_screen(part: Pairs, _: html.Setting) -> str:
    def cell(shown: Shown) -> str:
        mark = f' <span class="small">{html.inline(shown.mark)}</span>' if shown.mark else ""
        return f'<td class="r {shown.look or "muted"}">{html.inline(shown.text)}{mark}</td>'

    def heads(texts: Sequence[str], attributes: str) -> str:
        return "".join(f"<th {attributes}>{html.inline(text)}</th>" for text in texts)

    head = heads(part.side_headings, 'scope="col" rowspan="2" class="l"')
    head += heads(part.headers, 'scope="colgroup" colspan="2" class="c"')
    editions = heads(part.editions * len(part.headers), 'scope="col" class="r"')
    names = (heads(side, 'scope="row" class="l"') for side in part.side)
    body = "".join(
        f"<tr>{name}{''.join(map(cell, row))}</tr>" for name, row in zip(names, part.rows, strict=True)
    )
    return (
        f'<div class="scrolls" tabindex="0"><table class="pairs"><caption>{html.inline(part.band)}</caption>'
        f"<thead><tr>{head}</tr><tr>{editions}</tr></thead><tbody>{body}</tbody></table></div>"
    )
