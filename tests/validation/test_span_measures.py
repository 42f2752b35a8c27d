"""Spans between centres, between faces, and as NBR 6118 takes them, worked by hand."""

import numpy as np
import pytest
from pytest import approx

from spantables.slabs.ribbed.member import between_zero_moments, effective_spans
from spantables.slabs.spans import Spans
from tests.support import outcome_of
from tests.validation.many_cells import outcome_of_each
from tests.validation.ribs import joist_study

# One floor, on supports of 200 mm. The overhang is measured from a face or from a centre, as the spans are.
CLEAR = Spans(3000.0, (1.0, 1.5, 1.0), 3, 800.0, 200.0, True)
CENTRES = Spans(3200.0, (1.0, 4700 / 3200, 1.0), 3, 900.0, 200.0, False)


def lengths(spans):
    return [*spans.lengths(), float(spans.overhang)]


@pytest.mark.parametrize("spans", [CLEAR, CENTRES])
def test_one_floor_however_it_is_measured(spans):
    centres, faces = spans.between_centres(), spans.between_faces()
    assert lengths(centres) == approx([3200, 4700, 3200, 900]) and not centres.is_clear
    assert lengths(faces) == approx([3000, 4500, 3000, 800]) and faces.is_clear
    assert (centres.longest, centres.shortest, centres.are_equal) == (approx(4700), 3200, False)
    # Each support adds the lesser of half its width and 0.3 h (14.6.2.4).
    assert lengths(effective_spans(spans, 160)) == approx([3096, 4596, 3096, 848])
    assert lengths(effective_spans(spans, 400)) == approx([3200, 4700, 3200, 900])


def test_a_slab_without_an_overhang_gains_none_from_its_support():
    """One that ends over its support keeps a millimetre, so that it is still checked as an overhang."""
    spans = Spans(3000.0, overhang=np.array([0, 100, 253.5]), support_width=600.0)
    assert effective_spans(spans, 160).overhang == approx([0, 1, 1.5])
    clear = Spans(3000.0, overhang=np.array([0, 0.5]), support_width=200.0, is_clear=True)
    assert clear.between_centres().overhang == approx([0, 100.5])
    for simple in (Spans(3000.0), Spans(3000.0, support_width=200.0)):
        assert effective_spans(simple, 160).overhang == 0


def test_only_the_spans_that_act_together_count():
    count, ratio = np.array([(1, 2), (2, 2), (2, 0.5), (3, 1), (1, 1), (1, 0.5)]).T
    spans = Spans(3000.0, (1.0, ratio, 1.0), count).between_centres()
    assert spans.longest.tolist() == [3000, 6000, 3000, 3000, 3000, 3000]
    assert spans.shortest.tolist() == [3000, 3000, 1500, 3000, 3000, 3000]
    assert spans.are_equal.tolist() == [True, False, False, True, True, True]
    assert spans.longest_listed.tolist() == [6000, 6000, 3000, 3000, 3000, 3000]
    ((other, where),) = spans.others()
    assert other.first[where].tolist() == [6000, 1500] and other.ratios == (1,) and not other.hogs
    assert Spans(3000.0, (1.0, 2.0), 2).longest == 6000
    assert not CLEAR.as_simple_spans().continuous
    assert CLEAR.as_simple_spans().lengths() == [3000, 4500]


def test_equal_spans_stay_equal_beside_unequal_ones():
    spans = Spans(3000.0, (1.0, np.array([1, 2])), 2, support_width=200.0, is_clear=True).between_centres()
    assert spans.longest == approx([3200, 6200])
    double = Spans(3000.0, (1.0, 2.0), 2, support_width=200.0, is_clear=True)
    assert double.between_centres().longest == approx(6200)


def test_the_length_between_points_of_no_moment():
    """The span, or 0.75 of it with a moment at one end, or 0.60 with one at both (14.6.2.2)."""
    count, overhang = np.array([(1, 0), (1, 500), (2, 0), (2, 500), (3, 0), (3, 500)]).T
    found = between_zero_moments(Spans(3000.0, (1.0, 0.8, 1.0), count, overhang))
    assert found == approx([3000, 0.75 * 3000, 0.75 * 2400, *[0.6 * 2400] * 3])


def test_every_second_span_follows_the_ratio():
    grid = {"slab_spans": 4, "adjacent_span_ratio": 0.5, "cantilever_m": 0.7, "span_measure": "clear"}
    loads = {"wall_across_kn_m": 0.5, "point_load_kn": 2, "ponded_weight": "no"}
    layout = outcome_of(joist_study(**grid, **loads)).slab.layout()
    sizes = {load["name"]: load["size"] for load in layout.pop("loads")}
    assert layout == {"spans_m": [4, 2, 4, 2], "continuous": True, "overhang_m": 0.7, "clear": True}
    assert sizes == approx(
        {"self_weight": 2.29107, "finishes": 1, "wall_across": 0.5, "point_load": 2}, rel=1e-5
    )


def test_a_width_is_assumed_only_for_clear_spans_that_give_none():
    cases = [
        {"span_measure": measure, "support_width_mm": width}
        for measure in ("clear", "centres")
        for width in (0, 50)
    ]
    assert outcome_of_each(joist_study(), cases).slab.spans.first == approx([4096, 4050, 4000, 4000])
