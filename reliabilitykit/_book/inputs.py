"""Checks on a chapter's parameters that more than one chapter needs."""

from typing import Any

from .. import _checks
from .._families.arguments import law_of
from .._parse import resolve
from .._types import Array


def count(name: str, value: Any, least: int, most: float) -> int:
    return int(_checks.single(name, _checks.whole(name, value, least, most)))


def seed(value: Any) -> int:
    return count("seed", value, 0, 2**32 - 1)


def listed(name: str, values: Array, most: int = 50) -> list[float]:
    if values.ndim != 1 or not 0 < values.size <= most:
        raise ValueError(f"{name} must be a list of 1 to {most} numbers")
    return values.tolist()


def variable(name: str, value: Any, fixed: bool = False) -> Any:
    """One distribution; with `fixed`, a number will do too."""
    if law_of(name, value, fixed).shape:
        raise ValueError(f"{name} must be one distribution here, not an array of them")
    return resolve(name, value)
