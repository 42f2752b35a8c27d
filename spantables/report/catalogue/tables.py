"""A result's pages of tables."""

from collections.abc import Hashable, Iterator, Sequence

from spantables.report.basis import borrowed_warnings
from spantables.report.catalogue import captions
from spantables.report.catalogue.arrangements import arrangement_tables
from spantables.report.catalogue.bars import least_bars
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.drawings import thumbnail
from spantables.report.catalogue.grid import TablePage
from spantables.report.catalogue.joists import joist_tables
from spantables.report.catalogue.results import Results, Table
from spantables.report.catalogue.tabulation import Tabulation, grouped, without_repeats
from spantables.report.page.parts import Heading, Link, Paragraph, Part, Run, Text, Title
from spantables.runtime.progress import counted

BASIS = "design-basis"  # the anchor of that page
_AFTER_A_PHRASE = captions.DOT.replace(" ", "\u00a0", 2)  # no line starts with the dot
_REFERRED_TO = ("unpropped", "propped")  # kinds that are not printed again if another page has the same


def is_ruled_out(table: Table) -> bool:
    """Other bars may rescue a slab that the study's own do not."""
    bars = least_bars(table) if table.ruled_out_by else None
    return bool(table.ruled_out_by) and not (bars and (bars.index >= 0).any())


def printed_tables(results: Results) -> list[Table]:
    """One with no slab to tabulate gets a line in place of a page, unless they are all so."""
    tables = list(results.tables())
    return [table for table in tables if not is_ruled_out(table)] or tables


def kinds_of_each_sheet(results: Results) -> list[str]:
    """Those on the page of one sheet or truss. Beside the least bars, casting has a page of its own."""
    shown = results.tables_shown
    kinds = [kind for kind in shown if kind in ("load", "span")]
    return kinds + ["casting"] * ("casting" in shown and "bars" not in shown)


def _of_one_sheet(table: Table) -> Tabulation:
    tables = Tables(table, kinds=kinds_of_each_sheet(table.results))
    grids, name = tables.grids, table.results.name
    about = [text for item in grids for text in tables.about(item.kind)]
    notes = list(tables.marks.notes())
    return Tabulation(table, name, captions.name(table), grids, tables.key, notes, about, covers=[table])


def _tabulations(results: Results, printed: Sequence[Table]) -> Iterator[list[Tabulation]]:
    shown = results.tables_shown
    if "arrangements" in shown:
        yield list(arrangement_tables(results, printed))
    if "bars" in shown:
        yield list(joist_tables(results, list(results.tables())))
    if kinds_of_each_sheet(results):
        # Beside the least bars, a table of dashes would only say that the study's own bars are too few.
        own = [table for table in printed if "bars" not in shown or not table.ruled_out_by]
        yield [_of_one_sheet(table) for table in counted(own, "tables")]


def tabulations(results: Results, printed: Sequence[Table]) -> list[Tabulation]:
    return [item for of_a_kind in _tabulations(results, printed) for item in without_repeats(of_a_kind)]


def by_leading_method(
    found: Sequence[Tabulation], printed: Sequence[Table]
) -> tuple[list[Tabulation], list[Tabulation]]:
    """Those that have a sheet by the first bond method that it has values for, and the others."""
    leading = {tables[0].index for tables in grouped(printed, ["method"])}
    leads = [any(table.index in leading for table in item.covers) for item in found]
    pairs = list(zip(found, leads, strict=True))
    return [item for item, own in pairs if own], [item for item, own in pairs if not own]


def conditions(item: Tabulation) -> tuple[list[str], list[str]]:
    """Those in which the study's pages differ, and the others."""
    return captions.conditions(item.table, bars=item.row is None, without=item.within)


def _title(item: Tabulation) -> Title:
    own, shared = conditions(item)
    phrases = [(phrase, phrase in own) for phrase in (*item.lead, *own, *shared)]
    subtitle = tuple(
        (_AFTER_A_PHRASE * bool(place), Run(phrase.replace(" ", "\u00a0"), strong=strong))
        for place, (phrase, strong) in enumerate(phrases)
    )
    return Title(item.name, item.light, subtitle, picture=thumbnail(item.table, item.row))


def _notes(item: Tabulation, *, linked: bool) -> list[Part]:
    results, w = item.table.results, item.table.results.wording
    notes = sorted(item.notes, key=lambda note: bool(note[0]))  # so that none seems part of a signed one
    signed = tuple((Run(f"{sign}\u00a0" * bool(sign), strong=True), f"{text}  ") for sign, text in notes)
    where: Text = (f" {w('catalogue.see')} ", Link(w("catalogue.the_basis"), BASIS), ".") if linked else ""
    borrowed = tuple(Run(text, strong=True) for text in borrowed_warnings(w, results.study))
    texts = (borrowed, signed, " ".join(item.about), (" ".join(item.definition), where))
    return [item.key, *(Paragraph(text, "small") for text in texts if text)]


def as_pages(found: Sequence[Tabulation], *, linked: bool = True) -> list[TablePage]:
    """They are `linked` to the design basis and to each other, if all are in one document."""
    pages: list[TablePage] = []
    seen: dict[Hashable, Tabulation] = {}
    for item in found:
        w, sections = item.table.results.wording, []
        for kind, title, aside, grid in item.grids:
            first = item
            if linked and kind in _REFERRED_TO:
                first = seen.setdefault((title, aside, grid.printed(), tuple(item.notes)), item)
            same = Paragraph((f"{w('catalogue.same_as')} ", Link(first.label, first.anchor), "."))
            sections.append([Heading(title, aside), grid if first is item else same])
        pages.append(TablePage(item.label, item.anchor, _title(item), sections, _notes(item, linked=linked)))
    return pages
