"""The claims in the prose."""

from collections.abc import Iterator
from dataclasses import replace

from mpmath import besselk, exp, factorial, inf, mp, pi, sqrt
from scipy import stats

from ..._precise import NoValue, values_at
from ..._typeset import typeset
from ...audit import Check, Judgement, bound, by_quadrature, formula, holds, point_text, seeded
from ...forms import Condition, Form
from ...notation import Formula, Function, Num, Point, integral
from .._families import FAMILIES
from .._forms import FORMS, LB_TRANSLATION, SAME_THETA, of_one, of_pair
from .._formulas import densities as d
from .._formulas import remarks as r
from .._formulas import two_piece as t
from .._symbols import FAMILY_SYMBOLS
from .reliabilities import BRANCHES, branch_points


def _reductions() -> Iterator[Check[Form]]:
    points = seeded("reductions", 6, x=(-3.0, 3.0), theta=(-2.0, 2.0), phi=(0.5, 2.5))
    cases = {
        "mcgill": ("McGill", "φ = ψ", r.mcgill_with_equal_scales),
        "hinkley-revankar": ("HinkleyRevankar", "k = 1", r.hinkley_revankar_at_1),
        "subbotin": ("Subbotin", "p = 1", r.subbotin_at_1),
        "reflected-gamma": ("ReflectedGamma", "α = 1", r.reflected_gamma_at_1),
        "double-weibull": ("DoubleWeibull", "c = 1", r.double_weibull_at_1),
    }
    for name, (family, condition, density) in cases.items():
        subject = f"{FAMILY_SYMBOLS[family][0]} as the standard Laplace distribution, the density"
        form = Form(
            f"claim/{name}-includes-laplace", subject, density, FORMS["2.1"].symbols, None, Condition(condition)
        )
        yield formula(form, points, d.eq_2_1)
    limit = of_one("claim/compound-limit", "CompoundLaplaceGamma", "the limit of the density", r.compound_limit)
    limit = replace(limit, condition=Condition("α → ∞ with αβ = 1"))
    yield formula(limit, points, lambda x, theta: d.eq_2_1(x, theta, 1), note="Taken at α = 1e15.")
    reduction = of_pair("claim/3.3-reduces-to-2.3", "McGill", r.eq_3_3_with_equal_scales, None, Condition("φ = ψ"))
    note = "What the same remark says of (3.4) is part of that equation's row."
    yield formula(reduction, branch_points("Laplace", above=False), t.eq_2_3, note=note)


def _halves() -> Iterator[Check[Form]]:
    skew = FAMILIES["SkewLaplace"]
    yield formula(
        replace(FORMS["equal-skew-scales"], number="claim/skew-laplace-half", printed=r.one_half),
        [{**point, "phi2": point["phi1"]} for point in skew.points(6)],
        skew.quadrature,
        verdict="erratum",
        note="Equal scales give R = 1/2 only if λ₁ = λ₂ as well.",
    )
    for name, family in (("double-weibull", "DoubleWeibull"), ("compound", "CompoundLaplaceGamma")):
        points = [{**point, "theta2": point["theta1"]} for point in FAMILIES[family].points(5)]
        form = of_pair(f"claim/{name}-half", family, r.one_half, condition=SAME_THETA)
        yield formula(form, points, FAMILIES[family].quadrature)
    yield formula(
        of_pair("claim/normal-half", "LaplaceNormalMixture", r.one_half, condition=SAME_THETA, quantity="R22"),
        seeded("normal", 4, theta=(-2.0, 2.0), sigma1=(0.5, 2.5), sigma2=(0.5, 2.5)),
        lambda theta, sigma1, sigma2: by_quadrature(*(stats.norm(float(theta), float(x)) for x in (sigma1, sigma2))),
    )


def _where_scales_meet(family: str, point: Point) -> Point:
    """The point with the two scales that face each other made equal, on either branch, in numbers exact in binary."""
    meeting = {
        "Laplace": {"phi1": 1.5, "phi2": 1.5},
        "McGill": {"phi1": 1.5, "psi2": 1.5, "psi1": 0.75, "phi2": 0.75},
        "HollaBhattacharya": {"phi1": 1.5, "phi2": 1.5},
        "PoiraudCasanova": {"alpha1": 0.25, "alpha2": 0.75},
        "HinkleyRevankar": {"sigma1": 1.5, "k1": 2.0, "sigma2": 1.5, "k2": 0.5},
        "LogLaplace": {"alpha1": 2.0, "alpha2": 2.0},
    }
    return {**point, **meeting[family]}


