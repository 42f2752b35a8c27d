"""The Pareto front and the selection chart."""

from collections.abc import Mapping, Sized
from functools import partial
from math import ceil
from textwrap import shorten
from typing import Any, NamedTuple

from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch

from spantables.design.objectives import OBJECTIVES
from spantables.report.design.parts import Answer
from spantables.report.design.slabs import objective_heading, objective_value
from spantables.report.labels import input_name
from spantables.report.page.plot import COLOURS, label_axes, margins
from spantables.report.wording import Wording

EMPTY = "#E4E4E4"
_MARKERS = "os^Dv<>p"
_MOST_TICKS, _KEYS_IN_A_LINE = 16, 3
_MOST_WORDED_CELLS = (15, 20)  # spans and loads


class Cell(NamedTuple):
    label: str
    value: str
    slab: int
    study: int


def _tint(colour: str, strength: float) -> Any:
    return tuple(1 - strength * (1 - part) for part in to_rgb(colour))


def _colour(study: int) -> str:
    return COLOURS[study % len(COLOURS)]


def _title(study: Answer) -> str:
    return shorten(study["title"], 34, placeholder="…")


def _legend_height(keys: Sized) -> float:
    return 10 + 12 * ceil(len(keys) / _KEYS_IN_A_LINE)


def draw_front(answer: Answer, front: Mapping[str, Answer], cloud: Any, w: Wording, figure: Any) -> None:
    axes = figure.subplots(gridspec_kw=margins(figure, top=_legend_height(answer["studies"])))
    objectives = answer["pareto"]["objectives"]
    x, y = (
        [objective_value(w, name, slab[OBJECTIVES[name]]) for slab in front.values()] for name in objectives
    )
    handles = []
    for index, study in enumerate(answer["studies"]):
        style = {"linestyle": "", "marker": _MARKERS[index % len(_MARKERS)], "markeredgewidth": 0}
        others = [
            objective_value(w, name, cloud[cloud[:, 0] == index, i]) for i, name in enumerate(objectives, 1)
        ]
        axes.plot(*others, color=_tint(_colour(index), 0.3), markersize=3, **style)
        own = [place for place, slab in enumerate(front.values()) if slab["study_number"] == index + 1]
        points = [x[place] for place in own], [y[place] for place in own]
        handles += axes.plot(
            *points, color=_colour(index), markersize=6, zorder=3, label=_title(study), **style
        )
    axes.step(x, y, where="post", color="black", linewidth=0.7)
    # Labels are thinned to those that stand clear of the one before.
    (left, right), (bottom, top), last = axes.get_xlim(), axes.get_ylim(), None
    for label, *point in zip(front, x, y, strict=True):
        if (
            last is None
            or (point[0] - last[0]) / (right - left) + (last[1] - point[1]) / (top - bottom) > 0.05
        ):
            axes.annotate(label, point, xytext=(-4, -4), textcoords="offset points", ha="right", va="top")
            last = point
    axes.margins(0.08, 0.1)
    label_axes(
        axes, w, x=objective_heading(w, answer, objectives[0]), y=objective_heading(w, answer, objectives[1])
    )
    figure.legend(
        handles, [handle.get_label() for handle in handles], loc="upper center", ncols=_KEYS_IN_A_LINE
    )


def draw_chart(
    answer: Answer, cells: Mapping[float, Mapping[float, Cell | None]], w: Wording, figure: Any
) -> None:
    axes = figure.subplots(
        gridspec_kw=margins(figure, bottom=32 + _legend_height([*answer["studies"], None]))
    )
    spans, loads = list(cells), list(next(iter(cells.values())))
    worded = len(spans) <= _MOST_WORDED_CELLS[0] and len(loads) <= _MOST_WORDED_CELLS[1]
    several, boxes, fills = len(answer["studies"]) > 1, [], []
    for i, column in enumerate(cells.values()):
        for j, cell in enumerate(column.values()):
            boxes.append([(i - 0.5, j - 0.5), (i + 0.5, j - 0.5), (i + 0.5, j + 0.5), (i - 0.5, j + 0.5)])
            if cell is None:
                fills.append(to_rgb(EMPTY))
                continue
            # With several studies the hue tells the study, and the shade one slab from the next.
            shade = 0.2 + 0.12 * (cell.slab % 3)
            fills.append(_tint(_colour(cell.study - 1) if several else COLOURS[cell.slab % 6], shade))
            if worded:
                axes.text(i, j, f"{cell.label}\n{cell.value}", ha="center", va="center", fontsize=7)

    axes.add_collection(PolyCollection(boxes, facecolors=fills, edgecolors="white", linewidths=0.8))
    axes.set(xlim=(-0.5, len(spans) - 0.5), ylim=(-0.5, len(loads) - 0.5))
    axes.set(xlabel=f"{input_name(w, 'span_m')}, {w.span_unit}", ylabel=w("design.load", unit=w.load_unit))
    for axis, values, text in (
        (axes.xaxis, spans, w.given_span),
        (axes.yaxis, loads, partial(w.value, "kN/m²")),
    ):
        places = range(0, len(values), (len(values) - 1) // _MOST_TICKS + 1)
        axis.set_ticks(places, [text(values[place]) for place in places])
    if worded:
        axes.set_title(w("design.chart_title", objective=objective_heading(w, answer, answer["minimise"])))
    keys = {_title(s): _tint(_colour(i), 0.35) for i, s in enumerate(answer["studies"])} if several else {}
    keys |= {w("design.no_slab"): to_rgb(EMPTY)} if to_rgb(EMPTY) in fills else {}
    if keys:
        figure.legend(
            [Patch(color=c) for c in keys.values()], list(keys), loc="lower center", ncols=_KEYS_IN_A_LINE
        )
