"""The papers' worked figures, held to the last printed digit. Misprints are marked."""

import math
from decimal import Decimal

import numpy as np
import pytest

from fractile.core.estimation.likelihood import log_likelihood
from fractile.core.geometry import PressureOnRing, RingOnRing
from fractile.core.sample import Sample
from tests.core.reference import TEN_DISKS
from tests.services.analyses.inputs import (
    DISK,
    OUTLINE,
    area,
    biaxial,
    campaign,
    parameters,
    stored,
)


def printed(text):
    return pytest.approx(float(text), rel=0, abs=0.51 * 10 ** Decimal(text).as_tuple().exponent)


@pytest.fixture
def scaled(analyse):
    return lambda strength, part: analyse("size-scaling", strength=strength, part=part)["result"]


def test_harris_ten_disks(analyse):
    fit = analyse("fit", data=campaign("harris-ten-disks"))["result"]
    assert fit["raw_modulus"] == printed("10.282")  # 10.280 from his unrounded strengths
    assert fit["unbiasing_factor"] == 0.859
    assert fit["modulus"] == printed("8.83")
    assert fit["characteristic_strength_mpa"] == printed("89.0")
    assert fit["effective_area_cm2"] == printed("5.10")
    assert fit["scale_mpa"] == pytest.approx(107.0, abs=0.1)  # He rounds σθ first.
    assert fit["mean_strength_mpa"] == pytest.approx(84.2, abs=0.1)
    assert fit["plotting_points"]["failure_probabilities"][:2] == [0.05, 0.15]
    # The rounding of his strengths moves a product of ten densities by up to 1%.
    assert math.exp(fit["log_likelihood"]) == pytest.approx(11.863e-17, rel=0.01, abs=0)
    trial = log_likelihood(Sample.of(TEN_DISKS), 6, math.log(87.3))
    assert math.exp(trial) == pytest.approx(1.832e-17, rel=0.01, abs=0)


@pytest.mark.parametrize(("m", "rings", "pressure"), [(5, "6.00", "3.44"), (10, "4.97", "1.88")])
def test_harris_effective_areas(scaled, m, rings, pressure):
    window = {name: DISK[name] for name in DISK if name != "load_radius_mm"}
    law = parameters(m, scale_mpa=100)
    assert scaled(law, DISK)["effective_area_cm2"] == printed(rings)
    found = scaled(law, window | {"kind": "pressure_on_ring"})
    assert found["effective_area_cm2"] == printed(pressure)


@pytest.mark.parametrize(
    ("m", "scale", "size", "mean"),
    [
        (8.83, 107, 200, "55.6"),
        (15, 107, 200, "72.6"),
        (3.6, 700, 10, "333"),
        (3.6, 700, 500, "112"),  # Table 2, note n, has 184.
    ],
)
def test_harris_mean_strengths(scaled, m, scale, size, mean):
    assert scaled(parameters(m, scale_mpa=scale), area(size))["mean_strength_mpa"] == printed(mean)


def test_harris_silicon_carbide(analyse):
    rows = [(0.0269, 388), (0.235, 313), (0.128, 351), (0.894, 303), (0.384, 326), (3.57, 284)]
    sets = [{"effective_area_cm2": size, "mean_strength_mpa": mean} for size, mean in rows]
    found = analyse("size-effect", sets=sets)["result"]
    assert found["modulus"] == printed("15.6")
    assert found["unit_area_mean_strength_mpa"] == printed("303")


