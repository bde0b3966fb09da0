"""A histogram, whose cdf is a broken line. It is exact, empty bins and all."""

import numpy as np

from .._types import Array, Ends, Moments, Real
from .base import Kernel


class Histogram(Kernel):
    searches = False

    def __init__(self, edges: Array, heights: Array) -> None:
        masses = heights * np.diff(edges)
        if not (np.isfinite(masses).all() and (masses >= 0).all() and masses.any() and (np.diff(edges) > 0).all()):
            raise ValueError("a histogram needs increasing edges, and counts that are neither negative nor all 0")
        filled = np.flatnonzero(masses)
        self.breaks = edges[filled[0] : filled[-1] + 2]
        self._masses = masses[filled[0] : filled[-1] + 1] / masses.sum()
        self._heights = self._masses / np.diff(self.breaks)
        self._below = np.r_[0, np.cumsum(self._masses)]
        self._above = np.r_[0, np.cumsum(self._masses[::-1])]

    def support(self, *shapes: Real) -> Ends:
        return self.breaks[0], self.breaks[-1]

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return np.log(np.r_[0, self._heights, 0][np.searchsorted(self.breaks, t, side="right")])

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return np.interp(t, self.breaks, self._below, right=1).clip(max=1)

    def sf(self, t: Array, *shapes: Real) -> Array:
        return np.interp(-t, -self.breaks[::-1], self._above, right=1).clip(max=1)

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return np.interp(p, self._below, self.breaks)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return np.interp(p, self._above, self.breaks[::-1])

    def moments(self, *shapes: Real) -> Moments:
        middles = (self.breaks[1:] + self.breaks[:-1]) / 2
        mean = self._masses @ middles
        return mean, self._masses @ ((middles - mean) ** 2 + np.diff(self.breaks) ** 2 / 12)
