"""The catalogue's files, read back as a reader would."""

import json
import math
import re
from itertools import product

import numpy as np
import openpyxl
import pandas as pd
import pdfplumber
import pytest
import xarray as xr
from PIL import Image

import spantables
from spantables.api.examples import example_path
from tests.product.printed import as_printed, assert_legible, is_italic, pages_of, printed_rows, text_of
from tests.support import deck_study, named_states, run_cli, trussed_study

FILES = ["catalogue.pdf", "loads.csv", "results.nc", "spans.csv", "tables.xlsx", "unshored.csv"]
BARE = {"catalogue": {"chapters": []}}
TITLE = "Aço <b> & $x$"


@pytest.fixture(scope="module")
def default(tmp_path_factory):
    folder = tmp_path_factory.mktemp("default")
    done = run_cli("catalogue", cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    return folder / "outputs"


@pytest.fixture(scope="module")
def default_pages(default):
    return pages_of(default / "catalogue.pdf", 13)  # the working has tests of its own


@pytest.fixture(scope="module")
def default_result():
    return spantables.evaluate(example_path("mf-50"))


def test_the_default_catalogue_has_six_files_and_its_result_is_the_evaluation(default, default_result):
    assert sorted(path.name for path in default.iterdir()) == FILES
    with spantables.open_results(default / "results.nc") as stored:
        xr.testing.assert_identical(stored, default_result)
        assert all({"units", "long_name"} <= set(variable.attrs) for variable in stored.variables.values())
        assert (stored.attrs["format"], stored.attrs["spantables_version"]) == (1, spantables.__version__)
    assert list(default_result.method.values) == ["m-k", "psc", "psc-friction", "slenderness"]


@pytest.mark.parametrize("example", ["mf-50", "joist", "sdi"])
def test_the_stored_study_gives_the_result_again(example):
    result = spantables.evaluate(example_path(example))
    xr.testing.assert_identical(spantables.evaluate(json.loads(result.attrs["study"])), result)


def test_the_numbers_in_the_pdf_are_the_datasets_rounded_down(default_pages, default_result):
    loads, spans, props = [], [], []
    for thickness, method in product(default_result.thickness_mm.values, default_result.method.values):
        table = default_result.sel({"thickness_mm": thickness, "method": method})
        if table.load_kn_m2.notnull().any():
            loads += [list(map(as_printed, row)) for row in table.load_kn_m2.values]
            props += (table.props.values > 0).tolist()
            spans += [[f"{s:.2f}".replace("nan", "–") for s in row] for row in table.longest_span_m.values]
    assert len(loads) == 42 and printed_rows(default_pages, "Load for a span") == loads
    assert printed_rows(default_pages, "Span for a load") == spans
    assert printed_rows(default_pages, "Load for a span", read=is_italic) == props


def test_the_pdf_is_legible_and_says_what_it_must(default, default_pages):
    assert_legible(default_pages)
    text = text_of(default_pages)
    for phrase in (
        "ABNT NBR 8800:2024",
        "characteristic superimposed load",
        "centres of the supports",
        "Not checked",
        "responsible engineer must verify",
        "back-fitted",
        "0.80 mm (partial connection; partial connection with friction; slenderness): the sheet has no test",
        "Outside the tested range",
        "The shear-bond methods compared",
        "One cell worked through",
        "Calixto",
    ):
        assert phrase in text
    assert not re.search(r"Fire 0|Studs|_mm|_mpa", text_of(default_pages[:12]))
    tables = [page["text"] for page in default_pages if page["text"].startswith("MF-50 ")][1:]
    assert len(tables) == 6
    for page in tables:
        assert page.count("back-fitted") <= 1
        expected = ("Span for a load", "Casting and", "For any use", "280 MPa", "support centres")
        assert all(words in page for words in expected)
    leading, annexed = (["Technical annex" in page for page in own] for own in (tables[:3], tables[3:]))
    assert all("m-k" in page for page in tables[:3]) and not any(leading) and all(annexed)
    assert (
        "could not be confirmed" in default_pages[6]["text"] and "Technical annex" in default_pages[7]["text"]
    )
    assert (
        not re.search(r"[1-9][\d.]{5}", default_pages[1]["text"])
        and "Q61 Q61 Q75 Q92 Q92 Q113 Q113" in tables[0]
    )
    for heading in ("Section and properties", "How to use these tables", "What governs", "Design basis"):
        number = int(re.search(rf"{heading} (\d+)", default_pages[1]["text"])[1])
        assert heading in default_pages[number - 1]["text"].splitlines()
    assert "Sources of the product data" in default_pages[number - 1]["text"]
    with pdfplumber.open(default / "catalogue.pdf") as pdf:
        assert len(pdf.pages[1].annots) == 13 and not any(page.images for page in pdf.pages[:2])


def test_the_csv_files_hold_the_unrounded_result(default, default_result):
    loads = pd.read_csv(default / "loads.csv")
    states = [f"load_{state}_kn_m2" for state in ("bending", "shear_bond", "vertical_shear", "deflection")]
    keys = ["thickness_mm", "depth_mm", "span_m", "method"]
    assert list(loads) == [*keys, "load_kn_m2", "governing", "props", "self_weight_kn_m2", *states, "note"]
    np.testing.assert_allclose(loads.load_kn_m2, default_result.load_kn_m2.values.ravel(), rtol=1e-12)
    assert list(loads.governing.fillna("")) == list(named_states(default_result.governing).ravel())
    assert loads.load_kn_m2.max() > 20 and loads.note[loads.load_kn_m2.isna()].notna().all()
    unshored = pd.read_csv(default / "unshored.csv").set_index(["thickness_mm", "depth_mm", "arrangement"])
    assert list(unshored) == ["unshored_span_m", "governing", "note"] and len(unshored) == 84
    cell = {"thickness_mm": 1.25, "depth_mm": 140, "arrangement": "double"}
    assert unshored.unshored_span_m[tuple(cell.values())] == default_result.unshored_span_m.sel(cell)


def test_the_spans_for_loads_are_in_their_file(default, default_result):
    spans = pd.read_csv(default / "spans.csv")
    assert list(spans) == [
        "thickness_mm",
        "depth_mm",
        "method",
        "load_kn_m2",
        "span_m",
        "governing",
        "props",
        "note",
    ]
    np.testing.assert_array_equal(spans.span_m, default_result.longest_span_m.values.ravel())
    at_the_end = spans.note.fillna("").str.contains("range of spans ends first")
    assert at_the_end.any() and (spans.span_m[at_the_end] == 4.2).all()


def test_the_workbook_holds_the_rounded_values_as_numbers_under_frozen_headers(default, default_result):
    book = openpyxl.load_workbook(default / "tables.xlsx")
    assert book.sheetnames == ["Load-span tables", "Span for a load", "Casting and quantities", "Notes"]
    assert all(sheet.freeze_panes and sheet.print_area for sheet in book)
    loads, spans = (next(row for row in sheet.rows if row[0].value == 100) for sheet in book.worksheets[:2])
    slab = default_result.isel({"method": 0, "thickness_mm": 0, "depth_mm": 0})
    for row, expected in ((loads[8:], slab.load_kn_m2.values), (spans[2:], slab.longest_span_m.values)):
        numbers = [math.floor(value * 100 + 1e-9) / 100 if value >= 0.5 else "–" for value in expected]
        assert [cell.value for cell in row] == numbers
    propped = loads[8 + int(slab.props.values.argmax())]
    assert "L ▲1" in propped.number_format and propped.font.italic and not loads[8].font.italic


def test_a_result_prints_again_to_the_same_bytes_without_computing(default, tmp_path, monkeypatch):
    monkeypatch.setattr("spantables.sweep.cells.outcome", None)
    spantables.catalogue(default / "results.nc", tmp_path)
    assert all((tmp_path / name).read_bytes() == (default / name).read_bytes() for name in FILES)
    with pytest.warns(spantables.SpantablesWarning, match="earlier run.*catalogue.pdf"):
        spantables.catalogue(tmp_path / "results.nc", tmp_path, formats="csv,nc", decimal_comma=True)
    assert ";1,8;m-k;" in (tmp_path / "loads.csv").read_text(encoding="utf-8-sig")
    assert (tmp_path / "results.nc").read_bytes() == (default / "results.nc").read_bytes()


def test_the_same_study_gives_the_same_bytes_from_python(default, default_result, tmp_path):
    spantables.write_catalogue(default_result, tmp_path)
    for name in set(FILES) - {"results.nc"}:
        assert (tmp_path / name).read_bytes() == (default / name).read_bytes()
    with spantables.open_results(tmp_path / "results.nc") as stored:
        xr.testing.assert_identical(stored, default_result)


def test_a_selection_from_a_result_prints(default_result, tmp_path):
    chosen = default_result.sel(
        {"method": "psc", "thickness_mm": 1.25, "depth_mm": 140, "span_m": slice(2, 3)}
    )
    (path,) = spantables.write_catalogue(chosen, tmp_path / "one row.pdf")
    assert printed_rows(pages_of(path), "Load for a span") == [
        list(map(as_printed, chosen.load_kn_m2.values))
    ]


def test_wide_and_long_tables_split_and_lose_nothing(tmp_path):
    grid = {"depth_mm": {"from": 100, "to": 170, "step": 2}, "span_m": {"from": 1.5, "to": 5, "step": 0.125}}
    result = spantables.evaluate(deck_study("en1994-2004", **grid) | BARE)
    pages = pages_of(*spantables.write_catalogue(result, tmp_path / "long.pdf"))
    assert_legible(pages)
    assert printed_rows(pages, "Load for a span") == [
        list(map(as_printed, row)) for row in result.load_kn_m2.values
    ]
    with_rows = [page["text"] for page in pages if re.search(r"^1\d\d \d\.\d\d ", page["text"], re.M)]
    assert len(with_rows) >= 3 and all("1.25 mm" in text.splitlines()[0] for text in with_rows)


def test_a_trussed_catalogue_in_portuguese_with_a_logo_and_awkward_text(tmp_path):
    Image.new("RGBA", (300, 100), "teal").save(tmp_path / "logo ç.png")
    truss = {
        "name": "=1+1 $x$",
        "height_mm": 80,
        "top_mm": 6,
        "diagonal_mm": 4.2,
        "bottom_mm": 6,
        "mass_kg_m": 0.96,
    }
    study = trussed_study(truss=["tr 08645", truss["name"]], span_m=[2.0, 3.5], thickness_mm=0.65)
    options = {
        "language": "pt-BR",
        "load_unit": "kgf/m2",
        "logo": str(tmp_path / "logo ç.png"),
        "colour": "#AA0000",
        "chapters": ["cover", "section", "guide", "curves"],
        "tables": ["bars", "load"],
    }
    spantables.catalogue(study | {"title": TITLE, "truss": [truss], "catalogue": options}, tmp_path)
    pages = pages_of(tmp_path / "catalogue.pdf")
    assert_legible(pages)
    text = text_of(pages)
    for phrase in (
        TITLE,
        "U120 =1+1 $x$ · 0,65 mm",
        "armadura adicional por nervura",
        "Curvas de assinatura",
        "substituta",
    ):
        assert phrase in text
    loads = pd.read_csv(tmp_path / "loads.csv")
    assert set(loads.truss) == {"TR8645", "'=1+1 $x$"}
    in_kgf = [str(math.floor(load * 1000 / 9.81)) for load in loads.load_kn_m2[:2]]
    assert printed_rows(pages, "Carga para um vão", side=3)[0] == in_kgf
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "tables.xlsx")
        for row in sheet.iter_rows()
        for cell in row
    ]
    assert cells[0].value == TITLE and not any(cell.data_type == "f" for cell in cells)
    with pdfplumber.open(tmp_path / "catalogue.pdf") as pdf:
        assert len(pdf.pages[0].images) == 1


