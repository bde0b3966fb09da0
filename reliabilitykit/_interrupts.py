"""Ctrl-C while the command starts or ends, when nothing of ours could catch it and nothing needs tidying up.

Importing SciPy takes a second, before the command's `main` is reached. In any other program this module does nothing.
"""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def _is_the_command() -> bool:
    program, *arguments = getattr(sys, "argv", None) or [""]
    if program == "-m":  # Python is still looking for the module, whose name stands before the arguments
        return sys.orig_argv[-len(arguments) - 1].removeprefix("-m") == "reliabilitykit"
    return Path(program).name in ("reliabilitykit", "reliabilitykit.exe")


def _leave(*_: object) -> None:
    os._exit(130)


@contextmanager
def as_exceptions() -> Iterator[None]:
    """While the command works, Ctrl-C is a KeyboardInterrupt again, so that kernels and drafts are cleared away."""
    is_ours = signal.getsignal(signal.SIGINT) is _leave
    try:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        yield
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, _leave)


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _leave)
