"""How to use the tables, with one cell looked up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from spantables.report.catalogue import captions
from spantables.report.catalogue.bars import bar_set_name
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.elevation import elevations
from spantables.report.catalogue.entries import load_headers
from spantables.report.catalogue.grid import PROP, Grid
from spantables.report.catalogue.marks import CAMBER, printed_note
from spantables.report.catalogue.results import Results, Table
from spantables.report.catalogue.tables import anchor_of
from spantables.report.labels import input_text, state_name
from spantables.report.page.parts import Bullets, Columns, Heading, Link, Paragraph, Part, Run, Text, Title
from spantables.report.page.parts import Table as TextTable
from spantables.report.wording import MISSING

_ROWS_SHOWN, _COLUMNS_SHOWN = 3, 5
_MOST_LISTED = 12


def _window(middle: int, length: int, size: int) -> slice:
    start = max(0, min(middle - size // 2, length - size))
    return slice(start, start + size)


def _excerpt(grid: Grid, row: int, column: int) -> Grid:
    rows = [list(entries) for entries in grid.rows]
    rows[row][column] = rows[row][column]._replace(picked=True)
    whole = replace(grid, rows=rows, feet=(), side=grid.side[:1], row_height=17)
    shown = _COLUMNS_SHOWN - any(len(grid.mark(entry)) > 6 for entry in rows[row])
    return whole.cut(_window(column, len(grid.headers), shown), _window(row, len(rows), _ROWS_SHOWN))


def _chosen_cell(tables: Tables, wanted: dict) -> tuple[int, int] | None:
    """The worked example's, or else a usable one near the middle."""
    results, load = tables.results, tables.table["load_kn_m2"]
    rows, columns = np.indices(load.shape)
    is_wanted = (np.array(results.rows)[rows] == wanted.get(results.row_key, results.rows[0])) & (
        np.array(results.spans)[columns] == wanted.get("span_m", results.spans[0])
    )
    off_centre = abs(rows / len(load) - 0.5) + abs(columns / load.shape[1] - 0.5)
    score = np.where(
        tables.usable, 2 * is_wanted + 4 * (load <= results.shown.cap_kn_m2) - off_centre, -np.inf
    )
    row, column = np.unravel_index(np.argmax(score), load.shape)
    return (int(row), int(column)) if tables.usable.any() else None


def _least_bars(tables: Tables, row: int, column: int, needed: float) -> dict[str, str] | None:
    """The set for the least tabulated load that is enough."""
    bars, w = tables.bars, tables.w
    for level, load in enumerate(bars.loads if bars else ()):
        if bars and load >= needed and (index := bars.index[level, row, column]) >= 0:
            name = bar_set_name(w, bars.names[index])
            return {"bars": name, "load": f"{load_headers(w, bars.loads)[level].text} {w.load_unit}"}
    return None


