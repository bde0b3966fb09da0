"""A paper's ledger, as its chapter shows it."""

import pandas as pd

from ..papers import ledger
from ..papers.ledger import VERDICTS, Row
from ._links import finding_address
from ._numbers import figure_of
from ._outputs import Marked, Table


def is_finding(verdict: object) -> bool:
    return verdict in VERDICTS and verdict not in ("reproduced", "definition")


def marked(text: str, verdict: object, paper: str, id: str) -> Marked | str:
    """The text, highlighted and linked to its finding if the verdict is one."""
    return Marked(text, finding_address(paper, id)) if is_finding(verdict) else text


def both_values(row: Row) -> tuple[str, str]:
    """The printed and the computed value, with seven digits, or as many as tell a finding's two apart."""

    def short(value: str, digits: int) -> str:
        try:
            return figure_of(value, f".{digits}g")
        except ValueError:
            return value

    least = max(7, len(row.printed.strip("-0.")) + 1) if row.kind == "number" else 7
    for digits in range(min(least, 12), 13):
        printed, computed = short(row.printed, digits), short(row.computed, digits)
        if printed != computed or not row.is_finding:
            break
    return row.printed if row.kind == "number" else printed, computed


def about(row: Row) -> str:
    """The row's subject and condition, and what its two values are if the subject doesn't say."""
    condition = f", for {row.condition}" if row.condition else ""
    return f"{row.subject}{condition}." + (
        "" if row.subject.endswith(row.quantity) else f" The values are {row.quantity}."
    )


def evidence(row: Row) -> str:
    """A sentence that says what the row's two values are."""
    printed, computed = both_values(row)
    where = f", at {row.at}" if row.at else ""
    return f"The values are {row.quantity or row.subject}{where}. Printed: {printed}. Computed: {computed}."


def verdicts(rows: pd.DataFrame) -> Table:
    """How many rows of `ledger.table` have each verdict."""
    counts = rows.verdict.value_counts()
    lines = [[name, int(counts[name]), meaning] for name, meaning in VERDICTS.items() if name in counts]
    data = pd.DataFrame(lines, columns=["verdict", "rows", "meaning"])
    caption = f"The verdicts on all {len(rows)} rows."
    return Table("verdicts", caption, data, ["Verdict", "Rows", "Meaning"], lines, [ledger.table, verdicts])


def ledger_rows(rows: pd.DataFrame, caption: str, *prefixes: str, findings: bool = False) -> Table:
    """The rows of `ledger.table` whose id starts with one of the prefixes, if any is given; or only their findings."""
    chosen = rows[rows.id.str.startswith(prefixes or "") & (rows.verdict.map(is_finding) | (not findings))]
    lines = []
    for fields in chosen.to_dict("records"):
        paper = fields.pop("paper")
        row = Row(**fields)
        verdict = marked(row.verdict, row.verdict, paper, row.id)
        lines.append([row.id, verdict, *both_values(row), f"{about(row)} {row.note}".strip()])
    header = ["Row", "Verdict", "Printed", "Computed", "What it is, and why"]
    return Table("findings" if findings else "ledger", caption, chosen, header, lines, [ledger.table, ledger_rows])
