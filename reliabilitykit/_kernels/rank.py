"""The k-th smallest of n independent copies of another kernel. The shapes are k and n, then that kernel's."""

import numpy as np
from scipy import special

from .._special.arrays import EPS, log_of, piecewise
from .._types import Array, Ends, Real
from .base import Kernel


def _at_least(count: Real, rest: Real, chance: Array, complement: Array) -> Array:
    """The probability of `count` or more successes in count + rest - 1 trials, from the smaller of the two chances."""
    # With whole shapes SciPy raises 1 - p to the n-th power, which loses digits. The next double avoids that route.
    count, rest = (np.where(shape > 100, np.nextafter(shape, np.inf), shape) for shape in (count, rest))
    return piecewise(
        chance < 0.5,
        lambda a, b, p, q: special.betainc(a, b, p),
        lambda a, b, p, q: special.betaincc(b, a, q),
        count,
        rest,
        chance,
        complement,
    )


class Rank(Kernel):
    """The parent's cdf at this variable is a beta variable with the shapes k and n - k + 1."""

    exact = False

    def __init__(self, parent: Kernel, from_top: bool = False) -> None:
        self.parent, self.from_top = parent, from_top
        self.basis, self.breaks = parent.basis, parent.breaks
        if parent.mirror is not None:
            self.mirror = Rank(parent.mirror, not from_top)

    def _unpack(self, shapes: tuple[Real, ...]) -> tuple[Real, Real, list[Real]]:
        """The rank from below, the rank from above, and the parent's shapes."""
        k, n, *inherited = shapes
        return (n - k + 1, k, inherited) if self.from_top else (k, n - k + 1, inherited)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        a, b, inherited = self._unpack(shapes)
        return _at_least(a, b, self.parent.cdf(t, *inherited), self.parent.sf(t, *inherited))

    def sf(self, t: Array, *shapes: Real) -> Array:
        a, b, inherited = self._unpack(shapes)
        return _at_least(b, a, self.parent.sf(t, *inherited), self.parent.cdf(t, *inherited))

    def _log_beta_density(self, t: Array, *shapes: Real) -> tuple[Array, Array]:
        """And the parent's smaller tail."""
        a, b, inherited = self._unpack(shapes)
        below, above = self.parent.cdf(t, *inherited), self.parent.sf(t, *inherited)
        powers = np.where(a > 1, (a - 1) * log_of(below, above), 0) + np.where(b > 1, (b - 1) * log_of(above, below), 0)
        return powers - special.betaln(a, b), np.minimum(below, above)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        *_, inherited = self._unpack(shapes)
        weight, _ = self._log_beta_density(t, *shapes)
        return np.where(weight == -np.inf, weight, weight + self.parent.logpdf(t, *inherited))

    def doubt(self, t: Array, *shapes: Real) -> Array:
        *_, inherited = self._unpack(shapes)
        weight, tail = self._log_beta_density(t, *shapes)
        # With many copies, the rounding of the parent's own tail is magnified.
        return np.exp(weight) * (self.parent.doubt(t, *inherited) + 8 * EPS * tail)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        *_, inherited = self._unpack(shapes)
        return self.parent.density_doubt(t, *inherited)

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        a, b, inherited = self._unpack(shapes)
        near, far = (b, a) if upper else (a, b)
        # SciPy's inverses fail far out, where the leading term of the series is all but exact.
        leading = np.exp((np.log(p * near) + special.betaln(near, far)) / near)
        is_far_out = leading * far < 1e-3
        own = np.where(is_far_out, leading, special.betaincinv(near, far, p))
        other = np.where(is_far_out, 1 - leading, special.betainccinv(far, near, p))
        below, above = (other, own) if upper else (own, other)
        return self.parent.quantile(below, above, *inherited)

    def corners(self, *shapes: Real) -> Array:
        *_, inherited = self._unpack(shapes)
        return self.parent.corners(*inherited)

    def support(self, *shapes: Real) -> Ends:
        *_, inherited = self._unpack(shapes)
        return self.parent.support(*inherited)

    def tail_index(self, *shapes: Real) -> Ends:
        a, b, inherited = self._unpack(shapes)
        left, right = self.parent.tail_index(*inherited)
        return a * left, b * right
