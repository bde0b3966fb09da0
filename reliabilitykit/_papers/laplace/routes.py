"""R for any pair of one family, assembled from the paper's equations: as printed, or with the corrections."""

from functools import partial
from typing import Any

from ..notation import Formula, Num, Point, evaluate
from . import densities
from . import symmetric as s
from . import two_piece as t
from .families import FAMILIES, side

#: For each two-piece family: (equation, printed, corrected), where the strength lies lower and where it lies higher.
BRANCHES: dict[str, list[tuple[str, Formula, Formula]]] = {
    "Laplace": [("2.3", t.eq_2_3, t.eq_2_3), ("2.4", t.eq_2_4, t.eq_2_4)],
    "McGill": [("3.3", t.eq_3_3, t.eq_3_3), ("3.4", t.eq_3_4, t.eq_3_4_corrected)],
    "HollaBhattacharya": [("3.7", t.eq_3_7, t.eq_3_7_corrected), ("3.8", t.eq_3_8, t.eq_3_8_corrected)],
    "PoiraudCasanova": [("3.11", t.eq_3_11, t.eq_3_11), ("3.12", t.eq_3_12, t.eq_3_12)],
    "HinkleyRevankar": [("3.15", t.eq_3_15, t.eq_3_15_corrected), ("3.16", t.eq_3_16, t.eq_3_16_corrected)],
    **{
        name: [("10.2/below", t.eq_10_2_below, t.eq_10_2_below), ("10.2/above", t.eq_10_2_above, t.eq_10_2_above)]
        for name in ("LogLaplace", "LaplaceLB", "LaplaceLU")
    },
}


def margin(point: Point) -> Num:
    """How far the strength's centre lies above the stress's."""
    for name in ("theta", "mu"):
        if f"{name}1" in point:
            return point[f"{name}1"] - point[f"{name}2"]
    return point["beta1"] ** (-1 / point["alpha1"]) - point["beta2"] ** (-1 / point["alpha2"])


def branch_points(family: str, above: bool, count: int = 8) -> list[Point]:
    """Seeded points of one branch, away from the 0/0 that has a row of its own."""

    def wanted(point: Point) -> bool:
        return (margin(point) > 0) == above and point.get("alpha1", 0) + point.get("alpha2", 0) != 1

    return FAMILIES[family].points(count, wanted)


def subbotin_integrals(formula: Formula, **point: Any) -> s.Pair:
    """The printed (4.7) doesn't say whose scale sigma_p is, and is given the strength's."""
    return evaluate(formula, point, delta=evaluate(s.subbotin_delta, point), p=point["p1"], sigma_p=point["sigma1"])


def compound(formula: Formula, closed: Formula | None = None, **point: Any) -> Num:
    """A form of (8.3), with the integrals of (8.4), or with I1 and I3 from a form of (8.5)."""
    I1, I2, I3 = evaluate(s.eq_8_4, point)
    if closed:
        I1, I3 = evaluate(closed, point)
    return evaluate(formula, point, F1=partial(densities.eq_8_2, **side(point, 1)), I1=I1, I2=I2, I3=I3)


def _mixture(corrected: bool, **point: Any) -> Num:
    if point["phi1"] == point["phi2"]:
        beaten = t.any_two_piece(abs(margin(point)), *(0.5, point["phi1"], point["phi1"]) * 2)
        R11 = 1 - beaten if margin(point) > 0 else beaten
    else:
        R11 = evaluate(BRANCHES["Laplace"][bool(margin(point) > 0)][1], point)
    # (9.5) is printed for equal sigmas alone. For the others the paper refers to the literature.
    own = not corrected and point["sigma1"] == point["sigma2"]
    R22 = evaluate(s.eq_9_5 if own else s.eq_9_5_corrected, point, sigma=point["sigma1"])
    R12 = evaluate(s.eq_9_6_corrected if corrected else s.eq_9_6, point)
    return evaluate(s.eq_9_3, point, R11=R11, R12=R12, R21=evaluate(s.eq_9_7, point), R22=R22)


def through(total: Formula, integrals: Formula, **point: Any) -> Num:
    I1, I2 = evaluate(integrals, point)
    return evaluate(total, point, I1=I1, I2=I2)


def route(family: str, point: Point) -> tuple[str, Formula | None, Formula | None]:
    """The equations that apply at this point, and R by them as printed and as corrected. None where there are none."""
    if family == "SkewLaplace":
        return "3.19", t.eq_3_19, t.eq_3_19
    gap = margin(point)
    if family in BRANCHES:
        label, printed, corrected = BRANCHES[family][bool(gap > 0)]
        return label.split("/")[0], printed, corrected
    if family == "LaplaceNormalMixture":
        return "9.3, 9.5 to 9.7", partial(_mixture, False), partial(_mixture, True)
    if family == "CompoundLaplaceGamma":
        if gap < 0:
            return "8.3, 8.5", partial(compound, s.eq_8_3, s.eq_8_5), partial(compound, s.eq_8_3, s.eq_8_5_corrected)
        return "8.3, 8.4", partial(compound, s.eq_8_3), partial(compound, s.eq_8_3_corrected)
    if family == "Sargan":
        if point["theta1"] == point["theta2"] == 0:
            return "7.4", s.eq_7_4, s.eq_7_4_corrected
        return (
            "finite sum",
            None,
            s.sargan_equal_rates if point["alpha1"] == point["alpha2"] else s.sargan_unequal_rates,
        )
    if gap != 0:
        return "none", None, None
    if family == "DoubleWeibull":
        return "section 6", lambda: 0.5, lambda: 0.5
    if family == "ReflectedGamma":
        return "5.3, 5.5", partial(through, s.eq_5_3, s.eq_5_5), partial(through, s.eq_5_3, s.eq_5_5)
    forms: tuple[Formula, Formula] = s.eq_4_7, s.eq_4_7_corrected
    if point["p1"] > point["p2"]:
        forms = s.eq_4_6_larger_p1, s.eq_4_6_larger_p1
    elif point["p1"] < point["p2"]:
        forms = s.eq_4_6_smaller_p1, s.eq_4_6_smaller_p1_corrected
    printed, corrected = (partial(through, s.eq_4_3, partial(subbotin_integrals, form)) for form in forms)
    return "4.3, 4.7" if point["p1"] == point["p2"] else "4.3, 4.6", printed, corrected
