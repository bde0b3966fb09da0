"""R_I, D and R by the paper's own route, for each of its results. The ledger checks what the chapter shows."""

from typing import Any

from ..notation import Formula, Num, evaluate
from ..summation import euler_sum
from . import theorem_1, theorem_2

#: Each gives R_I and D.
ROUTES: dict[str, Formula] = {
    "theorem_1": lambda **point: (evaluate(theorem_1.eq_23, point), evaluate(theorem_1.eq_24, point)),
    "corollary_1": lambda **point: (evaluate(theorem_1.eq_26, point), evaluate(theorem_1.eq_27, point)),
    "theorem_2": theorem_2.by_series,
    "corollary_2": lambda a1, a2: (
        euler_sum(theorem_2.eq_45_terms(a1, a2)) - 1,
        theorem_2.eq_48_corrected(a1, a2, theorem_2.euler_series),
    ),
}


def reliability(result: str, theta: Num, **point: Any) -> Num:
    independent, shift = evaluate(ROUTES[result], point)
    return independent + theta * shift
