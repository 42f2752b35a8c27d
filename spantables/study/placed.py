"""Reading a study's [[load]] and [[opening]] tables."""

from collections.abc import Mapping
from typing import Any

from spantables.errors import InputError
from spantables.inputs.placed import MOST_ITEMS, Opening, PlacedLoad, misplaced
from spantables.messages import Key, Message
from spantables.products.model import validated
from spantables.study.grid import listed
from spantables.values import us_input
from spantables.values.names import folded

TABLES: dict[str, Any] = {"load": PlacedLoad, "opening": Opening}
_ANY_SUPPORT = 0.3  # m: what clear spans gain between centres, where the supports' width is not given


def read_item(table: Mapping[str, Any], *, where: Any = "items") -> tuple[Any, list[Message]]:
    """A load, or with `kind = "opening"` an opening. It is None where there are faults."""
    name = "opening" if folded(str(table.get("kind"))) == "opening" else "load"
    own = {key: value for key, value in table.items() if name == "load" or key != "kind"}
    try:
        return validated(TABLES[name], own, where=where, key=name), []
    except InputError as error:
        return None, list(error.messages)


def _tables(document: Mapping[str, Any], name: str) -> Any:
    tables = document.get(name, [])
    return [tables] if isinstance(tables, Mapping) else tables


def read_placed(document: Mapping[str, Any], *, where: str) -> tuple[dict[str, tuple], list[Message]]:
    """The items of each kind of table, and their faults."""
    found: dict[str, tuple] = dict.fromkeys(TABLES, ())
    problems, count = [], 0
    for name, model in TABLES.items():
        if not isinstance(tables := _tables(document, name), list | tuple):
            problem = Message(
                "must be tables; write [[{name}]] above the keys of each",
                "devem ser tabelas; escreva [[{name}]] acima das chaves de cada uma",
                name=name,
            )
            problems.append(problem.at(where, Key(name)))
        elif (count := count + len(tables)) > MOST_ITEMS and tables:
            problem = Message(
                "a study takes up to {limit} loads and openings; join neighbouring loads, or split the study",
                "um estudo aceita até {limit} cargas e aberturas; junte cargas vizinhas, ou divida o estudo",
                limit=MOST_ITEMS,
            )
            problems.append(problem.at(where, Key(name)))
        else:
            for number, table in enumerate(tables, 1):
                try:
                    found[name] += (validated(model, table, where=where, key=f"{name}[{number}]"),)
                except InputError as error:
                    problems += error.messages
    return found, problems


def _longest_slab(grid: Mapping[str, Any]) -> float:
    """From the first support to the far end, m. With an overhang, the first span is the one behind it."""

    def most(name: str, default: float) -> float:
        return max(listed(grid.get(name, default)))

    gain = 0.0
    if "clear" in listed(grid.get("span_measure", ())):
        gain = most("support_width_mm", 0) / 1000 or _ANY_SUPPORT
    span, ratio = most("span_m", 0), most("adjacent_span_ratio", 1)
    spans = sum(span * (ratio if place % 2 else 1) + gain for place in range(int(most("slab_spans", 1))))
    return max(
        span + 1.5 * gain + overhang if overhang else spans
        for overhang in listed(grid.get("cantilever_m", 0))
    )


def off_the_slab(
    document: Mapping[str, Any], items: Mapping[str, tuple], grid: Mapping[str, Any], *, where: str
) -> list[Message]:
    """About each item that lies on none of the study's slabs."""
    return [
        us_input.as_typed(
            problem.under(f"{name}[{number}]"), us_input.spelling(table, TABLES[name].model_fields)[0]
        ).at(where)
        for name, found in items.items()
        for number, (item, table) in enumerate(zip(found, _tables(document, name), strict=True), 1)
        for problem in misplaced(item, length_m=_longest_slab(grid))
    ]
