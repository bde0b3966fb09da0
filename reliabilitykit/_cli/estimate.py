"""A reliability with its confidence bound, from a CSV, TSV or xlsx file of measurements."""

import argparse

from .._files.measurements import estimate_from_file
from .output import collected_warnings, plain, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    add = parser.add_argument_group("where the values are").add_argument
    add("--strength", metavar="COLUMN", help="the column of strengths; with --group, their label")
    add("--stress", metavar="COLUMN", help="the column of stresses; with --group, their label")
    add("--group", metavar="COLUMN", help="the column of labels, if all values stand in one column")
    add("--value", metavar="COLUMN", help="that one column of values")
    add("--stress-file", metavar="FILE", help="a second file, for the stresses")
    add("--known-strength", metavar="TEXT", help="a distribution or a number, in place of --strength")
    add("--known-stress", metavar="TEXT", help="a distribution or a number, in place of --stress")
    add("--censored", metavar="COLUMN", help="1 or yes marks a strength as a run-out (with --group, any value)")
    add("--failed", metavar="COLUMN", help="the reverse of --censored: 0 or no marks a run-out")
    add("--stress-censored", metavar="COLUMN", help="as --censored, for the stresses")
    add("--decimal", choices=(".", ","), metavar="MARK", help='"." or ",", where the file leaves it open')
    add("--sheet", metavar="NAME", help="the worksheet, if several have the columns")
    add = parser.add_argument_group("the model").add_argument
    add("--family", metavar="NAME", help='such as weibull or lognormal, or "empirical"; the default is the best AIC')
    for side in ("strength", "stress"):
        add(f"--{side}-family", metavar="NAME", help=f"the family of the {side} alone")
        add(
            f"--{side}-threshold",
            metavar="X",
            type=threshold,
            default=0.0,
            help='where a positive family starts, or "fit"',
        )
    add("--copula", metavar="NAME", help="a family such as Clayton, to be fitted to paired values")
    add("--confidence", metavar="C", type=float, default=0.95, help="of the one-sided bound (default 0.95)")
    add("--seed", metavar="N", type=int, default=0, help="the same seed gives the same bound (default 0)")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def threshold(value: str) -> float | str:
    return value if value == "fit" else float(value)


def run(args: argparse.Namespace) -> int:
    options = {name: value for name, value in vars(args).items() if name not in ("command", "run", "json")}
    with collected_warnings() as messages:
        result, data = estimate_from_file(**options)
    if args.json:
        print_json(**plain(result), notes=data.notes, warnings=messages)
    else:
        print(*data.notes, "", result, sep="\n")
    return 0
