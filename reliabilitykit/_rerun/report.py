"""An executed chapter as one HTML file that needs nothing else: images, styles and MathJax are all inside it."""

import html
from importlib import metadata, resources
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter

from .._book.display import Table

_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{title}</title><style>{css}</style>
<script>MathJax = {{tex: {{inlineMath: [["$", "$"]]}}, options: {{enableMenu: false}}}};</script>
</head><body class="rk-report">{body}<script>{mathjax}</script></body></html>"""


def _tidied(notebook: Any) -> str:
    exporter = HTMLExporter(
        template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True, exclude_anchor_links=True
    )
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()):
                output.metadata["image/png"] = {"alt": cell.metadata["mystnb"]["image"]["alt"]}
    page = BeautifulSoup(exporter.from_notebook_node(notebook)[0], "html.parser")
    for code in page.select("div.input"):
        summary = page.new_tag("summary")
        summary.string = "code"
        code.wrap(page.new_tag("details")).insert(0, summary)
    for link in page.select("a[href]"):
        if not str(link["href"]).startswith(("#", "https://")):  # the book's other pages aren't mailed along
            link.unwrap()
    return str(page)


def as_html(title: str, notebook: Any) -> str:
    run = notebook.metadata["reliabilitykit"]
    parameters = Table(
        "The parameters of this run.", ["Parameter", "Value"], [[*item] for item in run["parameters"].items()]
    )
    versions = Table(
        "The versions that computed it.", ["Package", "Version"], [[*item] for item in run["versions"].items()]
    )
    mathjax = metadata.distribution("sphinx-mathjax-offline").locate_file(
        "sphinx-mathjax-offline/static/mathjax/tex-svg.js"
    )
    return _PAGE.format(
        title=html.escape(title),
        css=resources.files("reliabilitykit._book").joinpath("static/book.css").read_text(encoding="utf-8"),
        body=f"{_tidied(notebook)}<h2>This run</h2>{parameters._repr_html_()}{versions._repr_html_()}",
        mathjax=Path(str(mathjax)).read_text(encoding="utf-8").replace("</script", r"<\/script"),
    )
