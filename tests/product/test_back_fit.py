"""A back-fitted value carries its factor, its range and its label. The tables are invented."""

import csv
import tomllib
import warnings
from pathlib import Path

import openpyxl
import pytest

import spantables
from spantables import SpantablesWarning
from spantables.report.published.parts import in_short
from spantables.report.wording import Wording
from tests.support import deck_study

CASES = Path(__file__).parents[1] / "cases/tables"
DEPTHS, SPANS = [110, 150], [2.0, 2.4, 2.8]


def using(folder, code="nbr8800-2024", **grid):
    return {"code": code, "deck": {"use": str(folder / "fitted-deck.toml")}, "grid": grid}


def notes_of(study, **grid):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SpantablesWarning)
        return spantables.check(study, 0.5, grid=grid)["notes"]


def fit(folder, study, table, keys):
    """Without the report, which is slow to draw."""
    from spantables.api.compare import compared
    from spantables.report.published.deck_file import deck_text, fitted_deck

    loaded, answer = compared(study, table, keys)
    (folder / "fitted-deck.toml").write_text(deck_text(Wording(), fitted_deck(Wording(), loaded, answer)))
    return answer


def table_of(folder, study, **grid):
    loaded = spantables.load_study(study, grid={"depth_mm": DEPTHS, "span_m": SPANS} | grid)
    loads = spantables.evaluate(loaded)["load_kn_m2"].values
    rows = [["depth_mm", *SPANS], *([depth, *row] for depth, row in zip(DEPTHS, loads.tolist(), strict=True))]
    (folder / "t.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    return folder / "t.csv", loads


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    folder, study = tmp_path_factory.mktemp("pair"), CASES / "deck-with-a-factor-of-1.5.toml"
    assert (
        fit(folder, study, CASES / "made-with-a-factor-of-1.5.csv", "m_mpa,k_mpa")["fit_quality"] == "close"
    )
    return folder


def test_a_pair_gives_the_tables_own_cell_in_a_study_with_the_usual_factor(pair):
    load = spantables.evaluate(using(pair, depth_mm=120, span_m=2.2))["load_kn_m2"]
    assert float(load) == pytest.approx(7.40, abs=0.01)
    (sheet,) = tomllib.loads((pair / "fitted-deck.toml").read_text())["deck"]["sheet"]
    assert sheet["mk_gamma_sl"] == 1.5
    assert sheet["fitted"]["m_mpa"]["factors"].items() >= {"gamma_g": 1.4, "gamma_q": 1.5}.items()


@pytest.mark.parametrize(
    ("changed", "is_outside"),
    [
        ({}, False),
        ({"depth_mm": 140, "span_m": 2.4, "gamma_q": 1.6, "fck_mpa": 30}, False),
        ({"depth_mm": 250}, True),
        ({"span_m": 2.6}, True),
        ({"span_m": 1.6}, True),
        ({"gamma_q": 1.4}, True),
        ({"concrete_density_kg_m3": 1800}, True),
    ],
)
def test_a_slab_unlike_those_of_the_table_is_marked(pair, changed, is_outside):
    notes = notes_of(using(pair, depth_mm=120, span_m=2.2), **changed)
    assert ("bond_back_fitted" in notes, "outside_fitted_range" in notes) == (True, is_outside)


@pytest.mark.parametrize(
    ("method", "values", "factors"),
    [
        ("psc", {"tau_mpa": 0.09}, {"gamma_sl": 1.6}),
        ("psc", {"tau_mpa": 0.05}, {"gamma_sl": 1.0}),
        ("psc-friction", {"tau_friction_mpa": 0.04}, {"gamma_sl": 1.5, "friction": 0.2}),
        ("slenderness", {"slenderness_slope_mpa": 0.9}, {"gamma_sl": 1.5}),
        ("m-k", {"k_root_fck": 0.002}, {"mk_gamma_sl": 1.8}),
    ],
)
def test_each_method_keeps_the_factors_of_its_fit_and_the_others_stay_tested(
    tmp_path, method, values, factors
):
    slab = {"thickness_mm": 1.25, "fck_mpa": 25, "method": method}
    study = deck_study(**slab, **factors)
    table, loads = table_of(tmp_path, study, **values)
    fit(tmp_path, study, table, list(values))
    fitted = using(tmp_path, study["code"], **slab, depth_mm=DEPTHS, span_m=SPANS)
    assert spantables.evaluate(fitted)["load_kn_m2"].values == pytest.approx(loads, rel=1e-3)
    one = {"depth_mm": 150, "span_m": 2.4}
    assert "bond_back_fitted" in notes_of(fitted, **one)
    assert "bond_back_fitted" not in notes_of(fitted, **one, method="psc" if method == "m-k" else "m-k")


def test_a_fitted_bond_stress_is_labelled_in_the_csv_the_workbook_and_the_selector(tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SpantablesWarning)
        fit(tmp_path, deck_study(thickness_mm=1.25, method="psc"), CASES / "of-a-bond-stress.csv", "tau_mpa")
    study = using(
        tmp_path,
        deck_study()["code"],
        thickness_mm=1.25,
        method="psc",
        fck_mpa=25,
        depth_mm=140,
        span_m=[3.2, 4.0],
    )
    files = {
        path.name: path for path in spantables.catalogue(study, tmp_path, formats=["csv", "xlsx", "html"])
    }
    inside, outside = (row["note"] for row in csv.DictReader(files["loads.csv"].open(encoding="utf-8-sig")))
    assert "back-fitted to the maker's table" in inside
    assert "outside" not in inside
    assert "outside the range" in outside
    book, page = (next(p for p in files.values() if p.suffix == kind) for kind in (".xlsx", ".html"))
    cells = [str(cell) for sheet in openpyxl.load_workbook(book) for row in sheet.values for cell in row]
    assert any(
        "The back-fit covers: depths of 100 to 160 mm; spans of 2.4 to 3.6 m" in cell for cell in cells
    )
    assert "bond values are back-fitted" in page.read_text(encoding="utf-8")


def test_a_property_fitted_to_spans_without_props_is_labelled_on_them(tmp_path):
    (tmp_path / "t.csv").write_text("depth_mm,single\n110,2.0\n130,1.8\n")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SpantablesWarning)
        fit(tmp_path, deck_study(thickness_mm=1.25), tmp_path / "t.csv", "modulus_mm3_m")
    study = using(tmp_path, thickness_mm=1.25, depth_mm=120, span_m=2.0, method="m-k")
    assert "sheet_back_fitted" in spantables.unshored(study)["spans"][0]["notes"]
    assert "sheet_back_fitted" not in notes_of(study, modulus_mm3_m=20000)


