"""A foreign family that has a formula for its cdf and none for its density. We take its tails as they are."""

import numpy as np
from scipy import special

from .._special.arrays import EPS, HUGE, boundary
from .._types import Array, Ends, Real
from .base import Kernel, PerShape
from .quartiles import quartiles
from .source import Source, guarded


class _Member(Kernel):
    exact = False

    def __init__(self, source: Source, *shapes: float) -> None:
        self._source, self._shapes = source, shapes
        self._ends = np.array(source.support(*shapes), float)
        ((low, self._median, high),) = quartiles(source, self._ends[:1], self._ends[1:], [*shapes])
        self._spread = high - low
        self._noise = [self._measured_noise(upper) for upper in (False, True)]

    def _own(self, t: Array, upper: bool) -> Array:
        assert self._source.cdf
        if upper and self._source.sf:
            return guarded(self._source.sf, t, *self._shapes)
        below = guarded(self._source.cdf, t, *self._shapes)
        return 1 - below if upper else below

    def _tail(self, t: Array, upper: bool) -> Array:
        """Where the formula overflows into NaN, the tail has long run out."""
        value = self._own(t, upper)
        return np.where(np.isnan(value) & ~np.isnan(t), (t < self._median) == upper, value).clip(0, 1)

    def _measured_noise(self, upper: bool) -> float:
        """The tail's absolute error. One that is computed as a difference is rough, and ends long before 1e-308."""
        inner, outer = np.array([self._median]), self._ends[[int(upper)]].clip(-HUGE, HUGE)
        inner, _ = boundary(lambda t: self._tail(t, upper)[0] > 0, inner, outer)
        least = self._tail(inner, upper)[0]
        levels = np.logspace(-3, -14, 12)
        here, there = ((self.isf if upper else self.ppf)(levels * factor) for factor in (1, 1.002))
        t = np.linspace(here, there, 16)
        roughness = np.abs(np.diff(self._tail(t, upper), 6, axis=0)).max(axis=0) / special.comb(12, 6) ** 0.5
        # What the rounding of the argument explains is counted by the engine.
        explained = levels * (1e-13 + 0.008 * EPS * np.abs(here / (here - there)))
        return 4 * max(least, np.max(roughness, where=roughness > explained, initial=0))

    def support(self, *shapes: Real) -> Ends:
        return self._ends[0], self._ends[1]

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self._tail(t, upper=False)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self._tail(t, upper=True)

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        """By a central difference of the smaller tail, to about seven digits. No probability rests on it."""
        to_end = np.minimum(t - self._ends[0], self._ends[1] - t)
        step = 1e-5 * np.minimum(self._spread + np.abs(t - self._median), to_end)
        left, right = t - step, t + step
        change = np.where(t < self._median, self.cdf(right) - self.cdf(left), self.sf(left) - self.sf(right))
        return np.log(np.where((step > 0) & (change > 0), change / (right - left), 0))

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        return self._median + self._spread * super().guess(p, upper) / 2

    def doubt(self, t: Array, *shapes: Real) -> Array:
        noise = np.where(t < self._median, *self._noise) + 1e-13 * np.minimum(self.cdf(t), self.sf(t))
        return np.where((t < self._ends[0]) | (t > self._ends[1]), 0.0, noise)


class FromCdf(PerShape):
    exact, basis = False, "cdf"

    def __init__(self, source: Source) -> None:
        super().__init__(lambda *shapes: _Member(source, *shapes))
        self._source = source

    def support(self, *shapes: Real) -> Ends:
        return self._source.support(*shapes)

    def tail_index(self, *shapes: Real) -> Ends:
        return self._source.tail_index(*shapes)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return self._each("doubt", t, *shapes)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return np.full(np.shape(t), 1e-7)
