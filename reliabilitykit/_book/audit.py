from .. import book
from ..papers import ledger


class Audit:
    def __init__(self, paper: str) -> None:
        self.rows = ledger.table(paper, recompute=True)

    def summary(self) -> object:
        return book.verdicts(self.rows)

    def table(self, caption: str, *prefixes: str, findings: bool = False) -> object:
        return book.ledger_rows(self.rows, caption, *prefixes, findings=findings)
