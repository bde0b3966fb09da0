"""SciPy's families whose own formulas keep both tails, called without the overhead of their public methods."""

from collections.abc import Callable

import numpy as np
from scipy import special, stats

from .._special.arrays import piecewise
from .._types import Array, Ends, Moments, Real
from .base import Kernel

_INF = np.inf

#: Families with a tail that falls as a power: shapes -> (left index, right index).
POWER_TAILS: dict[str, Callable[..., Ends]] = {
    "alpha": lambda a: (_INF, 1.0),
    "betaprime": lambda a, b: (_INF, b),
    "burr": lambda c, d: (_INF, c),
    "burr12": lambda c, d: (_INF, c * d),
    "cauchy": lambda: (1.0, 1.0),
    "f": lambda dfn, dfd: (_INF, dfd / 2),
    "foldcauchy": lambda c: (_INF, 1.0),
    "genextreme": lambda c: (_INF, np.where(c < 0, np.divide(-1.0, c), _INF)),
    "genpareto": lambda c: (_INF, np.where(c > 0, np.divide(1.0, c), _INF)),
    "halfcauchy": lambda: (_INF, 1.0),
    "invgamma": lambda a: (_INF, a),
    "invweibull": lambda c: (_INF, c),
    "kappa3": lambda a: (_INF, a),
    "levy": lambda: (_INF, 0.5),
    "levy_l": lambda: (0.5, _INF),
    "loglaplace": lambda c: (_INF, c),
    "lomax": lambda c: (_INF, c),
    "mielke": lambda k, s: (_INF, s),
    "pareto": lambda b: (_INF, b),
    "skewcauchy": lambda a: (1.0, 1.0),
    "t": lambda df: (df, df),
}
#: Families whose density has a corner inside its support: shapes -> the corners.
CORNERS: dict[str, Callable[..., list[float]]] = {
    "dgamma": lambda a: [0.0],
    "dweibull": lambda c: [0.0],
    "laplace": lambda: [0.0],
    "loglaplace": lambda c: [1.0],
}


