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
    layout = sheet.get("layout") or sheet["values"]
    uniform = [w("sheet.superimposed", load=load_text(w, sheet["load_kn_m2"]))]
    if finishes := layout.get("finishes_kn_m2"):
        uniform.append(w("sheet.finishes", load=load_text(w, finishes)))
    uniform.append(w("sheet.self_weight", load=f"{w.weight(sheet['self_weight_kn_m2'])} {w.load_unit}"))
    lines = ["  ·  ".join(uniform)]
    if wall := layout.get("wall_along_kn_m"):
        lines.append(w("sheet.wall_along", load=w.quantity("kN/m", wall)))
    concentrated = {
        key: w(f"sheet.{key.partition('_kn')[0]}", load=w.quantity(key, layout[key]))
        for key in ("point_load_kn", "wall_across_kn_m")
        if layout.get(key)
    }
    height = _LOAD + 4 + _LINE * len(lines) + _CONCENTRATED * bool(concentrated)
    description = "; ".join([w("sheet.sketch"), *lines, *concentrated.values()])
    return Sketch(partial(_draw, w, sheet, layout, lines, concentrated), height, description=description)


def _draw(
    w: Wording, sheet: Sheet, layout: Sheet, lines: list[str], concentrated: dict[str, str], pen: Pen
) -> None:
    spans = _spans(layout)
    overhang = layout.get("cantilever_m", 0.0)
    scale = (pen.width - 2 * _SIDE) / (sum(spans) + overhang)
    supports = [_SIDE + scale * x for x in accumulate(spans, initial=0.0)]
    left, right, foot = _SIDE, pen.width - _SIDE, pen.height

    pen.rectangle(left - 4, foot - _TOP, right - left + 8, _TOP - _SOFFIT, fill=CONCRETE)
    pen.line([(left - 4, foot - _SOFFIT), (right + 4, foot - _SOFFIT)], pen.palette.accent, 1.4)
    pen.text(right + 10, foot - _SOFFIT - 2.5, w.quantity("mm", sheet["depth_mm"]), _QUIET)
    for x in supports:
        corners = [(x, foot - _SOFFIT + 1), (x + 7, foot - _GROUND - 5), (x - 7, foot - _GROUND - 5)]
        pen.polygon(corners, fill=WHITE, stroke=INK, width=0.7)
        pen.line([(x - 10, foot - _GROUND - 5), (x + 10, foot - _GROUND - 5)], INK, 1.1)
    inset = 7 * (layout.get("span_measure") == "clear")
    for (start, end), span in zip(pairwise(supports), spans, strict=True):
        _dimension(pen, start + inset, end - inset, _span_text(w, layout, span))
        _props(pen, start, end, sheet["props"] or 0)
    if overhang:
        _dimension(pen, supports[-1] + inset, right, w.with_span_unit(w.given_span(overhang)))
    if sheet["props"]:
        pen.line(
            [(right + 20, foot - _GROUND - 9), (right + 20, foot - _GROUND)], MUTED, 1, dashes=(2.5, 1.5)
        )
        pen.text(right + 24, foot - _GROUND - 2, w("sheet.props_legend"), _QUIET)

    pen.line([(left, foot - _LOAD), (right, foot - _LOAD)], pen.palette.accent, 0.7)
    for step in range(25):
        _arrow(pen, left + step * (right - left) / 24, foot - _LOAD, foot - _TOP, pen.palette.accent)
    for place, line in enumerate(lines):
        pen.text(pen.width / 2, _LINE * (place + 1) - 2, line, _LABEL, "c")
    middle, top = (supports[0] + supports[1]) / 2, foot - _LOAD - _CONCENTRATED + 4
    if text := concentrated.get("wall_across_kn_m"):
        brick = mixed(CONCRETE, INK, 0.25)
        pen.rectangle(middle + 3, top, 7, foot - _TOP - top, fill=brick, stroke=INK)
        pen.text(middle + 14, top + 10, text, _LABEL)
    if text := concentrated.get("point_load_kn"):
        _arrow(pen, middle - 3, top, foot - _TOP, INK, size=1.7)
        pen.text(max(middle - 9, fonts.width(text, _LABEL)), top + 10, text, _LABEL, "r")


def _spans(layout: Sheet) -> list[float]:
    """The study's span, and every second one its neighbour."""
    span, neighbour = layout["span_m"], layout.get("adjacent_span_ratio", 1.0)
    return [span * (neighbour if place % 2 else 1) for place in range(int(layout.get("slab_spans", 1)))]


def _span_text(w: Wording, layout: Sheet, span: float) -> str:
    text = w.with_span_unit(w.given_span(round(span, 6)))
    return w("sheet.clear_span", span=text) if layout.get("span_measure") == "clear" else text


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


def _props(pen: Pen, start: float, end: float, count: int) -> None:
    top, ground = pen.height - _SOFFIT + 1.5, pen.height - _GROUND
    for place in range(1, count + 1):
        x = start + place * (end - start) / (count + 1)
        pen.line([(x, top), (x, ground)], MUTED, 1, dashes=(2.5, 1.5))
        for y in (top, ground):
            pen.line([(x - 3, y), (x + 3, y)], MUTED, 1)
