"""The general route: P(A <= B) as the integral over z of P(A <= Q_B(Phi(z)) | B) phi(z).

In the normal score z of the outer variable B, units, heavy tails and infinite densities all vanish, and a probability
of 1e-250 is a bump near z = 34. A coarse scan bounds each panel's share, and the panels that matter are refined.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from .._copulas import Copula
from .._kernels import points
from .._kernels.base import FIXED, Law
from .._special import panels
from .._special.arrays import stretched, take
from .._special.level import Level
from .._types import Array, Index, Real

_EDGES = np.r_[-37.5, np.arange(-36, 37, 3.0), 37.5]
_MASS = np.abs(np.diff(special.ndtr(-np.abs(_EDGES))))
_NEGLIGIBLE = 1e-14
#: For this few cases a second round costs more than further nodes do, so they start on thirds of the panels.
_FEW_CASES, _THIRDS = 4, [edges.reshape(-1, 3) for edges in panels.split(_EDGES[:-1], _EDGES[1:], 3)]
#: The nodes of a panel at which the effect of rounding is sampled.
_PROBES = slice(5, None, 7)


@dataclass(frozen=True, eq=False)
class Pair:
    """Flat arrays of cases. The event is inner <= outer, or with `upper` inner > outer."""

    inner: Law
    outer: Law
    copula: type[Copula] | None = None
    theta: Real = 0.0
    upper: bool = False

    def take(self, index: Index) -> "Pair":
        if not (self.inner.shape or self.outer.shape or self.copula):
            return self
        return Pair(self.inner.take(index), self.outer.take(index), self.copula, take(self.theta, index), self.upper)

    def level(self, point: points.Point, nudge: int = 0) -> Level:
        """The inner law's tails at the point. Without a copula only the event's own is needed."""
        own = points.tail(self.inner, point, self.upper, nudge)
        other = points.tail(self.inner, point, not self.upper, nudge) if self.copula else own
        return Level(other, own) if self.upper else Level(own, other)

    def chance(self, u: Level, z: Array) -> Array:
        """The event's probability, given the outer score z."""
        if self.copula is None:
            return u.below
        return self.copula._conditional(self.theta, u, Level(special.ndtr(z), special.ndtr(-z)), self.upper)

    def ceiling(self, u: Level, z: Array) -> Array:
        """An upper bound on `chance` between neighbouring scores, from its being monotone in each argument."""
        end = (..., slice(-1) if self.upper else slice(1, None))
        if self.copula is None:
            return u.below[end]
        best = Level(u.below[end], u.above[end])
        return np.maximum(self.chance(best, z[..., :-1]), self.chance(best, z[..., 1:]))

    def doubted(self, point: points.Point, z: Array, sign: int) -> points.Point:
        """The outer quantile at z, moved up (+1) or down (-1) by as much as the outer law's doubt allows."""
        if self.outer.kernel.exact:
            return point
        doubt = sign * points.either_way("doubt", self.outer, point)
        moved = Level(np.clip(special.ndtr(z) + doubt, 0, 1), np.clip(special.ndtr(-z) - doubt, 0, 1))
        return points.quantile(self.outer, moved.score)

    def blurred(self, point: points.Point) -> Level:
        """The inner tails, with rounding and doubt both pushed towards the event."""
        sign = -1 if self.upper else 1
        u = self.level(point, sign)
        if self.inner.kernel.exact:
            return u
        doubt = points.either_way("doubt", self.inner, point)
        if self.copula is None:
            return Level(u.below + doubt, u.above + doubt)
        return Level(np.clip(u.below + sign * doubt, 0, 1), np.clip(u.above - sign * doubt, 0, 1))


def _density(z: Array) -> Array:
    return np.exp(-0.5 * z * z) * (2 * np.pi) ** -0.5


def _scan(pair: Pair, count: int) -> tuple[Array, Array]:
    """For each case and first panel an upper bound on its share, and for each case a low estimate of the total."""
    pair = pair.take((..., None))
    point = points.quantile(pair.outer, _EDGES)
    u = pair.level(point)
    values = stretched(pair.chance(u, _EDGES), (count, _EDGES.size))
    if not (pair.inner.kernel.exact and pair.outer.kernel.exact):
        u = pair.blurred(pair.doubted(point, _EDGES, -1 if pair.upper else 1))
    most = stretched(pair.ceiling(u, _EDGES), (count, _MASS.size)) * _MASS
    if pair.copula is None:
        return most, np.minimum(values[:, 1:], values[:, :-1]) @ _MASS
    return most, (values * _density(_EDGES)).max(axis=1) * 1e-4


