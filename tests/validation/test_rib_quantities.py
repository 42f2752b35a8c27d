"""What a square metre of ribbed slab takes, its drawing and its product's values, worked by hand."""

from math import hypot, pi, sqrt

import numpy as np
import pytest
from pytest import approx

from benchmarks.scalar.cold_formed import HAT_END, HAT_INNER, direct_strength, nbr_crippling, nbr_web_shear
from tests.support import outcome_of, trussed_study
from tests.validation.many_cells import outcome_of_each
from tests.validation.ribs import hat_study, joist_study, tabulated_form
from tests.validation.scalar_rib import strut

pytestmark = [pytest.mark.usefixtures("quiet_numpy"), pytest.mark.filterwarnings("ignore::UserWarning")]
KG = 7850e-6  # in a metre of 1 mm²


def slab_of(study):
    return outcome_of(study).slab


def test_the_quantities_of_a_joist_slab():
    slab = slab_of(joist_study(bar_diameter_mm=12.5, block_length_mm=200, extra_concrete_mm=5))
    bars, wires = 2 * pi * 6.25**2, 2 * pi * 2.5**2
    mesh, blocks, precast = 0.2 * (bars + wires) / 0.42, 0.12 * 300 / 420, 0.03 * 120 / 420
    steel = KG * (bars / 0.42 + 2 * mesh)
    assert slab.details() == approx(
        {
            "topping_mesh_mm2_m": mesh,
            "joists_m_m2": 1 / 0.42,
            "blocks_m3_m2": blocks,
            "blocks_per_m2": 1 / (0.42 * 0.2),
            "precast_concrete_m3_m2": precast,
            "steel_kg_m2": steel + 0.886 / 0.42,
        }
    )
    concrete = 0.045 + 0.09 * 105 / 420 + precast
    assert slab.materials() == approx(
        {
            "concrete_per_m3": concrete,
            "bars_per_kg": steel,
            "truss_per_kg": 0.886 / 0.42,
            "blocks_per_m3": blocks,
        }
    )
    assert slab.self_weight == approx(25 * concrete + 6 * blocks)


def test_top_bars_reach_a_quarter_of_the_span_from_each_support():
    """Their length and the floor's, in m, on spans of 4 m."""
    lengths = {(1, 0): (0, 4), (2, 0): (2, 8), (3, 0): (4, 12), (1, 1.2): (2.2, 5.2), (3, 0.8): (5.8, 12.8)}
    cases = [{"slab_spans": spans, "cantilever_m": overhang} for spans, overhang in lengths]
    slab = outcome_of_each(joist_study(slab_spans=2, top_steel_mm2_m=200), cases).slab
    bottom = 2 * pi * 16 / 0.42 + 2 * 90
    assert slab.materials()["bars_per_kg"] == approx(
        [KG * (bottom + 200 * a / b) for a, b in lengths.values()]
    )


def test_a_declared_weight_is_shared_between_the_dry_parts_and_the_fresh_concrete():
    slab = slab_of(joist_study(declared_weight_kn_m2=2.0, extra_concrete_mm=10))
    dry, fresh = 25 * 0.12 * 0.03 + 6 * 0.12 * 0.3, 25 * (0.42 * 0.05 + 0.105 * 0.09)
    assert slab.self_weight == approx(2.25)
    assert (slab.formwork.own_weight, slab.formwork.concrete) == approx(
        [2.25 * 0.42 * part / (dry + fresh) for part in (dry, fresh)]
    )


def test_the_drawing_and_the_values_of_a_joist():
    slab = slab_of(joist_study(second_bar_count=1, second_bar_diameter_mm=10, buckling_length_factor=0.7))
    section = {
        "depth": 160,
        "spacing": 420,
        "block_width": 330,
        "block_height": 120,
        "rib_width": 90,
        "cover": 15,
    }
    truss = {"truss": "TR12645", "truss_height": 120, "truss_base": 90, "truss_pitch": 200}
    steel = {"top": 6, "diagonal": 4.2, "bottom": 5, "bar_count": 2, "bar_diameter": 8, "bars": [8, 8, 10]}
    base = {"outline": None, "base_width": 120, "base_height": 30, "block_material": "ceramic"}
    assert slab.drawing() == section | truss | steel | base

    lever, values = 120 - 5.5, slab.properties()["values"]
    diagonal = hypot(lever, 100, 45)
    assert (values["mass_kg_m"], values["sagging_nm"], values["shear_kn"]) == approx(
        (0.886, strut(6, 140) * lever / 1000, 2 * strut(4.2, 0.7 * diagonal) * lever / diagonal / 1000)
    )


