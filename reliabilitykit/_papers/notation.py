"""The functions that printed formulas are written in, and how a formula is evaluated at a point."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from mpmath import mp

#: An mpmath number.
Num = Any
Formula = Callable[..., Any]
#: A value for each of a formula's symbols. Integers stay integers, for counts.
Point = Mapping[str, Any]

#: The audit's working precision, in decimal digits.
DIGITS = 22

Gamma = mp.gamma
Phi = mp.ncdf


def Gamma_upper(a: Num, x: Num) -> Num:
    return mp.gammainc(a, x)


def gamma_lower(a: Num, x: Num) -> Num:
    return mp.gammainc(a, 0, x)


def integral(function: Callable[[Num], Num], limits: Sequence[Num]) -> Num:
    """The integral from the first limit to the last. Any between them mark kinks."""
    if limits[0] == 0 and limits[1] > 0:  # a cube tames the power-law singularities that occur at zero
        return mp.quad(lambda u: 3 * u**2 * function(u**3), [mp.cbrt(end) for end in limits])
    return mp.quad(function, limits)


@cache
def _symbols(formula: Formula) -> list[str] | None:
    parameters = inspect.signature(formula).parameters.values()
    return None if any(p.kind is p.VAR_KEYWORD for p in parameters) else [p.name for p in parameters]


def evaluate(formula: Formula, point: Point, **more: Any) -> Any:
    """The formula at the point, which may hold more symbols than it uses."""
    values = {name: mp.mpf(value) if isinstance(value, float) else value for name, value in {**point, **more}.items()}
    wanted = _symbols(formula)
    return formula(**(values if wanted is None else {name: values[name] for name in wanted if name in values}))
