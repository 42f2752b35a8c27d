"""Cofraplus 80 beside its maker's data sheet. The ranges are those of docs/validation.md, wide ones too."""

import numpy as np
import pytest
from pytest import approx

from tests.validation import cofraplus

pytestmark = [
    pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning"),
    pytest.mark.usefixtures("quiet_numpy"),
]


def extremes(ratios):
    return np.min(ratios), np.max(ratios)


def test_the_drawing_gives_the_makers_section(shared):
    ours = cofraplus.sections(shared)
    ratios = ours / cofraplus.table(shared, "sections")[ours.columns]
    assert ratios[["height_mm", "pitch_mm"]].values == approx(1, abs=0.001)
    # One pitch has no side laps.
    assert ratios[["weight_dan_m2", "area_mm2_m", "neutral_axis_mm"]].values == approx(0.975, abs=0.025)
    assert extremes(ratios.inertia_mm4_m) == approx((0.93, 1.07), abs=0.01)
    assert extremes(ratios.modulus_mm3_m) == approx((0.88, 1.08), abs=0.01)


@pytest.mark.parametrize(
    ("origin", "single", "double"),
    [("printed", (0.96, 1.04), (0.88, 1.06)), ("drawing", (0.74, 1.06), (0.76, 0.89))],
)
def test_unshored_spans(shared, origin, single, double):
    ratios = cofraplus.unshored_spans(shared, origin)
    assert (len(ratios["single"]), len(ratios["double"])) == (38, 39)
    assert extremes(ratios["single"]) == approx(single, abs=0.01)
    assert extremes(ratios["double"]) == approx(double, abs=0.01)


@pytest.mark.parametrize(
    ("origin", "concrete", "anchored"),
    [("printed", (0.49, 0.76), (1.07, 1.20)), ("drawing", (0.52, 0.81), (1.08, 1.22))],
)
def test_loads_on_a_single_span(shared, origin, concrete, anchored):
    assert extremes(cofraplus.loads(shared, origin)) == approx(concrete, abs=0.01)
    assert extremes(cofraplus.loads(shared, origin, shear_model="anchored")) == approx(anchored, abs=0.01)
