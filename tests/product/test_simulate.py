"""`simulate`, and its records on their way back through `calibrate`."""

import json
from functools import partial

import numpy as np
import pandas as pd
import pdfplumber
import pytest

import spantables
from spantables import InputError
from spantables.api import lab
from spantables.products.library import read_product
from tests.support import invoke

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")

SLAB = {"deck": "mf-50", "thickness_mm": 1.25, "depth_mm": 140, "span_m": 3.0, "elements": 12}
OPTIONS = ["simulate", "--deck", "mf-50", "--thickness", "1.25", "--depth", "140", "--span", "3", "--json"]
READINGS = ["load_kn", "deflection_1_mm", "deflection_2_mm", "end_slip_mm"]
RECORD = "simulated-record.csv"


def sheet_of(files, **options):
    return spantables.calibrate(files, deck="mf-50", **options)["sheets"][0]


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """A slender slab with a weak bond and a compact one with a strong bond, written in either language."""
    folder = tmp_path_factory.mktemp("runs")
    slender = spantables.simulate(**SLAB, tau_mpa=0.12, cracked=True, name="slender", output=folder / "a")
    compact = SLAB | {"span_m": 1.8, "language": "pt", "name": "compact"}
    spantables.simulate(**compact, tau_mpa=0.24, cracked=True, output=folder / "b")
    return slender, [folder / "a" / RECORD, folder / "b" / RECORD]


def test_command_writes_plots_and_a_uniform_loads_record(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = invoke(*OPTIONS, "--uniform", "--elements", "12")
    answer, folder = json.loads(done.stdout), tmp_path / "outputs/simulation"
    assert done.exit_code == 0 and answer["converged"] and "characteristic 0.0615" in answer["warnings"][0]
    assert answer["self_weight_kn_m2"] == pytest.approx((0.115 * 2400 + 13.11) * 9.81e-3)
    assert (folder / "simulation.png").read_bytes().startswith(b"\x89PNG")
    with pdfplumber.open(folder / "simulation.pdf") as pdf:
        assert "End slip, mm" in pdf.pages[0].extract_text()
    assert any("a uniform load" in warning for warning in sheet_of(folder / RECORD)["warnings"])


def test_calibrate_reads_the_records_back(runs):
    answer, files = runs
    slender, compact = sheet_of(files)["specimens"]
    assert slender["load_kn"] == pytest.approx(answer["failure_load_kn"], rel=1e-4)
    assert slender["slip_load_kn"] == pytest.approx(answer["slip_load_kn"], rel=1e-3)
    # Partial connection is the model's limit, within 3 % of the load; the bond carries half the load.
    assert [slender["tau_mpa"], compact["tau_mpa"]] == pytest.approx([0.12, 0.24], rel=0.06)


def test_two_records_give_the_peak_line_and_a_curve_that_simulate_reads(runs, tmp_path):
    sheet = sheet_of(runs[1], slenderness=[5, 2], output=tmp_path)
    x, peaks = zip(
        *((s["compactness"], s["bond_curve"]["peak_mpa"]) for s in sheet["specimens"]), strict=True
    )
    assert list(sheet["slenderness"]["peak_stress"].values()) == pytest.approx(np.polyfit(x, peaks, 1))
    between, beyond = (curve["peak_mpa"] for curve in sheet["interpolated_curves"])
    assert [between, beyond] == pytest.approx([np.interp(1 / 5, x, peaks), peaks[1]])
    assert any("Ls/d = 2 is outside" in warning for warning in sheet["warnings"])
    assert read_product("deck", tmp_path / "deck.toml").illustrative

    curves = tmp_path / "recovered-curves.csv"
    with pytest.raises(InputError, match=r"--curve one of slender, compact, t1\.25-s5"):
        spantables.simulate(**SLAB, bond=curves)
    weak, strong = (spantables.simulate(**SLAB, bond=curves, curve=name) for name in ("slender", "t1.25-s5"))
    assert weak["failure_load_kn"] < strong["failure_load_kn"]

    slab = SLAB | {"span_m": None, "slenderness": 5, "bond": curves, "deflection_mm": 1}
    assert spantables.simulate(**slab)["series"][0]["peak_stress_mpa"] == pytest.approx(between, rel=1e-3)
    with pytest.raises(InputError, match="say which curve"):  # they are another sheet's
        spantables.simulate(**slab | {"thickness_mm": 0.8})


def test_table_of_tests_may_point_to_bare_records(runs, tmp_path):
    answer, (file, _) = runs
    record = pd.read_csv(file)
    record[READINGS].to_csv(tmp_path / "gauges.csv", index=False)
    row = record.iloc[:1, [0, *range(3, 12)]].assign(load_kn=60, record="gauges.csv")
    row.to_csv(tmp_path / "tests.csv", index=False)
    sheet, whole = sheet_of(tmp_path / "tests.csv"), sheet_of(file)
    assert sheet["specimens"][0]["bond_curve"] == whole["specimens"][0]["bond_curve"]
    assert sheet["specimens"][0]["slip_load_kn"] == pytest.approx(answer["slip_load_kn"], rel=1e-3)
    assert any("60 kN, was used, but its record gives" in warning for warning in sheet["warnings"])


def test_record_without_a_midspan_gauge_errs_low(runs, tmp_path):
    file = runs[1][0]
    rising = pd.read_csv(file).assign(load_kn=lambda r: r.midspan_deflection_mm)
    rising.to_csv(tmp_path / "with.csv", index=False)
    rising.drop(columns="midspan_deflection_mm").to_csv(tmp_path / "without.csv", index=False)
    exact, estimated = (
        sheet_of(tmp_path / n)["specimens"][0]["load_kn"] for n in ("with.csv", "without.csv")
    )
    assert exact == pytest.approx(3000 / 50) and 0.7 * exact < estimated < exact


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda r: r.assign(end_slip_mm=-r.end_slip_mm), "end_slip runs negative"),
        (lambda r: r.assign(end_slip_mm=0), "failing end"),
        (lambda r: r.assign(end_slip_mm=r.end_slip_mm.where(r.index != 3)), "row 5: end_slip_mm is empty"),
        (lambda r: r.assign(depth_mm=140 + r.index), "depth_mm changes"),
        (lambda r: r.assign(specimen=r.specimen.where(r.index > 0, "slnder")), "only one reading"),
        (lambda r: r[READINGS], "in the record column"),
        (lambda r: r.drop(columns="deflection_2_mm"), "lacks deflection_2_mm"),
    ],
)
def test_unusable_record_is_named(runs, tmp_path, change, words):
    change(pd.read_csv(runs[1][0])).to_csv(tmp_path / "record.csv", index=False)
    with pytest.raises(InputError, match=rf"record\.csv.*{words}"):
        sheet_of(tmp_path / "record.csv")


