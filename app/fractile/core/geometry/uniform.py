"""Parts that are described by a size alone."""

from dataclasses import dataclass

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.geometry.base import Flaw, Geometry, StressProfile
from fractile.core.numerics import Array


def _require_flaw(flaw: Flaw, described: Flaw) -> None:
    if flaw != described:
        has, needs = ("an area", "volume_cm3") if flaw == "volume" else ("a volume", "area_cm2")
        raise InvalidInputError(
            f"The strength describes {flaw} flaws, but this geometry has only {has}. Give a "
            f"geometry with dimensions, or effective_size with {needs}."
        )


def _at_every(m: Array, size: float) -> Array:
    return size * m**0  # A plain number stays one, which `size_at` relies on for its speed.


@dataclass(frozen=True)
class Equibiaxial(Geometry):
    """A geometric area under equal tension in both directions, as Klein and Hartmann use."""

    area_cm2: float

    stress_state = "biaxial"

    def effective_size(self, m: Array, flaw: Flaw) -> Array:
        _require_flaw(flaw, "surface")
        return _at_every(m, 2 * self.area_cm2)

    def profile(self, flaw: Flaw) -> StressProfile:
        _require_flaw(flaw, "surface")
        return StressProfile(np.array([self.area_cm2]), np.ones((1, 2)))


@dataclass(frozen=True)
class EffectiveSize(Geometry):
    """An effective area or volume that the caller has worked out, taken to hold at every m."""

    size: float
    flaw: Flaw

    def effective_size(self, m: Array, flaw: Flaw) -> Array:
        _require_flaw(flaw, self.flaw)
        return _at_every(m, self.size)


@dataclass(frozen=True)
class OneCoupon(Geometry):
    """A coupon of unknown shape. It is its own unit of size, so it scales to nothing else."""

    def effective_size(self, m: Array, flaw: Flaw) -> Array:
        return _at_every(m, 1.0)
