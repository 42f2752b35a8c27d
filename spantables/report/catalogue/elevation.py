"""The guide's pictures: how a span is measured, where its props stand, and how many spans a sheet covers."""

from collections.abc import Sequence
from functools import partial

from spantables.report.catalogue.grid import PROP
from spantables.report.page.parts import Sketch
from spantables.report.page.pen import Pen
from spantables.report.page.style import CONCRETE, INK, MUTED, RULE, Font
from spantables.report.wording import Wording

_GAP, _SUPPORT = 22.0, 13.0
_TOP, _SOFFIT, _GROUND, _DIMENSION = 34.0, 46.0, 82.0, 95.0
_WORDS = Font(8, colour=MUTED)


def _slab(w: Wording, pen: Pen, left: float, width: float, props: int, measure: str, as_cells: bool) -> None:
    accent, right, middle = pen.palette.accent, left + width, left + width / 2
    pen.rectangle(
        left, 0, width, 17, fill=pen.palette.tint if props else None, stroke=accent if props else RULE
    )
    name = w(f"catalogue.picture_props_{props}" if as_cells else f"catalogue.props_{props}", sign=PROP)
    pen.text(middle, 11.5, name, Font(8.5, italic=props > 0), "c")
    pen.rectangle(left, _TOP, width, _SOFFIT - _TOP, fill=CONCRETE)
    for x in (left, right - _SUPPORT):
        pen.rectangle(x, _SOFFIT, _SUPPORT, _GROUND - _SOFFIT, fill=RULE, stroke=MUTED, width=0.4)
    pen.line([(left, _SOFFIT), (right, _SOFFIT)], accent, 1.6)
    inset = _SUPPORT if measure == "clear" else _SUPPORT / 2
    start, end = left + inset, right - inset
    for x in (start + (end - start) * (n + 1) / (props + 1) for n in range(props)):
        pen.rectangle(x - 3, _SOFFIT + 0.8, 6, 4, fill=INK)
        pen.line([(x, _SOFFIT + 4), (x, _GROUND)], INK, 1.3)
        pen.line([(x - 4, _GROUND), (x + 4, _GROUND)], INK, 1.3)
    pen.line([(start, _DIMENSION), (end, _DIMENSION)], MUTED, 0.5)
    for x in (start, end):
        pen.line([(x, _SOFFIT + 3), (x, _DIMENSION + 3)], MUTED, 0.4, dashes=(4, 1.5))
        pen.line([(x - 2, _DIMENSION + 2), (x + 2, _DIMENSION - 2)], INK, 0.8)
    pen.text(middle, _DIMENSION + 11, w(f"catalogue.picture_{measure}"), _WORDS, "c")


def _draw(w: Wording, measures: Sequence[str], as_cells: bool, pen: Pen) -> None:
    width = (pen.width - 2 * _GAP) / 3
    for props in range(3):
        _slab(w, pen, props * (width + _GAP), width, props, measures[props % len(measures)], as_cells)


def elevations(w: Wording, measures: Sequence[str], *, as_cells: bool) -> Sketch:
    """`measures` are the study's values of `span_measure`. `as_cells` says how a cell shows each case."""
    return Sketch(partial(_draw, w, measures, as_cells), 112, w("catalogue.picture_caption"))


def _sheets(w: Wording, counts: Sequence[int], pen: Pen) -> None:
    span, left = min(90.0, (pen.width - _GAP * (len(counts) - 1)) / sum(counts)), 0.0
    for count in counts:
        right = left + span * count
        for x in (left + 4 + (right - left - 8) * n / count for n in range(count + 1)):
            pen.rectangle(x - 4, 5, 8, 13, fill=RULE, stroke=MUTED, width=0.4)
        pen.line([(left, 4), (right, 4)], pen.palette.accent, 2)
        pen.text((left + right) / 2, 31, w(f"catalogue.cast_over_{count}"), _WORDS, "c")
        left = right + _GAP


def arrangements(w: Wording, counts: Sequence[int]) -> Sketch:
    return Sketch(partial(_sheets, w, counts), 42)
