"""Points that are passed from one law to another without losing digits.

A quantile of one variable is an argument to the other's cdf. Written as one double, 1e9 + 0.3 or 10 - 1e-12 would
have lost what matters. So a point stays in three parts until the other law's own origin has been subtracted.
"""

from typing import NamedTuple

import numpy as np

from .._kernels.base import Law
from .._special.arrays import EPS, HUGE, TINY, exact_sum, piecewise
from .._types import Array, Real


class Point(NamedTuple):
    """The value loc + end + offset, where end is zero or the width of a bounded law."""

    loc: Real
    end: Real
    offset: Real
    #: How far the offset may be off through underflow.
    grain: Real = 0.0


def quantile(law: Law, z: Array) -> tuple[Point, Array]:
    """The law's quantile at Phi(z), and its standard form."""
    t, mirror = law.kernel.at_score(z, *law.shapes), law.kernel.mirror
    if mirror is None:
        return Point(law.loc, 0.0, law.scale * t, TINY * law.scale), t
    top = t > 0.75
    offset = piecewise(top, lambda z, t, *s: -mirror.at_score(-z, *s), lambda z, t, *s: t, z, t, *law.shapes)
    return Point(law.loc, top * law.scale, law.scale * offset, TINY * law.scale), t


def _measure(law: Law, point: Point, origin: Real | None, nudge: int) -> Array:
    gap = point.loc - law.loc if origin is None else exact_sum(point.loc, point.end, -law.loc, -origin)
    if not nudge:
        return np.asarray((gap + point.offset) / law.scale)
    offset = np.minimum(np.maximum(point.offset, -HUGE), HUGE)
    rounding = (EPS * np.abs(gap) + point.grain) + 2 * EPS * np.abs(offset)
    return (gap + offset + nudge * rounding) / law.scale


def standardize(law: Law, point: Point, nudge: int = 0) -> Array:
    """The point in the law's standard form. `nudge` (+1 or -1) moves it by as much as rounding may have."""
    return _measure(law, point, 0.0 if isinstance(point.end, np.ndarray) else None, nudge)


def tail(law: Law, point: Point, upper: bool, nudge: int = 0) -> Array:
    """The law's cdf at the point, or with `upper` its sf."""
    kernel, t = law.kernel, standardize(law, point, nudge)
    direct = kernel.sf if upper else kernel.cdf
    if kernel.mirror is None:
        return direct(t, *law.shapes)
    mirrored = kernel.mirror.cdf if upper else kernel.mirror.sf
    rest = -_measure(law, point, law.scale, nudge)
    return piecewise(t > 0.75, lambda t, d, *s: mirrored(d, *s), lambda t, d, *s: direct(t, *s), t, rest, *law.shapes)
