"""The same slab typed in either system of units gives the same result, and errors speak the typed units."""

import numpy as np
import pytest
import xarray as xr

import spantables
from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.values import units
from tests.support import DRAWN_DECK, cells, deck_study, trussed_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")

# From NIST Special Publication 811, appendix B: one US unit in the SI key's unit.
PUBLISHED = {
    ("depth_mm", "depth_in"): 25.4,
    ("span_m", "span_ft"): 0.3048,
    ("finishes_kn_m2", "finishes_psf"): 4.788026e-2,
    ("concrete_kn_m3", "concrete_pcf"): 0.1570875,
    ("concrete_density_kg_m3", "concrete_pcf"): 16.01846,
    ("mass_kg_m2", "weight_psf"): 4.882428,
    ("fy_mpa", "fy_ksi"): 6.894757,
    ("fck_mpa", "fck_psi"): 6.894757e-3,
    ("point_load_kn", "point_load_lb"): 4.448222e-3,
    ("shear_kn_m", "shear_lb_ft"): 1.459390e-2,
    ("moment_knm_m", "moment_kip_ft_ft"): 4.448222,
    ("area_mm2_m", "area_in2_ft"): 645.16 / 0.3048,
    ("modulus_mm3_m", "modulus_in3_ft"): 16387.06 / 0.3048,
    ("inertia_mm4_m", "inertia_in4_ft"): 416231.4 / 0.3048,
    ("mass_kg_m", "weight_lb_ft"): 1.488164,
    ("sheet_per_kg", "sheet_per_lb"): 1 / 0.4535924,
    ("concrete_per_m3", "concrete_per_yd3"): 1 / 0.7645549,
}


@pytest.mark.parametrize(("si", "us"), PUBLISHED)
def test_a_unit_has_its_published_size(si, us):
    assert units.us_keys(si)[us].size == pytest.approx(PUBLISHED[si, us], rel=1e-6)


def test_no_us_key_stands_for_two_inputs():
    for inputs in (inputs_of(code, system) for code, its in EDITIONS.items() for system in its.systems):
        keys = [key for name in inputs for key in units.us_keys(name, inputs)]
        assert len(keys) == len(set(keys))


def in_us(value, random, unit=None):
    """A study's tables with each key in one of its US units, picked at random."""
    if isinstance(value, list):
        return [in_us(item, random, unit) for item in value]
    if not isinstance(value, dict):
        return unit.from_si(value) if unit and not isinstance(value, str) else value
    typed = {}
    for key, item in value.items():
        options = list(units.us_keys(key, value).items()) or [(key, None)]
        name, own = options[random.integers(len(options))]
        typed[name] = in_us(item, random, own)
    return typed


@pytest.mark.parametrize("seed", range(6))
def test_the_same_slab_in_either_system_gives_the_same_result(seed):
    random = np.random.default_rng(seed)
    grid = {"span_m": sorted(random.uniform(1.5, 5, 3)), "finishes_kn_m2": random.uniform(0, 2)}
    grid |= {"fck_mpa": random.uniform(25, 40)}
    deck = grid | {"depth_mm": random.uniform(130, 200), "wall_across_kn_m": random.uniform(0, 3)}
    study = (
        deck_study("nbr8800-2024", **deck),
        deck_study("en1994-2004", DRAWN_DECK, **deck, concrete_density_kg_m3=random.uniform(1800, 2400)),
        trussed_study(**grid, topping_mm=random.uniform(45, 70)),
    )[seed % 3]
    whole = spantables.load_study(study).resolved()
    typed = in_us(whole, random)
    assert "span_m" not in typed["grid"]
    first, second = cells(whole), cells(typed)
    xr.testing.assert_allclose(first, second, rtol=1e-8)


def test_a_range_steps_in_the_typed_unit_and_a_setting_replaces_the_other_unit():
    study = spantables.load_study(deck_study(), grid={"span_ft": {"from": 6, "to": 7, "step": 0.5}})
    assert study.grid["span_m"] == (1.8288, 1.9812, 2.1336)


def test_a_gage_is_the_bare_steel_and_picks_its_sheet():
    deck = DRAWN_DECK | {"sheet": [{"gage": 22}, {"gage": 20, "thickness_in": 0.0358}]}
    study = deck_study(deck=deck, gage=20)
    del study["grid"]["thickness_mm"]
    loaded = spantables.load_study(study)
    assert loaded.grid["thickness_mm"] == loaded.product.sheet[1].core_thickness_mm == 0.90932
    assert units.gage_of(loaded.grid["thickness_mm"]) == 20


@pytest.mark.parametrize(
    ("grid", "deck", "words"),
    [
        ({"span_ft": 10}, {}, ["span_ft", "span_m", "two units"]),
        ({"fy_ksi": 50, "fy_psi": 50_000}, {}, ["fy_ksi", "fy_psi"]),
        ({"gage": 20}, {}, ["gage", "thickness_mm"]),
        ({"concrete_pcf": 145, "concrete_kn_m3": 24}, {}, ["concrete_pcf", "concrete_kn_m3"]),
        ({}, {"fy_ksi": 50}, ["deck.fy_ksi", "fy_mpa"]),
        ({"extra_concrete_in": 5}, {}, ["grid.extra_concrete_in: 5 is outside 0 to 2.362 in"]),
        ({"fy_ksi": 50_000}, {}, ["grid.fy_ksi: 50000 is outside", "if it is in psi, write 50 (ksi)"]),
        ({}, {"cover_width_in": 900}, ["deck.cover_width_in: 900 is outside 0.9843 to 59.06 in"]),
        ({}, {"sheet": [{"gage": 21}]}, ["deck.sheet[1].gage", "22, 20"]),
        ({}, {"sheet": [{"thickness_in": 0.03, "core_thickness_in": 0.04}]}, ["core_thickness_in exceeds"]),
    ],
)
def test_an_error_speaks_the_typed_units(grid, deck, words):
    with pytest.raises(spantables.InputError) as caught:
        spantables.load_study(deck_study(deck=DRAWN_DECK | deck, **grid))
    assert all(word in str(caught.value) for word in words), caught.value


def test_a_missing_sheet_is_named_in_inches():
    with pytest.raises(spantables.InputError, match=r"thickness_in: MF-50 has no 0\.04 in sheet.*0\.0315"):
        spantables.load_study(deck_study(), grid={"thickness_in": 0.04})
