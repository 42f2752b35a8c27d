"""A published table is read as its author sees it. The tables are invented."""

from functools import cache
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import spantables
from spantables import InputError, SpantablesWarning
from spantables.published.table import read_published
from spantables.reading.columns import Column
from spantables.reading.table import read_table
from tests.support import deck_study

CASES = Path(__file__).parents[1] / "cases/tables"
STUDY = deck_study(thickness_mm=[0.8, 0.95, 1.25])
PSF = 0.04788026  # kN/m²
BODY = "Depth (mm),2.0,2.2\n100,714,554\n110,810,628\n"


@cache
def study(units="si"):
    return spantables.load_study(STUDY | {"catalogue": {"units": units}})


def cells(path, units="si"):
    """Each load, by sheet, depth and span."""
    keys = ("thickness_mm", "depth_mm", "span_m")
    entries = read_published(path, study(units)).entries
    return {tuple(map(e.slab.get, keys)): e.value for e in entries if e.quantity == "load_kn_m2"}


@pytest.fixture
def typed(tmp_path):
    def saved(text):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return tmp_path / "t.csv"

    return saved


@pytest.mark.parametrize(
    "name",
    [
        *(
            "raised-footnote.xlsx",
            "footnote-mark.csv",
            "numbered-notes.csv",
            "mesh-name.csv",
            "thousands.csv",
        ),
        *(
            "unit-beside-self-weight.csv",
            "unit-of-another-load.csv",
            "unit-in-footnote.csv",
            "unit-lb-ft2.csv",
        ),
        "other-size-in-title.csv",
    ],
)
def test_each_saved_page_gives_the_same_table(name):
    found = cells(CASES / name)
    assert (len(found), found[0.8, 110, 2.2]) == (12, pytest.approx(6.28, rel=1e-3))
    assert found[0.8, 120, 2.0] == pytest.approx(10.14 if name == "thousands.csv" else 9.05, rel=1e-3)


@pytest.mark.parametrize("name", ["table-from-column-b.csv", "sheets-side-by-side.csv"])
def test_each_block_has_its_own_sheet(name):
    found = cells(CASES / name)
    assert (len(found), found[0.8, 110, 2.2], found[0.95, 110, 2.2]) == (24, 6.28, 8.28)


@pytest.mark.parametrize(
    "text",
    [
        "Sheet 0.80 mm,,,,Sheet 0.95 mm\nh,2.0,2.2,,h,2.0,2.2\n100,7,5,,110,9,8\n110,8,6,,,,",
        "Loads (kN/m²)\n0.80 mm,,,0.95 mm\nh,2.0,2.2,h,2.0,2.2\n100,7,5,100,9.5,8.5\n110,8,6,110,9,8",
        ",0.80 mm,,,,0.95 mm\n,2.0,2.2,,,2.0,2.2\n110,8,6,,110,9,8",
        ",0.80 mm,,,0.95 mm\nh,Single,2.0,2.2,Single,2.0,2.2\n110,1.9,8,6,2.1,9,8",
        "MF-50\n,,2.0,2.2\n,Sheet 0.80 mm\n,110,8,6\n,,Sheet 0.95 mm\n,110,9,8",
        "Thickness (mm),0.80\nh,2.0,2.2\n110,8,6\nThickness (mm),0.95\nh,2.0,2.2\n110,9,8",
        "t = 0.80 mm (core 0.76 mm)\nh,2.0,2.2\n110,8,6\n0.95 mm\nCrack width 0.8 mm\n110,9,8",
        "0.80 mm\nh,2.0,2.2\n110,8 a,6 1)\n0.95 mm (see note)\nFor 1.25 mm see page 2\n110,9,8",
    ],
)
def test_blocks_in_any_arrangement(typed, text):
    found = cells(typed(text))
    assert (found[0.8, 110, 2.2], found[0.95, 110, 2.2]) == (6, 8)
    assert {sheet for sheet, *_ in found} == {0.8, 0.95}


def test_a_continued_block_keeps_the_sheet_above_it():
    assert {sheet for sheet, *_ in cells(CASES / "second-block-unnamed.csv")} == {1.25}


