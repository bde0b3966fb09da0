"""The book's Sphinx extension: generated pages, links to the source, downloads, launch buttons, and no network."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx_external_toc.api import Document, FileItem

from ..papers import ledger
from . import downloads, links, pages


def _configure(app: Sphinx, config: Config) -> None:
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


def _list_papers(app: Sphinx, config: Config) -> None:
    """List the papers in the part that holds their chapters, in the order that they have everywhere."""
    site, wanted = config.external_site_map, [f"chapters/{paper}" for paper in ledger.papers()]
    part = next(part for part in site.root.subtrees if set(wanted) & set(part.items))
    part.items[:] = map(FileItem, wanted)
    for name in wanted:
        if name not in site:
            site[name] = Document(name)


def _generate(app: Sphinx, docname: str, source: list[str]) -> None:
    source[0] = pages.expanded(source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _configure, priority=400)
    app.connect("config-inited", _list_papers, priority=950)  # once _toc.yml has been read
    app.connect("source-read", _generate)
    linker = links.Linker()
    app.connect("html-page-context", linker.make_live)
    app.connect("html-page-context", downloads.link_tables)
    app.connect("html-collect-pages", linker.source_pages)
    app.connect("build-finished", downloads.write_files)
    app.add_css_file("book.css")
    return {"parallel_read_safe": True, "parallel_write_safe": False}
