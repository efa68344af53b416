"""Plotting positions: the failure probability that each break's rank suggests."""

from typing import Literal

import numpy as np
from scipy.special import betaincinv

from fractile.core.numerics import Array
from fractile.core.sample import Sample

PlottingPosition = Literal["hazen", "mean_rank", "median_rank"]


def ranks(sample: Sample) -> Array:
    """Each break's rank. With censoring it is Johnson's mean order number."""
    n = sample.count
    if sample.complete:
        return np.arange(1.0, n + 1)
    at_risk = n - np.flatnonzero(sample.failed)
    return np.asarray(-(n + 1) * np.expm1(np.cumsum(-np.log1p(1 / at_risk))))


def plotting_positions(sample: Sample, position: PlottingPosition = "hazen") -> Array:
    i, n = ranks(sample), sample.count
    if position == "hazen":  # Harris Eq. 8
        return (i - 0.5) / n
    if position == "mean_rank":  # Wiederhorn §3
        return i / (n + 1)
    return np.asarray(betaincinv(i, n + 1 - i, 0.5))


def weibull_ordinate(probability: Array) -> Array:
    """ln(−ln(1−P)), against which a Weibull law is a straight line in ln σ."""
    return np.asarray(np.log(-np.log1p(-probability)))
