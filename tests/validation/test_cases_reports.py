"""Decks from public reports and files. They are no products: their makers' sheets were not seen."""

import numpy as np
import pytest
from pytest import approx

import spantables
from tests.validation.cases import case, checks, loads, worked
from tests.validation.one_cell import Cell

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")


def test_bending_of_cofraplus_80():
    """ArcelorMittal's table, through github.com/ealbenque/floor_composer. It leaves ponded concrete out."""
    printed = [[5.73, 3.64], [9.61, 6.27], [14.45, 9.56]]
    assert loads(case("reports/01"), "bending").squeeze() == approx(np.array(printed), abs=0.04)


def test_vertical_shear_of_cofraplus_80_declared_or_with_the_sheet_anchored():
    assert checks(case("reports/02"))["vertical_shear"]["resistance"] == approx(17.9, abs=0.05)
    assert checks(case("reports/02", shear_model="anchored"))["vertical_shear"]["resistance"] == approx(
        32.0, abs=0.05
    )
    for study in (
        case("reports/02", slab_shear_kn_m=29.0),
        case("reports/02", sheet={"slab": [{"depth_mm": 130, "shear_kn_m": 29.0}]}),
    ):
        assert loads(study, "vertical_shear").item() == approx(10.58, abs=0.04)


def test_either_rule_of_insulation_will_do():
    assert spantables.check(case("reports/03"), 2)["passes"]
    assert not spantables.check(case("reports/03", fire_insulation="both"), 2)["passes"]


@pytest.mark.parametrize("rule", ["either", "both", "annex-d"])
def test_a_screed_insulates_by_every_rule(rule):
    assert spantables.check(case("reports/04", fire_insulation=rule), 2)["passes"]
    assert not spantables.check(case("reports/04", fire_insulation=rule, screed_mm=0), 2)["passes"]


def test_sagging_bond_and_hogging_of_an_open_rib():
    """The tests of github.com/graphoflife/OpenCivilToolkitSIA; hogging by a scalar calculation."""
    simple, continuous = checks(case("reports/05"), 3), checks(case("reports/06"), 3)
    found = (simple["bending"], simple["m-k"], continuous["m-k"], continuous["hogging"])
    assert [check["resistance"] for check in found] == approx([35.20, 27.89, 30.02, 21.06], abs=0.006)


def test_effective_thickness_of_the_fracof_example():
    assert checks(case("reports/07"))["insulation_thickness"]["resistance"] == approx(94.8, abs=0.05)


def test_a_load_that_a_missing_modulus_lowers_says_so():
    lacking, whole = case("reports/08"), case("reports/08", sheet={"plastic_modulus_mm3_m": 12030})
    assert "no_plastic_modulus" in Cell(lacking).notes - Cell(whole).notes
    assert checks(lacking)["psc"]["resistance"] > 1
    assert loads(whole).item() == approx(5.50, abs=0.005)


def test_access_steel_example_sx037a():
    answer = spantables.check(case("reports/09"), 5)
    assert answer["self_weight_kn_m2"] == approx(3.42, abs=0.005)
    assert checks(case("reports/09"), 5)["bending"]["demand"] == approx(39.56, abs=0.015)


def test_uncracked_inertia_of_a_comflor_printout():
    """It prints 1438 cm⁴/m with the rib bars, which add 33."""
    values = worked(case("reports/10"), 5)
    assert values["I_1"] / values["n"] == approx(1405e4, rel=0.002)


def test_steel_designers_manual():
    """Sixth edition, pages 597 and 600. Its sag of 13.9 mm is for E = 205 GPa."""
    values = worked(case("reports/11"), 5)
    assert (values["δ_0"], values["I_2"] / values["n"]) == approx((13.9 * 205 / 210, 7.095e6), rel=0.01)


def test_natural_frequency_is_a_little_under_that_by_sci_p354():
    """github.com/elinorprodger/slimfloor-case has 9.04 Hz, with a fitted dynamic inertia."""
    assert 0.95 * 9.04 < checks(case("reports/12"), 2.5)["vibration"]["resistance"] <= 9.04


@pytest.mark.parametrize(("span", "ponds"), [(2.0, False), (3.1, True), (4.0, False)])
def test_a_sheet_that_is_not_checked_in_casting_ponds_if_it_may_stand_unpropped(span, ponds):
    """EN 1994-1-1 9.3.2(2), from the sag 5wL⁴/384EI. Over 4 m that is beyond any limit, so it is propped."""
    study = case("reports/12", span_m=span, form_deflection_ratio=130)
    dry = case("reports/12", span_m=span, form_deflection_ratio=130, ponded_weight=False)
    wet = (24 + 1) * (0.070 + 0.060 * 145 / 300) + 10.19 * 9.81e-3  # EN 1991-1-1 Table A.1
    sag = 5 * wet * (1000 * span) ** 4 / (384 * 210_000 * 927_700)
    assert spantables.evaluate(study).props.item() == -1
    lost = loads(dry, "bending").item() - loads(study, "bending").item()
    assert lost == approx(1.35 / 1.5 * 24 * 0.7 * sag / 1000 * ponds, rel=0.005)


def test_stud_bearing_of_the_same_thesis():
    values = worked(case("reports/13"), 2.5)
    assert (values["P_pb,Rd"], values["N_anchor"]) == approx((18.33e3, 61.1e3), rel=5e-4)
