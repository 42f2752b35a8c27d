"""The Floor tab: rows are pasted, and the answer follows."""

import pandas as pd
import pytest

import spantables
from tests.browser.steps import calm, downloaded, expect, field, study_file

BAYS = field("asked.floor.bays")


@pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
def test_pasted_rows_give_the_commands_answer_and_a_fault_names_its_row(tab, tmp_path, serious_findings):
    study = study_file(tab, tmp_path)
    tab.click("#tab-floor")
    tab.fill(BAYS, "Hall\t2,5\t6\t3\t\tA\nShop\t3400\t6\t3\t\t")
    expect(tab.locator("#view .notice.error")).to_contain_text("line 2")

    tab.fill(BAYS, "Hall\t2,5\t6\t3\t\tA\nShop\t3,4\t6\t3\t\t")
    table = pd.DataFrame({"bay": ["Hall", "Shop"], "span_m": [2.5, 3.4], "width_m": 6, "load_kn_m2": 3})
    slab = spantables.floor(table, study)["slab"]
    expect(tab.locator("#floor .banner").first).to_contain_text(f"{slab['depth_mm']:g}\u00a0mm deep")
    tab.fill(field("asked.floor.items"), "Shop; wall across; ; 2; 1.5")
    expect(tab.locator("#floor")).to_contain_text("Line load across")
    calm(tab)
    assert not serious_findings(tab)
    assert downloaded(tab, "[data-download=floor_pdf]", tmp_path).read_bytes().startswith(b"%PDF")
