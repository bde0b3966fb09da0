"""Stress-strength probabilities in mpmath, from textbook densities and cdfs. It shares no code with the package."""

import numpy as np
from mpmath import exp, log, mp, mpf
from scipy import special, stats

#: name -> (pdf, cdf, sf) of the standard member, inside its support.
FORMULAS = {
    "norm": (mp.npdf, mp.ncdf, lambda t: mp.ncdf(-t)),
    "logistic": (lambda t: 1 / (2 * mp.cosh(t / 2)) ** 2, lambda t: 1 / (1 + exp(-t)), lambda t: 1 / (1 + exp(t))),
    "cauchy": (
        lambda t: 1 / (mp.pi * (1 + t * t)),
        lambda t: mp.atan2(1, -t) / mp.pi,
        lambda t: mp.atan2(1, t) / mp.pi,
    ),
    "uniform": (lambda t: 1, lambda t: t, lambda t: 1 - t),
    "gumbel_r": (
        lambda t: exp(-t - exp(min(-t, 99))),
        lambda t: exp(-exp(min(-t, 99))),
        lambda t: -mp.expm1(-exp(min(-t, 99))),
    ),
    "lognorm": (
        lambda t, s: mp.npdf(log(t) / s) / (s * t),
        lambda t, s: mp.ncdf(log(t) / s),
        lambda t, s: mp.ncdf(-log(t) / s),
    ),
    "weibull_min": (
        lambda t, c: c * t ** (c - 1) * exp(-min(t**c, 1e9)),
        lambda t, c: -mp.expm1(-min(t**c, 1e9)),
        lambda t, c: exp(-min(t**c, 1e9)),
    ),
    "fisk": (
        lambda t, c: c * t ** (c - 1) / (1 + t**c) ** 2,
        lambda t, c: 1 / (1 + t**-c),
        lambda t, c: 1 / (1 + t**c),
    ),
    "gamma": (
        lambda t, a: t ** (a - 1) * exp(-t) / mp.gamma(a),
        lambda t, a: mp.gammainc(a, 0, t, regularized=True),
        lambda t, a: mp.gammainc(a, t, regularized=True),
    ),
}
#: name -> the copula's cdf C(u, v)
COPULAS = {
    "FGM": lambda u, v, t: u * v * (1 + t * (1 - u) * (1 - v)),
    "Clayton": lambda u, v, t: max(u**-t + v**-t - 1, 0) ** (-1 / t),
    "Frank": lambda u, v, t: -mp.log1p(mp.expm1(-t * u) * mp.expm1(-t * v) / mp.expm1(-t)) / t,
    "Gumbel": lambda u, v, t: exp(-(((-log(u)) ** t + (-log(v)) ** t) ** (1 / t))),
}


class Variable:
    def __init__(self, name, *shapes, loc=0.0, scale=1.0):
        self.name, self.shapes, self.loc, self.scale = name, shapes, loc, scale
        self.frozen = getattr(stats, name)(*shapes, loc=loc, scale=scale)
        self.ends = getattr(stats, name).support(*shapes)

    def __repr__(self):
        return f"{self.name}{self.shapes, self.loc, self.scale}"

    def value(self, which, x):
        """The pdf (0), cdf (1) or sf (2)."""
        t = (mpf(x) - self.loc) / self.scale
        if not self.ends[0] < t < self.ends[1]:
            return mpf(which == (2 if t <= self.ends[0] else 1))
        t = min(max(t, -1e5), 1e5) if self.name in ("norm", "gumbel_r") else t  # beyond this the tails are nil
        return FORMULAS[self.name][which](t, *map(mpf, self.shapes)) / (self.scale if which == 0 else mp.one)

    def marks(self):
        """Points between which both tails vary moderately. They only cut the integral."""
        standard, p = getattr(stats, self.name)(*self.shapes), special.ndtr(-np.arange(0, 37, 0.75))
        with np.errstate(all="ignore"):
            t = np.r_[standard.ppf(p), standard.isf(p), self.ends]
        return [self.loc + self.scale * mpf(value) for value in t[np.isfinite(t)]]


def integral(function, marks):
    """mpmath's tolerance is absolute, so the integrand is scaled to a total near 1 first."""
    marks = sorted(set(marks))
    panels = list(zip(marks, marks[1:], strict=False))
    sizes = [(b - a) * max(function(a + (b - a) * k) for k in (mpf(1e-9), 0.5, 1 - mpf(1e-9))) for a, b in panels]
    rough = mp.fsum((b - a) * function((a + b) / 2) for a, b in panels) or max(sizes) or 1
    kept = [panel for panel, size in zip(panels, sizes, strict=True) if size > 1e-17 * rough]
    return rough * mp.fsum(
        mp.quad(lambda k, a=a, b=b: (b - a) * function(a + (b - a) * k) / rough, [0, 1]) for a, b in kept
    )


def probability(strength, stress, failure=True):
    """The failure probability or the reliability, under independence."""
    with mp.workdps(25):
        marks = strength.marks() + stress.marks()
        return float(integral(lambda x: stress.value(0, x) * strength.value(1 if failure else 2, x), marks))


def dependent_failure(strength, stress, copula, theta):
    """The conditional cdf comes from a difference quotient of the copula itself, at 120 digits."""

    def integrand(x):
        with mp.workdps(120):
            u, v = strength.value(1, x), stress.value(1, x)
            if min(v, 1 - v) < 1e-45 or u == 0:
                return mp.zero
            step = min(v, 1 - v) * mpf(10) ** -20
            low, high = (COPULAS[copula](u, v + k * step, mpf(theta)) for k in (-1, 1))
            return stress.value(0, x) * (high - low) / (2 * step)

    with mp.workdps(16):
        return float(integral(integrand, strength.marks() + stress.marks()))


def random_pair(rng):
    """Two variables of any shapes and widths, in any units, often far apart."""
    unit = 10 ** rng.uniform(-9, 9)

    def one(centre):
        name = str(rng.choice(list(FORMULAS)))
        spans = {"lognorm": (-2, 0.4), "weibull_min": (-0.3, 1.6), "fisk": (-0.2, 1.4), "gamma": (-0.3, 2)}
        shapes = [10 ** rng.uniform(*spans[name])] if name in spans else []
        if shapes and rng.random() < 0.7:
            return Variable(name, *shapes, scale=unit * centre / (shapes[0] if name == "gamma" else 1))
        return Variable(name, *shapes, loc=unit * centre, scale=unit * 10 ** rng.uniform(-2.5, 0.3))

    return one(10 ** rng.uniform(-0.2, 1)), one(1.0)
