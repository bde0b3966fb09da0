"""An array of compound variables. Each member is built alone, and those with one kernel are computed together."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from .. import _checks
from .._kernels.base import ByMember, Kernel, Law
from .._kernels.moments import moment
from .._special.arrays import groups, shape_of
from .._types import Array, Ends, Moments, Real
from .wrappers import Opposite

MAX_MEMBERS = 100_000


class _Gathered(ByMember):
    """Its only shape is the position in a list of kernels, each with shapes of its own."""

    def __init__(self, kernels: Sequence[Kernel], shapes: Sequence[tuple[Real, ...]]) -> None:
        self._kernels, self._shapes = kernels, shapes
        labels = {kernel: label for label, kernel in enumerate(kernels)}
        self._labels = np.array([labels[kernel] for kernel in kernels])
        most = max(map(len, shapes))
        self._columns = np.array([[*own, *[0.0] * (most - len(own))] for own in shapes]).T
        self.exact, self.searches = all(k.exact for k in labels), any(k.searches for k in labels)
        self.basis = next((kernel.basis for kernel in labels if not kernel.exact), self.basis)

    def _each(self, method: str, t: Array, *shapes: Real) -> Array:
        (place,) = shapes
        out = np.empty(shape_of(t, place))
        t, place = np.broadcast_to(t, out.shape).ravel(), np.broadcast_to(place, out.shape).ravel().astype(int)
        for group in groups(self._labels[place]):
            members = place[group]
            own = self._columns[: len(self._shapes[members[0]]), members]
            out.flat[group] = getattr(self._kernels[members[0]], method)(t[group], *own)
        return out

    def _pair(self, of_member: Callable[[Kernel, tuple[Real, ...]], Ends], place: Real) -> Ends:
        distinct, where = np.unique(np.asarray(place, int), return_inverse=True)
        found = np.array([of_member(self._kernels[i], self._shapes[i]) for i in distinct], float).reshape(-1, 2)
        where = where.reshape(np.shape(place))
        return found[where, 0], found[where, 1]

    def doubt(self, t: Array, *shapes: Real) -> Array:
        return self._each("doubt", t, *shapes)

    def density_doubt(self, t: Array, *shapes: Real) -> Array:
        return self._each("density_doubt", t, *shapes)

    def support(self, *shapes: Real) -> Ends:
        return self._pair(lambda kernel, own: kernel.support(*own), *shapes)

    def tail_index(self, *shapes: Real) -> Ends:
        return self._pair(lambda kernel, own: kernel.tail_index(*own), *shapes)

    def moments(self, *shapes: Real) -> Moments:
        return self._pair(lambda kernel, own: (moment(kernel, own, 1), moment(kernel, own, 2)), *shapes)

    def member(self, place: Real) -> tuple[Kernel, tuple[Real, ...]]:
        return self._kernels[int(place)], self._shapes[int(place)]


def _gather(laws: Sequence[Law], shape: tuple[int, ...]) -> Law:
    def array(values: Sequence[Real]) -> Real:
        found = np.array(values, float)
        return found[0] if (found == found[0]).all() else found.reshape(shape)

    kernels, shapes = [law.kernel for law in laws], [law.shapes for law in laws]
    loc, scale = np.reshape([law.loc for law in laws], shape), array([law.scale for law in laws])
    if len(set(kernels)) == 1 and len(set(map(len, shapes))) == 1:
        return Law(kernels[0], loc, scale, tuple(map(array, zip(*shapes, strict=True))))
    gathered = _Gathered(kernels, shapes)
    if any(kernel.mirror for kernel in kernels):
        mirrors = {kernel: kernel.mirror or Opposite(kernel, 1.0) for kernel in set(kernels)}
        gathered.mirror = _Gathered([mirrors[kernel] for kernel in kernels], shapes)
    return Law(gathered, loc, scale, (np.arange(len(laws), dtype=float).reshape(shape),))


def _member(law: Law, index: int) -> Law:
    one = law.take(np.intp(index))
    if isinstance(one.kernel, _Gathered):
        kernel, shapes = one.kernel.member(*one.shapes)
        return Law(kernel, one.loc, one.scale, shapes)
    return one


def for_each_member(build: Callable[[list[Law], Array], Law], laws: Sequence[Law], numbers: Array) -> Law:
    """`build` takes single laws and one row of the numbers. All but the last axis of those broadcast with the laws."""
    distinct = dict.fromkeys([*(law.shape for law in laws), numbers.shape[:-1]])
    try:
        shape = np.broadcast_shapes(*distinct)
    except ValueError:
        raise ValueError(f"the shapes don't broadcast: {', '.join(str(one) for one in distinct if one)}") from None
    if not shape:
        return build(list(laws), numbers)
    count = _checks.count("the size of an array of compound variables", math.prod(shape), 1, MAX_MEMBERS)
    flat = [law.flat(shape) for law in laws]
    rows = np.broadcast_to(numbers, (*shape, numbers.shape[-1])).reshape(count, -1)
    members = []
    for index, row in enumerate(rows):
        with _checks.about(f"at index {[int(i) for i in np.unravel_index(index, shape)]}"):
            members.append(build([_member(law, index) for law in flat], row))
    return _gather(members, shape)
