"""A family's study, and the files of its best shape, open whole in every later release."""

import tomllib

import numpy as np
import pytest

import spantables
from spantables.products.drawn_file import read_profile
from tests.formats.test_promises import FORMAT_1, assert_holds

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")


def written(name):
    return tomllib.loads((FORMAT_1 / name).read_text(encoding="utf-8"))


def test_a_study_of_a_family_is_read_whole_and_so_is_its_stored_copy():
    stored, document = (
        spantables.load_study(FORMAT_1 / "shape-study.toml").resolved(),
        written("shape-study.toml"),
    )
    assert document["shape"].pop("against") == stored["shape"]["against"]["name"].lower()
    assert_holds(stored, document)
    assert spantables.load_study(stored).resolved() == stored


def test_the_best_shape_opens_as_a_product_and_as_a_drawing():
    deck = written("shape/best.toml")["deck"]
    assert_holds(spantables.load_study(FORMAT_1 / "shape/best-study.toml").resolved()["deck"], deck)
    drawn = read_profile(FORMAT_1 / "shape/best.dxf")["profile_mm"]
    np.testing.assert_allclose(np.diff(drawn, axis=0), np.diff(deck["profile_mm"], axis=0), atol=1e-6)
