"""The tornado, the Sobol indices, and the map of limit states."""

from collections import Counter
from itertools import groupby
from math import ceil
from textwrap import shorten
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from spantables.report.design.optimum_plots import EMPTY
from spantables.report.design.parts import Answer, known, reason
from spantables.report.labels import STATE_STYLES, input_heading, input_name, short_value
from spantables.report.page.plot import COLOURS, label_axes, margins
from spantables.report.wording import Wording

_NO_LOAD = "no_load"


def _label(w: Wording, item: Answer, output: str) -> str:
    name, elasticity = shorten(input_name(w, item["input"]), 36, placeholder="…"), item[output]["elasticity"]
    return name if elasticity is None else f"{name} ({w.number(round(elasticity, 2), 2)})"


def draw_influences(inputs: list[Answer], base: float | None, output: str, w: Wording, figure: Any) -> None:
    """The tornado, widest bar on top, and beside it the indices of the same inputs."""
    at_base = base or np.nan

    def swings(item: Answer) -> list[float]:
        return [100 * (known(item[output][end]) / at_base - 1) for end in ("at_low", "at_high")]

    items = sorted(inputs, key=lambda item: np.ptp([0, *np.nan_to_num(swings(item), nan=-100)]))
    places, labels = np.arange(len(items)), [_label(w, item, output) for item in items]
    frame = margins(figure, left=18 + 4.4 * max(map(len, labels))) | {"wspace": 0.1}
    tornado, shares = figure.subplots(1, 2, width_ratios=(3, 2), gridspec_kw=frame)
    changes = np.array([swings(item) for item in items]).T
    for change, offset, colour, name in zip(
        changes, (0.19, -0.19), COLOURS, ("low_end", "high_end"), strict=False
    ):
        tornado.barh(places + offset, np.nan_to_num(change), 0.38, color=colour, label=w(f"design.{name}"))
        if np.isfinite(at_base) and (empty := np.isnan(change)).any():
            tornado.plot(np.zeros(empty.sum()), places[empty] + offset, "x", color=colour, markersize=5)
    tornado.axvline(0, color="black", linewidth=0.6)
    label_axes(tornado, w, x=w(f"design.change_in_{output}"), y="")

    for order, offset, colour in (("first_order", 0.19, COLOURS[2]), ("total_order", -0.19, COLOURS[4])):
        value, low, high = (
            np.array([known(i[output][order + end]) for i in items]) for end in ("", "_low", "_high")
        )
        shares.barh(places + offset, np.nan_to_num(value), 0.38, color=colour, label=w(f"design.{order}"))
        shares.hlines(places + offset, low, high, color="black", linewidth=0.7)
    shares.set_xlim(left=0)
    label_axes(shares, w, x=w("design.sobol_index"), y="")

    tornado.set_yticks(places, labels)
    shares.set_yticks([])
    for axes in (tornado, shares):
        axes.set_ylim(-0.6, len(items) - 0.4)
        axes.grid(False, axis="y")
        axes.locator_params(axis="x", nbins=6)
    figure.legend(loc="upper right", ncols=4)


def _states(found: Answer) -> list[list[str]]:
    return [
        [_NO_LOAD if load is None else state for load, state in zip(*row, strict=True)]
        for row in zip(found["load_kn_m2"], found["governing"], strict=True)
    ]


def state_shares(found: Answer) -> dict[str, float]:
    counts = Counter(state for row in _states(found) for state in row)
    return {state: count / counts.total() for state, count in counts.most_common()}


def _places(w: Wording, axis: Answer) -> tuple[Any, Any, float]:
    """The centres and edges of the cells, and the base slab. Steps are drawn evenly spaced."""
    if axis["stepped"]:
        count = len(axis["values"])
        return np.arange(count), np.arange(count + 1) - 0.5, axis["values"].index(axis["base"])
    values = w.converted(axis["input"], np.array(axis["values"], float))
    edges = np.concatenate([values[:1], (values[1:] + values[:-1]) / 2, values[-1:]])
    return values, edges, w.converted(axis["input"], axis["base"])


def _fill(state: str) -> str:
    return STATE_STYLES[state][1] if state in STATE_STYLES else EMPTY


def draw_map(found: Answer, w: Wording, figure: Any) -> None:
    states = list(state_shares(found))
    axes = figure.subplots(gridspec_kw=margins(figure, left=52, top=10 + 12 * ceil(len(states) / 3)))
    (x, xs, x_base), (y, ys, y_base) = _places(w, found["x"]), _places(w, found["y"])
    boxes, fills = [], []
    for j, row in enumerate(_states(found)):
        i = 0
        for state, run in groupby(row):
            start, i = i, i + len(list(run))
            boxes.append([(xs[start], ys[j]), (xs[i], ys[j]), (xs[i], ys[j + 1]), (xs[start], ys[j + 1])])
            fills.append(_fill(state))
    axes.add_collection(PolyCollection(boxes, facecolors=fills, edgecolors=fills, linewidths=0.4))
    axes.set(xlim=(xs[0], xs[-1]), ylim=(ys[0], ys[-1]))

    loads = w.in_load_unit(np.array(found["load_kn_m2"], float))
    if not (found["x"]["stepped"] or found["y"]["stepped"]) and np.isfinite(loads).any():
        low, high = np.nanquantile(loads, [0.02, 0.85])
        levels = [v for v in MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(low, high) if v > 0]
        if high - low > 1e-6:
            lines = axes.contour(x, y, loads, levels, colors="#444444", linewidths=0.6)
            axes.clabel(lines, fmt=lambda value: w.number(value), fontsize=7)
    axes.plot(x_base, y_base, "o", color="black", markersize=5, clip_on=False)
    label_axes(axes, w, x=input_heading(w, found["x"]["input"]), y=input_heading(w, found["y"]["input"]))
    axes.grid(False)
    for axis, places, name in ((axes.xaxis, x, "x"), (axes.yaxis, y, "y")):
        if found[name]["stepped"]:
            every = len(places) // 16 + 1
            labels = [short_value(w, found[name]["input"], value) for value in found[name]["values"][::every]]
            axis.set_ticks(places[::every], labels)
    handles = [Patch(facecolor=_fill(state), edgecolor="#888888", linewidth=0.5) for state in states]
    figure.legend(handles, [reason(w, state) for state in states], loc="upper center", ncols=3)
