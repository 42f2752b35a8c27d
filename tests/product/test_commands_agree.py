"""Floors on which one command contradicted another, or a headline its notes."""

import warnings

import numpy as np
import pandas as pd
import pytest

import spantables
from spantables.api.check import checked
from spantables.api.preview import preview
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.csv_files import unshored_blocks, write_loads
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.trend import concerns
from spantables.report.design import check, optimum, unshored
from spantables.report.page.text import as_text
from spantables.report.wording import MISSING, Wording
from spantables.slabs import notes
from spantables.slabs.notes import verdict
from spantables.sweep import stored_notes
from spantables.sweep.longest_spans import Cells, _with_dips, longest
from tests.support import DRAWN_DECK, ROOT, deck_study, trussed_study
from tests.validation.ribs import joist_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
CASES, ENGLISH = ROOT / "tests/cases/commands", Wording("en")
CANTILEVER, PONDING = CASES / "cantilever-needs-props.toml", CASES / "ponding-of-each-arrangement.toml"
JOISTS, FORMS = ROOT / "configs/joist.toml", ROOT / "configs/trussed.toml"


def sheet_text(study, load, no_props=False):
    study = spantables.load_study(study)
    return as_text(check.terminal_parts(ENGLISH, study, checked(study, load, no_props, None, "en", {})[1]))


def answer_text(study, answer):
    return as_text(list(optimum.parts(ENGLISH, [spantables.load_study(study)], answer)))


def first_table(study, **picks):
    return Tables(next(preview(spantables.load_study(study), picks).tables()))


def test_a_propped_cantilever_is_no_slab_without_props():
    assert spantables.check(CANTILEVER, 2)["passes"]
    assert spantables.check(CANTILEVER, 2, no_props=True)["faults"] == ["cantilever_propped"]
    assert spantables.check(CANTILEVER, 2, no_props=True, grid={"cantilever_m": 0.8})["passes"]
    text = sheet_text(CANTILEVER, 2)
    assert "cantilever must be propped" in text and "It needs no props" not in text
    answer = spantables.optimise(CANTILEVER, 2.2, 2, no_props=True)
    assert not answer["feasible"] and answer["nearest"]["stopped_by"] == ["cantilever_propped"]
    assert "0 + cantilever" in answer_text(CANTILEVER, spantables.optimise(CANTILEVER, 2.2, 2))
    for row in spantables.unshored(CANTILEVER, 2)["spans"][:3]:
        assert row["unpropped_span_m"] is None and "cantilever_propped" in row["notes"]


def test_tables_do_not_call_a_propped_cantilever_unpropped(tmp_path):
    study = spantables.load_study(CANTILEVER, grid={"cantilever_m": [0.8, 1.2]})
    write_loads(Results(spantables.evaluate(study), {}), tmp_path / "loads.csv")
    assert pd.read_csv(tmp_path / "loads.csv")["cantilever_propped"].tolist() == ["no", "yes"]
    assert "under the cantilever" in dict(first_table(CANTILEVER).key.zones)[0]


@pytest.mark.parametrize(
    ("study", "note"),
    [
        (joist_study(bar_count=4, span_m=3.0, fck_mpa=30), "bars_crowded"),
        (trussed_study(exposure_class="III"), "cover_too_small"),
        (deck_study(fck_mpa=55), "outside_code_scope"),
    ],
)
def test_a_headline_names_what_the_standard_does_not_allow(study, note):
    answer = spantables.check(study, 1)
    assert answer["passes"] and note in answer["reservations"]
    assert "PASSES, WITH RESERVATIONS" in sheet_text(study, 1)
    assert "RESERVATIONS" not in sheet_text(deck_study(), 1)


def test_verdicts_name_only_notes_that_exist():
    assert {*verdict.RESERVATIONS, *verdict.AGAINST_NO_PROPS} <= set(notes.REMARKS)
    assert set(verdict.NO_SECTION) <= set(notes.UNBUILDABLE)


def test_each_arrangement_has_its_own_ponded_concrete():
    rows = spantables.unshored(PONDING, 1.5)["spans"]
    assert [row["unpropped_span_m"] for row in rows[1:3]] == [3.297, 3.291]
    assert rows[0]["propped_span_m"] == 3.371


