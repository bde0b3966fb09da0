"""R under the FGM copula by two routes that use no series: the engine, and simulation."""

import math
from typing import Any

import numpy as np

from ..._copulas import FGM
from ..._engine.solve import stress_strength
from ..._families.lifetimes import GeneralizedGamma, RathieSwamee
from ..notation import Formula, Num, Point, evaluate
from ..rows import STANDARD_ERRORS, Row, judged

_DRAWS = 200_000


def pair(point: Point) -> tuple[Any, Any]:
    """The strength and the stress of Theorem 1, Corollary 1 or Theorem 2, told apart by their symbols."""
    v = {name: float(value) for name, value in point.items()}
    if "alpha1" in v:
        strength = GeneralizedGamma(v["alpha1"], v["beta1"], v["gamma1"])
        return strength, GeneralizedGamma(v["gamma2"], v["beta2"], v["gamma2"])
    if "phi1" in v:
        return GeneralizedGamma(v["phi1"], v["theta1"], v["phi1"]), GeneralizedGamma(v["phi2"], v["theta2"], v["phi2"])
    return RathieSwamee(v["a1"], v["b1"], v["p"]), RathieSwamee(v["a2"], v["b2"], v["p"])


def by_engine(theta: Num = 0, **point: Any) -> float:
    """Equation (1), with the inner integral done by the copula's conditional distribution."""
    strength, stress = pair(point)
    return stress_strength(strength=strength, stress=stress, copula=FGM(float(theta))).reliability


def simulated(strength: Any, stress: Any, theta: float, size: int, seed: int) -> float:
    u = FGM(theta).rvs(size, np.random.RandomState(seed))  # this stream is frozen across NumPy's versions
    return float(np.mean(stress.cdf(strength.ppf(u[:, 0])) > u[:, 1]))


def simulation_row(name: str, formula: Formula, point: Point) -> Row:
    value, share = float(evaluate(formula, point)), simulated(*pair(point), point["theta"], _DRAWS, 0)
    close = abs(value - share) < STANDARD_ERRORS * math.sqrt(share * (1 - share) / _DRAWS)
    note = f"R by the paper's route, against {_DRAWS:,} pairs drawn from the copula."
    return judged(f"claim/simulation/{name}", value, share, "reproduced", close, note)
