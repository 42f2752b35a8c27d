"""A maker's next edition on the page: a range of saved studies, and the changes since a stored result."""

import pandas as pd
import pdfplumber

import spantables
from tests.browser.steps import calm, downloaded, expect, field, held


def small(tab):
    tab.fill(field("grid.span_m"), "2; 2.4")
    tab.fill(field("grid.depth_mm"), "140; 150")
    tab.fill(field("grid.thickness_mm"), "0.8")


def test_falls_since_an_exported_result(tab, tmp_path, serious_findings):
    small(tab)
    tab.click("#download-menu summary")
    result = downloaded(tab, "[data-download=nc]", tmp_path)
    tab.click("#tab-changes")
    tab.set_input_files("#changes-file", result)
    expect(tab.locator("#changes")).to_contain_text("No changes")

    tab.fill(field("grid.finishes_kn_m2"), "1.5")
    expect(tab.locator("#changes")).to_contain_text("Falls:")
    calm(tab)
    assert not serious_findings(tab)
    rows = pd.read_csv(downloaded(tab, "[data-download=changes_csv]", tmp_path))
    expect(tab.locator("#changes td.fell")).to_have_count(int((rows["falls"] == "yes").sum()))
    (study := tmp_path / "new.toml").write_text(held(tab), encoding="utf-8")
    lower = rows.query("table == 'loads' and change == 'lower'")
    assert len(lower) == spantables.changes(result, study)["counts"]["lower"] > 0

    tab.select_option(field("asked.changes.new"), "stored")
    tab.check("[name='catalogue.language'][value=pt]")
    expect(tab.locator("#changes")).to_contain_text("Sem mudanças")
    tab.set_input_files("#changes-file", study)
    expect(tab.locator("#view .error")).to_contain_text("não é um resultado")


def test_a_range_of_two_saved_studies(tab, tmp_path):
    for deck in ("mf-50", "mf-75"):
        tab.select_option("#deck", deck)
        small(tab)
        tab.click("#save")
        tab.fill("#save-name", f"range-{deck}")
        tab.click("#save-new")
        expect(tab.locator("#save-message")).to_contain_text(f"range-{deck}.toml")
        tab.click("#save-dialog [data-close]")
    tab.click("#tab-range")
    for deck in ("mf-50", "mf-75"):
        tab.check(f"#asking-range [value='range-{deck}.toml']")
    tab.select_option(field("asked.range.first"), "range-mf-75.toml")
    expect(tab.locator("#range tbody tr").first).to_contain_text("MF-75")
    with pdfplumber.open(downloaded(tab, "[data-download=range_pdf]", tmp_path)) as document:
        opening = " ".join(page.extract_text() for page in document.pages[:2])
    assert 0 <= opening.find("MF-75") < opening.find("MF-50")
