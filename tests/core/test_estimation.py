"""The two-parameter estimators, against SciPy and mpmath."""

import math

import mpmath
import numpy as np
import pytest
from scipy import optimize, stats

from fractile.core.errors import NotIdentifiableError
from fractile.core.estimation.fit import fit_sample
from fractile.core.estimation.likelihood import fit_rows, log_likelihood, maximum_likelihood
from fractile.core.estimation.positions import plotting_positions, ranks
from fractile.core.estimation.regression import cdf_regression, straight_line
from fractile.core.estimation.size_effect import fit_size_effect
from fractile.core.estimation.unbiasing import unbiasing_factor
from fractile.core.geometry import Equibiaxial, OneCoupon
from fractile.core.sample import Sample
from fractile.core.weibull import WeibullLaw, log_risk_of, probability_of
from tests.core.reference import TEN_DISKS, scipy_log_likelihood, stopped_at_break, weibull

SAMPLES = {
    "complete": (weibull(1, 20), np.zeros(20, bool)),
    "censored at random": (weibull(2, 40), np.arange(40) % 3 == 0),
    "tied": (np.round(weibull(3, 60), -1), np.arange(60) % 5 == 0),
    "mostly unbroken": stopped_at_break(weibull(4, 200), 4),
    "one break": (np.array([50.0, 60, 70]), np.array([False, True, True])),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_maximum_likelihood_matches_scipy(name):
    strengths, censored = SAMPLES[name]
    data = stats.CensoredData.right_censored(strengths, censored)
    modulus, _, scale = stats.weibull_min.fit(data, 8, floc=0, scale=100)
    sample = Sample.of(strengths, censored)
    fit = maximum_likelihood(sample)
    assert (fit.modulus, math.exp(fit.log_characteristic)) == pytest.approx(
        (modulus, scale), rel=1e-4
    )
    assert fit.log_likelihood == pytest.approx(
        scipy_log_likelihood(strengths, censored, modulus, scale)
    )
    elsewhere = scipy_log_likelihood(strengths, censored, 3, 120)
    assert log_likelihood(sample, 3, math.log(120)) == pytest.approx(elsewhere)


@pytest.mark.parametrize(("modulus", "scale"), [(10, 1e9), (5000, 1e9), (3000, 1e-9), (0.1, 1)])
def test_extreme_samples_keep_their_digits(modulus, scale):
    strengths = weibull(5, 12, modulus, scale)
    fit = maximum_likelihood(Sample.of(strengths))
    with mpmath.workdps(50):
        values = [mpmath.mpf(value) for value in strengths]

        def equation(m):  # Harris Eq. 9, as he writes it
            weighted = sum(s**m * mpmath.log(s) for s in values) / sum(s**m for s in values)
            return weighted - sum(map(mpmath.log, values)) / 12 - 1 / m

        exact = mpmath.findroot(equation, (modulus / 3, modulus * 3), solver="anderson")
        log_scale = mpmath.log(sum(s**exact for s in values) / 12) / exact
    assert fit.modulus == pytest.approx(float(exact), rel=1e-10)
    assert fit.log_characteristic == pytest.approx(float(log_scale), abs=1e-10)


@pytest.mark.parametrize("method", ["mle", "least_squares", "cdf_regression"])
@pytest.mark.parametrize("seed", range(4))
def test_fits_follow_a_change_of_unit_power_and_order(method, seed):
    strengths, censored = weibull(seed, 15), np.arange(15) < 2 * seed
    plain = fit_sample(Sample.of(strengths, censored), method=method)
    moved = fit_sample(Sample.of(1e6 * strengths[::-1] ** 0.01, censored[::-1]), method=method)
    assert moved.modulus == pytest.approx(100 * plain.modulus, rel=1e-6)
    assert moved.log_characteristic == pytest.approx(math.log(1e6) + plain.log_characteristic / 100)


@pytest.mark.parametrize(
    ("strengths", "censored"),
    [([5], None), ([5, 5, 5], None), ([4, 5], [True, True]), ([3, 4, 5], [True, True, False])],
)
def test_data_without_a_maximum_is_refused(strengths, censored):
    with pytest.raises(NotIdentifiableError):
        maximum_likelihood(Sample.of(strengths, censored))


@pytest.mark.parametrize("count", [10, 17, 46, 200])
def test_unbiasing_removes_the_simulated_bias(count):
    moduli = fit_rows(np.log(weibull(count, (300_000 // count, count), 1)))[0]
    error = 3.5 * moduli.std() / math.sqrt(moduli.size)
    assert moduli.mean() == pytest.approx(1 / unbiasing_factor(count), abs=error + 0.001)


def test_the_published_factor_for_five_specimens_leaves_one_per_cent_of_bias():
    moduli = fit_rows(np.log(weibull(5, (200_000, 5), 1)))[0] * unbiasing_factor(5)
    assert moduli.mean() == pytest.approx(1.01, abs=3.5 * moduli.std() / math.sqrt(moduli.size))


def test_the_likelihood_equations_hold_to_rounding_on_awkward_samples():
    """Harris Eqs. 9 and 10 are the reference. The samples have ties, outliers and censoring."""
    generator = np.random.default_rng(9)
    for _ in range(2000):
        count = int(generator.choice([3, 10, 300]))
        logs = generator.standard_t(2, count).clip(-30, 30).round(generator.integers(1, 9))
        censored = generator.random(count) < generator.choice([0, 0.5, 0.95])
        censored[logs.argmin()] = False
        if np.ptp(logs) == 0:
            continue
        sample = Sample.of(np.exp(logs), censored)
        fit = maximum_likelihood(sample)
        x = fit.residuals(sample)
        r = sample.failure_count
        assert np.exp(x).sum() == pytest.approx(r, rel=1e-12)
        assert np.exp(x) @ x - x[sample.failed].sum() == pytest.approx(r, rel=1e-12)


def test_unbiasing_is_linear_between_rows_and_rises_to_one():
    assert unbiasing_factor(4) is None
    assert unbiasing_factor(17) == pytest.approx((0.914 + 0.923) / 2)  # Harris Table 1
    factors = [unbiasing_factor(count) for count in [*range(5, 300), 10**5]]
    assert factors == sorted(factors)
    assert 0.9999 < factors[-1] < 1


@pytest.mark.parametrize(
    ("position", "expected"),
    [
        ("hazen", (np.arange(10) + 0.5) / 10),
        ("mean_rank", np.arange(1, 11) / 11),
        ("median_rank", stats.beta.median(np.arange(1, 11), np.arange(10, 0, -1))),
    ],
)
def test_least_squares_matches_polyfit(position, expected):
    sample = Sample.of(TEN_DISKS)
    slope, intercept = np.polyfit(np.log(TEN_DISKS), np.log(-np.log(1 - expected)), 1)
    assert plotting_positions(sample, position) == pytest.approx(expected)
    assert straight_line(sample, position) == pytest.approx((slope, -intercept / slope))


def test_censored_ranks_follow_johnsons_recursion():
    sample = Sample.of([1, 2, 3, 3, 5, 6], [False, True, True, False, False, True])
    expected, rank = [], 0
    for still_whole in (6, 4, 2):  # At the tie, the break comes first.
        rank += (7 - rank) / (1 + still_whole)
        expected.append(rank)
    assert ranks(sample) == pytest.approx(expected)


def test_cdf_regression_matches_curve_fit():
    (modulus, scale), covariance = optimize.curve_fit(
        lambda s, m, scale: stats.weibull_min.cdf(s, m, scale=scale),
        TEN_DISKS,
        (np.arange(10) + 0.5) / 10,
        p0=(10, 90),
    )
    fit = cdf_regression(Sample.of(TEN_DISKS), "hazen")
    assert (fit.modulus, math.exp(fit.log_characteristic)) == pytest.approx(
        (modulus, scale), rel=1e-6
    )
    halves = [fit.relative_half_width(gradient, 0.95) for gradient in [(1, 0), (0, 1)]]
    expected = stats.t.ppf(0.975, 8) * np.sqrt(covariance.diagonal()) / (modulus, scale)
    assert halves == pytest.approx(expected, rel=1e-4)


def test_size_effect_matches_linregress():
    sizes, means = [0.1, 1, 7, 30], [410, 330, 290, 240]
    line = stats.linregress(np.log(sizes), np.log(means))
    slopes = np.array(stats.t.interval(0.9, 2, line.slope, line.stderr))
    effect = fit_size_effect(sizes, means)
    assert effect.modulus == pytest.approx(-1 / line.slope)
    assert effect.modulus_bounds(0.9) == pytest.approx(tuple(-1 / slopes))
    for bad in [([1, 1], [5, 4]), ([1, 2], [4, 5])]:
        with pytest.raises(NotIdentifiableError):
            fit_size_effect(*bad)


@pytest.mark.parametrize("modulus", [0.1, 1, 8, 999, 1001, 1e6])
def test_moments_match_mpmath(modulus):
    law = WeibullLaw(modulus, math.log(50))
    with mpmath.workdps(50):
        first, second = (mpmath.gamma(1 + k / mpmath.mpf(modulus)) for k in (1, 2))
        deviation = float(50 * mpmath.sqrt(second - first**2))
    assert law.mean_mpa(OneCoupon()) == pytest.approx(float(50 * first), rel=1e-12)
    assert law.standard_deviation_mpa(OneCoupon()) == pytest.approx(deviation, rel=1e-8)


def test_conventions_convert_in_closed_form():
    law = WeibullLaw.from_characteristic(4, math.log(300), Equibiaxial(8), "surface")
    assert law.scale_mpa == pytest.approx(600)
    assert law.unit_biaxial_strength_mpa == pytest.approx(600 * math.gamma(1.25) / 2**0.25)
    assert WeibullLaw.from_unit_biaxial(
        4, law.unit_biaxial_strength_mpa
    ).scale_mpa == pytest.approx(600)


@pytest.mark.parametrize("probability", [1e-300, 1e-30, 0.5, 1 - 1e-12])
def test_probability_survives_the_trip_through_log_risk(probability):
    assert probability_of(log_risk_of(probability)) == pytest.approx(probability, rel=1e-12, abs=0)
