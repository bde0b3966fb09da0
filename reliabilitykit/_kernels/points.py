"""Points that are passed from one law to another without losing digits.

A quantile of one variable is an argument to the other's cdf. Written as one double, 1e9 + 0.3 or 10 - 1e-12 would
have lost what matters. So a point stays in three parts until the other law's own origin has been subtracted.
"""

from typing import NamedTuple

import numpy as np

from .._special.arrays import EPS, HUGE, TINY, exact_sum, piecewise
from .._types import Array, Real
from .base import Law


class Point(NamedTuple):
    """The value loc + end + offset, where end is zero or the width of a bounded law."""

    loc: Real
    end: Real
    offset: Real
    #: How far the offset may be off through underflow.
    grain: Real = 0.0


def quantile(law: Law, z: Array) -> Point:
    """The law's quantile at Phi(z)."""
    t, mirror = law.kernel.at_score(z, *law.shapes), law.kernel.mirror
    if mirror is None:
        return Point(law.loc, 0.0, law.scale * t, TINY * law.scale)
    top = t > 0.75
    offset = piecewise(top, lambda z, t, *s: -mirror.at_score(-z, *s), lambda z, t, *s: t, z, t, *law.shapes)
    return Point(law.loc, top * law.scale, law.scale * offset, TINY * law.scale)


def _measure(law: Law, point: Point, origin: Real | None, nudge: int) -> Array:
    gap = point.loc - law.loc if origin is None else exact_sum(point.loc, point.end, -law.loc, -origin)
    if not nudge:
        return np.asarray((gap + point.offset) / law.scale)
    offset = np.minimum(np.maximum(point.offset, -HUGE), HUGE)
    slack = (1.5 * EPS * np.abs(gap) + point.grain) + 2 * EPS * np.abs(offset)
    # Added before the division, so small a nudge could be rounded away by it.
    return (gap + offset) / law.scale + nudge * np.minimum(slack / law.scale, HUGE)


def _evaluate(method: str, mirrored: str, law: Law, point: Point, nudge: int) -> Array:
    """A method of the kernel at the point, or next to the upper end its counterpart of the mirror."""
    t = _measure(law, point, 0.0 if isinstance(point.end, np.ndarray) else None, nudge)
    direct = getattr(law.kernel, method)
    if law.kernel.mirror is None:
        return direct(t, *law.shapes)
    from_top, rest = getattr(law.kernel.mirror, mirrored), -_measure(law, point, law.scale, nudge)
    return piecewise(t > 0.75, lambda t, d, *s: from_top(d, *s), lambda t, d, *s: direct(t, *s), t, rest, *law.shapes)


def tail(law: Law, point: Point, upper: bool, nudge: int = 0) -> Array:
    """The law's cdf at the point, or with `upper` its sf. `nudge` (+1 or -1) moves it as far as rounding may have."""
    return _evaluate("sf", "cdf", law, point, nudge) if upper else _evaluate("cdf", "sf", law, point, nudge)


def log_tail(law: Law, point: Point, upper: bool) -> Array:
    return _evaluate("logsf", "logcdf", law, point, 0) if upper else _evaluate("logcdf", "logsf", law, point, 0)


def either_way(method: str, law: Law, point: Point) -> Array:
    """One of the kernel's methods that has no direction: "logpdf", "doubt" or "density_doubt"."""
    return _evaluate(method, method, law, point, 0)


def logpdf(law: Law, point: Point) -> Array:
    return either_way("logpdf", law, point) - np.log(law.scale)


def rounding(law: Law, point: Point) -> Array:
    """How far rounding may move the point on its way into the law."""
    gap = np.abs((point.loc - law.loc) + point.end)
    from_nearer_end = gap if law.kernel.mirror is None else np.minimum(gap, np.abs(gap - law.scale))
    return EPS * (from_nearer_end + 2 * np.abs(point.offset))


def blur(law: Law, point: Point, upper: bool) -> Array:
    """What rounding the point may do to that tail."""
    return np.abs(tail(law, point, upper, 1) - tail(law, point, upper, -1)) / 2


def uncertainty(law: Law, point: Point, upper: bool) -> Array:
    """A bound on the error of that tail: the law's own doubt, and the effect of rounding the point."""
    blurred = blur(law, point, upper)
    return blurred if law.kernel.exact else blurred + either_way("doubt", law, point)
