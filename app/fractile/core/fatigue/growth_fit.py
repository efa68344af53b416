"""Crack growth laws from measurements. Each is a straight line in the right coordinates.

A line's slope and height are independent only at the centre of its data. So the law at a bound of
the exponent is the line turned about that centre, not the best law with another exponent.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fractile.core.errors import NotIdentifiableError
from fractile.core.estimation.line import Line, fit_line
from fractile.core.numerics import Array


def _line(x: Array, y: Array, varied: str) -> Line:
    if np.ptp(x) <= 1e-9 * max(float(np.abs(x).max()), 1e-3):
        raise NotIdentifiableError(f"All points have the same {varied}. Measure at two or more.")
    return fit_line(x, y)


def _require_slow_growth(exponent: float) -> None:
    if not 2 < exponent <= 1e4:
        raise NotIdentifiableError(
            f"These data give an exponent of {exponent:.3g}, where slow crack growth has one above "
            "2 and far below 10,000. Check the units, and measure over a wider range."
        )


@dataclass(frozen=True)
class StressRateFit:
    """ln σ against ln σ̇ has the slope 1/(n + 1) (Hartmann Eq. 18)."""

    line: Line

    @property
    def exponent(self) -> float:
        return 1 / self.line.slope - 1

    def exponent_bounds(self, confidence: float) -> tuple[float, float] | None:
        slopes = self.line.slope_bounds(confidence)
        if slopes is None:
            return None
        return 1 / slopes[1] - 1, 1 / slopes[0] - 1 if slopes[0] > 0 else math.inf

    def log_velocity(self, n: float, inert_mpa: float, toughness: float, factor: float) -> float:
        """ln vc, from σ^(n+1) = B·(n + 1)·σ̇·S^(n−2) at the centre of the data."""
        log_b = (n + 1) * self.line.y_mean - self.line.x_mean - (n - 2) * math.log(inert_mpa)
        return math.log(2 * (n + 1) / (n - 2)) + 2 * math.log(toughness / factor) - log_b


def fit_stress_rates(rates_mpa_per_s: ArrayLike, strengths_mpa: ArrayLike) -> StressRateFit:
    line = _line(np.log(rates_mpa_per_s), np.log(strengths_mpa), "stress rate")
    if line.slope <= 0:
        raise NotIdentifiableError(
            "The strength does not rise with the stress rate, so these data show no slow crack "
            "growth. Test more coupons, over a wider range of rates."
        )
    fit = StressRateFit(line)
    _require_slow_growth(fit.exponent)
    return fit


@dataclass(frozen=True)
class VelocityFit:
    """ln v against ln K has the slope n (Hartmann Eq. 9)."""

    line: Line

    @property
    def exponent(self) -> float:
        return self.line.slope

    def exponent_bounds(self, confidence: float) -> tuple[float, float] | None:
        return self.line.slope_bounds(confidence)

    def log_velocity(self, n: float, intensity: float) -> float:
        return self.line.y_mean + n * (math.log(intensity) - self.line.x_mean)


def fit_velocities(intensities: ArrayLike, velocities: ArrayLike) -> VelocityFit:
    fit = VelocityFit(_line(np.log(intensities), np.log(velocities), "stress intensity"))
    _require_slow_growth(fit.exponent)
    return fit


def fit_exponential(intensities: ArrayLike, velocities: ArrayLike) -> Line:
    """ln v against K."""
    return _line(np.asarray(intensities, dtype=float), np.log(velocities), "stress intensity")
