"""The links that outputs carry as `data-book`, and the pages of source code that they lead to."""

import ast
import re
from collections.abc import Iterator
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from ..book._links import PACKAGE


def _highlighted(app: Sphinx, source: str) -> str:
    """The module, with an anchor at each name that it defines."""
    assert isinstance(app.builder, StandaloneHTMLBuilder)
    head, lines = app.builder.highlighter.highlight_block(source, "python").split("<pre>")
    marked = lines.split("\n")
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            marked[node.lineno - 1] = f'<span id="{node.name}" class="rk-definition"></span>{marked[node.lineno - 1]}'
    return f'<div class="rk-listing">{head}<pre>' + "\n".join(marked) + "</div>"


def _with_places(body: str, page: str) -> str:
    """In a paper's chapter, name the first link to each finding, so that the finding can link back to it."""
    seen = set[str]()

    def named(link: re.Match[str]) -> str:
        is_first = link[1] not in seen and link[1].startswith(page.removeprefix("chapters/"))
        seen.add(link[1])
        return f'{link[0]} id="{link[1]}"' if is_first else link[0]

    return re.sub(r'<a data-book="chapters/reference/errata\.html#([\w-]+)"', named, body)


class Linker:
    def __init__(self) -> None:
        self.modules: set[str] = set()

    def make_live(self, app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
        if "body" in context:
            self.modules.update(re.findall(r'<a data-book="source/([\w/]+)\.html', context["body"]))
            context["body"] = _with_places(context["body"], page).replace(
                '<a data-book="', f'<a href="{"../" * page.count("/")}'
            )

    def source_pages(self, app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
        for module in sorted(self.modules):
            title = f"reliabilitykit/{module}.py"
            listing = _highlighted(app, (PACKAGE / f"{module}.py").read_text(encoding="utf-8"))
            yield (
                f"source/{module}",
                {"title": title, "body": f'<h1 class="rk-file">{title}</h1>{listing}'},
                "page.html",
            )
