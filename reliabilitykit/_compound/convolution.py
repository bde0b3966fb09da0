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

_SCORES = np.r_[np.arange(-37.5, 8, 3), 9]
_LARGEST = 1e305
_TOLERANCE, _NEGLIGIBLE = 3e-13, 1e-14
_MOST_ROUNDS, _MOST_SPANS = 30, 600


def _stieltjes_matrix() -> Array:
    """The M for which f @ M @ g is the integral of f dg, given both at the nodes."""
    x, weights = legendre.leggauss(panels.NODES.size)
    basis = panels.TO_COEFFICIENTS.T
    return (chebyshev.chebval(x, basis) * weights) @ chebyshev.chebval(x, chebyshev.chebder(basis)).T


_STIELTJES = _stieltjes_matrix()


class Addend:
    """One of the two variables, with marks at its corners and at evenly spaced normal scores."""

    def __init__(self, law: Law) -> None:
        self.law, self.corners = law, law.corners()
        quantiles = law.at_score(_SCORES)
        self.marks = Marks(quantiles[~np.isnan(quantiles)].clip(-_LARGEST, _LARGEST), self.corners)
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


def _larger_end(values: Array) -> Array:
    return np.fmax(values[:, 1:], values[:, :-1])


def _roughness(values: Array) -> Array:
    return np.abs(values @ panels.TO_COEFFICIENTS[:, -4:]) @ np.ones(4)


def _over_spans(first: Addend, second: Addend, spans: Spans) -> tuple[Array, Array, Array]:
    """Each span's integral, its error, and what that error would be if both cdfs had a relative noise of 1.

    Far out one cdf rises by many decades while the other falls, and no polynomial follows either. But their product
    G is a modest bump, and their logarithms are smooth. So we take G d(log F_B), or by parts G d(log F_A).
    """
    a, b = spans.nodes()
    cdf_a, cdf_b = first.cdf(a), second.cdf(b)
    both = cdf_a * cdf_b
    change_a, change_b = (np.abs(np.log(cdf[:, -1] / cdf[:, 0])) for cdf in (cdf_a, cdf_b))
    by_parts = change_a < change_b
    steadier = np.where(by_parts[:, None], cdf_a, cdf_b)
    logs = np.log(steadier / steadier[:, :1])
    integral = np.vecdot(both @ _STIELTJES, logs)
    integral = np.where(by_parts, both[:, -1] - both[:, 0] - integral, integral)
    step_a, step_b = spans.far - spans.near
    integral *= np.sign(step_b - step_a)
    change, peak = np.abs(logs[:, -1]), both.max(axis=1)
    error = _roughness(both) * change + 2 * _roughness(logs) * peak

    rise_b = np.abs(cdf_b[:, -1] - cdf_b[:, 0])
    half_box = np.abs(cdf_a[:, -1] - cdf_a[:, 0]) * rise_b / 2
    is_better = error < half_box
    trapezoid = (cdf_a[:, -1] + cdf_a[:, 0]) * rise_b / 2
    sensitivity = peak * (2 + np.fmin(change, 100))
    return np.where(is_better, integral, trapezoid), np.where(is_better, error, half_box), sensitivity


def _refine(first: Addend, second: Addend, spans: Spans, areas: Array, errors: Array, noise: Array) -> None:
    """Add the spans' integrals and errors to those of their segments. `noise` is each segment's, and relative."""
    count, segments = areas.shape
    used = np.zeros(count)
    for attempt in range(_MOST_ROUNDS):
        area, error, sensitivity = _over_spans(first, second, spans)
        case = spans.owner // segments
        allowed = _TOLERANCE * (areas.sum(axis=1) + np.bincount(case, area, count))[case] + 1e-306
        if attempt >= 2:  # by now what is smooth has been resolved
            allowed += sensitivity * (noise.flat[spans.owner] + 1e-13)
        again = (error > allowed) & (used[case] < _MOST_SPANS) & (attempt < _MOST_ROUNDS - 1)
        np.add.at(areas.reshape(-1), spans.owner[~again], area[~again])
        np.add.at(errors.reshape(-1), spans.owner[~again], error[~again])
        if not again.any():
            break
        spans = spans.take(again).refined(attempt)
        used += np.bincount(spans.owner // segments, minlength=count)


class _Blur(NamedTuple):
    """The error that one variable's doubt and the rounding of its argument leave in its cdf, on each segment."""

    relative: Array
    absolute: Array

    @classmethod
    def of(cls, path: _Path, length: Array) -> "_Blur":
        rounding = np.fmin(EPS * _larger_end(np.abs(path.value)) / length, 1)
        relative = _larger_end(path.doubt / path.cdf) + rounding * np.abs(np.diff(np.log(path.cdf)))
        return cls(relative, _larger_end(path.doubt) + rounding * np.abs(np.diff(path.cdf)))

    def effect(self, areas: Array, other: _Path) -> Array:
        """The error in the integrals of this cdf against the other."""
        return np.fmin(self.relative * np.abs(areas), self.absolute * np.abs(np.diff(other.cdf))).sum(axis=1)


def cdf_of_sum(first: Addend, second: Addend, x: Array) -> tuple[Array, Array]:
    """The probability at each x, and a bound on its error."""
    a, b = _paths(first, second, x)
    rise_b = np.diff(b.cdf)
    rectangles, half_boxes = a.cdf[:, 1:] * rise_b, -np.diff(a.cdf) * rise_b / 2
    # Of the two coordinates, the smaller has the digits.
    a_is_smaller = _larger_end(np.abs(a.value)) < _larger_end(np.abs(b.value))
    length = np.abs(np.where(a_is_smaller, np.diff(a.value), np.diff(b.value)))
    products = a.cdf * b.cdf
    is_open = (half_boxes > _NEGLIGIBLE * products.max(axis=1, keepdims=True) + 1e-307) & (length > 0)
    areas, errors = np.where(is_open, 0.0, rectangles + half_boxes), np.where(is_open, 0.0, np.abs(half_boxes))
    blur_a, blur_b = _Blur.of(a, length), _Blur.of(b, length)

    case, segment = is_open.nonzero()
    ends, room = np.array([a.value, b.value]), np.minimum(a.room, b.room)
    starts, stops = ends[:, case, segment], ends[:, case, segment + 1]
    rooms = (room[case, end] / length[is_open] for end in (segment, segment + 1))
    spans = Spans.between(np.flatnonzero(is_open), starts, stops, *rooms).one_sided()
    _refine(first, second, spans, areas, errors, np.fmin(blur_a.relative + blur_b.relative, 1e-3))

    past_the_marks = ((1 - a.cdf[:, 0]) * b.cdf[:, 0] + a.cdf[:, -1] * (1 - b.cdf[:, -1])) / 2
    total = products[:, 0] + areas.sum(axis=1) + past_the_marks
    inherited = blur_a.effect(areas, b) + blur_b.effect(areas - np.diff(products), a)
    return total, errors.sum(axis=1) + past_the_marks + inherited + 1e-14 * total + 1e-306
