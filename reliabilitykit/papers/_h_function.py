"""The library's H-function, as the formulas take it."""

import numpy as np
from mpmath import mp

from .._special.fox_h import fox_h
from .notation import Num, Pairs

#: An argument whose logarithm is beyond this would leave the range of doubles.
_LARGEST_LOG = 600


def _scaled(pairs: Pairs, factor: float) -> list[list[tuple[float, float]]]:
    return [[(float(shift), factor * float(scale)) for shift, scale in part] for part in pairs]


def fast_h(a: Pairs, b: Pairs, z: Num | list[float]) -> float | list[float]:
    """`fox_h`, for a list of doubles or for one mpmath number of any size."""
    if isinstance(z, list):
        return np.asarray(fox_h(_scaled(a, 1), _scaled(b, 1), z)).tolist()
    if z <= 0 or abs(log_z := mp.log(z)) < _LARGEST_LOG:
        return float(fox_h(_scaled(a, 1), _scaled(b, 1), float(z)))
    k = float(_LARGEST_LOG / abs(log_z))  # H(z) = k H(z^k) with every scale times k: (17) of the logistic paper
    return k * float(fox_h(_scaled(a, k), _scaled(b, k), float(z**k)))
