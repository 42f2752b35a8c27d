"""Studies and small tools that many tests share."""

import os
import subprocess
import sys
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np
from typer.testing import CliRunner

import spantables
from spantables.cli import app
from spantables.sweep.cells import assess, crossed
from spantables.sweep.dataset import in_memory

ROOT = Path(__file__).parents[1]

SOAK = bool(os.environ.get("SPANTABLES_SOAK"))


def quick(sample, *, soak):
    """The sample of `make test`, or the larger one of `make soak`."""
    return soak if SOAK else sample


DRAWN_DECK = {
    "name": "Drawn",
    "illustrative": True,
    "fy_mpa": 350,
    "bend_radius_mm": 3,
    "bearing_end_mm": 50,
    "bearing_inner_mm": 100,
    "profile_mm": [[0, 0], [40, 0], [60, 60], [160, 60], [180, 0], [220, 0]],
    "sheet": [{"thickness_mm": 0.9, "m_mpa": 150, "k_mpa": 0.05, "tau_mpa": 0.2, "tau_friction_mpa": 0.17}],
}


def deck_study(code="nbr8800-2008", deck=None, **grid):
    base = {
        "depth_mm": 140,
        "span_m": 2.8,
        "method": "m-k",
        "fck_mpa": 25,
        "thickness_mm": 0.9 if deck else 1.25,
    }
    if "topping_mm" in grid:
        del base["depth_mm"]
    return {
        "title": "Deck",
        "system": "deck",
        "code": code,
        "deck": deck or {"use": "mf-50"},
        "grid": base | grid,
    }


def trussed_study(code="nbr6118-2014", form=None, **grid):
    """Scenario 1 of Favarato and others, but for its shear model."""
    base = {"thickness_mm": 0.8, "topping_mm": 50, "span_m": 3.0, "truss": "TR8645", "fck_mpa": 25}
    base |= {"block_width_mm": 270, "block_height_mm": 80, "bar_count": 2, "bar_diameter_mm": 6.3}
    if "depth_mm" in grid:
        del base["topping_mm"]
    return {
        "title": "Rib",
        "system": "trussed",
        "code": code,
        "form": form or {"use": "u120"},
        "grid": base | grid,
    }


def outcome_of(study):
    """The engine's own view of a study, for what the dataset does not hold."""
    study = spantables.load_study(study)
    return assess(study, crossed(study.axes))


def cells(study, jobs=1):
    """The cells of `evaluate`, without the worked example and the searches that take most of its time."""
    with (
        patch("spantables.sweep.frame.describe", return_value={}),
        patch("spantables.sweep.frame.longest_spans", return_value=({}, {})),
        patch("spantables.sweep.frame.added_bars", return_value=({}, {})),
    ):
        return in_memory(spantables.load_study(study), jobs=jobs)


def named_states(variable):
    names = np.array([*variable.attrs["flag_meanings"].split()[1:], ""])
    return names[variable.values]


def has_note(dataset, note):
    attrs = dataset["note"].attrs
    return (dataset["note"] & attrs["flag_masks"][attrs["flag_meanings"].split().index(note)]) != 0


def failing(answer):
    return {check["limit_state"] for check in answer["checks"] if check["passes"] is False}


def run_cli(*arguments, cwd=None, env=None, **options):
    return subprocess.run(
        [sys.executable, "-m", "spantables", *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8", **(env or {})},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        **options,
    )


def invoke(*arguments):
    """The command line, in this process."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def random_study(seed, system):
    """A small grid of slabs that people build, with some that cannot be built."""
    random = np.random.default_rng(seed)

    def some(count, *values):
        return random.choice(values, count, replace=False).tolist()

    shared = {"fck_mpa": some(2, 25, 30, 35, 40), "finishes_kn_m2": some(1, 0, 0.5, 1.5)[0]}
    if system == "deck":
        return deck_study(
            some(1, "nbr8800-2008", "nbr8800-2024", "en1994-2004")[0],
            thickness_mm=[0.8, 0.95, 1.25],
            depth_mm=some(4, *range(95, 200, 5)),
            method=["m-k", *some(1, "psc", "psc-friction", "slenderness")],
            deck_spans=some(1, 1, 2, 3)[0],
            **shared,
        )
    return trussed_study(
        some(1, "nbr6118-2014", "nbr6118-2023")[0],
        thickness_mm=some(2, 0.65, 0.8, 1.08),
        topping_mm=some(2, 40, 50, 60, 70),
        block_height_mm=some(2, 80, 120, 160),
        truss=some(2, "TR8645", "TR12645", "TR16745"),
        bar_diameter_mm=some(2, 6.3, 8, 10, 12.5),
        shear_model=["slab", "diagonals"],
        **shared,
    )


def cells_of(dataset):
    """Each cell of a result: its inputs, and the dataset at that cell."""
    names = dataset["load_kn_m2"].dims
    for values in product(*(dataset[name].values.tolist() for name in names)):
        inputs = dict(zip(names, values, strict=True))
        yield inputs, dataset.sel(inputs)
