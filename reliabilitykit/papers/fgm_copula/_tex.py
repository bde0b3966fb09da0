"""The TeX of the formulas that aren't typeset from their source. A box marks a correction."""

_ORDER = r"R = \int_0^\infty \int_0^x h(x, y)\, \boxed{\mathrm{d}#1\,\mathrm{d}#2}"
EQ_1 = _ORDER.replace("#1", "x").replace("#2", "y"), _ORDER.replace("#1", "y").replace("#2", "x")
EQ_2 = r"h(x, y) = c\big(F(x), G(y)\big)\,f(x)\,g(y)"
EQ_7 = (
    r"H(x) = \frac{1}{2\pi i}\int_L \frac{\prod_{j \le m}\Gamma(b_j - B_j s)\prod_{j \le n}\Gamma(1 - a_j + A_j s)}"
    r"{\prod_{j > m}\Gamma(1 - b_j + B_j s)\prod_{j > n}\Gamma(a_j - A_j s)}\,x^s\,\mathrm{d}s"
)
_EQ_8 = (
    r"H(x) &= \sum_{h=1}^m \sum_{\nu=0}^\infty \frac{\prod_{j \le m, j \ne h}\Gamma(b_j - B_j t)"
    r"\prod_{j \le n}\Gamma(1 - a_j + A_j t)}{\prod_{j > m}\Gamma(1 - b_j + B_j t)\prod_{j > n}\Gamma(a_j - A_j t)}"
    r"\,\frac{(-1)^\nu x^t}{\nu!\,B_h} \\[1ex] t &= (b_h + \nu)/B_h, \quad \delta = \textstyle\sum B_j - \sum A_j"
)
_EQ_9 = (
    r"H(x) &= \sum_{h=1}^n \sum_{\nu=0}^\infty \frac{\prod_{j \le n, j \ne h}\Gamma(1 - a_j - A_j t)"
    r"\prod_{j \le m}\Gamma(b_j + B_j t)}{\prod_{j > n}\Gamma(a_j + A_j t)\prod_{j > m}\Gamma(1 - b_j - B_j t)}"
    r"\,\frac{(-1)^\nu x^{-t}}{\nu!\,A_h} \\[1ex] "
    r"t &= (1 - a_h + \nu)/A_h, \quad \delta = \textstyle\sum B_j - \sum A_j"
)
_A, _B = r"\boxed{\textstyle\prod_j A_j^{A_j}}", r"\boxed{\textstyle\prod_j B_j^{B_j}}"


def _aligned(*lines: str) -> str:
    return r"\begin{aligned} " + r" \\[1ex] ".join(lines) + r" \end{aligned}"


def _with_radius(series: str) -> tuple[str, str]:
    return _aligned(series, f"w &= {_A} \\Big/ {_B}"), _aligned(series, f"w &= {_B} \\Big/ {_A}")


EQ_8, EQ_9 = _aligned(_EQ_8), _aligned(_EQ_9)
EQ_8_WITH_RADIUS, EQ_9_WITH_RADIUS = _with_radius(_EQ_8), _with_radius(_EQ_9)
_EQ_11 = (
    r"I = \lambda^{-1} a^{-s/\lambda}\, H^{1,1}_{1,1}\left[b\,a^{-\lambda_1/\lambda} \,\middle|\, "
    r"\begin{matrix} (1 - s/\lambda,\ \boxed{#\lambda_1/\lambda}) \\ (0, 1) \end{matrix}\right]"
)
EQ_11 = _EQ_11.replace("#", "-"), _EQ_11.replace("#", "+")


def _double_series(alpha: str, beta: str) -> str:
    return _aligned(
        rf"I_{{{alpha},{beta}}} &= \sum_{{r=0}}^\infty \sum_{{s=0}}^\infty (-1)^{{r+s}}"
        rf"\frac{{({alpha})_r({beta})_s}}{{r!\,s!}}"
        r"\left[a_1 I^{1,p+1}_{1,A,B} + b_1(p+1)\,I^{1,p+1}_{p+1,A,B}\right]",
        r"A &= a_1(1+s) + a_2 r, \quad B = b_1(1+s) + b_2 r",
    )


EQ_33, EQ_50 = _double_series(r"\alpha", r"\beta"), _double_series("1", "2")
EQ_34 = r"(1 + x)^{-\gamma} = \sum_{r=0}^\infty \frac{(\gamma)_r(-x)^r}{r!}"
EQ_44 = (
    r"R = R_I + \theta D, \quad R_I \text{ from (45), and } D \text{ from } \boxed{\text{(48) as printed}}",
    r"R = R_I + \theta D, \quad R_I \text{ from (45), and } D \text{ from } \boxed{\text{the corrected (48)}}",
)
