"""Each formula's number, subject and condition."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..forms import COUNT, PAIRS, POSITIVE, REAL, Condition, Domain, Form, Precision, by_number
from ..notation import Formula
from ..summation import euler_double_series
from . import _tex
from ._formulas import distributions as d
from ._formulas import h_function as h
from ._formulas import theorem_1 as t1
from ._formulas import theorem_2 as t2

_NOT_NEGATIVE = Domain(0, ends="[)")
_THETA = {"theta": Domain(-1, 1, "[]")}
_GAMMA = dict.fromkeys(["alpha1", "beta1", "gamma1"], POSITIVE)
_WEIBULL = dict.fromkeys(["beta2", "gamma2"], POSITIVE)
_RATHIE_SWAMEE = {"x": POSITIVE, "a": _NOT_NEGATIVE, "b": _NOT_NEGATIVE, "p": Domain(-1, ends="[)")}
_H = {"a": PAIRS, "b": PAIRS, "x": POSITIVE}
_I = dict.fromkeys(["s", "a", "b", "lam", "lam1"], POSITIVE)
_ORDERS = {"alpha": COUNT, "beta": COUNT}

THEOREM_1 = _GAMMA | _WEIBULL | _THETA
COROLLARY_1 = dict.fromkeys(["theta1", "phi1", "theta2", "phi2"], POSITIVE) | _THETA
THEOREM_2 = dict.fromkeys(["a1", "b1", "a2", "b2"], _NOT_NEGATIVE) | {"p": Domain(-1)} | _THETA
COROLLARY_2 = {"a1": POSITIVE, "a2": POSITIVE} | _THETA
#: Corollary 3 at p = 0.
LINEAR = {name: domain for name, domain in THEOREM_2.items() if name != "p"}

_NO_SUCH = "there is no such distribution"
_PROPER = Condition("p > −1 and a + b > 0", lambda a, b, p: p > -1 and a + b > 0, _NO_SUCH)
_BOTH_PROPER = Condition(
    "p > −1, and a + b > 0 for each variable", lambda a1, b1, a2, b2: a1 + b1 > 0 and a2 + b2 > 0, _NO_SUCH
)
_BY_H = "rk.fox_h serves for any δ"
_BY_11 = "(11) serves everywhere"


def _general(number: str, quantity: str, printed: Formula, **where: Formula) -> Form:
    """Equations (1) to (6) hold for any positive pair. Here they take the symbols of Theorem 1."""
    return Form(
        number,
        f"FGM copula, {quantity}",
        printed,
        THEOREM_1,
        condition=Condition("any positive strength and stress"),
        where={"f F g G": d.marginals_of_theorem_1, **where},
        precision=Precision.INTEGRAL,
    )


def _residues(number: str, printed: Formula, text: str, test: Formula, tex: str | tuple[str, str]) -> Form:
    condition = Condition(f"{text}, with simple poles", test, _BY_H)
    subject = f"H-function by its residues on the {'right' if number[0] == '8' else 'left'}, its value"
    return Form(number, subject, printed, _H, condition=condition, tex=tex, precision=Precision.INTEGRAL)


def _by_h_function(
    number: str, subject: str, printed: Formula, symbols: Mapping[str, Domain], **where: Formula
) -> Form:
    where = {"integral_i": t1.by_h_function, **where}
    return Form(number, subject, printed, symbols, where=where, precision=Precision.TEN_DECIMALS)


def _by_integrals(number: str, subject: str, printed: Formula, **where: Formula) -> Form:
    where = {"I_ab": t2.integrals, **where}
    return Form(number, subject, printed, THEOREM_2, None, _BOTH_PROPER, where, precision=Precision.INTEGRAL)


def _binomial(number: str, power: str, printed: Formula, index: int) -> Form:
    test = (lambda a1, b1: a1 + b1 > 0) if index == 1 else (lambda a2, b2: a2 + b2 > 0)
    condition = Condition("x > 0 and a + b > 0", test, _NO_SUCH)
    remark = f"The sum is {power}, with D = 1 + exp(−x(a + b xᵖ))."
    symbols = {"x": POSITIVE, **THEOREM_2}
    return Form(number, f"Theorem 2, {power}", printed, symbols, None, condition, remark=remark)


def _euler(number: str, subject: str, printed: Formula, symbols: Mapping[str, Domain], given: str = "") -> Form:
    """A double series that holds only under Euler summation."""
    test = _BOTH_PROPER.test if "b1" in symbols else None
    return Form(
        number,
        subject,
        printed,
        symbols,
        partial(printed, double_series=euler_double_series),
        Condition(f"{given} and Euler summation".removeprefix(" and "), test, _NO_SUCH),
        precision=Precision.TEN_DECIMALS,
    )


_SERIES_OF_F = {"a": d.eq_16, "coefficient": d.coefficients}
_BRACKET = {"bracket": t2.brackets}
_NO_B = "b1 = b2 = 0"

FORMS = by_number(
    replace(_general("1", "R", d.eq_1), corrected=d.eq_1_corrected, tex=_tex.EQ_1),
    replace(
        _general("2", "the joint density", d.eq_2), symbols={"x": POSITIVE, "y": POSITIVE, **THEOREM_1}, tex=_tex.EQ_2
    ),
    Form("3", "FGM copula, its density", d.eq_3, {"u": Domain(0, 1, "[]"), "v": Domain(0, 1, "[]"), **_THETA}),
    _general("4", "R", d.eq_4, R_I=d.eq_5, D=d.eq_6),
    _general("5", "R_I", d.eq_5),
    _general("6", "D", d.eq_6),
    Form(
        "7",
        "H-function, its value",
        h.eq_7,
        {**_H, "c": REAL},
        condition=Condition("Re s = c separates the two sets of poles", h.separates, "rk.fox_h finds a contour"),
        tex=_tex.EQ_7,
        precision=Precision.INTEGRAL,
    ),
    _residues("8/delta>0", h.eq_8, "δ > 0", lambda a, b: h.delta(a, b) > 0, _tex.EQ_8),
    _residues(
        "8/delta=0",
        h.eq_8,
        "δ = 0 and x < w",
        lambda a, b, x: h.delta(a, b) == 0 and x < h.radius_corrected(a, b),
        _tex.EQ_8_WITH_RADIUS,
    ),
    _residues("9/delta<0", h.eq_9, "δ < 0", lambda a, b: h.delta(a, b) < 0, _tex.EQ_9),
    _residues(
        "9/delta=0",
        h.eq_9,
        "δ = 0 and x > w",
        lambda a, b, x: h.delta(a, b) == 0 and x > h.radius_corrected(a, b),
        _tex.EQ_9_WITH_RADIUS,
    ),
    Form("10", "The integral behind both theorems, I", h.eq_10, _I, precision=Precision.INTEGRAL),
    Form(
        "11",
        "The integral (10) as an H-function, I",
        h.eq_11,
        _I,
        h.eq_11_corrected,
        tex=_tex.EQ_11,
        precision=Precision.TEN_DIGITS,
    ),
    Form(
        "12",
        "The integral (10) as a series, I",
        h.eq_12,
        _I,
        partial(h.eq_12, series=h.accelerated),
        Condition(
            "λ1 < λ; or λ1 = λ and b < a; or λ1 = λ, b = a and s < λ",
            h.eq_12_converges,
            f"it diverges there. {_BY_11}, and so may (other-expansion)",
        ),
        precision=Precision.INTEGRAL,
    ),
    Form(
        "other-expansion",
        "The integral (10) as a series in a, I",
        None,
        _I,
        partial(h.eq_12_exchanged, series=h.accelerated),
        Condition(
            "λ1 > λ; or λ1 = λ and b > a; or λ1 = λ, b = a and s < λ",
            h.eq_12_exchanged_converges,
            f"it diverges there. {_BY_11}, and so may (12)",
        ),
        precision=Precision.INTEGRAL,
    ),
    Form("13", "Generalized gamma, the density", d.eq_13, {"x": POSITIVE, **_GAMMA}),
    Form("14", "Generalized gamma, the cdf", d.eq_14, {"x": POSITIVE, **_GAMMA}),
    Form("15", "Generalized gamma as a series, the cdf", d.eq_15, {"x": POSITIVE, **_GAMMA}, where=_SERIES_OF_F),
    Form("16", "Generalized gamma as a series, the factor a", d.eq_16, _GAMMA),
    Form("17", "Generalized gamma as a series, the coefficient", d.eq_17, {"r": COUNT, **_GAMMA}),
    Form("18", "Weibull, the density", d.eq_18, {"x": POSITIVE, **_WEIBULL}),
    Form("19", "Weibull, the cdf", d.eq_19, {"x": POSITIVE, **_WEIBULL}),
    Form("20", "Rathie-Swamee, the density", d.eq_20, _RATHIE_SWAMEE, condition=_PROPER),
    Form("21", "Rathie-Swamee, the cdf", d.eq_21, _RATHIE_SWAMEE, condition=_PROPER),
    _by_h_function("22", "Theorem 1, R", d.eq_4, THEOREM_1, **_SERIES_OF_F, R_I=t1.eq_23, D=t1.eq_24),
    _by_h_function("23", "Theorem 1, R_I", t1.eq_23, THEOREM_1),
    _by_h_function("24", "Theorem 1, D", t1.eq_24, THEOREM_1, **_SERIES_OF_F),
    _by_h_function("25", "Corollary 1, R", d.eq_4, COROLLARY_1, R_I=t1.eq_26, D=t1.eq_27),
    _by_h_function("26", "Corollary 1, R_I", t1.eq_26, COROLLARY_1),
    _by_h_function("27", "Corollary 1, D", t1.eq_27, COROLLARY_1),
    _by_integrals("28", "Theorem 2, R", d.eq_4, R_I=t2.eq_29, D=t2.eq_30),
    _by_integrals("29", "Theorem 2, R_I", t2.eq_29),
    _by_integrals("30", "Theorem 2, D", t2.eq_30),
    replace(_by_integrals("31", "Theorem 2, D", t2.eq_31), where={}),
    _by_integrals("32", "Theorem 2, D", t2.eq_32),
    replace(_euler("33", "Theorem 2, I_αβ", t2.eq_33, _ORDERS | THEOREM_2), where=_BRACKET, tex=_tex.EQ_33),
    Form(
        "34",
        "Binomial series, its sum",
        t2.eq_34,
        {"x": REAL, "gamma": POSITIVE},
        condition=Condition("|x| < 1", lambda x: abs(x) < 1, "the series diverges there"),
        tex=_tex.EQ_34,
    ),
    _binomial("35", "1/D₂", t2.eq_35, 2),
    _binomial("36", "1/D₂²", t2.eq_36, 2),
    _binomial("37", "1/D₁²", t2.eq_37, 1),
    _binomial("38", "1/D₁³", t2.eq_38, 1),
    _by_integrals("39", "Theorem 2, R_I", t2.eq_39, J1=t2.eq_40, J2=t2.eq_41),
    _by_integrals("40", "Theorem 2, J₁", t2.eq_40),
    _by_integrals("41", "Theorem 2, J₂", t2.eq_41),
    _euler("42", "Corollary 2, I_αβ", t2.eq_42, _ORDERS | COROLLARY_2, _NO_B),
    Form("43", "The integral (10) at b = 0, I", h.eq_43, dict.fromkeys(["t", "a", "lam"], POSITIVE)),
    replace(_euler("44", "Corollary 2, R", t2.eq_44, COROLLARY_2, _NO_B), corrected=t2.eq_44_corrected, tex=_tex.EQ_44),
    _euler("45", "Corollary 2, R_I", t2.eq_45, COROLLARY_2, _NO_B),
    _euler("46", "Corollary 2, D", t2.eq_46, COROLLARY_2, _NO_B),
    Form("47", "Corollary 2, the coefficient A_rs", t2.eq_47, {"r": COUNT, "s": COUNT}, t2.eq_47_corrected),
    replace(_euler("48", "Corollary 2, D", t2.eq_48, COROLLARY_2, _NO_B), corrected=t2.eq_48_corrected),
    _by_integrals("49", "Corollary 3, R under independence", t2.eq_29),
    replace(_euler("50", "Corollary 3, I₁₂", t2.eq_50, THEOREM_2), where=_BRACKET, tex=_tex.EQ_50),
    _euler("51", "Corollary 3, I₁₂", t2.eq_51, LINEAR, "p = 0"),
    _euler("52", "Corollary 3, R under independence", t2.eq_52, LINEAR, "p = 0"),
    _euler("53", "Corollary 4, R under independence", t2.eq_45, COROLLARY_2, _NO_B),
)
