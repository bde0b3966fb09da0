"""The tables of an executed chapter, and the workbook that `rerun` makes of them."""

import re
from collections.abc import Iterator
from typing import Any

from nbformat import NotebookNode

from .._files.output import Sheet, as_xlsx

#: Excel's limit on the name of a sheet is 31 characters.
_NAME_LENGTH = 28


def _carried(notebook: NotebookNode, kind: str) -> Iterator[Any]:
    """What the outputs of this kind have in their metadata."""
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if found := output.get("metadata", {}).get("reliabilitykit", {}).get(kind):
                yield found


def tables_of(notebook: NotebookNode) -> list[Sheet]:
    """The tables in order, each under a name of its own that will do for a file and for a sheet."""
    sheets, taken = [], {"contents", "parameters", "notes", "versions"}
    for table in _carried(notebook, "table"):
        stem = name = re.sub(r"[^\w-]+", "-", table["name"].lower())[:_NAME_LENGTH] or "table"
        for copy in range(2, len(taken) + 2):
            if name in taken:
                name = f"{stem}_{copy}"
        taken.add(name)
        sheets.append(Sheet(name, table["caption"], table["columns"], table["rows"]))
    return sheets


def as_workbook(notebook: NotebookNode) -> bytes:
    """A sheet for each table, after its contents, the parameters and any notes and warnings; then the versions."""
    run, tables = notebook.metadata["reliabilitykit"], tables_of(notebook)
    notes = [[note] for note in _carried(notebook, "note")]
    sheets = [
        Sheet("contents", "", ["sheet", "caption"], [[table.name, table.caption] for table in tables]),
        Sheet("parameters", "", ["parameter", "value"], list(run["parameters"].items())),
        *([Sheet("notes", "", ["note"], notes)] if notes else []),
        *tables,
        Sheet("versions", "", ["package", "version"], list(run["versions"].items())),
    ]
    return as_xlsx(sheets)
