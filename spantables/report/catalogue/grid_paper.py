"""A grid on paper. It is cut between rows and between columns, and repeats its header."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from spantables.report.catalogue.grid import PROP, Entry, Grid, Key, TablePage
from spantables.report.page import fonts
from spantables.report.page.blocks import all_blocks, blocks
from spantables.report.page.layout import Block, Frame, Mark, depth, draw_all, stacked
from spantables.report.page.pen import PdfPen, Pen
from spantables.report.page.style import INK, MUTED, RULE, SMALLEST, Font

_SIZES = (9.0, 8.5, 8.0, 7.5)  # the first that needs the fewest parts is taken
_TALLEST_ROW, _LOWEST_ROW = 19.0, 11.5
_PADDING, _SIDE_PADDING, _MARK_GAP = 5.0, 6.0, 1.2
_MARK, _CAPTION = Font(SMALLEST, colour=MUTED), Font(7.5, colour=MUTED)
_NAME = Font(9.5, "strong")
_KEPT_WHOLE, _KEPT_AT_ENDS = 24, 3  # rows
_GROUPED_SIDE = 44.0  # at least, so that the columns of a page's tables line up
_OUTLINE, _PROP_WIDTH = 0.9, 4.2


class _Column(NamedTuple):
    left: float
    right: float
    anchor: float  # where the numbers end and the marks begin


def _needs(grid: Grid, size: float) -> list[tuple[float, float]]:
    """The widths of each column's numbers and of its marks."""
    plain, strong = Font(size), Font(size, "strong")
    if grid.room_for:
        widest = max(_whole_width(grid, entry, plain) for entry in grid.room_for)
        return [(max(widest, *(fonts.width(e.text, strong) for e in grid.headers)), 0.0)] * len(grid.headers)
    needs = []
    for header, *entries in zip(grid.headers, *grid.rows, *(f.entries for f in grid.feet), strict=True):
        texts = [fonts.width(header.text, strong), *(fonts.width(e.text, plain) for e in entries)]
        marks = [_mark_width(mark) for mark in set(map(grid.mark, entries)) if mark]
        needs.append((max(texts), max(marks, default=0.0)))
    for name, run in grid.runs():
        share = fonts.width(name, strong) / len(needs[run]) - _PADDING / 2
        needs[run] = [(max(text, share - mark), mark) for text, mark in needs[run]]
    return needs


def _whole_width(grid: Grid, entry: Entry, font: Font) -> float:
    return fonts.width(entry.text, font) + (_mark_width(mark) if (mark := grid.mark(entry)) else 0.0)


def _foot_font(grid: Grid, size: float) -> Font:
    return _CAPTION if grid.counts_props else Font(size - 0.5, italic=True)


def _side_widths(grid: Grid, size: float) -> list[float]:
    widths = [
        _SIDE_PADDING
        + max(
            *(fonts.width(text, _CAPTION) for text in (line.name, line.unit)),
            *(fonts.width(entry.text, Font(size, "strong")) for entry in line.entries),
        )
        for line in grid.side
    ]
    if grid.groups:
        widths[0] = max(widths[0], _GROUPED_SIDE)
    names = (*grid.room_beside, *(line.heading for line in grid.feet))
    feet = max((fonts.width(name, _foot_font(grid, size)) + 3 for name in names), default=0.0)
    return [width * max(1.0, feet / sum(widths)) for width in widths]


def _filled(widths: Sequence[float], room: float) -> list[slice]:
    starts, used = [0], 0.0
    for place, width in enumerate(widths):
        if used and used + width > room:
            starts.append(place)
            used = 0.0
        used += width
    return list(map(slice, starts, [*starts[1:], len(widths)]))


def _cuts(grid: Grid, size: float, frame: Frame) -> list[slice]:
    """As few parts as fit the width, and about as wide as each other."""
    widths = [text + mark + _PADDING for text, mark in _needs(grid, size)]
    room = frame.width - sum(_side_widths(grid, size))
    runs = [run for _, run in grid.runs()]
    if runs and max(whole := [sum(widths[run]) for run in runs]) <= room:
        return [slice(runs[part][0].start, runs[part][-1].stop) for part in _evenly(whole, room)]
    return _evenly(widths, room)


