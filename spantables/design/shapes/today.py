"""The product that `against` names, in the same floor as the best shape."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from spantables.design.shapes.drawn import by_its_drawing, with_product
from spantables.design.shapes.facts import Facts, at_its_span, facts
from spantables.design.shapes.space import size_keys
from spantables.study.grid import listed
from spantables.study.model import Study


def _ribs(study: Study, product: Any) -> int | None:
    """Those of its declared cover width."""
    cover = None if study.is_ribbed else product.cover_width_mm
    return max(round(cover / product.shape()[1]), 1) if cover else None


def _in_its_own_coil(study: Study, sheet: Facts) -> Study:
    """A deck whose strip does not suit the study's coil is rolled from one of its own width."""
    coil = study.workshop.coil_mm
    suits = (
        study.is_ribbed or not coil or coil - sheet["strip_mm"] / sheet["ribs"] < sheet["strip_mm"] <= coil
    )
    return study if suits else replace(study, workshop=study.workshop.model_copy(update={"coil_mm": None}))


def sheets(study: Study, choices: Mapping[str, Any]) -> Iterator[Facts]:
    """Each of its sheets from its drawing, the thinnest first. `choices` may hold a shape's sizes too."""
    if (product := study.against) is None:
        return
    for t in sorted(sheet.thickness_mm for sheet in product.sheet):
        own = {key: value for key, value in choices.items() if key not in size_keys(study)}
        own["thickness_mm"], ribs = t, _ribs(study, product)
        if (drawing := by_its_drawing(product, study.product, t)) is None:
            continue
        drawn = with_product(study, drawing, own)
        found = facts(drawn, own, ribs)
        if (other := _in_its_own_coil(drawn, found)) is not drawn:
            found = facts(other, own, found["ribs"])
        yield found | {
            "name": product.name,
            "plain_trapezoid": not (study.is_ribbed or product.is_drawn),
            "declared_span_m": at_its_span(with_product(study, product, own), own)[1],
        }


def first_choices(study: Study) -> dict[str, Any]:
    return {name: listed(own)[0] for name, own in study.axes.items() if study.inputs[name].role == "choice"}


def rival(every: list[Facts], best: Facts | None, span: float | None = None) -> Facts | None:
    """The lightest sheet that does the span, or else the one whose steel is nearest to the best's."""
    if not every:
        return None
    if span:
        return next((own for own in every if own["unshored_span_m"] >= span), every[-1])
    steel = best["steel_kg_m2"] if best else 0.0
    return min(every, key=lambda own: abs(own["steel_kg_m2"] - steel))
