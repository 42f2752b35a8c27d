"""The longest spans are those at which `check` turns from pass to fail."""

import json
from functools import partial

import numpy as np
import pandas as pd
import pytest

import spantables
from tests.support import ROOT, deck_study, failing, invoke, quick, random_study
from tests.validation.ribs import joist_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
SPANS_UNDER_A_SHEET = {"single": 1, "double": 2, "triple": 3}


def sampled(study, load, key, seed):
    """A few rows that have this span, each with the inputs of its slab."""
    rows = [row for row in spantables.unshored(study, load)["spans"] if row[key]]
    is_deck = study.system == "deck"
    rows = [row for row in rows if row["arrangement"] in (SPANS_UNDER_A_SHEET if is_deck else ["single"])]
    for number in np.random.default_rng(seed).choice(len(rows), quick(3, soak=5), replace=False):
        row = rows[number]
        inputs = {name: row.get(name, values[0]) for name, values in study.axes.items()}
        yield row, inputs | ({"deck_spans": SPANS_UNDER_A_SHEET[row["arrangement"]]} if is_deck else {})


@pytest.mark.parametrize("system", ["deck", "trussed"])
@pytest.mark.parametrize("seed", range(quick(2, soak=6)))
def test_no_span_up_to_the_longest_needs_props_and_one_millimetre_more_does(seed, system):
    study = spantables.load_study(random_study(seed, system))
    for row, inputs in sampled(study, None, "unshored_span_m", seed):
        span = row["unshored_span_m"]
        at, beyond = (
            spantables.check(study, 0, grid=inputs | {"span_m": round(span + step, 3)}, no_props=True)
            for step in (0, 0.001)
        )
        assert not {state for state in failing(at) if state.startswith("form_")}, row
        assert row["governing"] in failing(beyond), row
        shorter = np.arange(500, round(1000 * span) + 1) / 1000
        assert spantables.evaluate(study.with_values(**inputs | {"span_m": shorter})).props.max() <= 0


@pytest.mark.parametrize("system", ["deck", "trussed"])
@pytest.mark.parametrize("kind", ["propped", "unpropped"])
def test_the_span_under_a_load_passes_and_one_millimetre_more_fails(kind, system):
    study = spantables.load_study(random_study(2, system), grid={"fck_mpa": 30})
    for row, inputs in sampled(study, 4, f"{kind}_span_m", 2):
        at, beyond = (
            spantables.check(
                study,
                4,
                grid=inputs | {"span_m": round(row[f"{kind}_span_m"] + step, 3)},
                no_props=kind == "unpropped",
            )
            for step in (0, 0.001)
        )
        assert at["passes"] and not beyond["passes"], row
        assert row[f"{kind}_governing"] in {*failing(beyond), *beyond["faults"]}, row


def test_a_sag_without_ponding_gives_the_closed_form():
    """5 w L⁴ / (384 E I) = L / 300, which is reached before ponding starts at L / 250."""
    (single, *_) = spantables.unshored(deck_study(form_deflection_ratio=300))["spans"]
    weight = 13.11 * 9.81e-3 + 25 * 0.115  # N/mm on one metre: the sheet, and 115 mm of concrete
    span = (384 * 200_000 * 786_502 / (5 * weight * 300)) ** (1 / 3)
    assert (single["unshored_span_m"], single["governing"]) == (np.floor(span) / 1000, "form_deflection")


def test_a_joist_has_the_spacing_of_its_props_and_a_propped_cantilever():
    single, *_, cantilever = spantables.unshored(joist_study(camber_ratio=350), "40 psf")["spans"]
    assert (single["unshored_span_m"], single["governing"]) == (1.157, "truss_top_wire")
    assert cantilever["unshored_span_m"] is None and "cantilever_propped" in cantilever["notes"]
    for step, passes in ((0, True), (0.001, False)):
        study = joist_study(camber_ratio=350, span_m=round(single["propped_span_m"] + step, 3))
        assert spantables.check(study, "40 psf")["passes"] == passes


@pytest.mark.parametrize(
    "ask",
    [
        spantables.unshored,
        partial(spantables.optimise, span_m=3, load_kn_m2=2),
        partial(spantables.sensitivity, samples=64),
    ],
)
def test_each_command_warns_of_an_input_that_changes_nothing(ask):
    with pytest.warns(spantables.SpantablesWarning, match="strict_cover_control: has no effect"):
        ask(joist_study(strict_cover_control=True, cover_mm=25))


def test_the_command_writes_a_table_and_a_plot(tmp_path):
    done = invoke("unshored", ROOT / "configs/unshored.toml", "--load", 5, "--json", "-o", tmp_path)
    rows = json.loads(done.stdout)["spans"]
    assert done.exit_code == 0 and len(rows) == 3 * 4 * 4
    assert {path.name for path in tmp_path.iterdir()} == {"unshored.pdf", "unshored.csv", "unshored.png"}
    table = pd.read_csv(tmp_path / "unshored.csv")
    assert table["unshored_span_m"].tolist() == [row["unshored_span_m"] for row in rows]
    assert table.query("arrangement == 'cantilever'")["unpropped_span_m"].isna().all()
