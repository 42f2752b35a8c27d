"""The effects of loads on a deck slab that are not those of a plain beam.

A force's effective width depends on its place, so it is taken where a simple span feels it most. That is
safe on any supports.
"""

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.trace import plain
from spantables.slabs import influences
from spantables.slabs.effects import Case, Rules, Share, Standing
from spantables.slabs.influences import AT_THE_TIP, BESIDE_A_SUPPORT, IN_A_SPAN, Rule, by_kind, or_at_the_tip
from spantables.slabs.loads import Shape

# A load in any of three equal spans gives an inner support at most this share of the moment under it in a
# simple span. With more, the share is 3 √3 times the peak of the support's influence line.
_HOGGING_SHARE = 8 / 15


def _sagging_as_in_a_simple_span(case: Case, force: Share) -> Array:
    return or_at_the_tip(case, force(IN_A_SPAN) * case.spans.longest / 4, force)


def _deflection_as_in_a_simple_span(case: Case, force: Share) -> Array:
    return or_at_the_tip(case, force(IN_A_SPAN) * case.spans.longest**3 / 48, force)


def _hogging_of_a_point(case: Case, force: Share) -> Array:
    spans, peak = case.spans, case.elastic().point
    # No support restrains a span more than where the shortest is fixed at its far end, and the longest free.
    stiffest = 4 / (4 + 3 * plain(spans.shortest) / plain(spans.longest))
    share = np.where(spans.are_equal, np.maximum(_HOGGING_SHARE, 3 * 3**0.5 * peak), stiffest)
    moment = influences.kept_over_supports(case) * share / 4 * force(IN_A_SPAN) * case.spans.longest
    return or_at_the_tip(case, moment, force)


def _hogging_of_a_line(case: Case, force: Share) -> Array:
    return or_at_the_tip(case, case.coefficients().point * force(IN_A_SPAN) * case.spans.first, force)


def _shear(case: Case, force: Share, reaching: Array = 1.0) -> Array:
    """Beside a much longer span, a short one's shear may exceed a load that stands in the longer."""
    most, shear = np.maximum(case.elastic().point, 1.0), force(BESIDE_A_SUPPORT) * reaching
    return or_at_the_tip(case, most * shear if np.any(most > 1 + 1e-9) else shear, force)


def _shear_of_a_point(case: Case, force: Share) -> Array:
    spans, L_p = case.spans, case.effects.member.nearest_to_a_support
    return _shear(case, force, np.where(spans.continuous, 1.0, 1 - L_p / spans.first))


def _bond_shear(case: Case, force: Share, at: Array) -> Array:
    """In a continuous slab the support moment adds to the shear."""
    spans, from_support = case.spans, case.elastic("hogging").point
    if not np.all(spans.are_equal):
        from_support = from_support * spans.first / spans.longest
    share = 1 - at / spans.longest + from_support
    return or_at_the_tip(case, force(IN_A_SPAN, at) * share, force, "shear")


def _moves(case: Case, where_it_does: Array, where_it_stays: Array) -> Array:
    """Where a line across the ribs is `apart` from a point load, it does not move with the section."""
    return np.where(case.options["apart"], where_it_stays, where_it_does)


def _none(*_: object) -> float:
    return 0.0


def _with(effect: str, point: Rule, line_across: Rule) -> dict[Shape, Rule]:
    return {**influences.ELASTIC[effect], Shape.POINT: point, Shape.LINE_ACROSS: line_across}


def _lowering(case: Case, w: Array) -> Array:
    return case.elastic("tip_deflection").patterned * w * case.spans.first**4


def _lowering_force(case: Case, force: Share) -> Array:
    return case.elastic("tip_deflection").point * force(Standing.AT_THE_TIP_FOR_ITS_SAG) * case.spans.first**3


def _lifting(case: Case, w: Array) -> Array:
    c = case.elastic("tip_deflection")
    return (c.patterned - c.everywhere) * w * case.spans.first**4


RULES: Rules = {
    **influences.ELASTIC,
    "sagging": _with("sagging", _sagging_as_in_a_simple_span, _sagging_as_in_a_simple_span),
    "deflection": _with("deflection", _deflection_as_in_a_simple_span, _deflection_as_in_a_simple_span),
    "hogging": _with("hogging", _hogging_of_a_point, _hogging_of_a_line),
    "shear": _with("shear", _shear_of_a_point, _shear),
    "sagging_shear": _with("sagging_shear", _shear_of_a_point, _shear),
    # What lowers the tip, and what the other spans lift it by: they act on sections of different stiffness.
    "tip_lowering": by_kind(_lowering, _lowering_force, AT_THE_TIP),
    "tip_lifting": {Shape.AREA: lambda case, w: _lifting(case, w.whole)},
    # The rest are for shear bond, on a simple span `L`, with the forces `at` mm from its support.
    "equivalent_load": by_kind(
        lambda case, w: w,
        lambda case, force: 2 * force(IN_A_SPAN, case.options["at"]) / case.options["L"],
        IN_A_SPAN,
    ),
    "distributed_load": by_kind(lambda case, w: w, _none, IN_A_SPAN),
    "moving_force": {
        **by_kind(_none, lambda case, force: force(IN_A_SPAN, case.options["at"]), IN_A_SPAN),
        Shape.LINE_ACROSS: lambda case, force: _moves(case, force(IN_A_SPAN), 0.0),
    },
    "staying_force": {
        **by_kind(_none, _none, IN_A_SPAN),
        Shape.LINE_ACROSS: lambda case, force: _moves(case, 0.0, force(IN_A_SPAN)),
    },
    "bond_shear": {
        Shape.AREA: lambda case, w: influences.area_on_spans(case, w, "shear"),
        Shape.LINE_ALONG: lambda case, w: influences.line_on_spans(case, w, "shear"),
        Shape.POINT: lambda case, force: _bond_shear(case, force, case.options["at"]),
        Shape.LINE_ACROSS: lambda case, force: _bond_shear(
            case, force, _moves(case, case.options["at"], 0.0)
        ),
    },
}
