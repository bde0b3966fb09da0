"""Nadarajah, "Reliability for Laplace distributions". X1 is the strength, X2 the stress, and R = P(X2 < X1)."""

from collections.abc import Iterator

from ..rows import Row, in_order
from . import check_densities, check_reliabilities, check_remarks

TITLE = "Laplace families"


def rows() -> Iterator[Row]:
    equations = [*check_densities.rows(), *check_reliabilities.rows()]
    yield from in_order(equations)
    yield from check_remarks.rows()
