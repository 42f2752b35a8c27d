"""Input that would give a number on the unsafe side is refused, or its cells are marked."""

import openpyxl
import pdfplumber
import pytest
import xarray as xr

import spantables
from spantables.api.examples import example_path
from tests.support import DRAWN_DECK, deck_study, has_note, trussed_study

U = [[-50, 39], [-64.5, 39], [-64.5, 0], [64.5, 0], [64.5, 39], [50, 39]]
FORM = {"name": "U", "fy_mpa": 340, "width_mm": 130, "height_mm": 40, "rib_width_mm": 100, "profile_mm": U}
FORM |= {"sheet": [{"thickness_mm": 0.8}]}


def printed(study, tmp_path):
    """The tables' own pages."""
    (path,) = spantables.catalogue(study | {"catalogue": {"chapters": []}}, tmp_path / "tables.pdf")
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


@pytest.mark.parametrize(
    ("key", "factor"),
    [("area_mm2_m", 3), ("inertia_mm4_m", 10), ("modulus_mm3_m", 10), ("plastic_modulus_mm3_m", 10)],
)
def test_a_section_value_that_the_steel_cannot_give_is_refused(key, factor):
    deck = spantables.load_study(example_path("own-deck")).product.plain()
    sheet = next(sheet for sheet in deck["sheet"] if sheet["thickness_mm"] == 1.25)
    slip = {key: factor * sheet[key]}
    for study in (deck_study(deck=deck | {"sheet": [sheet | slip]}, thickness_mm=1.25), deck_study(**slip)):
        with pytest.raises(spantables.InputError, match=f"{key}: .* a digit too many"):
            spantables.load_study(study)


@pytest.mark.parametrize(
    ("change", "hint"),
    [
        ({"profile_mm": [[x, -y] for x, y in U]}, "does not open upward"),
        ({"profile_mm": [[x, 1.2 * y] for x, y in U]}, "unlike width_mm and height_mm"),
        ({"sheet": [{"thickness_mm": 0.8, "modulus_mm3": 4000}]}, "far over the .* of profile_mm"),
        ({"bend_radius_mm": 20}, "no wall to check"),
        ({"sheet": [{"thickness_mm": 0.8, "inertia_mm4": 400_000}]}, "a digit too many"),
    ],
)
def test_a_form_that_cannot_be_is_refused(change, hint):
    with pytest.raises(spantables.InputError, match=hint):
        spantables.load_study(trussed_study(form=FORM | change))


@pytest.mark.parametrize(("radius", "marked"), [(3, False), (4, True)])
def test_wide_bends_of_a_form_are_marked(radius, marked):
    result = spantables.evaluate(trussed_study(form=FORM | {"bend_radius_mm": radius}))
    assert has_note(result, "outside_code_scope") == marked


def test_an_end_reaction_over_the_inner_one_gets_a_warning():
    sheet = DRAWN_DECK["sheet"][0] | {"end_reaction_kn_m": 67.6, "inner_reaction_kn_m": 21}
    with pytest.warns(spantables.SpantablesWarning, match="exceeds inner_reaction_kn_m"):
        spantables.load_study(deck_study(deck=DRAWN_DECK | {"sheet": [sheet]}))


def test_concrete_lighter_than_its_density_is_refused():
    with pytest.raises(spantables.InputError, match="less than 2800"):
        spantables.load_study(deck_study(concrete_density_kg_m3=2800, concrete_kn_m3=25))


@pytest.mark.parametrize(("tested", "marks"), [({}, [1, 1, 0]), ({"density_kg_m3": 1800}, [1, 0, 0])])
def test_lightweight_concrete_is_outside_the_tests_unless_they_say_so(tested, marks):
    deck = DRAWN_DECK | {"sheet": [DRAWN_DECK["sheet"][0] | {"tested": tested}]}
    result = spantables.evaluate(deck_study(deck=deck, concrete_density_kg_m3=[1400, 1800, 2400]))
    assert has_note(result, "outside_tested_range").values.tolist() == marks


def test_a_table_states_its_density_and_what_the_tests_cover(tmp_path):
    text = printed(deck_study(concrete_density_kg_m3=1400), tmp_path)
    assert "Density 1400" in text and "fck from 24.4 MPa" in text and "of normal weight" in text


def test_a_cell_emptied_by_a_light_mesh_says_so(tmp_path):
    study = deck_study("en1994-2004", span_m=3, depth_mm=[140, 150], wall_along_kn_m=3, mesh_mm2_m=196)
    result = spantables.evaluate(study)
    assert result.load_kn_m2.isnull().values.tolist() == [False, True]
    assert has_note(result, "load_not_spread").values.tolist() == [False, True]
    assert "the mesh must be 0.2 % of the topping" in printed(study, tmp_path)


def test_a_wall_one_way_leaves_the_other_not_checked():
    unchecked = spantables.check(deck_study(wall_across_kn_m=1), 1)["not_checked"]
    assert "walls_along" in unchecked and "walls_across" not in unchecked


def test_a_point_load_with_k_below_zero_has_the_load_that_check_passes():
    study = deck_study(m_mpa=200, k_mpa=-0.2, point_load_kn=1, span_m=3)
    load = float(spantables.evaluate(study).load_kn_m2)
    assert [spantables.check(study, load + step)["passes"] for step in (-0.001, 0.001)] == [True, False]


