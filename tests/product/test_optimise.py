"""The optimiser against plain enumeration of the catalogue's cells."""

import json
import re
import shlex
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import spantables
from spantables.cli.options import parse_settings
from spantables.cli.suggestion import check_command
from tests.support import ROOT, cells_of, deck_study, has_note, invoke, quick, random_study, trussed_study
from tests.validation.ribs import joist_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
EXAMPLES = [ROOT / "configs/optimise-deck.toml", ROOT / "configs/optimise-trussed.toml"]
ASSUMPTIONS = ("method", "shear_model")
KEYS = {"weight": "self_weight_kn_m2", "depth": "depth_mm", "cost": "cost_m2"}
FREE = {"concrete_per_m3": 0, "sheet_per_kg": 0, "bars_per_kg": 0, "props_per_m": 0}
FREE |= {"truss_per_kg": 0, "blocks_per_m3": 0}
CONCRETE = {25: 480, 30: 510, 35: 550, 40: 600}


def priced(seed, system):
    rates = {"concrete_per_m3": {str(fck): rate for fck, rate in CONCRETE.items()}, "props_per_m": 90}
    return random_study(seed, system) | {"cost": FREE | rates}


def enumerated(study, span, load, *, no_props=False):
    """The objectives of each slab that works under every assumption that has data."""
    result = spantables.evaluate(spantables.load_study(study, grid={"span_m": span}))
    result["counts"] = ~has_note(result, "method_not_available")
    slabs = defaultdict(list)
    for inputs, cell in cells_of(
        result[["load_kn_m2", "props", "counts", "self_weight_kn_m2", "concrete_m3_m2"]]
    ):
        if cell.counts:
            slabs[tuple(item for item in inputs.items() if item[0] not in ASSUMPTIONS)].append(cell)
    found = []
    for choices, cells in slabs.items():
        if all(cell.load_kn_m2 >= load and not (no_props and cell.props) for cell in cells):
            slab, cell = dict(choices), cells[0]
            depth = slab.get("depth_mm") or slab["topping_mm"] + slab["block_height_mm"]
            cost = CONCRETE[slab["fck_mpa"]] * cell.concrete_m3_m2 + 90 * cell.props / span
            found.append({"weight": float(cell.self_weight_kn_m2), "depth": depth, "cost": float(cost)})
    return found


@pytest.mark.parametrize("system", ["deck", "trussed"])
@pytest.mark.parametrize("seed", quick([0, 3], soak=range(4)))
def test_the_optimum_is_that_of_enumeration_and_passes_check(seed, system):
    random, no_props = np.random.default_rng(seed), seed == 3
    span = round(random.uniform(2.2, 3.2) if not no_props else {"deck": 2.3, "trussed": 1.0}[system], 2)
    study, load = priced(seed, system), round(random.uniform(2, 5), 1)
    slabs = enumerated(study, span, load, no_props=no_props)
    for objective, key in KEYS.items():
        answer = spantables.optimise(study, span, load, objective, no_props=no_props)
        assert 0 < answer["feasible_candidates"] == len(slabs)
        ranked = [slab[key] for slab in (answer["best"], *answer["alternatives"])]
        assert ranked == pytest.approx(sorted(slab[objective] for slab in slabs)[:6])
        (name,) = set(ASSUMPTIONS) & set(study["grid"])
        for assumption in set(study["grid"][name]) - set(answer["best"]["methods_without_data"]):
            grid = answer["best"]["settings"] | {"span_m": span, name: assumption}
            assert spantables.check(study, load, grid=grid, no_props=no_props)["passes"]


def test_studies_compete_and_the_front_is_what_no_slab_beats():
    studies = [priced(0, "deck"), priced(0, "trussed")]
    points = {(slab["cost"], slab["weight"]) for study in studies for slab in enumerated(study, 2.6, 3)}
    front = sorted(p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points))
    answer = spantables.optimise(studies, 2.6, 3, "cost", pareto="weight")
    found = [(slab["cost_m2"], slab["self_weight_kn_m2"]) for slab in answer["pareto"]["front"]]
    assert len(front) > 1 and np.array(found) == pytest.approx(np.array(front))
    assert answer["best"]["cost_m2"] == pytest.approx(front[0][0])
    assert [slab["system"] for slab in answer["best_of_each_study"]] == ["deck", "trussed"]


