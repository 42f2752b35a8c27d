"""The README's picture of the web page."""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.browser import chromium
from spantables.web.server import serving


def web_page(path: Path) -> None:
    with TemporaryDirectory() as folder, serving(Path(folder), 0) as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 820}, locale="en-GB")
        page.goto(address)
        page.check("[name='pick.thickness_mm'][value='1.25']")
        page.wait_for_selector("#view:not([aria-busy]) .title:has-text('1.25')")
        page.mouse.move(0, 0)
        page.screenshot(path=path, animations="disabled")
