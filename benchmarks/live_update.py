"""How long the web page takes from a key to the new table on screen, for the default study."""

import subprocess
import sys
from pathlib import Path

from benchmarks.browser import chromium

# Timed in the browser: from the input event until the frame with the new table is painted.
_ONE_UPDATE = """async (value) => {
    const field = document.getElementById("grid.finishes_kn_m2"), view = document.getElementById("view");
    const before = view.textContent, start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => {
        const whenFree = () => view.hasAttribute("aria-busy") || done();
        new MutationObserver(whenFree).observe(view, { attributes: true });
    });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    if (view.textContent === before) throw new Error("the table did not change");
    return performance.now() - start;
}"""


def measure(folder: Path, count: int = 21) -> list[float]:
    """In ms. Each update has a load that no earlier one had."""
    command = [sys.executable, "-m", "spantables", "serve", str(folder), "--no-browser", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, **pipes) as server, chromium() as browser:
        try:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.stdout.readline().strip())
            page.wait_for_selector(".cell")
            return [page.evaluate(_ONE_UPDATE, f"{0.1 * (number + 1):.1f}") for number in range(count)]
        finally:
            server.terminate()
