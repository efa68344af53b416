"""The three-parameter law (Hartmann Eq. 7) as a flaw population.

The law describes one kind of coupon. A part's risk is the coupon's, times the ratio of their
effective sizes above the threshold. Those sizes depend on the stress, so both stress
distributions must be known.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from fractile.core.errors import InvalidInputError
from fractile.core.geometry import Flaw, Geometry, StressProfile
from fractile.core.loading import Loading, PartLoading
from fractile.core.notices import Notice
from fractile.core.numerics import exp, log
from fractile.core.strength import Population, size_ratio_notices, stress_state_notices


@dataclass(frozen=True)
class ThresholdLaw:
    threshold_mpa: float
    scale_mpa: float
    shape: float

    def log_risk(self, stress_mpa: float) -> float:
        return self.shape * (log(stress_mpa - self.threshold_mpa) - math.log(self.scale_mpa))

    def effective_size(self, profile: StressProfile, stress_mpa: float) -> float:
        """Σ size·((σ − σT)/(σpeak − σT))^β over the principal stresses above the threshold."""
        # The quadrature cannot resolve a zone that is under a millionth of the part.
        margin = max(1 - self.threshold_mpa / stress_mpa, min(1e-6 * max(self.shape, 1), 1))
        shares = np.clip(1 - (1 - profile.ratios) / margin, 0, 1)
        return float(profile.sizes @ (shares**self.shape).sum(axis=1))


@dataclass(frozen=True, eq=False)
class ThresholdPopulation(Population):
    law: ThresholdLaw
    coupon: Geometry
    flaw_kind: Flaw = "surface"
    _profiles: dict[Geometry, StressProfile] = field(default_factory=dict, init=False, repr=False)

    @property
    def flaw(self) -> Flaw:
        return self.flaw_kind

    def log_risk(self, loading: Loading) -> float:
        if not isinstance(loading, PartLoading):
            raise InvalidInputError(
                "This analysis needs a two-parameter law: it has no form for a threshold. "
                "Use a two-parameter fit of the same coupons.",
                field="strength",
            )
        stress = exp(loading.log_stress)
        if loading.part == self.coupon:
            return self.law.log_risk(stress)
        part, coupon = self._profile(loading.part), self._profile(self.coupon)
        if stress <= self.law.threshold_mpa or stress == 0:
            return -math.inf
        ratio = self.law.effective_size(part, stress) / self.law.effective_size(coupon, stress)
        return self.law.log_risk(stress) + math.log(ratio)

    def _profile(self, geometry: Geometry) -> StressProfile:
        if geometry not in self._profiles:
            profile = geometry.profile(self.flaw)
            is_coupon = geometry == self.coupon
            if profile is None:
                raise InvalidInputError(
                    "With a threshold the effective size changes with the stress, so a bare "
                    "effective size says too little. Give a geometry with dimensions.",
                    field="strength.geometry" if is_coupon else "part",
                )
            if is_coupon and self.law.shape <= (least := _least_shape(profile)):
                raise InvalidInputError(
                    f"These coupons are not uniformly stressed, and with a shape of {least} or "
                    "less their threshold law gives no rising risk for another geometry. Use a "
                    "two-parameter fit, or coupons with a larger uniformly stressed zone.",
                    field="strength",
                )
            self._profiles[geometry] = profile
        return self._profiles[geometry]

    def scaling_notices(self, part: Geometry) -> list[Notice]:
        notices = stress_state_notices(self.coupon.stress_state, part.stress_state)
        if part == self.coupon:
            return notices
        law, coupon = self.law, self._profile(self.coupon)
        stress = law.threshold_mpa + law.scale_mpa
        ratio = law.effective_size(self._profile(part), stress) / law.effective_size(coupon, stress)
        notices += size_ratio_notices(ratio)
        if (coupon.ratios < 1).any():
            notices.append(
                Notice(
                    "approximate_threshold_scaling",
                    "The coupons were not uniformly stressed, so their threshold law scales "
                    "exactly only to parts of the same shape.",
                )
            )
        return notices


def _least_shape(coupon: StressProfile) -> int:
    """The power of σ − σT that the coupon's own zone above the threshold can grow by."""
    at_peak = coupon.ratios[:, 0] == 1
    return 0 if at_peak.all() else 1 if coupon.sizes @ at_peak > 0 else 2
