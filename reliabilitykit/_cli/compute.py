"""The reliability of a strength against a stress."""

import argparse

import numpy as np

from .._engine.result import Result
from .._engine.solve import stress_strength
from .output import collected_warnings, plain, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = 'a distribution, such as "weibull_min(c=12, scale=520)", or a number'
    parser.add_argument("--strength", required=True, metavar="TEXT", help=kinds)
    parser.add_argument("--stress", required=True, metavar="TEXT", help="the same, for the stress")
    parser.add_argument("--copula", metavar="TEXT", help='such as "Clayton(theta=2)"; the default is independence')
    parser.add_argument("--method", choices=("auto", "quadrature"), default="auto", help="as for stress_strength")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    inputs = {"strength": args.strength, "stress": args.stress, "copula": args.copula}
    with collected_warnings() as messages:
        result = stress_strength(**inputs, method=args.method)
    if args.json:
        print_json(**plain(result), **inputs, warnings=messages)
        return 0
    for index in np.ndindex(np.shape(result.error)):
        good, bad, error = (
            np.asarray(a)[index].item() for a in (result.reliability, result.failure_probability, result.error)
        )
        if index:
            print(f"case {list(index)}")
        for name, value in Result(good, bad, error, result.method)._texts().items():
            print(f"{name.replace('_', ' '):<21}{value}")
    return 0
