"""The result of a stress-strength computation, and how its probabilities are written."""

from dataclasses import dataclass

import numpy as np

from .._special.level import Level
from .._types import Real


def probability_text(value: float, complement: float, digits: int = 10, exact: bool = False) -> str:
    """A probability that keeps the digits of its complement: next to 1 it is written as 1 - 2.5e-17."""
    if min(value, complement) == 0:
        return f"exactly {value:.0f}" if exact else "below 1e-300" if value == 0 else "1 - (below 1e-300)"
    return f"1 - {complement:.{digits - 1}e}" if complement < 1e-4 else f"{value:#.{digits}g}"


def reliability_index(failure: Real, reliability: Real) -> Real:
    index = 0.0 - Level(np.asarray(failure), np.asarray(reliability)).score
    return index if index.ndim else float(index)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What `stress_strength` returns. The numbers are arrays if any parameter was.

    Attributes
    ----------
    reliability : float
        P(stress < strength).
    failure_probability : float
        P(stress >= strength), with its own digits however small it is.
    error : float
        A bound on the numerical error of the smaller probability. It says nothing of whether the model is right.
    method : str
        "closed form", or "quadrature" if any case was integrated.
    """

    reliability: Real
    failure_probability: Real
    error: Real
    method: str

    @property
    def reliability_index(self) -> Real:
        """The normal score of the reliability, from whichever probability is smaller."""
        return reliability_index(self.failure_probability, self.reliability)

    def _texts(self) -> dict[str, str]:
        if np.ndim(self.error):
            return {name: repr(value) for name, value in vars(self).items() if name != "reliability"}
        good, bad, exact = float(self.reliability), float(self.failure_probability), bool(self.error == 0)
        return {
            "reliability": probability_text(good, bad, exact=exact),
            "failure_probability": probability_text(bad, good, exact=exact),
            "reliability_index": f"{self.reliability_index:.6g}",
            "error": f"{self.error:.1e}",
            "method": self.method,
        }

    def __repr__(self) -> str:
        return f"Result({', '.join(f'{name}={text}' for name, text in self._texts().items())})"
