"""Each formula for R, and each integral in one, on every branch against quadrature of (1.1)."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from mpmath import inf
from scipy import stats

from ..._families.lifetimes import GeneralizedGamma
from ..notation import Formula, Gamma, Num, Point, evaluate, integral
from ..rows import Repair, Row, by_quadrature, equation
from . import densities, routes
from . import symmetric as s
from . import two_piece as t
from .families import FAMILIES, side
from .routes import branch_points, margin, subbotin_integrals

_STRAY = "The terms in exp(−θφ) come from the wrong cdf (3.6), and must be dropped."
_FACTOR = "Every term in σ₁σ₂ lacks the strength's normalizing constant, k₁/(σ₁(1 + k₁²))."
_NOTES = {
    "3.4": "The first φ₂/(φ₂ − ψ₁) needs a minus sign.",
    "3.7": _STRAY,
    "3.8": _STRAY,
    "3.15": _FACTOR,
    "3.16": _FACTOR,
}


def _eq_1_1(**point: Any) -> Num:
    limits = [-inf, *sorted([point["theta1"], point["theta2"]]), inf]
    return integral(lambda z: densities.eq_2_2(z, **side(point, 2)) * densities.eq_2_1(z, **side(point, 1)), limits)


def _two_piece() -> Iterator[Row]:
    for name, branches in routes.BRANCHES.items():
        for above, (id, printed, corrected) in enumerate(branches if FAMILIES[name].density else []):
            repair = Repair("erratum", _NOTES[id], corrected) if id in _NOTES else None
            yield equation(f"eq-{id}", branch_points(name, bool(above)), printed, FAMILIES[name].quadrature, repair)
    skew = FAMILIES["SkewLaplace"]
    yield equation("eq-3.19", skew.points(8), t.eq_3_19, skew.quadrature)

    def translated(**point: Any) -> tuple[float, float]:
        return FAMILIES["LaplaceLB"].quadrature(**point), FAMILIES["LaplaceLU"].quadrature(**point)

    plain = FAMILIES["LogLaplace"]
    yield equation("eq-10.3", plain.points(6), lambda **point: (plain.quadrature(**point),) * 2, translated)


def _shares(total: Num, first: Any, second: Any) -> s.Pair:
    """With one centre, I1 and I2 divide their total as the stress or the strength lies further from it."""
    return total * by_quadrature(second, first), total * by_quadrature(first, second)


def _subbotin_truth(sigma1: Num, p1: Num, sigma2: Num, p2: Num) -> s.Pair:
    halves = (GeneralizedGamma(1, float(1 / (p * sigma**p)), float(p)) for sigma, p in ((sigma1, p1), (sigma2, p2)))
    return _shares(p1 ** (1 / p1) * sigma1 * Gamma(1 + 1 / p1) * Gamma(1 / p2), *halves)


def _gamma_truth(phi1: Num, alpha1: Num, phi2: Num, alpha2: Num) -> s.Pair:
    halves = (stats.gamma(float(alpha), scale=float(phi)) for phi, alpha in ((phi1, alpha1), (phi2, alpha2)))
    return _shares(phi1**alpha1 * Gamma(alpha1) * Gamma(alpha2), *halves)


def _subbotin() -> Iterator[Row]:
    family = FAMILIES["Subbotin"]

    def points(low: float, high: float) -> list[Point]:
        # Near p1 = p2, or with delta far from 1, the series of (4.6) need thousands of terms.
        def wanted(point: Point) -> bool:
            return low < point["p1"] / point["p2"] < high and 0.4 < evaluate(s.subbotin_delta, point) < 2.5

        return [{**point, "mu2": point["mu1"]} for point in family.points(4, wanted)]

    def form(formula: Formula) -> Formula:
        return partial(subbotin_integrals, formula)

    def repair(verdict: str, note: str, printed: Formula, corrected: Formula) -> Repair:
        return Repair(verdict, note, form(corrected), shown=(printed, corrected))

    larger, smaller = points(1.5, 9), points(0, 0.67)
    equal, few = [{**point, "p2": point["p1"]} for point in larger], [larger[0], smaller[0]]
    note = "With equal locations it is always 1/2, so the integrals are never needed."
    total = partial(routes.through, s.eq_4_3, _subbotin_truth)
    yield equation("eq-4.3", larger + smaller, total, family.quadrature, note=note)
    yield equation("eq-4.4", few, s.eq_4_4, _subbotin_truth)
    yield equation("eq-4.5", few, form(s.eq_4_5), _subbotin_truth)
    yield equation("eq-4.6/p1>p2", larger, form(s.eq_4_6_larger_p1), _subbotin_truth)
    note = "The series, with Γ(1/p₂ + …) for Γ(1/p₁ + …), is I₁ itself, and I₂ is the rest of the total."
    mend = repair("erratum", note, s.eq_4_6_smaller_p1, s.eq_4_6_smaller_p1_corrected)
    yield equation("eq-4.6/p1<p2", smaller, form(s.eq_4_6_smaller_p1), _subbotin_truth, mend)
    note = "The scale σ_p has no index. It holds with the stress's; the printed value here takes the strength's."
    yield equation(
        "eq-4.7", equal, form(s.eq_4_7), _subbotin_truth, repair("misprint", note, s.eq_4_7, s.eq_4_7_corrected)
    )


def _reflected_gamma() -> Iterator[Row]:
    family = FAMILIES["ReflectedGamma"]
    points = [{**point, "theta2": point["theta1"]} for point in family.points(5)]
    note = "Like section 4, whose approach it follows, it assumes equal locations, and is then always 1/2."
    yield equation("eq-5.3", points, partial(routes.through, s.eq_5_3, _gamma_truth), family.quadrature, note=note)
    yield equation("eq-5.4", points[:2], s.eq_5_4, _gamma_truth)
    yield equation("eq-5.5", points, s.eq_5_5, _gamma_truth)


def _compound() -> Iterator[Row]:
    truth = FAMILIES["CompoundLaplaceGamma"].quadrature
    below, above = (branch_points("CompoundLaplaceGamma", flag, 4) for flag in (False, True))
    printed, corrected = partial(routes.compound, s.eq_8_3), partial(routes.compound, s.eq_8_3_corrected)
    yield equation("eq-8.3/theta1<theta2", below, printed, truth)
    note = "Between the two centres the stress's cdf is then 1 minus its tail, so I₂ changes sign."
    repair = Repair("erratum", note, corrected, shown=(s.eq_8_3, s.eq_8_3_corrected))
    yield equation("eq-8.3/theta1>theta2", above, printed, truth, repair)
    note = "The values are R, from these integrals and (8.3) with the right sign of I₂."
    yield equation(
        "eq-8.4", below[:2] + above[:2], lambda **p: (corrected if margin(p) > 0 else printed)(**p), truth, note=note
    )
    repair = Repair("erratum", "Both already hold the factor α₁β₁/4, which (8.3) applies again.", s.eq_8_5_corrected)
    yield equation("eq-8.5", below, s.eq_8_5, lambda **point: evaluate(s.eq_8_4, point)[::2], repair)


def _component(first: int, second: int, **point: Any) -> float:
    """R_ij, where 1 is a variable's Laplace part and 2 its normal part."""

    def part(kind: int, theta: Num, phi: Num, sigma: Num, p: Num) -> Any:
        return stats.laplace(float(theta), float(phi)) if kind == 1 else stats.norm(float(theta), float(sigma))

    return by_quadrature(part(first, **side(point, 1)), part(second, **side(point, 2)))


