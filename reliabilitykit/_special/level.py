"""A probability that keeps its digits next to 1 as well as next to 0."""

from typing import NamedTuple

import numpy as np
from scipy import special

from .._types import Array
from .arrays import log_of


class Level(NamedTuple):
    """A probability beside its complement, each with its own digits."""

    below: Array
    above: Array

    @property
    def log(self) -> Array:
        return log_of(self.below, self.above)

    @property
    def score(self) -> Array:
        """The standard normal quantile at this level."""
        return np.where(self.below < 0.5, 1, -1) * special.ndtri(np.minimum(self.below, self.above))
