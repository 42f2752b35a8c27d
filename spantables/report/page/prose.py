"""Breaking text into lines, for paper."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from spantables.report.page import fonts
from spantables.report.page.layout import Frame
from spantables.report.page.parts import Link, Run, Text, runs
from spantables.report.page.pen import PdfPen
from spantables.report.page.style import MUTED, SMALLEST, TONES, Font

LEADING = 1.28  # of the font size
BASELINE = 0.96  # below the top of a line
_SUBSCRIPT_DROP = 0.2


class Piece(NamedTuple):
    text: str
    font: Font
    drop: float = 0.0
    anchor: str = ""

    @property
    def width(self) -> float:
        return fonts.width(self.text, self.font)


Line = list[Piece]


@lru_cache(maxsize=500)
def _font(font: Font, strong: bool, italic: bool, small: bool, colour: str) -> Font:
    size = max(SMALLEST, round(0.85 * font.size, 1)) if small else font.size
    return Font(size, "strong" if strong else font.weight, italic or font.italic, colour or font.colour)


def _piece(run: Run | Link, font: Font, frame: Frame) -> Piece:
    if isinstance(run, Link):
        if (number := frame.places.page_of(run.anchor)) is None:
            return Piece(run.text, font)
        page = frame.wording("common.page", number=number).replace(" ", "\u00a0")
        return Piece(f"{run.text}, {page}", replace(font, colour=frame.palette.accent), anchor=run.anchor)
    colour = TONES[run.tone][0] if run.tone else MUTED if run.muted else ""
    own = _font(font, run.strong, run.italic, run.small or run.subscript, colour)
    return Piece(run.text, own, _SUBSCRIPT_DROP * font.size * run.subscript)


def unbroken(text: Text, font: Font, frame: Frame) -> Line:
    return [Piece(text, font)] if isinstance(text, str) else [_piece(r, font, frame) for r in runs(text)]


def line_width(line: Line) -> float:
    return sum(piece.width for piece in line)


def words(line: Line) -> Iterator[Line]:
    """Each with the spaces after it."""
    word: Line = []
    for piece in line:
        for text in re.findall("[^ ]+ *| +", fonts.one_line(piece.text)):
            word.append(piece._replace(text=text))
            if text.endswith(" "):
                yield word
                word = []
    if word:
        yield word


def _trimmed(line: Line) -> Line:
    return [*line[:-1], line[-1]._replace(text=line[-1].text.rstrip(" "))] if line else line


def wrapped(text: Text, font: Font, frame: Frame, width: float) -> list[Line]:
    whole = unbroken(text, font, frame)
    if line_width(whole) <= width:
        return [whole]
    lines: list[Line] = [[]]
    used = 0.0
    for word in words(whole):
        too_long = line_width(_trimmed(word)) > width
        for chunk in [[p._replace(text=c)] for p in word for c in p.text] if too_long else [word]:
            if lines[-1] and used + line_width(_trimmed(chunk)) > width:
                lines.append([])
                used = 0.0
            for piece in chunk:
                if lines[-1] and lines[-1][-1][1:] == piece[1:]:
                    piece = piece._replace(text=lines[-1].pop().text + piece.text)
                lines[-1].append(piece)
            used += line_width(chunk)
    return [_trimmed(line) for line in lines]


def draw_line(pen: PdfPen, x: float, baseline: float, line: Line, align: str = "l") -> None:
    x -= "lcr".index(align) / 2 * line_width(line)
    for piece in line:
        pen.text(x, baseline + piece.drop, piece.text, piece.font)
        if piece.anchor:
            pen.link(piece.anchor, x, baseline - piece.font.size, piece.width, LEADING * piece.font.size)
        x += piece.width


def draw_lines(pen: PdfPen, x: float, top: float, lines: list[Line], size: float, align: str = "l") -> None:
    for place, line in enumerate(lines):
        draw_line(pen, x, top + (place * LEADING + BASELINE) * size, line, align)
