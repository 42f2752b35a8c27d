"""The slab's section to scale: with its dimensions, and small for the head of a page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from spantables.inputs import INPUTS, keys_with
from spantables.report.catalogue.results import Results, Table
from spantables.report.catalogue.shapes import DeckShape, Point, RibShape, Wire, shape_of
from spantables.report.page.html import as_svg
from spantables.report.page.parts import Sketch
from spantables.report.page.pen import Pen
from spantables.report.page.style import CONCRETE, INK, MUTED, Font
from spantables.report.wording import Wording

BAR, PRECAST = "#B4441F", "#B4BBC3"
BLOCKS = {"ceramic": "#E3AE8C", "eps": "#FBF7EA"}
_SMALL_HEIGHT, _SMALL_WIDTH = 34, 130
_PITCHES = 2
_FIGURES = Font(8.5)
_STEP = 17.0  # between rows of dimensions


def block_colour(shape: RibShape) -> str:
    return BLOCKS.get(shape.drawing.get("block_material", ""), BLOCKS["eps"])


class _Board:
    """A pen in mm, upwards. `margins` are left, top, right and bottom, in points."""

    def __init__(self, pen: Pen, left: float, right: float, height: float, margins: Sequence[float]) -> None:
        across, down = pen.width - margins[0] - margins[2], pen.height - margins[1] - margins[3]
        self.pen, self.scale = pen, min(across / (right - left), down / height)
        self.left, self.right, self.height = left, right, height
        spare = across - self.scale * (right - left)
        self._x = margins[0] + spare / (2 if any(margins) else 1) - self.scale * left
        self._y = margins[1] + (down + self.scale * height) / 2

    def at(self, x: float, y: float) -> Point:
        return self._x + self.scale * x, self._y - self.scale * y

    def points(self, outline: Iterable[Point], shift: float = 0.0) -> list[Point]:
        return [self.at(min(max(x + shift, self.left), self.right), y) for x, y in outline]

    def wires(self, wires: Iterable[Wire], colour: str, shift: float = 0.0) -> None:
        for x, y, size in wires:
            if self.left < x + shift < self.right:
                self.pen.circle(*self.at(x + shift, y), max(self.scale * size / 2, 0.7), fill=colour)

    def _dimension(self, starts: Sequence[Point], ends: Sequence[Point]) -> None:
        self.pen.line(ends, MUTED, 0.5)
        for start, (x, y) in zip(starts, ends, strict=True):
            self.pen.line([start, (x, y)], MUTED, 0.3)
            self.pen.line([(x - 2, y + 2), (x + 2, y - 2)], INK, 0.8)

    def across(self, w: Wording, left: float, right: float, start: float, row: int) -> None:
        """In a row above the slab, or below it if that is negative."""
        y = self.at(0, self.height if row > 0 else 0)[1] - row * _STEP + 7 * (row > 0)
        starts = [self.at(x, start) for x in (left, right)]
        self._dimension(starts, [(x, y) for x, _ in starts])
        self.pen.text((starts[0][0] + starts[1][0]) / 2, y - 2.5, _size(w, right - left), _FIGURES, "c")

    def upright(self, w: Wording, low: float, high: float, row: int) -> None:
        """In a row right of the slab, or left of it if that is negative."""
        starts = [self.at(self.right if row > 0 else self.left, y) for y in (low, high)]
        x = starts[0][0] + row * _STEP + 7 * (row < 0)
        self._dimension(starts, [(x, y) for _, y in starts])
        self.pen.text(
            x - 2.5, (starts[0][1] + starts[1][1]) / 2, _size(w, high - low), _FIGURES, "c", angle=90
        )


def _size(w: Wording, length: float) -> str:
    return w.number(round(w.converted("mm", length), 2 if w.units == "us" else 1))


def _deck(shape: DeckShape, w: Wording | None, pen: Pen) -> None:
    right, drawing, depth = _PITCHES * shape.pitch, shape.drawing, shape.depth
    board = _Board(pen, 0, right, depth, (40, 24, 40, 40) if w else (0, 0, 0, 0))
    sheet, middle = board.points(shape.sheet(_PITCHES)), shape.rib_centre
    pen.polygon([*sheet, board.at(right, depth), board.at(0, depth)], fill=CONCRETE)
    pen.line(sheet, pen.palette.accent, 1.8 if w else 1.1)
    board.wires(shape.bars(middle), BAR)
    if w:
        height = drawing["height"]
        for width, start, row in ((drawing["rib_bottom"], 0, -1), (drawing["rib_top"], height, 1)):
            board.across(w, middle - width / 2, middle + width / 2, start, row)
        board.across(w, middle - shape.pitch / 2, middle + shape.pitch / 2, height, -2)
        board.upright(w, 0, height, -1)
        if depth > height:
            board.upright(w, height, depth, -1)
        if shape.top > height + 0.5:
            board.upright(w, 0, shape.top, -2)
        board.upright(w, 0, depth, 1)


def _ribs(shape: RibShape, w: Wording | None, pen: Pen) -> None:
    drawing, spacing, depth = shape.drawing, shape.spacing, shape.depth
    beyond = shape.foot[0] / 2 + spacing / 6
    board = _Board(pen, -beyond, spacing + beyond, depth, (40, 24, 40, 40) if w else (0, 0, 0, 0))
    whole = [(board.left, 0.0), (board.right, 0.0), (board.right, depth), (board.left, depth)]
    pen.polygon(board.points(whole), fill=CONCRETE)
    for shift in (-spacing, 0.0, spacing):
        pen.polygon(board.points(shape.block(), shift), fill=block_colour(shape), stroke=MUTED, width=0.3)
    for shift in (0.0, spacing):
        foot = board.points(shape.foot_outline(), shift)
        if shape.is_precast:
            pen.polygon(foot, fill=PRECAST, stroke=MUTED, width=0.3)
        else:
            pen.line(foot, pen.palette.accent, 1.8 if w else 1.0)
        legs = board.points([wire[:2] for wire in shape.chords()], shift)
        pen.line(legs, INK, max(0.5, 0.6 * board.scale * shape.lattice[1]))
        board.wires(shape.chords(), INK, shift)
        board.wires(shape.bars(), BAR, shift)
    if w:
        half, web, top = shape.foot[0] / 2, drawing["rib_width"] / 2, drawing["block_height"]
        board.across(w, -half, half, 0, -1)
        board.across(w, 0, spacing, -_STEP * 1.2 / board.scale, -2)
        board.across(w, -web, web, top, 1)
        board.across(w, web, spacing - web, top, 1)
        board.upright(w, 0, top, -1)
        if depth > top:
            board.upright(w, top, depth, -1)
        board.upright(w, 0, shape.foot[1], 1)
        board.upright(w, 0, depth, 2)


def _drawn(shape: DeckShape | RibShape, w: Wording | None) -> partial[None]:
    return partial(_ribs, shape, w) if isinstance(shape, RibShape) else partial(_deck, shape, w)


def dimensioned(w: Wording, drawing: Mapping[str, Any], height: float = 160) -> Sketch:
    return Sketch(_drawn(shape_of(drawing), w), height, description=w("catalogue.section"))


def section(results: Results, caption: str = "", width: float | None = None) -> Sketch:
    return replace(dimensioned(results.wording, results.description["drawing"]), caption=caption, width=width)


def section_svg(results: Results) -> str:
    return as_svg(section(results, width=420), results.shown.colour)


def thumbnail(table: Table, row: int | None = None) -> Sketch:
    """By default the middle one of the rows that hold the truss, with this table's blocks and truss."""
    results, grid = table.results, table.grid
    too_tall = (table["note"] & results.note_bits.get("truss_too_tall", 0)).all(axis=1)
    rows = np.flatnonzero(~too_tall | too_tall.all())
    row = int(rows[len(rows) // 2]) if row is None else row
    profiles = results.description.get("profiles", [{"sizes": {}, "drawing": results.description["drawing"]}])
    own = next((p for p in profiles if all(grid[key] == size for key, size in p["sizes"].items())), None)
    if own is None:  # these sizes give no profile
        return Sketch(lambda _: None, _SMALL_HEIGHT, width=_SMALL_WIDTH)
    drawing = {**own["drawing"], "depth": float(table["depth_mm"][row, 0])}
    of_a_rib = (INPUTS[key] for key in keys_with("drawn_as") if key in grid and INPUTS[key].topic == "slab")
    drawing |= {item.drawn_as: grid[item.name] for item in of_a_rib}
    if "bar_height" in drawing and "bar_count" in table.swept:
        drawing["bar_count"] = grid["bar_count"]
    if "block_width_mm" in grid:
        drawing.pop("spacing", None)
    for truss in (truss for truss in results.study.get("truss", ()) if truss["name"] == grid["truss"]):
        row_values = grid | {results.row_key: results.rows[row]}
        blocks = row_values.get("block_height_mm", truss["height_mm"])
        drawing |= {"truss_height": truss["height_mm"], "block_height": blocks}
    return Sketch(_drawn(shape_of(drawing), None), _SMALL_HEIGHT, width=_SMALL_WIDTH)
