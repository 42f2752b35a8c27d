"""How to use the tables, with one cell looked up."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.elevation import arrangements, elevations
from spantables.report.catalogue.grid import PROP, Entry, Grid, Line
from spantables.report.catalogue.marks import CAMBER
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.tables import kinds_of_each_sheet
from spantables.report.catalogue.tabulation import Tabulation
from spantables.report.labels import input_text, state_name
from spantables.report.page.parts import (
    Columns,
    Heading,
    Link,
    Paragraph,
    Part,
    Run,
    Space,
    Text,
    Title,
    Together,
)
from spantables.report.page.parts import Table as TextTable
from spantables.report.wording import MISSING, Wording

_ROWS_SHOWN, _COLUMNS_SHOWN = 3, 5


def _window(middle: int, length: int, size: int) -> slice:
    start = max(0, min(middle - size // 2, length - size))
    return slice(start, start + size)


def _excerpt(grid: Grid, row: int, column: int, feet: Sequence[Line] = ()) -> Grid:
    rows = [list(entries) for entries in grid.rows]
    rows[row][column] = rows[row][column]._replace(picked=True)
    whole = replace(grid, rows=rows, feet=feet, across=0, side=grid.side[:1], row_height=17)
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


def _look_up(item: Tabulation, tables: Tables, row: int, column: int) -> list[Part]:
    results, table, w = tables.results, tables.table, tables.w
    grids = {own.kind: own for own in tables.grids}
    cell = grids["load"].grid.rows[row][column]
    assert cell.slab is not None
    printed = cell.slab["load_kn_m2"]
    needed = max((load for load in results.span_loads if load <= printed + 1e-6), default=printed)
    fields = {
        "span": input_text(w, "span_m", results.spans[column]),
        "depth": input_text(w, "depth_mm", float(table["depth_mm"][row, 0])),
        "needed": f"{w.number(w.load_value(needed, 2 * (w.load_unit == 'kN/m²')))} {w.load_unit}",
        "load": f"{cell.text} {w.load_unit}",
        "state": state_name(w, results.states[table["governing"][row, column]]),
        "count": cell.props,
    }
    props = "unknown" if cell.props < 0 else "some" if cell.props else "none"
    steps: dict[str, Text] = {
        "page": _page_step(item),
        "load": w("catalogue.step_load", **fields),
        "cell": w("catalogue.step_cell", **fields),
        "props": w(f"catalogue.step_props_{props}", **fields),
    }
    if table["note"][row, column] & results.note_bits.get("cantilever_propped", 0):
        spans = f"{steps['props']} " if cell.props else ""
        steps["props"] = spans + w("design.cantilever_is_propped" if spans else "design.no_props_in_spans")
    picks = [("load", column)]
    if "span" in grids and needed in results.span_loads:
        at = results.span_loads.index(needed)
        if (longest := grids["span"].grid.rows[row][at]).text != MISSING:
            steps["span"] = w("catalogue.step_span", longest=w.with_span_unit(longest.text), **fields)
            picks.append(("span", at))
    excerpts = [
        [Heading(grids[kind].title, level=3), _excerpt(grids[kind].grid, row, at)] for kind, at in picks
    ]
    return _steps(w, w("catalogue.guide_lead", **fields), steps, excerpts)


def _steps(
    w: Wording, lead: str, steps: Mapping[str, Text], excerpts: Sequence[Sequence[Part]]
) -> list[Part]:
    numbered = [
        [Run(f"{number}  {w(f'catalogue.step_{name}_name')}", strong=True), text]
        for number, (name, text) in enumerate(steps.items(), 1)
    ]
    table = TextTable(numbered, 2, header=False, shares=(1, 4), size=9, padding=3)
    return [Paragraph(lead, "lead"), table, Columns(excerpts)]


def _page_step(item: Tabulation) -> Text:
    results = item.table.results
    return results.wording("catalogue.step_page"), " ", Link(f"{results.name} {item.label}", item.anchor), "."


def _middle_cell(grid: Grid) -> tuple[int, int] | None:
    """Of those that offer a slab, and that name bars if any does."""
    cells = [
        (
            ("φ" not in entry.text) + abs(row / len(grid.rows) - 0.45) + abs(column / len(entries) - 0.4),
            row,
            column,
        )
        for row, entries in enumerate(grid.rows)
        for column, entry in enumerate(entries)
        if entry.slab and entry.text != MISSING
    ]
    return min(cells)[1:] if cells else None


def _block_name(grid: Grid, row: int) -> Entry:
    return next(name for name in grid.side[0].entries[row::-1] if name.text)


def _of_one_sheet(grid: Grid, row: int, column: int) -> Grid:
    """With the rows around that cell."""
    rows = [list(entries) for entries in grid.rows]
    rows[row][column] = rows[row][column]._replace(picked=True)
    run, window = (
        next(run for _, run in grid.runs() if run.stop > column),
        _window(row, len(rows), _ROWS_SHOWN),
    )
    names = list(grid.side[0].entries)
    names[window.start] = _block_name(grid, window.start)
    whole = replace(
        grid, rows=rows, side=[grid.side[0]._replace(entries=names), *grid.side[1:]], row_height=17
    )
    return whole.cut(run).cut(_window(column - run.start, run.stop - run.start, _COLUMNS_SHOWN - 1), window)


def _look_up_span(item: Tabulation) -> list[Part]:
    w, (bare, *others) = item.table.results.wording, item.grids
    if not (at := _middle_cell(bare.grid)):
        return []
    grid, row = bare.grid, at[0]
    column = grid.groups.index(grid.groups[at[1]])  # under the least load, a prop gains most
    fields = {
        "depth": f"{grid.side[1].entries[row].text} {grid.side[1].unit}",
        "sheet": grid.groups[column].rstrip(" *†‡§¶#"),
        "needed": f"{grid.headers[column].text} {w.load_unit}",
        "arrangement": _block_name(grid, row).text,
        "span": w.with_span_unit(grid.rows[row][column].text),
    }
    steps: dict[str, Text] = {
        "page": _page_step(item),
        "load": w("catalogue.step_load", **fields),
        "cell": w("catalogue.step_unpropped", table=bare.title, **fields),
    }
    excerpts = [[Heading(bare.title, level=3), _of_one_sheet(grid, row, column)], []]
    if others[0].kind == "propped":
        propped, wanted = others[0].grid, (grid.rows[row][column].slab or {})["values"]
        count, depths = wanted["deck_spans"], len(item.table.results.rows)
        name = w(f"catalogue.arrangement_{count}").lower()
        firsts = range(0, len(propped.rows), depths)
        row = row % depths + next((n for n in firsts if name in _block_name(propped, n).text.lower()), 0)
        cell = propped.rows[row][column]
        if cell.slab and cell.slab["values"]["span_m"] > wanted["span_m"]:
            steps["props"] = w("catalogue.step_propped", span=w.with_span_unit(cell.text))
            excerpts[1] = [Heading(others[0].title, level=3), _of_one_sheet(propped, row, column)]
    return _steps(w, w("catalogue.guide_lead_span", **fields), steps, excerpts)


def _look_up_bars(item: Tabulation) -> list[Part]:
    w, slab = item.table.results.wording, item.grids[len(item.grids) // 2]
    if not (at := _middle_cell(slab.grid)):
        return []
    (row, column), grid = at, slab.grid
    fields = {
        "slab": slab.title,
        "span": w.with_span_unit(grid.headers[column].text),
        "needed": grid.side[0].entries[row].text,
        "bars": grid.rows[row][column].text,
    }
    steps: dict[str, Text] = {
        "page": _page_step(item),
        "load": w("catalogue.step_load", **fields),
        "cell": w("catalogue.step_bars", **fields),
        "props": w("catalogue.step_rows"),
    }
    excerpt = _excerpt(grid, row, column, feet=grid.feet)
    return _steps(
        w, w("catalogue.guide_lead_bars", **fields), steps, [[Heading(slab.title, level=3), excerpt]]
    )


def _look_up_load(found: Sequence[Tabulation]) -> list[Part]:
    """On the page of the worked example, if that has a load."""
    results = found[0].table.results
    wanted = results.description["example"]["values"]
    for item in sorted(
        found, key=lambda item: any(wanted.get(k, v) != v for k, v in item.table.swept.items())
    ):
        tables = Tables(item.table, kinds=kinds_of_each_sheet(results))
        if cell := _chosen_cell(tables, wanted):
            return _look_up(item, tables, *cell)
    return []


def _signs(members: Sequence[Results], kinds: Container[str]) -> Iterator[list[Text]]:
    """Those of the kinds of table that are printed."""
    w = members[0].wording
    yield [Run(w("catalogue.sign_letter"), strong=True), w("catalogue.about_letter")]
    counts = "load" in kinds or "span" in kinds
    if counts or "propped" in kinds:
        about = w("catalogue.about_zone", sign=PROP) if counts else w("catalogue.about_one_line")
        yield [Run(w("catalogue.sign_zone"), strong=True, italic=True), about]
    is_capped = any(np.any(results.array("load_kn_m2") > results.shown.cap_kn_m2) for results in members)
    signs = {
        "dash" if counts else "empty": (MISSING, True),
        "remark": ("* †", True),
        "cap": (">", "load" in kinds and is_capped),
        "range": ("+", "span" in kinds or "unpropped" in kinds),
        "camber": (CAMBER, counts and any("camber_mm" in results.dataset for results in members)),
    }
    for name, (sign, is_used) in signs.items():
        if is_used:
            yield [Run(sign, strong=True), w(f"catalogue.about_{name}")]


def guide_parts(leading: Sequence[Sequence[Tabulation]]) -> list[Part]:
    """`leading` has each product's pages. Each kind of table is explained once."""
    members, every = [found[0].table.results for found in leading], [item for own in leading for item in own]
    w, kinds = members[0].wording, {grid.kind for item in every for grid in item.grids}

    def pages(found: Sequence[Tabulation], kind: str) -> list[Tabulation]:
        return [item for item in found if item.grids[0].kind == kind]

    candidates = (
        map(_look_up_span, pages(every, "unpropped")),
        map(_look_up_bars, pages(every, "bars")),
        map(_look_up_load, filter(None, (pages(found, "load") for found in leading))),
    )
    examples = [parts for own in candidates if (parts := next(filter(None, own), None))]
    measures = list(dict.fromkeys(item.table.span_measure for item in every))
    picture = [
        Heading(w("catalogue.picture")),
        elevations(w, measures, as_cells=bool(kinds & {"load", "span"})),
    ]
    if "unpropped" in kinds:
        counts = sorted({t.grid["deck_spans"] for item in pages(every, "unpropped") for t in item.covers})
        picture.insert(1, arrangements(w, counts))
    signs = TextTable(list(_signs(members, kinds)), 2, header=False, shares=(1, 4), size=9, padding=3)
    first = [Title(w("catalogue.guide"), size=18), *(examples[0] if examples else ())]
    closing = [*picture, Heading(w("catalogue.signs")), signs]
    if not examples[1:]:
        return [Together([*first, *closing])]
    return [Together(first), *(Together([Space(8), *parts]) for parts in examples[1:]), Together(closing)]
