"""Parts as text for a terminal. Pictures are left out."""

from collections.abc import Iterable, Iterator
from functools import singledispatch

from spantables.report.page import parts
from spantables.report.page.fonts import one_line
from spantables.report.page.maths import on_one_line
from spantables.report.page.parts import Part, plain

_BAR_LENGTH = 10


@singledispatch
def lines(part: Part) -> Iterable[str]:
    raise TypeError(f"{type(part).__name__} is not a part of a page")


def _all_lines(some: Iterable[Part]) -> Iterator[str]:
    return (line for part in some for line in lines(part))


def as_text(some: Iterable[Part]) -> str:
    """With no blank line at either end, or after another."""
    kept: list[str] = []
    for line in _all_lines(some):
        if line or (kept and kept[-1]):
            kept.append(one_line(line).replace("\u00a0", " ").rstrip())
    return "\n".join(kept).rstrip()


@lines.register
def _title(part: parts.Title) -> list[str]:
    return ["", ": ".join(filter(None, (part.text, part.light))), *filter(None, [plain(part.subtitle)])]


@lines.register
def _heading(part: parts.Heading) -> list[str]:
    return ["", ", ".join(filter(None, (part.text, part.aside))) + (f" ({part.right})" if part.right else "")]


@lines.register
def _paragraph(part: parts.Paragraph) -> list[str]:
    return [("    " if part.style == "code" else "") + plain(part.text)]


@lines.register
def _equation(part: parts.Equation) -> list[str]:
    sides = filter(None, map(on_one_line, (*part.sides, part.result)))
    return [f"  {part.name}{': ' if part.name else ''}{' = '.join(sides)}"]


def _cell(cell: parts.Text | parts.Bar) -> str:
    if not isinstance(cell, parts.Bar):
        return plain(cell)
    return ("#" * round(_BAR_LENGTH * min(cell.share, 1)) if cell.share > 0 else "").ljust(_BAR_LENGTH, ".")


@lines.register
def _table(part: parts.Table) -> Iterator[str]:
    rows = [[_cell(cell) for cell in row] for row in part.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    justify = {"l": str.ljust, "c": str.center, "r": str.rjust}
    yield ""
    for row in rows:
        cells = zip(row, widths, part.alignments, strict=True)
        yield "  ".join(justify[align](text, width) for text, width, align in cells if width)


lines.register(parts.Bullets, lambda part: [f"- {plain(item)}" for item in part.items])
lines.register(parts.Banner, lambda part: ["", f"{part.word.upper()}  {plain(part.text)}".strip()])
lines.register(parts.Columns, lambda part: _all_lines(inner for column in part.columns for inner in column))
lines.register(parts.Fitted, lambda part: _all_lines(part.settings[0]))
for _kind in (parts.Flow, parts.Together):
    lines.register(_kind, lambda part: _all_lines(part.parts))
for _gap in (parts.Space, parts.NewPage):
    lines.register(_gap, lambda _: [""])
for _unseen in (parts.Plot, parts.Sketch, parts.Image, parts.Contents):
    lines.register(_unseen, lambda _: [])
