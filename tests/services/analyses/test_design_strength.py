"""Hartmann's design methods against his tables, and the critical flaw."""

import math

import numpy as np
import pytest

from tests.support import codes

TEN_YEARS = 315_576_000
SQUARE_METRE = {"part": {"kind": "equibiaxial", "area_cm2": 10_000}, "failure_probability": 0.001}
LOWEST_EXPONENT = {"crack_growth": {"kind": "crack_growth_set", "id": "zerodur-stress-rate"}}


def zerodur(name):
    return {"kind": "parameter_set", "id": f"zerodur-{name}"}


@pytest.mark.parametrize(
    ("name", "area", "probability", "total", "design"),
    [
        ("d151", 1.317, 1.258, 2.941, 18.6),
        ("d25", 2.057, 1.823, 6.657, 14.0),
        ("d151-e83", 4.727, 3.6455, 30.587, 9.2),  # He rounds 3.6455 up.
        ("d64-e73", 6.290, 4.625, 51.649, 5.9),
    ],
)
def test_tables_1_to_3_by_safety_factors(analyse, name, area, probability, total, design):
    """His fatigue factor of 1.775 is that of a test of 327 s."""
    asked = {"strength": zerodur(name), "crack_growth_exponent": 30, "test_duration_s": 327}
    result = analyse("safety-factor", **asked, **SQUARE_METRE, service_time_s=TEN_YEARS)["result"]
    assert result["area_factor"] == pytest.approx(area, abs=5e-4)
    assert result["probability_factor"] == pytest.approx(probability, abs=5e-4)
    assert result["fatigue_factor"] == pytest.approx(1.775, abs=5e-4)
    assert result["safety_factor"] == pytest.approx(total, rel=3e-4)
    assert result["design_strength_mpa"] == pytest.approx(design, abs=0.05)
    back = analyse(
        "safety-factor", **asked, **SQUARE_METRE, stress_mpa=result["design_strength_mpa"]
    )
    assert back["result"]["lifetime_s"] == pytest.approx(TEN_YEARS)
    assert back["result"]["safety_factor"] == pytest.approx(result["safety_factor"])


def test_the_test_duration_comes_from_the_recorded_rate(analyse):
    asked = {"strength": zerodur("d151"), "crack_growth_exponent": 30, "service_time_s": TEN_YEARS}
    found = analyse("safety-factor", **asked, **SQUARE_METRE)
    result = found["result"]
    assert found["request"]["stress_rate_mpa_per_s"] == 2
    assert result["fatigue_factor"] == pytest.approx((31 * TEN_YEARS / (54.8 / 2)) ** (1 / 30))
    assert result["estimate"]["low"] < result["design_strength_mpa"] < result["estimate"]["high"]


def test_a_broad_law_warns_that_the_fatigue_factor_is_optimistic(analyse):
    asked = {"crack_growth_exponent": 30, "service_time_s": TEN_YEARS} | SQUARE_METRE
    assert "test_duration_optimistic" in codes(
        analyse("safety-factor", strength=zerodur("d64-e73"), **asked)
    )
    assert "test_duration_optimistic" not in codes(
        analyse("safety-factor", strength=zerodur("d151"), **asked)
    )


@pytest.mark.parametrize(
    ("name", "design"),
    [
        ("d151-threshold", 24.05),  # He rounds it down.
        ("d25-threshold", 34.8),  # Printed as 38.4.
        ("d64-threshold", 20.7),  # Printed as 22.6.
        ("d151-e83-threshold", 41.4),
        ("d151-e83-threshold-trimmed", 49.0),
        ("d64-e73-threshold", 40.1),
        ("d64-e73-threshold-trimmed", 73.0),
    ],
)
def test_tables_2_and_3_by_the_threshold(analyse, name, design):
    """His figures are those of n = 29.3, although the tables say 30."""
    asked = {"strength": zerodur(name)} | LOWEST_EXPONENT
    result = analyse("threshold-design", **asked, service_time_s=TEN_YEARS)["result"]
    assert result["design_strength_mpa"] == pytest.approx(design, rel=0.002)
    back = analyse("threshold-design", **asked, stress_mpa=result["design_strength_mpa"])
    assert back["result"]["lifetime_s"] == pytest.approx(TEN_YEARS)


def test_specimens_give_the_answer_at_the_lower_bound_too(client):
    strengths = (47.3 + 7.32 * np.random.default_rng(1).weibull(3.04, 138)).tolist()
    sample = {"kind": "specimens", "strengths_mpa": strengths}
    fit = client.post("/v1/analyses/threshold-fit?store=true", json={"data": sample}).json()
    stored = client.post("/v1/parameter-sets/from-fit", json={"analysis_id": fit["id"]}).json()
    low = fit["result"]["threshold_bounds_mpa"]["low"]
    asked = {"stress_rate_mpa_per_s": 2, "crack_growth_exponent": 30, "service_time_s": TEN_YEARS}
    for strength in (sample, {"kind": "parameter_set", "id": stored["id"]}):
        reply = client.post("/v1/analyses/threshold-design", json=asked | {"strength": strength})
        cautious = reply.json()["result"]["at_lower_bound"]
        equation_21 = (low**31 / (TEN_YEARS * 31 * 2)) ** (1 / 30)
        assert (cautious["threshold_mpa"], cautious["design_strength_mpa"]) == pytest.approx(
            (low, equation_21)
        )


def test_the_threshold_is_never_exceeded(analyse):
    asked = {"strength": zerodur("d151-threshold")} | LOWEST_EXPONENT
    brief = analyse("threshold-design", **asked, service_time_s=1e-6)
    assert brief["result"]["design_strength_mpa"] == 47.3
    assert "short_service_time" in codes(brief)
    overloaded = analyse("threshold-design", **asked, stress_mpa=50)
    assert overloaded["result"]["lifetime_s"] == 0
    assert "breaks_on_loading" in codes(overloaded)


def test_inert_strengths_are_flagged(analyse):
    strength = {"kind": "threshold", "threshold_mpa": 50, "inert": True}
    found = analyse(
        "threshold-design",
        strength=strength,
        stress_rate_mpa_per_s=2,
        stress_mpa=20,
        **LOWEST_EXPONENT,
    )
    assert "strength_is_inert" in codes(found)


def test_each_method_refuses_the_others_law(refuse):
    asked = {"service_time_s": TEN_YEARS} | LOWEST_EXPONENT
    assert "no threshold" in refuse("threshold-design", strength=zerodur("d151"), **asked)["detail"]
    assert (
        "a threshold"
        in refuse("safety-factor", strength=zerodur("d151-threshold"), **asked, **SQUARE_METRE)[
            "detail"
        ]
    )


def test_klein_equation_21_and_the_flaw_both_ways(analyse):
    result = analyse("flaw-size", material_id="sapphire", stress_mpa=700)["result"]
    assert result["buried_strength_ratio"] == pytest.approx(1.58, abs=0.005)
    assert result["flaw_size_um"] == pytest.approx(1e6 * (2.0 / (1.12 * 700)) ** 2 / math.pi)
    back = analyse(
        "flaw-size",
        toughness_mpa_sqrt_m=2,
        flaw_size_um=result["flaw_size_um"],
        interface_stress_mpa=30,
    )
    assert back["result"]["stress_mpa"] == pytest.approx(700)
    assert back["result"]["buried_flaw_stress_mpa"] == pytest.approx(
        result["buried_flaw_stress_mpa"] - 30
    )
