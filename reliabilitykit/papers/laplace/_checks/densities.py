"""The special functions of section 1, each density's mass, and each cdf as the integral of its density."""

from collections.abc import Iterator
from functools import partial

from mpmath import factorial, hyp2f1, inf, mp

from ...audit import Check, formula, seeded
from ...forms import Form
from ...notation import Formula, Gamma, Gamma_upper, Num, Point, gamma_lower, integral
from .._families import FAMILIES
from .._forms import FORMS
from .._symbols import EQUATIONS

_FINDINGS = {
    "3.5": ("misprint", "The two exponents are exchanged, so the density grows without limit; (3.6) has them right."),
    "3.6": ("erratum", "The density is integrated from 0, and not from −∞."),
    "3.17": ("misprint", "The last factor has a stray exp; without it the density is 2g(x)G(λx), as the text says."),
}


def _ends(point: Point) -> tuple[Num, Num]:
    """Where the support starts, and the kink at which the two branches meet."""
    if "beta" in point and "theta" not in point:
        return 0, point["beta"] ** (-1 / point["alpha"])
    return -inf, point.get("theta", point.get("mu", 0))


def _area(density: Formula, x: Num = inf, **point: Num) -> Num:
    """The integral of the density up to x. One that grows without limit has an infinite mass."""
    start, kink = _ends(point)
    if density(x=kink + 1000, **point) > 1:
        return inf
    return integral(lambda y: density(x=y, **point), [start, kink, x] if x > kink else [start, x])


def _special_functions() -> Iterator[Check[Form]]:
    points = seeded("1.2", 3, a=(0.5, 4.0), x=(0.2, 5.0))
    for number, function in (("1.2", Gamma), ("1.3", gamma_lower), ("1.4", Gamma_upper)):
        yield formula(FORMS[number], points, function)
    yield formula(
        FORMS["1.5"],
        seeded("1.5", 4, a=(0.5, 3.0), b=(0.5, 3.0), c=(0.5, 3.0), x=(-0.7, 0.7)),
        lambda a, b, c, x: hyp2f1(a, b, c, x),
        note="Equations (4.7), (5.5) and (8.5) rely on its analytic continuation.",
    )


def _residue_coefficient(k: int, n: int) -> Num:
    """The coefficient of (7.1) from the characteristic function (1 + t^2)^-(n+1), by its residue at t = i."""
    return 2 * abs(mp.taylor(lambda u: (2 + u) ** -(n + 1), 0, n)[n - k]) / factorial(k)


def checks() -> Iterator[Check[Form]]:
    yield from _special_functions()
    for name, (density, cdf) in EQUATIONS.items():
        points = FAMILIES[name].singles(3)
        verdict, note = _FINDINGS.get(density, ("reproduced", ""))
        yield formula(
            FORMS[density], points, lambda: 1, verdict=verdict, note=note, measure=_area, quantity="the density's mass"
        )
        both_sides = [
            {**point, "x": round(float(_ends(point)[1]) + step, 1)} for point in points for step in (-0.2, 1.3)
        ]
        verdict, note = _FINDINGS.get(cdf, ("reproduced", ""))
        yield formula(FORMS[cdf], both_sides, partial(_area, FORMS[density].right), verdict=verdict, note=note)
    yield formula(FORMS["7.2"], [{"k": k, "n": n} for n in (4, 0, 1, 7) for k in range(n + 1)], _residue_coefficient)
