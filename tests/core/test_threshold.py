"""The three-parameter law: its fit against SciPy, and its scaling against direct integrals."""

import math

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.integrate import dblquad, quad

from fractile.core.design import allowable_stress
from fractile.core.errors import InvalidInputError, NotIdentifiableError
from fractile.core.estimation.threshold_fit import fit_threshold
from fractile.core.geometry import BendBar, EffectiveSize, Equibiaxial, PressureOnRing, TensionRod
from fractile.core.loading import PartLoading
from fractile.core.moments import strength_moments
from fractile.core.risk import RiskModel
from fractile.core.sample import Sample
from fractile.core.strength import Strength
from fractile.core.threshold import ThresholdLaw, ThresholdPopulation
from tests.core.reference import assert_rate_at_most, scipy_log_likelihood, weibull

TILES = np.sort(47 + weibull(1, 138, 3, 7))
LAW = ThresholdLaw(47, 7, 3)
WINDOW = PressureOnRing(support_radius_mm=50, disk_radius_mm=55, thickness_mm=4, poisson_ratio=0.2)
BAR = BendBar(width_mm=4, thickness_mm=3, support_span_mm=40, load_span_mm=20)


def search(strengths, censored, threshold=None):
    """SciPy's maximum over shape, scale and, unless it is given, the threshold."""
    start, fixed = ((3, 7, 46), ()) if threshold is None else ((3, 7), (threshold,))
    return optimize.minimize(
        lambda p: -scipy_log_likelihood(strengths, censored, *p, *fixed),
        start,
        method="Nelder-Mead",
        options={"xatol": 1e-5, "fatol": 1e-8},
    )


@pytest.mark.parametrize("stop", [np.inf, 54.5])
def test_fit_and_interval_match_scipy(stop):
    data = np.minimum(TILES, stop), stop < TILES
    fit, best = fit_threshold(Sample.of(*data), 0.9), search(*data)
    assert (fit.law.shape, fit.law.scale_mpa, fit.law.threshold_mpa) == pytest.approx(
        best.x, rel=1e-4
    )
    scores = [math.sqrt(2 * (search(*data, x).fun - best.fun)) for x in fit.threshold_bounds]
    assert scores == pytest.approx(stats.norm.ppf(0.95) + np.array([1 / best.x[0], 0]), rel=1e-4)
    assert fit.two_parameter_statistic == pytest.approx(
        2 * (search(*data, 0).fun - best.fun), rel=1e-5
    )
    without = [search(data[0][k:], data[1][k:]).x[2] for k in (1, 2)]
    assert fit.without_weakest == pytest.approx(tuple(without), rel=1e-5)


def test_the_lower_bound_keeps_its_promise():
    """The plain profile interval misses about one in seven of these on the unsafe side."""
    bounds = []
    for row in 47 + weibull(86, (220, 86), 1.5, 7):
        try:
            bounds.append(fit_threshold(Sample.of(row), 0.9).threshold_bounds)
        except NotIdentifiableError:
            continue
    assert len(bounds) > 200
    assert_rate_at_most([low > 47 for low, _ in bounds], 0.05)
    assert_rate_at_most([high < 47 for _, high in bounds], 0.05)


def codes_of(fit):
    return {notice.code for notice in fit.notices}


def test_a_profile_that_falls_from_zero_gives_no_threshold():
    fit = fit_threshold(Sample.of(200 - weibull(1, 100, 1.2, 10)), 0.9)
    assert (fit.law.threshold_mpa, fit.two_parameter_p_value) == (0, 1)
    assert codes_of(fit) == {"threshold_not_supported"}


@pytest.mark.parametrize("strengths", [47 + weibull(1, 100, 0.6, 7), [50, 60]])
def test_a_diverging_likelihood_is_never_an_answer(strengths):
    with pytest.raises(NotIdentifiableError):
        fit_threshold(Sample.of(strengths), 0.9)


