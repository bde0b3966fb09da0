"""A row of the ledger, and the file in which a paper's rows are committed."""

import json
import re
from collections.abc import Iterable
from dataclasses import MISSING, dataclass, fields
from importlib import resources
from pathlib import Path

#: The verdicts and their meanings, from the best to the worst.
VERDICTS = {
    "reproduced": "right as printed",
    "definition": "nothing to test",
    "rounding": "the last digit is off, from rounding twice by one rule",
    "method": "differs from the exact value, through the paper's own procedure",
    "conditional": "holds on less than the paper claims, or only under Euler summation",
    "misprint": "one slip of notation, whose intended reading the paper itself shows; perhaps the transcription's",
    "erratum": "wrong, and mending it takes a derivation or a new computation",
    "unexplained": "differs, and we don't know why",
}


@dataclass(frozen=True)
class Row:
    """One thing that a paper printed, and our verdict on it. Every field is text, so that trailing zeros survive.

    The fields are described in "Files and formats".
    """

    id: str
    kind: str
    printed: str
    computed: str
    verdict: str
    note: str = ""
    at: str = ""
    printed_form: str = ""
    correction: str = ""
    subject: str = ""
    condition: str = ""
    quantity: str = ""

    @property
    def is_finding(self) -> bool:
        """Whether something is amiss."""
        return self.verdict not in ("reproduced", "definition")

    @property
    def symbols(self) -> dict[str, str]:
        """The point `at`, as the text of each symbol's value. Nothing, if it is no list of symbols."""
        return dict(re.findall(r"(\w+)=(.+?)(?=, \w+=|$)", self.at))


def _file(package: str) -> Path:
    return Path(str(resources.files(package) / "record.json"))


def read(package: str) -> dict[str, Row]:
    """A paper's committed rows, by id. One that has none yet has an empty record."""
    file = _file(package)
    rows = json.loads(file.read_text(encoding="utf-8")) if file.exists() else []
    return {row["id"]: Row(**row) for row in rows}


def write(package: str, rows: Iterable[Row]) -> None:
    """One row to a line, so that a diff shows rows."""
    required = [field.name for field in fields(Row) if field.default is MISSING]
    filled = ({key: value for key, value in vars(row).items() if value or key in required} for row in rows)
    lines = ",\n".join(json.dumps(row, ensure_ascii=False) for row in filled)
    _file(package).write_text(f"[\n{lines}\n]\n", encoding="utf-8")
