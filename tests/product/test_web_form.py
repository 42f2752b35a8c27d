"""The web page's form and views, without a browser."""

import re
import tomllib
import warnings

import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import spantables
from spantables.api.preview import preview, table_axes
from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.products.library import DATA
from spantables.report.wording import Wording, topic
from spantables.web.draft import Draft
from spantables.web.form.whole import form_of
from spantables.web.study_text import as_text
from tests.support import ROOT, quick
from tests.web_support import Session, cells

EXAMPLES = [key.removeprefix("example_") for key in topic("web") if key.startswith("example_")]


@pytest.fixture
def page(tmp_path):
    with warnings.catch_warnings():
        yield Session(tmp_path)


_SCALARS = st.booleans() | st.integers(-(2**63), 2**63 - 1) | st.floats(allow_nan=False) | st.text(max_size=8)
_TABLES = st.recursive(
    _SCALARS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=3),
)


@settings(max_examples=quick(25, soak=200))
@given(st.dictionaries(st.text(max_size=4), _TABLES, max_size=3))
def test_a_study_survives_its_text(document):
    assert tomllib.loads(as_text(document)) == document


def test_every_input_of_every_standard_has_a_field(tmp_path):
    for code, edition in EDITIONS.items():
        for system in edition.systems:
            fields = form_of(Draft({"code": code, "system": system}, tmp_path), {}).fields
            assert {f"grid.{name}" for name in inputs_of(code, system)} <= fields.keys()


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_a_table_named_fields_and_retypes_to_itself(page, name):
    assert page.do("example", name=name)["valid"]
    assert cells(page.view("tables"))
    assert page.set(Draft(page.document, None).kind, ":own")["valid"]
    before, document = spantables.load_study(page.document).resolved(), page.document
    for field in page.fields().values():
        assert field.label != field.name, f"{field.path} needs a name in report/text/fields.toml"
        if field.is_given and field.control != "colour":
            field.write(
                document, list(field.chosen) if field.control == "checks" else field.text or field.chosen[0]
            )
    after = spantables.load_study(document).resolved()
    for study in (before, after):
        if isinstance(truss := study["grid"].get("truss"), str):  # its field always gives a list
            study["grid"]["truss"] = [truss]
        for sheet in study.get("deck", {}).get("sheet", ()):
            del sheet["sources"]
    assert after == before


@pytest.mark.parametrize("name", ["mf-50", "joist", "sdi"])
def test_a_tables_cells_pass_their_own_sheets(page, name):
    page.do("example", name=name)
    first = cells(page.view("tables"))[0]
    assert 'class="banner good"' in page.view("sheet", cell=first)
    assert 'class="banner bad"' in page.view("sheet", cell=first, sheet_load="900")
    assert "<svg" in page.view("section") and EDITIONS[page.document["code"]].title in page.view("basis")


def test_every_standard_and_basis_keeps_the_first_study_working(page):
    for code in ("en1994-2004", "nbr8800-2008", "sdi-c-2017"):
        assert page.set("code", code)["valid"]
    assert "Left out" in page.said_at("code") and "method" not in page.document["grid"]
    page.set("code", "nbr8800-2008")
    assert page.set("basis", "metform-2009")["valid"]
    assert page.fields()["grid.concrete_kn_m3"].default == "23.544"


def test_us_units_convert_only_what_is_typed_over(page):
    page.set("catalogue.units", "us")
    assert (page.fields()["grid.fck_mpa"].text, page.document["grid"]["fck_mpa"]) == ("3626", 25)
    page.set("grid.span_m", "10'-6\"")
    assert spantables.load_study(page.document).grid["span_m"] == pytest.approx(3.2004)
    assert "10&#39;-0&#34; and 100 psf" in page.view("find")
    page.set("grid.fck_mpa", "25")
    assert "if it is in MPa, write 3626 (psi)" in page.said_at("grid.fck_mpa")


def test_a_topping_replaces_the_depth_and_a_taller_deck_keeps_the_toppings(page):
    page.set("grid.depth_mm", "100; 120")
    page.set("deck", "mf-75")
    assert page.document["grid"]["depth_mm"] == [125, 145]
    assert page.set("grid.topping_mm", "60")["valid"] and "depth_mm" not in page.document["grid"]


