"""Recompute the ledger, and compare it with its committed record."""

import argparse
import sys
import textwrap
from collections import Counter
from typing import Any

from .output import print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--paper", metavar="NAME", help="only this paper, such as laplace")
    parser.add_argument("--json", action="store_true", help="print every row as JSON")


def _summary(heading: str, rows: list[Any], verdicts: list[str]) -> None:
    counts = Counter(row.verdict for row in rows)
    print(f"{heading}: {len(rows)} rows\n  " + ", ".join(f"{counts[name]} {name}" for name in verdicts if counts[name]))
    for row in sorted((row for row in rows if row.is_finding), key=lambda row: -verdicts.index(row.verdict)):
        print(f"  {row.verdict:<12}{row.id}: printed {row.printed}, computed {row.computed}")
        if row.verdict != "method":  # these are many, and differ only in their digits
            print(textwrap.fill(row.note, 110, initial_indent=" " * 14, subsequent_indent=" " * 14))
    print(flush=True)


def run(args: argparse.Namespace) -> int:
    from .. import _ledger  # mpmath and the papers are slow to import
    from .._papers.rows import VERDICTS

    exported, differences = [], []
    for paper in _ledger.papers() if args.paper is None else [args.paper]:
        heading = f"{paper} ({_ledger.title(paper)})"
        try:
            rows = _ledger.compute(paper)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:  # the fault is ours, not the caller's
            differences.append(f"{paper}: its rows can't be computed: {error!r}")
            continue
        exported += _ledger.exported(paper, rows)
        differences += _ledger.differences(paper, rows)
        if not args.json:
            _summary(heading, rows, list(VERDICTS))
    if args.json:
        print_json(rows=exported, differences=differences)
    elif not differences:
        print(f"All {len(exported)} rows agree with the record.")
    for line in differences:
        print(f"FAILED {line}", file=sys.stderr)
    return 1 if differences else 0
