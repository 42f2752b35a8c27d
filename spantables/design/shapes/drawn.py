"""One shape as an ordinary product with a drawing, and today's product reduced to its own drawing."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from spantables.design.shapes.space import size_keys
from spantables.mechanics.profile import trapezoid
from spantables.products.deck import SHAPE_KEYS, Deck
from spantables.products.families import lipped_u, trapezoids, usual_bend_radius
from spantables.products.form import Form
from spantables.study.grid import merged
from spantables.study.model import Study

_OF_A_DRAWING = {"name", "stand_in", "fy_mpa", "bend_radius_mm", "profile_mm"}
_OF_A_DRAWN_SHEET = {"thickness_mm", "core_thickness_mm", "profile_mm"}


def with_product(study: Study, product: Deck | Form, values: Mapping[str, Any]) -> Study:
    """The study on a product that has a shape of its own, with `values` for its other choices."""
    grid = {key: value for key, value in merged(study.grid, values).items() if key not in size_keys(study)}
    return replace(study, product=product, grid=grid)


def product_of(study: Study, values: Mapping[str, Any], **facts: Any) -> Deck | Form:
    """The family's member with those sizes, which must exist. `facts` are further keys of its table."""
    family: Any = study.product
    sizes, t = {**study.grid, **values}, values["thickness_mm"]
    table = {key: value for key, value in family.plain().items() if key != "family"} | facts
    table["sheet"] = [next((s for s in table["sheet"] if s["thickness_mm"] == t), {"thickness_mm": t})]
    if isinstance(family, Deck):
        radius = family.bend_radius_mm or float(usual_bend_radius(t, _strength(study)))
        drawing = {"profile_mm": _rounded(trapezoids(sizes).points), "bend_radius_mm": round(radius, 6)}
        return Deck.model_validate(table | drawing)
    u = lipped_u(sizes)
    outside = {"width_mm": u.width, "height_mm": u.height, "rib_width_mm": round(u.gap, 6)}
    return Form.model_validate(table | outside | {"profile_mm": _rounded(u.points)})


def _strength(study: Study) -> float:
    given = study.grid.get("fy_mpa", getattr(study.product, "fy_mpa", 0))
    return max(given) if isinstance(given, tuple) else given


def _rounded(points: Any) -> list[list[float]]:
    return [[round(x, 6) + 0.0, round(y, 6) + 0.0] for x, y in points]


def by_its_drawing(product: Deck | Form, family: Any, thickness: float) -> Deck | Form | None:
    """One sheet without its declared values, so that like is compared with like.

    A deck that has no drawing becomes the plain trapezoid of its sizes. It rests on the family's bearings,
    and takes the family's bends unless it has its own. A form that has no drawing gives None.
    """
    declared = product.plain()
    sheet = next(own for own in declared["sheet"] if own["thickness_mm"] == thickness)
    table = {key: declared[key] for key in declared if key in _OF_A_DRAWING or key.startswith("embossed")}
    table["sheet"] = [{key: sheet[key] for key in sheet.keys() & _OF_A_DRAWN_SHEET}]
    if isinstance(product, Form):
        if product.centreline(thickness) is None:
            return None
        bends = {"bend_radius_mm": family.bend_radius_mm} if family.bend_radius_mm else {}
        sizes = dict(zip(("width_mm", "height_mm", "rib_width_mm"), product.sizes(), strict=True))
        return Form.model_validate(bends | table | sizes)
    borrowed = {
        "bend_radius_mm": family.bend_radius_mm or float(usual_bend_radius(thickness, product.fy_mpa)),
        "profile_mm": product.profile_mm or _rounded(trapezoid(*(declared[key] for key in SHAPE_KEYS))),
    }
    bearings = {key: getattr(family, key) for key in ("bearing_end_mm", "bearing_inner_mm")}
    return Deck.model_validate(borrowed | table | bearings)
