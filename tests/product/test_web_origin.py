"""The page never prints another deck's values as the maker's own, and uses new ones as it says."""

import re
import shutil
import warnings

import ezdxf
import pdfplumber
import pytest

import spantables
from spantables.products.borrowed import borrowed_keys
from spantables.products.library import DATA
from spantables.report.wording import Wording
from tests.support import ROOT
from tests.web_support import Session, cells, words

TESTS = ROOT / "configs/mf50-bending-tests.csv"
BORROWED_SAMPLE = ROOT / "tests/formats/1/borrowed-study.toml"


@pytest.fixture
def page(tmp_path):
    with warnings.catch_warnings():
        yield Session(tmp_path)


def drawing(path, height=75, unit=4, scale=1):
    document = ezdxf.new()
    document.header["$INSUNITS"] = unit
    points = [(0, 0), (60, 0), (80, height), (200, height), (220, 0), (280, 0)]
    document.modelspace().add_lwpolyline([(x * scale, y * scale) for x, y in points])
    document.saveas(path)
    return path


def sheets(page):
    return page.document["deck"]["sheet"]


def test_a_stored_copy_keeps_its_marks_into_the_pdf(tmp_path):
    study = spantables.load_study(BORROWED_SAMPLE)
    assert borrowed_keys(study.resolved()["deck"]["sheet"][0]) == ["area_mm2_m", "m_mpa", "k_mpa"]
    stored = spantables.catalogue(study, tmp_path / "first", formats="nc")[0]
    with pdfplumber.open(spantables.catalogue(stored, tmp_path, formats="pdf")[0]) as pdf:
        cover, section, table, basis = (" ".join(one.extract_text().split()) for one in pdf.pages)
    assert all("copied from MF-50" in text for text in (cover, table)) and "997 ‡" in section
    assert "0.8 mm, copied from MF-50 and not confirmed: Area; m; k" in basis


@pytest.mark.parametrize("example", ["mf-50", "trussed", "joist"])
def test_every_value_of_a_copy_is_marked_and_a_blank_has_none(page, example):
    page.do("example", name=example)
    kind = {"mf-50": "deck", "trussed": "form"}.get(example, example)
    assert page.set(kind, ":own")["valid"]
    given = [one for path, one in page.fields().items() if path.startswith(f"{kind}.") and one.is_given]
    assert [one.path for one in given if not one.borrowed_from] == [f"{kind}.name"]
    assert "copied from" in page.view("tables")
    page.set(kind, ":blank")
    assert not any(value for key, value in page.document[kind].items() if key not in ("name", "sheet"))
    assert not any(page.document[kind].get("sheet", ()))


def test_own_m_and_k_lose_the_factor_and_the_label_of_the_copied_pair(page):
    page.set("deck", ":own")
    page.set("deck.sheet[1].m_mpa", "150")
    assert "m_mpa" not in sheets(page)[0]["sources"] and sheets(page)[0]["mk_back_fitted"]
    page.set("deck.sheet[1].k_mpa", "0.02")
    assert not sheets(page)[0].keys() & {"mk_gamma_sl", "mk_back_fitted", "sources", "fitted"}
    assert "γsl" in page.said_at("deck.sheet[1].k_mpa")


def test_a_citation_goes_with_its_value_or_by_its_button(page):
    page.set("deck", ":own")
    page.do("confirm_all")
    page.set("deck.sheet[3].tested.fc_mpa", "33")
    page.do("uncite", path="deck.sheet[3].tau_mpa")
    assert not sheets(page)[2]["sources"].keys() & {"tested", "tau_mpa"} and sheets(page)[2]["tau_mpa"]
    page.set("deck", "mf-50")
    page.set("deck", ":own")
    page.do("drop_borrowed")
    assert page.document["deck"] == {"name": "My deck", "sheet": [{}]}


@pytest.mark.parametrize("before", [(), ("own",), ("own", "confirm_all")])
def test_a_drawing_drops_what_was_declared_for_the_old_shape(page, tmp_path, before):
    for step in before:
        page.set("deck", ":own") if step == "own" else page.do(step)
    page.do("drawing", file=page.upload(drawing(tmp_path / "t75.dxf")), path="deck")
    assert {key for sheet in sheets(page) for key in sheet} <= {
        "thickness_mm",
        "core_thickness_mm",
        "borrowed",
    }
    page.set("grid.depth_mm", "130")
    assert page.set("deck.bend_radius_mm", "3")["valid"]
    assert 'data-go="deck.sheet[1].m_mpa"' in page.view("tables")


def test_an_upload_belongs_to_its_study_and_its_deck(page, tmp_path):
    page.do("drawing", file=page.upload(drawing(tmp_path / "t75.dxf", scale=0.001)), path="deck")
    assert "Unit of the DXF" in page.said_at("deck") and page.document["deck"] == {"use": "mf-50"}
    page.set("asked.drawing.dxf_unit", "m")
    assert "t75.dxf" in page.document["deck"]["profile_source"]
    page.do("example", name="eurocode")
    before = page.text
    page.set("asked.drawing.dxf_unit", "m")
    assert page.text == before

    page.do("example", name="mf-50")
    page.give("tests", TESTS)
    assert "Use this deck" in page.view("tests")
    page.set("deck", "mf-75")
    assert not words(page.view("tests"))


