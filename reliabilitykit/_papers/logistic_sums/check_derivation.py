"""Equations (1) to (19): from one logistic variable to the H-function."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from mpmath import exp, inf, j, mp, pi
from scipy import integrate, stats

from ..._families.logistic_sum import LogisticSum
from ..._special.fox_h import fox_h
from ..notation import Formula, Gamma, Num, integral
from ..rows import Repair, Row, by_quadrature, definition, equation, in_order, seeded
from . import formulas as f

_MELLIN = (
    r"\int_0^\infty x^{s-1} H(cx)\,\mathrm{d}x = c^{-s}\,"
    r"\frac{\prod_{j \le m}\Gamma(b_j + B_j s)\prod_{j \le n}\Gamma(1 - a_j - A_j s)}"
    r"{\prod_{j > m}\Gamma(1 - b_j - B_j s)\prod_{j > n}\Gamma(a_j + A_j s)}"
)


def _pairs(shift: Num, scale: Num) -> tuple[f.Pairs, f.Pairs]:
    """An H-function with a factor of each of the four kinds."""
    return [[(-0.8, scale)], [(0.6, 0.4)]], [[(shift, 1.3), (1.1, 0.7)], [(0.1, 0.35)]]


def _h_function() -> Iterator[Row]:
    points = seeded("3", 3, z=(1.2, 3.0), shift=(0.8, 1.5), scale=(0.5, 1.0), k=(0.4, 2.5), c=(0.5, 2.0), s=(0.2, 0.6))

    def value(z: Num, shift: Num, scale: Num) -> Num:
        return fox_h(*_pairs(shift, scale), z)

    def transform(shift: Num, scale: Num, c: Num, s: Num) -> float:
        log_x = np.arange(-60, 60, 0.2)  # the trapezoid rule in log x
        return 0.2 * np.exp(float(s) * log_x) @ fox_h(*_pairs(shift, scale), float(c) * np.exp(log_x))

    note = "A definition. Integrated as printed, it is `fox_h`."
    yield equation("eq-3", points[:1], lambda z, shift, scale: f.eq_3(*_pairs(shift, scale), z, 0.4), value, note=note)
    repair = Repair(
        "misprint",
        "The factor z^−s is left over from (3): there is no z in a Mellin transform.",
        lambda shift, scale, c, s: f.eq_4_corrected(*_pairs(shift, scale), c, s),
        shown=(_MELLIN + r"\,\boxed{z^{-s}}", _MELLIN),
    )
    yield equation(
        "eq-4", points, lambda shift, scale, c, s, z: f.eq_4(*_pairs(shift, scale), c, s, z), transform, repair
    )
    yield equation("eq-17", points, lambda z, shift, scale, k: f.eq_17(*_pairs(shift, scale), z, k), value)


def _one_variable() -> Iterator[Row]:
    ranges = {"x": (-3.0, 3.0), "t": (0.1, 0.6), "sigma": (0.5, 2.0), "mu": (-2.0, 2.0)}
    points = seeded("1", 1, **ranges, b=(0.5, 2.0)) + seeded("2", 1, **ranges, b=(-2.0, -0.5))

    def area(sigma: Num, mu: Num, low: Num = -inf, high: Num = inf) -> Num:
        return integral(lambda x: f.eq_1(x, sigma, mu), [low, min(max(mu, low), high), high])

    def characteristic(t: Num, sigma: Num, mu: Num, b: Num) -> Num:
        return exp(j * t * b * mu) * pi * t * sigma * b / mp.sinh(pi * t * sigma * b)

    yield equation("eq-1", points, area, lambda: 1, note="The values are the density's mass.")
    yield equation("eq-2", points, f.eq_2, lambda x, sigma, mu: area(sigma, mu, high=x))
    yield definition("eq-5", "It names the sum Z.")
    yield equation(
        "eq-6",
        points,
        lambda x, sigma, mu, b: f.eq_6(x, sigma, mu, b),
        lambda x, sigma, mu, b: area(sigma, mu, high=x / b) if b > 0 else area(sigma, mu, low=x / b),
    )
    for number, formula in ((7, f.eq_7), (8, f.eq_8), (10, f.eq_10)):
        yield equation(f"eq-{number}", points, formula, characteristic, note="The real parts are shown.")
    yield equation(
        "eq-9", seeded("9", 3, a=(0.8, 3.0), b=(0.8, 3.0)), f.eq_9, lambda a, b: Gamma(a) * Gamma(b) / Gamma(a + b)
    )


def _vectors(formula: Formula, x: Num, **point: Any) -> Num:
    """A formula in vectors, at a point that lists their entries."""
    return formula(x, *([value for name, value in point.items() if name[:-1] == key] for key in ("sigma", "mu", "b")))


def _sums() -> Iterator[Row]:
    ranges = {
        f"{name}{i}": span
        for i in (1, 2, 3)
        for name, span in (("sigma", (0.5, 2.0)), ("mu", (-2.0, 2.0)), ("b", (-2.0, 2.0)))
    }
    points = seeded("11", 3, x=(-1.0, 1.0), **ranges)
    two = [{**point, "b3": 0.0} for point in points]

    def convolved(x: Num, sigma: f.Vector, mu: f.Vector, b: f.Vector) -> Num:
        terms = [partial(f.eq_1, sigma=sigma[i] * abs(b[i]), mu=mu[i] * b[i]) for i in (0, 1)]
        return integral(lambda y: terms[0](y) * terms[1](x - y), [-inf, -8, -3, -1, 1, 3, 8, inf])

    def ours(method: str, x: Num, sigma: f.Vector, mu: f.Vector, b: f.Vector) -> Num:
        return getattr(LogisticSum(mu, sigma, b), method)(x)

    def fourier(t: Num, sigma: f.Vector, mu: f.Vector, b: f.Vector) -> complex:
        x = np.arange(-200, 200, 0.05)
        return 0.05 * np.exp(1j * float(t) * x) @ ours("pdf", x, sigma, mu, b)

    def eq_14(x: Num, sigma: f.Vector, mu: f.Vector, b: f.Vector) -> float:
        density = np.vectorize(lambda y: f.eq_13(y, sigma, mu, b), otypes=[float])
        return float(integrate.tanhsinh(density, float(x) - 200, float(x), rtol=1e-13).integral)

    on = partial(partial, _vectors)
    yield equation("eq-11", points, on(f.eq_11), on(fourier), note="At t = x. The real parts are shown.")
    yield equation("eq-12", two[:1], on(f.eq_12), on(convolved))
    yield equation("eq-13", points, on(f.eq_13), on(partial(ours, "pdf")))
    yield equation("eq-14", points[:1], on(eq_14), on(partial(ours, "cdf")))
    yield equation("eq-15", points, on(f.eq_15), on(partial(ours, "cdf")))
    note = "(13) against a convolution, with a weight of zero, whose gamma factors are 1. Not all may be zero."
    yield equation("claim/any-weights", two, on(f.eq_13), on(convolved), note=note)


def _reliability() -> Iterator[Row]:
    def integrated(mu1: Num, sigma1: Num, mu2: Num, sigma2: Num) -> float:
        x, y = stats.logistic(float(mu1), float(sigma1)), stats.logistic(float(mu2), float(sigma2))
        return by_quadrature(y, x)

    points = seeded("16", 8, mu1=(-4.0, 4.0), sigma1=(0.3, 4.0), mu2=(-4.0, 4.0), sigma2=(0.3, 4.0))
    for number, formula in ((16, f.eq_16), (18, f.eq_18), (19, f.eq_19)):
        yield equation(f"eq-{number}", points, formula, integrated)
    repair = Repair(
        "misprint",
        "Section 4.2 lists the variables of (16) with v₁ = μ₂ − μ₂, which is zero. The values are R.",
        f.eq_16,
        shown=(r"v_1 = \mu_2 - \boxed{\mu_2}", r"v_1 = \mu_2 - \boxed{\mu_1}"),
    )
    yield equation(
        "claim/three-variables",
        points,
        lambda mu2, sigma1, sigma2: f.eq_16(mu2, sigma1, mu2, sigma2),
        integrated,
        repair,
    )


def rows() -> Iterator[Row]:
    found = [*_one_variable(), *_h_function(), *_sums(), *_reliability()]
    yield from in_order(found)