@pytest.mark.parametrize(
    "text",
    [
        "h,2.0,2.2\n100,7.1,5.5\nSheet 1.25 mm\nh,2.0,2.2\n100,9.1,7.5",
        "Sheets 0.80 / 0.95 mm\nh,2.0,2.2\n100,7.1,5.5",
        "thickness_mm,depth_mm,span_m,load_kn_m2\n1.25,100,2,9.1\n\ndepth_mm,span_m,load_kn_m2\n100,3,4.1",
    ],
)
def test_a_sheet_in_doubt_is_asked_for(typed, text):
    with pytest.raises(InputError, match="does not say which"):
        spantables.compare(STUDY, typed(text))


@pytest.mark.parametrize("page", ["Load ({})\n" + BODY, BODY + "\nAll loads are in {}.", BODY + "Unit,{}"])
def test_the_unit_in_any_spelling_and_place(typed, page):
    sizes = {
        0.01: ("daN/m^2", "daN / m2", "DAN/M²", "daN·m⁻²"),
        0.00980665: ("kgf / m²", "kg/m2", "kgf por m²"),
        0.001: ("N/m²", "Pa"),
        9.80665: ("tf/m²", "t/m2"),
        PSF: ("lb/ft²", "lbs/sq. ft", "PSF", "pounds per square foot"),
    }
    for size, spellings in sizes.items():
        for unit in spellings:
            found = cells(typed(page.format(unit)))
            assert found[None, 110, 2.2] == pytest.approx(628 * size, rel=1e-3), unit


@pytest.mark.parametrize(
    "page",
    [
        "Sobrecarga além do peso próprio (daN/m²)\nCarga de construção (kN/m²)\n" + BODY,
        "Self-weight 2.1 kN/m²; live load in daN/m²\n" + BODY,
        "Loads in daN/m² (100 daN/m² = 1 kN/m²)\n" + BODY,
        "Construction load 1.5 kN/m²\n" + BODY + "Values in daN/m²\nSteel consumption in kg/m²",
        "Load (daN/m²)\nDepth (mm),Self weight,2.0,2.2\n,(kN/m²)\n110,2.1,810,628",
        "Load (daN/m²)\nDepth (cm)¹,200,220\n11,810⁽²⁾,628*¹\nSpans in cm",
        "Load (daN/m²)\nDepth (mm),2.0,2.2\n100,1.114,1.014\n110,810,628",
    ],
)
def test_other_units_on_the_page_do_not_count(typed, page):
    found = cells(typed(page))
    assert found[None, 110, 2.2] == 6.28
    assert min(found.values()) > 5


def test_a_unit_in_doubt_is_asked_for(typed):
    with pytest.raises(InputError, match="could be in daN/m² or kN/m²"):
        cells(typed(BODY + "Loads in daN/m²\nLoads in kN/m²"))


def test_bare_spans_are_in_the_tables_own_units_and_not_the_studys(typed):
    assert cells(typed("Load (kN/m²)\nDepth (mm),2.0,2.2\n110,8.1,6.28"), "us")[None, 110, 2.2] == 6.28
    assert cells(typed("Load (kN/m²)\nDepth,2.0,2.2\n110,8.1,6.28"), "us")[None, 110, 2.2] == 6.28
    assert cells(typed("Depth,6,7\n4,300,200"), "us")[None, 101.6, 2.1336] == pytest.approx(200 * PSF)


@pytest.mark.parametrize("name", ["feet-and-inches.csv", "curly-inch-mark.csv"])
def test_feet_and_inches(name):
    found = {key[1:]: load for key, load in cells(CASES / name).items()}
    assert (len(found), found[114.3, 1.9812]) == (12, pytest.approx(333 * PSF))


def test_spans_without_props_under_three_rows_of_headings():
    entries = read_published(CASES / "feet-and-inches.csv", study()).entries[:3]
    assert [e.slab["arrangement"] for e in entries] == ["single", "double", "triple"]
    assert [e.value / 0.0254 for e in entries] == pytest.approx([100, 121, 125])


def test_a_hint_is_in_the_units_that_the_study_was_typed_in(tmp_path):
    with pytest.raises(InputError, match="--set concrete_pcf=110"):
        spantables.compare(spantables.init("sdi", tmp_path), CASES / "us-long.csv")


def test_a_column_of_names_is_listed_as_not_used():
    assert spantables.compare(STUDY, CASES / "mesh-name.csv")["columns_ignored"] == ["Props", "Mesh"]


