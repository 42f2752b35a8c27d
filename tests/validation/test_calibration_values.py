"""Calibration against Calixto, Brendolan and Pimenta, Le and Vu, EN 1990 and separate calculations."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

import spantables
from benchmarks.virtual_test import TESTS, calibration
from spantables.codes import en1994_1_1_annex_b as annex_b
from spantables.lab.calibration import calibrate_sheets
from spantables.lab.connection import predicted_shear
from spantables.report.lab.deck_file import design_values
from spantables.report.lab.deck_file import tested_range as range_of

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")

MF50 = calibration()
DECK = MF50.series.sheet.deck
TABLE_2_SHEAR = np.array([30.16, 33.80, 32.88, 29.31, 36.98, 24.86, 27.00, 26.32])  # kN/m


def changed(change):
    return calibrate_sheets([change(test) for test in MF50.series.tests], DECK)[0]


def test_shears_of_table_2_and_moments_of_table_4():
    assert MF50.series.of("shear") / 1e3 == pytest.approx(TABLE_2_SHEAR, abs=0.01)
    moments = [12.6963, 14.2351, 13.8281, 16.3286, 20.5929, 19.9734, 21.8630, 21.2202]
    assert MF50.series.of("moment") * MF50.series.of("width") / 1e9 == pytest.approx(moments, rel=5e-4)


def test_m_and_k_from_the_printed_shears():
    line = annex_b.fitted_line(MF50.m_k.x, TABLE_2_SHEAR / MF50.series.effective_depth)
    assert line.slope == pytest.approx(139.34, abs=0.005)
    assert line.intercept == pytest.approx(-0.05135, abs=5e-6)


def test_m_and_k_from_the_loads():
    # Table 2's shears are rounded to 0.01 kN/m, which can move m by 0.1 and k by 0.0002.
    (sheet,) = spantables.calibrate(TESTS, deck="mf-50")["sheets"]
    assert sheet["m_k"]["mean"]["m_mpa"] == pytest.approx(139.34, abs=0.05)
    assert sheet["m_k"]["mean"]["k_mpa"] == pytest.approx(-0.05135, abs=1e-4)


def test_table_3():
    printed = [32.45, 32.15, 32.54, 29.76, 35.61, 26.13, 26.33, 26.23]  # the last is misprinted as 26.33
    assert MF50.m_k.ratio * MF50.m_k.shear / 1e3 == pytest.approx(printed, abs=0.01)
    assert MF50.m_k.ratio == pytest.approx([1.08, 0.95, 0.99, 1.02, 0.96, 1.05, 0.98, 1.00], abs=0.006)
    assert MF50.m_k.cssbi == MF50.m_k.mean


def test_table_5():
    printed = [31.78, 31.63, 31.74, 27.95, 30.4, 26.15, 26.36, 26.22]  # the fifth is misprinted as 32.49
    shear = predicted_shear(MF50.series, tau=0.1006, mu=0.5, with_self_weight=False)
    assert shear * MF50.series.of("width") / 1e6 == pytest.approx(printed, rel=0.005)


@pytest.mark.parametrize(
    ("kind", "each", "summary"),
    [
        ("friction_in", [887, 1355, 1223, 1165, 1606, 859, 1004, 960], [1132, 257]),
        ("friction_out", [586, 1017, 894, 939, 1321, 728, 862, 821], [896, 217]),
    ],
)
def test_bond_stresses_recomputed_from_the_papers_inputs(kind, each, summary):
    """In 0.0001 MPa. The paper's own Table 4 does not follow from its inputs."""
    found = getattr(MF50.connection, kind)
    assert 1e4 * found.each == pytest.approx(each, abs=0.5)
    assert 1e4 * np.array([found.mean, found.deviation]) == pytest.approx(summary, abs=0.5)
    # The three long specimens vary by less than 10 %.
    assert 1e4 * found.characteristic == pytest.approx(np.mean(each[-3:]) * (1 - 3.37 * 0.10), abs=1)


@pytest.mark.parametrize(("kind", "mu"), [("friction_in", 0.0), ("friction_out", 0.5)])
def test_a_specimens_own_stress_predicts_its_own_shear(kind, mu):
    shear = predicted_shear(MF50.series, tau=getattr(MF50.connection, kind).each, mu=mu)
    assert shear == pytest.approx(MF50.series.of("shear"))


