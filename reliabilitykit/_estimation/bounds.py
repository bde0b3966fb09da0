"""One-sided confidence bounds. Each is the pair (lower bound on the reliability, upper bound on failure)."""

import itertools
from functools import cache

import numpy as np
from scipy import special, stats

from .._copulas import Copula
from .._engine.solve import Cases, solve
from .._kernels.base import Law
from .._types import Array, Real
from . import pivots
from .fitting import Fit, Model
from .sample import Sample


def _scores(confidence: float, seed: int) -> Array:
    """Five columns of normal scores, evenly spread, and enough of them for a hundred to lie beyond the bound."""
    power = max(11, int(np.ceil(np.log2(100 / (1 - confidence)))))
    points = stats.qmc.Sobol(5, rng=np.random.default_rng(seed)).random_base2(power)
    return special.ndtri(points + 2.0**-31)


def _paired(copula: Copula, pairs: int, scores: Array) -> tuple[Copula, Array]:
    """Plausible copulas, and the stress's two scores, tied to the strength's as in a bivariate normal sample.

    There the errors of the two centres have correlation rho, those of the two spreads rho^2, and that of the
    dependence has rho / sqrt(2) with each spread's. atanh(tau) is about normal, with variance 0.437 / (n - 4).
    """

    def tied(first: Array, second: Array, correlation: Real) -> Array:
        return correlation * first + np.sqrt(1 - correlation**2) * second

    rho = np.sin(np.pi / 2 * copula.tau)
    spread = tied(scores[:, 1], scores[:, 3], rho**2)
    both = (scores[:, 1] + spread) / np.sqrt(2 + 2 * rho**2)
    score = tied(both, scores[:, 4], rho / np.sqrt(1 + rho**2))
    low, high, _ = copula._tau_domain
    tau = np.tanh(np.arctanh(copula.tau) + score * np.sqrt(0.437 / (pairs - 4))).clip(
        max(low, -0.999), min(high, 0.999)
    )
    return copula.from_tau(tau), np.column_stack([tied(scores[:, 0], scores[:, 2], np.sin(np.pi / 2 * tau)), spread])


def _badness(bound: tuple[float, float]) -> tuple[float, float]:
    reliability, failure = bound
    return failure, -reliability


def _parametric(
    sides: list[Model], copula: Copula | None, pairs: int, confidence: float, seed: int
) -> tuple[float, float]:
    """Sweep the engine over plausible parameters. `pairs` is the number that the copula was fitted to, or 0."""
    scores = _scores(confidence, seed)
    columns = [scores[:, :2], scores[:, 2:4]]
    if copula is not None and pairs:
        copula, columns[1] = _paired(copula, pairs, scores)
    options = [
        [fit.law(*pivots.draw(fit, column)) for fit in (side, *side.rivals)] if isinstance(side, Fit) else [side]
        for side, column in zip(sides, columns, strict=True)
    ]
    bounds = []
    for strength, stress in itertools.product(*options):
        solution = solve(Cases.of(strength, stress, copula))
        # A draw that couldn't be evaluated counts against the design.
        failure, reliability = np.nan_to_num(solution.failure, nan=1.0), np.nan_to_num(solution.reliability, nan=0.0)
        at = np.lexsort((-reliability, failure))[int(confidence * failure.size)]
        bounds.append((float(reliability[at]), float(failure[at])))
    return max(bounds, key=_badness)


def over_families(
    families: list[list[Model]], copula: Copula | None, pairs: int, confidence: float, seed: int
) -> tuple[float, float]:
    """The worst bound over each side's families, sought one side at a time.

    The best fit's own bound won't do: data that happen to favour a light tail also give it a tight bound.
    """

    @cache
    def bound(strength: Model, stress: Model) -> tuple[float, float]:
        return _parametric([strength, stress], copula, pairs, confidence, seed)

    strengths, stresses = families
    strength = max(strengths, key=lambda one: _badness(bound(one, stresses[0])))
    return max((bound(strength, one) for one in stresses), key=_badness)


def method_name(families: list[list[Model]], paired: bool) -> str:
    fits = [fit for side in families for fit in side if isinstance(fit, Fit)]

    def one(fit: Fit) -> str:
        if fit.sample.observed.size >= pivots.LARGE:
            return "large-sample likelihood"
        approximate = fit.family == "gamma" or fit.sample.run_outs.size
        return "integrated likelihood" if approximate else "generalized pivotal quantities"

    name = " and ".join(dict.fromkeys(map(one, fits)))
    name += ", at the worst family that fits about as well" if max(map(len, families)) > 1 else ""
    name += ", at the worst plausible threshold" if any(fit.rivals for fit in fits) else ""
    return name + (", with Kendall's tau varied" if paired else "")


def mann_whitney(strength: Sample | Law, stress: Sample | Law) -> tuple[float, float]:
    """The shares of all pairs that survive and that fail; a tie counts half to each. One side may be a law."""
    if isinstance(strength, Sample) and isinstance(stress, Sample):
        ordered = np.sort(stress.observed)
        wins = sum(int(np.searchsorted(ordered, strength.observed, side).sum()) for side in ("left", "right"))
        total = 2 * ordered.size * strength.observed.size
        return wins / total, (total - wins) / total
    x, y = (side.observed if isinstance(side, Sample) else side for side in (strength, stress))
    solution = solve(Cases.of(x, y))
    return float(solution.reliability.mean()), float(solution.failure.mean())


def distribution_free(reliability: float, failure: float, trials: int, confidence: float) -> tuple[float, float]:
    """Clopper and Pearson's bound, with the smaller sample's size as the number of trials.

    The Mann-Whitney estimate is an average of means of that many independent trials, so it scatters no more than
    their mean does, whatever the distributions.
    """
    if reliability == 0:
        return 0.0, 1.0
    good, bad = trials * reliability, trials * failure + 1
    return float(special.betaincinv(good, bad, 1 - confidence)), float(special.betaincinv(bad, good, confidence))
