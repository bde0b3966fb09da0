"""The least or greatest of n independent copies of another kernel. The shapes are n, then that kernel's."""

from typing import Any

import numpy as np

from .._checks import Array
from .base import Kernel


class Extreme(Kernel):
    """All n values lie on the far side of t with probability P^n, where P is sf for a minimum and cdf for a maximum.

    P^n is exp(n log P) and its complement -expm1(n log P), with log P from the smaller tail: at n = 1e12 a P that
    was rounded near 1 would leave four digits.
    """

    def __init__(self, parent: Kernel, largest: bool) -> None:
        self.parent, self.largest = parent, largest
        self.exact, self.searches = parent.exact, parent.searches
        self._log_one = parent.logcdf if largest else parent.logsf
        if parent.mirror is not None:
            self.mirror = Extreme(parent.mirror, not largest)

    def _log_all(self, t: Array, n: Any, *shapes: Any) -> Array:
        return n * self._log_one(t, *shapes)

    def _log_rank(self, t: Array, n: Any, *shapes: Any) -> Array:
        """log(n P^(n-1)), the derivative of P^n."""
        return np.log(n) + np.where(n == 1, 0.0, (n - 1) * self._log_one(t, *shapes))

    def _invert(self, log_all: Array, n: Any, *shapes: Any) -> Array:
        one, rest = np.exp(log_all / n), -np.expm1(log_all / n)
        return self.parent.quantile(*((one, rest) if self.largest else (rest, one)), *shapes)

    def logpdf(self, t: Array, *shapes: Any) -> Array:
        rank = self._log_rank(t, *shapes)
        return np.where(rank == -np.inf, rank, rank + self.parent.logpdf(t, *shapes[1:]))

    def cdf(self, t: Array, *shapes: Any) -> Array:
        return np.exp(self._log_all(t, *shapes)) if self.largest else 0.0 - np.expm1(self._log_all(t, *shapes))

    def sf(self, t: Array, *shapes: Any) -> Array:
        return 0.0 - np.expm1(self._log_all(t, *shapes)) if self.largest else np.exp(self._log_all(t, *shapes))

    def logcdf(self, t: Array, *shapes: Any) -> Array:
        return (self._log_all if self.largest else super().logcdf)(t, *shapes)

    def logsf(self, t: Array, *shapes: Any) -> Array:
        return (super().logsf if self.largest else self._log_all)(t, *shapes)

    def ppf(self, p: Array, *shapes: Any) -> Array:
        return self._invert(np.log(p) if self.largest else np.log1p(-p), *shapes)

    def isf(self, p: Array, *shapes: Any) -> Array:
        return self._invert(np.log1p(-p) if self.largest else np.log(p), *shapes)

    def support(self, *shapes: Any) -> tuple[Any, Any]:
        return self.parent.support(*shapes[1:])

    def doubt(self, t: Array, *shapes: Any) -> Array:
        return np.exp(self._log_rank(t, *shapes)) * self.parent.doubt(t, *shapes[1:])

    def tail_index(self, *shapes: Any) -> tuple[Any, Any]:
        left, right = self.parent.tail_index(*shapes[1:])
        return (shapes[0] * left, right) if self.largest else (left, shapes[0] * right)
