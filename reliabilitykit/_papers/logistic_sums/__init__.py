"""The paper on linear combinations of logistic variables. It carries no title or authors."""

from collections.abc import Iterator

from ..rows import Row
from . import check_approximation, check_derivation, check_tables

TITLE = "Sums of logistic variables"


def rows() -> Iterator[Row]:
    yield from check_tables.rows()
    yield from check_derivation.rows()
    yield from check_approximation.rows()
