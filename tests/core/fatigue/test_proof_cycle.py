"""The proof cycle against a crack that is grown through it in small steps."""

import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from fractile.core.fatigue.crack_growth import CrackGrowthLaw
from fractile.core.fatigue.proof_cycle import IntegratedCycle, PowerLawCycle, Timing, proof_cycle

KIC, Y, PROOF = 0.75, math.sqrt(math.pi), 12.0
CASES = [
    (20, 0.007, Timing(10, 1, 10)),
    (100, 0.0046, Timing(10, 1, 10)),
    (20, 0.007, Timing(5, 30, 0.01)),  # Fast unloading: the worst moment is its start.
    (15, 0.5, Timing(0, 60, 0)),
    (30, 0.1, Timing(0, 0, 100)),
]


def history(timing, steps):
    ramp = np.linspace(0, 1, steps)
    starts = np.cumsum([0, timing.loading_s, timing.hold_s])
    spans = [timing.loading_s, timing.hold_s, timing.unloading_s]
    times = np.concatenate([start + span * ramp for start, span in zip(starts, spans, strict=True)])
    return times, PROOF * np.concatenate([ramp, np.ones(steps), 1 - ramp])


@pytest.mark.parametrize(("n", "velocity", "timing"), CASES)
def test_the_flaw_that_just_passes_is_the_one_that_separated_variables_give(n, velocity, timing):
    times, stress = history(timing, 200_001)
    b = 2 * KIC**2 / (velocity * Y**2 * (n - 2))
    damage = cumulative_trapezoid(stress**n / b, times, initial=0)
    weakest = (damage + stress ** (n - 2)).max() ** (1 / (n - 2))
    # Summed from the end, what is left keeps its digits.
    to_come = -cumulative_trapezoid(stress[::-1] ** n / b, times[::-1], initial=0)[::-1]
    left = (stress ** (n - 2) - to_come).max() ** (1 / (n - 2))

    cycle = proof_cycle(
        CrackGrowthLaw.power(n, math.log(velocity), KIC, Y), math.log(PROOF), timing
    )
    assert math.exp(cycle.log_weakest_before) == pytest.approx(weakest, rel=1e-6)
    assert math.exp(cycle.log_weakest_after) == pytest.approx(left, rel=1e-6)
    wanted = 1.05 * PROOF
    needed = (damage[-1] + wanted ** (n - 2)) ** (1 / (n - 2))
    assert math.exp(cycle.margin_for(math.log(wanted))) == pytest.approx(needed / weakest, rel=1e-6)


@pytest.mark.parametrize(("n", "velocity", "timing"), CASES)
@pytest.mark.parametrize("after", [10.5, 13.0])
def test_integrating_a_tabulated_power_law_gives_the_closed_form(n, velocity, timing, after):
    intensities = np.array([0.2, 0.5, 0.7])
    table = CrackGrowthLaw.tabulated(intensities, velocity * (intensities / KIC) ** n, KIC, Y)
    power = CrackGrowthLaw.power(n, math.log(velocity), KIC, Y)
    stepped, exact = (proof_cycle(law, math.log(PROOF), timing) for law in (table, power))
    assert isinstance(stepped, IntegratedCycle)
    assert stepped.log_weakest_before == pytest.approx(exact.log_weakest_before, abs=1e-6)
    assert stepped.log_weakest_after == pytest.approx(exact.log_weakest_after, abs=1e-6)
    margin = exact.margin_for(math.log(after))
    assert stepped.margin_for(math.log(after)) == pytest.approx(margin, rel=1e-3, abs=0)


def test_an_exponential_law_separates_flaws_as_a_stepped_crack_does():
    timing = Timing(10, 5, 0.5)
    cycle = proof_cycle(
        CrackGrowthLaw.exponential(math.log(1e-16), 40, KIC, Y), math.log(PROOF), timing
    )
    strengths = math.exp(cycle.log_weakest_before) * np.array([0.9995, 1.0005])
    lengths, broken = (KIC / (Y * strengths)) ** 2, np.zeros(2, bool)
    times, stress = history(timing, 20_001)
    for step, level in zip(np.diff(times), (stress[1:] + stress[:-1]) / 2, strict=True):
        intensity = Y * level * np.sqrt(lengths)
        broken |= intensity >= KIC
        lengths += step * 1e-16 * np.exp(40 * np.minimum(intensity, KIC))
    assert broken.tolist() == [True, False]


@pytest.mark.parametrize(("n", "share", "tolerance"), [(100, 0.998, 0.0005), (20, 0.90, 0.01)])
def test_wiederhorn_figure_9_gives_the_flaw_that_grows_by_five_percent(n, share, tolerance):
    """He states a0/a0* = 0.998 and 0.90; his Eq. 11 gives 0.891 for the second."""
    law = CrackGrowthLaw.power(n, math.log(1e6), KIC, Y)
    cycle = PowerLawCycle(law, math.log(PROOF), Timing(10, 1, 10))
    afters = cycle.log_weakest_before + np.linspace(-0.1, 0.1, 2001)
    margins = np.array([cycle.margin_for(after) for after in afters])
    growth = np.exp(2 * (cycle.log_weakest_before + margins - afters))
    found = np.interp(1.05, growth[::-1], np.exp(-2 * margins)[::-1])
    assert found == pytest.approx(share, abs=tolerance)