@pytest.mark.parametrize(
    ("thickness", "stress", "probability"),
    [
        (1.5, "648.1", "0.42"),
        (1.75, "476.3", "0.014"),
        (2.0, "364.8", "0.000620"),
        (2.25, "288.3", "0.00004"),
        (2.5, "233.6", "0.000003"),
    ],
)
def test_harris_window(analyse, thickness, stress, probability):
    request = {"strength": stored("alumina-2016-21c"), "load": {"pressure_mpa": 0.5}}
    found = analyse("survival", part=OUTLINE | {"thickness_mm": thickness}, **request)["result"]
    assert found["max_stress_mpa"] == printed(stress)
    assert found["effective_area_cm2"] == printed("16.97")
    best = found["failure_probability"]["best_fit"]
    assert best == (
        pytest.approx(1 - 0.999380, abs=1e-6) if thickness == 2 else printed(probability)
    )
    assert found["survival_probability"] == pytest.approx(1 - best)
    back = analyse("thickness", part=OUTLINE, failure_probability=best, **request)["result"]
    assert back["thickness_mm"]["best_fit"] == pytest.approx(thickness)


@pytest.mark.parametrize(("hoop", "radial"), [(356.7, 349.6), (314.4, 269.8), (201.5, 57.2)])
def test_harris_table_3_stresses(hoop, radial):
    window = PressureOnRing(
        support_radius_mm=50, disk_radius_mm=55, thickness_mm=2, poisson_ratio=0.24
    )
    hoops, radials = window.profile("surface").ratios[::-1].T * 0.5 * window.stress_per_load()
    assert np.interp(radial, radials, hoops) == pytest.approx(hoop, abs=0.1)


def test_ring_on_ring_stress_of_a_measured_disk():
    disk = RingOnRing(
        load_radius_mm=30,
        support_radius_mm=60,
        disk_radius_mm=81.803735,
        thickness_mm=4.982379,
        poisson_ratio=0.23,
    )
    assert 10020.5 * disk.stress_per_load() == printed("194.258")


def test_harris_figure_10_median(scaled):
    found = scaled(parameters(6.48, characteristic_strength_mpa=555.8), None)
    assert found["median_strength_mpa"]["best_fit"] == printed("525")  # His text has 530.


def test_alon_loses_its_lead_over_fused_quartz_in_a_large_window(analyse):
    def order(size):
        ids = ["fused-quartz-76mm", "alon-maker-2-20c"]
        request = {"parameter_set_ids": ids, "sort_by": "mean_strength"}
        found = analyse("ranking", part=area(size), failure_probability=1e-3, **request)
        return [item["material_id"] for item in found["result"]["items"]]

    assert order(10) == ["alon", "fused-quartz"]
    assert order(500) == ["fused-quartz", "alon"]


LINE = campaign("salamin-zns-disks", method="least_squares")
PEAK = campaign("salamin-zns-disks", unbias=False)


def test_salamin_fits(analyse):
    line = analyse("fit", data=campaign("salamin-zns-disks"), method="least_squares")["result"]
    peak = analyse("fit", data=campaign("salamin-zns-disks"), unbias=False)["result"]
    assert line["modulus"] == printed("5.4338")
    assert line["characteristic_strength_mpa"] == printed("100.6")
    # He found the peak with a spreadsheet's solver, which stops after about five digits.
    assert peak["modulus"] == pytest.approx(5.230907, rel=1e-5)
    assert peak["characteristic_strength_mpa"] == pytest.approx(100.8337, rel=1e-5)


@pytest.mark.parametrize(
    ("target", "line", "peak", "posterior"),
    [(1e-3, "28.2", "26.9", "20.4"), (1e-6, "7.91", "7.19", "2.01")],  # He prints 2.02.
)
def test_salamin_allowable_stresses(analyse, target, line, peak, posterior):
    for strength, best in [(LINE, line), (PEAK, peak)]:
        found = analyse(
            "allowable-stress", strength=strength, failure_probability=target, prior="flat"
        )
        assert found["result"]["stress_mpa"]["best_fit"] == printed(best)
        assert found["result"]["stress_mpa"]["predictive"] == printed(posterior)