class Native(Kernel):
    """A SciPy family, through the methods that its subclass defines (`_cdf` and the like).

    With `polish`, SciPy's quantile only starts our own search: its inverse incomplete gamma and beta functions
    lose digits, or fail, far out.
    """

    def __init__(self, name: str, polish: bool = False) -> None:
        self.name, self.family, self.searches = name, getattr(stats, name), polish

    def _inside(self, method: str, below: float, above: float, t: Array, *shapes: Real) -> Array:
        def outside(t: Array, *shapes: Real) -> Array:
            return np.where(np.isnan(t), np.nan, np.where(t <= self.support(*shapes)[0], below, above))

        low, high = self.support(*shapes)
        inside = (t > low) & (t < high)
        if method == "_logpdf":
            inside = (t >= low) & (t <= high) & np.isfinite(t)
        return piecewise(inside, getattr(self.family, method), outside, t, *shapes)

    def support(self, *shapes: Real) -> Ends:
        return self.family._get_support(*shapes)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return self._inside("_logpdf", -_INF, -_INF, t, *shapes)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._inside("_cdf", 0.0, 1.0, t, *shapes)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self._inside("_sf", 1.0, 0.0, t, *shapes)

    def logcdf(self, t: Array, *shapes: Real) -> Array:
        return self._past_underflow(super().logcdf(t, *shapes), "_logcdf", -_INF, 0.0, t, *shapes)

    def logsf(self, t: Array, *shapes: Real) -> Array:
        return self._past_underflow(super().logsf(t, *shapes), "_logsf", 0.0, -_INF, t, *shapes)

    def _past_underflow(self, value: Array, method: str, below: float, above: float, *args: Real) -> Array:
        far = value < -700
        return (
            np.where(far, self._inside(method, below, above, *np.broadcast_arrays(*args)), value)
            if far.any()
            else value
        )

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        return (self.family._isf if upper else self.family._ppf)(p, *shapes)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return super().ppf(p, *shapes) if self.searches else self.guess(p, False, *shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return super().isf(p, *shapes) if self.searches else self.guess(p, True, *shapes)

    def corners(self, *shapes: Real) -> Array:
        return np.array(CORNERS[self.name](*shapes) if self.name in CORNERS else [])

    def tail_index(self, *shapes: Real) -> Ends:
        return POWER_TAILS[self.name](*shapes) if self.name in POWER_TAILS else (_INF, _INF)

    def moments(self, *shapes: Real) -> Moments | None:
        return None if self.name in POWER_TAILS else self.family.stats(*shapes)


class _Normal(Native):
    def at_score(self, z: Array, *shapes: Real) -> Array:
        return z


class _Lognormal(Native):
    def at_score(self, z: Array, *shapes: Real) -> Array:
        (s,) = shapes
        return np.exp(s * z)


class _Student(Native):
    """SciPy's formulas square t, which overflows. Long before that the tail is a pure power."""

    _FAR = 1e100

    def _excess(self, t: Array) -> Array:
        return np.maximum(np.abs(t) / self._FAR, 1)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        (df,) = shapes
        fall = np.where(np.abs(t) > self._FAR, (df + 1) * np.log(self._excess(t)), 0)
        return super().logpdf(np.clip(t, -self._FAR, self._FAR), df) - fall

    def cdf(self, t: Array, *shapes: Real) -> Array:
        (df,) = shapes
        value = super().cdf(np.maximum(t, -self._FAR), df)
        return np.where(t < -self._FAR, value * self._excess(t) ** -df, value)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self.cdf(-t, *shapes)


class _Beta(Native):
    """Beta(a, b), or Beta(b, a) with the same shapes."""

    def __init__(self, flipped: bool = False) -> None:
        super().__init__("beta", polish=True)
        self.flipped = flipped
        self.mirror = None if flipped else _Beta(flipped=True)

    def _ordered(self, a: Real, b: Real) -> tuple[Real, Real]:
        return (b, a) if self.flipped else (a, b)

    def _inside(self, method: str, below: float, above: float, t: Array, *shapes: Real) -> Array:
        return super()._inside(method, below, above, t, *self._ordered(*shapes))

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        return (special.betainccinv if upper else special.betaincinv)(*self._ordered(*shapes), p)


class _Triangle(Kernel):
    """SciPy's triang, whose own sf is 1 - cdf. The shape is the mode."""

    searches = False

    def __init__(self, flipped: bool = False) -> None:
        self.flipped = flipped
        self.mirror = None if flipped else _Triangle(flipped=True)

    def _sides(self, mode: Real) -> tuple[Real, Real]:
        """The widths of the rising and the falling side."""
        return (1 - mode, mode) if self.flipped else (mode, 1 - mode)

    @staticmethod
    def _mass(t: Array, rise: Real, fall: Real) -> Array:
        t = np.clip(t, 0, 1)
        return np.where(t < rise, t * t / rise, np.where(t < 1, rise + (t - rise) * (fall + (1 - t)) / fall, 1.0))

    @staticmethod
    def _point(p: Array, rise: Real, fall: Real) -> Array:
        # 1 - sqrt(fall (1 - p)), written so that it doesn't cancel when rise and p are small.
        return np.where(p < rise, np.sqrt(p * rise), (rise + p * fall) / (1 + np.sqrt(fall * (1 - p))))

    def support(self, *shapes: Real) -> Ends:
        return 0.0, 1.0

    def corners(self, *shapes: Real) -> Array:
        rise, _ = self._sides(*shapes)
        return np.array([rise])

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        rise, _ = self._sides(*shapes)
        return stats.triang.logpdf(t, rise)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._mass(t, *self._sides(*shapes))

    def sf(self, t: Array, *shapes: Real) -> Array:
        rise, fall = self._sides(*shapes)
        return self._mass(1 - t, fall, rise)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self._point(p, *self._sides(*shapes))

    def isf(self, p: Array, *shapes: Real) -> Array:
        rise, fall = self._sides(*shapes)
        return 1 - self._point(p, fall, rise)


_PLAIN = (
    "burr12 cauchy dweibull expon genextreme genpareto gompertz gumbel_l gumbel_r halfcauchy halflogistic "
    "invweibull laplace logistic loglaplace lomax pareto rayleigh uniform weibull_max weibull_min"
)
_POLISHED = "chi chi2 dgamma erlang gamma halfnorm invgamma maxwell nakagami"

NATIVE: dict[str, Kernel] = {
    **{name: Native(name) for name in _PLAIN.split()},
    **{name: Native(name, polish=True) for name in _POLISHED.split()},
    "norm": _Normal("norm"),
    "lognorm": _Lognormal("lognorm"),
    "t": _Student("t", polish=True),
    "beta": _Beta(),
    "triang": _Triangle(),
}
NATIVE["uniform"].mirror = Native("uniform")

#: Beyond this shape SciPy's incomplete gamma and beta functions no longer keep twelve digits in the tails.
LARGEST_SHAPE = 1e5
