"""Both tails of a distribution, rebuilt from its density alone.

A foreign distribution's sf is often 1 - cdf, and its ppf a coarse search, but its density is nearly always a plain
formula. So we integrate the density inwards from each end, on Chebyshev panels that are refined relative to the
mass beyond them, and keep the integration's error as `doubt`.
"""

import time
import warnings
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .._special import panels
from .._special.arrays import EPS, piecewise
from .._types import Array, Ends, Real
from .base import Kernel, PerShape

_TOLERANCE = 2e-13
_MOST_PANELS = 12000
#: Refinement of one tail stops here, and what is unresolved becomes doubt. Only numerical densities are this slow.
_SECONDS = 8.0


def _series(coefficients: Array, panel: Array, x: Array) -> Array:
    """Clenshaw's recurrence, each point with its own panel's coefficients."""
    b1 = b2 = np.zeros_like(x)
    for row in coefficients[:0:-1]:
        b1, b2 = row[panel] + 2 * x * b1 - b2, b1
    return coefficients[0][panel] + x * b1 - b2


class _Half:
    """The mass beyond each point on one side of the centre, as a function of a stretched distance u >= 0."""

    def __init__(self, logpdf: Callable[[Array], Array], centre: float, spread: float, end: float) -> None:
        self.logpdf, self.centre, self.spread, self.end = logpdf, centre, spread, end
        self.sign, self.bounded = np.sign(end - centre), bool(np.isfinite(end))
        self.deadline = time.monotonic() + _SECONDS
        low, high, values = self._refine(self._first_edges())
        area, error = panels.apply_rule(values, high - low)
        rest, rest_doubt = self._remainder(low, high, values)
        self.edges = np.r_[low, high[-1]]
        self.beyond = np.cumsum(np.r_[area, rest][::-1])[::-1]
        # The coefficients measure the noise of single nodes, and a third of that bounds the noise of their sum.
        self.doubt = np.cumsum(np.r_[error / 3, rest_doubt][::-1])[::-1]
        self.density = (values @ panels.TO_COEFFICIENTS).T
        self.partial = -chebyshev.chebint(self.density, lbnd=1) * (high - low) / 2

    def point(self, u: Array) -> tuple[Array, Array]:
        """x(u) and log|dx/du|: exponential towards a finite end, sinh towards an infinite one."""
        if self.bounded:
            span = self.centre - self.end
            x = np.where(u < 0.5, self.centre + span * np.expm1(-u), self.end + span * np.exp(-u))
            return x, np.log(abs(span)) - u
        return self.centre + self.sign * self.spread * np.sinh(u), np.log(self.spread * np.cosh(u))

    def stretch(self, x: Array) -> Array:
        if self.bounded:
            span = self.centre - self.end
            left = np.maximum((x - self.end) / span, 0)
            return np.where(left > 0.5, -np.log1p((x - self.centre) / span), -np.log(left))
        return np.arcsinh(np.abs(x - self.centre) / self.spread)

    def _sample(self, u: Array) -> Array:
        x, log_slope = self.point(u)
        return np.nan_to_num(np.exp(self.logpdf(x) + log_slope), nan=0.0, posinf=0.0)

    def _first_edges(self) -> Array:
        """Edges that double outwards, until the density has died or doubles run out."""
        if self.bounded:
            span = abs(self.centre - self.end)
            u, last = min(self.spread / span, 1.0), np.log(span / max(4 * EPS * abs(self.end), 1e-300))
        else:
            u, last = 1.0, min(690 - np.log(self.spread), 700.0)
        edges = [0.0]
        while edges[-1] < last:
            edges.append(min(u, last))
            if len(edges) > 3 and self._sample(np.array(edges[-1:]))[0] < 1e-310:
                break
            u *= 2
        return np.array(edges)

    def _refine(self, edges: Array) -> tuple[Array, Array, Array]:
        low, high = edges[:-1], edges[1:]
        started = time.monotonic()
        values = self._sample(panels.nodes(low, high))
        cost, noisy = (time.monotonic() - started) / low.size, np.zeros(low.size, bool)
        for _ in range(60):
            area, error = panels.apply_rule(values, high - low)
            beyond = np.cumsum(area[::-1])[::-1] - area
            beyond[-1] = area[-1] / 100
            rough = (error > _TOLERANCE * np.maximum(beyond, 0) + 1e-300) & ~noisy & (high - low > 16 * EPS * high)
            room = min(_MOST_PANELS - low.size, int((self.deadline - time.monotonic()) / (2 * cost + 1e-9)))
            chosen = np.flatnonzero(rough)
            if not chosen.size or room <= 0:
                break
            chosen = np.sort(chosen[np.argsort(-error[chosen])[: max(room // 2, 1)]])
            new_low, new_high = panels.split(low[chosen], high[chosen], 2)
            started = time.monotonic()
            new = self._sample(panels.nodes(new_low, new_high))
            cost = (time.monotonic() - started) / new_low.size
            new_area, new_error = (a.reshape(-1, 2) for a in panels.apply_rule(new, new_high - new_low))
            # Halving cures a kink in at least one half. If it cures neither, the density itself is noisy there.
            stuck = (
                (new_error.min(axis=1) > error[chosen] / 10)
                & (new_area.min(axis=1) > area[chosen] / 4)
                & (error[chosen] < 1e-4 * area[chosen])
            )
            order = np.argsort(np.r_[np.delete(low, chosen), new_low])
            low, high, noisy, values = (
                np.concatenate([np.delete(old, chosen, axis=0), added])[order]
                for old, added in ((low, new_low), (high, new_high), (noisy, np.repeat(stuck, 2)), (values, new))
            )
        return low, high, values

    def _remainder(self, low: Array, high: Array, values: Array) -> tuple[float, float]:
        """The mass past the last panel, and the doubt about it."""
        if values[-1, -1] == 0:  # the density's formula gave out, or the true support ends early
            self.rate = np.inf
            alive = np.flatnonzero(values.any(axis=1))
            return 0.0, min(100 * values[alive[-1]].max(), 1e-13) if alive.size else 1.0
        before = self._sample(np.maximum(high[-1:] - 4, 0))[0]
        self.rate = max(np.log(before / values[-1, -1]) / 4, 1e-3)
        return values[-1, -1] / self.rate, values[-1, -1] / self.rate

    def _locate(self, x: Array) -> tuple[Array, Array, Array]:
        u = self.stretch(x)
        panel = np.clip(np.searchsorted(self.edges, u) - 1, 0, self.edges.size - 2)
        local = 2 * (u - self.edges[panel]) / (self.edges[panel + 1] - self.edges[panel]) - 1
        return u, panel, np.clip(local, -1, 1)

    def tail(self, x: Array) -> Array:
        u, panel, local = self._locate(x)
        inside = np.maximum(self.beyond[panel + 1] + _series(self.partial, panel, local), 0)
        return np.where(u > self.edges[-1], self.beyond[-1] * np.exp(self.rate * (self.edges[-1] - u)), inside)

    def log_density(self, x: Array) -> Array:
        u, panel, local = self._locate(x)
        inside = np.maximum(_series(self.density, panel, local), 0)
        return np.log(np.where(u > self.edges[-1], self.rate * self.tail(x), inside)) - self.point(u)[1]

    def tail_doubt(self, x: Array) -> Array:
        u, panel, _ = self._locate(x)
        return np.where(u > self.edges[-1], self.doubt[-1], self.doubt[panel])

    def guess(self, p: Array) -> Array:
        return self.point(np.interp(-np.log(p), -np.log(np.maximum(self.beyond, 1e-320)), self.edges))[0]


class Table(Kernel):
    """One distribution, from its log density, its support and rough quartiles."""

    def __init__(self, logpdf: Callable[[Array], Array], ends: Ends, quartiles: Array, floor: float = 0.0) -> None:
        def guarded(x: Array) -> Array:
            try:
                return logpdf(x)
            except (ArithmeticError, ValueError, RuntimeError):  # some of SciPy's raise far out
                return np.array([guarded(part) for part in x]) if np.ndim(x) else np.array(np.nan)

        self.ends = float(ends[0]), float(ends[1])
        # Off the median, where symmetric families have their cusp.
        self.centre = float(quartiles[1] + 0.01 * (quartiles[2] - quartiles[1]))
        spread = float(quartiles[2] - quartiles[0])
        if not (self.ends[0] < self.centre < self.ends[1] and 0 < spread < np.inf):
            raise ValueError("this distribution can't be integrated: its own ppf gives no usable quartiles")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the density's own complaints are superseded by the measured doubt
            self.lower, self.upper = (_Half(guarded, self.centre, spread, end) for end in self.ends)
        self.mass = self.lower.beyond[0] + self.upper.beyond[0]
        if not 0.5 < self.mass < 2:
            raise ValueError(f"this distribution can't be integrated: its density has mass {self.mass:.3g}, not 1")
        # Mass that the panels' errors don't account for may have been missed anywhere.
        explained = 3 * (self.lower.doubt[0] + self.upper.doubt[0]) + 3e-13
        self.floor = floor + (abs(self.mass - 1) if abs(self.mass - 1) > explained else 0.0)

    def support(self, *shapes: Real) -> Ends:
        return self.ends

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return piecewise(t < self.centre, self.lower.log_density, self.upper.log_density, t) - np.log(self.mass)

    def cdf(self, t: Array, *shapes: Real) -> Array:
        return piecewise(t < self.centre, self.lower.tail, lambda x: self.mass - self.upper.tail(x), t) / self.mass

    def sf(self, t: Array, *shapes: Real) -> Array:
        return piecewise(t < self.centre, lambda x: self.mass - self.lower.tail(x), self.upper.tail, t) / self.mass

    def guess(self, p: Array, upper: bool, *shapes: Real) -> Array:
        return (self.upper if upper else self.lower).guess(p)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        local = piecewise(t < self.centre, self.lower.tail_doubt, self.upper.tail_doubt, t)
        spread = abs(self.mass - 1) * np.minimum(self.cdf(t), self.sf(t))
        return np.where((t < self.ends[0]) | (t > self.ends[1]), 0.0, local + spread + self.floor)


class Rebuilt(PerShape):
    """A family of tables."""

    exact = False

    def __init__(
        self,
        build: Callable[..., Kernel],
        logpdf: Callable[..., Array],
        support: Callable[..., Ends],
        tail_index: Callable[..., Ends],
    ) -> None:
        super().__init__(build)
        self._logpdf, self._support, self._tail_index = logpdf, support, tail_index

    def logpdf(self, t: Array, *shapes: Real) -> Array:
        return self._logpdf(t, *shapes)

    def support(self, *shapes: Real) -> Ends:
        return self._support(*shapes)

    def tail_index(self, *shapes: Real) -> Ends:
        return self._tail_index(*shapes)

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return self._each("doubt", t, *shapes)
