"""The `shape` command: its answer is the best, keeps every limit, and stands as a product of its own."""

import json
import tomllib
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import tomli_w

import spantables
from benchmarks.shapes import EXAMPLES, best_of_random, problem_of
from spantables.api.examples import example_path
from spantables.design.shapes import search
from spantables.design.shapes.drawn import product_of, with_product
from spantables.design.shapes.facts import at_its_span
from spantables.design.shapes.problem import Problem
from spantables.design.shapes.space import Space
from spantables.report.page.text import as_text
from spantables.report.shape.files import best_files
from spantables.report.shape.pages import parts
from spantables.report.wording import Wording
from spantables.runtime.stopping import Cancelled, Watcher, watched_by
from tests.shape_support import family
from tests.support import SOAK, invoke, quick

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
SHEETS = [0.8, 0.95]
TWO_SPANS = 1  # the row of `unshored`


def text_of(study, answer, language="en", units="si"):
    return as_text(parts(Wording(language, units=units), spantables.load_study(study), answer))


@pytest.fixture(scope="module", autouse=True)
def short_front():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_OF_DECKS", search._OF_DECKS._replace(levels=quick(2, soak=8)))
        yield


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    study = family("deck", workshop={"against": "mf-75"}, deck_height_mm=[55, 80])
    folder = tmp_path_factory.mktemp("deck")
    return study, spantables.shape(study, max_steel_kg_m2=9.17, load_kn_m2=5, jobs=1, output=folder), folder


def test_no_height_within_the_steel_spans_farther(deck):
    study, answer, _ = deck
    result = spantables.evaluate(
        spantables.load_study(
            study, grid={"deck_height_mm": {"from": 55, "to": 80, "step": 0.1}, "span_m": 2}
        )
    )
    spans = result.unshored_span_m.sel(arrangement="double").where(result.steel_kg_m2 <= 9.17)
    best = answer["best"]
    assert best["unshored_span_m"] == float(spans.max())
    assert (best["ribs"], best["cover_width_mm"]) == (4, 822) and best["strip_mm"] <= 1200
    assert {"max_steel_kg_m2", "coil_mm"} <= set(best["limits_reached"])


def test_the_front_rises_and_holds_the_best(deck):
    points = [(shape["steel_kg_m2"], shape["unshored_span_m"]) for shape in deck[1]["front"]]
    assert all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(points))
    assert (deck[1]["best"]["steel_kg_m2"], deck[1]["best"]["unshored_span_m"]) in points


def test_todays_deck_is_computed_from_its_drawing_and_by_its_declared_values(deck):
    study, answer, _ = deck
    floor = {"code": study["code"], "grid": {"topping_mm": 65, "thickness_mm": 0.8}}
    plain = {key: value for key, value in study["deck"].items() if key != "family"}
    plain["profile_mm"] = [[0, 0], [59.5, 0], [77.5, 75], [196.5, 75], [214.5, 0], [274, 0]]
    for key, table in (("unshored_span_m", plain), ("declared_span_m", {"use": "mf-75"})):
        row = spantables.unshored(floor | {"deck": table})["spans"][TWO_SPANS]
        assert answer["against"][key] == row["unshored_span_m"]
    assert answer["against"]["steel_kg_m2"] == pytest.approx(7.85 * 0.8 * 1200 / 822)


def spans_of_the_files(folder, kind, row):
    study = tomllib.loads((folder / "best-study.toml").read_text(encoding="utf-8"))
    table = tomllib.loads((folder / "best.toml").read_text(encoding="utf-8"))[kind]
    assert "untested" in table["name"] and "UNTESTED" in (folder / "best.dxf").read_text(encoding="utf-8")
    assert [list(sheet) for sheet in table["sheet"]] == [["thickness_mm"]]
    del table["profile_mm"]
    by_dxf = study | {kind: table | {"profile_dxf": str(folder / "best.dxf")}}
    return [
        spantables.unshored(s)["spans"][row]["unshored_span_m"] for s in (folder / "best-study.toml", by_dxf)
    ]


def test_the_product_file_and_the_drawing_give_the_claimed_span(deck, tmp_path):
    assert spans_of_the_files(deck[2], "deck", TWO_SPANS) == [deck[1]["best"]["unshored_span_m"]] * 2
    form = spantables.shape(family("form", thickness_mm=[0.65, 0.8]), load_kn_m2=3, output=tmp_path)
    assert spans_of_the_files(tmp_path, "form", 0) == [form["best"]["unshored_span_m"]] * 2
    assert form["under_load"]["tau_mpa"] is None and not form["under_load"]["stopped_by"]


