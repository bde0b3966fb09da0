"""The logarithm of a positive variable, and the way back. Between them a product is a sum."""

import numpy as np

from .._kernels import points
from .._kernels.base import Kernel, Law
from .._kernels.points import Point
from .._special.arrays import EPS, HUGE
from .._types import Array, Ends, Real


class Logarithm(Kernel):
    """log(X / unit), for a single law that isn't negative."""

    exact, searches = False, False

    def __init__(self, law: Law, unit: float) -> None:
        self.law, self.unit, self.basis = law, unit, law.kernel.basis

    def _point(self, t: Array) -> Point:
        """Next to the unit, as the distance from it: a narrow variable would lose its digits in exp(t)."""
        is_near = np.abs(t) < 0.5
        return Point(self.unit * is_near, 0.0, self.unit * np.where(is_near, np.expm1(t), np.exp(t)), 1e-320)

    def _log(self, x: Real) -> Array:
        return np.log(np.maximum(x, 0) / self.unit)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return points.tail(self.law, self._point(t), upper=False)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return points.tail(self.law, self._point(t), upper=True)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        value = points.logpdf(self.law, self._point(t)) + t + np.log(self.unit)
        return np.where(np.abs(t) < 700, value, -np.inf)

    def _quantile(self, method: str, p: Array) -> Array:
        law = self.law
        return self._log(law.loc + law.scale * getattr(law.kernel, method)(p, *law.shapes)).clip(-680, 680)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self._quantile("ppf", p)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self._quantile("isf", p)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        # Where doubles have run out, all of the tail that was left is in doubt.
        inside = np.clip(t, -680, 680)
        point = self._point(inside)
        below, above = (points.tail(self.law, point, upper) for upper in (False, True))
        own = np.where(below < above, *(points.uncertainty(self.law, point, upper) for upper in (False, True)))
        return own + np.minimum(below, above) * (t != inside)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return points.either_way("density_doubt", self.law, self._point(t))

    def corners(self, *shapes: Real) -> Array:
        found = self.law.corners()
        return self._log(found[found > 0])

    def support(self, *shapes: Real) -> Ends:
        low, high = self.law.support()
        return self._log(low), self._log(high)


class Exponential(Kernel):
    """exp(S), for a single law of S. `index` is that of its upper tail, and `sides` is 2 if it has a negative twin."""

    exact = False

    def __init__(self, law: Law, index: float, sides: int) -> None:
        self.law, self.index, self.sides = law, index, sides
        self.basis, self.searches = law.kernel.basis, law.kernel.searches

    def _point(self, t: Array) -> Point:
        return Point(0.0, 0.0, np.log(np.maximum(t, 0)), EPS)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return points.tail(self.law, self._point(t), upper=False)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return points.tail(self.law, self._point(t), upper=True)

    def _log_density(self, t: Array) -> Array:
        return points.logpdf(self.law, self._point(t)) - np.log(t)

    def _log_density_at_zero(self) -> float:
        """The limit. It is shared with the twin, so that their mixture doesn't count it twice."""
        near, nearer = self._log_density(np.array([1e-20, 1e-40]))
        if abs(nearer - near) < 1e-6:
            return nearer - np.log(self.sides)
        return np.inf if nearer > near else -np.inf

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        value = np.where((t > 0) & (t <= HUGE), self._log_density(t), -np.inf)
        return np.where(t == 0, self._log_density_at_zero(), value) if np.any(t == 0) else value

    def ppf(self, p: Array, *shapes: Real) -> Array:
        law = self.law
        return np.exp(law.loc + law.scale * law.kernel.ppf(p, *law.shapes))

    def isf(self, p: Array, *shapes: Real) -> Array:
        law = self.law
        return np.exp(law.loc + law.scale * law.kernel.isf(p, *law.shapes))

    def doubt(self, t: Array, *shapes: Real) -> Array:
        point = self._point(t)
        log = np.asarray(point.offset)
        rounding = np.exp(points.logpdf(self.law, point)) * EPS * (1 + 2 * np.abs(log))
        return np.where(np.isfinite(log), points.either_way("doubt", self.law, point) + np.fmin(rounding, 1), 0.0)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return points.either_way("density_doubt", self.law, self._point(t))

    def corners(self, *shapes: Real) -> Array:
        return np.exp(self.law.corners())

    def support(self, *shapes: Real) -> Ends:
        low, high = self.law.support()
        return np.exp(low), np.exp(high)

    def tail_index(self, *shapes: Real) -> Ends:
        return np.inf, self.index