def _evenly(widths: Sequence[float], room: float) -> list[slice]:
    fewest = _filled(widths, room)
    even = _filled(widths, min(room, sum(widths) / len(fewest) + max(widths) * 0.7))
    return even if len(even) == len(fewest) else fewest


def _columns(grid: Grid, size: float, left: float, right: float) -> list[_Column]:
    """The spare room goes to the narrowest, so they are evenly spaced if the widest allows it."""
    needs = _needs(grid, size)
    widest = max(text for text, _ in needs), max(mark for _, mark in needs)
    if (sum(widest) + _PADDING) * len(needs) <= right - left:
        needs = [widest] * len(needs)
    widths = sorted(text + mark + _PADDING for text, mark in needs)
    least = min((right - left - sum(widths[count:])) / count for count in range(1, len(widths) + 1))
    columns = []
    for text, mark in needs:
        width = max(text + mark + _PADDING, least)
        columns.append(_Column(left, left + width, left + (width + text - mark) / 2))
        left += width
    return columns


def _mark_width(mark: str) -> float:
    return fonts.width(mark.replace(PROP, ""), _MARK) + _PROP_WIDTH * (PROP in mark) + _MARK_GAP


def _draw_mark(pen: Pen, x: float, baseline: float, mark: str) -> None:
    """The typeface's triangle would outweigh the number beside it."""
    signs, prop, count = mark.partition(PROP)
    pen.text(x, baseline, signs, _MARK)
    if prop:
        x += fonts.width(signs, _MARK)
        corners = [
            (x, baseline),
            (x + _PROP_WIDTH - 0.4, baseline),
            (x + _PROP_WIDTH / 2 - 0.2, baseline - 3.6),
        ]
        pen.polygon(corners, fill=pen.palette.accent)
        pen.text(x + _PROP_WIDTH, baseline, count, _MARK)


