"""The claims in the prose, and each family's corrected R against a simulation."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from mpmath import besselk, exp, factorial, inf, log, mp, pi, sqrt
from scipy import stats

from ..._families.two_piece import McGill
from ..notation import Formula, Num, Point, evaluate, integral
from ..rows import STANDARD_ERRORS, Repair, Row, by_quadrature, equation, holds, judged, seeded
from ..typeset import typeset
from . import densities as d
from . import symmetric as s
from . import two_piece as t
from .families import FAMILIES, side
from .routes import branch_points, route

_DRAWS = 400_000


def _reductions() -> Iterator[Row]:
    points = seeded("reductions", 6, x=(-3.0, 3.0), theta=(-2.0, 2.0), phi=(0.5, 2.5))
    reductions: dict[str, Formula] = {
        "mcgill": lambda x, theta, phi: d.eq_3_1(x, theta, phi, phi),
        "hinkley-revankar": lambda x, theta, phi: d.eq_3_13(x, theta, phi, mp.one),
        "subbotin": lambda x, theta, phi: d.eq_4_1(x, theta, phi, mp.one),
        "reflected-gamma": lambda x, theta, phi: d.eq_5_1(x, theta, phi, mp.one),
        "double-weibull": lambda x, theta, phi: d.eq_6_1(x, theta, phi, mp.one),
    }
    for name, density in reductions.items():
        yield equation(f"claim/{name}-includes-laplace", points, density, d.eq_2_1)

    def limit(x: Num, theta: Num) -> Num:
        with mp.workdps(50):
            return d.eq_8_1(x, theta, mp.mpf(1e15), 1 / mp.mpf(1e15))

    yield equation(
        "claim/compound-limit", points, limit, lambda x, theta: d.eq_2_1(x, theta, 1), note="Taken at α = 1e15."
    )

    def even(formula: Formula, **point: Any) -> Num:
        return evaluate(formula, point, psi1=point["phi1"], psi2=point["phi2"])

    below, above = (branch_points("Laplace", flag) for flag in (False, True))
    yield equation("claim/3.3-reduces-to-2.3", below, partial(even, t.eq_3_3), t.eq_2_3)
    note = "It does so only once the sign in (3.4) is corrected."
    repair = Repair("erratum", note, partial(even, t.eq_3_4_corrected), shown=(t.eq_3_4, t.eq_3_4_corrected))
    yield equation("claim/3.4-reduces-to-2.4", above, partial(even, t.eq_3_4), t.eq_2_4, repair)


def _halves() -> Iterator[Row]:
    skew = FAMILIES["SkewLaplace"]
    points: list[Point] = [{**point, "phi2": point["phi1"]} for point in skew.points(6)]
    note = "Equal scales give R = 1/2 only if λ₁ = λ₂ as well."
    repair = Repair("erratum", note, t.equal_skew_scales, shown=(r"R = \frac12", t.equal_skew_scales))
    yield equation("claim/skew-laplace-half", points, lambda: 0.5, skew.quadrature, repair)
    for id, name in (("double-weibull", "DoubleWeibull"), ("compound", "CompoundLaplaceGamma")):
        points = [{**point, "theta2": point["theta1"]} for point in FAMILIES[name].points(5)]
        yield equation(f"claim/{id}-half", points, lambda: 0.5, FAMILIES[name].quadrature)
    yield equation(
        "claim/normal-half",
        seeded("normal", 4, theta=(-2.0, 2.0), sigma1=(0.5, 2.5), sigma2=(0.5, 2.5)),
        lambda: 0.5,
        lambda theta, sigma1, sigma2: by_quadrature(*(stats.norm(float(theta), float(x)) for x in (sigma1, sigma2))),
    )


def _equal_scales() -> Row:
    def truth(d: Num, u1: Num, v1: Num, u2: Num, v2: Num) -> float:
        return by_quadrature(McGill(0, float(v2), float(u2)), McGill(float(d), float(v1), float(u1)))

    def printed(d: Num, u1: Num, v1: Num, u2: Num, v2: Num) -> Num:
        return t.eq_3_3(0, v2, u2, d, v1, u1)

    apart = seeded("scales", 4, d=(0.5, 3.0), u1=(0.5, 2.5), v1=(0.5, 2.5), u2=(0.5, 2.5), v2=(0.5, 2.5))
    points = apart + [{**point, "v2": point["u1"]} for point in apart]
    note = "(2.3) to (3.16) and (10.2) are 0/0 where the two scales that face each other meet; the limit is finite."
    general = partial(t.any_two_piece, p1=0.5, p2=0.5)
    return equation(
        "claim/equal-scales",
        points,
        printed,
        truth,
        Repair("conditional", note, general, shown=(t.eq_3_3, t.any_two_piece)),
    )


def _expectation(density: Formula, function: Formula, centre: Num, *parameters: Num) -> Num:
    return integral(lambda x: function(x) * density(x, centre, *parameters), [-inf, centre, inf])


def _constructions() -> Iterator[Row]:
    yield equation(
        "claim/skew-laplace-density",
        seeded("skew", 6, x=(-3.0, 3.0), phi=(0.5, 2.5), lam=(0.3, 3.0)),
        lambda x, phi, lam: 2 * d.eq_2_1(x, 0, phi) * d.eq_2_2(lam * x, 0, phi),
        lambda x, phi, lam: mp.diff(lambda y: d.eq_3_18(y, phi, lam), x),
        note="2g(x)G(λx) is the derivative of (3.18).",
    )
    yield equation(
        "claim/subbotin-moments",
        FAMILIES["Subbotin"].singles(2),
        lambda mu, sigma: (mu, sigma),
        lambda mu, sigma, p: (
            _expectation(d.eq_4_1, lambda x: x, mu, sigma, p),
            _expectation(d.eq_4_1, lambda x: abs(x - mu) ** p, mu, sigma, p) ** (1 / p),
        ),
    )
    points = seeded("sargan", 3, x=(0.1, 0.4), alpha=(0.8, 2.5), n=(1, 4))
    yield equation(
        "claim/sargan-is-a-sum",
        points,
        lambda x, alpha, n: _expectation(d.eq_7_1, lambda y: exp(x * y), 0, alpha, n),
        lambda x, alpha, n: _expectation(d.eq_2_1, lambda y: exp(x * y), 0, 1 / alpha) ** (n + 1),
        note="The values are the moment generating function of (7.1), and that of one Laplace variable to the n + 1.",
    )
    yield equation(
        "claim/sargan-is-bessel",
        points,
        lambda x, alpha, n: d.eq_7_1(x, 0, alpha, n),
        lambda x, alpha, n: (
            alpha * (alpha * x / 2) ** (n + 0.5) * besselk(n + 0.5, alpha * x) / (sqrt(pi) * factorial(n))
        ),
    )
    yield equation(
        "claim/lb-translation",
        seeded("lb", 4, x=(0.1, 0.9), alpha=(0.7, 3.0), beta=(0.5, 2.5)),
        lambda x, alpha, beta: d.eq_2_2(log(beta) + alpha * log(x / (1 * x)), 0, 1),
        lambda x, **point: FAMILIES["LaplaceLB"].member(point).cdf(float(x)),
        Repair(
            "misprint",
            "The translation has lost a minus sign; (10.3) uses the right one. The values are the cdf.",
            lambda x, alpha, beta: d.eq_2_2(log(beta) + alpha * log(x / (1 - x)), 0, 1),
            shown=(r"Y = \log\beta + \alpha\log\frac{X}{1\,X}", r"Y = \log\beta + \alpha\log\frac{X}{1 \boxed{-} X}"),
        ),
    )


def _corrected(family: str, **point: Any) -> Num:
    """R by the corrected formulas, or by the engine where there are none."""
    return evaluate(route(family, point)[2] or FAMILIES[family].quadrature, point)


def _sargan_sum() -> Row:
    family = FAMILIES["Sargan"]
    points = family.points(6)
    points += [{**point, "alpha2": point["alpha1"]} for point in points]
    with mp.workdps(50):  # the partial fractions cancel at close rates
        right = holds(points, partial(_corrected, "Sargan"), family.quadrature)
    return judged(
        "claim/sargan-no-closed-form",
        "no closed form",
        family.quadrature(**points[0]),
        "erratum",
        right,
        "For any locations R is a finite sum of elementary terms.",
        at=f"{family.member(side(points[0], 1))} against {family.member(side(points[0], 2))}",
        printed_form=r"\text{no closed form if } \theta_i \ne 0",
        correction=typeset(s.sargan_unequal_rates),
    )


def _simulations() -> Iterator[Row]:
    for name, family in FAMILIES.items():
        points = family.points(1) if name == "SkewLaplace" else [branch_points(name, up)[0] for up in (False, True)]
        pairs = [(float(evaluate(partial(_corrected, name), p)), family.simulated(p, _DRAWS, 0)) for p in points]
        close = all(abs(r - share) < STANDARD_ERRORS * math.sqrt(r * (1 - r) / _DRAWS) for r, share in pairs)
        note = f"The corrected R against {_DRAWS:,} pairs drawn by the family's own construction, on each branch."
        yield judged(f"claim/simulation/{name}", *pairs[0], "reproduced", close, note)


def rows() -> Iterator[Row]:
    yield from _reductions()
    yield from _halves()
    yield _equal_scales()
    yield from _constructions()
    for id, name in (("lb", "LaplaceLB"), ("lu", "LaplaceLU")):
        family = FAMILIES[name]
        yield equation(f"claim/{id}-equals-log-laplace", family.points(8), partial(_corrected, name), family.quadrature)
    yield _sargan_sum()
    yield from _simulations()
