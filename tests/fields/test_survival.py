"""Inline fields, against closed forms, direct sums and the closed-form parts."""

import math

import numpy as np
import pytest

from fractile.core.fields.ranking import Ranking
from fractile.services.analyses.examples import DISK, TEN_DISKS, WET_GLASS
from tests.support import codes

KIND = "field-survival"
NORMAL = {"kind": "normal_stress"}
BATDORF = {"kind": "batdorf", "shear_constant": 0.82, "poisson_ratio": 0.25}
CRITERIA = [{"kind": "independent_action"}, NORMAL, BATDORF]
EQUIBIAXIAL = {"kind": "equibiaxial", "area_cm2": 2}


def law(flaw="surface", modulus=8, **more):
    return {"kind": "parameters", "modulus": modulus, "scale_mpa": 400, "flaw": flaw} | more


def surface(areas, principal, **more):
    areas, principal = np.asarray(areas).tolist(), np.asarray(principal).tolist()
    return {"kind": "surface", "area_mm2": areas, "principal_mpa": principal} | more


def risk(answer):
    return -math.log1p(-answer["result"]["failure_probability"]["best_fit"])


def random_surface(count=300):
    generator = np.random.default_rng(5)
    return generator.uniform(0.1, 2, count), generator.normal(20, 15, (count, 2))


def test_independent_action_is_the_direct_sum_with_its_shares(analyse):
    areas, principal = random_surface()
    positions = np.arange(900.0).reshape(-1, 3).tolist()
    each = areas / 100 * ((np.maximum(principal, 0) / 400) ** 8).sum(axis=1)
    answer = analyse(KIND, strength=law(), field=surface(areas, principal, position_mm=positions))
    result, order = answer["result"], np.argsort(-each)
    assert risk(answer) == pytest.approx(each.sum(), rel=1e-11, abs=0)
    assert result["max_stress_mpa"] == principal.max()
    assert result["effective_area_cm2"] == pytest.approx(each.sum() * (400 / principal.max()) ** 8)
    listed = result["riskiest_elements"]
    assert [one["element"] for one in listed] == order[:20].tolist()
    assert [one["share"] for one in listed] == pytest.approx(each[order[:20]] / each.sum())
    assert listed[0]["position_mm"] == positions[order[0]]
    cumulative = np.cumsum(each[order]) / each.sum()
    assert result["concentration"]["half_risk_element_count"] == (cumulative < 0.5).sum() + 1
    for point in result["concentration"]["cumulative"]:
        assert point["share"] == pytest.approx(cumulative[point["element_count"] - 1])


@pytest.mark.parametrize("criterion", CRITERIA)
def test_a_field_that_is_the_coupon_answers_as_the_coupon_under_any_criterion(analyse, criterion):
    strength = TEN_DISKS | {"geometry": EQUIBIAXIAL}
    field = surface([150, 50], [[60, 60]] * 2)
    found = analyse(KIND, strength=strength, field=field, criterion=criterion)
    coupon = analyse("survival", strength=strength, load={"stress_mpa": 60})
    assert found["result"]["failure_probability"] == pytest.approx(
        coupon["result"]["failure_probability"], rel=1e-4
    )
    assert not {"coupon_not_recomputed", "stress_state_mismatch"} & codes(found)


def test_biaxial_coupons_are_recomputed_by_the_closed_form_of_normal_stress(analyse):
    """In a surface, equibiaxial tension is 1/mean(cos^2m) times as risky as uniaxial."""
    strength = {"kind": "parameters", "modulus": 8, "characteristic_strength_mpa": 300}
    strength["geometry"] = DISK | {"gauge_only": True}
    field = surface([math.pi * 64], [[200, 0]])
    found = analyse(KIND, strength=strength, field=field, criterion=NORMAL)
    assert risk(found) == pytest.approx((2 / 3) ** 8 * math.comb(16, 8) / 4**8, rel=1e-6)
    assert "stress_state_mismatch" in codes(found)
    assert "coupon_not_recomputed" in codes(
        analyse(KIND, strength=law(), field=field, criterion=NORMAL)
    )


