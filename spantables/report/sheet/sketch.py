"""The slab from the side, with its supports, props and loads. It is not to scale."""

from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from spantables.report.page import fonts
from spantables.report.page.parts import Sketch
from spantables.report.page.pen import Pen
from spantables.report.page.style import CONCRETE, INK, MUTED, WHITE, Font, mixed
from spantables.report.placed import listed_load_text, opening_text
from spantables.report.sheet.steps import Sheet
from spantables.report.sheet.summary import load_text
from spantables.report.wording import Wording

_LABEL, _QUIET = Font(8), Font(8, colour=MUTED)
_SIDE = 62.0  # beside the slab, for its depth
# Above the foot of the sketch.
_DIMENSION, _GROUND, _SOFFIT, _TOP, _LOAD = 4.0, 19.0, 37.0, 48.0, 63.0
_LINE, _CONCENTRATED = 10.0, 24.0
_LISTED, _STEP, _LEVELS = 24.0, 11.0, 3  # listed loads start at different heights, so that their numbers show


class _Slab(NamedTuple):
    """As it is drawn, in m. Places are measured from the left support of the span `home`."""

    spans: list[float]
    before: float  # the overhangs
    after: float
    home: int


def _has_places(layout: Sheet) -> bool:
    return any(item.get("at_m") is not None for item in (*layout["loads"], *layout.get("openings", ())))


def _as_drawn(layout: Sheet) -> _Slab:
    """A place beyond its span is on the overhang, so where there are places, that is on the right."""
    spans, overhang = layout["spans_m"], layout["overhang_m"]
    if not overhang or layout.get("overhang_first") or not (_has_places(layout) or "bay" in layout):
        return _Slab(spans, overhang, 0.0, layout.get("bay", 0))
    return _Slab(spans if "bay" in layout else spans[::-1], 0.0, overhang, len(spans) - 1)


def slab_sketch(w: Wording, sheet: Sheet) -> Sketch:
    uniform = [w("sheet.superimposed", load=load_text(w, sheet["load_kn_m2"]))]
    texts: dict[str, list[str]] = {"area": uniform, "line-along": [], "line-across": [], "point": []}
    listed = [load for load in sheet["layout"]["loads"] if "number" in load]
    for load in (load for load in sheet["layout"]["loads"] if "number" not in load):
        texts[load["shape"]].append(w(f"sheet.{load['name']}", load=_size_text(w, load)))
    lines = ["  ·  ".join(uniform), *texts["line-along"], *(listed_load_text(w, load) for load in listed)]
    lines += [opening_text(w, opening) for opening in sheet["layout"].get("openings", ())]
    concentrated = {shape: "; ".join(texts[shape]) for shape in ("point", "line-across") if texts[shape]}
    height = _LOAD + 4 + _LINE * len(lines) + _CONCENTRATED * bool(concentrated)
    height += (_LISTED + _STEP * min(len(listed) - 1, _LEVELS - 1)) * bool(listed)
    description = "; ".join([w("sheet.sketch"), *lines, *concentrated.values()])
    return Sketch(partial(_draw, w, sheet, lines, concentrated), height, description=description)


def _size_text(w: Wording, load: Sheet) -> str:
    if load["shape"] != "area":
        return w.quantity("kN" if load["shape"] == "point" else "kN/m", load["size"])
    return (
        load_text(w, load["size"])
        if load["name"] == "finishes"
        else f"{w.weight(load['size'])} {w.load_unit}"
    )


def _draw(w: Wording, sheet: Sheet, lines: list[str], concentrated: dict[str, str], pen: Pen) -> None:
    layout = sheet["layout"]
    slab, overhang = _as_drawn(layout), layout["overhang_m"]
    spans = slab.spans
    scale = (pen.width - 2 * _SIDE) / (sum(spans) + overhang)
    supports = [_SIDE + scale * x for x in accumulate(spans, initial=slab.before)]
    left, right, foot = _SIDE, pen.width - _SIDE, pen.height

    pen.rectangle(left - 4, foot - _TOP, right - left + 8, _TOP - _SOFFIT, fill=CONCRETE)
    pen.line([(left - 4, foot - _SOFFIT), (right + 4, foot - _SOFFIT)], pen.palette.accent, 1.4)
    pen.text(right + 10, foot - _SOFFIT - 2.5, w.quantity("mm", sheet["depth_mm"]), _QUIET)
    for x in supports:
        corners = [(x, foot - _SOFFIT + 1), (x + 7, foot - _GROUND - 5), (x - 7, foot - _GROUND - 5)]
        pen.polygon(corners, fill=WHITE, stroke=INK, width=0.7)
        pen.line([(x - 10, foot - _GROUND - 5), (x + 10, foot - _GROUND - 5)], INK, 1.1)
    for x in () if layout["continuous"] else supports[1:-1]:  # a joint between simple spans
        pen.line([(x, foot - _TOP), (x, foot - _SOFFIT + 1)], WHITE, 2.5)
    if _has_places(layout):
        _origin(pen, supports[slab.home])
    inset = 7 * layout["clear"]
    for index, ((start, end), span) in enumerate(zip(pairwise(supports), spans, strict=True)):
        _dimension(pen, start + inset, end - inset, _span_text(w, layout, span))
        count = (sheet["props"] or 0) * (layout.get("bay", index) == index)
        _props(pen, [start + place * (end - start) / (count + 1) for place in range(1, count + 1)])
    if overhang:
        start, end = (left, supports[0] - inset) if slab.before else (supports[-1] + inset, right)
        _dimension(pen, start, end, w.with_span_unit(w.given_span(round(overhang, 6))))
        _props(pen, [left + 2 if slab.before else right - 2] * layout["overhang_propped"])
    if sheet["props"] or layout["overhang_propped"]:
        pen.line(
            [(right + 20, foot - _GROUND - 9), (right + 20, foot - _GROUND)], MUTED, 1, dashes=(2.5, 1.5)
        )
        pen.text(right + 24, foot - _GROUND - 2, w("sheet.props_legend"), _QUIET)

    first, last = left, right
    if "bay" in layout:  # the other bays' loads are on their own sheets
        first, last = supports[slab.home] - scale * slab.before, supports[slab.home + 1] + scale * slab.after
    pen.line([(first, foot - _LOAD), (last, foot - _LOAD)], pen.palette.accent, 0.7)
    steps = max(round(24 * (last - first) / (right - left)), 2)
    for step in range(steps + 1):
        _arrow(pen, first + step * (last - first) / steps, foot - _LOAD, foot - _TOP, pen.palette.accent)
    for place, line in enumerate(lines):
        pen.text(pen.width / 2, _LINE * (place + 1) - 2, line, _LABEL, "c")
    longest = layout.get("bay", spans.index(max(spans)))
    _items(pen, layout, slab, supports, scale, (first, last), _CONCENTRATED * bool(concentrated))
    middle, top = (supports[longest] + supports[longest + 1]) / 2, foot - _LOAD - _CONCENTRATED + 4
    if text := concentrated.get("line-across"):
        brick = mixed(CONCRETE, INK, 0.25)
        pen.rectangle(middle + 3, top, 7, foot - _TOP - top, fill=brick, stroke=INK)
        pen.text(middle + 14, top + 10, text, _LABEL)
    if text := concentrated.get("point"):
        _arrow(pen, middle - 3, top, foot - _TOP, INK, size=1.7)
        pen.text(max(middle - 9, fonts.width(text, _LABEL)), top + 10, text, _LABEL, "r")


