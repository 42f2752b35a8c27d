"""What is told of one profile, as plain data: a family's shape, or a product with a drawing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spantables.design import objectives
from spantables.design.shapes.problem import amount, unshored
from spantables.design.shapes.space import Space, size_keys
from spantables.design.spans import CASTING_NOTES
from spantables.mechanics import beams
from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import plain
from spantables.slabs.formwork import Pour
from spantables.slabs.notes.verdict import BESIDES_BOND
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.sweep.cells import assess
from spantables.sweep.rolling import Rolled, rolled
from spantables.values.base_units import from_base

Facts = dict[str, Any]
_USUAL_SPAN = 2.0  # m, for the notes of a profile that has no span


def at_its_span(study: Study, values: Mapping[str, Any]) -> tuple[Outcome, float, str | None]:
    """The slab under the worst of the study's assumptions, its unshored span in m, and what governs that."""
    assumed = Space.of(study).assumed
    outcome = assess(study, {**values, **assumed, "span_m": np.ones((1, 1))})
    count = max(map(len, assumed.values()), default=1)
    spans, states = (np.broadcast_to(part, (count, 1))[:, 0] for part in unshored(outcome))
    worst = int(np.nan_to_num(spans).argmin())
    span, own = spans[worst] / 1000, {name: column[worst, 0].item() for name, column in assumed.items()}
    outcome = assess(study, {**values, **own, "span_m": span if span > 0 else _USUAL_SPAN})
    outcome.slab.propping.props = np.int8(0)
    return outcome, float(span), (*outcome.slab.formwork.LIMIT_STATES, None)[states[worst]]


def _props_the_overhang(study: Study, values: Mapping[str, Any], span: float) -> Array:
    """Under each of the study's assumptions."""
    at = np.full((1, 1), span if span > 0 else _USUAL_SPAN)
    propping = assess(study, {**values, **Space.of(study).assumed, "span_m": at}).slab.propping
    propping.props = np.int8(0)
    return propping.overhang_needs_props


def _number(value: Array) -> float:
    return float(np.ravel(plain(value))[0])


def _of_a_deck(slab: Any, made: Rolled) -> Facts:
    section, sheet = slab.section, slab.sheet
    return {
        "deck_height_mm": _number(section.overall_height),
        "pitch_mm": _number(section.pitch),
        "rib_top_mm": _number(section.rib_top),
        "rib_bottom_mm": _number(section.rib_bottom),
        "ribs": int(made.ribs),
        "cover_width_mm": round(_number(made.cover), 6),
        "fy_mpa": _number(section.f_y),
        "sagging_knm_m": _number(from_base(sheet.sagging, "kN·m")),
        "hogging_knm_m": _number(from_base(sheet.hogging, "kN·m")),
        "end_reaction_kn_m": _number(from_base(sheet.end_reaction, "kN")),
        "inner_reaction_kn_m": _number(from_base(sheet.inner_reaction(), "kN")),
        "inertia_mm4_m": _number(sheet.inertia(hogging=False)),
        "profile_mm": [[_number(x), _number(y)] for x, y in section.outline],
    }


def _of_a_form(slab: Any, made: Rolled) -> Facts:
    """Its moment is that of its own span, over which it is unbraced."""
    section, formwork, single = slab.section, slab.formwork, np.array(beams.SINGLE)
    pour = Pour(formwork, plain(formwork.length(slab.measured.first, single)), single)
    return {
        "form_width_mm": _number(section.width),
        "form_height_mm": _number(section.height),
        "rib_width_mm": round(_number(section.rib_width), 6),
        "cover_width_mm": round(_number(made.cover), 6),
        "fy_mpa": _number(formwork.f_y),
        "sagging_nm": _number(from_base(formwork.moment(pour, "sagging"), "N·m")),
        "inertia_mm4": _number(section.inertia),
        "profile_mm": [list(point) for point in section.centreline],
    }


def facts(
    study: Study, values: Mapping[str, Any], ribs: int | None = None, *, asked: float | None = None
) -> Facts:
    """`values` are its sheet and other choices. `ribs` takes the place of as many as the coil holds.

    An overhang has behind it the span that is `asked`, or else the profile's own.
    """
    outcome, span, governing = at_its_span(study, values)
    slab = outcome.slab
    made = rolled(study.system, slab, study.workshop, ribs)
    raised = slab.notes() | {"cantilever_propped": _props_the_overhang(study, values, asked or span)}
    sizes = {name: values.get(name, study.grid.get(name)) for name in size_keys(study)}
    sizes = {name: size for name, size in sizes.items() if size is not None}
    priced = (name for name in objectives.PRICED if name in study.rates)
    told = [
        name for name in dict.fromkeys((*CASTING_NOTES, *BESIDES_BOND)) if np.any(raised.get(name, False))
    ]
    return {
        **sizes,
        **values,
        "unshored_span_m": span,
        "governing": governing,
        "steel_kg_m2": _number(made.steel),
        "strip_mm": _number(made.strip),
        "concrete_m3_m2": _number(slab.materials()["concrete_per_m3"]),
        **{objectives.OBJECTIVES[name]: _number(amount(study, name, outcome, made.steel)) for name in priced},
        **(_of_a_form if study.is_ribbed else _of_a_deck)(slab, made),
        **sizes,
        "notes": told,
    }
