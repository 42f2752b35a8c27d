"""The tables that changed, old beside new."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from spantables.editions.cells import Cells, Change, Table
from spantables.editions.comparison import Comparison
from spantables.editions.quantities import SPANS
from spantables.report.changes import labels
from spantables.report.changes.pairs import CHANGED, FELL, ROSE, TAKE_CARE, Pairs, Shown
from spantables.report.labels import CASTING_MARKS, STATE_STYLES
from spantables.report.page.parts import Heading, NewPage, Paragraph, Part, Title
from spantables.report.wording import Wording

_MARKS = {state: style[0] for state, style in STATE_STYLES.items()} | CASTING_MARKS
_NOT_TABULATED = "·"
_ROOM_FOR_TITLES = 150  # points


class _Panels:
    """Those of one table. It gathers the limit states that they mark."""

    def __init__(self, w: Wording, table: Table) -> None:
        self.w, self.table = w, table
        self.states: dict[str, str] = {}

    def _mark(self, state: str) -> str:
        others = sum(name not in _MARKS for name in self.states)
        return self.states.setdefault(state, _MARKS.get(state, f"[{others + 1}]"))

    def _pair(self, cells: Cells, at: tuple[int, ...]) -> list[Shown]:
        pair, change = [], cells.change[at]
        other_props = cells.in_both[at] and cells.old.props[at] != cells.new.props[at]
        for side, text in zip(
            (cells.old, cells.new), labels.old_and_new(self.w, self.table, cells, at), strict=True
        ):
            marks = self._mark(self.table.states[side.governing[at]]) if cells.other_governing[at] else ""
            if other_props:
                marks += f"▲{side.props[at] if side.props[at] >= 0 else '?'}"
            pair.append(Shown(text if side.tabulated[at] else _NOT_TABULATED, marks))
        old, new = pair
        if cells.falls[at]:
            return [old._replace(look=CHANGED), new._replace(look=FELL)]
        if cells.more_props[at] or (change in (Change.LOST, Change.WORSE) and cells.rank[at]):
            return [old, new._replace(look=TAKE_CARE)]
        if change == Change.BETTER:
            return [
                old,
                new._replace(look=ROSE, mark=new.mark + ("↓" if self.table.quantity.is_needed else "↑")),
            ]
        return [old, new._replace(look=CHANGED if cells.rank[at] else "")]

    def parts(self, first: Sequence[int], *, continued: bool) -> Iterator[Part]:
        w, table = self.w, self.table
        cells, count = table.panel(first), len(table.axes) - table.axes_down - 1
        *down, across = table.axes[count:]
        side, rows = [], []
        for row in product(*(range(len(pick)) for pick in cells.picks[count:-1])):
            at = (0,) * count + row
            if np.any(cells.old.tabulated[at] | cells.new.tabulated[at]):
                named = table.named([pick[place] for pick, place in zip(cells.picks, at, strict=False)])
                side.append([labels.label(w, key, named[key]) for axis in down for key in axis.keys])
                rows.append(
                    [
                        shown
                        for place in range(len(cells.picks[-1]))
                        for shown in self._pair(cells, (*at, place))
                    ]
                )
        if name := labels.slab(w, table.named(first[:count])):
            yield Heading(name, w("changes.continued") if continued else "", level=3)
        yield Pairs(
            labels.heading(w, across.keys[0]),
            [labels.label(w, across.keys[0], across.labels[entry][0]) for entry in cells.picks[-1]],
            (w("changes.old"), w("changes.new")),
            [labels.heading(w, key) for axis in down for key in axis.keys],
            side,
            rows,
        )


def _chapter(w: Wording, table: Table, most: int | None) -> Iterator[Part]:
    quantity, summary, panels = table.quantity, table.summary, _Panels(w, table)
    count, body, last = len(table.axes) - table.axes_down - 1, list[Part](), None
    shown = dict.fromkeys(("falls", "changed"), 0)
    for first in sorted(summary.panels[:most]):
        body += panels.parts(first, continued=first[:count] == last)
        cells, last = table.panel(first), first[:count]
        shown["falls"] += int(cells.falls.sum())
        shown["changed"] += int(np.count_nonzero(cells.rank))
    key = [w("changes.key_needed" if quantity.is_needed else "changes.key_falls")]
    key += [w("changes.key_props")] * bool(summary.counts["props"])
    key += [w("changes.key_grid")] * bool(summary.counts["added"] + summary.counts["removed"])
    key += [w("changes.key_range")] * (quantity.across == SPANS.across)
    if panels.states:
        names = ((mark, labels.state(w, state)) for state, mark in panels.states.items())
        key.append(w("changes.key_states", marks="; ".join(f"{mark} {name}" for mark, name in names)))
    first_table = next(part for part in body if isinstance(part, Pairs))
    yield NewPage(unless_room=_ROOM_FOR_TITLES + first_table.height)
    yield Title(
        w(f"changes.{quantity.name}"), labels.unit(w, quantity), w(f"changes.about_{quantity.name}"), size=18
    )
    yield Paragraph(" ".join(key), "small")
    if left := summary.counts["changed"] - shown["changed"]:
        yield Paragraph(
            w("changes.not_all", count=left, falls=summary.counts["falls"] - shown["falls"]), "strong"
        )
    yield from body


def chapters(w: Wording, comparison: Comparison, most: int | None = None) -> Iterator[Part]:
    """With at most so many panels in each."""
    for table in comparison.tables:
        if table.summary.panels:
            yield from _chapter(w, table, most)
