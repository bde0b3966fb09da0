"""Recompute the ledger, and compare it with its committed record."""

import argparse
import sys
import textwrap
from collections import Counter
from typing import TYPE_CHECKING

from .output import print_json

if TYPE_CHECKING:
    from ..papers.ledger import Row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--paper", metavar="NAME", help="only this paper, such as laplace")
    parser.add_argument("--json", action="store_true", help="print every row as JSON")


def _summary(heading: str, rows: "list[Row]", verdicts: list[str]) -> None:
    counts = Counter(row.verdict for row in rows)
    print(f"{heading}: {len(rows)} rows\n  " + ", ".join(f"{counts[name]} {name}" for name in verdicts if counts[name]))
    for row in sorted((row for row in rows if row.is_finding), key=lambda row: -verdicts.index(row.verdict)):
        print(f"  {row.verdict:<12}{row.id}: printed {row.printed}, computed {row.computed}")
        condition = f", for {row.condition}" if row.condition else ""
        values = f" The values are {row.quantity}." if row.quantity else ""
        if row.verdict != "method":  # these are many, and differ only in their digits
            about = f"{row.subject}{condition}.{values} {row.note}"
            print(textwrap.fill(about, 110, initial_indent=" " * 14, subsequent_indent=" " * 14))
    print(flush=True)


def run(args: argparse.Namespace) -> int:
    from ..papers import ledger  # mpmath and pandas are slow to import

    exported, differences = [], []
    for paper in ledger.papers() if args.paper is None else [args.paper]:
        heading = f"{paper} ({ledger.title(paper)})"
        try:
            rows = ledger.compute(paper)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:  # the fault is ours, not the caller's
            differences.append(f"{paper}: its rows can't be computed: {error!r}")
            continue
        exported += [{"paper": paper, **vars(row)} for row in rows]
        differences += ledger.differences(paper, rows)
        if not args.json:
            _summary(heading, rows, list(ledger.VERDICTS))
    if args.json:
        print_json(rows=exported, differences=differences)
    elif not differences:
        print(f"All {len(exported)} rows agree with the record.")
    for line in differences:
        print(f"FAILED {line}", file=sys.stderr)
    return 1 if differences else 0
