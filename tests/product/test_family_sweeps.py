"""Every command sweeps the sizes of a family, and gives each profile's steel, strip and cover."""

import json

import pandas as pd
import pdfplumber
import pytest

import spantables
from tests.support import DRAWN_DECK, deck_study, trussed_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
_PRODUCT = {"name": "New", "fy_mpa": 280, "sheet": [{"thickness_mm": 0.8}]}
_COMMON = {"thickness_mm": 0.8, "span_m": 2.0}
DECK = deck_study(
    "en1994-2004",
    _PRODUCT | {"family": "trapezoid", "bend_radius_mm": 0.1, "bearing_end_mm": 50, "bearing_inner_mm": 100},
    **{"deck_height_mm": [40, 75], "pitch_mm": 300, "rib_top_mm": 180, "rib_bottom_mm": 120},
    **{"m_mpa": 150, "k_mpa": 0.03, **_COMMON},
) | {"shape": {"coil_mm": 1200, "lap_mm": 20}}
FORM = trussed_study(
    form=_PRODUCT | {"family": "u"}, form_width_mm=120, form_height_mm=[31, 60], lip_mm=12.5, **_COMMON
)
# A pitch of the 40 mm deck takes 240 + 2 × 50 mm of strip, and of the 75 mm deck 240 + 2 × 80.8 mm.
ROLLED = {40: (3, 1040, 900), 75: (2, 823.2, 600)}


def assert_rolled(row):
    ribs, strip, cover = ROLLED[row["deck_height_mm"]]
    assert (row["ribs"], row["cover_width_mm"]) == (ribs, cover)
    assert row["strip_mm"] == pytest.approx(strip, abs=2)
    assert row["steel_kg_m2"] == pytest.approx(7.85 * 0.8 * 1200 / cover)


def text_of(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(page.extract_text() for page in pdf.pages)


def test_unshored_and_optimise_give_each_deck_s_strip(tmp_path):
    rows = spantables.unshored(DECK, output=tmp_path)["spans"]
    assert {row["deck_height_mm"] for row in rows} == set(ROLLED)
    for row in (*rows, spantables.optimise(DECK, 2.0, 2, output=tmp_path)["best"]):
        assert_rolled(row)
    assert all("Strip width, mm" in text_of(tmp_path / f"{name}.pdf") for name in ("unshored", "optimise"))


def test_a_taller_form_takes_the_steel_of_its_two_walls():
    low, high = (row for row in spantables.unshored(FORM)["spans"] if row["arrangement"] == "single")
    assert high["strip_mm"] - low["strip_mm"] == pytest.approx(2 * 29)
    assert high["form_steel_kg_m2"] == pytest.approx(7.85 * 0.8 * high["strip_mm"] / high["cover_width_mm"])


def test_a_catalogue_draws_and_lists_each_profile(tmp_path):
    spantables.catalogue(DECK, tmp_path, formats=["csv"])
    for row in pd.read_csv(tmp_path / "unshored.csv").to_dict("records"):
        assert_rolled(row)
    profiles = json.loads(spantables.evaluate(DECK).attrs["description"])["profiles"]
    assert [(p["sizes"]["deck_height_mm"], p["drawing"]["height"]) for p in profiles] == [(40, 40), (75, 75)]


@pytest.mark.parametrize("declared", [{"sagging_knm_m": 5}, {"inertia_mm4_m": 1e6}, {"slab_shear_kn_m": 20}])
def test_a_declared_value_is_not_carried_to_other_sizes_in_silence(declared):
    (key,) = declared
    with pytest.raises(spantables.InputError, match=f"{key}.*never carried"):
        spantables.load_study(DECK, grid=declared)
    with pytest.warns(spantables.SpantablesWarning, match=f"{key}.*every value of deck_height_mm"):
        spantables.load_study(deck_study(deck=DRAWN_DECK, deck_height_mm=[40, 60], **declared))


def test_a_form_taller_than_its_blocks_cannot_be_built():
    grid = {"form_height_mm": [80, 81], "block_height_mm": 80, "topping_mm": 50, "truss": "TR8645"}
    table = spantables.to_dataframe(spantables.evaluate(spantables.load_study(FORM, grid=grid)))
    assert table["note"].str.contains("rib_does_not_fit").tolist() == [False, True]


def test_optimise_pays_for_the_scrap_and_keeps_to_the_coil():
    rates = {"sheet_per_kg": 1, "concrete_per_m3": 0, "bars_per_kg": 0, "props_per_m": 0}
    best = spantables.optimise(DECK | {"cost": rates}, 2.0, 2, minimise="cost")["best"]
    assert best["cost_m2"] == pytest.approx(7.85 * 0.8 * 1200 / 900)
    # With its laps, one rib takes 360 mm of strip in the 40 mm deck, and 422 mm in the lighter slab's.
    for coil, height in ((1200, 75), (400, 40)):
        assert (
            spantables.optimise(DECK | {"shape": {"coil_mm": coil}}, 2.0, 2)["best"]["deck_height_mm"]
            == height
        )
    answer = spantables.optimise(DECK | {"shape": {"coil_mm": 300}}, 2.0, 2)
    assert answer["best"] is None and "beyond_the_coil" in json.dumps(answer)
