"""The ledger: a row for each thing that a paper printed, computed afresh or as committed.

A paper is named as on the command line, such as "fgm-copula".

Examples
--------
>>> from reliabilitykit.papers import ledger
>>> rows = ledger.table("logistic-sums")
>>> rows[rows.verdict == "erratum"][["id", "printed", "computed"]].values.tolist()
[['table-4/row-2/exact', '0.62655', '0.621405828816']]
"""

import importlib
import math
import pkgutil
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import pandas as pd

from .. import _checks
from . import _record
from ._record import VERDICTS, Row
from .audit import Paper

__all__ = ["VERDICTS", "Row", "compute", "differences", "papers", "record", "table", "title", "verified"]

#: How far a recomputed value may be from its record, relatively. Printed digits and verdicts must be the same.
_TOLERANCE = 1e-8


def papers() -> list[str]:
    """The names of the papers."""
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return [module.name.replace("_", "-") for module in modules if module.ispkg]


def _paper(name: str) -> Paper:
    name = name.replace("_", "-")
    if name not in papers():
        raise _checks.unknown("paper", name, papers())
    return importlib.import_module(f"{__package__}.{name.replace('-', '_')}").PAPER


def title(paper: str) -> str:
    """The title of the paper's chapter."""
    return _paper(paper).title


def record(paper: str) -> list[Row]:
    """The paper's committed rows."""
    return list(_record.read(_paper(paper).package).values())


def compute(paper: str) -> list[Row]:
    """The paper's rows, computed afresh. That takes some seconds."""
    return [check.row() for check in _paper(paper).checks()]


def _same(field: str, now: Row, before: Row) -> bool:
    new, old = getattr(now, field), getattr(before, field)
    if new == old or field == "verdict" or (field == "printed" and now.kind == "number"):
        return new == old
    try:
        return math.isclose(float(new), float(old), rel_tol=_TOLERANCE)
    except ValueError:
        return False


def differences(paper: str, rows: Sequence[Row]) -> list[str]:
    """A line for each way in which these rows differ from the record."""
    recorded, lines = {row.id: row for row in record(paper)}, []
    for row in rows:
        if (before := recorded.pop(row.id, None)) is None:
            lines.append(f"{paper} {row.id}: not in the record")
            continue
        lines += [
            f"{paper} {row.id}: {field} is {getattr(row, field)}, and the record has {getattr(before, field)}"
            for field in ("printed", "computed", "verdict")
            if not _same(field, row, before)
        ]
    return lines + [f"{paper} {id}: in the record, but no longer computed" for id in recorded]


def verified(paper: str) -> list[Row]:
    """The paper's rows, computed afresh, or a RuntimeError that names those which differ from the record."""
    rows = compute(paper)
    if lines := differences(paper, rows):
        raise RuntimeError("the ledger differs from its record:\n" + "\n".join(lines))
    return rows


def table(paper: str | None = None, *, recompute: bool = False) -> pd.DataFrame:
    """The rows of one paper, or of all, as a DataFrame of text. With `recompute` they are `verified` first."""
    names = papers() if paper is None else [paper.replace("_", "-")]
    rows = verified if recompute else record
    return pd.DataFrame([{"paper": name, **asdict(row)} for name in names for row in rows(name)])


if __name__ == "__main__":  # `make record`. Read the diff before you commit it.
    for name in sys.argv[1:] or papers():
        _record.write(_paper(name).package, compute(name))
