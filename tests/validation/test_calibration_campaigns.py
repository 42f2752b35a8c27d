"""Invented campaigns against separate arithmetic, and the 5 % fractile by simulation."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

import spantables
from benchmarks.fractile import CAMPAIGNS, shares_below
from spantables.products.values.bond import K_KEYS, M_KEYS

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")

CASES = Path(__file__).parents[1] / "cases" / "laboratory"
ENDS = 1.587 / np.array([900, 450])


def calibrated(name, folder=None, **replaced):
    path = CASES / f"{name}.csv"
    if replaced:
        text = path.read_text()
        for old, new in replaced.values():
            text = text.replace(old, new)
        path = folder / path.name
        path.write_text(text)
    return spantables.calibrate(path, deck="mf-50")["sheets"][0]


def ends(sheet):
    line = sheet["m_k"]["characteristic"]
    return line["m_mpa"] * ENDS + line["k_mpa"]


def warns(sheet, words):
    return any(words in warning for warning in sheet["warnings"])


def test_scatter_of_the_long_tests_is_scaled_to_the_short_one():
    short = 0.450 * (1 - 2.920 * 0.0605 * np.sqrt(2))
    assert ends(calibrated("mk-scatter-three-long-one-short"))[1] == pytest.approx(short, abs=0.001)


def test_two_groups_of_three_lose_the_same_share():
    share = 1 - 2.132 * 0.100 * np.sqrt(4 / 3)
    assert ends(calibrated("mk-scatter-three-and-three")) == pytest.approx(
        [0.2 * share, 0.45 * share], abs=0.001
    )


@pytest.mark.parametrize("campaign", CAMPAIGNS)
def test_one_further_test_in_twenty_falls_under_the_line(campaign):
    shares = shares_below(CAMPAIGNS[campaign], variation=0.15, runs=800)
    assert shares.max() < 0.05 + 0.012  # three standard errors
    assert shares.max() > 0.03


def test_three_long_tests_and_a_short_one_give_a_bond_stress():
    sheet = calibrated("tau-annex-b-campaign")
    assert sheet["psc"]["characteristic_mpa"] == pytest.approx(0.200 * (1 - 3.37 * 0.10), abs=0.0005)
    assert sheet["psc"]["mean_mpa"] == pytest.approx((0.19 + 0.20 + 0.21 + 0.42) / 4, abs=0.0005)
    assert 0.1 < sheet["psc_friction"]["characteristic_mpa"] < sheet["psc"]["characteristic_mpa"]


def test_short_tests_cannot_stand_in_for_long_ones():
    sheet = calibrated("tau-pooled-over-the-long-test")
    assert sheet["psc"]["characteristic_mpa"] is sheet["psc_friction"]["characteristic_mpa"] is None
    assert warns(sheet, "needs three long tests")


def test_a_weak_short_test_lowers_the_bond_stress_to_its_own(tmp_path):
    sheet = calibrated("tau-annex-b-campaign", tmp_path, load=("132.5", "70"), slip=(",80", ",40"))
    assert sheet["psc"]["characteristic_mpa"] == sheet["specimens"][-1]["tau_mpa"] < 0.13
    assert warns(sheet, "invented-S1: with friction left in")


def test_slabs_without_a_slip_load_are_as_brittle_as_the_others():
    sheet = calibrated("brittle-with-some-slip-loads")
    assert ends(sheet)[1] == pytest.approx(0.8 * 0.9 * 0.444, abs=0.001)
    assert warns(sheet, "invented-S3: taken as brittle") and not warns(sheet, "ductility was assumed")


def test_effective_depths_are_given_away_by_the_weights(tmp_path):
    assert warns(calibrated("effective-depth-as-overall"), "depth_mm and self_weight_kn_m2 would need")
    true = calibrated("effective-depth-as-overall", tmp_path, long=("138.6", "165"), short=("78.6", "105"))
    assert not true["warnings"] and true["m_k"]["mean"]["m_mpa"] == pytest.approx(138.9, abs=0.05)
    assert true["m_k"]["characteristic"]["m_mpa"] == pytest.approx(125.2, abs=0.3)


def test_a_weight_that_is_too_low_for_the_depth_is_pointed_out(tmp_path):
    assert warns(calibrated("tau-annex-b-campaign", tmp_path, weight=("2.89", "1.45")), "of only 11.5 kN/m³")


def test_a_recovered_peak_is_no_bound_on_the_bond(tmp_path):
    """The uncracked concrete's moment is credited to a weak bond."""
    slab = {"deck": "mf-50", "thickness_mm": 1.25, "depth_mm": 170, "span_m": 2.4, "elements": 12}
    spantables.simulate(**slab, bond=CASES / "claim-recovered-peak.csv", output=tmp_path)
    (sheet,) = spantables.calibrate(tmp_path / "simulated-record.csv", deck="mf-50")["sheets"]
    assert sheet["specimens"][0]["bond_curve"]["peak_mpa"] > 3 * 0.040


def with_pair(name, **renamed):
    study = tomllib.loads((CASES / f"{name}.toml").read_text())
    return study | {"grid": {renamed.get(key, key): value for key, value in study["grid"].items()}}


@pytest.mark.parametrize(
    ("name", "renamed", "stress"),
    [
        ("mk-british-form", {"k_mpa": "k_root_fcu"}, 160 * 1.587 / 750 - 0.012 * 30**0.5),
        ("mk-british-form", {"k_mpa": "k_root_fck"}, 160 * 1.587 / 750 - 0.012 * 25**0.5),
        ("mk-form-without-area", {"m_mpa": "m_kn_m"}, 200 / 750 + 0.02),
    ],
)
def test_other_published_forms_of_m_and_k_in_the_grid_and_in_a_sheet(name, renamed, stress):
    study = with_pair(name, **renamed)
    study["grid"]["ponded_weight"] = False
    load = (2 * 113.64 * stress / 1.25 / 3 - 1.4 * 3.004) / 1.5
    assert float(spantables.evaluate(study).load_kn_m2) == pytest.approx(load, abs=0.005)

    deck = spantables.load_study(study).product.plain()
    pair = {key: study["grid"].pop(key) for key in (*M_KEYS, *K_KEYS) if key in study["grid"]}
    own = {key: value for key, value in deck["sheet"][-1].items() if key not in ("m_mpa", "k_mpa", "sources")}
    answer = spantables.check(study | {"deck": deck | {"sheet": [own | pair]}}, 5)
    assert answer["largest_load_kn_m2"] == pytest.approx(load, abs=0.005)


def test_one_term_in_two_forms_is_refused():
    with pytest.raises(spantables.InputError, match="k_mpa and k_root_fcu are two forms"):
        spantables.load_study(with_pair("mk-british-form"), grid={"k_root_fcu": -0.012})
