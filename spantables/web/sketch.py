"""The product's outline beside its fields. It needs only a shape, so the rest may still be faulty."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from spantables.design.shapes.drawn import product_of
from spantables.design.shapes.space import Space
from spantables.errors import InputError
from spantables.mechanics.profile import trapezoid
from spantables.products.deck import SHAPE_KEYS
from spantables.products.library import MODELS
from spantables.report.page.html import as_svg
from spantables.report.page.parts import Sketch
from spantables.report.page.pen import Pen, Point
from spantables.report.page.style import CONCRETE, MUTED, Font
from spantables.report.wording import Wording
from spantables.values import us_input
from spantables.web.draft import Draft

_WIDTH, _HEIGHT = 230, 62  # pt
_LEFT, _TOP, _RIGHT, _BOTTOM = 4, 4, 44, 18
_LABEL = Font(7.5, colour=MUTED)


def product_sketch(draft: Draft) -> str:
    """As SVG. Empty while there is no shape to draw."""
    values = draft.product.plain() if draft.product else _in_mm(draft)
    try:
        values = _member(draft) if values.get("family") else values
        points = [(float(x), float(y)) for x, y, *_ in _outline(draft.kind, values)]
    except (KeyError, TypeError, ValueError, OverflowError, InputError):
        return ""
    if not points or not all(0 < max(axis) - min(axis) < 1e5 for axis in zip(*points, strict=True)):
        return ""
    draw = partial(_draw, points, draft.w, draft.kind == "joist")
    return as_svg(Sketch(draw, _HEIGHT, width=_WIDTH, description=draft.w("web.sketch")), draft.shown.colour)


def _member(draft: Draft) -> dict[str, Any]:
    """Of a family, the one in the middle of its sizes."""
    space = Space.of(study := draft.study())
    return product_of(study, space.one(space.middle)).plain()


def _in_mm(draft: Draft) -> dict[str, Any]:
    table = draft.product_table
    spelled = us_input.spelling(table, MODELS[draft.kind].model_fields)[0]
    return table | {name: us_input.in_si(table[key], unit) for name, (key, unit) in spelled.items()}


def _outline(kind: str, values: dict[str, Any]) -> Sequence[Sequence[float]]:
    drawn = (
        table.get("profile_mm") for table in (values, *values.get("sheet", ())) if isinstance(table, dict)
    )
    if points := next(filter(None, drawn), None):
        return points
    if kind == "deck":
        return trapezoid(*(float(values[key]) for key in SHAPE_KEYS))
    width, height = (values[f"{'base_' * (kind == 'joist')}{size}_mm"] for size in ("width", "height"))
    return (0, height), (0, 0), (width, 0), (width, height)


def _draw(points: list[Point], w: Wording, is_solid: bool, pen: Pen) -> None:
    xs, ys = zip(*points, strict=True)
    across, up = max(xs) - min(xs), max(ys) - min(ys)
    room = pen.width - _LEFT - _RIGHT
    scale = min(room / across, (pen.height - _TOP - _BOTTOM) / up)
    left, bottom = _LEFT + (room - scale * across) / 2, pen.height - _BOTTOM
    right, top = left + scale * across, bottom - scale * up
    placed = [(left + scale * (x - min(xs)), bottom - scale * (y - min(ys))) for x, y in points]
    if is_solid:
        pen.polygon(placed, fill=CONCRETE, stroke=pen.palette.accent, width=1)
    else:
        pen.line(placed, pen.palette.accent, 1.6)
    pen.line([(left, bottom + 3), (left, bottom + 6), (right, bottom + 6), (right, bottom + 3)], MUTED, 0.4)
    pen.line([(right + 3, top), (right + 6, top), (right + 6, bottom), (right + 3, bottom)], MUTED, 0.4)
    pen.text((left + right) / 2, bottom + 15, w.quantity("mm", round(across, 1)), _LABEL, "c")
    pen.text(right + 9, (top + bottom) / 2 + 2.5, w.quantity("mm", round(up, 1)), _LABEL)
