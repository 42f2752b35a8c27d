"""The web page as its user meets it, in Chromium."""

import json
import re

import pdfplumber
import pytest

import spantables
from tests.browser.steps import calm, downloaded, expect, field, study_file
from tests.support import ROOT, invoke

FCK, FINISHES = "[id='grid.fck_mpa']", "[id='grid.finishes_kn_m2']"


def test_a_new_users_path_to_files_that_the_command_line_repeats(tab, tmp_path):
    tab.select_option("#deck", "mf-75")
    tab.fill(FCK, "27,5")
    tab.fill("[id='grid.span_m']", "2 to 3 step 0,5")
    tab.fill("[id='grid.thickness_mm']", "0,95")
    expect(tab.locator("#view .title")).to_contain_text(re.compile(r"MF-75.*0.95.*27.5\sMPa"))
    pdf, study = downloaded(tab, "[data-download=pdf]", tmp_path), study_file(tab, tmp_path)
    tab.click("#download-menu summary")
    workbook = downloaded(tab, "[data-download=xlsx]", tmp_path)

    assert invoke("catalogue", study, "-o", tmp_path / "out", "--formats", "pdf,xlsx").exit_code == 0
    for path in (pdf, workbook):
        assert path.read_bytes() == (tmp_path / "out" / path.name).read_bytes()
    with pdfplumber.open(pdf) as pages:
        assert "MF-75" in pages.pages[0].extract_text()

    tab.click("#open-menu summary")
    tab.click("text=Precast joists with")
    expect(tab.locator("#joist")).to_be_visible()
    tab.set_input_files("#study-file", study)
    expect(tab.locator(FCK)).to_have_value("27.5")


def test_a_cell_agrees_with_check_and_needs_only_the_keyboard(tab, tmp_path, serious_findings):
    assert not serious_findings(tab)
    study = study_file(tab, tmp_path)
    tab.focus("#tab-tables")
    for _ in range(6):
        if not tab.locator(".cell:focus").count():
            tab.keyboard.press("Tab")
    for key in ("ArrowDown", "ArrowDown", "ArrowRight"):
        tab.keyboard.press(key)
    cell = tab.locator(".cell:focus")
    printed, values = cell.inner_text(), json.loads(cell.get_attribute("data-cell"))["values"]
    assert (values["depth_mm"], values["span_m"]) == (120, 2.0)
    load = float(re.match(r"[\d.]+", printed)[0])
    assert spantables.check(study, load, grid=values)["passes"]
    assert not spantables.check(study, load + 0.1, grid=values)["passes"]

    tab.keyboard.press("Enter")
    expect(tab.locator("#sheet .banner")).to_contain_text("Passes")
    for check in spantables.check(study, load, grid=values)["checks"]:
        if check["limit_state"] == "shear_bond":
            row = tab.locator("#sheet tr", has_text="Shear bond").first
            expect(row).to_contain_text(f"{check['resistance']:.3g}")
    assert not serious_findings(tab)
    tab.fill("#sheet-load", f"{load + 0.1:.1f}".replace(".", ","))
    expect(tab.locator("#sheet .banner")).to_contain_text("Fails")
    tab.keyboard.press("Escape")
    expect(cell).to_have_text(printed)


def test_a_bad_value_stays_beside_its_error_through_a_reload_and_in_portuguese(tab, serious_findings):
    tab.fill(FCK, "")
    tab.type(FCK, "25o", delay=70)
    error = tab.locator("[id='field.grid.fck_mpa'] .error")
    expect(error).to_contain_text("“25o” is not a number")
    expect(tab.locator(FCK)).to_be_focused()
    expect(tab.locator("[data-download=pdf]")).to_be_disabled()
    expect(tab.locator("#view")).to_have_attribute("data-stale", "")
    tab.fill(FINISHES, "0.5")
    calm(tab)
    assert tab.locator("#view[data-stale]").count() and not serious_findings(tab)

    tab.fill(FINISHES, "1,5")
    tab.reload()  # before the program has answered
    tab.check("[name='catalogue.language'][value=pt]")
    expect(error).to_contain_text("“25o” não é um número")
    expect(tab.locator(FCK)).to_have_value("25o")
    expect(tab.locator(FINISHES)).to_have_value("1,5")
    tab.fill(FCK, "30")
    expect(tab.locator("#view .title")).to_contain_text("30 MPa")
    tab.click("#undo")
    expect(tab.locator(FCK)).to_have_value("25o")


