"""Proves that the program named as the argument serves its page, with every file that the page loads."""

import os
import subprocess
import sys

from playwright.sync_api import sync_playwright

command = [sys.argv[1], "serve", "--no-browser", "--port", "0"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
    try:
        browser = playwright.chromium.launch(executable_path=os.environ["CHROMIUM"])
        page, missing = browser.new_page(locale="pt-BR"), []
        page.on("response", lambda response: response.ok or missing.append(response.url))
        page.goto(server.stdout.readline().strip())
        page.click(".cell", timeout=120_000)
        page.wait_for_selector("#sheet .banner")
        assert page.text_content("#tab-tables") == "Tabelas" and not missing, missing
    finally:
        server.terminate()
print("The installed wheel serves the page.")
