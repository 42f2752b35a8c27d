"""The effect of each shape of load on a member, by elastic analysis of its spans.

A force stands at one place, so it counts in a span or on the overhang, and never on both.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.mechanics.beams import Coefficients
from spantables.mechanics.trace import named
from spantables.slabs.effects import Case, Rules, Share, Standing, Uniform
from spantables.slabs.loads import Shape

Rule = Callable[[Case, Any], Array]
IN_A_SPAN, BESIDE_A_SUPPORT, AT_THE_TIP = Standing.IN_A_SPAN, Standing.BESIDE_A_SUPPORT, Standing.AT_THE_TIP
# The power of the span with which a uniform load's effect grows. That of a force is one less.
_POWERS = {"sagging": 2, "hogging": 2, "shear": 1, "sagging_shear": 1, "deflection": 4, "tip_deflection": 4}
_SHEARS = ("shear", "sagging_shear")


def _times_span(case: Case, value: Array, power: int) -> Array:
    L = case.spans.first
    return value * L**power if power > 1 else value * L if power == 1 else value / L if power else value


def _standing(case: Case) -> Standing:
    return BESIDE_A_SUPPORT if case.effect in _SHEARS else IN_A_SPAN


def kept_over_supports(case: Case) -> Array:
    """What redistribution leaves of an elastic effect."""
    return 1 - case.effects.redistribution if case.redistributed and case.effect == "hogging" else 1.0


def carried_over(case: Case, root_moment: Array, effect: str = "") -> Array:
    """The effect in the spans of a moment from the overhang."""
    effect = effect or case.effect
    found = case.elastic(f"carried_{effect}").point * kept_over_supports(case) * root_moment
    return _times_span(case, found, _POWERS[effect] - 2)


def or_at_the_tip(case: Case, in_a_span: Array, force: Share, effect: str = "") -> Array:
    """The worse of a force's effect from a span and from the tip."""
    if not np.any(case.spans.overhangs):
        return in_a_span
    return np.maximum(in_a_span, carried_over(case, force(AT_THE_TIP) * case.spans.overhang, effect))


def area_on_spans(case: Case, w: Uniform, effect: str = "") -> Array:
    c = case.coefficients(effect)
    found = c.everywhere * w.whole
    if np.any(case.spans.hogs):
        found = found + (c.patterned - c.everywhere) * named(w.movable, "w_q", "N/mm")
    return _times_span(case, found, _POWERS[effect or case.effect])


def line_on_spans(case: Case, w: Share, effect: str = "") -> Array:
    """On the worst spans. On the overhang it spreads less, so that part counts on its own as well."""
    found = case.coefficients(effect).patterned * w(_standing(case))
    found = _times_span(case, found, _POWERS[effect or case.effect])
    if not np.any(case.spans.overhangs):
        return found
    return found + carried_over(case, w(AT_THE_TIP) * case.spans.overhang**2 / 2, effect)


def _force_anywhere(case: Case, force: Share) -> Array:
    """The beam's coefficient covers the tip too."""
    return _times_span(case, case.coefficients().point * force(_standing(case)), _POWERS[case.effect] - 1)


def by_kind(uniform: Callable[[Case, Array], Array], force: Rule, standing: Standing) -> dict[Shape, Rule]:
    """For an effect in which a line along the ribs is one more uniform load, and all forces are alike."""
    return {
        Shape.AREA: lambda case, w: uniform(case, w.whole),
        Shape.LINE_ALONG: lambda case, w: uniform(case, w(standing)),
        Shape.LINE_ACROSS: force,
        Shape.POINT: force,
    }


def _on_spans() -> dict[Shape, Rule]:
    return {
        Shape.AREA: area_on_spans,
        Shape.LINE_ALONG: line_on_spans,
        Shape.LINE_ACROSS: _force_anywhere,
        Shape.POINT: _force_anywhere,
    }


