"""The slab from the side, with its supports, props and loads. It is not to scale."""

from functools import partial
from itertools import accumulate, pairwise

from spantables.report.page import fonts
from spantables.report.page.parts import Sketch
from spantables.report.page.pen import Pen
from spantables.report.page.style import CONCRETE, INK, MUTED, WHITE, Font, mixed
from spantables.report.sheet.steps import Sheet
from spantables.report.sheet.summary import load_text
from spantables.report.wording import Wording

_LABEL, _QUIET = Font(8), Font(8, colour=MUTED)
_SIDE = 62.0  # beside the slab, for its depth
# Above the foot of the sketch.
_DIMENSION, _GROUND, _SOFFIT, _TOP, _LOAD = 4.0, 19.0, 37.0, 48.0, 63.0
_LINE, _CONCENTRATED = 10.0, 24.0


def slab_sketch(w: Wording, sheet: Sheet) -> Sketch:
    uniform = [w("sheet.superimposed", load=load_text(w, sheet["load_kn_m2"]))]
    texts: dict[str, list[str]] = {"area": uniform, "line-along": [], "line-across": [], "point": []}
    for load in sheet["layout"]["loads"]:
        texts[load["shape"]].append(w(f"sheet.{load['name']}", load=_size_text(w, load)))
    lines = ["  ·  ".join(uniform), *texts["line-along"]]
    concentrated = {shape: "; ".join(texts[shape]) for shape in ("point", "line-across") if texts[shape]}
    height = _LOAD + 4 + _LINE * len(lines) + _CONCENTRATED * bool(concentrated)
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
    spans, overhang = layout["spans_m"], layout["overhang_m"]
    scale = (pen.width - 2 * _SIDE) / (sum(spans) + overhang)
    supports = [_SIDE + scale * x for x in accumulate(spans, initial=overhang)]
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
    inset = 7 * layout["clear"]
    for (start, end), span in zip(pairwise(supports), spans, strict=True):
        _dimension(pen, start + inset, end - inset, _span_text(w, layout, span))
        count = sheet["props"] or 0
        _props(pen, [start + place * (end - start) / (count + 1) for place in range(1, count + 1)])
    if overhang:
        _dimension(pen, left, supports[0] - inset, w.with_span_unit(w.given_span(round(overhang, 6))))
        _props(pen, [left + 2] * layout["overhang_propped"])
    if sheet["props"] or layout["overhang_propped"]:
        pen.line(
            [(right + 20, foot - _GROUND - 9), (right + 20, foot - _GROUND)], MUTED, 1, dashes=(2.5, 1.5)
        )
        pen.text(right + 24, foot - _GROUND - 2, w("sheet.props_legend"), _QUIET)

    pen.line([(left, foot - _LOAD), (right, foot - _LOAD)], pen.palette.accent, 0.7)
    for step in range(25):
        _arrow(pen, left + step * (right - left) / 24, foot - _LOAD, foot - _TOP, pen.palette.accent)
    for place, line in enumerate(lines):
        pen.text(pen.width / 2, _LINE * (place + 1) - 2, line, _LABEL, "c")
    longest = spans.index(max(spans))
    middle, top = (supports[longest] + supports[longest + 1]) / 2, foot - _LOAD - _CONCENTRATED + 4
    if text := concentrated.get("line-across"):
        brick = mixed(CONCRETE, INK, 0.25)
        pen.rectangle(middle + 3, top, 7, foot - _TOP - top, fill=brick, stroke=INK)
        pen.text(middle + 14, top + 10, text, _LABEL)
    if text := concentrated.get("point"):
        _arrow(pen, middle - 3, top, foot - _TOP, INK, size=1.7)
        pen.text(max(middle - 9, fonts.width(text, _LABEL)), top + 10, text, _LABEL, "r")


def _span_text(w: Wording, layout: Sheet, span: float) -> str:
    text = w.with_span_unit(w.given_span(round(span, 6)))
    return w("sheet.clear_span", span=text) if layout["clear"] else text


def _arrow(pen: Pen, x: float, top: float, tip: float, colour: str, size: float = 1.0) -> None:
    pen.line([(x, top), (x, tip - 3 * size)], colour, 0.6 * size**2)
    pen.polygon(
        [(x, tip), (x - 1.7 * size, tip - 4.5 * size), (x + 1.7 * size, tip - 4.5 * size)], fill=colour
    )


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
