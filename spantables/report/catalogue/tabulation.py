"""What is printed under one title. Where other inputs would repeat it, it is printed once for them all."""

from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from math import ceil
from typing import TypeVar

from spantables.report.catalogue import captions
from spantables.report.catalogue.grid import Key, Titled
from spantables.report.catalogue.results import Table

T = TypeVar("T")


@dataclass(frozen=True)
class Tabulation:
    table: Table  # the one that names its conditions
    name: str
    light: str
    grids: Sequence[Titled]
    key: Key
    notes: Sequence[tuple[str, str]]  # each with its sign, if it has one
    about: Sequence[str]
    _: KW_ONLY
    covers: Sequence[Table]
    within: Sequence[str] = ()  # the inputs that vary inside it
    lead: Sequence[str] = ()  # phrases that go before its conditions
    topic: str = ""  # for the contents, if its sheet or truss does not name it
    row: int | None = None  # of the table, where it starts with one slab and chooses its bars

    @property
    def anchor(self) -> str:
        table = self.table
        return "-".join(map(str, (self.grids[0].kind, table.results.number, *table.index, self.row or 0)))

    @property
    def label(self) -> str:
        return captions.DOT.join(filter(None, (self.topic, captions.label(self.table, without=self.within))))

    @property
    def definition(self) -> list[str]:
        return list(dict.fromkeys(text for table in self.covers for text in captions.definition(table)))

    def printed(self) -> Hashable:
        """All that a reader sees, but for its conditions."""
        grids = tuple((item.title, item.aside, item.grid.printed()) for item in self.grids)
        return self.name, self.light, grids, *map(tuple, (self.notes, self.about, self.definition, self.lead))


def _merged(key: str, equal: Sequence[Tabulation]) -> Tabulation:
    """It is named by one in which that input is on."""
    if len(equal) == 1:
        return equal[0]
    first = min(equal, key=lambda item: len(item.table.switched_off))
    values = first.table.equal_for | {key: tuple(item.table.values[key] for item in equal)}
    covers = [table for item in equal for table in item.covers]
    return replace(first, table=replace(first.table, equal_for=values), covers=covers)


def without_repeats(tabulations: Sequence[Tabulation]) -> list[Tabulation]:
    """They are merged along one input at a time, so each holds for every combination that its title names."""
    dims = tabulations[0].table.results.table_dims if tabulations[1:] else []
    kept_apart = (*captions.IN_THE_TITLE, "method")
    keys = [dim for dim in dims if dim not in kept_apart and not captions.is_of_bars(dim)]
    pairs = [(item.printed() if keys else None, item) for item in tabulations]
    for key in keys:
        groups: dict[Hashable, list[Tabulation]] = {}
        for printed, item in pairs:
            values = item.table.values | item.table.equal_for
            others = tuple(value for dim, value in values.items() if dim != key and dim not in item.within)
            groups.setdefault((printed, others), []).append(item)
        pairs = [(both[0], _merged(key, equal)) for both, equal in groups.items()]  # type: ignore[index]
    return [item for _, item in pairs]


def grouped(tables: Sequence[Table], within: Sequence[str]) -> list[list[Table]]:
    """Those that differ in these inputs alone."""
    groups: dict[Hashable, list[Table]] = {}
    for table in tables:
        groups.setdefault(tuple(v for key, v in table.values.items() if key not in within), []).append(table)
    return list(groups.values())


def evenly(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """As few parts as hold them, of about one size."""
    size = ceil(len(items) / ceil(len(items) / max(most, 1)))
    return [items[first : first + size] for first in range(0, len(items), size)]
