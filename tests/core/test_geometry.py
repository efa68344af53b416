"""Each geometry against beam and plate theory, integrated numerically."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import dblquad, quad, solve_ivp

from fractile.core.errors import InvalidInputError
from fractile.core.geometry import (
    BendBar,
    EffectiveSize,
    Equibiaxial,
    Load,
    PressureOnRing,
    RingOnRing,
    TensionRod,
)

DISK = {"support_radius_mm": 16, "disk_radius_mm": 19, "poisson_ratio": 0.3}
RING = RingOnRing(load_radius_mm=8, thickness_mm=2, youngs_modulus_gpa=70, **DISK)
WINDOW = PressureOnRing(thickness_mm=0.05, youngs_modulus_gpa=70, **DISK)


class Plate:
    """The axisymmetric plate equation for a unit load, solved by shooting from the centre."""

    def __init__(self, disk):
        b, c, h = disk.support_radius_mm, disk.disk_radius_mm, disk.thickness_mm
        nu, ring = disk.poisson_ratio, getattr(disk, "load_radius_mm", None)

        def shear(r):
            if r > b:
                return 0.0
            return r / 2 if ring is None else (r > ring) / (2 * np.pi * r)

        # The unknowns are the slope φ, the sum of curvatures φ' + φ/r and the sag, at rigidity 1.
        def rates(r, y):
            return [y[1] - y[0] / r, -shear(r), y[0]]

        tight = {"rtol": 1e-11, "atol": 1e-13, "dense_output": True}
        loaded = solve_ivp(rates, (1e-9, c), [0, 0, 0], **tight).sol
        slope, curvature, _ = loaded(c)
        # Uniform bending is added until the free edge has no radial moment.
        bend = -(curvature - (1 - nu) * slope / c) / (1 + nu)

        def stresses(r):
            slope, curvature, _ = loaded(r)
            hoop = slope / r + bend
            radial = curvature + 2 * bend - hoop
            return 6 / h**2 * np.array([hoop + nu * radial, radial + nu * hoop])

        self.stresses, self.peak, self.radii = stresses, stresses(1e-6)[0], (ring or b / 2, b)
        rigidity = 1000 * disk.youngs_modulus_gpa * h**3 / (12 * (1 - nu**2))
        self.sag = (loaded(b)[2] + bend * b**2 / 2) / rigidity

    def area_cm2(self, m):
        def ring(r):
            return 2 * np.pi * r * (np.maximum(self.stresses(r) / self.peak, 0) ** m).sum()

        return quad(ring, 1e-6, self.radii[1], points=self.radii[:1], epsrel=1e-6)[0] / 100


def profile_size(geometry, m, flaw):
    profile = geometry.profile(flaw)
    return profile.sizes @ (np.maximum(profile.ratios, 0) ** m).sum(axis=1)


@pytest.mark.parametrize("disk", [RING, WINDOW, replace(RING, disk_radius_mm=30, poisson_ratio=0)])
def test_disk_follows_the_plate_equation(disk):
    plate = Plate(disk)
    assert disk.stress_per_load() == pytest.approx(plate.peak, rel=2e-5)
    assert disk.deflection_mm(disk.stress_per_load()) == pytest.approx(plate.sag, rel=1e-6)
    for m in (3, 10, 50):
        area = plate.area_cm2(m)
        depth_cm = quad(lambda z, m=m: z**m, 0, 1)[0] * disk.thickness_mm / 20
        assert profile_size(disk, m, "surface") == pytest.approx(area, rel=1e-4)
        assert profile_size(disk, m, "volume") == pytest.approx(area * depth_cm, rel=1e-4)
        assert disk.size_at(m, "volume") == pytest.approx(disk.size_at(m, "surface") * depth_cm)


def test_harris_formulas_lie_just_above_their_integrals():
    ring, window = Plate(RING), Plate(WINDOW)
    assert RING.size_at(5, "surface") / ring.area_cm2(5) == pytest.approx(1.03, abs=0.005)
    assert RING.size_at(3, "surface") / ring.area_cm2(3) == pytest.approx(1.06, abs=0.01)
    assert 1 < WINDOW.size_at(3, "surface") / window.area_cm2(3) < 1.02
    assert WINDOW.size_at(20, "surface") == pytest.approx(window.area_cm2(20), rel=1e-4)


def test_a_small_load_ring_is_flagged_because_the_formula_fails_there():
    small, least = replace(RING, load_radius_mm=0.5), replace(RING, load_radius_mm=3.2)
    assert small.size_at(5, "surface") < 0.5 * Plate(small).area_cm2(5)
    assert least.size_at(5, "surface") == pytest.approx(Plate(least).area_cm2(5), rel=0.05)
    assert [notice.code for notice in small.notices(10)] == ["small_load_ring"]
    assert least.notices(10) == replace(small, gauge_only=True).notices(10) == []


@pytest.mark.parametrize("load_span", [0, 20])
@pytest.mark.parametrize("m", [1.5, 10, 60])
def test_bar_follows_beam_theory(load_span, m):
    bar = BendBar(width_mm=4, thickness_mm=3, support_span_mm=40, load_span_mm=load_span)
    arm = (40 - load_span) / 2

    def stress(y, x):  # M·y/I for a unit force, at x from a support
        return min(x, arm) / 2 * y / (4 * 3**3 / 12)

    def share(y, x):
        return (stress(y, x) / stress(1.5, 20)) ** m

    face = 2 * quad(lambda x: share(1.5, x), 0, 20, points=[arm])[0]
    side = 2 * sum(dblquad(share, *ends, 0, 1.5)[0] for ends in [(0, arm), (arm, 20)])
    assert bar.peak_stress(Load("force_n", 7)) == pytest.approx(7 * stress(1.5, 20))
    for flaw, size in [("surface", (4 * face + 2 * side) / 100), ("volume", 4 * side / 1000)]:
        assert bar.size_at(m, flaw) == pytest.approx(size, rel=1e-6)
        assert profile_size(bar, m, flaw) == pytest.approx(size, rel=1e-4)


@pytest.mark.parametrize(
    ("geometry", "flaw", "size"),
    [
        (TensionRod(diameter_mm=10, gauge_length_mm=30), "surface", 3 * np.pi),
        (TensionRod(diameter_mm=10, gauge_length_mm=30), "volume", 0.75 * np.pi),
        (Equibiaxial(2.5), "surface", 5),
        (replace(RING, gauge_only=True), "surface", 2 * np.pi * 0.8**2),
    ],
)
def test_uniform_stress_gives_the_geometric_size(geometry, flaw, size):
    for m in (0.5, 3000):
        assert geometry.size_at(m, flaw) == pytest.approx(size)
        assert profile_size(geometry, m, flaw) == pytest.approx(size)


def test_rod_stress_is_force_over_section():
    rod = TensionRod(diameter_mm=2, gauge_length_mm=30)
    assert rod.peak_stress(Load("force_n", 100)) == pytest.approx(100 / np.pi)


def test_plate_warnings_start_at_their_limits():
    def found(disk, stress):
        return [notice.code for notice in disk.notices(stress)]

    limit = RING.thickness_mm / 2 / RING.deflection_mm(1)
    assert found(RING, 0.99 * limit) == []
    assert found(RING, 1.01 * limit) == ["large_deflection"]
    assert found(replace(RING, youngs_modulus_gpa=None), limit) == ["deflection_unchecked"]
    assert found(replace(RING, thickness_mm=6.3), 1) == []
    assert found(replace(RING, thickness_mm=6.5), 1) == ["thick_plate"]


@pytest.mark.parametrize(
    ("attempt", "field"),
    [
        (lambda: replace(RING, load_radius_mm=16), "load_radius_mm"),
        (lambda: replace(WINDOW, disk_radius_mm=15), "support_radius_mm"),
        (lambda: RING.peak_stress(Load("pressure_mpa", 1)), "pressure_mpa"),
        (lambda: Equibiaxial(1).size_at(5, "volume"), None),
        (lambda: EffectiveSize(1, "volume").size_at(5, "surface"), None),
    ],
)
def test_impossible_geometry_is_refused(attempt, field):
    with pytest.raises(InvalidInputError) as refusal:
        attempt()
    assert refusal.value.field == field
