"""The command and the function `reliability`, their files, and the page's tab."""

import json
import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pdfplumber
import pytest
import tomli_w

import spantables
from spantables.api.reliability import assessed
from spantables.report.reliability.conclusion import plan_lines
from spantables.report.wording import Wording
from spantables.web import answers
from tests.support import DRAWN_DECK, ROOT, cells, deck_study, invoke, trussed_study
from tests.web_support import Session, words

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
TESTS, SAMPLES = ROOT / "configs/mf50-bending-tests.csv", ROOT / "tests/formats/reliability"
STATED = {"reliability": {"bond": {"law": "lognormal", "bias": 1.0, "cov": 0.1}}}
SMALL = {"depth_mm": [100, 130, 160], "span_m": [1.8, 2.6, 3.4, 4.2]}
NEW_SHAPE = DRAWN_DECK | {"sheet": [{"thickness_mm": 0.9}]}


def text_of(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages[:3]).split())


def filled_in(plan, **options):
    """As a laboratory returns it, with loads near the expected ones."""
    table = pd.read_csv(plan, **options)
    expected = next(name for name in table if name.startswith("expected_load"))
    table[expected.removeprefix("expected_")] = table[expected] * np.resize([1.03, 0.96, 1.0], len(table))
    table.to_csv(plan, index=False, **options)
    return plan


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reliability")
    done = invoke(
        "reliability", ROOT / "configs/reliability.toml", TESTS, "--plan", 4, "--json", "-o", folder
    )
    assert done.exit_code == 0
    return json.loads(done.stdout), folder


def test_the_answer_and_the_csv_agree_and_change_no_table(example):
    answer, folder = example
    table = pd.read_csv(folder / "reliability.csv")
    loads = cells(ROOT / "configs/reliability.toml").load_kn_m2
    assert [(row["thickness_mm"], row["method"]) for row in answer["beta"]] == [(1.25, "m-k"), (1.25, "psc")]
    for row in answer["beta"]:
        own = table[table.method == row["method"]]
        assert own.load_kn_m2.tolist() == pytest.approx(loads.sel({"method": row["method"]}).values.ravel())
        assert own.beta.agg(["min", "median", "max"]).tolist() == pytest.approx(
            [row[k] for k in ("min", "median", "max")]
        )
        assert row["below_target"] == (own.beta < 3.8).sum()
        assert (own.beta_harsher < own.beta).all() and (own.status == "converged").all()
        assert row["lowest"]["outside_tested_range"] and row["inside_tested_range"]["min"] > row["min"] + 0.5
        assert sum(row["lowest"]["shares"].values()) == pytest.approx(1)


def test_the_report_opens_with_its_conclusion_and_its_scope(example):
    text = text_of(example[1] / "reliability.pdf")
    order = (
        *(
            "index β runs from",
            "shear bond alone",
            "never as a verdict",
            "over depth and span",
            "Tests Planned",
        ),
        *(
            "What drives the scatter",
            "every cell reaches 3.8",
            "by importance sampling",
            "The next specimens",
        ),
        *("ductility was assumed", "Gumbel 0.93 0.20", "Gumbel 1.00 0.40"),
    )
    places = [text.index(phrase) for phrase in order]
    assert places == sorted(places)


@pytest.mark.parametrize("method", ["m-k", "psc"])
def test_the_factor_is_the_lowest_that_reaches_the_target(method):
    def answer(**grid):
        return spantables.reliability(
            deck_study(method=method, **SMALL, **grid)
            | {"reliability": STATED["reliability"] | {"target": 3.3}}
        )

    first = answer()
    (factor,) = first["factor_for_target"]
    enough, short = (answer(**{factor["input"]: factor["factor"] - less}) for less in (0, 0.01))
    assert enough["beta"][0]["min"] >= 3.3 > short["beta"][0]["min"]
    loads = [cell["load_kn_m2"] for cell in enough["cells"]]
    assert [cell["load_for_target_kn_m2"] for cell in first["cells"]] == pytest.approx(loads)


