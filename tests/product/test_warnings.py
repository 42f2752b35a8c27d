"""What a study probably does not mean draws a warning, and a hint never leads to the unsafe side."""

import json

import numpy as np
import pytest

import spantables
from spantables import InputError, SpantablesWarning
from spantables.cli.options import parse_settings
from spantables.reading.access import confined
from spantables.reading.toml_file import parse_value
from spantables.sweep.scope import statements
from tests.support import ROOT, deck_study, trussed_study

CASES = ROOT / "tests/cases"


def refusal(study, **grid):
    with pytest.raises(InputError) as caught:
        spantables.load_study(study, grid=grid)
    return str(caught.value)


def test_a_bond_stress_in_the_grid_brings_its_method():
    """EN 1994-1-1, 9.7.3, at x = 1170 mm: M = 14.95 kNm/m, w = 13.96, q = (w − 1.35 × 2.596) / 1.5."""
    loads = spantables.evaluate(CASES / "deck/10a-grid-tau-ignored.toml").load_kn_m2
    assert list(loads["method"].values) == ["m-k", "psc"]
    np.testing.assert_allclose(loads, [9.48, 6.97], atol=0.01)


def test_a_repeated_value_draws_a_warning():
    with pytest.warns(SpantablesWarning, match="point_load_kn: .* alternatives, not loads"):
        spantables.load_study(CASES / "deck/10b-two-point-loads-become-one.toml")
    with pytest.warns(SpantablesWarning, match="span_m: is given twice"):
        assert parse_settings(["span_m=2", "span_m=3"]) == {"span_m": 3}


@pytest.mark.parametrize(
    "key", ["span_m", "finishes_kn_m2", "point_load_kn", "wall_across_kn_m", "min_frequency_hz"]
)
def test_a_list_with_a_decimal_point_needs_no_spaces(key):
    assert parse_value("[1.5,2,3,4,6]", where=key) == [1.5, 2, 3, 4, 6]
    assert parse_value("[2,3,4.5]", where=key) == [2, 3, 4.5]
    with pytest.raises(InputError, match="decimal comma"):
        parse_value("[1.5, 2,5, 3]", where=key)


def test_five_spans_without_spaces_are_five_rows():
    loads = spantables.evaluate(CASES / "deck/13e-list-without-spaces.toml").load_kn_m2
    assert loads.size == 5 and float(loads.sel(span_m=3)) == pytest.approx(7.22, abs=0.01)


@pytest.mark.parametrize(
    ("name", "readings"),
    [
        ("hint-yield-in-ksi", ("ksi, write 344.7", "kN/cm², write 500")),
        ("hint-fck-in-ksi", ("ksi, write 27.58",)),
    ],
)
def test_a_hint_names_every_plausible_unit(name, readings):
    message = refusal(CASES / f"laboratory/{name}.toml")
    assert all(reading in message for reading in readings)


@pytest.mark.parametrize("key", ["mesh_fy_mpa", "bar_fy_mpa", "fyk_mpa", "rebar_yield_mpa", "top_fy_ksi"])
def test_the_strength_of_other_steel_is_not_sent_to_the_sheet(key):
    message = refusal(deck_study(**{key: 600}))
    assert "bar_grade" in message and "mean fy_" not in message


@pytest.mark.parametrize("key", ["stud_fy_mpa", "beam_depth_mm", "screed_fck_mpa", "roof_span_m"])
def test_a_key_for_another_thing_is_not_taken_for_a_misspelling(key):
    assert f"did you mean {key.partition('_')[2]}?" not in refusal(deck_study(**{key: 30}))


def test_a_warning_of_no_effect_names_the_key_and_what_it_lacks():
    with pytest.warns(SpantablesWarning, match="stud_diameter_mm: has no effect .* stud_count > 0"):
        spantables.load_study(deck_study(stud_diameter_mm=16))
    with pytest.warns(SpantablesWarning, match="stud_diameter_in: has no effect"):
        spantables.load_study(deck_study()).with_values(stud_diameter_in=0.625)


def test_an_own_truss_that_the_grid_does_not_name_draws_a_warning():
    own = spantables.load_study(trussed_study()).resolved()["truss"][0] | {"name": "Mine"}
    with pytest.warns(SpantablesWarning, match="Mine has no effect"):
        spantables.load_study(trussed_study() | {"truss": [own]})


@pytest.mark.filterwarnings("error::spantables.SpantablesWarning")
@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/*.toml")), ids=lambda path: path.stem)
def test_an_example_draws_no_warning_nor_does_its_stored_copy(path):
    study = spantables.load_study(path)
    assert spantables.load_study(json.loads(json.dumps(study.resolved()))).grid == study.grid


def test_the_use_sets_the_shares_whether_swept_or_not():
    """The long-term sag allows one ψ2 q, so the load goes as 1 / ψ2 (NBR 6118, Table 11.2)."""
    uses = ["residential", "office", "storage"]
    study = spantables.load_study(trussed_study("nbr6118-2023", span_m=4, bar_diameter_mm=8, cover_mm=25))
    swept = spantables.evaluate(study.with_values(occupancy=uses)).load_kn_m2.values
    np.testing.assert_allclose(swept, [1.58, 1.19, 0.79], atol=0.01)
    office = study.with_values(occupancy="office")
    assert float(spantables.evaluate(office).load_kn_m2) == pytest.approx(swept[1])
    assert statements(office)[0] == {
        "key": "occupancy",
        "fields": {"occupancy": "office", "psi_2": [0.4]},
        "beside_tables": True,
    }


def test_a_share_under_that_of_the_use_counts_and_is_said():
    with pytest.warns(SpantablesWarning, match="psi_2: 0.3 replaces the 0.6 of occupancy = storage"):
        study = spantables.load_study(trussed_study(occupancy="storage", psi_2=0.3))
    assert study.grid["psi_2"] == 0.3 and statements(study)[0]["key"] == "occupancy_with_own_share"


def test_a_confined_reader_stays_in_its_folder(tmp_path):
    (inside := tmp_path / "work").mkdir()
    (tmp_path / "deck.toml").write_bytes((ROOT / "tests/formats/1/deck.toml").read_bytes())
    (inside / "deck.toml").write_bytes((tmp_path / "deck.toml").read_bytes())
    (study := inside / "study.toml").write_text(
        'code = "en1994-2004"\ndeck.use = "../deck.toml"\ngrid.depth_mm = 140'
    )
    with confined(inside):
        assert "outside the working folder" in refusal(study)
        study.write_text(study.read_text().replace("../", ""))
        assert spantables.load_study(study).cells and spantables.load_study(deck_study()).cells
