"""A stressed region as a quadrature: points, each with a size and its principal stresses."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fractile.core.geometry import Flaw, StressState
from fractile.core.geometry.base import MM2_PER_CM2, MM3_PER_CM3
from fractile.core.numerics import Array

Numbers = NDArray[np.int32]

DIMENSION: dict[Flaw, int] = {"surface": 2, "volume": 3}
MM_PER_UNIT_SIZE: dict[Flaw, float] = {"surface": MM2_PER_CM2, "volume": MM3_PER_CM3}

_BATCH = 2**15


def batches(count: int, width: int = 1) -> Iterator[slice]:
    """Runs of items, each `width` values wide, that are short enough to stay in the cache."""
    step = max(_BATCH // width, 1)
    return (slice(start, start + step) for start in range(0, count, step))


@dataclass(frozen=True, eq=False)
class StressPoints:
    """Only points in tension are kept, since no criterion gives the others any risk."""

    elements: Numbers
    """The index of the element that each point lies in."""
    sizes: Array
    """In mm² or mm³, for the whole part."""
    principal: Array
    """In MPa, one row for each principal stress, largest first."""

    @classmethod
    def in_tension(cls, elements: Numbers, sizes: Array, principal: Array) -> Self:
        kept = (principal[0] > 0) & (sizes > 0)
        if kept.all():
            return cls(elements, sizes, principal)
        return cls(elements[kept], sizes[kept], principal.compress(kept, axis=1))

    @classmethod
    def joined(cls, parts: Iterable["StressPoints"], dimension: int, most: int) -> Self:
        """Takes the parts one at a time, so that they and the whole are never in memory at once."""
        elements, sizes = np.empty(most, np.int32), np.empty(most)
        principal, end = np.empty((dimension, most)), 0
        for part in parts:
            place, end = slice(end, end + part.count), end + part.count
            elements[place], sizes[place] = part.elements, part.sizes
            principal[:, place] = part.principal
        return cls(elements[:end], sizes[:end], principal[:, :end])

    @property
    def count(self) -> int:
        return self.sizes.size

    def state_at_peak(self) -> StressState | None:
        """Whichever of the two the most stressed point is nearer to."""
        if not self.count:
            return None
        first, second = self.principal[:2, self.principal[0].argmax()]
        return "biaxial" if second > first / 2 else "uniaxial"
