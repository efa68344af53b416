"""Salamin's closing question: how many coupons make the uncertainty inconsequential?"""

from bisect import bisect_left
from dataclasses import replace
from typing import Literal

from scipy.special import ndtri

from fractile.core.design import allowable_stress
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
    law, coupon = population.law, population.coupon
    assert coupon is not None
    centre = law.log_characteristic(coupon)

    def model_with(count: int) -> RiskModel:
        # The best fit may be unbiased, or a regression. As coupons confirm it, the maximum of the
        # likelihood closes in on it, just as the bias fades.
        left = evidence.failure_count / count
        projected = replace(
            evidence.projected(count, law.modulus * (evidence.modulus / law.modulus) ** left),
            log_characteristic=centre + left * (evidence.log_characteristic - centre),
        )
        larger = replace(population, evidence=projected)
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
