"""Each formula's number, subject and condition."""

from dataclasses import replace

from ..forms import COUNT, POSITIVE, REAL, SHARE, Condition, Domain, Form, Precision, by_number
from ..notation import Formula
from ._formulas import densities as d
from ._formulas import general as g
from ._formulas import remarks as r
from ._formulas import symmetric as s
from ._formulas import two_piece as t
from ._symbols import FAMILY_SYMBOLS, joined

_BY_ENGINE = "rk.stress_strength serves for any pair"


def of_one(number: str, family: str, quantity: str, printed: Formula, corrected: Formula | None = None) -> Form:
    """A function of x, for one variable of the family."""
    title, symbols = FAMILY_SYMBOLS[family]
    x = POSITIVE if family == "LogLaplace" else SHARE if family == "LaplaceLB" else REAL
    return Form(number, f"{title}, {quantity}", printed, {"x": x, **symbols}, corrected)


def of_pair(
    number: str,
    family: str,
    printed: Formula | None,
    corrected: Formula | None = None,
    condition: Condition | None = None,
    quantity: str = "R",
) -> Form:
    """A formula for a strength and a stress of the family."""
    title, symbols = FAMILY_SYMBOLS[family]
    return Form(number, f"{title}, {quantity}", printed, joined(symbols, symbols), corrected, condition)


def _lower(other: str) -> Condition:
    return Condition("θ1 ≤ θ2", lambda theta1, theta2: theta1 <= theta2, f"({other}) serves there")


def _higher(other: str) -> Condition:
    return Condition("θ1 > θ2", lambda theta1, theta2: theta1 > theta2, f"({other}) serves there")


def _two_piece(
    number: str, family: str, condition: Condition, zero: str, printed: Formula, corrected: Formula | None = None
) -> Form:
    """A branch of R that is 0/0 where the two scales that face each other are equal."""
    remark = f"At {zero} it is 0/0, and its limit holds."
    return replace(of_pair(number, family, printed, corrected, condition), remark=remark, has_limit=True)


def _integrals(form: Form, where: dict[str, Formula] | None = None) -> Form:
    return replace(form, where=where or {}, precision=Precision.INTEGRAL)


def _subbotin(
    number: str, printed: Formula, corrected: Formula | None, text: str, test: Formula, otherwise: str
) -> Form:
    """A form of I1 and I2. The locations needn't be given; if they are, they must be equal."""
    condition = Condition(
        f"μ1 = μ2 and {text}",
        lambda p1, p2, mu1=0, mu2=0: mu1 == mu2 and test(p1, p2),
        f"{otherwise} serves for the other exponents, and {_BY_ENGINE}",
    )
    form = of_pair(number, "Subbotin", printed, corrected, condition, "I1 and I2")
    return _integrals(form, {"delta": s.subbotin_delta, **({"p sigma_p": s.symbols_of_4_7} if number == "4.7" else {})})


_SAME_MU = Condition("μ1 = μ2", lambda mu1=0, mu2=0: mu1 == mu2, f"the paper has no formula there; {_BY_ENGINE}")
SAME_THETA = Condition("θ1 = θ2", lambda theta1=0, theta2=0: theta1 == theta2, _SAME_MU.otherwise)
_MEDIANS = "β1^(−1/α1) {} β2^(−1/α2)"
_MIXTURE = "LaplaceNormalMixture"
_COMPOUND = "CompoundLaplaceGamma"
_OF_8_3: dict[str, Formula] = {"F1": s.compound_cdf, "I1 I2 I3": s.eq_8_4}

