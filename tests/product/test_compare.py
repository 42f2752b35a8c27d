"""`compare` on tables that we wrote ourselves, so that the right ratio is known."""

import json

import numpy as np
import openpyxl
import pytest

import spantables
from spantables import InputError, SpantablesWarning
from spantables.products.library import find_product
from tests.support import DRAWN_DECK, deck_study, invoke, trussed_study

DEPTHS, SPANS, SHEETS = [110, 130, 150], [2.0, 2.4, 2.8, 3.2], [0.8, 1.25]
STUDY = deck_study(thickness_mm=SHEETS, depth_mm=120, span_m=3.0)
PSF = 0.04788026  # kN/m²


def loads_of(study, **grid):
    found = spantables.evaluate(
        spantables.load_study(study, grid={"depth_mm": DEPTHS, "span_m": SPANS} | grid)
    )
    return found["load_kn_m2"].values


@pytest.fixture(scope="module")
def loads():
    """By sheet, depth and span: nine tenths of ours, so that every ratio is 1 / 0.9."""
    return 0.9 * loads_of(STUDY)


def write(path, rows, delimiter=",", mark="."):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
        return path
    text = "\n".join(delimiter.join("" if cell is None else str(cell) for cell in row) for row in rows)
    path.write_text(text.replace(".", mark), encoding="utf-8")
    return path


def long(loads):
    yield ["thickness_mm", "depth_mm", "span_m", "load_kn_m2"]
    for (i, j, k), load in np.ndenumerate(loads):
        yield [SHEETS[i], DEPTHS[j], SPANS[k], float(load)]


def stacked(loads):
    for sheet, block in zip(SHEETS, loads.tolist(), strict=True):
        yield from ([f"MF-50 t = {sheet} mm"], ["Depth (mm)", *SPANS])
        yield from ([depth, *row] for depth, row in zip(DEPTHS, block, strict=True))
        yield []


def under_one_header(loads):
    yield ["h \\ L", *SPANS]
    for sheet, block in zip(SHEETS, loads.tolist(), strict=True):
        yield [f"Sheet {sheet} mm"]
        yield from ([depth, *row] for depth, row in zip(DEPTHS, block, strict=True))


