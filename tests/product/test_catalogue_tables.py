"""What a catalogue's cells promise, against `check`; its units; its design basis; and the maker's choices."""

import html
import json
import math
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pdfplumber
import pytest

import spantables
from spantables.api.examples import example_path
from spantables.report.basis import basis_sections
from spantables.report.catalogue.arrangements import arrangement_tables
from spantables.report.catalogue.cells import Tables
from spantables.report.catalogue.html import table_pages
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.tables import printed_tables
from spantables.report.wording import Wording
from spantables.sweep.cells import assess
from spantables.sweep.description import design_basis
from tests.product.printed import assert_legible, pages_of, printed_rows, text_of
from tests.support import ROOT, deck_study

PSF = 4.4482216152605 / 0.3048**2 / 1000  # kN/m²
BARE = {"chapters": ()}


def grids_of(study):
    results = Results(spantables.evaluate(study), {})
    return [item for table in printed_tables(results) for item in Tables(table).grids]


def basis_of(study):
    study = spantables.load_study(study)
    return dict(basis_sections(Wording(), study.resolved(), design_basis(study)))


@pytest.mark.parametrize("example", ["mf-50", "mf-75-pt", "eurocode", "sdi", "trussed", "joist"])
def test_a_printed_cell_carries_its_load_with_no_more_props_than_it_shows(example, quiet_numpy):
    study, random = spantables.load_study(example_path(example)), np.random.default_rng(0)
    grids = grids_of(study)
    for kind in {item.kind for item in grids} & {"load", "span", "bars"}:
        entries = [e for item in grids if item.kind == kind for row in item.grid.rows for e in row]
        filled = [entry for entry in entries if entry.slab and entry.text != "–"]
        values = pd.DataFrame([entry.slab["values"] for entry in filled]).fillna(6.3)  # an unused diameter
        outcome = assess(study, {name: np.array(values[name].tolist()) for name in values})
        assert len(filled) > 20 and all(outcome.load + 1e-6 >= [e.slab["load_kn_m2"] for e in filled])
        assert all(outcome.props <= [entry.props for entry in filled])
        entry = filled[random.integers(len(filled))]
        answer = spantables.check(study.with_values(**entry.slab["values"]), entry.slab["load_kn_m2"])
        assert answer["passes"] and answer["props"] == entry.props


def test_the_least_bars_come_with_their_props_their_camber_and_the_reason_for_a_dash():
    grid = {"truss": "TR12645", "topping_mm": 40, "span_m": [2.6, 4.0, 9.0], "camber_ratio": 350}
    options = {"bar_loads_kn_m2": [2], "bar_sets": ["2x10", "1x5"]}
    study = {"system": "joist", "code": "nbr6118-2023", "joist": {"use": "base-120x30"}, "catalogue": options}
    result = spantables.evaluate(study | {"grid": grid | {"finishes_kn_m2": 1}})
    (table,) = printed_tables(Results(result.sel(added_bars=["2x10"]), {}))  # a selection renames no set
    bars = Tables(table).grids[0].grid
    cells, props, camber = ([entry.text + entry.mark for entry in row] for row in bars.rows)
    assert [re.sub("[*†‡]", "", text) for text in cells] == ["1φ5", "2φ10↑", "–D"]
    # The top wire allows 1157 mm between lines of props, and the camber is 4000 / 350.
    assert (props, camber) == (["2", "3", ""], ["", "11", ""])


def test_the_top_bars_of_the_studys_own_bars_do_not_stand_under_the_least_bars():
    grid = {"truss": "TR12645", "topping_mm": 40, "span_m": [3, 4.2], "slab_spans": 2, "bar_count": 2}
    study = {"system": "joist", "code": "nbr6118-2023", "joist": {"use": "base-120x30"}, "grid": grid}
    feet = {item.kind: [line.name for line in item.grid.feet] for item in grids_of(study)}
    assert (feet["bars"], feet["load"]) == (["Cross ribs"], ["Top bars in each rib"])


