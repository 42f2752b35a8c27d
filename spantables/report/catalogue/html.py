"""The table pages as HTML, in which every cell of a slab is a button that carries its inputs."""

import json
from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path

from spantables.report.catalogue.grid import Entry, Grid, Key, TablePage
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.tables import as_pages, printed_tables, tabulations
from spantables.report.page.html import Setting, as_html, inline, markup

STYLE = Path(__file__).with_name("grid.css").read_text(encoding="utf-8")  # after the page's own


def table_pages(results: Results, *, top_level: int = 2) -> list[tuple[str, Callable[[], str]]]:
    """Each page's label, and the function that renders it."""
    pages = as_pages(tabulations(results, printed_tables(results)), linked=False)
    render = partial(as_html, colour=results.shown.colour, top_level=top_level)
    return [(page.label, partial(render, [page])) for page in pages]


def _zone(props: int) -> str:
    return "propped" if props > 0 else ""


def _cell(grid: Grid, row: int, column: int) -> str:
    entry = grid.rows[row][column]
    above, before = grid.rows[max(row - 1, 0)][column], grid.rows[row][max(column - 1, 0)]

    def edge(name: str, other: Entry) -> str:
        return name if grid.is_tinted(other) != grid.is_tinted(entry) else ""

    classes = " ".join(
        filter(None, (_zone(grid.is_tinted(entry)), edge("over", above), edge("after", before)))
    )
    inner = f"{inline(entry.text)}<small>{inline(grid.mark(entry))}</small>"
    if entry.slab:
        inputs = escape(json.dumps(entry.slab))
        inner = f'<button type="button" class="cell" tabindex="-1" data-cell="{inputs}">{inner}</button>'
    return f'<td class="{classes}">{inner}</td>'


@markup.register
def _grid(grid: Grid, _: Setting) -> str:
    bands = grid.runs() or [(grid.band, slice(None))] * bool(grid.band)
    names = "".join(
        f'<th scope="col" class="side" rowspan="{1 + bool(bands)}">{inline(line.name)}'
        f"{'<br>' * bool(line.unit)}{inline(line.unit)}</th>"
        for line in grid.side
    )
    headers = "".join(f'<th scope="col">{inline(header.text)}<small></small></th>' for header in grid.headers)
    band = "".join(
        f'<th scope="colgroup" class="band" colspan="{len(grid.headers[run])}">{inline(name)}</th>'
        for name, run in bands
    )
    body = []
    for row, entries in enumerate(grid.rows):
        first, *others = (inline(line.entries[row].text) for line in grid.side)
        cells = [f'<th scope="row" class="side">{first}</th>' if first else "<td></td>"]
        cells += [f'<td class="side">{text}</td>' for text in others]
        body.append("".join(cells + [_cell(grid, row, column) for column in range(len(entries))]))
    for line in grid.feet:
        cells = [f"<td>{inline(entry.text)}<small></small></td>" for entry in line.entries]
        body.append(f'<th scope="row" colspan="{len(grid.side)}">{inline(line.heading)}</th>{"".join(cells)}')
    return (
        f'<div class="scrolls" tabindex="0"><table class="grid{" worded" * grid.worded}">'
        f"<thead><tr>{names}{band}{'</tr><tr>' * bool(bands)}{headers}</tr></thead>"
        f"<tbody><tr>{'</tr><tr>'.join(body)}</tr></tbody></table></div>"
    )


@markup.register
def _key(key: Key, _: Setting) -> str:
    items = [f'<span class="swatch {_zone(props)}"></span> {inline(text)}' for props, text in key.zones]
    items += [f"<b>{inline(mark)}</b> {inline(text)}" for mark, text in key.marks]
    return f'<p class="key">{" ".join(f"<span>{item}</span>" for item in items)}</p>'


@markup.register
def _table_page(page: TablePage, setting: Setting) -> str:
    parts = (page.title, *(part for section in page.sections for part in section), *page.notes)
    return "\n".join(markup(part, setting) for part in parts)