@pytest.mark.parametrize(
    "source", ["Back-fitted to t.csv under NBR 8800", "Retroajustado a t.csv segundo a NBR"]
)
def test_a_file_with_no_record_of_its_fit_is_known_by_its_source(source):
    deck = spantables.load_study(deck_study()).product.plain()
    deck["sheet"][2]["sources"]["tau_mpa"] = source
    with pytest.warns(SpantablesWarning, match="does not hold the factor of this back-fit"):
        study = spantables.load_study(deck_study(deck=deck, thickness_mm=1.25, method="psc"))
    assert "bond_back_fitted" in notes_of(study)


def test_a_factor_that_a_fit_replaces_is_said_to_have_no_effect(tmp_path):
    study = deck_study(method="psc", gamma_sl=1.6)
    answer = fit(tmp_path, study, table_of(tmp_path, study, tau_mpa=0.09)[0], "tau_mpa")
    assert {note for row in answer["rows"] for note in row["notes"]} == {"bond_back_fitted"}
    with pytest.warns(SpantablesWarning, match="gamma_sl.*no effect"):
        spantables.load_study(using(tmp_path, thickness_mm=1.25, depth_mm=120, method="psc", gamma_sl=2))


def test_a_loose_fit_is_given_and_called_loose():
    """The expected pair is that of plain least squares. Ours counts the furthest cells for less."""
    with pytest.warns(SpantablesWarning, match="0.8 mm sheet is loose"):
        answer = spantables.compare(
            CASES / "deck-without-bond.toml", CASES / "loosely-m-k.csv", "m_mpa,k_mpa"
        )
    (fitted,) = answer["fitted"]
    assert (fitted["m_mpa"], fitted["k_mpa"]) == pytest.approx((72.8, 0.112), rel=0.04)
    assert (answer["ratio"]["min"], answer["ratio"]["max"]) == pytest.approx((0.934, 1.047), abs=0.01)
    assert answer["fit_quality"] == "loose"


def test_a_poor_fit_is_called_poor_in_the_report_and_in_the_deck_file(tmp_path):
    (tmp_path / "t.csv").write_text("depth_mm,2,2.4,2.8\n110,6.1,6.0,5.9\n150,7.1,7.0,6.9\n")
    study = deck_study(thickness_mm=1.25, method="psc")
    with pytest.warns(SpantablesWarning, match="is poor"):
        answer = fit(tmp_path, study, tmp_path / "t.csv", "tau_mpa")
    assert "A poor fit" in repr(list(in_short(Wording(), spantables.load_study(study), answer)))
    assert "a poor fit" in (tmp_path / "fitted-deck.toml").read_text()
    with pytest.warns(SpantablesWarning, match="tau_mpa: the back-fit was poor"):
        spantables.load_study(using(tmp_path, depth_mm=120))
