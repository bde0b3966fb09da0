"""The strength and the stress of each result, and their simulation."""

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks
from ..._copulas import FGM
from ..._families.lifetimes import GeneralizedGamma, RathieSwamee
from ..._types import Frozen, Real
from .. import _inputs

_SYMBOLS = {
    "Theorem 1": ["alpha1", "beta1", "gamma1", "beta2", "gamma2"],
    "Corollary 1": ["theta1", "phi1", "theta2", "phi2"],
    "Theorem 2": ["a1", "b1", "a2", "b2", "p"],
    "Corollary 3 at p = 0": ["a1", "b1", "a2", "b2"],
    "Corollary 2": ["a1", "a2"],
}


def pair(**symbols: float) -> tuple[Frozen, Frozen]:
    """The strength and the stress of a theorem or a corollary, which is told by its symbols.

    Examples
    --------
    >>> from reliabilitykit.papers import fgm_copula
    >>> fgm_copula.pair(a1=0.7, a2=1.3)
    (RathieSwamee(a=0.7, b=0, p=0), RathieSwamee(a=1.3, b=0, p=0))
    """
    if not any(symbols.keys() == set(names) for names in _SYMBOLS.values()):
        choices = "; ".join(f"{', '.join(names)} for {result}" for result, names in _SYMBOLS.items())
        raise ValueError(f"no result has the symbols {', '.join(symbols)}. They are {choices}")
    v = {name: _checks.single(name, _checks.real(name, value)) for name, value in symbols.items()}
    with _checks.about(", ".join(f"{name}={value:g}" for name, value in v.items())):
        if "alpha1" in v:
            strength = GeneralizedGamma(v["alpha1"], v["beta1"], v["gamma1"])
            return strength, GeneralizedGamma(v["gamma2"], v["beta2"], v["gamma2"])
        if "phi1" in v:
            strength = GeneralizedGamma(v["phi1"], v["theta1"], v["phi1"])
            return strength, GeneralizedGamma(v["phi2"], v["theta2"], v["phi2"])
        v = {"b1": 0, "b2": 0, "p": 0, **v}
        return RathieSwamee(v["a1"], v["b1"], v["p"]), RathieSwamee(v["a2"], v["b2"], v["p"])


def simulate(strength: Frozen, stress: Frozen, theta: ArrayLike, draws: int = 200_000, seed: int = 0) -> Real:
    """The share of pairs from the FGM copula in which the stress is below the strength, at each theta."""
    draws, seed = _inputs.simulation(draws, seed)

    def share(one: float) -> float:
        u, v = FGM(one).rvs(draws, np.random.RandomState(seed)).T  # this stream is frozen across NumPy's versions
        return float(np.mean(stress.cdf(strength.ppf(u)) > v))

    return np.vectorize(share, otypes=[float])(theta)[()]
