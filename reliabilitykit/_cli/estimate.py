"""A reliability with its confidence bound, from a CSV, TSV or xlsx file of measurements."""

import argparse

from .._files.measurements import estimate_from_file
from .options import add_file_options, add_model_options, threshold
from .output import collected_warnings, plain, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    where = parser.add_argument_group("where the values are")
    add = where.add_argument
    add("--strength", metavar="COLUMN", help="the column of strengths; with --group, their label")
    add("--stress", metavar="COLUMN", help="the column of stresses; with --group, their label")
    add("--stress-file", metavar="FILE", help="a second file, for the stresses")
    add("--known-strength", metavar="TEXT", help="a distribution or a number, in place of --strength")
    add("--known-stress", metavar="TEXT", help="a distribution or a number, in place of --stress")
    add("--stress-censored", metavar="COLUMN", help="as --censored, for the stresses")
    add_file_options(where)
    model = parser.add_argument_group("the model")
    add_model_options(model)
    add = model.add_argument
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
    add("--parts", metavar="N", type=float, default=1, help="bound the weakest of this many parts")
    add("--loads", metavar="M", type=float, default=1, help="under the worst of this many loads")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    options = {name: value for name, value in vars(args).items() if name not in ("command", "run", "json")}
    with collected_warnings() as messages:
        result, data = estimate_from_file(**options)
    if args.json:
        print_json(**plain(result), units=data.units, notes=data.notes, warnings=messages)
    else:
        print(*data.notes, "", result, sep="\n")
    return 0
