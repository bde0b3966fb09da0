"""The densities, H, E and V, the interpolation and the transform."""

from collections.abc import Iterator

from mpmath import inf, mp
from scipy import stats

from ...._families.extremes import LogLogistic, Maximum, Minimum
from ...._types import Frozen
from ...audit import Check, Judgement, bound, formula, holds, point_text, seeded
from ...forms import Form
from ...notation import Formula, Num, Point, evaluate
from .._forms import FORMS
from .._formulas import uniform_quantile


def _moment(side: str, order: int, points: list[Point], truth: Formula) -> Check[Form]:
    """The mean or the variance, which must be right where it exists, and diverge at the tables' own parameters."""
    outside: Point = {"n": order if side == "min" else 4, "alpha": 1.0, "beta": 1.0}

    def judge(form: Form) -> Judgement:
        # The integral diverges if g^order h(g) falls no faster than 1/g.
        diverges = evaluate(form.where["h"], outside)(mp.mpf(1e12)) * 1e12 ** (order + 1) > 0.5
        ours = evaluate(truth, outside)
        shown = diverges and ours == inf and not form.holds_at(outside) and holds(points, bound(form), truth)
        note = f"The paper says that it exists, but that needs {form.condition_text}, and the tables have α = 1."
        return Judgement("finite", ours, "conditional", shown, note, point_text(outside))

    form = FORMS[f"{side}-{'mean' if order == 1 else 'variance'}"]
    return Check(form.id, form, judge)


def _side(side: str) -> Iterator[Check[Form]]:
    points = seeded(side, 4, g=(0.3, 3.0), n=(2, 6), alpha=(3.0, 6.0), beta=(0.5, 2.5))

    def ours(n: int, alpha: Num = 1, beta: Num = 1) -> Frozen:
        return (Minimum if side == "min" else Maximum)(LogLogistic(float(alpha), float(beta)), n)

    def of_a_normal(density: Formula, g: Num, n: int, **_: Num) -> Num:
        return density(n=n, f=mp.npdf(g), F=mp.ncdf(g))

    def normal_slope(g: Num, n: int) -> Num:
        return mp.diff(lambda x: -((1 - mp.ncdf(x)) ** n) if side == "min" else mp.ncdf(x) ** n, g)

    note = "For a normal parent, against the slope of the cdf."
    yield formula(FORMS[f"{side}-density"], points, normal_slope, measure=of_a_normal, note=note)
    yield formula(
        FORMS[f"{side}-log-logistic-density"],
        points,
        lambda g, n, alpha, beta: ours(n, alpha, beta).pdf(float(g)),
        verdict="misprint" if side == "min" else "reproduced",
        note="The last bracket needs (g/β)^−α, as the paper's own special case has it." if side == "min" else "",
    )
    yield formula(FORMS[f"{side}-unit-density"], points, lambda g, n: ours(n).pdf(float(g)))
    yield formula(FORMS[f"{side}-cdf"], points, lambda g, n, alpha, beta: ours(n, alpha, beta).cdf(float(g)))
    yield _moment(side, 1, points, lambda n, alpha, beta: ours(n, alpha, beta).mean())
    yield _moment(side, 2, points, lambda n, alpha, beta: ours(n, alpha, beta).var())


def _transforms() -> Iterator[Check[Form]]:
    points = seeded("transform", 5, u=(0.1, 0.9), n=(1, 50), alpha=(0.5, 4.0), beta=(0.5, 2.5), gamma=(0.1, 2.0))

    def parent(alpha: Num, beta: Num, gamma: Num) -> Frozen:
        return stats.fisk(float(alpha), float(gamma), float(beta))

    def of_both_extremes(transform: Formula, u: Num, n: int, **parameters: Num) -> tuple[Num, ...]:
        return tuple(transform(u=uniform_quantile(largest, n, u), **parameters) for largest in (False, True))

    def by_the_library(u: Num, n: int, **parameters: Num) -> tuple[Num, ...]:
        return tuple(extreme(parent(**parameters), n).ppf(float(u)) for extreme in (Minimum, Maximum))

    yield formula(
        FORMS["inverse-transform"], points, lambda u, alpha, beta, gamma: parent(alpha, beta, gamma).ppf(float(u))
    )
    yield formula(FORMS["quantile-from-uniform"], points, by_the_library, measure=of_both_extremes)


def checks() -> Iterator[Check[Form]]:
    yield from _side("min")
    yield from _side("max")
    lines = seeded("line", 4, p=(0.1, 0.9), g1=(-2.0, -0.5), g2=(3.0, 5.0), slope=(0.3, 2.0))
    yield formula(
        FORMS["interpolation"],
        [{**line, "H1": line["slope"] * line["g1"], "H2": line["slope"] * line["g2"]} for line in lines],
        lambda p, slope: p / slope,
        note="Exact for a linear H. The tables' rows measure what it costs elsewhere.",
    )
    yield from _transforms()
