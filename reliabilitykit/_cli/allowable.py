"""A design allowable, such as the A- or the B-basis, from a CSV, TSV or xlsx file of strengths."""

import argparse

from .._estimation.allowable import allowable
from .._files.measurements import read_measurements
from .options import add_file_options, add_model_options, threshold
from .output import collected_warnings, plain, print_json

_PROPORTIONS = {"A": 0.99, "B": 0.9}
_LAYOUT = ("strength", "group", "value", "censored", "failed", "count", "decimal", "sheet", "every_row")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    where = parser.add_argument_group("where the values are")
    where.add_argument("--strength", required=True, metavar="COLUMN", help="their column; with --group, their label")
    add_file_options(where)
    model = parser.add_argument_group("the model")
    either = model.add_mutually_exclusive_group()
    either.add_argument(
        "--basis", choices=_PROPORTIONS, default="B", help="99%% exceed the A-basis, and 90%% the B (default)"
    )
    either.add_argument("--proportion", metavar="P", type=float, help="or any other share that exceeds it")
    add_model_options(model)
    model.add_argument(
        "--threshold", metavar="X", type=threshold, default=0.0, help='where a positive family starts, or "fit"'
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    proportion = _PROPORTIONS[args.basis] if args.proportion is None else args.proportion
    with collected_warnings() as messages:
        data = read_measurements(args.file, known_stress=0, **{name: getattr(args, name) for name in _LAYOUT})
        result = allowable(
            data.strength, proportion, args.confidence, args.family, threshold=args.threshold, seed=args.seed
        )
    if args.json:
        print_json(**plain(result), units=data.units, notes=data.notes, warnings=messages)
    else:
        print(*data.notes, "", result, sep="\n")
    return 0
