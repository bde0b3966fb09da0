"""Each formula's number, subject and condition, and the TeX of those that aren't typeset from their source."""

from dataclasses import replace

from ..forms import COUNT, PAIRS, POSITIVE, REAL, Condition, Domain, Form, Precision, by_number
from ..notation import Formula
from . import _formulas as f

#: The end of the range of v2 on which the paper fitted (22) and (23).
LARGEST_V2 = 10

_ONE = {"sigma": POSITIVE, "mu": REAL}
_WEIGHTED = {"t": REAL, **_ONE, "b": REAL}
_VECTORS = {"sigma": replace(POSITIVE, shape="list"), "mu": Domain(shape="list"), "b": Domain(shape="list")}
_SUM = {"x": REAL, **_VECTORS}
_PAIR = {"mu1": REAL, "sigma1": POSITIVE, "mu2": REAL, "sigma2": POSITIVE}
_H = {"a": PAIRS, "b": PAIRS, "z": POSITIVE}

_NONZERO = Condition("b ≠ 0", lambda b: b != 0, "the term is then the constant 0")
_SOME_WEIGHT = Condition("not every b is 0", lambda b: any(b), "the sum is then the constant 0")
_FITTED = Condition(f"v2 ≤ {LARGEST_V2}", lambda v2: v2 <= LARGEST_V2, "(16) is exact, and serves everywhere")


def _h(orders: str, argument: str, a: str, b: str) -> str:
    return rf"H{orders}\left[{argument} \,\middle|\, \begin{{matrix}} {a} \\ {b} \end{{matrix}}\right]"


def _curve(name: str, level: float, height: float, rate: float, shift: float) -> str:
    return rf"{name} = {level:.3f} + {height:.3f}\,e^{{-{rate:.3f}/({shift:.3f} + v_2)}}\,({shift:.3f} + v_2)^{{-3/2}}"


_RATIO = (
    r"\frac{\prod_{j \le m}\Gamma(b_j + B_j s)\prod_{j \le n}\Gamma(1 - a_j - A_j s)}"
    r"{\prod_{j > m}\Gamma(1 - b_j - B_j s)\prod_{j > n}\Gamma(a_j + A_j s)}"
)
_MELLIN = rf"\int_0^\infty x^{{s-1}} H(cx)\,\mathrm{{d}}x = c^{{-s}}\,{_RATIO}"
_GAMMAS = r"\Gamma(1 - jt\sigma_i|b_i|)\,\Gamma(1 + jt\sigma_i|b_i|)"
_CENTRED = r"e^{x - \sum_i b_i\mu_i}"
_TOP, _BOTTOM = (rf"({shift}, \sigma_1|b_1|), \dots, ({shift}, \sigma_N|b_N|)" for shift in (0, 1))
_DENSITY = _h("^{N,N}_{N,N}", _CENTRED, _TOP, _BOTTOM)
_TWO, _V2 = "^{2,3}_{3,3}", r"\sigma_2/\sigma_1"
_REDUCED = r"e^{(\mu_2 - \mu_1)/\sigma_1}"
_FIT = r"(1 - d)\left(\frac{1 - 2d}{2 - 2d}\right)^{v_1^r}"


def _of_a_sum(number: str, quantity: str, formula: Formula, tex: str) -> Form:
    return Form(
        number,
        f"Sum of logistic variables, {quantity}",
        formula,
        _SUM,
        condition=_SOME_WEIGHT,
        where={"A m": f.without_zero_weights},
        tex=tex,
        precision=Precision.TEN_DIGITS,
    )


def _of_a_pair(number: str, formula: Formula, tex: str) -> Form:
    return Form(number, "Two logistic variables, R", formula, _PAIR, tex=tex, precision=Precision.TEN_DIGITS)


