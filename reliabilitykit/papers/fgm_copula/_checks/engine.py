"""R, R_I and D by the engine, which uses none of the paper's formulas."""

from ...._copulas import FGM
from ...._engine.solve import stress_strength
from ...notation import Num
from .._pairs import pair


def reliability(theta: Num = 0, **symbols: Num) -> float:
    strength, stress = pair(**symbols)
    return float(stress_strength(strength=strength, stress=stress, copula=FGM(float(theta))).reliability)


def independent(theta: Num = 0, **symbols: Num) -> float:
    return reliability(0, **symbols)


def shift(theta: Num = 0, **symbols: Num) -> float:
    return reliability(1, **symbols) - reliability(0, **symbols)
