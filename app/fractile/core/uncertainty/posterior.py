"""The posterior of a coupon's law, as a quadrature over the modulus.

The nodes are even in t = ln(m − m_min), where the integrands are smooth and vanish at both
ends, so the trapezoid rule converges geometrically. Small failure probabilities are governed by
the low tail of m, and the nodes reach down until the density leaves the range of a double.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal, Self

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import gammaln

from fractile.core.numerics import Array, log_sum_exp, rising_root
from fractile.core.uncertainty.evidence import Evidence, Kernel

Prior = Literal["invariant", "flat"]

_LOWER_TAIL_DROP = 720.0
_UPPER_TAIL_DROP = 50.0
_BULK_DROP = 30.0
_LOWEST_LOG_Z = -25.0
_WIDEST_STEP = 0.08
_STENCIL = np.arange(-2, 4)


@dataclass(frozen=True, eq=False)
class Posterior:
    """At each node σθ^(−m) has a Gamma law with this shape and rate."""

    modulus: Array
    log_weight: Array
    shape: Array
    log_rate: Array

    @classmethod
    def of(cls, evidence: Evidence, prior: Prior = "invariant") -> Self:
        # Salamin's flat prior is improper at m = 1/r, so it is cut off at twice that.
        least = 2 / evidence.failure_count if prior == "flat" else 0.0

        def at(t: Array) -> tuple[Array, Kernel]:
            m = least + evidence.modulus * np.exp(t)
            log_density, shape, log_rate = evidence.kernel(m / evidence.modulus)
            if prior == "invariant":
                return m, Kernel(log_density, shape, log_rate)
            flat_shape = np.maximum(shape - 1 / m, shape / 4)
            # The prior gains m·σθ, and dm/dt = m − least takes the place of m.
            log_density += gammaln(flat_shape) - gammaln(shape) + log_rate / m + t
            return m, Kernel(log_density, flat_shape, log_rate)

        spread = evidence.log_modulus_spread
        reach = spread * 1.35 ** np.arange(4, 36)
        probes = np.unique(np.clip(np.concatenate([-reach, [0], reach]), _LOWEST_LOG_Z, 12))
        density = at(probes)[1].log_density
        drop = density.max() - density
        first = max(np.flatnonzero(drop < _LOWER_TAIL_DROP)[0] - 1, 0)
        last = min(np.flatnonzero(drop < _UPPER_TAIL_DROP)[-1] + 1, probes.size - 1)
        step = min(0.4 * spread, _WIDEST_STEP)
        m, kernel = at(np.arange(probes[first], probes[last] + step, step))
        return cls(
            modulus=m,
            log_weight=kernel.log_density - log_sum_exp(kernel.log_density),
            shape=kernel.shape,
            log_rate=kernel.log_rate + m * evidence.log_characteristic,
        )

    @cached_property
    def bulk(self) -> slice:
        """The nodes that carry the mass. Bounds need no others."""
        held = np.flatnonzero(self.log_weight > self.log_weight.max() - _BULK_DROP)
        return slice(max(held[0] - 3, 0), held[-1] + 4)

    def modulus_quantile(self, probability: float) -> float:
        log_modulus = refine(np.log(self.modulus[self.bulk]), 4)
        nodes = np.arange(log_modulus.size)
        weights = np.exp(refine(self.log_weight[self.bulk], 4))
        cumulative = CubicSpline(nodes, weights).antiderivative()
        target = probability * float(cumulative(nodes[-1]))
        position = rising_root(
            lambda x: float(cumulative(x)) - target,
            float(weights.argmax()),
            lowest=0,
            highest=float(nodes[-1]),
            step=8,
            tolerance=1e-8,
        )
        return math.exp(np.interp(position, nodes, log_modulus))


def refine(values: Array, factor: int) -> Array:
    """Smooth values on even nodes, interpolated to nodes `factor` times as dense.

    Works along the last axis, and drops the few outermost nodes.
    """
    starts = np.arange(values.shape[-1] - _STENCIL.size + 1)
    windows = values[..., starts[:, None] + np.arange(_STENCIL.size)]
    return (windows @ _lagrange_weights(factor)).reshape(*values.shape[:-1], -1)


@cache
def _lagrange_weights(factor: int) -> Array:
    powers = np.vander(np.arange(factor) / factor, _STENCIL.size)
    return np.asarray(np.linalg.solve(np.vander(_STENCIL.astype(float)).T, powers.T), dtype=float)
