"""The uncertainty of a law that is known only by its parameters and its count of coupons."""

from fractile.core.estimation.fit import Method
from fractile.core.estimation.unbiasing import unbiasing_factor
from fractile.core.uncertainty.evidence import LEAST_FAILURES, PivotEvidence

REGRESSION_EFFICIENCY = 0.55
"""A regression fixes m as well as maximum likelihood does from this share of the coupons."""


def published_evidence(
    modulus: float, log_characteristic: float, count: int, *, method: Method, unbiased: bool
) -> PivotEvidence | None:
    """None when the count is too small to say anything."""
    if count < LEAST_FAILURES:
        return None
    if method != "mle":
        count = max(round(REGRESSION_EFFICIENCY * count), LEAST_FAILURES)
    elif unbiased:
        modulus /= unbiasing_factor(count) or 1.0
    return PivotEvidence.of(modulus, log_characteristic, count)
