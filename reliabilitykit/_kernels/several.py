"""Kernels made of several single laws: one of them picked at random, or the least or greatest of them all."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from .._types import Array, Ends, Moments, Real
from .base import Kernel, Law
from .moments import moment_of


def _basis(laws: Sequence[Law]) -> str:
    return next((law.kernel.basis for law in laws if not law.kernel.exact), Kernel.basis)


def _shared_doubt(laws: Sequence[Law], log_shares: Array, t: Array) -> Array:
    """The relative error of a density to which each law's adds in proportion to exp(log_shares)."""
    shares = np.exp(log_shares - np.logaddexp.reduce(log_shares))
    return np.nansum(shares * np.array([law.standard("density_doubt", t) for law in laws]), axis=0)


class Mixture(Kernel):
    """A weighted mixture of single laws."""

    def __init__(self, laws: Sequence[Law], weights: Array) -> None:
        self.parts = [(weight, law) for weight, law in zip(weights, laws, strict=True) if weight > 0]
        self.exact = all(law.kernel.exact for law in laws)
        self.basis = _basis(laws)

    def _sum(self, method: str, t: Array) -> Array:
        return np.minimum(sum(weight * law.standard(method, t) for weight, law in self.parts), 1)

    def _log_densities(self, t: Array) -> Array:
        return np.array([np.log(weight) + law.logpdf(t) for weight, law in self.parts])

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return np.logaddexp.reduce(self._log_densities(t))

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._sum("cdf", t)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self._sum("sf", t)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return self._sum("doubt", t)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return _shared_doubt([law for _, law in self.parts], self._log_densities(t), t)

    def corners(self, *shapes: Real) -> Array:
        return np.concatenate([law.corners() for _, law in self.parts])

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        sign = 1 if upper else -1
        points = [law.at_score(-sign * special.ndtri(np.minimum(p / weight, 0.5))) for weight, law in self.parts]
        return sign * np.max(sign * np.array(points), axis=0)

    def support(self, *shapes: Real) -> Ends:
        ends = np.array([law.support() for _, law in self.parts])
        return ends[:, 0].min(), ends[:, 1].max()

    def tail_index(self, *shapes: Real) -> Ends:
        left, right = np.array([law.kernel.tail_index(*law.shapes) for _, law in self.parts]).min(axis=0)
        return left, right

    def moments(self, *shapes: Real) -> Moments:
        weights = np.array([weight for weight, _ in self.parts])
        means, variances = (np.array([moment_of(law, order) for _, law in self.parts]) for order in (1, 2))
        mean = weights @ means
        return mean, weights @ (variances + (means - mean) ** 2) if np.isfinite(mean) else np.inf


class UnlikeExtreme(Kernel):
    """The least or greatest of independent single laws. As in `Extreme`, the product of their tails is in logs."""

    def __init__(self, laws: Sequence[Law], largest: bool) -> None:
        self.laws, self.largest = laws, largest
        self.exact, self.basis = all(law.kernel.exact for law in laws), _basis(laws)

    def _log_each(self, t: Array) -> Array:
        return np.array([law.standard("logcdf" if self.largest else "logsf", t) for law in self.laws])

    def _log_others(self, t: Array) -> Array:
        """For each law, the sum over the others. Its own can't be subtracted from the total, as it may be -inf."""
        logs = self._log_each(t)
        others = np.zeros_like(logs)
        others[1:] += np.cumsum(logs[:-1], axis=0)
        others[:-1] += np.cumsum(logs[:0:-1], axis=0)[::-1]
        return others

    def _log_densities(self, t: Array) -> Array:
        others = self._log_others(t)
        return np.where(others == -np.inf, others, others + np.array([law.logpdf(t) for law in self.laws]))

    def _tail(self, t: Array, upper: bool) -> Array:
        log_all = self._log_each(t).sum(axis=0)
        return 0.0 - np.expm1(log_all) if upper == self.largest else np.exp(log_all)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._tail(t, upper=False)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self._tail(t, upper=True)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return np.logaddexp.reduce(self._log_densities(t))

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return (np.exp(self._log_others(t)) * np.array([law.standard("doubt", t) for law in self.laws])).sum(axis=0)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return _shared_doubt(self.laws, self._log_densities(t), t)

    def corners(self, *shapes: Real) -> Array:
        low, high = self.support()
        found = np.concatenate([law.corners() for law in self.laws])
        return found[(found > low) & (found < high)]

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        points = [law.at_score(-special.ndtri(p) if upper else special.ndtri(p)) for law in self.laws]
        return np.max(points, axis=0) if self.largest else np.min(points, axis=0)

    def support(self, *shapes: Real) -> Ends:
        ends = np.array([law.support() for law in self.laws])
        low, high = ends.max(axis=0) if self.largest else ends.min(axis=0)
        return low, high

    def tail_index(self, *shapes: Real) -> Ends:
        left, right = np.array([law.kernel.tail_index(*law.shapes) for law in self.laws]).T
        return (left.sum(), right.min()) if self.largest else (left.min(), right.sum())
