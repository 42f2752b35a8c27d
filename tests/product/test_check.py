"""One slab's calculation sheet agrees with the table, and can be redone with a calculator."""

import json

import numpy as np
import pdfplumber
import pytest

import spantables
from tests.support import (
    ROOT,
    cells_of,
    deck_study,
    failing,
    invoke,
    named_states,
    quick,
    random_study,
    run_cli,
)

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
EXAMPLE = ROOT / "configs/check.toml"


@pytest.mark.parametrize("system", ["deck", "trussed"])
@pytest.mark.parametrize("seed", range(quick(2, soak=6)))
def test_a_cell_passes_just_under_its_load_and_fails_just_over_it(seed, system):
    study = spantables.load_study(random_study(seed, system), grid={"span_m": [1.6, 2.4, 3.3]})
    cells = [(at, cell) for at, cell in cells_of(spantables.evaluate(study)) if 0.1 < cell.load_kn_m2 < 45]
    for number in np.random.default_rng(seed).choice(len(cells), quick(4, soak=8), replace=False):
        inputs, cell = cells[number]
        under, over = (
            spantables.check(study, float(cell.load_kn_m2) + step, grid=inputs) for step in (-0.001, 0.001)
        )
        assert under["passes"] and not failing(under), inputs
        assert not over["passes"] and failing(over) == {named_states(cell.governing)}, inputs
        assert under["props_needed"] == cell.props


def test_a_slab_that_needs_props_passes_unless_they_are_ruled_out():
    propped, bare = (spantables.check(EXAMPLE, 3.5, no_props=no_props) for no_props in (False, True))
    assert propped["passes"] and propped["props_needed"] == 1
    assert not bare["passes"] and "form_deflection" in failing(bare)


@pytest.mark.parametrize(
    ("grid", "fault"),
    [
        ({"depth_mm": 80}, "topping_too_thin"),
        ({"thickness_mm": 0.8, "method": "psc"}, "method_not_available"),
    ],
)
def test_an_empty_cell_fails_with_its_reason(grid, fault):
    answer = spantables.check(deck_study(**grid), 0.5)
    assert not answer["passes"] and fault in answer["faults"]


def test_the_heading_names_the_options_that_are_on(tmp_path):
    options = ["--set", "slab_spans=2", "--set", "top_steel_mm2_m=600"]
    heading = invoke("check", EXAMPLE, "--load", 2, *options, "-o", tmp_path).stdout.splitlines()[1]
    assert "Continuous spans: 2" in heading and "Top steel 600" in heading


def test_each_list_that_is_left_asks_for_its_set(tmp_path):
    done = run_cli("check", ROOT / "configs/mf-50.toml", "--load", 3, "--set", "depth_mm=140", "-o", tmp_path)
    assert done.returncode == 2 and not list(tmp_path.iterdir())
    assert all(f"--set {key}=" in done.stderr for key in ("span_m", "thickness_mm", "method"))
    assert "--set depth_mm" not in done.stderr


def test_the_verdict_states_the_use_and_that_no_worker_stands_on_the_form(tmp_path):
    case = ROOT / "tests/cases/trussed/trussed-worker-on-the-form.toml"
    alone = invoke("check", case, "--load", 2, "--no-props", "-o", tmp_path / "sheet.pdf")
    assert alone.exit_code == 0 and "no worker's point load" in alone.stdout and "For homes" in alone.stdout
    assert not spantables.check(case, 2, no_props=True, grid={"construction_line_kn_m": 2.2})["passes"]


def test_it_asks_in_the_units_that_were_typed():
    with pytest.raises(spantables.InputError) as refusal:
        spantables.check(ROOT / "configs/sdi.toml", "100 psf")
    assert all(f"--set {key}" in str(refusal.value) for key in ("gage=20", "depth_in=4", "concrete_pcf=110"))


def test_the_command_writes_the_sheet_and_exits_with_the_verdict(tmp_path):
    done = invoke("check", EXAMPLE, "--load", 3.5, "--json", "-o", tmp_path)
    answer = json.loads(done.stdout)
    assert done.exit_code == 0 and answer["checks"] == spantables.check(EXAMPLE, 3.5)["checks"]
    with pdfplumber.open(tmp_path / "check.pdf") as pdf:
        text = " ".join(page.extract_text() for page in pdf.pages)
    assert "Resisting and acting moment along the span" in text and "Not checked" in text
    for check in answer["checks"]:
        assert f"{check['utilisation']:.3f} ≤ 1" in text

    done = invoke("check", EXAMPLE, "--load", 4.7, "--language", "pt", "-o", tmp_path)
    assert done.exit_code == 1 and "4,7 kN/m²" in done.stdout