def test_us_units_reach_the_paper_and_stand_beside_si_in_the_files(tmp_path):
    study = spantables.load_study(example_path("sdi")).with_values(gage=20, concrete_pcf=145)
    spantables.catalogue(study, tmp_path, formats="pdf,csv")
    pages = pages_of(tmp_path / "catalogue.pdf", 6)
    assert_legible(pages, (612, 792))
    assert "20 gage (0.0358 in)" in text_of(pages) and "invented" in pages[0]["text"]
    assert not re.search(r"\b(kN|mm|MPa|kg)\b", text_of(pages))
    loads, spans = (pd.read_csv(tmp_path / f"{name}.csv") for name in ("loads", "spans"))
    assert list(loads)[:7] == [
        "thickness_mm",
        "thickness_in",
        "gage",
        "depth_mm",
        "depth_in",
        "span_m",
        "span_ft",
    ]
    np.testing.assert_allclose(loads.load_psf * PSF, loads.load_kn_m2, rtol=1e-9)
    in_psf = [">400" if load > 400 else str(math.floor(load)) for load in loads.load_kn_m2 / PSF]
    assert [text for row in printed_rows(pages, "Load for a span") for text in row] == in_psf
    printed = [text for row in printed_rows(pages, "Span for a load") for text in row]
    assert printed == ["{}'-{}\"".format(*divmod(round(12 * feet), 12)) for feet in spans.span_ft]
    # The inch that is printed is the last: one more does not carry the load.
    ended = spans[spans.governing.notna()]
    beyond = assess(
        study, {"depth_mm": ended.depth_mm.values, "span_m": ended.span_ft.values * 0.3048 + 0.0254}
    )
    assert len(ended) > 30 and all(beyond.load < ended.load_kn_m2.values)


def test_the_props_of_a_span_in_inches_are_enough_for_that_span():
    """It may be up to 9 mm longer than the span in whole centimetres, and so pass the unshored limit."""
    study = deck_study(depth_mm={"from": 100, "to": 160, "step": 1}, span_m=[2.0, 3.6])
    study["catalogue"] = {"units": "us", "loads_kn_m2": [3 + n / 5 for n in range(30)]}
    result = spantables.evaluate(study)
    too_long = result.longest_inch_span_m > result.unshored_span_m.sel(arrangement="single") + 0.001
    assert too_long.any() and (result.longest_span_props.values[too_long.values] > 0).all()


def test_every_departure_is_listed_and_the_less_safe_and_the_back_fitted_are_marked():
    departures = "Departures from the standard's defaults"
    for code in ("nbr8800-2024", "en1994-2004"):
        assert basis_of(deck_study(code))[departures] == [
            "None: every factor, limit and rule has its default."
        ]
    lines = basis_of(deck_study(gamma_c=1.5, deflection_ratio=0) | {"basis": "metform-2009"})[departures]
    assert "γc, concrete: 1.5, in place of 1.4" in lines
    assert "Span / deflection, superimposed load: none, in place of 350 (less safe)" in lines
    assert "γq, superimposed load: 1.4, in place of 1.5 (back-fit, less safe)" in lines
    assert lines[0].startswith("Basis Metform 2009: Back-fitted")


@pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
def test_the_factors_show_the_one_that_divides_m_and_k():
    lines = basis_of(ROOT / "tests/cases/deck/11-mf50-mean-pair-under-eurocode.toml")
    factors = [line for line in lines["Factors, limits and other inputs"] if "γsl" in line]
    assert factors == ["γsl of m and k: 1.4286"]


def test_each_table_names_its_own_use_and_how_its_span_is_measured():
    grid = {"occupancy": ["residential", "storage"], "span_measure": ["centres", "clear"], "span_m": [2, 3]}
    study = deck_study(**grid, support_width_mm=150, fire_minutes=90)
    pages = [render() for _, render in table_pages(Results(spantables.evaluate(study), {}))]
    found = [
        (re.search(r"Use:\s(\w+)", page)[1], "Clear span" in page, "support centres" in page)
        for page in pages
    ]
    assert sorted(found) == [
        (use, clear, not clear) for use in ("homes", "stores") for clear in (False, True)
    ]


