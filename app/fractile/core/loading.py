"""What a loaded part asks of its material.

A loading knows nothing of the strength. It gives the demand D(m) = Σ size·σ^m, from which a
Weibull law makes the risk R = D(m)/σ0^m. Time under load, proof tests and stress fields are all
loadings, so each inherits the coupons' uncertainty from the same model of risk.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from fractile.core.geometry import Flaw, Geometry
from fractile.core.numerics import Array


class Loading(ABC):
    @abstractmethod
    def log_demand(self, m: Array, flaw: Flaw) -> Array:
        """ln D(m), with stresses in MPa and sizes in cm² or cm³."""

    def log_coupon_size(self, coupon: Geometry, m: Array, flaw: Flaw) -> Array:
        """ln of a coupon's effective size, under the failure criterion that this loading uses."""
        return np.log(coupon.effective_size(m, flaw))

    def survived(self) -> "Loading | None":
        """A loading that the part has already borne, and whose demand is left out of this one."""
        return None


@dataclass(frozen=True)
class PartLoading(Loading):
    """A part with a closed-form effective size, at a peak stress."""

    part: Geometry
    log_stress: float

    def log_demand(self, m: Array, flaw: Flaw) -> Array:
        return np.asarray(np.log(self.part.effective_size(m, flaw)) + m * self.log_stress)