def _mixture() -> Iterator[Row]:
    family = FAMILIES["LaplaceNormalMixture"]
    # Close centres would make the printed (9.6) astronomical, and a poor counterexample.
    points = family.points(8, lambda point: abs(margin(point)) > 1.2)

    def total(**point: Any) -> Num:
        return evaluate(s.eq_9_3, point, **{f"R{i}{j}": _component(i, j, **point) for i in (1, 2) for j in (1, 2)})

    yield equation("eq-9.3", points, total, family.quadrature)
    yield equation("eq-9.4", points[:2], s.eq_9_4, lambda **p: (_component(1, 2, **p), _component(2, 1, **p)))
    equal = [{**point, "sigma2": point["sigma1"]} for point in points]
    note = "The difference of two normal variables is normal, so one Φ gives R₂₂, for any two σ."
    repair = Repair("erratum", note, s.eq_9_5_corrected, equal + points, (s.eq_9_5, s.eq_9_5_corrected))
    yield equation(
        "eq-9.5",
        equal,
        lambda theta1, theta2, sigma1: s.eq_9_5(theta1, theta2, sigma1),
        partial(_component, 2, 2),
        repair,
    )
    repair = Repair("erratum", "R₁₂ is 1 minus (9.7) with the indices exchanged.", s.eq_9_6_corrected)
    yield equation("eq-9.6", points, s.eq_9_6, partial(_component, 1, 2), repair)
    yield equation("eq-9.7", points, s.eq_9_7, partial(_component, 2, 1))


def rows() -> Iterator[Row]:
    yield equation("eq-1.1", FAMILIES["Laplace"].points(3), _eq_1_1, FAMILIES["Laplace"].quadrature)
    yield from _two_piece()
    yield from _subbotin()
    yield from _reflected_gamma()
    centred = [{**point, "theta1": 0, "theta2": 0} for point in FAMILIES["Sargan"].points(6)]
    note = "The sums run over i, but their terms are in j (taken as 0 here). Summed over j, it is always 1/2."
    yield equation(
        "eq-7.4", centred, s.eq_7_4, FAMILIES["Sargan"].quadrature, Repair("misprint", note, s.eq_7_4_corrected)
    )
    yield from _compound()
    yield from _mixture()
