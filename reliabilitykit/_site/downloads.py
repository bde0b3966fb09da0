"""The files that a reader takes away: each table, the ledger, and the generated pages as Markdown."""

import csv
import json
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx

from .._cli.output import FORMAT
from .._rerun.tables import as_csv, tables_of
from ..papers import ledger
from . import pages

_PLACE = "<span data-download></span>"


def link_tables(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    """Write each table of the executed chapter as CSV, and link to it from the place that the table left for that."""
    if _PLACE not in context.get("body", ""):
        return
    executed = Path(app.env.mystnb_config.output_folder, f"{page}.ipynb")  # type: ignore[attr-defined]
    tables = tables_of(nbformat.read(executed, as_version=4))
    first, *rest = context["body"].split(_PLACE)
    parts = [first]
    for table, text in zip(tables, rest, strict=True):
        address = f"tables/{Path(page).name}-{table.name}.csv"
        file = Path(app.outdir, address)
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(as_csv(table.columns, table.rows))
        parts.append(
            f' <a class="rk-download" href="{"../" * page.count("/")}{address}" download>Download CSV</a>{text}'
        )
    context["body"] = "".join(parts)


def _write_ledger(folder: Path) -> None:
    rows = ledger.table().to_dict("records")
    (folder / "ledger.json").write_text(json.dumps({"format": FORMAT, "rows": rows}, indent=1), encoding="utf-8")
    with (folder / "ledger.csv").open("w", encoding="utf-8-sig", newline="") as file:  # the mark is for Excel
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def write_files(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    _write_ledger(Path(app.outdir))
    for file in Path(app.outdir, "_sources").rglob("*.md"):
        file.write_text(pages.expanded(file.read_text(encoding="utf-8")), encoding="utf-8")