@pytest.mark.parametrize(
    "work",
    [
        lambda r: r.where(r.load_kn_m2 > 6),
        lambda r: r.min("depth_mm", keep_attrs=True),
        lambda r: r.sel(depth_mm=slice(0, 1)),
        lambda r: r.sel(depth_mm=xr.DataArray([120, 140], dims="point")),
    ],
)
def test_a_result_whose_loads_were_parted_from_their_notes_is_not_printed(work, tmp_path):
    with pytest.raises(spantables.InputError, match="sel or isel"):
        spantables.write_catalogue(work(spantables.evaluate(deck_study(depth_mm=[120, 140]))), tmp_path)


@pytest.mark.parametrize(
    ("slip", "hint"),
    [
        ({"centroid_mm": 6.36}, "far under the 25 mm"),
        ({"tested": {"depth_mm": [100, 1600], "compactness": [0.1, 0.2]}}, "tested.depth_mm"),
    ],
)
def test_a_slipped_digit_in_a_sheet_is_refused(slip, hint):
    deck = spantables.load_study(deck_study()).product.plain()
    with pytest.raises(spantables.InputError, match=hint):
        spantables.load_study(
            deck_study(deck=deck | {"sheet": [deck["sheet"][-1] | slip]}, thickness_mm=1.25)
        )


@pytest.mark.parametrize("slip", [{"bottom_mm": 15}, {"diagonal_mm": 14.2}])
def test_wires_heavier_than_their_truss_are_refused(slip):
    truss = {
        "name": "Mine",
        "height_mm": 100,
        "top_mm": 6,
        "diagonal_mm": 4.2,
        "bottom_mm": 5,
        "mass_kg_m": 0.86,
    }
    with pytest.raises(spantables.InputError, match="more than mass_kg_m"):
        spantables.load_study(trussed_study(truss="Mine") | {"truss": [truss | slip]})


def test_a_necked_rib_with_round_corners_is_read_at_any_size():
    half = [[0, 0], [69, 0], [73, 2], [73.5, 6], [57, 46], [58, 50], [62, 51]]
    deck = DRAWN_DECK | {"profile_mm": half + [[152 - x, y] for x, y in reversed(half)]}
    assert spantables.evaluate(deck_study(deck=deck, deck_height_mm=46, pitch_mm=170)).load_kn_m2 > 0


def test_bars_for_fire_state_their_place_and_must_fit(tmp_path):
    study = deck_study("en1994-2004", depth_mm=160, fire_minutes=90, bar_height_mm=40)
    text = printed(study, tmp_path)
    assert all(words in text for words in ("are hotter", "Height of the bars, mm 40", "Bar steel B500B"))
    result = spantables.evaluate(spantables.load_study(study, grid={"bar_height_mm": [12, 40]}))
    assert result.fire_bar_mm2.isnull().values.tolist() == [True, False]
    (path,) = spantables.catalogue(study, tmp_path, formats="xlsx")
    (row,) = (row for row in openpyxl.load_workbook(path)["Bars for fire"].values if row[0] == 160)
    assert 0 <= row[-1] - float(result.fire_bar_mm2[1]) < 1


@pytest.mark.filterwarnings("ignore:no cell has a load")
def test_added_bars_keep_the_remarks_of_a_table_that_is_empty_without_them(tmp_path):
    sizes = {"block_width_mm": 600, "block_height_mm": 120, "cover_mm": 10}
    study = trussed_study(truss="TR12645", bar_count=0, **sizes)
    assert spantables.evaluate(study).load_kn_m2.isnull()
    text = printed(study, tmp_path).partition("added bars in each rib")[2].partition("quantities")[0]
    assert all(words in text for words in ("Ribs over 650 mm apart", "Cover is less", "CA-50", "1φ"))


@pytest.mark.parametrize(
    "slip",
    [
        {"sagging_knm_m": 70},
        {"hogging_inertia_mm4_m": 7.8e6},
        {"slab_moment_knm_m": 400},
        {"slab_inertia_mm4_m": 1.8e8},
    ],
)
def test_a_declared_moment_or_inertia_with_a_digit_too_many_is_refused(slip):
    ((key, value),) = slip.items()
    assert spantables.load_study(deck_study(**{key: value / 10})).grid[key] == value / 10
    deck = spantables.load_study(deck_study()).product.plain()
    own = {"slab": [{"depth_mm": 140, key[5:]: value}]} if key.startswith("slab_") else slip
    in_the_file = deck_study(deck=deck | {"sheet": [deck["sheet"][-1] | own]}, thickness_mm=1.25)
    if key.startswith("slab_"):  # in a study it may hold for another depth, and is set aside for this one
        with pytest.warns(spantables.SpantablesWarning, match="a digit too many"):
            spantables.load_study(deck_study(**slip))
    for study in (in_the_file,) if key.startswith("slab_") else (deck_study(**slip), in_the_file):
        with pytest.raises(spantables.InputError, match="a digit too many"):
            spantables.load_study(study)


def test_an_effective_area_over_the_nominal_one_is_refused():
    with pytest.raises(spantables.InputError, match="exceeds the nominal area"):
        spantables.load_study(deck_study(effective_area_mm2_m=1700))


@pytest.mark.parametrize(
    ("slip", "said"),
    [
        ({"centroid_mm": [6, 25]}, "far under"),
        ({"centroid_mm": 90}, "above the deck"),
        ({"mass_kg_m2": 2.7}, "unit"),
    ],
)
def test_a_level_or_a_mass_that_the_deck_cannot_have_draws_a_warning(slip, said):
    with pytest.warns(spantables.SpantablesWarning, match=said):
        spantables.load_study(deck_study(**slip))
