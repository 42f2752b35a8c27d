"""A small grid of slabs on a deck, to set beside a scalar function of each cell's inputs."""

import inspect

import numpy as np
import pytest

import spantables
from spantables.sweep.cells import assess, crossed
from tests.validation.one_cell import SHAPE, SHEET, deck

SDI = "sdi-c-2017"
# Cells that cannot be built are NaN on purpose, and odd inputs draw warnings.
QUIET = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning", "ignore::RuntimeWarning")


def without(*keys, **values):
    """The usual deck, with less on its sheet."""
    sheet = {key: value for key, value in (SHEET | values).items() if key not in keys}
    return {"name": "Test", **SHAPE, "sheet": [sheet]}


def outlined(points, **sheet):
    """A drawn deck, with bends so tight that they count as sharp."""
    sizes = {"fy_mpa": 350, "bend_radius_mm": 0.5, "bearing_end_mm": 50, "bearing_inner_mm": 100}
    sheet = {"thickness_mm": 1.0, "m_mpa": 150, "k_mpa": 0.05, "tau_mpa": 0.2} | sheet
    return {"name": "Drawn", **sizes, "profile_mm": [list(point) for point in points], "sheet": [sheet]}


class Grid:
    """Unless told otherwise, the slab of `deck_cell`. A scalar function names the inputs that it takes."""

    def __init__(self, code, product=None, tables=None, **grid):
        usual = {"span_m": 3.0, "fck_mpa": 30, "method": "m-k", "ponded_weight": False}
        grid = usual | ({} if "topping_mm" in grid else {"depth_mm": 140}) | grid
        study = {"system": "deck", "code": code, "deck": product or deck(), "grid": grid, **(tables or {})}
        self.study = spantables.load_study(study)
        self.outcome = assess(self.study, crossed(self.study.axes))
        self.slab = self.outcome.slab
        self.sheet = self.slab.sheet

    def each(self, scalar):
        values = {**self.study.grid, **crossed(self.study.axes)}
        wanted = inspect.signature(scalar).parameters.values()
        arguments = [values[each.name] for each in wanted if each.default is each.empty]
        return np.vectorize(scalar, otypes=[float])(*arguments) if arguments else scalar()

    def agrees(self, found, scalar, rel=1e-9):
        found, expected = np.broadcast_arrays(np.asarray(found, float), self.each(scalar))
        np.testing.assert_allclose(found, expected, rtol=rel, atol=1e-12)

    def marks(self, note, scalar, *, of_loads=False):
        notes = self.outcome.notes if of_loads else self.slab.notes()
        self.agrees(notes.get(note, False), scalar)

    def criteria(self, limit_state, q=2.0):
        """Each criterion and its check under q, by label."""
        rule = next(rule for rule in self.outcome.rules if rule.limit_state == limit_state)
        pairs = [(each, each.check(np.float64(q))) for each in self.outcome.criteria(rule)]
        return {check.label: (each, check) for each, check in pairs}

    def checks(self, limit_state, q=2.0):
        return {label: check for label, (_, check) in self.criteria(limit_state, q).items()}

    def casting(self, length, arrangement):
        return {
            check.label: check
            for check in self.slab.formwork.checks(np.float64(length), np.asarray(arrangement))
        }
