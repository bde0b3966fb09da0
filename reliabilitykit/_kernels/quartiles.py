"""Rough quartiles of a foreign distribution, which say where to look for its mass.

SciPy's general search is slow, and fails if its quadrature misses the peak. So we use only a family's own formulas.
"""

import numpy as np

from .._special.arrays import halfway, take
from .._types import Array, Real
from .source import Function, Source, guarded

_LEVELS = np.array([0.25, 0.5, 0.75])


def _by_cdf(cdf: Function, low: Array, high: Array, shapes: list[Real]) -> Array:
    """Bisection, from a bracket that grows outwards: a cdf may well fail at 1e150."""
    start = np.clip(0.0, low, high)
    left, right = (np.repeat(np.clip(start + step, low, high), 3, axis=1) for step in (-1.0, 1.0))
    for power in range(1, 45):
        short_left, short_right = guarded(cdf, left, *shapes) > _LEVELS, guarded(cdf, right, *shapes) < _LEVELS
        if not (short_left.any() or short_right.any()):
            break
        reach = 2.0 ** (power * (1 + power / 2))
        left = np.where(short_left, np.maximum(start - reach, low), left)
        right = np.where(short_right, np.minimum(start + reach, high), right)
    for step in range(96):
        # The first halvings are of the distance, and the later ones of the number of doubles in it.
        middle = (left + right) / 2 if step < 32 else halfway(left, right)
        below = guarded(cdf, middle, *shapes) < _LEVELS
        rough = (right - left).max(axis=1, keepdims=True) > 0.02 * (left[:, 2:] - right[:, :1])
        left, right = np.where(below & rough, middle, left), np.where(~below & rough, middle, right)
        if not rough.any():
            break
    return (left + right) / 2


def _on_grid(logpdf: Function, x: Array, shapes: list[float]) -> tuple[Array, float]:
    """The quartiles and the mass by the trapezoid rule. The grid is made finer where one cell holds much of it."""

    def heights_at(x: Array) -> Array:
        return np.nan_to_num(guarded(logpdf, x, *shapes), nan=-np.inf, posinf=-np.inf, neginf=-np.inf)

    heights = heights_at(x)
    for _ in range(14):
        density = np.exp(heights - heights.max())
        masses = (density[1:] + density[:-1]) / 2 * np.diff(x)
        found = np.interp(_LEVELS, np.r_[0, np.cumsum(masses)] / masses.sum(), x)
        if not (heavy := np.flatnonzero(masses > 0.1 * masses.sum())).size:
            break
        added = np.linspace(x[heavy], x[heavy + 1], 18)[1:-1].ravel()
        order = np.argsort(np.r_[x, added])
        x, heights = np.r_[x, added][order], np.r_[heights, heights_at(added)][order]
    return found, masses.sum() * np.exp(heights.max())


def _by_density(logpdf: Function, low: float, high: float, shapes: list[float]) -> Array:
    """On a wide grid; and on a much finer one, if that has missed most of the mass."""
    for per_decade in (16, 2048):
        steps = np.logspace(-15, 15, 30 * per_decade + 1)
        x = np.unique([origin + sign * steps for origin in (0, low, high) for sign in (-1, 1)])
        found, mass = _on_grid(logpdf, np.r_[low, x[(x > low) & (x < high)], high].clip(-1e16, 1e16), shapes)
        if mass > 0.5:
            break
    return found


def quartiles(source: Source, low: Array, high: Array, shapes: list[Real]) -> Array:
    """A row of three for each member. The ends, and each shape that isn't a scalar, have an entry for each."""
    found = np.full((low.size, 3), np.nan)

    def columns(members: Array) -> list[Real]:
        return [take(a, members[:, None]) for a in shapes]

    def lacking() -> Array:
        """The members whose quartiles are out of order, or lie where there is no density."""
        spread = found[:, 2] - found[:, 0]
        sound = (low < found[:, 1]) & (found[:, 1] < high) & (spread > 0) & (spread < np.inf)
        if source.logpdf and (members := np.flatnonzero(sound)).size:
            density = np.exp(guarded(source.logpdf, found[members], *columns(members)))
            sound[members] = (density * spread[members, None] > 1e-9).any(axis=1)
        return np.flatnonzero(~sound)

    members = np.arange(low.size)
    if source.ppf:
        found[:] = guarded(source.ppf, np.tile(_LEVELS, (low.size, 1)), *columns(members))
        members = lacking()
    if source.cdf and members.size:
        found[members] = _by_cdf(source.cdf, low[members, None], high[members, None], columns(members))
        members = lacking()
    if source.logpdf and members.size:
        for member in members:
            own = [float(take(a, member)) for a in shapes]
            found[member] = _by_density(source.logpdf, low[member], high[member], own)
        members = lacking()
    if members.size:
        raise ValueError(
            "this distribution can't be integrated: we can't find where its mass lies. If it is a narrow one of your "
            "own, give it a _ppf or a _cdf, or move it with loc and scale"
        )
    return found
