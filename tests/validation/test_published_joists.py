"""Precast joists against hand-worked values, a scalar calculation, and makers' tables."""

from math import isnan
from random import Random

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import spantables
from benchmarks.scalar.joist import JoistSlab, joist_cell
from benchmarks.scalar.trussed_data import Truss
from spantables.mechanics import beams
from spantables.slabs.checks import FULL
from spantables.slabs.ribbed import deflection
from tests.support import ROOT, outcome_of
from tests.validation import joist_makers as makers
from tests.validation.one_cell import same_capacity
from tests.validation.ribs import joist, joist_study

pytestmark = pytest.mark.usefixtures("quiet_numpy")
# Four metres clear. The values below were worked by hand, apart from the engine, to four digits.
SLAB = {"span_measure": "clear", "support_width_mm": 150, "camber_ratio": 350}


def largest_loads(study):
    outcome = outcome_of(study)
    criteria = (criterion for rule in outcome.rules for criterion in outcome.criteria(rule))
    return {criterion.check(0.0).label: float(criterion.largest_load) for criterion in criteria}


def prop_spacings(study):
    """Each check's utilisation grows with a power of the spacing."""
    checks = outcome_of(study).slab.formwork.checks(np.float64(1000), np.array(beams.SINGLE))
    return [1000 / float(c.utilisation) ** (1 / n) for c, n in zip(checks, (2, 1, 1, 3), strict=True)]


def test_the_worked_slab():
    outcome = outcome_of(joist_study(**SLAB))
    rib, stiffness = outcome.slab, deflection.stiffness(outcome.slab)
    assert (rib.self_weight, rib.spans.first, rib.A_s, rib.d) == approx((2.291, 4096, 139.8, 141.4), rel=5e-4)
    assert stiffness == approx((57.27e6, 18.66e6, 1.622e6), rel=5e-4)
    checks = {check["label"]: check for check in spantables.check(joist_study(**SLAB), 2)["checks"]}
    assert checks["bending"]["resistance"] == approx(8.759, rel=5e-4)
    assert checks["vertical_shear"]["resistance"] == approx(9.758, rel=5e-4)
    assert checks["concrete_deflection"]["demand"] == approx(2.32 * 10.90, rel=2e-3)


def test_its_largest_loads():
    """The hand calculation rounds the creep factor of 1.323 to 1.32."""
    loads = largest_loads(joist_study(**SLAB))
    assert (loads["bending"], loads["vertical_shear"]) == approx((3.812, 4.812), rel=5e-4)
    assert loads["concrete_deflection"] == approx(2.941, rel=0.005)
    assert largest_loads(joist_study(**SLAB | {"camber_ratio": 0}))["concrete_deflection"] < 0


def test_the_spacing_of_props():
    assert prop_spacings(joist_study(**SLAB)) == approx([1157, 1614, 2702, 1933], abs=1)
    tall = {"truss": "TR20745", "joist_spacing_mm": 480, "declared_weight_kn_m2": 2.19, "block": "eps"}
    assert prop_spacings(joist_study(topping_mm=50, **tall))[:2] == approx([1948, 889], abs=1)
    assert joist(**SLAB).unshored("single") == 1157 and joist(**SLAB)["props"] == 3


def test_a_course_example():
    """github.com/wmpjrufg/FEA0063: 117 mm² of CA-50 at 100 mm, under a flange of 400 mm in C20."""
    wire = (2 * 117 / np.pi) ** 0.5
    truss = {"name": "T", "height_mm": 80, "top_mm": 6, "diagonal_mm": 4.2, "bottom_mm": wire}
    grid = {"truss": "T", "bar_count": 0, "bar_diameter_mm": None, "cover_mm": 20 - wire / 2, "fck_mpa": 20}
    study = joist_study(joist_spacing_mm=400, span_m=4.15, **grid)
    study["truss"] = [truss | {"mass_kg_m": 1.4, "fy_mpa": 500}]
    assert outcome_of(study).slab.M_Rd == approx(4.82e6, rel=2e-3)


@pytest.mark.parametrize("seed", range(12))
def test_random_cells_agree_with_the_scalar_calculation(seed):
    random = Random(seed)
    name, own = random.choice(list(spantables.load_study(joist_study()).trusses.items()))
    truss = Truss(own.height_mm, own.top_mm, own.diagonal_mm, own.bottom_mm, own.mass_kg_m)
    grid = {
        "block": random.choice(["ceramic", "eps"]),
        "joist_spacing_mm": random.uniform(420, 600),
        "topping_mm": random.uniform(50, 70),
        "span_m": round(random.uniform(14, 26) * (own.height_mm + 50) / 1000, 2),
        "fck_mpa": random.uniform(20, 45),
        "bar_count": random.choice([2, 3]),
        "bar_diameter_mm": random.choice([8, 10]),
        "finishes_kn_m2": random.uniform(0, 1.5),
        "camber_ratio": random.choice([0, 350]),
    }
    found = joist(truss=name, **grid)
    expected = joist_cell(JoistSlab(truss, *(grid | {"span_m": 1000 * grid["span_m"]}).values()))
    for state, load in expected.loads.items():
        same_capacity(found.load(state), load)
    assert (found["props"], found.unshored("single")) == approx((expected.props, expected.unshored["single"]))
    assert found["self_weight_kn_m2"] == approx(expected.self_weight)


@pytest.mark.parametrize(
    ("grid", "reason"),
    [
        ({"topping_mm": 35}, "topping_too_thin"),
        ({"truss": "TR16745", "block_height_mm": 120}, "truss_too_tall"),
        ({"rib_width_mm": 130}, "rib_does_not_fit"),
        ({"bar_count": 4, "second_bar_count": 2}, "bars_do_not_fit"),
        ({"bar_count": 0, "bar_diameter_mm": None}, "too_little_steel"),
    ],
)
def test_a_slab_that_cannot_be_built_has_no_load_and_says_why(grid, reason):
    cell = joist(span_m=2.5, **grid)
    assert isnan(cell["load_kn_m2"]) and reason in cell.notes


@pytest.fixture
def folder(shared):
    return shared / "data/joists"


def test_the_validation_page_has_the_makers_counts(folder):
    assert makers.table(folder) in (ROOT / "docs/validation-ribbed.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("maker", "by_hand"),
    [("puma", (780, 780, 678, 780, 522, 279, 447, 546)), ("belgo", (340, 297, 248, 340, 170, 76, 94, 165))],
)
def test_a_separate_calculation_counts_the_same_cells(folder, maker, by_hand):
    """Its creep factor is rounded, and it leaves out the cracking that the variable load causes."""
    rows = makers.cells(folder, maker).query("offered == 'yes'")
    rib, q = makers.slabs(rows).slab, rows["imposed_kn_m2"].to_numpy()
    w, L = rib.spacing / 1000, rib.spans.first
    inertia = deflection.stiffness(rib).inertia((1000 * rib.loads.everywhere + q) * w * L**2 / 8)
    stiff_enough = 5 * q * w * L**4 / (384 * rib.E_cs * inertia) <= FULL * L / 350
    counts = list(makers.pass_counts(folder, maker).values())[:7]
    assert [*counts, stiff_enough.sum()] == approx(by_hand, abs=1)


def test_the_weight_that_the_sizes_give_is_near_the_printed_one(folder):
    rows = pd.read_csv(folder / "prop-spacings.csv")
    ratio = makers.slabs(rows.drop(columns="self_weight_kn_m2")).slab.self_weight / rows["self_weight_kn_m2"]
    assert (round(ratio.min(), 2), round(ratio.max(), 2)) == (0.97, 1.00)
