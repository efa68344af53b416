"""The four values of an estimate, against brute-force quadrature and Monte Carlo."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import special, stats

from fractile.core.design import allowable_stress, required_thickness
from fractile.core.estimation.likelihood import maximum_likelihood
from fractile.core.geometry import BendBar, EffectiveSize, Load, PressureOnRing, RingOnRing
from fractile.core.loading import PartLoading
from fractile.core.moments import strength_moments
from fractile.core.risk import RiskModel
from fractile.core.sample import Sample
from fractile.core.strength import Strength, WeibullPopulation
from fractile.core.uncertainty.evidence import SampleEvidence
from fractile.core.weibull import WeibullLaw
from tests.core.reference import (
    TEN_DISKS,
    BruteForce,
    assert_rate,
    stopped_at_break,
    weibull,
)

COUPON = RingOnRing(
    load_radius_mm=8, support_radius_mm=16, disk_radius_mm=19, thickness_mm=2, poisson_ratio=0.3
)


def window(thickness_mm=6.0):
    return PressureOnRing(
        support_radius_mm=50, disk_radius_mm=55, thickness_mm=thickness_mm, poisson_ratio=0.3
    )


def population(strengths, censored=None, flaw="surface"):
    sample = Sample.of(strengths, censored)
    fit = maximum_likelihood(sample)
    law = WeibullLaw.from_characteristic(fit.modulus, fit.log_characteristic, COUPON, flaw)
    return WeibullPopulation(law, COUPON, SampleEvidence.of(sample, fit))


def model_of(strengths, censored=None, flaw="surface", **options):
    return RiskModel(Strength((population(strengths, censored, flaw),)), **options)


def size_ratio(part, flaw="surface"):
    return lambda m: part.effective_size(m, flaw) / COUPON.effective_size(m, flaw)


def failure(model, part, stress):
    return model.failure_probability(PartLoading(part, math.log(stress)))


@pytest.mark.parametrize("prior", ["invariant", "flat"])
@pytest.mark.parametrize(
    ("count", "breaks", "modulus", "confidence"),
    [
        (2, 2, 10, 0.9),
        (3, 3, 10, 0.9),
        (3, 3, 0.5, 0.999999),
        (3, 3, 3000, 0.9),
        (13, 13, 5, 0.999999),
        (30, 20, 10, 0.5),
        (1000, 3, 10, 0.9),
        (100_000, 5, 10, 0.9),
        (100_000, 100_000, 10, 0.9),
    ],
)
def test_probabilities_match_brute_force(count, breaks, modulus, confidence, prior):
    strengths, censored = stopped_at_break(weibull(count, count, modulus), breaks)
    model = model_of(strengths, censored, prior=prior, confidence=confidence)
    nodes = 12_000 if breaks < 100 else 400
    reference = BruteForce(strengths, censored, prior, size_ratio(window()), nodes)
    for target in (0.9, 1e-3, 1e-9):
        stress = model.strength.weibull.law.quantile_mpa(window(), target)
        bounds = [
            reference.probability_bound(stress, (1 + c) / 2) for c in (-confidence, confidence)
        ]
        expected = (target, reference.predictive(stress), *bounds)
        assert astuple(failure(model, window(), stress)) == pytest.approx(expected, rel=2e-3, abs=0)


@pytest.mark.parametrize("prior", ["invariant", "flat"])
@pytest.mark.parametrize(("count", "breaks"), [(10, 10), (13, 13), (500, 12), (300, 300)])
@pytest.mark.parametrize("target", [1e-3, 1e-9])
def test_allowable_stress_meets_its_target_by_brute_force(count, breaks, target, prior):
    strengths, censored = stopped_at_break(weibull(count, count), breaks)
    stress = allowable_stress(model_of(strengths, censored, prior=prior), window(), target)
    reference = BruteForce(strengths, censored, prior, size_ratio(window()), 4000)
    found = [
        reference.predictive(stress.predictive),
        reference.probability_bound(stress.low, 0.95),
        reference.probability_bound(stress.high, 0.05),
    ]
    assert found == pytest.approx([target] * 3, rel=2e-3, abs=0)


@pytest.mark.parametrize("prior", ["invariant", "flat"])
def test_predictive_is_the_likelihood_average_over_both_parameters(prior):
    """This one does not use the Gamma law: it sums SciPy's density over a grid of m and σθ."""
    m, scale = np.geomspace(0.5, 40, 300)[:, None], np.geomspace(30, 300, 900)
    log_weight = sum(stats.weibull_min.logpdf(one, m, scale=scale) for one in TEN_DISKS)
    weight = special.softmax(log_weight + (np.log(m * scale) if prior == "flat" else 0))
    expected = (weight * -np.expm1(-size_ratio(window())(m) * (30 / scale) ** m)).sum()
    found = failure(model_of(TEN_DISKS, prior=prior), window(), 30)
    assert found.predictive == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_estimates_rise_with_stress_and_follow_the_unit(seed):
    strengths = weibull(seed, 4 + 9 * seed)
    model, scaled = model_of(strengths), model_of(1e7 * strengths)
    stresses = np.geomspace(20, 70, 6)
    curves = np.array([astuple(failure(model, window(), stress)) for stress in stresses])
    assert (np.diff(curves, axis=0) >= 0).all()
    assert (curves[:, 2] < curves[:, 3]).all()
    assert astuple(failure(scaled, window(), 2e8)) == pytest.approx(curves[0], rel=1e-5, abs=0)


