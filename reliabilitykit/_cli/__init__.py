"""The command line. Exit status: 0 done, 1 a check failed, 2 bad input."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__, _interrupts
from .._extras import MissingExtra
from . import allowable, compute, estimate, rerun, verify


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)  # an abbreviation would break when an option is added
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -1e3 is a value

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see {self.prog} --help)\n")


def parsers() -> list[argparse.ArgumentParser]:
    """The program's parser, and then each command's."""
    main = _Parser(prog="reliabilitykit", description="Stress-strength reliability, and an audit of papers on it.")
    main.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = main.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for module in (compute, estimate, allowable, verify, rerun):
        command = commands.add_parser(module.__name__.split(".")[-1], help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return [main, *commands.choices.values()]


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the notes have Greek letters, and some consoles don't
    args = parsers()[0].parse_args(argv)
    try:
        with _interrupts.as_exceptions(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            status = args.run(args)
            sys.stdout.flush()
            return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, TypeError, OSError, MissingExtra) as error:
        print(f"reliabilitykit {args.command}: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
