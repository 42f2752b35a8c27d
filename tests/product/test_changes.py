"""What changed between two editions. The expected counts come from joining the editions' own tables."""

import json
import shutil
from copy import deepcopy
from pathlib import Path

import numpy as np
import pandas as pd
import pdfplumber
import pytest
from pytest import approx

import spantables
from spantables.editions import cells, edition
from spantables.report.changes import files
from tests.support import DRAWN_DECK, deck_study, invoke, trussed_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
FORMATS = Path(__file__).parents[1] / "formats"
STORED = ["1/deck", "1/trussed", "0.2.0/deck", "0.2.0/trussed", "1/joist", "1/sdi"]
GRID = {"thickness_mm": [0.8, 1.25], "depth_mm": [110, 140, 170], "span_m": [2.0, 2.8, 3.6, 4.4]}
KEYS = list(GRID)


@pytest.fixture(scope="module")
def old():
    return spantables.evaluate(deck_study(**GRID, finishes_kn_m2=1))


def counted(old, new, keys):
    """By an outer join of two tables of loads."""
    old, new = (table.round(dict.fromkeys(keys, 6)) for table in (old, new))
    both = old.merge(new, on=keys, how="outer")
    was, now = both["load_kn_m2_x"], both["load_kn_m2_y"]
    found = {
        "lower": now < was - 0.01,
        "higher": now > was + 0.01,
        "same": (now - was).abs() <= 0.01,
        "gained": was.isna() & now.notna(),
        "lost": was.notna() & now.isna(),
        "props": was.notna() & now.notna() & (both["props_x"].fillna(-1) != both["props_y"].fillna(-1)),
    }
    return {name: int(where.sum()) for name, where in found.items()}


def first_page(pdf):
    with pdfplumber.open(pdf) as document:
        return " ".join(document.pages[0].extract_text().split())


def dark_cells(pdf):
    """Those that are under half as light as paper in a grey print."""
    with pdfplumber.open(pdf) as document:
        boxes = (
            box for page in document.pages[1:] for box in page.rects if box["fill"] and box["width"] < 99
        )
        return sum(np.dot(box["non_stroking_color"], (0.3, 0.59, 0.11)) < 0.5 for box in boxes)


def test_an_edition_beside_itself_has_no_changes(old, tmp_path):
    answer = spantables.changes(old, old, output=tmp_path)
    assert answer["inputs"] == []
    assert {name for name, count in answer["counts"].items() if count} == {"same", "empty"}
    assert answer["counts"]["same"] == old["load_kn_m2"].count()
    assert "No changes" in first_page(tmp_path / "changes.pdf")


@pytest.mark.parametrize(
    "grid",
    [
        {"finishes_kn_m2": 2},
        {"finishes_kn_m2": 0, "deck_spans": 3},
        {"span_m": [4.4, 3.2, 2.0], "depth_mm": [170, 125, 110], "thickness_mm": [1.25, 0.95]},
        {"span_m": 2.8, "thickness_mm": 0.8, "gamma_sl": 1.6},
    ],
)
def test_cells_are_matched_by_their_values(old, grid, monkeypatch):
    monkeypatch.setattr(edition, "BLOCK", 7)
    new = spantables.evaluate(deck_study(**GRID | {"finishes_kn_m2": 1.2} | grid))
    expected = counted(spantables.to_dataframe(old), spantables.to_dataframe(new), KEYS)
    assert spantables.changes(old, new)["counts"].items() >= expected.items()
    assert expected["lower"] + expected["higher"]


def test_more_finishes_lower_each_load_by_their_factored_weight(old, tmp_path):
    answer = spantables.changes(old, grid={"finishes_kn_m2": 1.5}, output=tmp_path)
    assert answer["inputs"] == [{"key": "finishes_kn_m2", "old": 1, "new": 1.5}]
    rows = pd.read_csv(tmp_path / "changes.csv").query("table == 'loads' and change == 'lower'")
    assert len(rows) == answer["counts"]["lower"] > 10
    grid = json.loads(old.attrs["study"])["grid"]
    bond = rows.query("old_governing == 'shear_bond' == new_governing")
    assert bond["difference"].tolist() == approx([-0.5 * grid["gamma_g"] / grid["gamma_q"]] * len(bond))


