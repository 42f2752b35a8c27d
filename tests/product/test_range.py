"""Several studies in one catalogue, the tables that makers print, and the maker's own pages."""

import json
import math
import re

import numpy as np
import openpyxl
import pandas as pd
import pdfplumber
import pytest
from PIL import Image

import spantables
from spantables.report.catalogue.choosing import chart_of
from spantables.report.catalogue.results import Results
from spantables.report.catalogue.sold import fire_bars, mesh
from spantables.report.catalogue.tables import printed_tables, tabulations
from spantables.report.design.parts import closing
from spantables.report.page.parts import plain
from spantables.report.wording import Wording, topic
from spantables.sweep.cells import assess
from spantables.sweep.description import design_basis
from spantables.sweep.unused_inputs import without_effect
from tests.product.printed import assert_legible, pages_of, text_of
from tests.support import ROOT, deck_study, run_cli, trussed_study

pytestmark = pytest.mark.usefixtures("quiet_numpy")
BARE = {"chapters": []}
SPANS = {"deck_spans": [1, 2, 3], "span_m": [1.0, 4.6], "depth_mm": [120, 160]}
SDI = spantables.load_study(ROOT / "configs/sdi.toml").resolved()
DECKS = {
    "fire": deck_study("nbr8800-2024", **SPANS, thickness_mm=[0.8, 1.25], fire_minutes=[0, 90]),
    "overhang": deck_study(**SPANS | {"span_m": [1.6, 4.6]}, cantilever_m=0.5, top_steel_mm2_m=400),
    "unequal": deck_study("en1994-2004", **SPANS, slab_spans=2, adjacent_span_ratio=1.2, top_steel_mm2_m=500),
    "clear": deck_study(**SPANS, span_measure="clear", support_width_mm=150),
    "sdi": SDI | {"grid": SDI["grid"] | SPANS | {"thickness_mm": 0.90932}, "catalogue": {"units": "us"}},
}


def joist_study(code="nbr6118-2023", **grid):
    base = {"truss": ["TR8644", "TR12645"], "topping_mm": 40, "span_m": [2.4, 3.6, 4.4], "camber_ratio": 350}
    return {"system": "joist", "code": code, "joist": {"use": "base-120x30"}, "grid": base | grid}


RIBBED = {
    "joist": joist_study(),
    "continuous": joist_study("nbr6118-2014", slab_spans=2, adjacent_span_ratio=1.2),
    "overhang": joist_study(cantilever_m=0.6),
    "trussed": trussed_study(span_m=[1.2, 2.4, 3.6], thickness_mm=[0.65, 1.08]),
}


def pages_as_data(study):
    results = Results(spantables.evaluate(study), {})
    return tabulations(results, printed_tables(results))


