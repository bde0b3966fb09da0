"""The lower half of a distribution, as Chebyshev series of its normal score.

The score is a straight line for a normal variable, and a gentle curve for most others, so a few panels reach from
the median to 1e-280. An error in the score is a relative error in the tail, which is the kind that we promise.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import special

from .._special import panels
from .._special.arrays import EPS
from .._special.cells import PER_PANEL, Cells
from .._special.spans import STEPS, Marks, Spans
from .._types import Array

#: x -> the cdf, and a bound on its error
Cdf: TypeAlias = Callable[[Array], tuple[Array, Array]]

_TOLERANCE = 3e-13
#: Roughness that halving doesn't cure is taken for noise up to this size, even if the cdf owns to none.
_HIDDEN_NOISE = 3e-12
_MOST_ROUNDS, _MOST_ADDED = 24, 600
_LOG_ROOT_TWO_PI = np.log(2 * np.pi) / 2


class _Panels(NamedTuple):
    """A row for each panel."""

    x: Array
    score: Array
    #: The relative error of the cdf at each node.
    noise: Array
    coefficients: Array
    #: The error of the interpolated score.
    roughness: Array


def _sampled(cdf: Cdf, spans: Spans) -> _Panels:
    (x,) = spans.nodes()
    p, error = (values.reshape(x.shape) for values in cdf(x.ravel()))
    if np.isnan(p).any():
        raise ValueError("a term returns NaN inside its support, so no probability can be given")
    p = p.clip(1e-320, 1 - EPS)
    score = special.ndtri(p)
    # The nodes themselves are rounded.
    moved = np.fmin(EPS * np.abs(x[:, 1:] / np.diff(x)), 1) * np.abs(np.diff(np.log(p)))
    noise = np.minimum(error / p, 1e100) + np.hstack([moved[:, :1], moved])
    coefficients = (score - score[:, :1]) @ panels.TO_COEFFICIENTS
    coefficients[:, 0] += score[:, 0]
    return _Panels(x, score, noise, coefficients, np.abs(coefficients[:, -4:]).sum(axis=1))


def _refined(cdf: Cdf, spans: Spans) -> tuple[Spans, _Panels]:
    """The panels, cut until each is resolved or shows only noise."""
    kept_spans, kept_panels, added = [], [], 0
    earlier = np.full(spans.owner.size, np.inf)
    for attempt in range(_MOST_ROUNDS):
        found = _sampled(cdf, spans)
        depth = np.abs(found.score).max(axis=1) + 1
        error = found.roughness * depth
        is_resolved = error <= _TOLERANCE + 4 * EPS * depth**2
        is_stuck = error > earlier[spans.owner] / 16
        is_noise = is_stuck & (np.minimum(error, 1) <= 10 * found.noise.min(axis=1) + _HIDDEN_NOISE)
        is_tiny = np.abs(found.x[:, -1] - found.x[:, 0]) <= 64 * EPS * np.abs(found.x[:, 0]) + 1e-300
        again = ~(is_resolved | is_noise | is_tiny) & (added < _MOST_ADDED) & (attempt < _MOST_ROUNDS - 1)
        if attempt >= 5:  # this far out, a formula that gives out isn't worth the pursuit
            again &= found.score.max(axis=1) > -25
        kept_spans.append(spans.take(~again))
        kept_panels.append([field[~again] for field in found])
        if not again.any():
            break
        earlier, spans = error, spans._replace(owner=np.arange(error.size)).take(again).refined(attempt)
        added += spans.owner.size
    spans = Spans.joined(kept_spans)
    order = np.argsort(np.minimum(spans.near, spans.far)[0])
    order = order[(spans.near != spans.far)[0, order]]
    return spans.take(order), _Panels(*(np.concatenate(field)[order] for field in zip(*kept_panels, strict=True)))


class ScoreTable:
    """The cdf between `first` and `last`, on panels that start at the marks. Below `first` it is 0, in doubt."""

    def __init__(self, cdf: Cdf, marks: Marks, first: float, last: float) -> None:
        edges = marks.points[(marks.points >= first) & (marks.points <= last)]
        room, length = marks.room(edges), np.diff(edges)
        ends = edges[None, :-1], edges[None, 1:], room[:-1] / length, room[1:] / length
        spans, found = _refined(cdf, Spans.between(np.arange(length.size), *ends).one_sided())
        (self._near,), (far,) = spans.near, spans.far
        self._edges = np.r_[np.minimum(self._near, far), last]
        self._pole_distance = (far - self._near) / np.expm1(spans.growth)
        self._cells_per_growth = PER_PANEL / spans.growth

        # Where noise or a jump has left the series wild, a straight line is at least monotone.
        start, rise = found.score[:, 0], found.score[:, -1] - found.score[:, 0]
        is_wild = found.roughness > np.abs(rise) / 20
        line = np.pad(np.column_stack([start + rise / 2, rise / 2]), ((0, 0), (0, STEPS.size - 2)))
        self._scores = Cells(np.where(is_wild[:, None], line, found.coefficients))
        self._error = np.where(is_wild, np.ptp(found.score, axis=1), 2 * found.roughness)
        self._last_terms = np.where(is_wild, self._error, np.abs(found.coefficients[:, -2:]).mean(axis=1))
        self._noise = np.maximum(found.noise[:, 1:], found.noise[:, :-1])
        self._least_score = found.score[0].min()
        self._ceiling = special.ndtr(found.score.max(axis=1))

        cells = np.arange(far.size * PER_PANEL).reshape(-1, PER_PANEL)
        self._rising_cells = np.where((far > self._near)[:, None], cells, cells[:, ::-1]).ravel()
        self._reached = np.maximum.accumulate(np.maximum(self._scores.starts, self._scores.stops)[self._rising_cells])

    def _locate(self, x: Array) -> tuple[Array, Array, Array]:
        """Each point's panel, its cell, and its share of that. Outside the table, the nearest."""
        panel = self._edges[1:-1].searchsorted(x)
        inside = np.fmin(np.fmax(x, self._edges[0]), self._edges[-1])
        place = np.log1p((inside - self._near.take(panel)) / self._pole_distance.take(panel))
        place *= self._cells_per_growth.take(panel)
        whole = np.minimum(place.astype(int), PER_PANEL - 1)
        return panel, panel * PER_PANEL + whole, place - whole

    def cdf(self, x: Array) -> Array:
        _, cell, share = self._locate(x)
        return special.ndtr(self._scores.value(cell, share)) * (x >= self._edges[0])

    def ppf(self, p: Array) -> Array:
        """Outside the table, its nearer end."""
        score = special.ndtri(p)
        cell = self._rising_cells[self._reached[:-1].searchsorted(score)]
        panel, whole = np.divmod(cell, PER_PANEL)
        place = whole + self._scores.solve(cell, score)
        return self._near[panel] + self._pole_distance[panel] * np.expm1(place / self._cells_per_growth[panel])

    def logpdf(self, x: Array) -> Array:
        panel, cell, share = self._locate(x)
        score, slope = self._scores.value(cell, share), self._scores.slope(cell, share)
        cell_width = (x - self._near[panel] + self._pole_distance[panel]) / self._cells_per_growth[panel]
        value = np.log(np.abs(slope)) - np.log(np.abs(cell_width)) - score**2 / 2 - _LOG_ROOT_TWO_PI
        return np.where(x >= self._edges[0], value, -np.inf)

    def _noise_at(self, panel: Array, step: Array) -> Array:
        return self._noise[panel, STEPS[1:-1].searchsorted(step)]

    def doubt(self, x: Array) -> Array:
        panel, cell, share = self._locate(x)
        score, step = self._scores.value(cell, share), (cell + share) / PER_PANEL - panel
        relative = np.expm1(np.minimum(self._error[panel] * (np.abs(score) + 1), 500))
        relative += score < self._least_score + 1e-6  # at the table's end, and so for all that lies beyond
        p = special.ndtr(score)
        return np.fmin(p * relative, self._ceiling[panel]) + np.fmin(p * self._noise_at(panel, step), 1)

    def density_doubt(self, x: Array) -> Array:
        panel, cell, share = self._locate(x)
        step = (cell + share) / PER_PANEL - panel
        # By Bernstein's and Markov's inequalities, this is how steep the first term that we lack can be.
        steepness = np.fmin(STEPS.size / np.sqrt(step * (1 - step)), 2 * STEPS.size**2) / PER_PANEL
        own = (self._last_terms[panel] + EPS / 4) * steepness / np.abs(self._scores.slope(cell, share))
        return np.where(x >= self._edges[0], np.fmin(own + self._noise_at(panel, step), 1), 0.0)