def test_text_that_holds_html_stays_text(tab):
    text = "<img src=x id=injected><b id=injected>\"'&amp;"
    tab.fill("#title", text)
    tab.select_option("#deck", ":own")
    tab.fill("[id='deck.name']", text)
    expect(tab.locator("#view .title")).to_contain_text(text)
    expect(tab).to_have_title(f"{text} · spantables")
    tab.click(".cell")
    expect(tab.locator("#sheet .title")).to_contain_text(text)
    tab.keyboard.press("Escape")
    tab.fill(FCK, text[:20])
    expect(tab.locator("#stopping")).to_contain_text(text[:10])
    assert not tab.locator("#injected, img").count()


def test_the_form_catches_up_with_the_table_and_leaves_the_typing_alone(tab):
    views = []
    tab.on("request", lambda request: request.url.endswith("/view") and views.append(request))
    tab.fill(topping := field("grid.topping_mm"), "6 cm")
    expect(tab.locator(field("grid.depth_mm"))).to_have_value("")
    calm(tab)
    assert tab.input_value(topping) == "6 cm" and len(views) == 1
    expect(tab.locator("#undo")).to_have_attribute("aria-disabled", "false")


def test_a_late_answer_never_replaces_a_newer_one(tab):
    held = []
    tab.route("**/view", lambda route: held.append((route, route.fetch())), times=1)
    tab.fill(FCK, "30")
    while not held:
        tab.wait_for_timeout(20)
    tab.fill(FCK, "40")
    expect(tab.locator("#view .title")).to_contain_text("40 MPa")
    with tab.expect_response("**/view"):
        held[0][0].fulfill(response=held[0][1])
    tab.wait_for_timeout(200)
    assert re.search(r"40\sMPa", tab.inner_text("#view .title"))


def test_find_a_slab_and_a_deck_from_tests(tab, serious_findings):
    tab.click("#tab-find")
    tab.fill(field("asked.find.span_m"), "2.6")
    tab.fill(field("asked.find.load_kn_m2"), "5")
    expect(tab.locator("#found h2")).to_have_text("Slabs for 2.60 m and 5.00 kN/m²")
    best = spantables.optimise(ROOT / "configs/mf-50.toml", 2.6, 5)["best"]
    assert tab.locator(".best td").all_inner_texts()[:2] == [
        f"{best['thickness_mm']:g}",
        f"{best['depth_mm']:g}",
    ]
    assert not serious_findings(tab)

    tab.click("#tab-tests")
    tab.set_input_files("#tests-file", ROOT / "configs/mf50-bending-tests.csv")
    expect(tab.locator("#calibration svg[role=img]")).to_be_visible()
    tab.click("text=Use this deck")
    with pytest.warns(spantables.SpantablesWarning, match="ductility"):
        (sheet,) = spantables.calibrate(ROOT / "configs/mf50-bending-tests.csv", deck="mf-50")["sheets"]
    expect(tab.locator("#paper .title")).to_contain_text("1.25")
    m = float(tab.input_value("[id='deck.sheet[3].m_mpa']"))
    assert m == pytest.approx(sheet["m_k"]["characteristic"]["m_mpa"], abs=0.01)


def test_on_a_phone_nothing_overflows(tab):
    tab.set_viewport_size({"width": 390, "height": 844})
    for name in ("tables", "find", "compare", "inputs"):
        tab.click(f"#tab-{name}")
        calm(tab)
        assert tab.evaluate("document.documentElement.scrollWidth") == 390, name
    expect(tab.locator(FCK)).to_be_visible()
