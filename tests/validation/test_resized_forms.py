"""A drawn U form at another height or width, beside the same form drawn anew or as a family."""

import numpy as np
import pytest

import spantables
from spantables.mechanics.trough import resized
from tests.support import outcome_of, trussed_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning", "ignore::RuntimeWarning")
FAMILY = {"name": "U", "family": "u", "fy_mpa": 340, "sheet": [{"thickness_mm": 0.8}]}


def mirrored(half):
    return (*((-x, y) for x, y in reversed(half)), *half)


def answers(study):
    outcome = outcome_of(study)
    return np.array([outcome.load.item(), outcome.slab.self_weight.item(), *outcome.unshored.span.ravel()])


@pytest.mark.parametrize(
    ("half", "expected"),
    [
        ([(60, 0), (60, 30), (48, 30), (48, 10)], [(70, 0), (70, 60), (58, 60), (58, 40)]),
        ([(50, 0), (60, 30), (75, 30)], [(60, 0), (70, 60), (85, 60)]),
        ([(1, 5), (8, 0), (57, 0), (60, 3), (60, 30)], [(1, 5), (8, 0), (67, 0), (70, 3), (70, 60)]),
    ],
    ids=["long returns", "hat", "stiffener and bends"],
)
def test_only_the_walls_and_the_base_grow(half, expected):
    np.testing.assert_allclose(resized(mirrored(half), wider=20, taller=30), mirrored(expected), atol=1e-6)


def test_the_bundled_form_at_another_size_is_the_family_s():
    sizes = {"thickness_mm": 0.8, "form_height_mm": 60, "form_width_mm": 140}
    family = trussed_study(form=FAMILY, lip_mm=12.5, return_mm=8.4, **sizes)
    np.testing.assert_allclose(answers(trussed_study(**sizes)), answers(family), rtol=1e-6)


def test_at_its_own_size_a_form_keeps_its_table_of_critical_moments():
    np.testing.assert_array_equal(answers(trussed_study(form_height_mm=31)), answers(trussed_study()))


def test_a_declared_inertia_falls_as_short_of_the_resized_drawing():
    def inertia(height, **declared):
        form = {"name": "U", "fy_mpa": 340, "width_mm": 120, "height_mm": 31, "rib_width_mm": 95}
        form |= {
            "profile_mm": mirrored([(60, 0), (60, 30), (48, 30)]),
            "sheet": [{"thickness_mm": 0.8, **declared}],
        }
        study = trussed_study(form=form, thickness_mm=0.8, form_height_mm=height)
        return outcome_of(study).slab.section.inertia.item()

    assert inertia(60, inertia_mm4=0.8 * inertia(31)) == pytest.approx(0.8 * inertia(60))
    assert inertia(60, inertia_mm4=1.2 * inertia(31)) == pytest.approx(inertia(60))


def test_lips_belong_to_a_family():
    with pytest.raises(spantables.InputError, match='family = "u"'):
        spantables.load_study(trussed_study(lip_mm=20))
