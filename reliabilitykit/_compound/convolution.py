"""P(A + B <= x) for many x at once, from the two cdfs alone.

It is the integral of F_A dF_B along the line a + b = x. Both variables' marks cut that line into segments. Over one
segment the integral is a rectangle, plus part of a box whose sides are the changes of the two cdfs, so most segments
need no more than their ends. The others are refined. Nothing can hide between two nodes, since both cdfs are
monotone; and as neither a density nor a quantile is needed, an infinite density or a gap is nothing special.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre

from .._kernels.base import Law
from .._special import panels
from .._special.arrays import EPS
from .._special.spans import Marks, Spans
from .._types import Array

MARK_SCORES = np.array([-37.5, -30, -23.5, -18, -13, -8.6, -4.8, -1.5, 1.7, 4.8, 9])
_LARGEST = 1e305
_TOLERANCE, _NEGLIGIBLE = 3e-13, 1e-14
_MOST_ROUNDS, _MOST_SPANS = 30, 600
#: How many segments are handled at once. A histogram has a mark at every bin.
_BATCH = 8000
#: The nodes of a span at which doubt is sampled.
_PROBES = slice(4, None, 8)


def _stieltjes_matrix() -> Array:
    """The M for which f @ M @ g is the integral of f dg, given both at the nodes."""
    x, weights = legendre.leggauss(panels.NODES.size)
    basis = panels.TO_COEFFICIENTS.T
    return (chebyshev.chebval(x, basis) * weights) @ chebyshev.chebval(x, chebyshev.chebder(basis)).T


_STIELTJES = _stieltjes_matrix()


class Addend:
    """One of the two variables, with marks at its corners and at its quantiles for MARK_SCORES."""

    def __init__(self, law: Law, quantiles: Array) -> None:
        self.law = law
        self.marks = Marks(quantiles[~np.isnan(quantiles)].clip(-_LARGEST, _LARGEST), law.corners())
        self.at_marks = self.describe(self.marks.points)

    def cdf(self, x: Array) -> Array:
        return self.law.standard("cdf", x)

    def describe(self, x: Array) -> Array:
        """The points, the cdf, its doubt and the room there, along a new first axis."""
        return np.array([x, self.cdf(x), self.law.standard("doubt", x), self.marks.room(x)])


class _Path(NamedTuple):
    """One variable at the ends of the segments, a row for each x."""

    value: Array
    cdf: Array
    doubt: Array
    room: Array


def _paths(first: Addend, second: Addend, x: Array) -> tuple[_Path, _Path]:
    """Both variables along each line, in the direction in which the second rises."""

    def own(addend: Addend) -> Array:
        return np.broadcast_to(addend.at_marks[:, None], (4, x.size, addend.marks.points.size))

    a = np.concatenate([own(first), first.describe(x[:, None] - second.marks.points)], axis=2)
    b = np.concatenate([second.describe(x[:, None] - first.marks.points), own(second)], axis=2)
    # Marks of the first that are far smaller than x give the second one and the same value.
    order = np.lexsort((-a[0], b[0])) + a.shape[2] * np.arange(x.size)[:, None]
    return _Path(*a.reshape(4, -1).take(order, axis=1)), _Path(*b.reshape(4, -1).take(order, axis=1))


def _length(a: Array, b: Array, other_a: Array, other_b: Array) -> Array:
    """The distance between two points of a line. Of the two coordinates, the smaller has the digits."""
    return np.abs(np.where(np.abs(a) + np.abs(other_a) < np.abs(b) + np.abs(other_b), other_a - a, other_b - b))


def _roughness(values: Array) -> Array:
    return np.abs(values @ panels.TO_COEFFICIENTS[:, -4:]) @ np.ones(4)


class _Sample(NamedTuple):
    """One variable at the nodes, a row for each span."""

    addend: Addend
    value: Array
    cdf: Array
    #: How much the cdf changes across each span, and how much its logarithm does.
    rise: Array
    log_rise: Array

    @classmethod
    def of(cls, addend: Addend, value: Array) -> "_Sample":
        cdf = addend.cdf(value)
        return cls(addend, value, cdf, np.abs(cdf[:, -1] - cdf[:, 0]), np.abs(np.log(cdf[:, -1] / cdf[:, 0])))

    def blur(self, length: Array, integral: Array, other: "_Sample") -> Array:
        """What this cdf's doubt, and the rounding of its argument, do to its integral against the other."""
        share = np.fmin(EPS * np.maximum(np.abs(self.value[:, 0]), np.abs(self.value[:, -1])) / length, 1)
        relative, absolute = share * self.log_rise, share * self.rise
        if not self.addend.law.kernel.exact:
            doubt = self.addend.law.standard("doubt", self.value.T[_PROBES].copy())
            relative += (doubt / self.cdf.T[_PROBES]).max(axis=0)
            absolute += doubt.max(axis=0)
        return np.fmin(relative * np.abs(integral), absolute * other.rise)


