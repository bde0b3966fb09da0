"""Strength less stress, as a function of the normal scores of the variables that the two are built from."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._families.arguments import single_law
from .._families.compound import Arithmetic, Sum
from .._kernels import points
from .._kernels.base import Law
from .._types import Array


class Value(NamedTuple):
    """A part of the formula at some points."""

    value: Array
    #: The product of the signs of its denominators. Where that changes, the value has passed through infinity.
    pole_sign: Array


@dataclass(frozen=True)
class _Node:
    """A fixed number, a variable by its place, or a sum or a product of other nodes."""

    number: float = 0.0
    place: int | None = None
    is_sum: bool = False
    #: Each child, with its weight or its power.
    children: tuple[tuple["_Node", float], ...] = ()

    def at(self, x: Array) -> Value:
        """`x` has a row for each variable."""
        pole_sign = np.ones(x.shape[1:])
        if not self.children:
            return Value(self.number * pole_sign if self.place is None else x[self.place], pole_sign)
        total = pole_sign * (0.0 if self.is_sum else 1.0)
        for child, number in self.children:
            value, own_sign = child.at(x)
            total = total + number * value if self.is_sum else total * value**number
            pole_sign = pole_sign * own_sign * (np.sign(value) if number < 0 and not self.is_sum else 1)
        return Value(total, pole_sign)

    def add_slopes(self, x: Array, outer: float, slopes: Array) -> None:
        """By the chain rule at one point, given the slope `outer` of the whole formula in this node."""
        if self.place is not None:
            slopes[self.place] += outer
        if self.is_sum:
            for child, weight in self.children:
                child.add_slopes(x, outer * weight, slopes)
            return
        values = [child.at(x).value for child, _ in self.children]
        raised = np.array([value**power for value, (_, power) in zip(values, self.children, strict=True)])
        for index, (child, power) in enumerate(self.children):
            own = power * values[index] ** (power - 1) if power else 0.0
            child.add_slopes(x, outer * own * np.delete(raised, index).prod(), slopes)


class LimitState:
    """Sums and products are opened up. Anything else, a mixture or a minimum too, is one variable."""

    def __init__(self, strength: object, stress: object) -> None:
        self.variables: list[object] = []
        self._laws: list[Law] = []
        sides = ("strength", strength, 1.0), ("stress", stress, -1.0)
        children = tuple((self._read(side, single_law(name, side, fixed=True)), sign) for name, side, sign in sides)
        self._root = _Node(is_sum=True, children=children)

    def _read(self, part: object, law: Law) -> _Node:
        if law.fixed:
            return _Node(number=float(law.loc))
        if isinstance(part, Arithmetic):
            children = tuple((self._read(inner, own), float(number)) for inner, own, number in part._rows())
            return _Node(is_sum=isinstance(part, Sum), children=children)
        self.variables.append(part)
        self._laws.append(law)
        return _Node(place=len(self._laws) - 1)

    def values(self, scores: Array) -> Array:
        """The variables at their normal scores, which have a row for each."""
        return np.array([law.at_score(z) for law, z in zip(self._laws, scores, strict=True)])

    def margin(self, scores: Array) -> Value:
        return self._root.at(self.values(scores))

    def gradient(self, scores: Array) -> Array:
        """Of the margin in the scores, at one point, and up to a positive factor."""
        slopes = np.zeros(scores.size)
        self._root.add_slopes(self.values(scores), 1.0, slopes)
        pairs = zip(self._laws, scores[:, None], strict=True)
        log_densities = np.array([points.logpdf(law, points.quantile(law, z))[0] for law, z in pairs])
        logs = np.log(np.abs(slopes)) - scores**2 / 2 - log_densities
        logs = np.nan_to_num(logs, nan=-np.inf, posinf=1e4, neginf=-np.inf)
        return np.sign(slopes) * np.exp(logs - logs.max())
