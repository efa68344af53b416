"""Estimates on their way out: nulls where no number serves, and warnings that explain them."""

import math
from collections.abc import Callable
from typing import Any

from fractile.core import risk
from fractile.core.geometry import Geometry
from fractile.core.loading import Loading, PartLoading
from fractile.core.strength import Strength
from fractile.core.weibull import probability_of
from fractile.schemas.analyses.common import Estimate, Interval, UncertaintyOptions
from fractile.services.analyses import sources
from fractile.services.analyses.context import Context

BADLY_UNDERSTATED = 3.0


def risk_model(strength: Strength, options: UncertaintyOptions) -> risk.RiskModel:
    return risk.RiskModel(strength, options.prior, options.confidence)


def estimate(value: risk.Estimate, context: Context) -> Estimate:
    if value.predictive is not None:
        context.cite(sources.SALAMIN, "§5: the risk averaged over every law that the coupons allow")
    return Estimate(**vars(value))


def estimate_where(
    value: risk.Estimate, usable: Callable[[float], bool], context: Context, code: str, reason: str
) -> Estimate:
    """Null in place of each value that is not usable, with a warning that names them."""
    lost = [name for name, one in vars(value).items() if one is not None and not usable(one)]
    if lost:
        context.warn(code, f"These values are null: {', '.join(lost)}. {reason}")
    kept: dict[str, Any] = vars(value) | dict.fromkeys(lost)
    return estimate(risk.Estimate(**kept), context)


def stress_estimate(value: risk.Estimate, context: Context) -> Estimate:
    reason = (
        "No usable stress meets this failure probability with so few coupons. Test more, "
        "accept a higher probability, or proof test the part."
    )
    return estimate_where(value, lambda x: 0 < x < math.inf, context, "no_usable_stress", reason)


def finite_life(value: risk.Estimate, context: Context) -> Estimate:
    reason = "The life is too long for a number."
    return estimate_where(value, math.isfinite, context, "value_too_large", reason)


def life_estimate(value: risk.Estimate, context: Context) -> Estimate:
    if instant := [name for name, one in vars(value).items() if one == 0]:
        context.warn(
            "breaks_on_loading",
            f"The life is 0 for {', '.join(instant)}: more than the given share of parts would "
            "break as they are loaded.",
        )
    return finite_life(value, context)


def interval(low: float | None, high: float | None) -> Interval:
    return Interval(low=low, high=high if high is not None and math.isfinite(high) else None)


def warn_if_understated(best_fit: float, predictive: float | None, context: Context) -> None:
    if predictive is not None and best_fit > 0 and predictive > BADLY_UNDERSTATED * best_fit:
        context.warn(
            "best_fit_understates_risk",
            f"Where the best fit gives a failure probability of {best_fit:.3g}, the coupons' "
            f"uncertainty makes it {predictive:.3g}. Design to the predictive value.",
        )


def check_best_fit_stress(
    model: risk.RiskModel, part: Geometry, stress_mpa: float, target: float, context: Context
) -> None:
    if 0 < stress_mpa < math.inf:
        check_best_fit_design(model, PartLoading(part, math.log(stress_mpa)), target, context)


def check_best_fit_design(
    model: risk.RiskModel, loading: Loading, target: float, context: Context
) -> None:
    """Warn if a part designed by the best fit would fail far more often than was asked."""
    if (distribution := model.distribution(loading)) is not None:
        warn_if_understated(target, probability_of(distribution.log_predictive_risk()), context)
