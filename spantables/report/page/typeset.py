"""Equations on paper: fractions, roots, powers and brackets, broken into lines where they must be."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from spantables.report.page import fonts, prose
from spantables.report.page.layout import Block, Frame
from spantables.report.page.maths import Brackets, Fraction, Maths, Power, Root, Symbol
from spantables.report.page.parts import Equation
from spantables.report.page.pen import PdfPen, Pen
from spantables.report.page.style import MUTED, SMALLEST, Font

_BODY, _NAME = Font(9), Font(8.5, colour=MUTED)
_NAME_SHARE = 0.25  # of the width
_AXIS, _ASCENT, _DESCENT = 0.3, 0.78, 0.24  # of the font size: a fraction's bar, and a line's extent
_RULE, _INDENT, _LINE_GAP = 0.5, 14.0, 3.0
_BREAKS = (" + ", " − ", " × ", "; ", " ")


class _Box(NamedTuple):
    width: float
    ascent: float
    descent: float
    draw: Callable[[Pen, float, float], None]  # from the left end of its baseline


def _word(text: str, font: Font) -> _Box:
    def draw(pen: Pen, x: float, y: float) -> None:
        pen.text(x, y, text, font)

    return _Box(fonts.width(text, font), _ASCENT * font.size, _DESCENT * font.size, draw)


def _row(boxes: Sequence[_Box]) -> _Box:
    def draw(pen: Pen, x: float, y: float) -> None:
        for box in boxes:
            box.draw(pen, x, y)
            x += box.width

    return _Box(
        sum(box.width for box in boxes), max(b.ascent for b in boxes), max(b.descent for b in boxes), draw
    )


def _raised(box: _Box, rise: float) -> _Box:
    return _Box(
        box.width, box.ascent + rise, box.descent - rise, lambda pen, x, y: box.draw(pen, x, y - rise)
    )


def _fraction(above: _Box, below: _Box, font: Font) -> _Box:
    width, axis = max(above.width, below.width) + 3, _AXIS * font.size
    rise, drop = axis + 1.2 + above.descent, 1.4 + below.ascent - axis

    def draw(pen: Pen, x: float, y: float) -> None:
        above.draw(pen, x + (width - above.width) / 2, y - rise)
        pen.line([(x + 0.5, y - axis), (x + width - 0.5, y - axis)], font.colour, _RULE)
        below.draw(pen, x + (width - below.width) / 2, y + drop)

    return _Box(width, rise + above.ascent, drop + below.descent, draw)


def _root(body: _Box, index: int, font: Font) -> _Box:
    lead, ascent = (7.0 if index == 2 else 9.0), body.ascent + 1.2

    def draw(pen: Pen, x: float, y: float) -> None:
        start, foot, top = x + lead, y + body.descent - 0.5, y - ascent + 0.3
        tick = [(start - 6.5, foot - 3.5), (start - 5.2, foot - 4.3), (start - 3.4, foot)]
        pen.line([*tick, (start - 0.8, top), (start + body.width + 0.8, top)], font.colour, _RULE)
        if index != 2:
            pen.text(start - 4, foot - 5.5, str(index), replace(font, size=SMALLEST), "r")
        body.draw(pen, start, y)

    return _Box(lead + body.width + 1.5, ascent, body.descent, draw)


def _bracket(sign: str, body: _Box, font: Font) -> _Box:
    if body.ascent + body.descent < 1.6 * font.size:
        return _word(sign, font)

    def draw(pen: Pen, x: float, y: float) -> None:
        tips, bulge = (x + 4.2, -1) if sign == "(" else (x + 0.8, 1)
        top, foot = y - body.ascent, y + body.descent
        high, low = top + (foot - top) / 4, foot - (foot - top) / 4
        outer, inner = tips + 4.4 * bulge, tips + 3.5 * bulge
        curves = [("C", outer, high, outer, low, tips, foot), ("C", inner, low, inner, high, tips, top)]
        pen.path([("M", tips, top), *curves], fill=font.colour, stroke=font.colour, width=0.15)

    return _Box(5, body.ascent, body.descent, draw)


def _box(maths: Maths, font: Font) -> _Box:
    small = replace(font, size=SMALLEST)
    match maths:
        case Symbol():
            base, subscript = maths.parts
            return _row([_word(base, font), _raised(_word(subscript, small), -1.8 * bool(subscript))])
        case Fraction(above, below):
            return _fraction(_box(above, font), _box(below, font), font)
        case Power(base, exponent):
            box = _box(base, font)
            return _row([box, _raised(_box(exponent, small), box.ascent - 0.42 * font.size)])
        case Root(body, index):
            return _root(_box(body, font), index, font)
        case Brackets(body):
            box = _box(body, font)
            return _row([_bracket("(", box, font), box, _bracket(")", box, font)])
        case tuple():
            return _row([_box(item, font) for item in maths])
    return _word(maths, font)


def _pieces(maths: Maths, room: float) -> Iterator[_Box]:
    """The expression whole if it fits on a line, or else cut where it is loosest."""
    box = _box(maths, _BODY)
    if box.width <= room:
        yield box
        return
    match maths:
        case tuple():
            sign = next((sign for sign in _BREAKS if sign in maths[1:]), None)
            loosest = _BREAKS[:2] if sign in _BREAKS[:2] else (sign,)
            cuts = [i for i, item in enumerate(maths) if not i or sign is None or item in loosest]
            for start, end in zip(cuts, [*cuts[1:], len(maths)], strict=True):
                yield from _pieces(maths[start] if end == start + 1 else maths[start:end], room)
        case Brackets(body):
            yield _bracket("(", box, _BODY)
            yield from _pieces(body, room - _INDENT)
            yield _bracket(")", box, _BODY)
        case Fraction(above, below):
            over, under = (Brackets(s) if isinstance(s, tuple | Fraction) else s for s in (above, below))
            yield from _pieces(Brackets((over, " / ", under)), room)
        case Root(body, index):
            yield from _pieces(("√" if index == 2 else "∛", Brackets(body)), room)
        case Power(base, exponent):
            yield from _pieces(base, room - _INDENT)
            yield _box(Power("", exponent), _BODY)
        case _:
            yield box


def equation_block(equation: Equation, frame: Frame) -> Block:
    left = _NAME_SHARE * frame.width
    room = frame.width - left - _INDENT
    equals = _word(" = ", _BODY)
    sides = [list(_pieces(side, room - equals.width)) for side in equation.sides]
    if equation.result:
        sides.append([_box(equation.result, replace(_BODY, weight="strong"))])
    lines: list[list[_Box]] = [[]]
    for place, (first, *rest) in enumerate(sides):
        if rest and place > 1:  # a side that is cut starts on a line of its own
            lines.append([])
        for box in (_row([equals, first]) if place else first, *rest):
            if lines[-1] and sum(b.width for b in lines[-1]) + box.width > room + _INDENT * (len(lines) == 1):
                lines.append([])
            lines[-1].append(box)
    rows = [_row(line) for line in lines]
    name = prose.wrapped(equation.name, _NAME, frame, left - 8)
    name_top = rows[0].ascent - prose.BASELINE * _NAME.size
    if len(name) > 1:
        name_top = max(-2.0, name_top - prose.LEADING * _NAME.size / 2)
    height = sum(row.ascent + row.descent + _LINE_GAP for row in rows) - _LINE_GAP
    height = max(height, name_top + len(name) * prose.LEADING * _NAME.size)
    return Block(height, partial(_draw, name, name_top, rows, left), before=5.5, after=5.5)


def _draw(name: list[prose.Line], name_top: float, rows: list[_Box], left: float, pen: PdfPen) -> None:
    prose.draw_lines(pen, 0, name_top, name, _NAME.size)
    y = 0.0
    for place, row in enumerate(rows):
        row.draw(pen, left + _INDENT * bool(place), y + row.ascent)
        y += row.ascent + row.descent + _LINE_GAP
