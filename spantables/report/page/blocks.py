"""Each kind of part as blocks, for paper."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial, singledispatch

from spantables.report.page import fonts, parts, prose
from spantables.report.page.layout import Block, Frame, Mark, depth, paginated, side_by_side, stacked
from spantables.report.page.parts import Part, Text
from spantables.report.page.pen import PdfPen
from spantables.report.page.style import INK, MUTED, PARAGRAPHS, RULE, TONES, Font
from spantables.report.page.tables import table_blocks
from spantables.report.page.typeset import equation_block

_COLUMN_GAP, _TITLE_ROOM = 20.0, 50.0
_LONGEST_WORD = 0.38  # of a banner's width, beside its text
_IN_TWO_COLUMNS = range(4, 41)  # lines of contents in each


@singledispatch
def blocks(part: Part, frame: Frame) -> Iterable[Block]:
    """It may be called more than once for a part, so leave slow work to the blocks' `draw`."""
    raise TypeError(f"{type(part).__name__} is not a part of a page")


def all_blocks(some: Iterable[Part], frame: Frame) -> list[Block]:
    return [block for part in some for block in blocks(part, frame)]


def _kept(some: Sequence[Block]) -> list[Block]:
    return [*(replace(block, keep=True) for block in some[:-1]), *some[-1:]]


def _text_blocks(text: Text, font: Font, frame: Frame, *, after: float, bullet: str = "") -> Iterator[Block]:
    indent = 9.0 * bool(bullet)
    lines = prose.wrapped(text, font, frame, frame.width - indent)

    def draw(place: int, pen: PdfPen) -> None:
        pen.text(0, prose.BASELINE * font.size, "" if place else bullet, replace(font, colour=MUTED))
        prose.draw_lines(pen, indent, 0, [lines[place]], font.size)

    last = len(lines) - 1
    for place in range(len(lines)):
        keep = place < last and place in (0, last - 1)  # no line is left alone on a page
        yield Block(prose.LEADING * font.size, partial(draw, place), after=after * (place == last), keep=keep)


@blocks.register
def _paragraph(part: parts.Paragraph, frame: Frame) -> Iterable[Block]:
    return _text_blocks(part.text, PARAGRAPHS[part.style], frame, after=4)


@blocks.register
def _bullets(part: parts.Bullets, frame: Frame) -> Iterator[Block]:
    for place, item in enumerate(part.items, 1):
        after = 4 if place == len(part.items) else 1.5
        yield from _text_blocks(item, PARAGRAPHS[part.style], frame, after=after, bullet="•")


def _two_part_lines(first: prose.Piece, second: prose.Piece, frame: Frame, room: float) -> list[prose.Line]:
    """On one line if there is room, or else each on its own lines."""
    line = [first, second._replace(text=f"  {second.text}")] if second.text else [first]
    if prose.line_width(line) <= room:
        return [line]
    return [line for p in (first, second) if p.text for line in prose.wrapped(p.text, p.font, frame, room)]


def _mark(label: str, level: int, anchor: str, listed: bool) -> tuple[Mark, ...]:
    return (Mark(fonts.one_line(label), level, anchor, listed),)


@blocks.register
def _title(part: parts.Title, frame: Frame) -> Iterator[Block]:
    picture = part.picture
    picture_width = (picture.width or frame.width / 3) if picture else 0.0
    room = frame.width - (picture_width + _COLUMN_GAP if picture else 0)
    strong = Font(part.size, "strong", colour=frame.palette.accent)
    whole = fonts.width(f"{part.text}  {part.light}", strong)
    size = round(part.size * min(1, max(0.65, room / whole)), 1)
    lines = _two_part_lines(
        prose.Piece(part.text, replace(strong, size=size)),
        prose.Piece(part.light, Font(size, "light")),
        frame,
        room,
    )
    words = [Block(len(lines) * prose.LEADING * size, lambda pen: prose.draw_lines(pen, 0, 0, lines, size))]
    if part.subtitle:
        words += _text_blocks(part.subtitle, Font(9.5, colour=MUTED), frame.narrowed(room), after=0)
    beside = all_blocks([picture] if picture else [], frame.narrowed(picture_width))
    block = side_by_side([stacked(words), stacked(beside)], [room, picture_width], _COLUMN_GAP)
    marks = _mark(f"{part.text}  {part.light}".strip(), part.level, part.anchor, part.listed)
    yield replace(block, before=22, after=10, keep=True, marks=marks)


@blocks.register
def _heading(part: parts.Heading, frame: Frame) -> Iterator[Block]:
    major, grey = part.level <= 2, Font(8.5, colour=MUTED)
    font = Font(12, "strong", colour=frame.palette.accent) if major else Font(9.5, "strong", colour=INK)
    right = prose.wrapped(part.right, grey, frame, 0.55 * frame.width)
    room = frame.width - max(map(prose.line_width, right)) - 10 * bool(part.right)
    aside = prose.Piece(part.aside, replace(grey, size=9))
    lines = _two_part_lines(prose.Piece(part.text, font), aside, frame, room)
    own, beside = len(lines) * prose.LEADING * font.size, len(right) * prose.LEADING * grey.size + 1
    height = max(own, beside)

    def draw(pen: PdfPen) -> None:
        prose.draw_lines(pen, 0, height - own, lines, font.size)
        if part.right:
            prose.draw_lines(pen, pen.width, height - beside, right, grey.size, "r")
            pen.line([(0, pen.height), (pen.width, pen.height)], pen.palette.accent, 0.9)

    marks = _mark(part.text, part.level, part.anchor, part.listed)
    yield Block(
        height + 2 * bool(part.right), draw, before=13 if major else 7, after=3, keep=True, marks=marks
    )


