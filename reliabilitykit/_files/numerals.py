"""Cells as numbers, with the decimal mark decided once for the whole table."""

import re
from collections.abc import Iterator

import numpy as np

from .. import _checks
from .._types import Array
from .tables import Table, blank

_GROUP = " \xa0\u202f\u2009'\u2019"


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}{_GROUP}]\d{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_READS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {mark: str.maketrans(mark, ".", _GROUP + other) for mark, other in ((".", ","), (",", "."))}
_TYPED = str.maketrans("\N{MINUS SIGN}\uff0e\uff0c\uff0d", "-.,-")


def _texts(table: Table, names: list[str]) -> Iterator[tuple[str, int, str]]:
    for name in names:
        for index, cell in enumerate(table.columns[name]):
            if isinstance(cell, str) and not blank(cell):
                yield name, index, cell.strip().translate(_TYPED)


def decimal_mark(table: Table, names: list[str], notes: list[str]) -> str:
    """The mark that the cells show. 1,234 and 1.234 show nothing, and alone they are not guessed at silently."""
    shown: dict[str, str] = {}
    open_cases: dict[str, str] = {}
    whole = False
    for name, index, text in _texts(table, names):
        marks = [mark for mark, pattern in _READS.items() if pattern.fullmatch(text)]
        if len(marks) == 1 and marks[0] not in shown:
            shown[marks[0]] = f"{table.at(name, index)} holds {text!r}"
        elif len(marks) == 2:
            mark = next((mark for mark in _READS if mark in text), "")
            whole |= not mark
            if mark and mark not in open_cases:
                open_cases[mark] = f"{table.at(name, index)} holds {text!r}"
    if len(shown) == 2:
        raise ValueError(f"decimal points and decimal commas are mixed: {shown['.']}, but {shown[',']}")
    if shown:
        mark = next(iter(shown))
        notes += [
            f"{where}, read with {other!r} between thousands" for other, where in open_cases.items() if other != mark
        ]
        return mark
    if not open_cases or (set(open_cases) == {"."} and table.separator == ","):
        return "."
    mark, where = next(iter(open_cases.items()))
    if len(open_cases) == 1 and not whole and (mark == "." or table.separator == ";"):
        notes.append(f"{where}, read with {mark!r} as the decimal mark; --decimal changes that")
        return mark
    raise ValueError(f"{where}, which is ambiguous: decimals or thousands? Give --decimal . or --decimal ,")


def _number(cell: object, mark: str) -> float:
    if isinstance(cell, str):
        text = cell.strip().translate(_TYPED)
        return float(text.translate(_PLAIN[mark])) if _READS[mark].fullmatch(text) else np.nan
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else np.nan


def values(table: Table, name: str, chosen: Array, mark: str) -> Array:
    """The numbers in the chosen cells of one column."""
    cells = table.columns[name]
    out = np.fromiter((_number(cells[index], mark) for index in chosen), float, len(chosen))
    if not np.isfinite(out).all():
        index = chosen[np.flatnonzero(~np.isfinite(out))[0]]
        hint = (
            "; mark run-outs in a column of their own, with --censored"
            if re.match(r">|.*\+$", str(cells[index]))
            else ""
        )
        raise ValueError(f"{table.at(name, index)}: {_checks.brief(str(cells[index]))} is not a number{hint}")
    if out.size > 5 and out.min() > 0 and abs(out[-1] - out[:-1].sum()) < 1e-4 * out[-1]:
        raise ValueError(f"{table.at(name, chosen[-1])} is the sum of the values above it: a total row? Delete it")
    return out
