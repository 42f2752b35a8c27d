"""The Shape tab: a profile that follows its sizes, and one button that searches."""

import tomllib
from zipfile import ZipFile

import spantables
from spantables.api.examples import example_path
from tests.browser.steps import downloaded, expect, field, held

SIZES = {"form_width_mm": 120, "form_height_mm": 40, "lip_mm": 14, "return_mm": 10, "thickness_mm": 0.8}


def test_the_span_follows_the_sizes_and_one_button_searches(tab, serious_findings, tmp_path):
    tab.select_option(field("system"), "trussed")
    held(tab)
    tab.click("#tab-shape")
    tab.click("#no-family button")
    for key, value in SIZES.items():
        tab.fill(field(f"asked.shape.{key}"), str(value))
    span = spantables.unshored(example_path("shape-form"), grid=SIZES)["spans"][0]["unshored_span_m"]
    typed = tab.locator("#typed-shape")
    expect(typed).to_contain_text(f"{int(100 * span) / 100:.2f} m without props")
    expect(typed.get_by_role("img", name="The profile, over today's")).to_contain_text("40")
    tab.fill(field("asked.shape.lip_mm"), "20")
    expect(typed).to_contain_text("Gap for the truss: 80.0 mm, where the limit is 90 mm")

    tab.evaluate("document.querySelectorAll('#inputs details').forEach(group => group.open = true)")
    for key, value in SIZES.items():  # two sheets are left to choose from, so that the search is short
        if key != "thickness_mm":
            tab.fill(field(f"grid.{key}"), str(value))
    held(tab)
    expect(tab.locator(field("asked.shape.lip_mm"))).to_have_count(0)
    expect(typed).not_to_contain_text("Gap for the truss")
    tab.click("#search-shape")
    expect(tab.locator("#best-shape")).to_contain_text(
        f"{int(100 * span) / 100:.2f} m without props, up from"
    )
    assert not serious_findings(tab)
    with ZipFile(downloaded(tab, "[data-download=shape_files]", tmp_path)) as files:
        assert tomllib.loads(files.read("best.toml").decode())["form"]["height_mm"] == 40
        assert {"best.dxf", "shape.pdf"} <= set(files.namelist())
