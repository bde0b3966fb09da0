"""The product of powers of independent factors: for each sign that it can have, a sum of logarithms."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from .._kernels.base import Kernel, Law
from .._kernels.native import NATIVE
from . import precise
from .exponentials import exponential_from_origins, exponential_of
from .logarithms import logarithm_of
from .sums import sum_of
from .systems import mixture_of
from .terms import Term, in_pairs
from .truncation import truncated


class _Part(NamedTuple):
    """What a variable is like when it has one sign."""

    probability: float
    #: The logarithm of its size.
    log: Term
    #: The index of the upper tail of its size.
    tail_index: float
    #: A typical value of that logarithm, and one below which it has no mass that a double could hold.
    bulk: float
    floor: float


#: The parts by their sign, 1 or -1.
_Signed: TypeAlias = dict[int, _Part]


def _by_sign(parts: Sequence[tuple[int, _Part]]) -> _Signed:
    """Parts of one sign become their mixture."""
    found = {}
    for sign in (1, -1):
        if alike := [part for own, part in parts if own == sign]:
            weights, logs, indices, bulks, floors = zip(*alike, strict=True)
            shares = np.array(weights) / sum(weights)
            index, bulk = float(np.min(indices)), float(shares @ bulks)
            found[sign] = _Part(sum(weights), mixture_of(logs, shares), index, bulk, min(floors))
    return found


def _index(size: Law, power: float) -> float:
    """Under a negative power the tail comes from how the variable nears 0, which no kernel declares."""
    if power > 0:
        return float(size.kernel.tail_index(*size.shapes)[1]) / power
    return np.inf if size.support()[0] > 0 or size.kernel is NATIVE["lognorm"] else np.nan


@lru_cache(maxsize=128)
def _parts(kernel: Kernel, loc: float, scale: float, shapes: tuple[float, ...], power: float) -> _Signed:
    """The parts of (X / unit)^power, where the unit is the larger of |loc| and scale."""
    law, unit, parts = Law(kernel, loc, scale, shapes), max(abs(loc), scale), []
    for sign, signed in ((1, law), (-1, (-Term.of(law)).law())):
        positive, probability = truncated(signed, 0.0, np.inf)
        if positive is None:
            continue
        # Without a rival there is nothing to cut, and the law's own formulas are quicker.
        size = signed if signed.standard("cdf", 0.0) < 1e-300 else positive.law()
        if size.kernel is NATIVE["lognorm"] and size.loc == 0:
            log = Term.of(Law(NATIVE["norm"], 0.0, size.shapes[0]))
        else:
            log = logarithm_of(size, unit)
        term = log.times(Fraction(power))
        bulk, floor = power * np.log(size.at_score([0, -37 * np.sign(power)]) / unit)
        parts.append((sign if power % 2 == 1 else 1, _Part(probability, term, _index(size, power), bulk, floor)))
    return _by_sign(parts)


def _factor(law: Law, power: float) -> tuple[_Signed, float]:
    """The parts, and their unit. They are found at a size of about 1, where the tails have room, and can be shared."""
    loc, scale = float(law.loc), float(law.scale)
    unit = max(abs(loc), scale)
    divisor = math.ldexp(0.5, math.frexp(unit)[1]) if loc else scale  # either divides without rounding
    return _parts(law.kernel, loc / divisor, scale / divisor, tuple(map(float, law.shapes)), power), unit


def _times(parts: Sequence[_Part]) -> _Part:
    probabilities, logs, indices, bulks, floors = zip(*parts, strict=True)
    return _Part(math.prod(probabilities), sum_of(logs), float(np.min(indices)), sum(bulks), sum(floors))


def _multiplied(first: _Signed, second: _Signed) -> _Signed:
    pairs = [(one * other, [a, b]) for one, a in first.items() for other, b in second.items()]
    return _by_sign([(sign, _times([a, b])) for sign, (a, b) in pairs if a.probability * b.probability > 1e-300])


def _from_parts(product: _Signed, unit: Fraction) -> Term:
    if len(product) == 1:
        ((sign, part),) = product.items()
        return exponential_from_origins(part.log, unit, part.tail_index, part.bulk, part.floor).times(Fraction(sign))
    # A product that changes sign needs its digits next to 0, so that is its origin.
    sizes = [exponential_of(part.log, unit, part.tail_index, 2).times(Fraction(sign)) for sign, part in product.items()]
    weights = np.array([part.probability for part in product.values()])
    return mixture_of(sizes, weights / weights.sum())


def product_of(laws: Sequence[Law], powers: Sequence[float], constant: Fraction) -> Term:
    """Each power is whole, or its law isn't negative."""
    if list(powers) == [1]:
        return Term.of(laws[0]).times(constant)
    factors, units = zip(*map(_factor, laws, powers), strict=True)
    # Factors of one sign are a single sum, which can use its closed forms and share its tables.
    steady = [item for factor in factors if len(factor) == 1 for item in factor.items()]
    groups = [factor for factor in factors if len(factor) == 2]
    if steady:
        signs, parts = zip(*steady, strict=True)
        groups.append({math.prod(signs): _times(parts)})
    unit = math.prod(map(precise.power, units, powers), start=abs(constant))
    return _from_parts(in_pairs(_multiplied, groups), unit).times(Fraction(1 if constant > 0 else -1))
