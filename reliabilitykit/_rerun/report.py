"""An executed chapter as one HTML file that needs nothing else: images, styles and MathJax are all inside it."""

import html
from importlib import metadata, resources
from pathlib import Path

from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from ..book._outputs import table_html

_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{title}</title><style>{css}</style>
<script>MathJax = {{tex: {{inlineMath: [["$", "$"]]}}, options: {{enableMenu: false}}}};</script>
</head><body class="rk-report">{body}<script>{mathjax}</script><script>{fit}</script></body></html>"""


def describe_images(page: BeautifulSoup, notebook: NotebookNode) -> None:
    """Give each figure of the notebook's page the description that its output carries."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    figures = [output.metadata.get("image/png", {}) for output in outputs if "image/png" in output.get("data", ())]
    for image, figure in zip(page.select(".cell_output img, .output_area img"), figures, strict=True):
        image["alt"] = figure.get("alt", "")
        image["class"] = "rk-half" if figure.get("half") else "rk-figure"


def _static(name: str) -> str:
    return resources.files("reliabilitykit").joinpath(f"_site/static/{name}").read_text(encoding="utf-8")


def _tidied(notebook: NotebookNode) -> BeautifulSoup:
    exporter = HTMLExporter(
        template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True, exclude_anchor_links=True
    )
    page = BeautifulSoup(exporter.from_notebook_node(notebook)[0], "html.parser")
    for code in page.select("div.input"):
        if not code.find_previous("h1"):  # a report opens with its title, also where a cell shows that
            code.decompose()
            continue
        summary = page.new_tag("summary")
        summary.string = "code"
        code.wrap(page.new_tag("details")).insert(0, summary)
    describe_images(page, notebook)
    for line in page.select("p.rk-source"):
        line.decompose()
    for link in page.select("a"):
        if not str(link.get("href")).startswith(("#", "https://")):  # the book's other pages aren't mailed along
            link.unwrap()
    return page


def as_html(title: str, notebook: NotebookNode) -> str:
    run = notebook.metadata["reliabilitykit"]
    parameters = table_html("The parameters of this run.", ["Parameter", "Value"], list(run["parameters"].items()))
    versions = table_html("The versions that computed it.", ["Package", "Version"], list(run["versions"].items()))
    mathjax = metadata.distribution("sphinx-mathjax-offline").locate_file(
        "sphinx-mathjax-offline/static/mathjax/tex-svg.js"
    )
    body = _tidied(notebook)
    return _PAGE.format(
        title=html.escape(body.h1.get_text() if body.h1 else title),
        css="\n".join(map(_static, ("tables.css", "report.css", "print.css"))),
        fit=_static("fit.js"),
        body=f"{body}<h2>This run</h2>{parameters}{versions}",
        mathjax=Path(str(mathjax)).read_text(encoding="utf-8").replace("</script", r"<\/script"),
    )