def _vibrating_overhang(case: Case, own: Array, turning: Array) -> Array:
    """As a uniform load on the longest span, by Dunkerley's sum, which never overstates a frequency.

    `own` and `turning` are the weight's deflections under itself, times EI: from the overhang's bending,
    and for each mm of the span that turns at its root. `softness` is the span's EI over the root's.
    """
    spans = case.spans
    return np.pi**4 * case.options["softness"] * (own + turning * spans.first) / spans.longest**4


def _vibrating_uniform(case: Case, w: Array, on_overhang: Callable[[], Array]) -> Array:
    if "softness" not in case.options:
        return w
    a = case.spans.overhang
    return w + _vibrating_overhang(case, on_overhang() * a**4 / 12, on_overhang() * a**3 / 9)


def _vibrating_force(case: Case, force: Share) -> Array:
    """A mass at midspan moves as much as twice its share spread along the span."""
    in_a_span = 2 * force(IN_A_SPAN) / case.spans.longest
    if "softness" not in case.options:
        return in_a_span
    F, a = force(Standing.AT_THE_TIP_FOR_ITS_SAG), case.spans.overhang
    return np.maximum(in_a_span, _vibrating_overhang(case, F * a**3 / 3, F * a**2 / 3))


def _uplift(case: Case) -> Coefficients:
    return case.elastic(f"uplift_{case.options['support']}")


def _narrowest(case: Case, load: Share) -> Array:
    """A load's share where it spreads least."""
    in_a_span = load(IN_A_SPAN)
    if not np.any(case.spans.overhangs):
        return in_a_span
    return np.where(case.spans.overhangs, np.maximum(in_a_span, load(AT_THE_TIP)), in_a_span)


ELASTIC: Rules = {
    **{effect: _on_spans() for effect in _POWERS},
    # Of the longest span, as if it were not continuous.
    "simple_sagging": by_kind(
        lambda case, w: w * case.spans.longest**2 / 8,
        lambda case, force: force(IN_A_SPAN) * case.spans.longest / 4,
        IN_A_SPAN,
    ),
    "simple_shear": by_kind(
        lambda case, w: w * case.spans.longest / 2,
        lambda case, force: force(BESIDE_A_SUPPORT),
        BESIDE_A_SUPPORT,
    ),
    "root_hogging": by_kind(
        lambda case, w: w * case.spans.overhang**2 / 2,
        lambda case, force: force(AT_THE_TIP) * case.spans.overhang,
        AT_THE_TIP,
    ),
    "root_shear": by_kind(
        lambda case, w: w * case.spans.overhang,
        lambda case, force: force(Standing.BESIDE_THE_ROOT),
        Standing.BESIDE_THE_ROOT,
    ),
    # The part of the tip's deflection that is the overhang's own bending.
    "overhang_bending": by_kind(
        lambda case, w: w * case.spans.overhang**4 / 8,
        lambda case, force: force(Standing.AT_THE_TIP_FOR_ITS_SAG) * case.spans.overhang**3 / 3,
        Standing.AT_THE_TIP_FOR_ITS_SAG,
    ),
    # The uniform load on the longest span, taken as simple, that has the same first frequency.
    "vibrating_load": {
        Shape.AREA: lambda case, w: _vibrating_uniform(case, w.whole, lambda: w.whole),
        Shape.LINE_ALONG: lambda case, w: _vibrating_uniform(case, w(IN_A_SPAN), lambda: w(AT_THE_TIP)),
        Shape.LINE_ACROSS: _vibrating_force,
        Shape.POINT: _vibrating_force,
    },
    # At one `support`: what the loads lift it by where they do, and hold it down by on the other spans.
    "lifting": {
        Shape.AREA: lambda case, w: _uplift(case).patterned * w.whole * case.spans.first,
        Shape.LINE_ALONG: lambda case, w: _uplift(case).patterned * _narrowest(case, w) * case.spans.first,
        Shape.LINE_ACROSS: lambda case, force: _uplift(case).point * _narrowest(case, force),
        Shape.POINT: lambda case, force: _uplift(case).point * _narrowest(case, force),
    },
    "holding_down": {
        Shape.AREA: lambda case, w: (
            (_uplift(case).patterned - _uplift(case).everywhere) * w.whole * case.spans.first
        )
    },
}
