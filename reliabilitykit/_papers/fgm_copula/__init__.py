"""The paper on P(Y < X) under the FGM copula. X is the strength and Y the stress. It carries no title or authors."""

from collections.abc import Iterator

from ..rows import Row, in_order
from . import check_h_function, check_theorem_1, check_theorem_2

TITLE = "The FGM copula"


def rows() -> Iterator[Row]:
    found = [*check_theorem_1.rows(), *check_h_function.rows(), *check_theorem_2.rows()]
    yield from in_order(found)