@blocks.register
def _banner(part: parts.Banner, frame: Frame) -> Iterator[Block]:
    ink, ground = TONES[part.tone]
    large, font, padding = Font(13.5, "strong", colour=ink), Font(10), 11.0
    left, room = padding + fonts.width(part.word, large) + 10 * bool(part.word), frame.width - 2 * padding
    # A long headline stands above its text.
    above = prose.wrapped(part.word, large, frame, room) if left > _LONGEST_WORD * frame.width else []
    left, top = (padding, 11 + len(above) * prose.LEADING * large.size) if above else (left, 10.5)
    lines = prose.wrapped(part.text, font, frame, frame.width - left - padding)

    def draw(pen: PdfPen) -> None:
        pen.rectangle(0, 0, pen.width, pen.height, 3.5, fill=ground)
        prose.draw_lines(pen, padding, 9, above, large.size)
        pen.text(padding, top + prose.BASELINE * font.size, "" if above else part.word, large)
        prose.draw_lines(pen, left, top, lines, font.size)

    yield Block(top + len(lines) * prose.LEADING * font.size + 8.5, draw, before=6, after=8)


@blocks.register(parts.Plot)
@blocks.register(parts.Sketch)
def _figure(part: parts.Plot | parts.Sketch, frame: Frame) -> Iterable[Block]:
    width, height = min(part.width or frame.width, frame.width), min(part.height, frame.height - 40)

    def draw(pen: PdfPen) -> None:
        with pen.within((pen.width - width) / 2, 0, width, height):
            part.draw_with(pen)

    caption = _text_blocks(part.caption, PARAGRAPHS["small"], frame, after=8) if part.caption else ()
    return _kept([Block(height, draw, before=4, after=3), *caption])


@blocks.register
def _image(part: parts.Image, frame: Frame) -> Iterator[Block]:
    def draw(pen: PdfPen) -> None:
        with pen.within(0, 0, min(part.width, frame.width), part.height):
            pen.image(part.data)

    yield Block(part.height, draw, after=6)


blocks.register(parts.Table, table_blocks)
blocks.register(parts.Equation, lambda part, frame: [equation_block(part, frame)])
blocks.register(parts.Space, lambda part, _: [Block(part.height)])
blocks.register(parts.NewPage, lambda part, _: [Block(0, room=part.unless_room)])
blocks.register(parts.Together, lambda part, frame: _kept(all_blocks(part.parts, frame)))


@blocks.register
def _columns(part: parts.Columns, frame: Frame) -> list[Block]:
    shares = part.shares or [1] * len(part.columns)
    widths = [(frame.width - _COLUMN_GAP * (len(shares) - 1)) * share / sum(shares) for share in shares]
    columns = [stacked(all_blocks(c, frame.narrowed(w))) for c, w in zip(part.columns, widths, strict=True)]
    if max(map(depth, columns)) > frame.height:
        return all_blocks((inner for column in part.columns for inner in column), frame)
    return [side_by_side(columns, widths, _COLUMN_GAP)]


@blocks.register
def _flow(part: parts.Flow, frame: Frame) -> Iterator[Block]:
    count, width = part.columns, (frame.width - _COLUMN_GAP * (part.columns - 1)) / part.columns
    inner = all_blocks(part.parts, frame.narrowed(width))
    most = frame.height - _TITLE_ROOM
    height = min(most, depth(stacked(inner)) / count)
    while len(columns := paginated(inner, height)) > count and height < most:
        height = min(most, height + 6)
    for start in range(0, len(columns), count):
        yield side_by_side(columns[start : start + count], [width] * count, _COLUMN_GAP)


@blocks.register
def _fitted(part: parts.Fitted, frame: Frame) -> list[Block]:
    for setting in part.settings:
        if depth(stacked(found := all_blocks(setting, frame))) <= frame.height - _TITLE_ROOM:
            break
    return found


@blocks.register
def _contents(_: parts.Contents, frame: Frame) -> list[Block]:
    def draw(mark: Mark, pen: PdfPen) -> None:
        font, indent = (Font(9.5, "strong"), 0) if mark.level == 1 else (Font(9), 12)
        pen.text(indent, 11, fonts.shortened(mark.label, font, pen.width - indent - 30), font)
        pen.text(pen.width, 11, str(frame.places.page_of(mark.anchor)), font, "r")
        pen.line([(0, pen.height), (pen.width, pen.height)], RULE, 0.4)
        pen.link(mark.anchor, 0, 0, pen.width, pen.height)

    marks, half = frame.places.listed(), (frame.width - _COLUMN_GAP) / 2
    lines = [Block(15.5, partial(draw, mark)) for mark in marks]
    count = -(-len(lines) // 2)
    are_short = all(fonts.width(mark.label, Font(9.5, "strong")) <= half - 42 for mark in marks)
    if are_short and count in _IN_TWO_COLUMNS:
        return [side_by_side([stacked(lines[:count]), stacked(lines[count:])], [half, half], _COLUMN_GAP)]
    return lines