@pytest.mark.parametrize(
    ("target", "line", "peak"),
    [
        (1e-3, 3.38e-3, 2.82e-3),
        (1e-4, 6.99e-4, 5.59e-4),
        (1e-5, 16.3e-5, 12.6e-5),
        (1e-6, 42.4e-6, 31.7e-6),
    ],
)
def test_salamin_true_risks(analyse, target, line, peak):
    """To 1%, as his integral leaves out the far tail of the posterior."""
    for strength, expected in [(LINE, line), (PEAK, peak)]:
        design = analyse("allowable-stress", strength=strength, failure_probability=target)
        load = {"stress_mpa": design["result"]["stress_mpa"]["best_fit"]}
        found = analyse("survival", strength=strength, load=load, prior="flat")["result"]
        assert found["failure_probability"]["predictive"] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("name", "mean"),
    [
        ("a", 528),
        ("c-union-carbide", 695),
        ("c-crystal-systems", 1040),
        ("r-union-carbide", 432),
        ("r-crystal-systems", 592),
    ],
)
def test_klein_effective_strengths(scaled, name, mean):
    found = scaled(stored(f"klein-sapphire-{name}"), None)
    assert found["mean_strength_mpa"] == pytest.approx(mean, abs=1)


@pytest.mark.parametrize(
    ("plain", "coated", "ratio"),
    [("c-union-carbide", "c-coated", 1636 / 946), ("r-crystal-systems", "r-coated", 744 / 545)],
)
def test_klein_coatings_raise_the_mean_and_not_the_tail(analyse, plain, coated, ratio):
    found = analyse(
        "compare",
        baseline=stored(f"klein-sapphire-{plain}"),
        candidates=[stored(f"klein-sapphire-{coated}")],
        part=biaxial(1),
        failure_probability=1e-3,
    )["result"]["candidates"][0]
    assert found["mean_strength_ratio"] == pytest.approx(ratio)
    assert found["allowable_stress_ratio"] < 1
    assert not found["crossover"]["candidate_safer_below"]


@pytest.mark.parametrize(("name", "stress"), [("r-crystal-systems", "3e2"), ("c-coated", "5e2")])
def test_klein_stresses_at_five_per_cent(analyse, name, stress):
    strength = stored(f"klein-sapphire-{name}")
    found = analyse(
        "allowable-stress", strength=strength, part=biaxial(1), failure_probability=0.05
    )
    assert found["result"]["stress_mpa"]["best_fit"] == printed(stress)


@pytest.mark.parametrize(
    ("name", "characteristic", "area_factor", "probability_factor"),
    [
        ("d151", 54.8, 1.317, 1.258),
        ("d25", 93.2, 2.057, 1.823),
        ("d151-e83", 281.8, 4.727, 3.646),
        ("d64-e73", 303.1, 6.290, 4.625),
    ],
)
def test_hartmann_factors(analyse, scaled, name, characteristic, area_factor, probability_factor):
    strength = stored(f"zerodur-{name}")
    large = scaled(strength, biaxial(10_000))["characteristic_strength_mpa"]
    rare = analyse("allowable-stress", strength=strength, failure_probability=1e-3)["result"]
    assert characteristic / large == pytest.approx(area_factor, abs=1e-3)
    best = rare["stress_mpa"]["best_fit"]
    assert characteristic / best == pytest.approx(probability_factor, abs=1e-3)


def test_hartmann_threshold_law_holds_for_his_tiles(scaled):
    found = scaled(stored("zerodur-d151-threshold"), None)
    assert found["characteristic_strength_mpa"] == pytest.approx(47.3 + 7.32)


@pytest.mark.parametrize(
    ("name", "modulus", "strength"), [("shuttle-glass", 6.29, 250), ("abraded-soda-lime", 2.63, 45)]
)
def test_wiederhorn_glasses_answer_for_their_coupon_only(analyse, refuse, name, modulus, strength):
    request = {"strength": stored(f"wiederhorn-{name}"), "load": {"stress_mpa": strength / 2}}
    found = analyse("survival", **request)["result"]["failure_probability"]
    assert found["best_fit"] == pytest.approx(1 - math.exp(-(0.5**modulus)))
    assert refuse("survival", part=area(1), **request)["field"] == "part"
