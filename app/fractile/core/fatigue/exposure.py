"""Time under load. It enters the model of risk as the inert strength that just lasts."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fractile.core.fatigue.crack_growth import CrackGrowthLaw
from fractile.core.fatigue.cycles import Cycle
from fractile.core.geometry import Geometry
from fractile.core.loading import PartLoading
from fractile.core.numerics import Array, exp, log


@dataclass(frozen=True)
class Exposure:
    """An environment and a way of loading. Stresses are those at the nominal load."""

    law: CrackGrowthLaw
    cycle: Cycle = field(default_factory=Cycle.static)

    @cached_property
    def _averaged(self) -> CrackGrowthLaw:
        return self.law.averaged(self.cycle)

    def log_peak(self, log_stress: ArrayLike) -> Array:
        return np.asarray(np.add(log_stress, math.log(self.cycle.peak)))

    def life_s(self, log_strength: float, log_stress: float) -> float:
        """Zero for a flaw that breaks at the first peak."""
        return exp(float(self._averaged.log_life(log_strength, self.log_peak(log_stress))))

    def log_lasting_strength(self, log_stress: ArrayLike, time_s: float) -> Array:
        """ln of the inert strength that lasts just this long, for each stress."""
        return self._averaged.log_strength(self.log_peak(log_stress), log(time_s))

    def loading(self, part: Geometry, log_stress: float, time_s: float) -> PartLoading:
        """The whole part is given the peak's crack growth, which errs slightly to the safe side."""
        return PartLoading(part, float(self.log_lasting_strength(log_stress, time_s)))

    def initial_intensity(self, log_strength: float, log_stress: float) -> float:
        """K at the first peak, in MPa·√m (Wiederhorn Eq. 6)."""
        ratio = exp(float(self.log_peak(log_stress)) - log_strength)
        return self.law.toughness_mpa_sqrt_m * min(ratio, 1.0)