def test_the_bars_in_the_second_table_carry_their_load():
    result = spantables.evaluate(trussed_study(span_m=[2.0, 3.0, 3.8]))
    counts, sizes = [1, 2, 3], [6.3, 8, 10, 12.5, 16]
    each = spantables.evaluate(trussed_study(span_m=[2.0, 3.0, 3.8], bar_count=counts, bar_diameter_mm=sizes))
    for count, size in product(counts, sizes):
        alone = each.load_kn_m2.sel({"bar_count": count, "bar_diameter_mm": size})
        np.testing.assert_allclose(
            result.added_bars_load_kn_m2.sel(added_bars=f"{count}x{size}"), alone, 1e-9
        )


def test_a_formula_as_the_title_stays_text_and_a_missing_character_warns(tmp_path):
    with pytest.warns(spantables.SpantablesWarning, match="U\\+697C"):
        spantables.catalogue(deck_study() | BARE | {"title": "=1+1 楼"}, tmp_path, formats=["pdf", "xlsx"])
    cell = openpyxl.load_workbook(tmp_path / "tables.xlsx").worksheets[0]["A1"]
    assert (cell.value, cell.data_type) == ("=1+1 楼", "s")


def test_a_cell_that_breaks_the_trend_is_reported(tmp_path):
    result = spantables.evaluate(deck_study(span_m=[2.4, 2.8, 3.2]) | BARE)
    result["load_kn_m2"][2] = 9.0
    with pytest.warns(spantables.SpantablesWarning, match="span of 3.20 m carries more"):
        spantables.write_catalogue(result, tmp_path / "odd.pdf")
    assert "Cells that break the trend" in text_of(pages_of(tmp_path / "odd.pdf"))