def assessed(study, entries, **changes):
    values = pd.DataFrame([entry.slab["values"] | changes for entry in entries]).fillna(6.3)
    return assess(study, {name: np.array(values[name].tolist()) for name in values})


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = spantables.init("range", tmp_path_factory.mktemp("example"))
    done = run_cli("catalogue", "mf-50.toml", "mf-75.toml", "--formats", "pdf,nc,csv,xlsx,html", cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    return folder / "outputs"


@pytest.fixture(scope="module")
def example_pages(example):
    return pages_of(example / "catalogue.pdf")


def test_a_range_has_one_pdf_workbook_and_selector_and_a_folder_for_each_study(example):
    own = ["loads.csv", "results.nc", "spans.csv", "unshored.csv"]
    files = sorted(path.relative_to(example).as_posix() for path in example.rglob("*.*"))
    inner = [f"{folder}/{name}" for folder in ("mf-50", "mf-75") for name in own]
    assert files == ["catalogue.pdf", *inner, "selector.html", "tables.xlsx"]
    names = openpyxl.load_workbook(example / "tables.xlsx", read_only=True).sheetnames
    assert {"MF-50 Load-span tables", "MF-75 Maximum spans"} < set(names) and names.count("Notes") == 1
    data = json.loads(re.search('json">(.+?)</script>', (example / "selector.html").read_text("utf-8"))[1])
    assert [{slab["name"][:5] for slab in one["slabs"]} for one in data["studies"]] == [{"MF-50"}, {"MF-75"}]


def test_a_range_opens_with_the_choice_and_says_what_is_shared_once(example_pages):
    assert_legible(example_pages)
    titles = [page["text"].splitlines()[0] for page in example_pages]
    assert titles[1:4] == ["Choosing a slab", "About our decks", "How to use these tables"]
    assert titles[4:7] == ["MF-50 section and properties", *["MF-50 maximum spans"] * 2]
    text = text_of(example_pages)
    assert [text.count(words) for words in ("Standard: ABNT", "Add up the load", "γc, conc")] == [1] * 3
    assert "sales@example.com" in example_pages[-1]["text"] and len(titles) <= 13


def test_the_spans_on_paper_end_where_unshored_and_check_say(example, example_pages):
    study = spantables.load_study(example.parent / "mf-75.toml", grid={"fire_minutes": 60})
    page = next(p["text"] for p in example_pages if re.match(r"MF-75 max.*\n.*60 min", p["text"]))
    rows = re.findall(r"(?m)^(?:\w+ )?(\d{3}) ((?:\d\.\d\d ?[A-Z*†‡]+ ?){12})$", page)
    for count, (depth, row) in enumerate(rows[:15:5], 1):
        span, letter = re.findall(r"(\d\.\d\d) ?([A-Z])", row)[4]  # 0.95 mm and 2.5 kN/m²
        grid = {"depth_mm": int(depth), "thickness_mm": 0.95, "deck_spans": count}
        found = spantables.unshored(study, 2.5, grid=grid)["spans"][count - 1]
        assert float(span) == math.floor(found["unpropped_span_m"] * 100 + 1e-9) / 100
        assert spantables.check(study, 2.5, no_props=True, grid=grid | {"span_m": float(span)})["passes"]
        assert (letter == "C") == found["unpropped_governing"].startswith("form_")
    assert len(rows) >= 20


def test_the_results_of_a_range_print_again_where_they_lie(example):
    before = (example / "catalogue.pdf").read_bytes()
    stored = [example / name / "results.nc" for name in ("mf-50", "mf-75")]
    with pytest.warns(spantables.SpantablesWarning, match="earlier run.*mf-50/loads.csv"):
        files = spantables.catalogue(stored, example, formats="pdf,nc")
    assert files[1:] == stored and files[0].read_bytes() == before


@pytest.mark.parametrize("name", DECKS)
def test_every_span_holds_in_each_arrangement_that_its_rows_name_and_no_longer_one_does(name):
    study, step, ended = spantables.load_study(DECKS[name]), 0.0254 if name == "sdi" else 0.01, 0
    for page in pages_as_data(study):
        for props, (_, _, _, grid) in enumerate(page.grids[:-1]):
            starts = [n for n, entry in enumerate(grid.side[0].entries) if entry.text]
            for start in starts:
                words = grid.side[0].entries[start].text.lower()
                counts = [
                    n for n, w in enumerate(("single", "double", "triple"), 1) if w in words or words == "any"
                ]
                cells = [
                    e
                    for row in grid.rows[start : start + len(grid.rows) // len(starts)]
                    for e in row
                    if e.slab
                ]
                loads, longer_holds = np.array([e.slab["load_kn_m2"] for e in cells]), True
                longer = [
                    e._replace(slab={"values": (v := e.slab["values"]) | {"span_m": v["span_m"] + step}})
                    for e in cells
                ]
                for count in counts if cells else ():
                    own, beyond = (assessed(study, some, deck_spans=count) for some in (cells, longer))
                    assert all(own.load + 1e-6 >= loads) and all(own.props <= [e.props for e in cells])
                    longer_holds &= (beyond.load >= loads) & (beyond.props <= props)
                # A span that a prop would not lengthen may still end at the limit of casting without it.
                exact = np.array([e.mark[0] != "+" and not (props and e.mark[0] == "C") for e in cells], bool)
                assert not np.any(longer_holds & exact)
                ended += exact.sum()
    assert ended > 12


def test_a_cantilever_that_needs_props_is_not_under_a_heading_that_denies_it():
    (page,) = pages_as_data(deck_study(**SPANS | {"span_m": [2.2, 4]}, cantilever_m=1.3, top_steel_mm2_m=900))
    assert page.grids[0].title == "Without props in the spans"
    assert any("cantilever" in text for _, text in page.notes)


def test_a_table_that_would_repeat_another_is_printed_once():
    pages = pages_as_data(deck_study(**SPANS, fck_mpa=[25, 30], finishes_kn_m2=[0, 1]))
    assert [page.table.equal_for for page in pages] == [{"fck_mpa": (25, 30)}] * 2
    assert "Concrete 25 or 30 MPa" in pages[0].label


@pytest.mark.parametrize("name", RIBBED)
def test_every_set_of_bars_passes_with_the_props_camber_and_top_bars_under_it(name, tmp_path):
    study = spantables.load_study(RIBBED[name] | {"catalogue": {"bar_loads_kn_m2": [1.5, 4]}})
    result = spantables.evaluate(study)
    bars, quantities = tabulations(results := Results(result, {}), printed_tables(results))
    assert [item.title for item in bars.grids] == (["H13"] if name == "trussed" else ["H12", "H16"])
    assert [item.kind for item in quantities.grids] == ["casting", "steel"]
    listed = pd.read_csv(spantables.write_catalogue(result, tmp_path, formats="csv")[-1], dtype={"bars": str})
    for item in bars.grids:
        feet = {line.name: [entry.text for entry in line.entries] for line in item.grid.feet}
        cells = [
            (level, n, e)
            for level, row in enumerate(item.grid.rows)
            for n, e in enumerate(row)
            if e.text != "–"
        ]
        entries = [entry for *_, entry in cells]
        loads = np.array([entry.slab["load_kn_m2"] for entry in entries])
        found = assessed(study, entries)
        needs = found.slab.details_under(loads)
        assert len(cells) > 1 and all(found.load >= loads)
        for place, (level, column, entry) in enumerate(cells):
            assert entry.mark[0].isupper() and not re.search("[↑▲n]", entry.mark)
            assert feet.get("Lines of props", feet.get("Props, 0.65 mm"))[column] == str(found.props[place])
            for key, heading in (("camber_mm", "Camber"), ("top_bar_count", "Top bars")):
                if key in needs and (needed := np.broadcast_to(needs[key], loads.shape)[place]) > 0:
                    row = feet.get(heading) or feet[f"{heading} ({('1.5', '4.0')[level]})"]
                    assert int(row[column]) == round(needed)
            values = entry.slab["values"]
            rows = listed.query(f"span_m == {values['span_m']} and load_kn_m2 == {loads[place]}")
            row = rows[rows.truss == values.get("truss", "TR8645")].iloc[0]
            assert (row.bars.replace("x", "φ"), row.props) == (entry.text.replace("none", "0"), entry.props)
    answer = spantables.check(study, loads[-1], grid=entries[-1].slab["values"])
    assert answer["passes"] and answer["props"] == entries[-1].props


def test_the_chart_has_the_longest_spans_of_the_tables():
    (page,) = found = pages_as_data(deck_study(**SPANS, thickness_mm=[0.8, 1.25]))
    for row, reach in enumerate(chart_of(found, 2.5).reaches):
        spans = [[e.number for own in item.grid.rows[row::2] for e in own[::4]] for item in page.grids[:2]]
        assert (reach.unpropped, reach.longest) == pytest.approx((np.nanmax(spans[0]), np.nanmax(spans[1])))


def test_results_of_both_releases_join_a_range_of_any_systems_in_the_look_of_the_first(tmp_path):
    look = BARE | {"language": "pt", "load_unit": "kgf/m2", "decimal_comma": True}
    stored = [ROOT / f"tests/formats/1/{name}/results.nc" for name in ("deck", "joist")]
    files = spantables.catalogue([joist_study() | {"catalogue": look}, *stored], tmp_path, formats="pdf,csv")
    assert [path.parent.name for path in files if path.name == "bars.csv"] == ["study-1", "joist"]
    assert ";" in (tmp_path / "deck/loads.csv").read_text(encoding="utf-8-sig")
    text = text_of(pages_of(files[0], 3))
    assert "Escolha da laje" in text and "H12 a H16" in text and "kgf/m²" in text


def test_a_range_refuses_a_study_twice_and_names_every_file_at_fault(tmp_path):
    study = ROOT / "configs/check.toml"
    with pytest.raises(spantables.InputError, match=r"(?s)check.toml: is given twice.*missing.toml"):
        spantables.catalogue([study, study, tmp_path / "missing.toml"], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def paths_with_text(folder, markdown):
    (folder / "pages.md").write_text(markdown, encoding="utf-8")
    look = BARE | {"text": str(folder / "pages.md"), "contact": "<b>Rua A</b>\n=1+1"}
    return spantables.catalogue(deck_study() | {"catalogue": look}, folder / "out", formats="pdf,nc")


def test_the_makers_text_stays_text_and_prints_again_without_its_files(tmp_path):
    Image.new("RGB", (400, 100), "teal").save(tmp_path / "obra ç.png")
    markdown = (
        "# Sobre <i>nós</i>\n\nA **b** <script>x</script> $y$ {z} [site](https://example.com/a)\n\n"
        "3. one\n   - inner\n4. two\n\n| A | B |\n|---|--:|\n| 1 | 2 |\n\n![The site](<obra ç.png>)\n"
    )
    pdf, stored = paths_with_text(tmp_path, markdown)
    first, *_, last = pages_of(pdf)
    assert first["text"].splitlines()[:-1] == [
        *("Sobre <i>nós</i>", "A b <script>x</script> $y$ {z} site (https://example.com/a)"),
        *("3. one", "• inner", "4. two", "A B", "1 2", "The site"),
    ]
    assert "<b>Rua A</b>\n=1+1" in last["text"]
    with pdfplumber.open(pdf) as document:
        assert [image["width"] for image in document.pages[0].images] == [300] and not document.pages[
            0
        ].annots
    (tmp_path / "obra ç.png").unlink()
    assert spantables.catalogue(stored, tmp_path / "again.pdf")[0].read_bytes() == pdf.read_bytes()


@pytest.mark.parametrize("address", ["../outside.png", "{outside}", "file://{outside}", "..%2Foutside.png"])
def test_the_makers_text_names_no_file_outside_its_folder(tmp_path, address):
    Image.new("RGB", (4, 4)).save(outside := tmp_path / "outside.png")
    (folder := tmp_path / "own").mkdir()
    with pytest.raises(spantables.InputError, match=r"line 3.*outside this file's folder"):
        paths_with_text(folder, f"Text\n\n![a]({address.format(outside=outside)})")


def test_mesh_and_bars_are_the_lightest_that_are_sold_and_enough():
    results = Results(spantables.evaluate(deck_study(bar_count=2)), {})
    assert [mesh(results, area).text for area in (50, 92, 92.1, 800, 2000)] == [
        *("Q61", "Q92", "Q113", "2 × Q503", "2000 mm²/m")
    ]
    # Two bars of 8 mm have 100.5 mm².
    line = fire_bars(next(results.tables()), np.array([0, 100.5, 100.6, np.nan]))
    assert [entry.text for entry in line.entries] == ["0", "2φ8", "2φ10", "–"]


def test_a_switch_or_a_share_is_listed_only_where_it_changes_something():
    half_an_hour, longer = (spantables.load_study(deck_study(fire_minutes=n)) for n in (30, 90))
    assert "psi_fire" in without_effect(half_an_hour) and "psi_fire" not in without_effect(longer)
    thin, thick = (spantables.load_study(deck_study(thickness_mm=t)) for t in (0.8, 1.25))
    for study, is_listed in ((thin, True), (thick, False)):
        spans = spantables.evaluate(study.with_values(line_load_in_reactions=["no", "yes"])).unshored_span_m
        assert ("line_load_in_reactions" not in without_effect(study)) == is_listed
        assert bool(spans.diff("line_load_in_reactions").any()) == is_listed
    statements = design_basis(spantables.load_study(deck_study(occupancy="storage", fire_minutes=90)))[
        "statements"
    ]
    assert statements[0]["key"] == "occupancy_alone"


@pytest.mark.parametrize("language", ["en", "pt"])
def test_the_terminal_says_what_is_not_checked_in_one_line(language):
    line, _ = closing(Wording(language), {"studies": [{"not_checked": list(topic("not_checked"))}] * 2})
    named = plain(line.text).split(":")[1].count(",")
    assert len(line.text) <= 100 and str(len(topic("not_checked")) - named) in line.text


def test_the_chart_promises_no_span_that_shared_rows_leave_out():
    grid = {"depth_mm": [110, 120, 140, 160], "thickness_mm": 1.25, "fire_minutes": 60, "finishes_kn_m2": 1}
    (page,) = found = pages_as_data(deck_study("nbr8800-2024", **SPANS | grid, extra_concrete_mm=0))
    for row, reach in enumerate(chart_of(found, 2.5).reaches):
        printed = [own[0].number for item in page.grids[:2] for own in item.grid.rows[row::4]]
        assert reach.longest == pytest.approx(np.nanmax(printed))


def test_products_side_by_side_say_their_finishes_and_what_they_borrow(tmp_path):
    deck = spantables.load_study(deck_study(**SPANS, thickness_mm=0.8)).resolved()
    deck["deck"] |= {"name": "Copy", "borrowed": {"product": "MF-50", "keys": ["fy_mpa"]}}
    deck["catalogue"] = {"chapters": ["section"], "load_unit": "kgf/m2"}
    joist = joist_study(finishes_kn_m2=0.981) | {"catalogue": {"bar_loads_kn_m2": [1.5, 3]}}
    spantables.catalogue([deck, joist], tmp_path, formats=["pdf", "html", "xlsx"])
    assert "Base 120 Added bars needed" in openpyxl.load_workbook(tmp_path / "tables.xlsx").sheetnames
    with pdfplumber.open(tmp_path / "catalogue.pdf") as document:
        choice, section, *others = (" ".join(page.extract_text().split()) for page in document.pages)
    selector = (tmp_path / "selector.html").read_text(encoding="utf-8")
    for phrase in ("Finishes count in the load", "Finishes 100 kgf/m²"):
        assert phrase in choice and f'"{phrase}"' in selector
    assert "copied from MF-50" in choice and "back-fitted" in choice and "280 ‡" in section
    assert "150 kgf/m²" in " ".join(others) and "Finishes, kgf/m² 100" in " ".join(others)


@pytest.mark.parametrize(("kn_m2", "kgf_m2"), [(1.5, 150), (1.4715, 150), (1.50093, 153), (1.52, 154)])
def test_a_load_that_heads_a_table_is_round_and_never_above_the_one_computed(kn_m2, kgf_m2):
    assert Wording("pt", "kgf/m²").asked_load(kn_m2) == kgf_m2 <= kn_m2 * 1000 / 9.80665