class _Part:
    """The columns of a grid that share the page's width."""

    def __init__(self, grid: Grid, size: float, frame: Frame) -> None:
        self.grid, self.size = grid, size
        widths = _side_widths(grid, size)
        self.side_width = widths[0]
        share = min(len(grid.headers) / (grid.across or 1), 1)  # a last part keeps the others' columns
        self.columns = _columns(grid, size, sum(widths), sum(widths) + share * (frame.width - sum(widths)))
        self.side = [
            (0.0, "l")
            if grid.worded or (not place and (grid.groups or grid.room_for))
            else (sum(widths[:place]) + width / 2 - 1.5, "c")
            for place, width in enumerate(widths)
        ]

    def blocks(self) -> list[Block]:
        grid = self.grid
        header = Block(
            30.0 if grid.groups else 25.0 if grid.band else 15.0, self._draw_header, before=3, keep=True
        )
        draws = [partial(self._draw_row, place) for place in range(len(grid.rows))]
        draws += [partial(self._draw_foot, place) for place in range(len(grid.feet))]
        last = len(draws) - 1
        return [header] + [
            Block(
                grid.row_height,
                draw,
                after=7 if place == last else 0,
                keep=place < last and (last < _KEPT_WHOLE or min(place, last - place) < _KEPT_AT_ENDS),
                header=header,
            )
            for place, draw in enumerate(draws)
        ]

    def _draw_header(self, pen: Pen) -> None:
        grid, low = self.grid, pen.height - 4.5
        for line, (x, align) in zip(grid.side, self.side, strict=True):
            pen.text(x, low - 11.5 * bool(line.unit), line.name, _CAPTION, align)
            pen.text(x, low, line.unit, _CAPTION, align)
        for name, run in grid.runs():
            left, right = self.columns[run][0].left, self.columns[run][-1].right
            pen.text((left + right) / 2, low - 15, name, Font(self.size, "strong"), "c")
            pen.line([(left, low - 10.5), (right, low - 10.5)], pen.palette.accent, 0.4)
        if not grid.groups:
            pen.text((self.columns[0].left + pen.width) / 2, low - 11.5, grid.band, _CAPTION, "c")
        for header, column in zip(grid.headers, self.columns, strict=True):
            self._draw_entry(pen, column, low, header, Font(self.size - 0.5, "strong"))
        self._draw_dividers(pen)
        pen.line([(0, pen.height), (pen.width, pen.height)], pen.palette.accent, _OUTLINE)

    def _draw_entry(self, pen: Pen, column: _Column, baseline: float, entry: Entry, font: Font) -> None:
        end, mark = column.anchor, self.grid.mark(entry)
        if self.grid.room_for:  # these are names, not numbers, and are centred with their marks
            end = (column.left + column.right - _whole_width(self.grid, entry, font)) / 2
            end += fonts.width(entry.text, font)
        pen.text(end, baseline, entry.text, font, "r")
        _draw_mark(pen, end + _MARK_GAP, baseline, mark)

    def _draw_dividers(self, pen: Pen) -> None:
        for _, run in self.grid.runs():
            x = self.columns[run.start].left
            pen.line([(x, 0), (x, pen.height)], pen.palette.accent, 0.5)

    def _baseline(self, pen: Pen) -> float:
        return pen.height / 2 + 0.33 * self.size

    def _draw_row(self, place: int, pen: Pen) -> None:
        grid, baseline = self.grid, self._baseline(pen)
        self._draw_zones(place, pen)
        for number, (line, (x, align)) in enumerate(zip(grid.side, self.side, strict=True)):
            font = Font(self.size, "regular" if grid.worded or (number and not grid.groups) else "strong")
            pen.text(x, baseline, line.entries[place].text, font, align)
        plain, italic = Font(self.size), Font(self.size, italic=True)
        self._draw_dividers(pen)
        for entry, column in zip(grid.rows[place], self.columns, strict=True):
            self._draw_entry(pen, column, baseline, entry, italic if grid.is_tinted(entry) else plain)
            if entry.picked:
                width = column.right - column.left - 4
                pen.rectangle(column.left + 2, 1.5, width, pen.height - 3, 4, stroke=INK, width=1.2)

    def _draw_zones(self, place: int, pen: Pen) -> None:
        """The tints, the rules above and below the row, and the outline of the propped zone."""
        rows, accent = self.grid.rows, pen.palette.accent
        above, own, below = (
            [self.grid.is_tinted(entry) for entry in rows[min(max(row, 0), len(rows) - 1)]]
            for row in (place - 1, place, place + 1)
        )
        for propped, group in groupby(zip(own, self.columns, strict=True), lambda pair: pair[0]):
            run = [column for _, column in group]
            if propped:
                pen.rectangle(run[0].left, 0, run[-1].right - run[0].left, pen.height, fill=pen.palette.tint)
        edges = [
            (pair, [(column.left, -0.3), (column.left, pen.height + 0.3)])
            for pair, column in zip(pairwise(own), self.columns[1:], strict=True)
        ]
        for y, others in ((0.0, above), (pen.height, below)):
            self._draw_rule(pen, y, place + bool(y))
            edges += [
                (pair, [(column.left - _OUTLINE / 2, y), (column.right + _OUTLINE / 2, y)])
                for pair, column in zip(zip(own, others, strict=True), self.columns, strict=True)
            ]
        for (ours, theirs), edge in edges:
            if ours != theirs:
                pen.line(edge, accent, _OUTLINE)

    def _draw_rule(self, pen: Pen, y: float, row_below: int) -> None:
        names = self.grid.side[0].entries
        grouped = not all(name.text for name in names)
        if not row_below:
            pen.line([(0, y), (pen.width, y)], pen.palette.accent, _OUTLINE)
        elif grouped and (row_below == len(names) or names[row_below].text):
            pen.line([(0, y), (pen.width, y)], MUTED, 0.5)
        else:
            start = self.side_width if grouped and self.grid.groups else 0
            pen.line([(start, y), (pen.width, y)], RULE, 0.4)

    def _draw_foot(self, place: int, pen: Pen) -> None:
        line, baseline = self.grid.feet[place], self._baseline(pen)
        font = Font(self.size, colour=MUTED) if self.grid.counts_props else Font(self.size, italic=True)
        if not self.grid.counts_props:
            pen.rectangle(0, 0.2, pen.width, pen.height - 0.2, fill=pen.palette.tint)
        pen.text(0, baseline, line.heading, _foot_font(self.grid, self.size))
        for entry, column in zip(line.entries, self.columns, strict=True):
            self._draw_entry(pen, column, baseline, entry, font)
        pen.line([(0, pen.height), (pen.width, pen.height)], RULE, 0.4)