def test_a_cell_in_html_carries_the_inputs_that_check_takes():
    study = deck_study(span_m=[2.4, 3.6], thickness_mm=[0.8, 1.25])
    label, render = table_pages(Results(spantables.evaluate(study), {}))[1]
    cell = json.loads(html.unescape(re.findall(r'data-cell="(.+?)"', render())[1]))
    assert label == "1.25 mm" and cell["values"] == {"thickness_mm": 1.25, "depth_mm": 140, "span_m": 3.6}
    assert (
        0 <= spantables.check(study, 0, grid=cell["values"])["largest_load_kn_m2"] - cell["load_kn_m2"] < 0.1
    )


def test_the_maker_chooses_tables_chapters_decimals_and_paper(tmp_path):
    options = {"tables": ["load"], "decimals": 2, "paper": "letter", "least_load_kn_m2": 4, "revision": "B"}
    result = spantables.evaluate(deck_study(span_m=[2.4, 4.0]) | {"catalogue": BARE | options})
    table, basis = pages = pages_of(*spantables.write_catalogue(result, tmp_path / "short.pdf"))
    assert_legible(pages, (612, 792))
    assert printed_rows(pages, "Load for a span") == [
        [f"{math.floor(result.load_kn_m2[0] * 100) / 100:.2f}", "–"]
    ]
    assert "under 4 kN/m²" in table["text"] and not re.search("Span for|Casting", table["text"])
    assert "Revision B" in basis["text"]


@pytest.mark.filterwarnings("error::spantables.SpantablesWarning")
@pytest.mark.parametrize(("example", "tables"), [("eurocode", 4), ("joist", 3), ("trussed", 6)])
def test_an_example_warns_of_nothing_and_has_one_page_for_each_table_and_for_its_basis(
    example, tables, tmp_path
):
    study = spantables.load_study(example_path(example))
    study = replace(study, catalogue=study.catalogue.model_copy(update=BARE))
    (path,) = spantables.catalogue(study, tmp_path / "tables.pdf")
    assert path.read_bytes().count(b"/Type /Page\n") == tables + 1


def test_the_catalogue_warns_of_an_input_that_changes_nothing(tmp_path):
    with pytest.warns(spantables.SpantablesWarning, match="grid.deflection_mm: has no effect"):
        spantables.catalogue(deck_study(deflection_mm=90), tmp_path, formats="nc")


def test_the_span_table_names_the_bars_that_it_counts_in_fire():
    grid = {"fire_minutes": [0, 60], "bar_count": [0, 1], "bar_diameter_mm": 8, "span_m": [2.0, 3.0]}
    results, found = Results(spantables.evaluate(deck_study(**grid)), {}), {}
    for page in arrangement_tables(results, list(results.tables())):
        slab, own = page.grids[-1].grid, page.covers[0].grid
        rows = zip(slab.side[0].entries, slab.rows, strict=True)
        found[own["fire_minutes"], own["bar_count"]] = [
            row[0].text for name, row in rows if "fire" in name.text
        ]
    assert found == {(0, 0): [], (0, 1): [], (60, 0): ["none"], (60, 1): ["1φ8"]}


def test_a_column_of_the_makers_that_is_set_right_stands_clear_of_the_next(tmp_path):
    text = tmp_path / "maker.md"
    text.write_text("# Sizes\n\n| Mass | Finish |\n|--:|:--|\n| 9.37 | Galvanised |\n")
    study = deck_study() | {"catalogue": {"text": str(text)}}
    spantables.catalogue(study, tmp_path, formats="pdf")
    with pdfplumber.open(next(tmp_path.glob("*.pdf"))) as pdf:
        pages = ({word["text"]: word for word in page.extract_words()} for page in pdf.pages)
        words = next(own for own in pages if "Galvanised" in own)
    assert words["Galvanised"]["x0"] - words["9.37"]["x1"] > 20
