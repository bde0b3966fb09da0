"""Results as JSON."""

import dataclasses
import json
import math
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .._printing import text

#: Raised only if a field changes its meaning. Fields may be added within a format.
FORMAT = 1


def plain(value: object) -> Any:
    """A result under its Python field names. JSON has no infinity, so that becomes null."""
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        names += ["reliability_index"] * hasattr(value, "reliability_index")
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else text(value)


def print_json(**fields: object) -> None:
    print(json.dumps({"format": FORMAT, **fields}, indent=2, allow_nan=False))


@contextmanager
def collected_warnings(prefix: str = "") -> Iterator[list[str]]:
    """Warnings go to standard error, and into this list, so that a stored result keeps them."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield messages
    messages += dict.fromkeys(str(warning.message) for warning in caught)
    for message in messages:
        print(f"warning: {prefix}{message}", file=sys.stderr)
