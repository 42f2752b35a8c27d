"""The catalogue's plots: loads against span, the bond methods side by side, casting, and buckling."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from spantables.mechanics.arrays import spread
from spantables.report.catalogue import captions
from spantables.report.catalogue.entries import entry, span_headers
from spantables.report.catalogue.grid import Entry, Grid, Line
from spantables.report.catalogue.results import Results, Table
from spantables.report.labels import STATE_STYLES, input_heading, input_value, setting, state_name
from spantables.report.page.parts import (
    Bullets,
    Columns,
    Heading,
    Paragraph,
    Part,
    Plot,
    Run,
    Title,
    Together,
)
from spantables.report.page.parts import Table as TextTable
from spantables.report.page.plot import COLOURS, DASHES, label_axes, margins
from spantables.report.page.style import INK, RULE
from spantables.report.wording import LOAD_UNITS, Wording
from spantables.study.grid import DEPTH_KEYS

Panel = Callable[[Any], None]
_MOST_COMPARED, _MOST_SPANS_COMPARED = 2, 14
_AXES_HEIGHT, _BELOW_AXES, _LEGEND_ROW = 118.0, 32.0, 10.0
_SIGNS = ("sagging", "hogging")


def _draw(panel: Panel, legend_rows: int, figure: Any) -> None:
    """The legend is under the plot, where it hides no curve."""
    bottom = _BELOW_AXES + _LEGEND_ROW * legend_rows
    axes = figure.subplots(gridspec_kw=margins(figure, left=40, right=12, bottom=bottom, top=4))
    panel(axes)
    spacing = {"borderpad": 0, "labelspacing": 0.15, "columnspacing": 0.9, "handletextpad": 0.4}
    figure.legend(loc="lower center", ncols=2, borderaxespad=0, fontsize=7.5, **spacing)


def _panels(captioned: Sequence[tuple[str, Panel]], curves: int) -> list[Part]:
    """Two to a row, under their captions."""
    rows = (curves + 1) // 2
    height = _AXES_HEIGHT + _BELOW_AXES + _LEGEND_ROW * rows
    cells: list[list[Part]] = [
        [Paragraph(Run(caption, strong=True), "fine"), Plot(partial(_draw, panel, rows), height)]
        for caption, panel in captioned
    ]
    return [Columns([*cells, []][first : first + 2]) for first in range(0, len(cells), 2)]


def _style(number: int) -> dict[str, Any]:
    return {"color": COLOURS[number % len(COLOURS)], "linestyle": DASHES[number % len(DASHES)]}


def _load_axes(axes: Any, results: Results, highest: float, caps: float = 1.25) -> None:
    w = results.wording
    top = min(highest, caps * results.shown.cap_kn_m2) if highest > 0 else 1.0
    axes.set_ylim(0, top * LOAD_UNITS[w.load_unit][0])
    axes.locator_params(nbins=5)
    label_axes(axes, w, x=input_heading(w, "span_m"), y=w("catalogue.load_axis", unit=w.load_unit))


def _plot_load(axes: Any, results: Results, load: Any, **style: Any) -> None:
    w, marker = results.wording, "o" if len(results.spans) < 3 else ""
    spans = w.converted("span_m", np.array(results.spans))
    axes.plot(spans, load * LOAD_UNITS[w.load_unit][0], marker=marker, **style)


def _filled_rows(table: Table) -> list[int]:
    return np.flatnonzero(~np.isnan(table["load_kn_m2"]).all(axis=1)).tolist()


def _typical_row(table: Table) -> int:
    filled = _filled_rows(table)
    return filled[len(filled) // 2]


def _row_caption(table: Table, row: int, label: str) -> str:
    depth = setting(table.results.wording, "depth_mm", float(table["depth_mm"][row, 0]))
    return captions.DOT.join(filter(None, (label, depth)))


def _limit_states(table: Table, row: int, axes: Any) -> None:
    results, w = table.results, table.results.wording
    envelope = table["load_kn_m2"][row]
    _plot_load(axes, results, envelope, color=RULE, linewidth=5, label=w("catalogue.envelope"))
    for number, state in enumerate(results.limit_states):
        if not np.isnan(load := table[f"load_{state}_kn_m2"][row]).all():
            colour = {"color": STATE_STYLES[state][-1]} if state in STATE_STYLES else {}
            _plot_load(axes, results, load, label=state_name(w, state), **_style(number) | colour)
    _load_axes(axes, results, 2 * np.nanmax(envelope))


def _load_curves(results: Results, tables: Sequence[Table], most: int) -> list[Part]:
    w, filled = results.wording, [table for table in tables if _filled_rows(table)]
    picks = [(table, _typical_row(table)) for table in spread(filled, most)]
    if len(filled) == 1:
        picks = [(filled[0], row) for row in spread(_filled_rows(filled[0]), 2)]
    captioned = [
        (_row_caption(t, row, captions.label(t)), partial(_limit_states, t, row)) for t, row in picks
    ]
    heading = Heading(w("catalogue.load_curves"), w("catalogue.load_curves_aside"))
    return [heading, *_panels(captioned, len(results.limit_states) + 1)] if picks else []


def _casting(w: Wording, curves: Mapping[str, Any], axes: Any) -> None:
    spans = w.converted("span_m", np.array(curves["span_m"]))
    for number, state in enumerate(key for key in curves if key != "span_m"):
        axes.plot(spans, curves[state], label=state_name(w, state), **_style(number))
    axes.axhline(1, color=INK, linewidth=0.8)
    axes.set_ylim(0, 1.8)
    axes.locator_params(nbins=5)
    label_axes(axes, w, x=input_heading(w, "span_m"), y=w("catalogue.utilisation"))


def _casting_curves(results: Results) -> list[Part]:
    w, description = results.wording, results.description
    example = description["example"]
    sizes = {key: value for key, value in results.study["grid"].items() if key in DEPTH_KEYS}
    slab = {key: v for key, v in (sizes | example["values"]).items() if key not in ("span_m", "method") and v}
    found = [pair for pair in zip(description["sheets"], description["casting"], strict=True) if pair[1]]
    captioned = []
    for sheet, curves in spread(found, 2):
        member = "thickness_mm" if "thickness_mm" in sheet else "truss"
        others = {key: value for key, value in slab.items() if key != member}
        caption = captions.DOT.join((captions.member(w, member, sheet[member]), *captions.phrases(w, others)))
        captioned.append((caption, partial(_casting, w, curves)))
    heading = Heading(w("catalogue.casting_curves"), w("catalogue.casting_curves_aside"))
    return [heading, *_panels(captioned, max(len(curves) - 1 for _, curves in found))] if found else []


def _signature(w: Wording, sheets: Sequence[Mapping[str, Any]], sign: str, axes: Any) -> None:
    for number, sheet in enumerate(sheets):
        lengths = w.converted("mm", np.array(sheet["signature"]["half_wavelength_mm"]))
        moments = w.converted("moment_nm", np.array(sheet["signature"][sign]["moment_nm"]))
        label = captions.member(w, "thickness_mm", sheet["thickness_mm"])
        axes.loglog(lengths, moments, label=label, **_style(number))
    axes.set_xlim(*w.converted("mm", np.array([10, 10_000])))
    lowest = w.converted("moment_nm", min(sheet["signature"][sign]["local_nm"] for sheet in sheets))
    axes.set_ylim(lowest / 10, lowest * 100)
    axes.minorticks_off()
    x, y = w("catalogue.half_wavelength"), w("catalogue.critical_moment")
    label_axes(axes, w, x=f"{x}, {w.unit('mm')}", y=f"{y}, {w.unit('moment_nm')}")


def _signature_curves(results: Results) -> list[Part]:
    w = results.wording
    if not (sheets := [sheet for sheet in results.description["sheets"] if sheet.get("signature")]):
        return []
    modes = [(sign, mode) for sign in _SIGNS for mode in ("local", "distortional")]
    names = [f"{w(f'catalogue.{sign}')}: {w(f'catalogue.{mode}')}" for sign, mode in modes]
    rows = [[f"{w('catalogue.critical_moment')}, {w.unit('moment_nm')}", *names]] + [
        [
            captions.member(w, "thickness_mm", sheet["thickness_mm"]),
            *(w.value("moment_nm", sheet["signature"][sign][f"{mode}_nm"], 0) for sign, mode in modes),
        ]
        for sheet in sheets
    ]
    notes = [w("catalogue.signature_lead")]
    notes += [w("catalogue.in_doubt")] * any(
        s["signature"][sign]["in_doubt"] for s in sheets for sign in _SIGNS
    )
    notes += [w("basis.stand_in")] * results.product["stand_in"]
    panels = [(w(f"catalogue.{sign}"), partial(_signature, w, sheets, sign)) for sign in _SIGNS]
    table = TextTable(rows, size=8, padding=1)
    heading = Heading(w("catalogue.signature"))
    return [Together([heading, *_panels(panels, len(sheets)), table, Paragraph(" ".join(notes), "small")])]


def curve_parts(results: Results, tables: Sequence[Table]) -> list[Part]:
    """About a page of them."""
    signature = _signature_curves(results)
    parts = [*_load_curves(results, tables, 2 if signature else 4), *_casting_curves(results), *signature]
    return [Title(results.wording("catalogue.curves"), size=18), *parts] if parts else []


def _methods(tables: Sequence[Table], row: int, axes: Any) -> None:
    results, w = tables[0].results, tables[0].results.wording
    loads = [table["load_shear_bond_kn_m2"][row] for table in tables]
    for table, load in zip(tables, loads, strict=True):
        name = input_value(w, "method", table.values["method"])
        _plot_load(axes, results, load, label=name, **_style(table.index[-1]))
    _load_axes(axes, results, 1.1 * np.nanmax(loads), caps=3)


def _methods_grid(tables: Sequence[Table], row: int) -> Grid:
    results, w = tables[0].results, tables[0].results.wording
    columns = spread(range(len(results.spans)), _MOST_SPANS_COMPARED)
    names = [Entry(input_value(w, "method", table.values["method"])) for table in tables]
    loads = np.array([table["load_shear_bond_kn_m2"][row, columns] for table in tables])
    usable = np.where(loads >= results.shown.least_load_kn_m2, loads, np.nan)
    rows = [[entry(w.load(load, results.load_decimals())) for load in own] for own in usable.tolist()]
    headers = span_headers(results)
    band = w(f"catalogue.span_{tables[0].span_measure}", unit=w.span_unit)
    side = Line(_row_caption(tables[0], row, ""), w.load_unit, names)
    return Grid([side], band, [headers[column] for column in columns], rows, worded=True, row_height=13.5)


def method_parts(results: Results, tables: Sequence[Table]) -> list[Part]:
    """Nothing unless a slab has loads by two methods."""
    w, groups = results.wording, {}  # type: ignore[var-annotated]
    for table in filter(_filled_rows, tables) if "method" in results.table_dims else ():
        groups.setdefault(table.index[:-1], []).append(table)
    compared = spread([group for group in groups.values() if len(group) > 1], _MOST_COMPARED)
    methods = dict.fromkeys(table.values["method"] for group in compared for table in group)
    parts: list[Part] = [
        Title(w("catalogue.methods"), size=18),
        Paragraph(w("catalogue.methods_lead")),
        Bullets([w(key) for method in methods if w.has(key := f"catalogue.about_{method}")]),
    ]
    for group in compared:
        filled = _filled_rows(group[0])
        rows = spread(filled, 2)
        panels = [(_row_caption(group[0], row, ""), partial(_methods, group, row)) for row in rows]
        shown = spread(filled, 3) if len(compared) == 1 else [_typical_row(group[0])]
        heading = Heading(captions.label(group[0], without=("method",)))
        parts += [heading, *_panels(panels, len(group)), *(_methods_grid(group, row) for row in shown)]
    return parts if compared else []
