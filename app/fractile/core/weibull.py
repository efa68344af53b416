"""The two-parameter Weibull law, and the three conventions for its strength.

The core holds one form: ln σ0, the characteristic strength of a unit size in uniform uniaxial
tension. The others are converted on the way in and out.
"""

import math
from dataclasses import dataclass
from typing import Self

from scipy.special import zeta

from fractile.core.geometry import Equibiaxial, Flaw, Geometry
from fractile.core.numerics import exp

UNIT_BIAXIAL = Equibiaxial(area_cm2=1.0)


def probability_of(log_risk: float) -> float:
    """Pf = 1 − exp(−R), from ln R, keeping the digits of a tiny probability."""
    return -math.expm1(-exp(log_risk))


def log_risk_of(failure_probability: float) -> float:
    return math.log(-math.log1p(-failure_probability))


def _log_mean_factor(modulus: float) -> float:
    return math.lgamma(1 + 1 / modulus)


@dataclass(frozen=True)
class WeibullLaw:
    modulus: float
    log_scale: float
    flaw: Flaw = "surface"

    @classmethod
    def from_characteristic(
        cls, modulus: float, log_characteristic: float, coupon: Geometry, flaw: Flaw
    ) -> Self:
        """Harris Eq. 3: σ0 = σθ·Ae^(1/m)."""
        size = coupon.size_at(modulus, flaw)
        return cls(modulus, log_characteristic + math.log(size) / modulus, flaw)

    @classmethod
    def from_unit_biaxial(cls, modulus: float, strength_mpa: float) -> Self:
        """From Klein's σC, the mean strength of 1 cm² in equibiaxial tension."""
        log_characteristic = math.log(strength_mpa) - _log_mean_factor(modulus)
        return cls.from_characteristic(modulus, log_characteristic, UNIT_BIAXIAL, "surface")

    @property
    def scale_mpa(self) -> float:
        return exp(self.log_scale)

    @property
    def unit_biaxial_strength_mpa(self) -> float | None:
        return self.mean_mpa(UNIT_BIAXIAL) if self.flaw == "surface" else None

    def log_characteristic(self, part: Geometry) -> float:
        return self.log_scale - math.log(part.size_at(self.modulus, self.flaw)) / self.modulus

    def characteristic_mpa(self, part: Geometry) -> float:
        return exp(self.log_characteristic(part))

    def mean_mpa(self, part: Geometry) -> float:
        """Harris Eq. 4."""
        return exp(self.log_characteristic(part) + _log_mean_factor(self.modulus))

    def standard_deviation_mpa(self, part: Geometry) -> float:
        x = 1 / self.modulus
        if x > 1e-3:
            log_ratio = math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x)
        else:  # The two terms cancel; this is the series of their difference.
            log_ratio = sum(float(zeta(k)) * (2**k - 2) / k * (-x) ** k for k in range(2, 6))
        return self.mean_mpa(part) * math.sqrt(math.expm1(min(log_ratio, 700)))

    def quantile_mpa(self, part: Geometry, failure_probability: float) -> float:
        return exp(self.log_characteristic(part) + log_risk_of(failure_probability) / self.modulus)
