"""Makers' tables for precast joists, by our rules: `python -m tests.validation.joist_makers FOLDER`."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import spantables
from spantables.mechanics import beams
from spantables.slabs.checks import FULL, worst
from spantables.sweep.cells import assess
from tests.validation.ribs import joist_study

MAKERS = ("puma", "belgo")
_BASIS = {"span_measure": "clear", "support_width_mm": 150, "camber_ratio": 350, "exposure_class": "I"}
_INPUTS = {
    "block": "block",
    "truss": "truss",
    "topping_mm": "topping_mm",
    "spacing_mm": "joist_spacing_mm",
    "rib_mm": "rib_width_mm",
    "self_weight_kn_m2": "declared_weight_kn_m2",
    "fck_mpa": "fck_mpa",
    "finishes_kn_m2": "finishes_kn_m2",
    "clear_span_m": "span_m",
    "bar_count": "bar_count",
    "bar_mm": "bar_diameter_mm",
}


def slabs(rows, **changes):
    """One for each row."""
    rows = rows.fillna({"bar_count": 0, "bar_mm": 5})
    values = {name: np.array(rows[column].tolist()) for column, name in _INPUTS.items() if column in rows}
    values["block_height_mm"] = (rows["depth_mm"] - rows["topping_mm"]).to_numpy()
    return assess(spantables.load_study(joist_study(**_BASIS)), values | changes)


def cells(folder, maker):
    return pd.concat(map(pd.read_csv, sorted(folder.glob(f"{maker}-*.csv"))), ignore_index=True)


def utilisations(rows, label, **changes):
    outcome, q = slabs(rows, **changes), rows["imposed_kn_m2"].to_numpy()
    checks = (criterion.check(q) for rule in outcome.rules for criterion in outcome.criteria(rule))
    return worst(check for check in checks if label in (check.label, check.limit_state))


def pass_counts(folder, maker):
    every = cells(folder, maker)
    rows = every.query("offered == 'yes'")

    def passes(label, **changes):
        return utilisations(rows, label, **changes) <= FULL

    bending, shear, total = map(passes, ("bending", "vertical_shear", "concrete_deflection"))
    found = {
        "Filled cells": np.ones(len(rows), bool),
        "Bending": bending,
        "Shear, as a slab": shear,
        "Shear, with the diagonals": passes("vertical_shear", shear_model="diagonals"),
        "Total deflection, with camber": total,
        "Total deflection, without camber": passes("concrete_deflection", camber_ratio=0),
        "Bending, slab shear and total deflection": bending & shear & total,
        "Span / 350 under the variable load": passes("imposed_deflection"),
        "Crack width": passes("crack_width"),
        "Can be built, minimum steel included": slabs(rows).buildable,
        "Every limit state and rule": slabs(rows).load >= rows["imposed_kn_m2"].to_numpy(),
    }
    return {name: int(passing.sum()) for name, passing in found.items()}


def worst_deflection(folder, maker):
    """What camber leaves of the total deflection, over span / 250."""
    rows = cells(folder, maker).query("offered == 'yes'")
    return (utilisations(rows, "concrete_deflection", camber_ratio=0) - 250 / 350).max()


def prop_ratios(folder, maker):
    rows = pd.read_csv(folder / "prop-spacings.csv").query("maker == @maker")
    return slabs(rows).unshored.span[beams.SINGLE] / 1000 / rows["prop_spacing_m"].to_numpy()


def table(folder):
    """As the validation page has it."""
    counts = [pass_counts(folder, maker) for maker in MAKERS]
    rows = {name: [str(own[name]) for own in counts] for name in counts[0]}
    rows["Worst total deflection less camber, over its limit"] = [
        f"{worst_deflection(folder, maker):.1f}" for maker in MAKERS
    ]
    ratios = (prop_ratios(folder, maker) for maker in MAKERS)
    rows["Our spacing of props over the printed one"] = [f"{r.min():.2f} to {r.max():.2f}" for r in ratios]
    return "\n".join(f"| {' | '.join((name, *values))} |" for name, values in rows.items())


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        print(table(Path(sys.argv[1])))