@pytest.mark.parametrize(
    "study",
    [deck_study(depth_mm=[60, 90], deck={"use": "mf-75"}, thickness_mm=0.8), trussed_study(depth_mm=70)],
)
def test_a_study_with_no_load_still_prints_and_says_why(study, tmp_path):
    with pytest.warns(spantables.SpantablesWarning) as warned:
        spantables.catalogue(study, tmp_path)
    assert any("no cell has a load" in str(warning.message) for warning in warned)
    assert "opping too thin" in text_of(pages_of(tmp_path / "catalogue.pdf"))


def test_an_option_appears_in_the_tables_and_leaves_the_list_of_what_is_not_checked(tmp_path):
    options = {
        "fire_minutes": 90,
        "point_load_kn": 2,
        "min_frequency_hz": [0, 5],
        "slab_spans": 2,
        "top_steel_mm2_m": 400,
    }
    study = deck_study(**options, bar_count=1, span_m=[2.5, 3.5], method="psc")
    spantables.catalogue(study | {"catalogue": {"chapters": ["example"]}}, tmp_path)
    text = text_of(pages_of(tmp_path / "catalogue.pdf", 5))
    for phrase in (
        "Fire resistance 90 min",
        "Point load 2 kN",
        "Bars for fire",
        "Punching",
        "Hogging moment",
        "Natural frequency",
    ):
        assert phrase in text
    unchecked = text[text.index("Not checked") : text.rindex("Sources of the product")]
    assert "Vibration (in the tables where it is off)" in unchecked and "Walls" in unchecked
    assert not any(topic in unchecked for topic in ("• Fire", "• Point loads", "• Continuity"))
    assert {"load_fire_kn_m2", "load_hogging_kn_m2", "fire_bar_mm2"} <= set(
        pd.read_csv(tmp_path / "loads.csv")
    )


@pytest.mark.parametrize("name", ["p75-friction", "mf50-from-tests", "trussed-scenarios"])
def test_the_shared_studies_print(shared, name, tmp_path):
    assert all(
        path.stat().st_size for path in spantables.catalogue(shared / f"studies/{name}.toml", tmp_path)
    )


@pytest.mark.parametrize("damage", [lambda data: data[:3000], lambda data: b"text"])
def test_a_damaged_result_is_refused(default, tmp_path, damage):
    (tmp_path / "results.nc").write_bytes(damage((default / "results.nc").read_bytes()))
    with pytest.raises(spantables.InputError, match="cannot be read as NetCDF"):
        spantables.catalogue(tmp_path / "results.nc", tmp_path)


def test_a_foreign_or_newer_result_is_refused(default_result, tmp_path):
    with pytest.raises(spantables.InputError, match="upgrade"):
        spantables.write_catalogue(default_result.assign_attrs(format=2), tmp_path)
    with pytest.raises(spantables.InputError, match="not a whole spantables result"):
        spantables.write_catalogue(xr.Dataset({"x": 1}), tmp_path)
