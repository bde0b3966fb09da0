"""The least or greatest of n independent copies of another kernel. The shapes are n, then that kernel's."""

from dataclasses import replace

import numpy as np

from .._types import Array, Ends, Real
from .base import Kernel, Law


class Extreme(Kernel):
    """All n values lie on the far side of t with probability P^n, where P is sf for a minimum and cdf for a maximum.

    P^n is exp(n log P) and its complement -expm1(n log P), with log P from the smaller tail: at n = 1e12 a P that
    was rounded near 1 would leave four digits.
    """

    def __init__(self, parent: Kernel, largest: bool) -> None:
        self.parent, self.largest = parent, largest
        self.exact, self.searches = parent.exact, parent.searches
        self.basis, self.breaks = parent.basis, parent.breaks
        self._log_one = parent.logcdf if largest else parent.logsf
        if parent.mirror is not None:
            self.mirror = Extreme(parent.mirror, not largest)

    def _log_all(self, t: Array, n: Real, *shapes: Real) -> Array:
        return n * self._log_one(t, *shapes)

    def _log_rank(self, t: Array, n: Real, *shapes: Real) -> Array:
        """log(n P^(n-1)), the derivative of P^n."""
        return np.log(n) + np.where(n == 1, 0.0, (n - 1) * self._log_one(t, *shapes))

    def _invert(self, log_all: Array, n: Real, *shapes: Real) -> Array:
        one, rest = np.exp(log_all / n), -np.expm1(log_all / n)
        below, above = (one, rest) if self.largest else (rest, one)
        return self.parent.quantile(below, above, *shapes)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        n, *inherited = shapes
        rank = self._log_rank(t, n, *inherited)
        return np.where(rank == -np.inf, rank, rank + self.parent.logpdf(t, *inherited))

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return np.exp(self._log_all(t, *shapes)) if self.largest else 0.0 - np.expm1(self._log_all(t, *shapes))

    def sf(self, t: Array, *shapes: Real) -> Array:
        return 0.0 - np.expm1(self._log_all(t, *shapes)) if self.largest else np.exp(self._log_all(t, *shapes))

    def logcdf(self, t: Array, *shapes: Real) -> Array:
        return (self._log_all if self.largest else super().logcdf)(t, *shapes)

    def logsf(self, t: Array, *shapes: Real) -> Array:
        return (super().logsf if self.largest else self._log_all)(t, *shapes)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self._invert(np.log(p) if self.largest else np.log1p(-p), *shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self._invert(np.log1p(-p) if self.largest else np.log(p), *shapes)

    def support(self, *shapes: Real) -> Ends:
        _, *inherited = shapes
        return self.parent.support(*inherited)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        n, *inherited = shapes
        return np.exp(self._log_rank(t, n, *inherited)) * self.parent.doubt(t, *inherited)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        _, *inherited = shapes
        return self.parent.density_doubt(t, *inherited)

    def corners(self, *shapes: Real) -> Array:
        _, *inherited = shapes
        return self.parent.corners(*inherited)

    def tail_index(self, *shapes: Real) -> Ends:
        n, *inherited = shapes
        left, right = self.parent.tail_index(*inherited)
        return (n * left, right) if self.largest else (left, n * right)


def extreme_law(law: Law, n: Real, largest: bool) -> Law:
    return replace(law, kernel=Extreme(law.kernel, largest), shapes=(n, *law.shapes))
