"""Two strength laws side by side in one part."""

import math
from dataclasses import dataclass

from fractile.core.geometry import Geometry
from fractile.core.numerics import exp
from fractile.core.weibull import WeibullLaw, probability_of


@dataclass(frozen=True)
class Crossover:
    stress_mpa: float
    failure_probability: float
    candidate_safer_below: bool


def crossover(baseline: WeibullLaw, candidate: WeibullLaw, part: Geometry) -> Crossover | None:
    """Where the two lines meet on Weibull paper. Parallel lines do not."""
    if math.isclose(baseline.modulus, candidate.modulus, rel_tol=1e-12):
        return None
    start = baseline.log_characteristic(part)
    shift = candidate.log_characteristic(part) - start
    offset = shift * candidate.modulus / (candidate.modulus - baseline.modulus)
    if abs(start + offset) > 600:
        return None
    return Crossover(
        stress_mpa=exp(start + offset),
        failure_probability=probability_of(baseline.modulus * offset),
        candidate_safer_below=candidate.modulus > baseline.modulus,
    )
