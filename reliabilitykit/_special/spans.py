"""Chebyshev panels whose nodes crowd towards one end, so that one panel can cross many decades.

Each end of a span has some *room*: how far behind it the function has a singularity, or changes on a finer scale.
The nodes are spaced logarithmically from that point. At a corner the room is 0. A function is usually smooth on
either side of a corner, so a span that ends in one crowds towards it only once that has proved necessary.
"""

from typing import NamedTuple

import numpy as np

from .._types import Array, Real
from .panels import NODES

#: The nodes, from 0 at a span's near end to 1 at its far end.
STEPS = (NODES + 1) / 2
#: The share of a span that is cut off next to a corner at which the function is singular.
_SLIVER = 1 / 256


class Marks:
    """Points of an axis that lie close together where a function changes fast, and its corners among them."""

    def __init__(self, points: Array, corners: Array) -> None:
        self.points = np.unique(np.r_[points, corners])
        self._padded = np.r_[-np.inf, self.points, np.inf]
        gaps = np.diff(self._padded)
        own_room = np.minimum(gaps[1:], gaps[:-1])
        own_room[np.searchsorted(self.points, corners)] = 0
        self._room = np.r_[0, own_room, 0]

    def room(self, x: Array) -> Array:
        before = np.searchsorted(self.points, x, side="right")
        after = before + 1
        return np.minimum(x - self._padded[before] + self._room[before], self._padded[after] - x + self._room[after])


def _unless_corner(room: Array) -> Array:
    return np.where(room > 0, room.clip(1e-300, 1e3), 1e3)


class Spans(NamedTuple):
    """Straight pieces in one or more coordinates, each from the end with less room to the one with more."""

    #: What each span is a part of, for the caller.
    owner: Array
    #: The ends, with a row for each coordinate.
    near: Array
    far: Array
    #: In units of the span's length.
    near_room: Array
    far_room: Array

    @classmethod
    def between(cls, owner: Array, first: Array, second: Array, first_room: Array, second_room: Array) -> "Spans":
        swap = _unless_corner(second_room) < _unless_corner(first_room)
        near, far = np.where(swap, second, first), np.where(swap, first, second)
        return cls(owner, near, far, np.where(swap, second_room, first_room), np.where(swap, first_room, second_room))

    @classmethod
    def joined(cls, parts: "list[Spans]") -> "Spans":
        return cls(*(np.concatenate(field, axis=-1) for field in zip(*parts, strict=True)))

    def take(self, chosen: Array) -> "Spans":
        return Spans(*(field[..., chosen] for field in self))

    @property
    def growth(self) -> Array:
        """The logarithm of how much wider the nodes lie at the far end than at the near one."""
        near, far = _unless_corner(self.near_room), _unless_corner(self.far_room)
        return np.maximum(np.log(np.minimum(far, near + 1) / near), 1e-3)

    def nodes(self) -> Array:
        """Indexed by coordinate, span and node."""
        shares = np.expm1(self.growth[:, None] @ STEPS[None])
        nodes = ((self.far - self.near) / shares[:, -1])[..., None] * shares
        nodes += self.near[..., None]
        nodes[..., -1] = self.far
        return nodes

    def _cut(self, share: Real) -> "Spans":
        middle, rest = self.near + (self.far - self.near) * share, 1 - share
        room = np.minimum(self.near_room + share, self.far_room + rest)
        inner = Spans(self.owner, self.near, middle, self.near_room / share, room / share)
        outer = Spans(self.owner, middle, self.far, room / rest, self.far_room / rest)
        return Spans.between(*Spans.joined([inner, outer]))

    def _cut_some(self, chosen: Array, share: Array) -> "Spans":
        if not chosen.any():
            return self
        return Spans.joined([self.take(~chosen), self.take(chosen)._cut(share[chosen])])

    def one_sided(self) -> "Spans":
        """The spans, with those that are short of room at both ends cut in the middle."""
        return self._cut_some(_unless_corner(self.far_room) < 0.25, np.full(self.owner.size, 0.5))

    def refined(self, attempt: int) -> "Spans":
        """Halves. What halving hasn't settled is a singular corner or a kink, which finer cuts reach sooner."""
        spans = self
        for _ in range(1 if attempt < 3 else 2):
            spans = spans._cut(1 / (1 + np.exp(spans.growth / 2)))
        if attempt < 1:
            return spans
        at_near, at_far = spans.near_room == 0, spans.far_room == 0
        return spans._cut_some(at_near | at_far, np.where(at_near, _SLIVER, 1 - _SLIVER))