@pytest.mark.parametrize(("key", "values"), [("method", ["m-k", "psc-friction"]), ("gamma_q", [1.4, 1.8])])
def test_an_assumption_is_never_the_kindest(key, values):
    def depth(value):
        study = deck_study(depth_mm={"from": 100, "to": 200, "step": 2}, **{key: value})
        return spantables.optimise(study, 3.0, 6, "depth")["best"]["depth_mm"]

    alone = [depth(value) for value in values]
    assert min(alone) < max(alone) == depth(values)


def test_each_cell_of_a_chart_is_its_own_optimum():
    study = priced(1, "deck")
    chart = spantables.optimise(study, [2.0, 3.0, 6.0], [2, 5], "cost")["chart"]
    assert len(chart) == 6 and {bool(cell["best"]) for cell in chart} == {True, False}
    for cell in chart:
        least = min(
            (slab["cost"] for slab in enumerated(study, cell["span_m"], cell["required_load_kn_m2"])),
            default=None,
        )
        assert (cell["best"] and cell["best"]["cost_m2"]) == pytest.approx(least)


def test_a_continuous_depth_is_solved_for_and_rounded_up():
    study = deck_study(depth_mm=[100, 200])
    best = spantables.optimise(study, 3.0, 6, "depth", continuous_depth=True)["best"]
    least = best["least_depth_mm"]
    assert 100 < least < 200 and best["depth_mm"] == 5 * np.ceil(least / 5)
    for depth, passes in ((best["depth_mm"], True), (least, True), (least - 0.02, False)):
        assert spantables.check(study, 6, grid={"span_m": 3.0, "depth_mm": depth})["passes"] == passes
    shallow = spantables.optimise(study, 3.0, 6, "depth", continuous_depth=True, max_depth_mm=least - 1)
    assert not shallow["feasible"] and shallow["nearest"]["stopped_by"]


@pytest.mark.parametrize(
    ("study", "rate", "quantity"),
    [
        (deck_study(), "sheet_per_kg", 13.11),
        (deck_study(), "concrete_per_m3", 0.090 + 0.025),
        (deck_study(), "props_per_m", 1 / 2.8),
        # A mesh of 0.1 % of the topping, both ways.
        (deck_study(), "bars_per_kg", 2 * 90e-6 * 7850),
        (trussed_study(), "blocks_per_m3", 0.080 * 270 / (270 + 95)),
    ],
)
def test_each_rate_multiplies_its_quantity(study, rate, quantity):
    answer = spantables.optimise(study | {"carbon": FREE | {rate: 7}}, 2.8, 1, "carbon")
    assert answer["best"]["carbon_m2"] == pytest.approx(7 * quantity)


@pytest.mark.parametrize(
    ("case", "span", "key", "chosen"),
    [
        ("06a-bar-through-trough-stiffener", 3.5, "bar_height_mm", 40),
        ("06b-top-bars-too-close", 3, "top_diameter_mm", 16),
        ("06c-top-bars-too-far-apart", 3, "top_diameter_mm", None),
    ],
)
def test_bars_that_cannot_be_placed_are_never_the_optimum(case, span, key, chosen):
    answer = spantables.optimise(ROOT / f"tests/cases/deck/{case}.toml", span, 3)
    slabs = [slab for slab in (answer["best"], *answer["alternatives"]) if slab]
    assert [slab[key] for slab in slabs] == ([chosen] if chosen else [])
    assert chosen or answer["nearest"]["stopped_by"] == ["top_bars_too_far_apart"]


def test_nor_are_bars_that_crowd_the_base_of_a_joist():
    study = joist_study(bar_count=[2, 4], bar_diameter_mm=8, span_m=3.2)
    assert spantables.check(study, 2, grid={"bar_count": 4})["notes"].count("bars_crowded") == 1
    answer = spantables.optimise(study, 3.2, 2)
    assert (answer["feasible_candidates"], answer["best"]["bar_count"]) == (1, 2)


def test_each_size_of_top_bar_is_a_candidate_where_the_cell_counts_its_own():
    study = joist_study(slab_spans=2, top_diameter_mm=[5, 8, 16]) | {"catalogue": {"bar_sets": ["2x8"]}}
    answer = spantables.optimise(study, 4.0, 2)
    assert answer["candidates"] == 3
    for slab in (answer["best"], *answer["alternatives"]):
        sheet = spantables.check(study, 2, grid=slab["settings"])
        assert sheet["passes"] and slab["top_bar_count"] == sheet["details"]["top_bar_count"] > 0


