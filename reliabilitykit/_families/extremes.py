"""The first and the last of n independent values, and the log-logistic distribution of their paper."""

from numpy.typing import ArrayLike

from .. import _checks
from .._kernels.base import Law
from .._kernels.extremes import extreme_law
from .._kernels.foreign import named_law
from .._parse import resolve
from .._registry import parsable
from .._types import DistributionLike
from .arguments import law_of
from .base import Distribution


class _Extreme(Distribution):
    _largest: bool

    def __init__(self, distribution: DistributionLike, n: ArrayLike) -> None:
        parent = resolve("distribution", distribution)
        law, count = law_of("distribution", parent, fixed=False), _checks.whole("n", n, 1)
        _checks.common_shape(distribution=law.shape, n=count.shape)
        self._parameters = {"distribution": parent, "n": count}
        self._law: Law = extreme_law(law, count, self._largest)


@parsable
class Minimum(_Extreme):
    """The least of `n` independent values of a distribution: :math:`S_{\\min}(x) = S(x)^n`.

    Parameters
    ----------
    distribution : distribution or str
        Any continuous distribution, SciPy's or ours.
    n : array_like
        A whole number, at least 1. Both tails keep their digits up to 1e12 and beyond.

    Examples
    --------
    >>> from reliabilitykit import Minimum
    >>> print(f"{Minimum('LogLogistic(alpha=1, beta=1)', n=4).ppf(0.99):.5f}")
    2.16228
    """

    _largest = False


@parsable
class Maximum(_Extreme):
    """The greatest of `n` independent values of a distribution: :math:`F_{\\max}(x) = F(x)^n`.

    The parameters are those of `Minimum`.

    Examples
    --------
    >>> from reliabilitykit import Maximum
    >>> float(Maximum("LogLogistic(alpha=1, beta=1)", n=4).mean())
    inf
    """

    _largest = True


@parsable
class LogLogistic(Distribution):
    r"""The log-logistic distribution, :math:`F(x) = 1 / (1 + ((x - \gamma)/\beta)^{-\alpha})` for :math:`x > \gamma`.

    The shape `alpha` and the scale `beta` are positive, and the threshold `gamma` is real, as in Jance and
    Thomopoulos. It is SciPy's ``fisk(alpha, gamma, beta)``, with an upper tail that doesn't go through 1 - cdf.

    Examples
    --------
    >>> from reliabilitykit import LogLogistic
    >>> print(f"{LogLogistic(alpha=2, beta=1).sf(1e20):.3e}")
    1.000e-40
    """

    def __init__(self, alpha: ArrayLike, beta: ArrayLike, gamma: ArrayLike = 0) -> None:
        shape, scale, loc = self._keep(
            alpha=_checks.positive("alpha", alpha),
            beta=_checks.positive("beta", beta),
            gamma=_checks.real("gamma", gamma),
        )
        self._law = named_law("fisk", (shape,), loc, scale)