def test_the_bond_that_is_asked_for_is_the_least_that_passes(deck):
    _, answer, folder = deck
    tau, span = answer["under_load"]["tau_mpa"], answer["best"]["unshored_span_m"]

    def load(**bond):
        study = spantables.load_study(
            folder / "best-study.toml", grid={"span_m": span, "method": "psc", **bond}
        )
        return float(spantables.evaluate(study).load_kn_m2.max())

    assert load(tau_mpa=tau - 0.001) < 5 <= load(tau_mpa=tau)
    assert np.isnan(load())


def test_a_load_that_another_limit_state_stops_is_told():
    answer = spantables.shape(study := family("deck"), load_kn_m2=40)
    assert answer["under_load"]["tau_mpa"] is None and "bending" in answer["under_load"]["stopped_by"]
    assert "does not carry 40 kN/m²" in text_of(study, answer)


def test_the_winner_casts_its_overhang_without_props():
    """The lightest sheet spans 2.6 m, but its table props an overhang of 1.05 m there."""
    study = family("deck", thickness_mm=SHEETS, cantilever_m=[0, 1.05], top_steel_mm2_m=800, span_m=2.6)
    cells = spantables.to_dataframe(spantables.evaluate(study), cantilever_m=1.05)
    assert cells["note"].str.contains("cantilever_propped").tolist() == [True, False]
    assert cells["props"].tolist() == [0, 0]
    best = spantables.shape(study, span_m=2.6)["best"]
    assert best["thickness_mm"] == 0.95 and not best["notes"]
    study = family("deck", cantilever_m=[0, 1.5], top_steel_mm2_m=800)
    assert spantables.shape(study, span_m=2)["to_relax"][0][0]["limit"] == "cantilever_propped"
    conclusion = list(parts(Wording("en"), spantables.load_study(study), spantables.shape(study)))[1]
    assert "cantilever must be propped" in conclusion.text and conclusion.tone == "warning"


def test_an_opening_that_needs_beams_stops_the_load_and_goes_to_the_written_study():
    opening = {"at_m": 1.2, "across_m": 2, "length_mm": 1500, "width_mm": 1500}
    study = family("deck") | {"opening": [opening], "load": [{"kind": "line-across", "value_kn_m": 6}]}
    answer = spantables.shape(study, load_kn_m2=3)
    assert answer["under_load"]["stopped_by"][0] == "opening_needs_beams"
    assert "carries no load" in text_of(study, answer)
    texts = best_files(Wording("en"), spantables.load_study(study), answer["best"])
    written = tomllib.loads(texts["best-study.toml"])
    assert written["load"][0]["value_kn_m"] == 6 and written["opening"][0].items() >= opening.items()


def test_a_sheet_that_is_only_formwork_needs_no_bond():
    study = family("deck", formwork_only=True, bar_count=1, bar_diameter_mm=10)
    assert "The cured slab carries 2 kN/m²" in text_of(study, spantables.shape(study, load_kn_m2=2))


@pytest.mark.parametrize(("language", "units", "words"), [("pt", "si", "sem escoras"), ("en", "us", "psi")])
def test_the_report_is_in_each_language_and_unit_system(deck, language, units, words):
    text = text_of(*deck[:2], language, units)
    assert words in text and (units == "si" or " mm" not in text)


def test_a_shape_that_finite_strips_refuse_gives_way_to_the_next():
    sizes = {"rib_top_mm": 115, "rib_bottom_mm": 60, "stiffener_depth_mm": 10}
    study = family("deck", deck_height_mm=[95, 120], pitch_mm=205, **sizes)
    answer = spantables.shape(study, jobs=1)
    best, rejected = answer["best"], answer["rejected"]
    assert rejected["unshored_span_m"] > best["unshored_span_m"]
    ratios = [min(own["ratio"] for own in shape["second_opinion"].values()) for shape in (rejected, best)]
    assert ratios[0] < 0.9 <= ratios[1]
    assert "so the next shape was taken" in text_of(study, answer)


@pytest.mark.parametrize(
    ("span", "goal", "sheet"), [(2.0, "steel", 0.8), (2.9, "steel", 0.95), (2.0, "cost", 0.8)]
)
def test_a_span_gets_the_lightest_sheet_that_stands(span, goal, sheet):
    study = family("deck", deck_height_mm=67, thickness_mm=SHEETS)
    study["cost"] = {"sheet_per_kg": 10, "concrete_per_m3": 400, "bars_per_kg": 0}
    best = spantables.shape(study, span_m=span, minimise=goal)["best"]
    assert best["thickness_mm"] == sheet and best["unshored_span_m"] >= span
    assert best["cost_m2"] == pytest.approx(10 * best["steel_kg_m2"] + 400 * best["concrete_m3_m2"])


