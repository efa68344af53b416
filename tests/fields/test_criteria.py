"""Principal stresses against LAPACK, and the criteria against sums over many crack normals."""

import numpy as np
import pytest

from fractile.core.fields import tensors
from fractile.core.fields.criteria import CrackAverage, IndependentAction
from fractile.core.fields.points import StressPoints
from fractile.core.fields.spectrum import Levels
from tests.fields.support import SCALE, TURN, risk_of

MATRIX = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]


def six(matrices):
    return matrices[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]].T


def test_principal_stresses_agree_with_lapack_even_where_they_coincide():
    special = [[1, 1, 1], [1, 1, 0], [1, 0, 0], [0, 0, -1], [0, 0, 0], [1, 1 + 1e-9, -1]]
    turned = six(np.array([TURN @ np.diag(one) @ TURN.T for one in special]))
    stresses = np.hstack([np.random.default_rng(1).normal(size=(6, 2000)), turned])
    expected = np.linalg.eigvalsh(stresses.T[:, MATRIX]).T[::-1]
    found = tensors.principal_stresses(stresses)
    assert found == pytest.approx(expected, abs=1e-7)
    assert found[0, -3] == 0


def crack_average(principal, kappa, m, count):
    """The midpoint rule about the axis of σ1, as far from it as the cracks stay open."""
    side = round(count ** (1 / (len(principal) - 1)))
    places, found = (np.arange(side) + 0.5) / side, []
    for first, *others in principal.T[principal[0] > 0]:
        solid = len(others) == 2
        turn = np.sin(np.pi / 2 * places[:, None]) ** 2 if solid else 0
        across, squared = (np.interp(turn, [0, 1], np.power(others, n)[[0, -1]]) for n in (1, 2))
        reach = np.arcsin(np.sqrt(first / (first - np.minimum(across, 0))))
        sine = np.sin(reach * places)
        normal = first + (across - first) * sine**2
        shear = np.maximum(first**2 + (squared - first**2) * sine**2 - normal**2, 0)
        stress = (normal + np.sqrt(normal**2 + kappa**2 * shear)) / 2
        found.append((stress**m * reach * (sine if solid else 1)).mean())
    return np.array(found)


def direct_risk(sizes, principal, kappa, m, count):
    unit = crack_average(np.eye(len(principal), 1), kappa, m, 100_000)
    total = sizes[principal[0] > 0] @ crack_average(principal / SCALE, kappa, m, count) / unit[0]
    return total / 10 ** len(principal)


def points_of(sizes, principal):
    return StressPoints.in_tension(np.arange(sizes.size, dtype=np.int32), sizes, principal)


CASES = [
    ("surface", CrackAverage.normal_stress(), 0),
    ("volume", CrackAverage.normal_stress(), 0),
    ("surface", CrackAverage.batdorf("surface", 0.82, None), 2 / 0.82),
    ("volume", CrackAverage.batdorf("volume", 0.82, 0.25), 4 / (0.82 * 1.75)),
    ("surface", CrackAverage.batdorf("surface", 2, None), 1),
]
STATES = [[1, 1, 1], [1, 1, 0], [1, 0.5, 0.2], [1, 0, -1], [1, -0.3, -4], [1, -6, -6]]


@pytest.mark.parametrize("m", [3, 12, 40])
@pytest.mark.parametrize(("flaw", "criterion", "kappa"), CASES)
def test_each_stress_state_matches_a_sum_over_normals(flaw, criterion, kappa, m):
    for state in STATES:
        principal = 200.0 * np.array(state if flaw == "volume" else state[::2])[:, None]
        found = risk_of(points_of(np.ones(1), principal), m, flaw, criterion)
        expected = direct_risk(np.ones(1), principal, kappa, m, 100_000)
        assert found == pytest.approx(expected, rel=1e-3, abs=0), state


@pytest.mark.parametrize(("flaw", "criterion", "kappa"), CASES[1:4])
def test_pooling_thousands_of_stress_states_keeps_the_sum(flaw, criterion, kappa):
    generator = np.random.default_rng(2)
    shape = (3 if flaw == "volume" else 2, 4000)
    sizes = generator.uniform(0.1, 1, 4000)
    principal = tensors.descending(generator.uniform(-150, 100, shape))
    found = risk_of(points_of(sizes, principal), 6, flaw, criterion)
    assert found == pytest.approx(direct_risk(sizes, principal, kappa, 6, 3600), rel=1e-3, abs=0)


def test_a_spectrum_serves_the_whole_posterior_of_the_modulus():
    generator = np.random.default_rng(3)
    sizes, stresses = generator.uniform(0.1, 1, 5000), generator.uniform(0, 300, (1, 5000))
    spectrum = IndependentAction().spectrum(sizes, stresses, Levels(12))
    m = np.geomspace(1e-3, 40, 30)
    expected = np.log(stresses ** m[:, None] @ sizes)
    assert spectrum.log_demand(m) == pytest.approx(expected, abs=2e-4)
