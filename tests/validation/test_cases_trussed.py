"""Small trussed slabs that were once answered wrongly, against a separate scalar calculation."""

import tomllib
import warnings

import pytest
from pytest import approx

import spantables
from spantables.errors import SpantablesWarning
from spantables.sweep.scope import statements
from tests.support import ROOT
from tests.validation.one_cell import Cell


def study(name, top=None, **grid):
    document = tomllib.loads((ROOT / f"tests/cases/trussed/{name}.toml").read_text(encoding="utf-8"))
    return document | (top or {}) | {"grid": document["grid"] | grid}


def beside_tables(document):
    return {item["key"] for item in statements(spantables.load_study(document)) if item["beside_tables"]}


def test_the_limit_under_variable_load_is_on_by_default():
    assert Cell(study("trussed-variable-load-deflection"))["load_kn_m2"] == approx(3.86, abs=0.005)


@pytest.mark.parametrize(("use", "load"), [("residential", 1.58), ("office", 1.19), ("garage", 0.79)])
def test_the_use_sets_the_lasting_load(use, load):
    assert Cell(study("trussed-psi2-homes-only", occupancy=use))["load_kn_m2"] == approx(load, abs=0.006)


def test_no_study_loosens_span_over_250():
    with pytest.warns(SpantablesWarning, match="total_deflection_ratio"):
        assert Cell(study("trussed-ratio-under-250"))["load_kn_m2"] == approx(0.14, abs=0.005)


@pytest.mark.parametrize(("exposure", "least"), [("I", 20), ("II", 25), ("III", 30), ("IV", 40)])
def test_the_least_concrete_class(exposure, least):
    for fck in (least - 1, least):
        cell = Cell(study("trussed-concrete-class", exposure_class=exposure, fck_mpa=fck))
        assert ("concrete_class_too_low" in cell.notes) == (fck < least)


@pytest.mark.parametrize(
    ("grid", "marked", "stated"),
    [
        ({}, True, set()),
        ({"cover_mm": 25, "strict_cover_control": True}, False, set()),
        ({"strict_cover_control": True}, False, {"cover_strict_control"}),
        ({"fck_mpa": 29}, True, set()),
        ({"fck_mpa": 30}, False, {"cover_higher_class"}),
        ({"fck_mpa": 30, "cover_mm": 15}, True, {"cover_higher_class"}),
    ],
)
def test_less_cover_is_marked_or_its_allowance_is_stated(grid, marked, stated):
    document = study("trussed-cover-allowance", **grid)
    assert ("cover_too_small" in Cell(document).notes) == marked
    assert {key for key in beside_tables(document) if key.startswith("cover")} == stated


def test_a_cover_under_the_bar_is_marked():
    grid = {"exposure_class": "I", "strict_cover_control": True, "cover_mm": 12, "bar_count": 1}
    for diameter in (10, 12.5):
        cell = Cell(study("trussed-cover-allowance", bar_diameter_mm=diameter, **grid))
        assert ("cover_too_small" in cell.notes) == (diameter > 12)


def test_a_worker_on_the_form():
    alone = study("trussed-worker-on-the-form")
    with_worker = study("trussed-worker-on-the-form", construction_line_kn_m=2.2)
    assert "no_worker" in beside_tables(alone) - beside_tables(with_worker)
    assert Cell(alone).unshored("single") == approx(1410, abs=5)
    assert Cell(with_worker).unshored("single") == approx(980, abs=5)
    formwork = Cell(study("trussed-worker-on-the-form", top={"basis": "nbr15696"}))
    assert formwork.unshored("single") == approx(1190, abs=5)


@pytest.mark.parametrize(
    ("name", "warned"), [("hat-form-trough-width", False), ("hat-form-overall-width", True)]
)
def test_the_air_under_the_brims_of_a_hat_is_no_concrete(name, warned):
    with warnings.catch_warnings(record=True, action="always") as caught:
        cell = Cell(study(name))
    assert (cell["load_kn_m2"], cell["self_weight_kn_m2"]) == approx((0.99, 1.88), abs=0.006)
    assert any("form.width_mm" in str(item.message) for item in caught) == warned