def test_an_unknown_key_has_a_field_that_removes_it(page):
    page.set("title", "A")
    page.text = page.text.replace("[grid]", "[grid]\nfck = 30")
    assert not page.set("title", "B")["valid"] and "Unknown key" in page.said_at("grid.fck")
    assert page.set("grid.fck", "")["valid"]


def test_sheets_are_added_and_removed(page):
    page.set("deck", ":own")
    assert not page.do("add", path="deck.sheet")["valid"]
    assert "Is missing" in page.said_at("deck.sheet[4].thickness_mm")
    assert page.do("remove", path="deck.sheet[4]")["valid"]


def test_a_product_file_is_written_out_and_a_wrong_one_changes_nothing(page):
    page.do("product", file=page.upload(DATA / "mf-75.toml"), path="deck")
    bundled = spantables.load_study(page.document | {"deck": {"use": "mf-75"}})
    assert (
        "use" not in page.document["deck"] and spantables.load_study(page.document).product == bundled.product
    )
    before = page.text
    page.do("product", file=page.upload(DATA / "u120.toml"), path="deck")
    assert page.text == before and "u120.toml: holds a product of another slab system" in page.said_at("deck")


def test_the_pages_sample_of_a_published_table_gives_a_heat_map_and_a_fit(page, tmp_path):
    for language in ("en", "pt"):
        sample = Wording(language)("web.compare_cells").replace("|", ";")
        (tmp_path / "table.csv").write_text(sample, encoding="utf-8")
        page.give("compare", tmp_path / "table.csv")
        markup = page.view("compare")
        assert "Cells compared: 8" in markup and "<svg" in markup and "--set" not in markup
    page.set("asked.compare.fit", "m_mpa,k_mpa")
    assert page.do("fitted")["valid"]
    assert "table.csv" in page.document["deck"]["sheet"][0]["sources"]["m_mpa"]


def test_a_long_table_is_thinned_and_says_so(page):
    page.set("grid.span_m", "2 to 4 step 0.001")
    markup = page.view("tables")
    assert "40 of the 2001 values" in markup
    assert [cell["values"]["span_m"] for cell in cells(markup)[:40:39]] == [2, 4]


def test_every_text_that_a_template_names_exists():
    templates = (ROOT / "spantables/web/templates").iterdir()
    named = {
        key
        for path in templates
        for key in re.findall(r"""w\(["']([\w.]+)["'][,)]""", path.read_text("utf-8"))
    }
    assert len(named) > 50 and not [key for key in named if not Wording().has(key)]


@pytest.mark.parametrize("name", ["mf-50", "joist", "trussed"])
def test_the_live_table_holds_the_whole_studys_numbers(name):
    study = spantables.load_study(ROOT / f"configs/{name}.toml")
    picks = {key: values[-1] for key, values in table_axes(study).items()}
    live = preview(study, picks).dataset
    whole = spantables.evaluate(study.with_values(**{key: [value] for key, value in picks.items()}))
    xr.testing.assert_equal(live, whole)


def test_the_live_table_keeps_no_unshored_span_of_another_sheet_or_load():
    document = tomllib.loads((ROOT / "configs/own-deck.toml").read_text("utf-8"))
    document["grid"] |= {"depth_mm": [130, 150], "span_m": [2.5, 3]}

    def live_and_whole():
        study = spantables.load_study(document)
        picks = {key: values[0] for key, values in table_axes(study).items()}
        study = study.with_values(**{key: [value] for key, value in picks.items()})
        return preview(study, picks).dataset, spantables.evaluate(study)

    live_and_whole()
    sheet = document["deck"]["sheet"][0]
    for table, key, value in (
        (document["grid"], "finishes_kn_m2", 2),
        (document["grid"], "concrete_kn_m3", 22),
        (sheet, "inertia_mm4_m", 0.8 * sheet["inertia_mm4_m"]),
    ):
        table[key] = value
        xr.testing.assert_equal(*live_and_whole())
