"""Life under load and proof tests, over HTTP. Figures are Wiederhorn's unless a test says not."""

import math

import numpy as np
import pytest

from fractile.services.analyses.examples import ABRADED_GLASS, TEN_DISKS, WINDOW, WINDOW_OUTLINE
from tests.support import codes

VALUES = ("best_fit", "predictive", "low", "high")
YEAR = 31_557_600
CRACK = {"toughness_mpa_sqrt_m": 0.75, "geometry_factor": math.sqrt(math.pi)}


def power(exponent, velocity, **more):
    return (
        {"kind": "power_law", "exponent": exponent, "velocity_at_toughness_m_per_s": velocity}
        | CRACK
        | more
    )


# A proof ratio of 3 gives 1e6 s at 4 MPa (§5.4), which fixes the velocity in service.
WET = power(20, 2 * 0.75**2 * (3**18 - 1) / (1e6 * 4**2 * math.pi * 18))
# He reads K* = 0.71 at K²/v = 2.66e16, and 0.58 at 7.95e15, off his Fig. 12.
DRY_TEST = power(100, 0.71e6**2 / 2.66e16 * (0.75 / 0.71) ** 100)
WET_TEST = power(20, 0.58e6**2 / 7.95e15 * (0.75 / 0.58) ** 20)
EXPONENTIAL = {
    "kind": "exponential",
    "velocity_at_zero_m_per_s": 1e-22,
    "slope_per_mpa_sqrt_m": 65,
} | CRACK
TABLE = {
    "kind": "table",
    "intensities_mpa_sqrt_m": [0.3, 0.5, 0.7],
    "velocities_m_per_s": [1e-9, 1e-5, 1e-3],
} | CRACK
GLASS = {"strength": ABRADED_GLASS, "crack_growth": WET, "load": {"stress_mpa": 4}}
DISKS = {"strength": TEN_DISKS | {"inert": True}, "part": WINDOW | {"thickness_mm": 10}}
TIMES = {"loading_s": 10, "hold_s": 1, "unloading_s": 10}


def test_without_a_proof_test_two_percent_fail(analyse):
    """He reads 5e-3 off a figure; his m, σ0 and minimum life give 2.2e-2."""
    result = analyse("survival", **GLASS, service_time_s=1e5)["result"]
    assert result["failure_probability"]["best_fit"] == pytest.approx(2.2e-2, abs=5e-4)


@pytest.mark.parametrize(("seconds", "ratio", "digit"), [(1e6, 3.0, 1e-9), (1e5, 2.6, 0.05)])
def test_the_proof_ratio_for_a_life(analyse, seconds, ratio, digit):
    found = analyse("proof-test", **GLASS, service_time_s=seconds)
    assert found["result"]["proof_ratio"] == pytest.approx(ratio, abs=digit)
    assert found["result"]["minimum_lifetime_s"] == pytest.approx(seconds)
    assert found["result"]["service_failure_probability"]["best_fit"] == 0
    assert "ideal_proof_test" in codes(found)
    assert "life_not_guaranteed" not in codes(found)
    assert len(found["result"]["precautions"]) == 5


@pytest.mark.parametrize(
    ("law", "intensity", "risk", "lost"),
    [(DRY_TEST, 0.71, 1.6e-11, 0.036), (WET_TEST, 0.58, 8.7e-6, 0.061)],
)
def test_evans_and_fuller(analyse, law, intensity, risk, lost):
    """His 8.7e-5 for the wet test is a misprint, and his 0.03 lost in the dry one is cut short."""
    proof = {"stress_mpa": 12, "crack_growth": law} | TIMES
    found = analyse("proof-test", **GLASS, service_time_s=1e5, proof=proof)
    approximation = found["result"]["evans_fuller"]
    assert approximation["critical_intensity_mpa_sqrt_m"] == pytest.approx(intensity, abs=5e-4)
    assert approximation["failure_probability"] == pytest.approx(risk, rel=0.03, abs=0)
    assert approximation["proof_failure_probability"] == pytest.approx(lost, abs=5e-4)
    exact = found["result"]["service_failure_probability"]["best_fit"]
    assert exact == pytest.approx(risk, rel=0.03, abs=0)
    assert "life_not_guaranteed" in codes(found)


def test_the_shuttle_window(analyse):
    """§3 and §4: a factor of 3 for size, and one disk in a thousand lost at 11,000 psi."""
    glass = {"kind": "parameter_set", "id": "wiederhorn-shuttle-glass"}
    disk = analyse("survival", strength=glass, load={"stress_mpa": 75.84})["result"]
    assert round(disk["failure_probability"]["best_fit"], 3) == 0.001
    sized = glass | {"geometry": {"kind": "equibiaxial", "area_cm2": math.pi * 1.27**2}}
    window = {"strength": sized, "part": {"kind": "equibiaxial", "area_cm2": 6451.6}}
    assert (
        round(250 / analyse("size-scaling", **window)["result"]["characteristic_strength_mpa"]) == 3
    )
    # He puts the windows' losses at one in ten. His own figures make it one in two.
    lost = analyse("survival", **window, load={"stress_mpa": 75.84})["result"]
    assert lost["failure_probability"]["best_fit"] == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("law", [WET, power(120, 1.0), EXPONENTIAL, TABLE])
