"""DataFrames in the place of tables, and a result as a DataFrame."""

import numpy as np
import pandas as pd
import pytest

import spantables
from spantables import InputError
from tests.support import ROOT, cells, deck_study, has_note, named_states

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
TESTS = ROOT / "configs/mf50-bending-tests.csv"
STUDY = deck_study(
    depth_mm=[100, 140], span_m=[2.0, 3.0, 4.0], method=["m-k", "psc"], thickness_mm=[0.8, 1.25]
)


@pytest.fixture(scope="module")
def result():
    return cells(STUDY)


@pytest.fixture
def tests():
    return pd.read_csv(TESTS, comment="#")


def test_a_dataframe_of_tests_gives_what_its_file_does(tests):
    expected = spantables.calibrate(TESTS, deck="mf-50")
    nullable = tests.convert_dtypes().assign(slip_load_kn=pd.NA).astype({"load_kn": "float32"})
    for given in (tests.set_index("specimen"), [nullable[:3], nullable[3:]]):
        assert spantables.calibrate(given, deck="mf-50") == expected


@pytest.mark.parametrize(
    ("value", "said"), [(np.nan, "is empty"), (np.inf, "is infinite"), ("x", "not a finite")]
)
def test_a_bad_cell_is_named_by_its_row(tests, value, said):
    tests = tests.astype({"load_kn": object})
    tests.loc[2, "load_kn"] = value
    with pytest.raises(InputError, match=f"DataFrame, row 3: load_kn .*{said}"):
        spantables.calibrate(tests, deck="mf-50")


@pytest.mark.parametrize("given", [pd.DataFrame(), {"load_kn": [1]}, [3]])
def test_what_is_no_table_is_refused(given):
    with pytest.raises(InputError):
        spantables.calibrate(given, deck="mf-50")


def test_published_cells_may_be_a_long_or_a_pivoted_dataframe(result):
    own = spantables.to_dataframe(result, method="m-k", thickness_mm=1.25)[
        ["depth_mm", "span_m", "load_kn_m2"]
    ]
    own["load_kn_m2"] /= 1.1
    for table in (own, own.pivot(index="depth_mm", columns="span_m", values="load_kn_m2")):
        ratios = [row["ratio"] for row in spantables.compare(deck_study(), table)["rows"]]
        assert ratios == pytest.approx([1.1] * own["load_kn_m2"].count())


def test_each_row_is_a_cell_with_its_state_and_notes_by_name(result):
    table = spantables.to_dataframe(result)
    np.testing.assert_array_equal(table["load_kn_m2"], result["load_kn_m2"].values.ravel())
    assert table["governing"].tolist() == named_states(result["governing"]).ravel().tolist()
    marked = has_note(result, "method_not_available").values.ravel()
    assert marked.any() and (table["note"].str.contains("method_not_available") == marked).all()
    assert len(spantables.to_dataframe(result, "unshored_span_m", arrangement="double")) == 4


def test_keywords_select_in_either_unit(result):
    table = spantables.to_dataframe(
        result, method="psc", thickness_mm=1.25, span_m=[2, 3], depth_in=140 / 25.4
    )
    cell = result.sel({"method": "psc", "thickness_mm": 1.25, "depth_mm": 140, "span_m": [2.0, 3.0]})
    assert table["load_kn_m2"].tolist() == cell["load_kn_m2"].values.tolist()


def test_a_results_own_coordinates_and_switches_select():
    result = cells(deck_study(span_m=[2.0, 3.0, 4.0], ponded_weight=[True, False]))
    for wanted, spans in ((result["span_m"][1], [3]), (result["span_m"][1:], [3, 4])):
        table = spantables.to_dataframe(result, span_m=wanted, ponded_weight=False)
        assert table["span_m"].tolist() == spans and set(table["ponded_weight"]) == {"no"}


@pytest.mark.parametrize(
    "selection", [{"method": "slenderness"}, {"span_m": 2.5}, {"spam_m": 2}, {"span_m": "x"}, {"span_m": []}]
)
def test_a_selection_that_finds_nothing_is_an_error(result, selection):
    with pytest.raises(InputError, match=next(iter(selection))):
        spantables.to_dataframe(result, **selection)


@pytest.mark.parametrize("folder", sorted(p.parent for p in (ROOT / "tests/formats").glob("*/*/loads.csv")))
def test_a_stored_result_gives_the_rows_of_its_own_csv(folder):
    table, then = spantables.to_dataframe(folder / "results.nc"), pd.read_csv(folder / "loads.csv")
    np.testing.assert_allclose(table["load_kn_m2"], then["load_kn_m2"])
    assert table["governing"].tolist() == then["governing"].fillna("").tolist()
    assert table["note"].map(bool).tolist() == then["note"].notna().tolist()
