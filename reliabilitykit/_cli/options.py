"""The options that several commands share."""

import argparse


def threshold(value: str) -> float | str:
    return value if value == "fit" else float(value)


def add_reading_options(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--decimal", choices=(".", ","), metavar="MARK", help='"." or ",", where the file leaves it open')
    add("--sheet", metavar="NAME", help="the worksheet, if several have the columns")


def add_file_options(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--group", metavar="COLUMN", help="the column of labels, if all values stand in one column")
    add("--value", metavar="COLUMN", help="that one column of values")
    add("--censored", metavar="COLUMN", help="1, yes or S marks a strength as a run-out (with --group, any value)")
    add("--failed", metavar="COLUMN", help="the reverse of --censored: 0 or no marks a run-out")
    add("--count", metavar="COLUMN", help="how many like items each row stands for")
    add_reading_options(group)
    add("--every-row", action="store_true", help="take a row that looks like a summary as a measurement")


def add_model_options(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--family", metavar="NAME", help='such as weibull or lognormal, or "empirical"; the default is the best AIC')
    add("--confidence", metavar="C", type=float, default=0.95, help="of the one-sided bound (default 0.95)")
    add("--seed", metavar="N", type=int, default=0, help="the same seed gives the same bound (default 0)")
