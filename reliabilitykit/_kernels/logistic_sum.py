"""The sum of logistic variables with scales a_i, the largest of them 1.

Its moment generating function is M(s) = prod(pi a s / sin(pi a s)), and sf(t) is the Mellin-Barnes integral of
M(s) exp(-s t) / s. All poles are real, so the contour can cross the axis at the saddle point, where nothing cancels,
and bend to the right, where the integrand dies fast. Nearby points share a contour: the terms are paid for once per
contour, and a point costs one short sum.
"""

import numpy as np
from scipy import special

from .._special.arrays import groups
from .._types import Array, Moments, Real
from .base import Kernel, PerShape

_STEP = 0.07
_ANGLE = 0.38
_U = np.arange(0, 9, _STEP)
_PATH = np.sin(_ANGLE) * (np.cosh(_U) - 1) + 1j * np.cos(_ANGLE) * np.sinh(_U)
_WEIGHT = (np.cos(_ANGLE) * np.cosh(_U) - 1j * np.sin(_ANGLE) * np.sinh(_U)) * np.where(_U == 0, 0.5, 1) * _STEP / np.pi
_LOGITS = np.arange(-10, 36, 0.1)
_BLOCK = 512


class _Sum(Kernel):
    def __init__(self, *scales: float) -> None:
        self.a, self.count = np.unique([a for a in scales if a > 1e-100], return_counts=True)
        c, gap = special.expit(_LOGITS), special.expit(-_LOGITS)
        x, sine = np.pi * self.a * c[:, None], self._sine(c, gap)
        # The saddle at c serves the point t = d/dc log(M / c), and the second derivative gives its width.
        self.t = ((1 - x * np.cos(x) / sine) @ self.count - 1) / c
        self.width = c / np.sqrt(((x / sine) ** 2 - 1) @ self.count + 1)
        self.log_sf = np.log(x / sine) @ self.count - c * self.t + np.log(self.width / c / np.sqrt(2 * np.pi))
        self.distance = np.cumsum(0.1 * c * gap / self.width)
        self.contours: dict[int, tuple[float, float, Array, Array]] = {}

    def _sine(self, s: Array, gap: Array) -> Array:
        """sin(pi a s) for each a. Next to the pole it comes from gap = 1 - s, whose digits 1 - a s would lose."""
        x, rest = self.a * s[:, None], (1 - self.a) + self.a * gap[:, None]
        return np.sin(np.pi * np.where(x.real < 0.5, x, rest))

    def _contour(self, rung: int) -> tuple[float, float, Array, Array]:
        if rung not in self.contours:
            logit, width = (np.interp(rung, self.distance, a) for a in (_LOGITS, self.width))
            c, gap = special.expit(logit), special.expit(-logit)
            offset = 1.2 * width * _PATH
            offset = offset[offset.imag < 200]
            s = c + offset
            log_m = np.log(np.pi * self.a * s[:, None] / self._sine(s, gap - offset)) @ self.count
            terms = np.exp(log_m - log_m[0].real) * 1.2 * width * _WEIGHT[: s.size]
            least = max(np.interp(rung - 0.5, self.distance, self.t), 0.0)
            size = np.abs(terms) * np.exp(-least * offset.real)
            used = np.flatnonzero(size > 1e-17 * size[0])[-1] + 1
            self.contours[rung] = c, log_m[0].real, offset[:used], np.array([terms, terms / s])[:, :used]
        return self.contours[rung]

    def _log_upper(self, t: Array, density: bool) -> Array:
        """The log of the density, or else of the sf, at |t|."""
        t = np.abs(t)
        out = -t  # right to rounding past the last contour
        near = np.flatnonzero(t < 1e15)
        rungs = np.rint(np.interp(t[near], self.t, self.distance)).astype(int)
        for group in groups(rungs):
            c, log_m, offset, (pdf_terms, sf_terms) = self._contour(rungs[group[0]])
            terms = pdf_terms if density else sf_terms
            for start in range(0, group.size, _BLOCK):
                index = near[group[start : start + _BLOCK]]
                total = (np.exp(-t[index, None] * offset) @ terms).real
                out[index] = log_m - c * t[index] + np.log(total)
        return out

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return self._log_upper(t, density=True)

    def sf(self, t: Array, *shapes: Real) -> Array:
        tail = np.where(t == 0, 0.5, np.exp(self._log_upper(t, density=False)))
        return np.where(t >= 0, tail, 1 - tail)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self.sf(-t)

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        right = self.t > 0
        t = np.interp(-np.log(p), np.r_[np.log(2), -self.log_sf[right]], np.r_[0, self.t[right]])
        return t if upper else -t


class SumKernel(PerShape):
    """The shapes are the terms' scales."""

    def moments(self, *shapes: Real) -> Moments:
        return 0.0, np.pi**2 / 3 * sum(a * a for a in shapes)


LOGISTIC_SUM = SumKernel(_Sum)
