"""What names a table, and what it must not be read without. Every format prints these."""

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from spantables.report.basis import is_on, stated, statement_text
from spantables.report.catalogue.results import Table
from spantables.report.labels import input_text, input_value, setting
from spantables.report.wording import Wording

DOT = "  ·  "
IN_THE_TITLE = ("truss", "thickness_mm")
_SAID_OTHERWISE = ("deck_spans", "span_measure")


def _shared_start(texts: Sequence[Sequence[str]]) -> int:
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*texts, strict=False))))


def either(w: Wording, texts: Sequence[str]) -> str:
    """The words that they start and end with are said once: "Fire 30 or 60 min"."""
    if len(words := [text.split(" ") for text in dict.fromkeys(texts)]) == 1:
        return texts[0]
    most = min(map(len, words)) - 1
    start = min(_shared_start(words), most)
    end = min(_shared_start([own[::-1] for own in words]), most - start)
    middles = (" ".join(own[start : len(own) - end]) for own in words)
    return " ".join((*words[0][:start], w.listed(middles, "or"), *words[0][len(words[0]) - end :]))


def _phrase(w: Wording, key: str, value: Any) -> str:
    worded = next(filter(w.has, (f"catalogue.with_{key}_{value}", f"catalogue.with_{key}")), None)
    return w(worded, value=input_text(w, key, value)) if worded else setting(w, key, value)


def phrases(w: Wording, values: Mapping[str, Any]) -> list[str]:
    """A short phrase for each input, or for its tuple of values. Bars are named once."""
    values, found = dict(values), []
    sets = [
        f"{values.pop(f'{which}_count'):g}φ{w.quantity('mm', values.pop(f'{which}_diameter_mm'))}"
        for which in ("bar", "second_bar")
        if f"{which}_count" in values and f"{which}_diameter_mm" in values
    ]
    grade = values.pop("bar_grade", "") if sets else ""
    grade = "" if grade == "by-diameter" else grade  # the design basis spells that out
    for key, value in values.items():
        each = value if isinstance(value, tuple) else [value]
        found.append(either(w, [_phrase(w, key, one) for one in each]))
    return found + [w("catalogue.with_bars", bars=f"{' + '.join(sets)} {grade}".strip())] * bool(sets)


def member(w: Wording, key: str, value: Any) -> str:
    """A truss's name, or a sheet's thickness as makers write it: 0.80 mm."""
    if key == "thickness_mm" and w.units == "si" and round(value, 2) == value:
        return w.quantity(key, value, 2)
    return input_text(w, key, value)


def name(table: Table, *, without: Container[str] = ()) -> str:
    """The sheet or the truss."""
    w = table.results.wording
    keys = (key for key in IN_THE_TITLE if key in table.caption and key not in without)
    return DOT.join(member(w, key, table.caption[key]) for key in keys)


def _distinct(table: Table) -> dict[str, Any]:
    left_out = {*IN_THE_TITLE, *table.switched_off}
    return {key: value for key, value in (table.swept | table.equal_for).items() if key not in left_out}


def label(table: Table, *, without: Container[str] = ()) -> str:
    """Enough to tell it from the study's other tables."""
    w = table.results.wording
    distinct = {key: value for key, value in _distinct(table).items() if key not in without}
    method = [input_value(w, "method", distinct.pop("method"))] if "method" in distinct else []
    return DOT.join(filter(None, (name(table, without=without), *method, *phrases(w, distinct))))


def is_of_bars(key: str) -> bool:
    return key.startswith(("bar_", "second_bar_"))


def _named(table: Table) -> dict[str, Any]:
    left_out = {*IN_THE_TITLE, *_SAID_OTHERWISE, *table.switched_off, table.results.row_key}
    use = {key: table.grid[key] for key in ("occupancy",) if key in table.grid}
    if any(item["key"] == "any_use" for item in table.results.description.get("statements", ())):
        use = {}
    named = {**stated(table.grid, {}), **use, **table.caption, **table.equal_for}
    return {key: value for key, value in named.items() if key not in left_out}


def own_bars(table: Table) -> str:
    """The bars that the study gives, as opposed to the least ones."""
    w = table.results.wording
    found = phrases(w, {key: value for key, value in _named(table).items() if is_of_bars(key)})
    return ", ".join(found) or w("catalogue.without_bars")


def conditions(
    table: Table, *, bars: bool = True, without: Container[str] = ()
) -> tuple[list[str], list[str]]:
    """Those in which the study's tables differ, and the others."""
    w, grid, distinct = table.results.wording, table.grid, _distinct(table)
    named = {
        key: value
        for key, value in _named(table).items()
        if key not in without and (bars or not is_of_bars(key) or (key == "bar_grade" and key in distinct))
    }
    swept_bars = any(map(is_of_bars, distinct))
    own = {key: value for key, value in named.items() if key in distinct or (swept_bars and is_of_bars(key))}
    shared = {key: value for key, value in named.items() if key not in own}
    first, second = phrases(w, own), phrases(w, shared)
    if "span_measure" in distinct:
        first.append(setting(w, "span_measure", table.span_measure))
    if "deck_spans" in grid and "deck_spans" not in without:
        counts = table.equal_for.get("deck_spans", [grid["deck_spans"]])
        cast = either(w, [w(f"catalogue.cast_over_{count}") for count in counts])
        (first if "deck_spans" in distinct else second).append(cast)
    return first, second


def finishes(table: Table, *, or_none: bool = False) -> list[str]:
    """Unless its conditions name them. `or_none` is for a place beside products that may have others."""
    w, load = table.results.wording, table.grid.get("finishes_kn_m2", 0)
    if not load:
        return [w("catalogue.no_finishes")] * or_none
    is_named = "finishes_kn_m2" in table.swept
    return [] if is_named else [w("catalogue.finishes", load=f"{w.weight(load)} {w.load_unit}")]


def definition(table: Table) -> Iterator[str]:
    """What the numbers are, and the slab system's own statements."""
    results, w, grid = table.results, table.results.wording, table.grid
    if is_on(grid, "finishes_kn_m2"):
        yield w("catalogue.on_finishes", finishes=f"{w.weight(grid['finishes_kn_m2'])} {w.load_unit}")
    else:
        yield w("catalogue.on_own_weight")
    for statement in results.description["statements"]:
        if statement["beside_tables"]:
            yield statement_text(w, statement, table.caption)
    if practice := results.study.get("basis"):
        yield w("catalogue.on_basis", name=practice["name"])
