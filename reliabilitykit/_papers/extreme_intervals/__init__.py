"""Jance and Thomopoulos, "Min and Max Log-Logistic Extreme Interval Values"."""

from collections.abc import Iterator

from ..rows import Row
from . import check_formulas, check_tables

TITLE = "Extreme intervals"


def rows() -> Iterator[Row]:
    yield from check_tables.rows()
    yield from check_formulas.rows()
