"""Writing `changes.pdf` and `changes.csv`."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from spantables.editions.cells import Cells, Change, Table
from spantables.editions.comparison import Comparison, change_names
from spantables.editions.edition import picked
from spantables.editions.quantities import DEPTH
from spantables.errors import SpantablesWarning
from spantables.mechanics.arrays import Array
from spantables.messages import Message
from spantables.report.changes.summary import first_page
from spantables.report.changes.tables import chapters
from spantables.report.labels import note_text
from spantables.report.page.parts import Document, NewPage, Part
from spantables.report.page.pdf import write_pdf
from spantables.report.spreadsheet import with_us_columns, write_csv
from spantables.report.wording import Wording
from spantables.runtime.output import staging
from spantables.study.presentation import Presentation
from spantables.values.units import si_symbol, us_unit_for

MOST_ROWS = 1_000_000  # a spreadsheet opens few more
Choice = Callable[[Cells], Array]


def parts(w: Wording, comparison: Comparison) -> list[Part]:
    return [*first_page(w, comparison), NewPage(), *chapters(w, comparison)]


def _rows_to_write(tables: Sequence[Table]) -> Choice:
    """Every cell with a value, or else those that changed, or else the falls, however many they are."""

    def total(*names: str) -> int:
        return sum(table.summary.counts[name] for table in tables for name in names)

    if total(*(change.name for change in Change if change != Change.EMPTY)) <= MOST_ROWS:
        return lambda cells: cells.change != Change.EMPTY
    fits = total("changed") <= MOST_ROWS
    warnings.warn(
        Message(
            "the cells are too many for a spreadsheet, so changes.csv has only those that {which}",
            "há células demais para uma planilha, e changes.csv traz apenas as que {which}",
            which=Message("changed", "mudaram")
            if fits
            else Message("fell or need more props", "caíram ou exigem mais escoras"),
        ),
        SpantablesWarning,
        stacklevel=6,
    )
    return lambda cells: cells.rank > 0 if fits else cells.falls | cells.more_props


def _inputs(table: Table, cells: Cells, where: tuple[Array, ...]) -> dict[str, Array]:
    found = {}
    for axis, pick, places in zip(table.axes, cells.picks, where, strict=True):
        for key, values in zip(axis.keys, zip(*axis.labels, strict=True), strict=True):
            found[key] = np.array(values, float if si_symbol(key) else object)[pick[places]]
    if DEPTH not in found:
        old, new = (
            np.broadcast_to(
                picked(edition.dataset[DEPTH].variable, table.indices(sides, cells.picks)), cells.rank.shape
            )
            for edition, sides in (
                (table.old, [a.old for a in table.axes]),
                (table.new, [a.new for a in table.axes]),
            )
        )
        found[DEPTH] = np.where(cells.new.tabulated, new, old)[where]
    return found


def _results(w: Wording, table: Table, cells: Cells, where: tuple[Array, ...]) -> dict[str, Array]:
    def texts(names: Sequence[str], numbers: Array) -> Array:
        return np.array(names, object)[numbers[where].astype(int)]

    quantity, sides = table.quantity, {"old": cells.old, "new": cells.new}
    names, old, new = change_names(quantity), cells.old.value[where], cells.new.value[where]
    found: dict[str, Array] = {
        "unit": quantity.unit.replace("²", "2"),
        "old": old,
        "new": new,
        "difference": new - old,
    }
    if w.units == "us":
        unit = us_unit_for(quantity.unit)
        found["unit_us"] = w.unit(quantity.unit).replace("²", "2")
        found |= {f"{key}_us": np.round(unit.from_si(found[key]), 9) if unit else found[key] for key in sides}
    found["change"] = texts([names[change.name] for change in Change], cells.change)
    found["falls"] = texts(["no", "yes"], cells.falls)
    found["tabulated"] = texts(["", "old", "new", "both"], cells.old.tabulated + 2 * cells.new.tabulated)
    notes = [
        "; ".join(note_text(w, name) if w.has(f"cell_notes.{name}") else name for name in own)
        for own in table.notes.numbers
    ]
    for name, side in sides.items():
        most = max(int(side.props.max()), 0)
        ending = f"{w('changes.range_ends')}; "
        found |= {
            f"{name}_bars": texts(list(table.bars.numbers), side.bars),
            f"{name}_governing": texts(list(table.states.numbers), side.governing),
            f"{name}_props": texts([*map(str, range(most + 1)), ""], np.maximum(side.props, -1)),
            f"{name}_note": texts(
                [*notes, *((ending + note).removesuffix("; ") for note in notes)],
                side.notes + len(notes) * side.range_ends,
            ),
        }
    return found


def _blocks(w: Wording, comparison: Comparison) -> Iterator[dict[str, Array]]:
    """All the tables share one header, so an input is empty in the rows of a table that lacks it."""
    tables = comparison.tables
    keys = dict.fromkeys([*(key for table in tables for axis in table.axes for key in axis.keys), DEPTH])
    is_wanted, is_first = _rows_to_write(tables), True
    for table in tables:
        for cells in table.blocks():
            where = np.nonzero(is_wanted(cells))
            if (count := len(where[0])) or is_first:
                own = _inputs(table, cells, where)
                inputs = {key: own.get(key, np.full(count, np.nan)) for key in keys}
                inputs = with_us_columns(inputs) if w.units == "us" else inputs
                yield {"table": table.quantity.name, **inputs, **_results(w, table, cells, where)}
            is_first = False


def write_cells(path: Path, comparison: Comparison, look: Presentation) -> None:
    write_csv(path, _blocks(Wording.of(look), comparison), decimal_comma=look.decimal_comma)


def write(output: Path, comparison: Comparison, look: Presentation) -> list[str]:
    """An `output` that ends in .pdf gets the PDF alone; any other is a folder."""
    w, only_pdf = Wording.of(look), output.suffix.lower() == ".pdf"
    folder, names = (output.parent, [output.name]) if only_pdf else (output, ["changes.pdf", "changes.csv"])
    title = f"{comparison.new.study['title']}: {w('changes.title')}"
    document = Document(
        title, w, parts(w, comparison), colour=look.colour, paper=look.paper or "", author=look.maker or ""
    )
    with staging(folder) as scratch:
        write_pdf(document, scratch / names[0])
        if not only_pdf:
            write_cells(scratch / names[1], comparison, look)
    return [str(folder / name) for name in names]