def test_using_the_tested_deck_changes_its_bond_values_alone_and_shows_them(page, tmp_path):
    header, *rows = [line for line in TESTS.read_text("utf-8").splitlines() if not line.startswith("#")]
    thinner = [f"x{row.replace(',1.25,', ',0.80,')}" for row in rows[:2]]
    (table := tmp_path / "tests.csv").write_text("\n".join([header, *rows, *thinner]), "utf-8")
    for path, text in (("grid.fck_mpa", "30"), ("grid.span_m", "2 to 5 step 0.25")):
        page.set(path, text)
    before = page.document
    page.set("grid.m_mpa", "200")
    page.set("grid.k_mpa", "0.02")
    page.give("tests", table)
    assert page.do("calibrated")["valid"] and "emptied" in page.last["html"]
    assert page.document | {"deck": None} == before | {"deck": None}
    assert sheets(page)[0]["m_mpa"] == 126.93 and "tests.csv" in sheets(page)[2]["sources"]["m_mpa"]
    assert page.last["tab"] == "tables" and cells(page.view("tables"))[0]["values"]["thickness_mm"] == 1.25

    page.set("deck.name", "Acme 50")
    assert "m_mpa" in borrowed_keys(sheets(page)[0]) and "m_mpa" not in borrowed_keys(sheets(page)[2])
    assert "source" not in page.document["deck"]


def test_the_example_tests_never_replace_another_deck(page):
    page.set("deck", ":own")
    page.do("files", tab="tests", files=["mf50-bending-tests"])
    before = page.text
    assert "not of this study" in page.view("tests") and "Use this deck" not in page.view("tests")
    assert page.do("calibrated")["study"] == before


def test_a_fitted_bond_stress_is_shown_labelled_and_compared_by_its_own_method(page, tmp_path):
    (table := tmp_path / "table.csv").write_text(Wording()("web.compare_cells").replace("|", ";"), "utf-8")
    page.set("grid.method", ["m-k"])
    page.give("compare", table)
    page.set("asked.compare.fit", "tau_mpa")
    ratios = re.search(r"Cells compared.*?median [\d.]{5}", words(page.view("compare")))[0]
    assert page.do("fitted")["valid"] and page.document["grid"]["method"] == ["m-k", "psc"]
    markup = page.view("tables")
    assert cells(markup)[0]["values"]["method"] == "psc" and "back-fitted" in markup.lower()
    assert ratios in words(page.view("compare"))


def test_a_fit_names_the_inputs_that_would_override_it_by_their_labels(page, tmp_path):
    (table := tmp_path / "table.csv").write_text(Wording()("web.compare_cells").replace("|", ";"), "utf-8")
    for key, text in (("grid.m_mpa", "200"), ("grid.k_mpa", "0.02"), ("asked.compare.fit", "m_mpa,k_mpa")):
        page.set(key, text)
    page.give("compare", table)
    said = words(page.view("compare"))
    assert "would replace them: m; k" in said and not re.search(r"\[grid|_mpa", said)
    assert page.do("fitted")["valid"] and not page.document["grid"].keys() & {"m_mpa", "k_mpa"}


def test_slip_records_are_uploaded_with_their_table(page, tmp_path):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    header, *rows = [line for line in TESTS.read_text("utf-8").splitlines() if not line.startswith("#")]
    rows = [f"{row},{'records/A1 record.csv' * (not place)}" for place, row in enumerate(rows)]
    (table := elsewhere / "tests.csv").write_text("\n".join([f"{header},record", *rows]), "utf-8")
    readings = [f"{5 * n},{n},{n},{0.3 * max(n - 4, 0)}" for n in range(11)]
    (record := elsewhere / "A1 record.csv").write_text(
        "\n".join(["load_kn,deflection_1_mm,deflection_2_mm,end_slip_mm", *readings])
    )
    page.give("tests", table)
    assert "A1 record.csv is missing; choose it together" in words(page.view("tests"))
    page.give("tests", record, table)
    assert "Use this deck" in (together := page.view("tests"))
    page.give("tests", table)
    shutil.copy(record, tmp_path)
    assert page.view("tests") == together


def test_a_product_file_says_where_to_put_its_drawing(page, tmp_path):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    text = re.sub(
        r"(?m)^(height|pitch|rib_top|rib_bottom)_mm.*\n", "", (DATA / "mf-75.toml").read_text("utf-8")
    )
    (file := elsewhere / "deck.toml").write_text(
        text.replace("[deck]", '[deck]\nprofile_dxf = "t75.dxf"\nbend_radius_mm = 3'), "utf-8"
    )
    page.do("product", files=[page.upload(file)], path="deck")
    assert "copy it into the working folder" in page.said_at("deck")
    page.do("product", files=[page.upload(drawing(elsewhere / "t75.dxf")), page.upload(file)], path="deck")
    assert "t75.dxf" in page.document["deck"]["profile_source"]


def test_a_slab_that_cannot_be_built_has_no_table(page):
    page.do("example", name="trussed")
    page.set("grid.truss", ["TR20745"])
    page.set("grid.depth_mm", "160")
    markup = page.view("tables")
    assert "too tall" in markup and "<table" not in markup


def test_find_names_the_bars_that_a_ribbed_slab_relies_on(page):
    page.do("example", name="joist", language="en")
    page.set("asked.find.span_m", "5")
    page.set("asked.find.load_kn_m2", "2")
    assert re.search(r"Camber.*class=best.*\dφ\d", page.view("find"), re.S)