FORMS = by_number(
    Form("1", "Logistic variable, the density", f.eq_1, {"x": REAL, **_ONE}),
    Form("2", "Logistic variable, the cdf", f.eq_2, {"x": REAL, **_ONE}),
    Form(
        "3",
        "H-function, its value",
        f.eq_3,
        {**_H, "c": REAL},
        condition=Condition("Re s = c separates the two sets of poles", f.separates, "rk.fox_h finds a contour"),
        tex=rf"H(z) = \frac{{1}}{{2\pi i}}\int_L {_RATIO}\,z^{{-s}}\,\mathrm{{d}}s",
        precision=Precision.INTEGRAL,
    ),
    Form(
        "4",
        "H-function, the Mellin transform",
        f.eq_4,
        {**_H, "c": POSITIVE, "s": REAL},
        f.eq_4_corrected,
        Condition(
            "s lies between the two sets of poles",
            lambda a, b, s: f.separates(a, b, s),
            "the integral diverges there",
        ),
        tex=(_MELLIN + r"\,\boxed{z^{-s}}", _MELLIN),
    ),
    Form(
        "5",
        "Sum of logistic variables, its name Z",
        f.eq_5,
        {"b": Domain(shape="list"), "X": Domain(shape="list")},
        tex=r"Z = \sum_{i=1}^N b_i X_i",
    ),
    Form(
        "6",
        "Weighted logistic variable, the cdf",
        f.eq_6,
        {"y": REAL, **_ONE, "b": REAL},
        condition=_NONZERO,
        tex=r"P(bX \le y) = F(y;\ |b|\sigma,\ b\mu)",
    ),
    Form(
        "7",
        "Weighted logistic variable, the characteristic function",
        f.eq_7,
        _WEIGHTED,
        condition=_NONZERO,
        tex=r"\phi = \int_{-\infty}^\infty e^{jtx} f(x;\ \sigma|b|,\ \mu b)\,\mathrm{d}x",
        precision=Precision.INTEGRAL,
    ),
    Form(
        "8", "Weighted logistic variable, the characteristic function", f.eq_8, _WEIGHTED, precision=Precision.INTEGRAL
    ),
    Form(
        "9",
        "Beta function, its value",
        f.eq_9,
        {"a": POSITIVE, "b": POSITIVE},
        tex=r"B(a, b) = \int_0^1 r^{a-1}(1 - r)^{b-1}\,\mathrm{d}r",
        precision=Precision.INTEGRAL,
    ),
    Form("10", "Weighted logistic variable, the characteristic function", f.eq_10, _WEIGHTED),
    Form(
        "11",
        "Sum of logistic variables, the characteristic function",
        f.eq_11,
        {"t": REAL, **_VECTORS},
        tex=rf"\phi_Z = \prod_{{i=1}}^N e^{{jtb_i\mu_i}}\,{_GAMMAS}",
    ),
    Form(
        "12",
        "Sum of logistic variables, the density",
        f.eq_12,
        _SUM,
        condition=_SOME_WEIGHT,
        tex=rf"f_Z = \frac{{1}}{{2\pi}}\int_{{-\infty}}^\infty e^{{-jt(x - \sum_i b_i\mu_i)}}\prod_{{i=1}}^N {_GAMMAS}"
        r"\,\mathrm{d}t",
        precision=Precision.INTEGRAL,
    ),
    _of_a_sum("13", "the density", f.eq_13, f"f_Z = {_DENSITY}"),
    _of_a_sum("14", "the cdf", f.eq_14, rf"F_Z = \int_{{-\infty}}^x {_DENSITY}\,\mathrm{{d}}x"),
    _of_a_sum(
        "15", "the cdf", f.eq_15, "F_Z = " + _h("^{N,N+1}_{N+1,N+1}", _CENTRED, f"{_TOP}, (1, 1)", f"{_BOTTOM}, (0, 1)")
    ),
    _of_a_pair(
        "16",
        f.eq_16,
        "R = "
        + _h(
            _TWO,
            r"e^{\mu_2 - \mu_1}",
            r"(0, \sigma_1), (0, \sigma_2), (1, 1)",
            r"(1, \sigma_1), (1, \sigma_2), (0, 1)",
        ),
    ),
    Form(
        "17",
        "H-function, its value after a change of scale",
        f.eq_17,
        {**_H, "k": POSITIVE},
        tex=_h("", "z", "(a_j, A_j)", "(b_j, B_j)") + r" = k\," + _h("", "z^k", "(a_j, kA_j)", "(b_j, kB_j)"),
        precision=Precision.TEN_DIGITS,
    ),
    _of_a_pair(
        "18",
        f.eq_18,
        r"R = \frac{1}{\sigma_1}\,"
        + _h(_TWO, _REDUCED, rf"(0, {_V2}), (0, 1), (1, 1/\sigma_1)", rf"(1, {_V2}), (1, 1), (0, 1/\sigma_1)"),
    ),
    _of_a_pair(
        "19", f.eq_19, "R = " + _h(_TWO, _REDUCED, f"(0, {_V2}), (0, 1), (1, 1)", f"(1, {_V2}), (1, 1), (0, 1)")
    ),
    Form("20", "Pocket formula, that v1 ≤ 1 just where μ1 ≤ μ2", f.eq_20, _PAIR),
    Form("21", "Pocket formula, its shape", f.eq_21, {"v1": Domain(0, 1, "[]"), "d": Domain(0, 0.5), "r": POSITIVE}),
    Form("22", "Pocket formula, d", f.eq_22, {"v2": POSITIVE}, condition=_FITTED, tex=_curve("d", *f.D_CONSTANTS)),
    Form("23", "Pocket formula, r", f.eq_23, {"v2": POSITIVE}, condition=_FITTED, tex=_curve("r", *f.R_CONSTANTS)),
    Form(
        "24",
        "Pocket formula, R",
        f.eq_24,
        _PAIR,
        condition=replace(
            _FITTED, test=lambda mu1, sigma1, mu2, sigma2: f.ratios(mu1, sigma1, mu2, sigma2)[1] <= LARGEST_V2
        ),
        tex=rf"R \approx \begin{{cases}} {_FIT} + d, & v_1 = e^{{(\mu_1 - \mu_2)/\sigma_1}},\ v_2 = {_V2}, "
        rf"& \mu_1 \le \mu_2 \\[1ex] 1 - d - {_FIT}, & v_1 = e^{{(\mu_2 - \mu_1)/\sigma_2}},\ "
        r"v_2 = \sigma_1/\sigma_2, & \mu_1 > \mu_2 \end{cases}",
        remark="Our own warning, of which the paper claims nothing: it is an approximation to about 0.01, "
        "and a small probability from it can be out by orders of magnitude, on the unsafe side too.",
        rough_below=0.05,
    ),
)

