"""Equations (7) to (12), and (43)."""

from collections.abc import Iterator
from typing import Any

from mpmath import exp, inf, mp

from ..._special.fox_h import fox_h
from ..notation import Formula, Num, Point, evaluate, integral
from ..rows import Repair, Row, equation, holds, judged, seeded
from . import h_function as h

_PRINTED_RADIUS = r"w = \frac{\boxed{\prod_j A_j^{A_j}}}{\boxed{\prod_j B_j^{B_j}}}"
_RIGHT_RADIUS = r"w = \frac{\boxed{\prod_j B_j^{B_j}}}{\boxed{\prod_j A_j^{A_j}}}"
_H = (
    r"I = \lambda^{-1} a^{-s/\lambda}\, H^{1,1}_{1,1}\left[b\,a^{-\lambda_1/\lambda} \,\middle|\, "
    r"\begin{matrix} (1 - s/\lambda,\ \boxed{#\lambda_1/\lambda}) \\ (0, 1) \end{matrix}\right]"
)


def _pairs(pairs: list[list[tuple[float, float]]]) -> h.Pairs:
    return [[(mp.mpf(shift), mp.mpf(scale)) for shift, scale in part] for part in pairs]


def _mirrored(a: h.Pairs, b: h.Pairs) -> tuple[h.Pairs, h.Pairs]:
    """The pairs of x -> H(1/x), for which (9) plays the part of (8)."""
    first, second = ([[(1 - shift, scale) for shift, scale in part] for part in pairs] for pairs in (b, a))
    return first, second


def _general(shift: Num, scale: Num) -> tuple[h.Pairs, h.Pairs]:
    """An H-function with delta > 0, simple poles, and a factor of each of the four kinds."""
    return _pairs([[(0.2, scale)], [(0.6, 0.4)]]), _pairs([[(shift, 1.3), (1.1, 0.5**0.5)], [(0.1, 0.35)]])


def _series(number: int, formula: Formula, term: Formula, mirror: bool) -> Iterator[Row]:
    def oriented(a: h.Pairs, b: h.Pairs) -> tuple[h.Pairs, h.Pairs]:
        return _mirrored(a, b) if mirror else (a, b)

    yield equation(
        f"eq-{number}/delta{'<' if mirror else '>'}0",
        seeded(str(number), 4, x=(0.3, 3.0), shift=(0.2, 1.0), scale=(0.5, 1.0)),
        lambda x, shift, scale: formula(*oriented(*_general(shift, scale)), x),
        lambda x, shift, scale: fox_h(*oriented(*_general(shift, scale)), x),
    )
    a, b = oriented(_pairs([[(0.3, 2)], []]), _pairs([[(0.2, 1), (0.9, 1)], []]))
    with mp.workdps(60):  # the root test, so far out that it has twenty digits
        measured = abs(term(a, b, mp.one, 0, 10**24)) ** ((1 if mirror else -1) / mp.mpf(10**24))
    inside, between = [{"x": 12.0 if mirror else 0.1}], [{"x": 1.0}]
    routes = (lambda x: formula(a, b, x)), (lambda x: fox_h(a, b, x))
    evidence = (
        abs(h.radius_corrected(a, b) / measured - 1) < 1e-15 and holds(inside, *routes) and not holds(between, *routes)
    )
    yield judged(
        f"eq-{number}/delta=0",
        h.radius(a, b),
        measured,
        "erratum",
        evidence,
        "The radius w is inverted. The values are the printed w and the root test's; at x = 1 the series diverges.",
        at="A=(1, 1), B=(2)" if mirror else "A=(2), B=(1, 1)",
        printed_form=_PRINTED_RADIUS,
        correction=_RIGHT_RADIUS,
    )


def _points(seed: str, count: int, low: float = 0.0, high: float = 9.0) -> list[Point]:
    """Points whose lam1 / lam lies in this range."""
    ranges = {"s": (0.5, 3.0), "a": (0.5, 2.0), "b": (0.5, 2.0), "lam": (0.7, 3.0), "lam1": (0.7, 3.0)}
    return seeded(seed, count, lambda point: low < point["lam1"] / point["lam"] < high, **ranges)


def _eq_12() -> Iterator[Row]:
    smaller, larger = _points("12", 3, high=0.7), _points("12", 3, low=1.5)
    equal = [{**point, "lam1": point["lam"], "a": 2.0, "b": 0.7} for point in smaller]
    flipped = [{**point, "a": point["b"], "b": point["a"]} for point in equal]

    def whichever(**point: Any) -> Num:
        return evaluate(h.eq_12 if h.eq_12_converges(**point) else h.eq_12_exchanged, point)

    note = (
        "It diverges for λ₁ > λ, and for λ₁ = λ with b > a (at b = a, for s ≥ λ). "
        "The other expansion, or (11), serves there."
    )
    repair = Repair("conditional", note, whichever, shown=(h.eq_12, h.eq_12_exchanged))
    yield equation("eq-12", larger + flipped + smaller + equal, h.eq_12, h.eq_10, repair)


def rows() -> Iterator[Row]:
    yield equation(
        "eq-7",
        seeded("7", 1, x=(0.3, 3.0), shift=(0.5, 1.0), scale=(0.5, 1.0)),
        lambda x, shift, scale: h.eq_7(*_general(shift, scale), x, -0.2),
        lambda x, shift, scale: fox_h(*_general(shift, scale), x),
        note="A definition. Integrated as printed, it is the same function as (3) of the logistic-sums paper.",
    )
    yield from _series(8, h.eq_8, h.eq_8_term, mirror=False)
    yield from _series(9, h.eq_9, h.eq_9_term, mirror=True)
    equal = [{**point, "lam1": point["lam"]} for point in _points("10", 3)]
    note = "A definition, checked where λ₁ = λ makes it a gamma function."
    yield equation("eq-10", equal, h.eq_10, lambda s, a, b, lam: h.eq_43(s, a + b, lam), note=note)
    note = "The scale must be +λ₁/λ: (7) allows no negative one, and (12) follows only from the positive."
    repair = Repair("misprint", note, h.eq_11_corrected, shown=(_H.replace("#", "-"), _H.replace("#", "+")))
    yield equation("eq-11", _points("11", 6), h.eq_11, h.eq_10, repair)
    yield from _eq_12()
    yield equation(
        "eq-43",
        seeded("43", 3, t=(0.5, 3.0), a=(0.5, 2.0), lam=(0.7, 3.0)),
        h.eq_43,
        lambda t, a, lam: integral(lambda y: y ** (t - 1) * exp(-a * y**lam), [0, 1, 4, inf]),
    )
