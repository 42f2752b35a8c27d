"""Rules at the very ends of their ranges: a record's first row, a table's first length, the least sizes."""

import numpy as np
import pytest

from spantables.codes.en1994_1_1_annex_b import highest_load_up_to
from spantables.mechanics import beams
from spantables.slabs.checks import worst
from spantables.slabs.propping import longest_unshored
from tests.support import outcome_of
from tests.validation.deck_grid import QUIET
from tests.validation.ribs import hat_study, joist_study

pytestmark = [QUIET, pytest.mark.usefixtures("quiet_numpy")]
HAT = [[35, 0], [65, 45], [90, 45]]


def test_a_record_that_starts_beyond_the_limit_gives_its_first_load():
    assert highest_load_up_to(0.1, load=np.array([2.0, 10, 20]), movement=np.array([0.2, 1, 2])) == 2


def test_a_strong_table_gives_no_span_where_the_drawing_fails_just_short_of_its_first_length():
    single, stiff_enough = np.array(beams.SINGLE), {"form_deflection_ratio": 50}
    study, lengths = hat_study(HAT, stiff_enough), np.arange(500.0, 4000)
    utilisations = worst(outcome_of(study).slab.formwork.checks(lengths, single))
    fails = lengths[np.argmax(utilisations > 1)]
    moments = {name: [1e5, 1e5] for name in ("global_nm", "local_nm", "distortional_nm")}
    study["form"]["sheet"][0]["buckling"] = {"span_m": [(fails + 1) / 1000, 5.0], **moments}
    form = outcome_of(study).slab.formwork
    assert worst(form.checks(fails + 1, single)) < 1
    assert longest_unshored(form, single).span == fails - 1


def test_a_form_of_46_mm_does_not_fit_between_lower_blocks():
    notes = outcome_of(hat_study(HAT, {"block_height_mm": [45.5, 46, 46.5]})).slab.notes()
    assert np.ravel(notes["rib_does_not_fit"]).tolist() == [True, False, False]


@pytest.mark.parametrize("least", [0, 1])
def test_any_least_frequency_above_zero_is_checked(least):
    outcome = outcome_of(joist_study(min_frequency_hz=least) | {"code": "nbr6118-2014"})
    assert ("vibration" in outcome.limit_loads) == (least > 0)
