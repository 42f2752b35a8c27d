"""Asking the engine for one cell, and the decks that the second opinions share."""

from math import isnan

import pytest

from tests.support import cells

NBR, EN = "nbr8800-2024", "en1994-2004"
# Round figures near those of a 60 mm deck. They are no product's.
SHAPE = {"fy_mpa": 320, "height_mm": 60, "pitch_mm": 250, "rib_top_mm": 150, "rib_bottom_mm": 110}
SHEET = {
    "thickness_mm": 1.0,
    "mass_kg_m2": 11.0,
    "area_mm2_m": 1300,
    "centroid_mm": 29,
    "inertia_mm4_m": 800_000,
    "modulus_mm3_m": 22_000,
    "hogging_modulus_mm3_m": 20_000,
    "plastic_modulus_mm3_m": 28_000,
    "plastic_axis_mm": 25,
    "shear_kn_m": 50,
    "end_reaction_kn_m": 14,
    "inner_reaction_kn_m": 40,
    "m_mpa": 150,
    "k_mpa": 0.08,
    "tau_mpa": 0.2,
    "tau_friction_mpa": 0.16,
}


def deck(**sheet):
    return {"name": "Test", **SHAPE, "sheet": [SHEET | sheet]}


class Cell:
    """A study with one value for every input."""

    def __init__(self, study):
        self.data = cells({"format": 1, **study})

    def __getitem__(self, name):
        return self.data[name].item()

    def load(self, limit_state):
        return self[f"load_{limit_state}_kn_m2"]

    def utilisation(self, limit_state):
        return self[f"utilisation_form_{limit_state}"]

    def unshored(self, arrangement):
        return 1000 * self.data["unshored_span_m"].sel(arrangement=arrangement).item()

    @property
    def governing(self):
        return self.data["governing"].attrs["flag_meanings"].split()[self["governing"] + 1]

    @property
    def notes(self):
        attrs = self.data["note"].attrs
        masks = zip(attrs["flag_meanings"].split(), attrs["flag_masks"], strict=True)
        return {name for name, mask in masks if self["note"] & mask}


def deck_cell(code, product=None, **grid):
    """Unless told otherwise: the deck above, 140 mm deep, C30, 3 m span, m-k."""
    grid = {"depth_mm": 140, "span_m": 3.0, "fck_mpa": 30, "method": "m-k"} | grid
    return Cell({"system": "deck", "code": code, "deck": product or deck(), "grid": grid})


def same_capacity(engine, reference, *, rounding=1e-6):
    """Within 0.1 %, and higher by no more than rounding. Near zero, 1 is the scale."""
    assert not isnan(reference)
    assert engine == pytest.approx(reference, rel=1e-3, abs=1e-3)
    assert engine <= reference + rounding * max(abs(reference), 1)


def same_demand(engine, reference):
    """Within 0.1 %, and lower by no more than the beam coefficients' rounding."""
    assert engine == pytest.approx(reference, rel=1e-3)
    assert engine >= reference * (1 - 1e-4)