def brazilian(loads):
    yield ["Sobrecarga máxima (daN/m²)"]
    yield ["Altura total da laje (cm)", "Espessura do steel deck (mm)", "Peso próprio (kN/m²)", "Vãos (mm)"]
    yield [None, None, None, *(round(1000 * span) for span in SPANS)]
    for j, depth in enumerate(DEPTHS):
        for i, sheet in enumerate(SHEETS):
            yield [None if i else depth // 10, sheet, 2.5, *(100 * loads[i, j]).tolist()]


def transposed(loads):
    for sheet, block in zip(SHEETS, loads, strict=True):
        yield from ([f"{sheet} mm"], ["Span (m)", *DEPTHS])
        yield from ([span, *row] for span, row in zip(SPANS, block.T.tolist(), strict=True))


@pytest.mark.parametrize("layout", [long, stacked, under_one_header, brazilian, transposed])
@pytest.mark.parametrize(("name", "marks"), [("t.csv", ",."), ("t.csv", ";,"), ("t.xlsx", "")])
def test_every_layout_gives_the_same_cells(tmp_path, loads, layout, name, marks):
    answer = spantables.compare(STUDY, write(tmp_path / name, list(layout(loads)), *marks))
    assert answer["cells"] == answer["above"] == 24
    assert list(answer["ratio"].values()) == pytest.approx([1 / 0.9] * 3)


def test_blank_and_capped_cells_are_left_out(tmp_path):
    rows = [["depth_mm", 1.5, 1.6, 1.7, 2.8, 5.5], [150, ">20", 20, 20, 7.31, "–"]]
    answer = spantables.compare(deck_study(), write(tmp_path / "t.csv", rows))
    assert (answer["cells"], answer["skipped"]) == (1, {"capped": 3, "blank": 1})


def test_a_cell_above_the_table_is_among_the_worst_however_far_below_the_others_are(tmp_path, loads):
    table = 2 * loads
    table[1, 2, 0] = loads[1, 2, 0] * 1.05
    answer = spantables.compare(STUDY, write(tmp_path / "t.csv", list(long(table))))
    (high,) = (cell for cell in answer["worst"] if cell["ratio"] > 1)
    assert answer["above"] == 1
    assert (high["thickness_mm"], high["depth_mm"], high["span_m"]) == (1.25, 150, 2.0)
    assert high["governing"] == "shear_bond"


def test_an_american_page_has_gages_feet_and_inches_and_counted_spans(tmp_path):
    deck = {
        "name": "Invented",
        "fy_ksi": 50,
        "height_in": 2,
        "pitch_in": 12,
        "rib_top_in": 7,
        "rib_bottom_in": 5,
    }
    deck["sheet"] = [{"gage": 20, "inertia_in4_ft": 0.4, "modulus_in3_ft": 0.33, "embossment_factor": 0.9}]
    grid = {"depth_in": 4.5, "span_ft": 8.5, "fck_psi": 3000, "design_method": "asd"}
    study = {"code": "sdi-c-2017", "deck": deck, "grid": grid, "catalogue": {"units": "us"}}
    rows = [
        [None, None, "Maximum Unshored Spans", None, None, "Superimposed Live Load (psf)"],
        ["Total Slab Depth", "Deck Gage", 1, 2, 3, "8'-6\""],
        ['4 1/2"', 20, "8'-0\"", "9'-3\"", "10'-0\"", 200],
    ]
    answer = spantables.compare(study, write(tmp_path / "t.xlsx", rows))
    spans = [row["unshored_span_m"] for row in spantables.unshored(study)["spans"][:3]]
    load = float(spantables.evaluate(study)["load_kn_m2"])
    assert [row["table"] for row in answer["rows"]] == pytest.approx([2.4384, 2.8194, 3.048, 200 * PSF])
    assert [row["ours"] for row in answer["rows"]] == pytest.approx([*spans, load], abs=1e-3)


JOISTS = {"system": "joist", "code": "nbr6118-2023"}
JOISTS["grid"] = {"truss": ["TR8644", "TR12645"], "topping_mm": 40, "fck_mpa": 25, "bar_count": 2}


@pytest.mark.parametrize("study", [STUDY, trussed_study(topping_mm=[40, 60]), JOISTS])
def test_our_own_files_compare_as_one(tmp_path, study):
    study = study | {
        "grid": study["grid"] | {"span_m": [1.5, 2.5, 6.0]},
        "catalogue": {"loads_kn_m2": [2, 5]},
    }
    spantables.catalogue(study, output=tmp_path, formats=["csv"])
    for name, rounding in (("loads", 1e-9), ("unshored", 1e-3), ("spans", 1e-2)):
        rows = spantables.compare(study, tmp_path / f"{name}.csv")["rows"]
        assert len(rows) > 1
        assert [row["ours"] for row in rows] == pytest.approx([row["table"] for row in rows], abs=rounding)


def test_a_printed_table_of_spans_for_loads_is_compared_by_its_spans(tmp_path):
    ours = spantables.unshored(deck_study(), 5)["spans"][0]["propped_span_m"]
    rows = [["Longest span (m) for a load (kN/m²)"], ["Depth (mm)", 5], [140, 2.5]]
    (cell,) = spantables.compare(deck_study(), write(tmp_path / "t.csv", rows))["rows"]
    assert (cell["quantity"], cell["load_kn_m2"], cell["ratio"]) == ("span_m", 5, pytest.approx(ours / 2.5))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,price\nMF-50,30", "no table found"),
        ("depth_mm,span_m,load_kn_m2\n120,2.4,abc", "line 2: load_kn_m2 is 'abc'"),
        ("depth_mm,span_m,load_kn_m2\n120,2400,5", "line 2: span_m: 2400 .* in mm"),
        ("depth_mm,span_m,load_kn_m2\n120,2,4,5,3", "line 2: 5 cells under 3 headings"),
        ("depth_mm,single\n120,2400", "line 2: a span is over 20 m"),
        ("depth_mm,100,150\n120,2.4,2.1", "line 1: the numbers across cannot be spans"),
        ("depth_mm,2,3\n120,9,4\n120,7,3", "line 3: this slab has another value"),
        ("depth_mm,2,3\n120,9,4", "--set thickness_mm=0.8"),
        ("t (mm),depth_mm,2,3\n0.7,120,9,4", "none of this table's sheets"),
    ],
)
def test_a_bad_table_is_refused_with_its_place_and_hint(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        spantables.compare(STUDY, tmp_path / "t.csv")


def test_loads_in_an_unnamed_unit_draw_a_warning(tmp_path, loads):
    with pytest.warns(SpantablesWarning, match="check the table's units"):
        spantables.compare(STUDY, write(tmp_path / "t.csv", list(stacked(100 * loads))))


def without_bond():
    deck = find_product("deck", "mf-50", folder=None, where="").plain()
    kept = ("thickness_mm", "core_thickness_mm", "mass_kg_m2", "area_mm2_m", "centroid_mm", "inertia_mm4_m")
    deck["sheet"] = [{key: sheet[key] for key in kept} for sheet in deck["sheet"]]
    return STUDY | {"deck": deck}


def test_a_fit_recovers_m_and_k_and_its_deck_file_gives_the_table(tmp_path):
    study = without_bond()
    pairs = [{"m_mpa": 110, "k_mpa": 0.04}, {"m_mpa": 150, "k_mpa": -0.03}]
    table = np.floor(100 * np.array([loads_of(study, **pair)[i] for i, pair in enumerate(pairs)])) / 100
    path = write(tmp_path / "t.csv", list(stacked(table)))
    with pytest.raises(InputError, match="--fit m_mpa,k_mpa"):
        spantables.compare(study, path)

    answer = spantables.compare(study, path, "m_mpa,k_mpa", output=tmp_path)
    assert [fitted["m_mpa"] for fitted in answer["fitted"]] == pytest.approx([110, 150], rel=0.005)
    assert [fitted["k_mpa"] for fitted in answer["fitted"]] == pytest.approx([0.04, -0.03], abs=0.002)
    fitted = study | {"deck": {"use": str(tmp_path / "fitted-deck.toml")}}
    assert loads_of(fitted) == pytest.approx(table, abs=0.01)
    thin, untouched, _ = spantables.load_study(fitted).product.sheet
    assert thin.mk_back_fitted
    assert "Back-fitted to t.csv" in thin.sources["m_mpa"]
    assert untouched.m_mpa is None


def test_a_value_that_governs_no_cell_is_not_determined_and_the_others_still_are(tmp_path, loads):
    path = write(tmp_path / "t.csv", list(long(loads / 0.9)))
    with pytest.warns(SpantablesWarning, match="cannot determine end_reaction_kn_m for the 0.8 mm sheet"):
        answer = spantables.compare(STUDY, path, ["m_mpa", "end_reaction_kn_m"], grid={"thickness_mm": 0.8})
    (fitted,) = answer["fitted"]
    assert (fitted["m_mpa"], fitted["end_reaction_kn_m"]) == (pytest.approx(126.93, rel=1e-3), None)


def test_one_span_cannot_part_m_from_k_and_gives_no_deck_file(tmp_path, loads):
    rows = [
        ["depth_mm", SPANS[1]],
        *([depth, load] for depth, load in zip(DEPTHS, loads[1, :, 1], strict=True)),
    ]
    with pytest.warns(SpantablesWarning, match="cannot determine m_mpa, k_mpa"):
        spantables.compare(deck_study(), write(tmp_path / "t.csv", rows), "m_mpa,k_mpa", output=tmp_path)
    assert not (tmp_path / "fitted-deck.toml").exists()


@pytest.mark.parametrize(
    ("keys", "message"),
    [("m", "did you mean m_mpa"), ("m_mpa", "go together"), ("tau_mpa", "--set method=psc")],
)
def test_what_cannot_be_fitted_is_refused(tmp_path, loads, keys, message):
    with pytest.raises(InputError, match=message):
        spantables.compare(without_bond(), write(tmp_path / "t.csv", list(long(loads))), keys)


def test_the_command_prints_and_writes_in_either_language(tmp_path, loads):
    study, table = spantables.init("mf-50", tmp_path), write(tmp_path / "t.csv", list(long(loads))[:5])
    arguments = ("compare", study, table, "--set", "method=m-k", "-o", tmp_path / "out")
    assert "4 ACIMA DA TABELA" in invoke(*arguments, "--language", "pt").stdout
    answer = json.loads(invoke(*arguments, "--json").stdout)
    assert (answer["cells"], answer["fitted"]) == (4, [])
    assert {path.name for path in (tmp_path / "out").iterdir()} == {
        "compare.pdf",
        "compare.csv",
        "compare.png",
    }


def test_the_pair_fitted_to_metforms_table_is_that_of_calixtos_tests(shared):
    """On the maker's basis. The tests' line, m = 139.36 and k = -0.0514, was not made from the table."""
    study = without_bond() | {"basis": "metform-2009"}
    grid = {"thickness_mm": 1.25, "fck_mpa": 20, "centroid_mm": 25, "mk_gamma_sl": 1 / 0.7}
    answer = spantables.compare(study, shared / "data/mf50-load-table.csv", "m_mpa,k_mpa", grid=grid)
    (fitted,) = answer["fitted"]
    assert (answer["cells"], fitted["m_mpa"]) == (112, pytest.approx(139.36, rel=0.005))
    assert fitted["k_mpa"] == pytest.approx(-0.0514, abs=0.001)


def test_a_table_of_bars_names_its_joist_by_its_own_columns(shared):
    rows = spantables.compare(JOISTS, shared / "data/joists/puma-ceramic-lt12.csv")["rows"]
    assert len(rows) == 162  # 18 cells are not offered
    assert {(row["truss"], row["span_measure"], row["block_height_mm"]) for row in rows} == {
        ("TR8644", "clear", 70)
    }


def test_a_drawn_deck_gets_a_sheet_for_a_thickness_that_it_did_not_list(tmp_path):
    study = deck_study(deck=DRAWN_DECK, thickness_mm=1.1, method="psc")
    table = loads_of(study, tau_mpa=0.18)
    rows = [["depth_mm", *SPANS], *([depth, *row] for depth, row in zip(DEPTHS, table.tolist(), strict=True))]
    spantables.compare(study, write(tmp_path / "t.csv", rows), "tau_mpa", output=tmp_path)
    listed, added = find_product("deck", "fitted-deck.toml", folder=tmp_path, where="").sheet
    assert (listed.tau_mpa, added.thickness_mm, added.tau_mpa) == (0.2, 1.1, pytest.approx(0.18, rel=1e-3))


@pytest.mark.parametrize("options", [{"units": "us"}, {"language": "pt", "decimal_comma": True}])
def test_our_own_files_in_other_units_and_languages_compare_as_one(options, tmp_path):
    """The span for a load is rounded down, and one that the range ends is no capacity."""
    study = deck_study(depth_mm=DEPTHS, span_m=SPANS) | {"catalogue": options}
    for path in spantables.catalogue(study, tmp_path, formats="csv"):
        ratio = spantables.compare(study, path)["ratio"]
        assert 0.999 < ratio["min"] <= ratio["max"] < (1.006 if path.stem == "spans" else 1.001), path.name
