"""The events of Tables 2 to 4, such as "X1 + X2 < X3 + X4": their terms, and their simulation."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import _checks
from ..._types import Array
from .. import _inputs
from ._published import DRAWS, EVENTS, REPETITIONS, VARIABLES

#: Small enough to stay in the cache, and for the matrix product to stay on one thread.
_BLOCK = 4000


class Event(NamedTuple):
    """The variables on each side of "<", counted from 0. One that appears again is an independent copy."""

    left: list[int]
    right: list[int]

    @classmethod
    def read(cls, text: object) -> "Event":
        side = r"\s*X\d{1,4}\s*(?:\+\s*X\d{1,4}\s*)*"
        if not isinstance(text, str) or not re.fullmatch(f"{side}<{side}", text):
            raise ValueError(f"an event is written like 'X1 + X2 < X3', not {_checks.brief(text)}")
        left, right = ([int(index) - 1 for index in re.findall(r"\d+", half)] for half in text.split("<"))
        return cls(left, right)

    @property
    def indices(self) -> list[int]:
        return self.left + self.right


def checked_variables(variables: ArrayLike, weights: ArrayLike | None) -> tuple[Array, Array, Array]:
    """The mu, the sigma and the weight of each variable."""
    pairs = _checks.real("variables", variables)
    if pairs.shape[1:] != (2,):
        raise ValueError("variables must be a list of pairs [mu, sigma]")
    mu, sigma = pairs.T
    _checks.positive("each sigma in variables", sigma)
    factors = np.ones(len(pairs)) if weights is None else _checks.real("weights", weights)
    if np.atleast_1d(factors).shape != mu.shape:
        raise ValueError(f"weights must have one number for each of the {len(pairs)} variables")
    return mu, sigma, np.atleast_1d(factors)


def terms(event: str, variables: ArrayLike = VARIABLES, weights: ArrayLike | None = None) -> tuple[Array, Array, Array]:
    """The vectors mu, sigma and b of an event's left side less its right, so that the event is "the sum is below 0".

    `variables` has a pair [mu, sigma] for each of X1, X2, ..., and `weights` a factor for each. A variable that
    appears twice in an event is an independent copy.

    Examples
    --------
    >>> from reliabilitykit.papers import logistic_sums
    >>> logistic_sums.terms("X1 < X2")
    (array([-1.5, -2.5]), array([2.  , 3.25]), array([ 1., -1.]))
    """
    mu, sigma, factors = checked_variables(variables, weights)
    sides = Event.read(event)
    if not all(0 <= index < len(mu) for index in sides.indices):
        raise ValueError(f"the event {event!r} names a variable that isn't among X1 to X{len(mu)}")
    b = np.repeat([1.0, -1.0], [len(sides.left), len(sides.right)]) * factors[sides.indices]
    if not b.any():
        raise ValueError(f"the weights of the event {event!r} must not all be zero")
    return mu[sides.indices], sigma[sides.indices], b


def event_list(events: str | Sequence[str]) -> list[str]:
    """Each event once."""
    texts = [events] if isinstance(events, str) else list(events)
    for text in texts:
        Event.read(text)
    if not texts:
        raise ValueError("events must be a list of one or more events, such as 'X1 + X2 < X3'")
    return list(dict.fromkeys(texts))


def simulate(
    events: Sequence[str] = EVENTS,
    variables: ArrayLike = VARIABLES,
    weights: ArrayLike | None = None,
    *,
    draws: int = DRAWS,
    repetitions: int = REPETITIONS,
    seed: int = 0,
) -> pd.DataFrame:
    """The paper's simulation: the share of draws in which each event (a column) happens, in each repetition (a row).

    The events share their draws, and only one block of draws is held at a time.
    """
    events, repetitions = event_list(events), _checks.count("repetitions", repetitions, 1, 1e6)
    draws, seed = _inputs.simulation(draws, seed, most=1e9)
    # Each event is slopes @ (standard logistic values) < limit, with a column for each copy of each variable.
    columns: dict[tuple[int, int], int] = {}
    slopes = np.zeros((len(events), sum(len(Event.read(event).indices) for event in events)))
    limits = np.zeros((len(events), 1))
    for row, event in enumerate(events):
        indices = Event.read(event).indices
        for place, (mu, sigma, weight) in enumerate(zip(*terms(event, variables, weights), strict=True)):
            variable = indices[place]
            copy = indices[:place].count(variable)
            slopes[row, columns.setdefault((variable, copy), len(columns))] = weight * sigma
            limits[row] -= weight * mu
    rng, counts = np.random.default_rng(seed), np.zeros((repetitions, len(events)))
    for repetition in range(repetitions):
        for start in range(0, draws, _BLOCK):
            u = rng.random((len(columns), min(_BLOCK, draws - start)))
            u /= 1 - u
            counts[repetition] += np.count_nonzero(slopes[:, : len(columns)] @ np.log(u, out=u) < limits, axis=1)
    return pd.DataFrame(counts / draws, columns=events)
