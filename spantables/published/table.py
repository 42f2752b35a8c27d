"""Reading a published table, long or as printed, from CSV or XLSX."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from spantables.errors import InputError
from spantables.messages import Amount, File, Key, Listed, Message, message_of
from spantables.published import titles
from spantables.published.blocks import Block, blocks_under
from spantables.published.headings import (
    BAR_SET,
    CAPPED,
    LOAD,
    OFFERED,
    SPAN,
    UNSHORED,
    Heading,
    Headings,
    factors,
)
from spantables.published.layout import Finder, Layout, Surroundings, has_number
from spantables.published.numbers import Numbers, is_blank, is_cap, with_feet_marked, written
from spantables.reading.body import is_comment
from spantables.reading.cells import HEADER_ROWS, Cell, Fault, Row, Sheet
from spantables.reading.columns import is_unit, plain
from spantables.reading.frame_cells import Source
from spantables.reading.header import open_sheets
from spantables.reading.text import MAX_PROBLEMS, excerpt, refuse
from spantables.study.bar_sets import BarSet, bar_set
from spantables.study.grid import DEPTH_KEYS
from spantables.study.model import Study

_LONGEST = 20  # m
_ROWS_LOOKED_AT, _MOST_TITLES, _MOST_NOTES = 200, 30, 1000
_RANGE_ENDS = ("the range of spans ends", "a faixa de vãos termina")  # the note of a cap in spans.csv
_NO = ("", "0", "no", "n", "false", "nao", "falso")


@dataclass(frozen=True)
class Entry:
    """One published value in SI, and all that the table says of its slab."""

    quantity: str
    value: float
    slab: dict[str, Any]
    place: File
    unit: str = ""  # as printed


@dataclass
class Published:
    entries: list[Entry] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)  # by reason
    ignored: dict[str, None] = field(default_factory=dict)  # headings, in order
    titles_ignored: dict[str, None] = field(default_factory=dict)
    problems: dict[Message, File] = field(default_factory=dict)  # the first place of each
    layouts: list[Layout] = field(default_factory=list)


class Worksheet(NamedTuple):
    sheet: Sheet
    rows: list[Row]


def worksheets_of(path: Source) -> list[Worksheet]:
    return [Worksheet(sheet, [*first, *sheet.rows]) for sheet, first in open_sheets(path)]


def read_published(path: Source, study: Study, opened: Sequence[Worksheet] = ()) -> Published:
    """Every table in the file, which may be `opened` already. Raises InputError, with every fault."""
    headings, whole = Headings(study), Published()
    is_us = study.catalogue.units == "us"
    sheets = [(sheet, with_feet_marked(rows, is_us=is_us)) for sheet, rows in opened or worksheets_of(path)]
    if sheets[0][0].delimiter:  # one text, split in several ways
        sheets = [max(sheets, key=lambda found: _filled_numbers(found[1]))]
    notes = [_notes(rows) if len(sheets) > 1 else [] for _, rows in sheets]
    for place, (sheet, rows) in enumerate(sheets):
        elsewhere = dict.fromkeys(text for at, own in enumerate(notes) if at != place for text in own)
        _read_sheet(sheet, rows, study, headings, whole, list(elsewhere)[:_MOST_NOTES])
    refuse([problem.at(place) for problem, place in whole.problems.items()], where=path)
    if not whole.layouts:
        raise InputError(
            Message(
                "no table found. Name the columns as in loads.csv (depth_mm, span_m, "
                "load_kn_m2) or unshored.csv (depth_mm, arrangement, unshored_span_m), or "
                "put depths down and spans across.",
                "nenhuma tabela foi encontrada. Nomeie as colunas como em loads.csv (depth_mm, "
                "span_m, load_kn_m2) ou unshored.csv (depth_mm, arrangement, "
                "unshored_span_m), ou ponha as alturas nas linhas e os vãos nas colunas.",
            ).at(path)
        )
    if any(layout.printed for layout in whole.layouts):
        whole.entries = without_repeats(whole.entries, whole.ignored)
    if not any(heading.key == CAPPED for layout in whole.layouts for heading in layout.slab.values()):
        _drop_plain_caps(whole, study.catalogue.cap_kn_m2)
    if not whole.entries:
        raise InputError(
            Message(
                "every cell is blank or capped. Give a table with values.",
                "todas as células estão vazias ou no teto. Informe uma tabela com valores.",
            ).at(path)
        )
    if _gives_spans(loads := [entry for entry in whole.entries if entry.quantity == LOAD]):
        whole.entries = [entry for entry in whole.entries if entry.quantity != LOAD] + [*map(_as_span, loads)]
    return whole


def _filled_numbers(rows: Sequence[Row]) -> tuple[int, int]:
    """A delimiter that is not the comma shows itself in the first place; commas may be decimal."""
    counts = [sum(written(cell) is not None for cell in row.cells) for row in rows[:HEADER_ROWS]]
    whole = sum(
        not any(mark in str(cell) for cell in row.cells for mark in ";\t|") for row in rows[:HEADER_ROWS]
    )
    return sum(count > 1 for count in counts), whole


def _notes(rows: Sequence[Row]) -> list[str]:
    """The distinct texts of the page. A label and its value, such as "Unit" and "daN/m²", are one text."""
    found: dict[str, None] = {}
    for row in rows:
        words = [cell for cell in row.cells if titles.is_words(cell)]
        if len(titles.filled(row)) <= 2:
            found[" ".join(words)] = None
        else:  # beside numbers, a unit alone is that of the row; among headings, it is a column's
            found |= {text: None for text in words if has_number(row) or not is_unit(text)}
    return list(found)[:_MOST_NOTES]


def _read_sheet(
    sheet: Sheet,
    rows: list[Row],
    study: Study,
    headings: Headings,
    whole: Published,
    elsewhere: Sequence[str],
) -> None:
    numbers = Numbers((cell for row in rows for cell in row.cells), sheet.delimiter)
    rows = [titles.as_one_text(row) for row in rows if not (is_comment(row) and has_number(row))]
    shown, known = study.catalogue, thicknesses(study)
    finder = Finder(headings, numbers, shown.units == "us", shown.load_unit, known, _notes(rows), elsewhere)
    title = sheet.place(rows[0]).sheet or "" if rows else ""
    blocks: list[Block] = []
    above: list[Row] = []  # since the last row of values
    others: list[Row] = []
    for index, row in enumerate(rows):
        try:
            if any(_is_a_slab(block, row) for block in blocks):
                for block in blocks:
                    _read_row(block, sheet, row, finder, whole)
                above = []
                continue
            others.append(row)
            around = Surroundings(title, above, rows[index + 1 : index + _ROWS_LOOKED_AT])
            if found := blocks_under(row, around, finder):
                blocks = _continuing(found, blocks)
                whole.layouts += [block.layout for block in blocks]
            else:
                for block in blocks:
                    _read_row(block, sheet, row, finder, whole)
            above = [*above[-8:], row]
        except ValueError as error:
            whole.problems.setdefault(message_of(error), sheet.place(row))
        if len(whole.problems) > MAX_PROBLEMS or (not blocks and index > HEADER_ROWS):
            return
    if blocks:
        _list_unused(others, study.product.name, whole)


def thicknesses(study: Study) -> list[float]:
    return [sheet.thickness_mm for sheet in getattr(study.product, "sheet", ())]


def _continuing(blocks: list[Block], earlier: Sequence[Block]) -> list[Block]:
    """A block whose title names no sheet is of the sheet above it."""
    for block, above in zip(blocks, earlier if len(earlier) == len(blocks) else (), strict=False):
        if block.layout.fixes is None:
            block.layout = replace(block.layout, fixes=above.layout.fixes)
    return blocks


def _is_a_slab(block: Block, row: Row) -> bool:
    """Until a first slab is read, a row with no depth may be one more row of headings."""
    row, layout = block.own(row), block.layout
    depths = [row.cell(at) for at, heading in layout.slab.items() if heading.key in DEPTH_KEYS]
    return layout.holds(row) and (bool(block.slab) or not depths or any(cell != "" for cell in depths))


def _read_row(block: Block, sheet: Sheet, whole_row: Row, finder: Finder, whole: Published) -> None:
    """A slab, or else a title: one row of headings may serve a block for each sheet."""
    row, layout = block.own(whole_row), block.layout
    if layout.holds(row):
        _check_length(sheet, row, layout)
        block.slab = _slab(row, layout, finder, earlier=block.slab)
        whole.entries += _entries(row, layout, block.slab, finder.numbers, sheet.place(row), whole.skipped)
        whole.ignored |= dict.fromkeys(layout.ignored)
        whole.ignored |= dict.fromkeys(f"#{at + 1}" for at in layout.unnamed if written(row.cell(at)))
        return
    numbers = [number for at in layout.values if (number := written(row.cell(at)))]
    if has_number(row) and any(number.unit != "mm" for number in numbers):
        _slab(row, replace(layout, printed=False), finder, earlier={})
        raise ValueError(
            Message(
                "this row has values but names no slab. Fill it in, or delete it.",
                "esta linha tem valores, mas não identifica a laje. Complete-a, ou exclua-a.",
            )
        )
    texts = titles.texts_of(row, bare_numbers=not numbers and titles.is_lone(whole_row))
    if (fixes := finder.sheet(texts)) is not None:
        block.layout = replace(layout, fixes=fixes)


def _list_unused(rows: Sequence[Row], product: str, whole: Published) -> None:
    read = {text for layout in whole.layouts for text in layout.headings}
    texts = (cell for row in rows if not is_comment(row) for cell in row.cells if titles.is_words(cell))
    for text in dict.fromkeys(texts):
        if text not in read and len(whole.titles_ignored) < _MOST_TITLES:
            whole.titles_ignored |= dict.fromkeys(titles.unused_parts(text, product))


def _check_length(sheet: Sheet, row: Row, layout: Layout) -> None:
    short = sheet.delimiter and not layout.printed and len(row.cells) <= max([*layout.slab, *layout.values])
    if short or any(map(written, row.cells[layout.width :])):
        raise ValueError(
            Message(
                "{count} cells under {width} headings, so values may be in the wrong columns. Give one cell "
                "for each heading; with decimal commas, separate the columns with semicolons.",
                "{count} células sob {width} cabeçalhos, de modo que os valores podem estar nas colunas "
                "erradas. Informe uma célula por cabeçalho; com vírgula decimal, separe as colunas com ponto "
                "e vírgula.",
                count=len(row.cells),
                width=layout.width,
            )
        )


def _slab(row: Row, layout: Layout, finder: Finder, *, earlier: dict[str, Any]) -> dict[str, Any]:
    """A catalogue prints a sheet or a depth once for several rows, and a workbook merges such cells."""
    slab: dict[str, Any] = dict(layout.fixes or {})
    for at, heading in layout.slab.items():
        cell, key = row.cell(at), heading.key
        merged = isinstance(cell, Fault) and "merged" in cell.problem
        slab |= heading.fixes
        if key in earlier and (merged or (layout.printed and cell == "")):
            slab[key] = earlier[key]
        elif key == BAR_SET and not isinstance(cell, Fault):
            slab |= _bars(cell, finder.headings)
        elif finder.headings.is_text(key) and not isinstance(cell, Fault):
            slab |= {key: f"{cell:.15g}" if isinstance(cell, float) else cell} if cell != "" else {}
        elif not is_blank(cell):
            slab[key] = _number(cell, heading, finder.numbers)
        elif key in ("thickness_mm", "depth_mm"):
            raise ValueError(
                Message(
                    "{name} is empty. Fill it in, or delete the row.",
                    "{name} está vazio. Preencha-o, ou exclua a linha.",
                    name=Key(key),
                )
            )
    return slab


def _bars(cell: str | float, headings: Headings) -> dict[str, Any]:
    """A blank says that no bars are enough. A number alone is their count."""
    if is_blank(cell):
        return {OFFERED: "no"}
    if (count := written(cell)) and count.with_point:
        return {"bar_count": count.with_point}
    bars = BarSet() if count else bar_set(cell)
    return {key: value for key, value in bars._asdict().items() if key in headings.inputs}


def _number(cell: Cell, heading: Heading, numbers: Numbers) -> float:
    try:
        return numbers.in_si(cell, heading.key, heading.unit, is_grouped=heading.is_grouped)
    except ValueError as error:
        raise ValueError(
            Message("{name} {problem}", "{name} {problem}", name=Key(heading.key), problem=message_of(error))
        ) from None


def _entries(
    row: Row, layout: Layout, slab: dict[str, Any], numbers: Numbers, place: File, skipped: Counter[str]
) -> Iterator[Entry]:
    no_span = SPAN not in slab and any(heading.key == SPAN for heading in layout.slab.values())
    withheld = no_span or (OFFERED in slab and plain(slab[OFFERED]) in _NO)
    described = {key: value for key, value in slab.items() if key not in (CAPPED, OFFERED)}
    range_ends = any(str(cell).startswith(_RANGE_ENDS) for cell in row.cells)
    for at, heading in layout.values.items():
        cell = row.cell(at)
        if range_ends or is_cap(cell) or plain(slab.get(CAPPED, "")) not in _NO:
            skipped["capped"] += 1
        elif withheld or is_blank(cell) or (value := _number(cell, heading, numbers)) <= 0:
            skipped["blank"] += 1
        elif heading.key in (SPAN, UNSHORED) and value > _LONGEST:
            raise ValueError(
                Message(
                    "a span is over {longest}. Put its unit in the heading, as in 'Span (mm)'.",
                    "há um vão acima de {longest}. Ponha a unidade no cabeçalho, como em 'Vão (mm)'.",
                    longest=Amount(_LONGEST, "m"),
                )
            )
        else:
            stated = described | dict(heading.fixes)
            yield Entry(heading.key, value, stated, place, heading.unit)


def _as_span(entry: Entry) -> Entry:
    slab = entry.slab | {LOAD: entry.value}
    return Entry(SPAN, slab.pop(SPAN), slab, entry.place)


def _gives_spans(loads: Sequence[Entry]) -> bool:
    """Whether a long table answers a few loads with one span each, and not a few spans with one load each."""
    asked = {tuple(sorted(_as_span(entry).slab.items())) for entry in loads}
    spans = {entry.slab[SPAN] for entry in loads}
    return len(asked) == len(loads) and len({entry.value for entry in loads}) < len(spans)


def unused_columns(ignored: Iterable[str]) -> Message:
    """To end a message about what the table leaves unsaid."""
    if not (names := [excerpt(name) for name in ignored][:10]):
        return Message("", "")
    return Message(
        " Columns not used: {names}. If one of them tells it, rename that column.",
        " Colunas não usadas: {names}. Se uma delas o informa, renomeie essa coluna.",
        names=Listed(names, ";"),
    )


def without_repeats(entries: Sequence[Entry], ignored: Iterable[str]) -> list[Entry]:
    """Raises InputError if one slab has two values."""
    seen: dict[Any, Entry] = {}
    for entry in entries:
        first = seen.setdefault((entry.quantity, *sorted(entry.slab.items())), entry)
        if abs(entry.value / first.value - 1) > 0.05:
            raise InputError(
                Message(
                    "this slab has another value at {place}. Add a column that tells them apart, such as "
                    "thickness_mm, or keep one table.{unused}",
                    "esta laje tem outro valor em {place}. Acrescente uma coluna que as distinga, como "
                    "thickness_mm, ou mantenha uma só tabela.{unused}",
                    place=first.place,
                    unused=unused_columns(ignored),
                ).at(entry.place)
            )
    return list(seen.values())


def _is_round(entry: Entry) -> bool:
    size = factors(LOAD)[entry.unit]
    step = size / 4 if size >= 1 else 5 * size
    return abs(entry.value / step - round(entry.value / step)) < 1e-6


def are_capacities(loads: Sequence[Entry]) -> bool:
    """Loads that are all round were asked for, as in a table of bars."""
    return not all(map(_is_round, loads))


def _drop_plain_caps(whole: Published, usual_cap: float) -> None:
    """A cap printed as a plain number is the greatest load: round, and repeated or the study's own cap."""
    loads = [entry for entry in whole.entries if entry.quantity == LOAD]
    if not are_capacities(loads):
        return
    top = max(range(len(loads)), key=lambda index: loads[index].value)
    capped = {id(entry) for entry in loads if entry.value == loads[top].value}
    if _is_round(loads[top]) and (len(capped) > 1 or abs(loads[top].value - usual_cap) < 1e-6):
        whole.entries = [entry for entry in whole.entries if id(entry) not in capped]
        whole.skipped["capped"] += len(capped)
