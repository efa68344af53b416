"""The Anderson-Darling statistic of a Weibull fit, for complete and for censored samples."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from fractile.core.numerics import Array, Mask, panel_rule

_TERMS = 24


def _statistic(log_below: Array, log_above: Array) -> Array:
    """A² of ascending uniform variables u, from ln u and ln(1 − u)."""
    n = log_below.shape[-1]
    return np.asarray(-n - (log_below + log_above[..., ::-1]) @ np.arange(1.0, 2 * n, 2) / n)


def statistic_of_complete(residuals: Array) -> Array:
    """A² from the ascending residuals m̂·ln(σ/σ̂θ), one sample a row."""
    hazard = np.exp(np.maximum(residuals, -700))
    return _statistic(np.log(-np.expm1(-hazard)), -hazard)


def censored_test(residuals: Array, failed: Mask) -> tuple[float, float]:
    """A² and its p-value under any independent censoring.

    On the scale of the total hazard that all specimens have borne, the breaks of a true law fall
    uniformly. The statistic is a weighted sum of squared Legendre components; estimating m
    removes one direction from them, which gives its large-sample law for this very censoring.
    """
    hazard = np.exp(np.maximum(residuals, -700))
    borne = np.cumsum(hazard) + hazard * np.arange(hazard.size - 1, -1, -1)
    borne /= borne[-1]
    uniform = borne[failed]
    if uniform[-1] > 1 - 1e-12:  # A test that ends on a break fixes that break at 1.
        uniform = uniform[:-1]
    uniform = np.where(uniform > 1 - 1e-12, 1 - 0.5 / (uniform.size + 1), uniform)
    statistic = float(_statistic(np.log(uniform), np.log1p(-uniform)))

    u, weights = panel_rule(np.concatenate([[0], np.geomspace(1e-6, 0.03, 6), _EDGES]), 6)
    score = np.log(np.interp(u, np.append(0, borne), np.append(0, hazard)))
    score -= weights @ score
    orders = np.arange(1, _TERMS + 1)
    basis = np.polynomial.legendre.legvander(2 * u - 1, _TERMS)[:, 1:] * np.sqrt(2 * orders + 1)
    direction = (weights * score) @ basis / math.sqrt(weights @ score**2)
    scale = 1 / np.sqrt(orders * (orders + 1))
    covariance = (np.eye(_TERMS) - np.outer(direction, direction)) * np.outer(scale, scale)
    # The components beyond the last are so many and so small that their mean stands for them.
    return statistic, _upper_tail(np.linalg.eigvalsh(covariance), statistic - 1 / (_TERMS + 1))


_EDGES = np.linspace(0.06, 1, 16)


def _upper_tail(weights: Array, value: float) -> float:
    """P(Σ wχ² > value), by the saddlepoint approximation."""
    if value < 0.05 * weights.sum():
        return 1.0
    pole = 0.5 / weights.max()
    s = brentq(lambda s: (weights / (1 - 2 * s * weights)).sum() - value, -1e6, pole * (1 - 1e-12))
    s = math.copysign(max(abs(s), 1e-3), s)  # The formula is 0/0 at the mean.
    tilted = weights / (1 - 2 * s * weights)
    w = math.copysign(math.sqrt(2 * s * tilted.sum() + np.log1p(-2 * s * weights).sum()), s)
    v = s * math.sqrt(2 * (tilted**2).sum())
    return float(ndtr(-(w + math.log(v / w) / w)))
