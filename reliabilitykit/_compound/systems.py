"""Variables that take the value of one of several terms: a mixture, and the least or greatest of unlike parts."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .._kernels.base import Law
from .._kernels.several import Mixture, UnlikeExtreme
from .._types import Array
from .terms import Form, Term, double


def _views(
    terms: Sequence[Term], lowest: Term, highest: Term
) -> tuple[list[Law], list[Law], Fraction, Fraction, float]:
    """All terms from a common start and from a common end, in a common unit; then those three.

    `lowest` and `highest` are the terms that give the result its ends. An infinite end has no digits to keep.
    """
    ends = [(lowest.start, lowest.least()), (highest.end, (-highest).least())]
    origins = [origin for origin, end in ends if np.isfinite(end)] or [min((term.start for term in terms), key=abs)]
    start, end, unit = origins[0], origins[-1], max(term.scale for term in terms)
    rising = [term.seen_from(start, unit) for term in terms]
    return rising, [(-term).seen_from(-end, unit) for term in terms], start, end, unit


def _greatest(term: Term) -> float:
    return -(-term).least()


def _depth(terms: Sequence[Term]) -> int:
    return max(term.form.depth for term in terms)


def mixture_of(terms: Sequence[Term], weights: Array) -> Term:
    terms, weights = [term for term, weight in zip(terms, weights, strict=True) if weight], weights[weights > 0]
    if len(terms) == 1:
        return terms[0]
    rising, falling, start, end, unit = _views(terms, min(terms, key=Term.least), max(terms, key=_greatest))
    form = Form(Mixture(rising, weights), Mixture(falling, weights), (), double(end - start) / unit, _depth(terms))
    return Term(form, unit, start, end)


def extreme_of(terms: Sequence[Term], largest: bool) -> Term:
    if len(terms) == 1:
        return terms[0]
    choose = max if largest else min
    rising, falling, start, end, unit = _views(terms, choose(terms, key=Term.least), choose(terms, key=_greatest))
    kernels = UnlikeExtreme(rising, largest), UnlikeExtreme(falling, not largest)
    return Term(Form(*kernels, (), double(end - start) / unit, _depth(terms)), unit, start, end)
