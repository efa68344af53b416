"""A field reduced to a few hundred stress levels, with the size that lies at each.

The coupons' uncertainty asks for Σ size·σ^m at hundreds of moduli, and an inverse question asks
again at each load. Both are cheap on a spectrum, however many elements the field has.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fractile.core.numerics import Array, Indices, log_power_sums

_STEP = 0.01
_DEEPEST = 16.0
"""Stresses below e⁻¹⁶ of the top are counted at that level."""


@dataclass(frozen=True)
class Levels:
    """Depths ln(top/σ), close together near the top, where a high power of the stress is felt."""

    modulus: float

    @cached_property
    def depths(self) -> Array:
        count = math.ceil(math.log1p(self.modulus * _DEEPEST) / _STEP) + 2
        return np.asarray(np.expm1(_STEP * np.arange(count)) / self.modulus)

    @cached_property
    def _per_drop(self) -> Array:
        return np.asarray(1 / np.expm1(-self.modulus * np.diff(self.depths)))

    def split(self, depths: Array) -> tuple[Indices, Array]:
        """The level above each depth, and the share of its size that goes to the level below.

        The shares keep both Σ size and Σ size·σ^m, so the best fit loses nothing by them.
        """
        depths = np.clip(depths, 0, _DEEPEST)
        above = (np.log(1 + self.modulus * depths) * (1 / _STEP)).astype(np.intp)
        drop = np.exp(self.modulus * (self.depths.take(above) - depths)) - 1
        return above, drop * self._per_drop.take(above)


def deposit(totals: Array, above: Indices, shares: Array, sizes: Array) -> None:
    """Add sizes, split between neighbouring levels, to a flat table of totals."""
    lower = sizes * shares
    np.add.at(totals, above, sizes - lower)
    np.add.at(totals[1:], above, lower)


def interpolate(values: Array, above: Indices, shares: Array) -> Array:
    """The counterpart of `deposit`: values on the levels, read back at the depths."""
    upper = values.take(above)
    return upper + shares * (values[1:].take(above) - upper)


@dataclass(frozen=True, eq=False)
class Spectrum:
    log_stresses: Array
    """Descending."""
    sizes: Array

    @classmethod
    def on(cls, log_stresses: Array, sizes: Array) -> "Spectrum":
        held = sizes > 0
        return cls(log_stresses[held], sizes[held])

    def log_demand(self, m: Array) -> Array:
        """ln Σ size·σ^m."""
        top = self.log_stresses.max(initial=-math.inf)
        if math.isinf(top):
            return np.full_like(m, top, dtype=float)
        return log_power_sums(np.ravel(m), self.log_stresses, self.sizes).reshape(np.shape(m))
