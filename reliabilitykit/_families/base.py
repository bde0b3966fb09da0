"""The frozen-SciPy interface that all our distributions share."""

import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .. import _checks
from .._checks import Array
from .._kernels.base import Law
from .._kernels.foreign import foreign_law, parameters
from .._kernels.moments import moment
from .._special.arrays import quiet


class Printable:
    """An object that prints as the text that `parse` reads back, and has its parameters as read-only attributes."""

    _parameters: dict[str, Any]

    def __getattr__(self, name: str) -> Any:
        try:
            value = self.__dict__["_parameters"][name]
        except KeyError:
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}") from None
        return value.copy()[()] if isinstance(value, np.ndarray) else value

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dict__.get("_parameters", ()):
            raise AttributeError(f"{name} is frozen; make a new {type(self).__name__}")
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is built anew, so that it shares the kernels by which closed forms are recognized."""
        return type(self), tuple(self._parameters.values())

    def __repr__(self) -> str:
        return _call(type(self).__name__, self._parameters)


def _call(name: str, values: dict[str, Any]) -> str:
    parts = (text(value) if key == "distribution" else f"{key}={text(value)}" for key, value in values.items())
    return f"{name}({', '.join(parts)})"


def text(value: Any) -> str:
    """A number, a list, a distribution or a copula, as `parse` would read it."""
    if isinstance(value, str):
        return value
    if isinstance(value, stats.Normal):
        value = stats.norm(value.mu, value.sigma)
    if isinstance(getattr(value, "dist", None), stats.rv_continuous):
        default = {"loc": 0, "scale": 1}
        given = {key: a for key, a in parameters(value).items() if np.ndim(a) or a != default.get(key)}
        return _call(value.dist.name, given)
    if isinstance(value, list | tuple | np.ndarray) and np.ndim(value):
        return f"[{', '.join(map(text, value))}]"
    if isinstance(value, int | float | np.number | np.ndarray):
        return re.sub(r"\.0$", "", repr(float(value)))
    return repr(value)


class Distribution(Printable):
    """A continuous distribution with the methods of a frozen SciPy one. Array parameters broadcast."""

    _law: Law

    def _keep(self, **values: Any) -> tuple[Any, ...]:
        """Record checked parameters, and hand them back in order."""
        _checks.common_shape(**{name: np.shape(value) for name, value in values.items()})
        self._parameters = values
        return tuple(values.values())

    def _argument(self, name: str, value: ArrayLike) -> Array:
        array = _checks.numbers(name, value)
        return np.broadcast_to(array, _checks.common_shape(**{name: array.shape, "the distribution": self._law.shape}))

    def _vouch(self, x: Array, probability: Array) -> None:
        if not self._law.kernel.exact:
            lost = self._law.standard("doubt", x) > np.maximum(_checks.ACCURACY * probability, 1e-280)
            if np.any(lost):
                _checks.warn(f"{self!r} has fewer than ten digits here: its parent's density is too noisy or cut off")

    @quiet
    def _tail(self, method: str, x: ArrayLike) -> Any:
        x = self._argument("x", x)
        value = self._law.standard(method, x)
        self._vouch(x, np.exp(value) if method.startswith("log") else value)
        return np.where(np.isnan(x), np.nan, value)[()]

    @quiet
    def _quantile(self, q: ArrayLike, upper: bool) -> Any:
        law, q = self._law, self._argument("q", q)
        inside = (q > 0) & (q < 1)
        p = np.where(inside, q, 0.5)
        x = law.loc + law.scale * law.kernel.quantile(*((1 - p, p) if upper else (p, 1 - p)), *law.shapes)
        self._vouch(x, np.minimum(p, 1 - p))
        ends = law.support()[:: -1 if upper else 1]
        return np.select([inside, q == 0, q == 1], [x, *ends], np.nan)[()]

    @quiet
    def _moment(self, order: int) -> Any:
        law = self._law
        value = moment(law.kernel, law.shapes, order) * law.scale**order + (law.loc if order == 1 else 0)
        return np.broadcast_to(value, law.shape).copy()[()]

    @quiet
    def logpdf(self, x: ArrayLike) -> Any:
        """The logarithm of the density."""
        x = self._argument("x", x)
        return np.where(np.isnan(x), np.nan, self._law.logpdf(x))[()]

    @quiet
    def pdf(self, x: ArrayLike) -> Any:
        """The density."""
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Any:
        """P(X <= x), with full relative accuracy in the lower tail."""
        return self._tail("cdf", x)

    def sf(self, x: ArrayLike) -> Any:
        """P(X > x), with full relative accuracy in the upper tail."""
        return self._tail("sf", x)

    def logcdf(self, x: ArrayLike) -> Any:
        """log(cdf). It may be -inf once the cdf is below 1e-308."""
        return self._tail("logcdf", x)

    def logsf(self, x: ArrayLike) -> Any:
        """log(sf). It may be -inf once the sf is below 1e-308."""
        return self._tail("logsf", x)

    def ppf(self, q: ArrayLike) -> Any:
        """The inverse of `cdf`; NaN outside [0, 1]."""
        return self._quantile(q, upper=False)

    def isf(self, q: ArrayLike) -> Any:
        """The inverse of `sf`; NaN outside [0, 1]."""
        return self._quantile(q, upper=True)

    def _draw(self, rng: Any, size: tuple[int, ...]) -> Array:
        return self._law.at_score(rng.standard_normal(size))

    @quiet
    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Any:
        """Random values. `random_state` is a seed or a NumPy generator."""
        return self._draw(*sampler(self._law.shape, size, random_state))[()]

    def mean(self) -> Any:
        """The mean: infinite if it diverges on one side, NaN if on both."""
        return self._moment(1)

    def var(self) -> Any:
        """The variance, inf if it doesn't exist."""
        return self._moment(2)

    def std(self) -> Any:
        """The standard deviation."""
        return np.sqrt(self.var())

    def median(self) -> Any:
        """The median."""
        return self.ppf(0.5)

    def interval(self, confidence: ArrayLike) -> tuple[Any, Any]:
        """The central interval that holds this probability."""
        tail = (1 - _checks.within("confidence", confidence, 0, 1, "[]")) / 2
        return self.ppf(tail), self.isf(tail)

    @quiet
    def support(self) -> tuple[Any, Any]:
        """The least and the greatest possible value."""
        low, high = (np.broadcast_to(end, self._law.shape).copy()[()] for end in self._law.support())
        return low, high