FORMS = by_number(
    replace(
        _integrals(of_pair("1.1", "Laplace", g.eq_1_1), {"f1 F2 low high": g.laplace_marginals}),
        subject="Any independent pair, R",
        remark="Here it takes the symbols of the standard Laplace pair.",
    ),
    _integrals(Form("1.2", "Gamma function, Γ(a)", g.eq_1_2, {"a": POSITIVE})),
    _integrals(Form("1.3", "Incomplete gamma function, the lower one", g.eq_1_3, {"a": POSITIVE, "x": POSITIVE})),
    _integrals(Form("1.4", "Incomplete gamma function, the upper one", g.eq_1_4, {"a": POSITIVE, "x": POSITIVE})),
    Form(
        "1.5",
        "Gauss hypergeometric function, its value",
        g.eq_1_5,
        {"a": REAL, "b": REAL, "c": POSITIVE, "x": REAL},
        condition=Condition("|x| < 1", lambda x: abs(x) < 1, "mpmath's hyp2f1 continues it"),
    ),
    of_one("2.1", "Laplace", "the density", d.eq_2_1),
    of_one("2.2", "Laplace", "the cdf", d.eq_2_2),
    _two_piece("2.3", "Laplace", _lower("2.4"), "φ₁ = φ₂", t.eq_2_3),
    _two_piece("2.4", "Laplace", _higher("2.3"), "φ₁ = φ₂", t.eq_2_4),
    of_one("3.1", "McGill", "the density", d.eq_3_1),
    of_one("3.2", "McGill", "the cdf", d.eq_3_2),
    _two_piece("3.3", "McGill", _lower("3.4"), "φ₁ = ψ₂", t.eq_3_3),
    _two_piece("3.4", "McGill", _higher("3.3"), "ψ₁ = φ₂", t.eq_3_4, t.eq_3_4_corrected),
    of_one("3.5", "HollaBhattacharya", "the density", d.eq_3_5, d.eq_3_5_corrected),
    of_one("3.6", "HollaBhattacharya", "the cdf", d.eq_3_6, d.eq_3_6_corrected),
    _two_piece("3.7", "HollaBhattacharya", _lower("3.8"), "φ₁ = φ₂", t.eq_3_7, t.eq_3_7_corrected),
    _two_piece("3.8", "HollaBhattacharya", _higher("3.7"), "φ₁ = φ₂", t.eq_3_8, t.eq_3_8_corrected),
    of_one("3.9", "PoiraudCasanova", "the density", d.eq_3_9),
    of_one("3.10", "PoiraudCasanova", "the cdf", d.eq_3_10),
    _two_piece("3.11", "PoiraudCasanova", _lower("3.12"), "α₁ + α₂ = 1", t.eq_3_11),
    _two_piece("3.12", "PoiraudCasanova", _higher("3.11"), "α₁ + α₂ = 1", t.eq_3_12),
    of_one("3.13", "HinkleyRevankar", "the density", d.eq_3_13),
    of_one("3.14", "HinkleyRevankar", "the cdf", d.eq_3_14),
    _two_piece("3.15", "HinkleyRevankar", _lower("3.16"), "σ₁ = k₁k₂σ₂", t.eq_3_15, t.eq_3_15_corrected),
    _two_piece("3.16", "HinkleyRevankar", _higher("3.15"), "σ₂ = k₁k₂σ₁", t.eq_3_16, t.eq_3_16_corrected),
    Form(
        "any-two-piece",
        "Any two-piece exponential pair, the failure probability",
        None,
        {"d": REAL, **joined(*[{"p": Domain(0, 1, "[]"), "u": POSITIVE, "v": POSITIVE}] * 2)},
        t.any_two_piece,
        Condition("d = θ1 − θ2 ≥ 0", lambda d: d >= 0, "exchange the two variables, and it gives R"),
        remark="Each variable has the mass p left of θ with the scale u, and the rest on the right with the scale v.",
    ),
    of_one("3.17", "SkewLaplace", "the density", d.eq_3_17, d.eq_3_17_corrected),
    of_one("3.18", "SkewLaplace", "the cdf", d.eq_3_18),
    of_pair("3.19", "SkewLaplace", t.eq_3_19),
    of_pair(
        "equal-skew-scales",
        "SkewLaplace",
        None,
        t.equal_skew_scales,
        Condition("φ1 = φ2", lambda phi1=1, phi2=1: phi1 == phi2, "(3.19) serves there"),
    ),
    of_one("4.1", "Subbotin", "the density", d.eq_4_1),
    of_one("4.2", "Subbotin", "the cdf", d.eq_4_2),
    _integrals(of_pair("4.3", "Subbotin", s.eq_4_3, None, _SAME_MU), {"I1 I2": s.eq_4_4}),
    _integrals(of_pair("4.4", "Subbotin", s.eq_4_4, None, _SAME_MU, "I1 and I2")),
    _integrals(of_pair("4.5", "Subbotin", s.eq_4_5, None, _SAME_MU, "I1 and I2"), {"delta": s.subbotin_delta}),
    _subbotin("4.6/p1>p2", s.eq_4_6_larger_p1, None, "p1 > p2", lambda p1, p2: p1 > p2, "(4.5)"),
    _subbotin(
        "4.6/p1<p2", s.eq_4_6_smaller_p1, s.eq_4_6_smaller_p1_corrected, "p1 < p2", lambda p1, p2: p1 < p2, "(4.5)"
    ),
    _subbotin("4.7", s.eq_4_7, s.eq_4_7_corrected, "p1 = p2 = p", lambda p1, p2: p1 == p2, "(4.6)"),
    of_one("5.1", "ReflectedGamma", "the density", d.eq_5_1),
    of_one("5.2", "ReflectedGamma", "the cdf", d.eq_5_2),
    _integrals(of_pair("5.3", "ReflectedGamma", s.eq_5_3, None, SAME_THETA), {"I1 I2": s.eq_5_4}),
    _integrals(of_pair("5.4", "ReflectedGamma", s.eq_5_4, None, SAME_THETA, "I1 and I2")),
    of_pair("5.5", "ReflectedGamma", s.eq_5_5, None, SAME_THETA, "I1 and I2"),
    of_one("6.1", "DoubleWeibull", "the density", d.eq_6_1),
    of_one("6.2", "DoubleWeibull", "the cdf", d.eq_6_2),
    of_one("7.1", "Sargan", "the density", d.eq_7_1),
    Form(
        "7.2",
        "Sargan, the coefficient",
        d.eq_7_2,
        {"k": COUNT, "n": COUNT},
        condition=Condition("k ≤ n", lambda k, n: k <= n, "the density has no such term"),
        remark="Elsewhere it is written γₖ⁽ⁿ⁾.",
    ),
    of_one("7.3", "Sargan", "the cdf", d.eq_7_3),
    of_pair(
        "7.4",
        "Sargan",
        s.eq_7_4,
        s.eq_7_4_corrected,
        Condition("θ1 = θ2 = 0", lambda theta1=0, theta2=0: theta1 == theta2 == 0, "(sargan-sum) serves there"),
    ),
    of_pair(
        "sargan-sum/unequal-rates",
        "Sargan",
        None,
        s.sargan_unequal_rates,
        Condition("α1 ≠ α2", lambda alpha1, alpha2: alpha1 != alpha2, "(sargan-sum/equal-rates) serves there"),
    ),
    of_pair(
        "sargan-sum/equal-rates",
        "Sargan",
        None,
        s.sargan_equal_rates,
        Condition("α1 = α2", lambda alpha1, alpha2: alpha1 == alpha2, "(sargan-sum/unequal-rates) serves there"),
    ),
    of_one("8.1", _COMPOUND, "the density", d.eq_8_1),
    of_one("8.2", _COMPOUND, "the cdf", d.eq_8_2),
    _integrals(of_pair("8.3/theta1<theta2", _COMPOUND, s.eq_8_3, None, _lower("8.3/theta1>theta2")), _OF_8_3),
    _integrals(
        of_pair("8.3/theta1>theta2", _COMPOUND, s.eq_8_3, s.eq_8_3_corrected, _higher("8.3/theta1<theta2")), _OF_8_3
    ),
    _integrals(of_pair("8.4", _COMPOUND, s.eq_8_4, quantity="I1 to I3")),
    of_pair("8.5", _COMPOUND, s.eq_8_5, s.eq_8_5_corrected, _lower("8.4"), "I1 and I3"),
    of_one("9.1", _MIXTURE, "the density", d.eq_9_1),
    of_one("9.2", _MIXTURE, "the cdf", d.eq_9_2),
    replace(
        of_pair("9.3", _MIXTURE, s.eq_9_3),
        where={"R11": s.laplace_parts, "R12": s.eq_9_6_corrected, "R21": s.eq_9_7, "R22": s.eq_9_5_corrected},
        remark="Each R_ij is the reliability of one part against another: take the corrected (9.5) and (9.6).",
    ),
    _integrals(of_pair("9.4", _MIXTURE, s.eq_9_4, quantity="R12 and R21")),
    of_pair("9.5", _MIXTURE, s.eq_9_5, s.eq_9_5_corrected, quantity="R22"),
    of_pair("9.6", _MIXTURE, s.eq_9_6, s.eq_9_6_corrected, quantity="R12"),
    of_pair("9.7", _MIXTURE, s.eq_9_7, quantity="R21"),
    of_one("10.1/density", "LogLaplace", "the density", d.eq_10_1_density),
    of_one("10.1/cdf", "LogLaplace", "the cdf", d.eq_10_1_cdf),
    _two_piece(
        "10.2/below",
        "LogLaplace",
        Condition(_MEDIANS.format("≤"), g.is_below, "(10.2/above) serves there"),
        "α₁ = α₂",
        t.eq_10_2_below,
    ),
    _two_piece(
        "10.2/above",
        "LogLaplace",
        Condition(
            _MEDIANS.format(">"),
            lambda alpha1, beta1, alpha2, beta2: not g.is_below(alpha1, beta1, alpha2, beta2),
            "(10.2/below) serves there",
        ),
        "α₁ = α₂",
        t.eq_10_2_above,
    ),
    replace(
        of_pair("10.3", "LaplaceLB", g.eq_10_3),
        subject="LB and LU systems, R",
        tex=r"P(X_2^* < X_1^*) = P(X_2^{**} < X_1^{**}) = P(X_2 < X_1), \text{ which is (10.2)}",
        has_limit=True,
    ),
)

LB_TRANSLATION = replace(
    of_one("claim/lb-translation", "LaplaceLB", "its translation", r.lb_cdf, r.lb_cdf_corrected),
    tex=(r"Y = \log\beta + \alpha\log\frac{X}{1\,X}", r"Y = \log\beta + \alpha\log\frac{X}{1 \boxed{-} X}"),
)
