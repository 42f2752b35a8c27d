"""What names a table, and what it must not be read without. Every format prints these."""

from collections.abc import Iterator, Mapping
from typing import Any

from spantables.report.basis import is_on, stated, statement_text
from spantables.report.catalogue.results import Table
from spantables.report.labels import input_text, input_value, setting
from spantables.report.wording import Wording

DOT = "  ·  "
_IN_THE_TITLE = ("truss", "thickness_mm")
_SAID_OTHERWISE = ("deck_spans", "span_measure")


def phrases(w: Wording, values: Mapping[str, Any]) -> list[str]:
    """A short phrase for each input. Bars are named once, by count, size and steel."""
    values, found = dict(values), []
    sets = [
        f"{values.pop(f'{which}_count'):g}φ{w.quantity('mm', values.pop(f'{which}_diameter_mm'))}"
        for which in ("bar", "second_bar")
        if f"{which}_count" in values and f"{which}_diameter_mm" in values
    ]
    grade = values.pop("bar_grade", "") if sets else ""
    for key, value in values.items():
        worded = f"catalogue.with_{key}"
        found.append(w(worded, value=input_text(w, key, value)) if w.has(worded) else setting(w, key, value))
    return found + [w("catalogue.with_bars", bars=f"{' + '.join(sets)} {grade}".strip())] * bool(sets)


def name(table: Table) -> str:
    """The sheet or the truss."""
    w = table.results.wording
    return DOT.join(input_text(w, key, table.caption[key]) for key in _IN_THE_TITLE if key in table.caption)


def _distinct(table: Table) -> dict[str, Any]:
    left_out = {*_IN_THE_TITLE, *table.switched_off}
    return {key: value for key, value in table.swept.items() if key not in left_out}


def label(table: Table, *, without: str = "") -> str:
    """Enough to tell it from the study's other tables."""
    w, distinct = table.results.wording, _distinct(table)
    distinct.pop(without, None)
    method = [input_value(w, "method", distinct.pop("method"))] if "method" in distinct else []
    return DOT.join(filter(None, (name(table), *method, *phrases(w, distinct))))


def conditions(table: Table) -> tuple[list[str], list[str]]:
    """Those in which the study's tables differ, and the others."""
    w, grid, distinct = table.results.wording, table.grid, _distinct(table)
    left_out = {*_IN_THE_TITLE, *_SAID_OTHERWISE, *table.switched_off, table.results.row_key}
    named = {**stated(grid, {}), **table.caption}
    own = {key: value for key, value in distinct.items() if key not in _SAID_OTHERWISE}
    if any(key.startswith(("bar_", "second_bar_")) for key in own):
        own |= {key: value for key, value in named.items() if key.startswith(("bar_", "second_bar_"))}
    shared = {key: value for key, value in named.items() if key not in (*left_out, *own)}
    first, second = phrases(w, own), phrases(w, shared)
    if "deck_spans" in grid:
        (first if "deck_spans" in distinct else second).append(w(f"catalogue.cast_over_{grid['deck_spans']}"))
    return first, second


def definition(table: Table) -> Iterator[str]:
    """What the numbers are, and the slab system's own statements."""
    results, w, grid = table.results, table.results.wording, table.grid
    if is_on(grid, "finishes_kn_m2"):
        yield w("catalogue.on_finishes", finishes=f"{w.weight(grid['finishes_kn_m2'])} {w.load_unit}")
    else:
        yield w("catalogue.on_own_weight")
    for statement in results.description.get("statements", ()):
        if statement["beside_tables"]:
            yield statement_text(w, statement, table.caption)
    if practice := results.study.get("basis"):
        yield w("catalogue.on_basis", name=practice["name"])
