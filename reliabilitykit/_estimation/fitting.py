"""Maximum likelihood. Every family is fitted as a location and a spread, on values scaled to unit scatter.

SciPy's optimizers stop at absolute tolerances, so only standardized values give a fit that ignores the units.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import optimize, special, stats

from .._kernels.base import Law
from .._kernels.foreign import named_law
from .._kernels.native import LARGEST_SHAPE
from .._types import Array, Frozen, Real
from .sample import Sample

#: Each family, and the location-scale family that its values follow: as they are, or (if positive) in logs.
_BASES = {
    "norm": "norm",
    "lognorm": "norm",
    "weibull_min": "gumbel_l",
    "gumbel_r": "gumbel_r",
    "gumbel_l": "gumbel_l",
    "gamma": "",
    "logistic": "logistic",
    "fisk": "logistic",
    "laplace": "laplace",
}
FAMILIES = tuple(_BASES)
POSITIVE = ("lognorm", "weibull_min", "gamma", "fisk")
#: Above these, at any sample size, a family is rejected at a level below 1%.
_ANDERSON_DARLING, _KOLMOGOROV = 1.5, 1.2


def _gamma_terms(y: Array, spread: Array, censored: bool) -> Array:
    """For y = log(x / mean) of a gamma variable with coefficient of variation `spread`: log density, or log sf."""
    k = spread**-2.0
    if censored:
        return np.log(special.gammaincc(k, k * np.exp(y)))
    return k * (y - np.expm1(y)) + k * np.log(k) - k - special.gammaln(k)


@dataclass(frozen=True, eq=False)
class Fit:
    """A family at its maximum likelihood. `centre` and `spread` are on the axis of `transform`."""

    family: str
    sample: Sample
    threshold: float
    centre: float
    spread: float
    #: If the threshold was fitted: the fits at the two ends of the range of thresholds that the data allow.
    rivals: tuple["Fit", ...] = ()

    def transform(self, x: Array) -> Array:
        return np.log(x - self.threshold) if self.family in POSITIVE else x

    @cached_property
    def _distinct(self) -> list[tuple[Array, Array]]:
        return [np.unique(self.transform(x), return_counts=True) for x in (self.sample.observed, self.sample.run_outs)]

    def log_likelihood(self, centre: Array, spread: Array) -> Array:
        """Of the transformed values, at each of a flat array of parameters."""
        total, base = np.zeros(len(centre)), getattr(stats, _BASES[self.family], None)
        centre, spread = centre[:, None], spread[:, None]
        for censored, (values, counts) in zip((False, True), self._distinct, strict=True):
            step = max(2**18 // len(centre), 1)
            for start in range(0, values.size, step):
                y = values[start : start + step] - centre
                if base is None:
                    terms = _gamma_terms(y, spread, censored)
                else:
                    terms = base._logsf(y / spread) if censored else base._logpdf(y / spread) - np.log(spread)
                total += terms @ counts[start : start + step]
        return np.where(np.isnan(total), -np.inf, total)

    def parameters(self, centre: Real, spread: Real) -> tuple[tuple[Real, ...], Real, Real]:
        """SciPy's shapes, loc and scale."""
        if self.family not in POSITIVE:
            return (), centre, spread
        scale = np.exp(np.clip(centre, -600, 600))
        if self.family == "gamma":
            shape = np.minimum(spread**-2.0, LARGEST_SHAPE)
            return (shape,), self.threshold, scale / shape
        return (spread if self.family == "lognorm" else 1 / spread,), self.threshold, scale

    def law(self, centre: Real, spread: Real) -> Law:
        return named_law(self.family, *self.parameters(centre, spread))

    @cached_property
    def distribution(self) -> Frozen:
        shapes, loc, scale = self.parameters(self.centre, self.spread)
        return getattr(stats, self.family)(*map(float, shapes), loc=float(loc), scale=float(scale))

    @cached_property
    def maximum(self) -> float:
        """The log-likelihood of the values themselves."""
        jacobian = self.transform(self.sample.observed).sum() if self.family in POSITIVE else 0.0
        return float(self.log_likelihood(np.array([self.centre]), np.array([self.spread]))[0] - jacobian)

    @property
    def aic(self) -> float:
        return 2 * (3 if self.rivals else 2) - 2 * self.maximum

    @cached_property
    def rejected(self) -> bool:
        """Whether the values contradict the fit: by Anderson-Darling, or with run-outs by Kolmogorov's distance."""
        law, n = self.law(self.centre, self.spread), self.sample.values.size
        if self.sample.run_outs.size:
            points, before, after = self.sample.steps()
            cdf = law.standard("cdf", points)
            # Greenwood's variance grows where few items are still at risk, and the distance is shrunk to match.
            at_risk = n - np.searchsorted(np.sort(self.sample.values), points)
            weight = np.sqrt(at_risk / (1 - before))
            return bool((weight * np.maximum(cdf - before, after - cdf)).max() > _KOLMOGOROV)
        x = np.sort(self.sample.observed)
        logs = law.standard("logcdf", x) + law.standard("logsf", x)[::-1]
        return bool(-n - np.arange(1, 2 * n, 2) @ logs / n > _ANDERSON_DARLING)