@pytest.mark.parametrize("grid", [{}, {"thickness_mm": 0.8}])
def test_two_loads_for_one_slab_are_refused_with_the_column_that_was_not_read(grid):
    with pytest.raises(InputError, match=r"another value.*not used: t_nominal_mm"):
        spantables.compare(STUDY, CASES / "sheet-column-not-read.csv", grid=grid)


def test_a_title_that_was_not_used_is_named():
    with pytest.warns(SpantablesWarning, match="'Double span' was not used"):
        assert spantables.compare(STUDY, CASES / "title-not-read.csv")["titles_ignored"] == ["Double span"]


def test_a_raised_footnote_is_dropped_from_any_table_and_an_exponent_is_kept(tmp_path):
    def raised(text, mark, rest=""):
        return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), mark), *filter(None, [rest]))

    book = openpyxl.Workbook()
    book.active.append([raised("load", "a"), raised("area (mm", "2", ")")])
    book.active.append([raised("62.8", "1"), raised("997", "2")])
    book.save(tmp_path / "t.xlsx")
    table = read_table(tmp_path / "t.xlsx", [Column("load"), Column("area", unit="mm²")])
    assert table.rows == [{"load": 62.8, "area": 997}]


def test_feet_and_inches_without_their_marks(typed):
    loads = cells(typed("Superimposed load (psf)\nDepth (in),6-0,6-6,10-11\n5.5,200,180,150\n"))
    assert [span for _, _, span in loads] == pytest.approx([72 * 0.0254, 78 * 0.0254, 131 * 0.0254])
    unshored = read_published(typed("Depth (in),Single (ft-in),Double (ft-in)\n5.5,6-6,8-11\n"), study())
    assert [entry.value for entry in unshored.entries] == pytest.approx([78 * 0.0254, 107 * 0.0254])
    with pytest.raises(InputError):  # in a metric table it may be a range
        read_published(typed("Depth (mm),Single,Double\n140,2-3,3-4\n"), study())


@pytest.mark.parametrize(
    ("title", "elsewhere", "size"),
    [
        ("", ["All loads are in daN/m²."], 0.01),
        ("Loads in psf", ["All loads are in daN/m²."], PSF),
        ("", ["The self-weight is in daN/m²."], 1),
        ("", ["Loads in daN/m²", "Loads in psf"], None),
    ],
)
def test_a_unit_on_another_worksheet_counts_if_the_table_has_none(title, elsewhere, size, tmp_path):
    book = openpyxl.Workbook()
    for row in ([title], ["Depth (mm)", 200, 220], [100, 714, 554]):
        book.active.append(row)
    for text in (*elsewhere, "Spans in cm"):
        book.create_sheet().append([text])
    book.save(path := tmp_path / "t.xlsx")
    if size is None:
        with pytest.raises(InputError, match="the loads could be in"):
            cells(path)
    else:
        assert cells(path)[None, 100, 2.0] == pytest.approx(714 * size)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (f"Safe imposed loads in kg/cm²\n{BODY}", "kg/cm²"),
        (f"Tabela de cargas em arrobas por metro quadrado\n{BODY}", "arrobas por metro quadrado"),
        (f"{BODY}Loads are given in psi\n", "psi"),
        (f"Spans in yards; loads in kN/m²\n{BODY}", "yards"),
        (f",Maximum clear span (yd),\n{BODY}", "yd"),
        (BODY.replace("Depth (mm)", "Total slab depth (hands)"), "hands"),
        ("depth_mm,span_m,Safe superimposed load (kg/cm²)\n140,2,0.1\n", "kg/cm²"),
    ],
)
def test_an_unknown_unit_is_asked_about(text, word, typed):
    with pytest.raises(InputError, match=f"'{word}'.*one of"):
        cells(typed(text))


@pytest.mark.parametrize(
    ("title", "size"),
    [
        ("Loads in kilograms per square metre", 0.00980665),
        ("Sobrecarga em quilos por metro quadrado", 0.00980665),
        ("Safe loads (unfactored) in service", 1),
        ("Safe loads (ASD) on spans (continuous)", 1),
        ("Load table, concrete (MPa)", 1),
        ("Span table (daN/m²)", 0.01),
        ("Safe loads per rib type; self-weight in kg/m", 1),
    ],
)
def test_a_unit_in_words_is_read_and_other_words_are_no_unit(title, size, typed):
    assert cells(typed(f"{title}\n{BODY}"))[None, 100, 2.0] == pytest.approx(714 * size, rel=1e-3)
