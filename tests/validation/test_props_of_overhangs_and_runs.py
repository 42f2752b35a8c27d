"""The props of an overhang and the moments of a shared sheet, on a plank, against statics."""

from math import floor

import numpy as np
import pytest
from pytest import approx

from spantables.mechanics import beams
from spantables.slabs.propping import Propping
from spantables.slabs.runs import SheetPropping, UnderOneSheet
from spantables.sweep.runs import Bay, Run, assess_run
from tests.validation.test_props_by_statics import DEAD, LIVE, WEAK, WIDTH, Plank, longest, sag
from tests.validation.test_runs import deck_study

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]


@pytest.mark.parametrize(
    ("weak", "spans"),
    [((beams.SINGLE,), 1), ((beams.DOUBLE, beams.ONE_PROP), 2), ((beams.MULTIPLE, beams.MANY_PROPS), 4)],
)
def test_the_props_of_an_overhang_are_as_close_as_the_weakest_arrangement_needs(weak, spans):
    class Uneven(Plank):
        def strength_checks(self, pour):
            self.M_Rd = np.where(np.isin(pour.arrangement, weak), WEAK / 2, WEAK)
            return super().strength_checks(pour)

    apart = floor(longest(spans, WEAK / 2, 1e18))
    overhangs = np.array([0, 100, apart - 1, apart + 1, 3 * apart, 3 * apart + 1])
    propping = Propping(Uneven(span_m=1.0, cantilever_m=overhangs / 1000))
    assert propping.overhang_props.tolist() == [0, 0, 1, 2, 3, 4]
    assert propping.overhang_reaction == approx((DEAD + LIVE) * overhangs / WIDTH * (overhangs > 100))


def test_an_overhang_that_holds_itself_has_no_props_and_no_load_on_them():
    propping = Propping(Plank(span_m=1.0, cantilever_m=0.1))
    assert propping.overhang_props == propping.overhang_reaction == 0


def test_an_overhang_that_cannot_be_checked_is_propped_as_single_spans():
    class Undrawn(Plank):
        def can_check(self, arrangement):
            return arrangement == beams.SINGLE

    clear = floor(longest(1)) - 50 + np.array([-1500, -1, 1])
    inputs = {"span_measure": "clear", "support_width_mm": 100}
    assert Propping(Undrawn(span_m=1, cantilever_m=clear / 1000, **inputs)).overhang_props.tolist() == [
        1,
        1,
        2,
    ]


def test_a_shorter_span_keeps_a_sag_in_proportion_to_its_length():
    propping = Propping(Plank(WEAK, 2e11, span_m=1.4, span_measure="clear", support_width_mm=100))
    assert propping.sag_in(np.array([650, 1400, 2000])) == approx(
        np.array([0.5, 1, 1]) * sag(1500, 1, 2e11)[0]
    )


@pytest.mark.parametrize(("over_beams", "over_props"), [(0.3, 0.1), (0.1, 0.3)])
@pytest.mark.parametrize("props", [(0, 0), (1, 0), (0, 1)])
def test_a_shared_sheet_with_any_prop_redistributes_no_more_than_over_props(props, over_beams, over_props):
    """Its spaces are all 1.5 m: two equal spans, or three."""
    sheet = UnderOneSheet()
    for count in props:
        form = Plank(span_m=1.5 * (count + 1), deck_spans=2)
        form.redistribution, form.prop_redistribution = over_beams, over_props
        SheetPropping(form, None, sheet)
    counts = [np.array(count) for count in props]
    found = sheet.formworks(counts)[0].as_built(1500.0, sheet.arrangement(counts, 0)).design("hogging")
    elastic = DEAD / 10 + 7 * LIVE / 60 if any(props) else (DEAD + LIVE) / 8
    share = min(over_beams, over_props) if any(props) else over_beams
    assert found == approx((1 - share) * elastic * 1500**2)


def test_each_bay_of_a_run_is_propped_for_its_own_concrete():
    """The sheet resists 6.4 kN·m/m. Over 2.2 m, wet concrete 400 mm deep alone gives it 7.8."""
    run = Run([Bay(2.2, 2.0, {"depth_mm": depth}) for depth in (110, 400, 110)], sheets=(1, 1, 1))
    assert [bay.props > 0 for bay in assess_run(deck_study(), {}, run)] == [False, True, False]
