"""Each formula for R, and each integral in one, on every branch against quadrature of (1.1)."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import integrate, stats

from ...._families.lifetimes import GeneralizedGamma
from ...._types import Frozen
from ...audit import Check, by_quadrature, formula
from ...forms import Form
from ...notation import Formula, Gamma, Num, Point, evaluate
from .._families import FAMILIES
from .._forms import FORMS
from .._formulas import symmetric as s
from .._symbols import margin, side

#: For each family with two branches: the equation where the strength lies lower, and where it lies higher.
BRANCHES = {
    "Laplace": ("2.3", "2.4"),
    "McGill": ("3.3", "3.4"),
    "HollaBhattacharya": ("3.7", "3.8"),
    "PoiraudCasanova": ("3.11", "3.12"),
    "HinkleyRevankar": ("3.15", "3.16"),
    "LogLaplace": ("10.2/below", "10.2/above"),
}
_STRAY = "erratum", "The terms in exp(−θφ) come from the wrong cdf (3.6), and must be dropped."
_FACTOR = "erratum", "Every term in σ₁σ₂ lacks the strength's normalizing constant, k₁/(σ₁(1 + k₁²))."
_SIGN = "misprint", "The first φ₂/(φ₂ − ψ₁) needs a minus sign. Only then does it reduce to (2.4), as the paper says."
_FINDINGS = {"3.4": _SIGN, "3.7": _STRAY, "3.8": _STRAY, "3.15": _FACTOR, "3.16": _FACTOR}
_BOTH = "I1", "I2"


def branch_points(family: str, above: bool, count: int = 8) -> list[Point]:
    """Seeded points of one branch, away from the 0/0 that has a row of its own."""

    def wanted(point: Point) -> bool:
        return (margin(point) > 0) == above and point.get("alpha1", 0) + point.get("alpha2", 0) != 1

    return FAMILIES[family].points(count, wanted)


def _two_piece() -> Iterator[Check[Form]]:
    for name, numbers in BRANCHES.items():
        for above, number in zip((False, True), numbers, strict=True):
            verdict, note = _FINDINGS.get(number, ("reproduced", ""))
            points = branch_points(name, above)
            yield formula(FORMS[number], points, FAMILIES[name].quadrature, verdict=verdict, note=note)
    yield formula(FORMS["3.19"], FAMILIES["SkewLaplace"].points(8), FAMILIES["SkewLaplace"].quadrature)
    yield formula(
        FORMS["10.3"],
        FAMILIES["LogLaplace"].points(6),
        lambda **point: (FAMILIES["LaplaceLB"].quadrature(**point), FAMILIES["LaplaceLU"].quadrature(**point)),
        measure=lambda reliability, **point: (reliability(**point),) * 2,
    )


def _shares(total: Num, first: Frozen, second: Frozen) -> s.Pair:
    """With one centre, I1 and I2 divide their total as the stress or the strength lies further from it."""
    return total * by_quadrature(second, first), total * by_quadrature(first, second)


def _subbotin_truth(sigma1: Num, p1: Num, sigma2: Num, p2: Num) -> s.Pair:
    halves = (GeneralizedGamma(1, float(1 / (p * sigma**p)), float(p)) for sigma, p in ((sigma1, p1), (sigma2, p2)))
    return _shares(p1 ** (1 / p1) * sigma1 * Gamma(1 + 1 / p1) * Gamma(1 / p2), *halves)


def _gamma_truth(phi1: Num, alpha1: Num, phi2: Num, alpha2: Num) -> s.Pair:
    halves = (stats.gamma(float(alpha), scale=float(phi)) for phi, alpha in ((phi1, alpha1), (phi2, alpha2)))
    return _shares(phi1**alpha1 * Gamma(alpha1) * Gamma(alpha2), *halves)


def _subbotin() -> Iterator[Check[Form]]:
    family = FAMILIES["Subbotin"]

    def points(low: float, high: float) -> list[Point]:
        # Near p1 = p2, or with delta far from 1, the series of (4.6) need thousands of terms.
        def wanted(point: Point) -> bool:
            return low < point["p1"] / point["p2"] < high and 0.4 < evaluate(s.subbotin_delta, point) < 2.5

        return [{**point, "mu2": point["mu1"]} for point in family.points(4, wanted)]

    larger, smaller = points(1.5, 9), points(0, 0.67)
    equal, few = [{**point, "p2": point["p1"]} for point in larger], [larger[0], smaller[0]]
    note = "With the integrals of (4.4). It is always 1/2, so they are never needed."
    yield formula(FORMS["4.3"], few, family.quadrature, note=note)
    yield formula(FORMS["4.4"], few, _subbotin_truth, quantity=_BOTH)
    yield formula(FORMS["4.5"], few, _subbotin_truth, quantity=_BOTH)
    yield formula(FORMS["4.6/p1>p2"], larger, _subbotin_truth, quantity=_BOTH)
    note = "The series, with Γ(1/p₂ + …) for Γ(1/p₁ + …), is I₁ itself, and I₂ is the rest of the total."
    yield formula(FORMS["4.6/p1<p2"], smaller, _subbotin_truth, verdict="erratum", note=note, quantity=_BOTH)
    note = "The scale σ_p has no index. It is the stress's, as in (4.5); the printed value here takes the strength's."
    yield formula(FORMS["4.7"], equal, _subbotin_truth, verdict="misprint", note=note, quantity=_BOTH)


def _reflected_gamma() -> Iterator[Check[Form]]:
    family = FAMILIES["ReflectedGamma"]
    points = [{**point, "theta2": point["theta1"]} for point in family.points(5)]
    apart = {"theta1": 3.0, "phi1": 0.5, "alpha1": 2.5, "theta2": 0.0, "phi2": 1.0, "alpha2": 1.5}
    note = "It is always 1/2. Section 4 assumes equal locations; section 5 follows its approach, but never says so."
    yield formula(FORMS["5.3"], [apart], family.quadrature, verdict="conditional", note=note, inside=points[:2])
    yield formula(FORMS["5.4"], points[:2], _gamma_truth, quantity=_BOTH)
    yield formula(FORMS["5.5"], points, _gamma_truth, quantity=_BOTH)


def _compound_integrals(**point: Num) -> tuple[Num, ...]:
    """I1, I2 and I3 from the library's density of the strength and its smaller tail of the stress."""
    strength, stress = FAMILIES["CompoundLaplaceGamma"].pair(point)
    low, high = sorted([strength.theta, stress.theta])

    def integrand(x: float) -> float:
        return float(strength.pdf(x) * np.minimum(stress.cdf(x), stress.sf(x)))

    pieces = (-np.inf, low), (low, high), (high, np.inf)
    areas = (integrate.quad(integrand, *piece, epsabs=0, epsrel=1e-12)[0] for piece in pieces)
    return tuple(4 / (point["alpha1"] * point["beta1"]) * area for area in areas)


