"""A paper's ledger, as its chapter shows it."""

from collections import Counter

from .. import _ledger
from .._papers.rows import VERDICTS, Row
from .display import Marked, Table, figure_of


def short(value: str, kind: str = "") -> str:
    """A ledger value with seven digits. Printed numbers stay as they are."""
    try:
        return value if kind == "number" else figure_of(value, ".7g")
    except ValueError:
        return value


def verdict(row: Row) -> str:
    return Marked(row.verdict) if row.is_finding else row.verdict


class Audit:
    """Making one recomputes the paper's rows, and raises an error if any differs from its record."""

    def __init__(self, paper: str) -> None:
        self.rows = {row.id: row for row in _ledger.verified(paper)}

    def summary(self) -> Table:
        counts = Counter(row.verdict for row in self.rows.values())
        lines = [[name, counts[name], meaning] for name, meaning in VERDICTS.items() if counts[name]]
        caption = f"All {len(self.rows)} rows were recomputed, and agree with the committed record."
        return Table(caption, ["Verdict", "Rows", "Meaning"], lines)

    def table(self, caption: str, *prefixes: str, findings: bool = False) -> Table:
        """The rows whose id starts with one of the prefixes, if any is given; with `findings`, only those."""
        rows = [
            row for row in self.rows.values() if row.id.startswith(prefixes or "") and (row.is_finding or not findings)
        ]
        lines = [
            [row.id, verdict(row), short(row.printed, row.kind), short(row.computed), row.note.replace("`", "")]
            for row in rows
        ]
        return Table(caption, ["Row", "Verdict", "Printed", "Computed", "Why"], lines)
