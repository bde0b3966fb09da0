"""The book's Sphinx extension: generated pages, the ledger's downloads, launch buttons, and no network."""

import csv
import json
import re
from pathlib import Path
from typing import Any

from sphinx_external_toc.api import Document, FileItem

from .. import _ledger
from .._cli.output import FORMAT
from .pages import GENERATED


def _configure(app: Any, config: Any) -> None:
    config.html_static_path.append(str(Path(__file__).with_name("static")))
    options = config.html_theme_options
    options["navbar_persistent"] = []  # the sidebar has a search box already
    if options.get("repository_url"):
        options["use_repository_button"] = True
        options["launch_buttons"] = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    else:
        options["launch_buttons"] = {}
    for listener in [item for items in app.events.listeners.values() for item in items]:
        if listener.handler.__module__.startswith("sphinx_thebe"):  # it would ask a CDN for thebe
            app.disconnect(listener.id)
    app.registry.css_files[:] = [entry for entry in app.registry.css_files if "thebe" not in entry[0]]


def _list_papers(app: Any, config: Any) -> None:
    """Add each paper that _toc.yml doesn't name to the part that holds the others."""
    site, wanted = config.external_site_map, [f"chapters/{paper}" for paper in _ledger.papers()]
    part = next(part for part in site.root.subtrees if set(wanted) & set(part.items))
    for name in wanted:
        if name not in site:
            site[name] = Document(name)
            part.items.append(FileItem(name))


def _generate(app: Any, docname: str, source: list[str]) -> None:
    source[0] = re.sub(
        r"^<!-- generated: (\w+) -->$", lambda name: "\n".join(GENERATED[name[1]]()), source[0], flags=re.M
    )


def _downloads(app: Any, error: Exception | None) -> None:
    rows = [row for paper in _ledger.papers() for row in _ledger.exported(paper, _ledger.record(paper))]
    text = json.dumps({"format": FORMAT, "rows": rows}, indent=1)
    Path(app.outdir, "ledger.json").write_text(text, encoding="utf-8")
    with Path(app.outdir, "ledger.csv").open("w", encoding="utf-8-sig", newline="") as file:  # the mark is for Excel
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def setup(app: Any) -> dict[str, bool]:
    app.connect("config-inited", _configure, priority=400)
    app.connect("config-inited", _list_papers, priority=950)  # once _toc.yml has been read
    app.connect("source-read", _generate)
    app.connect("build-finished", _downloads)
    app.add_css_file("book.css")
    return {"parallel_read_safe": True}