def test_the_planned_specimens_can_be_built_and_bring_the_cells_inside(example, tmp_path):
    answer, folder = example
    plan = pd.DataFrame(answer["plan"])
    assert len(plan) == 4 and (plan.span_mm == 4 * plan.shear_span_mm).all() and (plan.width_mm == 915).all()
    assert (plan.shear_span_mm >= np.maximum(450, 3 * plan.depth_mm)).all()
    moment = plan.expected_load_kn / 2 * plan.shear_span_mm / plan.width_mm
    assert (moment < 0.8 * 1587 * 345 * (plan.depth_mm - 26.36) / 1e6).all()

    with pytest.raises(spantables.InputError, match="load_kn"):
        spantables.calibrate(folder / "plan.csv", deck="mf-50")
    tested = filled_in(shutil.copy(folder / "plan.csv", tmp_path))
    later = spantables.reliability(ROOT / "configs/reliability.toml", [TESTS, tested], grid={"method": "m-k"})
    (before, _), (after,), (effect,) = answer["beta"], later["beta"], answer["plan_effect"]
    assert (
        effect["brought_inside"] == 2 * (before["outside_tested_range"] - after["outside_tested_range"]) > 0
    )
    assert after["min"] > before["min"] + 0.3 and not [text for text in later["warnings"] if "column" in text]


@pytest.mark.parametrize(
    ("look", "options"),
    [
        ({}, {}),
        ({"units": "us"}, {}),
        ({"language": "pt", "decimal_comma": True}, {"sep": ";", "decimal": ",", "encoding": "utf-8-sig"}),
    ],
)
def test_a_new_shape_gets_a_first_campaign_that_calibrate_reads(look, options, tmp_path):
    study = deck_study(deck=NEW_SHAPE, depth_mm=[120, 150], span_m=[2, 4]) | {"catalogue": look}
    answer = spantables.reliability(study, output=tmp_path)
    assert not answer["beta"] and {row["expected_from"] for row in answer["plan"]} == {"stand-in"}
    assert pd.DataFrame(answer["plan"]).shear_span_mm.value_counts().tolist() == [3, 3]
    plan = filled_in(tmp_path / "plan.csv", **options)
    (deck := tmp_path / "deck.toml").write_text(tomli_w.dumps({"format": 1, "deck": NEW_SHAPE}), "utf-8")
    (sheet,) = spantables.calibrate(plan, deck=deck)["sheets"]
    assert sheet["m_k"]["characteristic"]["m_mpa"] > 0

    results = plan.read_bytes()
    with pytest.raises(spantables.OutputError, match="holds the loads of tests"):
        spantables.reliability(study, plan=6, output=tmp_path)
    assert plan.read_bytes() == results


def test_the_first_campaign_of_a_deep_slab_has_two_shear_spans():
    plan = spantables.reliability(deck_study(deck=NEW_SHAPE, depth_mm=300, span_m=3.0))["plan"]
    assert [row["shear_span_mm"] for row in plan] == [1500] * 3 + [900] * 3


def test_tests_count_for_their_own_sheet_and_profile_alone():
    answer = spantables.reliability(
        deck_study(thickness_mm=[0.8, 1.25], method=["m-k", "psc"]), pd.read_csv(TESTS)
    )
    assert {row["thickness_mm"] for row in answer["beta"]} == {1.25}
    assert [row["reason"] for row in answer["without_index"]] == ["no_tests", "no_load"]
    with pytest.warns(spantables.SpantablesWarning, match=r"1\.25 mm sheet are not used"):
        assert not spantables.reliability(deck_study(thickness_mm=0.8), TESTS)["beta"]

    tests = pd.read_csv(TESTS).assign(thickness_mm=0.9, depth_mm=lambda table: table.depth_mm + 10)
    swept = spantables.reliability(deck_study(deck=DRAWN_DECK, deck_height_mm=[50, 60]), tests)["cells"]
    assert [(cell["status"], cell["beta"] is None) for cell in swept] == [
        ("other_profile", True),
        ("converged", False),
    ]


def test_a_cell_without_an_index_says_why(monkeypatch, tmp_path):
    grid = {"bar_count": 1, "formwork_only": [False, True], "span_m": [2.0, 9.0]}
    monkeypatch.setattr("spantables.probability.form.MOST_ITERATIONS", 1)
    answer = spantables.reliability(deck_study(**grid) | STATED, output=tmp_path / "report.pdf")
    assert sorted(cell["status"] for cell in answer["cells"]) == [
        "no_bond",
        "no_load",
        "no_load",
        "not_converged",
    ]
    assert {cell["beta"] for cell in answer["cells"]} == {None} and answer["beta"][0]["not_converged"] == 1
    assert "FORM did not converge: 1" in text_of(tmp_path / "report.pdf")


def test_a_cell_beyond_the_end_of_the_tested_line_counts_as_below_the_target():
    tests = pd.read_csv(TESTS)
    tests.loc[tests.shear_span_mm == 900, "load_kn"] = [5.0, 6.0, 5.5]
    tests.loc[tests.shear_span_mm == 600, "load_kn"] *= 0.7
    answer = spantables.reliability(deck_study(depth_mm=160, span_m=[1.8, 4.6], mk_gamma_sl=1.0), tests)
    assert answer["cells"][1]["status"] == "no_resistance" and answer["beta"][0]["below_target"] == 2


