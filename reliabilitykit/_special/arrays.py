"""Small array helpers."""

import math
from collections.abc import Callable

import numpy as np

from .._types import Array, Index, Real

EPS = float(np.finfo(float).eps)
HUGE = float(np.finfo(float).max)
TINY = float(np.finfo(float).tiny)

#: Overflow, underflow and log(0) are routine in the far tails. Public entry points run under this decorator.
quiet = np.errstate(all="ignore")


def shape_of(*arrays: Real) -> tuple[int, ...]:
    """The broadcast shape of any number of arrays; np.broadcast stops at 64."""
    shape: tuple[int, ...] = ()
    for array in arrays:
        if isinstance(array, np.ndarray) and array.ndim and array.shape != shape:
            shape = np.broadcast_shapes(shape, array.shape) if shape else array.shape
    return shape


def stretched(array: Array, shape: tuple[int, ...]) -> Array:
    """np.broadcast_to, without its overhead where the array has all of the elements already."""
    return array.reshape(shape) if array.size == math.prod(shape) else np.broadcast_to(array, shape)


def select(array: Real, mask: Array) -> Real:
    """The elements of `array`, broadcast against `mask`, where it is true. A scalar stays a scalar."""
    return array if np.ndim(array) == 0 else stretched(np.asarray(array), mask.shape)[mask]


def take(array: Real, index: Index) -> Real:
    """Some of a flat array's elements. A scalar stands for all of them, and stays a scalar."""
    return array[index] if isinstance(array, np.ndarray) and array.ndim else array


def piecewise(mask: Array, where_true: Callable[..., Real], where_false: Callable[..., Real], *args: Real) -> Array:
    """Like np.where, but each function sees only its own elements of `args`."""
    mask = np.asarray(mask)
    out, count = np.empty(shape_of(mask, *args)), np.count_nonzero(mask)
    if count in (mask.size, 0):
        out[...] = where_true(*args) if count == mask.size else where_false(*args)
        return out
    mask = stretched(mask, out.shape)
    for part, function in ((mask, where_true), (~mask, where_false)):
        out[part] = function(*(select(arg, part) for arg in args))
    return out


def log_of(p: Array, complement: Array) -> Array:
    """log(p), from whichever of p and 1 - p still has its digits."""
    return np.where(p < 0.5, np.log(p), np.log1p(-complement))


def exact_sum(*terms: Real) -> Array:
    """A sum with the rounding error of each addition carried along (Knuth's two-sum)."""
    total = terms[0]
    lost: Real = 0.0
    for term in terms[1:]:
        new = total + term
        back = new - total
        total, lost = new, lost + ((total - (new - back)) + (term - back))
    return np.where(np.isfinite(total), total + lost, total)


def groups(labels: Array) -> list[Array]:
    """For each distinct label of a flat array, the positions that have it."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if labels.size else []


def halfway(low: Array, high: Array) -> Array:
    """The double with as many doubles below it as above, within [low, high]: 64 such halvings close any bracket."""

    def flip(bits: Array) -> Array:
        return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)

    a, b = flip(low.view(np.int64)), flip(high.view(np.int64))
    return flip((a >> 1) + (b >> 1) + (a & b & 1)).view(np.float64)


def boundary(holds: Callable[[Array], bool], inner: Array, outer: Array) -> tuple[Array, Array]:
    """Between two points, the last double at which a condition holds and the first at which it doesn't."""
    for _ in range(64):
        middle = halfway(np.minimum(inner, outer), np.maximum(inner, outer))
        inner, outer = (middle, outer) if holds(middle) else (inner, middle)
    return inner, outer
