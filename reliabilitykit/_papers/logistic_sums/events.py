"""The events of Tables 2 to 4, such as "X1 + X2 < X3 + X4": their exact probability, and their simulation."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ... import _checks
from ..._families.logistic_sum import LogisticSum
from ..._types import Array

#: The paper's simulation: this many repetitions, of this many draws.
REPETITIONS, DRAWS = 1000, 100_000
#: Small enough to stay in the cache, and for the matrix product to stay on one thread.
_BLOCK = 4000


class Event(NamedTuple):
    """The variables on each side of "<", counted from 0. One that appears again is an independent copy."""

    left: list[int]
    right: list[int]

    @classmethod
    def read(cls, text: Any, count: int) -> "Event":
        side = r"\s*X\d{1,4}\s*(?:\+\s*X\d{1,4}\s*)*"
        if not isinstance(text, str) or not re.fullmatch(f"{side}<{side}", text):
            raise ValueError(f"an event is written like 'X1 + X2 < X3', not {_checks.brief(text)}")
        event = cls(*([int(index) - 1 for index in re.findall(r"\d+", half)] for half in text.split("<")))
        if not all(0 <= index < count for index in event.left + event.right):
            raise ValueError(f"the event {text!r} names a variable that isn't among X1 to X{count}")
        return event

    def terms(self, variables: Any, weights: Sequence[float] | None = None) -> tuple[Array, Array, Array]:
        """mu, sigma and the weights of the left side less the right."""
        index = self.left + self.right
        mu, sigma = np.asarray(variables, float)[index].T
        signs = np.repeat([1.0, -1.0], [len(self.left), len(self.right)])
        return mu, sigma, signs if weights is None else signs * np.asarray(weights)[index]

    def difference(self, variables: Any, weights: Sequence[float] | None = None) -> LogisticSum:
        return LogisticSum(*self.terms(variables, weights))


def simulate(
    events: Sequence[Event], variables: Any, weights: Sequence[float] | None, draws: int, repetitions: int, seed: int
) -> Array:
    """The share of draws in which each event happens, with a row for each repetition.

    The events share their draws, and only one block of draws is held at a time.
    """
    columns: dict[tuple[int, int], int] = {}
    slopes, limits = np.zeros((len(events), sum(len(e.left + e.right) for e in events))), np.zeros((len(events), 1))
    for row, event in enumerate(events):
        index = event.left + event.right
        for place, (mu, sigma, weight) in enumerate(zip(*event.terms(variables, weights), strict=True)):
            copy = index[place], index[:place].count(index[place])
            slopes[row, columns.setdefault(copy, len(columns))] = weight * sigma
            limits[row] -= weight * mu
    rng, counts = np.random.default_rng(seed), np.zeros((repetitions, len(events)))
    for repetition in range(repetitions):
        for start in range(0, draws, _BLOCK):
            u = rng.random((len(columns), min(_BLOCK, draws - start)))
            u /= 1 - u
            counts[repetition] += np.count_nonzero(slopes[:, : len(columns)] @ np.log(u, out=u) < limits, axis=1)
    return counts / draws
