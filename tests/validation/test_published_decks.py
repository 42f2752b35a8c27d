"""Composite decks against the papers, the maker's catalogue and published worked examples."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import spantables
from spantables.codes import en1994_1_1, en1994_1_2, nbr6118, nbr8800, nbr14762
from tests.support import DRAWN_DECK, ROOT, deck_study, has_note, named_states, outcome_of

pytestmark = pytest.mark.usefixtures("quiet_numpy")

# Figueiredo and others. The three widths are stand-ins that give the paper's self-weight.
P75 = {
    "name": "P75",
    "height_mm": 75,
    "pitch_mm": 274,
    "rib_top_mm": 155,
    "rib_bottom_mm": 119,
    "fy_mpa": 280,
}
P75["sheet"] = [
    {"thickness_mm": 0.65, "mass_kg_m2": 6.96, "area_mm2_m": 886, "centroid_mm": 37.19}
    | {"plastic_modulus_mm3_m": 18593, "tau_mpa": 0.0365, "tau_friction_mpa": 0.0365}
]
PAPERS_SELF_WEIGHT = 3.01  # kN/m²; the stand-in widths give 3.008
P75_GRID = {
    "thickness_mm": 0.65,
    "depth_mm": 160,
    "span_m": 2.7,
    "fck_mpa": 20,
    "concrete_kn_m3": 24,
    "gamma_q": 1.4,
}


def test_eight_tests_predict_the_makers_table(shared):
    study = spantables.load_study(shared / "studies/mf50-from-tests.toml", grid={"ponded_weight": False})
    result = spantables.evaluate(study).sel({"method": "m-k"})
    table = pd.read_csv(shared / "data/mf50-load-table.csv").query(
        "thickness_mm == 1.25 and capped_at_20 == 0"
    )
    ours = [
        float(result.load_kn_m2.sel(depth_mm=row.depth_mm, span_m=row.span_m)) for row in table.itertuples()
    ]
    assert len(ours) == 112
    assert ours == approx(list(table.load_kn_m2), abs=0.03)
    assert set(named_states(result.governing).ravel()) == {"shear_bond"}


def test_p75_with_and_without_friction():
    result = spantables.evaluate(deck_study(deck=P75, **P75_GRID, method=["psc", "psc-friction"]))
    assert result.load_kn_m2.values == approx([3.95, 4.68], abs=0.005)
    assert has_note(result, "deflection_not_checked").all() and (result.props == -1).all()
    assert result.unshored_span_m.isnull().all() and result.load_deflection_kn_m2.isnull().all()


def test_the_shared_p75_study_runs_as_it_is(shared):
    result = spantables.evaluate(shared / "studies/p75-friction.toml")
    assert result.load_kn_m2.sel({"method": ["psc-friction", "psc"]}).values == approx(
        [4.68, 3.95], abs=0.005
    )


def test_p75_table_2_with_the_papers_fixed_friction_force():
    slab = outcome_of(deck_study(deck=P75, **P75_GRID)).slab
    diagram = en1994_1_1.PartialConnection(slab.fully_connected, tau=0.029181, end_force=14_677)
    L_x = np.array([0, 300, 600, 900, 1100, 1300])
    assert diagram.force(L_x) == approx([14677, 23431, 32186, 40940, 46776, 52612], abs=1)
    assert diagram.moment(L_x) == approx([6526384, 7587771, 8642846, 9691610, 10343455, 10883224], rel=2e-5)
    assert diagram.full_connection_length == approx(7226, abs=1)
    stations = np.arange(100, 1400, 100)
    loads = 2 * diagram.moment(stations) / (stations * (2700 - stations)) / 1.4 - PAPERS_SELF_WEIGHT
    assert loads.min() == approx(5.386, abs=0.001)


def test_le_and_vu_plastic_moment():
    section = en1994_1_1.PlasticSection(
        h=180, h_c=130, e=25, e_p=25, N_pa=1725e3, M_pa=0, block_stress=0.85 * 35.5
    )
    # The paper prints 218.21 because it rounds x_pl to 57 mm.
    assert section.moment(section.full_connection) == approx(218.07e6, abs=0.01e6)
    assert en1994_1_1.mk_resistance(m=70.37, k=0.9, A_p=6900, d_p=155, L_s=625, gamma_sl=1) == approx(
        259_917, abs=1
    )


@pytest.fixture(scope="module")
def makers_slabs(shared):
    table = pd.read_csv(shared / "data/mf50-slabs.csv").set_index(["thickness_mm", "depth_mm"]).to_xarray()
    grid = {"thickness_mm": [0.8, 0.95, 1.25], "depth_mm": list(range(100, 180, 10))}
    return table, spantables.evaluate(deck_study(**grid, fck_mpa=20, concrete_kn_m3=23.544))


def test_weight_volume_and_inertia_of_the_makers_slabs(makers_slabs):
    table, ours = makers_slabs
    assert ours.self_weight_kn_m2.values == approx(table.self_weight_kn_m2.values, abs=0.02)
    assert ours.concrete_m3_m2.values == approx(table.concrete_m3_m2.values, abs=0.0005)
    assert ours.composite_inertia_mm4_m.values / 1e6 == approx(table.I_composite_1e6mm4_m.values, rel=0.05)


def test_nbr_8800_worked_example():
    """github.com/Fyllipy/newStructura, recomputed."""
    sheet = {
        "thickness_mm": 0.9,
        "mass_kg_m2": 9,
        "area_mm2_m": 1100,
        "centroid_mm": 40,
        "m_mpa": 150,
        "k_mpa": 0.2,
    }
    study = deck_study("nbr8800-2024", {**P75, "fy_mpa": 345, "sheet": [sheet]}, depth_mm=145, span_m=2.5)
    outcome = outcome_of(study)
    assert outcome.slab.N_pa == approx(345.0e3)
    assert outcome.slab.M_Rd == approx(32.30e6, abs=0.005e6)
    (bond,) = outcome.criteria(outcome.rules[1])
    assert bond.check(0.0).resistance == approx(38.98e3, abs=5)


def test_nbr_shear_and_modulus_check_values():
    rib = {"f_ck": 20, "A_v": 19180, "pitch": 274}
    assert nbr8800.rib_shear_resistance(**rib, gamma_c=1.4, density=2400, A_s=0) == approx(23.21e3, abs=5)
    assert nbr8800.largest_shear_resistance(**rib) == approx(89.22e3, abs=5)
    assert nbr6118.secant_modulus(f_ck=25, alpha_E=1.0) == approx(24150)
    assert nbr14762.web_shear_strength(h=189.4, t=2.65, f_y=345, E=200_000) / 1.10 == approx(77.08e3, abs=5)


def test_annex_d_check_values():
    rib = en1994_1_2.Rib(l1=115, l2=140, l3=38, h1=89, h2=51, lightweight=False)
    assert (rib.massivity, rib.view_factor) == (approx(26.54, abs=0.005), approx(0.1187, abs=5e-5))
    assert (rib.insulation_time(), rib.effective_thickness()) == approx((130.6, 131.5), abs=0.05)
    temperatures = [rib.deck_temperature(90, part) for part in en1994_1_2.DECK_PARTS]
    assert temperatures == approx([961.0, 782.5, 581.7], abs=0.05)
    assert rib.bar_temperature(90, u1=57, u2=57, u3=61, alpha=104) == approx(408.3, abs=0.05)


@pytest.mark.parametrize("name", ["mf-50", "mf-75"])
def test_the_validation_page_sets_computed_sections_beside_the_declared(name):
    deck = spantables.load_study(deck_study(deck={"use": name}, thickness_mm=0.8)).product
    foot, head, pitch, height = deck.rib_bottom_mm / 2, deck.rib_top_mm / 2, deck.pitch_mm, deck.height_mm
    outline = [[0, 0], [foot, 0], [head, height], [pitch - head, height], [pitch - foot, 0], [pitch, 0]]
    page = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    for sheet in deck.sheet:
        drawn = outcome_of(
            deck_study(
                deck={**DRAWN_DECK, "profile_mm": outline, "sheet": [{"thickness_mm": 0.8}]},
                thickness_mm=sheet.thickness_mm,
            )
        ).slab.section
        row = f"| {deck.name} | {sheet.thickness_mm:.2f} | {drawn.area:.0f} | {sheet.area_mm2_m:.0f} "
        assert row + f"| {drawn.inertia:.0f} | {sheet.inertia_mm4_m:.0f} |" in page


def test_bundled_decks_hold_the_transcribed_values(shared):
    bundled = {deck["name"]: deck for deck in spantables.list_products()["decks"]}
    for row in pd.read_csv(shared / "data/metform-decks.csv").to_dict("records"):
        deck = bundled[row["deck"]]
        values = deck | next(sheet for sheet in deck["sheet"] if sheet["thickness_mm"] == row["thickness_mm"])
        keys = row.keys() & values.keys()
        assert len(keys) >= 18 and all(values[key] == row[key] for key in keys)
        assert values["mk_back_fitted"] == row["mk_origin"].startswith("back-fitted")
