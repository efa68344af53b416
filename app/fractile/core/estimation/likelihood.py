"""Maximum likelihood for the two-parameter law (Harris Eqs. 9 and 10), with censoring."""

import math
from dataclasses import dataclass

import numpy as np

from fractile.core.numerics import Array, log_power_sums
from fractile.core.sample import Sample


@dataclass(frozen=True)
class LikelihoodFit:
    modulus: float
    log_characteristic: float
    log_likelihood: float
    log_modulus_spread: float
    """Large-sample standard deviation of ln m, from the curvature at the maximum."""

    def residuals(self, sample: Sample) -> Array:
        """m̂·ln(σ/σ̂θ), whose law is the same whatever the true parameters."""
        offset = math.log(sample.strengths[-1]) - self.log_characteristic
        return self.modulus * (sample.log_ratios + offset)


def maximum_likelihood(sample: Sample) -> LikelihoodFit:
    sample.require_scatter()
    u, r = sample.log_ratios, sample.failure_count
    gap = -float(u[sample.failed].sum()) / r
    m, total, variance = _solve(u, gap)
    log_top = math.log(sample.strengths[-1])
    return LikelihoodFit(
        modulus=m,
        log_characteristic=log_top + math.log(total / r) / m,
        log_likelihood=_profile(m, total, r, gap, log_top),
        log_modulus_spread=1 / math.sqrt(r * (1 + m * m * variance)),
    )


def _solve(u: Array, gap: float) -> tuple[float, float, float]:
    """The root m of Eq. 9, with Σe^(mu) and the weighted variance of u there.

    The equation rises with m, so Halley's steps are kept inside a shrinking bracket.
    """
    powers = np.empty((4, u.size))
    powers[0], powers[1:] = 1, u
    powers[2:] *= u
    powers[3] *= u
    count, first, second, _ = powers.sum(axis=1).tolist()
    spread = math.sqrt(max(second / count - (first / count) ** 2, 0))
    low, high = 1 / gap, math.inf
    m = max(1.28 / spread, low) if spread > 0 else low
    while True:
        total, first, second, third = (powers @ np.exp(m * u)).tolist()
        mean = first / total
        variance = max(second / total - mean * mean, 0.0)
        score, slope = mean + gap - 1 / m, variance + 1 / m**2
        bend = third / total - 3 * mean * variance - mean**3 - 2 / m**3
        step = score / max(slope - score * bend / (2 * slope), slope / 2)
        low, high = (m, high) if score < 0 else (low, m)
        if abs(step) <= 1e-5 * m:  # The error after this step is of the order of its cube.
            skew = bend + 2 / m**3
            change = step * (step * (variance / 2 - step * skew / 6) - mean)
            return m - step, total * math.exp(change), max(variance - step * skew, 0.0)
        if high - low <= 1e-12 * m:
            return m, total, variance
        m = m - step if low < m - step < high else math.sqrt(low * high)


def _profile(m: float, total: float, r: int, gap: float, log_top: float) -> float:
    return r * (math.log(m * r / total) - (m - 1) * gap - log_top - 1)


def profile_log_likelihood(sample: Sample, modulus: float) -> float:
    """The log likelihood at a modulus, with the characteristic strength that is best for it."""
    u, r = sample.log_ratios, sample.failure_count
    gap = -float(u[sample.failed].sum()) / r
    total = float(np.exp(modulus * u).sum())
    return _profile(modulus, total, r, gap, math.log(sample.strengths[-1]))


def log_likelihood(sample: Sample, modulus: float, log_characteristic: float) -> float:
    """The logarithm of Harris Eq. 21, with strengths in MPa."""
    x = np.log(sample.strengths) - log_characteristic
    log_hazard = float(log_power_sums(np.array([modulus]), x, np.ones_like(x))[0])
    density = sample.failure_count * (math.log(modulus) - log_characteristic)
    return density + (modulus - 1) * float(x[sample.failed].sum()) - math.exp(min(log_hazard, 700))


def fit_rows(log_strengths: Array) -> tuple[Array, Array]:
    """m and ln σθ for many complete samples at once, one a row. For simulation of the pivots."""
    top = log_strengths.max(axis=1)
    u = log_strengths - top[:, None]
    gap = -u.mean(axis=1)
    m = 1 / gap
    # Eq. 9 is negative here and concave enough that Newton's steps climb to the root.
    for _ in range(100):
        weights = np.exp(m[:, None] * u)
        total = weights.sum(axis=1)
        weights *= u
        mean = weights.sum(axis=1) / total
        variance = (weights * u).sum(axis=1) / total - mean**2
        step = (mean + gap - 1 / m) / (variance + 1 / m**2)
        if np.abs(step / m).max() < 1e-10:
            return m, top + np.log(total / u.shape[1]) / m
        m = np.maximum(m - step, m / 2)
    raise ArithmeticError("The likelihood equation did not converge")
