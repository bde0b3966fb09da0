"""One-sided confidence bounds. Each is the pair (lower bound on the reliability, upper bound on failure)."""

import itertools
from typing import Any

import numpy as np
from scipy import special, stats

from .._checks import Array
from .._copulas import Copula
from .._engine.solve import Cases, solve
from .._kernels.base import Law
from . import pivots
from .fitting import Fit
from .sample import Sample


def _scores(confidence: float, seed: int) -> Array:
    """Five columns of normal scores, evenly spread, and enough of them for a hundred to lie beyond the bound."""
    power = max(11, int(np.ceil(np.log2(100 / (1 - confidence)))))
    points = stats.qmc.Sobol(5, rng=np.random.default_rng(seed)).random_base2(power)
    return special.ndtri(points + 2.0**-31)


def _copula_draws(copula: Copula, pairs: int, scores: Array) -> Copula:
    """Plausible copulas. atanh(tau) is about normal, with variance 0.437 / (n - 4)."""
    tau = np.tanh(np.arctanh(copula.tau) + scores * np.sqrt(0.437 / (pairs - 4)))
    low, high, _ = copula._tau_domain
    return copula.from_tau(np.clip(tau, max(low, -0.999), min(high, 0.999)))


def parametric(
    sides: list[Fit | Law], copula: Copula | None, pairs: int, confidence: float, seed: int
) -> tuple[float, float]:
    """Sweep the engine over plausible parameters. `pairs` is the number that the copula was fitted to, or 0."""
    scores = _scores(confidence, seed)
    columns = [scores[:, :2], scores[:, 2:4]]
    if copula is not None and pairs:
        # Errors in the two fits go together as the values do: by rho in the centres, and rho^2 in the spreads.
        rho = np.sin(np.pi / 2 * copula.tau) ** np.array([1, 2])
        columns[1] = rho * columns[0] + np.sqrt(1 - rho**2) * columns[1]
        copula = _copula_draws(copula, pairs, scores[:, 4])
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
    return max(bounds, key=lambda bound: (bound[1], -bound[0]))


def method_name(fits: list[Fit], paired: bool) -> str:
    def one(fit: Fit) -> str:
        if fit.sample.observed.size >= pivots.LARGE:
            return "large-sample likelihood"
        approximate = fit.family == "gamma" or fit.sample.run_outs.size
        return "integrated likelihood" if approximate else "generalized pivotal quantities"

    name = " and ".join(dict.fromkeys(map(one, fits)))
    name += ", at the worst plausible threshold" if any(fit.rivals for fit in fits) else ""
    return name + (", with Kendall's tau varied" if paired else "")


def mann_whitney(strength: Any, stress: Any) -> tuple[float, float]:
    """The shares of all pairs that survive and that fail; a tie counts half to each. One side may be a law."""
    if isinstance(strength, Sample) and isinstance(stress, Sample):
        ordered = np.sort(stress.observed)
        wins = sum(int(np.searchsorted(ordered, strength.observed, side).sum()) for side in ("left", "right"))
        total = 2 * ordered.size * strength.observed.size
        return wins / total, (total - wins) / total
    solution = solve(Cases.of(*(side.observed if isinstance(side, Sample) else side for side in (strength, stress))))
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
