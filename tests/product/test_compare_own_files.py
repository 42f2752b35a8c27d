"""`compare` reads what `catalogue` wrote, in this release and in earlier ones."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import spantables
from tests.support import DRAWN_DECK, deck_study, trussed_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
FORMATS = Path(__file__).parents[1] / "formats"
DECK = deck_study(
    thickness_mm=[0.8, 1.25], span_m=[2.4, 3.0], fck_mpa=[25, 30], deck_spans=[1, 3], fire_minutes=[0, 30]
)
RIBS = trussed_study(span_m=[3.0, 4.0], bar_count=[1, 2], bar_diameter_mm=[6.3, 10], topping_mm=[40, 50])
RIBS["catalogue"] = {"bar_loads_kn_m2": [2, 4]}


def loads_of(answer):
    return pd.DataFrame(answer["rows"]).query("quantity == 'load_kn_m2'")


def assert_rounded_down(answer, step=0.01):
    rows = pd.DataFrame(answer["rows"])
    steps = rows["quantity"].map({"load_kn_m2": step}).fillna(0.0254 if step > 0.04 else 0.01)
    assert ((rows["ours"] - rows["table"]) / steps).between(-0.02, 1.02).all()


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("range")
    spantables.catalogue([DECK, RIBS], folder, formats="nc,csv,xlsx")
    return folder


@pytest.mark.parametrize(("study", "name"), [(DECK, "study-1"), (RIBS, "study-2")])
def test_a_result_and_a_ranges_workbook_give_back_their_study(study, name, written):
    loads = pd.read_csv(written / name / "loads.csv")["load_kn_m2"]
    stored = spantables.compare(study, written / name / "results.nc")
    assert sorted(loads_of(stored)["table"]) == approx(sorted(loads[loads > 0]))
    assert stored["ratio"] == approx({"min": 1, "median": 1, "max": 1})
    printed = spantables.compare(study, written / "tables.xlsx")
    assert len(loads_of(printed)) == len(loads) - sum(printed["skipped"].values()) > len(loads) / 2
    assert {group["quantity"] for group in printed["groups"]} == {"load_kn_m2", "unshored_span_m"}
    assert printed["titles_ignored"] == []
    assert_rounded_down(printed)


def test_the_workbooks_swept_values_replace_the_studys(written):
    answer = spantables.compare(deck_study(thickness_mm=0.8, fck_mpa=40), written / "tables.xlsx")
    assert set(loads_of(answer)["fck_mpa"]) == {25, 30}
    assert_rounded_down(answer)


def test_a_condition_that_differs_from_the_study_is_listed(written):
    answer = spantables.compare(RIBS, written / "tables.xlsx", grid={"fck_mpa": 35})
    assert answer["titles_ignored"] == ["Concrete 25 MPa"]


def test_a_cell_that_was_edited_in_a_spreadsheet_is_read_as_it_shows(written, tmp_path):
    book = openpyxl.load_workbook(written / "tables.xlsx")
    cell = next(row[-1] for row in book.worksheets[0].iter_rows(min_row=6) if row[-1].value)
    cell.value /= 2
    book.save(tmp_path / "edited.xlsx")
    assert spantables.compare(DECK, tmp_path / "edited.xlsx")["ratio"]["max"] == approx(2, abs=0.02)


def test_spans_for_a_load_in_portuguese_and_us_units_leave_out_the_end_of_the_range(tmp_path):
    for units in ("us", "si"):
        look = {"units": units, "language": "pt", "tables": ["span"], "loads_kn_m2": [1, 8]}
        study = deck_study(span_m=[2.0, 3.4], fck_mpa=[25, 30]) | {"catalogue": look}
        spantables.catalogue(study, tmp_path, formats="xlsx")
        book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
        for sheet in book.worksheets:
            if not sheet.title.startswith("Vão para"):
                book.remove(sheet)
        book.save(tmp_path / "spans.xlsx")
        answer = spantables.compare(study, tmp_path / "spans.xlsx")
        assert (answer["cells"], answer["skipped"]) == (2, {"capped": 2})
        assert 1 <= answer["ratio"]["min"] <= answer["ratio"]["max"] < 1.015


@pytest.mark.parametrize(
    ("release", "system", "step"),
    [("1", "deck", 0.01), ("0.2.0", "deck", 0.01), ("0.2.0", "joist", 0.01), ("0.2.0", "sdi", 0.048)],
)
def test_a_workbook_of_an_earlier_release_holds_its_own_loads(release, system, step):
    answer = spantables.compare(
        FORMATS / f"1/{system}-study.toml", FORMATS / release / system / "tables.xlsx"
    )
    (csv, *_) = (path for r in (release, "1") if (path := FORMATS / r / system / "loads.csv").exists())
    keys = [key for key in answer["columns_used"] if key != "truss"]
    both = loads_of(answer).round(6).merge(pd.read_csv(csv).round(6), on=keys)
    assert len(both) == len(loads_of(answer)) > 2
    assert (both["load_kn_m2"] - both["table"]).between(-1e-6, step).all()


def test_each_set_of_bars_carries_the_load_that_it_was_chosen_for(written):
    bars = pd.read_csv(path := written / "study-2" / "bars.csv")
    answer = spantables.compare(RIBS, path)
    assert answer["cells"] == bars["bars"].count()
    assert answer["ratio"]["min"] >= 1
    assert len(set(loads_of(answer)["bar_diameter_mm"])) > 1


def test_a_file_of_another_product_or_system_is_refused(written):
    for path, said in (
        (written / "tables.xlsx", "holds several products"),
        (written / "study-2" / "results.nc", "a study of that system"),
        (FORMATS / "0.2.0/joist/tables.xlsx", "a study of that system"),
    ):
        with pytest.raises(spantables.InputError, match=said):
            spantables.compare(deck_study(deck=DRAWN_DECK), path)


def test_unshored_spans_carry_the_label_of_a_back_fitted_value(written, tmp_path):
    sheet = DRAWN_DECK["sheet"][0] | {"modulus_mm3_m": 15_000}
    sheet["sources"] = {"modulus_mm3_m": "Back-fitted to a maker's table"}
    study = deck_study(deck=DRAWN_DECK | {"sheet": [sheet]})
    spantables.catalogue(study, tmp_path / "fitted", formats="csv")
    assert pd.read_csv(tmp_path / "fitted" / "unshored.csv")["note"].str.contains("back-fitted").all()
    assert "back-fitted" not in (written / "study-1" / "unshored.csv").read_text(encoding="utf-8")
