"""Small numerical tools for work in logarithms."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

LOG_MAX = 700.0
"""Beyond this, an exponential is about to leave the range of a double."""


def exp(log_value: float) -> float:
    """`math.exp`, with infinity in place of an overflow."""
    return math.inf if log_value > LOG_MAX else math.exp(log_value)


def log(value: float) -> float:
    """`math.log`, with minus infinity at zero."""
    return math.log(value) if value > 0 else -math.inf


def log_sum_exp(terms: ArrayLike) -> Array:
    """ln Σ exp along the last axis. SciPy's version costs ten times as much on short arrays."""
    values = np.asarray(terms, dtype=float)
    top = values.max(axis=-1)
    top = np.where(np.isfinite(top), top, 0.0)
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(top + np.log(np.exp(values - top[..., None]).sum(axis=-1)))


def log_power_sums(exponents: Array, log_bases: Array, weights: Array) -> Array:
    """ln Σⱼ wⱼ·bⱼ^m for each positive m in `exponents`, in bounded memory."""
    top = log_bases.max()
    below = log_bases - top
    rows = max(1, 2**18 // below.size)
    sums = [
        np.exp(np.multiply.outer(exponents[start : start + rows], below)) @ weights
        for start in range(0, exponents.size, rows)
    ]
    return np.asarray(exponents * top + np.log(np.concatenate(sums)))


def rising_root(
    function: Callable[[float], float],
    start: float,
    *,
    lowest: float = -LOG_MAX,
    highest: float = LOG_MAX,
    step: float = 0.25,
    tolerance: float = 1e-12,
) -> float:
    """Where a rising function crosses zero, or ∓infinity if it does so beyond the limits.

    The search walks out from `start` in doubling steps. The function may return infinities.
    """
    known: dict[float, float] = {}

    def bounded(x: float) -> float:
        if x not in known:
            known[x] = min(max(function(x), -1e6), 1e6)
        return known[x]

    near = min(max(start, lowest), highest)
    direction = -1.0 if bounded(near) > 0 else 1.0
    while True:
        far = min(max(near + direction * step, lowest), highest)
        if direction * bounded(far) >= 0:
            return float(brentq(bounded, near, far, xtol=tolerance, maxiter=500))
        if far in (lowest, highest):
            return direction * math.inf
        near, step = far, 2 * step


@cache
def gauss_rule(points: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


def panel_rule(edges: Array, points: int) -> tuple[Array, Array]:
    """Nodes and weights of a Gauss rule on each panel between `edges`."""
    nodes, weights = gauss_rule(points)
    widths = np.diff(edges)[:, None]
    return (edges[:-1, None] + widths * nodes).ravel(), (widths * weights).ravel()


@cache
def graded_rule() -> tuple[Array, Array]:
    """A rule on [0, 1] that crowds towards 0, where a high power of the stress has its peak."""
    return panel_rule(np.concatenate([[0.0], np.geomspace(1e-7, 0.1, 24), np.r_[2:11] / 10]), 5)