def test_le_and_vus_two_tests_give_their_true_line_and_no_characteristic_value(tmp_path):
    # The ribs are stand-ins. They neglect self-weight.
    (tmp_path / "deck.toml").write_text(
        'name = "Perfobond"\nfy_mpa = 250\nheight_mm = 50\npitch_mm = 300\nrib_top_mm = 170\n'
        "rib_bottom_mm = 130\n[[sheet]]\nthickness_mm = 6\n"
        "mass_kg_m2 = 54\narea_mm2_m = 6900\ncentroid_mm = 25\n"
    )
    (tmp_path / "tests.csv").write_text(
        TESTS.read_text().splitlines()[0]
        + "\nS1,6,2500,833,75,1000,180,392.65,0,35.5,250\nS2,6,2500,625,75,1000,180,621.84,0,35.5,250\n"
    )
    (sheet,) = spantables.calibrate(tmp_path / "tests.csv", deck=tmp_path / "deck.toml")["sheets"]
    assert sheet["m_k"]["mean"]["m_mpa"] == pytest.approx(268.2, abs=0.05)
    assert sheet["m_k"]["mean"]["k_mpa"] == pytest.approx(-0.955, abs=0.0005)
    assert sheet["m_k"]["characteristic"] is sheet["m_k"]["cssbi"] is sheet["psc"]["mean_mpa"] is None
    assert "Too few tests (2) for a characteristic value" in sheet["warnings"][0]


def test_tests_that_agree_by_chance_keep_a_margin_to_their_mean(tmp_path):
    rows = [(450, 80), (450, 80.5), (900, 35), (900, 35.3)]
    lines = [f"S{i},1.25,{4 * L_s},{L_s},50,950,140,{load},0,30,345" for i, (L_s, load) in enumerate(rows)]
    (tmp_path / "tests.csv").write_text("\n".join([TESTS.read_text().splitlines()[0], *lines]))
    m_k = spantables.calibrate(tmp_path / "tests.csv", deck="mf-50")["sheets"][0]["m_k"]
    assert m_k["characteristic"] == pytest.approx({key: 0.9 * value for key, value in m_k["mean"].items()})


def test_bundled_mf50_values_are_the_calibrations():
    sheet = DECK.sheet[-1]
    values = design_values(MF50)
    for key in ("slenderness_slope_mpa", "slenderness_intercept_mpa"):
        assert getattr(sheet, key) == values[key]
    assert sheet.tau_mpa <= values["tau_mpa"] and sheet.tau_friction_mpa <= values["tau_friction_mpa"]
    assert sheet.tested.plain() == range_of(MF50)
    # Its m and k are the paper's mean line, with the factor that goes with it.
    assert [sheet.m_mpa, sheet.k_mpa, sheet.mk_gamma_sl] == pytest.approx(
        [*MF50.m_k.cssbi, 1 / 0.7], rel=0.002
    )


def test_fractile_factors_of_en_1990_table_d1():
    table = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73}
    assert [annex_b.fractile_factor(n) for n in table] == pytest.approx(list(table.values()), abs=0.012)
    assert annex_b.characteristic_value(np.ones(4)) == pytest.approx(1 - 0.263, abs=0.001)


def test_characteristic_lines_meet_their_bound_at_the_ends_and_stay_under_it():
    connection = MF50.connection
    for x, y, line, share_of_mean, least in (
        (MF50.m_k.x, MF50.m_k.y, MF50.m_k.characteristic, 0.9, 0.0),
        (MF50.series.compactness, connection.friction_in.each, connection.characteristic_line, np.inf, 0.1),
    ):
        design, at = np.vander(x, 2), np.vander(np.linspace(x.min(), x.max(), 21), 2)
        plain = np.linalg.lstsq(design, y)[0]
        # The maximum likelihood of a gamma model, whose scatter is proportional to its mean.
        fit = optimize.root(lambda b, X=design, y=y: X.T @ ((y - X @ b) / (X @ b) ** 2), plain, tol=1e-12).x
        scaled = design / (design @ fit)[:, None]
        variation = max(np.sqrt(np.sum((y / (design @ fit) - 1) ** 2) / 6), least)
        variance = variation**2 * ((at @ fit) ** 2 + np.diag(at @ np.linalg.inv(scaled.T @ scaled) @ at.T))
        bound = stats.t.ppf(0.05, 6, loc=at @ fit, scale=np.sqrt(variance))
        margin = np.minimum(bound, share_of_mean * (at @ plain)) - line.at(at[:, 0])
        assert margin[[0, -1]] == pytest.approx(0, abs=1e-8)
        assert margin[1:-1].min() > 0


