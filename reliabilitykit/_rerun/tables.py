"""The tables of an executed chapter as files: CSV for the book, and a workbook for `rerun`. Text stays text in both."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import openpyxl
from nbformat import NotebookNode
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font

#: Excel's limit on the name of a sheet is 31 characters.
_NAME_LENGTH = 28


class Sheet(NamedTuple):
    name: str
    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]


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


def _inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    runs = isinstance(value, str) and re.match(r"\s*[=+\-@]", value) and not re.fullmatch(r"[-+]([\d.e+-]+|inf)", value)
    return f"'{value}" if runs else value


def as_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Text is in quotes and numbers are bare. The byte order mark is for Excel."""
    file = io.StringIO()
    csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows([*map(_inert, row)] for row in (columns, *rows))
    return file.getvalue().encode("utf-8-sig")


def _add(workbook: openpyxl.Workbook, sheet: Sheet) -> None:
    page = workbook.create_sheet(sheet.name)
    for row, values in enumerate((sheet.columns, *sheet.rows), start=1):
        for column, value in enumerate(values, start=1):
            cell = page.cell(row, column)
            if isinstance(value, int | float | None):
                cell.value = value
            else:
                cell.value = ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", str(value))
                cell.data_type = "s"  # or openpyxl would store "=..." as a formula, and "#N/A" as an error
    for cells in page.columns:
        cells[0].font = Font(bold=True)
        page.column_dimensions[cells[0].column_letter].width = min(max(len(str(cell.value)) for cell in cells) + 2, 70)
    page.freeze_panes = "A2"


def as_workbook(notebook: NotebookNode) -> bytes:
    """A sheet for each table, after its contents, the parameters and any notes and warnings; then the versions."""
    run, tables = notebook.metadata["reliabilitykit"], tables_of(notebook)
    notes = [[note] for note in _carried(notebook, "note")]
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for sheet in (
        Sheet("contents", "", ["sheet", "caption"], [[table.name, table.caption] for table in tables]),
        Sheet("parameters", "", ["parameter", "value"], list(run["parameters"].items())),
        *([Sheet("notes", "", ["note"], notes)] if notes else []),
        *tables,
        Sheet("versions", "", ["package", "version"], list(run["versions"].items())),
    ):
        _add(workbook, sheet)
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()
