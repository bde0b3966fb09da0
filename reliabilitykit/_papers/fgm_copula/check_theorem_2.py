"""The Rathie-Swamee family, Theorem 2 and its three corollaries."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np
from mpmath import exp, factorial, inf, rf

from ..notation import Formula, Num, Point, evaluate, integral
from ..rows import Repair, Row, equation, holds, judged, point_text, seeded
from ..summation import euler_sum, series
from . import distributions as d
from . import theorem_2 as t
from .dependent import by_engine, simulation_row
from .routes import reliability

_SYMBOLS = ("a1", "b1", "a2", "b2", "p")
_RANGES = {"a1": (0.3, 2.0), "b1": (0.2, 2.0), "a2": (0.3, 2.0), "b2": (0.2, 2.0), "theta": (-1.0, 1.0)}


def _family() -> Iterator[Row]:
    inside = seeded("20", 2, x=(0.3, 2.0), a=(0.3, 2.0), b=(0.3, 2.0), p=(-0.6, 2.0))
    inside += [{**inside[0], "a": 0.0, "p": -0.4}, {**inside[0], "b": 0.0}]
    points = [*inside, {**inside[0], "p": -1.0}]

    def area(x: Num, a: Num, b: Num, p: Num) -> Num:
        return integral(lambda y: d.eq_20(y, a, b, p), [0, x] if x < inf else [0, 1, 4, 30, inf])

    note = "It holds for p > −1. At p = −1, which the paper allows, "
    repair = Repair("conditional", note + "the density has mass 1 − tanh(b/2).", points=inside)
    yield equation("eq-20", points, lambda a, b, p: area(inf, a, b, p), lambda: 1, repair)
    repair = Repair(
        "conditional", note + "it jumps to tanh(b/2) at zero, and is not the integral of (20).", points=inside
    )
    yield equation("eq-21", points, d.eq_21, lambda x, a, b, p: (area(x, a, b, p),) * 2, repair)


def _expansions() -> Iterator[Row]:
    yield equation(
        "eq-34",
        seeded("34", 4, x=(-0.7, 0.7), gamma=(0.5, 3.0)),
        lambda x, gamma: series(lambda r: rf(gamma, r) * (-x) ** r / factorial(r)),
        lambda x, gamma: (1 + x) ** -gamma,
        note="For |x| < 1, which is where the paper uses it.",
    )
    points = seeded("35", 3, x=(0.5, 2.0), a=(0.3, 2.0), b=(0.3, 2.0), p=(-0.6, 2.0))

    def expansion(coefficient: Formula, x: Num, a: Num, b: Num, p: Num) -> Num:
        return series(lambda r: coefficient(r) * (-1) ** r * exp(-r * x * (a + b * x**p)))

    def power(k: int, x: Num, a: Num, b: Num, p: Num) -> Num:
        return (1 + exp(-x * (a + b * x**p))) ** -k

    forms: dict[int, tuple[Formula, int]] = {
        35: (lambda r: 1, 1),
        36: (lambda r: 1 + r, 2),
        37: (lambda s: 1 + s, 2),
        38: (lambda s: (2 + s) * (1 + s) / 2, 3),
    }
    for number, (coefficient, k) in forms.items():
        note = "For x > 0. It diverges at x = 0, and so can't be integrated term by term from there."
        yield equation(f"eq-{number}", points, partial(expansion, coefficient), partial(power, k), note=note)


def _euler_only(id: str, points: list[Point], terms: Formula, constant: float, truth: Formula) -> Row:
    """A double series plus a constant, which must diverge as it stands and hold under Euler summation."""
    first = evaluate(terms, points[0]).astype(float)
    swing = constant + np.diagonal(first.cumsum(axis=0).cumsum(axis=1))[-2:]
    diverges = all(np.abs(evaluate(terms, point)[0, -5:]).min() > 0.99 for point in points)
    summed = holds(points, lambda **point: constant + euler_sum(evaluate(terms, point)), truth)
    note = (
        "The terms don't tend to zero, so it has no ordinary sum: two successive square partial sums are "
        f"{swing[0]:.2f} and {swing[1]:.2f}. It holds under Euler summation."
    )
    at = point_text(points[0])
    return judged(id, "no value", evaluate(truth, points[0]), "conditional", diverges and summed, note, at=at)


def rows() -> Iterator[Row]:
    theorem_2, corollary_2 = partial(reliability, "theorem_2"), partial(reliability, "corollary_2")
    quadrature, integrals = cache(d.quadrature_2), cache(t.eq_33_integral)

    def part(index: int, **point: Any) -> Num:
        return quadrature(*(point[name] for name in _SYMBOLS))[index]

    def I_ab(alpha: int, beta: int, **point: Any) -> Num:
        return integrals(alpha, beta, *(point[name] for name in _SYMBOLS))

    def from_integrals(formula: Formula, **point: Any) -> Num:
        return formula(partial(I_ab, **point))

    R_I, D = partial(part, 0), partial(part, 1)
    points = seeded("28", 2, **_RANGES, p=(0.3, 2.5)) + seeded("28", 1, **_RANGES, p=(-0.6, -0.2))
    points += [{**points[1], "a1": 0.0, "p": -0.3}]
    logistic: list[Point] = [{**point, "b1": 0.0, "b2": 0.0} for point in points[:3]]
    linear: list[Point] = [{**point, "p": 0.0} for point in points[:2]]

    def orders(where: list[Point]) -> list[Point]:
        return [
            {"alpha": a, "beta": b, **point} for point in where for a, b in ((1, 2), (2, 2), (1, 3), (2, 3), (0, 3))
        ]

    yield from _family()
    note = "By the H-function and the series (33), Euler-summed."
    yield equation("eq-28", points, theorem_2, by_engine, note=note)
    yield equation("eq-29", points, partial(from_integrals, t.eq_29), R_I)
    yield equation("eq-30", points, partial(from_integrals, t.eq_30), D)
    yield equation("eq-31", points, t.eq_31, D)
    yield equation("eq-32", points, partial(from_integrals, t.eq_32), D)
    yield _euler_only("eq-33", orders(points), t.eq_33_terms, 0, I_ab)
    yield from _expansions()
    yield equation("eq-39", points, lambda **point: 4 * I_ab(1, 2, **point) - 2 * I_ab(0, 2, **point), R_I)
    yield equation("eq-40", points, lambda **point: 4 * I_ab(1, 2, **point), lambda **point: R_I(**point) + 1)
    yield equation("eq-41", points, lambda **point: 2 * I_ab(0, 2, **point), lambda: 1)
    yield _euler_only("eq-42", orders(logistic[:1]), t.eq_42_terms, 0, I_ab)
    yield equation("eq-44", logistic, corollary_2, by_engine, note="With (45) and the corrected (48), Euler-summed.")
    yield _euler_only("eq-45", logistic, t.eq_45_terms, -1, R_I)
    yield _euler_only("eq-46", logistic, partial(t.eq_46_terms, A=t.eq_47_first_line), -6, D)
    note = "The factors come out wrong in the last step, and the term 4(0)ᵣ(3)ₛ, which lives at r = 0, is dropped."
    indices: list[Point] = [{"r": r, "s": s} for r in range(5) for s in range(5)]
    yield equation("eq-47", indices, t.eq_47, t.eq_47_first_line, Repair("erratum", note, t.eq_47_corrected))
    note = "It inherits (47), and is wrong even under Euler summation. The dropped term cancels the −6."
    printed, corrected = (partial(form, series=t.euler_series) for form in (t.eq_48, t.eq_48_corrected))
    yield equation(
        "eq-48", logistic, printed, D, Repair("erratum", note, corrected, shown=(t.eq_48, t.eq_48_corrected))
    )
    yield equation("eq-49", points, partial(from_integrals, t.eq_29), lambda theta, **point: by_engine(0, **point))
    yield _euler_only("eq-50", points, partial(t.eq_33_terms, 1, 2), 0, partial(I_ab, 1, 2))
    yield _euler_only("eq-51", linear, t.eq_51_terms, 0, partial(I_ab, 1, 2))
    yield _euler_only("eq-52", linear, lambda **point: 4 * evaluate(t.eq_51_terms, point), -1, R_I)
    yield _euler_only("eq-53", logistic, t.eq_45_terms, -1, lambda theta, **point: by_engine(0, **point))
    yield simulation_row("theorem-2", theorem_2, points[0])
    yield simulation_row("corollary-2", corollary_2, logistic[0])