def _over_spans(first: Addend, second: Addend, spans: Spans) -> tuple[Array, Array, Array]:
    """Each span's integral, the error of the rule, and the error inherited from the two cdfs.

    Far out one cdf rises by many decades while the other falls, and no polynomial follows either. But their product
    G is a modest bump, and their logarithms are smooth. So we take G d(log F_B), or by parts G d(log F_A).
    """
    a, b = map(_Sample.of, (first, second), spans.nodes())
    both, by_parts = a.cdf * b.cdf, a.log_rise < b.log_rise
    steadier = np.where(by_parts[:, None], a.cdf, b.cdf)
    logs = np.log(steadier / steadier[:, :1])
    step_a, step_b = spans.far - spans.near
    direction = np.sign(step_b - step_a)
    gain, integral = direction * (both[:, -1] - both[:, 0]), direction * np.vecdot(both @ _STIELTJES, logs)
    integral = np.where(by_parts, gain - integral, integral)
    variation = 2 * both.max(axis=1) - both[:, 0] - both[:, -1] + np.abs(gain)
    error = _roughness(both) * np.abs(logs[:, -1]) + _roughness(logs) * variation

    # Where no polynomial fits, the middle of the box is still right to within half the box.
    half_box, trapezoid = a.rise * b.rise / 2, (a.cdf[:, -1] + a.cdf[:, 0]) * b.rise / 2
    integral, error = np.where(error < half_box, integral, trapezoid), np.fmin(error, half_box)
    length = _length(*spans.near, *spans.far)
    return integral, error, a.blur(length, integral, b) + b.blur(length, integral - gain, a)


def _refine(first: Addend, second: Addend, spans: Spans, total: Array, error: Array) -> None:
    """Add the spans' integrals and errors to those of their owners."""
    count, used = total.size, np.zeros(total.size)
    for attempt in range(_MOST_ROUNDS):
        area, rough, inherited = _over_spans(first, second, spans)
        case = spans.owner
        allowed = _TOLERANCE * (total + np.bincount(case, area, count))[case] + 1e-306
        if attempt >= 2:  # by now what is smooth has been resolved, and the rest may be noise
            allowed += 3 * inherited
        again = (rough > allowed) & (used[case] < _MOST_SPANS) & (attempt < _MOST_ROUNDS - 1)
        total += np.bincount(case, np.where(again, 0.0, area), count)
        error += np.bincount(case, np.where(again, 0.0, rough + inherited), count)
        if not again.any():
            break
        spans = spans.take(again).refined(attempt)
        used += np.bincount(spans.owner, minlength=count)


def _batch(first: Addend, second: Addend, x: Array) -> tuple[Array, Array]:
    a, b = _paths(first, second, x)
    start, stop = np.s_[:, :-1], np.s_[:, 1:]
    fall_a, rise_b = a.cdf[start] - a.cdf[stop], b.cdf[stop] - b.cdf[start]
    half_boxes, length = fall_a * rise_b / 2, _length(a.value[start], b.value[start], a.value[stop], b.value[stop])
    is_open = (half_boxes > _NEGLIGIBLE * (a.cdf * b.cdf).max(axis=1, keepdims=True) + 1e-307) & (length > 0)

    # On the other segments one cdf is all but constant, and a doubt that only one end has is local to that end.
    doubt_a, doubt_b = (np.minimum(path.doubt[start], path.doubt[stop]) for path in (a, b))
    errors = np.abs(half_boxes) + doubt_a * np.abs(rise_b) + doubt_b * np.abs(fall_a)
    areas = a.cdf[stop] * rise_b + half_boxes
    past_the_marks = ((1 - a.cdf[:, 0]) * b.cdf[:, 0] + a.cdf[:, -1] * (1 - b.cdf[:, -1])) / 2
    total = a.cdf[:, 0] * b.cdf[:, 0] + past_the_marks + areas.sum(axis=1, where=~is_open)
    error = past_the_marks + errors.sum(axis=1, where=~is_open)

    case, segment = is_open.nonzero()
    ends, room = np.array([a.value, b.value]), np.minimum(a.room, b.room)
    rooms = (room[case, end] / length[is_open] for end in (segment, segment + 1))
    spans = Spans.between(case, ends[:, case, segment], ends[:, case, segment + 1], *rooms)
    _refine(first, second, spans.one_sided(), total, error)
    return total, error + 1e-14 * total + 1e-306


def cdf_of_sum(first: Addend, second: Addend, x: Array) -> tuple[Array, Array]:
    """The probability at each x, and a bound on its error."""
    size = max(_BATCH // (first.marks.points.size + second.marks.points.size), 1)
    total, error = np.hstack([_batch(first, second, x[start : start + size]) for start in range(0, x.size, size)])
    return total, error