def _equal_scales() -> Check[Form]:
    """The paper excludes no parameters from its twelve branches of R, but each is 0/0 somewhere."""
    apart = seeded("scales", 4, d=(0.5, 3.0), u1=(0.5, 2.5), v1=(0.5, 2.5), u2=(0.5, 2.5), v2=(0.5, 2.5))
    met = [{**point, "v2": point["u1"]} for point in apart]

    def as_mcgill(d: Num, u1: Num, v1: Num, u2: Num, v2: Num, **_: Num) -> Point:
        """The pair whose R by (3.3) is the failure probability of this one."""
        return {"theta1": 0.0, "phi1": v2, "psi1": u2, "theta2": d, "phi2": v1, "psi2": u1}

    def truth(**point: Num) -> float:
        return FAMILIES["McGill"].quadrature(**as_mcgill(**point))

    def fails_with_a_finite_limit(family: str, form: Form) -> bool:
        candidates = (_where_scales_meet(family, point) for point in FAMILIES[family].points(8))
        point = next(point for point in candidates if form.holds_at(point))
        try:
            values_at(form, point, corrected=False)
        except NoValue:
            return holds([point], lambda: values_at(form, point, corrected=True)[0], FAMILIES[family].quadrature)
        return False

    def judge(general: Form) -> Judgement:
        shown = (
            all(fails_with_a_finite_limit(name, FORMS[number]) for name, pair in BRANCHES.items() for number in pair)
            and holds(apart, lambda **point: bound(FORMS["3.3"])(**as_mcgill(**point)), truth)
            and holds([{**point, "p1": 0.5, "p2": 0.5} for point in apart + met], bound(general, corrected=True), truth)
        )
        note = (
            "All twelve branches of R in (2.3) to (3.16) and (10.2) are 0/0 where the two scales that face each other "
            "are equal, which the paper doesn't exclude. The limit is finite, and this one formula includes it."
        )
        at = point_text(as_mcgill(**met[0]))
        return Judgement("no value", truth(**met[0]), "conditional", shown, note, at, "R by (3.3)")

    form = replace(FORMS["any-two-piece"], number="claim/equal-scales", printed=t.eq_3_3)
    return Check(form.id, replace(form, tex=(typeset(t.eq_3_3), typeset(t.any_two_piece))), judge)


def _expectation(density: Formula, function: Function, centre: Num = 0, **parameters: Num) -> Num:
    return integral(lambda x: function(x) * density(x=x, **parameters), [-inf, centre, inf])


def _constructions() -> Iterator[Check[Form]]:
    yield formula(
        of_one("claim/skew-laplace-density", "SkewLaplace", "the density", r.skew_density),
        seeded("skew", 6, x=(-3.0, 3.0), phi=(0.5, 2.5), lam=(0.3, 3.0)),
        lambda x, phi, lam: mp.diff(lambda y: d.eq_3_18(y, phi, lam), x),
        note="2g(x)G(λx) is the derivative of (3.18).",
    )

    def moments(mu: Num, sigma: Num, p: Num) -> tuple[Num, Num]:
        mean = _expectation(d.eq_4_1, lambda x: x, mu, mu=mu, sigma=sigma, p=p)
        return mean, _expectation(d.eq_4_1, lambda x: abs(x - mu) ** p, mu, mu=mu, sigma=sigma, p=p) ** (1 / p)

    form = of_one("claim/subbotin-moments", "Subbotin", "what μ and σ are", r.subbotin_moments)
    yield formula(form, FAMILIES["Subbotin"].singles(2), moments, quantity=("the mean", "the scale"))
    points = seeded("sargan", 3, x=(0.1, 0.4), alpha=(0.8, 2.5), n=(1, 4))
    yield formula(
        of_one("claim/sargan-is-a-sum", "Sargan", "that it is a sum of Laplace variables", d.eq_7_1),
        points,
        lambda x, alpha, n: _expectation(d.eq_2_1, lambda y: exp(x * y), theta=0, phi=1 / alpha) ** (n + 1),
        measure=lambda density, x, alpha, n: _expectation(density, lambda y: exp(x * y), theta=0, alpha=alpha, n=n),
        quantity="the moment generating function at x",
    )
    yield formula(
        of_one("claim/sargan-is-bessel", "Sargan", "that it is a Bessel function distribution", d.eq_7_1),
        [{**point, "theta": 0} for point in points],
        lambda x, alpha, n: (
            alpha * (alpha * x / 2) ** (n + 0.5) * besselk(n + 0.5, alpha * x) / (sqrt(pi) * factorial(n))
        ),
        quantity="the density",
    )


def _translations() -> Iterator[Check[Form]]:
    yield formula(
        LB_TRANSLATION,
        seeded("lb", 4, x=(0.1, 0.9), alpha=(0.7, 3.0), beta=(0.5, 2.5)),
        lambda x, **point: FAMILIES["LaplaceLB"].member(point).cdf(float(x)),
        verdict="misprint",
        note="The translation has lost a minus sign; (10.3) uses the right one.",
        quantity="the cdf",
    )
    for name, family in (("lb", "LaplaceLB"), ("lu", "LaplaceLU")):
        form = of_pair(f"claim/{name}-equals-log-laplace", family, FORMS["10.3"].printed)
        yield formula(form, FAMILIES[family].points(8), FAMILIES[family].quadrature)


def _sargan_sum() -> Check[Form]:
    family = FAMILIES["Sargan"]
    points = family.points(6)

    def judge(form: Form) -> Judgement:
        with mp.workdps(50):  # the partial fractions cancel at close rates
            shown = holds(points, bound(form, corrected=True), family.quadrature)
        note = "For any locations R is a finite sum of elementary terms. The chapter has the one for equal rates too."
        return Judgement(
            "no closed form", family.quadrature(**points[0]), "erratum", shown, note, point_text(points[0])
        )

    ours = FORMS["sargan-sum/unequal-rates"]
    tex = r"\text{no closed form if } \theta_i \ne 0", typeset(ours.right)
    return Check("claim/sargan-no-closed-form", replace(ours, tex=tex), judge)


def checks() -> Iterator[Check[Form]]:
    yield from _reductions()
    yield from _halves()
    yield _equal_scales()
    yield from _constructions()
    yield from _translations()
    yield _sargan_sum()