@pytest.mark.parametrize("cycle", [None, {"kind": "sawtooth", "amplitude_ratio": 0.3}])
def test_each_question_inverts_the_others(analyse, law, cycle):
    common = DISKS | {"crack_growth": law, "cycle": cycle}
    target = {"failure_probability": 1e-3}
    pressures = analyse("allowable-stress", **common, **target, service_time_s=YEAR)["result"][
        "pressure_mpa"
    ]
    for name, mirrored in zip(VALUES, ("best_fit", "predictive", "high", "low"), strict=True):
        load = {"load": {"pressure_mpa": pressures[name]}}
        risk = analyse("survival", **common, **load, service_time_s=YEAR)["result"]
        assert risk["failure_probability"][mirrored] == pytest.approx(1e-3, rel=1e-5)
        life = analyse("lifetime", **common, **load, **target)["result"]
        assert life["lifetime_s"][name] == pytest.approx(YEAR, rel=1e-5)
        sized = analyse(
            "thickness", **common | {"part": WINDOW_OUTLINE}, **load, **target, service_time_s=YEAR
        )
        assert sized["result"]["thickness_mm"][mirrored] == pytest.approx(10, rel=1e-6)


def test_the_survivors_risk_follows_from_the_risks_before_and_after(analyse):
    """Eq. 11A, for the best fit and for the predictive value alike."""
    common = DISKS | {"crack_growth": WET, "load": {"pressure_mpa": 0.6}, "service_time_s": YEAR}
    result = analyse("proof-test", **common, proof={"pressure_mpa": 1.8})["result"]
    assert result["proof_pressure_mpa"] == pytest.approx(1.8)
    assert result["proof_force_n"] is None
    for name in ("best_fit", "predictive"):
        lost, ever = (
            result["proof_failure_probability"][name],
            result["unproofed_failure_probability"][name],
        )
        assert ever > lost
        assert result["service_failure_probability"][name] == pytest.approx(
            (ever - lost) / (1 - lost)
        )


@pytest.mark.parametrize("law", [WET, TABLE])
@pytest.mark.parametrize("times", [{}, TIMES])
def test_the_proof_load_is_solved_for_the_survivors_risk(analyse, law, times):
    common = DISKS | {"crack_growth": law, "load": {"pressure_mpa": 0.4}, "service_time_s": YEAR}
    result = analyse("proof-test", **common, proof=times, failure_probability=1e-4)["result"]
    assert result["service_failure_probability"]["predictive"] == pytest.approx(1e-4, rel=1e-4)


def test_the_coefficient_of_the_papers_gives_the_same_law(analyse):
    written = {"kind": "power_law", "exponent": 20, "coefficient": 0.3 / 0.75**20} | CRACK
    lives = [
        analyse("lifetime", **GLASS | {"crack_growth": law}, failure_probability=0.02)["result"]
        for law in (written, power(20, 0.3))
    ]
    assert lives[0]["lifetime_s"]["best_fit"] == pytest.approx(lives[1]["lifetime_s"]["best_fit"])


def test_answers_are_given_at_the_bounds_of_the_exponent(analyse):
    bounds = {
        "low": {"exponent": 17, "velocity_at_toughness_m_per_s": 0.1},
        "high": {"exponent": 24},
    }
    asked = GLASS | {"failure_probability": 0.02}
    found = analyse("lifetime", **asked | {"crack_growth": power(20, 0.5, exponent_bounds=bounds)})
    effect = found["result"]["crack_growth"]
    assert effect["law_taken_as_exact"] is True
    assert "exponent_bounds_share_velocity" in codes(found)
    for bound, law in zip(
        effect["at_exponent_bounds"], [power(17, 0.1), power(24, 0.5)], strict=True
    ):
        alone = analyse("lifetime", **asked | {"crack_growth": law})["result"]["lifetime_s"]
        assert (bound["exponent"], bound["answer"]) == (law["exponent"], alone)