@pytest.mark.parametrize(
    ("changes", "options", "limit"),
    [
        ({"workshop": {"coil_mm": 250}}, (), "coil_mm"),
        ({"rib_top_mm": 100, "rib_bottom_mm": 110}, (), "max_web_degrees"),
        ({"topping_mm": 30}, (), "topping_too_thin"),
        ({}, ("--max-steel", 5), "max_steel_kg_m2"),
        ({}, ("--span", 6), "span_m"),
    ],
)
def test_when_nothing_fits_the_limit_to_relax_is_named(changes, options, limit, tmp_path, monkeypatch):
    monkeypatch.setattr("spantables.report.page.pdf.as_pdf", lambda _: b"")
    (path := tmp_path / "study.toml").write_text(tomli_w.dumps(study := family("deck", **changes)), "utf-8")
    done = invoke("shape", path, *options, "--json", "-o", tmp_path)
    answer = json.loads(done.stdout)
    assert (done.exit_code, answer["best"]) == (1, None)
    assert [[entry["limit"] for entry in way] for way in answer["to_relax"]] == [[limit]]
    assert "No shape keeps all the limits" in text_of(study, answer)
    assert not (tmp_path / "best.toml").exists()


@pytest.mark.parametrize(
    ("study", "options", "words"),
    [
        (example_path("mf-50"), {}, "init shape-deck"),
        (family("deck", tau_mpa=0.2, method="psc"), {}, "tau_mpa.*never carried"),
        (family("deck", modulus_mm3_m=20_000), {}, "modulus_mm3_m.*never carried"),
        (family("deck"), {"minimise": "cost"}, "span"),
        (family("deck"), {"minimise": "carbon", "span_m": 2}, r"\[carbon\]"),
        (family("deck"), {"max_steel_kg_m2": -1}, "max-steel"),
    ],
)
def test_bad_input_is_refused(study, options, words):
    with pytest.raises(spantables.InputError, match=words):
        spantables.shape(study, **options)


def test_sdi_keeps_to_its_prequalified_range_unless_the_bond_is_to_be_tested():
    tall = {"code": "sdi-c-2017", "deck_height_mm": 80}
    assert spantables.shape(family("deck", **tall))["to_relax"][0][0]["limit"] == "prequalified_height"
    assert spantables.shape(family("deck", method="m-k", **tall))["feasible"]


def test_a_family_holds_no_bond():
    study = family("deck")
    study["deck"]["sheet"][0]["tau_mpa"] = 0.2
    with pytest.raises(spantables.InputError, match=r"tau_mpa.*not for a family"):
        spantables.load_study(study)


def test_a_search_tells_its_progress_and_can_be_stopped(tmp_path):
    class Impatient(Watcher):
        def report(self, stage, done, total):
            if stage == "searching":
                self.cancel()

    with pytest.raises(Cancelled), watched_by(Impatient()):
        spantables.shape(example_path("shape-deck"), jobs=1, output=tmp_path)
    assert not list(Path(tmp_path).iterdir())


@pytest.mark.usefixtures("quiet_numpy")
@pytest.mark.parametrize("code", ["en1994-2004", "nbr8800-2024", "sdi-c-2017"])
def test_any_member_of_a_family_is_its_own_drawing(code):
    """Re-entrant ribs and every number of stiffeners included."""
    sizes = {"rib_top_mm": [60, 220], "rib_bottom_mm": [60, 200], "pitch_mm": [150, 350]}
    counts = {"crest_stiffeners": [0, 1, 2, 3], "trough_stiffeners": [0, 1, 2, 3]}
    study = spantables.load_study(
        family("deck", code=code, workshop={"max_web_degrees": 120}, **sizes, **counts)
    )
    problem = Problem(study, Space.of(study))
    rows = problem.space.random(np.random.default_rng(len(code)), 2000)
    rows = rows[problem.geometry(rows).violation == 0][: quick(3, soak=100)]
    for row, span in zip(rows, problem.computed(rows).span, strict=True):
        values = problem.space.one(row)
        drawn = with_product(study, product_of(study, values), values)
        assert at_its_span(drawn, values)[1] == np.floor(1000 * span + 1e-6) / 1000


@pytest.mark.skipif(not SOAK, reason="a whole search takes half a minute: make soak runs it")
@pytest.mark.parametrize(
    ("example", "today", "best"), [("shape-deck", 2.136, 2.783), ("shape-form", 1.405, 1.698)]
)
def test_an_example_gains_what_the_validation_page_says(example, today, best):
    answer = spantables.shape(example_path(example), max_steel_kg_m2=EXAMPLES[example])
    assert answer["against"]["unshored_span_m"] == pytest.approx(today, abs=0.01)
    assert answer["best"]["unshored_span_m"] == pytest.approx(best, rel=0.01)
    assert answer["best"]["unshored_span_m"] >= best_of_random(problem_of(example), 500)
