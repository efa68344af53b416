"""Comparing, ranking and planning, against closed forms and round trips."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.core.reference import TEN_DISKS, weibull
from tests.services.analyses.inputs import (
    DISK,
    OUTLINE,
    WINDOW,
    area,
    biaxial,
    parameters,
    specimens,
    stored,
)
from tests.support import codes


def test_compare_matches_scipys_laws(analyse):
    old, new = (stats.weibull_min(m, scale=s * 20 ** (-1 / m)) for m, s in [(10, 100), (4, 260)])
    found = analyse(
        "compare",
        baseline=parameters(10, scale_mpa=100),
        candidates=[parameters(4, scale_mpa=260), parameters(10, scale_mpa=150)],
        part=area(20),
        failure_probability=1e-5,
    )
    crossing, parallel = found["result"]["candidates"]
    assert crossing["mean_strength_ratio"] == pytest.approx(new.mean() / old.mean())
    assert crossing["allowable_stress_ratio"] == pytest.approx(new.ppf(1e-5) / old.ppf(1e-5))
    point = crossing["crossover"]
    for law in (old, new):
        assert law.cdf(point["stress_mpa"]) == pytest.approx(point["failure_probability"])
    assert (parallel["crossover"], parallel["significance"]) == (None, None)


def test_compare_tells_a_shift_from_a_change_of_modulus(analyse):
    lot = weibull(1, 30)
    candidates = [specimens(lot), specimens(1.3 * lot), specimens(100 * (lot / 100) ** 3)]
    found = analyse(
        "compare", baseline=specimens(lot), candidates=candidates, failure_probability=1e-3
    )["result"]["candidates"]
    verdicts = [[test["p_value"] < 0.01 for test in one["significance"].values()] for one in found]
    assert verdicts == [[False, False], [True, False], [True, True]]
    assert found[1]["predictive_allowable_stress_ratio"] == pytest.approx(1.3)


def test_compare_checks_each_material_with_its_own_stiffness(analyse):
    request = {"part": OUTLINE | {"thickness_mm": 1}, "failure_probability": 0.01}
    stiff, soft = stored("alumina-2016-21c"), stored("fused-quartz-229mm")
    alone = analyse("allowable-stress", strength=soft, **request)
    beside = analyse("compare", baseline=stiff, candidates=[soft], **request)
    [expected] = [w for w in alone["warnings"] if "deflection" in w["code"]]
    assert expected | {"message": f"Candidate 0: {expected['message']}"} in beside["warnings"]


@pytest.mark.parametrize("value", ["best_fit", "predictive", "low", "high"])
def test_ranking_sorts_what_allowable_stress_answers(analyse, value):
    request = {"part": WINDOW, "failure_probability": 1e-4}
    found = analyse("ranking", material_ids=["alon", "fused-quartz"], sort_by=value, **request)
    items = found["result"]["items"]
    stresses = [item["allowable_stress_mpa"][value] or 0 for item in items]
    assert len(items) == 8
    assert stresses == sorted(stresses, reverse=True)
    assert ("unranked_sets" in codes(found)) == (value != "best_fit")
    alone = analyse("allowable-stress", strength=stored(items[0]["parameter_set_id"]), **request)
    assert items[0]["allowable_stress_mpa"] == pytest.approx(alone["result"]["stress_mpa"])


def test_ranking_names_the_sets_that_it_cannot_scale(analyse):
    ids = ["zerodur-d64-threshold", "wiederhorn-shuttle-glass", "zerodur-d25-threshold"]
    found = analyse("ranking", part=biaxial(9), failure_probability=0.01, parameter_set_ids=ids)
    assert {one["parameter_set_id"] for one in found["result"]["skipped"]} == set(ids[:2])
    assert [one["parameter_set_id"] for one in found["result"]["items"]] == ids[2:]


PLAN = {"part": WINDOW, "failure_probability": 1e-6}


@pytest.mark.parametrize("value", ["predictive", "low"])
def test_sample_size_is_the_count_at_which_the_stress_comes_close(analyse, value):
    def share(count):
        strength = parameters(8, scale_mpa=100, geometry=DISK, specimen_count=count)
        stress = analyse("allowable-stress", strength=strength, **PLAN)["result"]["stress_mpa"]
        return stress[value] / stress["best_fit"]

    strength = parameters(8, scale_mpa=100, geometry=DISK, specimen_count=12)
    plan = analyse("sample-size", strength=strength, value=value, within_fraction=0.2, **PLAN)
    needed = plan["result"]["required_specimen_count"]
    assert plan["result"]["additional_specimen_count"] == needed - 12
    assert share(math.floor(0.95 * needed)) < 0.8 < share(math.ceil(1.05 * needed))


def test_sample_size_agrees_with_repeating_the_sample(analyse):
    plan = analyse("sample-size", strength=specimens(unbias=False), **PLAN)["result"]

    def share(copies):
        strength = specimens(np.tile(TEN_DISKS, copies), unbias=False)
        stress = analyse("allowable-stress", strength=strength, **PLAN)["result"]["stress_mpa"]
        return stress["predictive"] / stress["best_fit"]

    copies = math.ceil(plan["required_specimen_count"] / 10)
    assert share(copies - 1) < 0.9 <= share(copies)


def test_new_coupons_confirm_a_regression_too(analyse):
    """This line is much steeper than the likelihood's."""
    strength = specimens([*TEN_DISKS, 125], method="least_squares")
    plan = analyse("sample-size", strength=strength, **PLAN)["result"]["projected_stress_mpa"]
    assert plan["predictive"] / plan["best_fit"] == pytest.approx(0.9, abs=0.002)
