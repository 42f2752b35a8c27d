"""[[load]] and [[opening]] as users write them: their faults, the commands and the page."""

import json
import tomllib

import pytest

import spantables
from spantables.inputs.placed import MOST_ITEMS
from spantables.report.basis import statement_text
from spantables.report.wording import Wording
from spantables.sweep.scope import not_checked, statements
from spantables.web.draft import Draft
from spantables.web.form.whole import form_of
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
SAMPLE = ROOT / "tests/formats/loads/study.toml"
DECK = {
    "code": "nbr8800-2008",
    "deck": {"use": "mf-75"},
    "grid": {"depth_mm": 160, "thickness_mm": 1.25, "span_m": 3.0},
}
POINT = {"kind": "point", "value_kn": 5}


def document():
    return tomllib.loads(SAMPLE.read_text(encoding="utf-8"))


def test_the_stored_sample_is_read_whole_and_comes_back_from_a_result():
    study = spantables.load_study(SAMPLE)
    stored = json.loads(spantables.evaluate(study).attrs["study"])
    assert (stored["load"], stored["opening"]) == (document()["load"], document()["opening"])
    assert spantables.load_study(stored).loads == study.loads


def test_us_units_give_the_same_load():
    typed = {"kind": "Patch", "value_psf": 100, "length_in": 24, "width_ft": 2, "at_ft": 5}
    (load,) = spantables.load_study(DECK | {"load": [typed]}).loads
    assert (load.value, load.length_mm, load.width_mm, load.at_m) == pytest.approx(
        (4.788026, 609.6, 609.6, 1.524)
    )


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"load": [POINT, {"kind": "point"}]}, ["load[2].value_kn", "missing"]),
        ({"load": [{"kind": "patch", "value_kn": 5}]}, ["value_kn_m2", "length_mm", "width_mm"]),
        ({"load": [POINT | {"kind": "pont"}]}, ["load[1].kind", "point"]),
        ({"load": [POINT | {"value_kn": -5}]}, ["load[1].value_kn", "outside"]),
        ({"load": [POINT | {"at_m": 3.2}]}, ["load[1].at_m", "ends at 3 m"]),
        ({"load": [POINT | {"at_ft": 12}]}, ["load[1].at_ft", "12 ft"]),
        ({"load": 5}, ["[[load]]"]),
        ({"load": [POINT] * (MOST_ITEMS + 1)}, [f"up to {MOST_ITEMS}"]),
        ({"opening": [{"width_mm": 300}]}, ["opening[1].length_mm"]),
    ],
)
def test_a_faulty_item_is_named(tables, words):
    with pytest.raises(spantables.InputError) as error:
        spantables.load_study(DECK | tables)
    assert [word for word in words if word not in str(error.value)] == []


def test_inputs_that_a_listed_load_needs_draw_no_warning():
    grid = DECK["grid"] | {"screed_mm": 30, "top_cover_mm": 25}
    assert spantables.load_study(DECK | {"grid": grid}).find_warnings()
    assert spantables.load_study(DECK | {"grid": grid, "load": [POINT]}).find_warnings() == []


@pytest.mark.parametrize(
    ("language", "unit", "text"), [("en", "kN/m²", "point load of 8 kN"), ("pt", "psf", "Abertura 1")]
)
def test_the_design_basis_lists_them(language, unit, text):
    study, w = spantables.load_study(SAMPLE), Wording(language, unit)
    assert text in " ".join(statement_text(w, item) for item in statements(study))
    assert not {"point_loads", "walls_along", "walls_across", "openings"} & not_checked(study).keys()


def test_the_longest_span_starts_where_every_load_is_on_the_slab():
    study = spantables.load_study(DECK | {"load": [POINT | {"at_m": 1.8}]})
    row = spantables.unshored(study, 2)["spans"][0]
    assert row["shortest_span_m"] == 1.8
    passes = [
        spantables.check(study.with_values(span_m=round(row["propped_span_m"] + more, 2), deck_spans=1), 2)[
            "passes"
        ]
        for more in (0, 0.01)
    ]
    assert passes == [True, False]


def test_a_table_of_joists_says_how_many_lie_under_a_wall():
    grid = {"truss": "TR12645", "topping_mm": 50, "span_m": [2.0, 3.2], "bar_count": 2}
    wall = {"kind": "line-along", "value_kn_m": 2}
    result = spantables.evaluate({"code": "nbr6118-2023", "system": "joist", "grid": grid, "load": [wall]})
    assert result["least_bars_wall_joists"].isel(bar_load_kn_m2=0).values.ravel()[0] == 1
    assert result["wall_joists"].values.ravel()[1] > 1


def test_the_page_has_a_field_for_each_value_of_each_item():
    form = form_of(Draft(document(), SAMPLE.parent), {})
    for name in ("load", "opening"):
        for number, table in enumerate(document()[name], 1):
            assert all(form.fields[f"{name}[{number}].{key}"].is_given for key in table)
    assert "load[1].value_kn_m" not in form.fields and "load" not in form.fields


def test_where_no_span_works_the_notes_are_of_a_span_that_holds_every_load():
    row = spantables.unshored(DECK | {"load": [POINT | {"at_m": 2.9}]}, 50)["spans"][0]
    assert row["propped_span_m"] is None and "load_off_the_slab" not in row["notes"]


@pytest.mark.parametrize(
    ("load", "overhang", "origins"),
    [
        (POINT, 0.8, []),
        (POINT | {"at_m": 1}, 0, ["places_from_first_support"]),
        (POINT | {"at_m": 1}, 0.8, ["places_towards_overhang"]),
    ],
)
def test_the_basis_says_from_where_places_are_measured(load, overhang, origins):
    grid = DECK["grid"] | ({"cantilever_m": overhang, "top_steel_mm2_m": 400} if overhang else {})
    study = spantables.load_study(DECK | {"grid": grid, "load": [load]})
    assert [item["key"] for item in statements(study) if item["key"].startswith("places_")] == origins
