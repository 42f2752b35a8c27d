"""The index over depth and span, with the tests and the planned specimens drawn on it."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spantables.lab.specimens import BendingTest
from spantables.mechanics.arrays import Array
from spantables.probability.analysis import Rated
from spantables.report.labels import input_heading
from spantables.report.page.parts import Plot
from spantables.report.page.style import INK, WHITE, mixed
from spantables.report.reliability.conclusion import index_text, table_name
from spantables.report.wording import Wording

_MOST_DOWN = 12
_COLUMN, _ROW, _AROUND = 23.0, 25.0, 66.0  # pt
_ORANGE, _BLUE = "#E8590C", "#0072B2"
_FULL_COLOUR = 1.5  # in β, from the target
_ALONE = {"span_m": 0.2, "depth_mm": 10.0}  # the size of the only cell along an axis
_BOLD = {"weight": "semibold", "family": "Source Sans Pro"}


class Blocks(NamedTuple):
    """Along one axis. Where the values are too many to read, neighbours share a block."""

    edges: Array
    centres: Array
    of_cell: Array


def _blocks(own: Rated, key: str, most: int) -> Blocks:
    values, place = np.unique(own.table.columns[key], return_inverse=True)
    gaps = np.diff(values) if len(values) > 1 else [_ALONE[key]]
    edges = np.concatenate([[values[0] - gaps[0] / 2], values + np.append(gaps, gaps[-1])[: len(values)] / 2])
    size = -(-len(values) // most)
    count = len(values) // size  # the last block takes the remainder
    edges = np.append(edges[::size][:count], edges[-1])
    centres = values if size == 1 else (edges[1:] + edges[:-1]) / 2
    return Blocks(edges, centres, np.minimum(place // size, count - 1))


def _cell(w: Wording, own: Rated, cells: Array) -> tuple[str, str]:
    """The text and the ground of a block: those of its lowest cell."""
    indices = own.indices
    if indices.has_no_resistance[cells].any():
        return "×", mixed(WHITE, _ORANGE, 0.7)
    if not indices.converged[cells].all():
        return "?", "#D0D4D9"
    beta = float(indices.beta[cells].min())
    excess = (beta - own.settings.target) / _FULL_COLOUR
    colour = mixed(WHITE, _BLUE if excess >= 0 else _ORANGE, 0.08 + 0.5 * min(abs(excess), 1))
    return index_text(w, beta), colour


def _places(w: Wording, tests: Sequence[BendingTest]) -> Array:
    """A row of spans and a row of depths, in the reader's units."""
    spans, depths = np.array([(4 * test.shear_span / 1e3, test.depth) for test in tests]).reshape(-1, 2).T
    return np.array([w.converted("span_m", spans), w.converted("depth_mm", depths)])


def _text_height(corner: Array, size: Array, specimens: Array) -> float:
    """As a share of the block's height: in its middle, or else clear of the specimens in it."""
    across, up = (specimens - corner[:, None]) / size[:, None]
    near = up[(np.abs(across - 0.5) < 0.3) & (np.abs(up - 0.5) < 0.5)]
    return 0.5 if not len(near) else 0.21 if near.mean() > 0.52 else 0.79


def _draw(w: Wording, own: Rated, planned: Sequence[BendingTest], figure: Any) -> None:
    from matplotlib.patches import Rectangle

    from spantables.report.page.plot import label_axes, margins

    axes = figure.subplots(gridspec_kw=margins(figure, left=46, top=30, bottom=34))
    room = int(figure.bbox.width * 72 / figure.dpi / _COLUMN) - 2
    across, down = _blocks(own, "span_m", room), _blocks(own, "depth_mm", _MOST_DOWN)
    x, y = w.converted("span_m", across.edges), w.converted("depth_mm", down.edges)
    places = {"tests": _places(w, own.series.tests if own.series else ()), "planned": _places(w, planned)}
    for i, j in np.unique(np.column_stack([across.of_cell, down.of_cell])[own.is_rated], axis=0):
        cells = own.is_rated & (across.of_cell == i) & (down.of_cell == j)
        (text, ground), inside = _cell(w, own, cells), not own.is_marked[cells].any()
        corner, size = np.array([x[i], y[j]]), np.array([x[i + 1] - x[i], y[j + 1] - y[j]])
        edge: Any = {"ec": INK, "lw": 0.6, "zorder": 1.5} if inside else {"ec": WHITE, "lw": 0.8}
        axes.add_artist(Rectangle((x[i], y[j]), *size, fc=ground, **edge))
        middle = corner + size * (0.5, _text_height(corner, size, np.hstack(list(places.values()))))
        axes.text(*middle, text, ha="center", va="center_baseline", size=7.5, **(_BOLD if inside else {}))
    axes.update_datalim([(x[0], y[0]), (x[-1], y[-1])])
    for name, marker, face in (("tests", "o", INK), ("planned", "D", WHITE)):
        if places[name].size:
            style = {"ms": 4.2, "mfc": face, "mec": INK, "mew": 0.8, "zorder": 4}
            axes.plot(*places[name], marker, label=w(f"reliability.key_{name}"), **style)
    axes.margins(0.015)
    axes.autoscale_view()
    label_axes(axes, w, x=input_heading(w, "span_m"), y=input_heading(w, "depth_mm"))
    axes.grid(False)
    for axis, key, blocks in ((axes.xaxis, "span_m", across), (axes.yaxis, "depth_mm", down)):
        # The study's own values, unless the tests lie far beyond them or they would overlap.
        whole, own_values = np.ptp(axis.get_view_interval()), w.converted(key, blocks.centres)
        are_round = np.allclose(own_values, own_values.round(2))
        if are_round and np.ptp(own_values) > 0.7 * whole and np.diff(own_values).min() > whole / 22:
            axis.set_ticks(own_values)
    axes.set_title(f"β  ·  {table_name(w, own.table.fixed)}", loc="left", **_BOLD)
    if axes.lines:
        axes.legend(loc="lower right", bbox_to_anchor=(1, 0.99), ncols=2, borderaxespad=0, handletextpad=0)


def beta_map(w: Wording, own: Rated, planned: Sequence[BendingTest]) -> Plot:
    rows = len(_blocks(own, "depth_mm", _MOST_DOWN).centres)
    description = w("reliability.map_of", table=table_name(w, own.table.fixed))
    return Plot(partial(_draw, w, own, planned), _AROUND + _ROW * max(rows, 5), description=description)
