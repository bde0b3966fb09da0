"""One side's measurements."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from .. import _checks
from .._types import Array


@dataclass(frozen=True, eq=False)
class Sample:
    """Observed values in their given order, and run-outs: values that the true one is known to exceed."""

    name: str
    observed: Array
    run_outs: Array

    @classmethod
    def of(cls, name: str, values: object) -> "Sample":
        if isinstance(values, stats.CensoredData):
            if values.num_censored() != len(values._right):
                raise ValueError(f"{name} has left- or interval-censored values; only right-censored ones are taken")
            return cls(name, _checks.real(name, values._uncensored), _checks.real(name, values._right))
        array = _checks.numbers(name, values)
        if array.ndim != 1:
            raise ValueError(f"{name} must be a flat list of values, not an array of shape {array.shape}")
        if not np.isfinite(array).all():
            at = np.flatnonzero(~np.isfinite(array))[0]
            raise ValueError(f"{name}[{at}] is {'NaN' if np.isnan(array[at]) else array[at]}, not a finite number")
        if not array.size:
            raise ValueError(f"{name} has too few values: it is empty")
        return cls(name, array, np.empty(0))

    @property
    def values(self) -> Array:
        return np.r_[self.observed, self.run_outs]

    def require_scatter(self, least: int) -> None:
        if self.observed.size < least:
            raise ValueError(
                f"{self.name} has too few values: a fit needs at least {least} that are not censored, "
                f"and there are {self.observed.size}"
            )
        if np.ptp(self.observed) <= 1e-13 * np.abs(self.observed).max():
            raise ValueError(
                f"{self.name} is constant: every observed value is {self.observed[0]:g}, so no scatter can be fitted; "
                "give a fixed value as one number"
            )

    def steps(self) -> tuple[Array, Array, Array]:
        """The distinct observed values, and the Kaplan-Meier cdf just below and at each."""
        points, failures = np.unique(self.observed, return_counts=True)
        everything = np.sort(self.values)
        at_risk = everything.size - np.searchsorted(everything, points)
        after = 1 - np.cumprod(1 - failures / at_risk)
        return points, np.r_[0, after[:-1]], after
