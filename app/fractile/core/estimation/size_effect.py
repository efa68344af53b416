"""The modulus from how mean strength falls with size (Harris Eq. 14)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fractile.core.errors import NotIdentifiableError
from fractile.core.estimation.line import Line, fit_line
from fractile.core.numerics import exp


@dataclass(frozen=True)
class SizeEffect:
    line: Line

    @property
    def modulus(self) -> float:
        return -1 / self.line.slope

    @property
    def unit_size_mean_mpa(self) -> float:
        return exp(self.line.at(0.0))

    def modulus_bounds(self, confidence: float) -> tuple[float, float | None] | None:
        """The upper bound is None when the data allow for no size effect at all."""
        slopes = self.line.slope_bounds(confidence)
        if slopes is None:
            return None
        return -1 / slopes[0], -1 / slopes[1] if slopes[1] < 0 else None


def fit_size_effect(effective_sizes: ArrayLike, mean_strengths_mpa: ArrayLike) -> SizeEffect:
    log_sizes = np.log(np.asarray(effective_sizes, dtype=float))
    if np.ptp(log_sizes) < 1e-9:
        raise NotIdentifiableError("Every set has the same size. Give at least two sizes.")
    line = fit_line(log_sizes, np.log(np.asarray(mean_strengths_mpa, dtype=float)))
    if line.slope > -1e-12:
        raise NotIdentifiableError(
            "The mean strength does not fall as the size grows, so no Weibull modulus describes "
            "these sets. Check that they share one material and finish."
        )
    return SizeEffect(line)
