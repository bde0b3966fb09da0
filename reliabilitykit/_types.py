"""The type aliases that the whole package shares."""

from collections.abc import Mapping
from types import EllipsisType
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
#: One number, or an array of them that broadcasts.
Real: TypeAlias = Array | float
#: A value for the lower end or tail, and one for the upper.
Ends: TypeAlias = tuple[Real, Real]
#: The mean and the variance.
Moments: TypeAlias = tuple[Real, Real]
#: What picks some cases out of an array.
Index: TypeAlias = Array | np.integer[Any] | slice | tuple[slice | EllipsisType | None, ...]
Generator: TypeAlias = np.random.Generator | np.random.RandomState
Seed: TypeAlias = int | Generator | None


class Frozen(Protocol):
    """A distribution with its parameters: one of ours, or a frozen one of SciPy's."""

    def pdf(self, x: ArrayLike, /) -> Real: ...
    def cdf(self, x: ArrayLike, /) -> Real: ...
    def sf(self, x: ArrayLike, /) -> Real: ...
    def ppf(self, q: ArrayLike, /) -> Real: ...
    def isf(self, q: ArrayLike, /) -> Real: ...
    def mean(self) -> Real: ...
    def var(self) -> Real: ...


class Continuous(Protocol):
    """Any distribution that a caller may bring, SciPy's newer kind included."""

    def support(self) -> Ends: ...


#: A distribution or a copula by name: its text, or a mapping with its "family" and its parameters.
Named: TypeAlias = str | Mapping[str, object]
DistributionLike: TypeAlias = Frozen | Continuous | Named
#: A strength or a stress, which may also be fixed numbers.
Variable: TypeAlias = DistributionLike | ArrayLike
