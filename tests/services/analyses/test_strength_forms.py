"""One law, written in every form, gives one answer in every analysis."""

import math

import pytest
from scipy import stats

from tests.core.reference import TEN_DISKS, weibull
from tests.services.analyses.inputs import (
    DISK,
    OUTLINE,
    WINDOW,
    area,
    biaxial,
    campaign,
    competing,
    parameters,
    posted,
    specimens,
    stored,
)
from tests.support import codes

TARGET = {"failure_probability": 1e-4}
LOAD = {"load": {"pressure_mpa": 0.3}}
QUESTIONS = {
    "survival": ({"part": WINDOW} | LOAD, "failure_probability"),
    "allowable-stress": ({"part": WINDOW} | TARGET, "pressure_mpa"),
    "thickness": ({"part": OUTLINE} | LOAD | TARGET, "thickness_mm"),
    "size-scaling": ({"part": WINDOW}, "median_strength_mpa"),
    "sample-size": ({"part": WINDOW} | TARGET, "stress_mpa"),
    "compare": ({"part": WINDOW} | TARGET, "allowable_stress_mpa"),
}


def answer(client, kind, strength):
    request, name = QUESTIONS[kind]
    if kind == "compare":
        found = posted(
            client, "analyses/compare", baseline=strength, candidates=[strength], **request
        )
        return found["result"]["candidates"][0][name]
    return posted(client, f"analyses/{kind}", strength=strength, **request)["result"][name]


@pytest.mark.parametrize("kind", QUESTIONS)
def test_every_form_agrees(shared_client, analyse, kind):
    fit = analyse("fit", data=specimens())["result"]
    expected = answer(shared_client, kind, specimens())
    assert None not in expected.values()
    for same in (campaign("harris-ten-disks"), competing(specimens())):
        assert answer(shared_client, kind, same) == pytest.approx(expected)

    published = [
        parameters(fit["modulus"], geometry=DISK, specimen_count=10, **{name: fit[name]})
        for name in ("scale_mpa", "unit_biaxial_strength_mpa", "characteristic_strength_mpa")
    ]
    first, *others = [answer(shared_client, kind, one) for one in published]
    assert first["best_fit"] == pytest.approx(expected["best_fit"])
    assert others == [pytest.approx(first, rel=1e-5)] * 2


@pytest.mark.parametrize("kind", QUESTIONS)
def test_a_stored_set_answers_like_its_parameters(shared_client, kind):
    written = parameters(11.0, scale_mpa=135)
    record = shared_client.get("/v1/parameter-sets/fused-quartz-76mm").json()
    written |= {name: record[name] for name in ("geometry", "specimen_count")}
    expected = answer(shared_client, kind, written)
    assert None not in expected.values()
    assert answer(shared_client, kind, stored(record["id"])) == pytest.approx(expected)


@pytest.mark.parametrize("kind", [kind for kind in QUESTIONS if kind != "sample-size"])
def test_sums_and_zero_thresholds_reduce_to_one_law(shared_client, kind):
    def law(size):
        return parameters(25, characteristic_strength_mpa=60, geometry=biaxial(size))

    threshold = {"kind": "threshold", "threshold_mpa": 0, "scale_mpa": 60, "shape": 25}
    expected = answer(shared_client, kind, law(3))
    assert answer(shared_client, kind, competing(law(6), law(6))) == pytest.approx(expected)
    # Harris Eq. 7 leaves out the small constant stress of Eq. 15, which the threshold law counts.
    found = answer(shared_client, kind, threshold | {"geometry": biaxial(3)})
    assert found["best_fit"] == pytest.approx(expected["best_fit"], rel=0.02)


@pytest.mark.parametrize(
    "strength",
    [
        competing(specimens(), specimens()),
        stored("zerodur-d151-threshold"),
        parameters(10, scale_mpa=100),
    ],
)
def test_sample_size_refuses_what_it_cannot_plan(refuse, strength):
    assert refuse("sample-size", strength=strength, part=WINDOW, **TARGET)["field"] == "strength"


def promoted(client, kind, **request):
    analysis = posted(client, f"analyses/{kind}?store=true", **request)
    return stored(posted(client, "parameter-sets/from-fit", analysis_id=analysis["id"])["id"])


@pytest.mark.parametrize(
    ("origin", "method"), [(None, "mle"), (None, "cdf_regression"), ("volume", "mle")]
)
def test_a_promoted_fit_answers_like_its_campaign_revision(client, origin, method):
    rows = [
        {"strength_mpa": strength, "origin": "volume" if i % 3 else "edge"}
        for i, strength in enumerate(weibull(1, 24).tolist())
    ]
    made = posted(client, "campaigns", name="Lot", geometry=DISK, specimens=rows)
    data = campaign(made["id"], origin=origin)
    kept = promoted(client, "fit", data=data, method=method)
    expected = {kind: answer(client, kind, data | {"method": method}) for kind in QUESTIONS}
    posted(client, f"campaigns/{made['id']}/specimens", specimens=[{"strength_mpa": 20}])
    for kind in QUESTIONS:
        assert answer(client, kind, kept) == pytest.approx(expected[kind], rel=1e-6)


def test_a_promoted_pool_of_like_coupons_answers_like_one_sample(client):
    halves = [specimens(TEN_DISKS[::2]), specimens(TEN_DISKS[1::2])]
    kept = promoted(client, "pooled-fit", samples=halves)
    for kind in QUESTIONS:
        expected = answer(client, kind, specimens(unbias=False))
        assert answer(client, kind, kept) == pytest.approx(expected, rel=1e-5)


def test_a_promoted_threshold_gives_scipys_probability(client):
    data = specimens(47 + weibull(1, 100, 3, 7), biaxial(2.5))
    fit = posted(client, "analyses/threshold-fit", data=data)["result"]
    kept = promoted(client, "threshold-fit", data=data)
    found = posted(client, "analyses/survival", strength=kept, load={"stress_mpa": 51})
    expected = stats.weibull_min.cdf(51, fit["shape"], fit["threshold_mpa"], fit["scale_mpa"])
    assert found["result"]["failure_probability"]["best_fit"] == pytest.approx(expected)


def test_a_threshold_coupon_is_itself_whatever_its_stiffness(analyse):
    law = {"kind": "threshold", "threshold_mpa": 40, "scale_mpa": 9, "shape": 1.5}
    found = analyse(
        "survival",
        strength=law | {"geometry": WINDOW},
        part=WINDOW | {"youngs_modulus_gpa": 90},
        load={"stress_mpa": 49},
    )
    assert found["result"]["survival_probability"] == pytest.approx(math.exp(-1))


def test_a_caller_can_supply_what_a_set_lacks(analyse):
    request = {"part": area(10), "load": {"stress_mpa": 50}}
    bare = analyse("survival", strength=stored("alon-maker-1"), **request)
    whole = analyse("survival", strength=stored("alon-maker-1", geometry=DISK), **request)
    assert "no_sample_information" in codes(bare) - codes(whole)
    bare, whole = (one["result"]["failure_probability"] for one in (bare, whole))
    assert [bare["predictive"], bare["low"], bare["high"]] == [None] * 3
    assert whole["low"] < whole["best_fit"] < whole["high"]
    assert whole["best_fit"] == pytest.approx(bare["best_fit"])