@pytest.mark.parametrize("service", [{}, {"crack_growth": WET_GLASS, "service_time_s": 1e6}])
def test_the_load_factor_gives_the_target_back(analyse, service):
    areas, principal = random_surface()
    request = {"strength": TEN_DISKS, "criterion": BATDORF, **service}
    answer = analyse(KIND, **request, field=surface(areas, principal), failure_probability=1e-4)
    factors = answer["result"]["load_factor"]
    for name, curve in [("best_fit",) * 2, ("predictive",) * 2, ("low", "high"), ("high", "low")]:
        again = analyse(KIND, **request, field=surface(areas, principal * factors[name]))
        assert again["result"]["failure_probability"][curve] == pytest.approx(1e-4, rel=1e-5)


def test_crack_growth_acts_on_each_stress(analyse):
    """S^(n−2) = σ^(n−2) + σ^n·t/B, with B = 2·KIC²/(vc·Y²·(n−2))."""
    areas, principal = random_surface()
    stress, b = np.maximum(principal, 0), 2 * 0.75**2 / (0.48 * 1.7725**2 * 18)
    lasting = (stress**18 + stress**20 * 1e6 / b) ** (1 / 18)
    each = areas / 100 * ((lasting / 400) ** 8).sum(axis=1)
    answer = analyse(
        KIND,
        strength=law(inert=True),
        field=surface(areas, principal),
        crack_growth=WET_GLASS,
        service_time_s=1e6,
    )
    assert risk(answer) == pytest.approx(each.sum(), rel=1e-4)
    riskiest = answer["result"]["riskiest_elements"][0]
    assert riskiest["share"] == pytest.approx(each.max() / each.sum(), rel=1e-4)


def test_a_threshold_law_counts_only_the_stress_above_it(analyse):
    areas, principal = random_surface()
    strength = {"kind": "threshold", "threshold_mpa": 40, "scale_mpa": 90, "shape": 3}
    answer = analyse(
        KIND, strength=strength | {"geometry": EQUIBIAXIAL}, field=surface(areas, principal)
    )
    each = areas / 400 * ((np.maximum(principal - 40, 0) / 90) ** 3).sum(axis=1)
    assert risk(answer) == pytest.approx(each.sum(), rel=1e-3)
    assert answer["result"]["riskiest_elements"][0]["element"] == each.argmax()


@pytest.mark.parametrize("criterion", CRITERIA)
def test_compression_has_no_risk_and_no_load_factor(analyse, criterion):
    field = surface([5], [[-10, -900]])
    answer = analyse(
        KIND, strength=TEN_DISKS, field=field, criterion=criterion, failure_probability=0.01
    )
    assert set(answer["result"]["failure_probability"].values()) == {0}
    assert set(answer["result"]["load_factor"].values()) == {None}
    assert answer["result"]["riskiest_elements"] == []
    assert "no_tension" in codes(answer)


def test_the_ranking_of_many_elements_agrees_with_a_full_sort():
    shares = np.random.default_rng(8).random(200_000) ** 6
    shares /= shares.sum()
    ranking, cumulative = Ranking.of(shares, 5), np.sort(shares)[::-1].cumsum()
    assert ranking.riskiest.tolist() == np.argsort(-shares)[:5].tolist()
    assert ranking.count_holding(0.5) == pytest.approx((cumulative < 0.5).sum() + 1, abs=1)
    counts, held = np.array(ranking.curve()).T
    assert counts[-1] == shares.size
    assert held == pytest.approx(cumulative[counts.astype(int) - 1], rel=1e-4)


def test_a_hot_spot_is_warned_of(analyse):
    principal = np.full((100, 2), 100.0)
    even = analyse(KIND, strength=law(), field=surface(np.ones(100), principal))
    principal[7, 0] = 300
    spiked = analyse(KIND, strength=law(), field=surface(np.ones(100), principal))
    assert codes(spiked) - codes(even) == {"risk_concentrated"}


VOLUME = {"kind": "volume", "volume_mm3": [1], "tensor_mpa": [[100, 0, 0, 0, 0, 0]]}


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"strength": law()}, "field", "surface flaws"),
        ({"field": VOLUME | {"volume_mm3": [1, 2]}}, "field.tensor_mpa", "one of each"),
        ({"criterion": BATDORF | {"poisson_ratio": None}}, "criterion.poisson_ratio", "Penny"),
        ({"strength": law("volume", 1e6)}, "strength", "up to 500"),
        ({"strength": TEN_DISKS | {"geometry": None}}, "strength", "geometry"),
    ],
)
def test_refusals_name_the_cause(refuse, changes, field, words):
    problem = refuse(KIND, **{"strength": law("volume"), "field": VOLUME} | changes)
    assert problem["field"] == field
    assert words in problem["detail"]
