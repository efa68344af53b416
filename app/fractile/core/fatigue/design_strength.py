"""Hartmann's two design methods. Both start from strengths that were measured at a steady rate
in the service environment, and need the crack growth exponent alone."""

import math
from dataclasses import dataclass

from fractile.core.numerics import exp, log


@dataclass(frozen=True)
class RampTest:
    """A ramp that lasts tT does the damage of its final stress held for tT/(n + 1)."""

    exponent: float
    duration_s: float

    def fatigue_factor(self, service_time_s: float) -> float:
        """Hartmann Eq. 4. With tT = σ/σ̇, the strength over this factor is his Eq. 21."""
        return exp((log(service_time_s) - self._log_equivalent_s) / self.exponent)

    def lifetime_s(self, strength_mpa: float, stress_mpa: float) -> float:
        """Hartmann Eq. 20. It is zero from the measured strength on, where loading breaks it."""
        if stress_mpa >= strength_mpa:
            return 0.0
        return exp(self._log_equivalent_s + self.exponent * math.log(strength_mpa / stress_mpa))

    def design_strength_mpa(self, strength_mpa: float, service_time_s: float) -> float:
        """Never above the measured strength: no test shows that a shorter load is borne better."""
        return strength_mpa / max(self.fatigue_factor(service_time_s), 1.0)

    @property
    def _log_equivalent_s(self) -> float:
        return log(self.duration_s) - math.log(self.exponent + 1)


def area_factor(part_size: float, coupon_size: float, modulus: float) -> float:
    """Hartmann Eq. 2."""
    return exp(math.log(part_size / coupon_size) / modulus)


def probability_factor(failure_probability: float, modulus: float) -> float:
    """Hartmann Eq. 3."""
    return exp(-math.log(-math.log1p(-failure_probability)) / modulus)
