"""Periodic loads. Crack growth depends only on the share of time spent at each stress."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fractile.core.errors import InvalidInputError
from fractile.core.numerics import Array, graded_rule

_MERGING_EDGES = np.geomspace(1e-7, 1, 600)


@dataclass(frozen=True, eq=False)
class Cycle:
    peak: float
    """The highest load over the nominal one."""
    reverses: bool
    levels: Array
    """Tensile stresses over the peak stress. Compression closes a crack, and is left out."""
    shares: Array

    @classmethod
    def static(cls) -> Self:
        return cls.square(0.0)

    @classmethod
    def sine(cls, amplitude_ratio: float) -> Self:
        phase, shares = graded_rule()
        loads = 1 + amplitude_ratio * np.cos(np.pi * phase)
        return cls._of(loads, shares, 1 + amplitude_ratio, 1 - amplitude_ratio)

    @classmethod
    def square(cls, amplitude_ratio: float) -> Self:
        peak, trough = 1 + amplitude_ratio, 1 - amplitude_ratio
        return cls._of(np.array([peak, trough]), np.full(2, 0.5), peak, trough)

    @classmethod
    def sawtooth(cls, amplitude_ratio: float) -> Self:
        return cls.tabulated([0, 1], [1 + amplitude_ratio, 1 - amplitude_ratio])

    @classmethod
    def tabulated(cls, times_s: ArrayLike, load_ratios: ArrayLike) -> Self:
        """One period, as straight lines between points. A repeated time is a step."""
        times, loads = np.asarray(times_s, dtype=float), np.asarray(load_ratios, dtype=float)
        if times.size != loads.size:
            raise InvalidInputError("Give one load ratio for each time.", field="load_ratios")
        durations = np.diff(times)
        if (durations < 0).any() or not durations.any():
            raise InvalidInputError("The times must rise through one period.", field="times_s")
        upper, lower = np.maximum(loads[:-1], loads[1:]), np.minimum(loads[:-1], loads[1:])
        if not (upper[durations > 0] > 0).any():
            raise InvalidInputError(
                "The load is never positive, so no crack grows.", field="load_ratios"
            )
        along, weights = graded_rule()
        sampled = upper[:, None] - np.outer(upper - lower, along)
        shares = np.outer(durations / durations.sum(), weights)
        return cls._of(sampled.ravel(), shares.ravel(), float(loads.max()), float(loads.min()))

    @classmethod
    def _of(cls, loads: Array, shares: Array, peak: float, trough: float) -> Self:
        tensile = (loads > 0) & (shares > 0)
        levels, shares = loads[tensile] / peak, shares[tensile]
        if levels.size > _MERGING_EDGES.size:
            bins = np.searchsorted(_MERGING_EDGES, 1 - levels)
            moments = np.bincount(bins, levels * shares)
            shares = np.bincount(bins, shares).astype(float)
            levels, shares = moments[shares > 0] / shares[shares > 0], shares[shares > 0]
        return cls(peak, trough < 0, levels, shares)
