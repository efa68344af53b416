"""Bounds on the parameters, and the uncertainty of published laws."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.calibration import draw, weighted_mean
from fractile.core.estimation.fit import fit_sample
from fractile.core.estimation.likelihood import fit_rows, maximum_likelihood
from fractile.core.estimation.pivots import pivot_quantiles
from fractile.core.estimation.unbiasing import unbiasing_factor
from fractile.core.geometry import EffectiveSize
from fractile.core.loading import PartLoading
from fractile.core.risk import RiskModel
from fractile.core.sample import Sample
from fractile.core.strength import Strength, WeibullPopulation
from fractile.core.uncertainty.bounds import conditional_bounds, parameter_bounds
from fractile.core.uncertainty.evidence import PivotEvidence
from fractile.core.uncertainty.published import published_evidence
from fractile.core.weibull import WeibullLaw
from tests.core.reference import (
    BruteForce,
    assert_rate,
    assert_rate_at_most,
    scipy_log_likelihood,
    stopped_at_break,
    weibull,
)

COUPON, PART = EffectiveSize(1, "surface"), EffectiveSize(100, "surface")


def bounds_of(strengths, censored, method, confidence=0.9):
    sample = Sample.of(strengths, censored)
    return parameter_bounds(sample, maximum_likelihood(sample), method, confidence)


def test_pivots_of_ten_specimens_match_an_independent_simulation():
    assert pivot_quantiles(10, 0.05) == pytest.approx((0.738, -0.665), rel=0.005)
    assert pivot_quantiles(10, 0.95) == pytest.approx((1.816, 0.643), rel=0.005)


@pytest.mark.parametrize("count", [5, 21, 70, 2000])
def test_pivot_table_holds_in_a_fresh_simulation(count):
    q, log_scale = fit_rows(np.log(weibull(count, (400_000 // count + 500, count), 1, 1)))
    for level in (0.05, 0.5, 0.95):
        q_limit, t_limit = pivot_quantiles(count, level)
        assert_rate(q < q_limit, level)
        assert_rate(q * log_scale < t_limit, level)


@pytest.mark.parametrize("count", [3, 5, 10, 27, 100, 5000])
@pytest.mark.parametrize("confidence", [0.9, 0.99])
def test_pivot_evidence_agrees_with_the_table(count, confidence):
    """One integrates conditional densities; the other counts simulated fits."""
    found = conditional_bounds(PivotEvidence.of(1, 0, count), confidence)
    q, t = np.transpose([pivot_quantiles(count, (1 + c) / 2) for c in (confidence, -confidence)])
    assert -np.log(found.modulus) == pytest.approx(np.log(q), rel=0.02)
    assert -np.log(found.characteristic_mpa) == pytest.approx(t, rel=0.02)


@pytest.mark.parametrize(("count", "breaks"), [(2, 2), (10, 10), (200, 4), (400, 300)])
@pytest.mark.parametrize("confidence", [0.9, 0.999])
def test_conditional_bounds_match_brute_force(count, breaks, confidence):
    strengths, censored = stopped_at_break(weibull(count, count, 30), breaks)
    found = bounds_of(strengths, censored, "conditional", confidence)
    reference, tail = BruteForce(strengths, censored, nodes=20_000), (1 - confidence) / 2
    assert found.modulus == pytest.approx(
        tuple(reference.modulus_quantile([tail, 1 - tail])), rel=1e-3
    )
    low, high = found.characteristic_mpa
    beyond = 1 - reference.chance_below(0, low), reference.chance_below(0, high)
    assert beyond == pytest.approx((tail, tail), rel=2e-3)


@pytest.mark.parametrize(("count", "breaks"), [(5, 5), (40, 12)])
def test_likelihood_ratio_bounds_lie_on_scipys_contour(count, breaks):
    strengths, censored = stopped_at_break(weibull(count, count), breaks)
    found = bounds_of(strengths, censored, "likelihood_ratio")

    def level(modulus, scale):
        return scipy_log_likelihood(strengths, censored, modulus, scale)

    def highest(function, limits):
        return -optimize.minimize_scalar(lambda x: -function(x), bounds=limits).fun

    peak = -optimize.minimize(lambda p: -level(*p), (10, 100), method="Nelder-Mead").fun
    levels = [highest(lambda s, m=m: level(m, s), (50, 200)) for m in found.modulus]
    levels += [highest(lambda m, s=s: level(m, s), (1, 60)) for s in found.characteristic_mpa]
    assert levels == pytest.approx([peak - stats.chi2.ppf(0.9, 1) / 2] * 4, abs=1e-5)
    assert found.modulus[0] < found.modulus[1]
    assert found.characteristic_mpa[0] < found.characteristic_mpa[1]


def published_design(count, method, target):
    """m·ln(σ/σθ) of each design. It is the same for every published m and σθ."""
    evidence = published_evidence(1000, 0, count, method=method, unbiased=True)
    model = RiskModel(Strength((WeibullPopulation(WeibullLaw(1000, 0), COUPON, evidence),)))
    return model.solve(lambda x: PartLoading(PART, x), target).map(lambda x: 1000 * x)


def true_probabilities(design, moduli, log_scales):
    return -np.expm1(-100 * np.exp(np.minimum(log_scales + design / moduli, 50)))


@pytest.mark.parametrize("count", [3, 6, 14, 60])
@pytest.mark.parametrize("target", [1e-2, 1e-6])
def test_published_likelihood_fits_are_calibrated(count, target):
    logs, weights = draw(count, 600_000 // count, np.random.default_rng(count))
    moduli, log_scales = fit_rows(logs)
    fits = moduli * (unbiasing_factor(count) or 1), log_scales
    design, plain = published_design(count, "mle", target), slice(min(len(logs) // 2, 20_000))
    assert_rate(true_probabilities(design.low, *fits)[plain] > target, 0.05)
    assert_rate(true_probabilities(design.high, *fits)[plain] < target, 0.05)
    ratio = weighted_mean(true_probabilities(design.predictive, *fits) / target, weights)
    assert ratio.error < 0.05
    assert ratio.value == pytest.approx(1, abs=3.5 * ratio.error)


@pytest.mark.parametrize(
    ("method", "position"),
    [("least_squares", "hazen"), ("least_squares", "mean_rank"), ("cdf_regression", "hazen")],
)
@pytest.mark.parametrize("count", [4, 8, 14, 138])
def test_published_regressions_err_on_the_safe_side(count, method, position):
    fits = [
        fit_sample(Sample.of(row), method=method, position=position)
        for row in weibull(count, (600, count), 1, 1)
    ]
    moduli, log_scales = np.transpose([(fit.modulus, fit.log_characteristic) for fit in fits])
    for target in (0.5, 1e-6):
        low = published_design(count, method, target).low
        assert_rate_at_most(true_probabilities(low, moduli, log_scales) > target, 0.05)
    risks = true_probabilities(published_design(count, method, 0.1).predictive, moduli, log_scales)
    assert risks.mean() < 0.1 + 3.5 * risks.std() / math.sqrt(risks.size)