def _compound() -> Iterator[Check[Form]]:
    truth = FAMILIES["CompoundLaplaceGamma"].quadrature
    below, above = (branch_points("CompoundLaplaceGamma", flag, 4) for flag in (False, True))
    yield formula(FORMS["8.3/theta1<theta2"], below, truth)
    note = (
        "Between the two centres the stress's cdf is then 1 minus its tail, so I₂ changes sign. "
        "The paper gives one formula for both cases, and no one sign mends it for both."
    )
    yield formula(FORMS["8.3/theta1>theta2"], above, truth, verdict="erratum", note=note)

    def with_r(integrals: Formula, **point: Num) -> tuple[Num, ...]:
        I1, I2, I3 = integrals(**point)
        return evaluate(s.eq_8_3, point, F1=evaluate(s.compound_cdf, point), I1=I1, I2=I2, I3=I3), I1, I2, I3

    yield formula(
        FORMS["8.4"],
        below[:2],
        lambda **point: (truth(**point), *_compound_integrals(**point)),
        measure=with_r,
        quantity=("R by (8.3)", "I1", "I2", "I3"),
    )
    yield formula(
        FORMS["8.5"],
        below,
        lambda **point: evaluate(s.eq_8_4, point)[::2],
        verdict="erratum",
        note="Both already hold the factor α₁β₁/4, which (8.3) applies again.",
        quantity=("I1", "I3"),
    )


def _component(first: int, second: int, **point: Num) -> float:
    """R_ij, where 1 is a variable's Laplace part and 2 its normal part."""

    def part(kind: int, theta: Num, phi: Num, sigma: Num, p: Num) -> Frozen:
        return stats.laplace(float(theta), float(phi)) if kind == 1 else stats.norm(float(theta), float(sigma))

    return by_quadrature(part(first, **side(point, 1)), part(second, **side(point, 2)))


def _mixture() -> Iterator[Check[Form]]:
    family = FAMILIES["LaplaceNormalMixture"]
    # Close centres would make the printed (9.6) astronomical, and a poor counterexample.
    points = family.points(8, lambda point: abs(margin(point)) > 1.2)

    def with_parts_by_quadrature(total: Formula, **point: Num) -> Num:
        return total(**point, **{f"R{i}{j}": _component(i, j, **point) for i in (1, 2) for j in (1, 2)})

    yield formula(FORMS["9.3"], points, family.quadrature, measure=with_parts_by_quadrature)
    yield formula(
        FORMS["9.4"], points[:2], lambda **p: (_component(1, 2, **p), _component(2, 1, **p)), quantity=("R12", "R21")
    )
    equal = [{**point, "sigma2": point["sigma1"]} for point in points]
    note = "The paper gives it for σ₁ = σ₂. The difference of two normal variables is normal, so one Φ serves for any."
    yield formula(FORMS["9.5"], equal, partial(_component, 2, 2), verdict="erratum", note=note, inside=points)
    note = "R₁₂ is 1 minus (9.7) with the indices exchanged."
    yield formula(FORMS["9.6"], points, partial(_component, 1, 2), verdict="erratum", note=note)
    yield formula(FORMS["9.7"], points, partial(_component, 2, 1))


def checks() -> Iterator[Check[Form]]:
    yield formula(FORMS["1.1"], FAMILIES["Laplace"].points(3), FAMILIES["Laplace"].quadrature)
    yield from _two_piece()
    yield from _subbotin()
    yield from _reflected_gamma()
    centred = [{**point, "theta1": 0, "theta2": 0} for point in FAMILIES["Sargan"].points(6)]
    note = "The sums run over i, but their terms are in j (taken as 0 here). Summed over j, as in (7.3), it is 1/2."
    yield formula(FORMS["7.4"], centred, FAMILIES["Sargan"].quadrature, verdict="misprint", note=note)
    yield from _compound()
    yield from _mixture()
