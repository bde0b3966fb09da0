"""The fifteen families: where their parameters are tried, and two routes to R that use none of the paper's formulas."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._families import laplace, two_piece
from ..._families.base import Distribution
from ..._types import Array
from ..audit import by_quadrature, seeded
from ..notation import Num, Point
from ._symbols import joined, side

_PLACE, _SCALE, _SHARE, _SHAPE = (-2.0, 2.0), (0.5, 2.5), (0.1, 0.9), (0.7, 3.0)


@dataclass(frozen=True)
class Family:
    distribution: type[Distribution]
    ranges: dict[str, tuple[float, float]]
    #: (rng, size, **parameters) -> values, built as the family is defined and not through its quantiles.
    construct: Callable[..., Array]

    def member(self, parameters: Point) -> Distribution:
        return self.distribution(**{name: float(parameters[name]) for name in self.ranges})

    def pair(self, point: Point) -> tuple[Distribution, Distribution]:
        return self.member(side(point, 1)), self.member(side(point, 2))

    def singles(self, count: int) -> list[Point]:
        return seeded(self.distribution.__name__, count, bool, **self.ranges)

    def points(self, count: int, where: Callable[[Point], bool] = bool) -> list[Point]:
        return seeded(self.distribution.__name__, count, where, **joined(self.ranges, self.ranges))

    def quadrature(self, **point: Num) -> float:
        return by_quadrature(*self.pair(point))

    def simulated(self, point: Point, size: int, seed: int) -> float:
        rng = np.random.RandomState(seed)  # this stream is frozen across NumPy's versions
        with np.errstate(over="ignore", divide="ignore"):
            strength, stress = (self.construct(rng, size, **side(point, i)) for i in (1, 2))
        return float(np.mean(stress < strength))


def _signed(rng: np.random.RandomState, values: Array) -> Array:
    return np.where(rng.random(values.size) < 0.5, -values, values)


def _pieces(rng: np.random.RandomState, size: int, mass: float, left: float, right: float) -> Array:
    return np.where(rng.random(size) < mass, -left, right) * rng.exponential(size=size)


def _difference(rng: np.random.RandomState, size: int, right: float, left: float) -> Array:
    return rng.exponential(right, size) - rng.exponential(left, size)


def _skewed(rng: np.random.RandomState, size: int, phi: float, lam: float) -> Array:
    x, y = rng.laplace(scale=phi, size=(2, size))
    return np.where(y < lam * x, x, -x)


def _mixed(rng: np.random.RandomState, size: int, theta: float, phi: float, sigma: float, p: float) -> Array:
    return np.where(rng.random(size) < p, rng.laplace(theta, phi, size), rng.normal(theta, sigma, size))


def _translated(distribution: type[Distribution], inverse: Callable[[Array], Array]) -> Family:
    return Family(
        distribution,
        {"alpha": _SHAPE, "beta": _SCALE},
        lambda rng, size, alpha, beta: inverse((rng.laplace(size=size) - np.log(beta)) / alpha),
    )


_ALL = (
    Family(
        two_piece.Laplace,
        {"theta": _PLACE, "phi": _SCALE},
        lambda rng, size, theta, phi: theta + _difference(rng, size, phi, phi),
    ),
    Family(
        two_piece.McGill,
        {"theta": _PLACE, "phi": _SCALE, "psi": _SCALE},
        lambda rng, size, theta, phi, psi: theta + _pieces(rng, size, 0.5, psi, phi),
    ),
    Family(
        two_piece.HollaBhattacharya,
        {"theta": _PLACE, "phi": _SCALE, "p": _SHARE},
        lambda rng, size, theta, phi, p: theta + _pieces(rng, size, p, 1 / phi, 1 / phi),
    ),
    Family(
        two_piece.PoiraudCasanova,
        {"theta": _PLACE, "alpha": _SHARE},
        lambda rng, size, theta, alpha: theta + _difference(rng, size, 1 / alpha, 1 / (1 - alpha)),
    ),
    Family(
        two_piece.HinkleyRevankar,
        {"theta": _PLACE, "sigma": _SCALE, "k": _SCALE},
        lambda rng, size, theta, sigma, k: theta + _difference(rng, size, sigma / k, sigma * k),
    ),
    Family(laplace.SkewLaplace, {"phi": _SCALE, "lam": _SHAPE}, _skewed),
    Family(
        laplace.Subbotin,
        {"mu": _PLACE, "sigma": _SCALE, "p": _SHAPE},
        lambda rng, size, mu, sigma, p: mu + sigma * _signed(rng, (p * rng.gamma(1 / p, size=size)) ** (1 / p)),
    ),
    Family(
        laplace.ReflectedGamma,
        {"theta": _PLACE, "phi": _SCALE, "alpha": _SHAPE},
        lambda rng, size, theta, phi, alpha: theta + _signed(rng, rng.gamma(alpha, phi, size)),
    ),
    Family(
        laplace.DoubleWeibull,
        {"theta": _PLACE, "phi": _SCALE, "c": _SHAPE},
        lambda rng, size, theta, phi, c: theta + phi * _signed(rng, rng.weibull(c, size)),
    ),
    Family(
        laplace.Sargan,
        {"theta": _PLACE, "alpha": _SCALE, "n": (0, 4)},
        lambda rng, size, theta, alpha, n: theta + sum(rng.laplace(size=size) for _ in range(n + 1)) / alpha,
    ),
    Family(
        laplace.CompoundLaplaceGamma,
        {"theta": _PLACE, "alpha": _SHAPE, "beta": _SCALE},
        lambda rng, size, theta, alpha, beta: theta + rng.laplace(size=size) / rng.gamma(alpha, beta, size),
    ),
    Family(laplace.LaplaceNormalMixture, {"theta": _PLACE, "phi": _SCALE, "sigma": _SCALE, "p": _SHARE}, _mixed),
    _translated(laplace.LogLaplace, np.exp),
    _translated(laplace.LaplaceLB, lambda y: 1 / (1 + np.exp(-y))),
    _translated(laplace.LaplaceLU, np.sinh),
)
FAMILIES = {family.distribution.__name__: family for family in _ALL}
