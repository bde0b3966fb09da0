"""The stretched distance u >= 0 from a distribution's centre, on which a tail is smooth and of a modest length."""

from dataclasses import dataclass

import numpy as np

from .._special.arrays import EPS, piecewise
from .._types import Array


def _towards_end(u: Array, centre: Array, spread: Array, end: Array) -> Array:
    span = centre - end
    return np.where(u < 0.5, centre + span * np.expm1(-u), end + span * np.exp(-u))


def _from_end(x: Array, centre: Array, spread: Array, end: Array) -> Array:
    span = centre - end
    left = np.maximum((x - end) / span, 0)
    return np.where(left > 0.5, -np.log1p((x - centre) / span), -np.log(left))


def _outwards(u: Array, centre: Array, spread: Array, end: Array) -> Array:
    return centre + np.sign(end) * spread * np.sinh(u)


def _from_centre(x: Array, centre: Array, spread: Array, end: Array) -> Array:
    return np.arcsinh(np.abs(x - centre) / spread)


@dataclass(frozen=True, eq=False)
class Axes:
    """One axis for each tail: exponential towards a finite end, and sinh towards an infinite one."""

    centre: Array
    spread: Array
    end: Array

    def take(self, tails: Array) -> "Axes":
        return Axes(self.centre[tails], self.spread[tails], self.end[tails])

    def point(self, u: Array) -> Array:
        return piecewise(np.isfinite(self.end), _towards_end, _outwards, u, self.centre, self.spread, self.end)

    def stretch(self, x: Array) -> Array:
        """The u of a point."""
        return piecewise(np.isfinite(self.end), _from_end, _from_centre, x, self.centre, self.spread, self.end)

    def log_slope(self, u: Array) -> Array:
        """log |dx/du|"""
        return piecewise(
            np.isfinite(self.end),
            lambda u, span, spread: np.log(span) - u,
            lambda u, span, spread: np.log(spread * np.cosh(u)),
            u,
            np.abs(self.centre - self.end),
            self.spread,
        )

    @property
    def first(self) -> Array:
        """The u at about one spread from the centre."""
        return np.where(np.isfinite(self.end), np.minimum(self.spread / np.abs(self.centre - self.end), 1), 1.0)

    @property
    def last(self) -> Array:
        """The u at which doubles run out."""
        to_end = np.log(np.abs(self.centre - self.end) / np.maximum(4 * EPS * np.abs(self.end), 1e-300))
        return np.where(np.isfinite(self.end), to_end, np.minimum(690 - np.log(self.spread), 700))