def test_a_table_says_what_another_arrangement_takes_from_its_loads():
    study = spantables.load_study(PONDING, grid={"span_m": [3.0, 3.37, 3.6]})
    propped, ponded = (
        spantables.check(study, 0, grid={"span_m": 3.37, "deck_spans": count})["largest_load_kn_m2"]
        for count in (1, 3)
    )
    tables = first_table(study)
    (loss,) = (line.entries[0].number for line in tables.propping_lines() if "three spans, no" in line.name)
    assert 0.25 < propped - ponded <= loss < 0.3
    assert any("subtract up to" in text for text in tables.about("load"))


def test_the_span_for_a_load_stops_at_the_dip_where_props_begin():
    slab = {"thickness_mm": 0.95, "topping_mm": 55, "deck_spans": 1, "fire_minutes": 60}
    study = spantables.load_study(CASES / "dip-where-props-begin.toml", grid=slab)
    assert spantables.evaluate(study).longest_span_m.sel(required_load_kn_m2=1.5) == 3.33
    assert not spantables.check(study, 1.5, grid={"span_m": 3.335})["passes"]


@pytest.mark.parametrize("jump", [0.004, 0.5])
def test_a_dip_is_found_even_where_props_and_notes_stay_the_same(jump):
    def at(spans):
        nothing = np.zeros(spans.shape, int)
        return Cells(6 - spans + jump * (spans > 2.0385), nothing, nothing, {})

    spans = np.arange(200, 210) / 100
    assert longest(at(spans), spans, [3.963])["longest_span_m"] > 2.03
    assert longest(_with_dips(at(spans), spans, 0, at), spans, [3.963])["longest_span_m"] == 2.03


@pytest.mark.parametrize("path", [JOISTS, FORMS])
def test_optimise_gives_the_lightest_slab_of_the_table_of_least_bars(path):
    study = spantables.load_study(path)
    result, loads = spantables.evaluate(study), list(study.catalogue.bar_loads_kn_m2)
    names = result["added_bars"].values
    for job in spantables.optimise(study, list(study.axes["span_m"]), loads)["chart"]:
        cells = result.sel(span_m=job["span_m"], bar_load_kn_m2=job["required_load_kn_m2"])
        weights = cells["self_weight_kn_m2"].where(cells["least_bars"] >= 0)
        # The table's bars serve every form, so with several forms the optimiser may do better.
        assert bool(job["best"]) == bool(weights.notnull().any()) or (job["best"] and path == FORMS)
        if (best := job["best"]) and weights.notnull().any():
            assert best["self_weight_kn_m2"] <= float(weights.min()) + 1e-9
            own = cells["least_bars"].sel({name: best[name] for name in cells["least_bars"].dims})
            assert best["added_bars"] == names[int(own)] or path == FORMS


def test_the_best_joist_is_named_with_its_bars_and_its_camber():
    answer = spantables.optimise(JOISTS, 5, 2)
    best = answer["best"]
    sheet = spantables.check(JOISTS, 2, grid=best["settings"])
    assert sheet["passes"] and not sheet["reservations"] and best["depth_mm"] <= 200
    assert best["camber_mm"] == pytest.approx(sheet["details"]["camber_mm"]) != 0
    headline = next(line for line in answer_text(JOISTS, answer).splitlines() if line.startswith("BEST"))
    assert best["added_bars"].replace("x", "φ") in headline and "camber of 14.6 mm" in headline
    given = spantables.optimise(JOISTS, 3, 2, grid={"bar_count": 2, "bar_diameter_mm": 10})
    assert given["best"]["added_bars"] == "2x10"


@pytest.mark.parametrize("make", [joist_study, trussed_study])
def test_bars_that_do_not_fit_between_the_diagonals_are_marked_and_never_offered(make):
    """A TR12645 leaves 90 - 2 × (5 + 4.2) = 71.6 mm. 3φ10 take 70 mm, and 3φ12.5 take 77.5 mm."""
    slab = {"truss": "TR12645", "block_height_mm": 120, "cover_mm": 15, "fck_mpa": 40, "span_m": 4.0}
    for size, crowded in ((10, False), (12.5, True)):
        study = make(**slab, bar_count=3, bar_diameter_mm=size)
        study["catalogue"] = {"bar_sets": [f"3x{size}"], "bar_loads_kn_m2": [1.0]}
        assert ("bars_crowded" in spantables.check(study, 1)["reservations"]) == crowded
        result = spantables.evaluate(study)
        assert (result["least_bars"].item() < 0) == crowded
        result, masks = stored_notes.joined(result)
        assert bool(result["least_bars_note"].item() & masks["bars_crowded"]) == crowded
        assert spantables.optimise(study, 4.0, 1)["feasible"] != crowded


