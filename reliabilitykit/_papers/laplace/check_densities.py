"""The special functions of section 1, each density's mass, and each cdf as the integral of its density."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from mpmath import exp, factorial, hyp2f1, inf, mp, rf

from ..notation import Formula, Gamma, Gamma_upper, Num, Point, gamma_lower, integral
from ..rows import Repair, Row, equation, seeded
from ..summation import series
from . import densities as d
from .families import FAMILIES

#: Each family's density and cdf: the equations' numbers, and their printed forms.
EQUATIONS: dict[str, tuple[str, Formula, str, Formula]] = {
    "Laplace": ("2.1", d.eq_2_1, "2.2", d.eq_2_2),
    "McGill": ("3.1", d.eq_3_1, "3.2", d.eq_3_2),
    "HollaBhattacharya": ("3.5", d.eq_3_5, "3.6", d.eq_3_6),
    "PoiraudCasanova": ("3.9", d.eq_3_9, "3.10", d.eq_3_10),
    "HinkleyRevankar": ("3.13", d.eq_3_13, "3.14", d.eq_3_14),
    "SkewLaplace": ("3.17", d.eq_3_17, "3.18", d.eq_3_18),
    "Subbotin": ("4.1", d.eq_4_1, "4.2", d.eq_4_2),
    "ReflectedGamma": ("5.1", d.eq_5_1, "5.2", d.eq_5_2),
    "DoubleWeibull": ("6.1", d.eq_6_1, "6.2", d.eq_6_2),
    "Sargan": ("7.1", d.eq_7_1, "7.3", d.eq_7_3),
    "CompoundLaplaceGamma": ("8.1", d.eq_8_1, "8.2", d.eq_8_2),
    "LaplaceNormalMixture": ("9.1", d.eq_9_1, "9.2", d.eq_9_2),
    "LogLaplace": ("10.1/density", d.eq_10_1_density, "10.1/cdf", d.eq_10_1_cdf),
}


def _ends(point: Point) -> tuple[Num, Num]:
    """Where the support starts, and the kink at which the two branches meet."""
    if "beta" in point and "theta" not in point:
        return 0, point["beta"] ** (-1 / point["alpha"])
    return -inf, point.get("theta", point.get("mu", 0))


def area(density: Formula, x: Num = inf, **point: Any) -> Num:
    """The integral of the density up to x. One that grows without limit has an infinite mass."""
    start, kink = _ends(point)
    if density(kink + 1000, **point) > 1:
        return inf
    return integral(partial(density, **point), [start, kink, x] if x > kink else [start, x])


def _repairs() -> dict[str, Repair]:
    signs = "The two exponents are exchanged, so the density grows without limit; (3.6) uses the right ones."
    stray = "The last factor has a stray exp, and the mass is not 1; without it the density is 2g(x)G(λx)."
    return {
        "3.5": Repair("misprint", signs, partial(area, d.eq_3_5_corrected), shown=(d.eq_3_5, d.eq_3_5_corrected)),
        "3.6": Repair("erratum", "The density is integrated from 0, and not from −∞.", d.eq_3_6_corrected),
        "3.17": Repair("misprint", stray, partial(area, d.eq_3_17_corrected), shown=(d.eq_3_17, d.eq_3_17_corrected)),
    }


def _special_functions() -> Iterator[Row]:
    def euler(a: Num, low: Num, high: Num) -> Num:
        return integral(lambda t: t ** (a - 1) * exp(-t), [low, high])

    points = seeded("1.2", 3, a=(0.5, 4.0), x=(0.2, 5.0))
    yield equation("eq-1.2", points, lambda a: euler(a, 0, inf), lambda a: Gamma(a))
    yield equation("eq-1.3", points, lambda a, x: euler(a, 0, x), gamma_lower)
    yield equation("eq-1.4", points, lambda a, x: euler(a, x, inf), Gamma_upper)
    yield equation(
        "eq-1.5",
        seeded("1.5", 4, a=(0.5, 3.0), b=(0.5, 3.0), c=(0.5, 3.0), x=(-0.7, 0.7)),
        lambda a, b, c, x: series(lambda k: rf(a, k) * rf(b, k) / rf(c, k) * x**k / factorial(k)),
        lambda a, b, c, x: hyp2f1(a, b, c, x),
        note="The series needs |x| < 1. Equations (4.7), (5.5) and (8.5) rely on its analytic continuation.",
    )


def _residue_coefficient(k: int, n: int) -> Num:
    """The coefficient of (7.1) from the characteristic function (1 + t^2)^-(n+1), by its residue at t = i."""
    return 2 * abs(mp.taylor(lambda u: (2 + u) ** -(n + 1), 0, n)[n - k]) / factorial(k)


def rows() -> Iterator[Row]:
    yield from _special_functions()
    repairs = _repairs()
    for name, (density_id, density, cdf_id, cdf) in EQUATIONS.items():
        family = FAMILIES[name]
        points = family.singles(3)
        note = "The values are the density's mass."
        yield equation(f"eq-{density_id}", points, partial(area, density), lambda: 1, repairs.get(density_id), note)
        both_sides = [
            {**point, "x": round(float(_ends(point)[1]) + step, 1)} for point in points for step in (-0.2, 1.3)
        ]
        yield equation(f"eq-{cdf_id}", both_sides, cdf, partial(area, family.density or density), repairs.get(cdf_id))
    yield equation(
        "eq-7.2", [{"k": k, "n": n} for n in (4, 0, 1, 7) for k in range(n + 1)], d.eq_7_2, _residue_coefficient
    )
