"""How large a result each format takes. A study is refused before any work is done."""

from collections.abc import Collection, Mapping
from math import ceil, prod

from spantables.errors import InputError
from spantables.messages import Key, Message
from spantables.study.grid import DEPTH_KEYS

MOST_CELLS_IN_MEMORY = 60_000_000
MOST_CSV_ROWS = 20_000_000
MOST_XLSX_CELLS = 500_000
MOST_HTML_CELLS = 200_000
MOST_XLSX_SPANS = 5_000
MOST_XLSX_ROWS = 1_048_576  # of one worksheet, in any spreadsheet program
MOST_PDF_PAGES = 1_000
# The search for the span for a load: slabs, and slabs times trial spans. `loads_kn_m2` lifts the first two.
MOST_SLABS_UNASKED, MOST_TRIALS_UNASKED = 50_000, 3_000_000
MOST_SLABS_SEARCHED, MOST_TRIALS = 600_000, 200_000_000
_ROWS_ON_A_PAGE, _SPANS_ON_A_PAGE, _HEADER_ROWS = 24, 16, 5
_XLSX_ROWS_AROUND_A_TABLE = 7
_CELLS, _ROWS = Message("cells", "células"), Message("rows", "linhas")


def solves_spans(slabs: int, tabulated: int, trials: int, *, asked: bool) -> bool:
    """Whether so many slabs are tried at so many spans each. Unasked, a large sweep is not slowed by it."""
    if asked:
        return slabs <= MOST_SLABS_SEARCHED and slabs * trials <= MOST_TRIALS
    small = slabs <= MOST_SLABS_UNASKED and slabs * tabulated <= MOST_XLSX_CELLS
    return small and slabs * trials <= MOST_TRIALS_UNASKED


def _tables_and_rows(sizes: Mapping[str, int]) -> tuple[int, int]:
    tables = prod(size for name, size in sizes.items() if name not in (*DEPTH_KEYS, "span_m"))
    return tables, prod(sizes.get(key, 1) for key in DEPTH_KEYS)


def workbook_rows(sizes: Mapping[str, int]) -> int:
    """At most how many rows the load tables take on their worksheet."""
    tables, rows = _tables_and_rows(sizes)
    return tables * (rows + _XLSX_ROWS_AROUND_A_TABLE)


def table_pages(sizes: Mapping[str, int]) -> int:
    """About how many pages the load tables take, from the size of each dimension."""
    tables, rows = _tables_and_rows(sizes)
    parts = ceil(sizes.get("span_m", 1) / _SPANS_ON_A_PAGE)
    return ceil(tables * parts * (rows + _HEADER_ROWS) / _ROWS_ON_A_PAGE)


def check_size(sizes: Mapping[str, int], formats: Collection[str], *, where: str) -> None:
    cells = prod(sizes.values())
    limits = (
        ("pdf", table_pages(sizes), MOST_PDF_PAGES, Message("pages", "páginas")),
        ("xlsx", cells, MOST_XLSX_CELLS, _CELLS),
        ("xlsx", sizes.get("span_m", 1), MOST_XLSX_SPANS, Message("spans", "vãos")),
        ("xlsx", workbook_rows(sizes), MOST_XLSX_ROWS, _ROWS),
        ("html", cells, MOST_HTML_CELLS, _CELLS),
        ("csv", cells, MOST_CSV_ROWS, _ROWS),
    )
    exceeded = [limit for limit in limits if limit[0] in formats and limit[1] > limit[2]]
    if exceeded:
        fitting = ["nc", *(name for name in formats if name not in ("nc", *(limit[0] for limit in exceeded)))]
        longest = max(sizes, key=sizes.__getitem__)
        raise InputError(
            *(
                Message(
                    "the {kind} would have {size} {things}, and the limit is {most}; narrow the study, "
                    "starting with {longest} ({count} values), or use {flag:--formats} {fitting}",
                    "o {kind} teria {size} {things}, e o limite é {most}; reduza o estudo, começando por "
                    "{longest} ({count} valores), ou use {flag:--formats} {fitting}",
                    kind=name.upper(),
                    size=size,
                    things=unit,
                    most=most,
                    longest=Key(longest),
                    count=sizes[longest],
                    fitting=",".join(fitting),
                )
                .on_page(
                    "the {kind} would have {size} {things}, and the limit is {most}; narrow the study, "
                    "starting with {longest} ({count} values)",
                    "o {kind} teria {size} {things}, e o limite é {most}; reduza o estudo, começando por "
                    "{longest} ({count} valores)",
                )
                .at(where)
                for name, size, most, unit in exceeded
            )
        )