#: The remarks in the text.
CLAIMS = by_number(
    Form(
        "claim/vector-names",
        "The sentence after (12), the density of the sum",
        f.eq_12_as_described,
        _SUM,
        f.eq_12,
        _SOME_WEIGHT,
        tex=(
            r"\boxed{\sigma} \text{ holds the means, and } \boxed{\mu} \text{ the scale parameters}",
            r"\boxed{\mu} \text{ holds the means, and } \boxed{\sigma} \text{ the scale parameters}",
        ),
        precision=Precision.INTEGRAL,
    ),
    Form(
        "claim/any-weights",
        "That (13) holds for all real weights, the density of the sum",
        f.eq_13_for_any_weights,
        _SUM,
        condition=_SOME_WEIGHT,
        tex=f"f_Z = {_DENSITY}",
    ),
    replace(
        FORMS["16"],
        number="claim/three-variables",
        subject="The variables of section 4.2, R",
        printed=f.eq_16_with_v1_as_printed,
        corrected=f.eq_16,
        tex=(r"v_1 = \mu_2 - \boxed{\mu_2}", r"v_1 = \mu_2 - \boxed{\mu_1}"),
    ),
    replace(
        FORMS["16"],
        number="claim/roles",
        subject="The roles in the introduction, the reliability of a strength X",
        corrected=f.eq_16_exchanged,
        tex=(
            r"R = P(X < Y), \text{ with } \boxed{X} \text{ the strength}",
            r"R = P(X < Y), \text{ with } \boxed{Y} \text{ the strength}",
        ),
    ),
    Form(
        "claim/equal-means",
        "Symmetric variables, R",
        f.one_half,
        _PAIR,
        condition=Condition("μ1 = μ2"),
    ),
    Form(
        "claim/estimator",
        "The simulation of section 5.1, the estimate of P(X1 < X2)",
        f.estimator,
        {"count": COUNT, "draws": COUNT},
        f.estimator_corrected,
        Condition("samples of 10⁵ values"),
        tex=(r"R_e = \sum_{i=1}^{10^5} I(x_i, y_i)", r"R_e = \boxed{\frac{1}{10^5}} \sum_{i=1}^{10^5} I(x_i, y_i)"),
    ),
)