def _integrand(pair: Pair, floor: Array, case: Array, z: Array) -> tuple[Array, Array]:
    pair = pair.take(case[:, None])
    point = points.quantile(pair.outer, z)
    u, weight = pair.level(point), _density(z)
    chance = pair.chance(u, z)
    values = chance * weight

    offset = np.asarray(point.offset)[:, _PROBES].copy()  # on a contiguous copy, NumPy's calls cost half as much
    probe = points.Point(point.loc, take(point.end, (..., _PROBES)), offset, point.grain)
    z_probe, sign = z[:, _PROBES], -1 if pair.upper else 1
    shift = np.abs(pair.chance(pair.blurred(pair.doubted(probe, z_probe, sign)), z_probe) - chance[:, _PROBES])
    # Rounding acts alike in both directions. Doubt needn't, nor does a quantile that has overflowed.
    if not pair.outer.kernel.exact or np.count_nonzero(np.isinf(probe.offset)):
        back = pair.chance(pair.level(pair.doubted(probe, z_probe, -sign), -sign), z_probe)
        shift = np.maximum(shift, np.abs(back - chance[:, _PROBES]))
    noise = np.vecdot(shift, weight[:, _PROBES]) / shift.shape[1]
    if pair.copula is not None:
        # Under strong dependence the integrand is not monotone, and a narrow bump could lie between two nodes.
        possible = (pair.ceiling(u, z) * weight[:, 1:]).max(axis=1)
        peak = values.max(axis=1)
        np.maximum.at(floor, case, _NEGLIGIBLE * peak * (z[:, -1] - z[:, 0]))
        noise[(possible > 1e6 * peak) & (possible * (z[:, -1] - z[:, 0]) > floor[case] + 1e-300)] = np.inf
    return values, noise


def _break_scores(pair: Pair, count: int) -> Array:
    """The outer scores at which either law has a break, a row for each case."""

    def scores(point: points.Point, outer: Law) -> Array:
        z = Level(*(points.tail(outer, point, upper) for upper in (False, True))).score
        return np.broadcast_to(z, (count, z.shape[-1]))

    pair = pair.take(np.s_[:, None])
    inner, outer = (
        scores(points.Point(law.loc, 0.0, law.scale * law.kernel.breaks), pair.outer)
        for law in (pair.inner, pair.outer)
    )
    # Across an empty bin the outer quantile jumps. A sliver of a panel takes the jump, and leaves the others smooth.
    sliver = 4e-15 * (1 + np.abs(outer))
    return np.hstack([inner, outer - sliver, outer + sliver])


def _first_panels(pair: Pair, kept: Array) -> tuple[Array, Array, Array]:
    """The case and the edges of each panel that the scan has kept, cut at the laws' breaks."""
    if not (pair.inner.kernel.breaks.size or pair.outer.kernel.breaks.size):
        case, panel = kept.nonzero()
        if len(kept) > _FEW_CASES:
            return case, _EDGES[panel], _EDGES[panel + 1]
        return case.repeat(3), _THIRDS[0][panel].ravel(), _THIRDS[1][panel].ravel()
    cuts = np.nan_to_num(_break_scores(pair, len(kept))).clip(_EDGES[0], _EDGES[-1])
    edges = np.sort(np.hstack([np.tile(_EDGES, (len(kept), 1)), cuts]))
    low, high = edges[:, :-1], edges[:, 1:]
    within = (np.searchsorted(_EDGES, high) - 1).clip(min=0)
    is_wanted = np.take_along_axis(kept, within, axis=1) & (high > low)
    return np.nonzero(is_wanted)[0], low[is_wanted], high[is_wanted]


def probability(pair: Pair, count: int, tolerance: float) -> tuple[Array, Array, Array]:
    """The event's probability in each case, the rule's error, and the error that the distributions bring."""
    most, least = _scan(pair, count)
    floor = _NEGLIGIBLE * tolerance / panels.TOLERANCE * least
    kept = ~(most <= floor[:, None])
    total, error, inherited = panels.integrate(
        partial(_integrand, pair, floor), *_first_panels(pair, kept), count, tolerance
    )
    return total, error + np.add.reduce(most, axis=1, where=~kept), inherited


def at_fixed_value(law: Law, value: Array, upper: bool) -> tuple[Array, Array]:
    """A tail of the law at a fixed value, and the error that the distribution brings."""
    pair, point = Pair(law, Law(FIXED, value), upper=upper), points.Point(value, 0.0, 0.0)
    exact = pair.level(point).below
    return exact, np.abs(pair.blurred(point).below - exact)
