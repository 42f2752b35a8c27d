"""The catalogue's pages, in order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import spantables.report.catalogue.grid_paper  # noqa: F401 (it registers the grid's blocks)
from spantables.report.basis import basis_parts, revision_line, stated, switched_off
from spantables.report.catalogue import captions
from spantables.report.catalogue.front import Cover, section_parts, whole_study_remark
from spantables.report.catalogue.guide import guide_parts, left_out_parts
from spantables.report.catalogue.results import Results, Table
from spantables.report.catalogue.tables import BASIS, printed_tables, table_page
from spantables.report.catalogue.trend import trend_breaks
from spantables.report.page import pdf
from spantables.report.page.parts import (
    Contents,
    Document,
    Heading,
    NewPage,
    Paragraph,
    Part,
    Title,
    Together,
)
from spantables.report.sheet import sheet_parts
from spantables.runtime.progress import counted

_MOST_IN_CONTENTS = 80  # table pages


def _front(results: Results, tables: Sequence[Table]) -> Iterator[Part]:
    w, chapters = results.wording, results.shown.chapters
    if "cover" in chapters:
        yield from (Cover(results), NewPage())
    if "contents" in chapters:
        yield Title(w("common.contents"), size=18, listed=False)
        yield Contents()
    if "section" in chapters:
        yield from section_parts(results)
    if "guide" in chapters:
        yield Together(guide_parts(results, tables))
    yield from left_out_parts(results, tables)


def _plots(results: Results, tables: Sequence[Table]) -> Iterator[Part]:
    chapters = results.shown.chapters
    if "methods" in chapters or "curves" in chapters:
        from spantables.report.catalogue.curves import curve_parts, method_parts

        for name, parts_of in (("methods", method_parts), ("curves", curve_parts)):
            if name in chapters:
                yield from (NewPage(), *parts_of(results, tables))


def _example(results: Results) -> list[Part]:
    w, example, grid = results.wording, results.description["example"], results.study["grid"]
    single = {key: grid[key] for key in (results.row_key, "span_m") if not isinstance(grid[key], list)}
    slab = results.fixed | single | example["values"]
    off = switched_off(results.study, slab)
    named = {key: value for key, value in (slab | stated(grid, slab)).items() if key not in off}
    title = Title(w("catalogue.example"), "", captions.DOT.join(captions.phrases(w, named)), size=18)
    return [NewPage(), title, *whole_study_remark(results), *sheet_parts(w, example)]


def _basis(results: Results) -> list[Part]:
    w, study = results.wording, results.study
    breaks = [Paragraph(f"{line}.", "fine") for line in trend_breaks(results, w, "trend_printed")]
    trends = [Heading(w("catalogue.trends"), level=3), *breaks] if breaks else []
    revision = revision_line(w, results.shown.revision, results.dataset.attrs["spantables_version"])
    title = Title(w("basis.title"), "", revision, size=18, anchor=BASIS)
    return [NewPage(), title, *basis_parts(w, study, results.description, trends)]


def write_pdf(results: Results, path: Path) -> None:
    shown, tables = results.shown, printed_tables(results)
    listed = -(-len(tables) // _MOST_IN_CONTENTS)
    pages = [
        replace(table_page(table), listed=place % listed == 0)
        for place, table in enumerate(counted(tables, "tables"))
    ]
    parts = [*_front(results, tables), *pages, *_plots(results, tables), *_basis(results)]
    if "example" in shown.chapters:
        parts += _example(results)
    title = results.study["title"]
    document = Document(
        title,
        results.wording,
        parts,
        colour=shown.colour,
        footer=captions.DOT.join(filter(None, (shown.maker, title, results.description["standard"]))),
        paper=shown.paper or "",
        cover="cover" in shown.chapters,
        author=shown.maker or "",
    )
    pdf.write_pdf(document, path)
