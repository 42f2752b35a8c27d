"""ANSI/SDI C-2017 on Vulcraft's 2VLI, gage 20, 5.5 in deep, against a separate calculation in US units.

The deck's figures are from Vulcraft's Deck Solutions (2020), through github.com/natashahirt/menegroth.
"""

from random import Random

import numpy as np
import pytest
from pytest import approx

import spantables
from spantables.codes import aisi_s100, sdi_c_2017
from tests.support import cells
from tests.validation.cases import checks, worked
from tests.validation.makers import FOOT, INCH, KIP, PSF
from tests.validation.one_cell import Cell

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
LB_FT, IN4_FT = KIP / FOOT, 1000 * INCH**4 / FOOT  # in kN/m and mm⁴/m
SHAPE = {"fy_ksi": 50, "height_in": 2, "pitch_in": 12, "rib_top_in": 7, "rib_bottom_in": 5}
SHEET = {
    "gage": 20,
    "weight_psf": 1.9,
    "inertia_in4_ft": 0.409,
    "hogging_inertia_in4_ft": 0.407,
    "modulus_in3_ft": 0.326,
    "hogging_modulus_in3_ft": 0.337,
    "embossment_factor": 1.0,
}


def study(method="asd", /, *, deck=None, sheet=None, **grid):
    shear = {"shear_lb_ft": 2419 if method == "asd" else 2419 * 1.6 * 0.95, "design_method": method}
    sheet = {key: value for key, value in (SHEET | shear | (sheet or {})).items() if value is not None}
    return {
        "code": "sdi-c-2017",
        "deck": {"name": "2VLI", **SHAPE, **(deck or {}), "sheet": [sheet]},
        "grid": {"design_method": method, "gage": 20, "depth_in": 5.5, "span_ft": 10} | grid,
    }


def cell(*arguments, **changes):
    return Cell(study(*arguments, **changes))


@pytest.mark.parametrize(
    ("method", "grid", "inches"),
    [
        ("asd", {"ponding_allowance_psf": 0}, [100.96, 111.73, 115.45]),
        ("asd", {}, [98.98, 109.56, 113.20]),
        ("lrfd", {}, [98.46, 108.23, 111.83]),
    ],
)
def test_unshored_spans(method, grid, inches):
    found = cell(method, **grid)
    assert [found.unshored(name) / INCH for name in ("single", "double", "triple")] == approx(
        inches, abs=0.06
    )


def test_the_cured_section():
    found, steps = cell(), worked(study(), 1)
    assert found["self_weight_kn_m2"] / PSF == approx(56.28, abs=0.01)
    assert (steps["n"], steps["y_cc"] / INCH) == approx((9.347, 1.5445), rel=2e-4)
    assert (steps["I_cr"], found["composite_inertia_mm4_m"]) == approx(
        (6.514 * IN4_FT, 10.693 * IN4_FT), rel=2e-4
    )


@pytest.mark.parametrize(
    ("method", "moment", "shear", "load"), [("asd", 3.921, 4546, 257.4), ("lrfd", 5.832, 6792, 399.0 / 1.6)]
)
def test_strengths_and_loads(method, moment, shear, load):
    found = cell(method)
    assert found["moment_resistance_knm_m"] / KIP == approx(moment, rel=2e-4)
    assert found["shear_resistance_kn_m"] / LB_FT == approx(shear, rel=2e-4)
    assert (found["load_kn_m2"], found.load("deflection")) == approx((load * PSF, 467.3 * PSF), rel=3e-4)


def test_web_shear_and_crippling_by_formula():
    sizes = {"bend_radius_in": 0.1875, "bearing_end_in": 2, "bearing_inner_in": 4}
    found = checks(study(deck=sizes, sheet={"shear_lb_ft": None}, deck_spans=2, span_ft=6))
    labels = ("form_shear", "form_end_reaction", "form_inner_reaction")
    assert [found[label]["resistance"] / LB_FT for label in labels] == approx(
        [3808 / 1.6, 572.1, 1096.6], rel=3e-4
    )


@pytest.mark.parametrize(("lrfd", "nominal"), [(False, 1.33 / 1.70), (True, 1.33 * 0.90)])
def test_bending_with_crippling_is_just_met_on_the_line_of_h3(lrfd, nominal):
    P, M = 0.5, nominal - 0.91 * 0.5  # over their nominal strengths
    ratios = (
        {"crippling": P / 0.85, "bending": M / 0.90} if lrfd else {"crippling": P * 1.75, "bending": M * 1.67}
    )
    assert aisi_s100.bending_with_crippling(**ratios, lrfd=lrfd) == approx(1)


