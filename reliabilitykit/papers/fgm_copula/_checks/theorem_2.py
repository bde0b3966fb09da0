"""The Rathie-Swamee family, Theorem 2 and its three corollaries."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from mpmath import exp, inf, mp, rf

from ...audit import Check, Judgement, bound, formula, seeded
from ...forms import Form
from ...notation import Formula, Num, Point, integral
from ...summation import EULER_TERMS, DoubleTerm, square
from .._forms import FORMS
from .._formulas.distributions import eq_20
from .._formulas.theorem_2 import integrals
from . import engine

_RANGES = {"a1": (0.3, 2.0), "b1": (0.2, 2.0), "a2": (0.3, 2.0), "b2": (0.2, 2.0), "theta": (-1.0, 1.0)}


def _family() -> Iterator[Check[Form]]:
    points = seeded("20", 2, x=(0.3, 2.0), a=(0.3, 2.0), b=(0.3, 2.0), p=(-0.6, 2.0))
    points += [{**points[0], "a": 0.0, "p": -0.4}, {**points[0], "b": 0.0}, {**points[0], "p": -1.0}]

    def mass(density: Formula, a: Num, b: Num, p: Num) -> Num:
        return integral(lambda x: density(x=x, a=a, b=b, p=p), [0, 1, 4, 30, inf])

    def area(x: Num, a: Num, b: Num, p: Num) -> Num:
        return integral(lambda y: eq_20(y, a, b, p), [0, x])

    note = "At p = −1, which the paper allows, the density has mass 1 − tanh(b/2)."
    yield formula(
        FORMS["20"], points, lambda: 1, verdict="conditional", note=note, measure=mass, quantity="the density's mass"
    )
    note = "At p = −1, which the paper allows, it jumps to tanh(b/2) at zero, and is not the integral of (20)."
    yield formula(FORMS["21"], points, area, verdict="conditional", note=note)


def _expansions() -> Iterator[Check[Form]]:
    yield formula(
        FORMS["34"],
        seeded("34", 4, x=(-0.7, 0.7), gamma=(0.5, 3.0)),
        lambda x, gamma: (1 + x) ** -gamma,
        note="The paper uses it only where it converges.",
    )
    drawn = seeded("35", 3, x=(0.5, 2.0), a=(0.3, 2.0), b=(0.3, 2.0), p=(-0.6, 2.0))
    points = [{**p, "a1": p["a"], "b1": p["b"], "a2": p["a"], "b2": p["b"]} for p in drawn]

    def power(k: int, x: Num, a: Num, b: Num, p: Num) -> Num:
        return (1 + exp(-x * (a + b * x**p))) ** -k

    note = "It diverges at x = 0, and so can't be integrated term by term from there."
    for number, k in (("35", 1), ("36", 2), ("37", 2), ("38", 3)):
        yield formula(FORMS[number], points, partial(power, k), note=note)


def _euler_only(number: str, points: Sequence[Point], truth: Formula) -> Check[Form]:
    """A double series that must diverge as it stands, and hold under Euler summation."""
    check = formula(FORMS[number], points, truth, verdict="conditional")

    def judge(form: Form) -> Judgement:
        last_terms = []

        def partial_sum(size: int, term: DoubleTerm) -> Num:
            last_terms.append(abs(term(0, size - 1)))
            return mp.fsum(map(mp.fsum, square(term, size)))

        sizes = EULER_TERMS - 1, EULER_TERMS
        swing = [float(bound(form)(**points[0], double_series=partial(partial_sum, size))) for size in sizes]
        note = (
            "The terms don't tend to zero, so it has no ordinary sum: two successive square partial sums are "
            f"{swing[0]:.2f} and {swing[1]:.2f}."
        )
        found = check.judge(form)
        return replace(found, shown=found.shown and found.printed == "no value" and min(last_terms) > 0.99, note=note)

    return replace(check, judge=judge)


def _by_its_integral(a1: Num, a2: Num, b1: Num = 0, b2: Num = 0, p: Num = 0, alpha: int = 1, beta: int = 2) -> Num:
    return integrals(a1, b1, a2, b2, p)(alpha, beta)


def _first_line_of_47(r: int, s: int) -> Num:
    orders = {(1, 2): 9, (2, 2): -6, (1, 3): -12, (2, 3): 8, (0, 3): 4}
    return sum(factor * rf(alpha, r) * rf(beta, s) for (alpha, beta), factor in orders.items())


def _with_orders(points: Sequence[Point]) -> list[Point]:
    orders = (1, 2), (2, 2), (1, 3), (2, 3), (0, 3)
    return [{"alpha": alpha, "beta": beta, **point} for point in points for alpha, beta in orders]


def _theorem(points: list[Point]) -> Iterator[Check[Form]]:
    note = "With the integrals that (33) defines. Its series for them has a row of its own."
    yield formula(FORMS["28"], points, engine.reliability, note=note)
    for number in ("29", "39", "49"):
        yield formula(FORMS[number], points, engine.independent)
    for number in ("30", "31", "32"):
        yield formula(FORMS[number], points, engine.shift)
    yield _euler_only("33", _with_orders(points), _by_its_integral)
    yield formula(FORMS["40"], points, lambda **point: engine.independent(**point) + 1)
    yield formula(FORMS["41"], points, lambda: 1)
    yield _euler_only("50", points, _by_its_integral)


def _corollaries(points: list[Point]) -> Iterator[Check[Form]]:
    logistic = [{name: point[name] for name in ("a1", "a2", "theta")} for point in points[:3]]
    linear = [{name: value for name, value in point.items() if name != "p"} for point in points[:2]]
    yield _euler_only("42", _with_orders(logistic[:1]), _by_its_integral)
    note = "R = R_I + θD is right, but the corollary's D ends in the wrong (48), and R inherits its error."
    yield formula(FORMS["44"], logistic, engine.reliability, verdict="erratum", note=note)
    yield _euler_only("45", logistic, engine.independent)
    yield _euler_only("46", logistic, engine.shift)
    note = "The factors come out wrong in the last step, and the term 4(0)ᵣ(3)ₛ, which lives at r = 0, is dropped."
    indices = [{"r": r, "s": s} for r in range(5) for s in range(5)]
    yield formula(FORMS["47"], indices, _first_line_of_47, verdict="erratum", note=note)
    note = "It inherits (47), and is wrong even under Euler summation. The dropped term cancels the −6."
    yield formula(FORMS["48"], logistic, engine.shift, verdict="erratum", note=note)
    yield _euler_only("51", linear, _by_its_integral)
    yield _euler_only("52", linear, engine.independent)
    yield _euler_only("53", logistic, engine.independent)


def checks() -> Iterator[Check[Form]]:
    points = seeded("28", 2, **_RANGES, p=(0.3, 2.5)) + seeded("28", 1, **_RANGES, p=(-0.6, -0.2))
    points += [{**points[1], "a1": 0.0, "p": -0.3}]
    yield from _family()
    yield from _expansions()
    yield from _theorem(points)
    yield from _corollaries(points)
