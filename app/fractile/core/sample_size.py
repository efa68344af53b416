"""Salamin's closing question: how many coupons make the uncertainty inconsequential?"""

from bisect import bisect_left
from dataclasses import replace
from typing import Literal

from scipy.special import ndtri

from fractile.core.design import allowable_stress
from fractile.core.estimation.unbiasing import unbiasing_factor
from fractile.core.geometry import Geometry
from fractile.core.loading import PartLoading
from fractile.core.numerics import log
from fractile.core.risk import Estimate, RiskModel
from fractile.core.strength import Strength, WeibullPopulation
from fractile.core.uncertainty.evidence import Evidence
from fractile.core.weibull import log_risk_of

MOST_FAILURES = 100_000

Value = Literal["predictive", "low"]


def failures_needed(
    model: RiskModel,
    population: WeibullPopulation,
    evidence: Evidence,
    part: Geometry,
    failure_probability: float,
    *,
    within_fraction: float,
    value: Value,
) -> tuple[int, Estimate] | None:
    """The breaks that bring `value` within a fraction of the best fit, and the stress by then.

    New coupons are taken to follow the pattern of those in hand and to confirm today's best fit.
    None when even MOST_FAILURES are too few.
    """
    best = population.law.quantile_mpa(part, failure_probability)
    loading = PartLoading(part, log(best * (1 - within_fraction)))
    target = log_risk_of(failure_probability)
    # Where the best fit is unbiased, a larger sample's raw modulus lies closer to it.
    factor_now = unbiasing_factor(evidence.failure_count)
    unbiased = factor_now is not None and population.law.modulus < evidence.modulus

    def model_with(count: int) -> RiskModel:
        modulus = evidence.modulus
        if unbiased and factor_now is not None:
            modulus *= factor_now / (unbiasing_factor(count) or 1.0)
        larger = replace(population, evidence=evidence.projected(count, modulus))
        return replace(model, strength=Strength((larger,)))

    def is_enough(count: int) -> bool:
        risk = model_with(count).distribution(loading)
        assert risk is not None
        if value == "predictive":
            return risk.log_predictive_risk() <= target
        return risk.score(target) >= float(ndtri((1 + model.confidence) / 2))

    too_few, enough = evidence.failure_count - 1, evidence.failure_count
    while not is_enough(enough):
        if enough >= MOST_FAILURES:
            return None
        too_few, enough = enough, min(2 * enough, MOST_FAILURES)
    count = too_few + 1 + bisect_left(range(too_few + 1, enough), True, key=is_enough)
    return count, allowable_stress(model_with(count), part, failure_probability)