def test_every_fall_is_dark_in_the_pdf_though_other_tables_are_left_out(old, tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MOST_PANELS", 0)
    spantables.changes(old, grid={"finishes_kn_m2": 3}, output=tmp_path)
    rows = pd.read_csv(tmp_path / "changes.csv")
    falls = rows.query("falls == 'yes'")
    assert set(falls["change"]) == {"lower", "lost"}
    assert dark_cells(tmp_path / "changes.pdf") == len(falls)
    assert f"Falls: {len(falls)}" in first_page(tmp_path / "changes.pdf")


def test_what_is_too_much_for_the_pdf_or_the_csv_is_said_and_no_fall_is_dropped(old, tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MOST_PANELS_WITH_FALLS", 1)
    monkeypatch.setattr(files, "MOST_ROWS", 5)
    with pytest.warns(spantables.SpantablesWarning, match="only those that fell"):
        answer = spantables.changes(old, grid={"finishes_kn_m2": 1.5}, output=tmp_path)
    rows = pd.read_csv(tmp_path / "changes.csv").query("table == 'loads'")
    assert (rows["change"] == "lower").sum() == answer["counts"]["lower"]
    with pdfplumber.open(tmp_path / "changes.pdf") as document:
        assert "Changed cells that are not shown" in document.pages[1].extract_text()


def test_a_product_value_is_named_with_its_sheet():
    weaker = deepcopy(DRAWN_DECK)
    weaker["sheet"][0]["m_mpa"], weaker["fy_mpa"] = 120, 280
    answer = spantables.changes(*(deck_study(deck=deck) for deck in (DRAWN_DECK, weaker)))
    assert answer["inputs"] == [
        {"key": "deck.fy_mpa", "old": 350, "new": 280},
        {"key": "deck.sheet[0.9 mm].m_mpa", "old": 150, "new": 120},
    ]
    assert answer["counts"]["lower"] == 1
    assert answer["tables"]["unshored"]["lower"] > 0


def test_a_placed_load_is_named_by_its_number(tmp_path):
    old, new = (deck_study() | {"load": [{"kind": "point", "value_kn": force}]} for force in (2, 4))
    answer = spantables.changes(old, new, output=tmp_path, language="pt")
    assert answer["inputs"] == [{"key": "load[1].value_kn", "old": 2, "new": 4}]
    assert "Carga 1: Valor, kN 2 4" in first_page(tmp_path / "changes.pdf")
    assert answer["counts"]["lower"] == 1
    assert {item["key"] for item in spantables.changes(deck_study(), new)["inputs"]} >= {"load[1].kind"}


def test_depths_match_toppings_and_inches_match_millimetres():
    in_inches = deck_study(span_m=[2.4384, 3.048], depth_mm=[127, 152.4])
    by_topping = deck_study(span_m=[2.4384, 3.048], topping_mm=[77, 102.4])
    in_inches["grid"] |= {"span_ft": [8, 10], "depth_in": [5, 6]}
    del in_inches["grid"]["span_m"], in_inches["grid"]["depth_mm"]
    counts = spantables.changes(in_inches, by_topping)["counts"]
    assert (counts["same"], counts["lost"], counts["gained"]) == (4, 0, 0)


def test_a_new_list_is_compared_with_the_old_single_value(old):
    """The old edition had no fire rating, so it is matched by the cells that have none."""
    counts = spantables.changes(old, grid={"fire_minutes": [0, 30]})["counts"]
    assert (counts["same"], counts["lower"], counts["lost"]) == (old["load_kn_m2"].count(), 0, 0)
    assert counts["gained"] > 0


def test_the_tables_of_a_sheet_that_was_dropped_are_counted_and_not_printed(old, tmp_path):
    answer = spantables.changes(old, grid={"thickness_mm": 0.8, "finishes_kn_m2": 1.5}, output=tmp_path)
    assert answer["counts"]["removed"] == old["load_kn_m2"].sel(thickness_mm=1.25).count()
    with pdfplumber.open(tmp_path / "changes.pdf") as document:
        text = document.pages[1].extract_text()
    assert ("Sheet 0.8 mm" in text, "Sheet 1.25 mm" in text) == (True, False)


def test_editions_with_no_slab_in_common_do_not_pass_as_unchanged(old, tmp_path):
    with pytest.warns(spantables.SpantablesWarning, match="no value of span_m in common"):
        spantables.changes(old, grid={"span_m": [2.1, 2.2]}, output=tmp_path)
    assert "Not compared" in first_page(tmp_path / "changes.pdf")


def test_a_shorter_range_of_spans_and_fewer_props_are_no_falls(old, tmp_path):
    for grid in ({"span_m": [2.0, 2.8]}, {"construction_kn_m2": 0.5, "ponded_weight": False}):
        answer = spantables.changes(old, grid=grid, output=tmp_path)
        assert set(pd.read_csv(tmp_path / "changes.csv")["falls"]) == {"no"}
        assert answer["tables"]["spans"]["lower" if "span_m" in grid else "same"]


def test_more_bars_are_a_fall(tmp_path):
    study = trussed_study(span_m=[2.5, 3.0, 3.5]) | {"catalogue": {"bar_loads_kn_m2": [2, 3]}}
    answer = spantables.changes(study, grid={"finishes_kn_m2": 1}, output=tmp_path)
    rows = pd.read_csv(tmp_path / "changes.csv").query("table == 'bars' and change == 'more'")
    assert len(rows) == answer["tables"]["bars"]["more"] > 0 == answer["tables"]["bars"]["less"]
    assert set(rows["falls"]) == {"yes"}
    for row in rows.itertuples():
        sets = (part.split("x") for part in row.new_bars.split("+"))
        assert row.new == approx(sum(int(n) * np.pi * float(size) ** 2 / 4 for n, size in sets))


@pytest.mark.parametrize("sample", STORED)
def test_a_result_of_an_earlier_release_is_run_again(sample, tmp_path):
    """The old loads are those of the CSV file that its release wrote."""
    stored = shutil.copy(FORMATS / sample / "results.nc", tmp_path)
    answer = spantables.changes(stored, output=tmp_path)
    assert answer["inputs"] == []
    with spantables.open_results(stored) as then:
        keys, study = list(then["load_kn_m2"].dims), json.loads(then.attrs["study"])
    was, now = (
        pd.read_csv(FORMATS / sample / "loads.csv"),
        spantables.to_dataframe(spantables.evaluate(study)),
    )
    assert answer["counts"].items() >= counted(was, now, keys).items()
    assert (
        dark_cells(tmp_path / "changes.pdf")
        == (pd.read_csv(tmp_path / "changes.csv")["falls"] == "yes").sum()
    )


def test_the_ponded_weight_that_release_0_1_0_left_out_shows_as_falls():
    answer = spantables.changes(FORMATS / "1/deck")
    assert answer["old"]["version"] == "0.1.0"
    assert answer["counts"]["lower"] > 0 == answer["counts"]["higher"]


def test_a_selection_is_run_again_over_its_own_cells(old):
    counts = spantables.changes(old.sel(thickness_mm=1.25, span_m=[2.0, 2.8]))["counts"]
    assert (counts["same"], counts["gained"]) == (6, 0)


def test_a_result_is_run_again_without_the_files_that_its_study_named(tmp_path):
    (tmp_path / "words.md").write_text("# Our deck", encoding="utf-8")
    result = spantables.evaluate(deck_study() | {"catalogue": {"text": str(tmp_path / "words.md")}})
    (tmp_path / "words.md").unlink()
    assert spantables.changes(result)["counts"]["same"] == 1


def test_the_command_in_portuguese_and_us_units(tmp_path):
    arguments = ("changes", FORMATS / "1/sdi/results.nc", "--set", "finishes_psf=20", "-o", tmp_path)
    said = invoke(*arguments, "--language", "pt")
    assert said.exit_code == 0
    assert "QUEDAS" in said.stdout
    assert "psf" in first_page(tmp_path / "changes.pdf")
    rows = pd.read_csv(tmp_path / "changes.csv")
    inches = 12 * rows.query("table == 'spans'")["new_us"].dropna()
    assert len(inches)
    assert inches.tolist() == approx(inches.round().tolist())
    rows = rows.query("table == 'loads'")
    assert rows["new_us"].tolist() == approx((rows["new"] / 0.04788026).tolist())
    assert json.loads(invoke(*arguments, "--json").stdout)["counts"]["lower"] == len(rows)


@pytest.mark.parametrize(
    ("old", "new", "grid", "said"),
    [
        (deck_study(), None, None, "give a second edition"),
        (deck_study(), FORMATS / "1/deck/results.nc", {"fck_mpa": 30}, "already computed"),
        (FORMATS / "1/deck/tables.xlsx", deck_study(), None, "give the results.nc"),
        ("nowhere.nc", None, None, "no such file"),
    ],
)
def test_bad_input_is_told(old, new, grid, said):
    with pytest.raises(spantables.InputError, match=said):
        spantables.changes(old, new, grid=grid)


def joists(**grid):
    slab = {"truss": "TR12645", "topping_mm": 40, "span_m": [2.4, 4.0], "bar_count": 2, "bar_diameter_mm": 8}
    return {
        "system": "joist",
        "code": "nbr6118-2023",
        "joist": {"use": "base-120x30"},
        "grid": slab | grid,
        "catalogue": {"bar_loads_kn_m2": [1.5, 4], "bar_sets": ["1x6.3", "2x8", "3x10"]},
    }


@pytest.mark.parametrize(
    ("grid", "table", "variable"),
    [
        ({"camber_ratio": 350, "finishes_kn_m2": 1}, "camber", "least_bars_camber_mm"),
        ({"camber_ratio": 350, "finishes_kn_m2": 1}, "load_camber", "camber_mm"),
        ({"wall_along_kn_m": 2}, "wall_joists", "least_bars_wall_joists"),
    ],
)
def test_a_need_that_the_old_edition_did_not_have_is_a_fall(grid, table, variable, tmp_path):
    old, new = (spantables.evaluate(joists(**own)) for own in ({}, grid))
    assert variable not in old
    offered = old["least_bars"] >= 0 if variable.startswith("least") else old["load_kn_m2"].notnull()
    answer = spantables.changes(old, new, output=tmp_path)
    assert answer["tables"][table]["more"] == int(((new[variable] > 0) & offered).sum()) > 0
    rows = pd.read_csv(tmp_path / "changes.csv")
    assert (rows[rows["table"] == table]["falls"] == "yes").sum() == answer["tables"][table]["more"]


def test_loads_that_were_typed_in_kgf_are_reported_in_kgf(tmp_path):
    study = joists(finishes_kn_m2=0.981)
    study["catalogue"]["load_unit"] = "kgf/m2"
    spantables.changes(study, grid={"finishes_kn_m2": 1.4715}, output=tmp_path)
    assert "Finishes, kgf/m² 100 150" in first_page(tmp_path / "changes.pdf")