def _items(
    pen: Pen,
    layout: Sheet,
    slab: _Slab,
    supports: list[float],
    scale: float,
    ends: tuple[float, float],
    raised: float,
) -> None:
    """The listed loads and openings, with their numbers. One at the worst place is drawn at midspan."""
    origin, span, top = supports[slab.home], slab.spans[slab.home], pen.height - _TOP

    def extent(item: Sheet) -> tuple[float, float]:
        at = span / 2 if item.get("at_m") is None else item["at_m"]
        centre = origin + scale * (span - at if slab.before and at > span else at)
        centre = centre if ends[0] - 8 <= centre <= ends[1] + 8 else origin + scale * span / 2
        half = scale * item["length_mm"] / 2000 if item.get("length_mm") else pen.width
        return max(centre - half, ends[0]), min(centre + half, ends[1])

    for opening in layout.get("openings", ()):
        start, end = extent(opening)
        pen.rectangle(start, top, end - start, _TOP - _SOFFIT, fill=WHITE, stroke=MUTED)
        pen.text((start + end) / 2, top + 8.5, str(opening["number"]), _QUIET, "c")
    for index, load in enumerate(load for load in layout["loads"] if "number" in load):
        (start, end), y = extent(load), pen.height - _LOAD - raised - 12 - _STEP * (index % _LEVELS)
        middle = (start + end) / 2
        if load["shape"] in ("point", "line-across"):
            _arrow(pen, middle, y, top, INK, size=1.7)
            pen.text(middle - 4 - 8 * (index // _LEVELS), y + 6, str(load["number"]), _LABEL, "r")
        else:
            pen.line([(start, y), (end, y)], INK, 1.2)
            count = max(round((end - start) / 14), 1)
            for step in range(count + 1):
                _arrow(pen, start + step * (end - start) / count, y, y + 9, INK)
            pen.text(middle + 10 * (index // _LEVELS), y - 2, str(load["number"]), _LABEL)


def _span_text(w: Wording, layout: Sheet, span: float) -> str:
    text = w.with_span_unit(w.given_span(round(span, 6)))
    return w("sheet.clear_span", span=text) if layout["clear"] else text


def _arrow(pen: Pen, x: float, top: float, tip: float, colour: str, size: float = 1.0) -> None:
    pen.line([(x, top), (x, tip - 3 * size)], colour, 0.6 * size**2)
    pen.polygon(
        [(x, tip), (x - 1.7 * size, tip - 4.5 * size), (x + 1.7 * size, tip - 4.5 * size)], fill=colour
    )


def _origin(pen: Pen, x: float) -> None:
    """The axis on which places are measured, under the slab."""
    y, tip = pen.height - _SOFFIT + 6, x + 20
    pen.line([(x, y - 3), (x, y), (tip - 3, y)], INK, 0.6)
    pen.polygon([(tip, y), (tip - 4.5, y - 1.7), (tip - 4.5, y + 1.7)], fill=INK)
    pen.text(tip + 2, y + 2.5, "x", _LABEL)


def _dimension(pen: Pen, start: float, end: float, text: str) -> None:
    y = pen.height - _DIMENSION
    pen.line([(start, y), (end, y)], MUTED, 0.4)
    for x in (start, end):
        pen.line([(x, y - 8), (x, y + 3)], MUTED, 0.4)
        pen.line([(x - 2, y + 2), (x + 2, y - 2)], INK, 0.8)
    pen.text((start + end) / 2, y - 3, text, _LABEL, "c")


def _props(pen: Pen, places: list[float]) -> None:
    top, ground = pen.height - _SOFFIT + 1.5, pen.height - _GROUND
    for x in places:
        pen.line([(x, top), (x, ground)], MUTED, 1, dashes=(2.5, 1.5))
        for y in (top, ground):
            pen.line([(x - 3, y), (x + 3, y)], MUTED, 1)