def test_a_threshold_that_rests_on_one_break_is_flagged():
    assert codes_of(fit_threshold(Sample.of(TILES), 0.9)) == set()
    assert "threshold_sensitive" in codes_of(fit_threshold(Sample.of([40, *TILES]), 0.9))
    assert "small_sample" in codes_of(fit_threshold(Sample.of(TILES[::2]), 0.9))


def risk(part, stress, coupon, law=LAW, flaw="surface"):
    return math.exp(
        ThresholdPopulation(law, coupon, flaw).log_risk(PartLoading(part, math.log(stress)))
    )


def hazard(stress):
    return (max(stress - 47, 0) / 7) ** 3


@pytest.mark.parametrize("stress", [47.01, 50, 90])
def test_a_window_matches_the_integral_of_its_stresses(stress):
    bending = 3 * 50**2 / (8 * 4**2)  # Harris Eqs. 15 and 16
    centre = bending * (0.8 * 50**2 / 55**2 + 2.4) + 1

    def integral(slope):
        edge = 50 * min(math.sqrt((1 - 47 / stress) * centre / (bending * slope)), 1)
        fall = bending * slope / centre / 50**2
        return quad(lambda r: 2 * np.pi * r * hazard(stress * (1 - fall * r**2)), 0, edge, epsabs=0)

    expected = (integral(3.2)[0] + integral(1.6)[0]) / 100 / (2 * 2.5)
    assert risk(WINDOW, stress, Equibiaxial(2.5)) == pytest.approx(expected, rel=1e-3, abs=0)


def test_a_bar_matches_the_integral_over_its_volume():
    ends = dblquad(lambda y, x: hazard(60 * x * y), 47 / 60, 1, lambda x: 47 / 60 / x, 1)[0]
    middle = quad(lambda y: hazard(60 * y), 47 / 60, 1)[0]
    rod = TensionRod(diameter_mm=2, gauge_length_mm=10)
    expected = 4 * 1.5 * 20 * (ends + middle) / (10 * np.pi)
    assert risk(BAR, 60, rod, flaw="volume") == pytest.approx(expected, rel=1e-3)


def test_uniform_parts_follow_scipys_law():
    strength = Strength((ThresholdPopulation(LAW, Equibiaxial(2.5)),))
    law, part = stats.weibull_min(3, 47, 7 / 10), Equibiaxial(2500)
    for target in (1e-30, 1e-3, 0.99):
        stress = allowable_stress(RiskModel(strength), part, target)
        assert stress.best_fit == pytest.approx(law.ppf(target), rel=1e-10)
    moments = strength_moments(strength, part)
    assert moments.mean_strength_mpa == pytest.approx(law.mean(), rel=1e-6)
    assert moments.standard_deviation_mpa == pytest.approx(law.std(), rel=1e-4)
    assert risk(part, 46.999, Equibiaxial(2.5)) == 0


@pytest.mark.parametrize("shape", [1.2, 3, 5000, 1e9])
def test_risk_rises_with_stress_at_any_shape(shape):
    population = ThresholdPopulation(ThresholdLaw(47, 7, shape), BAR)
    stresses = 47 + np.geomspace(1e-9, 1e3, 60)
    risks = [population.log_risk(PartLoading(WINDOW, math.log(stress))) for stress in stresses]
    assert (np.diff(risks) > 0).all()


@pytest.mark.parametrize(
    ("part", "coupon", "shape", "field"),
    [
        (EffectiveSize(9, "surface"), BAR, 3, "part"),
        (BAR, EffectiveSize(9, "surface"), 3, "strength.geometry"),
        (BAR, WINDOW, 1.5, "strength"),
        (WINDOW, BAR, 0.3, "strength"),
    ],
)
def test_scaling_that_has_no_answer_is_refused(part, coupon, shape, field):
    with pytest.raises(InvalidInputError) as refusal:
        risk(part, 50, coupon, ThresholdLaw(47, 7, shape))
    assert refusal.value.field == field