def test_run_that_does_not_converge_says_so_and_is_not_calibrated(tmp_path, monkeypatch):
    monkeypatch.setattr(lab, "bending_test", partial(lab.bending_test, iterations=2))
    done = invoke(*OPTIONS, "--tau", "0.1", "-o", str(tmp_path))
    answer = json.loads(done.stdout)
    assert done.exit_code == 1 and "did not converge" in answer["warnings"][0]
    assert answer["failure_load_kn"] is answer["peak_load_kn"] is None
    with pytest.raises(InputError, match="did not converge"):
        sheet_of(tmp_path / RECORD)


def test_short_run_and_collapse_give_no_failure_load(tmp_path):
    short = spantables.simulate(**SLAB, tau_mpa=0.1, deflection_mm=1)
    assert short["failure_load_kn"] is None and "before failure" in short["warnings"][0]
    fallen = spantables.simulate(**SLAB | {"span_m": 15}, tau_mpa=0.05, output=tmp_path)
    assert not fallen["converged"] and "own weight" in fallen["warnings"][0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"span_m": 3000}, "if it is in mm, write 3"),
        ({"tau_mpa": float("nan")}, "finite"),
        ({"thickness_mm": 0.8}, "no tau_mpa; give a bond stress with --tau"),
        ({"shear_span_m": 2}, "half the span"),
        ({"shear_span_m": 1, "uniform": True}, "one or the other"),
        ({"tau_mpa": 0.1, "bond": "curve.csv"}, "keep one"),
        ({"language": "fr"}, "use en or pt"),
        ({"name": "#1"}, "name"),
        ({"depth_mm": "140 in"}, "if it is in mm, write 5.512"),
        ({"span_m": None}, "span_m: is missing"),
        ({"slenderness": "4:8:2", "shear_span_m": 1}, "sets the shear span"),
        ({"slenderness": 1}, "slenderness: narrow it"),
        ({"units": "imperial"}, "use si or us"),
    ],
)
def test_bad_option_is_named(options, words):
    with pytest.raises(InputError, match=words):
        spantables.simulate(**SLAB | options)


def test_options_in_us_units_give_the_same_slab(tmp_path):
    sizes = ["--thickness-in", "0.0492", "--depth-in", "5.5", "--span-ft", "10", "--tau-psi", "16"]
    done = invoke("simulate", "--deck", "mf-50", *sizes, "--elements", "8", "--cracked", "-o", tmp_path)
    in_si = {"depth_mm": 139.7, "span_m": 3.048, "tau_mpa": ".110316", "elements": 8, "cracked": True}
    pounds = spantables.simulate(**SLAB | in_si)["failure_load_kn"] / 4.448222e-3
    assert float(done.stdout.splitlines()[0].rpartition("lb")[2]) == pytest.approx(pounds, abs=1)
