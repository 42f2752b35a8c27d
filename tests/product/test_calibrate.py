"""`calibrate` as a manufacturer uses it."""

import csv
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import openpyxl
import pdfplumber
import pytest
import tomli_w

import spantables
from spantables import InputError, OutputError, SpantablesWarning
from spantables.products.library import DATA, read_product
from tests.support import invoke

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")

TESTS = Path(__file__).parents[2] / "configs" / "mf50-bending-tests.csv"
ROWS = list(csv.DictReader(TESTS.read_text(encoding="utf-8").splitlines()))


def command(*arguments, cwd):
    line = [sys.executable, "-X", "utf8", "-m", "spantables", *map(str, arguments)]
    return subprocess.run(line, cwd=cwd, capture_output=True, encoding="utf-8")


def table(folder, rows):
    with (folder / "tests.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return folder / "tests.csv"


def first_changed(**values):
    return [ROWS[0] | values, *ROWS[1:]]


def sheet_of(path, **options):
    return spantables.calibrate(path, **{"deck": "mf-50"} | options)["sheets"][0]


def pdf_text(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    return folder, command("calibrate", TESTS, "--deck", "mf-50", cwd=folder)


def test_command_prints_the_values_and_writes_the_report(example):
    folder, done = example
    assert done.returncode == 0 and "0.0623" in done.stdout and "ductility was assumed" in done.stderr
    text = pdf_text(folder / "outputs/calibration/calibration.pdf")
    for words in ("139.38", "-0.04830", "γ = 1.25", "γ = 1.43", "Degree of connection", "0.1606", "assumed"):
        assert words in text


def test_second_command_prints_the_catalogue(example):
    folder, _ = example
    done = command(
        "catalogue", "outputs/calibration/study.toml", "-o", "outputs/tables", "--formats", "csv", cwd=folder
    )
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader((folder / "outputs/tables/loads.csv").read_text("utf-8").splitlines()))
    assert {row["method"] for row in rows} == {"m-k", "psc", "psc-friction", "slenderness"}
    cell = next(
        r for r in rows if (r["method"], float(r["depth_mm"]), float(r["span_m"])) == ("m-k", 140, 3.0)
    )
    shear = (140 - 26.36) * (126.0 * 1.587 / 750 - 0.0483) / 1.25
    load = (2 * shear / 3.0 - 1.4 * float(cell["self_weight_kn_m2"])) / 1.5
    assert float(cell["load_shear_bond_kn_m2"]) == pytest.approx(load, rel=1e-4)


def test_deck_file_holds_characteristic_values_and_no_stale_factor(example):
    deck = read_product("deck", example[0] / "outputs/calibration/deck.toml")
    sheet = deck.sheet[-1]
    assert (sheet.m_mpa, sheet.k_mpa, sheet.mk_gamma_sl) == (126.0, -0.0483, None)
    assert sheet.tested.shear_span_mm == (450, 900) and "mk_gamma_sl" not in sheet.sources
    assert "ductility assumed" in sheet.sources["tau_mpa"] and not deck.illustrative
    assert deck.sheet[:2] == read_product("deck", DATA / "mf-50.toml").sheet[:2]


def test_json_is_the_functions_answer_and_the_function_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.warns(SpantablesWarning, match="ductilidade"):
        answer = spantables.calibrate(TESTS, deck="mf-50", language="pt")
    assert not list(tmp_path.iterdir())
    options = ["--deck", "mf-50", "--json", "--language", "pt", "-o", "a"]
    done = invoke("calibrate", str(TESTS), *options)
    assert json.loads(done.stdout)["sheets"] == answer["sheets"]
    assert answer["sheets"][0]["psc"] == pytest.approx(
        {"mean_mpa": 0.1132, "characteristic_mpa": 0.06237}, 1e-3
    )
    assert "Interação parcial" in pdf_text(tmp_path / "a/calibration.pdf")


def test_users_deck_is_overwritten_only_when_asked(tmp_path):
    mine = tmp_path / "deck.toml"
    mine.write_bytes((DATA / "mf-50.toml").read_bytes())
    with pytest.raises(OutputError, match="--overwrite"):
        sheet_of(TESTS, deck=mine, output=tmp_path)
    assert mine.read_bytes() == (DATA / "mf-50.toml").read_bytes() and list(tmp_path.iterdir()) == [mine]
    sheet_of(TESTS, deck=mine, output=tmp_path, overwrite=True)
    assert read_product("deck", mine).sheet[-1].k_mpa == -0.0483
    sheet_of(TESTS, deck=mine, output=tmp_path)  # the same result changes nothing, so it needs no leave
    (tmp_path / "study.toml").write_text("# my edits")
    with pytest.raises(OutputError, match=r"study\.toml"):
        sheet_of(TESTS, deck=mine, output=tmp_path)


@pytest.mark.parametrize(
    ("rows", "words", "keeps_m_k"),
    [
        (ROWS[4:7], "Too few tests (3)", False),
        ([*ROWS[:3], ROWS[0] | {"specimen": "A4", "load_kn": 57}], "single shear span", False),
        (first_changed(load_kn=190), "A1: the moment is above the partial-connection range", False),
        ([r | {"load_kn": 0.7 * float(r["load_kn"])} for r in ROWS], "is below the partial-connection", True),
        ([r | {"slip_load_kn": 52 if r is ROWS[0] else 20} for r in ROWS], "A1: brittle", True),
    ],
)
def test_unfit_tests_get_a_warning_and_leave_no_value_in_the_deck(tmp_path, rows, words, keeps_m_k):
    sheet = sheet_of(table(tmp_path, rows), output=tmp_path)
    assert any(words in warning for warning in sheet["warnings"])
    assert sheet["psc"]["characteristic_mpa"] is sheet["psc_friction"]["characteristic_mpa"] is None
    assert sheet["slenderness"]["characteristic"] is None
    written = read_product("deck", tmp_path / "deck.toml").sheet[-1]
    assert written.tau_mpa is written.tau_friction_mpa is written.slenderness_slope_mpa is None
    assert (written.m_mpa is not None) == bool(sheet["m_k"]["characteristic"]) == keeps_m_k
    assert (tmp_path / "study.toml").exists() == keeps_m_k


def test_thicknesses_are_evaluated_apart_and_users_text_stays_text(tmp_path):
    thin = [
        row
        | {"specimen": f"<b>&{row['specimen']}", "thickness_mm": 0.8, "load_kn": 0.7 * float(row["load_kn"])}
        for row in ROWS
    ]
    data = tomllib.loads((DATA / "mf-50.toml").read_text(encoding="utf-8"))
    data["deck"]["name"] = 'Fôrma "<i>" {0}'
    (tmp_path / "mine.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    answer = spantables.calibrate(table(tmp_path, ROWS + thin), deck=tmp_path / "mine.toml", output=tmp_path)
    assert answer["sheets"][1] == sheet_of(TESTS)
    assert any("elastic modulus stands in" in warning for warning in answer["sheets"][0]["warnings"])
    assert not read_product("deck", tmp_path / "deck.toml").sheet[0].mk_back_fitted
    assert 'Fôrma "<i>" {0}' in tomllib.loads((tmp_path / "study.toml").read_text(encoding="utf-8"))["title"]
    text = pdf_text(tmp_path / "calibration.pdf")
    assert "<b>&A1" in text and 'Fôrma "<i>" {0}' in text


def test_brazilian_csv_and_xlsx_read_alike(tmp_path):
    head = "Protótipo;Espessura (mm);Vão;Vão de cisalhamento;Balanço;Largura;Altura total;Carga (kN);"
    body = TESTS.read_text().split("\n", 1)[1].replace(",", ";").replace(".", ",")
    (tmp_path / "ensaios.csv").write_text(f"{head}Peso próprio (kN/m²);fc;fy\n{body}", encoding="cp1252")
    book = openpyxl.Workbook()
    book.active.append(list(ROWS[0]))
    for name, *numbers in map(dict.values, ROWS):
        book.active.append([name, *map(float, numbers)])
    book.save(tmp_path / "tests.xlsx")
    assert sheet_of(tmp_path / "ensaios.csv") == sheet_of(tmp_path / "tests.xlsx") == sheet_of(TESTS)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([row | {"slip_laod": 52} for row in ROWS], "not used: slip_laod"),
        ([*ROWS, ROWS[0] | {"specimen": "copy"}], "A1, copy: another test has the very same numbers"),
        ([row | {"fy_mpa": 400} for row in ROWS], "below the 320 MPa that these tests cover"),
    ],
)
def test_doubtful_input_is_pointed_out(tmp_path, rows, words):
    assert any(words in warning for warning in sheet_of(table(tmp_path, rows))["warnings"])


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"span_mm": 1.8}, "span_mm: 1.8 is outside .* write 1800"),
        ({"load_kn": 53950}, "load_kn: 53950 is outside"),
        ({"load_kn": ""}, "load_kn is empty"),
        ({"shear_span_mm": 1000}, "over half"),
        ({"thickness_mm": 1.21}, r"no 1.21 mm sheet. Give a nominal thickness \(0.8, 0.95, 1.25 mm\)"),
        ({"depth_mm": 50}, "overall depth"),
        ({"self_weight_kn_m2": 3.47}, "too much"),
        ({"specimen": "A2"}, "its own name"),
    ],
)
def test_bad_row_is_named_with_its_hint(tmp_path, values, words):
    with pytest.raises(InputError, match=rf"tests\.csv, (row|line) 2.*{words}"):
        sheet_of(table(tmp_path, first_changed(**values)), output=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def in_us_units(row):
    inches = {f"{name} (in)": float(row[f"{name}_mm"]) / 25.4 for name in ("shear_span", "overhang", "width")}
    return inches | {
        "specimen": row["specimen"],
        "thickness_in": 0.0492,
        "span_ft": float(row["span_mm"]) / 304.8,
        "depth_in": float(row["depth_mm"]) / 25.4,
        "Load, kips": float(row["load_kn"]) / 4.448222,
        "self_weight_psf": float(row["self_weight_kn_m2"]) / 0.04788026,
        "f'c (psi)": float(row["fc_mpa"]) * 145.0377,
        "fy": f"{float(row['fy_mpa']) / 6.894757} ksi",
    }


def test_tests_in_us_units_give_the_same_values_and_a_report_in_those_units(tmp_path):
    ours, theirs = sheet_of(TESTS), sheet_of(table(tmp_path, list(map(in_us_units, ROWS))), output=tmp_path)
    assert theirs["m_k"]["characteristic"] == pytest.approx(ours["m_k"]["characteristic"], rel=1e-5)
    assert theirs["psc_friction"] == pytest.approx(ours["psc_friction"], rel=1e-5)
    text = pdf_text(tmp_path / "calibration.pdf")
    assert "psi 16.42" in text and "MPa" not in text and "kN" not in text  # 0.1132 MPa
    assert spantables.load_study(tmp_path / "study.toml").grid["depth_mm"][0] == pytest.approx(4 * 25.4)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"depth_in": 140}, "depth_in: 140 is outside .* in; if it is in mm, write 5.512"),
        ({"depth_in": 1.98}, "self_weight_psf is too much for this depth_in"),
        ({"thickness_in": "", "gage": 20}, "gage: the deck has no 0.0358 in sheet"),
        ({"gage": 20}, "gage and thickness_in disagree"),
        ({"depth_mm": 100}, "'depth_in' and 'depth_mm' both mean"),
    ],
)
def test_an_error_speaks_the_units_that_were_typed(tmp_path, values, words):
    with pytest.raises(InputError, match=words):
        sheet_of(table(tmp_path, [in_us_units(ROWS[0]) | values]))


@pytest.mark.parametrize("heading", ["effective depth (mm)", "Altura útil", "d_p"])
def test_an_effective_depth_is_not_offered_for_renaming(tmp_path, heading):
    rows = [{heading if key == "depth_mm" else key: value for key, value in row.items()} for row in ROWS]
    with pytest.raises(InputError, match="Add the deck's centroid") as error:
        sheet_of(table(tmp_path, rows))
    assert "rename" not in str(error.value)


def test_what_the_checks_cannot_vouch_for_draws_a_warning(tmp_path):
    rows = [
        *first_changed(self_weight_kn_m2=0)[:5],
        ROWS[5] | {"load_kn": 26},
        ROWS[6],
        ROWS[7] | {"load_kn": 50},
    ]
    rows[:3] = [row | {"load_kn": load} for row, load in zip(rows, (62.2, 58.5, 59.4), strict=False)]
    said = " ".join(sheet_of(table(tmp_path, rows))["warnings"])
    assert "A1: with no self_weight_kn_m2" in said and "D6, D7, D8: these vary by 2" in said
    assert "vary by" not in " ".join(sheet_of(TESTS)["warnings"])
