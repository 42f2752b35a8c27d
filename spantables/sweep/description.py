"""What a catalogue shows besides its tables, as plain data. It is stored with the result."""

from typing import Any

import numpy as np

from spantables.codes.editions import EDITIONS
from spantables.mechanics import beams
from spantables.mechanics.arrays import spread
from spantables.slabs import notes, propping
from spantables.slabs.slab import Slab
from spantables.study.departures import departures
from spantables.study.grid import listed
from spantables.study.limits import MOST_XLSX_CELLS
from spantables.study.model import Study
from spantables.sweep.calculation import calculate
from spantables.sweep.cells import assess
from spantables.sweep.scope import not_checked, statements
from spantables.sweep.unused_inputs import without_effect

_MOST_SHEETS = 6
_CANDIDATES = 200
_CURVE_POINTS = 61


def design_basis(study: Study) -> dict[str, Any]:
    """What `report.basis` prints besides the study's own inputs."""
    return {
        "standard": EDITIONS[study.code].title,
        "not_checked": not_checked(study),
        "statements": statements(study),
        "departures": departures(study),
    }


def describe(study: Study, *, brief: bool = False) -> dict[str, Any]:
    shown = _typical_cell(study)
    slab = assess(study, shown)
    load = float(np.floor(100 * slab.load) / 100) if np.isfinite(slab.load) else 0.0
    outline = design_basis(study) | {"drawing": slab.slab.drawing()}
    if brief:
        return outline
    member = "thickness_mm" if "thickness_mm" in study.grid else "truss"
    sheets = [
        assess(study, shown | {member: one}).slab for one in spread(listed(study.grid[member]), _MOST_SHEETS)
    ]
    return outline | {
        "without_effect": without_effect(study) if study.cells <= MOST_XLSX_CELLS else [],
        "example": calculate(study, shown, load),
        "casting": [_casting_curves(sheet) for sheet in sheets],
        "sheets": [sheet.properties() for sheet in sheets],
    }


def _typical_cell(study: Study) -> dict[str, Any]:
    """A cell near the middle of the grid that has a load, and as much to show and as few notes as may be."""
    axes, random = study.axes, np.random.default_rng(0)
    picks = {name: random.integers(len(values), size=_CANDIDATES) for name, values in axes.items()}
    sample = assess(study, {name: np.array(axes[name])[index] for name, index in picks.items()})
    off_centre = sum(abs((index + 0.5) / len(axes[name]) - 0.5) for name, index in picks.items())
    options_on = sum(np.asarray(rule.applies(sample.slab), int) for rule in sample.rules)
    score = (
        100 * np.isfinite(sample.load)
        + 4 * (sample.load < study.catalogue.cap_kn_m2)
        + 2 * (sample.slab.given.raw.get("method", "m-k") != "m-k")
        - notes.any_of(sample.notes, ("outside_tested_range",))
        + options_on
        - off_centre
    )
    best = int(np.argmax(score))
    return {name: axes[name][index[best]] for name, index in picks.items()}


def _casting_curves(slab: Slab) -> dict[str, list[float]] | None:
    """The utilisations of a single span without props, to a little past the longest that is safe."""
    formwork, single = slab.formwork, np.array(beams.SINGLE)
    longest = float(propping.longest_unshored(formwork, single).span)
    if not longest > 0:
        return None
    L = np.linspace(0.3 * longest, 1.3 * longest, _CURVE_POINTS)
    checks = formwork.checks(formwork.length(L, single), single)
    found = zip(formwork.LIMIT_STATES, propping.by_limit_state(formwork, checks), strict=True)
    return {
        "span_m": (L / 1000).tolist(),
        **{state: u.round(5).tolist() for state, u in found if np.any(u > 0)},
    }
