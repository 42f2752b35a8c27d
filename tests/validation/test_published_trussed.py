"""Trussed slabs against Favarato and others, and the loads recomputed from that paper's inputs."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import spantables
from spantables.codes.nbr8800 import STEEL_MODULUS
from spantables.mechanics.buckling_modes import critical_moments
from tests.support import ROOT, has_note, named_states, outcome_of, trussed_study

pytestmark = pytest.mark.usefixtures("quiet_numpy")
THICKNESSES = [0.65, 0.8, 1.08]
SPANS = {"from": 0.6, "to": 4.2, "step": 0.2}
PUBLISHED = [(270, 50, [1.2, 1.4, 1.4]), (370, 60, [1.0, 1.2, 1.4])]


def longest_unpropped(result):
    return result.span_m.where(result.props == 0).max("span_m").values.tolist()


@pytest.mark.parametrize(("block", "topping", "published"), PUBLISHED)
def test_the_six_published_unshored_spans(block, topping, published):
    study = trussed_study(thickness_mm=THICKNESSES, span_m=SPANS, block_width_mm=block, topping_mm=topping)
    assert longest_unpropped(spantables.evaluate(study)) == published


def test_the_shared_study_runs_as_it_is(shared):
    result = spantables.evaluate(shared / "studies/trussed-scenarios.toml")
    for block, topping, published in PUBLISHED:
        assert longest_unpropped(result.sel(block_width_mm=block, topping_mm=topping)) == published


def test_counting_ponding_in_strength_shortens_the_span():
    result = spantables.evaluate(trussed_study(ponding_in_strength=[False, True]))
    as_in_paper, stricter = result.unshored_span_m.sel(arrangement="single").values
    assert 0.97 * as_in_paper < stricter < 1.4 < as_in_paper


def test_recomputed_loads_of_scenario_1():
    grid = {"span_m": [0.8, 2.0, 3.6], "shear_model": ["diagonals", "slab"], "deflection_ratio": 0}
    result = spantables.evaluate(trussed_study(thickness_mm=0.65, **grid))
    paper = result.sel(shear_model="diagonals")
    assert paper.load_bending_kn_m2.values == approx([124.9, 18.4, 4.35], rel=0.03)
    assert paper.load_vertical_shear_kn_m2.values == approx([71.2, 27.3, 14.3], rel=0.03)
    assert paper.load_deflection_kn_m2.values == approx([387, 33.6, 3.58], rel=0.10)
    assert result.load_vertical_shear_kn_m2.sel(shear_model="slab").values == approx(
        [36.2, 13.3, 6.56], rel=0.03
    )
    assert list(named_states(paper.governing)) == ["vertical_shear", "bending", "deflection"]
    # At 0.8 m the paper's flange is wider than 14.6.2.2 allows, and the cell says so.
    assert has_note(paper, "full_flange").values.tolist() == [True, False, False]
    assert not has_note(result.sel(shear_model="slab"), "full_flange").any()


def test_sag_of_the_thickest_form_at_1600_mm():
    """The paper prints 1.10; with the stand-in section it is 1.09."""
    checks = outcome_of(trussed_study(thickness_mm=1.08, span_m=1.6)).casting_checks(0)
    assert checks[-1].limit_state == "form_deflection" and checks[-1].utilisation == approx(1.09, abs=0.005)


def test_the_validation_page_sets_the_stand_in_beside_table_1():
    page = (ROOT / "docs/validation-ribbed.md").read_text(encoding="utf-8")
    for sheet in spantables.load_study(trussed_study()).product.sheet:
        ours, table = (
            critical_moments(sheet.profile_mm, sheet.thickness_mm, modulus=STEEL_MODULUS, hogging=False),
            sheet.buckling,
        )
        cells = [f"{sheet.thickness_mm:.2f}"]
        for moment, published in ((ours.local, table.local_nm), (ours.distortional, table.distortional_nm)):
            cells.append(f"{moment / 1000:.0f} ({min(published):.0f} to {max(published):.0f})")
        for index in (0, 3, 7):
            cells.append(
                f"{ours.global_moment(1000 * table.span_m[index]) / 1000:.0f} ({table.global_nm[index]:.0f})"
            )
        assert f"| {' | '.join(cells)} |" in page


def test_bundled_trusses_hold_the_transcribed_values(shared):
    table = pd.read_csv(shared / "data/trusses.csv")
    bundled = pd.DataFrame(spantables.list_products()["trusses"])
    columns = ["height_mm", "top_mm", "diagonal_mm", "bottom_mm", "mass_kg_m"]
    assert np.array_equal(bundled[columns].to_numpy(), table.iloc[:, 1:6].to_numpy())
