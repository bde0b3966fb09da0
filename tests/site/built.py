"""The built book's files."""

import functools

from bs4 import BeautifulSoup
from support import ROOT

BOOK = ROOT / "_build" / "html"
PAGES = sorted(
    file.relative_to(ROOT).with_suffix(".html").as_posix()
    for pattern in ("*.md", "*.ipynb", "reference/*.md")
    for file in (ROOT / "chapters").glob(pattern)
)


@functools.cache
def parsed(name):
    return BeautifulSoup((BOOK / name).read_text(encoding="utf-8"), "html.parser")


def visit(page, address):
    page.goto(address)
    page.evaluate("window.pageIsSet")
