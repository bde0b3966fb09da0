"""The ledger: every paper's rows, computed afresh and compared with the committed record.

`python -m reliabilitykit._ledger` rewrites the records. Read the diff before you commit it.
"""

import importlib
import json
import math
import pkgutil
from dataclasses import asdict
from pathlib import Path
from typing import Any

from mpmath import mp

from . import _checks, _papers
from ._papers.notation import DIGITS
from ._papers.rows import Row

#: How far a recomputed value may be from its record, relatively. Printed digits and verdicts must be the same.
TOLERANCE = 1e-8


def papers() -> list[str]:
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(_papers.__path__) if module.ispkg]


def _module(paper: str) -> Any:
    if paper not in papers():
        raise _checks.unknown("paper", paper, papers())
    return importlib.import_module(f"{_papers.__name__}.{paper.replace('-', '_')}")


def title(paper: str) -> str:
    return _module(paper).TITLE


def _record_file(paper: str) -> Path:
    return Path(_module(paper).__file__).with_name("record.json")


def compute(paper: str) -> list[Row]:
    with mp.workdps(DIGITS):
        return list(_module(paper).rows())


def record(paper: str) -> list[Row]:
    """The committed rows. A paper that has none yet has an empty record."""
    file = _record_file(paper)
    return [Row(**row) for row in json.loads(file.read_text(encoding="utf-8"))] if file.exists() else []


def _same(field: str, now: Row, before: Row) -> bool:
    new, old = getattr(now, field), getattr(before, field)
    if new == old or field == "verdict" or (field == "printed" and now.kind == "number"):
        return new == old
    try:
        return math.isclose(float(new), float(old), rel_tol=TOLERANCE)
    except ValueError:
        return False


def differences(paper: str, rows: list[Row]) -> list[str]:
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
    """The paper's rows, or an error that names those which differ from the record."""
    rows = compute(paper)
    if lines := differences(paper, rows):
        raise RuntimeError("the ledger differs from its record:\n" + "\n".join(lines))
    return rows


def exported(paper: str, rows: list[Row]) -> list[dict[str, str]]:
    return [{"paper": paper, **asdict(row)} for row in rows]


def _write_record(paper: str) -> None:
    """One row to a line, so that a diff shows rows."""
    rows = (
        {key: value for key, value in asdict(row).items() if value or not hasattr(Row, key)} for row in compute(paper)
    )
    lines = ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows)
    _record_file(paper).write_text(f"[\n{lines}\n]\n", encoding="utf-8")


if __name__ == "__main__":
    for name in papers():
        _write_record(name)
