"""What a user does on the web page, and waits for."""

import pytest

expect = pytest.importorskip("playwright.sync_api", reason="needs Playwright: pip install '.[test]'").expect
expect.set_options(timeout=30_000)


def field(path):
    return f"[id='{path}']"


def said(tab, path):
    return tab.locator(field(f"said.{path}"))


def held(tab):
    """The study's text, once the page has no edit left to send."""
    tab.wait_for_selector("#frame[data-drawn]:not([data-sending])")
    return tab.evaluate("JSON.parse(sessionStorage.spantables).work.study")


def calm(tab):
    tab.wait_for_selector("#view:not([aria-busy])", state="attached")


def downloaded(tab, selector, folder):
    with tab.expect_download() as event:
        tab.click(selector)
    event.value.save_as(path := folder / event.value.suggested_filename)
    return path


def study_file(tab, folder):
    tab.click("#download-menu summary")
    return downloaded(tab, "#download-study", folder)
