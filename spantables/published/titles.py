"""What a table's titles and notes say: its sheet, the unit of its sizes, and what is left unused."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import TypeGuard

from spantables.published import load_units
from spantables.published.headings import unit_in
from spantables.published.numbers import written
from spantables.reading.cells import Cell, Fault, Row
from spantables.reading.text import excerpt
from spantables.values import units

SAME_SHEET = 0.006  # mm
_LONGEST = 300
_SHEET_WORD = r"sheets?|chapas?|f[oô]rmas?|(?P<thickness>thickness(?:es)?|espessuras?)|\b[te]"
_SHEET = re.compile(
    rf"(?:(?P<word>{_SHEET_WORD})(?:\s*\(mm\))?\W{{0,4}}|^\s*(?=[\d.,]+\s*$)|(?=\S+?\s*mm))"
    r"(?<![\d.,])(?P<size>[0-3][.,]\d{1,3})(?![\d.,]*\s*(?:m\b|kN|in|\"))",
    re.IGNORECASE,
)
_GAGE = re.compile(r"\b(\d\d)[\s-]*(?:ga|gau?ge)\b|\bgau?ge\W{0,3}(\d\d)\b", re.IGNORECASE)
_OTHER_SIZE = re.compile(
    r"crack|fissur|mesh|\btela|malha|wire|\bfio|\bbar|coating|revestimento|\bcore|n[uú]cleo|design|projeto"
    r"|c[aá]lculo|slip|desliz|deflect|flecha|toler|emboss|mossa|radius|\braio|[øφ⌀]",
    re.IGNORECASE,
)
_NAMES_A_SHEET = re.compile(rf"(?:(?:{_SHEET_WORD.replace('?P<thickness>', '')}|gau?ge|mm|da)\W*)+", re.I)
_OF_ANOTHER_TABLE = re.compile(r"\b(?:see|veja|ver|vide|consulte?)\b|multipl[yi]", re.IGNORECASE)
_NOTE_MARK = re.compile(r"[(\[]?[12]?\d[.)\]]{0,2}")
_SUBJECTS = {
    "span_m": r"(?<!shored )(?<!propped )(?<!shear )(?:spans?|v[aã]os?)",
    "depth_mm": r"depths?|alturas?",
}
_SAYS_NOTHING = re.compile(
    r"\b(?:(?:super)?imposed|live|loads?|clear|spans?|tables?|sheet|thickness|max(?:imum)?|allowable|longest"
    r"|values|units?|depths?|notes?|continued|steel|deck|are|all|in|of|for|the|a|mm|cm|m|ft|(?:sobre)?cargas?"
    r"|v[aã]os?|livres?|tabela|chapa|f[oô]rma|espessura|m[aá]xim[ao]s?|admiss[ií]ve(?:l|is)|valores|unidades?"
    r"|alturas?|notas?|continua[cç][aã]o|em|d[aeo]|para)\b",
    re.IGNORECASE,
)


def is_words(cell: Cell) -> TypeGuard[str]:
    return isinstance(cell, str) and cell != "" and not written(cell)


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell != "" and not isinstance(cell, Fault)]


def is_lone(row: Row) -> bool:
    return len(filled(row)) == 1


def as_one_text(row: Row) -> Row:
    """A numbered note, or a sheet's thickness after its label, is one text though it fills two cells."""
    if len(cells := filled(row)) != 2:
        return row
    first, second = (f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in cells)
    if _NOTE_MARK.fullmatch(first) and is_words(second) and re.search(r"\w\W+\w|\w{8}", second):
        return Row(row.line, [second])
    if _NAMES_A_SHEET.fullmatch(first[:60]) and written(second):
        return Row(row.line, [f"{first} {second}"])
    return row


def texts_of(row: Row, *, bare_numbers: bool = True) -> list[str]:
    """Its words, and its sizes that have a unit. A title may also be one number alone."""
    cells = filled(row)
    if len(cells) == 1 and bare_numbers:
        return [str(cells[0])]
    return [c for c in cells if isinstance(c, str) and (not (number := written(c)) or number.unit == "mm")]


def _sheets_in(text: str, known: Collection[float]) -> Iterator[tuple[bool, bool, float]]:
    """Each size that may be the sheet's, after whether it surely is, and whether the product has it."""
    gages = [units.gage_thickness(int(found[1] or found[2])) for found in _GAGE.finditer(text)]
    yield from ((True, True, size) for size in gages)
    for found in () if gages else _SHEET.finditer(text):
        size = float(found["size"].replace(",", "."))
        before = re.split(r"[,;(]|\dmm|\smm", text[: found.start()])[-1]
        after = re.match(r"\s*(?:mm)?\s*(?:de |of )?(\w*)", text[found.end() :])
        is_known = any(abs(size - own) < SAME_SHEET for own in known)
        if found["word"]:
            yield not (found["thickness"] and _OTHER_SIZE.search(before)), is_known, size
        elif not _OTHER_SIZE.search(f"{before[-24:]} {after[1] if after else ''}"):
            yield is_known or bool(written(text)), is_known, size


def sheet_named(texts: Sequence[str], known: Collection[float]) -> dict[str, float] | None:
    """By the last text that names one. None if no text does, and nothing if that text names several."""
    texts = [
        "".join(part for part in re.split(r"(?=[;(])", text[:_LONGEST]) if not _OF_ANOTHER_TABLE.search(part))
        for text in texts
    ]
    found = [sizes for text in reversed(texts) if (sizes := list(_sheets_in(text[:_LONGEST], known)))]
    if not found:
        return None
    sizes = max(found, key=lambda sizes: max(sizes)[0])
    best = {size for *rank, size in sizes if rank == list(max(sizes)[:2])}
    return {"thickness_mm": best.pop()} if len(best) == 1 else {}


def unit_noted(texts: Sequence[str], key: str) -> str:
    """Of the spans or the depths, as in "Spans in cm"; nothing unless the notes agree."""
    if key not in _SUBJECTS:
        return ""
    said = re.compile(rf"\b(?:{_SUBJECTS[key]})(?: are| given| s[aã]o)*(?: in | em | ?\()(\w+)", re.I)
    found = {unit_in(word, key) for text in texts for word in said.findall(text[:_LONGEST])} - {""}
    return found.pop() if len(found) == 1 else ""


def unused_parts(text: str, product: str) -> Iterator[str]:
    """The parts of a title that say more than the product, its sheet, and what the table holds."""
    for part in re.split(r"[;|]|,(?!\d)|\s[-–—·]\s", text[:_LONGEST]):
        rest = re.sub(re.escape(product), "", part, flags=re.IGNORECASE)
        for read in (_GAGE, _SHEET, load_units.UNIT, _SAYS_NOTHING):
            rest = read.sub(" ", rest)
        if re.search(r"[^\W_]", rest):
            yield excerpt(part, 80)