def test_the_three_systems_compete():
    studies = [*EXAMPLES, ROOT / "configs/optimise-joist.toml"]
    answer = spantables.optimise(studies, 2.8, 2, "cost")
    bests = answer["best_of_each_study"]
    assert [slab["system"] for slab in bests] == ["deck", "trussed", "joist"]
    assert answer["best"]["cost_m2"] == min(slab["cost_m2"] for slab in bests)
    for study, slab in zip(studies, bests, strict=True):
        assert spantables.check(study, 2, grid=slab["settings"])["passes"]


def test_a_job_in_us_units_is_the_same_job_and_its_check_can_be_pasted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("us.toml").write_text(EXAMPLES[0].read_text("utf-8") + '[catalogue]\nunits = "us"\n', "utf-8")
    options = ["--span-ft", 9, "--load", "80psf", "--max-depth-in", 6, "--set", "finishes_psf=15"]
    done = invoke("optimise", "us.toml", *options, "--minimise", "cost")
    assert "9'-0\" and 80 psf" in done.stdout and not re.search(r"kN|\bmm|m²", done.stdout)
    grid = {"finishes_kn_m2": 0.718204}
    metric = spantables.optimise(EXAMPLES[0], 2.7432, 3.830421, "cost", max_depth_mm=152.4, grid=grid)
    assert f"{metric['best']['cost_m2'] * 0.3048**2:.2f}" in done.stdout
    table = pd.read_csv("outputs/optimise/optimise.csv")
    assert table["load_psf"][0] == pytest.approx(metric["best"]["load_kn_m2"] / 0.04788026, rel=1e-5)
    (line,) = (line for line in done.stdout.splitlines() if "spantables check" in line)
    assert invoke(*shlex.split(line)[1:]).exit_code == 0


def test_a_missing_rate_is_not_taken_as_zero():
    rates = {name: 1 for name in FREE if name != "props_per_m"}
    with pytest.raises(spantables.InputError, match=r"cost\.props_per_m: is missing"):
        spantables.optimise(deck_study() | {"cost": rates}, 2.8, 1, "cost")


def test_the_command_prints_the_check_of_its_answer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = invoke("optimise", *EXAMPLES, "--span", 3, "--load", 4, "--minimise", "cost")
    assert done.exit_code == 0 and "illustrative" in done.stdout
    assert {path.suffix for path in tmp_path.glob("outputs/optimise/*")} == {".pdf", ".csv", ".png"}
    (line,) = (line for line in done.stdout.splitlines() if "spantables check" in line)
    assert invoke(*shlex.split(line[line.index("spantables check") :])[1:]).exit_code == 0


def test_when_nothing_works_it_exits_with_1_and_names_the_nearest(tmp_path):
    done = invoke("optimise", EXAMPLES[0], "--span", 4, "--load", 8, "--json", "-o", tmp_path)
    answer = json.loads(done.stdout)
    assert (done.exit_code, answer["feasible"], answer["best"]) == (1, False, None)
    nearest = answer["nearest"]
    assert (nearest["thickness_mm"], nearest["depth_mm"], nearest["stopped_by"]) == (
        1.25,
        170,
        ["shear_bond"],
    )


def test_a_rate_per_tonne_draws_a_warning_with_the_hint():
    study = spantables.load_study(ROOT / "tests/cases/laboratory/carbon-per-tonne.toml").resolved()
    with pytest.warns(spantables.SpantablesWarning, match=r"sheet_per_kg: 2500 .* write 2\.5"):
        spantables.optimise(study, 3, 3, "carbon")
    study["carbon"]["sheet_per_kg"] = 2.5
    assert not spantables.load_study(study).rates["carbon"].find_warnings("carbon")
    assert spantables.optimise(study, 3, 3, "carbon")["best"]["carbon_m2"] == pytest.approx(64.5, abs=0.3)


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")
@pytest.mark.parametrize(
    "name", ["A$x", "T `1`", "12", "1:2:3", 'a"b', "it's", "a\\b", "[T]", "TR 8", "true"]
)
def test_the_printed_command_can_be_pasted(name):
    answer = {"best": {"study_number": 1, "settings": {"truss": name}}, "required_load_kn_m2": 2}
    line = check_command(
        Path("my study.toml"), spantables.load_study(trussed_study()), [], answer | {"no_props": False}
    )
    words = subprocess.run(["sh", "-c", f"printf '%s\\n' {line}"], capture_output=True, text=True).stdout
    *_, study, _, _, _, setting = words.splitlines()
    assert study == "my study.toml" and parse_settings([setting]) == {"truss": name}
