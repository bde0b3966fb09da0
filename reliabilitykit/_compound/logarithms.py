"""The logarithm of a positive variable, and the way back. Between them a product is a sum."""

from fractions import Fraction

import numpy as np
from scipy import special

from .._kernels import points
from .._kernels.base import Kernel, Law
from .._kernels.points import Point
from .._special.arrays import EPS, HUGE, exact_sum
from .._types import Array, Ends, Real
from .lazy import lazy
from .terms import Form, Term
from .wrappers import negated

_LIMIT = 680.0


def _ends(law: Law) -> tuple[Point, Point]:
    low, high = law.kernel.support(*law.shapes)
    if law.kernel.mirror is None:
        return Point(law.loc, 0.0, law.scale * low), Point(law.loc, 0.0, law.scale * high)
    from_top, _ = law.kernel.mirror.support(*law.shapes)
    return Point(law.loc, 0.0, law.scale * low), Point(law.loc, law.scale, -law.scale * from_top)


class _Logarithm(Kernel):
    """log(X / anchor), for a single law that isn't negative. The anchor is loc + end, and is never rounded."""

    exact, searches = False, False

    def __init__(self, law: Law, loc: float, end: float) -> None:
        self.law, self.loc, self.end, self.anchor, self.basis = law, loc, end, loc + end, law.kernel.basis

    def _point(self, t: Array) -> Point:
        """Next to the anchor, as the distance from it: a narrow variable would lose its digits in exp(t)."""
        is_near = np.abs(t) < 0.5
        end = np.asarray(self.end * is_near) if self.end else 0.0
        return Point(self.loc * is_near, end, self.anchor * np.where(is_near, np.expm1(t), np.exp(t)))

    def log(self, point: Point) -> Array:
        excess = (exact_sum(point.loc, point.end, -self.loc, -self.end) + point.offset) / self.anchor
        ratio = np.maximum(exact_sum(point.loc, point.end, point.offset), 0) / self.anchor
        return np.where(np.abs(excess) < 0.5, np.log1p(excess), np.log(ratio))

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return points.tail(self.law, self._point(t), upper=False)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return points.tail(self.law, self._point(t), upper=True)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        value = points.logpdf(self.law, self._point(t)) + t + np.log(self.anchor)
        return np.where(np.abs(t) < 700, value, -np.inf)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self.log(points.quantile(self.law, special.ndtri(p))).clip(-_LIMIT, _LIMIT)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self.log(points.quantile(self.law, -special.ndtri(p))).clip(-_LIMIT, _LIMIT)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        law, point = self.law, self._point(t)
        blur = np.nan_to_num(np.exp(points.logpdf(law, point)) * points.rounding(law, point), posinf=0)
        below, above = self._out_of_range
        lost = np.where(t < -_LIMIT, below, np.where(t > _LIMIT, above, 0.0))
        return points.either_way("doubt", law, point) + blur + lost

    @lazy
    def _out_of_range(self) -> Ends:
        """Both tails where doubles run out. From there on, all of that is in doubt."""
        return self.cdf(np.array(-_LIMIT)), self.sf(np.array(_LIMIT))

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return points.either_way("density_doubt", self.law, self._point(t))

    def corners(self, *shapes: Real) -> Array:
        law = self.law
        return self.log(Point(law.loc, 0.0, law.scale * law.kernel.corners(*law.shapes)))

    def support(self, *shapes: Real) -> Ends:
        low, high = _ends(self.law)
        return self.log(low), self.log(high)


def logarithm_of(law: Law, unit: float) -> Term:
    """log(X / unit). Each of its tails is anchored at the law's own end, if that isn't 0 or infinite."""
    anchors = [
        (float(end.loc + end.offset), 0.0) if not end.end else (float(end.loc), float(end.end))
        for end in _ends(law)
        if 0 < sum(end) < np.inf
    ] or [(unit, 0.0)]
    low, high = anchors[0], anchors[-1]
    start, end = (float(_Logarithm(law, unit, 0.0).log(Point(*anchor, 0.0))) for anchor in (low, high))
    form = Form(_Logarithm(law, *low), negated(_Logarithm(law, *high)), (), end - start)
    return Term(form, 1.0, Fraction(start), Fraction(end))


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
