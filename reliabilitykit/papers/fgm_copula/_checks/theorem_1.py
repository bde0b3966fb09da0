"""Equations (1) to (6), the generalized gamma and Weibull families, Theorem 1 and its corollary."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from mpmath import exp, hyp1f1, inf, mp
from scipy import integrate, stats

from ...._types import Array
from ...audit import Check, formula, seeded
from ...forms import Form
from ...notation import Formula, Num, Point, evaluate, integral
from .._forms import FORMS
from .._formulas import distributions as d
from . import engine

_RANGES = {"alpha1": (1.0, 4.0), "beta1": (0.3, 2.0), "gamma1": (0.8, 3.0), "beta2": (0.3, 2.0), "gamma2": (0.8, 3.0)}
#: Here (24) converges so slowly that sixty terms give three digits.
_SLOW = {"alpha1": 2.0, "beta1": 1.0, "gamma1": 3.0, "beta2": 1.0, "gamma2": 1.5, "theta": 0.5}


def _joint_mass(h: Formula, theta: Num, **symbols: Num) -> float:
    """The double integral of (2), with SciPy's marginals, so that it can be taken on arrays."""
    v = {name: float(value) for name, value in symbols.items()}
    strength = stats.gengamma(v["alpha1"] / v["gamma1"], v["gamma1"], scale=v["beta1"] ** (-1 / v["gamma1"]))
    stress = stats.weibull_min(v["gamma2"], scale=v["beta2"] ** (-1 / v["gamma2"]))
    marginals = {"f": strength.pdf, "F": strength.cdf, "g": stress.pdf, "G": stress.cdf}

    def density(y: Array, x: Array) -> Array:
        return h(x=x, y=y, theta=np.array(float(theta)), **marginals)

    def over_y(x: Array) -> Array:
        return integrate.tanhsinh(density, 0, stress.isf(1e-18), args=(x,), atol=1e-15, minlevel=4).integral

    return float(integrate.tanhsinh(over_y, 0, strength.isf(1e-18), minlevel=5).integral)


def _copula(points: list[Point]) -> Iterator[Check[Form]]:
    note = "The differentials are in the wrong order: with x innermost it is P(X < Y), and not the P(Y < X) beside it."
    yield formula(FORMS["1"], points[:2], engine.reliability, verdict="misprint", note=note)
    yield formula(FORMS["2"], points[:1], lambda: 1, measure=_joint_mass, quantity="the joint density's mass")
    yield formula(
        FORMS["3"],
        seeded("3", 5, u=(0.1, 0.9), v=(0.1, 0.9), theta=(-1.0, 1.0)),
        lambda u, v, theta: mp.diff(lambda x, y: x * y * (1 + theta * (1 - x) * (1 - y)), (u, v), (1, 1)),
    )
    yield formula(FORMS["4"], points, engine.reliability)
    yield formula(FORMS["5"], points, engine.independent)
    yield formula(FORMS["6"], points, engine.shift)


def _families() -> Iterator[Check[Form]]:
    points = seeded("13", 3, x=(0.3, 2.0), **_RANGES)

    def mass(density: Formula, **point: Num) -> Num:
        return integral(lambda y: evaluate(density, point, x=y), [0, 1, 4, inf])

    def area(density: Formula, **point: Num) -> Num:
        return integral(lambda y: evaluate(density, point, x=y), [0, point["x"]])

    def constant(alpha1: Num, beta1: Num, gamma1: Num) -> Num:
        return 1 / integral(lambda x: gamma1 * x ** (alpha1 - 1) * exp(-beta1 * x**gamma1), [0, 1, 4, inf])

    def coefficient(r: int, alpha1: Num, beta1: Num, gamma1: Num) -> Num:
        k = alpha1 / gamma1
        return mp.taylor(lambda y: hyp1f1(k, k + 1, -beta1 * y) / k, 0, r)[r]

    for number in ("13", "18"):
        yield formula(FORMS[number], points, lambda: 1, measure=mass, quantity="the density's mass")
    for number, density in (("14", d.eq_13), ("15", d.eq_13), ("19", d.eq_18)):
        yield formula(FORMS[number], points, partial(area, density))
    yield formula(FORMS["16"], points, constant)
    yield formula(FORMS["17"], [{**point, "r": r} for point in points for r in (3, 0)], coefficient)


def checks() -> Iterator[Check[Form]]:
    def with_ratio(low: float, high: float) -> list[Point]:
        return seeded("22", 2, lambda p: low < p["gamma2"] / p["gamma1"] < high, **_RANGES, theta=(-1.0, 1.0))

    points: list[Point] = [*with_ratio(1.8, 9), *with_ratio(0, 0.7), _SLOW]
    yield from _copula(points)
    yield from _families()
    note = "Each I is the integral (10), as the paper defines it; we evaluate that by the corrected (11)."
    yield formula(FORMS["22"], points, engine.reliability, note=note)
    yield formula(FORMS["23"], points, engine.independent)
    note = "The series always converges, but slowly when γ₂ < γ₁; Euler's mean reaches its sum."
    yield formula(FORMS["24"], points, engine.shift, note=note)
    weibull = seeded("25", 4, theta1=(0.3, 2.0), phi1=(0.8, 3.0), theta2=(0.3, 2.0), phi2=(0.8, 3.0), theta=(-1.0, 1.0))
    yield formula(FORMS["25"], weibull, engine.reliability)
    yield formula(FORMS["26"], weibull, engine.independent)
    yield formula(FORMS["27"], weibull, engine.shift)
