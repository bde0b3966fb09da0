"""What we take from a foreign family in order to rebuild it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._hush import hushed
from .._special.arrays import take
from .._types import Array, Ends, Real

#: (t, *shapes) -> values
Function: TypeAlias = Callable[..., Array]


@dataclass(frozen=True)
class Source:
    """A family's own functions. One that it has no formula for, and would only derive numerically, is None."""

    support: Callable[..., Ends]
    tail_index: Callable[..., Ends]
    logpdf: Function | None
    cdf: Function | None = None
    sf: Function | None = None
    ppf: Function | None = None
    #: True for SciPy's named families, whose densities are known to have no hidden parts and no undeclared ends.
    familiar: bool = False
    #: The absolute error of a density that is itself a numerical approximation.
    floor: float = 0.0
    #: How many panels one tail may have. What is unresolved by then becomes doubt.
    most_panels: int = 4000


def guarded(function: Function, t: Array, *shapes: Real) -> Array:
    """The function's values, with NaN where it raises, as some of SciPy's do far out.

    Its warnings are superseded by the doubt that we measure.
    """

    def flat(t: Array, *shapes: Real) -> Array:
        try:
            return np.asarray(function(t, *shapes), float)
        except (ArithmeticError, ValueError, RuntimeError):
            if t.size == 1:
                return np.full(1, np.nan)
            halves = np.s_[: t.size // 2], np.s_[t.size // 2 :]
            return np.concatenate([flat(t[half], *(take(a, half) for a in shapes)) for half in halves])

    if not np.size(t):
        return np.empty(np.shape(t))
    shape = np.broadcast_shapes(np.shape(t), *map(np.shape, shapes))
    columns = (np.broadcast_to(a, shape).ravel() if np.ndim(a) else a for a in shapes)
    with hushed():
        return flat(np.broadcast_to(t, shape).ravel(), *columns).reshape(shape)
