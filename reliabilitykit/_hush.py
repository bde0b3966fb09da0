"""Silence for other code's warnings, in one thread alone.

`warnings.catch_warnings` swaps the filters of the whole process. Two threads that use it at once leave an "ignore"
behind, and every later warning is lost.
"""

import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress


class _ThisThread(threading.local):
    """Stands for a filter's pattern. It matches nothing, except in a thread that has given it another `match`."""

    match = re.compile("(?!)").match


@contextmanager
def hushed() -> Iterator[None]:
    pattern, filters = _ThisThread(), warnings.filters
    pattern.match = re.compile("").match  # type: ignore[method-assign]
    entry = ("ignore", pattern, Warning, None, 0)
    filters.insert(0, entry)  # type: ignore[attr-defined]
    try:
        yield
    finally:
        del pattern.match  # someone may have copied the filters meanwhile
        with suppress(ValueError):  # or reset them
            filters.remove(entry)  # type: ignore[attr-defined]