@pytest.mark.parametrize(
    ("kind", "more"),
    [
        ("survival", {"load": {"pressure_mpa": 0.4}, "service_time_s": YEAR}),
        ("allowable-stress", {"failure_probability": 1e-3, "service_time_s": YEAR}),
        ("proof-test", {"load": {"pressure_mpa": 0.4}, "service_time_s": YEAR, "proof": TIMES}),
        ("design-diagram", {}),
    ],
)
def test_every_analysis_reports_the_bounds_of_the_exponent(analyse, kind, more):
    law = power(20, 0.5, exponent_bounds={"low": {"exponent": 17}, "high": {"exponent": 24}})
    effect = analyse(kind, **DISKS, crack_growth=law, **more)["result"]["crack_growth"]
    assert [bound["exponent"] for bound in effect["at_exponent_bounds"]] == [17, 24]


def test_the_diagram_has_his_slopes(analyse):
    """Eq. 8 has the slope −n, and Eq. 10 the slope −2."""
    asked = {"strength": ABRADED_GLASS, "crack_growth": WET, "stresses_mpa": [0.4, 0.8, 4]}
    result = analyse("design-diagram", **asked, failure_probabilities=[0.01], proof_ratios=[3])[
        "result"
    ]
    lives = [life["best_fit"] for life in result["probability_curves"][0]["lifetime_s"]]
    assert lives[0] / lives[1] == pytest.approx(2**20)
    assert result["proof_curves"][0]["minimum_lifetime_s"] == pytest.approx([1e8, 2.5e7, 1e6])


def test_the_default_diagram_spans_a_second_to_a_century(analyse):
    curves = analyse("design-diagram", strength=ABRADED_GLASS, crack_growth=WET)["result"][
        "probability_curves"
    ]
    assert curves[0]["lifetime_s"][-1]["best_fit"] == pytest.approx(1)
    assert curves[-1]["lifetime_s"][0]["best_fit"] == pytest.approx(100 * YEAR)
    assert (np.diff([life["best_fit"] for life in curves[0]["lifetime_s"]]) < 0).all()


def test_a_part_that_breaks_on_loading_has_no_life(analyse):
    found = analyse("lifetime", **GLASS, failure_probability=1e-6)
    assert found["result"]["lifetime_s"]["best_fit"] == 0
    assert "breaks_on_loading" in codes(found)


def test_a_life_beyond_any_number_is_null(analyse):
    asked = GLASS | {"crack_growth": power(400, 1.0), "load": {"stress_mpa": 0.1}}
    found = analyse("lifetime", **asked, failure_probability=0.5)
    assert found["result"]["lifetime_s"]["best_fit"] is None
    assert "value_too_large" in codes(found)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"strength": TEN_DISKS}, "strength_not_inert"),
        ({"strength": {"kind": "parameter_set", "id": "zerodur-d151"}}, "strength_not_inert"),
        ({"crack_growth": TABLE, "load": {"stress_mpa": 1}}, "outside_measured_range"),
        ({"cycle": {"kind": "sine", "amplitude_ratio": 1.2}}, "load_reversal"),
    ],
)
def test_warnings(analyse, change, code):
    assert code not in codes(analyse("lifetime", **GLASS, failure_probability=0.02))
    assert code in codes(analyse("lifetime", **GLASS | change, failure_probability=0.02))


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"crack_growth": power(2, 0.1)}, "crack_growth.exponent", "above 2"),
        ({"proof": {"stress_mpa": 3.9}}, "proof.stress_mpa", "below the 4 MPa"),
        (
            {"proof": {"stress_mpa": 5}, "cycle": {"kind": "sine", "amplitude_ratio": 0.5}},
            "proof.stress_mpa",
            "below the 6 MPa",
        ),
        ({"proof": {"force_n": 5}}, "proof.force_n", "stress_mpa"),
        ({"proof": {"crack_growth": DRY_TEST}}, "proof.hold_s", "times"),
        (
            {"crack_growth": {"kind": "crack_growth_set", "id": "soda-lime-wet"}},
            "crack_growth",
            "velocity",
        ),
        (
            {"crack_growth": TABLE | {"velocities_m_per_s": [1e-5, 1e-9, 1]}},
            "crack_growth.velocities_m_per_s",
            "fall",
        ),
        ({"crack_growth": EXPONENTIAL, "service_time_s": 1e25}, "service_time_s", "No proof load"),
        (
            {"cycle": {"kind": "table", "times_s": [1, 0], "load_ratios": [1, 1]}},
            "cycle.times_s",
            "rise",
        ),
    ],
)
def test_refusals_name_the_field_and_the_cause(refuse, change, field, words):
    problem = refuse("proof-test", **GLASS | {"service_time_s": 1e5} | change)
    assert (problem["code"], problem["field"]) == ("invalid_input", field)
    assert words in problem["detail"]


def test_a_service_time_and_a_law_need_each_other(refuse):
    assert refuse("survival", **GLASS)["field"] == "service_time_s"
    asked = {"strength": ABRADED_GLASS, "load": {"stress_mpa": 4}, "service_time_s": 1}
    assert refuse("survival", **asked)["field"] == "crack_growth"
