"""Equations (1) to (6), the generalized gamma and Weibull families, Theorem 1 and its corollary."""

import math
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from mpmath import inf, mp
from scipy import integrate, stats

from ..._types import Array
from ..notation import Num, Point, evaluate, integral
from ..rows import Repair, Row, equation, seeded
from ..summation import NotConverged
from . import distributions as d
from . import theorem_1 as t
from .dependent import by_engine, pair, simulation_row
from .routes import reliability

_RANGES = {"alpha1": (1.0, 4.0), "beta1": (0.3, 2.0), "gamma1": (0.8, 3.0), "beta2": (0.3, 2.0), "gamma2": (0.8, 3.0)}
#: Here (24) converges so slowly that sixty terms give three digits.
SLOW = {"alpha1": 2.0, "beta1": 1.0, "gamma1": 3.0, "beta2": 1.0, "gamma2": 1.5}
_ORDER = r"R = \int_0^\infty \int_0^x h(x, y)\, \boxed{\mathrm{d}#1\,\mathrm{d}#2}"


def _double_integral(inner_is_stress: bool, theta: Num, **point: Any) -> float:
    """Equations (1) to (3) as an actual double integral, with the inner variable scaled to (0, 1)."""
    strength, stress = (
        stats.gengamma(one.alpha / one.gamma, one.gamma, scale=one.beta ** (-1 / one.gamma)) for one in pair(point)
    )

    def h(share: Array, outer: Array) -> Array:
        x, y = (outer, share * outer) if inner_is_stress else (share * outer, outer)
        return outer * d.eq_3(strength.cdf(x), stress.cdf(y), float(theta)) * strength.pdf(x) * stress.pdf(y)

    def inner(outer: Array) -> Array:
        return integrate.tanhsinh(h, 0, 1, args=(outer,), atol=1e-15, minlevel=4).integral

    return float(integrate.tanhsinh(inner, 0, max(strength.isf(1e-18), stress.isf(1e-18)), minlevel=5).integral)


def _plain_sum(terms: Array) -> float:
    if abs(terms[-1]) > 1e-15:
        raise NotConverged("the terms haven't died away")
    return math.fsum(terms)


def _copula(points: list[Point]) -> Iterator[Row]:
    note = "The differentials are in the wrong order: with x innermost the integral is P(X < Y)."
    shown = _ORDER.replace("#1", "x").replace("#2", "y"), _ORDER.replace("#1", "y").replace("#2", "x")
    repair = Repair("misprint", note, partial(_double_integral, True), shown=shown)
    yield equation("eq-1", points[:2], partial(_double_integral, False), by_engine, repair)
    note = "The values are the joint density's mass."
    yield equation(
        "eq-2", points[:1], lambda **p: _double_integral(True, **p) + _double_integral(False, **p), lambda: 1, note=note
    )
    yield equation(
        "eq-3",
        seeded("3", 5, u=(0.1, 0.9), v=(0.1, 0.9), theta=(-1.0, 1.0)),
        d.eq_3,
        lambda u, v, theta: mp.diff(lambda x, y: x * y * (1 + theta * (1 - x) * (1 - y)), (u, v), (1, 1)),
    )


def _families() -> Iterator[Row]:
    points = seeded("13", 3, x=(0.3, 2.0), **_RANGES)

    def area(density: Any, whole: bool, x: Num, **point: Any) -> Num:
        return integral(lambda y: evaluate(density, point, x=y), [0, 1, 4, inf] if whole else [0, x])

    for id, density in (("eq-13", d.eq_13), ("eq-18", d.eq_18)):
        yield equation(id, points, partial(area, density, True), lambda: 1, note="The values are the density's mass.")
    for id, cdf, density in (("eq-14", d.eq_14, d.eq_13), ("eq-15", d.eq_15, d.eq_13), ("eq-19", d.eq_19, d.eq_18)):
        yield equation(id, points, cdf, partial(area, density, False))

    def constant(alpha1: Num, beta1: Num, gamma1: Num) -> Num:
        return 1 / integral(lambda x: gamma1 * x ** (alpha1 - 1) * mp.exp(-beta1 * x**gamma1), [0, 1, 4, inf])

    def coefficient(r: int, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
        k = alpha1 / gamma1
        return mp.taylor(lambda y: mp.hyp1f1(k, k + 1, -beta1 * y) / k, 0, r)[r]

    yield equation("eq-16", points, d.eq_16, constant)
    yield equation("eq-17", [{**point, "r": r} for point in points for r in (3, 0)], d.eq_17, coefficient)


def rows() -> Iterator[Row]:
    theorem_1, corollary_1 = partial(reliability, "theorem_1"), partial(reliability, "corollary_1")
    quadrature = cache(d.quadrature_1)

    def part(index: int, **point: Any) -> Num:
        if "phi1" in point:
            return quadrature(point["phi1"], point["theta1"], point["phi1"], point["theta2"], point["phi2"])[index]
        return quadrature(*(point[name] for name in _RANGES))[index]

    def ratio(low: float, high: float) -> list[Point]:
        return seeded("22", 2, lambda p: low < p["gamma2"] / p["gamma1"] < high, **_RANGES, theta=(-1.0, 1.0))

    quick, slow = ratio(1.8, 9), [*ratio(0, 0.7), {**SLOW, "theta": 0.5}]
    points = quick + slow
    yield from _copula(points)
    yield equation("eq-4", points, lambda theta, **point: part(0, **point) + theta * part(1, **point), by_engine)
    yield equation("eq-5", points, partial(part, 0), lambda theta, **point: by_engine(0, **point))
    yield equation(
        "eq-6", points, partial(part, 1), lambda theta, **point: by_engine(1, **point) - by_engine(0, **point)
    )
    yield from _families()
    yield equation("eq-22", points, theorem_1, by_engine)
    yield equation("eq-23", points, t.eq_23, partial(part, 0))

    def summed(**point: Any) -> Num:
        return evaluate(t.eq_24, point, **({"summed": _plain_sum} if point["gamma2"] > point["gamma1"] else {}))

    note = "The series always converges, but slowly when γ₂ < γ₁; there Euler's mean reaches its sum."
    yield equation("eq-24", points, summed, partial(part, 1), note=note)
    weibull = seeded("25", 4, theta1=(0.3, 2.0), phi1=(0.8, 3.0), theta2=(0.3, 2.0), phi2=(0.8, 3.0), theta=(-1.0, 1.0))
    yield equation("eq-25", weibull, corollary_1, by_engine)
    yield equation("eq-26", weibull, t.eq_26, partial(part, 0))
    yield equation("eq-27", weibull, t.eq_27, partial(part, 1))
    yield simulation_row("theorem-1", theorem_1, slow[-1])
    yield simulation_row("corollary-1", corollary_1, weibull[0])