def test_a_cantilever_takes_the_line_load_at_its_tip():
    """w L² / 2 + P L against the hogging strength; the back span's shear is too small to matter."""
    w, moment = 56.28 + 3, 0.337 * 50_000 / 1.67 / 12
    feet = max(np.roots([w / 2, 150, -moment]))
    stiff = {"inertia_in4_ft": 0.5, "hogging_inertia_in4_ft": 0.5, "shear_lb_ft": 9000}
    found = cell(sheet=stiff, form_deflection_ratio=60, form_deflection_in=2)
    assert found.unshored("cantilever") / FOOT == approx(feet, rel=0.005)


def test_lightweight_concrete_has_three_quarters_of_the_shear():
    concrete = 2 * 0.75 * 3000**0.5 * 42.625 / 2.00
    found = cell(concrete_pcf=110)["shear_resistance_kn_m"] / LB_FT
    assert found == approx(concrete + 2419 * 1.6 / 1.75, rel=1e-4)


def test_shear_bond_from_tests():
    found = cell("lrfd", sheet={"m_mpa": 150, "k_mpa": 0.05}, method="m-k")
    area, d = 0.5181 * 1000 * INCH**2 / FOOT, 4.5 * INCH
    shear = 0.75 * d * (150 * area / (10 * FOOT / 4) + 50)
    assert found.load("shear_bond") == approx((2 * shear / (10 * FOOT) - 1.2 * 56.28 * PSF) / 1.6, rel=5e-4)
    assert "bond_not_from_sdi_tests" in found.notes


def test_dead_load_alone_may_govern_in_lrfd():
    finishes = 8 * 5832 / 10**2 / 1.4 - 56.28
    for share in (0.99, 1.01):
        assert ("permanent_load" in cell("lrfd", finishes_psf=share * finishes).notes) == (share > 1)


def test_without_k_there_is_no_load():
    found = cell(sheet={"embossment_factor": None})
    assert np.isnan(found["load_kn_m2"]) and "method_not_available" in found.notes


def test_declared_slabs_hold_at_their_depths_and_between():
    rows = [{"depth_in": 5, "moment_kip_ft_ft": 3.5}, {"depth_in": 6, "moment_kip_ft_ft": 4.6}]
    found = cells(study(sheet={"slab": rows}, depth_in=[5, 5.5, 6, 6.5]))
    first, between, last, beyond = found.moment_resistance_knm_m.values / KIP
    assert (first, last) == approx((3.5, 4.6)) and 4.0 < between < 4.05
    assert beyond == approx(cell(depth_in=6.5)["moment_resistance_knm_m"] / KIP)


def test_what_the_standard_does_not_cover_is_refused_and_printed_as_not_checked():
    with pytest.raises(spantables.InputError, match="fire_minutes"):
        spantables.load_study(study(fire_minutes=60))
    assert {"fire", "sdi_not_covered"} <= set(spantables.check(study(), 1)["not_checked"])


def test_minimums():
    assert "topping_too_thin" in cell(depth_in=3.9).notes - cell(depth_in=4).notes
    assert sdi_c_2017.least_mesh(h_c=np.array([2, 4]) * INCH) * FOOT / 1000 / INCH**2 == approx(
        [0.028, 0.036]
    )
    most = 0.85 * 3 * 12 * 0.85 * 2 * 0.003 / (0.003 + 50 / 29_500) / 50  # in²/ft
    sizes = {"f_y": 50_000 * PSF * 0.144, "f_c": 3000 * PSF * 0.144, "h_c": 2 * INCH}
    areas = np.array([0.99, 1.01]) * most * 1000 * INCH**2 / FOOT
    assert sdi_c_2017.is_under_reinforced(A_s=areas, **sizes).tolist() == [True, False]


@pytest.mark.parametrize("seed", range(8))
def test_a_slab_passes_at_its_load_and_fails_above_it(seed):
    random = Random(seed)
    grid = {
        "depth_in": random.uniform(4, 7),
        "span_ft": random.uniform(5, 13),
        "deck_spans": random.randint(1, 3),
    }
    slab = study(random.choice(["asd", "lrfd"]), concrete_pcf=random.choice([110, 145]), **grid)
    load = Cell(slab)["load_kn_m2"]
    assert [spantables.check(slab, share * load)["passes"] for share in (0.9999, 1.001)] == [True, False]


def test_stronger_concrete_and_steel_count_only_up_to_their_caps():
    capped = cell(fck_psi=6000)["moment_resistance_knm_m"]
    assert cell(deck={"fy_ksi": 80}, fck_psi=8000)["moment_resistance_knm_m"] == approx(capped)
