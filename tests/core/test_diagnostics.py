"""Goodness of fit, outliers and the tests between samples, by seeded simulation."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from fractile.core.estimation.diagnostics import diagnose
from fractile.core.estimation.likelihood import maximum_likelihood
from fractile.core.estimation.pooled import Group, PooledFit, one_modulus_test
from fractile.core.geometry import BendBar, EffectiveSize
from fractile.core.sample import Sample
from fractile.core.uncertainty.bounds import conditional_bounds
from tests.core.reference import (
    TEN_DISKS,
    assert_rate,
    assert_rate_at_most,
    scipy_log_likelihood,
    stopped_at_break,
    weibull,
)


def checked(strengths, stop=np.inf):
    sample = Sample.of(np.minimum(strengths, stop), strengths > stop)
    return diagnose(sample, maximum_likelihood(sample))


def test_anderson_darling_matches_scipy():
    expected = stats.goodness_of_fit(
        stats.gumbel_l, np.log(TEN_DISKS), statistic="ad", n_mc_samples=400, rng=1
    )
    found = checked(np.array(TEN_DISKS)).goodness
    assert found.statistic == pytest.approx(expected.statistic, rel=1e-6)
    error = math.sqrt(found.p_value * (1 - found.p_value) / 400)
    assert found.p_value == pytest.approx(expected.pvalue, abs=3.5 * error)


@pytest.mark.parametrize("count", [5, 27, 200])
def test_false_alarms_in_complete_samples(count):
    found = [checked(row) for row in weibull(count, (2000, count))]
    for level in (0.05, 0.5):
        assert_rate([one.goodness.p_value < level for one in found], level)
    assert_rate_at_most([bool(one.outliers) for one in found], 0.04)


@pytest.mark.parametrize(
    ("count", "stop"),
    [
        (30, lambda row, seed: 100),
        (200, lambda row, seed: 80),
        (30, lambda row, seed: np.sort(row)[14]),
        (40, lambda row, seed: weibull(seed, row.size, 4, 105)),
    ],
    ids=["fixed stress", "nine in ten unbroken", "fixed count", "competing origin"],
)
def test_false_alarms_in_censored_samples(count, stop):
    found = [checked(row, stop(row, i)) for i, row in enumerate(weibull(9999, (800, count)))]
    assert_rate([one.goodness.p_value < 0.05 for one in found], 0.05)
    assert_rate_at_most([bool(one.outliers) for one in found], 0.04)


@pytest.mark.parametrize("stop", [np.inf, 100])
def test_a_second_population_is_detected(stop):
    rows = np.hstack([weibull(1, (50, 45), 20), weibull(2, (50, 15), 20, 60)])
    assert np.mean([checked(row, stop).goodness.p_value < 0.05 for row in rows]) > 0.9


@pytest.mark.parametrize(
    ("planted", "side"), [([20], "low"), ([30, 31], "low"), ([190], "high"), ([200, 201], "high")]
)
def test_planted_outliers_are_named(planted, side):
    expected = [(30 + i, side) for i in range(len(planted))]
    found = [checked(np.append(row, planted)).outliers for row in weibull(3, (50, 30), 15)]
    named = [[(o.index, o.side) for o in outliers if o.side == side] for outliers in found]
    assert np.mean([one == expected for one in named]) > 0.9


def test_pooled_fit_matches_a_direct_search():
    bars = [
        BendBar(width_mm=2, thickness_mm=1.5, support_span_mm=20),
        BendBar(width_mm=8, thickness_mm=6, support_span_mm=80, load_span_mm=40),
    ]
    data = [stopped_at_break(weibull(1, 20, 10, 400), 20), stopped_at_break(weibull(2, 15), 9)]

    def level(m, scale):
        sizes = [bar.size_at(m, "volume") / bars[0].size_at(m, "volume") for bar in bars]
        scales = scale * np.array(sizes) ** (-1 / m)
        return sum(scipy_log_likelihood(*d, m, s) for d, s in zip(data, scales, strict=True))

    best = optimize.minimize(lambda p: -level(*p), (6, 400), method="Nelder-Mead", tol=1e-9)
    groups = [Group(Sample.of(*d), bar) for d, bar in zip(data, bars, strict=True)]
    fit = PooledFit.of(groups, "volume")
    assert (fit.modulus, math.exp(fit.log_characteristic)) == pytest.approx(tuple(best.x), rel=1e-6)
    assert fit.log_likelihood == pytest.approx(-best.fun)

    # The posterior of m, by summing the same likelihood over ln σθ on a grid.
    moduli, scales = best.x[0] * np.geomspace(0.7, 1.4, 121), np.geomspace(300, 550, 41)
    density = [sum(math.exp(level(m, s) + best.fun) for s in scales[::2]) for m in moduli[::6]]
    smooth = np.exp(np.polyval(np.polyfit(np.log(moduli[::6]), np.log(density), 6), np.log(moduli)))
    expected = np.interp([0.05, 0.95], (np.cumsum(smooth) - smooth / 2) / smooth.sum(), moduli)
    assert conditional_bounds(fit, 0.9).modulus == pytest.approx(tuple(expected), rel=2e-3)


def p_values(seed, count, laws):
    """Each law is (modulus, scale of unit size), for coupons of size 1, 10, 100 and so on."""
    generator = np.random.default_rng(seed)
    groups = [
        Group(
            Sample.of(scale * 10 ** (-i / m) * generator.weibull(m, count)),
            EffectiveSize(10**i, "surface"),
        )
        for i, (m, scale) in enumerate(laws)
    ]
    same_modulus = one_modulus_test([group.sample for group in groups])
    return PooledFit.of(groups, "surface").one_law_test().p_value, same_modulus.p_value


@pytest.mark.parametrize(("count", "groups"), [(5, 2), (8, 3), (30, 2)])
def test_false_alarms_between_samples(count, groups):
    found = np.array([p_values(seed, count, [(10, 100)] * groups) for seed in range(400)])
    assert_rate(found[:, 0] < 0.05, 0.05)
    assert_rate(found[:, 1] < 0.05, 0.05)


def test_real_differences_between_samples_are_detected():
    weaker = np.array([p_values(seed, 30, [(10, 100), (10, 75)]) for seed in range(60)]) < 0.05
    wider = np.array([p_values(seed, 30, [(10, 100), (4, 100)]) for seed in range(60)]) < 0.05
    assert weaker[:, 0].mean() > 0.9
    assert_rate_at_most(weaker[:, 1], 0.05)
    assert wider[:, 1].mean() > 0.9
