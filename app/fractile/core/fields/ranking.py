"""Where a field's risk lies."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fractile.core.notices import Notice
from fractile.core.numerics import Array, Indices

FEW_ELEMENTS = 5
_CURVE_POINTS = 60


@dataclass(frozen=True, eq=False)
class Ranking:
    riskiest: Indices
    """Elements, riskiest first."""
    cumulative: Array
    """The share of the risk in the riskiest one, two, three... of the elements that have any."""

    @classmethod
    def of(cls, shares: Array, count: int) -> Self:
        ascending = np.sort(shares)
        ranked = ascending[np.searchsorted(ascending, 0, side="right") :][::-1]
        if not ranked.size:
            return cls(np.empty(0, np.intp), ranked)
        leading = np.flatnonzero(shares >= ranked[:count][-1])
        riskiest = leading[np.argsort(-shares[leading], kind="stable")[:count]]
        return cls(riskiest, np.cumsum(ranked))

    def count_holding(self, share: float) -> int | None:
        """The fewest elements that hold this share of the risk."""
        if not self.cumulative.size:
            return None
        return int(np.searchsorted(self.cumulative, share * (1 - 1e-9))) + 1

    def curve(self) -> list[tuple[int, float]]:
        """The cumulative share at counts that are evenly spread on a logarithmic axis."""
        if not self.cumulative.size:
            return []
        counts = np.unique(np.geomspace(1, self.cumulative.size, _CURVE_POINTS).round().astype(int))
        return [(int(count), min(float(self.cumulative[count - 1]), 1.0)) for count in counts]

    def notices(self) -> list[Notice]:
        count = self.count_holding(0.5)
        if count is None or count > FEW_ELEMENTS:
            return []
        holders = "One element holds" if count == 1 else f"{count} elements hold"
        return [
            Notice(
                "risk_concentrated",
                f"{holders} {self.cumulative[count - 1]:.0%} of the risk. The mesh is coarse "
                "there, or the stress is singular, as at a point load or a sharp corner. Refine "
                "the mesh and see whether the answer settles.",
            )
        ]