def sampler(shape: tuple[int, ...], size: Any, random_state: Any) -> tuple[Any, tuple[int, ...]]:
    """A generator, and `size` as a shape that holds the parameters' shape."""
    size = shape if size is None else tuple(int(n) for n in np.atleast_1d(_checks.whole("size", size, 0)))
    if _checks.common_shape(size=size, parameters=shape) != size:
        raise ValueError(f"size {size} can't hold parameters of shape {shape}")
    rng = random_state if isinstance(random_state, np.random.RandomState) else np.random.default_rng(random_state)
    return rng, size


def resolve(name: str, value: Any) -> Any:
    """The object that text names; anything else unchanged."""
    from .._parse import parse  # the parser builds our families, and they in turn accept text

    try:
        return parse(value) if isinstance(value, str) else value
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None


def law_of(name: str, value: Any, fixed: bool = True) -> Law:
    """The law of the argument called `name`: ours, SciPy's, text, or (if `fixed` allows it) plain numbers."""
    value = resolve(name, value)
    if isinstance(value, Distribution):
        return value._law
    if isinstance(value, Law):
        return value
    if fixed and (isinstance(value, int | float | list | tuple) or hasattr(value, "__array__")):
        return Law(None, _checks.real(name, value))
    try:
        return foreign_law(value)
    except (TypeError, ValueError) as error:
        raise (TypeError if isinstance(error, TypeError) else ValueError)(f"{name}: {error}") from None
