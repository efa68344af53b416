"""Proof testing, after Wiederhorn §4 and §5.4."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fractile.core.fatigue.exposure import Exposure
from fractile.core.fatigue.proof_cycle import PowerLawCycle, ProofCycle, proof_cycle
from fractile.core.geometry import Flaw, Geometry
from fractile.core.loading import Loading, PartLoading
from fractile.core.numerics import Array, exp, log, rising_root
from fractile.core.risk import RiskModel
from fractile.core.weibull import WeibullLaw, log_risk_of

HIGHEST_RATIO = 1000.0


@dataclass(frozen=True)
class SurvivorLoading(Loading):
    """Service after a proof test. Only flaws in a band just above those that broke can fail."""

    proof: PartLoading
    margin: float

    def log_demand(self, m: Array, flaw: Flaw) -> Array:
        band = m * self.margin
        with np.errstate(divide="ignore"):
            return np.asarray(self.proof.log_demand(m, flaw) + band + np.log(-np.expm1(-band)))

    def survived(self) -> Loading:
        return self.proof


@dataclass(frozen=True)
class EvansFuller:
    critical_intensity_mpa_sqrt_m: float
    failure_probability: float
    proof_failure_probability: float


@dataclass(frozen=True)
class ProofTest:
    part: Geometry
    cycle: ProofCycle
    service: Exposure
    log_service_stress: float
    service_time_s: float

    @cached_property
    def log_lasting_strength(self) -> float:
        """The strength that service asks for, which is also the ideal proof stress."""
        lasting = self.service.log_lasting_strength(self.log_service_stress, self.service_time_s)
        return float(lasting)

    @property
    def minimum_life_s(self) -> float:
        return self.service.life_s(self.cycle.log_weakest_after, self.log_service_stress)

    @property
    def ideal_minimum_life_s(self) -> float:
        """Wiederhorn Eq. 10."""
        return self.service.life_s(self.cycle.log_stress, self.log_service_stress)

    def proof_loading(self) -> PartLoading:
        return PartLoading(self.part, self.cycle.log_weakest_before)

    def survivor_loading(self) -> SurvivorLoading:
        return SurvivorLoading(
            self.proof_loading(), self.cycle.margin_for(self.log_lasting_strength)
        )

    def at_stress(self, log_stress: float) -> "ProofTest":
        return replace(self, cycle=proof_cycle(self.cycle.law, log_stress, self.cycle.timing))

    def log_stress_for(self, model: RiskModel, failure_probability: float) -> float:
        """The proof stress that leaves survivors this risk: predictive, where that is known.

        It is at least the peak service stress, and infinite if HIGHEST_RATIO times that fails.
        """
        target = log_risk_of(failure_probability)

        def margin(log_stress: float) -> float:
            loading = self.at_stress(log_stress).survivor_loading()
            risk = model.distribution(loading)
            return target - (risk.log_predictive_risk() if risk else model.log_risk(loading))

        lowest = float(self.service.log_peak(self.log_service_stress))
        highest = lowest + math.log(HIGHEST_RATIO)
        found = rising_root(margin, lowest, lowest=lowest, highest=highest, tolerance=1e-10)
        # Where the risk drops to nothing within the search's tolerance, take the safe side.
        return max(found + 2e-10, lowest)

    def evans_fuller(self, law: WeibullLaw) -> EvansFuller | None:
        """Wiederhorn Eqs. 13 and 14. They need power laws, and growth during the test."""
        cycle, service_n = self.cycle, self.service.law.exponent
        if not isinstance(cycle, PowerLawCycle) or service_n is None:
            return None
        n, m = cycle.law.first_exponent, law.modulus
        log_intensity = -cycle.log_damage() / (n - 2)  # ln(K*/KIC)
        log_lost = m * (cycle.log_stress - log_intensity - law.log_characteristic(self.part))
        log_time = log(self.service_time_s) - log(self.ideal_minimum_life_s)
        log_risk = math.log(m / (n - 2)) + log_lost + (n - 2) * log_intensity
        log_risk += (n - 2) / (service_n - 2) * log_time
        if not (log_intensity < 0 and log_risk < 0 and log_lost < 0):
            return None
        intensity = cycle.law.toughness_mpa_sqrt_m * exp(log_intensity)
        return EvansFuller(intensity, exp(log_risk), exp(log_lost))
