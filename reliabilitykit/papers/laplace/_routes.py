"""R for any pair of one family, assembled from the paper's equations as a reader would: as printed, and corrected."""

from dataclasses import replace
from functools import partial

from ..forms import Form, Precision, branches
from ..notation import Formula, Num, Point, evaluate
from ._forms import FORMS, SAME_THETA, of_pair
from ._formulas import symmetric as s
from ._formulas.remarks import one_half

#: The families whose R is one equation, or one for each branch.
_EQUATIONS = {
    "Laplace": ["2.3", "2.4"],
    "McGill": ["3.3", "3.4"],
    "HollaBhattacharya": ["3.7", "3.8"],
    "PoiraudCasanova": ["3.11", "3.12"],
    "HinkleyRevankar": ["3.15", "3.16"],
    "SkewLaplace": ["3.19"],
    "Sargan": ["7.4", "sargan-sum"],
    "LogLaplace": ["10.2"],
    "LaplaceLB": ["10.2"],
    "LaplaceLU": ["10.2"],
}


def _applying(numbers: list[str], point: Point) -> Form | None:
    return next((form for number in numbers for form in branches(FORMS, number) if form.holds_at(point)), None)


def _substituted(total: Form, names: str, part: Form, corrected: bool, **point: Num) -> Num:
    values = part.at(part.right if corrected or part.printed is None else part.printed, point)
    if total.number.startswith("8.3"):  # its I2 is still that of (8.4)
        point["I2"], point["F1"] = evaluate(s.eq_8_4, point)[1], evaluate(s.compound_cdf, point)
    return total.at(total.right, point | dict(zip(names.split(), values, strict=True)))


def _through(total: Form, names: str, part: Form) -> Form:
    """A formula for R, with these of its integrals taken from another equation."""
    number = f"{total.number.split('/')[0]}, {part.number.split('/')[0]}"
    printed, corrected = (partial(_substituted, total, names, part, flag) for flag in (False, True))
    return replace(total, number=number, printed=printed, corrected=corrected, where={})


def _printed_mixture(**point: Num) -> Num:
    """(9.5) is printed for equal sigmas alone. For the others the paper refers to the literature."""
    R22: Formula = s.eq_9_5 if point["sigma1"] == point["sigma2"] else s.eq_9_5_corrected
    return evaluate(s.eq_9_3, point, R12=evaluate(s.eq_9_6, point), R22=evaluate(R22, point))


def route(family: str, point: Point) -> Form | None:
    """The formula for R that the paper offers for this pair, or else ours, or None.

    It may be offered outside the condition under which it holds, as (5.3) is.
    """
    if family in _EQUATIONS:
        return _applying(_EQUATIONS[family], point)
    if family == "LaplaceNormalMixture":
        return replace(FORMS["9.3"], number="9.3, 9.5 to 9.7", printed=_printed_mixture, corrected=s.eq_9_3)
    if family == "CompoundLaplaceGamma":
        if point["theta1"] < point["theta2"]:
            return _through(FORMS["8.3/theta1<theta2"], "I1 I3", FORMS["8.5"])
        total = _applying(["8.3"], point)
        return total and replace(total, number="8.3, 8.4")
    if family == "ReflectedGamma":
        return replace(_through(FORMS["5.3"], "I1 I2", FORMS["5.5"]), precision=Precision.CLOSED_FORM)
    if family == "DoubleWeibull":
        half = of_pair("section 6", family, one_half, condition=SAME_THETA)
        return half if half.holds_at(point) else None
    integrals = _applying(["4.6", "4.7"], point)
    return integrals and _through(FORMS["4.3"], "I1 I2", integrals)