def test_a_worker_on_a_bare_joist_and_the_width_of_its_supports():
    """The joist bears from the faces. Between props, the worker may stand beside one."""
    cases = [
        {"span_m": 1.0, "support_width_mm": 200},
        {"span_m": 0.8, "support_width_mm": 200, "span_measure": "clear"},
        {"span_m": 1.6},
        {"span_m": 1.6, "construction_line_kn_m": 0},
        {"span_m": 1.6, "construction_line_kn_m": 0.001},
    ]
    outcome = outcome_of_each(joist_study(construction_line_kn_m=2.2), cases)
    top, diagonals, welds, sag = outcome.casting_checks(np.array([0, 0, 1, 1, 1]))
    weight, worker, lever = 2.29107 * 0.42, 2.2 * 420, 114.5
    moments = [weight * 800**2 / 8 + worker * 200] * 3 + [(weight + 0.42) * 800**2 / 8] * 2
    shears = [weight * 400 + worker] * 3 + [(weight + 0.42) * 500] * 2
    assert top.demand == approx(1.3 * np.array(moments) / lever, rel=1e-5)
    assert welds.demand == approx(1.3 * np.array(shears) * 200 / lever, rel=1e-5)
    assert not any(check.clause.confirmed for check in (top, diagonals, welds, sag))
    assert np.isnan(outcome.unshored.span[3]).all()  # a cantilever is always propped


def test_the_quantities_and_the_values_of_a_form():
    slab = slab_of(trussed_study(form=tabulated_form(), extra_concrete_mm=5))
    assert slab.materials() == approx(
        {
            "concrete_per_m3": (55 + (95 * 80 + 25 * 31) / 365) / 1000,
            "bars_per_kg": KG * (2 * pi * 3.15**2 / 0.365 + 2 * 90),
            "truss_per_kg": 0.825 / 0.365,
            "blocks_per_m3": 0.08 * 270 / 365,
            "sheet_per_kg": KG * 175 / 0.365,
        }
    )
    wall = 31 - 6 * 0.8
    computed = {
        "sagging_nm": direct_strength(1.1 * 340, 1100, 5200 / 3, 2800 / 3) / 1.1,
        "shear_kn": 2 * nbr_web_shear(wall, 0.8, 340) / 1100,
        "end_reaction_kn": 2 * nbr_crippling(HAT_END, 0.8, 340, 90, 1.6, 50, wall) / 1000,
        "inner_reaction_kn": 2 * nbr_crippling(HAT_INNER, 0.8, 340, 90, 1.6, 50, wall) / 1000,
    }
    declared = {"fy_mpa": 340, "area_mm2": 175, "inertia_mm4": 24_000, "modulus_mm3": 1100}
    assert slab.properties() == {
        "thickness_mm": 0.8,
        "values": approx(declared | computed),
        "not_declared": list(computed),
        "signature": None,
    }


def test_a_table_of_critical_moments_is_never_extrapolated():
    """A shorter length takes its first row, and a longer one nothing."""
    section = slab_of(trussed_study(form=tabulated_form())).section
    lengths = np.array([599.5, 600, 900, 2000, 2000.5])
    assert section.in_table(lengths).tolist() == [False, True, True, True, False]
    assert section.critical(lengths, hogging=False).M_e == approx([15e5, 15e5, 12e5, 4e5, 0], abs=1e-3)
    assert np.isnan(section.critical(lengths, hogging=True)).all()
    assert section.table_lengths() == [600, 1200, 2000]


def test_each_sheet_reads_its_own_table():
    form = tabulated_form()
    table = form["sheet"][0]["buckling"] | {"span_m": [0.8, 1.2, 3.0], "global_nm": [3000, 2000, 200]}
    form["sheet"] += tabulated_form(thickness_mm=1.0, buckling=table)["sheet"]
    cases = [{"thickness_mm": t} for t in (1.0, 0.8, 1.0, 0.8, 1.0)]
    section = outcome_of_each(trussed_study(form=form), cases).slab.section
    found = section.critical(np.array([1000, 1600, 2100, 900, 500]), hogging=False).M_e
    assert found == approx([25e5, 6.5e5, 11e5, 12e5, 30e5])


def test_the_sloping_walls_of_a_hat():
    """They rise at 3 in 2. The flat part is what two bends of 3 mm leave."""
    slab = slab_of(hat_study([[35, 0], [65, 45], [90, 45]], bend_radius_mm=3))
    sine, cosine = 3 / sqrt(13), 2 / sqrt(13)
    wall = (46 - 2 * 4 * (1 - cosine)) / sine
    assert slab.formwork.shear == approx(2 * nbr_web_shear(wall, 1, 340) * sine / 1.1)
    assert slab.formwork.wall == approx(wall)
    drawing = slab.drawing()
    assert (drawing["form_width"], drawing["form_height"], drawing["outline"][0]) == (131, 46, (-90, 45))
    assert slab.joist_width == 131
    # A bend of mean radius r through θ is shorter than its corner by r (2 tan θ/2 - θ).
    saved = 3.5 * (2 * sine / (1 + cosine) - np.arccos(cosine))
    assert slab.section.developed == approx(70 + 50 + 2 * hypot(30, 45) - 4 * saved)


def test_a_form_that_is_made_wider_widens_its_rib():
    study = hat_study([[35, 0], [65, 45], [90, 45]], {"form_width_mm": 141})
    slab = slab_of(study)
    assert (slab.b_w, *slab.foot) == approx((105, 81, 141, 46))
    assert slab.section.area == approx(80 + 50 + 2 * hypot(30, 45))