def _size_for(grid: Grid, frame: Frame) -> float | None:
    """The largest with which its settled number of columns fits."""
    part = grid.cut(slice(grid.across))
    return next((size for size in _SIZES if len(_cuts(part, size, frame)) == 1), None)


@blocks.register
def _grid(grid: Grid, frame: Frame) -> Iterator[Block]:
    size, cuts = _SIZES[0], _cuts(grid, _SIZES[0], frame)
    for smaller in _SIZES[1:]:
        if len(cuts) > 1 and len(fewer := _cuts(grid, smaller, frame)) < len(cuts):
            size, cuts = smaller, fewer
    if grid.across and (fitting := _size_for(grid, frame)):
        size, cuts = fitting, [slice(n, n + grid.across) for n in range(0, len(grid.headers), grid.across)]
    for cut in cuts:
        yield from _Part(grid.cut(cut), size, frame).blocks()


@blocks.register
def _key(key: Key, frame: Frame) -> Iterator[Block]:
    font, strong, swatch, gap = Font(8), Font(8, "strong"), 17.0, 11.0

    def draw_zone(props: int, meaning: str, pen: Pen, x: float) -> None:
        fill = pen.palette.tint if props > 0 else pen.palette.accent if key.solid else None
        pen.rectangle(x, 1, swatch - 3, 9, fill=fill, stroke=pen.palette.accent if fill else RULE)
        pen.text(x + swatch, 8.3, meaning, replace(font, italic=props > 0))

    def draw_mark(mark: str, meaning: str, pen: Pen, x: float) -> None:
        pen.text(x, 8.3, mark, strong)
        pen.text(x + fonts.width(f"{mark} ", strong) + 1, 8.3, meaning, replace(font, colour=MUTED))

    items = [(swatch + fonts.width(text, font), partial(draw_zone, n, text)) for n, text in key.zones]
    items += [(fonts.width(f"{m}  {text}", font), partial(draw_mark, m, text)) for m, text in key.marks]

    def draw(line: slice, pen: Pen) -> None:
        x = 0.0
        for width, draw_item in items[line]:
            draw_item(pen, x)
            x += width + gap

    lines = _filled([width + gap for width, _ in items], frame.width + gap)
    return (Block(12.5, partial(draw, line), after=3 * (line == lines[-1])) for line in lines)


def _with_rows(some: Sequence[Block], height: float) -> list[Block]:
    """A grid's rows are the blocks that have a header."""
    return [replace(block, height=height) if block.header else block for block in some]


def _continued(label: str, block: Block) -> Block:
    """With the table's name above it, should it start a page."""
    name = Block(16, lambda pen: pen.text(0, 9, fonts.shortened(label, _NAME, pen.width), _NAME))
    above = stacked([name, block.header] if block.header else [name])

    def draw(pen: PdfPen) -> None:
        draw_all(pen, above, 0, 0, pen.width)

    return replace(block, header=Block(depth(above), draw))


@blocks.register
def _table_page(page: TablePage, frame: Frame) -> Iterator[Block]:
    (title,), notes = all_blocks([page.title], frame), all_blocks(page.notes, frame)
    title = replace(title, after=0, marks=())

    def row_height(body: list[Block]) -> float:
        """The greatest with which one page holds it."""
        spare = frame.height - 1 - depth(stacked([title, *_with_rows(body, 0), *notes]))
        return min(_TALLEST_ROW, spare / max(1, sum(block.header is not None for block in body)))

    bodies: list[list[Block]] = [[]]
    for section in (all_blocks(parts, frame) for parts in page.sections):
        if bodies[-1] and row_height(bodies[-1] + section) < _LOWEST_ROW:
            bodies.append([])
        bodies[-1] += section
    marks: tuple[Mark, ...] = (Mark(fonts.one_line(page.label), page.level, page.anchor, page.listed),)
    for body in bodies:
        height = row_height(body)
        rest = [*_with_rows(body, height if height >= _LOWEST_ROW else Grid.row_height), *notes]
        yield from (Block(0, room=float("inf")), replace(title, marks=marks, keep=False))
        yield from rest if height >= _LOWEST_ROW else map(partial(_continued, page.label), _loose(rest))
        marks = ()


def _loose(some: list[Block]) -> list[Block]:
    """A table that takes several pages starts under its title, even if that cuts it."""
    return [replace(block, keep=block.keep and not block.header) for block in some]
