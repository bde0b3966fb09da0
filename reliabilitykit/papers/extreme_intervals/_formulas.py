"""The paper's formulas as printed, beside one correction. It numbers none of them."""

from mpmath import expm1, floor, inf, log1p, mpf

from ..notation import Function, Num, integral

# The formatter would put each factor on a line of its own.
# fmt: off


def min_density(n: int, f: Num, F: Num) -> Num:
    h = n * f * (1 - F) ** (n - 1)
    return h


def max_density(n: int, f: Num, F: Num) -> Num:
    h = n * f * F ** (n - 1)
    return h


def log_logistic_min(g: Num, n: int, alpha: Num, beta: Num) -> Num:
    h = (
        n * (alpha * (g / beta) ** (alpha - 1) / (beta * (1 + (g / beta) ** alpha) ** 2))
        * (1 - 1 / (1 + (g / beta) ** alpha)) ** (n - 1)
    )
    return h


def log_logistic_min_corrected(g: Num, n: int, alpha: Num, beta: Num) -> Num:
    h = (
        n * (alpha * (g / beta) ** (alpha - 1) / (beta * (1 + (g / beta) ** alpha) ** 2))
        * (1 - 1 / (1 + (g / beta) ** -alpha)) ** (n - 1)
    )
    return h


def log_logistic_max(g: Num, n: int, alpha: Num, beta: Num) -> Num:
    h = (
        n * (alpha * (g / beta) ** (alpha - 1) / (beta * (1 + (g / beta) ** alpha) ** 2))
        * (1 / (1 + (g / beta) ** -alpha)) ** (n - 1)
    )
    return h


def unit_min(g: Num, n: int) -> Num:
    h = n * (1 / (1 + g) ** 2) * (1 - 1 / (1 + g**-1)) ** (n - 1)
    return h


def unit_max(g: Num, n: int) -> Num:
    h = n * (1 / (1 + g) ** 2) * (1 / (1 + g**-1)) ** (n - 1)
    return h


def density_of_min(n: int, alpha: Num, beta: Num) -> Function:
    """The h of the three integrals below. 1 - F is taken as one fraction, or the far tail would cancel."""

    def h(g: Num) -> Num:
        odds = (g / beta) ** alpha
        return n * alpha * odds / (g * (1 + odds) ** (n + 1))

    return h


def density_of_max(n: int, alpha: Num, beta: Num) -> Function:
    return lambda g: log_logistic_max(g, n, alpha, beta)


def cdf(g: Num, h: Function) -> Num:
    H = integral(lambda x: h(x), [0, g])
    return H


def mean(h: Function, beta: Num) -> Num:
    E = integral(lambda g: g * h(g), [0, beta, inf], power_tails=True)
    return E


def variance(h: Function, beta: Num) -> Num:
    V = (
        integral(lambda g: g**2 * h(g), [0, beta, inf], power_tails=True)
        - integral(lambda g: g * h(g), [0, beta, inf], power_tails=True) ** 2
    )
    return V


def interpolation(p: Num, g1: Num, g2: Num, H1: Num, H2: Num) -> Num:
    g_p = g1 + (g2 - g1) * (p - H1) / (H2 - H1)
    return g_p


def transform(u: Num, alpha: Num = 1, beta: Num = 1, gamma: Num = 0) -> Num:
    x = gamma + beta * (u / (1 - u)) ** (1 / alpha)
    return x


def uniform_quantile(largest: bool, n: int, p: Num) -> Num:
    """The quantile of the greatest or the least of n uniform values. This is ours: the paper searches a grid."""
    return p ** (1 / mpf(n)) if largest else -expm1(log1p(-p) / n)


def unit_quantile(largest: bool, n: int, p: Num) -> Num:
    """The same for the log-logistic distribution of Tables 1 and 2."""
    return transform(uniform_quantile(largest, n, p))


def from_grid(p: Num, exact: Num, step: Num, H: Function) -> Num:
    """The paper's procedure: interpolate between the two points of a grid from zero that enclose the quantile."""
    g1 = floor(exact / step) * step
    return interpolation(p, g1, g1 + step, H(g1), H(g1 + step))
