"""Kernels of a T for which an increasing function y(T) has one of SciPy's standard distributions."""

import numpy as np
from scipy import special

from .._special.arrays import piecewise
from .._types import Array, Ends, Moments, Real
from .base import Kernel
from .native import NATIVE


class _Transform(Kernel):
    searches = False
    ends = (0.0, np.inf)
    base: Kernel

    def forward(self, t: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def backward(self, y: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def log_slope(self, t: Array, *shapes: Real) -> Array:
        raise NotImplementedError

    def support(self, *shapes: Real) -> Ends:
        return self.ends

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        # At an end of the support the two terms are inf - inf, so the limit is read just inside it.
        inner = np.clip(t, np.nextafter(self.ends[0], 1), np.nextafter(self.ends[1], 0))
        value = self.base.logpdf(self.forward(inner, *shapes)) + self.log_slope(inner, *shapes)
        return np.where((t < self.ends[0]) | (t > self.ends[1]) | np.isinf(t), -np.inf, value)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return self.base.cdf(self.forward(np.clip(t, *self.ends), *shapes))

    def sf(self, t: Array, *shapes: Real) -> Array:
        return self.base.sf(self.forward(np.clip(t, *self.ends), *shapes))

    def ppf(self, p: Array, *shapes: Real) -> Array:
        return self.backward(self.base.ppf(p), *shapes)

    def isf(self, p: Array, *shapes: Real) -> Array:
        return self.backward(self.base.isf(p), *shapes)

    def corners(self, *shapes: Real) -> Array:
        return self.backward(self.base.corners(), *shapes)


class Log(_Transform):
    """y = shift + alpha log t. The shapes are alpha and the shift."""

    def __init__(self, base: str) -> None:
        self.base = NATIVE[base]

    def forward(self, t: Array, *shapes: Real) -> Array:
        alpha, shift = shapes
        return shift + alpha * np.log(t)

    def backward(self, y: Array, *shapes: Real) -> Array:
        alpha, shift = shapes
        return np.exp((y - shift) / alpha)

    def log_slope(self, t: Array, *shapes: Real) -> Array:
        alpha, _ = shapes
        return np.log(alpha) - np.log(t)

    def tail_index(self, *shapes: Real) -> Ends:
        alpha, _ = shapes
        return np.inf, alpha


class _Logit(_Transform):
    """y = shift + alpha logit t is standard Laplace. For 1 - T the shift changes sign."""

    base = NATIVE["laplace"]
    ends = (0.0, 1.0)

    def __init__(self, sign: int = 1) -> None:
        self.sign = sign
        self.mirror = _Logit(-1) if sign > 0 else None

    def forward(self, t: Array, *shapes: Real) -> Array:
        alpha, shift = shapes
        return self.sign * shift + alpha * special.logit(t)

    def backward(self, y: Array, *shapes: Real) -> Array:
        alpha, shift = shapes
        return special.expit((y - self.sign * shift) / alpha)

    def log_slope(self, t: Array, *shapes: Real) -> Array:
        alpha, _ = shapes
        return np.log(alpha) - np.log(t) - np.log1p(-t)


class _Arcsinh(_Transform):
    """y = shift + alpha arcsinh t is standard Laplace."""

    base = NATIVE["laplace"]
    ends = (-np.inf, np.inf)

    def forward(self, t: Array, *shapes: Real) -> Array:
        alpha, shift = shapes
        return shift + alpha * np.arcsinh(t)

    def backward(self, y: Array, *shapes: Real) -> Array:
        alpha, shift = shapes
        return np.sinh((y - shift) / alpha)

    def log_slope(self, t: Array, *shapes: Real) -> Array:
        alpha, _ = shapes
        return np.log(alpha) - np.log(np.hypot(1, t))

    def tail_index(self, *shapes: Real) -> Ends:
        alpha, _ = shapes
        return alpha, alpha


class _RathieSwamee(_Transform):
    """y = a t + b t^(p + 1) is half-logistic. The shapes are a, b and p."""

    base = NATIVE["halflogistic"]
    searches = True

    def forward(self, t: Array, *shapes: Real) -> Array:
        a, b, p = shapes
        return np.where(a > 0, a * t, 0) + np.where(b > 0, b * t ** (p + 1), 0)

    def backward(self, y: Array, *shapes: Real) -> Array:
        # Either term alone reaches y later than both do. From there, Newton's method on log y(log t), which is
        # convex, descends without overshooting.
        a, b, p = shapes
        t = np.fmin(y / a, (y / b) ** (1 / (p + 1)))
        for _ in range(60):
            linear, value = np.where(a > 0, a * t, 0), self.forward(t, *shapes)
            step = np.nan_to_num(np.log(value / y) * value / (linear + (p + 1) * (value - linear)), posinf=0, neginf=0)
            t = t * np.exp(-step)
            if np.all(np.abs(step) < 1e-10):
                break
        return t

    def log_slope(self, t: Array, *shapes: Real) -> Array:
        a, b, p = shapes
        return np.logaddexp(np.log(a), np.log(b * (p + 1)) + p * np.log(t))


class _PowerGamma(Kernel):
    """T^c is gamma with shape a, as in SciPy's gengamma.

    With a large c, T^c underflows while the cdf is still sizeable. There the cdf is T^(a c) / Gamma(a + 1).
    """

    def support(self, *shapes: Real) -> Ends:
        return 0.0, np.inf

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        a, c = shapes
        value = np.log(c) + special.xlogy(a * c - 1, t) - t**c - special.gammaln(a)
        return np.where((t < 0) | np.isinf(t), -np.inf, value)

    def _log_start(self, t: Array, a: Real, c: Real) -> Array:
        return a * c * np.log(np.maximum(t, 0)) - special.gammaln(a + 1)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        a, c = shapes
        y = np.maximum(t, 0) ** c
        return np.where(y < 1e-200, np.exp(self._log_start(t, a, c)), special.gammainc(a, y))

    def sf(self, t: Array, *shapes: Real) -> Array:
        a, c = shapes
        y = np.maximum(t, 0) ** c
        return np.where(y < 1e-200, -np.expm1(self._log_start(t, a, c)), special.gammaincc(a, y))

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        def start(y: Array, p: Array, a: Real, c: Real) -> Array:
            return np.exp(((np.log1p(-p) if upper else np.log(p)) + special.gammaln(a + 1)) / (a * c))

        a, _ = shapes
        y = (special.gammainccinv if upper else special.gammaincinv)(a, p)
        return piecewise(y < 1e-200, start, lambda y, p, a, c: y ** (1 / c), y, p, *shapes)

    def moments(self, *shapes: Real) -> Moments:
        a, c = shapes
        mean = special.poch(a, 1 / c)
        return mean, special.poch(a, 2 / c) - mean**2


LOG_LOGISTIC = Log("logistic")
LOG_LAPLACE = Log("laplace")
LOGIT_LAPLACE = _Logit()
ARCSINH_LAPLACE = _Arcsinh()
RATHIE_SWAMEE = _RathieSwamee()
POWER_GAMMA = _PowerGamma()
