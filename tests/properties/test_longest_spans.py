"""The span for a load, against the loads of a fine grid that is searched with a plain loop."""

import numpy as np
import pandas as pd
import pytest

import spantables
from spantables.report.catalogue.csv_files import write_spans
from spantables.report.catalogue.results import Results
from spantables.sweep.longest_spans import Cells, longest
from tests.support import deck_study, named_states, trussed_study

LOADS = [1.0, 3.0, 6.0, 60.0]


def with_loads(study, **options):
    return study | {"catalogue": {"loads_kn_m2": LOADS, **options}}


@pytest.mark.parametrize("make", [deck_study, trussed_study])
def test_every_span_up_to_the_answer_carries_the_load_and_the_next_does_not(make):
    depths = {"topping_mm": [50, 70, 90]}
    solved = spantables.evaluate(with_loads(make(span_m=[2.0, 3.0, 4.0], **depths)))
    fine = spantables.evaluate(make(span_m={"from": 2, "to": 4, "step": 0.01}, **depths))
    governing, inside = named_states(solved.longest_span_governing), 0
    for row, column in np.ndindex(solved.longest_span_m.shape):
        loads, count = fine.load_kn_m2.values[row], 0
        while count < len(loads) and loads[count] >= LOADS[column]:
            count += 1
        expected = 2 + (count - 1) / 100 if count else np.nan
        assert solved.longest_span_m.values[row, column] == pytest.approx(expected, nan_ok=True)
        assert solved.longest_span_range_ends[row, column] == (count == len(loads))
        if 0 < count < len(loads):
            inside += 1
            assert governing[row, column] == named_states(fine.governing)[row, count]
            assert solved.longest_span_props[row, column] == fine.props[row, count - 1]
    assert inside >= 3


@pytest.mark.parametrize("dip", [1.0, np.nan])
def test_a_span_beyond_one_that_fails_is_never_given(dip):
    nothing = np.zeros(4, int)
    cells = Cells(np.array([5.0, dip, 4.0, 4.0]), nothing, nothing, {})
    found = longest(cells, np.array([2.0, 2.01, 2.02, 2.03]), [3.0])
    assert (found["longest_span_m"][0], found["longest_span_range_ends"][0]) == (2.0, 0)


def test_a_search_in_many_chunks_gives_the_same_spans(monkeypatch):
    study = with_loads(deck_study(span_m=[2.0, 4.0], depth_mm=[110, 130, 150], fck_mpa=[25, 30]))
    whole = spantables.evaluate(study).longest_span_m
    monkeypatch.setattr("spantables.sweep.chunks.CHUNK_CELLS", 450)
    np.testing.assert_array_equal(spantables.evaluate(study).longest_span_m, whole)


def test_a_span_in_inches_is_rounded_down_once():
    study = deck_study(span_m=[2.0, 4.0], depth_mm=[110, 130, 150, 170])
    inches = spantables.evaluate(with_loads(study, units="us")).longest_inch_span_m[:, 2].values / 0.0254
    for depth, whole in zip(study["grid"]["depth_mm"], inches.round(6), strict=True):
        spans = [whole * 0.0254, (whole + 1) * 0.0254]
        carried, beyond = spantables.evaluate(deck_study(depth_mm=depth, span_m=spans)).load_kn_m2.values
        assert whole == int(whole) and carried >= LOADS[2] > beyond


def spans_csv(result, folder):
    write_spans(Results(result, {}), folder / "spans.csv")
    return pd.read_csv(folder / "spans.csv")


def test_spans_csv_marks_where_the_range_ends_and_where_no_span_serves(tmp_path):
    result = spantables.evaluate(with_loads(deck_study(span_m=[2.0, 3.6], fck_mpa=[25, 30])))
    rows = spans_csv(result, tmp_path)
    keys = ["fck_mpa", "thickness_mm", "depth_mm", "method"]
    assert list(rows) == [*keys, "load_kn_m2", "span_m", "governing", "props", "note"]
    np.testing.assert_array_equal(rows.span_m, result.longest_span_m.values.ravel())
    assert rows.span_m[0] == 3.6 and "range of spans ends first" in rows.note[0]
    assert rows.governing[2] == "shear_bond"
    assert np.isnan(rows.span_m[3]) and "does not carry" in rows.note[3]


def test_a_result_without_solved_spans_gives_its_tabulated_ones_and_says_so(tmp_path):
    result = spantables.evaluate(with_loads(deck_study(span_m=[2.0, 2.5, 3.0, 3.5])))
    rows = spans_csv(result.drop_dims("required_load_kn_m2"), tmp_path)
    np.testing.assert_array_equal(rows.span_m, np.floor(2 * result.longest_span_m.values) / 2)
    assert rows.note.str.contains("a tabulated span").all()