def test_the_nearest_slab_is_the_least_overloaded():
    grid = {"thickness_mm": [0.8, 1.25], "depth_mm": [100, 160]}
    for span, load in ((5, 3), (9, 20)):
        nearest = spantables.optimise(deck_study(**grid), span, load)["nearest"]
        worst = {
            (thickness, depth): max(
                item["utilisation"]
                for item in spantables.check(
                    deck_study(thickness_mm=thickness, depth_mm=depth, span_m=span), load
                )["checks"]
                if item["stage"] == "after_curing"
            )
            for thickness in grid["thickness_mm"]
            for depth in grid["depth_mm"]
        }
        assert (nearest["thickness_mm"], nearest["depth_mm"]) == min(worst, key=worst.get)


def test_a_factory_that_wants_only_least_bars_is_not_warned():
    study = joist_study(bar_count=None, bar_diameter_mm=None, truss="TR12644", span_m=[3.0, 3.5])
    study["grid"] |= {"span_measure": "clear", "support_width_mm": 150}
    with warnings.catch_warnings():
        warnings.simplefilter("error", spantables.SpantablesWarning)
        result = spantables.evaluate(study)
    assert result["load_kn_m2"].isnull().all() and not list(concerns(Results(result, {})))
    assert spantables.optimise(study, 3, 3)["feasible"]


def test_a_slab_that_cannot_be_built_has_no_unshored_span():
    study = trussed_study(truss="TR20745", block_height_mm=120, depth_mm=[160, 250], span_m=[2.0, 3.0])
    spans = [row for row in spantables.unshored(study)["spans"] if row["arrangement"] == "single"]
    assert [row["unshored_span_m"] is None for row in spans] == [True, False]
    tables = first_table(study)
    for line in (*tables.propping_lines(), *tables.quantities().values()):
        assert line.entries[0].text == MISSING, line.name
    (block,) = unshored_blocks(Results(spantables.evaluate(study), {}))
    assert (np.isnan(block["unshored_span_m"]) == (block["depth_mm"] == 160)).all()
    assert block["governing"][0] == "truss_too_tall"


def test_the_width_of_the_supports_of_clear_spans_is_never_called_unused(recwarn):
    """Wide supports give the same loads as the width that is assumed without them."""
    spantables.check(joist_study(span_measure="clear", support_width_mm=300), 1)
    assert not [warning for warning in recwarn if "support_width_mm" in str(warning.message)]


@pytest.mark.parametrize("size", [{}, {"deck_height_mm": 55}, {"pitch_mm": 240}])
def test_a_resized_deck_passes_on_its_old_bond_only_with_reservations(size):
    study, expected = deck_study(deck=DRAWN_DECK, **size), ["bond_from_other_sheet"] * bool(size)
    answer = spantables.check(study, 1)
    assert answer["passes"] and answer["reservations"] == expected
    assert spantables.optimise(study, 2.8, 1)["best"]["reservations"] == expected


def test_a_support_is_said_to_lift_only_under_a_load_that_lifts_it():
    study = spantables.load_study(ROOT / "tests/cases/spans/cantilever-overturns.toml")
    for load, lifts in ((0.05, False), (3, True)):
        for slab in (spantables.check(study, load), spantables.optimise(study, 1.8, load)["best"]):
            assert ("support_lifts" in slab["notes"]) == lifts


def test_notes_on_spans_say_which_span_and_which_cantilever_they_mean():
    study = spantables.load_study(CANTILEVER)
    text = " ".join(as_text(list(unshored.parts(ENGLISH, study, spantables.unshored(study, 2)))).split())
    assert "the study's own overhang must be propped" in text and "the cantilever must be" not in text
    assert "on this span or a shorter one, a support may lift" in text
    grid = {"span_m": [1.2, 2.2, 3.0]}
    table = Tables(
        next(
            Results(
                spantables.evaluate(spantables.load_study(CANTILEVER, grid=grid)), {"tables": ["span"]}
            ).tables()
        )
    )
    assert any("or a shorter one" in text for _, text in table.marks.notes())
