"""Find named columns in a CSV, TSV or xlsx file, and hand over their cells untouched.

Nothing here guesses a type or a missing value, as a data frame's reader would: every cell keeps its row number, so
that whatever can't be read is reported and not dropped.
"""

import csv
import io
import itertools
import re
import unicodedata
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from .. import _checks
from .._hush import hushed
from .text import decode, read_bytes

MAX_MEGABYTES = 100
MAX_ROWS = 3_000_000
_MAX_UNPACKED = 500 * 10**6
_HEADER_ROWS = 200
_SUMMARY = re.compile(
    r"(grand |sub ?)?totals?|sum(me)?|gesamt|mean|average|avg|median|std\.? ?(dev\w*)?|sd|min|max|count"
)

Rows = Iterator[Sequence[object]]


def fold(cell: object) -> str:
    """A name or a label, without the differences of case, spacing and encoding that people don't see."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    plain = unicodedata.normalize("NFKC", str(cell)).replace("\ufeff", "").replace("\u200b", "")
    return " ".join(plain.casefold().split()).rstrip(".:")


def blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.strip()


@dataclass
class Table:
    """The wanted columns of the rows below the header that aren't empty."""

    source: str
    separator: str
    rows: list[int]
    columns: dict[str, list[object]]

    def at(self, column: str, index: int) -> str:
        return f"{self.source}, row {self.rows[index]}, column {column!r}"


def _text_rows(text: bytes, separator: str) -> Rows:
    lines = io.TextIOWrapper(io.BytesIO(text), encoding="utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    swallowed = re.compile(rf"[\r\n].*(\d{re.escape(separator)}|{re.escape(separator)} ?-?\d)")
    before = 0
    try:
        for row in reader:
            # A quote that is never closed swallows the rows after it into one cell.
            if reader.line_num > before + 1 and any(map(swallowed.search, row)):
                raise ValueError(f"row {before + 1} opens a quote that runs on over the rows below it")
            before = reader.line_num
            yield row
    except csv.Error as error:
        raise ValueError(f"row {before + 1} can't be read as CSV ({error}); is a quote left open?") from None


def _sheet_rows(values: Any, formulas: Any) -> Rows:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs store a wrong size, which would cut the table short
    for row, written in zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True):
        # A formula that was never calculated has no value. Its text stands in, and is reported as not a number.
        yield [
            cell if cell is not None else "" if source is None or '""' in str(source) else str(source)
            for cell, source in zip(row, written, strict=True)
        ]


def _workbook(data: bytes, sheet: str | None) -> dict[str, Callable[[], Rows]]:
    import openpyxl

    if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MAX_UNPACKED:
        raise ValueError(f"it is too large: the limit for a workbook is {_MAX_UNPACKED // 10**6} MB unpacked")
    books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
    names = [page.title for page in books[0].worksheets]
    chosen = [name for name in names if sheet is None or fold(name) == fold(sheet)]
    if not chosen:
        raise _checks.unknown("sheet", sheet, names)
    return {name: partial(_sheet_rows, books[0][name], books[1][name]) for name in chosen}


def _header(rows: Iterable[Sequence[object]], names: list[str]) -> tuple[int, Sequence[object]] | None:
    """The first row that holds every name, or the row right below it if that does too."""
    found = None
    for number, row in enumerate(itertools.islice(rows, _HEADER_ROWS), start=1):
        if {fold(name) for name in names} <= {fold(cell) for cell in row}:
            found = number, row
        elif found:
            break
    return found


def _missing(readings: Iterable[Callable[[], Rows]], names: list[str]) -> ValueError:
    rows = [[str(c).strip() for c in row if not blank(c)] for rows in readings for row in itertools.islice(rows(), 30)]
    if not any(rows):
        return ValueError("it is empty")

    def likeness(row: list[str]) -> tuple[int, int]:
        return sum(fold(name) in map(fold, row) for name in names), sum(not re.search(r"^[-+]?[\d.,]", c) for c in row)

    header = max(rows, key=likeness)
    absent = next(name for name in names if fold(name) not in map(fold, header))
    return _checks.unknown("column", absent, [repr(cell[:40])[1:-1] for cell in header])


def _collect(rows: Rows, start: int, header: Sequence[object], names: list[str], table: Table) -> None:
    places = {}
    for name in names:
        matches = [i for i, cell in enumerate(header) if fold(cell) == fold(name)]
        matches = [i for i in matches if str(header[i]).strip() == name.strip()] if len(matches) > 1 else matches
        if len(matches) != 1:
            raise ValueError(f"row {start} has more than one column named {name!r}")
        places[name] = matches[0]
    last: deque[tuple[int, Sequence[object]]] = deque(maxlen=12)
    for number, row in enumerate(itertools.islice(rows, start, None), start=start + 1):
        if all(map(blank, row)) or row[0] == "```":
            continue
        if number > MAX_ROWS:
            raise ValueError(f"it is too long: the limit is {MAX_ROWS:,} rows")
        if table.separator and len(row) > len(header) and not all(map(blank, row[len(header) :])):
            if len(header) > 1:
                raise ValueError(
                    f"row {number} has {len(row)} cells, and the header {len(header)}; "
                    f"a number or a text that holds a {table.separator!r} must be in quotes"
                )
            row = [table.separator.join(map(str, row))]
        table.rows.append(number)
        last.append((number, row))
        for name, place in places.items():
            table.columns[name].append(row[place] if place < len(row) else "")
    labels = [(number, fold(cell)) for number, row in last for cell in row if _SUMMARY.fullmatch(fold(cell))]
    for number, label in labels:
        at = table.rows.index(number, max(len(table.rows) - 12, 0))
        if sum(other == label for _, other in labels) == 1 and not all(blank(c[at]) for c in table.columns.values()):
            raise ValueError(
                f"row {number} is labelled {label!r} and looks like a summary, not a measurement; delete it"
            )


def _read(data: bytes, source: str, names: list[str], sheet: str | None) -> Table:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("it is an old .xls workbook, or protected by a password; save it as .xlsx or .csv")
    if workbook := data.startswith(b"PK\x03\x04"):
        readings = _workbook(data, sheet)
    else:
        text = decode(data).encode()
        if max(text.count(b"\n"), text.count(b"\r")) > MAX_ROWS:
            raise ValueError(f"it is too long: the limit is {MAX_ROWS:,} rows")
        readings = {separator: partial(_text_rows, text, separator) for separator in ",;\t|"}
    headers = {key: found for key, rows in readings.items() if (found := _header(rows(), names))}
    if not headers:
        raise _missing(readings.values(), names)
    if workbook and len(headers) > 1:
        raise ValueError(f"the sheets {', '.join(map(repr, headers))} all have these columns; choose one with --sheet")
    key = max(headers, key=lambda key: len(headers[key][1]))
    table = Table(
        f"{source}, sheet {key!r}" if workbook else source, "" if workbook else key, [], {n: [] for n in names}
    )
    _collect(readings[key](), *headers[key], names, table)
    if not table.rows:
        raise ValueError("it has no rows of data below its header")
    return table


def read_table(path: Path, names: list[str], sheet: str | None = None) -> Table:
    data = read_bytes(path, MAX_MEGABYTES)
    try:
        with hushed():  # openpyxl's remarks on styles that it doesn't keep
            return _read(data, path.name, list(dict.fromkeys(names)), sheet)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    except (zipfile.BadZipFile, zlib.error, KeyError, OSError, SyntaxError, EOFError) as error:
        raise ValueError(f"{path.name}: it is damaged, or not an .xlsx workbook ({error})") from None
