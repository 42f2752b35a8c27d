"""The page of one sheet or truss."""

from spantables.report.basis import borrowed_warnings
from spantables.report.catalogue import captions
from spantables.report.catalogue.bars import least_bars
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.drawings import thumbnail
from spantables.report.catalogue.grid import TablePage
from spantables.report.catalogue.results import Results, Table
from spantables.report.page.parts import Heading, Link, Paragraph, Part, Run, Text, Title

BASIS = "design-basis"  # the anchor of that page


def anchor_of(table: Table) -> str:
    return "-".join(map(str, ("table", *table.index)))


def is_ruled_out(table: Table) -> bool:
    """Other bars may rescue a slab that the study's own do not."""
    bars = least_bars(table) if table.ruled_out_by else None
    return bool(table.ruled_out_by) and not (bars and (bars.index >= 0).any())


def printed_tables(results: Results) -> list[Table]:
    """One with no slab to tabulate gets a line in place of a page, unless they are all so."""
    tables = list(results.tables())
    return [table for table in tables if not is_ruled_out(table)] or tables


def _unbroken(phrase: str) -> str:
    return phrase.replace(" ", "\u00a0")


def _title(tables: Tables) -> Title:
    table = tables.table
    own, shared = ([_unbroken(phrase) for phrase in group] for group in tables.conditions)
    first = captions.DOT.join(own)
    rest = "".join(captions.DOT + phrase for phrase in shared)
    subtitle = (Run(first, strong=True), rest if own else rest.removeprefix(captions.DOT))
    return Title(table.results.product["name"], captions.name(table), subtitle, picture=thumbnail(table))


def _notes(tables: Tables, *, linked: bool) -> list[Part]:
    w = tables.w
    signed: list[Text] = [
        (Run(f"{sign}\u00a0" if sign else "", strong=True), f"{text}  ")
        for sign, text in tables.marks.notes()
    ]
    about = [f"{text} " for item in tables.grids for text in tables.about(item.kind)]
    where: Text = (f" {w('catalogue.see')} ", Link(w("catalogue.the_basis"), BASIS), ".") if linked else ""
    meaning = (" ".join(captions.definition(tables.table)), where)
    borrowed = tuple(Run(text, strong=True) for text in borrowed_warnings(w, tables.table.results.study))
    return [Paragraph(text, "small") for text in (borrowed, tuple(signed), tuple(about), meaning) if text]


def table_page(table: Table, *, linked: bool = True) -> TablePage:
    """It is `linked` to the design basis if that is in the same document."""
    tables = Tables(table)
    sections = [[Heading(item.title, item.aside), item.grid] for item in tables.grids]
    notes = [tables.key, *_notes(tables, linked=linked)]
    return TablePage(captions.label(table), anchor_of(table), _title(tables), sections, notes)
