"""A shape drawn over today's product, and the front of steel against span."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.report.design.parts import Answer
from spantables.report.page.parts import Plot, Sketch
from spantables.report.page.pen import Pen
from spantables.report.page.plot import label_axes, margins
from spantables.report.page.style import INK, MUTED, TONES, Font
from spantables.report.wording import Wording

_GREY, _LABEL = "#9AA1A9", Font(8.5)
_WIDTH, _TALLEST = 470.0, 105.0  # pt, of the profile
_BESIDE, _BELOW, _ABOVE = 44.0, 22.0, 6.0
_THUMBNAIL = 46.0, 20.0  # pt, at the most


def _is_deck(shape: Answer) -> bool:
    return "pitch_mm" in shape


def _line(shape: Answer, beside: Answer | None = None) -> Array:
    """A form about its middle, or about two pitches of the wider deck from the middle of a rib; as x + iy."""
    line = np.array(shape["profile_mm"]) @ [1, 1j]
    line -= 1j * line.imag.min()
    if _is_deck(shape):
        pitch = shape["pitch_mm"]
        count = round(2 * max(pitch, (beside or shape)["pitch_mm"]) / pitch)
        return np.concatenate([line, *(line[1:] + n * pitch for n in range(1, count))]) - line[0].real
    return line - (line.real.min() + line.real.max()) / 2


def _lines(shape: Answer, against: Answer | None) -> list[Array]:
    return [_line(shape, against), _line(against, shape)] if against else [_line(shape)]


def _extent(lines: Sequence[Array]) -> tuple[float, float, float]:
    """The left end, the width and the height."""
    every = np.concatenate(lines)
    return every.real.min(), np.ptp(every.real), every.imag.max()


def sketch(w: Wording, shape: Answer, against: Answer | None) -> Sketch:
    _, across, up = _extent(_lines(shape, against))
    height = up * min(_WIDTH / across, _TALLEST / up) + _ABOVE + _BELOW
    draw = partial(_draw_profiles, w, shape, against)
    return Sketch(draw, height, description=w("shape.sketch_against" if against else "shape.sketch"))


def _draw_profiles(w: Wording, shape: Answer, against: Answer | None, pen: Pen) -> None:
    lines = _lines(shape, against)
    first, across, up = _extent(lines)
    scale = min((pen.width - _BESIDE) / across, (pen.height - _ABOVE - _BELOW) / up)
    left, bottom = (pen.width - _BESIDE - scale * across) / 2 + 1, pen.height - _BELOW

    def placed(line: Array) -> list[tuple[float, float]]:
        return [(left + scale * (z.real - first), bottom - scale * z.imag) for z in line]

    for line in lines[1:]:
        pen.line(placed(line), _GREY, 1.2, dashes=(3, 2.5))
    pen.line(placed(lines[0]), pen.palette.accent, 1.8)
    keys = ("pitch_mm", "deck_height_mm") if _is_deck(shape) else ("form_width_mm", "form_height_mm")
    width, height = (shape[key] for key in keys)
    start = left + scale * ((0 if _is_deck(shape) else -width / 2) - first)
    end, level, text = start + scale * width, bottom + 11, w.value("mm", round(width, 1))
    middle, gap = (start + end) / 2, 4 + 2.3 * len(text)
    for outer, inner in ((start, middle - gap), (end, middle + gap)):
        pen.line([(outer, level), (inner, level)])
        pen.line([(outer, level - 3), (outer, level + 3)])
    pen.text(middle, level + 3, text, _LABEL, "c")
    side, top = left + scale * across + 11, bottom - scale * lines[0].imag.max()
    pen.line([(side, top), (side, bottom)])
    for y in (top, bottom):
        pen.line([(side - 3.5, y), (side + 3.5, y)])
    pen.text(side + 5, (top + bottom) / 2 + 3, w.value("mm", round(height, 1)), _LABEL)


def front_plot(w: Wording, answer: Answer, colour: str) -> Plot:
    return Plot(partial(_draw_front, w, answer, colour), 205, description=w("shape.front"))


def _draw_front(w: Wording, answer: Answer, colour: str, figure: Any) -> None:
    axes = figure.subplots(gridspec_kw=margins(figure, left=34, top=6, bottom=32))
    front, best, against = answer["front"], answer["best"], answer["against"]

    def at(shape: Answer) -> tuple[float, float]:
        return w.converted("kg/m²", shape["steel_kg_m2"]), w.converted("m", shape["unshored_span_m"] or 0)

    def label(text: str, shape: Answer, offset: tuple[int, int], **style: Any) -> None:
        side = "left" if offset[0] > 0 else "right"
        axes.annotate(text, at(shape), offset, textcoords="offset points", ha=side, va="center", **style)

    axes.plot(*zip(*map(at, front), strict=True), color=colour, marker="o", markersize=3)
    for sheet in answer["against_sheets"]:
        axes.plot(*at(sheet), "o", markersize=6.5, color=MUTED, markerfacecolor="white", markeredgewidth=1.2)
        name = f"{sheet['name'][:30]}, " if sheet == against else ""
        label(name + w.quantity("mm", sheet["thickness_mm"]), sheet, (7, -5), color=MUTED)
    if best:
        axes.plot(*at(best), "o", markersize=8, color=TONES["good"][0])
        label(w("shape.best"), best, (-6, 9), color=TONES["good"][0])
    axes.margins(x=0.13, y=0.17)
    label_axes(axes, w, x=w("shape.axis_steel", unit=w.unit("kg/m²")), y="")
    axes.grid(False, axis="x")
    axes.spines["left"].set_visible(False)
    axes.tick_params(length=0, labelcolor=INK)
    _draw_thumbnails(axes, [(at(shape), _line(shape)) for shape in _far_apart(front, best)], colour)


def _far_apart(front: Sequence[Answer], best: Answer | None) -> list[Answer]:
    """Up to three, which leave room for each other and for the best's label."""
    chosen, room = [best] if best else [], (front[-1]["steel_kg_m2"] - front[0]["steel_kg_m2"]) / 7
    for shape in (front[-1], front[0], front[len(front) // 2]):
        if all(abs(shape["steel_kg_m2"] - other["steel_kg_m2"]) > room for other in chosen):
            chosen.append(shape)
    return chosen[bool(best) :]


def _draw_thumbnails(axes: Any, shapes: Sequence[tuple[tuple[float, float], Array]], colour: str) -> None:
    """All to one scale, above and to the left of their points."""
    from matplotlib.transforms import Affine2D, ScaledTranslation

    if not shapes:
        return
    _, across, up = _extent([line for _, line in shapes])
    scale = min(_THUMBNAIL[0] / across, _THUMBNAIL[1] / up)
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())
    for point, line in shapes:
        line = scale * (line - line.real.max()) + 4 + 7j
        in_points = Affine2D().scale(1 / 72) + axes.figure.dpi_scale_trans
        beside = in_points + ScaledTranslation(*point, axes.transData)
        axes.plot(line.real, line.imag, color=colour, linewidth=0.7, transform=beside, clip_on=False)