#: One side of an estimate: a fitted family, or a law that is known.
Model = Fit | Law


def _climb(function: Callable[[Array], float], start: Array) -> Array:
    for _ in range(2):  # a restart frees a simplex that has collapsed on a kink of the Laplace likelihood
        simplex = start + 0.2 * np.array([[0, 0], [1, 0], [0, 1]])
        options = {"initial_simplex": simplex, "xatol": 1e-8, "fatol": 1e-11, "maxfev": 2000}
        result = optimize.minimize(function, start, method="Nelder-Mead", options=options)
        start = result.x
    if not (result.success and np.isfinite(result.fun)):
        raise ValueError("its likelihood has no maximum that could be found")
    return start


def _middle_of_plateau(blank: Fit, centre: float, spread: float) -> float:
    """The Laplace likelihood can be flat between two values. As for a median, take the point halfway."""
    values = np.unique(blank.sample.values)
    near = values[max(int(np.searchsorted(values, centre)) - 2, 0) :][:4]
    heights = blank.log_likelihood(near, np.full(near.size, spread))
    best = blank.log_likelihood(np.array([centre]), np.array([spread]))[0]
    top = near[heights >= best - 1e-9 * blank.sample.observed.size]
    return float(top[0] + top[-1]) / 2 if top.size else centre


def _fit_at(family: str, sample: Sample, threshold: float) -> Fit:
    blank = Fit(family, sample, threshold, 0.0, 1.0)
    if family in POSITIVE and sample.values.min() <= threshold:
        least = sample.values.min()
        need = "positive values" if threshold == 0 else f"values above its threshold, {threshold:g}"
        raise ValueError(f"it needs {need}, and one is {'negative: ' if least < 0 else ''}{least:g}")
    y = blank.transform(sample.values)
    origin, unit = y.mean(), y.std()
    if family == "gamma":
        if unit**-2 > LARGEST_SHAPE / 3:
            raise ValueError("at so little scatter it can't be told from lognorm; use that")
        shape, _, scale = stats.gamma.fit(np.exp(y - origin), floc=0)
        centre, spread = origin + np.log(shape * scale), shape**-0.5
    else:
        loc, scale = getattr(stats, _BASES[family]).fit((y - origin) / unit)
        centre, spread = origin + unit * loc, unit * scale
    if sample.run_outs.size:

        def moved(step: Array) -> tuple[Array, Array]:
            return centre + unit * step[:1], spread * np.exp(step[1:])

        size = sample.observed.size
        step = _climb(lambda step: -blank.log_likelihood(*moved(step))[0] / size, np.zeros(2))
        (centre,), (spread,) = moved(step)
        if family == "laplace":
            centre = _middle_of_plateau(blank, centre, spread)
    return Fit(family, sample, threshold, float(centre), float(spread))


def _fit_threshold(family: str, sample: Sample, confidence: float) -> Fit:
    """Profile the threshold over its distance below the least value.

    The likelihood can grow without limit as that distance vanishes, so the estimate is the best local maximum.
    """
    least, span = sample.values.min(), np.ptp(sample.values)

    def at(log_gap: float) -> Fit:
        return _fit_at(family, sample, least - span * np.exp(log_gap))

    grid = np.linspace(np.log(1e-3 / sample.values.size), np.log(10), 30)
    fits = [at(log_gap) for log_gap in grid]
    heights = np.array([fit.maximum for fit in fits])
    peaks = np.flatnonzero((heights[1:] > heights[:-1]) & (heights[1:] >= np.r_[heights[2:], -np.inf])) + 1
    if not peaks.size:
        raise ValueError("the likelihood keeps growing as its threshold nears the least value; fix the threshold")
    peak = peaks[np.argmax(heights[peaks])]
    bounds = grid[peak - 1], grid[min(peak + 1, grid.size - 1)]
    best = at(optimize.minimize_scalar(lambda g: -at(g).maximum, bounds=bounds, options={"xatol": 1e-7}).x)
    allowed = np.r_[peak, np.flatnonzero(heights > best.maximum - special.ndtri(confidence) ** 2 / 2)]
    rivals = fits[max(allowed.min() - 1, 0)], fits[min(allowed.max() + 1, grid.size - 1)]
    return Fit(family, sample, best.threshold, best.centre, best.spread, rivals)


def fit(family: str, sample: Sample, threshold: float | None, confidence: float) -> Fit:
    """Fit one family. A threshold of None is fitted too; a family that has none ignores it."""
    free = threshold is None and family in POSITIVE
    sample.require_scatter(5 if free else 3)
    try:
        return _fit_threshold(family, sample, confidence) if free else _fit_at(family, sample, threshold or 0.0)
    except (ValueError, RuntimeError) as error:
        raise ValueError(f"{family} can't be fitted to {sample.name}: {error}") from None
