"""The built book, and a mailed report, in headless Chromium. Run `make book` first."""

import csv
import functools
import http.server
import json
import os
import re
import shutil
import threading
from pathlib import Path
from urllib.parse import unquote, urldefrag, urlparse

import pytest
from bs4 import BeautifulSoup
from support import ROOT, command

from reliabilitykit.book._links import anchor
from reliabilitykit.papers import ledger

pytestmark = pytest.mark.browser
BOOK = ROOT / "_build" / "html"
PAGES = sorted(
    file.relative_to(ROOT).with_suffix(".html").as_posix()
    for pattern in ("*.md", "*.ipynb", "reference/*.md")
    for file in (ROOT / "chapters").glob(pattern)
)
INSPECT = """() => {
    const main = document.querySelector("article") || document.body, width = document.documentElement.clientWidth;
    const prose = main.cloneNode(true);
    prose.querySelectorAll("pre, code, script, style, mjx-container").forEach(node => node.remove());
    const scrolls = node => node && node !== main &&
        ((/auto|scroll/.test(getComputedStyle(node).overflowX) && node.getBoundingClientRect().right <= width + 1)
         || scrolls(node.parentElement));
    return {
        text: prose.textContent,
        mathErrors: [...main.querySelectorAll("mjx-merror, [data-mjx-error], mjx-mtext[style*=red], g[fill=red]")]
            .map(node => node.outerHTML.slice(0, 200)),
        overflowing: [...main.querySelectorAll("table, mjx-math")]
            .filter(node => node.getBoundingClientRect().right > width + 1 && !scrolls(node))
            .map(node => node.textContent.slice(0, 60)),
        pageTooWide: document.documentElement.scrollWidth > width + 1,
        poorImages: [...main.querySelectorAll("img")]
            .filter(node => !node.naturalWidth || node.alt.split(" ").length < 5).map(node => node.alt),
    };
}"""


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    assert path, "install Chromium, or give its path in CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def site():
    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *args):
            pass

    assert BOOK.is_dir(), "run `make book` first"
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=BOOK)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def check(browser, url, allowed, width):
    page, faults = browser.new_page(viewport={"width": width, "height": 900}), []
    page.route("**/*", lambda route: route.continue_() if route.request.url.startswith(allowed) else route.abort())
    page.on("requestfailed", lambda request: faults.append(request.url))
    page.on("response", lambda response: response.status >= 400 and faults.append(response.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(url, wait_until="networkidle")
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    found = page.evaluate(INSPECT)
    page.close()
    text = found.pop("text")
    assert not faults
    assert not any(found.values()), found
    return text


@pytest.mark.parametrize("width", [1280, 375])
@pytest.mark.parametrize("name", PAGES)
def test_page_is_sound(browser, site, name, width):
    text = check(browser, site + name, site, width)
    assert not re.findall(r".{0,30}(?:\\[a-zA-Z(\[]|\$|\{cite\}).{0,30}", text)


def test_every_link_leads_somewhere():
    @functools.cache
    def parsed(file):
        return BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser")

    @functools.cache
    def ids(file):
        return {node["id"] for node in parsed(file).select("[id]")}

    broken = []
    for name in PAGES:
        for link in parsed(BOOK / name).select("a[href]"):
            target, fragment = urldefrag(link["href"])
            file = ((BOOK / name).parent / unquote(target)).resolve() if target else BOOK / name
            if not urlparse(target).scheme and not (file.is_file() and (not fragment or fragment in ids(file))):
                broken.append((name, link["href"]))
    assert not broken
    findings = [anchor(paper, row.id) for paper in ledger.papers() for row in ledger.record(paper) if row.is_finding]
    assert len(set(findings)) == len(findings)
    assert set(findings) <= ids(BOOK / "chapters/reference/errata.html")


def test_downloads_hold_the_whole_ledger():
    rows = json.loads((BOOK / "ledger.json").read_text())["rows"]
    with (BOOK / "ledger.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.DictReader(file)) == rows
    assert len(rows) == sum(len(ledger.record(paper)) for paper in ledger.papers())
    page = (BOOK / "chapters/laplace.html").read_text(encoding="utf-8")
    assert "_sources/chapters/laplace.ipynb" in page
    assert "unpkg" not in page


def test_the_phone_menu_lists_each_page_once(browser, site):
    page = browser.new_page(viewport={"width": 375, "height": 800})
    page.goto(site + "chapters/model.html", wait_until="networkidle")
    page.click("button.primary-toggle:visible")
    assert page.locator(".bd-sidenav a.reference:visible").count() == len(PAGES)
    page.click(".bd-sidenav a:has-text('Laplace'):visible", timeout=5000)
    page.wait_for_url("**/laplace.html")


def test_search_finds_sargan(browser, site):
    page = browser.new_page()
    page.goto(site + "search.html?q=Sargan")
    page.wait_for_selector("#search-results a[href*='laplace.html']")
    assert "Sargan" in page.inner_text("#search-results")


def test_a_report_stands_alone_and_keeps_the_readers_text_as_text(browser, tmp_path: Path):
    name = r"<img src=x> $\frac{a}$ **b**"
    data, report = tmp_path / "<b>.csv", tmp_path / "report.html"
    data.write_text(f"{name},load\n" + "".join(f"{500 + 7 * i % 31},{400 + 11 * i % 47}\n" for i in range(20)))
    options = ["-p", "file", data, "-p", "strength", name, "-p", "stress", "load"]
    assert command("rerun", "your-own-data", *options, "-o", report).status == 0
    text = check(browser, report.as_uri(), report.as_uri(), 375)
    assert name in text and "<b>.csv" in text and "read 20 strength values" in text and "scipy" in text
    assert "Gehan" not in text