def _look_up(tables: Tables, row: int, column: int) -> list[Part]:
    results, table, w = tables.results, tables.table, tables.w
    grids = {item.kind: item for item in tables.grids}
    cell = grids["load"].grid.rows[row][column]
    assert cell.slab is not None
    printed = cell.slab["load_kn_m2"]
    needed = max((load for load in tables.span_loads if load <= printed + 1e-6), default=printed)
    fields = {
        "span": input_text(w, "span_m", results.spans[column]),
        "depth": input_text(w, "depth_mm", float(table["depth_mm"][row, 0])),
        "needed": f"{w.number(w.load_value(needed, 2 * (w.load_unit == 'kN/m²')))} {w.load_unit}",
        "load": f"{cell.text} {w.load_unit}",
        "state": state_name(w, results.states[table["governing"][row, column]]),
        "count": cell.props,
    }
    props = "unknown" if cell.props < 0 else "some" if cell.props else "none"
    page = Link(f"{results.product['name']} {captions.label(table)}", anchor_of(table))
    steps: dict[str, Text] = {
        "page": (w("catalogue.step_page"), " ", page, "."),
        "load": w("catalogue.step_load", **fields),
        "cell": w("catalogue.step_cell", **fields),
        "props": w(f"catalogue.step_props_{props}", **fields),
    }
    if table["note"][row, column] & results.note_bits.get("cantilever_propped", 0):
        spans = f"{steps['props']} " if cell.props else ""
        steps["props"] = spans + w("design.cantilever_is_propped" if spans else "design.no_props_in_spans")
    picks = [("load", column)]
    if "span" in grids and needed in tables.span_loads:
        at = tables.span_loads.index(needed)
        if (longest := grids["span"].grid.rows[row][at]).text != MISSING:
            steps["span"] = w("catalogue.step_span", longest=w.with_span_unit(longest.text), **fields)
            picks.append(("span", at))
    excerpts = [
        [Heading(grids[kind].title, level=3), _excerpt(grids[kind].grid, row, at)] for kind, at in picks
    ]
    if found := _least_bars(tables, row, column, needed):
        steps["bars"] = w("catalogue.step_bars", span=fields["span"], **found)
    numbered = [
        [Run(f"{number}  {w(f'catalogue.step_{name}_name')}", strong=True), text]
        for number, (name, text) in enumerate(steps.items(), 1)
    ]
    return [
        Paragraph(w("catalogue.guide_lead", **fields), "lead"),
        TextTable(numbered, 2, header=False, shares=(1, 4), size=9, padding=3),
        Columns(excerpts),
    ]


def _signs(results: Results) -> Iterator[list[Text]]:
    w, shown = results.wording, results.shown
    yield [Run(w("catalogue.sign_letter"), strong=True), w("catalogue.about_letter")]
    yield [Run(w("catalogue.sign_zone"), strong=True, italic=True), w("catalogue.about_zone", sign=PROP)]
    signs = {"dash": MISSING, "remark": "* †", "cap": ">"} | (
        {"range": "+"} if "span" in results.tables_in_files else {}
    )
    if not np.any(results.array("load_kn_m2") > shown.cap_kn_m2):
        del signs["cap"]
    if "camber_mm" in results.dataset:
        signs["camber"] = CAMBER
    for name, sign in signs.items():
        yield [Run(sign, strong=True), w(f"catalogue.about_{name}")]


def _some(names: Sequence[str]) -> str:
    return "; ".join(names[:_MOST_LISTED]) + "; …" * bool(names[_MOST_LISTED:])


def left_out_parts(results: Results, printed: Sequence[Table]) -> list[Part]:
    """The tables that have no page, and why."""
    w, have_pages = results.wording, {table.index for table in printed}
    labels: dict[str, dict[str, list[str]]] = {}
    for table in (table for table in results.tables() if table.index not in have_pages):
        reasons = "; ".join(printed_note(w, name) for name in table.ruled_out_by)
        name, _, rest = captions.label(table).partition(captions.DOT)
        labels.setdefault(reasons, {}).setdefault(name, []).append(rest.replace(captions.DOT, ", "))
    lines = [
        f"{name}{f' ({_some(others)})' * any(others)}: {reasons}."
        for reasons, names in labels.items()
        for name, others in names.items()
    ]
    return [Heading(w("catalogue.left_out"), level=3), Bullets(lines, "small")] if lines else []


def guide_parts(results: Results, printed: Sequence[Table]) -> list[Part]:
    w, wanted = results.wording, results.description["example"]["values"]
    parts: list[Part] = [Title(w("catalogue.guide"), size=18)]
    likeliest = sorted(printed, key=lambda table: any(wanted.get(k, v) != v for k, v in table.swept.items()))
    for tables in map(Tables, likeliest if "load" in results.tables_in_files else ()):
        if tables.has_loads and (cell := _chosen_cell(tables, wanted)):
            parts += _look_up(tables, *cell)
            break
    signs = TextTable(list(_signs(results)), 2, header=False, shares=(1, 4), size=9, padding=3)
    picture = elevations(w, list(dict.fromkeys(table.span_measure for table in printed)))
    return [*parts, Heading(w("catalogue.picture")), picture, Heading(w("catalogue.signs")), signs]
