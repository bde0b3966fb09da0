"""Design questions: the factor that reaches a target, and the range left open by an unknown dependence."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import elementwise

from .. import _checks
from .._copulas import CopulaLike
from .._kernels.base import Law
from .._special.arrays import quiet
from .._special.level import Level
from .._types import Array, Real, Variable
from . import points
from .solve import Cases, assess, solve

#: log(factor) at which the search for a bracket looks, outwards from 1.
_RUNGS = np.r_[0.125 * 2.0 ** np.arange(12), 400, 600]
_SCORES = np.linspace(-37.5, 37.5, 751)


@quiet
def strength_factor(
    *, strength: Variable, stress: Variable, failure_probability: ArrayLike, copula: CopulaLike = None
) -> Real:
    """The factor k for which k times the strength fails with the given probability.

    The whole distribution is multiplied, so its coefficient of variation stays as it is. A factor below 1 means that
    there is strength to spare. The other arguments are those of `stress_strength`, and all broadcast.

    Raises
    ------
    ValueError
        If no factor reaches the target. A normal strength, for one, is negative with a probability that no factor
        changes.

    Examples
    --------
    >>> import reliabilitykit as rk
    >>> k = rk.strength_factor(strength="weibull_min(c=12, scale=520)", stress=300, failure_probability=1e-6)
    >>> print(f"{k:.4f}")
    1.8244
    """
    target = _checks.within("failure_probability", failure_probability, 0, 1)
    cases = Cases.of(strength, stress, copula, failure_probability=target.shape)
    if cases.strength.fixed and cases.stress.fixed:
        raise ValueError("with a fixed strength and a fixed stress, failure_probability can only be 0 or 1")
    target = np.broadcast_to(target, cases.shape).reshape(-1)
    wanted = Level(target, 1 - target).score

    def scaled(log_factor: Array, index: Array) -> Cases:
        batch = cases.take(index, index.size)
        return replace(batch, strength=batch.strength.times(np.exp(log_factor)))

    def miss(log_factor: Array, index: Array) -> Array:
        solution = solve(scaled(log_factor, index.astype(int)))
        return np.clip(Level(solution.failure, solution.reliability).score, -40, 40) - wanted[index.astype(int)]

    everything = np.arange(cases.count)
    start = np.sign(miss(np.zeros(cases.count), everything))
    inner, outer = np.zeros(cases.count), np.where(start == 0, 1.0, np.nan)
    # Multiplying a strength that is mostly negative weakens it, so the other direction is tried as well.
    for direction in (start, -start):
        for before, rung in zip(np.r_[0, _RUNGS], _RUNGS, strict=False):
            todo = np.flatnonzero(np.isnan(outer))
            if todo.size:
                found = todo[miss(direction[todo] * rung, todo) * start[todo] <= 0]
                inner[found], outer[found] = direction[found] * before, direction[found] * rung
    if np.isnan(outer).any():
        index = np.flatnonzero(np.isnan(outer))[:1]
        limit = solve(scaled(start[index] * 100, index)).failure[0]
        raise ValueError(
            f"no factor reaches failure_probability={target[index[0]]:g}: it levels off at {limit:.3g}, because a "
            "factor can't change the sign of a strength or a stress that may be negative"
        )
    bracket = np.minimum(inner, outer), np.maximum(inner, outer)
    root = elementwise.find_root(miss, bracket, args=(everything,), tolerances={"xatol": 1e-15, "fatol": 1e-13}).x
    final = replace(scaled(root, everything), shape=cases.shape)
    assess(final, solve(final))
    return np.exp(root).reshape(cases.shape) if cases.shape else float(np.exp(root[0]))


class Bounds(NamedTuple):
    """The least and the greatest failure probability that any dependence allows."""

    best: Real
    worst: Real


def _supremum(inner: Law, outer: Law, score: Callable[[Level, Level], Array], count: int) -> Array:
    """The greatest value of `score(inner's tails, outer's tails)` along the outer law's quantiles."""
    inner, outer = inner.take(np.s_[:, None]), outer.take(np.s_[:, None])

    def at(z: Array) -> Array:
        point = points.quantile(outer, z)[0]
        levels = (Level(*(points.tail(law, point, upper) for upper in (False, True))) for law in (inner, outer))
        return np.broadcast_to(score(*levels), (count, z.shape[-1]))

    values = at(_SCORES)
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    peaks = np.where((values >= padded[:, :-2]) & (values > padded[:, 2:]), values, -np.inf)
    best = values.max(axis=1)
    for z in _SCORES[np.argsort(-peaks, axis=1)[:, :3]].T:  # zoom in on the three highest peaks
        for step in 0.1 / 8.0 ** np.arange(16):
            grid = np.clip(z[:, None] + step * np.linspace(-1, 1, 17), _SCORES[0], _SCORES[-1])
            values = at(grid)
            z, best = grid[np.arange(count), values.argmax(axis=1)], np.maximum(best, values.max(axis=1))
    return best


def _greatest(score: Callable[[Level, Level], Array], x: Law, y: Law, count: int) -> Array:
    """The greatest value of `score(x's tails, y's tails)`, sought along the quantiles of each."""
    along_y = _supremum(x, y, score, count)
    along_x = _supremum(y, x, lambda y_level, x_level: score(x_level, y_level), count)
    return np.maximum(along_y, along_x)


def _excess(x: Level, y: Level) -> Array:
    return np.where(x.below < 0.5, x.below - y.below, y.above - x.above)


def _shortfall(x: Level, y: Level) -> Array:
    return -(x.below + y.above)


@quiet
def dependence_bounds(*, strength: Variable, stress: Variable) -> Bounds:
    r"""The least and greatest failure probability over every possible dependence: the Makarov bounds.

    .. math:: \sup_t\,[F_{\text{strength}}(t) - F_{\text{stress}}(t)]^+ \le P_f
        \le \inf_t\,[F_{\text{strength}}(t) + S_{\text{stress}}(t)]

    Returns
    -------
    best, worst
        A named tuple.

    Examples
    --------
    >>> import reliabilitykit as rk
    >>> best, worst = rk.dependence_bounds(strength="norm(loc=10)", stress="norm(loc=0)")
    >>> print(f"{best:.0f} {worst:.4e}")  # 2 Phi(-5)
    0 5.7330e-07
    """
    cases = Cases.of(strength, stress)
    reference = solve(cases)
    best, worst = reference.failure.copy(), reference.failure.copy()
    laws = cases.strength, cases.stress
    if not all(law.kernel.exact for law in laws):
        assess(cases, reference)  # a tail that is in doubt for the integral is so for the bounds
    # Against a fixed number there is no dependence, and both bounds are the probability itself.
    starts = () if any(law.fixed for law in laws) else range(0, cases.count, 256)
    for start in starts:
        index = slice(start, start + 256)
        count = best[index].size
        x, y = (law.take(index) for law in laws)
        excess, shortfall = _greatest(_excess, x, y, count), _greatest(_shortfall, x, y, count)
        best[index], worst[index] = np.maximum(excess, 0), np.minimum(0.0 - shortfall, 1)
    return Bounds(*(a.reshape(cases.shape) if cases.shape else a.item() for a in (best, worst)))