@pytest.mark.parametrize(
    ("study", "plan", "message"),
    [
        (trussed_study(), None, "ribbed slab has none"),
        (deck_study(), -1, "outside 0 to 60"),
        (deck_study(depth_mm=60), None, "no slab of this study"),
        (deck_study(span_m=np.linspace(2, 4, 600), depth_mm=np.linspace(100, 160, 600)), None, "narrow it"),
        (deck_study() | {"reliability": {"bond": {"law": "weibull", "bias": 1, "cov": 0.1}}}, None, "gumbel"),
        (deck_study() | {"reliability": {"variable": {"law": "gumbel", "bias": 1, "cov": 40}}}, None, "cov"),
    ],
)
def test_bad_input_is_explained(study, plan, message):
    with pytest.raises(spantables.InputError, match=message):
        spantables.reliability(study, plan=plan)


def test_the_terminal_speaks_portuguese_and_names_what_no_test_covers(tmp_path):
    settings = ("method=psc", "span_m=2.6", "depth_mm=140", "stud_count=1", "point_load_kn=2")
    options = [word for setting in settings for word in ("--set", setting)]
    done = invoke(
        "reliability", SAMPLES / "study.toml", *options, "--language", "pt", "-o", tmp_path / "a.pdf"
    )
    for phrase in ("somente o cisalhamento longitudinal", "ancoragens", "cargas concentradas", "Este estudo"):
        assert phrase in done.stdout


def test_tests_judge_a_slab_with_a_placed_load_and_an_opening(tmp_path):
    items = {"load": [{"kind": "point", "value_kn": 4, "at_m": 1.0}]}
    items["opening"] = [{"length_mm": 200, "width_mm": 200}]
    answer = spantables.reliability(deck_study() | items, TESTS, 1, output=tmp_path / "report.pdf")
    lowest = answer["beta"][0]["lowest"]
    assert lowest["sampled_beta"] == pytest.approx(lowest["beta"], abs=0.05)
    assert "strips beside an opening" in text_of(tmp_path / "report.pdf")


def test_the_stored_samples_still_open():
    answer = spantables.reliability(SAMPLES / "study.toml")
    assert answer["target"] == 3.3 and answer["variables"]["variable"] == {
        "law": "gumbel",
        "bias": 0.92,
        "cov": 0.25,
    }
    assert list(pd.read_csv(SAMPLES / "reliability.csv")) == list(answer["cells"][0])
    (sheet,) = spantables.calibrate([TESTS, SAMPLES / "plan.csv"], deck="mf-50")["sheets"]
    assert len(sheet["specimens"]) == 12


def test_the_page_plans_a_first_campaign_with_no_tests(tmp_path):
    page = Session(tmp_path)
    page.do("example", name="mf-50")
    page.set("asked.tests.plan", "6")
    assert "0.8 mm sheet needs a first campaign" in words(page.view("tests"))
    file = answers.downloaded(page.workspace, {**page.work, "download": "plan"})
    assert file["name"] == "plan.csv" and len(pd.read_csv(Path(file["path"]))) == 6


def test_the_page_says_whose_loads_are_judged_and_which_table_is_lowest(tmp_path):
    page, study = Session(tmp_path), deck_study(**SMALL, thickness_mm=1.25, method=["m-k", "psc"])
    page.do("example", name="mf-50")
    page.text = tomli_w.dumps(study := study | {"deck": {"use": "mf-50"}})
    page.give("tests", TESTS)
    lowest = min(spantables.reliability(study, TESTS)["beta"], key=lambda row: row["min"])["method"]
    name, text = {"m-k": "m-k", "psc": "partial"}[lowest], words(page.view("tests"))
    assert f"lowest index is in the table of 1.25 mm, {name}" in text and "that the study now has" in text


def test_a_campaign_that_is_begun_is_told_only_what_it_lacks(monkeypatch):
    found = []
    module = sys.modules[assessed.__module__]
    monkeypatch.setattr(module, "assessed", lambda *given: found.append(assessed(*given)) or found[-1])
    spantables.reliability(deck_study(**SMALL), pd.read_csv(TESTS).nsmallest(2, "shear_span_mm"), plan=1)
    (plan,), (line,) = found[0].plans, plan_lines(Wording(), found[0])
    assert plan.lacking == 4 and "to complete the standard's campaign: 4." in line
