"""The blocks of a table that share one row of headings, side by side."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from spantables.published.layout import Finder, Layout, Surroundings
from spantables.published.numbers import written
from spantables.published.titles import is_lone, texts_of
from spantables.reading.cells import Row


@dataclass
class Block:
    """`columns` is None for a block that has the whole width. `slab` is that of its latest row."""

    layout: Layout
    columns: Collection[int] | None = None
    slab: dict[str, Any] = field(default_factory=dict)

    def own(self, row: Row) -> Row:
        return row if self.columns is None else _within(row, self.columns)


def _within(row: Row, columns: Collection[int]) -> Row:
    return Row(row.line, [cell if at in columns else "" for at, cell in enumerate(row.cells)])


def blocks_under(row: Row, around: Surroundings, finder: Finder) -> list[Block]:
    """None if the row heads no table. Each block has its own run of rising spans."""
    runs = finder.runs(row, around.above)
    if len(runs) < 2:
        return [Block(layout)] if (layout := finder.layout(row, around)) else []
    if min(map(len, runs)) < 2:
        return []
    blocks: list[Block] = []
    for run, start in zip(runs, [0, *(run[-1] + 1 for run in runs)], strict=False):
        columns = set(range(start, run[-1] + 1))
        if blocks:
            columns |= _shared(blocks[0].layout, range(start, run[0]), row, around)

        # A title that stands alone is of the whole page, unless it names the sheet of another block.
        above = [
            near if is_lone(near) and _is_for_all(near, runs[0], finder) else _within(near, columns)
            for near in around.above
        ]
        own = Surroundings(around.title, above, [_within(near, columns) for near in around.below])
        if not (layout := finder.layout(_within(row, columns), own)):
            return []
        blocks.append(Block(layout, columns))
    return blocks


def _is_for_all(title: Row, first_run: Sequence[int], finder: Finder) -> bool:
    return any(cell != "" for cell in title.cells[: first_run[0]]) or finder.sheet(texts_of(title)) is None


def _shared(first: Layout, own: range, row: Row, around: Surroundings) -> set[int]:
    """The first block's columns that describe the slab, but for those that this block repeats."""

    def heading(at: int) -> Any:
        return row.cell(at) or next((near.cell(at) for near in around.above[-1:] if not is_lone(near)), "")

    repeated = [heading(at) for at in own if any(written(near.cell(at)) for near in around.below[:5])]
    return {at for at in first.slab if heading(at) not in repeated}