def test_short_rule_passes_through_nine_tenths_of_each_groups_lowest():
    x = 1.587 / np.array([450, 900])
    assert MF50.m_k.short_rule.at(x) == pytest.approx([0.9 * 30.16 / 73.74, 0.9 * 24.86 / 134.44], rel=2e-4)
    assert calibrate_sheets(MF50.series.tests[1:], DECK)[0].m_k.short_rule is None
    assert changed(lambda t: replace(t, load=48e3) if t.name == "A1" else t).m_k.short_rule is None
    assert changed(lambda t: replace(t, load=40e3) if t.name == "B4" else t).m_k.short_rule is None


def test_cssbi_line_loses_five_per_cent_when_a_ratio_is_outside_its_limits():
    m_k = changed(lambda t: replace(t, load=82e3) if t.name == "C5" else t).m_k
    assert m_k.ratio.min() < 0.85
    assert m_k.cssbi == pytest.approx(0.95 * np.array(m_k.mean))


def test_brittle_slabs_lose_a_fifth_and_partial_connection():
    brittle, ductile = (changed(lambda t, s=s: replace(t, slip_load=s * t.load)) for s in (0.95, 0.7))
    assert (brittle.ductility, ductile.ductility, MF50.ductility) == ("brittle", "ductile", "assumed")
    assert brittle.m_k.characteristic == pytest.approx(0.8 * np.array(MF50.m_k.characteristic))
    assert set(design_values(brittle)) == {"m_mpa", "k_mpa"}
    assert design_values(ductile) == design_values(MF50) and not ductile.findings


def test_ductility_limit_counts_the_weights():
    first = MF50.series.tests[0]
    weight = 1.93 * 0.949 * 1.8
    limit = 1e3 * ((53.95 + weight) / 1.1 - weight)
    assert replace(first, slip_load=limit + 1).brittle and not replace(first, slip_load=limit - 1).brittle


def test_rig_weighs_as_applied_load():
    with_rig = changed(lambda t: replace(t, load=t.load - 2e3, rig_weight=2e3))
    assert design_values(with_rig) == design_values(MF50)


def test_moment_of_a_uniform_load_at_the_quarter_point():
    slab = replace(MF50.series.tests[0], uniform=True, width=1000, self_weight=0)
    assert slab.moment == pytest.approx(3 * 53_950 * 1800 / 32)


def test_highest_load_until_a_movement_is_first_reached():
    load, movement = np.array([0.0, 10, 8, 20, 30]), np.array([0.0, 1, 2, 4, 3])
    found = [annex_b.highest_load_up_to(limit, load=load, movement=movement) for limit in (0.5, 2, 3.5, 9)]
    assert found == pytest.approx([5, 10, 17, 30])


def test_table_6_with_the_papers_stress_and_equation_12():
    with_friction = predicted_shear(MF50.series, tau=0.1006, mu=0.5, with_self_weight=False)
    ratios = np.delete(with_friction / MF50.m_k.predicted_shear, 4)  # specimen 5 is misprinted
    assert ratios == pytest.approx([1.032, 1.038, 1.030, 0.987, 1.052, 1.050, 1.051], rel=0.006)


def test_a_record_that_starts_beyond_the_limit_counts_its_first_load():
    record = {"load": np.array([4.0, 9.0, 7.0]), "movement": np.array([0.2, 0.3, 0.4])}
    assert annex_b.highest_load_up_to(0.1, **record) == 4
    assert annex_b.highest_load_up_to(0.25, **record) == pytest.approx(6.5)