@pytest.mark.parametrize("flaw", ["surface", "volume"])
@pytest.mark.parametrize(
    ("part_at", "load"),
    [
        (window, Load("pressure_mpa", 0.1)),
        (lambda h: BendBar(width_mm=9, thickness_mm=h, support_span_mm=80), Load("force_n", 50)),
    ],
)
def test_each_thickness_meets_its_target_by_brute_force(part_at, load, flaw):
    strengths = weibull(7, 20)
    found = required_thickness(model_of(strengths, flaw=flaw), part_at, load, 1e-6)

    def at(thickness):
        part = part_at(thickness)
        return BruteForce(strengths, ratio=size_ratio(part, flaw), nodes=3000), part.peak_stress(
            load
        )

    assert BruteForce.predictive(*at(found.predictive)) == pytest.approx(1e-6, rel=2e-3)
    assert BruteForce.probability_bound(*at(found.high), 0.95) == pytest.approx(1e-6, rel=2e-3)
    assert BruteForce.probability_bound(*at(found.low), 0.05) == pytest.approx(1e-6, rel=2e-3)


def test_thickness_is_the_thinner_end_of_a_band_that_volume_flaws_close_again():
    law = WeibullLaw(5, math.log(300), "volume")
    model, load = RiskModel(Strength((WeibullPopulation(law),))), Load("pressure_mpa", 1)
    grid = np.geomspace(1, 1e4, 4000)
    risks = np.array(
        [window(h).size_at(5, "volume") * (window(h).peak_stress(load) / 300) ** 5 for h in grid]
    )
    assert 0 < risks.argmin() < grid.size - 1
    target = 1.1 * risks.min()
    found = required_thickness(model, window, load, target)
    assert found.best_fit == pytest.approx(grid[np.argmax(risks < target)], rel=3e-3)
    assert required_thickness(model, window, load, 0.9 * risks.min()).best_fit == math.inf


@pytest.mark.parametrize("counts", [(4, 5), (15, 25), (3000, 6), (3000, 3000), (10, 10, 10)])
@pytest.mark.parametrize("stress", [25, 65])
def test_competing_flaws_match_monte_carlo(counts, stress):
    samples = [weibull(seed, count, 8 + seed) for seed, count in enumerate(counts)]
    model = RiskModel(Strength(tuple(map(population, samples))))
    references = [BruteForce(one, ratio=size_ratio(window()), nodes=2000) for one in samples]
    generator = np.random.default_rng(1)
    draws = -np.expm1(-sum(one.draw_risks(stress, 200_000, generator) for one in references))
    found = failure(model, window(), stress)
    assert_rate(draws < found.low, 0.05)
    assert_rate(draws > found.high, 0.05)
    survival = np.prod([1 - one.predictive(stress) for one in references])
    assert found.predictive == pytest.approx(1 - survival, rel=2e-3)


def test_competing_flaws_invert():
    model = RiskModel(Strength((population(weibull(1, 12)), population(weibull(2, 20, 6, 130)))))
    stress = allowable_stress(model, window(), 1e-4)
    pairs = {"best_fit": "best_fit", "predictive": "predictive", "low": "high", "high": "low"}
    for name, curve in pairs.items():
        assert getattr(failure(model, window(), getattr(stress, name)), curve) == pytest.approx(
            1e-4, 1e-4
        )


@pytest.mark.parametrize("modulus", [0.1, 0.7, 10, 200])
def test_two_like_populations_have_the_moments_of_twice_the_size(modulus):
    one = WeibullPopulation(WeibullLaw(modulus, math.log(100)))
    law = stats.weibull_min(modulus, scale=100 * 6 ** (-1 / modulus))
    found = strength_moments(Strength((one, one)), EffectiveSize(3, "surface"))
    assert astuple(found) == pytest.approx(
        (law.kwds["scale"], law.mean(), law.std()), rel=1e-4, abs=0
    )
